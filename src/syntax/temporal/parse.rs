//! Tokens to a tree, by operator precedence. The stacks are on the heap, so depth costs nothing.

use super::tokens::{Class, Token};
use super::tree::{Binary, Leaf, Node, NodeId, Tree};
use crate::kernel::error::{Error, Result};
use crate::text::Source;
use crate::text::lexical::{closes_nothing, never_closed};

/// A higher number binds more tightly. All binary operators group to the right.
fn strength(class: Class) -> u8 {
    match class {
        Class::Binary(Binary::Iff) => 1,
        Class::Binary(Binary::Implies) => 2,
        Class::Binary(Binary::Or) => 3,
        Class::Binary(Binary::And) => 4,
        Class::Binary(_) => 5,
        Class::Unary(_) => 6,
        Class::Leaf(_) | Class::Open | Class::Close | Class::End => 0,
    }
}

#[derive(Default)]
struct Parser<'a> {
    tree: Tree<'a>,
    operands: Vec<NodeId>,
    /// Operators and opening brackets.
    waiting: Vec<Token<'a>>,
}

impl<'a> Parser<'a> {
    /// Applies the waiting operators that bind more tightly than `next`.
    fn reduce(&mut self, next: Class) {
        while let Some(operator) = self.waiting.pop_if(|top| strength(top.class) > strength(next)) {
            let right = self.operands.pop().unwrap_or_default();
            let (node, start) = match operator.class {
                Class::Unary(unary) => (Node::Unary(unary, right), operator.bytes.start),
                Class::Binary(binary) => {
                    let left = self.operands.pop().unwrap_or_default();
                    (Node::Binary(binary, [left, right]), self.tree[left].1.start)
                }
                _ => unreachable!("only operators have a strength"),
            };
            self.operands.push(self.tree.push((node, start..self.tree[right].1.end)));
        }
    }
}

/// The tree of `tokens`, whose last node is the whole formula.
pub(super) fn parse<'a>(source: &Source, tokens: &[Token<'a>]) -> Result<Tree<'a>> {
    let (mut parser, mut wants_operand) = (Parser::default(), true);
    for (at, token) in tokens.iter().enumerate() {
        let before = tokens[..at].last();
        match (token.class, wants_operand) {
            (Class::Leaf(leaf), true) => {
                parser.operands.push(parser.tree.push((Node::Leaf(leaf), token.bytes.clone())));
                wants_operand = false;
            }
            (Class::Unary(_) | Class::Open, true) => parser.waiting.push(token.clone()),
            (Class::Binary(_), false) => {
                parser.reduce(token.class);
                parser.waiting.push(token.clone());
                wants_operand = true;
            }
            (Class::Close, false) => {
                parser.reduce(token.class);
                let unopened = || source.point(closes_nothing(), token.bytes.clone());
                let open = parser.waiting.pop().ok_or_else(unopened)?;
                let inner = parser.operands.last().copied().unwrap_or_default();
                parser.tree[inner].1 = open.bytes.start..token.bytes.end;
            }
            (Class::End, false) => {
                parser.reduce(token.class);
                if let Some(open) = parser.waiting.pop() {
                    return Err(source.point(never_closed().with_help("add a `)`"), open.bytes));
                }
            }
            (_, true) => return Err(no_operand(source, before, token)),
            (_, false) => return Err(no_operator(source, before, token)),
        }
    }
    Ok(parser.tree)
}

fn expected(source: &Source, what: &str, token: &Token) -> Error {
    let found = match token.class {
        Class::End => "the end of the input".to_owned(),
        _ => format!("`{}`", &source.text()[token.bytes.clone()]),
    };
    source.error(token.bytes.clone(), format!("expected {what}, but found {found}"))
}

fn no_operand(source: &Source, before: Option<&Token>, token: &Token) -> Error {
    let text = |token: &Token| &source.text()[token.bytes.clone()];
    let is_word =
        |token: &&Token| text(token).chars().all(char::is_alphabetic) && token.class != Class::End;
    let help = match ([Some(token), before].into_iter().flatten().find(is_word).map(text), before) {
        (Some(word), _) => {
            format!("`{word}` is an operator; a proposition of that name is `\"{word}\"`")
        }
        (None, Some(before)) => format!("put a formula after `{}`", text(before)),
        (None, None) => "a file holds one formula, such as `G(request -> F grant)`".to_owned(),
    };
    expected(source, "a formula", token).with_help(help)
}

/// What a proposition that stands where an operator would was probably meant to be.
fn meant_operator(name: &str) -> Option<&'static str> {
    const SPELLINGS: &[(&[&str], &str)] = &[
        (&["and"], "&"),
        (&["or"], "|"),
        (&["not"], "!"),
        (&["implies"], "->"),
        (&["iff"], "<->"),
        (&["xor"], "<-> !"),
        (&["x", "next"], "X[!]"),
        (&["n", "wx", "wnext"], "WX"),
        (&["f", "eventually", "finally"], "F"),
        (&["g", "always", "globally"], "G"),
        (&["u", "until"], "U"),
        (&["w"], "W"),
        (&["r", "v", "release"], "R"),
        (&["z", "wy"], "WY"),
        (&["since"], "S"),
    ];
    let spells =
        |(names, _): &&(&[&str], &str)| names.iter().any(|each| each.eq_ignore_ascii_case(name));
    SPELLINGS.iter().find(spells).map(|&(_, operator)| operator)
}

fn no_operator(source: &Source, before: Option<&Token>, token: &Token) -> Error {
    let misspelled = |token: &Token| {
        let Class::Leaf(Leaf::Proposition(name)) = token.class else { return None };
        meant_operator(name).map(|operator| format!("write `{operator}` for `{name}`"))
    };
    let help = misspelled(token).or_else(|| misspelled(before?));
    let help = help.unwrap_or_else(|| "join two formulas with `&`, `|`, `->` or `U`".to_owned());
    expected(source, "an operator", token).with_help(help)
}
