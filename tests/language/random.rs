//! Seeded random formulas against the direct evaluator, under every setting of the optimisations.

use fastrand::Rng;
use weald::{Automaton, Budget, Language, Optimization, Options, Source};

use crate::common::formulas::{self, Formula, LABELS, Values, Var};
use crate::common::seeds;

struct Case {
    formula: Formula,
    free: Vec<Var>,
    labels: usize,
    text: String,
}

fn case(seed: u64, depth: usize) -> Case {
    let random = &mut Rng::with_seed(seed);
    let labels = random.usize(1..=3);
    let mut free = vec![(false, 0), (true, 0), (false, 1), (true, 1)];
    free.retain(|_| random.usize(..4) == 0);
    let formula = formulas::random_formula(random, depth, labels, &free);
    let names: Vec<_> = free.iter().map(|&var| formulas::name(var)).collect();
    let declaration =
        if free.is_empty() { String::new() } else { format!("free {};", names.join(", ")) };
    let text = format!("alphabet {}; {declaration} {formula}", LABELS[..labels].join(", "));
    Case { formula, free, labels, text }
}

#[test]
fn automata_and_witnesses_agree_with_the_definition() {
    let forests = [5, 4, 3]
        .into_iter()
        .zip(1..)
        .map(|(nodes, labels)| formulas::small_forests(nodes, labels));
    let forests: Vec<_> = forests.collect();
    for Case { formula, free, labels, text } in seeds(400).map(|seed| case(seed, 4)) {
        let language: Language = text.parse().unwrap();
        let automaton = language.compile(&Options::new()).unwrap();
        let mut least = [None, None];
        let forests = forests[labels - 1].iter().filter(|forest| forest.len() + free.len() <= 5);
        for forest in forests.clone() {
            for values in Values::default().vary(&free, forest.len()) {
                let holds = formula.holds(forest, values);
                assert_eq!(
                    automaton.accepts(forest, &values.assignment(&free)).unwrap(),
                    holds,
                    "{text} on {forest} with {values:?}"
                );
                least[usize::from(holds)].get_or_insert(forest.len());
            }
        }
        let tried = forests.map(|forest| forest.len()).max().unwrap();
        let decisions = [Options::new(), Options::new().with_first_cap(20)]
            .map(|options| language.check(&options).unwrap());
        for (holds, model) in decisions
            .into_iter()
            .flat_map(|found| [(false, found.counterexample), (true, found.example)])
        {
            let forest = model.as_ref().map(|model| model.forest().unwrap());
            assert_eq!(
                forest.map(|forest| forest.len()).filter(|&size| size <= tried),
                least[usize::from(holds)],
                "{text}"
            );
            if let Some((model, forest)) =
                model.as_ref().zip(forest).filter(|(_, forest)| forest.len() < 8)
            {
                assert_eq!(
                    formula.holds(forest, Values::of(model.assignment())),
                    holds,
                    "{text} on {forest}"
                );
            }
        }
    }
}

#[test]
fn optimisations_change_neither_the_automaton_nor_the_witness_sizes() {
    for seed in seeds(300) {
        let text = case(!seed, 5).text;
        let language: Language = text.parse().unwrap();
        let answers = |off: &[Optimization], first_cap| {
            let options = off
                .iter()
                .copied()
                .fold(Options::new().with_first_cap(first_cap), Options::without);
            let decision = language.check(&options).unwrap();
            let sizes = [decision.example, decision.counterexample]
                .map(|model| model.map(|model| model.size().clone()));
            (language.compile(&options).unwrap().to_text(&Budget::new()).unwrap(), sizes)
        };
        let (plain, mut random) = (answers(Optimization::ALL, u64::MAX), Rng::with_seed(seed));
        for first_cap in [1 << 16, random.u64(1..300)] {
            assert_eq!(answers(&[], first_cap), plain, "{text} from cap {first_cap}");
        }
        let some: Vec<_> = Optimization::ALL.iter().copied().filter(|_| random.bool()).collect();
        assert_eq!(answers(&some, 1 << random.u32(..14)), plain, "{text} without {some:?}");
    }
}

#[test]
fn stored_automata_read_back_as_the_same_language() {
    let (budget, options) = (Budget::new(), Options::new());
    for Case { text, .. } in seeds(100).map(|seed| case(seed, 4)) {
        let language: Language = text.parse().unwrap();
        let stored = language.compile(&options).unwrap().to_text(&budget).unwrap();
        let automaton = Automaton::parse(&Source::new("stored", stored.as_str()), &budget).unwrap();
        assert_eq!(automaton.to_text(&budget).unwrap(), stored, "{text}");
        assert_eq!(
            Language::from(automaton).distinguish(&language, &options).unwrap(),
            None,
            "{text}"
        );
    }
}
