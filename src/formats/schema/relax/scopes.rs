//! Gathers the definitions of each grammar, through `div` and `include` and their overrides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::{INHERITED, check_file, children};
use crate::formats::schema::catalog::join;
use crate::formats::schema::files::Files;
use crate::formats::schema::tree::Node;
use crate::kernel::error::Result;
use crate::kernel::ids::{IdVec, id_type};
use crate::kernel::stack::guarded;

id_type! {
    /// One `grammar`, with those that it includes.
    pub(super) struct ScopeId;
    pub(super) struct DefinitionId;
}

/// The name under which `start` is kept among the definitions.
const START: &str = "";

/// Files that each refer to the next twice would be read without end.
const MOST_INCLUSIONS: usize = 10_000;

/// What a node inherits from those around it.
#[derive(Clone, Copy, Default)]
pub(super) struct Context<'a> {
    pub namespace: &'a str,
    pub library: &'a str,
    base: &'a str,
    pub scope: Option<ScopeId>,
    /// The context of the reference that led to this file, and the file that has it.
    referrer: Option<(&'a Context<'a>, usize)>,
}

/// All that a grammar says about one name.
pub(super) struct Definition<'a> {
    pub parts: Vec<(&'a Node<'a>, Context<'a>)>,
    pub combine: Option<&'a str>,
}

struct Scope<'a> {
    parent: Option<ScopeId>,
    names: FxHashMap<&'a str, DefinitionId>,
}

pub(super) struct Scopes<'a> {
    pub files: Files<'a>,
    pub definitions: IdVec<DefinitionId, Definition<'a>>,
    scopes: IdVec<ScopeId, Scope<'a>>,
    inclusions: usize,
}

/// A `start` or a `define`, with its name.
type Component<'a> = (&'a str, &'a Node<'a>, Context<'a>);

impl<'a> Scopes<'a> {
    pub fn new(files: Files<'a>) -> Scopes<'a> {
        Scopes { files, definitions: IdVec::default(), scopes: IdVec::default(), inclusions: 0 }
    }

    /// The context inside a node.
    pub fn enter(&self, node: &Node<'a>, outer: Context<'a>) -> Context<'a> {
        let rebased = |base| &*self.files.arena.alloc_str(&join(outer.base, base));
        Context {
            namespace: node.verbatim("ns").unwrap_or(outer.namespace),
            library: node.get("datatypeLibrary").unwrap_or(outer.library),
            base: node.get("xml:base").map_or(outer.base, rebased),
            ..outer
        }
    }

    /// The file that an `include` or an `externalRef` names, and the context around its content.
    pub fn follow(
        &mut self,
        node: &Node<'a>,
        context: Context<'a>,
    ) -> Result<(&'a Node<'a>, Context<'a>)> {
        let name = self.files.required(node, "href")?;
        let root = self.files.follow(node, context.base, name)?;
        let referrer = Some((&*self.files.arena.alloc(context), node.file));
        if std::iter::successors(referrer, |(outer, _)| outer.referrer)
            .any(|(_, file)| file == root.file)
        {
            let help = "remove this reference, or one of those that lead here";
            return Err(self.files.error(node, format!("`{name}` includes itself"), help));
        }
        self.inclusions += 1;
        if self.inclusions > MOST_INCLUSIONS {
            let message = format!("files are included more than {MOST_INCLUSIONS} times");
            return Err(self.files.error(
                node,
                message,
                "name each file in one definition, and refer to that",
            ));
        }
        check_file(&self.files, root)?;
        let namespace = node.verbatim(INHERITED).unwrap_or(context.namespace);
        Ok((root, Context { namespace, scope: context.scope, referrer, ..Context::default() }))
    }

    /// Opens the scope of a grammar, and gives its `start`.
    pub fn open(&mut self, grammar: &'a Node<'a>, context: Context<'a>) -> Result<DefinitionId> {
        let scope = self.scopes.push(Scope { parent: context.scope, names: FxHashMap::default() });
        let mut components = Vec::new();
        self.gather(grammar, Context { scope: Some(scope), ..context }, &mut components)?;
        for component in components {
            self.define(scope, component)?;
        }
        self.scopes[scope].names.get(START).copied().ok_or_else(|| {
            let help = "add one, or give the schema that includes this file";
            self.files.error(grammar, "this grammar has no `start`", help)
        })
    }

