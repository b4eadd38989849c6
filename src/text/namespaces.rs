//! The prefixes that a user binds to XML namespaces, and the labels that names get from them.

use std::collections::BTreeMap;

use super::xml::is_local_name;
use crate::kernel::error::{Error, Result};

/// The namespace that the prefix `xml` always stands for.
pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Prefixes for XML namespaces. The empty prefix stands for the default namespace, which is that of
/// the elements whose names have no prefix.
///
/// ```
/// let mut namespaces = weald::Namespaces::new();
/// namespaces.bind("svg", "http://www.w3.org/2000/svg");
/// assert_eq!(namespaces.uri("svg"), Some("http://www.w3.org/2000/svg"));
/// assert_eq!(namespaces.uri(""), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Namespaces {
    uris: BTreeMap<String, String>,
}

impl Namespaces {
    /// No prefix but `xml`, and no default namespace.
    pub fn new() -> Namespaces {
        Namespaces::default()
    }

    /// Makes `prefix` stand for `uri`, in place of anything that it stood for. `xml` stays as it is.
    pub fn bind(&mut self, prefix: impl Into<String>, uri: impl Into<String>) {
        self.uris.insert(prefix.into(), uri.into());
    }

    /// The prefix and the namespace of a text `PREFIX=URI`, or `=URI` for the default namespace.
    pub fn parse_binding(text: &str) -> Result<(String, String)> {
        let problem = match text.split_once('=') {
            Some(("xml", uri)) if uri != XML_NAMESPACE => "the prefix `xml` cannot be rebound",
            Some(("", uri)) => return Ok((String::new(), uri.to_owned())),
            Some((prefix, _)) if prefix == "xmlns" || prefix.starts_with("xmlns:") => {
                "leave out the `xmlns`: write PREFIX=URI, or =URI for the default namespace"
            }
            Some((_, "")) => "a prefix needs a namespace",
            Some((prefix, uri)) if is_local_name(prefix) => return Ok((prefix.into(), uri.into())),
            _ => "write PREFIX=URI, or =URI for the default namespace",
        };
        Err(Error::input(problem))
    }

    /// What `prefix` stands for.
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        if prefix == "xml" {
            Some(XML_NAMESPACE)
        } else {
            self.uris.get(prefix).map(String::as_str)
        }
    }

    /// The first prefix, other than the empty one, that stands for `uri`.
    pub fn prefix(&self, uri: &str) -> Option<&str> {
        let mut prefixes = ["xml"].into_iter().chain(self.uris.keys().map(String::as_str));
        prefixes.find(|&prefix| !prefix.is_empty() && self.uri(prefix) == Some(uri))
    }

    /// Each prefix that was bound with its namespace, in the order of the prefixes.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.uris.iter().map(|(prefix, uri)| (prefix.as_str(), uri.as_str()))
    }

    /// Whether nothing was bound. Documents' names are then read as they are written.
    pub fn is_empty(&self) -> bool {
        self.uris.is_empty()
    }

    /// The label of an element, or of an attribute with its `@`: `local` where no prefix is needed,
    /// `p:local` where one is bound, and otherwise `{uri}local`. The empty `uri` is no namespace.
    pub(crate) fn label(&self, uri: &str, local: &str, is_attribute: bool) -> String {
        let (mark, default) = if is_attribute { ("@", None) } else { ("", self.uri("")) };
        match self.prefix(uri) {
            _ if uri == default.unwrap_or_default() => format!("{mark}{local}"),
            Some(prefix) => format!("{mark}{prefix}:{local}"),
            None => format!("{mark}{{{uri}}}{local}"),
        }
    }
}
