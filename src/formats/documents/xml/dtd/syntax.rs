//! What one declaration says, once its parameter entities have been replaced.
//!
//! Each function points a flaw at bytes of the text that it was given.

use std::ops::Range;
use std::sync::Arc;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

use crate::formats::documents::xml::entities::Entities;
use crate::formats::documents::xml::{Flaw, lexical};
use crate::kernel::stack;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/dtd.pest"]
struct Grammar;

/// How deeply the brackets of a content model may nest.
const DEEPEST: usize = 256;
/// More stack than the parser takes for one level of brackets.
const FRAME: usize = 16 << 10;

/// What an element may hold.
pub(crate) enum Content {
    Empty,
    Any,
    /// Text, and these elements.
    Mixed(Vec<Box<str>>),
    Elements(Particle),
}

pub(crate) struct Particle {
    pub term: Term,
    pub optional: bool,
    pub repeated: bool,
}

pub(crate) enum Term {
    Element(Box<str>),
    Choice(Vec<Particle>),
    Sequence(Vec<Particle>),
}

/// One attribute of an `<!ATTLIST`.
pub(crate) struct Definition {
    pub name: Arc<str>,
    pub kind: Kind,
    pub presence: Presence,
    /// Where the name starts.
    pub offset: usize,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// `ID`, `NMTOKENS` and the like. XML Schema has types with the same names.
    Tokenized(Box<str>),
    Enumerated(Vec<Box<str>>),
}

pub(crate) enum Presence {
    Required,
    Implied,
    Default(String),
    Fixed(String),
}

pub(super) fn range(pair: &Pair<Rule>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

/// A literal without its quotes.
pub(super) fn unquoted(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// Reads the start of `text`, which messages call `what`.
pub(super) fn parse<'t>(rule: Rule, text: &'t str, what: &str) -> Result<Pairs<'t, Rule>, Flaw> {
    Grammar::parse(rule, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let flaw = Flaw::new(at..at + 1, format!("the {what} is malformed here"));
        let ErrorVariant::ParsingError { positives, .. } = error.variant else { return flaw };
        let mut expected: Vec<&str> = positives.into_iter().filter_map(describe).collect();
        expected.dedup();
        if expected.is_empty() {
            return flaw;
        }
        flaw.help(format!("expected {}", expected.join(", or ")))
    })
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::name => "a name",
        Rule::definition => "the name of an attribute",
        Rule::literal | Rule::public => "a value in quotes",
        Rule::external => "`SYSTEM` or `PUBLIC`",
        Rule::empty => "`EMPTY`",
        Rule::any => "`ANY`",
        Rule::mixed | Rule::group | Rule::enumeration => "`(`",
        Rule::kind => "a type such as `CDATA`",
        Rule::required => "`#REQUIRED`",
        Rule::implied => "`#IMPLIED`",
        Rule::fixed => "`#FIXED`",
        Rule::gap => "a space, and then `#REQUIRED`, `#IMPLIED` or a default value",
        Rule::bar => "`|`",
        Rule::comma => "`,`",
        Rule::bracket => "`)`",
        Rule::mixed_end => "`)*`",
        Rule::close | Rule::EOI => "`>`",
        _ => return None,
    })
}

/// The text of a `name` rule, if it is a name.
pub(super) fn name<'t>(pair: &Pair<'t, Rule>) -> Result<&'t str, Flaw> {
    let text = pair.as_str();
    if lexical::is_name(text) {
        Ok(text)
    } else {
        Err(Flaw::new(range(pair), format!("`{text}` is not a name")))
    }
}

/// Refuses a public identifier with a character that it may not have.
pub(super) fn check_public(pair: &Pair<Rule>) -> Result<(), Flaw> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
    match unquoted(pair.as_str()).chars().find(|&c| !allowed(c)) {
        Some(c) => Err(Flaw::new(range(pair), format!("a public identifier cannot contain `{c}`"))),
        None => Ok(()),
    }
}

pub(super) fn content(text: &str) -> Result<Content, Flaw> {
    let (mut depth, mut deepest) = (0usize, 0);
    for (at, byte) in text.bytes().enumerate().filter(|(_, byte)| matches!(byte, b'(' | b')')) {
        depth = if byte == b'(' { depth + 1 } else { depth.saturating_sub(1) };
        deepest = deepest.max(depth);
        if depth > DEEPEST {
            return Err(Flaw::new(at..at + 1, format!("brackets nest more than {DEEPEST} deep")));
        }
    }
    stack::with_depth(deepest, FRAME, || {
        let Some(model) = parse(Rule::content, text, "content model")?.next() else {
            return Ok(Content::Empty);
        };
        Ok(match model.as_rule() {
            Rule::any => Content::Any,
            Rule::mixed => {
                let names = model.into_inner().filter(|part| part.as_rule() == Rule::name);
                Content::Mixed(
                    names.map(|part| name(&part).map(Box::from)).collect::<Result<_, _>>()?,
                )
            }
            Rule::group => Content::Elements(group(model)?),
            _ => Content::Empty,
        })
    })
}

fn group(pair: Pair<Rule>) -> Result<Particle, Flaw> {
    let once = |term| Particle { term, optional: false, repeated: false };
    let (mut items, mut is_choice) = (Vec::<Particle>::new(), false);
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::name => items.push(once(Term::Element(name(&part)?.into()))),
            Rule::group => items.push(group(part)?),
            Rule::bar => is_choice = true,
            Rule::bracket if is_choice => items = vec![once(Term::Choice(items))],
            Rule::bracket => items = vec![once(Term::Sequence(items))],
            Rule::count => {
                if let Some(last) = items.last_mut() {
                    (last.optional, last.repeated) = (part.as_str() != "+", part.as_str() != "?");
                }
            }
            _ => {}
        }
    }
    Ok(items.swap_remove(0))
}

pub(super) fn definitions(text: &str, entities: &mut Entities) -> Result<Vec<Definition>, Flaw> {
    let pairs = parse(Rule::definitions, text, "list of attributes")?;
    let pairs = pairs.filter(|pair| pair.as_rule() == Rule::definition);
    pairs.map(|pair| definition(pair, entities)).collect()
}

fn definition(pair: Pair<Rule>, entities: &mut Entities) -> Result<Definition, Flaw> {
    let offset = pair.as_span().start();
    let mut read =
        Definition { name: Arc::default(), kind: Kind::Text, presence: Presence::Implied, offset };
    let mut is_fixed = false;
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::name => read.name = name(&part)?.into(),
            Rule::kind if part.as_str() != "CDATA" => {
                read.kind = Kind::Tokenized(part.as_str().into());
            }
            Rule::enumeration => {
                let tokens = part.into_inner().filter(|token| token.as_rule() == Rule::name);
                read.kind = Kind::Enumerated(tokens.map(|token| token.as_str().into()).collect());
            }
            Rule::required => read.presence = Presence::Required,
            Rule::fixed => is_fixed = true,
            Rule::literal if part.as_str().contains('<') => {
                let flaw = Flaw::new(range(&part), "the value of an attribute cannot contain `<`");
                return Err(flaw.help("write it as `&lt;`"));
            }
            Rule::literal => {
                let mut value = String::new();
                let expanded = entities.attribute_value(unquoted(part.as_str()), &mut value);
                expanded.map_err(|flaw| flaw.moved_to(range(&part)))?;
                read.presence =
                    if is_fixed { Presence::Fixed(value) } else { Presence::Default(value) };
            }
            _ => {}
        }
    }
    Ok(read)
}
