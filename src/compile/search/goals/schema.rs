//! A schema in the form that the search reads: nondeterministic, and with γ factored.
//!
//! In a content model, dozens of elements take one state to the same next one. So a step is stored
//! once, with a *group* of vertical states, and few groups are different.

use fixedbitset::FixedBitSet;

use crate::automata::explicit::StateId;
use crate::automata::forest::Alphabet;
use crate::automata::forest::named::{self, ForestAutomaton};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{Horizontal, Id, IdVec, LabelId, Vertical, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::work::Work;

id_type! {
    /// A set of vertical states that some step reads.
    pub(super) struct Group;
}

pub(super) struct Schema {
    /// The labels of witnesses: those of the schema and of the formula.
    pub alphabet: Alphabet,
    /// For each of those, the label that the formula takes it for.
    pub seen_as: IdVec<LabelId, LabelId>,
    pub initial: FixedBitSet,
    pub accepting: FixedBitSet,
    pub tree_count: usize,
    pub group_count: usize,
    pub outputs: Buckets<(LabelId, Vertical), Horizontal>,
    /// Each step, by its source and by its group.
    pub steps_from: Buckets<(Group, Horizontal), Horizontal>,
    pub steps_by: Buckets<(Horizontal, Horizontal), Group>,
    pub groups_of: Buckets<Group, Vertical>,
}

/// The rules of an automaton, with the states of each sort numbered apart.
#[derive(Default)]
struct Rules {
    initial: Vec<Horizontal>,
    accepting: Vec<bool>,
    tree_count: usize,
    outputs: Vec<(Horizontal, (LabelId, Vertical))>,
    /// By source, the target and then the tree.
    steps: Vec<(Horizontal, (Horizontal, Vertical))>,
}

impl Rules {
    /// The automaton of all forests.
    fn universal(alphabet: &Alphabet) -> Rules {
        let (forest, tree) = (Horizontal::FIRST, Vertical::FIRST);
        Rules {
            initial: vec![forest],
            accepting: vec![true],
            tree_count: 1,
            outputs: LabelId::range(alphabet.len()).map(|label| (forest, (label, tree))).collect(),
            steps: vec![(forest, (forest, tree))],
        }
    }

    /// `alphabet` has at least the automaton's labels.
    fn of(automaton: &ForestAutomaton, alphabet: &Alphabet) -> Rules {
        let (nta, mut rules) = (&*automaton.nta, Rules::default());
        let mut numbers: IdVec<StateId, usize> = IdVec::default();
        for state in &nta.states {
            numbers.push(if state.vertical { rules.tree_count } else { rules.accepting.len() });
            rules.tree_count += usize::from(state.vertical);
            rules.accepting.extend((!state.vertical).then_some(state.accepting));
        }
        let forest = |state: StateId| Horizontal::new(numbers[state]);
        let tree = |state: StateId| Vertical::new(numbers[state]);
        let covered = Buckets::<LabelId>::new(automaton.alphabet.len(), || {
            LabelId::range(alphabet.len()).filter_map(|label| {
                Some((u32::new(automaton.alphabet.index(alphabet.example(label.index()))?), label))
            })
        });
        for [s, own, q] in named::outputs(nta) {
            rules
                .outputs
                .extend(covered.get(own).iter().map(|&label| (forest(s), (label, tree(q)))));
        }
        rules.initial.extend(named::initial(nta).map(forest));
        rules.steps.extend(named::steps(nta).map(|[s, q, t]| (forest(s), (forest(t), tree(q)))));
        rules
    }
}

impl Schema {
    /// The schema of an automaton, or of all forests. The formula is over `labels`, which must cover
    /// those of the automaton.
    pub fn new(
        automaton: Option<&ForestAutomaton>,
        labels: &Alphabet,
        meter: &mut Meter,
    ) -> Result<Schema, Limit> {
        let alphabet = automaton.map_or_else(|| labels.clone(), |own| own.alphabet.union(labels));
        let rules = match automaton {
            Some(automaton) => Rules::of(automaton, &alphabet),
            None => Rules::universal(&alphabet),
        };
        let forests = rules.accepting.len();
        let (groups, steps) =
            grouped(&Buckets::new(forests, || rules.steps.iter().copied()), forests);
        meter.budget().check()?;
        meter.charge(Work::EDGE * (rules.steps.len() + rules.outputs.len()));
        let seen_as = |label| LabelId::new(labels.index(alphabet.example(label)).unwrap_or(0));
        let bits = |members: &mut dyn Iterator<Item = usize>| {
            let mut set = FixedBitSet::with_capacity(forests);
            set.extend(members);
            set
        };
        let members = |group| groups.get(group).iter().map(move |&tree| (tree, group));
        Ok(Schema {
            seen_as: (0..alphabet.len()).map(seen_as).collect(),
            initial: bits(&mut rules.initial.iter().map(|state| state.index())),
            accepting: bits(&mut (0..forests).filter(|&state| rules.accepting[state])),
            tree_count: rules.tree_count,
            group_count: groups.len(),
            outputs: Buckets::new(forests, || rules.outputs.iter().copied()),
            steps_from: Buckets::new(forests, || steps.iter().map(|&(s, g, t)| (s, (g, t)))),
            steps_by: Buckets::new(groups.len(), || steps.iter().map(|&(s, g, t)| (g, (s, t)))),
            groups_of: Buckets::new(rules.tree_count, || {
                Group::range(groups.len()).flat_map(members)
            }),
            alphabet,
        })
    }

    pub fn forest_count(&self) -> usize {
        self.accepting.len()
    }
}

type Step = (Horizontal, Group, Horizontal);

/// One step for each source and target, with the group of all the trees between them.
fn grouped(
    by_source: &Buckets<(Horizontal, Vertical), Horizontal>,
    forests: usize,
) -> (IdInterner<Group, Vertical>, Vec<Step>) {
    let (mut groups, mut steps) = (IdInterner::default(), Vec::new());
    let (mut row, mut trees) = (Vec::new(), Vec::new());
    for source in Horizontal::range(forests) {
        by_source.get(source).clone_into(&mut row);
        row.sort_unstable();
        for run in row.chunk_by(|a, b| a.0 == b.0) {
            trees.clear();
            trees.extend(run.iter().map(|step| step.1));
            steps.push((source, groups.intern(&trees).0, run[0].0));
        }
    }
    (groups, steps)
}
