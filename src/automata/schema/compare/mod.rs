//! Whether every document of one grammar is valid under another, attributes and text included.

mod align;
mod pair;
mod rests;
mod search;
mod values;

use rustc_hash::FxHashSet;

use self::align::{Alignment, has_large_count};
use self::pair::Pair;
use self::search::Search;
use self::values::Doubts;
use super::datatype::Role;
use super::derive::{Memo, Sort};
use super::finding::Unchecked;
use super::grammar::{Dialect, Grammar};
use super::instance::Freedom;
use super::pattern::Pattern;
use super::shared::Found;
use super::sizes::Sizes;
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;

pub(crate) enum Inclusion {
    /// As far as can be told, which is without these.
    Holds(Vec<Unchecked>),
    /// A document of the old grammar only, and whether none is smaller.
    Fails(Found, bool),
}

/// The grammars have names of the same kind. A witness is written out if it has at most `most` elements.
pub(crate) fn compare(
    old: &Grammar,
    new: &Grammar,
    most: u64,
    meter: &mut Meter,
) -> Result<Inclusion> {
    let mut pair = Pair::new(old.clone(), new.clone(), Doubts::Trust, meter);
    if let Some((found, resolves)) = witness(&mut pair, most)? {
        let is_exact = found.elements < u64::MAX.into();
        let other = if resolves { None } else { witness_that_resolves(&mut pair, most)? };
        return Ok(match other {
            Some(other) => {
                let is_least = is_exact && other.elements == found.elements;
                Inclusion::Fails(other, is_least)
            }
            None => Inclusion::Fails(found, is_exact),
        });
    }
    let mut doubts = pair.doubts;
    if !doubts.is_empty() {
        let mut pair = Pair::new(old.clone(), new.clone(), Doubts::Fear, meter);
        if witness(&mut pair, 0)?.is_none() {
            doubts.clear();
        }
    }
    let doubts =
        doubts.into_iter().map(|((.., what), at)| Unchecked { what, position: at.position() });
    let omitted = new.omissions.iter();
    let omitted =
        omitted.filter(|own| old.omissions.iter().all(|other| other.definition != own.definition));
    let omitted =
        omitted.map(|own| Unchecked { what: own.what.clone(), position: own.declared.position() });
    Ok(Inclusion::Holds(doubts.chain(omitted).collect()))
}

/// A validator refuses a reference to nothing, so a witness is better, even if it is larger, when it
/// has no reference or its document element can carry an ID.
fn witness_that_resolves(pair: &mut Pair, most: u64) -> Result<Option<Found>> {
    pair.avoids_references = true;
    if let Some((found, true)) = witness(pair, most)? {
        return Ok(Some(found));
    }
    pair.avoids_references = false;
    let old = &pair.old;
    let can_carry_id = |&root: &Pattern| {
        let content = old.elements[old.patterns.element_id(root)].content;
        let attributes = old.patterns.leaves(content, Sort::Attribute);
        attributes
            .iter()
            .any(|&leaf| old.patterns.role(old.attribute_of(leaf).value) == Some(Role::Id))
    };
    let roots: Vec<Pattern> =
        old.patterns.options(old.start).into_iter().filter(can_carry_id).collect();
    pair.old.start = pair.old.patterns.choice(roots);
    Ok(witness(pair, most)?.filter(|(_, resolves)| *resolves).map(|(found, _)| found))
}

/// A smallest witness, and whether its references resolve.
fn witness(pair: &mut Pair, most: u64) -> Result<Option<(Found, bool)>> {
    let mut sizes = Sizes::new(&mut pair.old, pair.meter)?;
    let has_counts = has_large_count(&pair.old.patterns) || has_large_count(&pair.new.patterns);
    if has_counts && Alignment::proves(pair, &mut sizes)? {
        return Ok(None);
    }
    let Some(term) = Search::run(pair, &mut sizes)? else { return Ok(None) };
    let mut found = sizes.terms.document(term, most, pair.meter)?;
    let Some(instance) = &mut found.instance else { return Ok(Some((found, true))) };
    let mut linked = instance.clone();
    let resolves = linked.link(&mut pair.old, &Freedom::FULL);
    // An ID that has been added or changed could be just what the new grammar asks for.
    let is_witness = linked.first_violation(&pair.new, pair.meter)?.is_some();
    if is_witness {
        *instance = linked;
    }
    Ok(Some((found, resolves && is_witness)))
}

/// `old` without the `xsi:type` attributes that a comparison with `new` sets aside, if it has any.
///
/// A document may name a narrower data type for any text, so with those no XML Schema could change
/// a type, even to any text. And with the name of an element's own type, none would be within a
/// schema of another kind.
pub(crate) fn without_needless_types(old: &Grammar, new: &Grammar) -> Option<Grammar> {
    let needless =
        old.needless_types.iter().filter(|own| own.is_simple || new.dialect != Dialect::Xsd);
    let needless: FxHashSet<Pattern> = needless.map(|own| own.attribute).collect();
    if needless.is_empty() {
        return None;
    }
    let (mut plain, mut memo) = (old.clone(), Memo::default());
    for (id, element) in old.elements.entries() {
        plain.elements[id].content =
            plain.substitute_attributes(element.content, &mut memo, |_, leaf, _| {
                if needless.contains(&leaf) { Pattern::NOT_ALLOWED } else { leaf }
            });
    }
    Some(plain)
}
