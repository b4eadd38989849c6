//! The values of a formula's free variables in a document.

mod circuit;
mod count;
pub(super) mod fold;
mod outline;
mod select;
pub(super) mod stages;
pub(super) mod strata;

use std::fmt;

use fixedbitset::FixedBitSet;
use num_bigint::BigUint;

use self::circuit::{Circuit, Listing};
use self::count::Counting;
use self::fold::Fold;
use self::outline::Outline;
use self::stages::Stages;
use self::strata::Recording;
use super::labels::Labels;
use super::letters::{Declared, Mark, NodeId};
use super::transitions::Transitions;
use super::{Document, Place};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Error, Result};
use crate::kernel::model::Value;
use crate::kernel::options::Options;
use crate::kernel::signature::{Kind, Variable};
use crate::kernel::work::Work;
use crate::language::Language;

/// Answers are sorted if together they hold no more nodes than this.
const MOST_SORTED: usize = 250_000;

/// A formula, ready to be asked of any number of documents.
///
/// What is not quick to compile is determinised only as far as each document needs, so the whole
/// automaton may be far too large to build.
///
/// It is an error if a document has a label outside a closed alphabet.
///
/// ```
/// use weald::documents::{Document, Query};
///
/// let nested = Query::new(&"free x, y; C+(x, y)".parse()?, &weald::Options::new())?;
/// let document = Document::from_bytes("a.xml", b"<a><b><c/></b></a>".to_vec());
/// assert_eq!(nested.count(&document)?.assignments, 3u32.into());
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    stages: Stages,
    labels: Labels,
    declared: Declared,
    options: Options,
}

/// The answer of [`Query::count`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The number of assignments that satisfy the formula.
    pub assignments: BigUint,
    /// The first few XML entities that are defined outside the document, and so were not read.
    pub unread_entities: Vec<String>,
}

impl Query {
    /// Compiles a language of forests. The budget of `options` also covers the work on documents.
    pub fn new(language: &Language, options: &Options) -> Result<Query> {
        let stages = Stages::new(language, options)?;
        let (labels, declared) =
            (Labels::new(&stages.alphabet), Declared::new(language.variables(), &stages.variables));
        Ok(Query { stages, labels, declared, options: options.clone() })
    }

    /// The free variables, in order of declaration.
    pub fn variables(&self) -> &[Variable] {
        &self.declared.variables
    }

    /// Counts the assignments without listing them, in one pass and a few numbers for each open node.
    pub fn count(&self, document: &Document) -> Result<Count> {
        let budget = &self.options.budget;
        budget.begin(format!("querying {}", document.name()));
        let record = |all: &mut Recording| self.labels.read(document, all, budget).map(drop);
        let (reading, count) = self.stages.run(&self.options, record, |automaton| {
            let mut fold = Fold::new(automaton, Counting::default(), budget);
            Ok((self.labels.read(document, &mut fold, budget)?, fold.accepted()))
        })?;
        if let Some(unknown) = reading.unknown {
            return Err(self.labels.refuse(document, &unknown.label, unknown.offset, budget));
        }
        let assignments = count.map(|count| count.exact()).unwrap_or_default();
        Ok(Count { assignments, unread_entities: reading.unread_entities })
    }

    /// [`Query::count`] for each document, in parallel.
    pub fn count_each(&self, documents: &[Document]) -> Vec<Result<Count>> {
        super::for_each(documents, &self.options.budget, |document| self.count(document))
    }

    /// The assignments that satisfy the formula, in time proportional to the document and to the
    /// answers that are taken.
    pub fn matches(&self, document: &Document) -> Result<Matches> {
        let (step, budget) = (format!("querying {}", document.name()), &self.options.budget);
        budget.begin(step.clone());
        let prepare = || -> Result<_> {
            let outline = Outline::read(document, &self.labels, budget)?;
            let record = |all: &mut Recording| Ok(outline.replay(all)?);
            let answers = |automaton| self.answers(automaton, &outline);
            let (answers, nodes) = self.stages.run(&self.options, record, answers)?;
            let offsets: Vec<u64> = nodes.ones().map(|node| outline.offsets[node]).collect();
            let lines = document.input.locate(&offsets, budget)?;
            let located = nodes.ones().map(NodeId::new).collect();
            let (declared, meter, step) = (self.declared.clone(), budget.meter(), step.clone());
            Ok(Matches {
                declared,
                outline,
                located,
                lines,
                answers,
                document_node: false,
                meter,
                step,
            })
        };
        prepare().map_err(|error| error.during(&step))
    }

