//! The n-subtree automaton of a treebank, on which Högberg, Maletti and May measure bisimulation.
//!
//! The window at a node is the top n levels of its subtree, if it has that many. Equal windows are
//! found by numbering the windows of each height from those of the height below.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{RankedAutomaton, Symbol};
use crate::automata::explicit::{Nta, State};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Forest;
use crate::kernel::ids::IdVec;
use crate::kernel::interner::Interner;
use crate::kernel::work::Work;

impl RankedAutomaton {
    /// The automaton of the distinct windows of `height` levels in `forest`, with one state and one
    /// rule for each node of each. It has one final state for each window.
    pub fn subtrees(forest: &Forest, height: usize, budget: &Budget) -> Result<RankedAutomaton> {
        if height == 0 {
            return Err(Error::input("a subtree has at least one level"));
        }
        budget.step("collecting subtrees", |meter| {
            let label = |node: usize| forest.label(node).unwrap_or_default();
            let (mut labels, mut windows) = (Interner::<u8>::default(), Interner::default());
            let labels: Vec<u32> =
                (0..forest.len()).map(|node| labels.intern(label(node).as_bytes()).0).collect();
            let mut numbers: Vec<u32> =
                labels.iter().map(|&label| windows.intern(&[label]).0).collect();
            // The nodes that have as many levels as the windows so far. The others' windows are whole.
            let (mut tall, mut levels): (Vec<usize>, _) =
                ((0..forest.len()).collect(), vec![1; forest.len()]);
            for node in (0..forest.len()).rev() {
                levels[node] += forest.children(node).map(|child| levels[child]).max().unwrap_or(0);
            }
            let mut key = Vec::new();
            for level in 2..=height.min(forest.len() + 1) {
                tall.retain(|&node| levels[node] >= level);
                // A parent comes before its children, so it still sees their lower windows.
                for &node in &tall {
                    key.clear();
                    key.push(labels[node]);
                    key.extend(forest.children(node).map(|child| numbers[child]));
                    meter.spend(Work::ENTRY + Work::READ * key.len())?;
                    numbers[node] = windows.intern(&key).0;
                }
            }
            let (mut nta, mut symbols, mut known) =
                (Nta::default(), IdVec::default(), FxHashMap::default());
            let mut seen = FxHashSet::default();
            for root in tall.into_iter().filter(|&node| seen.insert(numbers[node])) {
                let fresh = |nta: &mut Nta, accepts| {
                    nta.add_state(State::new(format!("q{}", nta.states.len()), accepts))
                };
                let mut pending = vec![(root, 1, fresh(&mut nta, true))];
                while let Some((node, level, state)) = pending.pop() {
                    let (first, below) = (
                        nta.states.next_id(),
                        forest.children(node).take_while(|_| level < height),
                    );
                    pending.extend(below.map(|child| (child, level + 1, fresh(&mut nta, false))));
                    let children = first..nta.states.next_id();
                    meter.spend(Work::ALLOCATION * 2 * (1 + children.len()))?;
                    let symbol = *known
                        .entry((labels[node], children.len()))
                        .or_insert_with(|| symbols.push(Symbol::new(label(node), children.len())));
                    nta.add(symbol, children, state);
                }
            }
            Ok(RankedAutomaton::of(symbols.into_vec(), nta))
        })
    }
}
