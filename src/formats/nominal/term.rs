//! Reading λ-terms. The grammar only cuts tokens, so that depth costs no stack.

use std::str::FromStr;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use crate::automata::nominal::{Atom, Step, Term};
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::text::Source;
use crate::text::lexical::{span_of, syntax_error};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lexical.pest"]
#[grammar = "../grammars/lambda.pest"]
struct Grammar;

/// A bracket or an abstraction whose end is yet to come.
struct Frame<'a> {
    token: Pair<'a, Rule>,
    /// What it will be the argument of.
    function: Option<usize>,
}

#[derive(Default)]
struct Reader<'a> {
    nodes: Vec<Step<usize>>,
    atoms: FxHashMap<&'a str, Atom>,
    frames: Vec<Frame<'a>>,
    /// All that has been read of the innermost frame.
    current: Option<usize>,
}

impl<'a> Reader<'a> {
    fn atom(&mut self, name: &'a str) -> Atom {
        let fresh = Atom::new(self.atoms.len());
        *self.atoms.entry(name).or_insert(fresh)
    }

    /// Makes the latest node the argument of `function`, if there is one.
    fn apply(&mut self, function: Option<usize>) {
        self.nodes.extend(function.map(|function| Step::App(function, self.nodes.len() - 1)));
        self.current = Some(self.nodes.len() - 1);
    }

    /// Ends the abstractions inside the innermost bracket.
    fn end_abstractions(&mut self, source: &Source) -> Result<()> {
        while let Some(frame) = self.frames.pop_if(|frame| frame.token.as_rule() == Rule::binder) {
            if self.current.is_none() {
                return Err(span_of(source, &frame.token).error("this abstraction has no body"));
            }
            let variables =
                frame.token.into_inner().filter(|part| part.as_rule() == Rule::variable);
            for variable in variables.rev() {
                let atom = self.atom(variable.as_str());
                self.nodes.push(Step::Lam(atom, self.nodes.len() - 1));
            }
            self.apply(frame.function);
        }
        Ok(())
    }
}

impl Term {
    /// Reads a term.
    pub fn parse(source: &Source) -> Result<Term> {
        let describe = |rule| match rule {
            Rule::variable => Some("a variable"),
            Rule::lambda | Rule::binder => Some("`λ`"),
            Rule::dot => Some("`.`"),
            Rule::open => Some("`(`"),
            _ => None,
        };
        let tokens = Grammar::parse(Rule::term, source.text()).map_err(|error| {
            let error = syntax_error(source, &error, describe);
            let help = error
                .help()
                .unwrap_or(r"write `λx. x y`, or `\x. x y` in single quotes in a shell");
            error.clone().with_help(help)
        })?;
        let mut reader = Reader::default();
        for token in tokens {
            match token.as_rule() {
                Rule::variable => {
                    let atom = reader.atom(token.as_str());
                    reader.nodes.push(Step::Var(atom));
                    reader.apply(reader.current);
                }
                Rule::binder | Rule::open => {
                    reader.frames.push(Frame { token, function: reader.current.take() });
                }
                Rule::close => {
                    reader.end_abstractions(source)?;
                    let error = |message| Err(span_of(source, &token).error(message));
                    match (reader.frames.pop(), reader.current) {
                        (None, _) => return error("this `)` closes nothing"),
                        (_, None) => return error("expected a term, but found `)`"),
                        (Some(frame), _) => reader.apply(frame.function),
                    }
                }
                _ => reader.end_abstractions(source)?,
            }
        }
        if let Some(frame) = reader.frames.pop() {
            let error = span_of(source, &frame.token).error("this `(` is never closed");
            return Err(error.with_help("add a `)` after the term"));
        } else if reader.nodes.is_empty() {
            return Err(source.end().error("there is no term here"));
        }
        let mut names = IdVec::filled(String::new(), reader.atoms.len());
        reader.atoms.iter().for_each(|(name, &atom)| names[atom] = (*name).to_owned());
        Ok(Term { nodes: reader.nodes, names })
    }
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term> {
        Term::parse(&Source::new("<term>", text))
    }
}
