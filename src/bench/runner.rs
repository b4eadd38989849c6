//! Measuring the cases one after another.
//!
//! weald and the peer take turns, so that a change in the machine's load affects both. Short runs
//! are repeated, and a case that looks like a regression gets further runs to clear itself.

use std::num::NonZeroUsize;
use std::path::Path;

use super::answer::Answer;
use super::judge::Baseline;
use super::results::{Measurement, Record, Results, Setup};
use super::solver::Solver;
use super::suite::Case;
use crate::kernel::error::{Error, Result};

const MOST_RUNS: usize = 9;
const ENOUGH_SECONDS: f64 = 0.5;
const RETRIES: usize = 2;

/// Where the peer's measurements come from.
pub struct Peer {
    command: Option<String>,
    /// The extension of the files that it reads.
    twin: String,
    skip_fails: bool,
    saved: Option<Results>,
}

impl Peer {
    /// The peer that `setup` names. With a result file to `reuse`, it is the peer of that file, and
    /// `setup` is made to say so.
    pub fn new(
        setup: &mut Setup,
        twin: &str,
        skip_fails: bool,
        reuse: Option<&Path>,
        warn: impl Fn(&str),
    ) -> Result<Peer> {
        let (command, saved) = (setup.against.clone(), reuse.map(Results::read).transpose()?);
        if let (Some(path), Some(Results { setup: old, .. })) = (reuse, &saved) {
            let path = path.display();
            let Some(peer) = &old.against else {
                return Err(Error::input(format!("{path} has no measurements of a peer")));
            };
            if setup.against.get_or_insert_with(|| peer.clone()) != peer {
                return Err(Error::input(format!("{path} has measurements of `{peer}`"))
                    .with_help("give --against the same command, or leave it out"));
            }
            if (old.timeout, old.max_memory) != (setup.timeout, setup.max_memory) {
                warn(&format!("the peer's measurements in {path} were taken under other limits"));
            }
        }
        let twin = twin.trim_start_matches('.').to_owned();
        if twin.contains(std::path::is_separator) {
            return Err(Error::input("--twin takes an extension, such as mona"));
        }
        Ok(Peer { command, twin, skip_fails, saved })
    }
}

pub struct Runner<'a> {
    weald: Solver,
    rival: Option<Solver>,
    peer: Peer,
    runs: Option<NonZeroUsize>,
    baseline: Option<&'a Baseline>,
}

impl<'a> Runner<'a> {
    pub fn new(
        setup: &Setup,
        program: Option<&Path>,
        peer: Peer,
        runs: Option<NonZeroUsize>,
        baseline: Option<&'a Baseline>,
    ) -> Result<Runner<'a>> {
        let weald = Solver::weald(program, setup)?;
        let rival = peer.command.as_deref().map(|command| weald.peer(command)).transpose()?;
        Ok(Runner { weald, rival, peer, runs, baseline })
    }

    pub fn measure(&self, case: Case) -> Result<Record> {
        let Case { name, path, checksum, expected } = case;
        let saved = self.peer.saved.as_ref().and_then(|saved| saved.find(&name, &checksum));
        let peer = saved.and_then(|record| record.peer.clone());
        let skipped = peer.is_some() || self.peer.skip_fails && expected.peer_fails;
        let rival = self.rival.as_ref().filter(|_| !skipped);
        let twin = Some(path.with_extension(&self.peer.twin)).filter(|twin| twin.is_file());
        let twin = twin.as_ref().unwrap_or(&path);

        let weald = self.weald.measure(&path)?;
        let peer = rival.map(|rival| rival.measure(twin)).transpose()?.or(peer);
        let mut record = Record { file: name, checksum, expected, weald, peer };
        let mut repeated = true;
        while repeated {
            repeated = self.repeat(&self.weald, &path, &mut record.weald)?;
            if let (Some(rival), Some(peer)) = (rival, &mut record.peer) {
                repeated |= self.repeat(rival, twin, peer)?;
            }
        }
        for _ in 0..RETRIES {
            let answer = record.weald.answer;
            let may_be_noise = answer.is_finished() || answer == Answer::Timeout;
            if may_be_noise && self.baseline.is_some_and(|old| old.regression(&record).is_some()) {
                record.weald.absorb(self.weald.measure(&path)?);
            }
        }
        Ok(record)
    }

    /// Runs the solver once more if that is called for, and says whether it did.
    fn repeat(&self, solver: &Solver, file: &Path, so_far: &mut Measurement) -> Result<bool> {
        let wanted = match self.runs {
            Some(runs) => so_far.runs.len() < runs.get(),
            None => {
                so_far.runs.len() < MOST_RUNS && so_far.runs.iter().sum::<f64>() < ENOUGH_SECONDS
            }
        };
        let again = wanted && so_far.answer.is_finished();
        if again {
            so_far.absorb(solver.measure(file)?);
        }
        Ok(again)
    }
}
