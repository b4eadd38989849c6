//! The visible attributes of an element, as a pattern of nodes in the order of their labels.

use super::{Label, Lowering};
use crate::automata::schema::attributes::Walk;
use crate::automata::schema::derive::Sort;
use crate::automata::schema::name::Name;
use crate::automata::schema::pattern::Pattern;
use crate::automata::schema::view::labels::Shown;
use crate::kernel::error::Result;
use crate::kernel::work::Work;

impl Lowering<'_> {
    /// The visible attributes of a form, in order.
    pub(super) fn attributes(&mut self, attributes: Pattern) -> Result<Pattern> {
        let (naming, shown) = (self.naming, &self.visible.attributes);
        if matches!(shown, Shown::Nothing) {
            return Ok(Pattern::EMPTY);
        }
        let asked = if let Shown::Only(labels) = shown { &labels[..] } else { &[] };
        let asked: Vec<Name> = asked.iter().filter_map(|label| naming.name(label)).collect();
        let is_shown = |name: &Name| match shown {
            Shown::Only(_) => asked.contains(name),
            _ => naming.shows(shown, name),
        };
        let visible = self.grammar.substitute_attributes(
            attributes,
            &mut self.hidden,
            |patterns, leaf, own| match own.names.single() {
                Some(name) if !is_shown(name) => Pattern::EMPTY,
                None if own.names.example(asked.len() + 1, |name| !is_shown(name)).is_some() => {
                    patterns.optional(leaf)
                }
                _ => leaf,
            },
        );
        if let Some(&known) = self.ordered.get(&visible) {
            return Ok(known);
        }
        let leaves = self.grammar.patterns.leaves(visible, Sort::Attribute);
        let names = leaves
            .iter()
            .flat_map(|&leaf| self.names_in(&self.grammar.attribute_of(leaf).names, true));
        let mut names: Vec<(Label, Name)> = names.filter(|(_, name)| is_shown(name)).collect();
        names.sort_by(|a, b| (a.0.is_none(), a).cmp(&(b.0.is_none(), b)));
        names.dedup();
        let (labels, names): (Vec<Label>, Vec<Name>) = names.into_iter().unzip();
        let walk = Walk::new(self.grammar, visible, &names);
        // Each state that the walk has reached, with the attributes that lead to it.
        let mut layer = vec![(walk.start, Pattern::EMPTY)];
        for (number, (label, name)) in labels.iter().zip(&names).enumerate() {
            let mut next = Vec::new();
            for (state, before) in layer {
                self.meter.spend(Work::ALLOCATION.times(8))?;
                let state = walk.enter(&mut self.grammar.patterns, state, number);
                let mut ways = self.ways_to_take(state, label, name);
                ways.push((state, Pattern::EMPTY));
                for way in &mut ways {
                    way.0 = walk.leave(&mut self.grammar.patterns, way.0, number);
                }
                for (state, taken) in self.joined(ways) {
                    next.push((state, self.patterns.group(taken, before)));
                }
            }
            layer = self.joined(next);
        }
        layer.retain(|&(state, _)| self.grammar.patterns.is_nullable(state));
        let ordered = self.patterns.choice(layer.into_iter().map(|(_, taken)| taken));
        self.ordered.insert(visible, ordered);
        Ok(ordered)
    }

    /// Each state that an attribute with this name can lead to, with the nodes that it makes.
    fn ways_to_take(
        &mut self,
        state: Pattern,
        label: &Label,
        name: &Name,
    ) -> Vec<(Pattern, Pattern)> {
        let mut ways = Vec::new();
        for leaf in self.grammar.attributes_named(state, name) {
            let own = self.grammar.attribute_of(leaf);
            let is_fresh = own.names.single().is_none() && !self.names[1].mentioned.contains(name);
            let value = own.value;
            let below = self.below.get(&value).copied().unwrap_or_else(|| {
                let leaves = self.grammar.patterns.value_leaves(value);
                let below = self.value_node(&leaves, false);
                *self.below.entry(value).or_insert(below)
            });
            let node = self.symbol(vec![label.clone()], below);
            let rest = self.grammar.patterns.after(state, Sort::Attribute, &[leaf]);
            let repeats =
                is_fresh && self.grammar.patterns.after(rest, Sort::Attribute, &[leaf]) == rest;
            ways.push((rest, self.patterns.repeat(node, 1, (!repeats).then_some(1))));
        }
        ways
    }

    /// One way to each live state.
    fn joined(&mut self, mut ways: Vec<(Pattern, Pattern)>) -> Vec<(Pattern, Pattern)> {
        ways.retain(|&(state, _)| state != Pattern::NOT_ALLOWED);
        ways.sort_unstable();
        let runs = ways.chunk_by(|a, b| a.0 == b.0);
        runs.map(|run| (run[0].0, self.patterns.choice(run.iter().map(|way| way.1)))).collect()
    }
}
