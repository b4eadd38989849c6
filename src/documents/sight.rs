//! A document as an XPath expression sees it: a forest with the labels of its vocabulary.

use rustc_hash::FxHashMap;

use crate::formats::documents::Visitor;
use crate::formats::documents::xml::{Attribute, Markup, Run, Scope, Wants};
use crate::kernel::error::Limit;
use crate::syntax::xpath::Plan;
use crate::syntax::xpath::node::{Kinds, Node};
use crate::syntax::xpath::vocabulary::{TEXT, Vocabulary};

#[derive(Debug)]
pub(super) struct Sight {
    pub plan: Plan,
    pub vocabulary: Vocabulary,
}

/// What has been worked out for a name.
struct Known<'a> {
    /// The version of the namespace declarations that it holds for.
    version: u64,
    /// `None` if the node is not seen.
    label: Option<&'a str>,
    /// Its step in a path.
    step: String,
}

/// Shows a visitor the nodes that are seen.
pub(super) struct Seen<'a> {
    sight: &'a Sight,
    visitor: &'a mut dyn Visitor,
    wants: Wants,
    /// By the name as it is written: for elements, for attributes, and for the other kinds.
    known: [FxHashMap<String, Known<'a>>; 3],
}

impl<'a> Seen<'a> {
    pub fn new(sight: &'a Sight, visitor: &'a mut dyn Visitor, fragment: bool) -> Self {
        let [attributes, text] = [Kinds::ATTRIBUTE, Kinds::TEXT].map(|kind| sight.plan.sees(kind));
        let values = !sight.plan.literals.is_empty();
        let wants = Wants {
            attributes,
            attribute_values: attributes && values,
            text,
            text_values: text && values,
            namespaces: sight.vocabulary.resolves(),
            fragment,
            ..Wants::default()
        };
        Seen { sight, visitor, wants, known: Default::default() }
    }

    /// Starts a node if it is seen, and says whether it is.
    #[inline]
    fn open_node(
        &mut self,
        kind: Kinds,
        name: &str,
        offset: u64,
        scope: &Scope,
    ) -> Result<bool, Limit> {
        let known = match kind {
            Kinds::ELEMENT => &mut self.known[0],
            Kinds::ATTRIBUTE => &mut self.known[1],
            _ => &mut self.known[2],
        };
        let found = match known.get(name) {
            Some(found) if found.version == scope.version() => found,
            _ => known
                .entry(name.to_owned())
                .insert_entry(self.sight.look_at(kind, name, scope))
                .into_mut(),
        };
        let Some(label) = found.label else { return Ok(false) };
        self.visitor.open_as(label, &found.step, offset).map(|()| true)
    }

    /// A comment, which has no name, or a processing instruction.
    fn remark(&mut self, kind: Kinds, name: &str, offset: u64) -> Result<(), Limit> {
        if self.sight.plan.sees(kind) && self.open_node(kind, name, offset, &Scope::default())? {
            self.visitor.close()?;
        }
        Ok(())
    }

    /// Ends an attribute or a text. Its value is a node only if the expression mentions it.
    #[inline]
    fn close_with(&mut self, value: &str, offset: u64) -> Result<(), Limit> {
        if self.sight.plan.literals.contains(value) {
            self.visitor.leaf(value, offset)?;
        }
        self.visitor.close()
    }
}

impl Sight {
    #[cold]
    fn look_at(&self, kind: Kinds, name: &str, scope: &Scope) -> Known<'_> {
        let named =
            || self.vocabulary.named(kind, scope.resolve(name, kind == Kinds::ATTRIBUTE).0, name);
        let (node, step) = match kind {
            Kinds::ELEMENT => (named(), name.to_owned()),
            Kinds::ATTRIBUTE => (named(), format!("@{name}")),
            Kinds::COMMENT => (Node::nameless(kind), "comment()".to_owned()),
            _ => (Node::new(kind, "", "", name), format!("processing-instruction('{name}')")),
        };
        let class = self.vocabulary.class_of(&self.plan, &node);
        let label = class.map(|class| self.vocabulary.classes[class].label.as_str());
        Known { version: scope.version(), label, step }
    }
}

impl Markup for Seen<'_> {
    fn wants(&self) -> Wants {
        self.wants
    }

    #[inline]
    fn start(&mut self, name: &str, offset: u64, scope: &Scope) -> Result<(), Limit> {
        self.open_node(Kinds::ELEMENT, name, offset, scope).map(drop)
    }

    #[inline]
    fn attribute(&mut self, attribute: Attribute, scope: &Scope) -> Result<(), Limit> {
        if self.open_node(Kinds::ATTRIBUTE, attribute.name, attribute.offset, scope)? {
            self.close_with(attribute.value, attribute.value_offset)?;
        }
        Ok(())
    }

    #[inline]
    fn text(&mut self, run: Run, _: &Scope) -> Result<(), Limit> {
        self.visitor.open_as(TEXT, "text()", run.offset)?;
        self.close_with(run.value, run.offset)
    }

    fn comment(&mut self, offset: u64) -> Result<(), Limit> {
        self.remark(Kinds::COMMENT, "", offset)
    }

    fn instruction(&mut self, target: &str, offset: u64) -> Result<(), Limit> {
        self.remark(Kinds::INSTRUCTION, target, offset)
    }

    #[inline]
    fn end(&mut self) -> Result<(), Limit> {
        self.visitor.close()
    }
}

/// In a document that is not XML, every node is an element.
impl Visitor for Seen<'_> {
    fn open(&mut self, label: &str, offset: u64) -> Result<(), Limit> {
        self.start(label, offset, &Scope::default())
    }

    fn close(&mut self) -> Result<(), Limit> {
        self.visitor.close()
    }
}
