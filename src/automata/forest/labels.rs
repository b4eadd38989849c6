//! The top of a forest automaton's diagrams, where the label's number is tested bit by bit.

use super::Alphabet;
use crate::automata::symbolic::{Machine, VERTICAL};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::diagram::{self, Builder, Copies, Node, Nodes, Ref};
use crate::kernel::error::Limit;
use crate::kernel::ids::{LabelId, Track};
use crate::kernel::work::Work;

/// A function of the label, as runs: each starts at a label and lasts until the next starts.
pub(crate) type Runs<T> = Vec<(LabelId, T)>;

/// The runs of a list of values, one for each label.
pub(crate) fn runs_of<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Runs<T> {
    let mut runs: Runs<T> = (0..).map(LabelId::new).zip(values).collect();
    runs.dedup_by(|next, run| next.1 == run.1);
    runs
}

/// The value for `label`. The first run must start at 0.
pub(crate) fn lookup<T: Copy>(runs: &[(LabelId, T)], label: LabelId) -> T {
    runs[runs.partition_point(|run| run.0 <= label) - 1].1
}

/// What is left of a diagram after the label has been tested.
pub(crate) fn split(nodes: &Nodes, root: Ref, bits: usize) -> Runs<Ref> {
    let (mut runs, mut pending) = (Runs::new(), vec![(root, 0, 0)]);
    while let Some((diagram, first, track)) = pending.pop() {
        let node = diagram::top(nodes, diagram);
        if node.track.index() < bits {
            let (low, high) = node.cofactors(diagram, Track::new(track));
            pending.extend([
                (high, first + (1 << (bits - 1 - track)), track + 1),
                (low, first, track + 1),
            ]);
        } else if runs.last().is_none_or(|run| run.1 != diagram) {
            runs.push((LabelId::new(first), diagram));
        }
    }
    runs
}

/// What is left of a diagram once `label` has been read.
#[inline]
pub(crate) fn descend(nodes: &Nodes, mut diagram: Ref, bits: usize, label: LabelId) -> Ref {
    loop {
        let node = diagram::top(nodes, diagram);
        if node.track.index() >= bits {
            return diagram;
        }
        let bit = label.index() >> (bits - 1 - node.track.index()) & 1;
        diagram = if bit == 1 { node.high } else { node.low };
    }
}

/// The inverse of [`split`].
pub(crate) fn join(
    builder: &mut Builder,
    runs: &[(LabelId, Ref)],
    bits: usize,
    budget: &Budget,
) -> Result<Ref, Limit> {
    fn range(
        builder: &mut Builder,
        runs: &[(LabelId, Ref)],
        first: usize,
        track: usize,
        bits: usize,
        budget: &Budget,
    ) -> Result<Ref, Limit> {
        let runs = &runs[runs.partition_point(|run| run.0.index() <= first) - 1..];
        let width = 1 << (bits - track);
        if runs.get(1).is_none_or(|next| next.0.index() >= first + width) {
            return Ok(runs[0].1);
        }
        let low = range(builder, runs, first, track + 1, bits, budget)?;
        let high = range(builder, runs, first + width / 2, track + 1, bits, budget)?;
        builder.node(Node { track: Track::new(track), low, high }, budget)
    }
    range(builder, runs, 0, 0, bits, budget)
}

/// The minimal automaton over `new_bits` label tracks that treats each label as `machine` treats
/// the one that `old_labels` maps it to.
pub(crate) fn relabel(
    machine: &Machine,
    old_bits: usize,
    new_bits: usize,
    old_labels: &[(LabelId, LabelId)],
    meter: &mut Meter,
) -> Result<Machine, Limit> {
    let old = &machine.diagrams[VERTICAL];
    let (mut builder, mut copies) = (Builder::default(), Copies::default());
    for node in &old.nodes {
        let (low, high) = (node.low.copied(&copies), node.high.copied(&copies));
        copies.push(match node.track.since(Track::new(old_bits)) {
            Some(variable) => builder
                .node(Node { track: Track::new(new_bits + variable), low, high }, meter.budget())?,
            None => Ref::default(),
        });
    }
    let mut result = machine.clone();
    for root in result.diagrams[VERTICAL].roots.iter_mut() {
        meter.spend(Work::ENTRY * old_labels.len())?;
        let before = split(&old.nodes, *root, old_bits);
        let after = old_labels
            .iter()
            .map(|&(first, label)| (first, lookup(&before, label).copied(&copies)));
        *root = join(&mut builder, &after.collect::<Runs<Ref>>(), new_bits, meter.budget())?;
    }
    result.diagrams[VERTICAL].nodes = builder.nodes;
    result.normalize(meter)
}

/// `machine` over the larger alphabet `new`. A label that `old` rejects is read as some other.
pub(crate) fn widen(
    machine: &Machine,
    old: &Alphabet,
    new: &Alphabet,
    meter: &mut Meter,
) -> Result<Machine, Limit> {
    let old_labels = runs_of(
        (0..new.len()).map(|label| LabelId::new(old.index(new.example(label)).unwrap_or(0))),
    );
    relabel(machine, old.bits(), new.bits(), &old_labels, meter)
}
