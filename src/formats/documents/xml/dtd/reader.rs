//! Going through a DTD's text: references, conditional sections and each kind of declaration.

use std::rc::Rc;

use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use super::parameters::{Parameter, Parameters, Replacement, Value, next_reference};
use super::syntax::{self, Content, Rule, range, unquoted};
use super::text::Text;
use super::{AttributeList, Declarations, ElementDeclaration, Fault, Locate};
use crate::formats::documents::xml::entities::{Definition, Entities};
use crate::formats::documents::xml::{Flaw, lexical};
use crate::kernel::budget::Meter;
use crate::kernel::work::Work;
use crate::text::Span;

pub(super) struct Reader<'a> {
    parameters: Parameters<'a>,
    meter: &'a mut Meter,
    pub declarations: Declarations,
    /// By their text.
    models: FxHashMap<Box<str>, Rc<Content>>,
    /// By the name of a parameter entity, the attributes that it holds, if it holds whole ones.
    lists: FxHashMap<Box<str>, Option<Rc<AttributeList>>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        entities: &'a mut Entities,
        locate: Option<Locate<'a>>,
        meter: &'a mut Meter,
    ) -> Self {
        Reader {
            parameters: Parameters::new(entities, locate),
            meter,
            declarations: Declarations::default(),
            models: FxHashMap::default(),
            lists: FxHashMap::default(),
        }
    }

    /// Reads all the declarations of an entity that is used at `at`.
    pub fn included(&mut self, replacement: &Replacement, at: &Span) -> Result<(), Fault> {
        let text = match replacement {
            Replacement::File(source) => Text::verbatim(source, replacement.start()),
            Replacement::Internal(text) => Text { text, at: at.clone(), is_verbatim: false },
        };
        let length = self.markup(&text)?;
        if length < text.text.len() { Err(text.stopped_at(length)) } else { Ok(()) }
    }

    /// Reads declarations for as long as there are any, and says how far that is.
    pub fn markup(&mut self, text: &Text) -> Result<usize, Fault> {
        let (mut at, mut sections) = (0, Vec::new());
        loop {
            let rest = text.slice(at..text.text.len());
            let stretch = syntax::parse(Rule::stretch, rest.text, "DTD");
            let stretch = stretch.map_err(|flaw| rest.fault(flaw))?.next();
            let Some(stretch) = stretch.filter(|stretch| !stretch.as_str().is_empty()) else {
                break;
            };
            at += stretch.as_str().len();
            for pair in stretch.into_inner().filter(|pair| pair.as_rule() != Rule::comment) {
                let piece = rest.slice(range(&pair));
                let spent = self.meter.spend(Work::ALLOCATION + Work::READ * piece.text.len());
                spent.map_err(|limit| Fault(limit.into(), piece.at.clone()))?;
                match pair.as_rule() {
                    Rule::entity => self.entity(pair, &rest, &piece.at)?,
                    Rule::declaration => self.declaration(&piece)?,
                    Rule::reference => self.reference(&piece)?,
                    Rule::section if self.is_included(&piece)? => sections.push(piece.at),
                    Rule::section => {
                        at +=
                            ignored_length(&text.text[at..]).ok_or_else(|| unclosed(&piece.at))?;
                    }
                    Rule::section_end if sections.pop().is_none() => {
                        return Err(Fault::new(&piece.at, "this `]]>` closes no section"));
                    }
                    Rule::instruction => check_instruction(&piece)?,
                    _ => {}
                }
            }
        }
        match sections.pop() {
            Some(section) if at == text.text.len() => Err(unclosed(&section)),
            _ => Ok(at),
        }
    }

    fn reference(&mut self, piece: &Text) -> Result<(), Fault> {
        let name = &piece.text[1..piece.text.len() - 1];
        let Some(replacement) = self.parameters.enter(name, &piece.at)? else {
            self.parameters.entities.incomplete = true;
            return Ok(());
        };
        self.included(&replacement, &piece.at)?;
        self.parameters.leave();
        Ok(())
    }

    fn is_included(&mut self, section: &Text) -> Result<bool, Fault> {
        if self.parameters.locate.is_none() {
            return Err(Fault::new(&section.at, "a DOCTYPE cannot have a conditional section"));
        }
        match self.expand(section)?.trim_matches(['<', '!', '[']).trim_ascii() {
            "INCLUDE" => Ok(true),
            "IGNORE" => Ok(false),
            other => {
                let message = format!("expected `INCLUDE` or `IGNORE`, but found `{other}`");
                Err(Fault::new(&section.at, message))
            }
        }
    }

    fn expand(&mut self, text: &Text) -> Result<String, Fault> {
        let mut expanded = String::new();
        self.parameters.expand(text.text, &text.at, &mut expanded)?;
        Ok(expanded)
    }

    fn declaration(&mut self, whole: &Text) -> Result<(), Fault> {
        let end = whole.text.find(|c: char| !matches!(c, '<' | '!' | 'A'..='Z')).unwrap_or(0);
        let body = whole.slice(end..whole.text.len() - 1);
        let is_parted = body.text.starts_with([' ', '\t', '\n', '\r', '%']);
        let rule = match &whole.text[..end] {
            "<!ELEMENT" if is_parted => return self.element(&body, &whole.at),
            "<!ATTLIST" if is_parted => return self.attributes(&body),
            "<!ENTITY" => Rule::entity,
            "<!NOTATION" => Rule::notation,
            _ => {
                let flaw = Flaw::new(0..end, "this is not a declaration that a DTD can have");
                let help = "there are `<!ELEMENT`, `<!ATTLIST`, `<!ENTITY` and `<!NOTATION`";
                return Err(whole.fault(flaw).help(help));
            }
        };
        let expanded = self.expand(whole)?;
        let text = whole.expanded(&expanded);
        let pairs =
            syntax::parse(rule, text.text, "declaration").map_err(|flaw| text.fault(flaw))?;
        for pair in pairs.flatten() {
            match pair.as_rule() {
                Rule::entity => self.entity(pair, &text, &whole.at)?,
                Rule::name => _ = syntax::name(&pair).map_err(|flaw| text.fault(flaw))?,
                Rule::public => syntax::check_public(&pair).map_err(|flaw| text.fault(flaw))?,
                _ => {}
            }
        }
        Ok(())
    }

    /// `pair` was parsed from `text`, and is declared at `at`.
    fn entity(&mut self, pair: Pair<Rule>, text: &Text, at: &Span) -> Result<(), Fault> {
        let (mut name, mut is_parameter, mut is_unparsed) = ("", false, false);
        let (mut value, mut is_external, mut public) = (String::new(), false, None);
        for part in pair.into_inner().flatten() {
            match part.as_rule() {
                Rule::parameter => is_parameter = true,
                Rule::name => name = syntax::name(&part).map_err(|flaw| text.fault(flaw))?,
                Rule::external => is_external = true,
                Rule::public => {
                    syntax::check_public(&part).map_err(|flaw| text.fault(flaw))?;
                    public = Some(unquoted(part.as_str()).to_owned());
                }
                Rule::literal if is_external => value = unquoted(part.as_str()).to_owned(),
                Rule::literal => {
                    self.parameters.expand_literal(unquoted(part.as_str()), at, &mut value)?;
                }
                Rule::unparsed if is_parameter => {
                    return Err(Fault::new(at, "a parameter entity cannot have `NDATA`"));
                }
                Rule::unparsed => is_unparsed = true,
                _ => {}
            }
        }
        if is_parameter {
            let value = match is_external {
                true => Value::External { public, system: value },
                false => Value::Internal(value.into()),
            };
            let parameter = Parameter { value, declared: at.clone() };
            self.parameters.defined.entry(name.into()).or_insert(parameter);
            return Ok(());
        }
        self.declarations.unparsed_entities.extend(is_unparsed.then(|| name.to_owned()));
        let definition = match (is_external, is_unparsed) {
            (false, _) => Definition::Internal(value.into()),
            (true, false) => Definition::External,
            (true, true) => Definition::Unparsed,
        };
        self.parameters.entities.define(name, definition);
        Ok(())
    }

    fn element(&mut self, body: &Text, declared: &Span) -> Result<(), Fault> {
        let expanded = self.expand(body)?;
        let (name, model) = subject(&body.expanded(&expanded))?;
        let content = match self.models.get(model.text) {
            Some(known) => known.clone(),
            None => {
                let content =
                    Rc::new(syntax::content(model.text).map_err(|flaw| model.fault(flaw))?);
                self.models.insert(model.text.into(), content.clone());
                content
            }
        };
        let declared = declared.clone();
        self.declarations.elements.push(ElementDeclaration {
            name: name.into(),
            content,
            declared,
        });
        Ok(())
    }

    fn attributes(&mut self, body: &Text) -> Result<(), Fault> {
        let (element, lists) = match self.attributes_in_pieces(body) {
            Some(read) => read,
            None => {
                let expanded = self.expand(body)?;
                let (element, rest) = subject(&body.expanded(&expanded))?;
                (element.into(), vec![self.list(&rest)?])
            }
        };
        let lists = lists.into_iter().filter(|list| !list.definitions.is_empty());
        self.declarations.attributes.extend(lists.map(|list| (element.clone(), list)));
        Ok(())
    }

    /// The element and its attributes, if each reference stands between attributes and for whole ones.
    fn attributes_in_pieces(&mut self, body: &Text) -> Option<(Rc<str>, Vec<Rc<AttributeList>>)> {
        let (element, mut rest) = subject(body).ok()?;
        let mut lists = Vec::new();
        loop {
            let reference = next_reference(rest.text);
            let end = reference.map_or(rest.text.len(), |(start, _)| start);
            if !rest.text[..end].trim_ascii().is_empty() {
                lists.push(self.list(&rest.slice(0..end)).ok()?);
            }
            let Some((start, name)) = reference else { return Some((element.into(), lists)) };
            lists.push(self.list_in_entity(name)?);
            rest = rest.slice(start + name.len() + "%;".len()..rest.text.len());
        }
    }

    fn list_in_entity(&mut self, name: &str) -> Option<Rc<AttributeList>> {
        if let Some(known) = self.lists.get(name) {
            return known.clone();
        }
        self.parameters.locate.as_ref()?;
        let Parameter { value: Value::Internal(text), declared } =
            self.parameters.defined.get(name)?
        else {
            return None;
        };
        let (text, at) = (text.clone(), declared.clone());
        let list = self.list(&Text { text: &text, at, is_verbatim: false }).ok();
        self.lists.insert(name.into(), list.clone());
        list
    }

    fn list(&mut self, text: &Text) -> Result<Rc<AttributeList>, Fault> {
        let definitions = match text.text.trim_ascii() {
            "" => Ok(Vec::new()),
            _ => syntax::definitions(text.text, self.parameters.entities),
        };
        let definitions = definitions.map_err(|flaw| text.fault(flaw))?;
        let declared = text.at.clone();
        Ok(Rc::new(AttributeList { definitions, declared, is_verbatim: text.is_verbatim }))
    }
}

