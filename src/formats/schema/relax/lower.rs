//! Turns RELAX NG's patterns into those of a grammar.
//!
//! A definition is lowered once, when it is first met. The content of an element waits in a queue, so
//! a definition that is met again while it is being lowered refers to itself with no element between.

use bumpalo::Bump;

use super::leaves::{leaves, words};
use super::restrictions;
use super::scopes::{Context, DefinitionId, Scopes};
use super::vocabulary::{PATTERNS, check_file, children};
use crate::automata::schema::datatype::{Datatype, Variety};
use crate::automata::schema::grammar::{Dialect, Grammar};
use crate::automata::schema::name::NameClass;
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::formats::schema::files::{Files, Parse};
use crate::formats::schema::tree::Node;
use crate::kernel::budget::Meter;
use crate::kernel::error::Result;
use crate::kernel::ids::IdVec;
use crate::kernel::stack::guarded;
use crate::kernel::work::Work;
use crate::text::Source;

pub(super) fn read(source: &Source, parse: Parse, meter: &mut Meter) -> Result<Grammar> {
    let arena = Bump::new();
    let mut files = Files::new(&arena, parse);
    let root = files.open(source)?;
    check_file(&files, root)?;
    let mut lowering = Lowering {
        scopes: Scopes::new(files),
        grammar: Grammar::new(Dialect::RelaxNg),
        progress: IdVec::default(),
        waiting: Vec::new(),
        in_use: true,
        meter,
    };
    lowering.grammar.start = lowering.pattern(root, Context::default())?;
    lowering.finish_elements()?;
    lowering.lower_unused()?;
    let Lowering { scopes, mut grammar, meter, .. } = lowering;
    grammar.prefixes = scopes.files.prefixes();
    restrictions::enforce(&mut grammar, &scopes.files.span(root), meter)?;
    Ok(grammar)
}

#[derive(Clone, Copy)]
enum Progress {
    Untouched,
    Begun,
    Done(Pattern),
}

struct Lowering<'a, 'm> {
    scopes: Scopes<'a>,
    grammar: Grammar,
    progress: IdVec<DefinitionId, Progress>,
    waiting: Vec<(ElementId, &'a Node<'a>, Context<'a>)>,
    /// False once all that `start` reaches is done. The rest may refer to itself.
    in_use: bool,
    meter: &'m mut Meter,
}

impl<'a> Lowering<'a, '_> {
    fn finish_elements(&mut self) -> Result<()> {
        while let Some((id, node, context)) = self.waiting.pop() {
            self.grammar.elements[id].content =
                self.content(node, context)?.unwrap_or(Pattern::EMPTY);
        }
        Ok(())
    }

    /// Finds the faults in definitions that nothing uses, and declares their elements.
    fn lower_unused(&mut self) -> Result<()> {
        self.in_use = false;
        let mut next = 0;
        while let Some(definition) = self.scopes.definitions.get(DefinitionId::new(next)) {
            self.definition(DefinitionId::new(next), definition.parts[0].0)?;
            self.finish_elements()?;
            next += 1;
        }
        Ok(())
    }

    fn definition(&mut self, id: DefinitionId, reference: &Node<'a>) -> Result<Pattern> {
        match *self.progress.grown_to(id, Progress::Untouched) {
            Progress::Done(pattern) => return Ok(pattern),
            Progress::Begun if !self.in_use => return Ok(Pattern::NOT_ALLOWED),
            Progress::Begun => {
                let name = reference.get("name").unwrap_or("start");
                let message = format!("`{name}` refers to itself with no element between");
                return Err(self.scopes.files.error(
                    reference,
                    message,
                    "repeat it with `oneOrMore` or `+`",
                ));
            }
            Progress::Untouched => self.progress[id] = Progress::Begun,
        }
        let parts = self.scopes.definitions[id].parts.clone();
        let parts = parts.into_iter().map(|(node, context)| self.sequence(node, context));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        let pattern = match self.scopes.definitions[id].combine {
            Some("interleave") => self.interleave(parts, reference)?,
            _ => self.grammar.patterns.choice(parts),
        };
        self.progress[id] = Progress::Done(pattern);
        Ok(pattern)
    }

    fn each(
        &mut self,
        nodes: impl Iterator<Item = &'a Node<'a>>,
        context: Context<'a>,
    ) -> Result<Vec<Pattern>> {
        nodes.map(|node| guarded(|| self.pattern(node, context))).collect()
    }

    fn sequence(&mut self, parent: &Node<'a>, context: Context<'a>) -> Result<Pattern> {
        let items = self.each(children(parent), context)?;
        Ok(self.grammar.patterns.sequence(items))
    }

    fn choice(&mut self, parent: &Node<'a>, context: Context<'a>) -> Result<Pattern> {
        let options = self.each(children(parent), context)?;
        Ok(self.grammar.patterns.choice(options))
    }

