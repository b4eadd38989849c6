//! From the grammar's flat list of tokens to a tree: precedence and brackets, with explicit stacks.

use std::ops::Range;

use pest::Parser;
use pest::error::InputLocation;

use super::tree::{Axis, Comparison, ExprId, Form, NodeTest, Operator, Step, Tree, Type};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::work::{Space, Work};
use crate::text::Source;
use crate::text::lexical::syntax_error;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/xpath.pest"]
struct Grammar;

type Pair<'i> = pest::iterators::Pair<'i, Rule>;

/// What waits for the operand that is being read.
enum Pending {
    /// An operator, with its left operand.
    Operator(Operator, ExprId),
    /// A minus sign, and where it is.
    Negation(usize),
    /// An opening bracket, and where it is.
    Bracket(Bracket, usize),
}

enum Bracket {
    Group,
    /// Where the function's name is, and the arguments so far.
    Call(Range<usize>, Vec<ExprId>),
    /// What the predicate filters.
    Predicate(ExprId),
}

/// How tightly a minus sign binds, on the scale of [`precedence`].
const NEGATION: u8 = 7;

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::Compare(comparison) if comparison.is_equality() => 3,
        Operator::Compare(_) => 4,
        Operator::Add | Operator::Subtract => 5,
        Operator::Scale => 6,
        Operator::Union => NEGATION + 1,
        Operator::Intersect | Operator::Except => NEGATION + 2,
        Operator::Slash => NEGATION + 3,
    }
}

fn operator(text: &str) -> Operator {
    match text {
        "or" => Operator::Or,
        "and" => Operator::And,
        "=" => Operator::Compare(Comparison::Equal),
        "!=" => Operator::Compare(Comparison::Unequal),
        "<" => Operator::Compare(Comparison::Less),
        "<=" => Operator::Compare(Comparison::AtMost),
        ">" => Operator::Compare(Comparison::Greater),
        ">=" => Operator::Compare(Comparison::AtLeast),
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" | "div" | "mod" => Operator::Scale,
        "|" | "union" => Operator::Union,
        "intersect" => Operator::Intersect,
        "except" => Operator::Except,
        _ => Operator::Slash,
    }
}

fn place(pair: &Pair) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

fn unquoted(literal: &str) -> String {
    literal[1..literal.len() - 1].to_owned()
}

/// Reads an expression, which must select nodes.
pub(super) fn parse(source: &Source, budget: &Budget) -> Result<Tree> {
    /// The parser's queue, the token and the expression, for a byte of the densest text.
    const SPACE_PER_BYTE: Space = Space::of::<[usize; 24]>();
    let read = || {
        budget.reserve(SPACE_PER_BYTE * source.text().len())?;
        let pairs = Grammar::parse(Rule::expression, source.text())
            .map_err(|error| diagnose(source, &error))?;
        let leaves = pairs.clone().flatten().filter(|pair| pair.clone().into_inner().is_empty());
        let tokens = leaves.map(|pair| place(&pair)).filter(|token| !token.is_empty()).collect();
        let (exprs, whole) = (IdVec::default(), ExprId::NONE);
        let tree = Tree { source: source.clone(), exprs, whole, tokens };
        let mut reader = Reader { tree, pending: Vec::new(), operand: None };
        let mut meter = budget.meter();
        for pair in pairs {
            meter.spend(Work::ALLOCATION)?;
            reader.token(pair)?;
        }
        reader.finish()
    };
    read().map_err(|error| error.during(format_args!("reading {}", source.name())))
}

struct Reader {
    tree: Tree,
    pending: Vec<Pending>,
    /// The operand that has just ended.
    operand: Option<ExprId>,
}

