//! Random LTLf formulas, their meaning by the definition, and their encodings for MONA.

use std::fmt;

use fastrand::Rng;

pub const PROPOSITIONS: [&str; 3] = ["a", "b", "c"];

/// Bit `i` says whether the `i`-th proposition holds.
pub type Letter = usize;

pub struct Formula {
    operator: &'static str,
    parts: Vec<Formula>,
}

/// How a translation into MONA's logic spells the end of the trace.
#[derive(Clone, Copy)]
pub enum Style {
    /// It leaves that to `m2l-str`.
    Strings,
    /// It declares `$` itself, and compares with `max($)`, as LTLf2DFA does.
    Explicit,
}

impl Formula {
    pub fn random(random: &mut Rng, size: usize, with_past: bool) -> Formula {
        let (future, past): (&[&str], &[&str]) = match size {
            ..=1 => (&["a", "b", "c", "a", "b", "c", "a", "b", "true", "last"], &[]),
            _ if size == 2 || random.bool() => {
                (&["!", "X[!]", "WX", "F", "G"], &["Y", "WY", "O", "H"])
            }
            _ => (&["&", "|", "->", "<->", "U", "R", "W", "M"], &["S", "S"]),
        };
        let choices = if with_past { [future, past].concat() } else { future.to_vec() };
        let sizes = match future[0] {
            "a" => vec![],
            "!" => vec![size - 1],
            _ => {
                let left = random.usize(1..size - 1);
                vec![left, size - 1 - left]
            }
        };
        let operator = choices[random.usize(..choices.len())];
        let parts =
            sizes.into_iter().map(|size| Formula::random(random, size, with_past)).collect();
        Formula { operator, parts }
    }

    pub fn holds(&self, trace: &[Letter], at: usize) -> bool {
        let left = |at| self.parts[0].holds(trace, at);
        let right = |at| self.parts[1].holds(trace, at);
        let mut future = at..trace.len();
        match self.operator {
            "true" => true,
            "last" => at + 1 == trace.len(),
            "!" => !left(at),
            "&" => left(at) && right(at),
            "|" => left(at) || right(at),
            "->" => !left(at) || right(at),
            "<->" => left(at) == right(at),
            "X[!]" => at + 1 < trace.len() && left(at + 1),
            "WX" => at + 1 == trace.len() || left(at + 1),
            "F" => future.any(left),
            "G" => future.all(left),
            "U" => future.any(|y| right(y) && (at..y).all(left)),
            "W" => future.all(|y| left(y) || (at..=y).any(right)),
            "R" => future.all(|y| right(y) || (at..y).any(left)),
            "M" => future.any(|y| left(y) && (at..=y).all(right)),
            "Y" => at > 0 && left(at - 1),
            "WY" => at == 0 || left(at - 1),
            "O" => (0..=at).any(left),
            "H" => (0..=at).all(left),
            "S" => (0..=at).any(|y| right(y) && (y + 1..=at).all(left)),
            name => is_in(name, trace[at]),
        }
    }

    /// A MONA file for a formula about the future, with these variables.
    pub fn encoding(&self, style: Style, names: &[&str]) -> String {
        let header = match style {
            Style::Strings => "m2l-str;",
            Style::Explicit => "var2 $ where ~ex1 p where true: p notin $ & p+1 in $; allpos $;",
        };
        let declarations: String = names.iter().map(|name| format!("var2 {name};")).collect();
        format!("{header} {declarations} 0 in $ & {};", self.at("0", 0, style))
    }

    fn at(&self, x: &str, depth: usize, style: Style) -> String {
        let (y, z) = (&format!("y{depth}"), &format!("z{depth}"));
        let part = |index: usize, position: &str| self.parts[index].at(position, depth + 1, style);
        let (inside, onward) = match style {
            Style::Strings => (String::new(), format!("{x} <= {y}")),
            Style::Explicit => {
                (format!("{y} in $ &"), format!("{y} in $ & {x} <= {y} & {y} <= max($)"))
            }
        };
        let all_the_way = |index, order| {
            format!("(all1 {z}: {x} <= {z} & {z} {order} {y} => {})", part(index, z))
        };
        let on_the_way =
            |index, order| format!("(ex1 {z}: {x} <= {z} & {z} {order} {y} & {})", part(index, z));
        match self.operator {
            "true" => "true".to_owned(),
            "last" => format!("{x} = max($)"),
            "!" => format!("~({})", part(0, x)),
            "&" | "|" | "->" | "<->" => {
                format!("({} {} {})", part(0, x), self.operator.replace('-', "="), part(1, x))
            }
            "X[!]" => format!("(ex1 {y}: {inside} {y} = {x} + 1 & {})", part(0, y)),
            "WX" => format!("(all1 {y}: {inside} {y} = {x} + 1 => {})", part(0, y)),
            "F" => format!("(ex1 {y}: {onward} & {})", part(0, y)),
            "G" => format!("(all1 {y}: {onward} => {})", part(0, y)),
            "U" => format!("(ex1 {y}: {onward} & {} & {})", part(1, y), all_the_way(0, "<")),
            "M" => format!("(ex1 {y}: {onward} & {} & {})", part(0, y), all_the_way(1, "<=")),
            "W" => format!("(all1 {y}: {onward} => {} | {})", part(0, y), on_the_way(1, "<=")),
            "R" => format!("(all1 {y}: {onward} => {} | {})", part(1, y), on_the_way(0, "<")),
            name => format!("{x} in {name}"),
        }
    }
}

pub fn is_in(name: &str, letter: Letter) -> bool {
    letter >> PROPOSITIONS.iter().position(|&each| each == name).unwrap() & 1 == 1
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.parts[..] {
            [part] => write!(f, "{} {part}", self.operator),
            [left, right] => write!(f, "({left} {} {right})", self.operator),
            _ => f.write_str(self.operator),
        }
    }
}
