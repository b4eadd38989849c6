//! Prints the compact syntax. What fits on a line stays on one.

use super::outline::{Namespaces, Outline, Term};
use crate::automata::schema::name::NameClass;
use crate::formats::schema::relax::parser::is_keyword;

/// Anything longer is broken into lines.
const WIDTH: usize = 72;

pub(super) fn print(outline: &Outline, mut namespaces: Namespaces<'_>) -> String {
    let mut body = String::new();
    for (name, term) in &outline.definitions {
        let name = if name.is_empty() { "start".to_owned() } else { identifier(name) };
        body += &match self::term(term, &mut namespaces) {
            short if fits(&short) => format!("{name} = {short}\n"),
            long => format!("{name} =\n{}\n", indent(&long)),
        };
    }
    let remark = |remark: &String| format!("# Not expressed: {}\n", escape(remark));
    let mut head: String = outline.remarks.iter().map(remark).collect();
    if !namespaces.default.is_empty() {
        head += &format!("default namespace = {}\n", literal(&namespaces.default));
    }
    for (prefix, uri) in &namespaces.used {
        head += &format!("namespace {prefix} = {}\n", literal(uri));
    }
    if head.is_empty() { body } else { head + "\n" + &body }
}

fn fits(text: &str) -> bool {
    text.len() <= WIDTH && !text.contains('\n')
}

fn indent(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

/// `inner` between two brackets, with `space` inside them if it is on one line.
fn enclose(open: &str, inner: &str, close: &str, space: &str) -> String {
    if fits(inner) {
        format!("{open}{space}{inner}{space}{close}")
    } else {
        format!("{open}\n{}\n{close}", indent(inner))
    }
}

fn join(operator: &str, parts: &[String]) -> String {
    let (inline, broken) = match operator {
        "group" => (", ", ",\n"),
        "choice" => (" | ", "\n| "),
        _ => (" & ", "\n& "),
    };
    Some(parts.join(inline)).filter(|line| fits(line)).unwrap_or_else(|| parts.join(broken))
}

fn identifier(name: &str) -> String {
    if is_keyword(name) { format!("\\{name}") } else { name.to_owned() }
}

fn escape(text: &str) -> String {
    text.replace("\\x", "\\x{5C}x").replace('\n', "\\x{A}").replace('\r', "\\x{D}")
}

fn literal(text: &str) -> String {
    format!("\"{}\"", escape(text).replace('"', "\" ~ '\"' ~ \""))
}

/// A term in brackets, if it could not be told from its neighbours without.
fn operand(inner: &Term, namespaces: &mut Namespaces<'_>, repeated: bool) -> String {
    let text = term(inner, namespaces);
    match inner {
        Term::Joined(..) | Term::Data { except: Some(_), .. } => enclose("(", &text, ")", ""),
        Term::Around(wrapper, _) if repeated && !matches!(*wrapper, "mixed" | "list") => {
            enclose("(", &text, ")", "")
        }
        _ => text,
    }
}

fn term(whole: &Term, namespaces: &mut Namespaces<'_>) -> String {
    match whole {
        Term::Bare(name) => (*name).to_owned(),
        Term::Reference(name) => identifier(name),
        Term::Named(kind, class, content) => {
            let open = format!("{kind} {} {{", names(class, *kind == "element", namespaces, false));
            enclose(&open, &term(content, namespaces), "}", " ")
        }
        Term::Joined(operator, parts) => join(
            operator,
            &parts.iter().map(|part| operand(part, namespaces, false)).collect::<Vec<_>>(),
        ),
        Term::Around("optional", inner) => operand(inner, namespaces, true) + "?",
        Term::Around("zeroOrMore", inner) => operand(inner, namespaces, true) + "*",
        Term::Around("oneOrMore", inner) => operand(inner, namespaces, true) + "+",
        Term::Around(wrapper, inner) => {
            enclose(&format!("{wrapper} {{"), &term(inner, namespaces), "}", " ")
        }
        Term::Value { datatype: "token", text, .. } => literal(text),
        Term::Value { datatype: "string", text, .. } => format!("string {}", literal(text)),
        Term::Value { datatype, text, namespace } => {
            let prefixed =
                namespace.as_deref().filter(|&namespace| namespace != &*namespaces.default);
            let prefix = prefixed.map(|namespace| namespaces.prefix(namespace) + ":");
            format!("xsd:{datatype} {}", literal(&(prefix.unwrap_or_default() + text)))
        }
        Term::Data { datatype, parameters, except } => {
            let mut text = format!("xsd:{datatype}");
            if !parameters.is_empty() {
                let each: Vec<_> = parameters
                    .iter()
                    .map(|(name, value)| format!("{name} = {}", literal(value)))
                    .collect();
                text += &format!(" {{ {} }}", each.join(" "));
            }
            except
                .iter()
                .fold(text, |text, except| text + " - " + &operand(except, namespaces, true))
        }
    }
}

fn names(
    class: &NameClass,
    of_element: bool,
    namespaces: &mut Namespaces<'_>,
    nested: bool,
) -> String {
    let mut inner = |class, nested| names(class, of_element, namespaces, nested);
    let compound = match class {
        NameClass::Choice(classes) if classes.len() == 1 => return inner(&classes[0], nested),
        NameClass::Choice(classes) => {
            join("choice", &classes.iter().map(|class| inner(class, true)).collect::<Vec<_>>())
        }
        NameClass::Except(class, excluded) => {
            format!("{} - {}", inner(class, true), inner(excluded, true))
        }
        NameClass::Any => return "*".to_owned(),
        NameClass::Namespace(namespace) => return namespaces.prefix(namespace) + ":*",
        NameClass::One(name) => {
            let default = if of_element { &*namespaces.default } else { "" };
            let prefix =
                (*name.namespace != *default).then(|| namespaces.prefix(&name.namespace) + ":");
            return prefix.unwrap_or_default() + &name.local;
        }
    };
    if nested { enclose("(", &compound, ")", "") } else { compound }
}