    fn interleave(&mut self, items: Vec<Pattern>, node: &Node<'a>) -> Result<Pattern> {
        /// Interleavings are flattened, so definitions that each use the next twice would fill memory.
        const MOST_PARTS: usize = 100_000;
        let pattern = self.grammar.patterns.interleave(items);
        let parts = self.grammar.patterns.node(pattern).parts().len();
        self.meter.spend(Work::CELL * parts)?;
        if parts > MOST_PARTS {
            let message = format!("more than {MOST_PARTS} patterns are interleaved");
            return Err(self.scopes.files.error(
                node,
                message,
                "interleave each pattern only once",
            ));
        }
        Ok(pattern)
    }

    /// The names of an element or an attribute.
    fn names(&self, node: &Node<'a>, context: Context<'a>) -> Result<NameClass> {
        match (node.get("name"), children(node).next()) {
            (None, Some(class)) => self.scopes.name_class(class, context),
            (name, _) => {
                let inherits = node.name == "element" || node.verbatim("ns").is_some();
                self.scopes.name(
                    node,
                    name.unwrap_or_default(),
                    if inherits { context.namespace } else { "" },
                )
            }
        }
    }

    /// What follows the names of an element or an attribute, if anything does.
    fn content(&mut self, node: &Node<'a>, context: Context<'a>) -> Result<Option<Pattern>> {
        let items =
            self.each(children(node).skip(usize::from(node.get("name").is_none())), context)?;
        Ok((!items.is_empty()).then(|| self.grammar.patterns.sequence(items)))
    }

    fn pattern(&mut self, node: &'a Node<'a>, outer: Context<'a>) -> Result<Pattern> {
        self.meter.spend(Work::ALLOCATION)?;
        let context = self.scopes.enter(node, outer);
        Ok(match node.name {
            "empty" => Pattern::EMPTY,
            "text" => Pattern::TEXT,
            "notAllowed" => Pattern::NOT_ALLOWED,
            "element" => {
                let (id, pattern) =
                    self.grammar.declare(self.names(node, context)?, self.scopes.files.span(node));
                self.waiting.push((id, node, context));
                pattern
            }
            "attribute" => {
                let value = self.content(node, context)?.unwrap_or(Pattern::TEXT);
                self.grammar.attribute(
                    self.names(node, context)?,
                    value,
                    self.scopes.files.span(node),
                )
            }
            "group" => self.sequence(node, context)?,
            "choice" => self.choice(node, context)?,
            "interleave" => {
                let items = self.each(children(node), context)?;
                self.interleave(items, node)?
            }
            "optional" | "zeroOrMore" | "oneOrMore" => {
                let item = self.sequence(node, context)?;
                let (min, max) =
                    (u64::from(node.name == "oneOrMore"), (node.name == "optional").then_some(1));
                self.grammar.patterns.repeat(item, min, max)
            }
            "mixed" => {
                let item = self.sequence(node, context)?;
                self.grammar.patterns.interleave([item, Pattern::TEXT])
            }
            "ref" | "parentRef" => self.definition(self.scopes.resolve(node, context)?, node)?,
            "grammar" => {
                let start = self.scopes.open(node, context)?;
                self.definition(start, node)?
            }
            "externalRef" => {
                let (root, around) = self.scopes.follow(node, context)?;
                guarded(|| self.pattern(root, around))?
            }
            "value" => self.grammar.patterns.value(self.scopes.constant(node, context)?),
            "data" => self.data(node, context)?,
            "list" => match self.sequence(node, context)? {
                Pattern::NOT_ALLOWED => Pattern::NOT_ALLOWED,
                items => {
                    let list = words(&self.grammar.patterns, items)
                        .map(Variety::List)
                        .and_then(Datatype::new);
                    self.grammar.patterns.data(self.scopes.files.locate(node, list)?)
                }
            },
            _ => return Err(self.scopes.files.misplaced(node, &PATTERNS)),
        })
    }

    fn data(&mut self, node: &Node<'a>, context: Context<'a>) -> Result<Pattern> {
        let mut datatype = self.scopes.datatype(node, context)?;
        for child in children(node).filter(|child| child.name != "param") {
            if child.name != "except" {
                return Err(self.scopes.files.misplaced(child, &["param", "except"]));
            }
            let excepted = self.choice(child, self.scopes.enter(child, context))?;
            let excepted =
                self.scopes.files.locate(child, leaves(&self.grammar.patterns, excepted))?;
            if !excepted.is_empty() {
                datatype = self
                    .scopes
                    .files
                    .locate(child, Datatype::new(Variety::Except(datatype, excepted)))?;
            }
        }
        Ok(self.grammar.patterns.data(datatype))
    }
}
