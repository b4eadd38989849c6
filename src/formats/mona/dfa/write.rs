//! Writing a word automaton as MONA does. Callers match on these lines, trailing spaces included.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::ORDERS;
use crate::automata::symbolic::Diagrams;
use crate::automata::word::WordAutomaton;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::{Ref, for_each_path};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::ids::{State, Track};
use crate::kernel::work::Work;

/// One of MONA's ways to write a word automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A line for each path of each state's diagram: `-w`.
    Table,
    /// Graphviz: `-gw`.
    Graphviz,
    /// The `MONA DFA` format of `-xw`, `export` and `import`.
    External,
}

/// Why writing stopped.
enum Stop {
    Io(io::Error),
    Limit(Limit),
}

impl From<io::Error> for Stop {
    fn from(cause: io::Error) -> Stop {
        Stop::Io(cause)
    }
}

struct Printer<'a, W> {
    automaton: &'a WordAutomaton,
    out: W,
    meter: Meter,
}

impl WordAutomaton {
    /// Writes the automaton. There can be exponentially many paths, so it is streamed; `out` needs
    /// no buffer of its own. A reader that has gone away is no error.
    pub fn write(&self, notation: Notation, out: impl Write, budget: &Budget) -> Result<()> {
        let out = io::BufWriter::with_capacity(1 << 16, out);
        let mut printer = Printer { automaton: self, out, meter: budget.meter() };
        let written = match notation {
            Notation::Table => printer.table(),
            Notation::Graphviz => printer.graphviz(),
            Notation::External => printer.external(),
        };
        match written.and_then(|()| Ok(printer.out.flush()?)) {
            Err(Stop::Limit(limit)) => Err(Error::from(limit).during("writing the automaton")),
            Err(Stop::Io(cause)) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::io("write", Path::new("the automaton"), &cause))
            }
            _ => Ok(()),
        }
    }

    fn states_with(&self, value: Option<bool>) -> impl Iterator<Item = State> {
        self.values.ids().filter(move |&state| self.values[state] == value)
    }
}

/// Writes a path's tests over `letter`, with `X` on the tracks that it skips.
pub(crate) fn spell(path: &[(Track, bool)], letter: &mut [u8]) {
    letter.fill(b'X');
    path.iter().for_each(|&(track, bit)| letter[track.index()] = b'0' + u8::from(bit));
}

/// Appends a number. The formatting machinery would take most of the time of a large table.
fn push_number(line: &mut Vec<u8>, number: u32) {
    if number >= 10 {
        push_number(line, number / 10);
    }
    line.push(b'0' + (number % 10) as u8);
}

