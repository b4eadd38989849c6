//! The modules import each other only as the graph in `docs/architecture.md` allows.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::common::root;

type Graph = BTreeMap<String, BTreeSet<String>>;

/// The modules that the code at `path` names, outside comments.
fn imports(path: &Path) -> BTreeSet<String> {
    if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .flat_map(|entry| imports(&entry.unwrap().path()))
            .collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let name = |rest: &str| rest.chars().take_while(char::is_ascii_alphabetic).collect();
    code.flat_map(|line| line.split("crate::").skip(1)).map(name).collect()
}

/// Everything that `module` leads to in one step or more.
fn below(graph: &Graph, module: &str) -> BTreeSet<String> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![module]);
    while let Some(next) = pending.pop() {
        let new = graph.get(next).into_iter().flatten().filter(|&used| found.insert(used.clone()));
        pending.extend(new.map(String::as_str));
    }
    found
}

#[test]
fn the_drawn_graph_is_the_real_one_and_has_no_cycle() {
    let (mut real, mut drawn) = (Graph::new(), Graph::new());
    for path in root().join("src").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
        if module != "bin" && module != "lib" {
            real.insert(module.clone(), &imports(&path) - &BTreeSet::from([module]));
        }
    }
    let page = include_str!("../../docs/architecture.md");
    for (module, used) in page.lines().filter_map(|line| line.trim().split_once(" --> ")) {
        drawn.insert(module.to_owned(), used.split(" & ").map(str::to_owned).collect());
    }
    for module in real.keys() {
        assert!(!below(&real, module).contains(module), "{module} is on a cycle");
        assert_eq!(below(&real, module), below(&drawn, module), "what {module} depends on");
    }
}
