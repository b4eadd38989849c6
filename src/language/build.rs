//! Formulas built in code.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashSet;

use super::{Language, extent};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::Budget;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::Label;
use crate::kernel::signature::{Kind, Shape};
use crate::logic::{self, Atom, Pointwise, Store, Var};

/// Makes variables and formulas about forests, and turns a formula into a [`Language`].
///
/// ```
/// use weald::{Builder, Options, Verdict};
///
/// let logic = Builder::new();
/// let (x, y) = (logic.node("x"), logic.node("y"));
/// let has_child = y.exists(y.child_of(x));
/// let formula = x.forall(has_child.iff(!x.is_leaf()));
/// assert_eq!(logic.language(formula)?.check(&Options::new())?.verdict, Verdict::Valid);
/// # Ok::<(), weald::Error>(())
/// ```
pub struct Builder {
    store: RefCell<Store>,
    names: RefCell<Vec<(String, Var)>>,
    /// Whether something from another builder was used.
    mixed: Cell<bool>,
}

/// A formula under construction. `&`, `|` and `!` are the connectives.
#[derive(Clone, Debug)]
#[must_use]
pub struct Formula<'b>(&'b Builder, logic::Formula);

/// A variable that stands for a node.
#[derive(Clone, Copy, Debug)]
pub struct NodeVar<'b>(&'b Builder, Var);

/// A variable that stands for a set of nodes.
#[derive(Clone, Copy, Debug)]
pub struct SetVar<'b>(&'b Builder, Var);

impl Default for Builder {
    fn default() -> Builder {
        let store = RefCell::new(Store::new(Shape::Forest, &Budget::new()));
        Builder { store, names: RefCell::default(), mixed: Cell::new(false) }
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}

impl Builder {
    /// A builder with no variables yet.
    pub fn new() -> Builder {
        Builder::default()
    }

    /// A new node variable. Its name matters only if it stays free.
    pub fn node(&self, name: &str) -> NodeVar<'_> {
        NodeVar(self, self.variable(name, Kind::Node))
    }

    /// A new set variable. Its name matters only if it stays free.
    pub fn set(&self, name: &str) -> SetVar<'_> {
        SetVar(self, self.variable(name, Kind::Set))
    }

    fn variable(&self, name: &str, kind: Kind) -> Var {
        let var = self.store.borrow_mut().fresh(kind);
        self.names.borrow_mut().push((name.to_owned(), var));
        var
    }

    /// `true` or `false`.
    pub fn constant(&self, value: bool) -> Formula<'_> {
        Formula(self, logic::Formula::constant(value))
    }

    /// The conjunction of any number of formulas. A long chain of `&` over many variables takes
    /// quadratic time, and this does not.
    pub fn all<'b>(&'b self, parts: impl IntoIterator<Item = Formula<'b>>) -> Formula<'b> {
        let parts: Vec<_> =
            parts.into_iter().filter(|part| self.owns(part.0)).map(|part| part.1).collect();
        self.make(self, |store| store.and(parts))
    }

    /// The disjunction of any number of formulas.
    pub fn any<'b>(&'b self, parts: impl IntoIterator<Item = Formula<'b>>) -> Formula<'b> {
        !self.all(parts.into_iter().map(|part| !part))
    }

    fn owns(&self, other: &Builder) -> bool {
        self.mixed.set(self.mixed.get() || !std::ptr::eq(self, other));
        !self.mixed.get()
    }

    fn make(
        &self,
        other: &Builder,
        build: impl FnOnce(&mut Store) -> logic::Formula,
    ) -> Formula<'_> {
        if self.owns(other) {
            Formula(self, build(&mut self.store.borrow_mut()))
        } else {
            self.constant(true)
        }
    }

    /// The language of `formula` over the labels that it tests, and `_`.
    ///
    /// The variables that it does not bind are its free variables. It is an error if two of them
    /// have one name, or if parts of the formula come from another builder.
    pub fn language(&self, formula: Formula<'_>) -> Result<Language> {
        self.finish(formula, None)
    }

    /// The language of `formula` over `alphabet`, which must name every label that it tests.
    pub fn language_over(&self, formula: Formula<'_>, alphabet: Alphabet) -> Result<Language> {
        self.finish(formula, Some(alphabet))
    }

    fn finish(&self, formula: Formula<'_>, alphabet: Option<Alphabet>) -> Result<Language> {
        if !self.owns(formula.0) {
            return Err(Error::input("the formula has parts from another builder"));
        }
        let (own, mut store) = (self.store.borrow(), Store::new(Shape::Forest, &Budget::new()));
        own.check()?;
        let mut free = self.names.borrow().clone();
        let used: FxHashSet<Var> = formula.1.args.iter().copied().collect();
        free.retain(|(_, var)| used.contains(var));
        free.iter().try_for_each(|(name, _)| extent::check_name(name))?;
        let copies: Vec<Var> = free.iter().map(|(_, var)| store.fresh(var.kind())).collect();
        let copy = |var| copies[free.partition_point(|named| named.1 < var)];
        let formula = store.import(&own, &[&formula.1], copy).swap_remove(0);
        store.check()?;
        let free: Vec<_> = free.into_iter().map(|(name, _)| name).zip(copies).collect();
        let mut names = FxHashSet::default();
        if let Some((name, _)) = free.iter().find(|(name, _)| !names.insert(name)) {
            return Err(Error::input(format!("two free variables are called `{name}`")));
        }
        let alphabet = alphabet.unwrap_or_else(|| Alphabet::open(store.label_names()));
        if let Some(label) = store.label_names().find(|label| alphabet.named(label).is_none()) {
            return Err(Error::input(format!("the label {} is not in the alphabet", Label(label))));
        }
        if alphabet.is_empty() {
            return Err(Error::input("the alphabet has no label"));
        }
        Ok(Language::new(store, formula, free, Some(alphabet)))
    }
}

