//! The identities that define the classes, and their instances that fail.

use num_bigint::BigUint;

use crate::algebra::Specimen;
use crate::kernel::ids::Horizontal;
use crate::kernel::witness::Term;

/// An identity that the syntactic algebra of every language in some class satisfies.
///
/// In the equations g and h are forests, and u, v and w are contexts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Identity {
    /// g + h = h + g.
    Commutativity,
    /// h + h = h.
    Idempotence,
    /// v(h + g) + w(h) = v(g) + w(h), where the roots of g and of h have the same (k-1)-types.
    Absorption,
    /// g = h, where their roots have the same k-types.
    Definiteness,
    /// v(h) = h + v(h).
    Descendants,
    /// u((vu)^ω(h)) = (vu)^ω(h), which says that V is L-trivial.
    LTriviality,
    /// (uv)^ω(h) = (vu)^ω(h), which with the last says that V is J-trivial.
    JTriviality,
    /// v(h) + ω(v(u(h))) = ω(v(u(h))), where ω(x) is the idempotent multiple of x.
    Pieces,
}

impl Identity {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        self.describe().0
    }

    /// The equation.
    pub fn equation(self) -> &'static str {
        self.describe().1
    }

    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Identity::Commutativity => ("commutativity", "g + h = h + g"),
            Identity::Idempotence => ("idempotence", "h + h = h"),
            Identity::Absorption => ("absorption", "v(h + g) + w(h) = v(g) + w(h)"),
            Identity::Definiteness => ("definiteness", "g = h"),
            Identity::Descendants => ("descendants", "v(h) = h + v(h)"),
            Identity::LTriviality => ("l_triviality", "u((vu)^ω(h)) = (vu)^ω(h)"),
            Identity::JTriviality => ("j_triviality", "(uv)^ω(h) = (vu)^ω(h)"),
            Identity::Pieces => ("pieces", "v(h) + ω(v(u(h))) = ω(v(u(h)))"),
        }
    }
}

/// An instance of an identity whose two sides the language tells apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The identity.
    pub identity: Identity,
    /// For a class with orders: no test of this order tells the two forests apart.
    pub order: Option<usize>,
    /// The value of each letter in the equation.
    pub letters: Vec<(char, Specimen)>,
    /// If the equation has ω, a number of copies that gives an idempotent.
    pub omega: Option<BigUint>,
    /// The context that stands around both sides.
    pub context: Specimen,
    /// One side in that context, which is in the language.
    pub accepted: Specimen,
    /// The other side in that context, which is not.
    pub rejected: Specimen,
}

/// An instance of an identity that fails.
#[derive(Clone)]
pub(super) struct Instance {
    pub identity: Identity,
    pub letters: Vec<(char, Term)>,
    pub omega: Option<BigUint>,
    pub sides: [Term; 2],
    /// A forest after which the two sides lead to different states, and those states.
    pub before: Term,
    pub states: [Horizontal; 2],
}

impl Instance {
    /// An instance with no ω, whose sides lead to `states` from the initial state.
    pub fn new(
        identity: Identity,
        letters: &[(char, Term)],
        sides: [Term; 2],
        states: [Horizontal; 2],
    ) -> Instance {
        let letters = letters.to_vec();
        Instance { identity, letters, omega: None, sides, before: Term::EMPTY, states }
    }
}
