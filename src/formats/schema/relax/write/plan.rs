//! Lays a grammar out as definitions: one for each element, and one for each pattern that is used in
//! several places or lies deep.

use rustc_hash::FxHashMap;

use super::outline::{Outline, Term};
use crate::automata::schema::datatype::Role;
use crate::automata::schema::grammar::{Dialect, Grammar};
use crate::automata::schema::name::{Name, NameClass, XSI};
use crate::automata::schema::pattern::{AttributeId, ElementId, Node, Pattern};
use crate::formats::schema::relax::leaves::members;
use crate::formats::schema::relax::restrictions::{Checker, reachable};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::stack::guarded;
use crate::kernel::work::Work;
use crate::text::xml::is_local_name;

/// A pattern this far inside a definition gets its own.
const DEEPEST: usize = 12;

pub(super) fn plan(grammar: &Grammar, meter: &mut Meter) -> Result<Outline> {
    let elements: Vec<ElementId> = reachable(grammar).ones().map(ElementId::new).collect();
    let (mut checker, mut attributes) = (Checker::new(grammar), Vec::new());
    for &id in &elements {
        let element = &grammar.elements[id];
        let own =
            checker.content(element.content, meter).map_err(|error| match error.position() {
                None => error.at(element.declared.position()),
                Some(_) => error,
            })?;
        own.iter()
            .map(|&id| &grammar.attributes[id].names)
            .chain([&element.names])
            .try_for_each(check_name)?;
        attributes.push(own);
    }
    let mut planner = Planner {
        grammar,
        outline: Outline::default(),
        uses: uses(grammar, &elements),
        shared: FxHashMap::default(),
        keeps_ids: ids_are_plain(grammar, &elements, &attributes),
        meter,
    };
    for &id in &elements {
        let name = planner
            .outline
            .fresh(grammar.elements[id].names.single().map_or("any", |name| &name.local));
        planner.shared.insert(Node::Element(id), Term::Reference(name));
    }
    let start = planner.term(grammar.start, 0)?;
    planner.outline.definitions.insert(0, (String::new(), start));
    let mut hints = None;
    for (&id, own) in elements.iter().zip(&attributes) {
        let element = &grammar.elements[id];
        let mut content = planner.term(element.content, 0)?;
        let has_hints =
            own.iter().any(|&id| grammar.attributes[id].names.contains(&Name::new(XSI, HINTS[0])));
        if grammar.dialect == Dialect::Xsd && !has_hints {
            let hints = hints
                .get_or_insert_with(|| planner.outline.share("schema-location", location_hints()));
            content = Term::joined("group", [hints.clone(), content]);
        }
        if let Term::Reference(name) = &planner.shared[&Node::Element(id)] {
            let term = Term::Named("element", element.names.clone(), Box::new(content));
            planner.outline.definitions.push((name.clone(), term));
        }
    }
    let mut outline = planner.outline;
    outline.remarks.extend(grammar.omissions.iter().map(|omission| omission.what.clone()));
    if !planner.keeps_ids {
        outline.remarks.push("that IDs are unique, and that references find one".to_owned());
    }
    outline.remarks.sort();
    outline.remarks.dedup();
    Ok(outline)
}

/// The attributes that XML Schema allows on every element.
const HINTS: [&str; 2] = ["schemaLocation", "noNamespaceSchemaLocation"];

fn location_hints() -> Term {
    let attribute = |local| {
        Term::Named("attribute", Name::new(XSI, local).into(), Box::new(Term::Bare("text")))
    };
    Term::joined("group", HINTS.map(|local| attribute(local).around("optional")))
}

/// A DTD can use a prefix that it never binds.
fn check_name(names: &NameClass) -> Result<()> {
    match names.single() {
        Some(name) if !is_local_name(&name.local) => {
            let error = Error::input(format!(
                "the namespace of `{name}` is not known, and RELAX NG needs it"
            ));
            Err(error.with_help("give the DTD a fixed `xmlns:` attribute for the prefix"))
        }
        _ => Ok(()),
    }
}

/// In how many places each pattern stands.
fn uses(grammar: &Grammar, elements: &[ElementId]) -> IdVec<Pattern, usize> {
    let mut uses = IdVec::filled(0, grammar.patterns.len());
    let mut waiting: Vec<Pattern> =
        elements.iter().map(|&id| grammar.elements[id].content).collect();
    while let Some(pattern) = waiting.pop() {
        uses[pattern] += 1;
        match grammar.patterns.node(pattern) {
            _ if uses[pattern] > 1 => {}
            Node::Attribute(id) => waiting.push(grammar.attributes[*id].value),
            node => waiting.extend(node.parts()),
        }
    }
    uses
}

