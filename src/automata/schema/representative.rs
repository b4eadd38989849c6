//! Finitely many names that stand for all.
//!
//! Some name classes cannot tell apart the names that they do not mention, except by a namespace
//! that they do. So the names that they mention, with a fresh one in each such namespace and one in
//! a fresh namespace, cover every case.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::name::{Name, NameClass};

#[derive(Default)]
pub(crate) struct Representatives {
    pub mentioned: BTreeSet<Name>,
    namespaces: BTreeSet<Arc<str>>,
}

impl Representatives {
    pub fn of<'a>(classes: impl IntoIterator<Item = &'a NameClass>) -> Representatives {
        let mut all = Representatives::default();
        for class in classes {
            class.visit_atoms(&mut |atom| match atom {
                NameClass::One(name) => _ = all.mentioned.insert(name.clone()),
                NameClass::Namespace(namespace) => all.add_namespace(namespace),
                _ => all.add_namespace(""),
            });
        }
        all
    }

    pub fn add_namespace(&mut self, namespace: &str) {
        self.namespaces.insert(namespace.into());
    }

    /// For each namespace, `count` names that are not mentioned. There are none without a wildcard.
    pub fn fresh(&self, count: usize) -> Vec<Name> {
        let is_new = |namespace: &String| !self.namespaces.contains(&**namespace);
        let foreign = numbered("urn:example:other").find(is_new).map(Arc::from);
        let namespaces = self.namespaces.iter().cloned();
        let namespaces = namespaces.chain(foreign.filter(|_| !self.namespaces.is_empty()));
        let names = |namespace: Arc<str>| {
            let names = numbered("other").map(move |local| Name::new(namespace.clone(), local));
            names.filter(|name| !self.mentioned.contains(name)).take(count)
        };
        namespaces.flat_map(names).collect()
    }

    pub fn all(&self, fresh: usize) -> Vec<Name> {
        self.mentioned.iter().cloned().chain(self.fresh(fresh)).collect()
    }
}

/// `stem`, `stem2`, `stem3`, ….
pub(crate) fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_owned()).chain((2u64..).map(move |number| format!("{stem}{number}")))
}

impl NameClass {
    /// A name of the class that passes `test`, if a mentioned one or one of `fresh` new ones does.
    pub fn example(&self, fresh: usize, test: impl Fn(&Name) -> bool) -> Option<Name> {
        if let Some(name) = self.single() {
            return test(name).then(|| name.clone());
        }
        // A lax wildcard excludes every global element by name, and each test would read the list.
        let excluded = match self {
            NameClass::Except(_, excluded) => excluded.listed(),
            _ => BTreeSet::new(),
        };
        let mut names = Representatives::of([self]).all(fresh).into_iter();
        names.find(|name| !excluded.contains(name) && self.contains(name) && test(name))
    }

    /// The names that stand by themselves in a choice.
    fn listed(&self) -> BTreeSet<&Name> {
        match self {
            NameClass::Choice(classes) => classes.iter().filter_map(NameClass::single).collect(),
            _ => BTreeSet::new(),
        }
    }
}
