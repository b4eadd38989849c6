//! The files that a MONA program asks for with `export`.

use std::path::Path;

use weald::mona::{DontCare, Export, Notation, Program, WordAutomaton};
use weald::report::mona::automaton_text;
use weald::{Options, Result, Shape};

use crate::{files, output};

pub fn write(program: &Program, dont_care: DontCare, options: &Options) -> Result<()> {
    for Export { position, file, language, .. } in &program.exports {
        if language.shape() == Shape::Word {
            let automaton = WordAutomaton::compile(language, dont_care, options)?;
            let text = automaton_text(&automaton, Notation::External, options.budget())?;
            files::write(Path::new(file), &text)?;
        } else {
            output::warn(&format!(
                "{position}: `export` writes no file for a tree automaton, so `{file}` is not written"
            ));
        }
    }
    Ok(())
}
