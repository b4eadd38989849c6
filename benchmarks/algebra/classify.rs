//! Times the classifier and the enumeration of monoids: `cargo bench --bench algebra`.

use std::time::Instant;

use weald::algebra::{Class, Classifier, Transformations};
use weald::{Alphabet, Automaton, Budget, Language, Options, Result, Tables};

/// A language over `a` and `b` whose horizontal and vertical states are the same.
fn language(
    states: u32,
    accepts: impl Fn(u32) -> bool,
    sum: impl Fn(u32, u32) -> u32,
    root: impl Fn(u32, bool) -> u32,
) -> Result<Automaton> {
    let steps = (0..states * states).map(|at| sum(at / states, at % states)).collect();
    let outputs = (0..states * 2).map(|at| root(at / 2, at % 2 == 0)).collect();
    let accepting = (0..states).map(accepts).collect();
    Tables::new(Alphabet::closed(["a", "b"]), 0, accepting, steps, outputs)?
        .minimize(&Budget::new())
}

/// Languages with a large H, each with its least order of local testability.
fn families() -> Result<Vec<(&'static str, Automaton, Option<usize>)>> {
    let chain = |root: fn(u32, bool) -> u32| language(500, |s| s == 499, u32::max, root);
    let run = chain(|s, a| if s == 499 { s } else { (s + 1) * u32::from(a) })?;
    let height = chain(|s, _| (s + 1).min(499))?;
    let count = chain(|s, a| (s + u32::from(a)).min(499))?;
    // Bit i says that there is an `a` at depth i.
    let level = language(512, |s| s >= 256, |s, t| s | t, |s, a| (s << 1 | u32::from(a)) & 511)?;
    // The most `a` on a path, up to 19, beside the most `b`, up to 24.
    let both = language(
        500,
        |s| s == 499,
        |s, t| (s / 25).max(t / 25) * 25 + (s % 25).max(t % 25),
        |s, a| (s / 25 + u32::from(a)).min(19) * 25 + (s % 25 + u32::from(!a)).min(24),
    )?;
    Ok(vec![
        ("A path has 499 consecutive `a`", run, Some(499)),
        ("A path has 499 nodes", height, Some(499)),
        ("A path has 499 `a`", count, None),
        ("There is an `a` at depth 8", level, Some(10)),
        ("A path has 19 `a`, and one has 24 `b`", both, None),
    ])
}

/// The best of three runs, in seconds, and the result.
fn timed<T>(work: impl Fn() -> Result<T>) -> Result<(f64, T)> {
    let run = || {
        let started = Instant::now();
        work().map(|value| (started.elapsed().as_secs_f64(), value))
    };
    let (first, second, third) = (run()?.0, run()?.0, run()?);
    Ok((first.min(second).min(third.0), third.1))
}

/// The least order, after building the witness if there is none.
fn local_order(automaton: &Automaton) -> Result<Option<usize>> {
    let mut classifier = Classifier::new(automaton, &Options::new())?;
    let order = classifier.decide(Class::LocallyTestable)?.order;
    assert!(order.is_some() || classifier.violation(Class::LocallyTestable, 3)?.is_some());
    Ok(order)
}

fn main() -> Result<()> {
    println!("| Language | Size of H | Order | Local testability | All four classes |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (name, automaton, expected) in families()? {
        let (local, order) = timed(|| local_order(&automaton))?;
        assert_eq!(order, expected);
        let started = Instant::now();
        let mut classifier = Classifier::new(&automaton, &Options::new())?;
        Class::ALL.iter().try_for_each(|&class| classifier.violation(class, 3).map(drop))?;
        let all = started.elapsed().as_secs_f64();
        let (size, order) = (automaton.horizontal_states(), order.map(|order| order.to_string()));
        let order = order.as_deref().unwrap_or("none");
        println!("| {name} | {size} | {order} | {local:.2} s | {all:.2} s |");
    }

    let runs =
        (2..=30).map(|n| format!("pred run{n}(x) = L_a(x) & exists y: C(y, x) & run{}(y);", n - 1));
    let text = format!(
        "alphabet a, b; pred run1(x) = L_a(x); {} exists x: run30(x)",
        runs.collect::<String>()
    );
    let (seconds, order) =
        timed(|| local_order(&text.parse::<Language>()?.compile(&Options::new())?))?;
    assert_eq!(order, Some(30));
    println!("\nThe order of 30 consecutive `a`, from the formula: {:.1} ms", seconds * 1e3);

    let maps = [[1, 2, 3, 4, 5, 6, 0], [1, 0, 2, 3, 4, 5, 6], [1, 1, 2, 3, 4, 5, 6]];
    let generators = Transformations::new(7, maps.map(Vec::from).into())?;
    let (seconds, monoid) = timed(|| generators.enumerate(&Budget::new()))?;
    assert_eq!(monoid.size(), 823_543);
    println!("The 823,543 maps on 7 points, with both Cayley graphs: {seconds:.2} s");
    Ok(())
}
