//! What `run`, `query`, `count` and `models` print.

use std::path::Path;

use crate::common::{Run, weald_in};

fn weald(args: &[&str], stdin: &str) -> Run {
    weald_in(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/documents"),
        args,
        stdin.as_bytes(),
    )
}

/// Each command, with its standard input, and what it prints.
fn transcript(commands: &[(&[&str], &str)]) -> String {
    let show = |(args, stdin): &(&[&str], &str)| {
        format!("$ weald {args:?} <<< {stdin:?}\n{}\n\n", weald(args, stdin))
    };
    commands.iter().map(show).collect()
}

#[test]
fn run() {
    let good = "<mime-info><mime-type><comment/></mime-type></mime-info>";
    let printed = transcript(&[
        (&["run", "mime-rules.mso", "-"], good),
        (&["run", "mime-rules.mso", "broken.xml", "-"], "0"),
        (&["run", "mime-rules.mso", "broken.xml", "--json"], ""),
        (&["run", "mime-rules.mso", "broken.xml", "--no-explain"], ""),
        (&["run", "-e", "~exists x, y: L_VP(x) & C+(y, x) & L_NP(y)", "sentences.ptb"], ""),
        (&["run", "-e", "alphabet a, b; true", "-"], "a(b\n  c c)"),
        (&["run", "-e", "true", "-", "absent.xml", "sentences.ptb"], "<a>\n  <b>\n</a>"),
        (&["run", "-e", "true", "-", "sentences.ptb", "--json"], "(S (NP a)"),
        (&["run", "-e", "exists x: leaf(x)", "-", "--fragment", "--format", "xml"], ""),
        (&["run", "-e", "free x; true", "broken.xml"], ""),
        (&["run", "mime-rules.mso"], ""),
    ]);
    insta::assert_snapshot!(printed);
}

#[test]
fn query() {
    let printed = transcript(&[
        (&["query", "-e", "free x; L_NP(x)", "sentences.ptb"], ""),
        (&["query", "-e", "free x; L_NP(x)", "sentences.ptb", "-", "--count"], "NP"),
        (&["query", "-e", "free x; L_NP(x)", "-", "sentences.ptb", "--count", "--json"], "NP)"),
        (&["query", "-e", "free y, x; L_DT(x) & N(x, y)", "sentences.ptb"], ""),
        (&["query", "-e", "free X; true", "-"], "a(b)"),
        (&["query", "-e", "free X, x; X(x)", "-", "--json", "--limit", "1"], "a(b)"),
        (&["query", "-e", "true", "-"], "a"),
        (&["query", "-e", "free x; true", "-", "--attributes", "--text"], "<a b='c'> d/e </a>"),
        (
            &["query", "-e", "free x; leaf(x)", "-", "--attributes", "--text", "--values"],
            "<a b='c'> d/e </a>",
        ),
        (&["query", "-e", "alphabet item; free x; true", "-"], "<item><iten/></item>"),
        (&["query", "-e", "alphabet item; free x; true", "-", "--count"], "<item><iten/></item>"),
    ]);
    insta::assert_snapshot!(printed);
}

#[test]
fn count_and_models() {
    let printed = transcript(&[
        (&["count", "-e", "alphabet a; true", "--nodes", "50"], ""),
        (&["count", "-e", "exists x: L_a(x)", "--nodes", "2", "--json"], ""),
        (&["models", "-e", "alphabet a; true", "--limit", "6"], ""),
        (&["models", "-e", "alphabet a; free x, X; X(x)", "--limit", "3"], ""),
        (&["models", "-e", "alphabet a; free x; ~root(x)", "--limit", "2", "--xml"], ""),
        (&["models", "-e", "alphabet a; free x; true", "--limit", "1", "--xml", "--json"], ""),
        (
            &[
                "models",
                "-e",
                "alphabet a, b; true",
                "--random",
                "--nodes",
                "9",
                "--seed",
                "1",
                "--limit",
                "3",
            ],
            "",
        ),
        (&["models", "-e", "false"], ""),
        (&["models", "-e", "exists x: true", "--random", "--nodes", "0", "--json"], ""),
        (&["models", "-e", "alphabet \"1\"; true", "--nodes", "1", "--xml"], ""),
    ]);
    insta::assert_snapshot!(printed);
}

#[test]
fn the_rules_of_the_worked_example_entail_its_promises() {
    assert_eq!(weald(&["implies", "mime-rules.mso", "mime-promises.mso"], "").code, 0);
    assert_eq!(weald(&["implies", "mime-promises.mso", "mime-rules.mso"], "").code, 1);
}

#[test]
fn a_compiled_automaton_is_a_language() {
    let compiled = weald(&["compile", "mime-rules.mso", "-o", "-"], "").stdout;
    let run = weald(&["run", "-", "broken.xml"], &compiled);
    assert_eq!((run.stdout.as_str(), run.code), ("broken.xml: rejected\n", 1));
}

#[test]
fn a_long_pipe_can_be_explained() {
    let text = format!("<a>{}\n<b/></a>", "<c>text</c>".repeat(500_000));
    let run = weald(&["run", "-e", "forall x: ~L_b(x)", "-", "--json"], &text);
    assert_eq!(run.json()["results"][0]["failures"][0]["nodes"][0]["line"], 2);
}

#[test]
fn a_limit_ends_endless_work_with_one_json_object() {
    let wide = "a ".repeat(100);
    for (args, stdin) in [
        (&["query", "-e", "free X; true", "-"][..], wide.as_str()),
        (&["count", "-e", "true", "--nodes", "1000000"], ""),
        (&["models", "-e", "true", "--limit", "1000000000"], ""),
    ] {
        let run = weald(&[args, &["--json", "--timeout", "0.2"]].concat(), stdin);
        assert_eq!((run.code, &run.json()["error"]["limit"]), (3, &"time".into()), "{args:?}");
    }
}
