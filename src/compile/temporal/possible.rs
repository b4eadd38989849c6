//! The combinations of obligations that some word makes true.
//!
//! Obligations are seldom independent: `b` implies `a U b`. Two states that differ only on
//! impossible combinations have one language, and there can be exponentially many such.
//!
//! Read backwards a temporal formula is deterministic: the obligations' values at one position
//! follow from the letter and their values at the next. The possible combinations are the
//! reachable states of that automaton, and are found here as one Boolean function. A tableau over
//! them is its determinised reversal, which is minimal by Brzozowski's argument.

use super::expand::{Closure, Expansion, When};
use super::tableau::{Tableau, continues_level};
use crate::kernel::bdd::{Bdd, Bdds, Conjunction, Level, Substitution};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::IdVec;

pub(super) struct Possible {
    bdds: Bdds,
    /// By leaf of the closure. An obligation's value here has the level before its value next.
    levels: Vec<Level>,
    continues: Bdd,
    expansion: Expansion,
    /// For each obligation so far, that its value here is its expansion.
    equations: Vec<Bdd>,
    all_equations: Option<Conjunction>,
    /// Quantifies the letter.
    any_letter: Substitution,
    /// Quantifies the values next, and puts the values here in their place.
    step_back: Substitution,
    found: Bdd,
    /// What has been found last. At first it is the padding.
    frontier: Bdd,
}

impl Possible {
    /// A relation is small only if what it relates is close together, so here the tracks have
    /// levels among the obligations. The first levels stay free for the tableau.
    pub fn new(closure: &Closure, meter: &mut Meter) -> Result<Possible, Limit> {
        let mut bdds = Bdds::default();
        let continues = bdds.variable(continues_level(closure), meter)?;
        let mut any_letter = IdVec::<Level, _>::filled(Some(continues), closure.tracks.len() + 1);
        let mut step_back = IdVec::filled(None, any_letter.len());
        let (mut levels, mut leaves) = (Vec::new(), Vec::new());
        for &(_, when) in &closure.leaves {
            if when == When::Next {
                let here = any_letter.next_id();
                any_letter.push(Some(bdds.variable(here, meter)?));
                step_back.push(Some(bdds.variable(any_letter.next_id(), meter)?));
            }
            let level = step_back.push(None);
            let variable = bdds.variable(level, meter)?;
            any_letter.push((when == When::Next).then_some(variable));
            levels.push(level);
            leaves.push(variable);
        }
        Ok(Possible {
            expansion: Expansion::new(closure, &leaves, continues, &mut bdds, meter)?,
            bdds,
            levels,
            continues,
            equations: Vec::new(),
            all_equations: None,
            any_letter: Substitution::new(any_letter),
            step_back: Substitution::new(step_back),
            found: Bdd::FALSE,
            frontier: !continues,
        })
    }

    /// Finds them all. After failing at a meter's cap, it can be called again.
    pub fn search(&mut self, closure: &Closure, meter: &mut Meter) -> Result<(), Limit> {
        let relation = self.relation(closure, meter)?;
        let bdds = &mut self.bdds;
        while self.frontier != Bdd::FALSE {
            let steps = bdds.and(relation, self.frontier, meter)?;
            let earlier = self.step_back.apply(bdds, steps, meter)?;
            let new = bdds.and(earlier, !self.found, meter)?;
            (self.found, self.frontier) =
                (bdds.or(self.found, new, meter)?, bdds.and(self.continues, new, meter)?);
        }
        Ok(())
    }

    /// Some letter leads from the obligations' values next to their values here.
    fn relation(&mut self, closure: &Closure, meter: &mut Meter) -> Result<Bdd, Limit> {
        let bdds = &mut self.bdds;
        self.expansion.run(closure, bdds, meter)?;
        let leaves = closure.leaves.iter().zip(&self.levels).rev();
        let obligations = leaves.filter(|(leaf, _)| leaf.1 == When::Next);
        for (&(id, _), &next) in obligations.skip(self.equations.len()) {
            let here = bdds.variable(Level::new(next.index() - 1), meter)?;
            self.equations.push(bdds.iff(here, self.expansion.now(id), meter)?);
        }
        let all =
            self.all_equations.get_or_insert_with(|| Conjunction::new(self.equations.clone()));
        let all = all.run(bdds, meter)?;
        self.any_letter.apply(bdds, all, meter)
    }

    /// After [`Possible::search`], the tableau over what it found.
    pub fn into_tableau(self, closure: &Closure, meter: &mut Meter) -> Result<Tableau, Limit> {
        Tableau::within(closure, self.bdds, self.levels, self.found, meter)
    }
}