impl<'b> Formula<'b> {
    /// `self -> other`.
    pub fn implies(self, other: Formula<'b>) -> Formula<'b> {
        !self | other
    }

    /// `self <-> other`.
    pub fn iff(self, other: Formula<'b>) -> Formula<'b> {
        self.0.make(other.0, |store| store.iff(self.1, other.1))
    }
}

impl<'b> std::ops::Not for Formula<'b> {
    type Output = Formula<'b>;

    fn not(self) -> Formula<'b> {
        Formula(self.0, !self.1)
    }
}

impl<'b> std::ops::BitAnd for Formula<'b> {
    type Output = Formula<'b>;

    fn bitand(self, other: Formula<'b>) -> Formula<'b> {
        self.0.all([self, other])
    }
}

impl<'b> std::ops::BitOr for Formula<'b> {
    type Output = Formula<'b>;

    fn bitor(self, other: Formula<'b>) -> Formula<'b> {
        self.0.any([self, other])
    }
}

/// Defines quantifiers, and methods that make an atom of `self` and perhaps one more variable.
macro_rules! variable_methods {
    ($type:ident: $($doc:literal $name:ident($($other:ident: $kind:ident)?) = $atom:expr;)*) => {
        impl<'b> $type<'b> {
            /// `exists self: body`.
            pub fn exists(self, body: Formula<'b>) -> Formula<'b> {
                self.0.make(body.0, |store| store.exists(&[self.1], body.1))
            }

            /// `forall self: body`.
            pub fn forall(self, body: Formula<'b>) -> Formula<'b> {
                !self.exists(!body)
            }

            $(#[doc = $doc]
            pub fn $name(self $(, $other: $kind<'b>)?) -> Formula<'b> {
                $(self.0.owns($other.0);)?
                self.0.make(self.0, |store| store.atom($atom, &[self.1 $(, $other.1)?]))
            })*
        }
    };
}

variable_methods! { NodeVar:
    "`self = other`." equals(other: NodeVar) = Atom::Equal;
    "`self in set`." is_in(set: SetVar) = Atom::In;
    "`C(self, parent)`." child_of(parent: NodeVar) = Atom::Child;
    "`C+(self, ancestor)`." descendant_of(ancestor: NodeVar) = Atom::Descendant;
    "`N(self, next)`." has_next_sibling(next: NodeVar) = Atom::Next;
    "`N+(self, later)`." has_later_sibling(later: NodeVar) = Atom::Later;
    "`before(self, other)`." before(other: NodeVar) = Atom::Before;
    "`root(self)`." is_root() = Atom::Root;
    "`leaf(self)`." is_leaf() = Atom::Leaf;
    "`first(self)`." is_first() = Atom::First;
    "`last(self)`." is_last() = Atom::Last;
}

variable_methods! { SetVar:
    "`self = other`." equals(other: SetVar) = Atom::Everywhere(Pointwise::EQUAL);
    "`self sub other`." subset_of(other: SetVar) = Atom::Everywhere(Pointwise::SUBSET);
    "`empty(self)`." is_empty() = Atom::Everywhere(Pointwise::EMPTY);
}

impl<'b> NodeVar<'b> {
    /// `L_label(self)`.
    pub fn has_label(self, label: &str) -> Formula<'b> {
        self.0.make(self.0, |store| store.label(label, self.1))
    }
}

impl<'b> SetVar<'b> {
    /// `size(self) >= size`.
    pub fn size_at_least(self, size: u64) -> Formula<'b> {
        self.0.make(self.0, |store| store.atom(Atom::SizeAtLeast(size), &[self.1]))
    }

    /// `size(self) % modulus = remainder`.
    pub fn size_modulo(self, modulus: std::num::NonZeroU64, remainder: u64) -> Formula<'b> {
        let atom = Atom::SizeModulo { modulus: modulus.get(), remainder };
        self.0.make(self.0, |store| store.atom(atom, &[self.1]))
    }
}