impl Reader {
    fn token(&mut self, pair: Pair) -> Result<()> {
        let (place, text) = (place(&pair), pair.as_str());
        let mut leaf = |form| Some(self.tree.leaf(form, place.clone()));
        match pair.as_rule() {
            Rule::literal => self.operand = leaf(Form::Literal(unquoted(text))),
            Rule::number => self.operand = leaf(Form::Number(text.parse().unwrap_or(f64::NAN))),
            Rule::variable => self.operand = leaf(Form::Variable),
            Rule::root => {
                self.operand = leaf(Form::Root);
                if let Some(Pending::Operator(Operator::Slash, _)) = self.pending.last() {
                    let place = place.start..place.start + 1;
                    return Err(self.tree.error(&place, "expected a step, but found `/`"));
                }
            }
            Rule::step => self.operand = Some(self.step(pair)?),
            Rule::negation => self.pending.push(Pending::Negation(place.start)),
            Rule::open => self.pending.push(Pending::Bracket(Bracket::Group, place.start)),
            Rule::call => {
                let head = pair.into_inner().next().map_or(0..0, |name| self::place(&name));
                self.pending.push(Pending::Bracket(Bracket::Call(head, Vec::new()), place.end - 1));
            }
            Rule::open_square => {
                let predicate = self.operand.take().map(Bracket::Predicate);
                self.pending.extend(predicate.map(|open| Pending::Bracket(open, place.start)));
            }
            Rule::operator | Rule::slash => self.infix(operator(text))?,
            Rule::descend => {
                self.infix(Operator::Slash)?;
                self.operand = Some(self.tree.abbreviation(Axis::DescendantOrSelf, place));
                self.infix(Operator::Slash)?;
            }
            Rule::comma => match (self.reduce(0)?, self.pending.last_mut()) {
                (argument, Some(Pending::Bracket(Bracket::Call(_, arguments), _))) => {
                    arguments.extend(argument);
                }
                _ => {
                    let error = self.tree.error(&place, "a `,` belongs between arguments");
                    return Err(error.with_help("join paths with `|`, and conditions with `or`"));
                }
            },
            Rule::close | Rule::close_square => self.operand = Some(self.close(place)?),
            _ => {}
        }
        Ok(())
    }

    fn infix(&mut self, operator: Operator) -> Result<()> {
        let left = self.reduce(precedence(operator))?;
        self.pending.extend(left.map(|left| Pending::Operator(operator, left)));
        Ok(())
    }

    /// Takes the operand, after applying the waiting operators that bind at least this tightly.
    fn reduce(&mut self, level: u8) -> Result<Option<ExprId>> {
        let Some(mut operand) = self.operand.take() else { return Ok(None) };
        loop {
            operand = match self.pending.last() {
                Some(&Pending::Operator(operator, left)) if precedence(operator) >= level => {
                    self.tree.operation(operator, left, operand)?
                }
                Some(&Pending::Negation(start)) if NEGATION >= level => {
                    self.tree.negation(start, operand)
                }
                _ => return Ok(Some(operand)),
            };
            self.pending.pop();
        }
    }

    /// Ends the innermost bracket with the one at `place`.
    fn close(&mut self, place: Range<usize>) -> Result<ExprId> {
        let (inner, end) = (self.reduce(0)?, place.end);
        let found = self.tree.source.text()[place.clone()].to_owned();
        match (self.pending.pop(), inner, found.as_str()) {
            (Some(Pending::Bracket(Bracket::Group, start)), Some(inner), ")") => {
                Ok(self.tree.group(inner, start..end))
            }
            (Some(Pending::Bracket(Bracket::Call(head, mut arguments), _)), last, ")") => {
                arguments.extend(last);
                self.tree.call(head, arguments, end)
            }
            (Some(Pending::Bracket(Bracket::Predicate(base), _)), Some(inner), "]") => {
                self.tree.filter(base, inner, end)
            }
            (Some(Pending::Bracket(_, start)), ..) => Err(self.unclosed(start)),
            _ => {
                let error = self.tree.error(&place, format!("this `{found}` closes nothing"));
                Err(error.with_help("remove it"))
            }
        }
    }

    fn unclosed(&self, start: usize) -> Error {
        let open = &self.tree.source.text()[start..start + 1];
        let error = self.tree.error(&(start..start + 1), format!("this `{open}` is never closed"));
        error.with_help(format!("add a `{}`", if open == "[" { ']' } else { ')' }))
    }

    fn step(&mut self, step: Pair) -> Result<ExprId> {
        let (whole, mut axis) = (place(&step), Axis::Child);
        for part in step.into_inner() {
            let (place, text) = (place(&part), part.as_str());
            let test = match part.as_rule() {
                Rule::parent => return Ok(self.tree.abbreviation(Axis::Parent, place)),
                Rule::context => break,
                Rule::node_type => self.node_type(part)?,
                Rule::name_test => {
                    let (prefix, local) = text.split_once(':').unzip();
                    let local = local.unwrap_or(text).to_owned();
                    NodeTest::Name { prefix: prefix.map(str::to_owned), local }
                }
                _ => {
                    axis = self.axis(&part)?;
                    continue;
                }
            };
            return Ok(self.tree.leaf(Form::Step(Step { axis, test, place }), whole));
        }
        Ok(self.tree.abbreviation(Axis::Itself, whole))
    }

