//! What the commands print and write.

use std::path::Path;

use weald::{Format, Source};

use crate::common::{files_in, program, weald_in};

/// Runs each line in a copy of the examples. Its arguments have two spaces between them.
fn transcript(files: &[(&str, &str)], lines: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for file in files_in("examples/automata") {
        std::fs::copy(&file, folder.path().join(file.file_name().unwrap())).unwrap();
    }
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let run = |line: &&str| {
        format!("$ weald {line}\n{}\n\n", weald_in(folder.path(), line.split("  "), b""))
    };
    lines.iter().map(run).collect()
}

#[test]
fn forest_automata() {
    insta::assert_snapshot!(transcript(
        &[],
        &[
            "show  full-even.fa",
            "show  -e  alphabet a, b; free x, X; L_a(x) & x in X",
            "determinize  book.hedge  --json",
            "minimize  no-two-a.fa  -o  -",
            "convert  no-two-a.fa  --to  mso",
            "convert  no-two-a.fa  --horizontal",
            "convert  no-two-a.fa  --encode  -o  code.tmb",
            "convert  code.tmb  --decode  -o  back.fa",
            "equiv  back.fa  -e  alphabet a, b; ~exists x, y: L_a(x) & L_a(y) & C+(x, y)",
            "build  path  a .* a  --alphabet  a,b  -o  two.fa",
            "complement  two.fa  -o  none.wfa",
            "equiv  none.wfa  no-two-a.fa",
            "union  two.fa  no-two-a.fa  -o  all.fa",
            "check  all.fa",
            "intersect  book.hedge  -e  exists x: L_note(x)  -o  noted.fa",
            "check  noted.fa  --sat  --json",
            "complement  -e  free x; leaf(x)  -o  inner.mso",
            "equiv  inner.mso  -e  free x; exists y: C(y, x)",
            "build  trees  --alphabet  and,or  -o  trees.fa",
            "implies  circuit.stepwise  trees.fa",
            "implies  trees.fa  circuit.stepwise",
            "convert  book.hedge  --to  timbuk",
            "trim  no-two-a.fa  -o  a.hedge",
        ]
    ));
}

#[test]
fn ranked_automata() {
    let count = "Ops z:0 s:1 Automaton Count States 0 1 2 3 Final States Transitions z -> 0 s(0) -> 1 s(1) -> 2 s(2) -> 3 s(3) -> 0";
    let files = [
        ("count.tmb", count),
        ("parity.txt", "0 even\n1 odd\n2 even\n3 odd\n"),
        ("bank.ptb", "(S (NP we) (VP (V see) (NP them)))"),
    ];
    insta::assert_snapshot!(transcript(
        &files,
        &[
            "check  lists.tmb",
            "implies  lists.tmb  nonempty.vtf",
            "equiv  lists.tmb  nonempty.vtf  --json",
            "implies  lists.tmb  -e  exists x: L_succ(x)",
            "implies  lists.tmb  -e  forall x: L_cons(x) -> root(x)  --json",
            "minimize  lists.tmb  -o  -",
            "determinize  lists.tmb  --complete",
            "reduce  nonempty.vtf  --by  both  -o  -",
            "complement  lists.tmb  -o  rest.tmb",
            "intersect  rest.tmb  lists.tmb  --json",
            "union  rest.tmb  nonempty.vtf  --json",
            "minimize  count.tmb  --outputs  parity.txt",
            "minimize  lists.tmb  --outputs  parity.txt",
            "build  subtrees  bank.ptb  -n  2  --json",
            "convert  bank.ptb  --encode",
            "implies  lists.tmb  -e  var1 x; x = x;",
        ]
    ));
}

#[test]
fn an_automaton_with_no_rules_or_no_final_states_is_ordinary() {
    let folder = tempfile::tempdir().unwrap();
    for text in [
        "Ops Automaton A States Final States Transitions",
        "Ops a:0 f:2 Automaton A States q Final States q Transitions",
        "Ops a:0 Automaton A States q Final States Transitions a -> q",
        "Automaton A Final States q Transitions",
        "@NTA\n%Root\n",
        "forest-automaton\ninitial\nend",
        "forest-automaton\ninitial s\na(s) -> q\nend",
        "hedge-automaton\nend",
        "stepwise-automaton\nend",
    ] {
        std::fs::write(folder.path().join("in"), text).unwrap();
        let run = |line: &str| {
            let run = weald_in(folder.path(), line.split(' '), b"");
            assert_eq!(run.code, 0, "{line} on {text}: {run}");
        };
        for command in [
            "determinize",
            "minimize",
            "trim",
            "reduce",
            "union in",
            "intersect in",
            "convert --to mso",
            "convert --to vtf",
            "convert --encode",
            "compile",
        ] {
            run(&format!("{command} in -o out"));
            run("check out --expect unsatisfiable");
            run("equiv in out");
        }
        [
            "complement in -o out",
            "show out",
            "show in",
            "draw in -o out.svg",
            "check in --expect unsat",
        ]
        .into_iter()
        .for_each(run);
    }
}

