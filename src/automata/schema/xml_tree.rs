//! An XML document that is ready to be written, on one line or indented.

use std::fmt::Write;

use quick_xml::escape::{escape, partial_escape};

/// A document, in document order. A `node` is the node of a forest that something stands for.
#[derive(Clone, Debug, Default)]
pub(crate) struct XmlTree {
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    /// The attributes include namespace declarations.
    Open {
        name: String,
        attributes: Vec<XmlAttribute>,
        node: Option<usize>,
    },
    Text {
        text: String,
        node: Option<usize>,
    },
    Comment {
        node: Option<usize>,
    },
    Instruction {
        target: String,
        node: Option<usize>,
    },
    Close,
}

#[derive(Clone, Debug)]
pub(crate) struct XmlAttribute {
    pub name: String,
    pub value: String,
    pub node: Option<usize>,
}

/// Indentation stops growing here, so that a deep document's text is not quadratic in size.
const DEEPEST_INDENT: usize = 40;

impl XmlTree {
    /// The document, with no white space added.
    pub fn compact(&self) -> String {
        self.write(false, &[])
    }

    /// The document with an element on each line, except among text. Each mark is a comment after
    /// the line on which its node starts.
    pub fn indented(&self, marks: &[(usize, &str)]) -> String {
        self.write(true, marks)
    }

    fn write(&self, indent: bool, marks: &[(usize, &str)]) -> String {
        let (mut xml, mut due, has_text) = (String::new(), Vec::new(), self.elements_with_text());
        // The names of the open elements, and how many of them are at or above the first with text.
        let (mut open, mut inline_from) = (Vec::new(), None);
        let mut parts = self.parts.iter().zip(has_text).peekable();
        while let Some((part, has_text)) = parts.next() {
            if indent && inline_from.is_none() && !xml.is_empty() {
                let depth = open.len() - usize::from(matches!(part, Part::Close));
                end_line(&mut xml, &mut due);
                xml.extend(std::iter::repeat_n("  ", depth.min(DEEPEST_INDENT)));
            }
            due.extend(marks.iter().filter_map(|&(node, mark)| part.mark(node, mark)));
            match part {
                Part::Open { name, attributes, .. } => {
                    xml.extend(["<", name]);
                    for XmlAttribute { name, value, .. } in attributes {
                        let value = escape(value).replace('\n', "&#10;").replace('\t', "&#9;");
                        _ = write!(xml, " {name}=\"{}\"", value.replace('\r', "&#13;"));
                    }
                    if parts.next_if(|(next, _)| matches!(next, Part::Close)).is_some() {
                        xml.push_str("/>");
                    } else {
                        xml.push('>');
                        open.push(name.as_str());
                        inline_from = inline_from.or(has_text.then_some(open.len()));
                    }
                }
                Part::Text { text, .. } => {
                    xml.push_str(&partial_escape(text).replace('\r', "&#13;"));
                    // Without the comment, two texts would be read as one.
                    if let Some((Part::Text { .. }, _)) = parts.peek() {
                        xml.push_str("<!---->");
                    }
                }
                Part::Comment { .. } => xml.push_str("<!--comment-->"),
                Part::Instruction { target, .. } => xml.extend(["<?", target, "?>"]),
                Part::Close => {
                    inline_from = inline_from.filter(|&depth| depth < open.len());
                    xml.extend(["</", open.pop().unwrap_or_default(), ">"]);
                }
            }
        }
        end_line(&mut xml, &mut due);
        xml.pop();
        xml
    }

    /// By part, whether it opens an element with text among its children.
    fn elements_with_text(&self) -> Vec<bool> {
        let (mut has_text, mut open) = (vec![false; self.parts.len()], Vec::new());
        for (index, part) in self.parts.iter().enumerate() {
            match (part, open.last()) {
                (Part::Open { .. }, _) => open.push(index),
                (Part::Close, _) => _ = open.pop(),
                (Part::Text { .. }, Some(&parent)) => has_text[parent] = true,
                _ => {}
            }
        }
        has_text
    }
}

impl Part {
    /// The words for `mark`, if this part has the node.
    fn mark(&self, marked: usize, mark: &str) -> Option<String> {
        let is_marked = |node: &Option<usize>| *node == Some(marked);
        match self {
            Part::Open { node, .. } | Part::Comment { node } | Part::Instruction { node, .. }
                if is_marked(node) =>
            {
                Some(mark.to_owned())
            }
            Part::Open { attributes, .. } => {
                let attribute = attributes.iter().find(|attribute| is_marked(&attribute.node))?;
                Some(format!("{mark}: @{}", attribute.name))
            }
            Part::Text { node, .. } if is_marked(node) => Some(format!("{mark}: the text")),
            _ => None,
        }
    }
}

fn end_line(xml: &mut String, marks: &mut Vec<String>) {
    if !marks.is_empty() {
        _ = write!(xml, " <!-- {} -->", std::mem::take(marks).join(", ").replace("--", "- -"));
    }
    xml.push('\n');
}
