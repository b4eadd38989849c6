//! The classes, the identities that define them, and the answers about them.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use crate::algebra::Specimen;
use crate::kernel::error::{Error, Result};

/// A class of forest languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// For some k, membership depends only on the k-types that occur and the (k-1)-types of the
    /// roots. A node's 1-type is its label, and its (k+1)-type is its label with the set of its
    /// children's k-types.
    LocallyTestable,
    /// For some k, membership depends only on the set of k-types of the roots.
    Definite,
    /// Definable in the temporal logic whose one modality is "at some descendant".
    Ef,
    /// For some k, membership depends only on the pieces of at most k nodes: the forests that are
    /// left when other nodes are deleted.
    PiecewiseTestable,
}

impl Class {
    /// Every class.
    pub const ALL: &[Class] =
        &[Class::LocallyTestable, Class::Definite, Class::Ef, Class::PiecewiseTestable];

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Class::LocallyTestable => "locally_testable",
            Class::Definite => "definite",
            Class::Ef => "ef",
            Class::PiecewiseTestable => "piecewise_testable",
        }
    }

    /// Whether the class is the union of a hierarchy in which weald finds the least order.
    pub fn has_order(self) -> bool {
        matches!(self, Class::LocallyTestable | Class::Definite)
    }
}

/// As an adjective: "locally testable".
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::Ef => f.pad("EF-definable"),
            _ => f.pad(&self.name().replace('_', " ")),
        }
    }
}

/// Reads a name in either case, with `_`, `-` or a space between its words.
impl FromStr for Class {
    type Err = Error;

    fn from_str(text: &str) -> Result<Class> {
        let name = text.trim().to_lowercase().replace(['-', ' '], "_");
        let all = || Class::ALL.iter().copied();
        let named =
            |class: &Class| name.strip_suffix("_definable").unwrap_or(&name) == class.name();
        all().find(named).ok_or_else(|| {
            let names = all().map(Class::name).collect::<Vec<_>>().join(", ");
            Error::input(format!("no class is called `{text}`; the classes are {names}"))
                .suggest(&name, all().map(Class::name))
        })
    }
}

/// Whether a language is in a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Membership {
    /// Whether it is.
    pub holds: bool,
    /// If it is, and the class [has orders](Class::has_order), the least.
    pub order: Option<usize>,
}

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
