//! Finds the global declarations and definitions of a schema, through `include`, `import` and
//! `redefine`. They stay the elements that they were written as.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::{NAMESPACE, check_file, children};
use crate::automata::schema::name::XML;
use crate::formats::schema::files::Files;
use crate::formats::schema::tree::Node;
use crate::kernel::error::{Error, Result};
use crate::kernel::stack::guarded;
use crate::text::{Source, Span};

const ANY_TYPE: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/2001/XMLSchema">
  <complexType name="anyType" mixed="true">
    <sequence><any processContents="lax" minOccurs="0" maxOccurs="unbounded"/></sequence>
    <anyAttribute processContents="lax"/>
  </complexType>
</schema>"#;

/// Many schemas import these from the web, so they are known without a file.
const XML_ATTRIBUTES: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/XML/1998/namespace">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>"#;

/// Each kind of component has its own names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Type,
    Element,
    Attribute,
    Group,
    AttributeGroup,
}

impl Kind {
    fn of(node: &Node<'_>) -> Option<Kind> {
        Some(match node.name {
            "simpleType" | "complexType" => Kind::Type,
            "element" => Kind::Element,
            "attribute" => Kind::Attribute,
            "group" => Kind::Group,
            "attributeGroup" => Kind::AttributeGroup,
            _ => return None,
        })
    }

    fn noun(self) -> &'static str {
        match self {
            Kind::Type => "type",
            Kind::Element => "global element",
            Kind::Attribute => "global attribute",
            Kind::Group => "group",
            Kind::AttributeGroup => "attribute group",
        }
    }
}

/// A namespace and a local name.
pub(super) type Key<'a> = (&'a str, &'a str);

fn place(namespace: &str) -> String {
    match namespace {
        "" => "outside namespaces".to_owned(),
        _ => format!("in the namespace {namespace}"),
    }
}

/// An element of a schema file, with what its surroundings add to its meaning.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub node: &'a Node<'a>,
    /// The file's `schema` element, which has the defaults.
    pub root: &'a Node<'a>,
    /// A file without a target namespace takes that of the file that includes it.
    pub target: &'a str,
    /// Inside a redefinition, what its own name refers to.
    pub redefined: Option<&'a Item<'a>>,
}

impl<'a> Item<'a> {
    pub fn children(self) -> impl Iterator<Item = Item<'a>> {
        children(self.node).map(move |node| Item { node, ..self })
    }

    pub fn is_true(self, attribute: &str) -> bool {
        matches!(self.node.get(attribute), Some("true" | "1"))
    }

    /// The name of a global component.
    pub fn key(self) -> Key<'a> {
        (self.target, self.node.get("name").unwrap_or_default())
    }
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.node, other.node) && self.target == other.target
    }
}

impl Eq for Item<'_> {}

impl Hash for Item<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.node.file, self.node.start).hash(state);
    }
}

