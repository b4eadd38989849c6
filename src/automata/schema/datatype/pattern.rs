//! The `pattern` facet: XML Schema's regular expressions over classes of characters.

use std::ops::RangeInclusive;

use fastrand::Rng;
use pest::Parser;
use pest::iterators::Pairs;
use pest::unicode as category;

use super::regular::Regular;
use crate::kernel::error::{Error, Result};
use crate::text::xml::{continues_name, is_character, starts_name};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/xsd_pattern.pest"]
struct Grammar;

type Pair<'i> = pest::iterators::Pair<'i, Rule>;
type Test = fn(char) -> bool;

/// Matching recurses as deep as brackets nest.
const DEEPEST: usize = 100;

#[rustfmt::skip]
const CATEGORIES: [(&str, Test); 36] = [
    ("L", category::LETTER), ("Lu", category::UPPERCASE_LETTER), ("Ll", category::LOWERCASE_LETTER),
    ("Lt", category::TITLECASE_LETTER), ("Lm", category::MODIFIER_LETTER),
    ("Lo", category::OTHER_LETTER), ("M", category::MARK), ("Mn", category::NONSPACING_MARK),
    ("Mc", category::SPACING_MARK), ("Me", category::ENCLOSING_MARK), ("N", category::NUMBER),
    ("Nd", category::DECIMAL_NUMBER), ("Nl", category::LETTER_NUMBER), ("No", category::OTHER_NUMBER),
    ("P", category::PUNCTUATION), ("Pc", category::CONNECTOR_PUNCTUATION),
    ("Pd", category::DASH_PUNCTUATION), ("Ps", category::OPEN_PUNCTUATION),
    ("Pe", category::CLOSE_PUNCTUATION), ("Pi", category::INITIAL_PUNCTUATION),
    ("Pf", category::FINAL_PUNCTUATION), ("Po", category::OTHER_PUNCTUATION),
    ("Z", category::SEPARATOR), ("Zs", category::SPACE_SEPARATOR), ("Zl", category::LINE_SEPARATOR),
    ("Zp", category::PARAGRAPH_SEPARATOR), ("S", category::SYMBOL), ("Sm", category::MATH_SYMBOL),
    ("Sc", category::CURRENCY_SYMBOL), ("Sk", category::MODIFIER_SYMBOL),
    ("So", category::OTHER_SYMBOL), ("C", category::OTHER), ("Cc", category::CONTROL),
    ("Cf", category::FORMAT), ("Co", category::PRIVATE_USE), ("Cn", category::UNASSIGNED),
];

/// A set of characters.
#[derive(Clone, Debug)]
enum Class {
    Range(RangeInclusive<char>),
    Test(Test),
    Union(Vec<Class>),
    Difference(Box<[Class; 2]>),
}

impl Class {
    fn complement_if(self, negated: bool) -> Class {
        if negated { Class::Difference(Box::new([Class::Test(|_| true), self])) } else { self }
    }

    fn contains(&self, c: char) -> bool {
        match self {
            Class::Range(range) => range.contains(&c),
            Class::Test(test) => test(c),
            Class::Union(parts) => parts.iter().any(|part| part.contains(c)),
            Class::Difference(parts) => parts[0].contains(c) && !parts[1].contains(c),
        }
    }

    /// A member, among the first `choices` of the plainest.
    fn member(&self, random: &mut Rng, choices: usize) -> Option<char> {
        if let Class::Range(range) = self {
            return range
                .clone()
                .filter(|&c| is_character(c))
                .take(random.usize(1..=choices))
                .last();
        }
        let plain = ('a'..='z').chain('1'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
        let wanted = |&c: &char| self.contains(c) && is_character(c);
        let plain = plain.filter(wanted).take(random.usize(1..=choices)).last();
        plain.or_else(|| ('\t'..=char::MAX).find(wanted))
    }
}

/// Two patterns are equal if they are written alike.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub text: String,
    expression: Regular<Class>,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Pattern> {
        if nesting(text) > DEEPEST {
            let error = Error::input(format!("this pattern nests more than {DEEPEST} levels deep"));
            return Err(error.with_help("leave out needless brackets"));
        }
        let mut pairs = Grammar::parse(Rule::whole, text).map_err(|error| {
            use pest::error::LineColLocation::{Pos, Span};
            let (Pos((_, column)) | Span((_, column), _)) = error.line_col;
            Error::input(format!("the pattern `{text}` is malformed at its character {column}"))
                .with_help(
                    "close each bracket, and write `\\` before a sign that stands for itself",
                )
        })?;
        let text = strictly_written(text, pairs.clone());
        let expression = pairs.next().map_or(Ok(Regular::Sequence(Vec::new())), expression)?;
        Ok(Pattern { text, expression })
    }

    /// The texts that match either.
    pub fn or(self, other: Pattern) -> Pattern {
        let branches =
            [self.expression, other.expression].into_iter().flat_map(|side| match side {
                Regular::Choice(branches) => branches,
                other => vec![other],
            });
        Pattern {
            text: self.text + "|" + &other.text,
            expression: Regular::Choice(branches.collect()),
        }
    }

    pub fn matches(&self, text: &str) -> bool {
        let characters: Vec<char> = text.chars().collect();
        self.expression.matches(&characters, &|class, &c| class.contains(c))
    }

    /// A random match, which is longer and more varied as `extra` grows.
    pub fn generate(&self, random: &mut Rng, extra: usize, mut fuel: usize) -> Option<String> {
        let mut classes = Vec::new();
        self.expression.generate(random, extra, &mut fuel, &mut classes)?;
        let choices = if extra > 1 { random.usize(1..=usize::from(b'~')) } else { 1 };
        classes.iter().map(|class| class.member(random, choices)).collect()
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.text == other.text
    }
}