impl<W: Write> Printer<'_, W> {
    fn table(&mut self) -> Result<(), Stop> {
        let (automaton, out) = (self.automaton, &mut self.out);
        write!(out, "\nDFA for formula with free variables: ")?;
        automaton.variables.iter().try_for_each(|variable| write!(out, "{} ", variable.name))?;
        write!(out, "\nInitial state: 0")?;
        for (title, value) in
            [("Accepting", Some(true)), ("Rejecting", Some(false)), ("Don't-care", None)]
        {
            if value.is_some() || automaton.values.contains(&None) {
                write!(out, "\n{title} states: ")?;
                automaton.states_with(value).try_for_each(|state| write!(out, "{state} "))?;
            }
        }
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let states = counted(automaton.states(), "state");
        let nodes = counted(automaton.diagram_nodes(), "BDD-node");
        writeln!(out, "\n\nAutomaton has {states} and {nodes}\nTransitions:")?;
        let (Diagrams { nodes, roots }, width) = (&automaton.diagrams, automaton.variables.len());
        for (state, &root) in roots.iter().enumerate() {
            let mut line = format!("State {state}: ").into_bytes();
            let letter = line.len();
            line.extend(std::iter::repeat_n(b'X', width).chain(*b" -> state "));
            let stem = line.len();
            for_each_path(nodes, root, |path, target| {
                self.meter.spend(Work::LOOKUP + Work::READ * width / 8).map_err(Stop::Limit)?;
                spell(path, &mut line[letter..][..width]);
                line.truncate(stem);
                push_number(&mut line, target.raw());
                line.push(b'\n');
                out.write_all(&line).map_err(Stop::Io)
            })?;
        }
        Ok(())
    }

    fn graphviz(&mut self) -> Result<(), Stop> {
        let (automaton, out) = (self.automaton, &mut self.out);
        write!(
            out,
            "\ndigraph MONA_DFA {{\n rankdir = LR;\n center = true;\n size = \"7.5,10.5\";"
        )?;
        write!(out, "\n edge [fontname = Courier];\n node [height = .5, width = .5];")?;
        for (shape, value) in [("doublecircle", Some(true)), ("circle", Some(false)), ("box", None)]
        {
            write!(out, "\n node [shape = {shape}];")?;
            automaton.states_with(value).try_for_each(|state| write!(out, " {state};"))?;
        }
        writeln!(out, "\n init [shape = plaintext, label = \"\"];\n init -> 0;")?;
        let (Diagrams { nodes, roots }, width) = (&automaton.diagrams, automaton.variables.len());
        let mut letter = vec![0; width];
        for (state, &root) in roots.iter().enumerate() {
            // By target, its letters one after another. A label shows them as columns.
            let mut edges: BTreeMap<State, Vec<u8>> = BTreeMap::new();
            for_each_path(nodes, root, |path, target| {
                spell(path, &mut letter);
                edges.entry(target).or_default().extend(&letter);
                self.meter.spend(Work::LOOKUP + Work::READ * width).map_err(Stop::Limit)
            })?;
            for (target, letters) in edges {
                write!(out, " {state} -> {target} [label=\"")?;
                for track in 0..width {
                    let (last, mut row) = (track + 1 == width, Vec::new());
                    let gap = if last { b',' } else { b' ' };
                    row.extend(letters[track..].iter().step_by(width).flat_map(|&bit| [gap, bit]));
                    row.extend(if last { &b""[..] } else { b"\\n" });
                    out.write_all(&row[1..])?;
                }
                writeln!(out, "\"];")?;
            }
        }
        Ok(writeln!(out, "}}")?)
    }

    fn external(&mut self) -> Result<(), Stop> {
        let (automaton, out) = (self.automaton, &mut self.out);
        let (Diagrams { nodes, roots }, variables) = (&automaton.diagrams, &automaton.variables);
        // Nodes and leaves are numbered together, in preorder with high branches first.
        let slot =
            |at: Ref| if at.is_leaf() { nodes.len() + at.state().index() } else { at.id().index() };
        let (mut lines, mut numbers) = (Vec::new(), vec![u32::MAX; nodes.len() + roots.len()]);
        let mut pending: Vec<Ref> = roots.iter().rev().copied().collect();
        while let Some(diagram) = pending.pop() {
            if numbers[slot(diagram)] == u32::MAX {
                numbers[slot(diagram)] = lines.len() as u32;
                lines.push(diagram);
                pending.extend(
                    (**nodes).get(slot(diagram)).iter().flat_map(|node| [node.low, node.high]),
                );
            }
        }
        write!(out, "MONA DFA\nnumber of variables: {}\nvariables:", variables.len())?;
        variables.iter().try_for_each(|variable| write!(out, " {}", variable.name))?;
        write!(out, "\norders:")?;
        for order in variables.iter().filter_map(|each| ORDERS.iter().position(|&k| k == each.kind))
        {
            write!(out, " {order}")?;
        }
        write!(out, "\nstates: {}\ninitial: 0\nbdd nodes: {}\nfinal:", roots.len(), lines.len())?;
        for value in &automaton.values {
            write!(out, " {}", value.map_or(0, |accepts| if accepts { 1 } else { -1 }))?;
        }
        write!(out, "\nbehaviour:")?;
        roots.iter().try_for_each(|&root| write!(out, " {}", numbers[slot(root)]))?;
        writeln!(out, "\nbdd:")?;
        for diagram in lines {
            self.meter.spend(Work::ENTRY).map_err(Stop::Limit)?;
            match (**nodes).get(slot(diagram)) {
                None => writeln!(out, " -1 {} 0", diagram.state())?,
                Some(node) => {
                    let [low, high] = [node.low, node.high].map(|child| numbers[slot(child)]);
                    writeln!(out, " {} {low} {high}", node.track)?;
                }
            }
        }
        Ok(writeln!(out, "end")?)
    }
}
