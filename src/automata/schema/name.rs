//! The names of elements and attributes, and the sets of them that a wildcard allows.

use std::fmt;
use std::sync::Arc;

/// The namespace that the prefix `xml` always stands for.
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
/// The namespace of `xsi:type`, `xsi:nil` and `xsi:schemaLocation`.
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// An expanded name. The empty namespace is none.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name {
    pub local: Arc<str>,
    pub namespace: Arc<str>,
}

impl Name {
    pub fn new(namespace: impl Into<Arc<str>>, local: impl Into<Arc<str>>) -> Name {
        Name { namespace: namespace.into(), local: local.into() }
    }

    /// A name in no namespace.
    pub fn plain(local: &str) -> Name {
        Name { namespace: Arc::default(), local: local.into() }
    }
}

/// `{namespace}local`, or just `local`.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.namespace {
            "" => f.write_str(&self.local),
            namespace => write!(f, "{{{namespace}}}{}", self.local),
        }
    }
}

/// A set of names. Its operations recurse, so a reader must bound how deeply it nests.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameClass {
    One(Name),
    /// Every name in this namespace.
    Namespace(Arc<str>),
    Any,
    /// The names of any of these.
    Choice(Vec<NameClass>),
    /// The names of the first that the second does not have.
    Except(Box<NameClass>, Box<NameClass>),
}

impl From<Name> for NameClass {
    fn from(name: Name) -> NameClass {
        NameClass::One(name)
    }
}

impl NameClass {
    #[must_use]
    pub fn except(self, excluded: NameClass) -> NameClass {
        NameClass::Except(Box::new(self), Box::new(excluded))
    }

    pub fn contains(&self, name: &Name) -> bool {
        match self {
            NameClass::One(own) => own == name,
            NameClass::Namespace(namespace) => *namespace == name.namespace,
            NameClass::Any => true,
            NameClass::Choice(classes) => classes.iter().any(|class| class.contains(name)),
            NameClass::Except(class, excluded) => class.contains(name) && !excluded.contains(name),
        }
    }

    /// The name, if the class is written as just one.
    pub fn single(&self) -> Option<&Name> {
        if let NameClass::One(name) = self { Some(name) } else { None }
    }

    /// Visits each `One`, `Namespace` and `Any` that the class is made of, excluded ones too.
    pub fn visit_atoms<'a>(&'a self, visit: &mut impl FnMut(&'a NameClass)) {
        match self {
            NameClass::Choice(classes) => classes.iter().for_each(|class| class.visit_atoms(visit)),
            NameClass::Except(class, excluded) => {
                class.visit_atoms(visit);
                excluded.visit_atoms(visit);
            }
            atom => visit(atom),
        }
    }
}
