//! Writing a forest as XML: the inverse of reading it with every option on.

use quick_xml::escape::escape;
use rustc_hash::FxHashSet;

use crate::formats::documents::{is_xml_character, is_xml_name};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Event, Forest, Label};

fn unwritable(label: &str, reason: &str) -> Error {
    Error::input(format!("the label {} cannot be written as XML: {reason}", Label(label)))
}

impl Forest {
    /// The forest as XML, on one line. Unless it is one tree, the result is a fragment.
    ///
    /// A node `@name` becomes an attribute and a node `#text` becomes text; such a node's only
    /// child, if it has one, is its value. It is an error if another label is not an XML name, or
    /// an attribute is repeated or comes after a sibling that is not one.
    pub fn to_xml(&self) -> Result<String> {
        let (mut xml, mut attributes) = (String::new(), FxHashSet::default());
        // Whether a start tag awaits its `>`, and whether text was written last.
        let (mut in_tag, mut after_text) = (false, false);
        let mut events = self.events();
        while let Some(event) = events.next() {
            let (Event::Open(node) | Event::Close(node)) = event;
            let label = self.label(node).unwrap_or_default();
            let attribute = label.strip_prefix('@').filter(|name| is_xml_name(name));
            let follows_text = std::mem::replace(&mut after_text, label == "#text");
            if event == Event::Close(node) {
                xml.extend(if std::mem::take(&mut in_tag) {
                    ["/>", "", ""]
                } else {
                    ["</", label, ">"]
                });
                continue;
            } else if attribute.is_none() && std::mem::take(&mut in_tag) {
                xml.push('>');
            }
            if let Some(name) = attribute {
                if !in_tag || !attributes.insert(name) {
                    return Err(unwritable(
                        label,
                        "attributes come first under an element, once each",
                    ));
                }
                xml.extend([" ", name, "=\"", &self.xml_value(node, "")?, "\""]);
            } else if after_text {
                // Without the comment, two texts would be read as one.
                xml.extend([
                    if follows_text { "<!---->" } else { "" },
                    &self.xml_value(node, "text")?,
                ]);
            } else if is_xml_name(label) {
                xml.extend(["<", label]);
                (in_tag, attributes) = (true, FxHashSet::default());
                continue;
            } else {
                return Err(unwritable(label, "it is not a name"));
            }
            events.find(|&event| event == Event::Close(node));
        }
        Ok(xml)
    }

    fn xml_value(&self, node: usize, default: &str) -> Result<String> {
        let value = match self.children(node).take(2).collect::<Vec<_>>()[..] {
            [] => default,
            [child] if self.children(child).next().is_none() => {
                self.label(child).unwrap_or_default()
            }
            _ => {
                return Err(unwritable(
                    self.label(node).unwrap_or_default(),
                    "it has more below it than a value",
                ));
            }
        };
        if !value.chars().all(is_xml_character) {
            return Err(unwritable(value, "it has a character that XML does not allow"));
        }
        Ok(escape(value).replace('\n', "&#10;").replace('\t', "&#9;").replace('\r', "&#13;"))
    }
}
