//! The files of one schema, each read once, and errors that point into them.

use std::path::PathBuf;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::catalog::{Catalog, join};
use super::tree::Node;
use crate::kernel::error::{Error, Result};
use crate::text::xml::is_local_name;
use crate::text::{Source, Span};

/// Makes the tree of a file, whose nodes carry the given number.
pub(super) type Parse = for<'a> fn(&Source, usize, &'a Bump) -> Result<&'a Node<'a>>;

pub(super) struct Files<'a> {
    pub arena: &'a Bump,
    parse: Parse,
    catalog: Catalog,
    files: Vec<(Source, &'a Node<'a>)>,
    by_path: FxHashMap<PathBuf, &'a Node<'a>>,
}

impl<'a> Files<'a> {
    pub fn new(arena: &'a Bump, parse: Parse) -> Files<'a> {
        let catalog = Catalog::from_environment();
        Files { arena, parse, catalog, files: Vec::new(), by_path: FxHashMap::default() }
    }

    /// The outermost element of a file.
    pub fn open(&mut self, source: &Source) -> Result<&'a Node<'a>> {
        let path = source.path().and_then(|path| path.canonicalize().ok());
        if let Some(root) = path.as_ref().and_then(|path| self.by_path.get(path)) {
            return Ok(root);
        }
        let root = (self.parse)(source, self.files.len(), self.arena)?;
        self.files.push((source.clone(), root));
        self.by_path.extend(path.map(|path| (path, root)));
        Ok(root)
    }

    /// Opens the file that `node` names, where `xml:base` has made `base` the base.
    pub fn follow(&mut self, node: &Node<'_>, base: &str, name: &str) -> Result<&'a Node<'a>> {
        let (from, at) = (&self.files[node.file].0, self.span(node));
        let source = self.catalog.locate(from, None, &join(base, name), &at)?;
        self.open(&source)
    }

    /// Whether [`Files::follow`] would find a file.
    pub fn exists(&mut self, node: &Node<'_>, name: &str) -> bool {
        self.catalog.find(&self.files[node.file].0, None, name).is_some()
    }

    /// The prefixes that the files' outermost elements bind.
    pub fn prefixes(&self) -> Vec<(String, String)> {
        let bound = self.files.iter().flat_map(|(_, root)| root.prefixes);
        let useful = bound.filter(|(prefix, uri)| !prefix.is_empty() && !uri.is_empty());
        useful.map(|&(prefix, uri)| (prefix.to_owned(), uri.to_owned())).collect()
    }

    pub fn span(&self, node: &Node<'_>) -> Span {
        self.files[node.file].0.span(node.start, node.end)
    }

    pub fn error(
        &self,
        node: &Node<'_>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        self.span(node).error(message).with_help(help)
    }

    /// Gives an error from a data type its place.
    pub fn locate<T>(&self, node: &Node<'_>, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.span(node).position()))
    }

    pub fn required(&self, node: &Node<'a>, attribute: &str) -> Result<&'a str> {
        node.get(attribute).ok_or_else(|| {
            let message = format!("`{}` needs the attribute `{attribute}`", node.name);
            self.error(node, message, format!("add `{attribute}=\"…\"`"))
        })
    }

    /// The error that `node` stands where only one of `expected` may.
    pub fn misplaced(&self, node: &Node<'_>, expected: &[&str]) -> Error {
        let help = match expected {
            [] => "remove it".to_owned(),
            _ => format!("expected one of `{}`", expected.join("`, `")),
        };
        let error = self.error(node, format!("`{}` cannot stand here", node.name), help);
        error.suggest(node.name, expected.iter().copied())
    }

    /// Refuses every attribute in no namespace that is not among `known`.
    pub fn check_attributes<'k>(
        &self,
        node: &Node<'_>,
        known: impl Iterator<Item = &'k str> + Clone,
    ) -> Result<()> {
        let is_known = |name: &str| name.contains(':') || known.clone().any(|other| other == name);
        match node.attributes.iter().find(|(name, _)| !is_known(name)) {
            None => Ok(()),
            Some((name, _)) => {
                let message = format!("`{}` has no attribute `{name}`", node.name);
                Err(self.error(node, message, "remove it").suggest(name, known))
            }
        }
    }

    pub fn local_name(&self, node: &Node<'_>, name: &'a str) -> Result<&'a str> {
        if is_local_name(name) {
            return Ok(name);
        }
        let help = "a name starts with a letter or `_`, and has no spaces or further `:`";
        Err(self.error(node, format!("`{name}` is not a name"), help))
    }

    /// The namespace and the local part of a name that is written at `node`.
    pub fn qualified(
        &self,
        node: &Node<'a>,
        name: &'a str,
        default: &'a str,
    ) -> Result<(&'a str, &'a str)> {
        let Some((prefix, local)) = name.split_once(':') else {
            return Ok((default, self.local_name(node, name)?));
        };
        let namespace = node.namespace_of(self.local_name(node, prefix)?).ok_or_else(|| {
            let help = format!("add `xmlns:{prefix}=\"…\"` to the outermost element");
            self.error(node, format!("the prefix `{prefix}` is not declared"), help)
        })?;
        Ok((namespace, self.local_name(node, local)?))
    }
}
