//! Comparing the values that one declaration allows with those that several others do.
//!
//! Enumerated values and plain text are compared exactly. Another data type is tried on samples: one
//! that the others refuse is a real difference, and if there is none, a doubt remains unless the
//! others have the same type or take any text.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::schema::pattern::{Node, Pattern, Patterns};
use crate::automata::schema::value::Sample;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::work::Work;

/// What to make of the values of a type that no sample stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubts {
    /// They fare as some sample does, so every difference that is found is real.
    Trust,
    /// They are refused wherever they are not known to be accepted, so every inclusion is real.
    Fear,
}

/// A value, and for each of the new patterns whether it accepts that.
pub(super) struct Class {
    pub sample: Sample,
    pub accepted: Vec<bool>,
}

#[derive(Default)]
pub(super) struct Classes {
    /// Every value is accepted by at least the patterns that accept one of these.
    pub worst: Vec<Class>,
    /// The new patterns that may refuse more than the samples show, each with the question.
    pub doubted: Vec<(usize, String)>,
}

pub(super) struct Values {
    doubts: Doubts,
    known: FxHashMap<(Pattern, Vec<Pattern>), Rc<Classes>>,
}

/// Whether all that is true in `few` is true in `many`.
pub(super) fn is_subset(few: &[bool], many: &[bool]) -> bool {
    few.iter().zip(many).all(|(&few, &many)| !few || many)
}

impl Values {
    pub fn new(doubts: Doubts) -> Values {
        Values { doubts, known: FxHashMap::default() }
    }

    /// How the whole texts that `own` matches in `old` fare with `others` in `new`.
    pub fn classes(
        &mut self,
        [old, new]: [&mut Patterns; 2],
        own: Pattern,
        others: Vec<Pattern>,
        meter: &mut Meter,
    ) -> Result<Rc<Classes>, Limit> {
        let key = (own, others);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let others: Vec<Vec<Pattern>> =
            key.1.iter().map(|&other| new.value_leaves(other)).collect();
        // By node, the patterns that have it, so that long enumerations are compared in linear time.
        let mut holders = FxHashMap::<&Node, Vec<usize>>::default();
        for (index, leaves) in others.iter().enumerate() {
            leaves.iter().for_each(|&leaf| holders.entry(new.node(leaf)).or_default().push(index));
        }
        let takes_all =
            others.iter().map(|leaves| leaves.iter().any(|&leaf| new.is_any_text(leaf)));
        let (takes_all, mut classes) = (takes_all.collect::<Vec<bool>>(), Classes::default());
        for leaf in old.value_leaves(own) {
            let mut sure = takes_all.clone();
            holders.get(old.node(leaf)).into_iter().flatten().for_each(|&index| sure[index] = true);
            let is_settled = sure.iter().all(|&accepts| accepts);
            if is_settled && !classes.worst.is_empty() {
                continue;
            }
            let mut probes = match is_settled {
                true => old.samples(leaf).take(1).collect(),
                false => old.probes(leaf, holders.len()),
            };
            if !is_settled && matches!(old.node(leaf), Node::Text | Node::Data(_)) {
                let nodes = others.iter().flatten().map(|&other| new.node(other));
                let edges = nodes.chain([old.node(leaf)]).flat_map(|node| match node {
                    Node::Data(datatype) => datatype.edges(),
                    _ => Vec::new(),
                });
                let mut seen = FxHashSet::default();
                let edges = edges.filter(|text| {
                    seen.insert(text.clone()) && old.leaf_accepts(leaf, text, &|_| None)
                });
                probes.extend(edges.map(|text| old.sample_of(leaf, text)));
            }
            let mut tried = Vec::new();
            for (number, mut sample) in probes.into_iter().enumerate() {
                meter.spend(Work::ALLOCATION * (1 + holders.len()))?;
                let accepts = |leaves: &[Pattern]| {
                    leaves.iter().any(|&own| new.leaf_accepts_sample(own, &sample))
                };
                let accepted =
                    others.iter().zip(&sure).map(|(leaves, &sure)| sure || accepts(leaves));
                let accepted: Vec<bool> = accepted.collect();
                let is_worst = accepted == sure;
                sample.is_pinned = number > 0;
                tried.push(Class { sample, accepted });
                if is_worst {
                    break;
                }
            }
            let is_open = matches!(old.node(leaf), Node::Text | Node::Data(_)) || tried.is_empty();
            if is_open && tried.last().is_none_or(|class| class.accepted != sure) {
                for index in (0..others.len()).filter(|&index| !sure[index]) {
                    if tried.is_empty() || tried.iter().any(|class| class.accepted[index]) {
                        let (own, other) =
                            (old.describe_values(&[leaf]), new.describe_values(&others[index]));
                        classes.doubted.push((index, format!("whether {own} is always {other}")));
                    }
                }
                if self.doubts == Doubts::Fear || tried.is_empty() {
                    let accepted =
                        if self.doubts == Doubts::Fear { sure } else { vec![true; sure.len()] };
                    tried.push(Class { sample: Sample::default(), accepted });
                }
            }
            tried.into_iter().for_each(|class| classes.add(class));
        }
        Ok(self.known.entry(key).or_insert(Rc::new(classes)).clone())
    }
}

impl Classes {
    fn add(&mut self, class: Class) {
        if !self.worst.iter().any(|known| is_subset(&known.accepted, &class.accepted)) {
            self.worst.retain(|known| !is_subset(&class.accepted, &known.accepted));
            self.worst.push(class);
        }
    }
}