/// The name of the element that a declaration is about, and the rest of it.
fn subject<'t>(body: &Text<'t>) -> Result<(&'t str, Text<'t>), Fault> {
    let start = body.text.len() - body.text.trim_ascii_start().len();
    let end = start + lexical::name_length(&body.text[start..]);
    let is_parted = body.text.as_bytes().get(end).is_none_or(|&byte| lexical::is_space(byte));
    if start == end || !is_parted {
        let wanted = if start == end { "the name of an element" } else { "a space" };
        return Err(body.fault(Flaw::new(end..end + 1, format!("expected {wanted}"))));
    }
    Ok((&body.text[start..end], body.slice(end..body.text.len())))
}

/// The length of an ignored section whose inside starts `text`, with its `]]>`.
fn ignored_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        let end = at + text[at..].find("]]>")?;
        depth += text[at..end].matches("<![").count();
        (depth, at) = (depth - 1, end + "]]>".len());
    }
    Some(at)
}

fn unclosed(section: &Span) -> Fault {
    Fault::new(section, "this conditional section is never closed").help("end it with `]]>`")
}

fn check_instruction(piece: &Text) -> Result<(), Fault> {
    let after = &piece.text["<?".len()..];
    match &after[..lexical::name_length(after)] {
        "" => Err(Fault::new(&piece.at, "this processing instruction has no name")),
        target if target.eq_ignore_ascii_case("xml") => {
            Err(Fault::new(&piece.at, "an XML declaration must be at the very start of a file"))
        }
        _ => Ok(()),
    }
}
