//! What the formula language and the forest notation mean.

use std::num::NonZeroU64;

use weald::{Alphabet, Budget, Builder, Forest, Language, Options, Value, Verdict};

fn language(text: &str) -> Language {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn verdict(text: &str) -> Verdict {
    language(text).check(&Options::new()).unwrap().verdict
}

fn assert_same(a: &Language, b: &Language) {
    assert_eq!(a.distinguish(b, &Options::new()).unwrap(), None);
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn precedence_and_scope_are_as_documented() {
    let atoms = "free x, A, B, D; pred a = A(x); pred b = B(x); pred d = D(x);";
    for (bare, bracketed, other) in [
        ("a | b & d", "a | (b & d)", "(a | b) & d"),
        ("a -> b -> d", "a -> (b -> d)", "(a -> b) -> d"),
        ("a | b -> d", "(a | b) -> d", "a | (b -> d)"),
        ("a -> b <-> d", "(a -> b) <-> d", "a -> (b <-> d)"),
        ("~a & b", "(~a) & b", "~(a & b)"),
        ("a & exists y: B(y) | d", "a & (exists y: (B(y) | d))", "(a & exists y: B(y)) | d"),
        ("~exists y: A(y) & b", "~(exists y: (A(y) & b))", "(~exists y: A(y)) & b"),
        ("exists x: A(x) & b", "(exists y: A(y)) & b", "exists y: A(y) & B(y)"),
    ] {
        assert_eq!(
            verdict(&format!("{atoms} ({bare}) <-> ({bracketed})")),
            Verdict::Valid,
            "{bare}"
        );
        assert_eq!(
            verdict(&format!("{atoms} ({bare}) <-> ({other})")),
            Verdict::Satisfiable,
            "{bare}"
        );
    }
}

#[test]
fn every_spelling_means_the_same() {
    let plain = language(
        "free X, Y; forall x: (~X(x) & Y(x) | x notin Y -> exists y: y != x) <-> X sub Y & size(X) <= 1 & size(Y) >= 1",
    );
    for spelling in [
        "free X, Y; ∀x. (¬x ∈ X ∧ x ∈ Y ∨ x ∉ Y → ∃y. y ≠ x) ↔ X ⊆ Y ∧ size(X) ≤ 1 ∧ size(Y) ≥ 1",
        "free X, Y; forall x: (!X(x) && x in Y || x notin Y => exists y: y ~= x) <=> X sub Y && size(X) < 2 && size(Y) > 0;",
        "free X;\u{a0}∀x: /* any */ (not X(x) and Y(x) or not Y(x) ⇒ ∃y': not y' = x) ⇔ X sub Y and size(X) <= 1 and size(Y) != 0; free Y # late",
    ] {
        assert_same(&plain, &language(spelling));
    }
}

#[test]
fn alphabets_and_names() {
    for (text, expected) in [
        ("forall x: L_a(x)", Verdict::Satisfiable),
        ("alphabet a; forall x: L_a(x)", Verdict::Valid),
        ("alphabet a, _; forall x: L_a(x)", Verdict::Satisfiable),
        (r#"alphabet "a", "\"\\", été; forall x: L_a(x) | L_"\"\\"(x) | L_été(x)"#, Verdict::Valid),
        ("free x; exists y: y = y", Verdict::Valid),
        ("exists y: y = y", Verdict::Satisfiable),
        ("forall N, C: forall x, y: N(x) & N(x, y) & C sub N & C(y) -> N(y)", Verdict::Valid),
        (
            "pred root(x) = leaf(x); pred empty = false; forall x: root(x) <-> leaf(x) | empty",
            Verdict::Valid,
        ),
        ("pred p(x, y) = C(x, y); exists x: p(x, x)", Verdict::Unsatisfiable),
        ("forall Ä: forall ä: ä in Ä -> ~empty(Ä)", Verdict::Valid),
        (
            "pred order(notable, android) = before(notable, android); exists size: order(size, size)",
            Verdict::Unsatisfiable,
        ),
    ] {
        assert_eq!(verdict(text), expected, "{text}");
    }
}

#[test]
fn two_alphabets_are_compared_over_their_union() {
    let only = |a: &str, b: &str| {
        let model = language(a).example_not_in(&language(b), &Options::new()).unwrap();
        model.map(|model| model.forest().unwrap().to_string())
    };
    assert_eq!(only("alphabet a; true", "alphabet a, b; true"), None);
    assert_eq!(only("alphabet a, b; true", "alphabet a; true").as_deref(), Some("b"));
    assert_eq!(only("exists x: L_b(x)", "exists x: ~L_a(x)"), None);
    assert_eq!(only("exists x: ~L_other(x)", "alphabet other; true").as_deref(), Some("other2"));
}

#[test]
fn boolean_combinations_widen_the_alphabet() {
    let (a, b, budget) = (
        language("alphabet a; free x; leaf(x)"),
        language("alphabet b; exists y: true"),
        Budget::new(),
    );
    let expected = |formula| {
        language(&format!("alphabet a, b; free x; pred only_a = forall y: L_a(y); {formula}"))
    };
    assert_same(&a.union(&b, &budget).unwrap(), &expected("only_a & leaf(x) | forall y: L_b(y)"));
    assert_same(&a.intersection(&b, &budget).unwrap(), &expected("false"));
    assert_same(&a.complement(&budget).unwrap(), &expected("only_a & ~leaf(x)"));
}

#[test]
fn many_variables_and_labels_are_routine() {
    let sets = joined(60, ", ", |i| format!("X{i}"));
    let chain = joined(59, " & ", |i| format!("X{i} sub X{}", i + 1));
    let pairs = format!(
        "free {}; {}",
        joined(30, ", ", |i| format!("A{i}")) + ", " + &joined(30, ", ", |i| format!("B{i}")),
        joined(30, " & ", |i| format!("A{i} = B{i}"))
    );
    let labels = format!(
        "alphabet {}; forall x: leaf(x) <-> {}",
        joined(1000, ", ", |i| format!("l{i}")),
        joined(500, " | ", |i| format!("L_l{}(x)", 2 * i))
    );
    for (text, states) in [(format!("free {sets}; {chain}"), 2), (pairs, 2), (labels, 3)] {
        let automaton = language(&text).compile(&Options::new()).unwrap();
        assert_eq!(automaton.horizontal_states(), states);
        assert!(automaton.to_text(&Budget::new()).unwrap().len() < 30_000);
    }
}

#[test]
fn many_free_nodes_may_all_be_one() {
    let nodes = joined(30, ", ", |i| format!("x{i}"));
    let chain = joined(29, " & ", |i| format!("N(x{i}, x{})", i + 1));
    let text = format!("alphabet a, b, c; free X, {nodes}, Y; L_b(x7) & Y(x3) & ~X(x9) -> {chain}");
    let counterexample = language(&text).counterexample(&Options::new()).unwrap().unwrap();
    assert_eq!(counterexample.forest().unwrap().to_string(), "b");
    let values: Vec<_> =
        counterexample.assignment().iter().map(|(_, value)| value.clone()).collect();
    assert_eq!(
        values,
        [vec![Value::Set(vec![])], vec![Value::Node(0); 30], vec![Value::Set(vec![0])]].concat()
    );

    let decision = language(&format!("free {nodes}; {chain}")).check(&Options::new()).unwrap();
    let sizes = [decision.example, decision.counterexample]
        .map(|model| model.unwrap().forest().unwrap().len());
    assert_eq!(sizes, [30, 1]);
}

#[test]
fn deep_and_long_formulas_need_no_deep_stack() {
    let depth = 10_000;
    let brackets = format!("exists x: {}leaf(x){}", "(~".repeat(depth), ")".repeat(depth));
    let alternating =
        format!("exists x: {}true{}", "leaf(x) & (root(x) | ".repeat(depth), ")".repeat(depth));
    let quantifiers = format!(
        "exists x: {} true",
        "forall y: y = x -> exists x: x = y & leaf(x) & ".repeat(depth / 2)
    );
    let conjuncts =
        format!("exists x: {}", joined(100_000, " & ", |i| format!("~L_l{}(x)", i % 50)));
    let sets = joined(depth, ", ", |i| format!("X{i}"));
    let chain =
        format!("free {sets}; {}", joined(depth - 1, " & ", |i| format!("X{i} sub X{}", i + 1)));
    for text in [brackets, alternating, quantifiers, conjuncts, chain] {
        assert_eq!(verdict(&text), Verdict::Satisfiable);
    }
    let path = format!("{}a{}", "a(".repeat(200_000), ")".repeat(200_000));
    assert_eq!(path.parse::<Forest>().unwrap().to_string(), path);
}

#[test]
fn a_least_witness_may_be_too_large_to_write() {
    let levels = joined(70, " ", |i| {
        format!(
            "pred full{}(x) = exists y, z: C(y, x) & N(y, z) & full{i}(y) & full{i}(z) & first(y) & last(z);",
            i + 1
        )
    });
    let text = format!("alphabet a; pred full0(x) = leaf(x); {levels} exists x: full70(x)");
    let example = language(&text).example(&Options::new()).unwrap().unwrap();
    assert!(example.is_omitted());
    assert_eq!(example.size().to_string(), ((1u128 << 71) - 1).to_string());
}

#[test]
fn forest_notation() {
    for (text, normal) in [
        ("0", "0"),
        ("f(a, b)", "f(a+b)"),
        ("A(b c) d", "A(b+c)+d"),
        (r#""a" + "NP-SBJ"("\"")"#, r#"a+"NP-SBJ"("\"")"#),
    ] {
        assert_eq!(text.parse::<Forest>().unwrap().to_string(), normal);
    }
}

#[test]
fn formulas_built_in_code_equal_their_text() {
    let logic = Builder::new();
    let (x, y, set, other) = (logic.node("x"), logic.node("y"), logic.set("X"), logic.set("Y"));
    let below = y.exists(
        (y.child_of(x) | y.descendant_of(x) & y.is_last()) & y.has_label("a") & y.is_in(set),
    );
    let beside = y.forall(
        logic
            .any([x.has_next_sibling(y), y.has_later_sibling(x), x.equals(y)])
            .implies(y.before(x).iff(y.is_first())),
    );
    let count = other.exists(
        other.subset_of(set)
            & !other.equals(set)
            & other.size_at_least(1)
            & set.size_modulo(NonZeroU64::new(2).unwrap(), 0),
    );
    let formula = logic.all([below, beside | x.is_root(), count | set.is_empty()]);
    let text = "free x, X;
        exists y: (C(y, x) | C+(y, x) & last(y)) & L_a(y) & y in X;
        (forall y: N(x, y) | N+(y, x) | x = y -> (before(y, x) <-> first(y))) | root(x);
        (exists Y: Y sub X & Y != X & size(Y) >= 1 & size(X) % 2 = 0) | empty(X);";
    assert_same(&logic.language(formula.clone()).unwrap(), &language(text));
    let closed = logic.language_over(formula.clone(), Alphabet::closed(["a", "b"])).unwrap();
    assert_same(&closed, &language(&format!("alphabet a, b; {text}")));

    let message = |result: weald::Result<Language>| result.unwrap_err().to_string();
    assert!(
        message(logic.language_over(formula, Alphabet::closed(["b"])))
            .contains("not in the alphabet")
    );
    assert!(message(logic.language(x.equals(logic.node("x")))).contains("two free variables"));
    assert!(message(logic.language(logic.node("<end>").is_root())).contains("cannot be called"));
    let endless = logic.language(set.size_at_least(u64::MAX)).unwrap().compile(&Options::new());
    assert!(endless.unwrap_err().to_string().contains("limit"));
    let stranger = Builder::new();
    assert!(message(logic.language(x.equals(stranger.node("z")))).contains("another builder"));
}
