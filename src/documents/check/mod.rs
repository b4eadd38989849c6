//! Checking documents against a language, in one streaming pass each.

mod explain;
mod run;

use self::run::Run;
use super::labels::{Labels, UnknownLabel};
use super::query::stages::Stages;
use super::query::strata::Recording;
use super::{Document, Place};
use crate::kernel::error::{Error, Position, Result};
use crate::kernel::options::Options;
use crate::language::Language;

/// A language, ready to check any number of documents.
///
/// What is not quick to compile is determinised only as far as each document needs, so the whole
/// automaton may be far too large to build.
///
/// ```
/// use weald::documents::{Document, Validator};
///
/// let rules = "forall x: L_li(x) -> exists y: C(x, y) & L_ul(y)".parse()?;
/// let validator = Validator::new(&rules, &weald::Options::new())?;
/// let report = validator.check(&Document::from_bytes("a.xml", b"<p>\n<li/></p>".to_vec()))?;
/// assert!(!report.accepted);
/// assert_eq!(report.failures[0].places[0].line, 2);
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Validator {
    language: Language,
    stages: Stages,
    labels: Labels,
    options: Options,
    explains: bool,
}

/// What a [`Validator`] found in a document that it could read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Whether the document is in the language.
    pub accepted: bool,
    /// Why not. An automaton has no statements to blame, so this can be empty.
    pub failures: Vec<Failure>,
    /// What stopped the search for failures, such as a limit. `accepted` is still right.
    pub interrupted: Option<Error>,
    /// The first few XML entities that are defined outside the document, and so were not read.
    pub unread_entities: Vec<String>,
}

/// One reason why a document is rejected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// What is broken.
    pub cause: Cause,
    /// The first case of it, in document order: the node with the label, or the nodes for which a
    /// `forall` fails. It is empty for other statements.
    pub places: Vec<Place>,
    /// The number of such cases, up to `u64::MAX`; 0 if there are no places.
    pub occurrences: u64,
}

/// What a rejected document breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// This label is not in a closed alphabet. Statements are then not tried.
    Label(String),
    /// A statement of the formula is false.
    #[non_exhaustive]
    Statement {
        /// Which of the formulas in the file it is, counting from 1.
        number: usize,
        /// Its text.
        text: String,
        /// Where it starts.
        position: Position,
    },
}

impl Validator {
    /// Compiles a language of forests that has no free variables. The budget of `options` also
    /// covers the work on documents.
    pub fn new(language: &Language, options: &Options) -> Result<Validator> {
        if let (Some((name, _)), Some(_)) = (language.free.first(), language.alphabet()) {
            let error =
                Error::input(format!("this needs a sentence, but `{name}` is a free variable"));
            return Err(error
                .with_help("bind it with `exists` or `forall`, or list its values with `query`"));
        }
        let language = language.with_schema_inlined(&options.budget)?;
        let stages = Stages::new(&language, options)?;
        let labels = Labels::new(&stages.alphabet);
        Ok(Validator { language, stages, labels, options: options.clone(), explains: true })
    }

    /// Leaves [`Report::failures`] empty. Finding them compiles single statements, and reads a
    /// rejected document a few times more.
    #[must_use]
    pub fn without_failures(mut self) -> Validator {
        self.explains = false;
        self
    }

    /// Checks a document, in linear time and in memory proportional to its depth.
    pub fn check(&self, document: &Document) -> Result<Report> {
        self.check_each(std::slice::from_ref(document)).swap_remove(0)
    }

    /// [`Validator::check`] for each document, in parallel. A statement is compiled at most once.
    pub fn check_each(&self, documents: &[Document]) -> Vec<Result<Report>> {
        let budget = &self.options.budget;
        let mut reports = super::for_each(documents, budget, |document| self.judge(document));
        let unexplained = documents.iter().zip(&mut reports).filter_map(|(document, report)| {
            let report = report.as_mut().ok()?;
            let explained =
                report.accepted || !report.failures.is_empty() || report.interrupted.is_some();
            (self.explains && !explained).then_some((document, report))
        });
        let (rejected, unexplained): (Vec<_>, Vec<_>) = unexplained.unzip();
        let explained = explain::failures(self, &rejected)
            .unwrap_or_else(|error| vec![Err(error); rejected.len()]);
        for (report, failures) in unexplained.into_iter().zip(explained) {
            report.record(failures);
        }
        reports
    }

    fn record(&self, document: &Document) -> impl Fn(&mut Recording) -> Result<()> {
        |recording| self.labels.read(document, recording, &self.options.budget).map(drop)
    }

    fn judge(&self, document: &Document) -> Result<Report> {
        let budget = &self.options.budget;
        budget.begin(format!("checking {}", document.name()));
        let (reading, accepts) = self.stages.run(&self.options, self.record(document), |own| {
            let mut run = Run::new(own);
            Ok((self.labels.read(document, &mut run, budget)?, run.accepts()))
        })?;
        let accepted = accepts && reading.unknown.is_none();
        let mut report = Report {
            accepted,
            failures: Vec::new(),
            interrupted: None,
            unread_entities: reading.unread_entities,
        };
        if let Some(UnknownLabel { label, node, occurrences, .. }) =
            reading.unknown.filter(|_| self.explains)
        {
            let failure =
                |places| vec![Failure { cause: Cause::Label(label), places, occurrences }];
            report.record(document.places(&[node], budget).map(failure));
        }
        Ok(report)
    }
}

impl Report {
    fn record(&mut self, failures: Result<Vec<Failure>>) {
        match failures {
            Ok(failures) => self.failures = failures,
            Err(error) => self.interrupted = Some(error),
        }
    }
}
