//! Finds the files that a schema names: beside it, or through OASIS XML catalogs.
//!
//! As in libxml2, a name that leads to a file on this machine is used as it is, and only other names
//! are looked up. A catalog is read when a look-up first reaches it. Nothing comes from a network.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{self, Node};
use crate::kernel::error::{Error, Result};
use crate::kernel::stack::guarded;
use crate::text::{Source, Span};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
const SYSTEM_CATALOGS: [&str; 3] =
    ["/etc/xml/catalog", "/usr/local/etc/xml/catalog", "/opt/homebrew/etc/xml/catalog"];

/// The three kinds of identifier that a catalog maps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    System,
    Public,
    Uri,
}

/// What an entry does with an identifier, in the order in which entries are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

/// Each kind of entry, with the attributes that hold its key and its target.
const ENTRIES: [(&str, Kind, Action, &str, &str); 10] = [
    ("system", Kind::System, Action::Exact, "systemId", "uri"),
    ("rewriteSystem", Kind::System, Action::Rewrite, "systemIdStartString", "rewritePrefix"),
    ("systemSuffix", Kind::System, Action::Suffix, "systemIdSuffix", "uri"),
    ("delegateSystem", Kind::System, Action::Delegate, "systemIdStartString", "catalog"),
    ("public", Kind::Public, Action::Exact, "publicId", "uri"),
    ("delegatePublic", Kind::Public, Action::Delegate, "publicIdStartString", "catalog"),
    ("uri", Kind::Uri, Action::Exact, "name", "uri"),
    ("rewriteURI", Kind::Uri, Action::Rewrite, "uriStartString", "rewritePrefix"),
    ("uriSuffix", Kind::Uri, Action::Suffix, "uriSuffix", "uri"),
    ("delegateURI", Kind::Uri, Action::Delegate, "uriStartString", "catalog"),
];

struct Entry {
    kind: Kind,
    action: Action,
    key: String,
    target: String,
}

impl Entry {
    fn applies(&self, kind: Kind, identifier: &str) -> bool {
        self.kind == kind
            && match self.action {
                Action::Exact => identifier == self.key,
                Action::Rewrite | Action::Delegate => identifier.starts_with(&self.key),
                Action::Suffix => identifier.ends_with(&self.key),
            }
    }
}

#[derive(Default)]
struct CatalogFile {
    entries: Vec<Entry>,
    next: Vec<String>,
}

impl CatalogFile {
    fn add(&mut self, node: &Node<'_>, base: &str) {
        if node.namespace != NAMESPACE {
            return;
        }
        let rebased = node.get("xml:base").map(|inner| join(base, inner));
        let base = rebased.as_deref().unwrap_or(base);
        if node.name == "nextCatalog" {
            self.next.extend(node.get("catalog").map(|next| join(base, next)));
        } else if let Some(&(_, kind, action, key, target)) =
            ENTRIES.iter().find(|row| row.0 == node.name)
            && let (Some(key), Some(target)) = (node.get(key), node.get(target))
        {
            let key = normalize(kind, key);
            self.entries.push(Entry { kind, action, key, target: join(base, target) });
        }
        for child in node.children {
            guarded(|| self.add(child, base));
        }
    }
}

/// A list of catalogs, and those of their files that have been read.
pub(crate) struct Catalog {
    roots: Vec<String>,
    files: FxHashMap<PathBuf, Rc<CatalogFile>>,
    /// Why a catalog could not be read. It is reported only if a file is then not found.
    fault: Option<Error>,
}

impl Catalog {
    /// The catalogs that `XML_CATALOG_FILES` lists, or else the system's.
    pub fn from_environment() -> Catalog {
        Catalog::new(match std::env::var("XML_CATALOG_FILES") {
            Ok(one) if Path::new(&one).is_file() => vec![one],
            Ok(list) => list.split_whitespace().map(str::to_owned).collect(),
            Err(_) => SYSTEM_CATALOGS.map(str::to_owned).into(),
        })
    }

