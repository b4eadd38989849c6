//! Random programs in all four modes, against `mona -o0`.
//!
//! `WEALD_PROGRAMS` is how many to try in all, and `WEALD_SEED` is the first seed.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;

use weald::mona::{DontCare, Notation, Program, WordAutomaton};
use weald::{Budget, Decision, Model, Optimization, Options, Source, Value};

use super::programs::{self, HEADERS, IMPORTS};
use super::table::{self, Table};

/// What MONA prints for a program, or `None` if it crashes or cannot reorder an import.
pub fn mona(folder: &Path, flags: &str, text: &str) -> Option<String> {
    std::fs::write(folder.join("input.mona"), text).unwrap();
    let mut command = Command::new("mona");
    command.args(["-o0", "-q"]).args(flags.split_whitespace()).arg("input.mona");
    let output = command.current_dir(folder).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    let refused = report.contains("Error") && !report.contains("Variable ordering does not match");
    assert!(!refused, "MONA refuses the program: {report}");
    output.status.success().then_some(report)
}

/// Half of the runs have every optimisation, and the rest a random part of them.
fn options(seed: u64) -> Options {
    let mut random = fastrand::Rng::with_seed(!seed);
    let odds = [0, 0, 0, 1, 2, 4][random.usize(..6)];
    let off = Optimization::ALL.iter().filter(|_| random.usize(..5) < odds);
    let options = off.copied().fold(Options::new(), Options::without);
    let budget = Budget::new().with_threads(random.usize(1..=2)).with_max_memory(2 << 30);
    let options = options.with_budget(budget);
    let cap = 1 << random.u32(..11);
    if random.bool() { options.with_first_cap(cap) } else { options }
}

#[track_caller]
fn same<T: PartialEq + Debug>(what: &str, ours: T, theirs: T) -> Result<(), String> {
    if ours == theirs { Ok(()) } else { Err(format!("{what}:\nweald {ours:?}\nMONA  {theirs:?}")) }
}

fn witnesses(decision: &Decision) -> impl Iterator<Item = (&Model, bool)> {
    let both = [(&decision.example, true), (&decision.counterexample, false)];
    both.into_iter().filter_map(|(model, value)| Some((model.as_ref()?, value)))
}

pub fn lengths(decision: &Decision) -> [Option<String>; 2] {
    let models = [&decision.example, &decision.counterexample];
    models.map(|model| model.as_ref().map(|model| model.size().to_string()))
}

fn table_of(automaton: &WordAutomaton) -> Table {
    let mut text = Vec::new();
    automaton.write(Notation::Table, &mut text, &Budget::new()).unwrap();
    Table::read(&String::from_utf8(text).unwrap())
}

/// An assertion that leaves only this model of a program about trees.
fn pin(model: &Model, text: &str) -> String {
    let set = |name: &str, nodes: &[usize]| {
        let nodes: Vec<_> = nodes.iter().map(|&node| model.path(node).unwrap()).collect();
        match nodes[..] {
            [] => format!("assert empty({name});\n"),
            _ => format!("assert {name} = {{{}}};\n", nodes.join(", ")),
        }
    };
    let declared = text.split_once("allpos ").and_then(|(_, rest)| rest.split(';').next());
    let all = declared.or(text.starts_with("m2l").then_some("$"));
    let nodes: Vec<_> = (0..usize::try_from(model.size()).unwrap()).collect();
    let values = model.assignment().iter().map(|(name, value)| match value {
        Value::Node(node) => format!("assert {name} = {};\n", model.path(*node).unwrap()),
        Value::Set(nodes) => set(name, nodes),
        _ => format!("assert {name} <=> {};\n", *value == Value::Bool(true)),
    });
    values.chain(all.map(|name| set(name, &nodes))).collect()
}

