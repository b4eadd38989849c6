//! Stopping at a limit.

use weald::{Budget, ErrorKind, Language, Limit, Options};

use crate::common::weald;

const HUGE: &str = include_str!("hard/far.mso");

#[test]
fn a_limit_exits_3_and_names_the_subformula() {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("never.wfa");
    for (flag, value, limit) in [("--timeout", "0.3", "time"), ("--max-memory", "60M", "memory")] {
        let run =
            weald(["compile", "--json", "-e", HUGE, flag, value, "-o", output.to_str().unwrap()]);
        assert_eq!(run.code, 3);
        let expected = format!(
            "the {limit} limit was reached while compiling `exists x: back39(x) & L_a(x)` at <formula>:43:1"
        );
        assert!(run.stderr.contains(&expected) && run.stderr.contains(flag), "{run}");
        assert_eq!(run.json()["error"]["limit"], limit);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn check_does_not_need_the_automaton() {
    let run = weald(["check", "--json", "--valid", "-e", HUGE]);
    assert_eq!(run.json()["counterexample"]["nodes"], 0);
}

#[test]
fn work_can_be_cancelled() {
    let (language, budget): (Language, _) = (HUGE.parse().unwrap(), Budget::new());
    let options = Options::new().with_budget(budget.clone());
    let error = std::thread::scope(|scope| {
        let work = scope.spawn(|| language.compile(&options));
        while budget.current_step().is_none_or(|step| !step.contains("back39")) {
            std::thread::yield_now();
        }
        budget.cancel();
        work.join().unwrap().unwrap_err()
    });
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Cancelled));
}

/// Predicates, and then two statements whose conflict is too hard to prove.
const UNDECIDED: &str = include_str!("hard/tower.mso");

#[test]
fn a_witness_found_before_a_limit_is_reported() {
    let run = weald(["check", "--json", "--timeout", "2", "-e", UNDECIDED]);
    let json = run.json();
    assert_eq!((run.code, &json["error"]["limit"]), (3, &"time".into()));
    assert!(json["verdict"].is_null() && json["example"].is_null(), "{run}");
    assert_eq!(json["counterexample"]["forest"], "0");
}

#[test]
fn a_difference_found_before_a_limit_keeps_its_side() {
    let leaf = "exists x: L_a(x) & root(x)";
    let hard = format!("{UNDECIDED} ~({leaf})");
    for (first, second, side) in [(leaf, &hard[..], "first"), (&hard[..], leaf, "second")] {
        let run = weald(["equiv", "--json", "--timeout", "2", "-e", first, "-e", second]);
        assert_eq!((run.code, &run.json()["accepted_by"]), (3, &side.into()), "{run}");
        assert_eq!(run.json()["witness"]["forest"], "a");
    }
}

#[test]
fn a_limit_during_an_explanation_keeps_the_verdict() {
    let text = format!("{UNDECIDED} false");
    let run = weald(["check", "--sat", "--explain", "--json", "--timeout", "2", "-e", &text]);
    let json = run.json();
    assert_eq!((run.code, &json["verdict"]), (3, &"unsatisfiable".into()), "{run}");
    assert_eq!((&json["minimal"], &json["conflict"][2]["text"]), (&false.into(), &"false".into()));
}
