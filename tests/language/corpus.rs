//! The reference corpus.

use serde_json::{Value, json};
use weald::{Language, Model, Options};

use crate::common::{corpus, weald};

#[test]
fn sentences_have_their_verdicts_witness_sizes_and_state_counts() {
    let Some(corpus) = corpus() else { return };
    let records = std::fs::read_to_string(corpus.join("sentences.jsonl")).unwrap();
    assert_eq!(records.lines().count(), 400);
    for line in records.lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let language: Language = record["formula"].as_str().unwrap().parse().unwrap();
        let (decision, automaton) =
            (language.check(&Options::new()).unwrap(), language.compile(&Options::new()).unwrap());
        let nodes = |model: Option<Model>| model.map(|model| model.forest().unwrap().len());
        let found = json!({
            "formula": record["formula"],
            "verdict": decision.verdict.to_string(),
            "example_nodes": nodes(decision.example),
            "counterexample_nodes": nodes(decision.counterexample),
            "horizontal_states": automaton.horizontal_states(),
            "vertical_states": automaton.vertical_states(),
        });
        assert_eq!(found, record);
    }
}

#[test]
fn forest_problems_that_mona_finishes_have_their_verdicts_with_any_thread_count() {
    let Some(folder) = corpus().map(|corpus| corpus.join("forest")) else { return };
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for line in expected.lines().skip(1).filter(|line| !line.ends_with("fails")) {
        let [file, verdict, nodes, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [one, three] = ["1", "3"].map(|threads| {
            weald(["check", "--json", "--threads", threads, folder.join(file).to_str().unwrap()])
        });
        assert_eq!(one.json()["verdict"], verdict, "{file}");
        assert_eq!(one.json()["example"]["nodes"].to_string(), nodes, "{file}");
        assert_eq!(one.stdout, three.stdout, "{file}");
    }
}
