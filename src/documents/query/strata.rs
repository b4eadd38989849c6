//! Working out the subformulas about one node first, each in a pass of its own.
//!
//! One automaton for k facts about a node can be in as many states at once as the document has
//! nodes, each waiting for other facts from further up, and a pass then takes quadratic time. But
//! on one document a subformula about one node is just a set of nodes. Sets are joined bit by bit,
//! and the formulas around one read it like a label. For a formula that is all made that way, as
//! XPath's are, the time is the size of the document times that of the formula, as in Gottlob, Koch
//! and Pichler, "Efficient algorithms for processing XPath queries" (2002).

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::circuit::{Circuit, Listing};
use super::fold::Fold;
use super::select::select;
use crate::automata::forest::partial::{Free, Link, Part, PartId, Partial};
use crate::automata::forest::{Alphabet, Automaton};
use crate::documents::labels::Evaluator;
use crate::documents::transitions::{Allowance, Transitions};
use crate::kernel::error::Limit;
use crate::kernel::ids::{IdVec, LabelId};
use crate::kernel::options::Options;
use crate::kernel::reach::reached;
use crate::kernel::signature::Kind;

/// The labels and the shape of a document.
pub(in crate::documents) struct Recording {
    /// Where a node opens its label, and where it closes [`LabelId::NONE`].
    events: Vec<LabelId>,
    room: u64,
}

impl Recording {
    /// It fails with [`Limit::Suspended`] if it is shown more nodes than this.
    pub fn with_room(nodes: u64) -> Recording {
        Recording { events: Vec::new(), room: nodes }
    }

    fn nodes(&self) -> usize {
        self.events.len() / 2
    }

    fn replay(&self, evaluator: &mut impl Evaluator) -> Result<(), Limit> {
        self.events.iter().try_for_each(|&event| match event {
            LabelId::NONE => evaluator.close(),
            label => evaluator.open(label.index()),
        })
    }
}

impl Evaluator for Recording {
    fn open(&mut self, label: usize) -> Result<(), Limit> {
        self.room = self.room.checked_sub(1).ok_or(Limit::Suspended)?;
        self.events.push(LabelId::new(label));
        Ok(())
    }

    fn close(&mut self) -> Result<(), Limit> {
        self.events.push(LabelId::NONE);
        Ok(())
    }
}

struct Strata<'a> {
    partial: &'a Partial,
    alphabet: &'a Alphabet,
    recording: &'a Recording,
    allowance: Allowance,
    options: &'a Options,
    /// For the parts about one node, the nodes of which they hold.
    sets: IdVec<PartId, Option<Arc<FixedBitSet>>>,
}

/// What `partial` is on this document, with every part about one node replaced by its set of nodes.
/// Each pass has the `allowance`.
pub(super) fn resolve(
    partial: &Partial,
    alphabet: &Alphabet,
    recording: &Recording,
    allowance: Allowance,
    options: &Options,
) -> Result<Partial, Limit> {
    let needed =
        reached(partial.parts.len(), [partial.whole()], |part: PartId, next| {
            match partial.parts[part] {
                Part::Product(Link::Same, [first, _]) => next.push(first),
                ref other => next.extend(other.operands()),
            }
        });
    let sets = IdVec::filled(None, partial.parts.len());
    let mut strata = Strata { partial, alphabet, recording, allowance, options, sets };
    for part in partial.parts.ids().filter(|&part| needed[part]) {
        if partial.subject(part).is_some() {
            options.budget.check()?;
            strata.sets[part] = Some(strata.nodes_of(part)?);
        }
    }
    Ok(strata.resolved(partial.whole()))
}

impl Strata<'_> {
    /// A part, with the sets that are known put in.
    fn resolved(&self, whole: PartId) -> Partial {
        self.partial.extract(whole, |part| {
            Some(Part::Among(self.partial.subject(part)?, self.sets[part].clone()?))
        })
    }

    fn nodes_of(&self, part: PartId) -> Result<Arc<FixedBitSet>, Limit> {
        let complement = |mut set: FixedBitSet| {
            set.toggle_range(..);
            Arc::new(set)
        };
        let operands = self.partial.parts[part].operands();
        let sets: Vec<_> =
            operands.into_iter().map(|operand| self.sets[operand].as_ref()).collect();
        Ok(match (&self.partial.parts[part], &sets[..]) {
            (Part::Renamed { negated: true, .. }, &[Some(set)]) => complement((**set).clone()),
            (Part::Renamed { .. } | Part::Product(Link::Same, _), &[Some(set), ..]) => set.clone(),
            (Part::Product(Link::And, _), &[Some(a), Some(b)]) => Arc::new(&**a & &**b),
            (Part::Product(Link::Iff, _), &[Some(a), Some(b)]) => complement(&**a ^ &**b),
            (Part::Finished(machine), _) => {
                let (machine, alphabet) = (machine.clone(), self.alphabet.clone());
                let automaton = Automaton { machine, alphabet, variables: Vec::new() };
                let (nodes, budget) = (self.recording.nodes(), &self.options.budget);
                Arc::new(select(&automaton, nodes, |pass| self.recording.replay(pass), budget)?)
            }
            _ => Arc::new(self.pass(part)?),
        })
    }

    /// Runs a part whose operands are as far worked out as they can be.
    fn pass(&self, part: PartId) -> Result<FixedBitSet, Limit> {
        let mut query = self.resolved(part);
        let track = query.first_variable;
        let body = query.renamed(query.whole(), false, |_| track);
        query.guarded(body, &[Free::new(track, Kind::Node)]);
        let automaton = Transitions::on_demand(Arc::new(query), 1, self.allowance, self.options)?;
        let mut fold = Fold::new(automaton, Circuit::default(), &self.options.budget);
        self.recording.replay(&mut fold)?;
        Ok(Listing::new(fold).into_nodes(self.recording.nodes()))
    }
}
