//! Saying what is wrong with a document, what was expected, and which declaration says so.

use crate::automata::schema::derive::{Memo, Sort};
use crate::automata::schema::finding::Violation;
use crate::automata::schema::grammar::Grammar;
use crate::automata::schema::name::{Name, NameClass};
use crate::automata::schema::pattern::{ElementId, Node, Pattern, Patterns};
use crate::automata::schema::view::Naming;
use crate::kernel::error::did_you_mean;

/// The most names or values that a message lists.
const MOST_LISTED: usize = 12;
/// The most characters of a value that a message shows.
const MOST_QUOTED: usize = 60;

pub(crate) enum Problem {
    Element(Name),
    Attribute(Name),
    Value {
        attribute: Name,
        value: String,
        leaves: Vec<Pattern>,
    },
    MissingAttribute,
    Text,
    Space,
    /// The whole text of an element.
    Content(String),
    End,
}

pub(crate) struct Fault {
    pub problem: Problem,
    /// The innermost open element, and its readings before the fault.
    pub element: Option<Name>,
    pub readings: Vec<(ElementId, Pattern)>,
}

/// "a", "a or b", "a, b or c".
fn listed(mut items: Vec<String>, last_word: &str) -> String {
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {last_word} {last}", items.join(", ")) }
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

impl Patterns {
    /// The texts that some leaves accept, in words.
    pub fn describe_values(&self, leaves: &[Pattern]) -> String {
        let describe = |&leaf: &Pattern| match self.node(leaf) {
            _ if self.is_any_text(leaf) => "any text".to_owned(),
            Node::Value(constant) => quoted(constant.text()),
            Node::Data(datatype) => format!("a value of type {datatype}"),
            _ => "nothing".to_owned(),
        };
        listed(leaves.iter().map(describe).collect(), "or")
    }
}

struct Explanation<'a> {
    grammar: &'a mut Grammar,
    naming: &'a Naming,
    /// What any of the readings can go on with.
    rest: Pattern,
    /// The innermost open element, in quotes.
    element: String,
}

impl Fault {
    /// `grammar` is that of the validation. `path` leads to the element that is not allowed, or else
    /// to the innermost open one.
    pub fn explain(&self, grammar: &mut Grammar, naming: &Naming, path: String) -> Violation {
        let rest = grammar.patterns.choice(self.readings.iter().map(|&(_, rest)| rest));
        let label = |name: &Name| naming.label(name, false);
        let open = self.element.as_ref().map(label).unwrap_or_default();
        let declared = match &self.problem {
            Problem::Value { leaves, .. } => Some(&grammar.attribute_of(leaves[0]).declared),
            _ => grammar.elements.get(self.readings[0].0).map(|element| &element.declared),
        };
        let declaration = declared.map(|span| span.position());
        let message =
            Explanation { grammar, naming, rest, element: format!("`{open}`") }.message(self);
        let element = if let Problem::Element(name) = &self.problem { label(name) } else { open };
        Violation { path, element, message, declaration }
    }
}

