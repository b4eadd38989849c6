//! A formula for the language of an automaton: Proposition 6 of Delignat-Lavaud's report.
//!
//! The formula says that an accepting run exists. The run gives each node the vertical state of its
//! subtree, and the horizontal state of its siblings up to and including itself. Each state is spelt
//! in binary by sets of nodes, so that no clause need say that a node has just one. There is a
//! clause for each horizontal state, because many small clauses compile faster than one large one.

use crate::automata::forest::Automaton;
use crate::automata::forest::named::guarded::{Guarded, Output, grouped};
use crate::automata::forest::named::{ForestAutomaton, initial, of_sort, steps};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::{Label, is_name};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::signature::Kind;
use crate::kernel::work::Work;

const STEP: &str = "writing the formula";

impl ForestAutomaton {
    /// The text of a sentence that defines the language, over the same alphabet.
    pub fn to_formula(&self, budget: &Budget) -> Result<String> {
        budget.step(STEP, |meter| write(&Guarded::written(self).trim(meter)?, meter))
    }
}

impl Automaton {
    /// The text of a formula that defines the language, with the same alphabet and free variables.
    pub fn to_formula(&self, budget: &Budget) -> Result<String> {
        budget.step(STEP, |meter| write(&Guarded::compiled(self, meter)?.trim(meter)?, meter))
    }
}

/// The parts joined by `operator`, or `unit` if there is none.
fn join(parts: impl IntoIterator<Item = String>, operator: &str, unit: &str) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.is_empty() { unit.to_owned() } else { parts.join(operator) }
}

/// A disjunction that can stand inside a conjunction.
fn any(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.len() > 1 { format!("({})", parts.join(" | ")) } else { join(parts, "", "false") }
}

struct Writer<'a> {
    automaton: &'a Guarded<'a>,
    /// By sort, the sets that spell a state.
    bits: [Vec<String>; 2],
    /// By state, the name of its predicate.
    predicates: IdVec<u32, String>,
}

impl Writer<'_> {
    /// `name`, with primes until no free variable has it.
    fn fresh(automaton: &Guarded<'_>, mut name: String) -> String {
        while automaton.variables.iter().any(|variable| variable.name == name) {
            name.push('\'');
        }
        name
    }

    /// "`node` has `state`".
    fn has(&self, state: u32, node: &str) -> String {
        let sort = usize::from(self.automaton.nta.states[state].vertical);
        let sets: String = self.bits[sort].iter().flat_map(|set| [", ", set]).collect();
        format!("{}({node}{sets})", self.predicates[state])
    }

    /// "`node` has one of these labels and these marks, and the target".
    fn output(&self, output: &Output<'_>, node: &str) -> String {
        let Guarded { alphabet, variables, .. } = self.automaton;
        let test = |label: &u32| {
            Some(format!("L_{}({node})", Label(alphabet.names().get(label.index())?)))
        };
        let mut parts = Vec::new();
        if output.labels.len() < alphabet.len() {
            // `_` has no test of its own.
            parts.push(output.labels.iter().map(test).collect::<Option<Vec<_>>>().map_or_else(
                || {
                    let others = u32::range(alphabet.len())
                        .filter(|label| output.labels.binary_search(label).is_err());
                    format!("~{}", any(others.filter_map(|label| test(&label))))
                },
                any,
            ));
        }
        parts.extend(output.marks.iter().map(|&(variable, marked)| {
            let variable = &variables[variable.index()];
            let relations = if variable.kind == Kind::Node { ["!=", "="] } else { ["notin", "in"] };
            format!("{node} {} {}", relations[usize::from(marked)], variable.name)
        }));
        parts.push(self.has(output.target, node));
        parts.join(" & ")
    }
}