/// Whether MONA could answer, or how the two differ.
pub fn compare(program: &programs::Program, folder: &Path, seed: u64) -> Result<bool, String> {
    let (options, text) = (options(seed), &program.for_mona);
    let Some(report) = mona(folder, if program.is_tree { "" } else { "-w" }, text) else {
        return Ok(false);
    };
    let parsed = Program::parse(&Source::new("random", &program.text), options.budget()).unwrap();
    let language = &parsed.language;
    let decision = language.check(&options).unwrap();
    if !program.is_tree && !Table::read(&report).is_deterministic() {
        return Ok(false);
    }
    same("verdict", decision.verdict, table::verdict(&report))?;
    if program.is_tree {
        let found = |report: &str| ["A satisfying", "A counter"].map(|line| report.contains(line));
        let ours = [decision.example.is_some(), decision.counterexample.is_some()];
        same("which witnesses exist", ours, found(&report))?;
        for (model, value) in witnesses(&decision) {
            let pinned = pin(model, text);
            let Some(report) = mona(folder, "", &format!("{text}{pinned}")) else {
                return Ok(false);
            };
            same(&format!("the witness\n{pinned}"), [value, !value], found(&report))?;
        }
        return Ok(true);
    }
    let theirs = Table::read(&report).renumbered();
    let (automaton, eager) =
        WordAutomaton::compile_and_check(language, DontCare::Keep, &options).unwrap();
    same("automaton", &table_of(&automaton), &theirs)?;
    for decision in [&decision, &eager] {
        same("least lengths", lengths(decision), table::lengths(&report))?;
        for (model, value) in witnesses(decision) {
            same(&format!("the value of {model:?}"), Some(value), theirs.run(model))?;
        }
    }
    for export in &parsed.exports {
        // MONA can lose a variable that a predicate uses only through another's restriction.
        let file = match Program::parse(&Source::read(&export.file).unwrap(), options.budget()) {
            Err(_) if text.contains("pred") => return Ok(false),
            file => file.unwrap(),
        };
        // After a call it can also drop or add a variable whose track does not matter.
        // It also lists those of a `prefix` that is never defined.
        let unreliable = text.contains("pred") || text.contains("prefix");
        if export.language.variables() != file.language.variables() && unreliable {
            return Ok(false);
        }
        let [ours, theirs] = [&export.language, &file.language]
            .map(|language| WordAutomaton::compile(language, DontCare::Keep, &options).unwrap());
        same("export", table_of(&ours), table_of(&theirs))?;
    }
    if let Some(report) = seed.is_multiple_of(3).then(|| mona(folder, "-u -w", text)).flatten() {
        let ours = WordAutomaton::compile(language, DontCare::Reject, &options).unwrap();
        same("unrestricted automaton", table_of(&ours), Table::read(&report).renumbered())?;
    }
    Ok(true)
}

fn run(mode: usize) {
    let Some(_) = crate::common::program("mona") else { return };
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (number("WEALD_SEED", 0), number("WEALD_PROGRAMS", 600) / 4);
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    for (index, (text, _)) in IMPORTS.iter().enumerate() {
        let automaton = mona(folder, "-xw", text).unwrap();
        std::fs::write(folder.join(format!("{index}.dfa")), automaton).unwrap();
    }
    let (mut answered, mut failures) = (0, Vec::new());
    for seed in first..first + count {
        let mut random = fastrand::Rng::with_seed(4 * seed + mode as u64);
        let choices: Vec<u8> = (0..400).map(|_| random.u8(..240)).collect();
        let program = |choices: &[u8]| programs::generate(HEADERS[mode], choices, folder);
        let attempt = |choices: &[u8]| {
            catch_unwind(AssertUnwindSafe(|| compare(&program(choices), folder, seed)))
                .unwrap_or_else(|_| Err("a panic".to_owned()))
        };
        match attempt(&choices) {
            Ok(compared) => answered += u64::from(compared),
            Err(mut difference) => {
                let fails =
                    |choices: &[u8]| attempt(choices).map_err(|new| difference = new).is_err();
                let text = program(&programs::shrink(choices, fails)).text;
                failures
                    .push(format!("seed {seed}, with {:?}:\n{text}\n{difference}", options(seed)));
            }
        }
        if failures.len() == 25 {
            break;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    println!("{}: {answered} of {count} programs compared", HEADERS[mode]);
    assert!(answered >= count * 9 / 10, "MONA answered only {answered} of {count} programs");
}

#[test]
fn ws1s() {
    run(0);
}

#[test]
fn m2l_str() {
    run(1);
}

#[test]
fn ws2s() {
    run(2);
}

#[test]
fn m2l_tree() {
    run(3);
}
