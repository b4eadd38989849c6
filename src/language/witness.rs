//! Unfolding a derivation into a model.

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::extent;
use crate::automata::symbolic::{Derivation, Step};
use crate::compile::Problem;
use crate::kernel::error::{Error, Result};
use crate::kernel::forest::ForestBuilder;
use crate::kernel::model::{Model, Structure, Value};
use crate::kernel::options::Options;
use crate::kernel::signature::{Kind, Shape, Variable};
use crate::kernel::work::Space;

/// `tracks` has the track of each of `variables`. Letters may have other tracks too.
pub(crate) fn unfold(
    derivation: &Derivation,
    problem: &Problem,
    variables: &[Variable],
    tracks: &[u32],
    options: &Options,
) -> Result<Model> {
    let shape = problem.store.shape;
    let has_end = variables.iter().any(|variable| variable.name == extent::END);
    let mut size = match shape {
        // The letters that hold the Booleans and mark the end are not positions.
        Shape::Word => {
            derivation.size.checked_sub(&BigUint::from(1 + u8::from(has_end))).unwrap_or_default()
        }
        _ => derivation.size.clone(),
    };
    let Some(nodes) =
        usize::try_from(&size).ok().filter(|&nodes| nodes as u64 <= options.max_witness)
    else {
        return Ok(Model {
            shape,
            size,
            structure: Structure::Omitted,
            assignment: Vec::new(),
            least: true,
        });
    };
    options
        .budget
        .reserve(Space::WORD * 12 * nodes)
        .map_err(|limit| Error::from(limit).during("writing out a witness"))?;
    let (structure, letters, booleans) = match shape {
        Shape::Forest => {
            let (structure, letters) = forest(&derivation.steps, problem);
            (structure, letters, None)
        }
        Shape::Word => {
            let mut letters = word(&derivation.steps);
            let first = (!letters.is_empty()).then(|| letters.remove(0));
            (Structure::Word, letters, first)
        }
        Shape::Tree => {
            let (structure, letters) = tree(&derivation.steps);
            let root = letters.first().copied();
            let marks_root = |(variable, track): (&Variable, &u32)| {
                variable.kind != Kind::Bool && root.is_some_and(|letter| letter.contains(track))
            };
            // The empty tree needs a letter too, to hold the Booleans.
            if letters.len() == 1 && !variables.iter().zip(tracks).any(marks_root) {
                size = BigUint::ZERO;
                (Structure::Tree(Vec::new()), Vec::new(), root)
            } else {
                (structure, letters, root)
            }
        }
    };
    let value = |variable: &Variable, track: &u32| {
        let mut marked =
            (0..letters.len()).filter(|&node| letters[node].binary_search(track).is_ok());
        match variable.kind {
            Kind::Node => Value::Node(marked.next().unwrap_or(0)),
            Kind::Set => Value::Set(marked.collect()),
            Kind::Bool => Value::Bool(booleans.is_some_and(|letter| letter.contains(track))),
        }
    };
    let assignment = variables
        .iter()
        .zip(tracks)
        .filter(|(variable, _)| !extent::is_hidden(&variable.name))
        .map(|(variable, track)| (variable.name.clone(), value(variable, track)));
    Ok(Model { shape, size, structure, assignment: assignment.collect(), least: true })
}

/// The letter of each node.
type Letters<'a> = Vec<&'a [u32]>;

fn forest<'a>(steps: &'a [Step], problem: &Problem) -> (Structure, Letters<'a>) {
    let (alphabet, bits) = (&problem.alphabet, problem.alphabet.bits());
    let (mut builder, mut letters) = (ForestBuilder::default(), Vec::new());
    // `None` closes a node.
    let mut pending = vec![steps.last()];
    while let Some(step) = pending.pop() {
        match step {
            None => builder.close(),
            Some(Step::Start) => {}
            Some(&Step::Combine { left, right }) => {
                pending.extend([steps.get(right), steps.get(left)])
            }
            Some(Step::Read { from, letter }) => {
                let label: usize = letter
                    .iter()
                    .filter(|&&track| track < bits)
                    .map(|track| 1 << (bits - 1 - track))
                    .sum();
                builder.open(alphabet.example(label.min(alphabet.len() - 1)));
                letters.push(&letter[..]);
                pending.extend([None, steps.get(*from)]);
            }
        }
    }
    (Structure::Forest(builder.finish()), letters)
}

fn word(steps: &[Step]) -> Letters<'_> {
    steps
        .iter()
        .filter_map(
            |step| if let Step::Read { letter, .. } = step { Some(&letter[..]) } else { None },
        )
        .collect()
}

fn tree(steps: &[Step]) -> (Structure, Letters<'_>) {
    let (mut parents, mut letters) = (Vec::new(), Vec::new());
    let mut pending = vec![(steps.len() - 1, None)];
    while let Some((step, parent)) = pending.pop() {
        if let Step::Read { from, letter } = &steps[step] {
            if let Step::Combine { left, right } = steps[*from] {
                pending.extend([
                    (right, Some((parents.len(), true))),
                    (left, Some((parents.len(), false))),
                ]);
            }
            parents.push(parent);
            letters.push(&letter[..]);
        }
    }
    (Structure::Tree(parents), letters)
}
