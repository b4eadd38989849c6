//! How tightly the operators bind.

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Power {
    Lowest,
    Implies,
    Or,
    And,
    Not,
    Membership,
    Comparison,
    Union,
    Intersection,
    Difference,
    Sum,
    Product,
    Postfix,
}

/// An operator's own power, and the least that an operator in its right operand can have.
pub(super) fn powers(operator: &str) -> Option<(Power, Power)> {
    use Power::*;
    Some(match operator {
        "<=>" => (Lowest, Lowest),
        "=>" => (Implies, Implies),
        "|" => (Or, And),
        "&" => (And, Not),
        "in" | "notin" | "sub" => (Membership, Comparison),
        "=" | "~=" | "<" | "<=" | ">" | ">=" => (Comparison, Union),
        "union" => (Union, Intersection),
        "inter" => (Intersection, Difference),
        "\\" => (Difference, Sum),
        "+" | "-" => (Sum, Product),
        "*" | "/" => (Product, Postfix),
        "." | "^" => (Postfix, Postfix),
        _ => return None,
    })
}
