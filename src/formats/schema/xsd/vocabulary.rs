//! The elements of XML Schema 1.0, and what each may have.

use crate::formats::schema::files::Files;
use crate::formats::schema::tree::Node;
use crate::kernel::error::Result;
use crate::kernel::stack::guarded;

pub(super) const NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";

pub(super) const PARTICLES: [&str; 4] = ["group", "all", "choice", "sequence"];
const FACETS: &str = "length minLength maxLength pattern enumeration whiteSpace minInclusive \
    minExclusive maxInclusive maxExclusive totalDigits fractionDigits";
const ATTRIBUTES: &str = "attribute attributeGroup anyAttribute";
const OF_VERSION_1_1: [&str; 7] = [
    "assert",
    "assertion",
    "alternative",
    "openContent",
    "defaultOpenContent",
    "override",
    "explicitTimezone",
];

/// The attributes of an element, and the lists of its children, apart from `id` and `annotation`.
fn allowed(name: &str, parent: &str) -> (&'static str, &'static [&'static str]) {
    const GROUPS: &str = "group all choice sequence";
    const REDEFINABLE: &str = "simpleType complexType group attributeGroup";
    const IN_ELEMENT: &[&str] = &["simpleType complexType unique key keyref"];
    let global = matches!(parent, "schema" | "redefine");
    match name {
        "schema" => (
            "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault",
            &["include import redefine element attribute notation", REDEFINABLE],
        ),
        "include" => ("schemaLocation", &[]),
        "import" => ("namespace schemaLocation", &[]),
        "redefine" => ("schemaLocation", &[REDEFINABLE]),
        "notation" => ("name public system", &[]),
        "element" if global => {
            ("name type substitutionGroup default fixed nillable abstract final block", IN_ELEMENT)
        }
        "element" => {
            ("name ref type minOccurs maxOccurs default fixed nillable block form", IN_ELEMENT)
        }
        "attribute" if global => ("name type default fixed", &["simpleType"]),
        "attribute" => ("name ref type use default fixed form", &["simpleType"]),
        "group" if global => ("name", &["all choice sequence"]),
        "group" => ("ref minOccurs maxOccurs", &[]),
        "attributeGroup" if global => ("name", &[ATTRIBUTES]),
        "attributeGroup" => ("ref", &[]),
        "complexType" => (
            "name mixed abstract final block",
            &["simpleContent complexContent", GROUPS, ATTRIBUTES],
        ),
        "simpleContent" => ("", &["restriction extension"]),
        "complexContent" => ("mixed", &["restriction extension"]),
        "restriction" | "extension" if parent == "complexContent" => {
            ("base", &[GROUPS, ATTRIBUTES])
        }
        "extension" => ("base", &[ATTRIBUTES]),
        "restriction" if parent == "simpleContent" => ("base", &["simpleType", FACETS, ATTRIBUTES]),
        "restriction" => ("base", &["simpleType", FACETS]),
        "all" => ("minOccurs maxOccurs", &["element"]),
        "choice" | "sequence" => ("minOccurs maxOccurs", &["element group choice sequence any"]),
        "any" => ("namespace processContents minOccurs maxOccurs", &[]),
        "anyAttribute" => ("namespace processContents", &[]),
        "simpleType" => ("name final", &["restriction list union"]),
        "list" => ("itemType", &["simpleType"]),
        "union" => ("memberTypes", &["simpleType"]),
        "unique" | "key" => ("name", &["selector field"]),
        "keyref" => ("name refer", &["selector field"]),
        "selector" | "field" => ("xpath", &[]),
        _ => ("value fixed", &[]),
    }
}

/// The words that an attribute can be, if they are few.
fn words(attribute: &str) -> &'static [&'static str] {
    match attribute {
        "mixed" | "abstract" | "nillable" => &["true", "false", "1", "0"],
        "form" | "elementFormDefault" | "attributeFormDefault" => &["qualified", "unqualified"],
        "use" => &["optional", "required", "prohibited"],
        "processContents" => &["strict", "lax", "skip"],
        _ => &[],
    }
}

pub(super) fn is_facet(name: &str) -> bool {
    FACETS.split(' ').any(|facet| facet == name)
}

/// The children that are not annotations.
pub(super) fn children<'a>(node: &Node<'a>) -> impl Iterator<Item = &'a Node<'a>> + use<'a> {
    node.children.iter().filter(|child| child.name != "annotation")
}

/// Checks that a file is an XML Schema, and the attributes and children of each element.
pub(super) fn check_file(files: &Files<'_>, root: &Node<'_>) -> Result<()> {
    if (root.namespace, root.name) != (NAMESPACE, "schema") {
        let help = format!("its outermost element must be `schema`, in the namespace {NAMESPACE}");
        return Err(files.error(root, "this is not an XML Schema", help));
    }
    check(files, root, "")
}

fn check(files: &Files<'_>, node: &Node<'_>, parent: &str) -> Result<()> {
    let (attributes, lists) = allowed(node.name, parent);
    files.check_attributes(node, attributes.split(' ').chain(["id"]))?;
    for &(name, value) in node.attributes {
        let words = words(name);
        if !words.is_empty() && !words.contains(&value.trim_ascii()) {
            let help = format!("write one of `{}`", words.join("`, `"));
            return Err(files.error(node, format!("`{name}` cannot be `{value}`"), help));
        }
    }
    for (one, other) in [("name", "ref"), ("type", "ref"), ("default", "fixed")] {
        if node.get(one).is_some() && node.get(other).is_some() {
            return Err(files.error(
                node,
                format!("`{one}` and `{other}` exclude each other"),
                "remove one",
            ));
        }
    }
    if !node.text.trim_ascii().is_empty() {
        let help = "put it in a comment, or in `annotation` and `documentation`";
        return Err(files.error(node, format!("`{}` cannot contain text", node.name), help));
    }
    let expected = || lists.iter().flat_map(|list| list.split(' '));
    for child in children(node) {
        if child.namespace != NAMESPACE {
            let message = format!("`{}` is not in the namespace of XML Schema", child.name);
            return Err(files.error(child, message, "give it the prefix that `schema` has"));
        } else if OF_VERSION_1_1.contains(&child.name) {
            let message =
                format!("`{}` belongs to XML Schema 1.1, and only 1.0 is read", child.name);
            return Err(files.error(child, message, "remove it, or use the schema's 1.0 edition"));
        } else if !expected().any(|name| name == child.name) {
            return Err(files.misplaced(child, &expected().collect::<Vec<_>>()));
        }
        guarded(|| check(files, child, node.name))?;
    }
    Ok(())
}
