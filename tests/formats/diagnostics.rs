//! Errors in automaton files.

use weald::automata::StringAutomaton;
use weald::{Alphabet, Budget, Description, Format, Source};

fn reports(format: Format, texts: &[&str]) -> String {
    let report = |text: &&str| {
        let error =
            Description::parse(&Source::new("in", *text), format, &Budget::new()).unwrap_err();
        assert!(error.position().is_some(), "{text}: {error}");
        error.report(false) + "\n\n"
    };
    texts.iter().map(report).collect()
}

#[test]
fn timbuk() {
    let rules = [
        "f(odd) -> odd",
        "f(odd, eevn) -> odd",
        "g -> odd",
        "a -> q",
        "f(odd,",
        "f(odd even) -> odd",
        "a odd",
        "a -> odd (* note",
        "Automaton B",
    ];
    let files = rules.map(|rule| {
        format!(
            "Ops a:0 f:2\nAutomaton A\nStates odd even\nFinal States odd\nTransitions\n{rule}\n"
        )
    });
    let heads = [
        "",
        "Ops a:0 f",
        "Ops a:x",
        "Ops a:0\nAutomaton A\nStates p q",
        "Ops\nAutomaton A\nStates p\nFinal States q\nTransitions",
    ];
    insta::assert_snapshot!(reports(
        Format::Timbuk,
        &[&files.each_ref().map(String::as_str)[..], &heads].concat()
    ));
}

#[test]
fn vtf() {
    let rules = ["q f ( q )", "q f ( q p )", "q f ( q", "q", "q a ( ) q", "q \"a", "@NTA"];
    let files =
        rules.map(|rule| format!("@NTA\n%Root q\n%States q:0\n%Alphabet a:0 f:2\n\n{rule}\n"));
    let heads = ["@NTA\nq a", "@NTA\n%Roots q\n", "@NTA\n%Root q\n%Alphabet a:0 f", "@NFT"];
    insta::assert_snapshot!(reports(
        Format::Vtf,
        &[&files.each_ref().map(String::as_str)[..], &heads].concat()
    ));
}

#[test]
fn hand_written_formats() {
    let rules = [
        "a(start) -> start",
        "c(start) -> tree",
        "_(start) -> tree",
        "a(start, start) -> tree",
        "start tree -> start",
        "a -> tree",
        "finals start",
        "alphabet c",
        "end\nstart",
    ];
    let files = rules.map(|rule| format!("forest-automaton 1\nalphabet a, b\nhorizontal start\nvertical tree\ninitial start\n{rule}\nend\n"));
    let heads =
        ["forest-automaton 2\n", "forest-automaton\nend", "forest-automaton\ninitial s\na(s) -> q"];
    let forest = reports(
        Format::ForestAutomaton,
        &[&files.each_ref().map(String::as_str)[..], &heads].concat(),
    );
    let hedge = reports(
        Format::Hedge,
        &[
            "hedge-automaton\nstates p\na(p (q | p) -> p",
            "hedge-automaton\na(p | ) -> p",
            "hedge-automaton\na((p) -> p",
        ],
    );
    let stepwise = reports(Format::Stepwise, &["stepwise-automaton\np @ -> q"]);
    let alphabet = Alphabet::closed(["a", "b"]);
    let regex =
        StringAutomaton::from_regex(&Source::new("in", "ab*"), Some(&alphabet), &Budget::new());
    insta::assert_snapshot!(forest + &hedge + &stepwise + &regex.unwrap_err().report(false));
}

/// Timbuk and VTF have no last line, so a cut between two rules cannot be seen.
#[test]
fn a_file_cut_anywhere_gives_a_positioned_error_or_fewer_rules() {
    for file in crate::common::files_in("examples/automata") {
        let whole = Source::read(file).unwrap();
        let (text, format) = (whole.text().trim_end(), Format::detect(&whole));
        let rules = |text: &str| match Description::parse(
            &Source::new("cut", text),
            format,
            &Budget::new(),
        )? {
            Description::Ranked(automaton) => Ok::<_, weald::Error>(automaton.rules().len()),
            _ => Ok(usize::MAX),
        };
        for (cut, _) in text.char_indices() {
            match rules(&text[..cut]) {
                Ok(count) => assert!(count < rules(text).unwrap(), "{}", &text[..cut]),
                Err(error) => assert!(error.position().is_some(), "{error}"),
            }
        }
    }
}

#[test]
fn a_deep_expression_costs_no_stack() {
    let text = format!("{}a{}", "(".repeat(100_000), ")*".repeat(100_000));
    let words =
        StringAutomaton::from_regex(&Source::new("deep", text), None, &Budget::new()).unwrap();
    assert!(words.accepts(["a", "a"]) && !words.accepts(["b"]));
}
