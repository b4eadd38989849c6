//! From XML's tokens to nodes: nesting, the single root, attributes and runs of text.
//!
//! Each method takes one token, and points a flaw at bytes of that token.

use super::entities::{Entities, push_spaced};
use super::markup::{Attribute, Markup, Run, Wants};
use super::scope::{Scope, declared_prefix};
use super::{Flaw, lexical};

pub(crate) struct Content<'m, M> {
    markup: &'m mut M,
    pub wants: Wants,
    scope: Scope,
    pub entities: Entities,
    /// The open elements: the offset of each, and where its name starts in `names`.
    open: Vec<(u64, usize)>,
    names: String,
    pub has_root: bool,
    /// After an end tag that does not match, the offset of the start tag that it should match.
    pub left_open: Option<u64>,
    /// The offsets of the current run of text, and of its first character that is not white space.
    run: Option<(u64, Option<u64>)>,
    /// The current run of text or attribute value, if it is wanted.
    value: String,
    attributes: Vec<lexical::Attribute>,
}

impl<'m, M: Markup> Content<'m, M> {
    pub fn new(markup: &'m mut M) -> Self {
        Content {
            wants: markup.wants(),
            markup,
            scope: Scope::default(),
            entities: Entities::default(),
            open: Vec::new(),
            names: String::new(),
            has_root: false,
            left_open: None,
            run: None,
            value: String::new(),
            attributes: Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The offset and name of the innermost open element.
    #[inline]
    pub fn innermost(&self) -> Option<(u64, &str)> {
        self.open.last().map(|&(offset, name)| (offset, &self.names[name..]))
    }

    /// A start tag without its `>` or `/>`. `offset` turns a byte of it into an offset.
    #[inline]
    pub fn start(
        &mut self,
        tag: &str,
        empty: bool,
        offset: impl Fn(usize) -> u64,
    ) -> Result<(), Flaw> {
        self.end_text()?;
        let element = lexical::start_tag(tag, &mut self.attributes)?;
        if self.open.is_empty()
            && std::mem::replace(&mut self.has_root, true)
            && !self.wants.fragment
        {
            let flaw = Flaw::new(0..1 + element.len(), "this is a second root element");
            return Err(
                flaw.help("put one element round them all, or read the file with --fragment")
            );
        }
        if self.wants.namespaces {
            self.declare_namespaces(tag)?;
        }
        self.markup.start(element, offset(0), &self.scope)?;
        for lexical::Attribute { name, value, has_reference } in &self.attributes {
            let shown = self.wants.attributes
                && (self.wants.declarations || declared_prefix(&tag[name.clone()]).is_none());
            if *has_reference {
                let expanded = self.entities.attribute_value(&tag[value.clone()], &mut self.value);
                expanded.map_err(|flaw| flaw.moved_to(value.clone()))?;
            } else if shown && self.wants.attribute_values {
                push_spaced(&mut self.value, &tag[value.clone()]);
            }
            if shown {
                self.entities.normalize(element, &tag[name.clone()], &mut self.value);
                let attribute = Attribute {
                    name: &tag[name.clone()],
                    value: &self.value,
                    offset: offset(name.start),
                    value_offset: offset(value.start),
                };
                self.markup.attribute(attribute, &self.scope)?;
            }
            self.value.clear();
        }
        self.markup.end_attributes()?;
        if empty {
            self.leave()?;
        } else {
            self.open.push((offset(0), self.names.len()));
            self.names.push_str(element);
        }
        Ok(())
    }

    fn declare_namespaces(&mut self, tag: &str) -> Result<(), Flaw> {
        for lexical::Attribute { name, value, .. } in &self.attributes {
            if let Some(prefix) = declared_prefix(&tag[name.clone()]) {
                let expanded = self.entities.attribute_value(&tag[value.clone()], &mut self.value);
                expanded.map_err(|flaw| flaw.moved_to(value.clone()))?;
                self.scope.declare(self.open.len(), prefix, &self.value);
                self.value.clear();
            }
        }
        Ok(())
    }

    /// An end tag, which may not close any of the outermost `floor` elements.
    #[inline]
    pub fn end(&mut self, name: &str, floor: usize) -> Result<(), Flaw> {
        self.end_text()?;
        let flaw = |message| Flaw::new(0..name.len() + 3, message);
        match self.innermost().filter(|_| self.open.len() > floor) {
            Some((_, open)) if open == name => {}
            Some((offset, open)) => {
                let message = format!("expected `</{open}>`, but found `</{name}>`");
                self.left_open = Some(offset);
                return Err(flaw(message));
            }
            None => return Err(flaw(format!("`</{name}>` closes nothing")).help("remove it")),
        }
        self.close()
    }

    /// Takes the end tag of the innermost element if `text` starts with just that, and gives its length.
    #[inline]
    pub fn expected_end(&mut self, text: &[u8], floor: usize) -> Result<Option<usize>, Flaw> {
        let Some(&(_, start)) = self.open.last().filter(|_| self.open.len() > floor) else {
            return Ok(None);
        };
        let name = &self.names.as_bytes()[start..];
        let length = name.len() + 3;
        if !matches!(text.get(..length), Some([b'<', b'/', found @ .., b'>']) if found == name) {
            return Ok(None);
        }
        self.end_text()?;
        self.close().map(|()| Some(length))
    }

    #[inline]
    fn close(&mut self) -> Result<(), Flaw> {
        self.names.truncate(self.open.pop().map_or(0, |open| open.1));
        self.leave()
    }

    /// Ends an element that is not, or no longer, among the open ones.
    #[inline]
    fn leave(&mut self) -> Result<(), Flaw> {
        self.markup.end()?;
        self.scope.leave(self.open.len());
        Ok(())
    }

    /// Refuses a token of `length` bytes that needs an element round it, if there is none.
    pub fn check_inside(&self, length: usize) -> Result<(), Flaw> {
        if self.open.is_empty() && !self.wants.fragment {
            return Err(Flaw::new(0..length, "this text is outside the root element"));
        }
        Ok(())
    }

    /// A piece of a run of text.
    #[inline]
    pub fn text(&mut self, text: &str, offset: impl Fn(usize) -> u64) -> Result<(), Flaw> {
        if !self.wants.text && !self.open.is_empty() || text.is_empty() {
            return Ok(());
        }
        let (start, mut visible) = self.run.unwrap_or((offset(0), None));
        if visible.is_none()
            && let Some(first) = text.bytes().position(|byte| !lexical::is_space(byte))
        {
            self.check_inside(text.trim_ascii().len()).map_err(|flaw| flaw.shifted(first))?;
            visible = Some(offset(first));
        }
        if self.wants.text {
            self.run = Some((start, visible));
        }
        if self.wants.text_values {
            self.value.push_str(text);
        }
        Ok(())
    }

    /// Tags, comments and processing instructions end a run of text, as in XPath.
    #[inline(always)]
    pub fn end_text(&mut self) -> Result<(), Flaw> {
        match self.run.take() {
            Some((offset, visible)) => self.text_node(offset, visible),
            None => Ok(()),
        }
    }

    fn text_node(&mut self, offset: u64, visible: Option<u64>) -> Result<(), Flaw> {
        // White space outside the elements is no part of the document.
        if visible.is_some() || !self.open.is_empty() {
            self.markup.text(Run { value: &self.value, offset, visible }, &self.scope)?;
        }
        self.value.clear();
        Ok(())
    }

    pub fn comment(&mut self, offset: u64) -> Result<(), Flaw> {
        self.end_text()?;
        Ok(self.markup.comment(offset)?)
    }

    pub fn instruction(&mut self, target: &str, offset: u64) -> Result<(), Flaw> {
        self.end_text()?;
        Ok(self.markup.instruction(target, offset)?)
    }
}
