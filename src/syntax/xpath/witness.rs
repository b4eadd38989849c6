//! From a model of a question to an XML document, with the way to the selected node.

use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Kinds, Node, split_name};
use super::problem::Problem;
use super::tree::Axis;
use super::vocabulary::TEXT;
use crate::automata::schema::xml_tree::{Part, XmlAttribute, XmlTree};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::forest::{Event, Forest};
use crate::kernel::model::{Model, Structure, Value};

/// A document in which an expression selects a node, perhaps one that another does not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct XPathWitness {
    /// The document. Its forest has the nodes that the expressions can see, and its variable `x`
    /// is the selected one, unless that is the document node or there is no `path`.
    pub model: Model,
    /// The way to the selected node, such as `/book[1]/title[2]/@id`. It is `None` if the model is
    /// too large to show, or if which node is selected depends on a condition that is not decided.
    pub path: Option<String>,
    /// Whether it is the first of two expressions that selects the node.
    pub in_first: bool,
    /// Whether the IDs of the document differ, and its references resolve. They are not decided, so
    /// that can fail if the expressions see them.
    pub links_hold: bool,
}

/// What the model of a goal marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marked {
    Document,
    Variable,
    Nothing,
}

impl Problem {
    /// The document of a model. It is `None` if the prefixes that the model needs cannot be written.
    pub(super) fn witness(
        &self,
        model: Model,
        marked: Marked,
        in_first: bool,
        budget: &Budget,
    ) -> Result<Option<XPathWitness>> {
        let Some(forest) = model.forest() else {
            return Ok(Some(XPathWitness { model, path: None, in_first, links_hold: true }));
        };
        let tree = match &self.view {
            Some(schema) => Some(schema.view.complete(forest, budget)?)
                .filter(|tree| self.has_the_prefixes(tree, forest)),
            None => self.document(forest),
        };
        let Some(mut tree) = tree else { return Ok(None) };
        self.restore_literals(&mut tree, forest);
        let links_hold =
            self.view.as_ref().is_none_or(|schema| schema.names.links().hold_in(&tree));
        let node = match model.assignment() {
            &[(_, Value::Node(node))] => Some(node),
            _ => None,
        };
        let found = node.and_then(|node| locate(&tree, node));
        // Indentation would add text to what the expressions see.
        let indented = if self.plan.sees(Kinds::TEXT) {
            tree.compact()
                + &found.as_ref().map_or(String::new(), |(part, path)| pointer(&tree, *part, path))
        } else {
            tree.indented(node.map(|node| (node, "selected")).as_slice())
        };
        let path =
            if marked == Marked::Document { Some("/".into()) } else { found.map(|found| found.1) };
        let compact = self.doctype(&tree) + &tree.compact();
        let structure = Structure::Document { forest: forest.clone(), compact, indented };
        Ok(Some(XPathWitness { model: Model { structure, ..model }, path, in_first, links_hold }))
    }

    /// From a comment after the document element, libxml2's preceding axis misses that element if
    /// nothing comes before it. A DOCTYPE does, and is no node, so libxml2 then confirms the witness.
    fn doctype(&self, tree: &XmlTree) -> String {
        match &tree.parts[..] {
            [Part::Open { name, .. }, .., Part::Comment { .. } | Part::Instruction { .. }]
                if self.plan.uses(Axis::Preceding) =>
            {
                format!("<!DOCTYPE {name}>")
            }
            _ => String::new(),
        }
    }

    /// The schema's writer changes an ID that occurs twice, but the witness depends on its value.
    fn restore_literals(&self, tree: &mut XmlTree, forest: &Forest) {
        for part in &mut tree.parts {
            let Part::Open { attributes, .. } = part else { continue };
            for attribute in attributes {
                if let Some(literal) = attribute.node.and_then(|node| self.literal(forest, node)) {
                    literal.clone_into(&mut attribute.value);
                }
            }
        }
    }