    fn new(roots: Vec<String>) -> Catalog {
        Catalog { roots, files: FxHashMap::default(), fault: None }
    }

    /// Reads the file that `from` names, at the place `at`, by these identifiers.
    pub fn locate(
        &mut self,
        from: &Source,
        public: Option<&str>,
        system: &str,
        at: &Span,
    ) -> Result<Source> {
        if let Some(path) = self.find(from, public, system) {
            return Source::read(path).map_err(|error| match error.position() {
                Some(_) => error,
                None => error.at(at.position()),
            });
        }
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let entry = format!("`<system systemId=\"{system}\" uri=\"FILE\"/>`");
        let mapping = format!("map it with {entry} in a catalog that XML_CATALOG_FILES names");
        Err(match local_path(system) {
            Some(path) => at
                .error(format!("cannot find the file `{system}`"))
                .with_help(format!("put it at {}, or {mapping}", from.resolve(&path).display())),
            None => at
                .error(format!("`{system}` is in no XML catalog, and nothing is fetched"))
                .with_help(format!("save a copy, and {mapping}")),
        })
    }

    /// The file that `from` names by these identifiers, if there is one.
    pub fn find(&mut self, from: &Source, public: Option<&str>, system: &str) -> Option<PathBuf> {
        let beside = local_path(system).map(|path| from.resolve(&path));
        // A name with `%` in it may also be meant as it stands.
        let mut nearby = beside.into_iter().chain([from.resolve(system)]);
        if let Some(path) = nearby.find(|path| path.is_file()) {
            return Some(path);
        }
        let unwrapped = unwrap_urn(system);
        let mut questions = vec![(Kind::System, normalize(Kind::System, system))];
        if let Some(public) = public.or(unwrapped.as_deref()) {
            questions.push((Kind::Public, normalize(Kind::Public, public)));
        }
        questions.push((Kind::Uri, normalize(Kind::Uri, system)));
        let roots = self.roots.clone();
        let mut seen = FxHashSet::default();
        roots.iter().find_map(|root| self.search(root, &questions, &mut seen))
    }

    /// The first file that exists among the answers of one catalog and of those that it leads to.
    fn search(
        &mut self,
        catalog: &str,
        questions: &[(Kind, String)],
        seen: &mut FxHashSet<PathBuf>,
    ) -> Option<PathBuf> {
        let path = PathBuf::from(local_path(catalog)?);
        let identity = path.canonicalize().ok().filter(|path| path.is_file())?;
        if !seen.insert(identity.clone()) {
            return None;
        }
        let file = self.open(&path, identity);
        for (kind, identifier) in questions {
            let mut entries: Vec<_> =
                file.entries.iter().filter(|entry| entry.applies(*kind, identifier)).collect();
            entries.sort_by_key(|entry| (entry.action, Reverse(entry.key.len())));
            for entry in entries {
                let found = match entry.action {
                    Action::Exact | Action::Suffix => existing(&entry.target),
                    Action::Rewrite => {
                        existing(&[&entry.target, &identifier[entry.key.len()..]].concat())
                    }
                    Action::Delegate => guarded(|| self.search(&entry.target, questions, seen)),
                };
                if found.is_some() {
                    return found;
                }
            }
        }
        file.next.iter().find_map(|next| guarded(|| self.search(next, questions, seen)))
    }

    fn open(&mut self, path: &Path, identity: PathBuf) -> Rc<CatalogFile> {
        let read = || -> Result<CatalogFile> {
            let mut file = CatalogFile::default();
            let base = path.to_string_lossy().replace('%', "%25");
            file.add(tree::parse(&Source::read(path)?, 0, &Bump::new())?, &base);
            Ok(file)
        };
        let read_or_skip = || {
            Rc::new(read().unwrap_or_else(|error| {
                self.fault.get_or_insert(error);
                CatalogFile::default()
            }))
        };
        self.files.entry(identity).or_insert_with(read_or_skip).clone()
    }
}

