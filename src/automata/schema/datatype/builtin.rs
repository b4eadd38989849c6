//! The atomic types of XML Schema part 2: their spellings, and the values that these stand for.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_rational::BigRational;

use super::number::{decimal, floating};
use super::time::{Duration, Moment};
use crate::automata::schema::name::XML;
use crate::text::xml::{continues_name, is_local_name, is_name};

/// The namespace that each prefix stands for where a text is written. The default has the empty one.
pub(crate) type Prefixes<'p> = &'p dyn Fn(&str) -> Option<String>;

/// What a text means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Text(String),
    Boolean(bool),
    Decimal(BigRational),
    /// The bits of an `f64`.
    Floating(u64),
    Duration(Duration),
    Moment(Moment),
    /// The text in one spelling, and the number of bytes that it encodes.
    Binary(String, usize),
    Name {
        namespace: String,
        local: String,
    },
}

impl Value {
    pub fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            _ if self == other => Some(Ordering::Equal),
            (Value::Decimal(a), Value::Decimal(b)) => Some(a.cmp(b)),
            (Value::Floating(a), Value::Floating(b)) => {
                f64::from_bits(*a).partial_cmp(&f64::from_bits(*b))
            }
            (Value::Duration(a), Value::Duration(b)) => a.compare(b),
            (Value::Moment(a), Value::Moment(b)) => a.compare(b),
            _ => None,
        }
    }

    /// What the `length` facets measure, if they apply.
    pub fn length(&self) -> Option<usize> {
        match self {
            Value::Text(text) => Some(text.chars().count()),
            Value::Binary(_, length) => Some(*length),
            _ => None,
        }
    }
}

/// How the values of a type are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Any text, as it stands.
    String,
    /// Any text, with all white space read as spaces.
    Line,
    /// Any text. Here and below, white space is trimmed and each run of it is one space.
    Token,
    Language,
    NameToken,
    Name,
    LocalName,
    Uri,
    QualifiedName,
    Boolean,
    Decimal,
    /// Between two bounds. The extreme numbers stand for none.
    Integer(i128, i128),
    Float,
    Double,
    Duration,
    /// In a layout that [`Moment::parse`] reads.
    Moment(&'static str),
    Hexadecimal,
    Base64,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// The type that this one restricts.
    pub base: &'static str,
    pub(super) form: Form,
    /// Valid texts, the plainest first, with `|` between them.
    pub(super) samples: &'static str,
}

const fn row(name: &'static str, base: &'static str, form: Form, samples: &'static str) -> Builtin {
    Builtin { name, base, form, samples }
}

const fn signed(bits: u32) -> Form {
    Form::Integer(-(1 << (bits - 1)), (1 << (bits - 1)) - 1)
}

const fn unsigned(bits: u32) -> Form {
    Form::Integer(0, (1 << bits) - 1)
}

const ANY: &str = "anySimpleType";

#[rustfmt::skip]
pub(crate) static BUILTINS: [Builtin; 41] = [
    row("string", ANY, Form::String, "text|two words|1|"),
    row("normalizedString", "string", Form::Line, "text|two words|1|"),
    row("token", "normalizedString", Form::Token, "text|two words|1|"),
    row("language", "token", Form::Language, "en|en-GB|fr"),
    row("NMTOKEN", "token", Form::NameToken, "token|1|a:b"),
    row("Name", "token", Form::Name, "name|a:b|_"),
    row("NCName", "Name", Form::LocalName, "name|_"),
    row("ID", "NCName", Form::LocalName, "id|_"),
    row("IDREF", "NCName", Form::LocalName, "id|_"),
    row("ENTITY", "NCName", Form::LocalName, "entity|_"),
    row("anyURI", ANY, Form::Uri, "uri|http://example.org/|"),
    row("QName", ANY, Form::QualifiedName, "name|xml:name"),
    row("NOTATION", ANY, Form::QualifiedName, "name"),
    row("boolean", ANY, Form::Boolean, "true|false|1|0"),
    row("decimal", ANY, Form::Decimal, "1|0|-1|1.5|0.001"),
    row("integer", "decimal", Form::Integer(i128::MIN, i128::MAX), "1|0|-1"),
    row("nonPositiveInteger", "integer", Form::Integer(i128::MIN, 0), "0|-1"),
    row("negativeInteger", "nonPositiveInteger", Form::Integer(i128::MIN, -1), "-1"),
    row("long", "integer", signed(i64::BITS), "1|0|-1"),
    row("int", "long", signed(i32::BITS), "1|0|-1"),
    row("short", "int", signed(i16::BITS), "1|0|-1"),
    row("byte", "short", signed(i8::BITS), "1|0|-1"),
    row("nonNegativeInteger", "integer", Form::Integer(0, i128::MAX), "1|0"),
    row("positiveInteger", "nonNegativeInteger", Form::Integer(1, i128::MAX), "1"),
    row("unsignedLong", "nonNegativeInteger", unsigned(u64::BITS), "1|0"),
    row("unsignedInt", "unsignedLong", unsigned(u32::BITS), "1|0"),
    row("unsignedShort", "unsignedInt", unsigned(u16::BITS), "1|0"),
    row("unsignedByte", "unsignedShort", unsigned(u8::BITS), "1|0"),
    row("float", ANY, Form::Float, "1|0|-1|1.5|1E9|INF"),
    row("double", ANY, Form::Double, "1|0|-1|1.5|1E9|INF"),
    row("duration", ANY, Form::Duration, "P1D|PT1S|P1Y|-P1D"),
    row("dateTime", ANY, Form::Moment("Y-M-DTh:m:s"), "2000-01-01T12:00:00|2000-01-01T12:00:00Z"),
    row("date", ANY, Form::Moment("Y-M-D"), "2000-01-01|2000-01-01Z"),
    row("time", ANY, Form::Moment("h:m:s"), "12:00:00|12:00:00Z"),
    row("gYearMonth", ANY, Form::Moment("Y-M"), "2000-01|2000-01Z"),
    row("gYear", ANY, Form::Moment("Y"), "2000|2000Z"),
    row("gMonthDay", ANY, Form::Moment("--M-D"), "--01-01|--01-01Z"),
    row("gDay", ANY, Form::Moment("---D"), "---01|---01Z"),
    row("gMonth", ANY, Form::Moment("--M"), "--01|--01Z"),
    row("hexBinary", ANY, Form::Hexadecimal, "0F|"),
    row("base64Binary", ANY, Form::Base64, "AAAA|AA==|"),
];

