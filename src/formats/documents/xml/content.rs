//! From XML's tokens to nodes: nesting, the single root, attributes and runs of text.
//!
//! Each method takes one token, and points a flaw at bytes of that token.

use super::entities::{Entities, push_spaced};
use super::lexical::Attribute;
use super::options::XmlOptions;
use super::{Flaw, lexical};
use crate::formats::documents::visitor::Visitor;

pub(crate) struct Content<'v, V> {
    visitor: &'v mut V,
    options: XmlOptions,
    pub entities: Entities,
    /// The open elements: the offset of each, and where its name starts in `names`.
    open: Vec<(u64, usize)>,
    names: String,
    pub has_root: bool,
    /// After an end tag that does not match, the offset of the start tag that it should match.
    pub left_open: Option<u64>,
    /// The offset of the current run of text, once it has more than white space.
    run: Option<u64>,
    /// The current run of text or attribute value, if it is wanted.
    value: String,
    attributes: Vec<Attribute>,
    label: String,
}

impl<'v, V: Visitor> Content<'v, V> {
    pub fn new(visitor: &'v mut V, options: XmlOptions) -> Self {
        Content {
            visitor,
            options,
            entities: Entities::default(),
            open: Vec::new(),
            names: String::new(),
            has_root: false,
            left_open: None,
            run: None,
            value: String::new(),
            attributes: Vec::new(),
            label: String::new(),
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
        let name = lexical::start_tag(tag, &mut self.attributes)?;
        if self.open.is_empty()
            && std::mem::replace(&mut self.has_root, true)
            && !self.options.fragment
        {
            let flaw = Flaw::new(0..1 + name.len(), "this is a second root element");
            return Err(
                flaw.help("put one element round them all, or read the file with --fragment")
            );
        }
        self.visitor.open(name, offset(0))?;
        for Attribute { name, value, has_reference } in &self.attributes {
            let is_declaration = || {
                matches!(tag.as_bytes()[name.clone()].strip_prefix(b"xmlns"), Some([] | [b':', ..]))
            };
            let shown = self.options.attributes && !is_declaration();
            if *has_reference {
                let expanded = self.entities.attribute_value(&tag[value.clone()], &mut self.value);
                expanded.map_err(|flaw| flaw.moved_to(value.clone()))?;
            } else if shown && self.options.values {
                push_spaced(&mut self.value, &tag[value.clone()]);
            }
            if shown {
                self.label.clear();
                self.label.push('@');
                self.label.push_str(&tag[name.clone()]);
                self.visitor.open(&self.label, offset(name.start))?;
                if self.options.values {
                    self.visitor.leaf(&self.value, offset(value.start))?;
                }
                self.visitor.close()?;
            }
            self.value.clear();
        }
        if empty {
            self.visitor.close()?;
        } else {
            self.open.push((offset(0), self.names.len()));
            self.names.push_str(name);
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
        Ok(self.visitor.close()?)
    }

    /// Refuses a token of `length` bytes that needs an element round it, if there is none.
    pub fn check_inside(&self, length: usize) -> Result<(), Flaw> {
        if self.open.is_empty() && !self.options.fragment {
            return Err(Flaw::new(0..length, "this text is outside the root element"));
        }
        Ok(())
    }

    /// A piece of a run of text.
    #[inline]
    pub fn text(&mut self, text: &str, offset: impl Fn(usize) -> u64) -> Result<(), Flaw> {
        if !self.options.text && !self.open.is_empty() {
            return Ok(());
        }
        if self.run.is_none()
            && let Some(first) = text.bytes().position(|byte| !lexical::is_space(byte))
        {
            self.check_inside(text.trim_ascii().len()).map_err(|flaw| flaw.shifted(first))?;
            self.run = self.options.text.then(|| offset(first));
        }
        if self.run.is_some() && self.options.values {
            self.value.push_str(text);
        }
        Ok(())
    }

    /// Tags, comments and processing instructions end a run of text, as in XPath.
    #[inline(always)]
    pub fn end_text(&mut self) -> Result<(), Flaw> {
        match self.run.take() {
            Some(offset) => self.text_node(offset),
            None => Ok(()),
        }
    }

    fn text_node(&mut self, offset: u64) -> Result<(), Flaw> {
        self.visitor.open("#text", offset)?;
        if self.options.values {
            self.visitor.leaf(self.value.trim_ascii(), offset)?;
            self.value.clear();
        }
        Ok(self.visitor.close()?)
    }
}
