//! Documents with their repeated parts shared, since the smallest can be exponentially large.

use std::rc::Rc;

use num_bigint::BigUint;

use super::instance::{Instance, Item, Tag};
use super::value::Sample;
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::witness::{Form, Term, Terms, Visit};
use crate::kernel::work::{Space, Work};

/// One element. Text is no node of its own, so that a term's size counts elements.
#[derive(Clone)]
pub(crate) struct Piece {
    pub tag: Rc<Tag>,
    /// Text stands before the element.
    pub follows_text: bool,
    /// The text before its end tag.
    pub last_text: Option<Sample>,
}

/// A document, unless it is larger than the caller wants to see.
pub(crate) struct Found {
    pub elements: BigUint,
    pub instance: Option<Instance>,
}

impl Terms<Piece> {
    pub fn element(&mut self, tag: Rc<Tag>, children: Term, last_text: Option<Sample>) -> Term {
        self.root(Piece { tag, follows_text: false, last_text }, children)
    }

    /// An element with text before it.
    pub fn after_text(&mut self, element: Term) -> Term {
        let Form::Root(piece, children) = self.form(element).clone() else { return element };
        self.root(Piece { follows_text: true, ..piece }, children)
    }

    /// `count` copies of a forest.
    pub fn copies(&mut self, forest: Term, count: u64) -> Term {
        (0..u64::BITS - count.leading_zeros()).rev().fold(Term::EMPTY, |half, bit| {
            let twice = self.sum(half, half);
            if count >> bit & 1 == 1 { self.sum(twice, forest) } else { twice }
        })
    }

    /// Writes a document out, if it has at most `most` elements.
    pub fn document(&self, term: Term, most: u64, meter: &mut Meter) -> Result<Found, Limit> {
        let elements = self.exact_size(term, meter)?;
        let Some(size) = usize::try_from(self.size(term)).ok().filter(|_| elements <= most.into())
        else {
            return Ok(Found { elements, instance: None });
        };
        meter.budget().reserve(Space::of::<[Item; 2]>() * size)?;
        let (mut items, mut open) = (Vec::new(), Vec::new());
        let text = |value| Item::Text { value, node: None };
        for visit in self.walk(term) {
            meter.spend(Work::ALLOCATION)?;
            if let Visit::Open(piece) = visit {
                items.extend(piece.follows_text.then(|| text(Sample::of("text"))));
                items.push(Item::Open(Tag::clone(&piece.tag)));
                open.push(piece);
            } else if let Some(piece) = open.pop() {
                items.extend(piece.last_text.clone().map(text));
                items.push(Item::Close);
            }
        }
        Ok(Found { elements, instance: Some(Instance { items }) })
    }
}
