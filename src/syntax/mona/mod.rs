//! MONA's input language.
//!
//! [`tokens`] splits the text, [`declaration`], [`operator`] and [`operand`] read it into a checked
//! [`tree`], and [`lower`] turns that into the core logic. The reference is the MONA 1.4 user manual
//! (Klarlund and Møller, BRICS NS-01-1) and, where that is silent, the behaviour of `mona -o0`.

mod declaration;
mod expression;
mod import;
mod lower;
mod operand;
mod operator;
mod precedence;
mod reader;
mod tokens;
mod tree;

use bumpalo::Bump;

pub(crate) use self::reader::AutomatonFiles;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Position, Result};
use crate::language::Language;
use crate::text::Source;

/// A MONA file that has been read.
///
/// ```
/// use weald::mona::Program;
/// use weald::{Budget, Shape, Source};
///
/// let source = Source::new("p.mona", "var1 p; export(\"late.dfa\", p > 2); p < 2;");
/// let program = Program::parse(&source, &Budget::new())?;
/// assert_eq!(program.language.shape(), Shape::Word);
/// assert_eq!(program.exports[0].file, "late.dfa");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// Its models are those where the restrictions and assertions hold.
    pub language: Language,
    /// The files that it asks for. Reading a program writes none of them.
    pub exports: Vec<Export>,
}

/// An `export` in a [`Program`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The file's name as written. MONA takes it from the working directory.
    pub file: String,
    /// Where the `export` is.
    pub position: Position,
    /// The exported formula, over the variables that it and their restrictions mention.
    pub language: Language,
}

/// Reads a program. `files` reads the automata that it imports, or that it is.
pub(crate) fn parse(source: &Source, files: AutomatonFiles, budget: &Budget) -> Result<Program> {
    let (arena, step) = (Bump::new(), format!("reading {}", source.name()));
    budget.begin(step.clone());
    let read = declaration::read(source, files, &arena, budget);
    lower::lower(&read.map_err(|error| error.during(step))?, budget)
}