    /// The answers, and a set that has all their nodes.
    fn answers(&self, automaton: Transitions, outline: &Outline) -> Result<(Answers, FixedBitSet)> {
        let (size, budget) = (outline.nodes.len(), &self.options.budget);
        let fold = |automaton| {
            let mut fold = Fold::new(automaton, Circuit::default(), budget);
            outline.replay(&mut fold).map(|()| fold)
        };
        if let [Variable { kind: Kind::Node, .. }] = self.variables() {
            let selected = match automaton {
                Transitions::Whole(own) => {
                    select::select(&own, size, |pass| outline.replay(pass), budget)?
                }
                on_demand => Listing::new(fold(on_demand)?).into_nodes(size),
            };
            let answers = selected.clone().into_ones().map(|node| vec![(0, NodeId::new(node))]);
            return Ok((Box::new(answers), selected));
        }
        let (fold, places) = (fold(automaton)?, self.declared.places.clone());
        let (nodes, mut listing) = (fold.semiring.nodes(size), Listing::new(fold));
        let mut answers = std::iter::from_fn(move || {
            let marks = listing.next()?.iter().map(|&(variable, node)| (places[variable], node));
            let mut marks: Vec<_> = marks.collect();
            marks.sort();
            Some(marks)
        });
        let (mut first, mut size) = (Vec::new(), 0);
        while size <= MOST_SORTED {
            let Some(marks) = answers.next() else {
                first.sort_unstable();
                break;
            };
            size += marks.len();
            first.push(marks);
        }
        Ok((Box::new(first.into_iter().chain(answers)), nodes))
    }
}

/// Each is sorted.
type Answers = Box<dyn Iterator<Item = Vec<Mark>> + Send>;

/// The assignments that satisfy a query in one document, each once. An assignment has a value for
/// each of [`Query::variables`].
///
/// With one node variable they come in document order. Otherwise they are sorted, variable by
/// variable, if together they hold at most 250,000 nodes; more come in a fixed order that needs no
/// memory.
pub struct Matches {
    declared: Declared,
    outline: Outline,
    /// The nodes that answers may have, in order, and the line and column of each.
    located: Vec<NodeId>,
    lines: Vec<(usize, usize)>,
    answers: Answers,
    /// Whether the document node is still to come, before the answers.
    document_node: bool,
    meter: Meter,
    step: String,
}

impl Matches {
    pub(super) fn after_document_node(self) -> Matches {
        Matches { document_node: true, ..self }
    }

    /// Where a node of an answer is. Other nodes may give `None`.
    pub fn place(&self, node: usize) -> Option<Place> {
        if node == Place::DOCUMENT_NODE {
            return Some(Place::of_document_node());
        }
        let node = NodeId::from_raw(node.try_into().ok()?);
        let index = self.located.binary_search(&node).ok()?;
        Some(self.outline.place(node, self.lines[index]))
    }

    /// The first few XML entities that are defined outside the document, and so were not read.
    pub fn unread_entities(&self) -> &[String] {
        &self.outline.unread_entities
    }
}

/// It ends after an error.
impl Iterator for Matches {
    type Item = Result<Vec<Value>>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::take(&mut self.document_node) {
            return Some(Ok(vec![Value::Node(Place::DOCUMENT_NODE)]));
        }
        let marks = self.answers.next()?;
        if let Err(limit) = self.meter.spend(Work::ALLOCATION * (1 + marks.len())) {
            self.answers = Box::new(std::iter::empty());
            return Some(Err(Error::from(limit).during(&self.step)));
        }
        Some(Ok(self.declared.values(&marks)))
    }
}

impl fmt::Debug for Matches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches")
            .field("variables", &self.declared.variables)
            .finish_non_exhaustive()
    }
}