pub(super) struct Components<'a> {
    pub files: Files<'a>,
    /// In the order in which they were read.
    globals: Vec<(Kind, Item<'a>)>,
    by_name: FxHashMap<(Kind, Key<'a>), usize>,
    /// Each file with each target namespace that it has been read for.
    loaded: FxHashSet<(usize, &'a str)>,
    redefinitions: Vec<Item<'a>>,
}

impl<'a> Components<'a> {
    pub fn read(files: Files<'a>, source: &Source) -> Result<Components<'a>> {
        let (by_name, loaded) = Default::default();
        let mut components =
            Components { files, globals: Vec::new(), by_name, loaded, redefinitions: Vec::new() };
        let root = components.files.open(source)?;
        components.load_built_in("XML Schema", ANY_TYPE, NAMESPACE)?;
        components.load(root, root.get("targetNamespace").unwrap_or_default(), false)?;
        for item in std::mem::take(&mut components.redefinitions) {
            let Some(kind) = Kind::of(item.node) else { continue };
            let index = components.index(item, kind, item.key())?;
            let redefined = Some(&*components.files.arena.alloc(components.globals[index].1));
            components.globals[index].1 = Item { redefined, ..item };
        }
        Ok(components)
    }

    fn load_built_in(&mut self, name: &str, text: &str, target: &'a str) -> Result<()> {
        let root = self.files.open(&Source::new(format!("(built into {name})"), text))?;
        self.load(root, target, true)
    }

    /// `again` is for another file of a namespace that was imported before. What it repeats is skipped.
    fn load(&mut self, root: &'a Node<'a>, target: &'a str, again: bool) -> Result<()> {
        if !self.loaded.insert((root.file, target)) {
            return Ok(());
        }
        check_file(&self.files, root)?;
        for item in (Item { node: root, root, target, redefined: None }).children() {
            match (item.node.name, Kind::of(item.node)) {
                ("import", _) => guarded(|| self.import(item))?,
                ("include" | "redefine", _) => {
                    let included = self.follow(item, target)?;
                    guarded(|| self.load(included, target, again))?;
                    self.redefinitions.extend(item.children());
                }
                (_, Some(kind)) => self.register(kind, item, again)?,
                (_, None) => {}
            }
        }
        Ok(())
    }

    fn import(&mut self, item: Item<'a>) -> Result<()> {
        let namespace = item.node.get("namespace").unwrap_or_default();
        if namespace == item.root.get("targetNamespace").unwrap_or_default() {
            return Err(self.error(
                item,
                "a schema cannot import its own namespace",
                "use `include`",
            ));
        }
        let again = self.loaded.iter().any(|&(_, target)| target == namespace);
        let location = item.node.get("schemaLocation");
        let exists = location.is_some_and(|location| self.files.exists(item.node, location));
        if !exists && namespace == XML && !again {
            self.load_built_in("XML", XML_ATTRIBUTES, XML)
        } else if exists || (location.is_some() && !again) {
            let imported = self.follow(item, namespace)?;
            self.load(imported, namespace, again)
        } else if !again && !namespace.is_empty() && self.files.exists(item.node, namespace) {
            let imported = self.files.follow(item.node, "", namespace)?;
            let is_schema = imported.namespace == NAMESPACE
                && imported.get("targetNamespace") == Some(namespace);
            if is_schema { self.load(imported, namespace, again) } else { Ok(()) }
        } else {
            Ok(())
        }
    }

    /// Opens the file that `item` names, which must suit this target namespace.
    fn follow(&mut self, item: Item<'a>, target: &str) -> Result<&'a Node<'a>> {
        let location = self.files.required(item.node, "schemaLocation")?;
        let root = self.files.follow(item.node, "", location)?;
        let own = root.get("targetNamespace").unwrap_or_default();
        if root.file == item.node.file {
            Err(self.error(item, format!("`{location}` includes itself"), "remove this reference"))
        } else if own == target
            || root.namespace != NAMESPACE
            || (own.is_empty() && item.node.name != "import")
        {
            Ok(root)
        } else {
            let message =
                format!("`{location}` defines names {}, not {}", place(own), place(target));
            Err(self.error(item, message, format!("use `import` with `namespace=\"{own}\"`")))
        }
    }

    fn register(&mut self, kind: Kind, item: Item<'a>, again: bool) -> Result<()> {
        let name = self.files.local_name(item.node, self.files.required(item.node, "name")?)?;
        let index = *self.by_name.entry((kind, item.key())).or_insert(self.globals.len());
        match self.globals.get(index) {
            None => self.globals.push((kind, item)),
            Some(_) if again || item.key() == (NAMESPACE, "anyType") => {}
            Some(&(_, first)) => {
                let place = self.span(first).position();
                let message = format!("the {} `{name}` is already defined at {place}", kind.noun());
                return Err(self.error(item, message, "remove or rename one of them"));
            }
        }
        Ok(())
    }

    pub fn all(&self, kind: Kind) -> impl Iterator<Item = Item<'a>> {
        self.globals.iter().filter(move |(own, _)| *own == kind).map(|&(_, item)| item)
    }

    /// The expanded form of a name that is written at `item`.
    pub fn expand(&self, item: Item<'a>, name: &'a str) -> Result<Key<'a>> {
        let default = item.node.namespace_of("").unwrap_or_default();
        Ok(match self.files.qualified(item.node, name, default)? {
            ("", local) if item.root.get("targetNamespace").is_none() => (item.target, local),
            key => key,
        })
    }

    fn index(
        &self,
        from: Item<'a>,
        kind: Kind,
        key @ (namespace, local): Key<'a>,
    ) -> Result<usize> {
        self.by_name.get(&(kind, key)).copied().ok_or_else(|| {
            let message = format!("there is no {} `{local}` {}", kind.noun(), place(namespace));
            let keys = || self.all(kind).map(Item::key);
            match keys().find(|key| key.1 == local) {
                Some((other, _)) => self.error(
                    from,
                    message,
                    format!("there is one {}: change the prefix", place(other)),
                ),
                None => {
                    let error = self.error(
                        from,
                        message,
                        "define it, or include or import the file that does",
                    );
                    error.suggest(local, keys().filter(|key| key.0 == namespace).map(|key| key.1))
                }
            }
        })
    }

    /// The global component of this name.
    pub fn find(&self, from: Item<'a>, kind: Kind, key: Key<'a>) -> Result<Item<'a>> {
        match from.redefined {
            Some(&old) if Kind::of(old.node) == Some(kind) && old.key() == key => Ok(old),
            _ => Ok(self.globals[self.index(from, kind, key)?].1),
        }
    }

    /// The global component that an attribute of `item` names.
    pub fn referent(&self, item: Item<'a>, attribute: &str, kind: Kind) -> Result<Item<'a>> {
        self.find(item, kind, self.expand(item, self.files.required(item.node, attribute)?)?)
    }

    /// The name of a local declaration. `default` names the attribute of `schema` that has its form.
    pub fn local_key(&self, item: Item<'a>, default: &str) -> Result<Key<'a>> {
        let name = self.files.local_name(item.node, self.files.required(item.node, "name")?)?;
        let qualified = item.node.get("form").or(item.root.get(default)) == Some("qualified");
        Ok((if qualified { item.target } else { "" }, name))
    }

    /// The child that has one of these names. There may be only one.
    pub fn only(&self, item: Item<'a>, names: &[&str]) -> Result<Option<Item<'a>>> {
        let mut found = item.children().filter(|child| names.contains(&child.node.name));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let message =
                    format!("`{}` cannot follow `{}` here", second.node.name, first.node.name);
                Err(self.error(second, message, "remove one, or join groups in a `sequence`"))
            }
            (first, _) => Ok(first),
        }
    }

    pub fn span(&self, item: Item<'a>) -> Span {
        self.files.span(item.node)
    }

    pub fn error(
        &self,
        item: Item<'a>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        self.files.error(item.node, message, help)
    }

    pub fn circular(&self, item: Item<'a>) -> Error {
        let message = format!(
            "`{}` is defined in terms of itself",
            item.node.get("name").unwrap_or(item.node.name)
        );
        self.error(item, message, "only the content of an element may lead back to where it stands")
    }
}
