//! The namespace declarations that are in force at a point of a document.

use rustc_hash::FxHashMap;

use crate::text::namespaces::XML_NAMESPACE;

#[derive(Default)]
pub(crate) struct Scope {
    /// By prefix, what the open elements bind it to, innermost last.
    uris: FxHashMap<String, Vec<String>>,
    /// Each declaration's prefix, after the depth of its element.
    declared: Vec<(usize, String)>,
    version: u64,
}

/// The prefix that an attribute of this name declares, if it is a declaration.
#[inline]
pub(super) fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

impl Scope {
    /// What `prefix` stands for. The empty prefix gives the default namespace, which may be empty.
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        match self.uris.get(prefix).and_then(|uris| uris.last()) {
            _ if prefix == "xml" => Some(XML_NAMESPACE),
            Some(uri) => Some(uri),
            None => prefix.is_empty().then_some(""),
        }
    }

    /// The namespace and the local part of a name. As in libxml2, a name whose prefix is not
    /// declared is in no namespace, and all of it is local.
    pub fn resolve<'n>(&self, name: &'n str, is_attribute: bool) -> (&str, &'n str) {
        match name.split_once(':') {
            Some((prefix, local)) => self.uri(prefix).map_or(("", name), |uri| (uri, local)),
            None if is_attribute => ("", name),
            None => (self.uri("").unwrap_or_default(), name),
        }
    }

    /// While this number stays the same, so does what every name resolves to.
    pub fn version(&self) -> u64 {
        self.version
    }

    pub(super) fn declare(&mut self, depth: usize, prefix: &str, uri: &str) {
        self.uris.entry(prefix.to_owned()).or_default().push(uri.to_owned());
        self.declared.push((depth, prefix.to_owned()));
        self.version += 1;
    }

    /// Takes back the declarations of the element at `depth`.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        while let Some((_, prefix)) = self.declared.pop_if(|last| last.0 == depth) {
            self.uris.get_mut(&prefix).and_then(Vec::pop);
            self.version += 1;
        }
    }
}
