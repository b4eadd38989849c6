//! Validating documents against an XML schema, in one streaming pass each.

use rustc_hash::FxHashSet;

use super::{Document, Place};
use crate::automata::schema::datatype::Role;
use crate::automata::schema::finding::{Unchecked, Violation};
use crate::automata::schema::grammar::Dialect;
use crate::automata::schema::validate::{Fault, NameId, Validation};
use crate::automata::schema::view::{Naming, Shown};
use crate::formats::documents::XmlOptions;
use crate::formats::documents::xml::{Attribute, Markup, Run, Scope, Wants};
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Limit, Result};
use crate::kernel::work::Work;
use crate::language::schema::Schema;
use crate::text::namespaces::Namespaces;

/// What [`Schema::validate`] found in a document that it could read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Validity {
    /// The first thing that is wrong and where it is, or `None` if the document is valid.
    pub violation: Option<(Violation, Place)>,
    /// If it is valid, the constraints that were not tested.
    pub unchecked: Vec<Unchecked>,
    /// The first few XML entities that are defined outside the document, and so were not read.
    pub unread_entities: Vec<String>,
}

impl Schema {
    /// Says which parts of its documents a formula or an automaton sees, besides the elements.
    /// Attributes then come in the order of their labels.
    #[must_use]
    pub fn with_xml(mut self, options: XmlOptions) -> Schema {
        let shown = |wanted| if wanted { Shown::All } else { Shown::Nothing };
        (self.visible.attributes, self.visible.values) =
            (shown(options.attributes), shown(options.values));
        self.visible.text = options.text;
        self
    }

    /// Validates an XML document. Data types, IDs and references to them are tested too.
    ///
    /// ```
    /// use weald::documents::Document;
    /// use weald::{Budget, Format, Schema, Source};
    ///
    /// let (source, budget) = (Source::new("a.dtd", "<!ELEMENT a (a?)>"), Budget::new());
    /// let schema = Schema::parse(&source, Format::Dtd, &budget)?;
    /// let document = Document::from_bytes("a.xml", b"<a>\n<a/>\n<a/></a>".to_vec());
    /// let (violation, place) = schema.validate(&document, &budget)?.violation.unwrap();
    /// assert_eq!((violation.path.as_str(), place.line), ("/a[1]/a[2]", 3));
    /// # Ok::<(), weald::Error>(())
    /// ```
    pub fn validate(&self, document: &Document, budget: &Budget) -> Result<Validity> {
        budget.begin(format!("checking {}", document.name()));
        let document =
            document.clone().with_xml(XmlOptions::default()).with_namespaces(Namespaces::new());
        let mut pass = Pass::new(self, budget);
        let unread_entities = document.walk_xml(&mut pass, budget)?;
        let dangling = pass.references.iter().find(|(id, _)| !pass.ids.contains(id));
        // As in libxml2, a reference to nothing does not make a document invalid under an XML Schema.
        let refused = dangling.filter(|_| self.grammar.dialect != Dialect::Xsd);
        let refused = refused
            .map(|(id, at)| (Trouble::Reference(format!("no element has the ID {id:?}")), *at));
        let Some((trouble, at)) = pass.trouble.or(refused) else {
            let mut unchecked = self.unchecked();
            if let Some((id, _)) = dangling {
                let what = format!("the reference to {id:?}, which no ID attribute has");
                unchecked.extend(self.at_first_attribute(&[Role::IdRef, Role::IdRefs], what));
            }
            if pass.names_entities {
                let what = "whether the entities that attributes name are declared".to_owned();
                unchecked.extend(self.at_first_attribute(&[Role::Entity], what));
            }
            return Ok(Validity { violation: None, unchecked, unread_entities });
        };
        let mut place = document.places(&[at.element], budget)?.swap_remove(0);
        (place.line, place.column) = document.input.locate(&[at.offset], budget)?[0];
        let (path, element) = (place.path.clone(), place.label.clone());
        let violation = match trouble {
            Trouble::Reference(message) => Violation { path, element, message, declaration: None },
            Trouble::Fault(fault) => {
                let is_dtd = self.grammar.dialect == Dialect::Dtd;
                let given = if is_dtd { &Namespaces::new() } else { &self.visible.namespaces };
                let naming = Naming::new(&self.grammar, given);
                Violation { element, ..fault.explain(&mut pass.validation.grammar, &naming, path) }
            }
        };
        Ok(Validity { violation: Some((violation, place)), unchecked: Vec::new(), unread_entities })
    }

    /// [`Schema::validate`] for each document, in parallel.
    pub fn validate_each(&self, documents: &[Document], budget: &Budget) -> Vec<Result<Validity>> {
        super::for_each(documents, budget, |document| self.validate(document, budget))
    }

    /// Something unchecked, at the first declaration of an attribute with one of these roles.
    fn at_first_attribute(&self, roles: &[Role], what: String) -> Option<Unchecked> {
        let has_role =
            |value| self.grammar.patterns.role(value).is_some_and(|role| roles.contains(&role));
        let attribute = self.grammar.attributes.iter().find(|own| has_role(own.value))?;
        Some(Unchecked { what, position: attribute.declared.position() })
    }
}

