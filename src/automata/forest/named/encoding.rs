//! The encoding of forests as binary trees, from section 2.7 of Delignat-Lavaud's report.
//!
//! A leaf `a` becomes `a'`; siblings are joined from the left by `+`; and a root `a` above a forest
//! whose code is `t` becomes `@(t, a)`. The report leaves out the empty forest, which here is `0`.
//! Its automaton also lacks rules for a first tree, which is a forest too; here each vertical state
//! acts as the horizontal states that it leads to from the start.

use super::{APPEND, EMPTY, ForestAutomaton, initial, outputs, steps, symbol_of};
use crate::automata::explicit::{Nta, State};
use crate::automata::forest::Alphabet;
use crate::automata::ranked::{RankedAutomaton, Symbol};
use crate::kernel::buckets::Buckets;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Event, Forest, ForestBuilder, Label};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::Work;

impl Forest {
    /// The forest as one binary tree: `a(b+c)` is `"@"("+"(b'+c')+a)`, and the empty forest is `"0"`.
    #[must_use]
    pub fn encode(&self) -> Forest {
        let mut builder = ForestBuilder::default();
        // Every `+` of a list of siblings opens before the first, and one closes after each other.
        let start_list = |builder: &mut ForestBuilder, length: usize| {
            (1..length).for_each(|_| _ = builder.open("+"));
            true
        };
        let mut is_first = vec![start_list(&mut builder, self.roots().count())];
        for event in self.events() {
            let (Event::Open(node) | Event::Close(node)) = event;
            let (label, is_leaf) =
                (self.label(node).unwrap_or_default(), self.children(node).next().is_none());
            if event == Event::Open(node) {
                builder.open(&if is_leaf { format!("{label}'") } else { "@".to_owned() });
                is_first.push(start_list(&mut builder, self.children(node).count()));
                continue;
            }
            if !is_leaf {
                builder.open(label);
                builder.close();
            }
            builder.close();
            is_first.pop();
            if is_first.last_mut().is_some_and(|first| !std::mem::take(first)) {
                builder.close();
            }
        }
        if self.is_empty() { Forest::tree("0", self) } else { builder.finish() }
    }

    /// The inverse of [`Forest::encode`]. It is an error if this is the code of no forest.
    pub fn decode(&self) -> Result<Forest> {
        let wrong = |node: usize| {
            let label = Label(self.label(node).unwrap_or_default());
            Error::input(format!(
                "this is not the code of a forest: node {node}, {label}, is out of place"
            ))
        };
        if self.roots().count() != 1 {
            return Err(Error::input("the code of a forest is one tree"));
        } else if self.len() == 1 && self.label(0) == Some("0") {
            return Ok(Forest::new());
        }
        // A node, and whether it may stand for several trees. `None` closes a node.
        let (mut builder, mut pending) = (ForestBuilder::default(), vec![Some((0, true))]);
        while let Some(next) = pending.pop() {
            let Some((node, several)) = next else {
                builder.close();
                continue;
            };
            let label = |node| self.label(node).unwrap_or_default();
            match (label(node), &self.children(node).collect::<Vec<_>>()[..]) {
                ("+", &[left, right]) if several => {
                    pending.extend([Some((right, false)), Some((left, true))])
                }
                ("@", &[below, root]) if self.children(root).next().is_none() => {
                    builder.open(label(root));
                    pending.extend([None, Some((below, true))]);
                }
                (leaf, []) => {
                    builder.open(leaf.strip_suffix('\'').ok_or_else(|| wrong(node))?);
                    builder.close();
                }
                _ => return Err(wrong(node)),
            }
        }
        Ok(builder.finish())
    }
}

