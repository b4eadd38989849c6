//! XML documents as XPath's data model, read without weald, and random ones.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Document,
    Element,
    Attribute,
    Text,
    Comment,
    Instruction,
}

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub parent: Option<usize>,
    pub namespace: String,
    /// As it is written.
    pub name: String,
    pub value: String,
}

/// The nodes are in document order.
#[derive(Debug)]
pub struct Tree {
    pub xml: String,
    pub nodes: Vec<Node>,
}

impl Node {
    pub fn local(&self) -> &str {
        self.name.rsplit(':').next().unwrap()
    }

    /// What selects it and its like among its siblings.
    fn test(&self) -> String {
        match self.kind {
            Kind::Text => "text()".into(),
            Kind::Comment => "comment()".into(),
            Kind::Instruction => format!("processing-instruction('{}')", self.name),
            _ => self.name.clone(),
        }
    }
}

impl Tree {
    pub fn parse(xml: &str) -> Tree {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(xml, options)
            .unwrap_or_else(|error| panic!("{error}: {xml}"));
        let mut tree = Tree { xml: xml.to_owned(), nodes: Vec::new() };
        tree.add(document.root(), None);
        tree
    }

    fn add(&mut self, node: roxmltree::Node, parent: Option<usize>) {
        use roxmltree::NodeType;
        let name_at =
            |at: usize| self.xml[at..].split([' ', '=', '/', '>']).next().unwrap().to_owned();
        let (kind, name) = match node.node_type() {
            NodeType::Root => (Kind::Document, String::new()),
            NodeType::Element => (Kind::Element, name_at(node.range().start + 1)),
            NodeType::Text => (Kind::Text, String::new()),
            NodeType::Comment => (Kind::Comment, String::new()),
            NodeType::PI => (Kind::Instruction, node.pi().unwrap().target.to_owned()),
        };
        let texts = node
            .descendants()
            .filter(|inner| inner.is_text() || *inner == node && inner.is_comment());
        let value = texts.filter_map(|inner| inner.text()).collect();
        let (index, namespace) =
            (self.nodes.len(), node.tag_name().namespace().unwrap_or_default().into());
        let attributes = node.attributes().map(|attribute| Node {
            kind: Kind::Attribute,
            parent: Some(index),
            namespace: attribute.namespace().unwrap_or_default().into(),
            name: name_at(attribute.range().start),
            value: attribute.value().into(),
        });
        let attributes: Vec<Node> = attributes.collect();
        self.nodes.push(Node { kind, parent, namespace, name, value });
        self.nodes.extend(attributes);
        node.children().for_each(|child| self.add(child, Some(index)));
    }

    /// The path that weald gives a node.
    pub fn path(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let Some(parent) = node.parent else { return "/".into() };
        let above = if parent == 0 { String::new() } else { self.path(parent) };
        if node.kind == Kind::Attribute {
            return format!("{above}/@{}", node.name);
        }
        let position =
            self.position(index, |other| other.kind == node.kind && other.name == node.name);
        format!("{above}/{}[{position}]", node.test())
    }

    /// A path to a node that needs no prefix.
    pub fn address(&self, index: usize) -> String {
        let Some(parent) = self.nodes[index].parent else { return "/self::node()".into() };
        let is_attribute = |node: &Node| node.kind == Kind::Attribute;
        let own = is_attribute(&self.nodes[index]);
        let position = self.position(index, |other| is_attribute(other) == own);
        format!("{}/{}[{position}]", self.address(parent), if own { "@*" } else { "node()" })
    }

    fn position(&self, index: usize, counts: impl Fn(&Node) -> bool) -> usize {
        let siblings =
            self.nodes[..=index].iter().filter(|node| node.parent == self.nodes[index].parent);
        siblings.filter(|node| counts(node)).count()
    }

    pub fn find(&self, path: &str) -> usize {
        let found = (0..self.nodes.len()).find(|&node| self.path(node) == path);
        found.unwrap_or_else(|| panic!("{} has no {path}", self.xml))
    }

    /// A document of about `size` nodes. Only if `defaults` does it declare default namespaces.
    pub fn random(rng: &mut Rng, size: usize, defaults: bool) -> Tree {
        let remark = |rng: &mut Rng| *rng.choice(&["", "", "", "", "<!--c-->", "<?a?>"]).unwrap();
        // Without a DOCTYPE, libxml2 can leave the document element off the preceding axis.
        let mut xml = format!("<!DOCTYPE a>{}", remark(rng));
        element(rng, size, defaults, " xmlns:p='urn:p' xmlns:q='urn:p'", &mut xml);
        Tree::parse(&(xml + remark(rng)))
    }
}

fn element(rng: &mut Rng, size: usize, defaults: bool, declarations: &str, xml: &mut String) {
    let name = *rng.choice(&["a", "a", "a", "b", "b", "b", "c", "p:a", "q:b"]).unwrap();
    *xml += &format!("<{name}{declarations}");
    if defaults && rng.u8(..5) == 0 {
        *xml += rng.choice([" xmlns='urn:p'", " xmlns=''"]).unwrap();
    }
    let mut attributes = ["x", "y", "p:x"];
    rng.shuffle(&mut attributes);
    for attribute in &attributes[..rng.usize(..5).saturating_sub(1)] {
        *xml += &format!(" {attribute}='{}'", rng.choice(["1", "a", "", "other"]).unwrap());
    }
    xml.push('>');
    let mut left = size.saturating_sub(1);
    while left > 0 {
        if rng.u8(..3) == 0 {
            *xml += rng
                .choice(["1", "a", " ", "&#49;", "<![CDATA[a]]>", "<!--c-->", "<?a?>", "<?t?>"])
                .unwrap();
            left -= 1;
        } else {
            let own = rng.usize(1..=left.div_ceil(2));
            element(rng, own, defaults, "", xml);
            left -= own;
        }
    }
    *xml += &format!("</{name}>");
}
