//! An expression, and the questions that can be asked of it.

use std::str::FromStr;
use std::sync::Arc;

use super::context::XPathContext;
use super::decide::{Sought, XPathAnswer};
use super::lower::{DOCUMENT, Layout, OTHER};
use super::node::Kinds;
use super::problem::{Problem, undecided};
use super::tree::Tree;
use super::{parse, write};
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::options::Options;
use crate::language::Language;
use crate::text::Source;

/// An XPath expression: the nodes that it selects, with the document node as its context. Cloning
/// is cheap.
///
/// All of XPath 1.0 is read, with `intersect` and `except`. A condition that is not decided, such
/// as a join or a string function, is an *unknown*. A question fails, pointing at an unknown, only
/// if its answer depends on one.
///
/// ```
/// use weald::{Options, XPath, XPathContext};
///
/// let (context, options) = (XPathContext::new(), Options::new());
/// let (first, any): (XPath, XPath) = ("//list/item[1]".parse()?, "//list/item".parse()?);
/// assert!(first.example_not_in(&any, &context, &options)?.witness.is_none());
///
/// let witness = any.example_not_in(&first, &context, &options)?.witness.unwrap();
/// assert_eq!(witness.model.xml(), Some("<list><item/><item/></list>"));
/// assert_eq!(witness.path.unwrap(), "/list[1]/item[2]");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct XPath {
    tree: Arc<Tree>,
}

/// Whether `text` starts as an expression does, and as no formula or comment of another kind.
pub(crate) fn recognizes(text: &str) -> bool {
    let (text, starts_step) = (text.trim_start(), |c: char| c.is_alphabetic() || c == '@');
    text.starts_with("(:")
        || text.starts_with("//*")
        || text.starts_with('/') && text.trim_start_matches('/').starts_with(starts_step)
}

impl XPath {
    /// Reads an expression, which must be one that selects nodes.
    pub fn parse(source: &Source, budget: &Budget) -> Result<XPath> {
        Ok(XPath { tree: Arc::new(parse::parse(source, budget)?) })
    }

    /// A small document in which it selects a node, if there is one.
    pub fn example(&self, context: &XPathContext, options: &Options) -> Result<XPathAnswer> {
        self.problem(context, options.budget())?
            .answer(&[Sought { selecting: 0, rejecting: None }], options)
    }

    /// A small document in which it selects a node that `other` does not, if there is one.
    pub fn example_not_in(
        &self,
        other: &XPath,
        context: &XPathContext,
        options: &Options,
    ) -> Result<XPathAnswer> {
        self.compare(other, &[0], context, options)
    }

    /// A small document in which just one of the two selects some node, if there is one.
    pub fn distinguish(
        &self,
        other: &XPath,
        context: &XPathContext,
        options: &Options,
    ) -> Result<XPathAnswer> {
        self.compare(other, &[0, 1], context, options)
    }

    /// Looks for a node that only one of `sides` selects.
    fn compare(
        &self,
        other: &XPath,
        sides: &[usize],
        context: &XPathContext,
        options: &Options,
    ) -> Result<XPathAnswer> {
        let trees = [&*self.tree, &*other.tree];
        let problem = Problem::new(&trees, context, options.budget())?;
        // This holds even of unknowns that depend on two nodes.
        let [first, second] = trees.map(|tree| tree.spelling(tree.whole));
        let sides = if first == second { &[] } else { sides };
        let sought =
            sides.iter().map(|&side| Sought { selecting: side, rejecting: Some(1 - side) });
        problem.answer(&sought.collect::<Vec<_>>(), options)
    }

    /// The forests of documents, each with a selected node as the free variable `x`.
    ///
    /// The forests have attributes, text and values only if the expression can see them, and never
    /// the document node. A schema gives the names their meaning, and does not restrict the forests:
    /// [`Description::within`](crate::Description::within) does that. It is an error if the
    /// expression has an unknown, or has a schema and sees more than elements.
    pub fn to_language(&self, context: &XPathContext, budget: &Budget) -> Result<Language> {
        let problem = self.problem(context, budget)?;
        let mut lowering = problem.lowering(Layout::AsWritten, budget);
        if problem.view.is_some() && problem.plan.sees(Kinds::ALL) {
            let error = Error::input("here an expression under a schema can see only elements");
            return Err(
                error.with_help("`check`, and `implies` or `equiv` of two expressions, see all")
            );
        }
        let mut conjuncts = problem.rules(&mut lowering, false);
        let [_, selected] = lowering.selection(0);
        if let Some(doubt) = lowering.blame(std::slice::from_ref(&selected)) {
            return Err(undecided(&doubt.span));
        }
        conjuncts.push(selected.sure);
        let formula = lowering.store.and(conjuncts);
        Ok(lowering.languages(vec![(formula, true)])?.swap_remove(0))
    }

    /// The text of a formula for [`XPath::to_language`]. Each unknown is a free
    /// set variable. It is an error if one depends on two nodes, which no set can express.
    pub fn to_formula(&self, context: &XPathContext, budget: &Budget) -> Result<String> {
        let problem = self.problem(context, budget)?;
        let mut lowering = problem.lowering(Layout::AsWritten, budget);
        let mut statements = problem.rules(&mut lowering, false);
        let selection = lowering.selection(0);
        if let Some(doubt) = lowering.doubts.iter().find(|doubt| doubt.set.is_none())
            && !selection[OTHER].is_exact()
        {
            return Err(undecided(&doubt.span));
        }
        statements.push(selection[OTHER].sure.clone());
        lowering.store.check()?;
        let whole = self.tree.span(&self.tree.exprs[self.tree.whole].place);
        let selects_document = selection[DOCUMENT] != false.into();
        Ok(write::formula(&whole, &problem.plan, &lowering, &statements, selects_document))
    }

    pub(crate) fn problem(&self, context: &XPathContext, budget: &Budget) -> Result<Problem> {
        Problem::new(&[&self.tree], context, budget)
    }
}

impl FromStr for XPath {
    type Err = Error;

    fn from_str(text: &str) -> Result<XPath> {
        XPath::parse(&Source::new("<xpath>", text), &Budget::new())
    }
}
