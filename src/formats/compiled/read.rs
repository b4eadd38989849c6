//! Reading a compiled automaton. Nothing in the file is trusted: not even that it is minimal.

use std::sync::Arc;

use super::{MAGIC, VERSION};
use crate::automata::forest::{Alphabet, Automaton, labels};
use crate::automata::symbolic::{Cell, HORIZONTAL, Machine, Table, VERTICAL};
use crate::kernel::budget::Budget;
use crate::kernel::diagram::{self, Builder, Node, Nodes, Ref};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::is_name;
use crate::kernel::ids::{IdVec, LabelId, MAX_ID, State, Track};
use crate::kernel::options::Options;
use crate::kernel::signature::{Kind, Shape, Variable};
use crate::kernel::work::Work;
use crate::language::{Language, extent};
use crate::text::scanner::{self, Token, WORDS};
use crate::text::{Source, Span};

struct Tokens<'s> {
    source: &'s Source,
    current: Token<'s>,
}

impl<'s> Tokens<'s> {
    fn current(&self) -> &'s str {
        self.current.text
    }

    fn span(&self) -> Span {
        self.source.span(self.current.start, self.current.end())
    }

    /// Takes the current token, which must be `what`, as `convert` decides.
    fn take<T>(&mut self, what: &str, convert: impl FnOnce(&'s str) -> Option<T>) -> Result<T> {
        if self.current.kind == scanner::Kind::End {
            let error = self.source.end().error(format!("expected {what}, but the file ends"));
            return Err(error.with_help("the file was cut off; compile it again"));
        }
        let value =
            convert(self.current()).ok_or_else(|| self.error(format!("expected {what}")))?;
        self.current = WORDS.token(self.source.text(), self.current.end());
        Ok(value)
    }

    fn error(&self, message: String) -> Error {
        self.span().error(message)
    }

    fn skip(&mut self, word: &str) -> bool {
        self.current() == word && self.word(word).is_ok()
    }

    fn word(&mut self, word: &str) -> Result<()> {
        self.take(&format!("`{word}`"), |token| (token == word).then_some(()))
    }

    fn number(&mut self, what: &str, range: std::ops::Range<usize>) -> Result<usize> {
        self.take(what, |token| token.parse().ok().filter(|number| range.contains(number)))
    }

    fn horizontal(&mut self, count: usize) -> Result<State> {
        self.number("a horizontal state", 0..count).map(State::new)
    }

    /// The entries of one row of γ, up to their `;`.
    fn entries(
        &mut self,
        left: State,
        (horizontal, vertical): (usize, usize),
        entries: &mut Vec<Cell>,
    ) -> Result<()> {
        let mut first = 0;
        while !self.skip(";") {
            let right = State::new(self.number("a later vertical state", first..vertical)?);
            entries.push(Cell { left, right, result: self.horizontal(horizontal)? });
            first = right.index() + 1;
        }
        Ok(())
    }

    fn label(&mut self) -> Result<String> {
        let token = self.current;
        let is_label = token.kind == scanner::Kind::Quoted || is_name(token.text);
        self.take("a name", |_| is_label.then(|| token.name().into_owned()))
    }

    /// A vertical state or an earlier test, which tests no track before `first_track`.
    fn diagram(
        &mut self,
        vertical: usize,
        tests: &[Ref],
        nodes: &Nodes,
        first_track: Track,
    ) -> Result<Ref> {
        self.take("a vertical state or an earlier test of a later variable", |token| {
            let number: usize = token.get(1..)?.parse().ok()?;
            let diagram = match token.as_bytes()[0] {
                b'q' if number < vertical => Ref::leaf(State::new(number)),
                b't' => *tests.get(number)?,
                _ => return None,
            };
            (diagram::top(nodes, diagram).track >= first_track).then_some(diagram)
        })
    }

    fn alphabet(&mut self) -> Result<Alphabet> {
        self.word("alphabet")?;
        let mut names: Vec<String> = Vec::new();
        while !["_", ";"].contains(&self.current()) || names.is_empty() && self.current() == ";" {
            let at = self.span();
            names.push(self.label()?);
            if !names[names.len().saturating_sub(2)..].is_sorted_by(|a, b| a < b) {
                return Err(at.error("the labels are not in sorted order"));
            }
        }
        let alphabet = if self.skip("_") { Alphabet::open(names) } else { Alphabet::closed(names) };
        self.word(";").map(|()| alphabet)
    }

    fn variables(&mut self) -> Result<Vec<Variable>> {
        self.word("free")?;
        let (mut variables, mut names) = (Vec::new(), rustc_hash::FxHashSet::default());
        while !self.skip(";") {
            let kinds = [("node", Kind::Node), ("set", Kind::Set)];
            let (_, kind) = self
                .take("`node` or `set`", |token| kinds.into_iter().find(|kind| kind.0 == token))?;
            let (at, name) = (self.span(), self.label()?);
            extent::check_name(&name).map_err(|error| error.at(at.position()))?;
            if !names.insert(name.clone()) {
                return Err(at.error("this variable is listed twice"));
            }
            variables.push(Variable { name, kind });
        }
        Ok(variables)
    }

    fn machine(
        &mut self,
        alphabet: &Alphabet,
        variables: usize,
        version: usize,
        budget: &Budget,
    ) -> Result<Machine> {
        // Each state takes some text, which bounds what a damaged file can make us allocate.
        let plausible = 1..self.source.text().len().min(MAX_ID);
        self.word("states")?;
        let horizontal = self.number("the number of horizontal states", plausible.clone())?;
        let vertical = self.number("the number of vertical states", plausible)?;
        let mut machine = Machine::blank(Shape::Forest);
        (machine.sizes[HORIZONTAL], machine.sizes[VERTICAL], machine.start[HORIZONTAL]) =
            (horizontal, vertical, State::FIRST);
        machine.accepting = IdVec::filled(false, horizontal);
        self.word("accepting")?;
        while !self.skip(";") {
            machine.accepting[self.horizontal(horizontal)?] = true;
        }
        let blank = (version > 1 && self.skip("otherwise"))
            .then(|| self.horizontal(horizontal))
            .transpose()?;
        let mut entries = Vec::new();
        let (mut builder, mut tests, mut table, mut meter) =
            (Builder::default(), Vec::new(), Vec::new(), budget.meter());
        while self.skip("test") {
            self.word(&format!("t{}", tests.len()))?;
            let track =
                alphabet.first_variable().after(self.number("a variable's number", 0..variables)?);
            let low = self.diagram(vertical, &tests, &builder.nodes, track.after(1))?;
            let high = self.diagram(vertical, &tests, &builder.nodes, track.after(1))?;
            meter.spend(Work::ALLOCATION * 2)?;
            tests.push(builder.node(Node { track, low, high }, budget)?);
        }
        for state in State::range(horizontal) {
            self.word("output")?;
            self.word(&state.to_string())?;
            let mut runs: labels::Runs<Ref> = Vec::new();
            while runs.is_empty() || !self.skip(";") {
                let label = self.number(
                    "the number of a later label",
                    runs.last().map_or(0..1, |run| run.0.index() + 1..alphabet.len()),
                )?;
                runs.push((
                    LabelId::new(label),
                    self.diagram(vertical, &tests, &builder.nodes, Track::FIRST)?,
                ));
            }
            machine.diagrams[VERTICAL].roots.push(labels::join(
                &mut builder,
                &runs,
                alphabet.bits(),
                budget,
            )?);
            self.word("step")?;
            self.word(&state.to_string())?;
            let before = table.len() + entries.len();
            if blank.is_some() {
                self.entries(state, (horizontal, vertical), &mut entries)?;
            } else {
                (0..vertical)
                    .try_for_each(|_| self.horizontal(horizontal).map(|next| table.push(next)))?;
            }
            meter.spend(Work::LOOKUP * (table.len() + entries.len() - before))?;
        }
        let table = match blank {
            Some(blank) => Table::listed((horizontal, vertical), blank, entries, budget)?,
            None => Table::full(vertical, table),
        };
        (machine.diagrams[VERTICAL].nodes, machine.table) = (builder.nodes, Arc::new(table));
        Ok(machine.normalize(&mut meter)?)
    }
}

