//! Validating a stream of tags and text by derivatives, in memory that follows the depth.
//!
//! Each open element has its *readings*: the declarations that it may yet turn out to match, each
//! with what is left of its pattern. Derivatives are remembered, so a long document soon costs a
//! few look-ups for each tag. It stops at the first fault.

mod explain;
mod instance;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::explain::Fault;
use self::explain::Problem;
use super::datatype::{Prefixes, Role};
use super::derive::{Memo, Sort};
use super::grammar::{Dialect, Grammar};
use super::name::Name;
use super::pattern::{ElementId, Node, Pattern};
use super::value::is_blank;
use crate::kernel::ids::{IdVec, id_type};
use crate::text::xml::is_name;

id_type! {
    /// A name that the document uses.
    pub(crate) struct NameId;
}

type Readings = SmallVec<[(ElementId, Pattern); 2]>;
type Leaves = SmallVec<[Pattern; 2]>;

struct Frame {
    name: NameId,
    readings: Readings,
    has_elements: bool,
}

pub(crate) struct Validation {
    pub grammar: Grammar,
    names: IdVec<NameId, Name>,
    by_local: FxHashMap<Box<str>, SmallVec<[NameId; 1]>>,
    /// The document, and then the open elements.
    open: Vec<Frame>,
    /// The text of the innermost element, while it may have to be matched as a whole.
    text: String,
    /// What the prefixes in `text` stand for.
    bindings: Vec<(String, Option<String>)>,
    /// By pattern, name and whether it is an attribute's, the leaves that can come next.
    allowed: FxHashMap<(Pattern, NameId, bool), Leaves>,
    after: FxHashMap<(Pattern, Pattern), Pattern>,
    without_attributes: Memo,
    value_leaves: FxHashMap<Pattern, Vec<Pattern>>,
}

impl Validation {
    pub fn new(grammar: &Grammar) -> Validation {
        let readings = Readings::from_slice(&[(ElementId::NONE, grammar.start)]);
        Validation {
            grammar: grammar.clone(),
            names: IdVec::default(),
            by_local: FxHashMap::default(),
            open: vec![Frame { name: NameId::NONE, readings, has_elements: false }],
            text: String::new(),
            bindings: Vec::new(),
            allowed: FxHashMap::default(),
            after: FxHashMap::default(),
            without_attributes: Memo::default(),
            value_leaves: FxHashMap::default(),
        }
    }

    pub fn name(&mut self, namespace: &str, local: &str) -> NameId {
        let mut known = self.by_local.get(local).into_iter().flatten();
        if let Some(&id) = known.find(|&&id| *self.names[id].namespace == *namespace) {
            return id;
        }
        let id = self.names.push(Name::new(namespace, local));
        self.by_local.entry(local.into()).or_default().push(id);
        id
    }

