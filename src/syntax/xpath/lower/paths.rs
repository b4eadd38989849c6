//! Paths and conditions as formulas.
//!
//! A path that starts at the document node is composed from the left, and one in a predicate from
//! the right. Either way each step has two variables and leaves a formula with one. Only positions,
//! `intersect` and `except` need a third.

use super::bounds::{
    Bounds, DOCUMENT, OTHER, Relation, Set, complement, from_anywhere, intersection, relation,
    union,
};
use super::state::{Layout, Lowering};
use crate::kernel::stack;
use crate::logic::{Formula, Var};
use crate::syntax::xpath::plan::{Condition, ConditionId, Path, PathId, Side, Step};
use crate::syntax::xpath::tree::{Axis, Dependence};
use crate::text::Span;

/// The list that a predicate filters.
struct List<'a> {
    /// For each context, its nodes.
    nodes: Relation,
    /// Whether a node's list is just those of `nodes` that share its parent.
    of_siblings: bool,
    among_attributes: Option<&'a Span>,
}

impl<'a> Lowering<'a> {
    /// What an expression of the plan selects, as the sets that it is the union of.
    pub fn cases(&mut self, expression: usize) -> Vec<Set> {
        let (mut pending, mut cases) = (vec![self.plan.wholes[expression]], Vec::new());
        while let Some(path) = pending.pop() {
            if let Path::Union(parts) = &self.plan.paths[path] {
                pending.extend(parts.iter().rev());
            } else {
                let [from_document, _] = self.path(path);
                cases.push(from_document);
            }
        }
        cases
    }

    /// What an expression of the plan selects.
    pub fn selection(&mut self, expression: usize) -> Set {
        let [from_document, _] = self.path(self.plan.wholes[expression]);
        from_document
    }

