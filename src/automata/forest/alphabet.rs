//! The labels that a forest language is over.

use std::fmt;
use std::sync::Arc;

use crate::kernel::forest::Label;
use crate::kernel::ids::{Id, LabelId, Track};

/// A finite set of labels, perhaps with `_`, which stands for every label not named.
///
/// Labels are numbered in sorted order, with `_` last.
///
/// ```
/// use weald::Alphabet;
///
/// assert_eq!(Alphabet::closed(["b", "a"]).index("b"), Some(1));
/// assert_eq!(Alphabet::closed(["b", "a"]).index("c"), None);
/// assert_eq!(Alphabet::open(["b", "a"]).index("c"), Some(2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alphabet {
    names: Arc<[String]>,
    /// For an open alphabet, a label that it does not name, to show in examples.
    other: Option<Arc<str>>,
}

impl Alphabet {
    /// Exactly these labels. A language over it rejects any forest that has another.
    pub fn closed(labels: impl IntoIterator<Item = impl Into<String>>) -> Alphabet {
        let mut names: Vec<String> = labels.into_iter().map(Into::into).collect();
        names.sort_unstable();
        names.dedup();
        Alphabet { names: names.into(), other: None }
    }

    /// These labels and `_`.
    pub fn open(labels: impl IntoIterator<Item = impl Into<String>>) -> Alphabet {
        let closed = Alphabet::closed(labels);
        let mut candidates =
            std::iter::once("other".to_owned()).chain((2u64..).map(|n| format!("other{n}")));
        let other = candidates.find(|name| closed.named(name).is_none());
        Alphabet { other: other.map(Arc::from), ..closed }
    }

    /// The labels of both, with `_` if either has it.
    #[must_use]
    pub fn union(&self, other: &Alphabet) -> Alphabet {
        let names = self.names.iter().chain(other.names.iter());
        if self.is_open() || other.is_open() {
            Alphabet::open(names)
        } else {
            Alphabet::closed(names)
        }
    }

    /// The named labels, sorted.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether it has `_`.
    pub fn is_open(&self) -> bool {
        self.other.is_some()
    }

    /// The number of labels, with `_` counted as one.
    pub fn len(&self) -> usize {
        self.names.len() + usize::from(self.is_open())
    }

    /// Whether it has no label at all. No language is over such an alphabet.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of a label: that of `_` if it is not named, and `None` if there is no `_`.
    pub fn index(&self, label: &str) -> Option<usize> {
        self.named(label).or(self.is_open().then_some(self.names.len()))
    }

    pub(crate) fn named(&self, label: &str) -> Option<usize> {
        self.names.binary_search_by(|name| name.as_str().cmp(label)).ok()
    }

    /// A label with this number. For `_` it is one that is not named: `other`, if that is free.
    pub(crate) fn example(&self, index: usize) -> &str {
        self.names.get(index).map(String::as_str).or(self.other.as_deref()).unwrap_or_default()
    }

    /// How many tracks hold a label's number, most significant bit first. Numbers past the last
    /// label mean the last label.
    pub(crate) fn bits(&self) -> usize {
        self.len().next_power_of_two().trailing_zeros().index()
    }

    /// The track after those of the label.
    pub(crate) fn first_variable(&self) -> Track {
        Track::new(self.bits())
    }

    /// The tracks that are 1 for a label, in order.
    pub(crate) fn tracks_of(&self, label: LabelId) -> impl Iterator<Item = Track> + use<> {
        let bits = self.bits();
        Track::range(bits).filter(move |track| label.index() >> (bits - 1 - track.index()) & 1 == 1)
    }

    /// The label of a letter in which these tracks are 1.
    pub(crate) fn label_of(&self, letter: &[Track]) -> LabelId {
        let bits = self.bits();
        let own = letter.iter().filter(|track| track.index() < bits);
        let number: usize = own.map(|track| 1 << (bits - 1 - track.index())).sum();
        LabelId::new(number.min(self.len() - 1))
    }
}

/// As in an `alphabet` statement: `a, b, "NP-SBJ", _`.
impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.names.iter().map(|name| Label(name).to_string());
        let all: Vec<String> = names.chain(self.is_open().then(|| "_".to_owned())).collect();
        f.write_str(&all.join(", "))
    }
}
