//! A DTD as a grammar. Its names stay as they are written, prefixes and all.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::Catalog;
use crate::automata::schema::datatype::{Constant, Datatype};
use crate::automata::schema::grammar::{Dialect, Grammar};
use crate::automata::schema::name::Name;
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::formats::documents::xml::dtd::{
    self, AttributeList, Content, Declarations, Definition, Kind, Particle, Presence, Term,
};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Result;
use crate::kernel::ids::IdVec;
use crate::kernel::stack;
use crate::kernel::work::Work;
use crate::text::{Source, Span};

/// Whether `text` opens as a DTD does, after any comments and processing instructions.
pub(crate) fn is_dtd(mut text: &str) -> bool {
    loop {
        text = text.trim_ascii_start();
        let skipped = [("<!--", "-->"), ("<?", "?>")]
            .iter()
            .find_map(|(open, close)| text.strip_prefix(open)?.split_once(close));
        match skipped {
            Some((_, rest)) => text = rest,
            None => break,
        }
    }
    ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION"].iter().any(|word| text.starts_with(word))
}

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Grammar> {
    budget.step(&format!("reading {}", source.name()), |meter| {
        let mut catalog = Catalog::from_environment();
        let mut locate = |public: Option<&str>, system: &str, at: &Span| {
            catalog.locate(&at.source, public, system, at)
        };
        let declarations = dtd::read(source, &mut locate, meter)?;
        if declarations.elements.is_empty() {
            return Err(source.end().error("this DTD declares no element"));
        }
        Lowering::new(&declarations)?.finish(&declarations, meter)
    })
}

struct Lowering<'d> {
    grammar: Grammar,
    elements: FxHashMap<&'d str, (ElementId, Pattern)>,
    /// The patterns of what declarations share, by its address.
    models: FxHashMap<*const Content, Pattern>,
    lists: FxHashMap<*const AttributeList, Rc<[Pattern]>>,
}

