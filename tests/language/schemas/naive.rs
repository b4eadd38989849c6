//! Small schemas as trees, with a matcher that tries every split, and ways to draw and write them.

use fastrand::Rng;
use weald::Forest;

const NAMES: [&str; 3] = ["a", "b", "c"];
const ATTRIBUTES: [&str; 3] = ["p", "q", "r"];
const VALUES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Debug)]
pub enum Pattern {
    Empty,
    Text,
    Value(&'static str),
    Element(usize),
    /// `None` for any name, or for any value.
    Attribute(Option<&'static str>, Option<&'static str>),
    Choice(Vec<Pattern>),
    Group(Vec<Pattern>),
    Interleave(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

/// The first element is the document element. `None` is any name.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub elements: Vec<(Option<&'static str>, Pattern)>,
    /// It is written as an XML Schema, which has counts but no attributes or text.
    pub is_xsd: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Attribute(String, String),
    Text(String),
    Element(String, Vec<Item>),
}

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

impl Grammar {
    pub fn random(random: &mut Rng, is_xsd: bool) -> Grammar {
        let count = if is_xsd { NAMES.len() } else { 4 };
        let mut grammar = Grammar { elements: vec![(None, Pattern::Empty); count], is_xsd };
        (0..count).for_each(|element| grammar.redraw(element, random));
        grammar
    }

    fn redraw(&mut self, element: usize, random: &mut Rng) {
        let name = if self.is_xsd { NAMES[element] } else { pick(random, &NAMES) };
        let name = (self.is_xsd || random.u8(..8) > 0).then_some(name);
        let optional = |item, min| Pattern::Repeat(Box::new(item), min, Some(1));
        let content = match random.u8(..6) {
            0 if self.is_xsd => {
                let members = (0..NAMES.len()).map(|member| {
                    optional(
                        Pattern::Element(member),
                        usize::from(member > element && random.bool()),
                    )
                });
                Pattern::Interleave(members.collect())
            }
            0 => Pattern::Choice(vec![
                Pattern::Value(pick(random, &VALUES)),
                self.pattern(random, 1),
            ]),
            1 => Pattern::Empty,
            _ => self.pattern(random, 3),
        };
        self.elements[element] = (name, content);
    }

    fn pattern(&self, random: &mut Rng, depth: usize) -> Pattern {
        let parts = |random: &mut Rng| {
            vec![self.pattern(random, depth - 1), self.pattern(random, depth - 1)]
        };
        match random.u8(..if depth == 0 { 4 } else { 13 }) {
            0 if !self.is_xsd => Pattern::Text,
            1 if !self.is_xsd => {
                let value = random.bool().then(|| pick(random, &VALUES));
                match random.u8(..8) {
                    0 => Pattern::Repeat(Box::new(Pattern::Attribute(None, value)), 0, None),
                    _ => Pattern::Attribute(Some(pick(random, &ATTRIBUTES)), value),
                }
            }
            0..4 => Pattern::Element(random.usize(..self.elements.len())),
            4 | 5 => Pattern::Choice(parts(random)),
            6 if !self.is_xsd => Pattern::Interleave(parts(random)),
            6..9 => Pattern::Group(parts(random)),
            _ => {
                let counts = [
                    (0, Some(1)),
                    (0, None),
                    (1, None),
                    (0, Some(1)),
                    (0, Some(17)),
                    (0, Some(18)),
                    (2, Some(3)),
                ];
                let (min, max) =
                    pick(random, &counts[..if self.is_xsd { counts.len() } else { 4 }]);
                // Large counts within each other have very many ways to match.
                let depth = if max > Some(3) { 0 } else { depth - 1 };
                Pattern::Repeat(Box::new(self.pattern(random, depth)), min, max)
            }
        }
    }

    /// A grammar that differs in one place, and is often wider.
    pub fn mutated(&self, random: &mut Rng) -> Grammar {
        let (mut other, element) = (self.clone(), random.usize(..self.elements.len()));
        let mut place = &mut other.elements[element].1;
        if matches!(place, Pattern::Interleave(_)) && self.is_xsd || random.u8(..6) == 0 {
            other.redraw(element, random);
            return other;
        }
        while random.u8(..4) > 0 {
            match place {
                Pattern::Choice(parts) | Pattern::Group(parts) | Pattern::Interleave(parts) => {
                    place = &mut parts[random.usize(..2)];
                }
                Pattern::Repeat(item, ..) => place = item,
                _ => break,
            }
        }
        *place = match (random.u8(..4), place.clone()) {
            (0, _) => self.pattern(random, 1),
            (1, old) => Pattern::Repeat(Box::new(old), 0, Some(1)),
            (2, Pattern::Repeat(item, min, Some(max @ 3..))) => {
                Pattern::Repeat(item, min, Some(max + 1))
            }
            (_, old) => Pattern::Choice(vec![old, self.pattern(random, 1)]),
        };
        other
    }

    pub fn accepts(&self, document: &Item) -> bool {
        self.matches(&Pattern::Element(0), &[document])
    }

    fn matches(&self, pattern: &Pattern, items: &[&Item]) -> bool {
        match (pattern, items) {
            (Pattern::Empty, _) => items.is_empty(),
            (Pattern::Text, _) => items.iter().all(|item| matches!(item, Item::Text(_))),
            (Pattern::Value(value), [Item::Text(text)]) => value == text,
            (Pattern::Attribute(name, value), [Item::Attribute(own, text)]) => {
                name.is_none_or(|name| name == own) && value.is_none_or(|value| value == text)
            }
            (&Pattern::Element(element), [Item::Element(own, inside)]) => {
                let (name, content) = &self.elements[element];
                name.is_none_or(|name| name == own)
                    && self.matches(content, &Vec::from_iter(inside))
            }
            (Pattern::Choice(parts), _) => parts.iter().any(|part| self.matches(part, items)),
            (Pattern::Group(parts), _) => self.splits(&parts[0], &parts[1], items, true, false),
            (Pattern::Interleave(parts), _) if parts.len() == 1 => self.matches(&parts[0], items),
            (Pattern::Interleave(parts), _) => self.splits(
                &parts[0],
                &Pattern::Interleave(parts[1..].to_vec()),
                items,
                false,
                false,
            ),
            (Pattern::Repeat(item, min, _), []) => *min == 0 || self.matches(item, &[]),
            (Pattern::Repeat(item, min, max), _) if *max != Some(0) => {
                let min = if self.matches(item, &[]) { 0 } else { min.saturating_sub(1) };
                let again = Pattern::Repeat(item.clone(), min, max.map(|max| max - 1));
                self.splits(item, &again, items, true, true)
            }
            _ => false,
        }
    }

    /// Whether some items match `first` and the others `second`. Attributes are never in order.
    fn splits(
        &self,
        first: &Pattern,
        second: &Pattern,
        items: &[&Item],
        in_order: bool,
        takes_some: bool,
    ) -> bool {
        let is_free = |item: &&&Item| !in_order || matches!(item, Item::Attribute(..));
        let free = items.iter().take_while(is_free).count();
        let mut ways =
            (0..1usize << free).flat_map(|mask| (free..=items.len()).map(move |cut| (mask, cut)));
        ways.any(|(mask, cut)| {
            let is_first = |at: usize| if at < free { mask >> at & 1 == 1 } else { at < cut };
            let side = |wanted| {
                Vec::from_iter(
                    (0..items.len()).filter(|&at| is_first(at) == wanted).map(|at| items[at]),
                )
            };
            let taken = side(true);
            !(takes_some && taken.is_empty())
                && self.matches(first, &taken)
                && self.matches(second, &side(false))
        })
    }

    /// A small document that is nearly always valid, unless the dice lead to a large one.
    pub fn sample(&self, random: &mut Rng) -> Option<Item> {
        let mut items = Vec::new();
        self.draw(&Pattern::Element(0), random, &mut 9, &mut items)?;
        items.pop()
    }

    fn draw(
        &self,
        pattern: &Pattern,
        random: &mut Rng,
        fuel: &mut u8,
        items: &mut Vec<Item>,
    ) -> Option<()> {
        match pattern {
            Pattern::Empty => {}
            Pattern::Text => {
                items.extend(random.bool().then(|| Item::Text(pick(random, &["x", "w"]).into())))
            }
            Pattern::Value(value) => items.push(Item::Text((*value).into())),
            Pattern::Attribute(name, value) => {
                let name = name.unwrap_or(pick(random, &["p", "s", "t"]));
                items.push(Item::Attribute(
                    name.into(),
                    value.unwrap_or(pick(random, &["x", "w"])).into(),
                ));
            }
            &Pattern::Element(element) => {
                *fuel = fuel.checked_sub(1)?;
                let ((name, content), mut inside) = (&self.elements[element], Vec::new());
                self.draw(content, random, fuel, &mut inside)?;
                inside.sort_by_key(|item| {
                    if let Item::Attribute(name, _) = item { Ok(name.clone()) } else { Err(()) }
                });
                inside.dedup_by(|a, b| match (a, b) {
                    (Item::Attribute(a, _), Item::Attribute(b, _)) => a == b,
                    (a, b) => matches!((a, b), (Item::Text(_), Item::Text(_))),
                });
                items.push(Item::Element(
                    name.unwrap_or(pick(random, &["a", "b", "d"])).into(),
                    inside,
                ));
            }
            Pattern::Choice(parts) => {
                self.draw(&parts[random.usize(..parts.len())], random, fuel, items)?
            }
            Pattern::Group(parts) | Pattern::Interleave(parts) => {
                let start = items.len();
                parts.iter().try_for_each(|part| self.draw(part, random, fuel, items))?;
                if matches!(pattern, Pattern::Interleave(_)) {
                    random.shuffle(&mut items[start..]);
                }
            }
            Pattern::Repeat(item, min, max) => {
                for _ in 0..random.usize(*min..=max.unwrap_or(usize::MAX).min(min + 2)) {
                    self.draw(item, random, fuel, items)?;
                }
            }
        }
        Some(())
    }

    pub fn text(&self) -> String {
        let elements = self.elements.iter().enumerate().map(|(number, (name, content))| {
            let (name, content) = (name.unwrap_or("*"), self.write(content));
            match (self.is_xsd, content.starts_with("<all")) {
                (false, _) => format!("e{number} = element {name} {{ {content} }}\n"),
                (true, true) => format!("<element name='{name}'><complexType>{content}</complexType></element>\n"),
                (true, false) => format!(
                    "<element name='{name}'><complexType><sequence>{content}</sequence></complexType></element>\n"
                ),
            }
        });
        let elements: String = elements.collect();
        if !self.is_xsd {
            return format!("start = e0\n{elements}");
        }
        let whole =
            format!("<schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>\n{elements}</schema>");
        whole.replace('<', "<xs:").replace("<xs:/", "</xs:")
    }

    fn write(&self, pattern: &Pattern) -> String {
        let join = |parts: &[Pattern], tag: &str, mark: &str| {
            let parts = Vec::from_iter(parts.iter().map(|part| self.write(part)));
            if self.is_xsd {
                format!("<{tag}>{}</{tag}>", parts.concat())
            } else {
                format!("({})", parts.join(mark))
            }
        };
        match pattern {
            Pattern::Empty => if self.is_xsd { "<sequence/>" } else { "empty" }.to_owned(),
            Pattern::Text => "text".to_owned(),
            Pattern::Value(value) => format!("string '{value}'"),
            Pattern::Element(element) if self.is_xsd => {
                format!("<element ref='{}'/>", NAMES[*element])
            }
            Pattern::Element(element) => format!("e{element}"),
            Pattern::Attribute(name, value) => {
                let value = value.map_or("text".to_owned(), |value| format!("string '{value}'"));
                format!("attribute {} {{ {value} }}", name.unwrap_or("*"))
            }
            Pattern::Choice(parts) => join(parts, "choice", " | "),
            Pattern::Group(parts) => join(parts, "sequence", ", "),
            Pattern::Interleave(parts) => join(parts, "all", " & "),
            Pattern::Repeat(item, min, max) if self.is_xsd => {
                let max = max.map_or("unbounded".to_owned(), |max| max.to_string());
                let counts = format!("minOccurs='{min}' maxOccurs='{max}'");
                match **item {
                    Pattern::Element(_) => self.write(item).replace("/>", &format!(" {counts}/>")),
                    _ => format!("<sequence {counts}>{}</sequence>", self.write(item)),
                }
            }
            Pattern::Repeat(item, min, max) => {
                let mark = if max.is_some() { "?" } else { ["*", "+"][*min] };
                format!("({}){mark}", self.write(item))
            }
        }
    }
}

impl Item {
    /// From a forest with nodes for attributes, text and values.
    pub fn of(forest: &Forest, node: usize) -> Item {
        let label = forest.label(node).unwrap();
        let value = || forest.label(node + 1).unwrap().to_owned();
        match label.strip_prefix('@') {
            Some(name) => Item::Attribute(name.to_owned(), value()),
            None if label == "#text" => Item::Text(value()),
            None => Item::Element(
                label.to_owned(),
                forest.children(node).map(|child| Item::of(forest, child)).collect(),
            ),
        }
    }

    /// The forest with all those nodes.
    pub fn forest(&self) -> Forest {
        let above =
            |label: &str, value: &str| Forest::tree(label, &Forest::tree(value, &Forest::new()));
        match self {
            Item::Attribute(name, value) => above(&format!("@{name}"), value),
            Item::Text(text) => above("#text", text),
            Item::Element(name, inside) => Forest::tree(
                name,
                &inside.iter().fold(Forest::new(), |all, item| all + &item.forest()),
            ),
        }
    }

    pub fn elements(&self) -> usize {
        let Item::Element(_, inside) = self else { return 0 };
        1 + inside.iter().map(Item::elements).sum::<usize>()
    }
}
