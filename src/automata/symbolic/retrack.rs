//! Renaming an automaton's tracks.

use super::Machine;
use crate::kernel::budget::Meter;
use crate::kernel::diagram::{self, Builder, Copies, Node};
use crate::kernel::error::Limit;
use crate::kernel::ids::Track;
use crate::kernel::work::{Space, Work};

impl Machine {
    /// The automaton that reads on track `new(t)` what this one reads on track `t`.
    ///
    /// If `new` keeps the order of the tracks this is a copy; otherwise the diagrams are rebuilt,
    /// and can grow. The result is minimal if this automaton is, unless two tracks become one: then
    /// it needs [`Machine::normalize`].
    pub fn retrack(
        &self,
        new: impl Fn(Track) -> Track,
        meter: &mut Meter,
    ) -> Result<Machine, Limit> {
        meter.budget().reserve(Space::of::<Node>() * self.node_count())?;
        meter.spend(Work::READ * self.node_count())?;
        let mut machine = self.clone();
        for diagrams in &mut machine.diagrams {
            let mut ordered = true;
            for at in diagrams.nodes.ids() {
                let Node { track, low, high } = diagrams.nodes[at];
                let track = new(track);
                diagrams.nodes[at].track = track;
                ordered &= [low, high]
                    .iter()
                    .all(|&child| track < diagram::top(&diagrams.nodes, child).track);
            }
            if ordered {
                continue;
            }
            let (mut builder, mut copies) = (Builder::default(), Copies::default());
            for node in &diagrams.nodes {
                meter.spend(Work::LOOKUP)?;
                let (low, high) = (node.low.copied(&copies), node.high.copied(&copies));
                copies.push(builder.branch(Node { low, high, ..*node }, meter)?);
            }
            diagrams.roots.iter_mut().for_each(|root| *root = root.copied(&copies));
            diagrams.nodes = diagram::collect(&builder.nodes, &mut diagrams.roots);
        }
        Ok(machine)
    }
}
