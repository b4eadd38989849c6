//! Reading a nominal automaton, and refusing the rules that would not respect renaming.

use std::str::FromStr;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::automata::nominal::automaton::{
    Atoms, NominalAutomaton, Orbit, OrbitId, Pattern, State,
};
use crate::automata::nominal::explore::number;
use crate::automata::nominal::{Step, automaton};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Result};
use crate::kernel::ids::{Id, IdVec};
use crate::kernel::work::Work;
use crate::text::lexical::{span_of, syntax_error};
use crate::text::{Source, header};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lexical.pest"]
#[grammar = "../grammars/statements.pest"]
#[grammar = "../grammars/nominal.pest"]
struct Grammar;

pub(crate) const MAGIC: &str = "weald-nominal";

/// Far more than any question but a run can cope with; it keeps reading linear.
const MOST_ATOMS: usize = 64;

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::states | Rule::states_word => "`states`",
        Rule::finals | Rule::final_word => "`final`",
        Rule::symmetry | Rule::symmetry_word => "`symmetry`",
        Rule::transition | Rule::var_word | Rule::app_word | Rule::lam_word => {
            "a rule (`var`, `app`, `lam`)"
        }
        Rule::state | Rule::name => "a state",
        Rule::atom => "an atom",
        Rule::wildcard => "`_`",
        Rule::open => "`(`",
        Rule::close => "`)`",
        Rule::comma => "`,`",
        Rule::equals => "`=`",
        Rule::arrow => "`->`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}

impl NominalAutomaton {
    /// Reads the text of a `.nom` file.
    pub fn parse(source: &Source, budget: &Budget) -> Result<NominalAutomaton> {
        header::check(source, MAGIC, "a nominal automaton")?;
        budget.begin(format!("reading {}", source.name()));
        let statements = Grammar::parse(Rule::automaton, source.text())
            .map_err(|error| header::advise(syntax_error(source, &error, describe)))?;
        if statements.clone().all(|statement| statement.as_rule() == Rule::EOI) {
            return Err(source.end().error("there is no automaton here"));
        }
        let mut reader = Reader {
            source,
            orbits: IdVec::default(),
            numbers: FxHashMap::default(),
            meter: budget.meter(),
        };
        for statement in statements.clone().filter(|statement| statement.as_rule() == Rule::states)
        {
            states(statement).try_for_each(|state| reader.declare(state))?;
        }
        let mut rules = Vec::new();
        for statement in statements {
            let read = reader.statement(statement);
            rules.extend(read.map_err(|error| error.during(format!("reading {}", source.name())))?);
        }
        Ok(NominalAutomaton::new(reader.orbits, rules))
    }
}

impl FromStr for NominalAutomaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<NominalAutomaton> {
        NominalAutomaton::parse(&Source::new("<automaton>", text), &Budget::new())
    }
}

fn states(statement: Pair<'_, Rule>) -> impl Iterator<Item = Pair<'_, Rule>> {
    statement.into_inner().filter(|part| matches!(part.as_rule(), Rule::state | Rule::wildcard))
}

/// A state as it is written: its name, and then its atoms.
fn parts(state: Pair<'_, Rule>) -> Vec<Pair<'_, Rule>> {
    let wanted =
        |part: &Pair<'_, Rule>| matches!(part.as_rule(), Rule::name | Rule::atom | Rule::wildcard);
    state.into_inner().filter(wanted).collect()
}

/// The variables of a statement, in order of appearance.
type Variables<'a> = SmallVec<[&'a str; 4]>;

struct Reader<'a> {
    source: &'a Source,
    orbits: IdVec<OrbitId, Orbit>,
    numbers: FxHashMap<&'a str, OrbitId>,
    meter: Meter,
}

impl<'a> Reader<'a> {
    fn error(&self, at: &Pair<'_, Rule>, message: impl Into<String>) -> Error {
        span_of(self.source, at).error(message)
    }

    fn declare(&mut self, state: Pair<'a, Rule>) -> Result<()> {
        let parts = parts(state.clone());
        let name = parts[0].as_str();
        if self.numbers.insert(name, self.orbits.next_id()).is_some() {
            return Err(self.error(&parts[0], format!("`{name}` is declared twice")));
        } else if let Some(extra) = parts.get(1 + MOST_ATOMS) {
            return Err(self.error(extra, format!("a state can hold at most {MOST_ATOMS} atoms")));
        }
        self.orbits.push(Orbit::new(name.to_owned(), parts.len() - 1));
        self.pattern(state, &mut Variables::new()).map(drop)
    }