impl<'d> Lowering<'d> {
    fn new(declarations: &'d Declarations) -> Result<Lowering<'d>> {
        let (mut grammar, mut elements) = (Grammar::new(Dialect::Dtd), FxHashMap::default());
        for element in &declarations.elements {
            let own = grammar.declare(Name::plain(&element.name).into(), element.declared.clone());
            if let Some((first, _)) = elements.insert(&*element.name, own) {
                let first = grammar.elements[first].declared.position();
                let error = format!("the element `{}` is declared twice", element.name);
                return Err(element
                    .declared
                    .error(error)
                    .with_help(format!("the first is at {first}")));
            }
        }
        grammar.start = grammar.patterns.choice(elements.values().map(|&(_, pattern)| pattern));
        grammar.unparsed_entities.clone_from(&declarations.unparsed_entities);
        Ok(Lowering {
            grammar,
            elements,
            models: FxHashMap::default(),
            lists: FxHashMap::default(),
        })
    }

    fn finish(mut self, declarations: &Declarations, meter: &mut Meter) -> Result<Grammar> {
        let mut lists = IdVec::<ElementId, Vec<_>>::filled(Vec::new(), self.elements.len());
        for (element, list) in &declarations.attributes {
            if let Some(&(id, _)) = self.elements.get(&**element) {
                lists[id].push(list);
            }
        }
        let mut seen = FxHashSet::default();
        for ((id, lists), element) in lists.entries().zip(&declarations.elements) {
            let mut attributes = Vec::new();
            seen.clear();
            for list in lists {
                meter.spend(Work::ENTRY * list.definitions.len())?;
                // The first definition of an attribute counts.
                for (definition, &pattern) in list.definitions.iter().zip(&*self.list(list)) {
                    if seen.insert(&*definition.name) {
                        attributes.push(pattern);
                        self.note_namespace(id, definition);
                    }
                }
            }
            let children = self.content(&element.content);
            let attributes = self.grammar.patterns.interleave(attributes);
            self.grammar.elements[id].content = self.grammar.patterns.group(attributes, children);
            self.grammar.elements[id].refuses_space = matches!(*element.content, Content::Empty);
        }
        Ok(self.grammar)
    }

    fn note_namespace(&mut self, element: ElementId, definition: &Definition) {
        let (Presence::Fixed(uri) | Presence::Default(uri)) = &definition.presence else { return };
        let prefixes = &mut self.grammar.prefixes;
        if &*definition.name == "xmlns" {
            self.grammar.default_namespaces.push((element, Arc::from(uri.as_str())));
        } else if let Some(prefix) = definition.name.strip_prefix("xmlns:")
            && prefixes.iter().all(|(known, _)| known != prefix)
        {
            prefixes.push((prefix.to_owned(), uri.clone()));
        }
    }

    fn list(&mut self, list: &Rc<AttributeList>) -> Rc<[Pattern]> {
        if let Some(known) = self.lists.get(&Rc::as_ptr(list)) {
            return known.clone();
        }
        let attribute = |definition| self.attribute(definition, list.place(definition));
        let patterns: Rc<[Pattern]> = list.definitions.iter().map(attribute).collect();
        self.lists.insert(Rc::as_ptr(list), patterns.clone());
        patterns
    }

    fn attribute(&mut self, definition: &Definition, declared: Span) -> Pattern {
        let patterns = &mut self.grammar.patterns;
        let value = match (&definition.kind, &definition.presence) {
            (Kind::Text, Presence::Fixed(value)) => patterns.value(Constant::string(value)),
            (_, Presence::Fixed(value)) => patterns.value(Constant::token(value)),
            (Kind::Text, _) => Pattern::TEXT,
            (Kind::Tokenized(name), _) => {
                Datatype::builtin(name).map_or(Pattern::TEXT, |datatype| patterns.data(datatype))
            }
            (Kind::Enumerated(tokens), _) => {
                let values = tokens.iter().map(|token| patterns.value(Constant::token(token)));
                let values: Vec<Pattern> = values.collect();
                patterns.choice(values)
            }
        };
        let name = Name { local: definition.name.clone(), namespace: Arc::default() };
        let attribute = self.grammar.attribute(name.into(), value, declared);
        match definition.presence {
            Presence::Required => attribute,
            _ => self.grammar.patterns.optional(attribute),
        }
    }

    fn content(&mut self, content: &Rc<Content>) -> Pattern {
        if let Some(&known) = self.models.get(&Rc::as_ptr(content)) {
            return known;
        }
        let pattern = match &**content {
            Content::Empty => Pattern::EMPTY,
            Content::Any => self.mixed(vec![self.grammar.start]),
            Content::Mixed(names) => {
                self.mixed(names.iter().map(|name| self.element(name)).collect())
            }
            Content::Elements(particle) => self.particle(particle),
        };
        self.models.insert(Rc::as_ptr(content), pattern);
        pattern
    }

    fn mixed(&mut self, elements: Vec<Pattern>) -> Pattern {
        let item = self.grammar.patterns.choice(elements.into_iter().chain([Pattern::TEXT]));
        self.grammar.patterns.repeat(item, 0, None)
    }

    /// No valid document has an element that is not declared.
    fn element(&self, name: &str) -> Pattern {
        self.elements.get(name).map_or(Pattern::NOT_ALLOWED, |&(_, pattern)| pattern)
    }

    fn particle(&mut self, particle: &Particle) -> Pattern {
        let once = match &particle.term {
            Term::Element(name) => self.element(name),
            Term::Choice(items) | Term::Sequence(items) => {
                let items: Vec<Pattern> =
                    stack::guarded(|| items.iter().map(|item| self.particle(item)).collect());
                match particle.term {
                    Term::Choice(_) => self.grammar.patterns.choice(items),
                    _ => self.grammar.patterns.sequence(items),
                }
            }
        };
        let max = (!particle.repeated).then_some(1);
        self.grammar.patterns.repeat(once, u64::from(!particle.optional), max)
    }
}
