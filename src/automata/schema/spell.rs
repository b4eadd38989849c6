//! Choosing prefixes for a document's names, and declaring them.
//!
//! Under RELAX NG and XML Schema any spelling will do. A DTD fixes each name's spelling, and which
//! elements may declare a namespace.

use super::derive::Sort;
use super::grammar::{Dialect, Grammar};
use super::instance::{Instance, Item, Tag};
use super::name::{Name, XML, XSI};
use super::pattern::Node;
use super::representative::numbered;
use super::resolve::declared_prefix;
use super::value::Sample;
use super::xml_tree::{Part, XmlAttribute, XmlTree};
use crate::text::namespaces::Namespaces;

impl Instance {
    /// `grammar` is as it was read, and has the numbers of the declarations. The prefixes in
    /// `preferred` go before its own.
    pub fn spell(&self, grammar: &Grammar, preferred: &Namespaces) -> XmlTree {
        let own = grammar.prefixes.iter().map(|(prefix, uri)| (prefix.as_str(), uri.as_str()));
        let known = preferred.iter().chain(own).chain([("xsi", XSI)]);
        let known = known.filter(|(prefix, _)| !prefix.is_empty()).collect();
        let mut speller =
            Speller { grammar, known, declared: Vec::new(), open: Vec::new(), parts: Vec::new() };
        for (index, item) in self.items.iter().enumerate() {
            let part = match item {
                Item::Open(tag) if grammar.dialect == Dialect::Dtd => speller.as_declared(tag),
                Item::Open(tag) => speller.freely(tag, self.items.get(index + 1)),
                Item::Text { value, .. } if value.text.is_empty() => continue,
                Item::Text { value, node } => {
                    Part::Text { text: speller.value(value), node: *node }
                }
                Item::Aside { label, node } => match label.strip_prefix('?') {
                    Some(target) => {
                        Part::Instruction { target: target.to_owned(), node: Some(*node) }
                    }
                    None => Part::Comment { node: Some(*node) },
                },
                Item::Close => {
                    speller.open.pop();
                    Part::Close
                }
            };
            speller.parts.push(part);
            if let (Item::Open(_), Dialect::Dtd) = (item, grammar.dialect) {
                speller.declare_prefixes_in_use();
            }
        }
        speller.finish()
    }
}

struct Speller<'a> {
    grammar: &'a Grammar,
    known: Vec<(&'a str, &'a str)>,
    /// The prefixes that the document element is to declare, with their namespaces.
    declared: Vec<(String, String)>,
    open: Vec<Open<'a>>,
    parts: Vec<Part>,
}

struct Open<'a> {
    tag: &'a Tag,
    /// Its place in the parts.
    part: usize,
    default: String,
}

fn declaration(prefix: &str, namespace: &str) -> XmlAttribute {
    let name = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
    XmlAttribute { name, value: namespace.to_owned(), node: None }
}

impl<'a> Speller<'a> {
    fn default(&self) -> &str {
        self.open.last().map_or("", |open| &open.default)
    }

    fn prefixed(&mut self, Name { namespace, local }: &Name) -> String {
        if namespace.is_empty() {
            return local.to_string();
        } else if &**namespace == XML {
            return format!("xml:{local}");
        } else if let Some((prefix, _)) = self.declared.iter().find(|pair| pair.1 == **namespace) {
            return format!("{prefix}:{local}");
        }
        let known = self.known.iter().filter(|pair| pair.1 == &**namespace);
        let prefixes = known.map(|pair| pair.0.to_owned()).chain(numbered("ns"));
        let prefix = { prefixes }.find(|prefix| self.declared.iter().all(|pair| pair.0 != *prefix));
        let prefix = prefix.unwrap_or_default();
        let name = format!("{prefix}:{local}");
        self.declared.push((prefix, namespace.to_string()));
        name
    }

    fn value(&mut self, value: &Sample) -> String {
        value.qname().map_or_else(|| value.text.clone(), |name| self.prefixed(&name))
    }

