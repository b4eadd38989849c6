//! The reference corpus's ranked automata and treebanks, through the commands.

use std::path::Path;

use serde_json::Value as Json;
use weald::automata::RankedAutomaton;
use weald::{Budget, Format, Source};

use crate::common::{corpus, weald_in};
use crate::naive::Plain;

fn rows(table: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(table).unwrap();
    let rows: Vec<_> =
        text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

fn run(folder: &Path, args: &[&str]) -> Json {
    weald_in(folder, args.iter().chain(&["--json"]), b"").json()
}

fn sizes(json: &Json) -> [String; 2] {
    [json["states"].to_string(), json["rules"].to_string()]
}

#[test]
fn inclusions_have_the_expected_answers_and_true_witnesses() {
    let Some(folder) = corpus().map(|corpus| corpus.join("ranked")) else { return };
    for row in rows(&folder.join("inclusion.tsv")) {
        let answer = run(&folder, &["implies", &row[0], &row[1]]);
        assert_eq!(answer["holds"], row[2] == "yes", "{row:?}");
        if row[2] == "no" {
            let tree = answer["witness"]["forest"].as_str().unwrap().parse().unwrap();
            let accepts = |file: &String| {
                let source = Source::read(folder.join(file)).unwrap();
                Plain::of(&RankedAutomaton::parse(&source, Format::Timbuk, &Budget::new()).unwrap())
                    .accepts_tree(&tree)
            };
            assert!(accepts(&row[0]) && !accepts(&row[1]), "{row:?}");
        }
    }
}

#[test]
fn quotients_have_the_expected_sizes() {
    let Some(folder) = corpus().map(|corpus| corpus.join("ranked")) else { return };
    for row in rows(&folder.join("bisimulation.tsv")) {
        assert_eq!(sizes(&run(&folder, &["convert", &row[0], "--to", "vtf"])), row[1..3]);
        assert_eq!(sizes(&run(&folder, &["reduce", &row[0], "--by", "backward"])), row[3..5]);
        assert_eq!(sizes(&run(&folder, &["reduce", &row[0], "--by", "forward"])), row[5..7]);
    }
}

#[test]
fn a_vtf_file_is_equivalent_to_its_timbuk_twin() {
    let Some(folder) = corpus().map(|corpus| corpus.join("ranked")) else { return };
    for (first, second, holds) in
        [("A0053", "A0053", true), ("A0055", "A0055", true), ("A0053", "A0055", false)]
    {
        assert_eq!(
            run(&folder, &["equiv", &format!("{first}.vtf"), &format!("{second}.tmb")])["holds"],
            holds
        );
    }
}

#[test]
fn subtree_automata_have_the_expected_sizes() {
    let Some(folder) = corpus().map(|corpus| corpus.join("treebank")) else { return };
    let scratch = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| run(scratch.path(), args);
    for row in rows(&folder.join("subtrees.tsv")) {
        let built =
            run(&["build", "subtrees", folder.join(&row[0]).to_str().unwrap(), "-o", "all.tmb"]);
        assert_eq!([built["trees"].to_string(), built["subtrees"].to_string()], row[1..3]);
        assert_eq!(sizes(&built), row[3..5]);
        assert_eq!(
            sizes(&run(&["reduce", "all.tmb", "--by", "backward", "-o", "back.vtf"])),
            row[5..7]
        );
        assert_eq!(sizes(&run(&["reduce", "all.tmb", "--by", "forward"])), row[7..9]);
        assert_eq!(
            sizes(&run(&["reduce", "back.vtf", "--by", "forward", "-o", "both.tmb"])),
            row[9..11]
        );
        assert_eq!(run(&["equiv", "all.tmb", "both.tmb"])["holds"], true);
    }
}