impl ForestAutomaton {
    /// The ranked automaton of the [codes](Forest::encode) of the accepted forests.
    ///
    /// The labels that are not named become the symbols `_` and `_'`.
    pub fn encode(&self, budget: &Budget) -> Result<RankedAutomaton> {
        if self.alphabet.named("_").is_some() {
            return Err(Error::input(
                "a label \"_\" cannot be encoded: that symbol is for those not named",
            ));
        }
        budget.step("encoding", |meter| {
            let (own, count) = (&*self.nta, self.nta.states.len());
            let mut labels = self.alphabet.names().to_vec();
            labels.extend(self.alphabet.is_open().then(|| "_".to_owned()));
            let leaves = labels.iter().flat_map(|label| [label.clone(), format!("{label}'")]);
            let empty = initial(own).any(|state| own.accepts(state));
            let constants = Alphabet::closed(leaves.chain(empty.then(|| "0".to_owned())));
            let (plus, at) = (0, 1);
            let constant = |name: &str| at + 1 + u32::new(constants.named(name).unwrap_or(0));
            let mut nta = Nta::new(
                own.states
                    .iter()
                    .map(|state| State::new(state.name.clone(), state.accepting))
                    .collect(),
            );
            for label in &labels {
                let state = nta.add_state(State::new(label.as_str(), false));
                nta.add(constant(label), [], state);
            }
            if empty {
                let state = nta.add_state(State::new("empty", true));
                nta.add(constant("0"), [], state);
            }
            let mut is_initial = IdVec::filled(false, count);
            initial(own).for_each(|s| is_initial[s] = true);
            let firsts = || steps(own).filter(|&[s, ..]| is_initial[s]).map(|[_, q, t]| (t, q));
            firsts().for_each(|(t, q)| nta.states[q].accepting |= own.accepts(t));
            let firsts = Buckets::new(count, firsts);
            let acting_as = |s: u32| firsts.get(s).iter().copied().chain([s]);
            for [s, q, t] in steps(own) {
                meter.spend(Work::ENTRY * (1 + firsts.get(s).len()))?;
                acting_as(s).for_each(|left| nta.add(plus, [left, q], t));
            }
            let labels = IdVec::from(labels);
            for [s, label, q] in outputs(own) {
                meter.spend(Work::ENTRY * (1 + firsts.get(s).len()))?;
                acting_as(s).for_each(|left| nta.add(at, [left, own.states.next_id() + label], q));
                if is_initial[s] {
                    nta.add(constant(&format!("{}'", labels[label])), [], q);
                }
            }
            let constants = constants.names().iter().map(|name| Symbol::new(name, 0));
            let symbols: Vec<_> =
                [Symbol::new("+", 2), Symbol::new("@", 2)].into_iter().chain(constants).collect();
            Ok(RankedAutomaton::of(symbols, nta.trim(meter)?))
        })
    }
}

impl RankedAutomaton {
    /// The automaton of the forests whose [codes](Forest::encode) this accepts.
    pub fn decode(&self, budget: &Budget) -> Result<ForestAutomaton> {
        let known =
            |symbol: &&Symbol| matches!((symbol.name(), symbol.arity()), ("+" | "@", 2) | (_, 0));
        if let Some(symbol) = self.symbols.iter().find(|symbol| !known(symbol)) {
            let error =
                Error::input(format!("the symbol {symbol} is not part of the encoding of forests"));
            return Err(error.with_help("it has `+:2`, `@:2`, and `a:0` and `a':0` for each label"));
        }
        budget.step("decoding", |meter| {
            let (own, count) = (&*self.nta, self.nta.states.next_id());
            let name = |symbol| self.symbol(symbol).name();
            let leaves = || own.rules().filter(|rule| rule.children.is_empty());
            let constants = Buckets::new(self.state_count(), || {
                leaves().map(|rule| (rule.target, rule.symbol))
            });
            let rootings =
                || own.rules().filter(|rule| !rule.children.is_empty() && name(rule.symbol) == "@");
            // A constant `a'` may be a leaf, or the label `a'` of a root; its place tells.
            let mut is_root = IdVec::filled(false, self.state_count());
            rootings().for_each(|rule| is_root[rule.children[1]] = true);
            let roots = leaves().filter(|rule| is_root[rule.target]).map(|rule| name(rule.symbol));
            let primed = self.symbols.iter().filter_map(|symbol| symbol.name().strip_suffix('\''));
            let mut labels: Vec<&str> = roots.chain(primed).collect();
            let open = labels.is_empty() || labels.contains(&"_");
            labels.retain(|&label| label != "_");
            let alphabet = if open { Alphabet::open(labels) } else { Alphabet::closed(labels) };
            let label = |name: &str| symbol_of(alphabet.index(name).unwrap_or(0));
            // State q is a forest that is not empty, and `count + q` is a tree.
            let trees = own.states.iter().map(|state| State::vertical(state.name.clone()));
            let mut nta = Nta::new(own.states.iter().cloned().chain(trees).collect());
            let empty = leaves().any(|rule| name(rule.symbol) == "0" && own.accepts(rule.target));
            let start = nta.add_state(State::new("start", empty));
            nta.add(EMPTY, [], start);
            (0..count).for_each(|q| nta.add(APPEND, [start, count + q], q));
            for rule in own.rules() {
                meter.spend(Work::ENTRY)?;
                match (name(rule.symbol), rule.children) {
                    ("+", &[s, q]) => nta.add(APPEND, [s, count + q], rule.target),
                    (_, &[s, root]) => {
                        meter.spend(Work::ENTRY * constants.get(root).len())?;
                        for &symbol in constants.get(root) {
                            nta.add(label(name(symbol)), [s], count + rule.target);
                        }
                    }
                    (leaf, _) => {
                        if let Some(leaf) = leaf.strip_suffix('\'') {
                            nta.add(label(leaf), [start], count + rule.target);
                        }
                    }
                }
            }
            Ok(ForestAutomaton::of(&alphabet, nta.trim(meter)?))
        })
    }
}
