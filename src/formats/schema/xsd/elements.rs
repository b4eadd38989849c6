//! Lowers the content of elements.
//!
//! `xsi:type` and `xsi:nil` become ordinary attributes: the content is a choice with one option for
//! each type that the element can have, in which `xsi:type` has the value that names the type.

use super::attributes::Use;
use super::components::{Item, Kind};
use super::lowering::{Expectation, Lowering, Waiting, constraint, one_name};
use super::substitution::Blocked;
use super::types::{ANY_TYPE, Content, TypeId};
use crate::automata::schema::datatype::{Constant, Datatype};
use crate::automata::schema::grammar::{Grammar, NeedlessType, Omission};
use crate::automata::schema::name::XSI;
use crate::automata::schema::pattern::{ElementId, Pattern};
use crate::kernel::error::Result;
use crate::kernel::work::Work;

impl<'a> Lowering<'a> {
    /// Lowers every component, used or not, so that each fault is found.
    pub fn finish(mut self) -> Result<Grammar> {
        let components = self.components;
        let roots: Vec<Pattern> =
            components.all(Kind::Element).map(|item| self.element(item.key(), item)).collect();
        self.grammar.start = self.grammar.patterns.choice(roots);
        for item in components.all(Kind::Element) {
            self.substitution_group(item)?;
        }
        for item in components.all(Kind::Attribute) {
            self.attribute(item.key(), Use { item, declaration: item })?;
        }
        for item in components.all(Kind::Group) {
            self.particle(item)?;
        }
        for (_, id) in self.types.named.clone().into_iter().filter(|&(_, id)| id != ANY_TYPE) {
            self.attributes(id)?;
            self.children(id, None)?;
        }
        while let Some(waiting) = self.waiting.pop() {
            match waiting {
                Waiting::Declared(id, item) => self.declared(id, item)?,
                Waiting::Undeclared(id, item) => self.undeclared(id, item)?,
            }
        }
        self.grammar.prefixes = components.files.prefixes();
        self.grammar.prefixes.push(("xsi".to_owned(), XSI.to_owned()));
        Ok(self.grammar)
    }

    /// Without a declaration, an element has any type, and nothing looks at its `xsi:nil`.
    fn undeclared(&mut self, id: ElementId, wildcard: Item<'a>) -> Result<()> {
        let blocked = Blocked::default();
        let expectation =
            Expectation { declared: ANY_TYPE, blocked, nillable: false, constraint: None };
        let content = self.content(expectation, wildcard)?;
        let grammar = &mut self.grammar;
        let nil = grammar.attribute(
            one_name((XSI, "nil")),
            Pattern::TEXT,
            self.components.span(wildcard),
        );
        let nil = grammar.patterns.optional(nil);
        grammar.elements[id].content = grammar.patterns.group(nil, content);
        grammar.elements[id].refuses_space = true;
        Ok(())
    }

    fn declared(&mut self, id: ElementId, item: Item<'a>) -> Result<()> {
        let declared = self.types.of_element(item)?;
        let constraint = item.node.get("fixed").or(item.node.get("default")).map(|_| item);
        let nillable = item.is_true("nillable");
        let expectation =
            Expectation { declared, blocked: Blocked::of(item), nillable, constraint };
        self.grammar.elements[id].content = self.content(expectation, item)?;
        self.grammar.elements[id].refuses_space = match &self.types.all[declared].content {
            Content::Simple(datatype) => self.check_constraint(item, datatype).map(|()| true)?,
            Content::Elements { .. } => {
                nillable || self.children(declared, None)? != Pattern::EMPTY
            }
            Content::Empty => true,
        };
        for key in
            item.children().filter(|child| matches!(child.node.name, "key" | "keyref" | "unique"))
        {
            self.omit(key, item)?;
        }
        Ok(())
    }

    /// Records an identity constraint, which no grammar can express.
    fn omit(&mut self, key: Item<'a>, element: Item<'a>) -> Result<()> {
        let name = self.components.files.required(key.node, "name")?;
        let noun = match key.node.name {
            "keyref" => "key reference",
            "unique" => "uniqueness constraint",
            _ => "key",
        };
        let mut definition = vec![key.node.name, name, element.key().1];
        definition.extend(key.node.get("refer").and_then(|refer| refer.rsplit(':').next()));
        definition.extend(key.children().filter_map(|path| path.node.get("xpath")));
        let (what, declared) = (format!("the {noun} `{name}`"), self.components.span(key));
        self.grammar.omissions.push(Omission { what, definition: definition.join(" "), declared });
        Ok(())
    }