    /// The value of an attribute or a text, if the expressions mention it.
    fn literal<'a>(&self, forest: &'a Forest, node: usize) -> Option<&'a str> {
        let value = forest.label(forest.children(node).next()?)?;
        // The formulas cannot tell an empty text from any other, and there is none.
        let is_empty_text = value.is_empty() && forest.label(node) == Some(TEXT);
        (self.plan.literals.contains(value) && !is_empty_text).then_some(value)
    }

    /// By label, a node that it stands for.
    fn samples(&self) -> FxHashMap<&str, &Node> {
        self.classes.iter().map(|class| (class.label.as_str(), &class.sample)).collect()
    }

    /// Whether the schema's writer has spelled the names as the lowering took it to, as far as the
    /// expressions can tell.
    fn has_the_prefixes(&self, tree: &XmlTree, forest: &Forest) -> bool {
        let samples = self.samples();
        let agrees = |name: &str, node: Option<usize>| {
            let sample = node.and_then(|node| samples.get(forest.label(node)?));
            sample.is_none_or(|&sample| {
                let written = Node { prefix: split_name(name).0.to_owned(), ..sample.clone() };
                self.plan.tests.iter().all(|test| test.passes(&written) == test.passes(sample))
            })
        };
        self.plan.prefix_test.is_none()
            || tree.parts.iter().all(|part| match part {
                Part::Open { name, attributes, node } => {
                    agrees(name, *node) && attributes.iter().all(|own| agrees(&own.name, own.node))
                }
                _ => true,
            })
    }

    /// The document that a forest of the vocabulary stands for.
    fn document(&self, forest: &Forest) -> Option<XmlTree> {
        let samples = self.samples();
        let sample = |node| {
            forest
                .label(node)
                .and_then(|label| samples.get(label).copied())
                .unwrap_or(&self.classes[0].sample)
        };
        // The default namespace in each open element.
        let (mut parts, mut defaults) = (Vec::new(), Vec::<String>::new());
        let mut events = forest.events();
        while let Some(event) = events.next() {
            let Event::Open(node) = event else {
                parts.push(Part::Close);
                defaults.pop();
                continue;
            };
            let own = sample(node);
            match own.kind {
                Kinds::ELEMENT => {
                    let children = forest.children(node).map(|child| (child, sample(child)));
                    let attributes = children.filter(|(_, own)| own.kind == Kinds::ATTRIBUTE);
                    let mut default = defaults.last().cloned().unwrap_or_default();
                    let attributes = self.attributes(own, attributes, forest, &mut default)?;
                    parts.push(Part::Open { name: own.written(), attributes, node: Some(node) });
                    defaults.push(default);
                    continue;
                }
                Kinds::TEXT => {
                    parts.push(Part::Text { text: self.value(forest, node), node: Some(node) })
                }
                Kinds::COMMENT => parts.push(Part::Comment { node: Some(node) }),
                Kinds::INSTRUCTION => {
                    parts.push(Part::Instruction { target: own.local.clone(), node: Some(node) });
                }
                _ => {}
            }
            events.find(|&event| event == Event::Close(node));
        }
        Some(XmlTree { parts })
    }

    fn value(&self, forest: &Forest, node: usize) -> String {
        self.literal(forest, node).unwrap_or(self.vocabulary.fresh_value()).to_owned()
    }

    /// An element's attributes, after the declarations that its names need. Updates the default
    /// namespace. It is `None` if two names clash.
    fn attributes<'a>(
        &self,
        element: &Node,
        samples: impl Iterator<Item = (usize, &'a Node)>,
        forest: &Forest,
        default: &mut String,
    ) -> Option<Vec<XmlAttribute>> {
        let (mut names, mut attributes, mut taken) =
            (vec![element.clone()], Vec::new(), FxHashSet::default());
        for (node, sample) in samples {
            let mut name = sample.clone();
            if !taken.insert((name.namespace.clone(), name.local.clone())) {
                name = self.vocabulary.variant(&self.plan, sample, names.len())?;
            }
            attributes.push(XmlAttribute {
                name: name.written(),
                value: self.value(forest, node),
                node: Some(node),
            });
            names.push(name);
        }
        let mut declarations = Vec::<XmlAttribute>::new();
        if element.prefix.is_empty() && element.namespace != *default {
            default.clone_from(&element.namespace);
            declarations.push(XmlAttribute {
                name: "xmlns".into(),
                value: default.clone(),
                node: None,
            });
        }
        for Node { prefix, namespace, .. } in names {
            let name = format!("xmlns:{prefix}");
            match declarations.iter().find(|declared| declared.name == name) {
                _ if prefix.is_empty() || prefix == "xml" => {}
                Some(declared) if declared.value == namespace => {}
                Some(_) => return None,
                None => declarations.push(XmlAttribute { name, value: namespace, node: None }),
            }
        }
        declarations.extend(attributes);
        Some(declarations)
    }
}

/// The index of the part that has a node of the forest, and the path to that node.
fn locate(tree: &XmlTree, wanted: usize) -> Option<(usize, String)> {
    // For the document and each open element, the last step to it, and its children's steps so far.
    let mut open = vec![(String::new(), FxHashMap::<String, usize>::default())];
    for (index, part) in tree.parts.iter().enumerate() {
        let (test, node, attributes) = match part {
            Part::Open { name, attributes, node } => (name.clone(), node, attributes.as_slice()),
            Part::Text { node, .. } => ("text()".to_owned(), node, [].as_slice()),
            Part::Comment { node } => ("comment()".to_owned(), node, [].as_slice()),
            Part::Instruction { target, node } => {
                (format!("processing-instruction('{target}')"), node, [].as_slice())
            }
            Part::Close => {
                open.pop();
                continue;
            }
        };
        let position = open.last_mut()?.1.entry(test.clone()).or_default();
        *position += 1;
        let step = format!("/{test}[{position}]");
        let attribute = attributes.iter().find(|attribute| attribute.node == Some(wanted));
        if *node == Some(wanted) || attribute.is_some() {
            let last = attribute.map(|attribute| format!("/@{}", attribute.name));
            let steps = open.into_iter().map(|(step, _)| step).chain([step]).chain(last);
            return Some((index, steps.collect()));
        } else if matches!(part, Part::Open { .. }) {
            open.push((step, FxHashMap::default()));
        }
    }
    None
}

/// A line to go below the compact document, which points at the node at `path` in this part.
fn pointer(tree: &XmlTree, part: usize, path: &str) -> String {
    let (before, whole) =
        (XmlTree { parts: tree.parts[..part].to_vec() }.compact(), tree.compact());
    let attribute = path
        .rsplit_once("/@")
        .and_then(|(_, name)| whole[before.len()..].find(&format!(" {name}=")));
    let start = before.len() + attribute.map_or(0, |space| space + 1);
    format!("\n{}^ selected", " ".repeat(whole[..start].chars().count()))
}
