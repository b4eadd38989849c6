//! Languages at work on documents: XML, bracketed treebanks and forest notation.
//!
//! A [`Validator`] says whether a [`Document`] is in a language and if not, why. A [`Query`] finds
//! the values of a formula's free variables in one. [`Models`] counts, lists and samples the
//! forests of a language.
//!
//! ```
//! use weald::Options;
//! use weald::documents::{Document, Query};
//!
//! let document = Document::from_bytes("list.xml", b"<ul><li/><li><ul/></li></ul>".to_vec());
//! let query = Query::new(&"free x; L_ul(x) & leaf(x)".parse()?, &Options::new())?;
//!
//! let mut matches = query.matches(&document)?;
//! assert_eq!(matches.next().transpose()?, Some(vec![weald::Value::Node(3)]));
//! assert_eq!(matches.place(3).unwrap().path, "/ul[1]/li[2]/ul[1]");
//! # Ok::<(), weald::Error>(())
//! ```

mod check;
mod document;
mod labels;
mod letters;
mod models;
mod place;
mod query;
mod schema;
mod sight;
mod transitions;
mod xpath;

use rayon::prelude::*;

pub use self::check::{Cause, Failure, Report, Validator};
pub use self::document::Document;
pub use self::models::Models;
pub use self::place::Place;
pub use self::query::{Count, Matches, Query};
pub use self::schema::Validity;
pub use self::xpath::XPathQuery;
pub use crate::formats::documents::XmlOptions;
use crate::kernel::budget::Budget;

/// Does `work` for each item, on as many threads as the budget has.
fn for_each<T: Sync, R: Send>(
    items: &[T],
    budget: &Budget,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    match (items.len() > 1).then(|| budget.pool()).flatten() {
        Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}
