//! The nodes that an XPath expression selects in a document.

use std::sync::Arc;

use num_traits::Zero;

use super::Document;
use super::query::{Count, Matches, Query};
use super::sight::Sight;
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::model::Value;
use crate::kernel::options::Options;
use crate::kernel::signature::Variable;
use crate::language::Language;
use crate::syntax::xpath::problem::{Selector, undecided};
use crate::syntax::xpath::{XPath, XPathContext};
use crate::text::Span;

/// A compiled XPath expression, ready to be asked of any number of documents, in linear time.
///
/// It sees every node of XPath's data model, whatever the document's [`XmlOptions`](super::XmlOptions).
/// It is an error if what it selects in a document depends on a condition that is not decided.
///
/// ```
/// use weald::documents::{Document, XPathQuery};
/// use weald::{Options, Value, XPathContext};
///
/// let query = XPathQuery::new(&"//li[last()]/@id".parse()?, &XPathContext::new(), &Options::new())?;
/// let document = Document::from_bytes("list.xml", b"<ul><li id='a'/><li id='b'/></ul>".to_vec());
/// let mut matches = query.matches(&document)?;
/// let [Value::Node(node)] = matches.next().unwrap()?[..] else { unreachable!() };
/// assert_eq!(matches.place(node).unwrap().path, "/ul[1]/li[2]/@id");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct XPathQuery {
    sight: Arc<Sight>,
    selected: Queries,
    /// The nodes that are selected only with some values of the unknowns, and one to blame.
    in_doubt: Option<(Queries, Span)>,
    budget: Budget,
}

/// A compiled [`Selector`].
#[derive(Clone, Debug)]
struct Queries {
    document: Option<Query>,
    others: Query,
}

impl Queries {
    fn new(selector: &Selector, options: &Options) -> Result<Queries> {
        let compile = |language: &Language| Query::new(language, options);
        let document = selector.document.as_ref().map(compile).transpose()?;
        Ok(Queries { document, others: compile(&selector.others)? })
    }

    fn has_document_node(&self, document: &Document) -> Result<bool> {
        let count = self.document.as_ref().map(|query| query.count(document)).transpose()?;
        Ok(count.is_some_and(|count| !count.assignments.is_zero()))
    }

    fn count(&self, document: &Document) -> Result<Count> {
        let mut count = self.others.count(document)?;
        count.assignments += u8::from(self.has_document_node(document)?);
        Ok(count)
    }

    fn matches(&self, document: &Document) -> Result<Matches> {
        let matches = self.others.matches(document)?;
        Ok(if self.has_document_node(document)? { matches.after_document_node() } else { matches })
    }
}

impl XPathQuery {
    /// Compiles an expression. The budget of `options` also covers the work on documents. They need
    /// not be valid, so a schema in `context` plays no part.
    pub fn new(xpath: &XPath, context: &XPathContext, options: &Options) -> Result<XPathQuery> {
        let budget = options.budget().clone();
        let problem = xpath.problem(&context.without_schema(), &budget)?;
        let selectors = problem.selectors(&budget)?;
        let in_doubt = match selectors.in_doubt {
            Some((selector, span)) => Some((Queries::new(&selector, options)?, span)),
            None => None,
        };
        let selected = Queries::new(&selectors.selected, options)?;
        let sight = Arc::new(Sight { plan: problem.plan, vocabulary: problem.vocabulary });
        Ok(XPathQuery { sight, selected, in_doubt, budget })
    }

    /// The one variable, which stands for the selected node.
    pub fn variables(&self) -> &[Variable] {
        self.selected.others.variables()
    }

    /// Counts the nodes without listing them, and without holding the document in memory.
    pub fn count(&self, document: &Document) -> Result<Count> {
        self.selected.count(&self.as_seen(document)?)
    }

    /// [`XPathQuery::count`] for each document, in parallel.
    pub fn count_each(&self, documents: &[Document]) -> Vec<Result<Count>> {
        super::for_each(documents, &self.budget, |document| self.count(document))
    }

    /// The nodes, in document order. They are numbered among those that the expression can see, and
    /// the document node is [`Place::DOCUMENT_NODE`](super::Place::DOCUMENT_NODE).
    pub fn matches(&self, document: &Document) -> Result<Matches> {
        self.selected.matches(&self.as_seen(document)?)
    }

    /// The document as the expression sees it, unless one of its nodes is in doubt.
    fn as_seen(&self, document: &Document) -> Result<Document> {
        let seen = document.clone().seen_by(self.sight.clone());
        if let Some((in_doubt, span)) = &self.in_doubt
            && let mut matches = in_doubt.matches(&seen)?
            && let Some([Value::Node(node)]) = matches.next().transpose()?.as_deref()
        {
            let path = matches.place(*node).map(|place| place.path).unwrap_or_default();
            let help = format!("it says whether {path} is selected in {}", document.name());
            return Err(undecided(span).with_help(help));
        }
        Ok(seen)
    }
}
