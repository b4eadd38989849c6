//! The functions that an expression may call. Few are decided, but the type of each must be known:
//! as a predicate, a number is a position.

use std::ops::RangeInclusive;

use super::tree::{Dependence, Type};

pub(super) struct Function {
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
    pub value: Type,
}

const fn function(name: &'static str, arguments: RangeInclusive<usize>, value: Type) -> Function {
    Function { name, arguments, value }
}

pub(super) const FUNCTIONS: &[Function] = &[
    // XPath 1.0.
    function("last", 0..=0, Type::Number),
    function("position", 0..=0, Type::Number),
    function("count", 1..=1, Type::Number),
    function("id", 1..=1, Type::Nodes),
    function("local-name", 0..=1, Type::String),
    function("namespace-uri", 0..=1, Type::String),
    function("name", 0..=1, Type::String),
    function("string", 0..=1, Type::String),
    function("concat", 2..=usize::MAX, Type::String),
    function("starts-with", 2..=2, Type::Boolean),
    function("contains", 2..=2, Type::Boolean),
    function("substring-before", 2..=2, Type::String),
    function("substring-after", 2..=2, Type::String),
    function("substring", 2..=3, Type::String),
    function("string-length", 0..=1, Type::Number),
    function("normalize-space", 0..=1, Type::String),
    function("translate", 3..=3, Type::String),
    function("boolean", 1..=1, Type::Boolean),
    function("not", 1..=1, Type::Boolean),
    function("true", 0..=0, Type::Boolean),
    function("false", 0..=0, Type::Boolean),
    function("lang", 1..=1, Type::Boolean),
    function("number", 0..=1, Type::Number),
    function("sum", 1..=1, Type::Number),
    function("floor", 1..=1, Type::Number),
    function("ceiling", 1..=1, Type::Number),
    function("round", 1..=1, Type::Number),
    // XSLT 1.0.
    function("current", 0..=0, Type::Nodes),
    function("document", 1..=2, Type::Nodes),
    function("element-available", 1..=1, Type::Boolean),
    function("format-number", 2..=3, Type::String),
    function("function-available", 1..=1, Type::Boolean),
    function("generate-id", 0..=1, Type::String),
    function("key", 2..=2, Type::Nodes),
    function("system-property", 1..=1, Type::Any),
    function("unparsed-entity-uri", 1..=1, Type::String),
    // The string functions of XPath 2.0 that rules and scrapers use most.
    function("ends-with", 2..=2, Type::Boolean),
    function("lower-case", 1..=1, Type::String),
    function("matches", 2..=3, Type::Boolean),
    function("replace", 3..=4, Type::String),
    function("upper-case", 1..=1, Type::String),
];

/// The functions whose argument must be nodes.
pub(super) const OF_NODES: [&str; 6] =
    ["count", "sum", "name", "local-name", "namespace-uri", "generate-id"];

/// What a call depends on, apart from its arguments.
pub(super) fn dependence(name: &str, arguments: usize) -> Dependence {
    match name {
        "position" | "last" => Dependence::Position,
        "true" | "false" | "current" => Dependence::Nothing,
        // The context is an argument that is left out, or says which document is meant.
        _ if arguments == 0 || name.contains(':') => Dependence::Node,
        "lang" | "id" | "key" => Dependence::Node,
        _ => Dependence::Nothing,
    }
}