    fn path(&mut self, path: PathId) -> Relation {
        stack::guarded(|| match &self.plan.paths[path] {
            Path::Root => from_anywhere([true.into(), false.into()]),
            Path::Where(_) => {
                let identity = self.identity();
                self.then(identity, path)
            }
            Path::Step(step) => self.step(step),
            Path::Sequence(parts) => {
                let first = self.path(parts[0]);
                parts[1..].iter().fold(first, |before, &part| self.then(before, part))
            }
            Path::Union(parts) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.path(part)).collect();
                union(&mut self.store, &parts)
            }
            &Path::Intersect(left, right) => {
                let both = [self.path(left), self.path(right)];
                intersection(&mut self.store, &both)
            }
            &Path::Except(left, right) => {
                let both = [self.path(left), complement(self.path(right))];
                intersection(&mut self.store, &both)
            }
            Path::Filter(base, predicates, span) => {
                let nodes = self.path(*base);
                let among_attributes = span.as_ref();
                self.filter(List { nodes, of_siblings: false, among_attributes }, predicates)
            }
            Path::Unknown(unknown) => {
                let set =
                    self.unknown_nodes(&format!("nodes {}", unknown.spelling), None, &unknown.span);
                let is_node = self.in_class(self.to, |_| true);
                let nodes = match unknown.needs {
                    Dependence::Nothing => from_anywhere(set),
                    _ => [set, self.unknown_relation(&unknown.span)[OTHER].clone()],
                };
                intersection(
                    &mut self.store,
                    &[nodes, from_anywhere([true.into(), is_node.into()])],
                )
            }
        })
    }

    /// `before`, and then `path` from each of its nodes.
    fn then(&mut self, before: Relation, path: PathId) -> Relation {
        if let Path::Where(condition) = self.plan.paths[path] {
            let kept = from_anywhere(self.property(condition));
            return intersection(&mut self.store, &[before, kept]);
        }
        let after = self.path(path);
        relation(|from, to| {
            let onward = [after[DOCUMENT][to].clone(), after[OTHER][to].clone()];
            self.meet(&before[from], &onward, self.from)
        })
    }

    pub fn is_not_empty(&mut self, set: &Set) -> Bounds {
        self.meet(set, &[true.into(), true.into()], self.to)
    }

    /// "Two sets have a node in common". The variable of the second is `var`.
    fn meet(&mut self, first: &Set, second: &Set, var: Var) -> Bounds {
        let (store, via) = (&mut self.store, self.via);
        let at_document = Bounds::all(store, [first[DOCUMENT].clone(), second[DOCUMENT].clone()]);
        let both = [first[OTHER].renamed(self.to, via), second[OTHER].renamed(var, via)];
        let elsewhere = Bounds::all(store, both).map(|both| store.exists(&[via], both));
        Bounds::any(store, [at_document, elsewhere])
    }

    /// The nodes from which `path` selects one of `targets`.
    fn reaching(&mut self, path: PathId, targets: Set) -> Set {
        stack::guarded(|| match &self.plan.paths[path] {
            &Path::Where(condition) => {
                let kept = self.property(condition);
                [DOCUMENT, OTHER].map(|node| {
                    Bounds::all(&mut self.store, [kept[node].clone(), targets[node].clone()])
                })
            }
            Path::Sequence(parts) => {
                parts.iter().rfold(targets, |targets, &part| self.reaching(part, targets))
            }
            Path::Union(parts) => {
                let each: Vec<_> =
                    parts.iter().map(|&part| self.reaching(part, targets.clone())).collect();
                [DOCUMENT, OTHER].map(|node| {
                    Bounds::any(&mut self.store, each.iter().map(|set| set[node].clone()))
                })
            }
            _ => {
                let selected = self.path(path);
                selected.map(|set| self.meet(&set, &targets, self.to).renamed(self.from, self.to))
            }
        })
    }

    fn step(&mut self, step: &'a Step) -> Relation {
        self.store.set_span(Some(step.span.clone()));
        let (axis, passing) = (self.axis(step), from_anywhere(self.passing(step.test)));
        let of_siblings = matches!(step.axis, Axis::Child | Axis::Attribute);
        let nodes = if of_siblings {
            passing
        } else {
            intersection(&mut self.store, &[axis.clone(), passing])
        };
        let among_attributes = step.among_attributes.as_ref();
        let kept = self.filter(List { nodes, of_siblings, among_attributes }, &step.predicates);
        self.store.set_span(Some(step.span.clone()));
        if of_siblings { intersection(&mut self.store, &[axis, kept]) } else { kept }
    }

    fn filter(&mut self, mut list: List<'a>, predicates: &[ConditionId]) -> Relation {
        for &predicate in predicates {
            let kept = self.condition(predicate, &list);
            list.nodes = intersection(&mut self.store, &[list.nodes, kept]);
        }
        list.nodes
    }

    /// The nodes that meet a condition that needs no position.
    fn property(&mut self, condition: ConditionId) -> Set {
        let alone = List { nodes: self.identity(), of_siblings: false, among_attributes: None };
        let [set, _] = self.condition(condition, &alone);
        set
    }

    /// For each context, the nodes that meet `condition` if they are in its list.
    fn condition(&mut self, condition: ConditionId, list: &List<'a>) -> Relation {
        let each = |this: &mut Self, parts: &[ConditionId]| -> Vec<Relation> {
            parts.iter().map(|&part| this.condition(part, list)).collect()
        };
        stack::guarded(|| match &self.plan.conditions[condition] {
            &Condition::Constant(value) => relation(|_, _| value.into()),
            &Condition::Not(part) => complement(self.condition(part, list)),
            Condition::All(parts) => {
                let parts = each(self, parts);
                intersection(&mut self.store, &parts)
            }
            Condition::Any(parts) => {
                let parts = each(self, parts);
                union(&mut self.store, &parts)
            }
            &Condition::Same(left, right) => {
                let sides = each(self, &[left, right]);
                let (both, either) =
                    (intersection(&mut self.store, &sides), union(&mut self.store, &sides));
                union(&mut self.store, &[both, complement(either)])
            }
            &Condition::Is(test) => from_anywhere(self.passing(test)),
            Condition::Value(value) => from_anywhere(self.valued(value)),
            &Condition::Selects(path, least) => from_anywhere(self.selecting(path, least)),
            &Condition::Listed(side, least) => self.position(list, side, least),
            Condition::Unknown(unknown) => {
                let (spelling, span) = (&unknown.spelling, &unknown.span);
                match unknown.needs {
                    Dependence::Nothing => {
                        let truth = self.unknown_truth((spelling.clone(), DOCUMENT, None), span);
                        relation(|_, _| truth.clone())
                    }
                    Dependence::Node => from_anywhere(self.unknown_nodes(spelling, None, span)),
                    Dependence::Position => self.unknown_position(spelling, list, span),
                }
            }
        })
    }

    /// The nodes from which `path` selects at least `least`.
    fn selecting(&mut self, path: PathId, least: u64) -> Set {
        if least == 1 {
            return self.reaching(path, [true.into(), true.into()]);
        }
        self.path(path).map(|set| {
            self.has_at_least(&set, least, true, Formula::constant(true))
                .renamed(self.from, self.to)
        })
    }

    fn position(&mut self, list: &List, side: Side, least: u64) -> Relation {
        match list.among_attributes {
            Some(span) if self.layout == Layout::Any && side != Side::Whole => {
                // In whatever order, a node has fewer others beside it than the list has nodes.
                let anywhere = self.unknown_position(&format!("{side:?} {least}"), list, span);
                let long_enough = self.position(list, Side::Whole, least + 1);
                intersection(&mut self.store, &[anywhere, long_enough])
            }
            _ if list.of_siblings => self.among_siblings(&list.nodes[OTHER][OTHER], side, least),
            _ => self.listed(&list.nodes, side, least),
        }
    }

    fn unknown_position(&mut self, spelling: &str, list: &List, span: &Span) -> Relation {
        let scope = if list.of_siblings { "among siblings" } else { "among all" };
        self.unknown_in(&format!("{spelling} {scope}"), &list.nodes, span)
    }
}
