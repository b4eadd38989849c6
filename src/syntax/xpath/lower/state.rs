//! The state of a lowering: its variables, its unknowns, and the tests of single nodes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bounds::{Bounds, DOCUMENT, OTHER, Relation, Set, from_anywhere, relation};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::signature::{Kind, Shape};
use crate::language::Language;
use crate::logic::{Atom, Formula, Pointwise, Store, Var};
use crate::syntax::xpath::node::{Kinds, Node, Test};
use crate::syntax::xpath::plan::{Plan, TestId};
use crate::syntax::xpath::vocabulary::Class;
use crate::text::Span;

/// The name of the variable for the selected node.
pub(crate) const SELECTED: &str = "x";

/// Which documents a forest stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The one with the attributes in the forest's order, and the prefixes of the samples.
    AsWritten,
    /// Those with any order and any prefixes, so that what depends on them is unknown. A schema's
    /// forests have just one order, and no prefixes.
    Any,
}

/// An unknown that has been met.
pub(crate) struct Doubt {
    /// The nodes where it holds, unless it depends on two nodes.
    pub set: Option<Var>,
    pub span: Span,
}

/// What makes two unknowns the same: the spelling, the index of the node that is meant, and for one
/// that needs a position, the list.
type Identity = (String, usize, Option<Set>);

/// Lowers the paths of a plan to formulas of the core logic.
pub(crate) struct Lowering<'a> {
    pub store: Store,
    pub(super) plan: &'a Plan,
    pub(super) classes: &'a [Class],
    pub(super) layout: Layout,
    /// The context node, the selected node, and a third. A formula that binds one leaves it free
    /// for the next use, so no formula has more in scope.
    pub(super) from: Var,
    pub to: Var,
    pub(super) via: Var,
    /// The set that is counted.
    pub(super) counted: Var,
    pub doubts: Vec<Doubt>,
    sets: FxHashMap<Identity, Var>,
    tests: FxHashMap<TestId, Set>,
}

impl<'a> Lowering<'a> {
    /// The first of `classes` also has every label that the others do not.
    pub fn new(plan: &'a Plan, classes: &'a [Class], layout: Layout, budget: &Budget) -> Self {
        let mut store = Store::new(Shape::Forest, budget);
        store.allow(plan.tests.len() * classes.len() + 16 * plan.conditions.len());
        let [from, to, via] = [Kind::Node; 3].map(|kind| store.fresh(kind));
        let counted = store.fresh(Kind::Set);
        let (doubts, sets, tests) = Default::default();
        Lowering { store, plan, classes, layout, from, to, via, counted, doubts, sets, tests }
    }

    /// The set variables of the unknowns so far.
    fn unknown_sets(&self) -> Vec<Var> {
        self.doubts.iter().filter_map(|doubt| doubt.set).collect()
    }

    /// What is sure with all values of the unknowns, and what is possible with some.
    pub fn whatever_the_unknowns(&mut self, truth: &Bounds) -> Bounds {
        let sets = self.unknown_sets();
        let sure = self.store.forall(&sets, truth.sure.clone());
        Bounds { sure, possible: self.store.exists(&sets, truth.possible.clone()) }
    }

    /// The last unknown that one of `truths` depends on.
    pub fn blame(&self, truths: &[Bounds]) -> Option<&Doubt> {
        let matters = |doubt: &&Doubt| match doubt.set {
            Some(set) => truths.iter().any(|truth| truth.mentions(set)),
            None => !truths.iter().all(Bounds::is_exact),
        };
        self.doubts.iter().rfind(matters)
    }

    /// A language for each formula, with the selected node as a free variable if it is `marked`.
    /// The formulas must bind their unknowns.
    pub fn languages(self, goals: Vec<(Formula, bool)>) -> Result<Vec<Language>> {
        self.store.check()?;
        let alphabet = Alphabet::open(self.store.label_names());
        let store = Arc::new(self.store);
        let language = |(formula, marked): (Formula, bool)| {
            let free = Vec::from_iter(marked.then(|| (SELECTED.to_owned(), self.to)));
            let language = Language::new(store.clone(), formula, free, Some(alphabet.clone()));
            Language { needs_least: false, ..language }
        };
        Ok(goals.into_iter().map(language).collect())
    }

    /// "`node` has the label of one of the classes that are `wanted`". A value may have it too.
    fn labelled(&mut self, node: Var, wanted: impl Fn(&Class) -> bool) -> Formula {
        let has_the_rest = wanted(&self.classes[0]);
        let listed = self.classes.iter().filter(|class| wanted(class) != has_the_rest);
        let listed: Vec<_> = listed.map(|class| self.store.label(&class.label, node)).collect();
        self.store.or(listed).negated_if(has_the_rest)
    }

