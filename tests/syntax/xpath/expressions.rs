//! Random expressions over the whole decided fragment, and their text.

use fastrand::Rng;

/// The namespace of the prefix `p`.
pub const NAMESPACE: &str = "urn:p";

#[derive(Clone, Debug)]
pub enum Path {
    Root,
    /// An axis, a test and predicates.
    Step(&'static str, &'static str, Vec<Condition>),
    /// `/`, `//`, `|`, `intersect` or `except`.
    Join(Box<Path>, &'static str, Box<Path>),
    Filter(Box<Path>, Box<Condition>),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Selects(Path),
    Not(Box<Condition>),
    /// `and`, `or`, `=` or `!=`.
    Join(Box<Condition>, &'static str, Box<Condition>),
    Constant(bool),
    Value(Path, &'static str, &'static str),
    /// `name` or `local-name`, with or without an argument.
    Name(&'static str, Option<Path>, &'static str, &'static str),
    Compare(Number, &'static str, Number),
    /// A number as a whole predicate.
    At(Number),
    /// `position() mod 2 = 0`, which is not decided.
    Even,
    /// `contains(., '1')`, which is not decided.
    Contains,
}

#[derive(Clone, Debug)]
pub enum Number {
    Constant(f64),
    Position,
    /// `last()`, less this.
    Last(u8),
    Count(Path),
}

/// Makes expressions.
pub struct Generator {
    pub rng: Rng,
    /// With the prefix `p`.
    pub prefixes: bool,
    /// With the operators of XPath 2.0.
    pub extensions: bool,
    pub unknowns: bool,
}

const AXES: [&str; 12] = [
    "ancestor",
    "ancestor-or-self",
    "attribute",
    "child",
    "descendant",
    "descendant-or-self",
    "following",
    "following-sibling",
    "parent",
    "preceding",
    "preceding-sibling",
    "self",
];

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    /// An absolute path of about `size` steps.
    pub fn expression(&mut self, size: usize) -> Path {
        match self.rng.u8(..10) {
            0 if size > 1 => {
                let operator = self.operator();
                Path::Join(
                    self.expression(size / 2).into(),
                    operator,
                    self.expression(size / 2).into(),
                )
            }
            1 if size > 1 => {
                Path::Filter(self.expression(size - 1).into(), self.predicate(1).into())
            }
            kind => self.steps(Path::Root, if kind == 2 { "/" } else { "//" }, size),
        }
    }

    fn operator(&mut self) -> &'static str {
        if self.extensions { self.pick(&["|", "intersect", "except"]) } else { "|" }
    }

    /// `before`, and then more steps.
    pub fn steps(&mut self, before: Path, slash: &'static str, size: usize) -> Path {
        let own = self.rng.usize(1..=size.max(1));
        let next = match self.rng.u8(..12) {
            0 if self.extensions && own > 1 => {
                Path::Join(self.step(1).into(), "|", self.step(own - 1).into())
            }
            _ => self.step(own),
        };
        let path = Path::Join(before.into(), slash, next.into());
        let slash = self.pick(&["/", "/", "/", "/", "//"]);
        if own < size { self.steps(path, slash, size - own) } else { path }
    }

    fn relative(&mut self, size: usize) -> Path {
        match self.rng.u8(..12) {
            0 => self.expression(size),
            1 | 2 if size > 1 => {
                let operator = self.operator();
                Path::Join(self.relative(size / 2).into(), operator, self.relative(size / 2).into())
            }
            3 if size > 1 => Path::Filter(self.relative(size - 1).into(), self.predicate(1).into()),
            4..8 if size > 1 => {
                let first = self.step(1);
                self.steps(first, "/", size - 1)
            }
            _ => self.step(size),
        }
    }

    fn step(&mut self, size: usize) -> Path {
        let axis = if self.rng.u8(..3) == 0 { "child" } else { self.pick(&AXES) };
        let test = match (axis, self.rng.u8(..10)) {
            (_, 0 | 1) => "node()",
            ("attribute", 2) if self.prefixes => self.pick(&["p:x", "p:*"]),
            ("attribute", _) => self.pick(&["x", "x", "y", "*"]),
            ("ancestor" | "parent", _) => self.pick(&["a", "b", "*", "node()"]),
            (_, 2) if self.prefixes => self.pick(&["p:a", "p:*"]),
            (_, 3) => self.pick(&["text()", "text()", "comment()", "processing-instruction('a')"]),
            _ => self.pick(&["a", "b", "*"]),
        };
        let (mut predicates, mut left) = (Vec::new(), size - 1);
        while left > 0 {
            let own = self.rng.usize(1..=left);
            predicates.push(self.predicate(own));
            left -= own;
        }
        Path::Step(axis, test, predicates)
    }

    pub fn predicate(&mut self, size: usize) -> Condition {
        match self.rng.u8(..12) {
            0 | 1 => Condition::At(Number::Constant(self.rng.u8(1..4).into())),
            2 => Condition::At(Number::Last(self.rng.u8(..4) / 3)),
            _ => self.condition(size),
        }
    }

    fn condition(&mut self, size: usize) -> Condition {
        let equality = self.pick(&["=", "=", "!="]);
        match self.rng.u8(..20) {
            0..4 => Condition::Not(self.condition(size).into()),
            4..8 if size > 1 => {
                let operator = self.pick(&["and", "and", "or", "or", "=", "!="]);
                Condition::Join(
                    self.condition(size / 2).into(),
                    operator,
                    self.condition(size / 2).into(),
                )
            }
            4 if self.rng.u8(..4) == 0 => Condition::Constant(self.rng.bool()),
            5..8 if self.unknowns => match self.rng.u8(..3) {
                0 => Condition::Even,
                1 => Condition::Contains,
                _ => Condition::Value(self.relative(1), equality, "1"),
            },
            8..11 => {
                let (axis, tests) = match self.rng.bool() {
                    true => ("attribute", ["x", "y", "*"]),
                    false => (self.pick(&["child", "descendant", "self"]), ["text()"; 3]),
                };
                let path = Path::Step(axis, self.pick(&tests), Vec::new());
                Condition::Value(path, equality, self.pick(&["1", "1", "a", ""]))
            }
            11 | 12 => {
                let (function, argument) =
                    (self.pick(&["name", "local-name"]), self.rng.u8(..3) == 0);
                let name = self.pick(&["a", "a", "b", "x", "p:a", ""]);
                Condition::Name(function, argument.then(|| self.relative(size)), equality, name)
            }
            13..16 => {
                let bound =
                    Number::Constant(self.rng.choice([0.0, 1.0, 1.0, 1.5, 2.0, 2.0, 3.0]).unwrap());
                let (left, right) = match self.rng.u8(..6) {
                    0 => (Number::Last(0), bound),
                    1 => (Number::Position, Number::Last(self.rng.u8(..2))),
                    2 | 3 => (Number::Position, bound),
                    _ => (Number::Count(self.relative(size)), bound),
                };
                let comparison = self.pick(&["=", "!=", "<", "<=", ">", ">="]);
                let (left, right) =
                    if self.rng.u8(..4) == 0 { (right, left) } else { (left, right) };
                Condition::Compare(left, comparison, right)
            }
            _ => Condition::Selects(self.relative(size)),
        }
    }
}

/// Who a text is for. `xmllint --xpath` cannot bind a prefix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Weald,
    Xmllint,
}

impl Path {
    pub fn text(&self, reader: Reader) -> String {
        let operand = |path: &Path| match path {
            Path::Root => String::new(),
            Path::Join(_, "|" | "intersect" | "except", _) => format!("({})", path.text(reader)),
            _ => path.text(reader),
        };
        match self {
            Path::Root => "/".into(),
            Path::Step("self", "node()", predicates) if predicates.is_empty() => ".".into(),
            Path::Step("parent", "node()", predicates) if predicates.is_empty() => "..".into(),
            Path::Step(axis, test, predicates) => {
                let mut text = match *axis {
                    "child" => String::new(),
                    "attribute" => "@".into(),
                    axis => format!("{axis}::"),
                };
                text += &match (reader, test.strip_prefix("p:")) {
                    (Reader::Xmllint, Some("*")) => format!("*[namespace-uri()='{NAMESPACE}']"),
                    (Reader::Xmllint, Some(local)) => {
                        format!("*[namespace-uri()='{NAMESPACE}'][local-name()='{local}']")
                    }
                    _ => (*test).to_owned(),
                };
                text.extend(predicates.iter().map(|own| format!("[{}]", own.text(reader))));
                text
            }
            Path::Join(left, slash @ ("/" | "//"), right) => {
                format!("{}{slash}{}", operand(left), operand(right))
            }
            Path::Join(left, operator, right) => {
                format!("{} {operator} {}", operand(left), operand(right))
            }
            Path::Filter(base, predicate) => {
                format!("({})[{}]", base.text(reader), predicate.text(reader))
            }
        }
    }
}

impl Condition {
    fn text(&self, reader: Reader) -> String {
        match self {
            Condition::Selects(path) => path.text(reader),
            Condition::Not(inner) => format!("not({})", inner.text(reader)),
            Condition::Join(left, operator @ ("and" | "or"), right) => {
                format!("({} {operator} {})", left.text(reader), right.text(reader))
            }
            Condition::Join(left, operator, right) => {
                format!("boolean({}) {operator} boolean({})", left.text(reader), right.text(reader))
            }
            Condition::Constant(value) => format!("{value}()"),
            Condition::Value(path, operator, literal) => {
                format!("{} {operator} '{literal}'", path.text(reader))
            }
            Condition::Name(function, argument, operator, literal) => {
                let argument = argument.as_ref().map(|path| path.text(reader)).unwrap_or_default();
                format!("'{literal}' {operator} {function}({argument})")
            }
            Condition::Compare(left, operator, right) => {
                format!("{} {operator} {}", left.text(reader), right.text(reader))
            }
            Condition::At(number) => number.text(reader),
            Condition::Even => "position() mod 2 = 0".into(),
            Condition::Contains => "contains(., '1')".into(),
        }
    }
}

impl Number {
    fn text(&self, reader: Reader) -> String {
        match self {
            Number::Constant(number) => number.to_string(),
            Number::Position => "position()".into(),
            Number::Last(0) => "last()".into(),
            Number::Last(less) => format!("last() - {less}"),
            Number::Count(path) => format!("count({})", path.text(reader)),
        }
    }
}
