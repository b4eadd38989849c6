//! The output and exit codes of `check`, `compile`, `equiv` and `implies`.

use std::path::Path;

use crate::common::{files_in, weald, weald_in};

fn transcript(commands: &[&[&str]]) -> String {
    let show = |args: &&[&str]| format!("$ weald {}\n{}", args.join(" "), weald(*args));
    commands.iter().map(show).collect::<Vec<_>>().join("\n\n")
}

const MARKED: &str = "free x, X; alphabet a, b; L_b(x) & exists y, z, w: C(y, x) & N(y, z) & C(w, y) & X(w) & X(z) & X(x)";

#[test]
fn check() {
    insta::assert_snapshot!(transcript(&[
        &["check", "-e", MARKED],
        &["check", "-e", MARKED, "--json"],
        &["check", "-e", MARKED, "--sat", "--max-witness", "3"],
        &["check", "-e", MARKED, "--sat", "--max-witness", "3", "--json"],
        &["check", "-e", "exists x: L_a(x)", "--valid", "--json"],
        &["check", "-e", "exists x: L_a(x)", "--expect", "valid"],
        &["check", "-e", "exists x: C(x, x)", "--expect", "unsatisfiable"],
        &["check", "-e", "true", "--sat", "--expect", "valid"],
        &["check", "-e", "exists x: lef(x)", "--json"],
        &["check", "no-such-file.mso"],
        &["check"],
    ]));
}

#[test]
fn compile_and_compare() {
    let (some, every) =
        ("alphabet a, b; exists x: L_a(x)", "alphabet a, b; exists x: true; forall x: L_a(x)");
    insta::assert_snapshot!(transcript(&[
        &["compile", "-e", some],
        &["compile", "-e", some, "--json"],
        &["equiv", "-e", "exists x: leaf(x)", "-e", "exists x: root(x)"],
        &["equiv", "-e", every, "-e", some],
        &["equiv", "-e", some, "-e", every, "--json"],
        &["implies", "-e", every, "-e", some, "--json"],
        &["implies", "-e", some, "-e", every],
        &["implies", "-e", some],
    ]));
}

#[test]
fn inputs_keep_their_order_wherever_they_come_from() {
    let implies =
        |args: [&str; 4]| weald_in(Path::new("."), args, b"\xef\xbb\xbfexists x: L_a(x);\r\n").code;
    assert_eq!(implies(["implies", "-", "-e", "exists x: true"]), 0);
    assert_eq!(implies(["implies", "-e", "exists x: true", "-"]), 1);
}

#[test]
fn stats_name_subformulas_with_their_positions() {
    let text = "true;\n  exists x, y: C(x, y) & L_a(x) & L_b(y)";
    let stats = weald(["compile", "--stats", "--json", "-e", text]).json()["stats"].clone();
    let row = stats
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["formula"].as_str().unwrap().starts_with("exists x, y"))
        .unwrap();
    assert_eq!((row["line"].as_u64(), row["column"].as_u64()), (Some(2), Some(3)));
    assert!(row["states"].as_u64().unwrap() >= 6);
    assert!(
        weald(["compile", "--stats", "-e", text]).stderr.contains("<formula>:2:3: exists x, y")
    );
}

#[test]
fn the_examples_have_the_verdicts_that_they_claim() {
    let files = files_in("examples/syntax/mso");
    assert!(files.len() >= 5);
    for file in files {
        let text = std::fs::read_to_string(&file).unwrap();
        let claimed = text
            .lines()
            .find_map(|line| line.strip_prefix("# Verdict: "))
            .unwrap()
            .split(['.', ','])
            .next()
            .unwrap();
        assert_eq!(
            weald(["check", "--expect", claimed, file.to_str().unwrap()]).code,
            0,
            "{file:?}"
        );
    }
}
