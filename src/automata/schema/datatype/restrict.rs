//! Derives a type from another by facets, as a schema writes them.

use std::sync::Arc;

use super::builtin::{Form, LINE, Prefixes, TOKEN};
use super::constant::Constant;
use super::definition::{Datatype, Definition, Variety};
use super::facet::{BOUNDS, COUNTS, Facet};
use super::pattern::Pattern;
use crate::kernel::error::{Error, Result};

/// One step of derivation. Its patterns are alternatives, and so are its enumerated values.
pub(crate) struct Restriction {
    base: Datatype,
    derived: Definition,
    patterns: Vec<Pattern>,
    values: Vec<Constant>,
}

impl Restriction {
    pub fn of(base: Datatype) -> Restriction {
        Restriction { derived: (*base.0).clone(), base, patterns: Vec::new(), values: Vec::new() }
    }

    pub fn add(&mut self, name: &str, text: &str, prefixes: Prefixes<'_>) -> Result<()> {
        let form = match self.derived.variety {
            Variety::Atomic(builtin) => Some(builtin.form),
            _ => None,
        };
        let is_decimal = matches!(form, Some(Form::Decimal | Form::Integer(..)));
        let is_ordered = is_decimal
            || matches!(form, Some(Form::Float | Form::Double | Form::Duration | Form::Moment(_)));
        let foreign = |base: &Datatype| {
            Error::input(format!("`{text}` is not a value of the type {base}"))
                .with_help("change the value, or the type that is restricted")
        };
        let count = COUNTS.into_iter().find(|count| *count == name);
        match (name, count, BOUNDS.into_iter().find(|bound| *bound == name)) {
            ("pattern", ..) => self.patterns.push(Pattern::new(text)?),
            ("enumeration", ..) => {
                self.values
                    .push(self.base.constant(text, prefixes).ok_or_else(|| foreign(&self.base))?);
            }
            ("whiteSpace", ..) => match (text.trim_ascii(), form) {
                ("replace", Some(Form::String)) => self.derived.variety = Variety::Atomic(LINE),
                ("collapse", Some(Form::String | Form::Line)) => {
                    self.derived.variety = Variety::Atomic(TOKEN)
                }
                ("preserve" | "replace" | "collapse", _) => {}
                _ => {
                    let error = Error::input(format!("`{text}` is not a rule for white space"));
                    return Err(error.with_help("write `preserve`, `replace` or `collapse`"));
                }
            },
            ("length", ..) if !is_ordered => {
                self.add("minLength", text, prefixes)?;
                self.add("maxLength", text, prefixes)?;
            }
            (_, Some(name), _)
                if if name.ends_with("Digits") { is_decimal } else { !is_ordered } =>
            {
                self.replace(Facet::Count(name, whole_number(text)?));
            }
            (_, _, Some(name)) if is_ordered => {
                let bound =
                    self.base.unrestricted(text, prefixes).ok_or_else(|| foreign(&self.base))?;
                self.replace(Facet::Bound(name, bound));
            }
            _ => {
                let others = ["length", "pattern", "enumeration", "whiteSpace"];
                let known = COUNTS.into_iter().chain(BOUNDS).chain(others);
                let error = Error::input(format!("the type {} has no facet `{name}`", self.base))
                    .with_help("numbers and times take bounds, and texts and lists take lengths");
                let is_known = known.clone().any(|facet| facet == name);
                return Err(if is_known { error } else { error.suggest(name, known) });
            }
        }
        Ok(())
    }

    fn replace(&mut self, facet: Facet) {
        // A new bound also replaces one on the same side that is exclusive where it is inclusive.
        let sort = |facet: &Facet| {
            facet.name().trim_end_matches("Inclusive").trim_end_matches("Exclusive")
        };
        self.derived.facets.retain(|old| sort(old) != sort(&facet));
        if facet != Facet::Count("minLength", 0) {
            self.derived.facets.push(facet);
        }
    }

    pub fn finish(mut self) -> Datatype {
        if let Some(pattern) = std::mem::take(&mut self.patterns).into_iter().reduce(Pattern::or) {
            self.derived.facets.push(Facet::Pattern(Arc::new(pattern)));
        }
        if !self.values.is_empty() {
            let mut values = std::mem::take(&mut self.values);
            if let Variety::Atomic(builtin) = self.derived.variety
                && self.derived.variety != *self.base.variety()
            {
                // The rule for white space has changed. A value that the new rule would alter can
                // no longer be written.
                let again = |old: &Constant| {
                    Constant::read(builtin, old.text(), &|_| None)
                        .filter(|new| new.text() == old.text())
                };
                values = values.iter().filter_map(again).collect();
            }
            self.replace(Facet::Enumeration(values));
        }
        self.derived.facets.sort_by_cached_key(|facet| (facet.name(), facet.text()));
        self.derived.facets.dedup();
        Datatype(Arc::new(self.derived))
    }
}

fn whole_number(text: &str) -> Result<usize> {
    match text.trim_ascii().parse() {
        Ok(number) => Ok(number),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
        Err(_) => {
            Err(Error::input(format!("`{text}` is not a count")).with_help("write a whole number"))
        }
    }
}