    fn gather(
        &mut self,
        parent: &'a Node<'a>,
        outer: Context<'a>,
        found: &mut Vec<Component<'a>>,
    ) -> Result<()> {
        for node in children(parent) {
            let context = self.enter(node, outer);
            match node.name {
                "start" => found.push((START, node, context)),
                "define" => {
                    let name = self.files.local_name(node, self.files.required(node, "name")?)?;
                    found.push((name, node, context));
                }
                "div" => guarded(|| self.gather(node, context, found))?,
                "include" => guarded(|| self.include(node, context, found))?,
                _ => {
                    return Err(self.files.misplaced(node, &["start", "define", "div", "include"]));
                }
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        node: &'a Node<'a>,
        context: Context<'a>,
        found: &mut Vec<Component<'a>>,
    ) -> Result<()> {
        let (root, around) = self.follow(node, context)?;
        if root.name != "grammar" {
            let help = "refer to a single pattern with `externalRef` or `external`";
            return Err(self.files.error(node, "the included file is not a grammar", help));
        }
        let (mut included, mut overrides) = (Vec::new(), Vec::new());
        self.gather(root, self.enter(root, around), &mut included)?;
        self.gather(node, context, &mut overrides)?;
        let names = |components: &[Component<'a>]| -> FxHashSet<&'a str> {
            components.iter().map(|component| component.0).collect()
        };
        let (known, replaced) = (names(&included), names(&overrides));
        if let Some(&(name, node, _)) = overrides.iter().find(|(name, ..)| !known.contains(name)) {
            let message = format!("the included grammar has no `{}` to override", shown(name));
            return Err(self
                .files
                .error(node, message, "move it out of the `include`")
                .suggest(name, known));
        }
        found.extend(
            included.into_iter().filter(|(name, ..)| !replaced.contains(name)).chain(overrides),
        );
        Ok(())
    }

    fn define(&mut self, scope: ScopeId, (name, node, context): Component<'a>) -> Result<()> {
        let new = || self.definitions.push(Definition { parts: Vec::new(), combine: None });
        let id = *self.scopes[scope].names.entry(name).or_insert_with(new);
        let (definition, name) = (&mut self.definitions[id], shown(name));
        match node.get("combine") {
            None => {
                if let Some((first, _)) =
                    definition.parts.iter().find(|(part, _)| part.get("combine").is_none())
                {
                    let message = format!(
                        "`{name}` is already defined at {}",
                        self.files.span(first).position()
                    );
                    let help = "combine the two by `combine=\"choice\"` or `|=`, or override inside the `include`";
                    return Err(self.files.error(node, message, help));
                }
            }
            Some(way @ ("choice" | "interleave"))
                if *definition.combine.get_or_insert(way) == way => {}
            Some(way) => {
                let help = "combine all its definitions by `choice`, or all by `interleave`";
                return Err(self.files.error(
                    node,
                    format!("`{name}` cannot be combined by `{way}`"),
                    help,
                ));
            }
        }
        definition.parts.push((node, context));
        Ok(())
    }

    /// The definition that a `ref` or a `parentRef` names.
    pub fn resolve(&self, node: &Node<'a>, context: Context<'a>) -> Result<DefinitionId> {
        let name = self.files.local_name(node, self.files.required(node, "name")?)?;
        let scope = match node.name {
            "parentRef" => context.scope.and_then(|scope| self.scopes[scope].parent),
            _ => context.scope,
        };
        let names = scope.map(|scope| &self.scopes[scope].names);
        names.and_then(|names| names.get(name).copied()).ok_or_else(|| {
            let help = "define it, or include the grammar that does";
            let error = self.files.error(node, format!("`{name}` is not defined"), help);
            error.suggest(name, names.into_iter().flat_map(|names| names.keys().copied()))
        })
    }
}

fn shown(name: &str) -> &str {
    if name == START { "start" } else { name }
}
