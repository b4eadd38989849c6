//! The elements of RELAX NG's XML syntax, and what each may have.

use crate::formats::schema::files::Files;
use crate::formats::schema::tree::Node;
use crate::kernel::error::Result;
use crate::kernel::stack::guarded;

pub(super) const NAMESPACE: &str = "http://relaxng.org/ns/structure/1.0";
pub(super) const XSD_LIBRARY: &str = "http://www.w3.org/2001/XMLSchema-datatypes";
pub(super) const DTD_LIBRARY: &str = "http://relaxng.org/ns/compatibility/datatypes/1.0";

/// The attribute in which the compact syntax gives the namespace that another file inherits.
pub(super) const INHERITED: &str = "compact:inherit";

#[rustfmt::skip]
pub(super) const PATTERNS: [&str; 19] = [
    "element", "attribute", "group", "interleave", "choice", "optional", "zeroOrMore", "oneOrMore",
    "list", "mixed", "ref", "parentRef", "empty", "text", "value", "data", "notAllowed", "externalRef",
    "grammar",
];

/// The children that are not annotations.
pub(super) fn children<'a>(
    node: &Node<'a>,
) -> impl Iterator<Item = &'a Node<'a>> + Clone + use<'a> {
    node.children.iter().filter(|child| child.namespace == NAMESPACE)
}

/// Checks that a file is RELAX NG, and the attributes, text and number of children of each element.
pub(super) fn check_file(files: &Files<'_>, root: &Node<'_>) -> Result<()> {
    if root.namespace != NAMESPACE {
        let help = format!("its outermost element needs `xmlns=\"{NAMESPACE}\"`");
        return Err(files.error(root, "this is not a RELAX NG schema", help));
    }
    check(files, root)
}

fn check(files: &Files<'_>, node: &Node<'_>) -> Result<()> {
    const MANY: usize = usize::MAX;
    let (attributes, allowed): (&[&str], _) = match node.name {
        "element" => (&["name"], 1 + usize::from(node.get("name").is_none())..=MANY),
        "attribute" if node.get("name").is_some() => (&["name"], 0..=1),
        "attribute" => (&["name"], 1..=2),
        "group" | "interleave" | "choice" | "optional" | "zeroOrMore" | "oneOrMore" | "list"
        | "mixed" | "except" => (&[], 1..=MANY),
        "ref" | "parentRef" | "param" => (&["name"], 0..=0),
        "empty" | "text" | "notAllowed" | "name" => (&[], 0..=0),
        "value" => (&["type"], 0..=0),
        "data" => (&["type"], 0..=MANY),
        "externalRef" => (&["href"], 0..=0),
        "include" => (&["href"], 0..=MANY),
        "grammar" | "div" => (&[], 0..=MANY),
        "start" => (&["combine"], 1..=1),
        "define" => (&["name", "combine"], 1..=MANY),
        "anyName" | "nsName" => (&[], 0..=1),
        // Whoever reads its parent knows what was expected.
        _ => return Ok(()),
    };
    files.check_attributes(node, attributes.iter().copied().chain(["ns", "datatypeLibrary"]))?;
    let (name, count) = (node.name, children(node).count());
    if count < *allowed.start() {
        let help = match name {
            "element" | "attribute" if node.get("name").is_none() => "give it a name and content",
            _ => "put a pattern in it: `<empty/>` stands for no content",
        };
        return Err(files.error(node, format!("this `{name}` is incomplete"), help));
    } else if let Some(extra) = children(node).nth(*allowed.end()) {
        let message = format!("`{name}` has no room for this `{}`", extra.name);
        return Err(files.error(
            extra,
            message,
            "remove it, or join the patterns in a `group` or a `choice`",
        ));
    } else if !matches!(name, "value" | "param" | "name") && !node.text.trim_ascii().is_empty() {
        let help = "put a fixed text in `<value>`, and a remark in a comment";
        return Err(files.error(node, format!("`{name}` cannot contain text"), help));
    }
    children(node).try_for_each(|child| guarded(|| check(files, child)))
}