/// Whether the names of an element and an attribute alone say if it is an ID or a reference. RELAX NG's
/// compatibility with DTDs, which Jing enforces, allows ID types only then.
fn ids_are_plain(
    grammar: &Grammar,
    elements: &[ElementId],
    attributes: &[Vec<AttributeId>],
) -> bool {
    let role = |id: AttributeId| match grammar.patterns.node(grammar.attributes[id].value) {
        Node::Data(datatype) => datatype.role().filter(|&role| role != Role::Entity),
        _ => None,
    };
    let all = elements.iter().zip(attributes).flat_map(|(&element, own)| {
        own.iter().map(move |&id| {
            (&grammar.elements[element].names, &grammar.attributes[id].names, role(id))
        })
    });
    let mut typed: FxHashMap<&Name, FxHashMap<&Name, Role>> = FxHashMap::default();
    for (element, attribute, role) in all.clone() {
        match (element.single(), attribute.single(), role) {
            (_, _, None) => {}
            (Some(element), Some(attribute), Some(role)) => {
                _ = typed.entry(attribute).or_default().insert(element, role)
            }
            _ => return false,
        }
    }
    let roles = || typed.values().flat_map(FxHashMap::values);
    // Without an attribute for them, the IDs that references need would be in elements.
    (typed.is_empty() || roles().any(|&role| role == Role::Id))
        && all.into_iter().all(|(element, attribute, role)| {
            let mut rivals = typed.iter().filter(|(name, _)| attribute.contains(name));
            rivals.all(|(_, by_element)| match element.single() {
                Some(name) => by_element.get(name).is_none_or(|&other| Some(other) == role),
                None => !by_element.keys().any(|name| element.contains(name)),
            })
        })
}

struct Planner<'g, 'm> {
    grammar: &'g Grammar,
    outline: Outline,
    uses: IdVec<Pattern, usize>,
    /// References to the definitions that have been made.
    shared: FxHashMap<Node, Term>,
    keeps_ids: bool,
    meter: &'m mut Meter,
}

impl Planner<'_, '_> {
    fn term(&mut self, pattern: Pattern, depth: usize) -> Result<Term> {
        self.meter.spend(Work::ALLOCATION)?;
        let (patterns, node) = (&self.grammar.patterns, self.grammar.patterns.node(pattern));
        if let Some(known) = self.shared.get(node) {
            return Ok(known.clone());
        }
        let is_short = match node {
            Node::Value(_) => true,
            Node::Data(datatype) => datatype.parameters().is_empty() && datatype.item().is_none(),
            Node::Repeat { item, .. } => matches!(patterns.node(*item), Node::Element(_)),
            Node::Choice(options) => {
                matches!(options[..], [Pattern::EMPTY, one] if matches!(patterns.node(one), Node::Element(_)))
            }
            _ => false,
        };
        if is_short || (self.uses[pattern] <= 1 && depth < DEEPEST) {
            return guarded(|| self.written_out(pattern, depth + 1));
        }
        let term = guarded(|| self.written_out(pattern, 0))?;
        let stem = match patterns.traits(pattern) {
            traits if !traits.children() => "attributes",
            traits if traits.elements || traits.text || traits.attributes => "content",
            _ => "value",
        };
        let reference = self.outline.share(stem, term);
        Ok(self.shared.entry(node.clone()).or_insert(reference).clone())
    }

    fn join(&mut self, operator: &'static str, parts: &[Pattern], depth: usize) -> Result<Term> {
        let parts: Result<Vec<Term>> = parts.iter().map(|&part| self.term(part, depth)).collect();
        Ok(Term::joined(operator, parts?))
    }

    fn written_out(&mut self, pattern: Pattern, depth: usize) -> Result<Term> {
        let patterns = &self.grammar.patterns;
        Ok(match patterns.node(pattern) {
            Node::NotAllowed | Node::Element(_) => Term::Bare("notAllowed"),
            Node::Empty => Term::Bare("empty"),
            Node::Text => Term::Bare("text"),
            Node::Value(constant) => self.outline.value(constant),
            Node::Data(datatype) => self.outline.data(datatype, false),
            Node::Attribute(id) => {
                let attribute = &self.grammar.attributes[*id];
                let value = match patterns.node(attribute.value) {
                    Node::Data(datatype) if datatype.role().is_some() => {
                        self.outline.data(datatype, self.keeps_ids)
                    }
                    _ => self.term(attribute.value, depth)?,
                };
                Term::Named("attribute", attribute.names.clone(), Box::new(value))
            }
            Node::Choice(options) => match &options[..] {
                [Pattern::EMPTY, others @ ..] => {
                    self.join("choice", others, depth)?.around("optional")
                }
                all => self.join("choice", all, depth)?,
            },
            Node::Interleave(parts) => match &parts[..] {
                [Pattern::TEXT, others @ ..] => {
                    self.join("interleave", others, depth)?.around("mixed")
                }
                all => self.join("interleave", all, depth)?,
            },
            Node::Group(_) => self.join("group", &members(patterns, pattern), depth)?,
            Node::Repeat { item, min, max } => {
                let item = self.term(*item, depth)?;
                self.outline.repeat(item, *min, *max)
            }
        })
    }
}