#[test]
fn files_of_the_first_version_still_open() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/fixtures");
    for file in ["v1.fa", "v1.hedge", "v1.stepwise", "v1.tmb", "v1.vtf"] {
        let formula = r#"exists x, y: C(y, x) & L_"a b"(x) & L_end(y) & forall z: z = x | z = y"#;
        let text = std::fs::read(fixtures.join(file)).unwrap();
        let run = weald_in(&fixtures, ["equiv", "-", "-e", formula], &text);
        assert_eq!(run.code, 0, "{file}: {run}");
    }
}

#[test]
fn formats_are_known_by_their_content() {
    for (text, format) in [
        ("# note\nforest-automaton 1", Format::ForestAutomaton),
        ("(* note *) Ops a:0", Format::Timbuk),
        ("weald-parity 1;", Format::Parity),
        ("% note\nq\nq -> A(q q) # .5", Format::Tiburon),
        ("@NTA# note", Format::Vtf),
        ("<?xml version='1.0'?><a/>", Format::Xml),
        ("( (S (NP-SBJ (DT The) (NN cat))))", Format::Treebank),
        ("(ROOT (`` \") (NN cat))", Format::Treebank),
        ("(exists x: leaf(x)) | true", Format::Mso),
        ("(not true) or false", Format::Mso),
        ("((true &false))", Format::Mso),
        ("(∃x: true)", Format::Mso),
    ] {
        assert_eq!(Format::detect(&Source::new("text", text)), format, "{text}");
    }
}

#[test]
fn pictures() {
    insta::assert_snapshot!(transcript(
        &[("plain", "a(b c)")],
        &[
            r#"draw  "<b>"("x & \"y\""+c)+d"#,
            "draw  plain",
            "draw  no-two-a.fa",
            "draw  nonempty.vtf",
            "draw  -e  alphabet a; free x; leaf(x)",
            "draw  -e  exists x L_a(x)",
        ]
    ));
}

#[test]
fn a_mona_file_is_drawn_with_its_variables() {
    let text = transcript(
        &[],
        &["draw  -e  var1 x; var2 X; x in X;", "draw  -e  ws2s; var1 x; var2 X; x in X;"],
    );
    assert_eq!(text.matches("[exit 0]").count(), 2, "{text}");
    assert!(text.contains("[label=\"x X\"]") && text.contains("l0 r0"), "{text}");
}

#[test]
fn labels_stay_text_in_both_kinds_of_picture() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"Ops "<i>\"&":0 f:2 Automaton A States "<q>" Final States Transitions "<i>\"&" -> "<q>" f("<q>","<q>") -> "<q>""#;
    let draw = |file: &str| {
        assert_eq!(weald_in(folder.path(), ["draw", "-", "-o", file], text.as_bytes()).code, 0);
        folder.path().join(file)
    };
    let is_text =
        |svg: &str| svg.contains("&lt;i&gt;") && svg.contains("&amp;") && svg.contains("&lt;q&gt;");
    assert!(is_text(&std::fs::read_to_string(draw("a.svg")).unwrap()));
    let Some(dot) = program("dot") else { return };
    let rendered =
        std::process::Command::new(dot).arg("-Tsvg").arg(draw("a.dot")).output().unwrap();
    assert!(is_text(&String::from_utf8(rendered.stdout).unwrap()));
}

#[test]
fn a_blow_up_stops_at_the_limit_and_comparisons_avoid_it() {
    // The 40th letter from the root is `a`: 2^40 sets of states.
    let chain: String =
        (1..40).map(|q| format!("a(q{q}) -> q{0} b(q{q}) -> q{0} ", q + 1)).collect();
    let text = format!(
        "Ops e:0 a:1 b:1 Automaton A States Final States q40 Transitions e -> q0 a(q0) -> q0 b(q0) -> q0 a(q0) -> q1 {chain}"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("far.tmb"), text).unwrap();
    let run =
        |line: &str| weald_in(folder.path(), line.split("  ").chain(["--max-memory", "60M"]), b"");
    let stopped = run("determinize  far.tmb");
    assert!(stopped.code == 3 && stopped.stderr.contains("while determinising"), "{stopped}");
    for line in
        ["check  far.tmb", "equiv  far.tmb  far.tmb", "implies  far.tmb  -e  exists x: L_a(x)"]
    {
        assert_eq!(run(line).code, 0, "{line}");
    }
    std::fs::write(
        folder.path().join("far.forest"),
        format!("{}e{}", "a(".repeat(40), ")".repeat(40)),
    )
    .unwrap();
    std::fs::write(folder.path().join("near.forest"), "a(e)").unwrap();
    assert_eq!(
        run("run  far.tmb  far.forest  near.forest").stdout,
        "far.forest: accepted\nnear.forest: rejected\n"
    );
    assert_eq!(run("implies  -e  exists x: L_a(x)  far.tmb").code, 1);
}

#[test]
fn a_stored_word_automaton_opens() {
    let source = weald::Source::new("words", include_str!("../formats/fixtures/v1-words.vtf"));
    let words = weald::automata::StringAutomaton::parse(&source, &weald::Budget::new()).unwrap();
    assert!(words.accepts(["a", "b", "b"]) && !words.accepts(["b"]));
}