pub(super) const STRING: &Builtin = &BUILTINS[0];
pub(super) const LINE: &Builtin = &BUILTINS[1];
pub(super) const TOKEN: &Builtin = &BUILTINS[2];

impl Builtin {
    pub(super) fn named(name: &str) -> Option<&'static Builtin> {
        BUILTINS.iter().find(|builtin| builtin.name == name)
    }
}

/// The built-in lists, each of one item or more, and the types of their items.
pub(crate) const LISTS: [(&str, &str); 3] =
    [("NMTOKENS", "NMTOKEN"), ("IDREFS", "IDREF"), ("ENTITIES", "ENTITY")];

impl Form {
    /// Applies the type's rule for white space.
    pub fn normalize(self, text: &str) -> Cow<'_, str> {
        match self {
            _ if !text.bytes().any(|byte| byte.is_ascii_whitespace()) => text.into(),
            Form::String => text.into(),
            Form::Line => text.replace(['\t', '\n', '\r'], " ").into(),
            _ => text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into(),
        }
    }

    /// The value of a normalized text, if it has one.
    pub fn value(self, text: &str, prefixes: Prefixes<'_>) -> Option<Value> {
        let text_if = |valid: bool| valid.then(|| Value::Text(text.to_owned()));
        match self {
            Form::String | Form::Line | Form::Token => text_if(true),
            Form::Language => text_if(is_language(text)),
            Form::NameToken => text_if(!text.is_empty() && text.chars().all(continues_name)),
            Form::Name => text_if(is_name(text)),
            Form::LocalName => text_if(is_local_name(text)),
            Form::Uri => text_if(is_uri(text)),
            Form::QualifiedName => {
                let (namespace, local) = match text.split_once(':') {
                    Some(("xml", local)) => (XML.into(), local),
                    Some((prefix, local)) if is_local_name(prefix) => (prefixes(prefix)?, local),
                    _ => (prefixes("").unwrap_or_default(), text),
                };
                is_local_name(local).then(|| Value::Name { namespace, local: local.to_owned() })
            }
            Form::Boolean => matches!(text, "true" | "false" | "1" | "0")
                .then(|| Value::Boolean(matches!(text, "true" | "1"))),
            Form::Decimal => decimal(text).map(Value::Decimal),
            Form::Integer(least, most) => {
                let beyond = if text.starts_with('-') { i128::MIN } else { i128::MAX };
                let fits =
                    !text.contains('.') && (least..=most).contains(&text.parse().unwrap_or(beyond));
                decimal(text).filter(|_| fits).map(Value::Decimal)
            }
            Form::Float | Form::Double => {
                floating(text, self == Form::Float).map(|number| Value::Floating(number.to_bits()))
            }
            Form::Duration => Duration::parse(text).map(Value::Duration),
            Form::Moment(layout) => Moment::parse(layout, text).map(Value::Moment),
            Form::Hexadecimal => {
                let valid = text.len().is_multiple_of(2)
                    && text.bytes().all(|byte| byte.is_ascii_hexdigit());
                valid.then(|| Value::Binary(text.to_ascii_uppercase(), text.len() / 2))
            }
            Form::Base64 => base64(text.replace(' ', "")),
        }
    }
}

fn is_language(text: &str) -> bool {
    const LONGEST_PART: usize = 8;
    text.split('-').enumerate().all(|(index, part)| {
        let fits = |c: char| c.is_ascii_alphabetic() || (index > 0 && c.is_ascii_digit());
        (1..=LONGEST_PART).contains(&part.len()) && part.chars().all(fits)
    })
}

/// Characters that a URI lacks are allowed, since they can be escaped. So little can be wrong.
fn is_uri(text: &str) -> bool {
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    let first_segment = text.split(['/', '?', '#']).next().unwrap_or_default();
    // Before the query, brackets can only enclose the address of a host.
    let path = text.split(['?', '#']).next().unwrap_or_default();
    let has_address = path.contains("//[") || path.contains("@[");
    ['[', ']'].iter().all(|&bracket| path.matches(bracket).count() == usize::from(has_address))
        && text.split('%').skip(1).all(is_escape)
        && text.matches('#').count() <= 1
        && first_segment.split_once(':').is_none_or(|(scheme, _)| is_scheme(scheme))
}

fn base64(text: String) -> Option<Value> {
    let digits = text.trim_end_matches('=');
    // The bits of the last digit that belong to no byte must be zero.
    let ends_well = match text.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(|c| "AQgw".contains(c)),
        _ => false,
    };
    let is_digit = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/');
    let valid = ends_well && text.len().is_multiple_of(4) && digits.chars().all(is_digit);
    let length = digits.len() * 3 / 4;
    valid.then_some(Value::Binary(text, length))
}