    fn axis(&self, pair: &Pair) -> Result<Axis> {
        let name = if pair.as_rule() == Rule::at { "attribute" } else { pair.as_str() };
        let found = Axis::NAMES.iter().find(|known| known.0 == name);
        found.map(|known| known.1).ok_or_else(|| {
            let error = self.tree.error(&place(pair), format!("there is no axis `{name}`"));
            error.suggest(name, Axis::NAMES.map(|known| known.0))
        })
    }

    fn node_type(&self, pair: Pair) -> Result<NodeTest> {
        let mut parts = pair.into_inner();
        let name = parts.next().map_or("", |name| name.as_str());
        match (name, parts.find(|part| part.as_rule() == Rule::literal)) {
            ("node", None) => Ok(NodeTest::Node),
            ("text", None) => Ok(NodeTest::Text),
            ("comment", None) => Ok(NodeTest::Comment),
            ("node" | "text" | "comment", Some(literal)) => {
                let error =
                    self.tree.error(&place(&literal), format!("`{name}` takes no argument"));
                Err(error.with_help(format!("compare it: `{name}() = {}`", literal.as_str())))
            }
            (_, target) => Ok(NodeTest::Instruction(target.map(|name| unquoted(name.as_str())))),
        }
    }

    fn finish(mut self) -> Result<Tree> {
        let whole = self.reduce(0)?;
        if let Some(&Pending::Bracket(_, start)) = self.pending.last() {
            return Err(self.unclosed(start));
        }
        let whole = whole.ok_or_else(|| self.tree.source.end().error("expected an expression"))?;
        let expr = &self.tree.exprs[whole];
        if !matches!(expr.value, Type::Nodes | Type::Any) {
            let message = format!("this is {}, and selects no nodes", expr.value.noun());
            return Err(self.tree.error(&expr.place, message).with_help(match expr.value {
                Type::Boolean => "make it a predicate, as in `/*[…]` or `//item[…]`",
                _ => "give a path; `query --count` counts its nodes",
            }));
        }
        Ok(Tree { whole, ..self.tree })
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::step | Rule::root => "a step",
        Rule::literal | Rule::number | Rule::variable => "a value",
        Rule::name_test => "a name",
        Rule::operator => "an operator",
        Rule::slash => "`/`",
        Rule::open_square => "`[`",
        Rule::close | Rule::close_square => "a closing bracket",
        _ => return None,
    })
}

/// A syntax error, with the fix for the commonest.
fn diagnose(source: &Source, error: &pest::error::Error<Rule>) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let (before, rest) = source.text().split_at(at);
    if let Some(quote) = rest.chars().next().filter(|first| matches!(first, '"' | '\''))
        && !rest[1..].contains(quote)
    {
        let error = source.error(at..at + 1, "this quote is never closed");
        return error.with_help(format!("end it with `{quote}`"));
    } else if rest.starts_with("(:") {
        return source
            .error(at..at + 2, "this comment is never closed")
            .with_help("end it with `:)`");
    }
    let starts = |texts: &[&str]| texts.iter().any(|text| rest.starts_with(text));
    let help = if starts(&["="]) && before.ends_with('=') {
        "compare with a single `=`"
    } else if starts(&["&lt;", "&gt;", "&amp;", "&quot;", "&apos;"]) {
        "write the character itself, as it is once the stylesheet has been read"
    } else if starts(&["&", "AND", "OR"]) || starts(&["|"]) && before.ends_with('|') {
        "the connectives are `and` and `or`"
    } else if starts(&["!"]) {
        "negate with `not(…)`"
    } else if starts(&["‘", "’", "“", "”"]) {
        "use straight quotes: `'` or `\"`"
    } else if starts(&["#"]) {
        "a comment is written `(: like this :)`"
    } else {
        return syntax_error(source, error, describe);
    };
    syntax_error(source, error, describe).with_help(help)
}
