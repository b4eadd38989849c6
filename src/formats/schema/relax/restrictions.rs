//! The restrictions of section 7 of RELAX NG, on which matching and comparing rely.
//!
//! They hold for the simplified grammar, so only for the elements that `start` reaches.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::leaves::members;
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::name::{Name, NameClass};
use crate::automata::schema::pattern::{AttributeId, ElementId, Node, Pattern, Patterns};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, ErrorKind, Result};
use crate::kernel::stack::guarded;
use crate::kernel::work::Work;
use crate::text::Span;

/// Fails if an element in use breaks a restriction. One that is not in use loses its content.
pub(super) fn enforce(grammar: &mut Grammar, whole: &Span, meter: &mut Meter) -> Result<()> {
    let start = grammar.start;
    let roots =
        if let Node::Choice(roots) = grammar.patterns.node(start) { &roots[..] } else { &[start] };
    if roots
        .iter()
        .any(|&root| !matches!(grammar.patterns.node(root), Node::Element(_) | Node::NotAllowed))
    {
        let error =
            whole.error("a document is one element, but this schema starts with something else");
        return Err(error.with_help("make `start` an element, or a choice of elements"));
    }
    let in_use = reachable(grammar);
    let mut checker = Checker::new(grammar);
    let mut broken = Vec::new();
    for (id, element) in grammar.elements.entries() {
        match checker.content(element.content, meter) {
            Err(error) if error.kind() != ErrorKind::Input => return Err(error),
            Err(_) if !in_use.contains(id.index()) => broken.push(id),
            Err(error) if error.position().is_none() => {
                return Err(error.at(element.declared.position()));
            }
            other => _ = other?,
        }
    }
    for id in broken {
        grammar.elements[id].content = Pattern::NOT_ALLOWED;
    }
    for attribute in grammar.attributes.iter_mut() {
        // Text in a group or a repetition is just text.
        if grammar.patterns.traits(attribute.value).text {
            attribute.value = Pattern::TEXT;
        }
    }
    Ok(())
}

/// The elements that `start` mentions, and those that these mention.
pub(super) fn reachable(grammar: &Grammar) -> FixedBitSet {
    let mut elements = FixedBitSet::with_capacity(grammar.elements.len());
    let mut seen = FixedBitSet::with_capacity(grammar.patterns.len());
    let mut waiting = vec![grammar.start];
    while let Some(pattern) = waiting.pop() {
        match grammar.patterns.node(pattern) {
            _ if seen.put(pattern.index()) => {}
            Node::Element(id) => {
                elements.insert(id.index());
                waiting.push(grammar.elements[*id].content);
            }
            node => waiting.extend(node.parts()),
        }
    }
    elements
}

/// What a pattern mentions, outside the content of its elements.
#[derive(Default)]
struct Mentions {
    attributes: Vec<AttributeId>,
    elements: Vec<ElementId>,
    /// An attribute with a wildcard that nothing repeats.
    lone_wildcard: Option<AttributeId>,
    /// An attribute in a group or an interleaving.
    grouped: bool,
}

pub(super) struct Checker<'g> {
    grammar: &'g Grammar,
    known: FxHashMap<Pattern, Rc<Mentions>>,
}

fn fault(message: impl Into<String>, help: &str) -> Error {
    Error::input(message).with_help(help)
}

