//! The report for a person: a row for each case, printed as it ends, then a row for each folder.

use super::judge::Baseline;
use super::results::{Measurement, Record, Results};
use super::summary::{LARGE_MEMORY, Ratios, Summary};
use super::units::{show_ratio, show_time};
use crate::report::style::{BAD, NEUTRAL, show_size, styled};

/// The columns of the table of cases. Their widths are known before any case has run.
pub struct Table<'a> {
    name_width: usize,
    has_peer: bool,
    baseline: Option<&'a Baseline>,
}

impl<'a> Table<'a> {
    pub fn new<'n>(
        names: impl Iterator<Item = &'n str>,
        has_peer: bool,
        baseline: Option<&'a Baseline>,
    ) -> Table<'a> {
        let name_width = names.map(|name| name.chars().count()).fold(4, usize::max);
        Table { name_width, has_peer, baseline }
    }

    /// The table of cases that have all been measured.
    pub fn of(results: &Results, baseline: Option<&'a Baseline>) -> Table<'a> {
        let names = results.results.iter().map(|record| record.file.as_str());
        Table::new(names, results.setup.against.is_some(), baseline)
    }

    fn line(&self, name: &str, own: [&str; 3], peer: [&str; 3], ratio: &str, old: &str) -> String {
        let side =
            |[answer, time, memory]: [&str; 3]| format!("  {answer:13} {time:>8} {memory:>7}");
        let mut line = format!("{name:0$}{1}", self.name_width, side(own));
        if self.has_peer {
            line += &format!("{} {ratio:>8}", side(peer));
        }
        if self.baseline.is_some() {
            line += &format!("  {old:>8}");
        }
        line
    }

    pub fn header(&self) -> String {
        let [own, peer] = ["weald", "peer"].map(|name| [name, "time", "memory"]);
        styled(NEUTRAL, self.line("file", own, peer, "speedup", "baseline")) + "\n"
    }

    pub fn row(&self, record: &Record) -> String {
        let cells = |run: &Measurement| {
            [run.answer.to_string(), show_time(run.seconds), show_size(run.peak_bytes)]
        };
        let absent = if record.expected.peer_fails { "(fails)" } else { "-" };
        let peer = record.peer.as_ref().map_or([absent, "", ""].map(str::to_owned), cells);
        let solving = record.solving_peer().filter(|_| record.is_decided());
        let ratio = solving.map(|peer| show_ratio(peer.seconds / record.weald.seconds));
        let old = self.baseline.and_then(|baseline| baseline.before(record));
        let mut line = self.line(
            &record.file,
            cells(&record.weald).each_ref().map(String::as_str),
            peer.each_ref().map(String::as_str),
            &ratio.unwrap_or_default(),
            &old.map_or("-".to_owned(), |old| show_time(old.seconds)),
        );
        if record.fault().is_some() {
            line += &styled(BAD, "  WRONG");
        } else if self.baseline.is_some_and(|baseline| baseline.regression(record).is_some()) {
            line += &styled(BAD, "  REGRESSION");
        } else if record.is_slower() {
            line += "  slower";
        }
        line.trim_end().to_owned() + "\n"
    }

    /// The table of folders, and what its columns mean.
    pub(super) fn folders(&self, summaries: &[Summary], threshold: f64) -> String {
        let mean = |ratios: &Option<Ratios>| {
            let show = |all: &Ratios| format!("{} ({})", show_ratio(all.geometric_mean), all.files);
            ratios.as_ref().map_or("-".to_owned(), show)
        };
        let name =
            |row: &Summary| if row.folder.is_empty() { "all" } else { &row.folder }.to_owned();
        let mut columns = Vec::new();
        let mut column = |title: &str, cell: &dyn Fn(&Summary) -> String| {
            let cells = [title.to_owned()].into_iter().chain(summaries.iter().map(cell));
            columns.push(cells.collect::<Vec<_>>());
        };
        let (threshold, mut legend) = (show_time(threshold), String::new());
        column("folder", &name);
        column("decided", &|row| format!("{}/{}", row.decided, row.files));
        column("wrong", &|row| row.wrong.to_string());
        column("unchecked", &|row| row.unchecked.to_string());
        if self.has_peer {
            column("speedup", &|row| mean(&row.speedup));
            column("slower", &|row| row.slower.to_string());
            column("memory", &|row| mean(&row.memory));
            column("at most", &|row| {
                row.memory.as_ref().map_or("-".to_owned(), |all| show_ratio(all.greatest))
            });
            legend += &format!(
                "speedup: the peer's time over weald's; geometric mean of the (files) where the peer \
                 takes {threshold} or more\n\
                 memory: weald's peak over the peer's, where that is above {} MB\n",
                LARGE_MEMORY / 1_000_000
            );
        }
        if summaries.iter().any(|row| row.peer_fails > 0) {
            column("beyond peer", &|row| format!("{}/{}", row.peer_fails_decided, row.peer_fails));
            legend += "beyond peer: how many weald decides of the files that the peer fails\n";
        }
        if self.baseline.is_some() {
            column("baseline", &|row| mean(&row.baseline_speedup));
            legend += &format!(
                "baseline: its time over this run's, where either takes {threshold} or more\n"
            );
        }
        let width = |cells: &Vec<String>| cells.iter().map(|cell| cell.chars().count()).max();
        let widths: Vec<_> = columns.iter().filter_map(width).collect();
        let mut text = String::new();
        for row in 0..=summaries.len() {
            let mut line = format!("{:1$}", columns[0][row], widths[0]);
            for (cells, width) in columns.iter().zip(&widths).skip(1) {
                line += &format!("  {:>width$}", cells[row]);
            }
            text += &if row == 0 { styled(NEUTRAL, line) } else { line };
            text.push('\n');
        }
        if legend.is_empty() { text } else { text + "\n" + &legend }
    }
}