impl Document {
    /// False if it is known to be of another format.
    #[cfg(feature = "cli")]
    pub(crate) fn is_xml(&self, budget: &Budget) -> bool {
        use crate::formats::documents::Syntax;
        self.read(budget, |syntax, _| Ok(matches!(syntax, Syntax::Xml))).unwrap_or(true)
    }
}

enum Trouble {
    Fault(Box<Fault>),
    Reference(String),
}

/// An offset, and the number of the element that it is in or at.
#[derive(Clone, Copy, Default)]
struct At {
    element: u64,
    offset: u64,
}

struct Pass {
    validation: Validation,
    is_dtd: bool,
    meter: Meter,
    elements: u64,
    /// The start of each open element.
    open: Vec<At>,
    ids: FxHashSet<Box<str>>,
    /// The references that came before their IDs.
    references: Vec<(Box<str>, At)>,
    names_entities: bool,
    /// After this the document is only read, to see that it is well formed.
    trouble: Option<(Trouble, At)>,
}

impl Pass {
    fn new(schema: &Schema, budget: &Budget) -> Pass {
        Pass {
            validation: Validation::new(&schema.grammar),
            is_dtd: schema.grammar.dialect == Dialect::Dtd,
            meter: budget.meter(),
            elements: 0,
            open: Vec::new(),
            ids: FxHashSet::default(),
            references: Vec::new(),
            names_entities: false,
            trouble: None,
        }
    }

    fn name(&mut self, written: &str, is_attribute: bool, scope: &Scope) -> NameId {
        let (namespace, local) =
            if self.is_dtd { ("", written) } else { scope.resolve(written, is_attribute) };
        self.validation.name(namespace, local)
    }

    /// A place in the innermost open element: this offset, or else its start.
    fn at(&self, offset: Option<u64>) -> At {
        let start = self.open.last().copied().unwrap_or_default();
        At { offset: offset.unwrap_or(start.offset), ..start }
    }

    fn step(
        &mut self,
        offset: Option<u64>,
        work: impl FnOnce(&mut Pass) -> Result<(), Box<Fault>>,
    ) -> Result<(), Limit> {
        if self.trouble.is_none()
            && let Err(fault) = work(self)
        {
            self.trouble = Some((Trouble::Fault(fault), self.at(offset)));
        }
        self.meter.spend(Work::ALLOCATION)
    }

    fn note(&mut self, role: Role, value: &str, at: At) {
        for id in value.split_ascii_whitespace() {
            match role {
                Role::Id if !self.ids.insert(id.into()) => {
                    self.trouble = Some((
                        Trouble::Reference(format!("an earlier element has the ID {id:?}")),
                        at,
                    ));
                }
                Role::IdRef | Role::IdRefs if !self.ids.contains(id) => {
                    self.references.push((id.into(), at))
                }
                Role::Entity => self.names_entities = true,
                _ => {}
            }
        }
    }

    fn aside(&mut self, offset: u64) -> Result<(), Limit> {
        self.step(Some(offset), |pass| if pass.is_dtd { pass.validation.space() } else { Ok(()) })
    }
}

impl Markup for Pass {
    fn wants(&self) -> Wants {
        Wants {
            attributes: true,
            attribute_values: true,
            text: true,
            text_values: true,
            namespaces: !self.is_dtd,
            declarations: self.is_dtd,
            fragment: false,
        }
    }

    fn start(&mut self, name: &str, offset: u64, scope: &Scope) -> Result<(), Limit> {
        self.open.push(At { element: self.elements, offset });
        self.elements += 1;
        self.step(None, |pass| {
            let name = pass.name(name, false, scope);
            pass.validation.start(name)
        })
    }

    fn attribute(&mut self, attribute: Attribute, scope: &Scope) -> Result<(), Limit> {
        self.step(Some(attribute.offset), |pass| {
            let name = pass.name(attribute.name, true, scope);
            let prefixes = |prefix: &str| scope.uri(prefix).map(str::to_owned);
            if let Some(role) = pass.validation.attribute(name, attribute.value, &prefixes)? {
                pass.note(role, attribute.value, pass.at(Some(attribute.offset)));
            }
            Ok(())
        })
    }

    fn end_attributes(&mut self) -> Result<(), Limit> {
        self.step(None, |pass| pass.validation.end_attributes())
    }

    fn text(&mut self, run: Run, scope: &Scope) -> Result<(), Limit> {
        let prefixes = |prefix: &str| scope.uri(prefix).map(str::to_owned);
        self.step(run.visible.or(Some(run.offset)), |pass| {
            pass.validation.text(run.value, &prefixes)
        })
    }

    fn comment(&mut self, offset: u64) -> Result<(), Limit> {
        self.aside(offset)
    }

    fn instruction(&mut self, _: &str, offset: u64) -> Result<(), Limit> {
        self.aside(offset)
    }

    fn end(&mut self) -> Result<(), Limit> {
        self.step(None, |pass| pass.validation.end())?;
        self.open.pop();
        Ok(())
    }
}