impl Eq for Pattern {}

impl std::hash::Hash for Pattern {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

/// The text with just the escapes that the standard wants, as Jing accepts no other.
fn strictly_written(text: &str, pairs: Pairs<'_, Rule>) -> String {
    const SIGNS: &str = "nrt\\|.?*+(){}-[]^";
    let (mut written, mut copied) = (String::new(), 0);
    for pair in pairs.flatten() {
        let start = pair.as_span().start();
        let (added, skipped) = match (pair.as_rule(), pair.as_str()) {
            (Rule::member, "-") | (Rule::plain, "{" | "}") => ("\\", 0),
            (Rule::escaped, escape) if !escape.ends_with(|c| SIGNS.contains(c)) => ("", 1),
            _ => continue,
        };
        written.extend([&text[copied..start], added]);
        copied = start + skipped;
    }
    written + &text[copied..]
}

/// How deep groups and classes nest.
fn nesting(text: &str) -> usize {
    let (mut groups, mut classes, mut deepest) = (0usize, 0usize, 0);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' => classes += 1,
            b']' => classes = classes.saturating_sub(1),
            b'(' if classes == 0 => groups += 1,
            b')' if classes == 0 => groups = groups.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(groups + classes);
    }
    deepest
}

fn expression(pair: Pair<'_>) -> Result<Regular<Class>> {
    let parts = |pair: Pair<'_>| pair.into_inner().map(expression).collect::<Result<_>>();
    Ok(match pair.as_rule() {
        Rule::choice => Regular::Choice(parts(pair)?),
        Rule::branch => Regular::Sequence(parts(pair)?),
        Rule::piece => {
            let parts: Vec<_> = pair.into_inner().collect();
            let atom = expression(parts[0].clone())?;
            let Some(quantifier) = parts.get(1) else { return Ok(atom) };
            let (min, max) = bounds(quantifier.as_str());
            if max.is_some_and(|max| max < min) {
                let message = format!("the count `{}` runs backwards", quantifier.as_str());
                return Err(Error::input(message).with_help("put the smaller number first"));
            }
            atom.repeat(min, max)
        }
        _ => Regular::Item(class(pair)?),
    })
}

fn bounds(quantifier: &str) -> (usize, Option<usize>) {
    let number = |digits: &str| digits.parse().unwrap_or(usize::MAX);
    match quantifier.trim_matches(['{', '}']) {
        "?" => (0, Some(1)),
        "*" => (0, None),
        "+" => (1, None),
        count => match count.split_once(',') {
            None => (number(count), Some(number(count))),
            Some((min, "")) => (number(min), None),
            Some((min, max)) => (number(min), Some(number(max))),
        },
    }
}

fn class(pair: Pair<'_>) -> Result<Class> {
    let text = pair.as_str();
    let capital = text.chars().nth(1).is_some_and(|letter| letter.is_ascii_uppercase());
    Ok(match pair.as_rule() {
        Rule::class => {
            let (mut members, mut removed) = (Vec::new(), None);
            for part in pair.into_inner() {
                match part.as_rule() {
                    Rule::negated => {}
                    Rule::removed => removed = part.into_inner().next().map(class).transpose()?,
                    _ => members.push(class(part)?),
                }
            }
            let kept = Class::Union(members).complement_if(text.starts_with("[^"));
            match removed {
                Some(removed) => Class::Difference(Box::new([kept, removed])),
                None => kept,
            }
        }
        Rule::range => {
            let ends: Vec<char> = pair.into_inner().map(|end| character(end.as_str())).collect();
            Class::Range(ends[0]..=ends[1])
        }
        Rule::property => {
            property(text["\\p".len()..].trim_matches(['{', '}']))?.complement_if(capital)
        }
        Rule::family => Class::Test(match text.to_ascii_lowercase().as_str() {
            "\\s" => |c| matches!(c, ' ' | '\t' | '\n' | '\r'),
            "\\i" => starts_name,
            "\\c" => continues_name,
            "\\d" => category::DECIMAL_NUMBER,
            _ => |c| !(category::PUNCTUATION(c) || category::SEPARATOR(c) || category::OTHER(c)),
        })
        .complement_if(capital),
        Rule::dot => Class::Test(|c| !matches!(c, '\n' | '\r')),
        _ => Class::Range(character(text)..=character(text)),
    })
}

fn character(written: &str) -> char {
    match written {
        "\\n" => '\n',
        "\\r" => '\r',
        "\\t" => '\t',
        _ => written.chars().next_back().unwrap_or_default(),
    }
}

/// A general category, such as `Lu`, or a block, such as `IsBasicLatin`.
fn property(name: &str) -> Result<Class> {
    /// Every block starts at a multiple of this.
    const COLUMN: usize = 16;
    if let Some(&(_, test)) = CATEGORIES.iter().find(|row| row.0 == name) {
        return Ok(Class::Test(test));
    }
    let renamed = match name.strip_prefix("Is").unwrap_or_default() {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => "PrivateUseArea",
        // XML has no such characters.
        "HighSurrogates" | "HighPrivateUseSurrogates" | "LowSurrogates" => {
            return Ok(Class::Union(Vec::new()));
        }
        other => other,
    };
    let mut blocks =
        ('\0'..=char::MAX).step_by(COLUMN).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| block.name().chars().filter(|&c| c != ' ').eq(renamed.chars()));
    let range =
        block.and_then(|block| Some(char::from_u32(block.start())?..=char::from_u32(block.end())?));
    range.map(Class::Range).ok_or_else(|| {
        Error::input(format!("`{name}` is neither a category nor a block of Unicode"))
            .with_help("a category is written like `Lu`, and a block like `IsBasicLatin`")
    })
}
