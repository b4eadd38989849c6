//! Files as other tools write them.

use crate::common::{Run, program, shell};

/// Runs a script in a folder that has these files.
fn run(files: &[(&str, &[u8])], script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    shell(folder.path(), script)
}

fn weight(rules: &str, tree: &str, semiring: &str) -> String {
    let grammar = format!("q\n{rules}\n");
    let files = [("g.rtg", grammar.as_bytes()), ("t", tree.as_bytes())];
    let run = run(&files, &format!("weald weigh g.rtg t --semiring {semiring}"));
    (run.stdout + &run.stderr).trim_end().to_owned()
}

#[test]
fn trees_are_weighed_in_any_notation() {
    let both = "q -> S(a) # 0.5\nq -> S(\"a\") # 0.25";
    let marks = r##"q -> S(""" "\" ,(",") PRP$("#")) # 0.5"##;
    for (rules, tree, expected) in [
        (r#"q -> S(NP-C("her") .(".")) # 0.5"#, r#"S(NP-C("her") .(".")) # 1.0"#, "1/2"),
        (r#"q -> CD("one") # 0.5"#, "( (CD one) )", "1/2"),
        ("q -> S(a b) # 0.5", r#"S("a"+b)"#, "1/2"),
        ("q -> S(a+b) # 0.5", "S(a+b)", "1/2"),
        ("q -> S(a b) # 0.5", "NP-C(a)", "0"),
        (both, "S(a)", "1/2"),
        (both, r#"S("a")"#, "1/4"),
        (marks, r##"S(""" "\" ,(",") PRP$("#"))"##, "1/2"),
    ] {
        assert_eq!(weight(rules, tree, "rational"), expected, "{tree}");
    }
}

#[test]
fn an_infinite_weight_counts_only_where_it_is_used() {
    let rules = "q -> S(a) # 0.5\nq -> S(b) # Infinity @ 1";
    for (semiring, expected) in [
        ("rational", ["1/2", "inf"]),
        ("viterbi", ["1/2", "inf"]),
        ("tropical", ["1/2", "inf"]),
        ("counting", ["1", "1"]),
    ] {
        assert_eq!(["S(a)", "S(b)"].map(|tree| weight(rules, tree, semiring)), expected);
    }
    let signed = format!("{rules}\nq -> S(b) # -1");
    assert!(weight(&signed, "S(b)", "rational").contains("an infinite weight means nothing"));
}

#[test]
fn a_grammar_keeps_its_quotes() {
    let files: [(_, &[u8]); 2] =
        [("a.rtg", b"q\nq -> S(\"the\" .) # 0.5"), ("b.rtg", b"q\nq -> S(the .) # 0.5")];
    let written = run(&files, "weald minimize a.rtg -o -").stdout;
    assert!(written.contains("-> \"the\" ") && written.contains("-> . "), "{written}");
    let weights = &run(&files, "weald equiv a.rtg b.rtg --json").json()["weights"];
    assert!(weights[0] != weights[1], "{weights}");
    assert_eq!(run(&files, "weald minimize a.rtg --to timbuk -o o.tmb").code, 2);
}

#[test]
fn treebanks_have_asides_empty_trees_and_odd_spaces() {
    let leaves = |bytes: &[u8], flags: &str| {
        let run =
            run(&[("t", bytes)], &format!("weald query -e 'free x; leaf(x)' --count t {flags}"));
        run.stdout + run.stderr.lines().next().unwrap_or_default()
    };
    assert_eq!(leaves("\u{a0}(3 (2 8\u{a0}1/2) (3 good))".as_bytes(), ""), "2\n");
    assert_eq!(leaves(b"(S a)\n(())\n()\n(S b)", ""), "2\nwarning: t: left out 2 empty trees");
    assert_eq!(leaves(b"/*\n(a)\n*/\n/~*\n(b\n*~/\n// c\n( (IP a) (ID x.1))", ""), "2\n");
    assert_eq!(leaves(b"<DOC>\n<ID>x</ID>\n<S ID=1>(IP a)\n</S>", "--format treebank"), "1\n");
    assert_eq!(leaves(b"(S a) /* (S b)", ""), "error: this comment is never closed");
    assert!(leaves(b"(S M\xc3\xbcller it\x92s)", "").contains("the byte 0x92 is not UTF-8"));
    assert_eq!(leaves(b"(S M\xfcller it\x92s)", ""), "2\n");
}

#[test]
fn a_files_kind_is_found_or_named() {
    for (text, command, code, said) in [
        ("( (S (NP the old tree) (VP grows) .))", "draw -", 0, "grows"),
        ("(PP in town)", "draw -", 0, "town"),
        ("(all1 x:x>=0);", "check -", 0, "valid"),
        ("free X, Y; (X sub Y)", "check -", 0, "satisfiable"),
        ("pred f(var1 p, var1 p) = p = 1; ~f(2, 1);", "check -", 0, "unsatisfiable"),
        ("@NFA-explicit\n%Initial s\n%Final", "check -", 2, "on words"),
        ("@NFA-explicit\n%Initial s\n%Final", "draw -", 2, "Mata"),
        ("weald-parity 1", "check -", 2, "weald parity check"),
        ("Automaton A Final States q Transitions a -> p a(p,p) -> q", "check -", 0, "a(a+a)"),
        ("<?xmlversion=\"1.0\"?><r/>", "run -e true -", 2, "expected a space"),
    ] {
        let run = run(&[("in", text.as_bytes())], &format!("weald {command} < in"));
        assert!(run.code == code && run.to_string().contains(said), "{text}: {run}");
    }
}

#[test]
fn an_encoding_has_several_spellings() {
    let files: [(_, &[u8]); 1] = [("d.xml", b"<?xml version='1.0' encoding='latin-1'?><caf\xe9/>")];
    assert_eq!(run(&files, "weald run -e 'exists x: L_café(x)' d.xml").code, 0);
}

#[test]
fn epsilon_moves_are_followed() {
    let words = b"@NFA\n%Initial p\n%Final t\np () q\nq a r\nr () s\ns () r\ns () t\nt () q";
    let script = "weald build path --maximal --words w.vtf -o a.fa && \
        weald build path --maximal 'a a*' --alphabet a -o b.fa && weald equiv a.fa b.fa";
    let run = run(&[("w.vtf", words)], script);
    assert_eq!(run.code, 0, "{run}");
}

#[test]
fn graphviz_takes_a_very_long_label() {
    let Some(dot) = program("dot") else { return };
    let label = "é".repeat(20_000);
    let script = format!("weald draw t.forest -o - | {} -Tplain", dot.display());
    let run = run(&[("t.forest", format!("a({label}+{label})").as_bytes())], &script);
    assert_eq!((run.code, run.stdout.matches('é').count()), (0, 40_000), "{}", run.stderr);
}

#[test]
fn callers_of_mona_get_their_options_and_lines() {
    let mona = |option: &str| run(&[("f", b"var2 A; 1 in A;")], &format!("weald mona {option} f"));
    for option in ["-r", "-e", "-p", "-c", "-o3"] {
        assert_eq!(mona(&format!("-q {option}")).stdout, mona("-q").stdout);
    }
    assert_eq!(mona("-xwu").stdout, mona("-xw").stdout);
    assert!(mona("-u").stdout.contains("\nAutomaton has 5 states and 5 BDD-nodes\n"));
}