fn normalize(kind: Kind, identifier: &str) -> String {
    match kind {
        Kind::Public => identifier.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
        Kind::System | Kind::Uri => identifier.replace(' ', "%20"),
    }
}

/// The public identifier that a `urn:publicid:` name stands for (RFC 3151).
fn unwrap_urn(name: &str) -> Option<String> {
    let wrapped = name.strip_prefix("urn:publicid:")?;
    Some(unescape(&wrapped.replace('+', " ").replace(':', "//").replace(';', "::")))
}

/// The scheme of a URI. One letter is a drive, not a scheme.
fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let fits = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
    (scheme.len() > 1 && scheme.chars().all(fits)).then_some(scheme)
}

/// Resolves a URI reference against a base.
pub(super) fn join(base: &str, reference: &str) -> String {
    if scheme(reference).is_some() || reference.starts_with('/') {
        return reference.to_owned();
    }
    let folder = base.rfind(std::path::is_separator).map_or(0, |slash| slash + 1);
    [&base[..folder], reference].concat()
}

/// The path that a URI reference names, unless it is on another machine.
fn local_path(uri: &str) -> Option<String> {
    let path = match scheme(uri) {
        None => uri,
        Some(scheme) if scheme.eq_ignore_ascii_case("file") => {
            let rest = &uri["file:".len()..];
            match rest.strip_prefix("//") {
                Some(rest) => rest.strip_prefix("localhost").unwrap_or(rest),
                None => rest,
            }
        }
        Some(_) => return None,
    };
    // Schemas that were written on Windows have its separator.
    Some(unescape(path).replace('\\', "/")).filter(|path| !path.starts_with("//"))
}

fn existing(uri: &str) -> Option<PathBuf> {
    local_path(uri).map(PathBuf::from).filter(|path| path.is_file())
}

/// Replaces each `%` and two hexadecimal digits by their byte.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_entry_leads_to_its_file() {
        let folder = tempfile::tempdir().unwrap();
        let write =
            |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
        let catalog = |entries: &str| format!("<catalog xmlns='{NAMESPACE}'>{entries}</catalog>");
        std::fs::create_dir(folder.path().join("sub")).unwrap();
        for name in ["a", "b", "c d", "sub/e"] {
            write(name, name);
        }
        let first = "<system systemId='x:a' uri='a'/> <uriSuffix uriSuffix='.b' uri='b'/>
            <rewriteSystem systemIdStartString='x:dir/' rewritePrefix='./'/>
            <rewriteURI uriStartString='x:deep/' rewritePrefix='sub/'/>
            <delegatePublic publicIdStartString='-//X' catalog='second'/>
            <nextCatalog catalog='./first'/> <nextCatalog catalog='third'/>";
        write("first", &catalog(first));
        write("second", &catalog("<public publicId='-//X//A  B' uri='b'/>"));
        write("third", &catalog("<group xml:base='sub/'><uri name='x:e' uri='e'/></group>"));
        let mut catalog = Catalog::new(vec![folder.path().join("first").display().to_string()]);
        let from = Source::new("schema", "");
        let mut text = |public, system| {
            let found = catalog.locate(&from, public, system, &from.end());
            found.ok().map(|source| source.text().to_owned())
        };
        for (public, system, expected) in [
            (None, "x:a", Some("a")),
            (None, "x:any.b", Some("b")),
            (None, "x:dir/c%20d", Some("c d")),
            (None, "x:deep/e", Some("sub/e")),
            (None, "x:e", Some("sub/e")),
            (Some("-//X//A\nB"), "x:unknown", Some("b")),
            (None, "urn:publicid:-:X:A+B", Some("b")),
            (Some("-//X//C"), "x:unknown", None),
        ] {
            assert_eq!(text(public, system).as_deref(), expected, "{system}");
        }
    }
}
