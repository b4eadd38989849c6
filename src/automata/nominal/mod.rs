//! Nominal automata, which read λ-terms up to the renaming of bound variables.
//!
//! A state is an orbit's name with a tuple of distinct atoms, so finitely many rules describe the
//! steps on infinitely many states (van Heerdt, Kappé, Rot, Sammartino and Silva, *Tree automata
//! as algebras*, sections 3.1 and 6). `docs/automata/nominal.md` describes the text format.
//!
//! ```
//! use weald::automata::nominal::NominalAutomaton;
//! use weald::{Budget, Options};
//!
//! let identity: NominalAutomaton = "weald-nominal 1
//!     states just(a), identity;
//!     final identity;
//!     var(a) -> just(a);
//!     lam(a, just(a)) -> identity;"
//!     .parse()?;
//! assert!(identity.accepts(&"λy. y".parse()?, &Budget::new())?);
//! assert!(!identity.accepts(&"λy. z".parse()?, &Budget::new())?);
//!
//! let example = identity.example(&Options::new())?.unwrap();
//! assert_eq!(example.term.unwrap().to_string(), "λx. x");
//! # Ok::<(), weald::Error>(())
//! ```

pub(crate) mod automaton;
pub(crate) mod explore;
mod minimize;
pub(crate) mod show;
mod term;

pub use self::automaton::{NominalAutomaton, Run};
pub use self::explore::Witness;
pub use self::term::Term;

/// A variable's name, by number.
pub(crate) type Atom = u32;

/// The signature of λ-terms, `A + X × X + [A]X`: one node, with an `X` for each child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step<X> {
    Var(Atom),
    App(X, X),
    Lam(Atom, X),
}

impl<X> Step<X> {
    pub fn map<'a, Y>(&'a self, mut change: impl FnMut(&'a X) -> Y) -> Step<Y> {
        match self {
            Step::Var(atom) => Step::Var(*atom),
            Step::App(left, right) => Step::App(change(left), change(right)),
            Step::Lam(atom, body) => Step::Lam(*atom, change(body)),
        }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = &X> {
        match self {
            Step::Var(_) => [None, None],
            Step::App(left, right) => [Some(left), Some(right)],
            Step::Lam(_, body) => [Some(body), None],
        }
        .into_iter()
        .flatten()
    }

    /// The variable, or the atom that is bound.
    fn atom(&self) -> Option<Atom> {
        match *self {
            Step::Var(atom) | Step::Lam(atom, _) => Some(atom),
            Step::App(..) => None,
        }
    }

    fn rename(mut self, rename: impl FnOnce(Atom) -> Atom) -> Step<X> {
        if let Step::Var(atom) | Step::Lam(atom, _) = &mut self {
            *atom = rename(*atom);
        }
        self
    }
}

/// The name number `index` of the sequence that goes through `letters` again and again.
fn nth_name(letters: &str, index: usize) -> String {
    let letter = &letters[index % letters.len()..][..1];
    match index / letters.len() {
        0 => letter.to_owned(),
        round => format!("{letter}{round}"),
    }
}
