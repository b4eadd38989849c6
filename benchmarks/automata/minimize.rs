//! Times the minimiser on automata of 10^5, 10^6 and 10^7 transitions: `cargo bench --bench minimize`.

use std::time::Instant;

use weald::{Alphabet, Budget, Result, Tables};

/// Makes an automaton with about so many transitions, and says how many of its horizontal states
/// are inequivalent, where that is known.
type Family = fn(usize) -> Result<(Tables, Option<usize>)>;

fn tables(
    (horizontal, vertical): (usize, usize),
    accepts: impl FnMut(usize) -> bool,
    mut step: impl FnMut(usize, usize) -> usize,
    mut output: impl FnMut(usize, usize) -> usize,
) -> Result<Tables> {
    let steps = (0..horizontal * vertical).map(|at| step(at / vertical, at % vertical) as u32);
    let outputs = (0..horizontal * 2).map(|at| output(at / 2, at % 2) as u32);
    let accepting = (0..horizontal).map(accepts).collect();
    Tables::new(Alphabet::closed(["a", "b"]), 0, accepting, steps.collect(), outputs.collect())
}

fn random(size: (usize, usize)) -> Result<(Tables, Option<usize>)> {
    let [mut a, mut b, mut c] = [1, 2, 3].map(fastrand::Rng::with_seed);
    Ok((tables(size, |_| a.bool(), |_, _| b.usize(..size.0), |_, _| c.usize(..size.1))?, None))
}

/// "There are at least n roots labelled `a`": Moore's algorithm takes n rounds.
fn sibling_chain(transitions: usize) -> Result<(Tables, Option<usize>)> {
    let last = transitions / 2 - 1;
    let chain =
        tables((last + 1, 2), |s| s == last, |s, q| (s + q).min(last), |_, label| 1 - label)?;
    Ok((chain, Some(last + 1)))
}

/// "The height is at least n": the n rounds alternate between the two sorts.
fn height_chain(transitions: usize) -> Result<(Tables, Option<usize>)> {
    let last = transitions.isqrt();
    let chain =
        tables((last + 1, last), |s| s == last, |s, q| s.max(q + 1), |s, _| s.min(last - 1))?;
    Ok((chain, Some(last + 1)))
}

fn main() -> Result<()> {
    let families: [(&str, Family); 4] = [
        ("random, square", |transitions| random((transitions.isqrt(), transitions.isqrt()))),
        ("random, 8 vertical states", |transitions| random((transitions / 8, 8))),
        ("chain of siblings", sibling_chain),
        ("chain of ancestors", height_chain),
    ];
    println!("| Automaton | 10^5 | 10^6 | 10^7 | Growth |\n| --- | ---: | ---: | ---: | ---: |");
    for (name, family) in families {
        let mut times = Vec::new();
        for transitions in [100_000, 1_000_000, 10_000_000] {
            let (tables, expected) = family(transitions)?;
            let mut best = f64::INFINITY;
            for _ in 0..5 {
                let started = Instant::now();
                let minimal = tables.minimize(&Budget::new())?;
                best = best.min(started.elapsed().as_secs_f64() * 1e3);
                assert!(expected.is_none_or(|states| states == minimal.horizontal_states()));
            }
            times.push(best);
        }
        let growth = format!("{:.1}x, {:.1}x", times[1] / times[0], times[2] / times[1]);
        println!(
            "| {name} | {:.1} ms | {:.1} ms | {:.0} ms | {growth} |",
            times[0], times[1], times[2]
        );
    }
    Ok(())
}
