//! What a report in MONA's style says, read without any of weald's code.

use weald::{Model, Value, Verdict};

/// The automaton of `-w`.
#[derive(Debug, PartialEq, Eq)]
pub struct Table {
    variables: Vec<String>,
    size: String,
    states: Vec<State>,
}

/// Whether it accepts, and each letter's pattern with its target.
type State = (Option<bool>, Vec<(String, usize)>);

fn after<'a>(report: &'a str, start: &str) -> Option<&'a str> {
    report.lines().find_map(|line| line.strip_prefix(start))
}

pub fn verdict(report: &str) -> Verdict {
    match after(report, "Formula is ") {
        Some("valid") => Verdict::Valid,
        Some(_) => Verdict::Unsatisfiable,
        None => Verdict::Satisfiable,
    }
}

/// The least lengths of an example and of a counterexample.
pub fn lengths(report: &str) -> [Option<String>; 2] {
    ["satisfying example", "counter-example"].map(|title| {
        let rest = after(report, &format!("A {title} of least length ("))?;
        Some(rest.split(')').next()?.to_owned())
    })
}

impl Table {
    pub fn read(report: &str) -> Table {
        let words = |start| after(report, start).unwrap().split_whitespace();
        let mut states = Vec::new();
        for line in report.lines().filter_map(|line| line.strip_prefix("State ")) {
            let (from, rest) = line.split_once(": ").unwrap();
            let (letter, to) = rest.split_once(" -> state ").unwrap();
            states.resize(from.parse::<usize>().unwrap() + 1, (None, Vec::new()));
            states.last_mut().unwrap().1.push((letter.to_owned(), to.parse().unwrap()));
        }
        for (title, value) in [("Accepting states:", true), ("Rejecting states:", false)] {
            words(title).for_each(|state| states[state.parse::<usize>().unwrap()].0 = Some(value));
        }
        let variables = words("DFA for formula with free variables:").map(str::to_owned).collect();
        Table { variables, size: after(report, "Automaton has").unwrap().to_owned(), states }
    }

    /// Whether each letter has one transition. MONA sometimes leaves a track of no variable behind.
    pub fn is_deterministic(&self) -> bool {
        let letters = |(pattern, _): &(String, usize)| 1 << pattern.matches('X').count();
        let all = 1usize << self.variables.len();
        self.states.iter().all(|(_, paths)| paths.iter().map(letters).sum::<usize>() == all)
    }

    /// The same automaton with its states numbered breadth-first.
    pub fn renumbered(mut self) -> Table {
        let (mut order, mut states) = (vec![0], Vec::new());
        let mut names = vec![None; self.states.len()];
        names[0] = Some(0);
        while let Some(&old) = order.get(states.len()) {
            let mut state = std::mem::take(&mut self.states[old]);
            for (_, target) in &mut state.1 {
                *target = *names[*target].get_or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            states.push(state);
        }
        Table { states, ..self }
    }

    /// The value of the state that a model's word leads to.
    pub fn run(&self, model: &Model) -> Option<bool> {
        let positions = (0..usize::try_from(model.size()).unwrap()).map(Some);
        let end = [None].into_iter().chain(positions).fold(0, |state: usize, position| {
            let bit = |(_, value): &(String, Value)| match (value, position) {
                (Value::Bool(truth), None) => *truth,
                (Value::Node(one), Some(position)) => *one == position,
                (Value::Set(all), Some(position)) => all.contains(&position),
                _ => false,
            };
            let fits = |(pattern, _): &&(String, usize)| {
                let mut tests = pattern.chars().zip(model.assignment().iter().map(bit));
                tests.all(|(test, bit)| test == 'X' || (test == '1') == bit)
            };
            self.states[state].1.iter().find(fits).unwrap().1
        });
        self.states[end].0
    }
}
