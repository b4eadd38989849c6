//! Deciding whether an answer is wrong, and whether a measurement is a regression.
//!
//! Noise only ever adds time. So a case has regressed only if even its fastest run is well above
//! the baseline's median, by a ratio and by an amount that no scheduler hiccup explains.

use std::path::Path;

use super::answer::Answer;
use super::results::{Measurement, Record, Results, Setup};
use super::suite::Shard;
use super::units::show_time;
use crate::kernel::error::{Error, Result};
use crate::report::style::{counted, real, show_size};

const NOISE_SECONDS: f64 = 0.01;
const NOISE_BYTES: f64 = 16.0 * 1024.0 * 1024.0;

impl Record {
    /// What is wrong with weald's answer. Running into a limit is not wrong.
    pub fn fault(&self) -> Option<String> {
        let Measurement { answer, message, .. } = &self.weald;
        let message = message.as_deref().unwrap_or_default();
        let peer = self.peer.as_ref().map(|peer| peer.answer).filter(|&peer| peer != Answer::Error);
        let sizes = self.weald.example_nodes.zip(self.expected.example_nodes);
        match (*answer, self.expected.verdict) {
            (Answer::Crash, _) => Some(format!("crashed: {message}")),
            (Answer::Unstable, _) => Some("the answer differs from run to run".to_owned()),
            (Answer::Error, expected) if expected != Some(Answer::Error) => {
                Some(format!("rejected: {message}"))
            }
            (_, Some(expected)) if answer.contradicts(expected) => {
                Some(format!("{answer}, but {expected} is expected"))
            }
            (_, None) if peer.is_some_and(|peer| answer.contradicts(peer)) => {
                Some(format!("{answer}, but the peer says {}", peer?))
            }
            _ => sizes.filter(|(found, least)| found != least).map(|(found, least)| {
                format!("the example has size {found}, but {least} is expected")
            }),
        }
    }

    /// What is wrong with the peer's answer. That is worth knowing, but fails nothing.
    pub fn peer_fault(&self) -> Option<String> {
        let peer = self.peer.as_ref().filter(|peer| !self.is_solved_by(peer))?;
        match (peer.answer, &peer.message) {
            (Answer::Error, Some(message)) => Some(format!("rejected: {message}")),
            (answer, _) if answer.is_finished() => {
                Some(format!("{answer}, but {} is expected", self.expected.verdict?))
            }
            _ => None,
        }
    }

    /// Whether the measurement gives an answer that nothing known refutes.
    pub fn is_solved_by(&self, measurement: &Measurement) -> bool {
        let expected = self.expected.verdict.unwrap_or(Answer::Done);
        measurement.answer.is_finished() && !measurement.answer.contradicts(expected)
    }

    pub fn is_decided(&self) -> bool {
        self.weald.answer.is_finished() && self.fault().is_none()
    }

    /// The peer's measurement, if it solved the case.
    pub fn solving_peer(&self) -> Option<&Measurement> {
        self.peer.as_ref().filter(|peer| self.is_solved_by(peer))
    }

    /// Whether the peer gave up, or is listed as failing and was not run.
    pub fn peer_fails(&self) -> bool {
        self.peer.as_ref().map_or(self.expected.peer_fails, |peer| !peer.answer.is_finished())
    }
}

pub struct Baseline {
    pub results: Results,
    /// The ratio to the baseline that is still put down to noise.
    pub allowance: f64,
    /// The time limit of the run that is being judged.
    pub timeout: f64,
}

impl Baseline {
    /// Reads a baseline, and makes sure that it has something to say about `cases`, each a name and
    /// a checksum. A `shard` may consist of new cases. `tolerance` is a percentage.
    pub fn read<'a>(
        path: &Path,
        cases: impl ExactSizeIterator<Item = (&'a str, &'a str)>,
        shard: Option<Shard>,
        tolerance: f64,
        setup: &Setup,
        warn: impl Fn(&str),
    ) -> Result<Baseline> {
        let (results, count) = (Results::read(path)?, cases.len());
        let new = cases.filter(|(name, checksum)| results.find(name, checksum).is_none()).count();
        if new > 0 && new == count && shard.is_none() {
            return Err(Error::input(format!("{} has none of these cases", path.display()))
                .with_help(
                    "a case is known by its contents and its path from its suite's folder",
                ));
        } else if new > 0 {
            warn(&format!("the baseline lacks {}, new or edited since", counted(new, "case")));
        }
        let allowance = 1.0 + tolerance / 100.0;
        Ok(Baseline { results, allowance, timeout: setup.timeout })
    }

    /// The baseline's measurement, if it decided the same problem.
    pub fn before(&self, record: &Record) -> Option<&Measurement> {
        let old = self.results.find(&record.file, &record.checksum)?;
        old.is_decided().then_some(&old.weald)
    }

    pub fn regression(&self, record: &Record) -> Option<String> {
        let (old, new) = (self.before(record)?, &record.weald);
        let most_seconds = old.seconds * self.allowance + NOISE_SECONDS;
        let most_bytes = real(old.peak_bytes) * self.allowance + NOISE_BYTES;
        if new.answer == Answer::Timeout && self.timeout <= most_seconds {
            None
        } else if !new.answer.is_finished() || new.answer.contradicts(old.answer) {
            Some(format!("{}, was {} in {}", new.answer, old.answer, show_time(old.seconds)))
        } else if new.fastest() > most_seconds {
            Some(format!("takes {}, was {}", show_time(new.seconds), show_time(old.seconds)))
        } else if real(new.peak_bytes) > most_bytes {
            Some(format!("needs {}, was {}", show_size(new.peak_bytes), show_size(old.peak_bytes)))
        } else {
            None
        }
    }
}
