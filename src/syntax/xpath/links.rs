//! IDs and the references to them, in a witness under a schema.
//!
//! They are not decided. The schema's writer puts them right where the expressions cannot see, but
//! it may not add an `id` that they test for. Then another witness is sought, which has the IDs.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::node::split_name;
use crate::automata::schema::datatype::Role;
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::xml_tree::{Part, XmlTree};

/// The local names of the attributes that can be IDs, and of those that are always references.
pub(super) struct Links {
    pub ids: BTreeSet<String>,
    pub references: BTreeSet<String>,
    /// Those of the attributes that name an unparsed entity, if the schema declares none.
    entities: BTreeSet<String>,
}

impl Links {
    pub fn of(grammar: &Grammar) -> Links {
        let (mut ids, mut references, mut others) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let mut entities = BTreeSet::new();
        for attribute in &grammar.attributes {
            let Some(name) = attribute.names.single() else { continue };
            let names = match grammar.patterns.role(attribute.value) {
                Some(Role::Id) => &mut ids,
                Some(Role::IdRef | Role::IdRefs) => &mut references,
                Some(Role::Entity) if grammar.unparsed_entities.is_empty() => &mut entities,
                _ => &mut others,
            };
            names.insert(split_name(&name.local).1);
        }
        let owned = |names: BTreeSet<&str>| names.into_iter().map(str::to_owned).collect();
        Links {
            references: owned(&references - &others),
            entities: owned(&entities - &others),
            ids: owned(ids),
        }
    }

    /// Whether the IDs of a document differ, and its references resolve.
    pub fn hold_in(&self, tree: &XmlTree) -> bool {
        let (mut ids, mut references) = (FxHashSet::default(), Vec::new());
        for part in &tree.parts {
            let Part::Open { attributes, .. } = part else { continue };
            for attribute in attributes {
                let local = split_name(&attribute.name).1;
                let repeats = self.ids.contains(local) && !ids.insert(attribute.value.as_str());
                if repeats || self.entities.contains(local) {
                    return false;
                } else if self.references.contains(local) {
                    references.extend(attribute.value.split_ascii_whitespace());
                }
            }
        }
        references.iter().all(|reference| ids.contains(reference))
    }
}