impl Automaton {
    /// Reads a file that [`Automaton::to_text`] wrote, in this or any earlier release.
    pub fn parse(source: &Source, budget: &Budget) -> Result<Automaton> {
        let mut tokens = Tokens { source, current: WORDS.token(source.text(), 0) };
        tokens.word(MAGIC)?;
        if tokens.current().parse().is_ok_and(|version: usize| version > VERSION) {
            let message = format!(
                "this is version {} of the format, and the newest known is {VERSION}",
                tokens.current()
            );
            return Err(tokens.error(message).with_help("read it with a newer weald"));
        }
        let version = tokens.number("the format's version", 1..VERSION + 1)?;
        let (alphabet, variables) = (tokens.alphabet()?, tokens.variables()?);
        let machine = tokens.machine(&alphabet, variables.len(), version, budget);
        let machine = Arc::new(
            machine.map_err(|error| error.during(format_args!("reading {}", source.name())))?,
        );
        tokens.word("end")?;
        if !tokens.current().is_empty() {
            return Err(tokens.error("there is more after `end`".to_owned()));
        }
        let automaton = Automaton { machine, alphabet, variables };
        if automaton.variables.iter().all(|variable| variable.kind != Kind::Node) {
            return Ok(automaton);
        }
        // Compiling restores the rule that ill-formed markings are rejected, should an edit break it.
        Language::from(automaton).compile(&Options::new().with_budget(budget.clone()))
    }
}