    /// `next` is what follows the tag.
    fn freely(&mut self, tag: &'a Tag, next: Option<&Item>) -> Part {
        let text = if let Some(Item::Text { value, .. }) = next { Some(value) } else { None };
        let mut values = tag.attributes.iter().map(|given| &given.value).chain(text);
        // A value that is a name in no namespace cannot be written under a default namespace.
        let needs_none = values.any(|value| value.namespace.as_deref() == Some(""));
        let namespace = &*tag.name.namespace;
        let has_prefix = self.known.iter().any(|pair| pair.1 == namespace) || namespace == XML;
        let is_root = self.open.is_empty() && namespace != XML;
        let (default, name) = match self.default() {
            _ if needs_none => (String::new(), self.prefixed(&tag.name)),
            outer if outer != namespace && has_prefix && !is_root && !namespace.is_empty() => {
                (outer.to_owned(), self.prefixed(&tag.name))
            }
            _ if namespace == XML => (String::new(), self.prefixed(&tag.name)),
            _ => (namespace.to_owned(), tag.name.local.to_string()),
        };
        let mut attributes =
            Vec::from_iter((default != self.default()).then(|| declaration("", &default)));
        for given in &tag.attributes {
            let (name, value) = (self.prefixed(&given.name), self.value(&given.value));
            attributes.push(XmlAttribute { name, value, node: given.node });
        }
        self.open.push(Open { tag, part: self.parts.len(), default });
        Part::Open { name, attributes, node: tag.node }
    }

    fn as_declared(&mut self, tag: &'a Tag) -> Part {
        let (grammar, element) = (self.grammar, &self.grammar.elements[tag.element]);
        let written =
            |name: Option<&Name>| name.map(|name| name.local.to_string()).unwrap_or_default();
        let attributes = tag.attributes.iter().map(|given| XmlAttribute {
            name: written(grammar.attribute_of(given.leaf).names.single()),
            value: given.value.text.clone(),
            node: given.node,
        });
        let mut attributes: Vec<XmlAttribute> = attributes.collect();
        let own = grammar.default_namespaces.iter().find(|(id, _)| *id == tag.element);
        let default = own.map_or(self.default(), |(_, namespace)| namespace).to_owned();
        for (prefix, namespace, is_required) in self.declarations(tag) {
            let wanted = is_required || prefix.is_empty() && default != self.default();
            let namespace = if prefix.is_empty() && own.is_some() { &default } else { namespace };
            let declaration = declaration(prefix, namespace);
            if wanted && attributes.iter().all(|given| given.name != declaration.name) {
                attributes.insert(0, declaration);
            }
        }
        self.open.push(Open { tag, part: self.parts.len(), default });
        Part::Open { name: written(element.names.single()), attributes, node: tag.node }
    }

    /// The prefixes that a DTD lets an element declare, each with a namespace and whether it must.
    fn declarations(&self, tag: &Tag) -> Vec<(&'a str, &'a str, bool)> {
        let (grammar, patterns) = (self.grammar, &self.grammar.patterns);
        let content = grammar.elements[tag.element].content;
        let mut required = vec![content];
        while let Some(at) = required
            .iter()
            .position(|&part| matches!(patterns.node(part), Node::Group(_) | Node::Interleave(_)))
        {
            let whole = required.swap_remove(at);
            required.extend(patterns.node(whole).parts());
        }
        let leaves = patterns.leaves(content, Sort::Attribute).into_iter();
        let declaration = |leaf| {
            let attribute = grammar.attribute_of(leaf);
            let prefix = declared_prefix(attribute.names.single()?)?;
            let namespace = match patterns.node(patterns.options(attribute.value)[0]) {
                Node::Value(constant) => constant.text(),
                _ => grammar.namespace_of(prefix).unwrap_or("urn:example:other"),
            };
            Some((prefix, namespace, required.contains(&leaf)))
        };
        leaves.filter_map(declaration).collect()
    }

    /// Declares the prefixes of the last tag on the nearest element that a DTD allows it for.
    fn declare_prefixes_in_use(&mut self) {
        let Some(Part::Open { name, attributes, .. }) = self.parts.last() else { return };
        let names = attributes.iter().map(|attribute| &attribute.name).chain([name]);
        let prefixes = names.filter_map(|name| Some(name.split_once(':')?.0.to_owned()));
        let prefixes: Vec<String> = prefixes.filter(|p| p != "xml" && p != "xmlns").collect();
        for prefix in prefixes {
            let place = self.open.iter().rev().find_map(|open| {
                let found = self.declarations(open.tag).into_iter().find(|own| own.0 == prefix)?;
                Some((open.part, declaration(found.0, found.1)))
            });
            if let Some((part, declaration)) = place
                && let Part::Open { attributes, .. } = &mut self.parts[part]
                && attributes.iter().all(|given| given.name != declaration.name)
            {
                attributes.insert(0, declaration);
            }
        }
    }

    fn finish(mut self) -> XmlTree {
        let root = self.parts.iter_mut().find(|part| matches!(part, Part::Open { .. }));
        if let Some(Part::Open { attributes, .. }) = root {
            let at = usize::from(attributes.first().is_some_and(|first| first.name == "xmlns"));
            let declarations = self.declared.iter().map(|(prefix, uri)| declaration(prefix, uri));
            attributes.splice(at..at, declarations);
        }
        XmlTree { parts: self.parts }
    }
}