impl Explanation<'_> {
    fn message(&mut self, fault: &Fault) -> String {
        let element = self.element.clone();
        match &fault.problem {
            Problem::Element(name) => {
                let (label, expected) = (self.naming.label(name, false), self.expected(fault));
                let hint = self.hint(name, Sort::Element);
                match fault.element {
                    None => format!(
                        "`{label}` cannot be the document element; expected {expected}{hint}"
                    ),
                    Some(_) => format!(
                        "`{label}` is not allowed here in {element}; expected {expected}{hint}"
                    ),
                }
            }
            Problem::Attribute(name) => {
                let (label, hint) = (self.attribute(name), self.hint(name, Sort::Attribute));
                let is_declared = |&(id, _): &(ElementId, _)| {
                    !self
                        .grammar
                        .attributes_named(self.grammar.elements[id].content, name)
                        .is_empty()
                };
                match fault.readings.iter().any(is_declared) {
                    true => format!(
                        "{element} cannot have the attribute `{label}` together with those before it"
                    ),
                    false => format!("{element} cannot have the attribute `{label}`{hint}"),
                }
            }
            Problem::Value { attribute, value, leaves } => {
                let values: Vec<Pattern> =
                    leaves.iter().map(|&leaf| self.grammar.attribute_of(leaf).value).collect();
                let values = self.grammar.patterns.choice(values);
                let (label, value, expected) =
                    (self.attribute(attribute), quoted(value), self.values(values));
                format!(
                    "the attribute `{label}` of {element} cannot be {value}; expected {expected}"
                )
            }
            Problem::MissingAttribute => format!("{element} needs {}", self.missing()),
            Problem::Text => {
                format!("text is not allowed here in {element}; expected {}", self.expected(fault))
            }
            Problem::Space => format!("{element} must be empty, without even white space"),
            Problem::Content(text) => {
                format!(
                    "the text of {element} cannot be {}; expected {}",
                    quoted(text),
                    self.expected(fault)
                )
            }
            Problem::End => format!("{element} ends too early; expected {}", self.expected(fault)),
        }
    }

    fn attribute(&self, name: &Name) -> String {
        self.naming.label(name, true).split_off(1)
    }

    fn values(&mut self, pattern: Pattern) -> String {
        let leaves = self.grammar.patterns.value_leaves(pattern);
        self.grammar.patterns.describe_values(&leaves)
    }

    /// The names of some leaves, sorted, each in quotes or in words.
    fn names(&self, leaves: &[Pattern], sort: Sort) -> Vec<String> {
        let mut names = Vec::new();
        let mut classes: Vec<&NameClass> =
            leaves.iter().map(|&leaf| self.grammar.names_of(leaf)).collect();
        while let Some(class) = classes.pop() {
            match class {
                NameClass::One(name) if sort == Sort::Attribute => {
                    names.push(format!("`{}`", self.attribute(name)))
                }
                NameClass::One(name) => names.push(format!("`{}`", self.naming.label(name, false))),
                NameClass::Choice(inner) => classes.extend(inner),
                NameClass::Namespace(namespace) => {
                    names.push(format!("any name in the namespace {namespace:?}"))
                }
                NameClass::Any => names.push("any name".to_owned()),
                NameClass::Except(..) => names.push("a name that the wildcard allows".to_owned()),
            }
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    fn expected(&mut self, fault: &Fault) -> String {
        let (patterns, rest) = (&self.grammar.patterns, self.rest);
        let texts = patterns.firsts(rest, Sort::Text);
        let mut items =
            Vec::from_iter((!texts.is_empty()).then(|| patterns.describe_values(&texts)));
        let can_end = patterns.is_nullable(rest) && fault.element.is_some();
        items.extend(can_end.then(|| format!("the end of {}", self.element)));
        items.splice(0..0, self.names(&patterns.firsts(rest, Sort::Element), Sort::Element));
        if items.is_empty() { "what no document can have".to_owned() } else { listed(items, "or") }
    }

    /// A question, if `name` looks like a slip for one that is expected.
    fn hint(&self, name: &Name, sort: Sort) -> String {
        let leaves = self.grammar.patterns.firsts(self.rest, sort);
        let expected = || leaves.iter().filter_map(|&leaf| self.grammar.names_of(leaf).single());
        let is_declared = |own: &NameClass| sort == Sort::Element && own.single() == Some(name);
        match expected().find(|other| other.local == name.local) {
            _ if self.grammar.elements.iter().any(|own| is_declared(&own.names)) => String::new(),
            Some(other) if other.namespace.is_empty() => {
                format!("; `{}` is in no namespace", name.local)
            }
            Some(other) => format!("; `{}` is in the namespace {:?}", name.local, other.namespace),
            None => did_you_mean(&name.local, expected().map(|other| &*other.local))
                .map_or_else(String::new, |question| format!("; {question}")),
        }
    }

    /// The attributes that the tag cannot do without, or else those that it must choose among.
    fn missing(&mut self) -> String {
        let leaves = self.grammar.patterns.leaves(self.rest, Sort::Attribute);
        let mut without = |is_left_out: &dyn Fn(Pattern, &NameClass) -> bool| {
            self.grammar.substitute_attributes(self.rest, &mut Memo::default(), |_, leaf, own| {
                if is_left_out(leaf, &own.names) { Pattern::NOT_ALLOWED } else { Pattern::EMPTY }
            })
        };
        let mut needed = leaves.clone();
        needed.retain(|&leaf| without(&|other, _| other == leaf) == Pattern::NOT_ALLOWED);
        let mut enough = leaves.clone();
        enough.retain(|&leaf| without(&|other, _| other != leaf) != Pattern::NOT_ALLOWED);
        let (leaves, last_word) = match (needed.is_empty(), enough.is_empty()) {
            (false, _) => (needed, "and"),
            (true, false) => (enough, "or"),
            (true, true) => {
                return format!(
                    "more of the attributes {}",
                    listed(self.names(&leaves, Sort::Attribute), "and")
                );
            }
        };
        let names = self.names(&leaves, Sort::Attribute);
        let plural = if names.len() > 1 && last_word == "and" { "s" } else { "" };
        format!("the attribute{plural} {}", listed(names, last_word))
    }
}
