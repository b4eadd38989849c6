//! A schema file or a catalog as a tree of elements, each with its namespace bindings and its place.
//!
//! Trees live in an arena, so that components can point into many files at once. Internal entities
//! are expanded, within a bound. External ones stay unread.

use std::ops::Range;

use bumpalo::Bump;
use quick_xml::events::Event;
use roxmltree::{Document, ParsingOptions};
use rustc_hash::FxHashMap;

use crate::automata::schema::name::XML;
use crate::kernel::error::{Error, Result};
use crate::kernel::stack::guarded;
use crate::text::Source;

/// No schema that a person or a program writes nests deeper.
pub(super) const DEEPEST: usize = 2000;

/// An element.
#[derive(Clone, Copy, Default)]
pub(super) struct Node<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
    /// Those in no namespace, and `xml:base`.
    pub attributes: &'a [(&'a str, &'a str)],
    pub children: &'a [Node<'a>],
    /// All the text that stands directly in the element.
    pub text: &'a str,
    /// The prefixes in scope, with their namespaces. The default has the empty prefix.
    pub prefixes: &'a [(&'a str, &'a str)],
    /// The number that the reader gave to the file.
    pub file: usize,
    /// The bytes of the start tag.
    pub start: usize,
    pub end: usize,
}

impl<'a> Node<'a> {
    /// An attribute's value, as it is written.
    pub fn verbatim(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|&(_, value)| value)
    }

    /// An attribute's value, without the white space around it.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.verbatim(name).map(str::trim_ascii)
    }

    /// The namespace that a prefix stands for here.
    pub fn namespace_of(&self, prefix: &str) -> Option<&'a str> {
        let bound = self.prefixes.iter().find(|(key, _)| *key == prefix).map(|&(_, uri)| uri);
        bound.or((prefix == "xml").then_some(XML))
    }
}

/// Whether a text is XML whose outermost element is in this namespace.
pub(super) fn is_in_namespace(text: &str, namespace: &str) -> bool {
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                let prefix = tag.name().prefix().map(|prefix| prefix.into_inner());
                let binding = prefix.map_or("xmlns".into(), |prefix| format!("xmlns:{prefix}"));
                let bound = tag.try_get_attribute(&binding).ok().flatten();
                return bound.is_some_and(|bound| bound.value == namespace);
            }
            Ok(Event::Text(text)) if text.trim_ascii().is_empty() => {}
            Ok(Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_)) => {}
            _ => return false,
        }
    }
}

/// Reads the document element of `source`, whose nodes will carry the number `file`.
pub(super) fn parse<'a>(source: &Source, file: usize, arena: &'a Bump) -> Result<&'a Node<'a>> {
    check_expansion(source)?;
    let text = &*arena.alloc_str(source.text());
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document =
        Document::parse_with_options(text, options).map_err(|error| malformed(source, &error))?;
    let copier = Copier { source, file, arena };
    Ok(arena.alloc(copier.copy(document.root_element(), &[], 0)?))
}

struct Copier<'a, 's> {
    source: &'s Source,
    file: usize,
    arena: &'a Bump,
}

impl<'a> Copier<'a, '_> {
    fn copy(
        &self,
        element: roxmltree::Node<'_, 'a>,
        outer_prefixes: &'a [(&'a str, &'a str)],
        depth: usize,
    ) -> Result<Node<'a>> {
        let Range { start, end } = element.range();
        let tag = self.source.text().get(start..end).unwrap_or_default();
        let end = tag.find('>').map_or(end, |length| start + length + 1);
        if depth > DEEPEST {
            let message = format!("elements nest more than {DEEPEST} levels deep");
            let help = "give the inner parts names, and refer to them";
            return Err(self.source.error(start..end, message).with_help(help));
        }
        let bindings = || element.namespaces().map(|ns| (ns.name().unwrap_or(""), ns.uri()));
        let prefixes = if bindings().eq(outer_prefixes.iter().copied()) {
            outer_prefixes
        } else {
            self.pairs(bindings())
        };
        let attributes = element.attributes().filter_map(|attribute| {
            match (attribute.namespace(), attribute.name()) {
                (None, name) => Some((name, attribute.value())),
                (Some(XML), "base") => Some(("xml:base", attribute.value())),
                _ => None,
            }
        });
        let (mut children, mut text) = (Vec::new(), String::new());
        for child in element.children() {
            if child.is_element() {
                children.push(guarded(|| self.copy(child, prefixes, depth + 1))?);
            } else if child.is_text() {
                text.push_str(child.text().unwrap_or_default());
            }
        }
        let namespace = element.tag_name().namespace().unwrap_or_default();
        let shared = prefixes.iter().map(|&(_, uri)| uri).find(|&uri| uri == namespace);
        Ok(Node {
            namespace: shared.unwrap_or_else(|| self.arena.alloc_str(namespace)),
            name: element.tag_name().name(),
            attributes: self.pairs(attributes),
            children: self.arena.alloc_slice_copy(&children),
            text: self.arena.alloc_str(&text),
            prefixes,
            file: self.file,
            start,
            end,
        })
    }

    fn pairs<'v>(
        &self,
        pairs: impl Iterator<Item = (&'a str, &'v str)>,
    ) -> &'a [(&'a str, &'a str)] {
        let copies = pairs.map(|(key, value)| (key, &*self.arena.alloc_str(value)));
        bumpalo::collections::Vec::from_iter_in(copies, self.arena).into_bump_slice()
    }
}

