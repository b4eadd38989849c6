//! Imports point down the list of layers in `docs/architecture.md`, and no two files import each
//! other.
//!
//! A file imports whatever its `crate::`, `super::` and `self::` paths lead to, outside comments and
//! unit tests. A path through a re-export counts as an import of the file that defines the name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::common::{files_below, root};

/// The names on the way to a module or an item.
type Route = Vec<String>;

/// The files of one crate, each with the full paths that it names.
struct Crate(BTreeMap<Route, Vec<Route>>);

impl Crate {
    fn read(folder: &str) -> Crate {
        let mut files = BTreeMap::new();
        for file in files_below(folder) {
            let module = module_of(file.strip_prefix(root().join(folder)).unwrap());
            let is_rust = file.extension().is_some_and(|extension| extension == "rs");
            if is_rust && !module.iter().any(|name| name == "bin" || name == "tests") {
                let text = std::fs::read_to_string(&file).unwrap();
                files.insert(module.clone(), paths_in(&text, &module));
            }
        }
        Crate(files)
    }

    /// The file that `path` names, which is the longest of its prefixes that is one.
    fn file_named<'a>(&self, path: &'a [String]) -> &'a [String] {
        let mut prefixes = (0..=path.len()).rev().map(|length| &path[..length]);
        prefixes.find(|prefix| self.0.contains_key(*prefix)).unwrap()
    }

    /// The file that defines what `path` names, if a folder only passes it on from one of its files.
    fn file_defining<'a>(&'a self, path: &'a [String]) -> &'a [String] {
        let file = self.file_named(path);
        let is_origin = |other: &&Route| {
            let origin = self.file_named(other);
            origin != file && origin.starts_with(file) && other.last() == path.get(file.len())
        };
        self.0[file].iter().find(is_origin).map_or(file, |origin| self.file_defining(origin))
    }

    /// Each importing file, with each file that it imports.
    fn imports(&self) -> BTreeSet<(&[String], &[String])> {
        let mut imports = BTreeSet::new();
        for (file, paths) in &self.0 {
            imports.extend(paths.iter().map(|path| (&file[..], self.file_defining(path))));
        }
        imports
    }
}

fn module_of(file: &Path) -> Route {
    let stem = file.with_extension("");
    let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
    names.filter(|name| !["mod", "lib", "main"].contains(&name.as_str())).collect()
}

/// The full paths that the text of `module` names.
fn paths_in(text: &str, module: &[String]) -> Vec<Route> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<&str> = code.lines().map(|line| line.split("//").next().unwrap()).collect();
    let (code, mut paths) = (lines.join("\n"), Vec::new());
    for start in ["crate::", "super::", "self::"] {
        for (at, _) in code.match_indices(start) {
            if !code[..at].ends_with(|last: char| last == ':' || is_in_name(last)) {
                expand(&code[at..], module.to_vec(), &mut paths);
            }
        }
    }
    paths
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Reads a path such as `a::{b, c::d}` that starts at `route`, and gives the text after it.
fn expand<'a>(text: &'a str, mut route: Route, paths: &mut Vec<Route>) -> &'a str {
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = expand(rest.trim_start(), route.clone(), paths);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let (name, rest) = text.split_at(text.find(|next| !is_in_name(next)).unwrap_or(text.len()));
    match name {
        "crate" => route.clear(),
        "super" => _ = route.pop(),
        "self" | "" => {}
        _ => route.push(name.to_owned()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(rest, route, paths),
        None => {
            paths.push(route);
            rest
        }
    }
}

/// The first column of the table under the heading "Modules".
fn layers() -> Vec<&'static str> {
    let (_, section) = include_str!("../../docs/architecture.md").split_once("## Modules").unwrap();
    let lines = section.lines().skip_while(|line| !line.starts_with("| `"));
    lines.map_while(|line| line.strip_prefix("| `")?.split('`').next()).collect()
}

#[test]
fn paths_are_found_in_every_form() {
    let text = "use super::{b::{C, D as E}, self}; // crate::no\nfn f(_: crate::g::H) {}";
    let paths = paths_in(text, &["a".to_owned(), "own".to_owned()]);
    let paths: Vec<String> = paths.iter().map(|path| path.join("::")).collect();
    assert_eq!(paths, ["g::H", "a::b::C", "a::b::D", "a"]);
}

#[test]
fn imports_point_down_the_list_of_layers() {
    let (library, layers) = (Crate::read("src"), layers());
    let depth = |file: &[String]| {
        let layer = file.first().map_or("lib.rs", String::as_str);
        let depth = layers.iter().position(|&listed| listed == layer);
        depth.unwrap_or_else(|| panic!("docs/architecture.md does not list `{layer}`"))
    };
    let mut upward = BTreeSet::new();
    for (file, paths) in &library.0 {
        let above = paths.iter().filter(|path| depth(library.file_named(path)) < depth(file));
        upward.extend(above.map(|path| format!("{} uses {}", file.join("/"), path.join("::"))));
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

/// A `mod.rs` and the files below it are exempt: it holds their shared types and calls on them.
#[test]
fn no_two_files_import_each_other() {
    let mut pairs = Vec::new();
    for code in ["src", "src/bin/weald"].map(Crate::read) {
        let imports = code.imports();
        for &(one, other) in &imports {
            if one < other && !other.starts_with(one) && imports.contains(&(other, one)) {
                pairs.push(format!("{} and {}", one.join("/"), other.join("/")));
            }
        }
    }
    assert!(pairs.is_empty(), "{pairs:#?}");
}
