//! Forest automata whose outputs may test free variables: what sentences, tables and pictures are
//! made from, so that they serve written and compiled automata alike.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{APPEND, EMPTY, ForestAutomaton, LABELS, outputs};
use crate::automata::explicit::{Nta, State};
use crate::automata::forest::{Alphabet, Automaton, labels};
use crate::automata::symbolic::VERTICAL;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::for_each_path;
use crate::kernel::error::Limit;
use crate::kernel::forest::Label;
use crate::kernel::ids::{self, Id, IdVec, LabelId};
use crate::kernel::signature::Variable;
use crate::kernel::work::Work;

/// Variables, each with whether it must mark the node.
pub(crate) type Marks = Vec<(u32, bool)>;

pub(crate) struct Guarded<'a> {
    pub alphabet: &'a Alphabet,
    pub variables: &'a [Variable],
    /// Its outputs have a letter in the place of a label.
    pub nta: Arc<Nta>,
    /// By letter, a label and the marks.
    letters: IdVec<u32, (u32, Marks)>,
}

/// The outputs of one horizontal state that have the same marks and target.
pub(crate) struct Output<'a> {
    pub labels: Vec<u32>,
    pub marks: &'a [(u32, bool)],
    pub target: u32,
}

impl<'a> Guarded<'a> {
    pub fn written(automaton: &'a ForestAutomaton) -> Guarded<'a> {
        let letters =
            u32::range(automaton.alphabet.len()).map(|label| (label, Vec::new())).collect();
        Guarded {
            alphabet: &automaton.alphabet,
            variables: &[],
            nta: automaton.nta.clone(),
            letters,
        }
    }

    pub fn compiled(automaton: &'a Automaton, meter: &mut Meter) -> Result<Guarded<'a>, Limit> {
        let Automaton { machine, alphabet, variables } = automaton;
        let (diagrams, bits) = (&machine.diagrams[VERTICAL], alphabet.bits());
        let mut nta = Nta::new(numbered(&machine.accepting, automaton.vertical_state_count()));
        let (shift, mut letters, mut known) =
            (u32::new(machine.accepting.len()), IdVec::default(), FxHashMap::default());
        nta.add(EMPTY, [], 0);
        for (&root, s) in diagrams.roots.iter().zip(0..) {
            let runs = labels::split(&diagrams.nodes, root, bits);
            for (label, number) in (0..alphabet.len()).zip(0..) {
                for_each_path(
                    &diagrams.nodes,
                    labels::lookup(&runs, LabelId::new(label)),
                    |path, q| {
                        let marks: Marks = path
                            .iter()
                            .map(|&(track, value)| (u32::new(track.index() - bits), value))
                            .collect();
                        let letter = *known
                            .entry((number, marks))
                            .or_insert_with_key(|letter| letters.push(letter.clone()));
                        nta.add(LABELS + letter, [s], shift + q.raw());
                        meter.spend(Work::ALLOCATION * 2 + Work::READ * path.len())
                    },
                )?;
            }
            meter.spend(Work::ENTRY * automaton.vertical_state_count())?;
            for (t, q) in machine.table.row(ids::State::from_raw(s)).zip(shift..) {
                nta.add(APPEND, [s, q], t.raw());
            }
        }
        Ok(Guarded { alphabet, variables, nta: Arc::new(nta), letters })
    }

    pub fn trim(self, meter: &mut Meter) -> Result<Guarded<'a>, Limit> {
        Ok(Guarded { nta: Arc::new(self.nta.trim(meter)?), ..self })
    }

    /// By state, its outputs.
    pub fn outputs(&self) -> Vec<Vec<Output<'_>>> {
        let mut all: Vec<Vec<Output<'_>>> = self.nta.states.iter().map(|_| Vec::new()).collect();
        for (s, letters, target) in grouped(outputs(&self.nta)) {
            let mut letters: Vec<_> = letters.iter().map(|&letter| &self.letters[letter]).collect();
            letters.sort_by_key(|(label, marks)| (marks, label));
            all[s as usize].extend(letters.chunk_by(|a, b| a.1 == b.1).map(|run| Output {
                labels: run.iter().map(|letter| letter.0).collect(),
                marks: &run[0].1,
                target,
            }));
        }
        all
    }

    /// The labels as formulas write them.
    pub fn label_names(&self) -> Vec<String> {
        let named = self.alphabet.names().iter().map(|name| Label(name).to_string());
        named.chain(self.alphabet.is_open().then(|| "_".to_owned())).collect()
    }

    /// As in `a, b [x ¬X] → q`, with `*` for every label.
    pub fn show(&self, output: &Output<'_>, labels: &[String], states: &[String]) -> String {
        let mut text = match output.labels.len() {
            several @ 2.. if several == labels.len() => "*".to_owned(),
            _ => {
                let names = output.labels.iter().map(|&label| &*labels[label as usize]);
                names.collect::<Vec<_>>().join(", ")
            }
        };
        let mark = |&(variable, marked): &(u32, bool)| {
            format!("{}{}", if marked { "" } else { "¬" }, self.variables[variable as usize].name)
        };
        if !output.marks.is_empty() {
            text += &format!(" [{}]", output.marks.iter().map(mark).collect::<Vec<_>>().join(" "));
        }
        format!("{text} → {}", states[output.target as usize])
    }
}

/// Horizontal states `s0`, `s1`, … and then vertical states `q0`, `q1`, ….
pub(super) fn numbered(accepting: &[bool], vertical: usize) -> Vec<State> {
    let horizontal =
        accepting.iter().enumerate().map(|(s, &accepts)| State::new(format!("s{s}"), accepts));
    horizontal.chain((0..vertical).map(|q| State::vertical(format!("q{q}")))).collect()
}

/// Groups `[s, x, t]` by `s` and `t`, in order. Each group is `s`, every `x`, and `t`.
pub(crate) fn grouped(rules: impl Iterator<Item = [u32; 3]>) -> Vec<(u32, Vec<u32>, u32)> {
    let mut rules: Vec<[u32; 3]> = rules.collect();
    rules.sort_unstable_by_key(|&[s, x, t]| [s, t, x]);
    let runs = rules.chunk_by(|a, b| (a[0], a[2]) == (b[0], b[2]));
    let mut groups: Vec<(u32, Vec<u32>, u32)> =
        runs.map(|run| (run[0][0], run.iter().map(|rule| rule[1]).collect(), run[0][2])).collect();
    groups.sort_by_key(|(s, seconds, _)| (*s, seconds[0]));
    groups
}
