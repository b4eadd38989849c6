//! The automaton of a language whose formulas are temporal in disguise.

use std::time::Instant;

use super::request::{Built, Request};
use crate::automata::word::layered::Join;
use crate::automata::word::{self, DontCare, WordAutomaton};
use crate::compile::temporal::{Direct, Rival};
use crate::kernel::error::Limit;
use crate::kernel::ids::{State, Track};
use crate::kernel::options::{Optimization, Options};
use crate::kernel::signature::Kind;
use crate::kernel::stats::Effort;
use crate::language::{Language, extent};
use crate::logic::temporal::{Role, Temporals, recognize};

pub(super) const STEP: &str = "building the automaton of a temporal formula";

/// By index, what each free variable stands for. `None` if one of them is a position, which
/// every word must mark.
fn roles(language: &Language) -> Option<Vec<Role>> {
    let count = language.free.iter().map(|(_, var)| var.index() + 1).max().unwrap_or(0);
    let mut roles = vec![Role::Other; count];
    for (place, (name, var)) in language.free.iter().enumerate() {
        roles[var.index()] = match var.kind() {
            Kind::Set => Role::Set(Track::new(place)),
            Kind::Bool => Role::Other,
            Kind::Node if name == extent::END => Role::End,
            Kind::Node => return None,
        };
    }
    Some(roles)
}

/// The automaton, or `None` if the language is not temporal.
pub(super) fn build(
    request: Request,
    options: &Options,
    rival: Rival,
) -> Result<Option<Built>, Limit> {
    let Request { language, dont_care, with_defined } = request;
    let (started, meter) = (Instant::now(), &mut options.budget.meter());
    let Some(roles) = roles(language).filter(|_| options.switches.on(Optimization::Temporal))
    else {
        return Ok(None);
    };
    let mut formulas = Temporals::default();
    let mut temporal = |formula| recognize(&language.store, formula, &roles, &mut formulas, meter);
    let Some(defined) = temporal(&language.defined)? else { return Ok(None) };
    let Some(holds) = temporal(&language.formula)? else { return Ok(None) };

    options.budget.begin(STEP);
    let mut direct = Direct::new(formulas, options, rival);
    let (join, undefined) = match dont_care {
        DontCare::Keep => (Join::Within, None),
        DontCare::Reject => (Join::And, Some(false)),
    };
    let (own, domain) = (direct.automaton(holds.formula)?, direct.automaton(defined.formula)?);
    let whole = direct.join(own, domain.clone(), join)?;
    let whole = direct.minimize(whole)?;
    options.count_use(Optimization::Temporal);
    if let Some(stats) = &options.stats {
        let effort = Effort { time: started.elapsed(), ..direct.effort };
        stats.record(language.store.span(language.formula.id), effort);
    }

    // No word is without the letter of the Booleans, so the first state has no value.
    let of_empty_word = if defined.of_empty_word { Some(holds.of_empty_word) } else { undefined };
    let (diagrams, values) = whole.numbered([undefined, of_empty_word], meter)?;
    let automaton = WordAutomaton { diagrams, values, variables: language.variables() };
    let first_values = [Some(false), Some(defined.of_empty_word)];
    let defined = with_defined.then(|| domain.numbered(first_values, meter)).transpose()?;
    let defined = defined.map(|(diagrams, values)| {
        let accepting = values.iter().map(|&value| value == Some(true)).collect();
        word::machine(diagrams, accepting, State::FIRST)
    });
    Ok(Some(Built { automaton, defined }))
}
