//! Translates the compact syntax into the tree that the XML syntax would give.
//!
//! Every name gets its namespace as an `ns` attribute, unless the namespace is inherited from the
//! file that refers to this one.

use bumpalo::Bump;

use super::escapes::{Unescaped, restore};
use super::parser::{Pair, Rule, pairs};
use super::vocabulary::{INHERITED, NAMESPACE, XSD_LIBRARY};
use crate::automata::schema::name::XML;
use crate::formats::schema::tree::{DEEPEST, Node};
use crate::kernel::error::{Error, Result};
use crate::kernel::stack::guarded;
use crate::text::Source;

pub(super) fn parse<'a>(source: &Source, file: usize, arena: &'a Bump) -> Result<&'a Node<'a>> {
    let unescaped = Unescaped::new(source)?;
    let text = &*arena.alloc_str(&unescaped.text);
    let pairs = pairs(source, &unescaped, text)?;
    let mut translator = Translator {
        source,
        unescaped,
        file,
        arena,
        default: None,
        namespaces: vec![("xml", Some(XML))],
        libraries: vec![("xsd", XSD_LIBRARY)],
    };
    let mut root = Node::default();
    for pair in pairs {
        match pair.as_rule() {
            Rule::default_namespace | Rule::namespace | Rule::datatypes => translator.declare(pair),
            Rule::components => {
                root = translator.over("grammar", &pair, &[], parts(pair.clone()), 0)?
            }
            Rule::pattern => root = translator.translate(pair, 0)?,
            _ => {}
        }
    }
    Ok(arena.alloc(Node { prefixes: translator.prefixes(), ..root }))
}

/// The parts of a construct, without its punctuation and its annotations.
fn parts(pair: Pair<'_>) -> Vec<Pair<'_>> {
    let is_noise = |rule| {
        use Rule::*;
        matches!(rule, open | close | close_round | equals | bar | annotation | foreign | follow)
    };
    pair.into_inner().filter(|part| !is_noise(part.as_rule())).collect()
}

/// A name, without the `\` that tells it from a keyword.
fn unquoted<'a>(pair: &Pair<'a>) -> &'a str {
    pair.as_str().trim_start_matches('\\')
}

struct Translator<'a, 's> {
    source: &'s Source,
    unescaped: Unescaped<'s>,
    file: usize,
    arena: &'a Bump,
    /// `None` stands for the inherited namespace, here and below.
    default: Option<&'a str>,
    namespaces: Vec<(&'a str, Option<&'a str>)>,
    libraries: Vec<(&'a str, &'a str)>,
}