    fn innermost(&mut self) -> &mut Frame {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    fn fault(&mut self, problem: Problem) -> Box<Fault> {
        let Frame { name, ref readings, .. } = *self.innermost();
        Box::new(Fault {
            problem,
            readings: readings.to_vec(),
            element: self.names.get(name).cloned(),
        })
    }

    /// Replaces each reading's pattern, unless that would leave no reading.
    fn advance(&mut self, mut next: impl FnMut(&mut Self, ElementId, Pattern) -> Pattern) -> bool {
        let mut readings = self.innermost().readings.clone();
        readings.iter_mut().for_each(|(element, rest)| *rest = next(self, *element, *rest));
        readings.retain(|(_, rest)| *rest != Pattern::NOT_ALLOWED);
        let survives = !readings.is_empty();
        if survives {
            self.innermost().readings = readings;
        }
        survives
    }

    /// Takes something that matches these leaves.
    fn take(&mut self, sort: Sort, leaves: &[Pattern]) -> bool {
        self.advance(|this, _, rest| {
            let patterns = &mut this.grammar.patterns;
            let &[leaf] = leaves else { return patterns.after(rest, sort, leaves) };
            *this.after.entry((rest, leaf)).or_insert_with(|| patterns.after(rest, sort, leaves))
        })
    }

    /// The leaves with this name that some reading can take next.
    fn allowed(&mut self, name: NameId, sort: Sort) -> Leaves {
        let (grammar, mut all) = (&self.grammar, Leaves::new());
        for &(_, rest) in self.open.last().into_iter().flat_map(|frame| &frame.readings) {
            let find = || {
                let has_name = |&leaf: &Pattern| grammar.names_of(leaf).contains(&self.names[name]);
                grammar.patterns.firsts(rest, sort).into_iter().filter(has_name).collect()
            };
            all.extend_from_slice(
                self.allowed.entry((rest, name, sort == Sort::Attribute)).or_insert_with(find),
            );
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    pub fn start(&mut self, name: NameId) -> Result<(), Box<Fault>> {
        if !is_blank(&self.text) && !self.take(Sort::Text, &[Pattern::TEXT]) {
            return Err(self.fault(Problem::Element(self.names[name].clone())));
        }
        self.text.clear();
        let leaves = self.allowed(name, Sort::Element);
        if leaves.is_empty() {
            return Err(self.fault(Problem::Element(self.names[name].clone())));
        }
        let elements = leaves.iter().map(|&leaf| self.grammar.patterns.element_id(leaf));
        let readings = elements.map(|id| (id, self.grammar.elements[id].content)).collect();
        self.innermost().has_elements = true;
        self.open.push(Frame { name, readings, has_elements: false });
        Ok(())
    }

    /// Takes an attribute, and gives its role if that is certain.
    pub fn attribute(
        &mut self,
        name: NameId,
        value: &str,
        prefixes: Prefixes<'_>,
    ) -> Result<Option<Role>, Box<Fault>> {
        if self.grammar.ignores(&self.names[name]) {
            return Ok(None);
        }
        let (named, mut accepting) = (self.allowed(name, Sort::Attribute), Leaves::new());
        let mut roles = SmallVec::<[Option<Role>; 2]>::new();
        for &leaf in &named {
            if let Some(matched) =
                self.matching(self.grammar.attribute_of(leaf).value, value, prefixes)
            {
                accepting.push(leaf);
                roles.push(self.grammar.patterns.role(matched));
            }
        }
        if self.take(Sort::Attribute, &accepting) {
            return Ok(roles[0].filter(|_| roles.iter().all(|role| *role == roles[0])));
        }
        let name = self.names[name].clone();
        Err(self.fault(match named[..] {
            [] => Problem::Attribute(name),
            _ => {
                Problem::Value { attribute: name, value: value.to_owned(), leaves: named.to_vec() }
            }
        }))
    }

    /// A leaf by which `pattern` matches a whole text.
    fn matching(
        &mut self,
        pattern: Pattern,
        text: &str,
        prefixes: Prefixes<'_>,
    ) -> Option<Pattern> {
        let patterns = &mut self.grammar.patterns;
        let leaves =
            self.value_leaves.entry(pattern).or_insert_with(|| patterns.value_leaves(pattern));
        leaves.iter().copied().find(|&leaf| match patterns.node(leaf) {
            // A DTD knows nothing of namespaces, so its IDs may have colons.
            Node::Data(own) if self.grammar.dialect == Dialect::Dtd && own.role().is_some() => {
                text.split_ascii_whitespace().all(is_name)
                    && own.accepts(&text.replace(':', "_"), prefixes)
            }
            _ => patterns.leaf_accepts(leaf, text, prefixes),
        })
    }

    pub fn end_attributes(&mut self) -> Result<(), Box<Fault>> {
        let survives = self.advance(|this, _, rest| {
            let memo = &mut this.without_attributes;
            this.grammar.substitute_attributes(rest, memo, |_, _, _| Pattern::NOT_ALLOWED)
        });
        if survives { Ok(()) } else { Err(self.fault(Problem::MissingAttribute)) }
    }

    /// Takes white space, or under a DTD a comment or the like, which an empty element may not have.
    pub fn space(&mut self) -> Result<(), Box<Fault>> {
        let survives = self.innermost().has_elements
            || self.advance(|this, element, rest| {
                let refuses =
                    this.grammar.elements.get(element).is_some_and(|own| own.refuses_space);
                if refuses && rest == Pattern::EMPTY { Pattern::NOT_ALLOWED } else { rest }
            });
        if survives { Ok(()) } else { Err(self.fault(Problem::Space)) }
    }

    pub fn text(&mut self, text: &str, prefixes: Prefixes<'_>) -> Result<(), Box<Fault>> {
        if self.awaits_value() {
            self.text.push_str(text);
            let used =
                self.text.split_ascii_whitespace().filter_map(|word| Some(word.split_once(':')?.0));
            self.bindings =
                used.chain([""]).map(|prefix| (prefix.to_owned(), prefixes(prefix))).collect();
        } else if !is_blank(text) && !self.take(Sort::Text, &[Pattern::TEXT]) {
            return Err(self.fault(Problem::Text));
        }
        if is_blank(text) { self.space() } else { Ok(()) }
    }

    /// Whether the innermost element's text may have to be matched as a whole.
    fn awaits_value(&self) -> bool {
        self.open.last().is_some_and(|frame| {
            let is_data = |&(_, rest): &(_, Pattern)| self.grammar.patterns.traits(rest).data;
            !frame.has_elements && frame.readings.iter().any(is_data)
        })
    }

    pub fn end(&mut self) -> Result<(), Box<Fault>> {
        if self.awaits_value() {
            let (text, bindings) =
                (std::mem::take(&mut self.text), std::mem::take(&mut self.bindings));
            let prefixes = |prefix: &str| bindings.iter().find(|own| own.0 == prefix)?.1.clone();
            let matches = self.advance(|this, _, rest| {
                this.matching(rest, &text, &prefixes)
                    .map_or(Pattern::NOT_ALLOWED, |_| Pattern::EMPTY)
            });
            if !matches {
                return Err(self.fault(Problem::Content(text)));
            }
        }
        self.text.clear();
        let mut finished = self.innermost().readings.clone();
        finished.retain(|(_, rest)| self.grammar.patterns.is_nullable(*rest));
        if finished.is_empty() {
            return Err(self.fault(Problem::End));
        }
        self.open.pop();
        let mut leaves: Leaves =
            finished.iter().map(|&(id, _)| self.grammar.patterns.element(id)).collect();
        leaves.sort_unstable();
        // Each of these was allowed where the element started, so some reading survives.
        self.take(Sort::Element, &leaves);
        Ok(())
    }
}
