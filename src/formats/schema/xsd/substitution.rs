//! What may stand in for what: a derived type by `xsi:type`, and an element for the head of its group.

use rustc_hash::{FxHashMap, FxHashSet};

use super::components::{Item, Key, Kind};
use super::types::{ANY_TYPE, TypeId, Types};
use crate::kernel::error::Result;
use crate::kernel::work::Work;

/// The ways of standing in that a declaration or a type forbids.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Blocked {
    extension: bool,
    restriction: bool,
    substitution: bool,
}

impl Blocked {
    pub fn of(item: Item<'_>) -> Blocked {
        let list = item.node.get("block").or(item.root.get("blockDefault")).unwrap_or_default();
        let has = |way| list.split_ascii_whitespace().any(|word| word == way || word == "#all");
        Blocked {
            extension: has("extension"),
            restriction: has("restriction"),
            substitution: has("substitution"),
        }
    }

    fn or(self, other: Blocked) -> Blocked {
        Blocked {
            extension: self.extension || other.extension,
            restriction: self.restriction || other.restriction,
            substitution: self.substitution || other.substitution,
        }
    }

    fn forbids(self, extends: bool) -> bool {
        if extends { self.extension } else { self.restriction }
    }
}

/// The two hierarchies, from the top down.
pub(super) struct Hierarchy<'a> {
    derived: FxHashMap<TypeId, Vec<TypeId>>,
    names: FxHashMap<TypeId, Key<'a>>,
    /// The elements that name each one as their `substitutionGroup`.
    members: FxHashMap<Item<'a>, Vec<Item<'a>>>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(types: &Types<'a>) -> Result<Hierarchy<'a>> {
        let names = types.named.iter().map(|&(key, id)| (id, key)).collect();
        let mut hierarchy =
            Hierarchy { derived: FxHashMap::default(), names, members: FxHashMap::default() };
        for (id, base) in types.all.entries().filter_map(|(id, own)| Some((id, own.base?))) {
            hierarchy.derived.entry(base).or_default().push(id);
        }
        for element in types.components.all(Kind::Element) {
            if let Some(head) = types.head(element)? {
                hierarchy.members.entry(head).or_default().push(element);
            }
        }
        Ok(hierarchy)
    }

    /// The types that `xsi:type` can name where `declared` is expected.
    pub fn stand_ins(
        &self,
        types: &Types<'a>,
        declared: TypeId,
        blocked: Blocked,
    ) -> Vec<(Key<'a>, TypeId)> {
        let blocked = blocked.or(types.blocked(declared));
        let (mut found, mut seen) = (vec![declared], FxHashSet::from_iter([declared]));
        let mut next = 0;
        // First the members of unions, and then all that is derived from any of these.
        while let Some(&id) = found.get(next).filter(|_| !blocked.restriction) {
            found.extend(types.all[id].members.iter().filter(|&&member| seen.insert(member)));
            next += 1;
        }
        next = 0;
        while let Some(id) = found.get(next) {
            let derived = self.derived.get(id).into_iter().flatten();
            found.extend(
                derived.filter(|&&id| !blocked.forbids(types.all[id].extends) && seen.insert(id)),
            );
            next += 1;
        }
        found.into_iter().filter_map(|id| Some((*self.names.get(&id)?, id))).collect()
    }

    /// The elements that can stand where `head` is referred to, itself among them.
    pub fn substitutes(&self, types: &mut Types<'a>, head: Item<'a>) -> Result<Vec<Item<'a>>> {
        let (blocked, expected) = (Blocked::of(head), types.of_element(head)?);
        let mut found = vec![head];
        let mut waiting = if blocked.substitution { Vec::new() } else { vec![head] };
        while let Some(element) = waiting.pop() {
            for &member in self.members.get(&element).into_iter().flatten() {
                if member == head {
                    return Err(types.components.circular(head));
                }
                types.meter.spend(Work::ALLOCATION)?;
                waiting.push(member);
                let own = types.of_element(member)?;
                found.extend(types.substitutes(own, expected, blocked).then_some(member));
            }
        }
        Ok(found)
    }
}

impl<'a> Types<'a> {
    fn head(&self, element: Item<'a>) -> Result<Option<Item<'a>>> {
        let named = element.node.get("substitutionGroup");
        named
            .map(|_| self.components.referent(element, "substitutionGroup", Kind::Element))
            .transpose()
    }

    /// An element that gives no type has that of its head.
    pub fn of_element(&mut self, mut element: Item<'a>) -> Result<TypeId> {
        let mut seen = FxHashSet::default();
        while seen.insert(element) {
            self.meter.spend(Work::LOOKUP)?;
            // Inside an element, the name of a redefined component means the new one.
            if let Some(id) = self.given(Item { redefined: None, ..element }, "type")? {
                return Ok(id);
            }
            let Some(head) = self.head(element)? else { return Ok(ANY_TYPE) };
            element = head;
        }
        Err(self.components.circular(element))
    }

    fn blocked(&self, id: TypeId) -> Blocked {
        self.all[id].complex().map(Blocked::of).unwrap_or_default()
    }

    /// Whether no step from a member's type up to its head's is blocked, by the head or a type on the way.
    fn substitutes(&self, mut own: TypeId, expected: TypeId, mut blocked: Blocked) -> bool {
        let mut steps = Vec::new();
        while own != expected {
            // A member of a union is derived from it, though the union is none of its bases.
            let Some(base) = self.all[own].base else { return !blocked.restriction };
            steps.push(self.all[own].extends);
            blocked = blocked.or(self.blocked(base));
            own = base;
        }
        !steps.into_iter().any(|extends| blocked.forbids(extends))
    }
}