impl<'a> Translator<'a, '_> {
    fn declare(&mut self, declaration: Pair<'a>) {
        let (rule, parts) = (declaration.as_rule(), parts(declaration));
        let find = |rule| parts.iter().find(|part| part.as_rule() == rule);
        let prefix = find(Rule::name).map(unquoted);
        let uri = find(Rule::literal).map(|literal| self.literal(literal));
        match rule {
            Rule::datatypes => self.libraries.extend(prefix.zip(uri)),
            _ => self.namespaces.extend(prefix.map(|prefix| (prefix, uri))),
        }
        if rule == Rule::default_namespace {
            self.default = uri;
        }
    }

    fn prefixes(&self) -> &'a [(&'a str, &'a str)] {
        let bound = self.namespaces.iter().filter_map(|&(prefix, uri)| Some((prefix, uri?)));
        self.arena.alloc_slice_copy(&bound.collect::<Vec<_>>())
    }

    fn literal(&self, literal: &Pair<'a>) -> &'a str {
        let characters = literal.clone().into_inner().flat_map(|segment| {
            let text = segment.as_str();
            let quotes = if text.starts_with("\"\"\"") || text.starts_with("'''") { 3 } else { 1 };
            text[quotes..text.len() - quotes].chars().map(restore)
        });
        self.arena.alloc_str(&characters.collect::<String>())
    }

    /// A node at the place of `pair`, with those of the attributes that have a value.
    fn node(
        &self,
        name: &'a str,
        pair: &Pair<'a>,
        attributes: &[(&'a str, Option<&'a str>)],
        children: &[Node<'a>],
    ) -> Node<'a> {
        let present: Vec<_> =
            attributes.iter().filter_map(|&(key, value)| Some((key, value?))).collect();
        let head = pair.as_str().split(['{', '\n']).next().unwrap_or_default().trim_end();
        let start = pair.as_span().start();
        Node {
            namespace: NAMESPACE,
            name,
            attributes: self.arena.alloc_slice_copy(&present),
            children: self.arena.alloc_slice_copy(children),
            file: self.file,
            start: self.unescaped.original(start),
            end: self.unescaped.original(start + head.len()),
            ..Node::default()
        }
    }

    /// A node whose children are the translations of `inner`.
    fn over(
        &self,
        name: &'a str,
        pair: &Pair<'a>,
        attributes: &[(&'a str, Option<&'a str>)],
        inner: impl IntoIterator<Item = Pair<'a>>,
        depth: usize,
    ) -> Result<Node<'a>> {
        let children = inner.into_iter().map(|part| guarded(|| self.translate(part, depth + 1)));
        Ok(self.node(name, pair, attributes, &children.collect::<Result<Vec<_>>>()?))
    }

    fn error(&self, pair: &Pair<'a>, message: String, help: String) -> Error {
        let node = self.node("", pair, &[], &[]);
        self.source.error(node.start..node.end, message).with_help(help)
    }

    /// What a prefix stands for in one of the two lists, which `keyword` adds to.
    fn lookup<T: Copy>(
        &self,
        pair: &Pair<'a>,
        prefix: &str,
        list: &[(&str, T)],
        keyword: &str,
    ) -> Result<T> {
        list.iter().rfind(|(own, _)| *own == prefix).map(|&(_, uri)| uri).ok_or_else(|| {
            let help = format!("add `{keyword} {prefix} = \"…\"` at the top of the file");
            self.error(pair, format!("the prefix `{prefix}` is not declared"), help)
        })
    }

    fn namespace(&self, pair: &Pair<'a>, prefix: &str) -> Result<Option<&'a str>> {
        self.lookup(pair, prefix, &self.namespaces, "namespace")
    }

    fn translate(&self, pair: Pair<'a>, depth: usize) -> Result<Node<'a>> {
        if depth > DEEPEST {
            let message = format!("patterns nest more than {DEEPEST} levels deep");
            return Err(self.error(&pair, message, "give the inner parts names".into()));
        }
        let parts = parts(pair.clone());
        let find = |rule| parts.iter().find(|part| part.as_rule() == rule);
        let all = |rule| parts.iter().filter(move |part| part.as_rule() == rule).cloned();
        let components = || all(Rule::components).flat_map(self::parts);
        let identifier = ("name", find(Rule::identifier).map(unquoted));
        match pair.as_rule() {
            Rule::pattern | Rule::particle if parts.len() == 1 => {
                self.translate(parts[0].clone(), depth)
            }
            Rule::pattern => {
                self.over(self.operator(&parts)?, &pair, &[], all(Rule::particle), depth)
            }
            Rule::particle => {
                let name = match parts[1].as_str() {
                    "?" => "optional",
                    "*" => "zeroOrMore",
                    _ => "oneOrMore",
                };
                self.over(name, &pair, &[], [parts[0].clone()], depth)
            }
            Rule::start | Rule::define => {
                let combine = match find(Rule::assign).map(Pair::as_str) {
                    Some("|=") => Some("choice"),
                    Some("&=") => Some("interleave"),
                    _ => None,
                };
                let name = if identifier.1.is_some() { "define" } else { "start" };
                self.over(
                    name,
                    &pair,
                    &[identifier, ("combine", combine)],
                    all(Rule::pattern),
                    depth,
                )
            }
            Rule::div => self.over("div", &pair, &[], components(), depth),
            Rule::grammar => self.over("grammar", &pair, &[], components(), depth),
            Rule::include | Rule::external => {
                let prefix = all(Rule::inherit).flat_map(self::parts).next();
                let inherited = prefix
                    .map_or(Ok(self.default), |name| self.namespace(&name, unquoted(&name)))?;
                let attributes = [("href", Some(self.literal(&parts[0]))), (INHERITED, inherited)];
                let name = if pair.as_rule() == Rule::include { "include" } else { "externalRef" };
                self.over(name, &pair, &attributes, components(), depth)
            }
            Rule::named => {
                let kind = parts[0].as_str();
                let default = if kind == "attribute" { Some("") } else { self.default };
                let names = self.names(parts[1].clone(), default)?;
                let content = guarded(|| self.translate(parts[2].clone(), depth + 1))?;
                Ok(self.node(kind, &pair, &[], &[names, content]))
            }
            Rule::wrapped => self.over(parts[0].as_str(), &pair, &[], all(Rule::pattern), depth),
            Rule::except => self.over("except", &pair, &[], parts.clone(), depth),
            Rule::parent => Ok(self.node("parentRef", &pair, &[identifier], &[])),
            Rule::reference => Ok(self.node("ref", &pair, &[identifier], &[])),
            Rule::parameter => {
                let node = self.node("param", &pair, &[("name", Some(unquoted(&parts[0])))], &[]);
                Ok(Node { text: self.literal(&parts[1]), ..node })
            }
            Rule::data | Rule::value => {
                let written = find(Rule::datatype).map_or("token", Pair::as_str);
                let (library, name) = match written.split_once(':') {
                    Some((prefix, name)) => {
                        (self.lookup(&pair, prefix, &self.libraries, "datatypes")?, name)
                    }
                    None => ("", written),
                };
                let attributes = [
                    ("type", Some(name)),
                    ("datatypeLibrary", Some(library)),
                    ("ns", self.default),
                ];
                let Some(literal) = find(Rule::literal) else {
                    return self.over("data", &pair, &attributes, parts[1..].to_vec(), depth);
                };
                let node = self.node("value", &pair, &attributes, &[]);
                Ok(Node { text: self.literal(literal), prefixes: self.prefixes(), ..node })
            }
            _ => Ok(self.node(pair.as_str(), &pair, &[], &[])),
        }
    }

    /// The name of the one operator that joins the parts of a pattern.
    fn operator(&self, parts: &[Pair<'a>]) -> Result<&'static str> {
        let first = parts[1].as_str();
        if let Some(other) = parts.iter().skip(1).step_by(2).find(|other| other.as_str() != first) {
            let message = format!("`{first}` and `{}` are mixed without brackets", other.as_str());
            return Err(self.error(
                other,
                message,
                "add brackets: no operator binds tighter".into(),
            ));
        }
        Ok(match first {
            "," => "group",
            "|" => "choice",
            _ => "interleave",
        })
    }

    fn names(&self, pair: Pair<'a>, default: Option<&'a str>) -> Result<Node<'a>> {
        let parts = parts(pair.clone());
        let inner = |parts: &[Pair<'a>]| -> Result<Vec<Node<'a>>> {
            parts.iter().map(|part| guarded(|| self.names(part.clone(), default))).collect()
        };
        let name =
            |namespace, text| Node { text, ..self.node("name", &pair, &[("ns", namespace)], &[]) };
        Ok(match (pair.as_rule(), pair.as_str().split_once(':')) {
            (Rule::name_class, _) if parts.len() == 1 => inner(&parts)?[0],
            (Rule::name_class, _) => self.node("choice", &pair, &[], &inner(&parts)?),
            (Rule::wildcard, _) => {
                let excluded = inner(&parts[1..])?;
                let except = [self.node("except", &pair, &[], &excluded)];
                let except = &except[..excluded.len()];
                match parts[0].as_str().split_once(':') {
                    Some((prefix, _)) => self.node(
                        "nsName",
                        &pair,
                        &[("ns", self.namespace(&pair, prefix)?)],
                        except,
                    ),
                    None => self.node("anyName", &pair, &[], except),
                }
            }
            (_, Some((prefix, local))) => name(self.namespace(&pair, prefix)?, local),
            (_, None) => name(default, unquoted(&pair)),
        })
    }
}
