//! An XML document as a forest: which of its parts become nodes, and with what labels.

use super::markup::{Attribute, Markup, Run, Wants};
use super::options::XmlOptions;
use super::scope::Scope;
use crate::formats::documents::visitor::Visitor;
use crate::kernel::error::Limit;
use crate::text::namespaces::Namespaces;

pub(crate) struct Nodes<'a, V> {
    visitor: &'a mut V,
    options: XmlOptions,
    /// If it is empty, names are labels as they are written.
    namespaces: &'a Namespaces,
    label: String,
}

impl<'a, V> Nodes<'a, V> {
    pub fn new(visitor: &'a mut V, options: XmlOptions, namespaces: &'a Namespaces) -> Self {
        Nodes { visitor, options, namespaces, label: String::new() }
    }

    fn resolved(&self, name: &str, is_attribute: bool, scope: &Scope) -> String {
        let (uri, local) = scope.resolve(name, is_attribute);
        self.namespaces.label(uri, local, is_attribute)
    }
}

impl<V: Visitor> Markup for Nodes<'_, V> {
    fn wants(&self) -> Wants {
        let XmlOptions { attributes, text, values, fragment } = self.options;
        Wants {
            attributes,
            attribute_values: attributes && values,
            text,
            text_values: text && values,
            namespaces: !self.namespaces.is_empty(),
            declarations: false,
            fragment,
        }
    }

    #[inline]
    fn start(&mut self, name: &str, offset: u64, scope: &Scope) -> Result<(), Limit> {
        if self.namespaces.is_empty() {
            self.visitor.open(name, offset)
        } else {
            self.visitor.open(&self.resolved(name, false, scope), offset)
        }
    }

    #[inline]
    fn attribute(&mut self, attribute: Attribute, scope: &Scope) -> Result<(), Limit> {
        if self.namespaces.is_empty() {
            self.label.clear();
            self.label.push('@');
            self.label.push_str(attribute.name);
        } else {
            self.label = self.resolved(attribute.name, true, scope);
        }
        self.visitor.open(&self.label, attribute.offset)?;
        if self.options.values {
            self.visitor.leaf(attribute.value, attribute.value_offset)?;
        }
        self.visitor.close()
    }

    fn text(&mut self, run: Run, _: &Scope) -> Result<(), Limit> {
        let Some(offset) = run.visible else { return Ok(()) };
        self.visitor.open("#text", offset)?;
        if self.options.values {
            self.visitor.leaf(run.value.trim_ascii(), offset)?;
        }
        self.visitor.close()
    }

    #[inline]
    fn end(&mut self) -> Result<(), Limit> {
        self.visitor.close()
    }
}
