//! Hidden variables that say where a finite word or tree stops.
//!
//! The core logic is about the infinite word and the infinite tree. A MONA file with `allpos` or
//! `lastpos` can also speak of the extent of its model, through free variables that users never
//! see. Their names are reserved, so two languages share them like any others.

use crate::kernel::error::{Error, Result};
use crate::kernel::signature::Kind;
use crate::logic::{Atom, Formula, Pointwise, Store, Var};

/// The first position after the word, which is the word's length.
pub(crate) const END: &str = "<end>";
/// The last position of the word, or 0 if it is empty. It comes only with [`END`].
pub(crate) const LAST: &str = "<last>";
/// The nodes of the tree.
pub(crate) const NODES: &str = "<nodes>";
/// A Boolean that nothing tests. It says that words are traces, whose sets are propositions.
pub(crate) const TRACE: &str = "<trace>";

pub(crate) fn is_hidden(name: &str) -> bool {
    [END, LAST, NODES, TRACE].contains(&name)
}

/// Fails if a variable that comes from outside has a reserved name. No formula can spell one.
pub(crate) fn check_name(name: &str) -> Result<()> {
    if is_hidden(name) {
        Err(Error::input(format!("a variable cannot be called `{name}`")))
    } else {
        Ok(())
    }
}

/// "`var` lies within the model", whose extent is the value of [`END`] or of [`NODES`].
pub(crate) fn within(store: &mut Store, var: Var, extent: Var) -> Formula {
    match (var.kind(), extent.kind()) {
        (Kind::Bool, _) => Formula::constant(true),
        (Kind::Node, Kind::Node) => store.atom(Atom::Less, &[var, extent]),
        (Kind::Node, _) => store.atom(Atom::In, &[var, extent]),
        (Kind::Set, Kind::Node) => {
            let x = store.fresh(Kind::Node);
            let outside = [store.atom(Atom::In, &[x, var]), !within(store, x, extent)];
            let outside = store.and(outside);
            !store.exists(&[x], outside)
        }
        (Kind::Set, _) => store.atom(Atom::Everywhere(Pointwise::SUBSET), &[var, extent]),
    }
}

/// What the hidden variables among `free` mean, as conditions that every model meets.
pub(crate) fn conditions(store: &mut Store, free: &[(impl AsRef<str>, Var)]) -> Vec<Formula> {
    let find = |wanted| free.iter().find(|(name, _)| name.as_ref() == wanted).map(|&(_, var)| var);
    let Some(extent) = find(END).or(find(NODES)) else { return Vec::new() };
    let shown = free.iter().filter(|(name, _)| !is_hidden(name.as_ref()));
    let mut conditions: Vec<_> = shown.map(|&(_, var)| within(store, var, extent)).collect();
    if let Some(last) = find(LAST) {
        let empty = [last, extent].map(|var| store.atom(Atom::Position(0), &[var]));
        let cases = [store.and(empty), store.atom(Atom::Plus(1), &[last, extent])];
        conditions.push(store.or(cases));
    }
    if extent.kind() == Kind::Set {
        let [parent, child] = [(); 2].map(|()| store.fresh(Kind::Node));
        let gap = [
            store.atom(Atom::Descendant, &[child, parent]),
            within(store, child, extent),
            !within(store, parent, extent),
        ];
        let gap = store.and(gap);
        conditions.push(!store.exists(&[parent, child], gap));
    }
    conditions
}