fn write(automaton: &Guarded<'_>, meter: &mut Meter) -> Result<String> {
    let (nta, fresh) = (&*automaton.nta, |name: String| Writer::fresh(automaton, name));
    let mut text = format!("alphabet {};\n", automaton.alphabet);
    for variable in automaton.variables {
        let (name, is_set) = (&variable.name, variable.kind != Kind::Node);
        if !is_name(name) || name.starts_with(char::is_uppercase) != is_set {
            return Err(Error::input(format!(
                "a formula cannot call a variable of this kind `{name}`"
            )));
        }
        text += &format!("free {name};\n");
    }
    if nta.states.is_empty() {
        return Ok(text + "false;\n");
    }
    let bits = [(false, 'H'), (true, 'V')].map(|(sort, letter)| {
        let count = of_sort(nta, sort).count().next_power_of_two().trailing_zeros();
        (0..count).map(|bit| fresh(format!("{letter}{bit}"))).collect::<Vec<_>>()
    });
    let plain = |name: &String| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let predicates =
        nta.distinct_names().into_iter().zip(&nta.states).enumerate().map(|(at, (name, state))| {
            let sort = if state.vertical { "tree" } else { "upto" };
            fresh(if plain(&name) { format!("{sort}_{name}") } else { format!("{sort}{at}") })
        });
    let writer = Writer { automaton, bits, predicates: predicates.collect() };
    let (x, y) = (&fresh("x".to_owned()), &fresh("y".to_owned()));
    for (sort, meaning) in
        [(false, "a node's siblings up to and including it"), (true, "a node's subtree")]
    {
        text += &format!("\n# The state of {meaning}.\n");
        for (state, code) in of_sort(nta, sort).zip(0u32..) {
            let literal = |(bit, set)| {
                format!("{x} {} {set}", if code >> bit & 1 == 1 { "in" } else { "notin" })
            };
            let body =
                join(writer.bits[usize::from(sort)].iter().enumerate().map(literal), " & ", "true");
            text += &format!("pred {} = {body};\n", writer.has(state, x));
        }
    }
    // By horizontal state, the ways for `y` to follow it as a sibling, and to stand above it.
    let mut beside = IdVec::filled(Vec::new(), nta.states.len());
    for (s, trees, t) in grouped(steps(nta)) {
        meter.spend(Work::ALLOCATION * 8 * trees.len())?;
        let trees = any(trees.iter().map(|&q| writer.has(q, y)));
        beside[s].push(format!("{trees} & {}", writer.has(t, y)));
    }
    let mut above = IdVec::default();
    for outputs in automaton.outputs() {
        meter.spend(Work::ALLOCATION * 8 * outputs.len())?;
        above.push(outputs.iter().map(|output| writer.output(output, y)).collect());
    }
    let cases = |ways: &IdVec<u32, Vec<String>>, states: &[u32]| {
        join(states.iter().flat_map(|&s| ways[s].clone()), "\n      | ", "false")
    };
    let starts: Vec<u32> = initial(nta).collect();
    let mut clauses = vec![
        format!("forall {y}: first({y}) ->\n        {}", cases(&beside, &starts)),
        format!("forall {y}: leaf({y}) ->\n        {}", cases(&above, &starts)),
    ];
    for s in of_sort(nta, false) {
        let (state, beside, above) = (writer.has(s, x), cases(&beside, &[s]), cases(&above, &[s]));
        meter.spend(Work::READ * beside.len() + Work::READ * above.len())?;
        clauses.push(format!("forall {x}, {y}: N({x}, {y}) & {state} ->\n        {beside}"));
        clauses.push(format!(
            "forall {x}, {y}: C({x}, {y}) & last({x}) & {state} ->\n        {above}"
        ));
    }
    let finals = any(of_sort(nta, false).filter(|&s| nta.accepts(s)).map(|s| writer.has(s, x)));
    clauses.push(match starts.iter().any(|&s| nta.accepts(s)) {
        true => format!("forall {x}: root({x}) & last({x}) -> {finals}"),
        false => format!("exists {x}: root({x}) & last({x}) & {finals}"),
    });
    text += "\n# Some run starts well, follows the steps and the outputs, and accepts.\n";
    let sets = writer.bits.concat();
    if !sets.is_empty() {
        text += &format!("exists {}:\n", sets.join(", "));
    }
    Ok(format!("{text}    ({});\n", clauses.join(")\n  & (")))
}
