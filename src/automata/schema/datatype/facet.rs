//! The facets by which a type narrows another.

use std::cmp::Ordering;
use std::sync::Arc;

use super::builtin::Prefixes;
use super::constant::Constant;
use super::number::significant_digits;
use super::pattern::Pattern;

/// The names of the facets that count, and of those that bound a value.
pub(super) const COUNTS: [&str; 4] = ["minLength", "maxLength", "totalDigits", "fractionDigits"];
pub(super) const BOUNDS: [&str; 4] =
    ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Facet {
    Count(&'static str, usize),
    Bound(&'static str, Constant),
    Pattern(Arc<Pattern>),
    Enumeration(Vec<Constant>),
}

impl Facet {
    pub fn name(&self) -> &'static str {
        match self {
            Facet::Count(name, _) | Facet::Bound(name, _) => name,
            Facet::Pattern(_) => "pattern",
            Facet::Enumeration(_) => "enumeration",
        }
    }

    /// The facet's value as a schema writes it. An enumeration has none.
    pub fn text(&self) -> Option<String> {
        match self {
            Facet::Count(_, count) => Some(count.to_string()),
            Facet::Bound(_, bound) => Some(bound.text().to_owned()),
            Facet::Pattern(pattern) => Some(pattern.text.clone()),
            Facet::Enumeration(_) => None,
        }
    }

    pub fn admits(&self, found: &Constant, prefixes: Prefixes<'_>) -> bool {
        let length = || match &found.atoms[..] {
            [atom] if !found.is_list => atom.value.length(),
            items => Some(items.len()),
        };
        match self {
            Facet::Count(name, limit) => match (*name, significant_digits(found.text())) {
                ("minLength", _) => length().is_none_or(|length| length >= *limit),
                ("maxLength", _) => length().is_none_or(|length| length <= *limit),
                ("totalDigits", Some((total, _))) => total <= *limit,
                (_, digits) => digits.is_some_and(|(_, places)| places <= *limit),
            },
            Facet::Bound(name, bound) => {
                let mut pairs = found.atoms.iter().zip(&bound.atoms);
                match pairs.next().and_then(|(own, bound)| own.value.compare(&bound.value)) {
                    Some(Ordering::Less) => name.starts_with("max"),
                    Some(Ordering::Equal) => name.ends_with("Inclusive"),
                    Some(Ordering::Greater) => name.starts_with("min"),
                    None => false,
                }
            }
            Facet::Pattern(pattern) => pattern.matches(found.text()),
            Facet::Enumeration(values) => {
                values.iter().any(|value| value.matches(found.text(), prefixes))
            }
        }
    }
}