/// Refuses a text whose entities would make it far longer, before any is expanded.
fn check_expansion(source: &Source) -> Result<()> {
    /// The parser refuses entities that nest deeper, and those that contain themselves.
    const NESTING: usize = 10;
    const MOST_ADDED_BYTES: usize = 16 << 20;
    let text = source.text();
    let declared = text.split("<!ENTITY").skip(1).filter_map(|declaration| {
        let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
        let quote = rest.trim_start().chars().next().filter(|c| matches!(c, '"' | '\''))?;
        Some((name, rest.split(quote).nth(1)?))
    });
    let declared: Vec<(&str, &str)> = declared.collect();
    if declared.is_empty() {
        return Ok(());
    }
    let mut lengths: FxHashMap<&str, usize> = FxHashMap::default();
    for _ in 0..NESTING {
        for &(name, value) in &declared {
            let inner = references(value).filter_map(|(_, name)| lengths.get(name).copied());
            let length = inner.fold(value.len(), usize::saturating_add);
            let known = lengths.entry(name).or_default();
            *known = length.max(*known);
        }
    }
    let mut added = 0usize;
    for (at, name) in references(text) {
        added = added.saturating_add(lengths.get(name).copied().unwrap_or_default());
        if added > MOST_ADDED_BYTES {
            let message = format!("entities expand to more than {} MB", MOST_ADDED_BYTES >> 20);
            let error = source.error(at..at + name.len() + "&;".len(), message);
            return Err(error.with_help("look for entities that repeat each other"));
        }
    }
    Ok(())
}

/// The name in each `&name;`, after its offset.
fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices('&').filter_map(|(at, _)| {
        let rest = &text[at + 1..];
        Some((at, &rest[..rest.find([';', '&'])?]))
    })
}

fn malformed(source: &Source, error: &roxmltree::Error) -> Error {
    use roxmltree::Error as Fault;
    let (message, help) = match error {
        Fault::UnexpectedCloseTag(open, found, _) => (
            format!("expected `</{open}>`, but found `</{found}>`"),
            format!("close `<{open}>` first"),
        ),
        Fault::UnknownNamespace(prefix, _) => (
            format!("the prefix `{prefix}` is not declared"),
            format!("add `xmlns:{prefix}=\"…\"` to the outermost element"),
        ),
        Fault::UnknownEntityReference(name, _) => (
            format!("the entity `{name}` has no text in this file"),
            "declare it in the DOCTYPE, or expand external entities with `xmllint --noent`".into(),
        ),
        Fault::EntityReferenceLoop(_) => (
            "this entity contains itself, or too many others".into(),
            "look for entities that repeat each other".into(),
        ),
        Fault::MalformedEntityReference(_) => {
            ("this `&` starts no reference".into(), "write it as `&amp;`".into())
        }
        Fault::NoRootNode => {
            return source
                .end()
                .error("the file has no element")
                .with_help("check that it is the right file");
        }
        Fault::UnclosedRootNode | Fault::UnexpectedEndOfStream => {
            let error = source.end().error("the file ends before its outermost element does");
            return error.with_help("add the missing tags; the file may have been cut short");
        }
        Fault::UnexpectedDeclaration(_) => (
            "the XML declaration is not at the start of the file".into(),
            "remove all that comes before it".into(),
        ),
        other => {
            let what = other.to_string().replace(&format!(" at {}", other.pos()), "");
            let help = "look for a missing quote, `<` or `>` here or just before";
            (format!("this is not well-formed XML: {what}"), help.into())
        }
    };
    let skipped = |count: u32| usize::try_from(count.saturating_sub(1)).unwrap_or(usize::MAX);
    let (text, place) = (source.text(), error.pos());
    let line: usize = text.split_inclusive('\n').take(skipped(place.row)).map(str::len).sum();
    let column: usize = text[line..].chars().take(skipped(place.col)).map(char::len_utf8).sum();
    source.error(line + column..line + column + 1, message).with_help(help)
}