impl<'g> Checker<'g> {
    pub fn new(grammar: &'g Grammar) -> Checker<'g> {
        Checker { grammar, known: FxHashMap::default() }
    }

    /// Checks the whole content of an element, and gives its attributes.
    pub fn content(&mut self, pattern: Pattern, meter: &mut Meter) -> Result<Vec<AttributeId>> {
        let mentions = self.check(pattern, meter)?;
        match mentions.lone_wildcard {
            None => Ok(mentions.attributes.clone()),
            Some(id) => {
                let error = self.grammar.attributes[id]
                    .declared
                    .error("an attribute with a wildcard must be repeated");
                Err(error.with_help("put it in `zeroOrMore`, or write `*` after it"))
            }
        }
    }

    fn check(&mut self, pattern: Pattern, meter: &mut Meter) -> Result<Rc<Mentions>> {
        if let Some(known) = self.known.get(&pattern) {
            return Ok(known.clone());
        }
        let patterns = &self.grammar.patterns;
        let members = members(patterns, pattern);
        let inner = members.iter().map(|&member| guarded(|| self.check(member, meter)));
        let inner = inner.collect::<Result<Vec<_>>>()?;
        let mut own = Mentions::default();
        for part in &inner {
            meter.spend(Work::LOOKUP * (1 + part.attributes.len() + part.elements.len()))?;
            own.attributes.extend(&part.attributes);
            own.elements.extend(&part.elements);
            own.lone_wildcard = own.lone_wildcard.or(part.lone_wildcard);
            own.grouped |= part.grouped;
        }
        own.attributes.sort_unstable();
        own.attributes.dedup();
        own.elements.sort_unstable();
        own.elements.dedup();
        match patterns.node(pattern) {
            Node::Element(id) => own.elements.push(*id),
            Node::Attribute(id) => {
                own.attributes.push(*id);
                own.lone_wildcard = self.attribute(*id, meter)?.then_some(*id);
            }
            Node::Repeat { .. } if own.grouped => {
                return Err(fault(
                    "a group with an attribute in it is repeated",
                    "move the attribute out of the repetition",
                ));
            }
            Node::Repeat { item, .. } => {
                check_data(patterns, &[*item, *item])?;
                own.lone_wildcard = None;
            }
            top @ (Node::Group(_) | Node::Interleave(_)) => {
                check_data(patterns, &members)?;
                own.grouped = !own.attributes.is_empty();
                self.check_distinct(&members, &inner, matches!(top, Node::Interleave(_)))?;
            }
            _ => {}
        }
        Ok(self.known.entry(pattern).or_insert(Rc::new(own)).clone())
    }

    /// Checks an attribute, and says whether it has a wildcard.
    fn attribute(&mut self, id: AttributeId, meter: &mut Meter) -> Result<bool> {
        const XMLNS: &str = "http://www.w3.org/2000/xmlns";
        let attribute = &self.grammar.attributes[id];
        let traits = self.grammar.patterns.traits(attribute.value);
        if traits.attributes || traits.elements {
            let error =
                attribute.declared.error("an attribute cannot contain elements or attributes");
            return Err(error.with_help("give it text, a value or a data type"));
        }
        self.check(attribute.value, meter)?;
        let (mut wildcard, mut reserved) = (false, false);
        attribute.names.visit_atoms(&mut |atom| match atom.single() {
            Some(name) => reserved |= *name == Name::plain("xmlns") || &*name.namespace == XMLNS,
            None => wildcard = true,
        });
        if reserved {
            let error = attribute.declared.error("a namespace declaration is not an attribute");
            return Err(error.with_help("remove it, and give the elements their namespace"));
        }
        Ok(wildcard)
    }

    /// No two parts of a group share an attribute, and none of an interleaving an element or text.
    fn check_distinct(
        &self,
        members: &[Pattern],
        inner: &[Rc<Mentions>],
        interleaved: bool,
    ) -> Result<()> {
        let Grammar { attributes, elements, patterns, .. } = self.grammar;
        let names =
            inner.iter().map(|part| part.attributes.iter().map(|&id| &attributes[id].names));
        if let Some(name) = shared(names) {
            return Err(fault(
                format!("this element can have the attribute `{name}` twice"),
                "remove one of them",
            ));
        } else if !interleaved {
            return Ok(());
        }
        let names = inner.iter().map(|part| part.elements.iter().map(|&id| &elements[id].names));
        let texts = members.iter().filter(|&&member| patterns.traits(member).text).count();
        let twice = shared(names).map(|name| format!("the element `{name}`"));
        match twice.or_else(|| (texts > 1).then(|| "text".to_owned())) {
            Some(what) => Err(fault(
                format!("two interleaved patterns both allow {what}"),
                "keep it in one of them",
            )),
            None => Ok(()),
        }
    }
}

/// A value or a data type is the whole content, so it has no neighbours but attributes.
fn check_data(patterns: &Patterns, members: &[Pattern]) -> Result<()> {
    let with_children = members.iter().filter(|&&member| patterns.traits(member).children());
    if members.iter().any(|&member| patterns.traits(member).data) && with_children.count() > 1 {
        let help = "use `text` beside elements, and `list` for several values";
        return Err(fault("a value or a data type must be all of the content", help));
    }
    Ok(())
}

/// A name that classes from two of the parts have.
fn shared<'c>(
    parts: impl Iterator<Item = impl Iterator<Item = &'c NameClass> + Clone>,
) -> Option<Name> {
    let mut names: FxHashSet<&Name> = FxHashSet::default();
    let mut wide: Vec<&NameClass> = Vec::new();
    for part in parts {
        for class in part.clone() {
            let among_names = match class.single() {
                Some(name) => names.get(name).copied(),
                None => names.iter().copied().find(|name| class.contains(name)),
            };
            let found =
                among_names.cloned().or_else(|| wide.iter().find_map(|other| common(class, other)));
            if found.is_some() {
                return found;
            }
        }
        names.extend(part.clone().filter_map(NameClass::single));
        wide.extend(part.filter(|class| class.single().is_none()));
    }
    None
}

/// A name in both classes. It is enough to try one for each name and wildcard that they mention.
fn common(first: &NameClass, second: &NameClass) -> Option<Name> {
    let mut tried = Vec::new();
    for class in [first, second] {
        class.visit_atoms(&mut |atom| {
            tried.push(match atom {
                NameClass::One(name) => name.clone(),
                NameClass::Namespace(namespace) => Name::new(namespace.clone(), "*"),
                _ => Name::new("*", "*"),
            });
        });
    }
    tried.into_iter().find(|name| first.contains(name) && second.contains(name))
}
