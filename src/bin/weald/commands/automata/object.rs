//! What a command reads or makes: an automaton of any kind, or a forest.

use serde_json::{Value as Json, json};
use weald::documents::Document;
use weald::workbench::{Description, ForestAutomaton, RankedAutomaton, WordAutomaton};
use weald::{Automaton, Drawing, Error, Forest, Format, Result};

use crate::context::Context;
use crate::inputs::Loaded;
use crate::output::counted;

pub enum Object {
    Ranked(RankedAutomaton),
    Written(ForestAutomaton),
    Compiled(Automaton),
    Word(WordAutomaton),
    Forest(Forest),
}

impl Object {
    /// The automaton of a language. A formula is compiled.
    pub fn automaton(context: &Context, description: Description) -> Result<Object> {
        Ok(match description {
            Description::Ranked(automaton) => Object::Ranked(automaton),
            Description::Forest(automaton) => Object::Written(automaton),
            other => {
                Object::Compiled(other.to_language(context.budget())?.compile(&context.options)?)
            }
        })
    }

    /// Any input, be it a language, a word automaton or a document.
    pub fn read(context: &Context, input: &Loaded) -> Result<Object> {
        let Loaded { source, format } = input;
        if Document::reads(*format) {
            Document::from_source(source)
                .with_format(*format)
                .forest(context.budget())
                .map(Object::Forest)
        } else if *format == Format::Vtf && WordAutomaton::is_in(source) {
            WordAutomaton::parse(source, context.budget()).map(Object::Word)
        } else {
            Object::automaton(context, input.description(context)?)
        }
    }

    /// The error that this cannot be `done`.
    pub fn cannot_be(&self, done: &str) -> Error {
        let kind = match self {
            Object::Ranked(_) => "a ranked automaton",
            Object::Written(_) | Object::Compiled(_) => "a forest automaton",
            Object::Word(_) => "a word automaton",
            Object::Forest(_) => "a forest",
        };
        Error::input(format!("{kind} cannot be {done}"))
    }

    /// As a forest automaton with named states, which is needed for it to be `done`.
    pub fn written(&self, context: &Context, done: &str) -> Result<ForestAutomaton> {
        let budget = context.budget();
        match self {
            Object::Ranked(automaton) => automaton.to_forest_automaton(budget),
            Object::Written(automaton) => Ok(automaton.clone()),
            Object::Compiled(automaton) => {
                ForestAutomaton::from_tables(&automaton.tables(budget)?, budget)
            }
            _ => Err(self.cannot_be(done)),
        }
    }

    /// As a ranked automaton, which is needed for it to be `done`.
    pub fn ranked(&self, context: &Context, done: &str) -> Result<RankedAutomaton> {
        match self {
            Object::Ranked(automaton) => Ok(automaton.clone()),
            _ => self.written(context, done)?.to_ranked(context.budget()).map_err(|error| {
                if error.kind() == weald::ErrorKind::Input {
                    error.with_help(
                        "`weald convert --encode` gives an automaton on binary codes of forests",
                    )
                } else {
                    error
                }
            }),
        }
    }

    pub fn drawing(&self, context: &Context) -> Result<Drawing> {
        Ok(match self {
            Object::Ranked(automaton) => automaton.drawing(),
            Object::Written(automaton) => automaton.drawing(context.budget())?,
            Object::Compiled(automaton) => automaton.drawing(context.budget())?,
            Object::Word(automaton) => automaton.drawing(),
            Object::Forest(forest) => forest.drawing(),
        })
    }

    /// Its sizes, as a line and as JSON.
    pub fn sizes(&self) -> (String, Json) {
        let sorts = |horizontal, vertical| {
            vec![("horizontal state", horizontal), ("vertical state", vertical)]
        };
        let sizes = match self {
            Object::Ranked(own) => vec![("state", own.states()), ("rule", own.rules().len())],
            Object::Written(own) => {
                [sorts(own.horizontal_states(), own.vertical_states()), vec![("rule", own.rules())]]
                    .concat()
            }
            Object::Compiled(own) => sorts(own.horizontal_states(), own.vertical_states()),
            Object::Word(own) => vec![("state", own.states()), ("rule", own.rules())],
            Object::Forest(forest) => vec![("node", forest.len())],
        };
        let mut json = json!({});
        if matches!(self, Object::Written(_) | Object::Compiled(_)) {
            json["states"] = (sizes[0].1 + sizes[1].1).into();
        }
        for &(noun, count) in &sizes {
            json[format!("{}s", noun.replace(' ', "_"))] = count.into();
        }
        let parts: Vec<String> = sizes.iter().map(|(noun, count)| counted(count, noun)).collect();
        (parts.join(", ") + "\n", json)
    }
}