    /// "`node` is in one of the classes that are `wanted`".
    pub(super) fn in_class(&mut self, node: Var, wanted: impl Fn(&Class) -> bool) -> Formula {
        let labelled = self.labelled(node, wanted);
        if self.plan.literals.is_empty() {
            return labelled;
        }
        let parent = self.store.fresh(Kind::Node);
        let holds_value = self.labelled(parent, |class| class.sample.kind.meets(Kinds::VALUED));
        let is_value = self.related(Atom::Child, [node, parent], parent, holds_value);
        self.store.and([labelled, !is_value])
    }

    pub(super) fn of_kinds(&mut self, node: Var, kinds: Kinds) -> Formula {
        self.in_class(node, |class| class.sample.kind.meets(kinds))
    }

    /// "Some `bound`, which is one of `nodes`, satisfies `atom` and `body`".
    pub(super) fn related(
        &mut self,
        atom: Atom,
        nodes: [Var; 2],
        bound: Var,
        body: Formula,
    ) -> Formula {
        let atom = self.store.atom(atom, &nodes);
        let both = self.store.and([atom, body]);
        self.store.exists(&[bound], both)
    }

    /// The nodes that pass a test.
    pub(super) fn passing(&mut self, id: TestId) -> Set {
        if let Some(known) = self.tests.get(&id) {
            return known.clone();
        }
        let test = &self.plan.tests[id];
        let others = if test.prefix.is_some() && self.layout == Layout::Any {
            self.passing_with_any_prefix(test)
        } else if *test == Test::of_kinds(Kinds::ALL) {
            // This is `.`, and the context is never a value.
            Formula::constant(true)
        } else {
            self.in_class(self.to, |class| test.passes(&class.sample))
        };
        let set = [test.passes(&Node::nameless(Kinds::DOCUMENT)).into(), others.into()];
        self.tests.insert(id, set.clone());
        set
    }

    fn passing_with_any_prefix(&mut self, test: &Test) -> Formula {
        let fixed = self.in_class(self.to, |class| !class.any_prefix && test.passes(&class.sample));
        let may_pass = |class: &Class| {
            // An attribute without a prefix is in no namespace.
            let needs_prefix = class.sample.kind == Kinds::ATTRIBUTE;
            class.any_prefix
                && test.passes_but_for_prefix(&class.sample)
                && !(needs_prefix && test.prefix.as_deref() == Some(""))
        };
        let span = self.plan.prefix_test.as_ref().filter(|_| self.classes.iter().any(may_pass));
        let Some(span) = span else { return fixed };
        let set = self.unknown_set((format!("prefix {:?}", test.prefix), OTHER, None), span);
        let both = [self.in_class(self.to, may_pass), self.store.atom(Atom::In, &[self.to, set])];
        let free = self.store.and(both);
        self.store.or([fixed, free])
    }

    /// The attributes and texts that have this value.
    pub(super) fn valued(&mut self, value: &str) -> Set {
        let is_value = self.store.label(value, self.via);
        [false.into(), self.related(Atom::Child, [self.via, self.to], self.via, is_value).into()]
    }

    fn unknown_set(&mut self, identity: Identity, span: &Span) -> Var {
        *self.sets.entry(identity).or_insert_with(|| {
            let set = self.store.fresh(Kind::Set);
            self.doubts.push(Doubt { set: Some(set), span: span.clone() });
            set
        })
    }

    /// An unknown that has one value in the whole document: that a set is not empty.
    pub(super) fn unknown_truth(&mut self, identity: Identity, span: &Span) -> Bounds {
        let set = self.unknown_set(identity, span);
        (!self.store.atom(Atom::Everywhere(Pointwise::EMPTY), &[set])).into()
    }

    /// An unknown property of nodes, which may depend on a list that is the same for all contexts.
    pub(super) fn unknown_nodes(&mut self, spelling: &str, list: Option<&Set>, span: &Span) -> Set {
        let identity = |node| (spelling.to_owned(), node, list.cloned());
        let set = self.unknown_set(identity(OTHER), span);
        [
            self.unknown_truth(identity(DOCUMENT), span),
            self.store.atom(Atom::In, &[self.to, set]).into(),
        ]
    }

    /// An unknown property of a node in the list that `list` gives each context.
    pub(super) fn unknown_in(&mut self, spelling: &str, list: &Relation, span: &Span) -> Relation {
        let set = &list[OTHER];
        let is_fixed = set.iter().all(|cell| cell.is_exact() && !cell.mentions(self.from));
        if is_fixed && list[DOCUMENT] == *set {
            return from_anywhere(self.unknown_nodes(spelling, Some(set), span));
        }
        self.unknown_relation(span)
    }

    pub(super) fn unknown_relation(&mut self, span: &Span) -> Relation {
        self.doubts.push(Doubt { set: None, span: span.clone() });
        relation(|_, _| Bounds::open())
    }
}