    fn content(&mut self, expectation: Expectation<'a>, item: Item<'a>) -> Result<Pattern> {
        if let Some(&known) = self.known.expectations.get(&expectation) {
            return Ok(known);
        }
        let Expectation { declared, blocked, .. } = expectation;
        let (mut options, mut own_name) = (Vec::new(), Pattern::NOT_ALLOWED);
        for ((namespace, local), id) in self.hierarchy.stand_ins(&self.types, declared, blocked) {
            self.types.meter.spend(Work::ALLOCATION)?;
            let attribute = self.instance_attribute("type", Constant::name(namespace, local), item);
            let is_simple = self.types.all[id].complex().is_none();
            if is_simple || id == declared {
                self.grammar.needless_types.push(NeedlessType { attribute, is_simple });
            }
            if id == declared {
                own_name = attribute;
            } else {
                let body = self.body(id, expectation, item)?;
                options.push(self.grammar.patterns.group(attribute, body));
            }
        }
        let body = self.body(declared, expectation, item)?;
        let patterns = &mut self.grammar.patterns;
        let own_name = patterns.optional(own_name);
        options.push(patterns.group(own_name, body));
        Ok(*self.known.expectations.entry(expectation).or_insert(patterns.choice(options)))
    }

    /// `xsi:type` or `xsi:nil`, with one value.
    fn instance_attribute(
        &mut self,
        local: &str,
        value: Option<Constant>,
        item: Item<'a>,
    ) -> Pattern {
        let value = value.map_or(Pattern::NOT_ALLOWED, |value| self.grammar.patterns.value(value));
        self.grammar.attribute(one_name((XSI, local)), value, self.components.span(item))
    }

    /// The attributes and children of an element that has this type.
    fn body(
        &mut self,
        id: TypeId,
        expectation: Expectation<'a>,
        item: Item<'a>,
    ) -> Result<Pattern> {
        if self.types.all[id].complex().is_some_and(|definition| definition.is_true("abstract")) {
            return Ok(Pattern::NOT_ALLOWED);
        }
        let attributes = self.attributes(id)?;
        let mut children = self.children(id, expectation.constraint)?;
        if expectation.nillable {
            let [yes, no] = ["true", "false"].map(|text| {
                let value = Datatype::builtin("boolean")
                    .and_then(|boolean| boolean.constant(text, &|_| None));
                self.instance_attribute("nil", value, item)
            });
            let is_fixed =
                expectation.constraint.is_some_and(|item| item.node.get("fixed").is_some());
            let patterns = &mut self.grammar.patterns;
            let not_nil = patterns.optional(no);
            children = patterns.group(not_nil, children);
            if !is_fixed {
                children = patterns.choice([children, yes]);
            }
        }
        Ok(self.grammar.patterns.group(attributes, children))
    }

    /// What stands between the tags of an element of this type, whose declaration may constrain it.
    fn children(&mut self, id: TypeId, constraining: Option<Item<'a>>) -> Result<Pattern> {
        let fixed = constraining.and_then(|item| item.node.verbatim("fixed"));
        let written = match self.types.all[id].content.clone() {
            Content::Empty => return Ok(Pattern::EMPTY),
            Content::Simple(datatype) => {
                match constraining.and_then(|item| constraint(item, &datatype)) {
                    None if fixed.is_some() => return Ok(Pattern::NOT_ALLOWED),
                    Some(constant) if fixed.is_some() => self.grammar.patterns.value(constant),
                    Some(_) if !datatype.accepts("", &|_| None) => self.texts(&datatype),
                    _ => return Ok(self.texts(&datatype)),
                }
            }
            Content::Elements { particles, mixed } => {
                let parts = particles.into_iter().map(|particle| self.particle(particle));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                let patterns = &mut self.grammar.patterns;
                let elements = patterns.sequence(parts);
                match fixed {
                    _ if !mixed => return Ok(elements),
                    None => return Ok(patterns.interleave([elements, Pattern::TEXT])),
                    Some(text) if patterns.is_nullable(elements) => {
                        patterns.value(Constant::string(text))
                    }
                    Some(_) => return Ok(Pattern::NOT_ALLOWED),
                }
            }
        };
        // An element without any text takes its default or fixed value.
        let absent = self.grammar.patterns.value(Constant::string(""));
        Ok(self.grammar.patterns.choice([written, absent]))
    }
}