    fn orbit(&self, name: &Pair<'_, Rule>) -> Result<OrbitId> {
        self.numbers.get(name.as_str()).copied().ok_or_else(|| {
            self.error(name, format!("the state `{}` is not declared", name.as_str()))
                .with_help("list it after `states`, with its atoms")
                .suggest(name.as_str(), self.numbers.keys().copied())
        })
    }

    fn pattern(&self, state: Pair<'a, Rule>, variables: &mut Variables<'a>) -> Result<Pattern> {
        let parts = parts(state);
        let Some((name, atoms)) = parts.split_first() else {
            return Ok(Pattern { orbit: None, variables: vec![] });
        };
        let orbit = self.orbit(name)?;
        let arity = self.orbits[orbit].arity();
        if atoms.len() != arity {
            let noun = if arity == 1 { "atom" } else { "atoms" };
            let message =
                format!("`{}` holds {arity} {noun}, but has {} here", name.as_str(), atoms.len());
            return Err(self.error(name, message));
        }
        let mut pattern = Pattern { orbit: Some(orbit), variables: vec![] };
        for atom in atoms {
            let variable = (atom.as_rule() == Rule::atom).then(|| number(variables, atom.as_str()));
            if variable.is_some() && pattern.variables.contains(&variable) {
                let error =
                    self.error(atom, format!("`{}` occurs twice in one state", atom.as_str()));
                return Err(
                    error.with_help("a state's atoms are distinct; give this case its own state")
                );
            }
            pattern.variables.push(variable);
        }
        Ok(pattern)
    }

    /// A state all of whose atoms are among `variables`. `bound` says that the first is out of reach.
    fn result(
        &self,
        state: Pair<'a, Rule>,
        variables: &mut Variables<'a>,
        bound: bool,
    ) -> Result<State> {
        let (known, parts) = (variables.len(), parts(state.clone()));
        let pattern = self.pattern(state, variables)?;
        let check =
            |(variable, atom): (Option<u32>, &Pair<'_, Rule>)| match (variable, atom.as_str()) {
                (Some(0), name) if bound => Err(self
                    .error(atom, format!("the bound atom `{name}` escapes into the result"))
                    .with_help(format!(
                        "leave `{name}` out: the result may not depend on a bound variable's name"
                    ))),
                (Some(variable), _) if variable.index() < known => Ok(variable),
                (_, name) => Err(self
                    .error(atom, format!("`{name}` is not an atom of the left side"))
                    .with_help("the right side can only use the atoms that the left side names")),
            };
        let atoms =
            pattern.variables.into_iter().zip(&parts[1..]).map(check).collect::<Result<Atoms>>()?;
        Ok(State { orbit: self.orbit(&parts[0])?, atoms })
    }

    fn statement(&mut self, statement: Pair<'a, Rule>) -> Result<Option<automaton::Rule>> {
        self.meter.spend(Work::ALLOCATION * 2)?;
        let (states, mut variables) =
            (states(statement.clone()).collect::<Vec<_>>(), Variables::new());
        match (statement.as_rule(), &states[..]) {
            (Rule::finals, _) => {
                for state in states {
                    let parts = parts(state.clone());
                    if parts.len() > 1 {
                        self.pattern(state, &mut Variables::new())?;
                    }
                    let orbit = self.orbit(&parts[0])?;
                    self.orbits[orbit].is_final = true;
                }
            }
            (Rule::symmetry, [left, right]) => {
                let orbit = self.pattern(left.clone(), &mut variables)?.orbit;
                let image = self.result(right.clone(), &mut variables, false)?;
                if orbit != Some(image.orbit) {
                    let error =
                        self.error(right, "the two sides of a symmetry must name one state");
                    return Err(
                        error.with_help("write it like `symmetry pair(a, b) = pair(b, a);`")
                    );
                }
                self.orbits[image.orbit].add_symmetry(image.atoms, &mut self.meter)?;
            }
            (Rule::transition, [children @ .., result]) => {
                let find =
                    |rule| statement.clone().into_inner().find(|part| part.as_rule() == rule);
                variables.extend(find(Rule::atom).map(|atom| atom.as_str()));
                let mut pattern =
                    |child: &Pair<'a, Rule>| self.pattern(child.clone(), &mut variables);
                let left = match children {
                    [] => Step::Var(0),
                    [body] => Step::Lam(0, pattern(body)?),
                    [left, right, ..] => Step::App(pattern(left)?, pattern(right)?),
                };
                let result = self.result(result.clone(), &mut variables, children.len() == 1)?;
                let (is_fallback, span) =
                    (find(Rule::else_word).is_some(), span_of(self.source, &statement));
                return Ok(Some(automaton::Rule { left, result, is_fallback, span: Some(span) }));
            }
            _ => {}
        }
        Ok(None)
    }
}
