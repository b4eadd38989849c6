//! Valid texts of a type.
//!
//! Candidates come from the type's parts: stock values, texts of the lengths that it asks for, numbers
//! and times beside its bounds, and matches of its patterns. Each is tested against the whole type,
//! so a sample is always valid; but a type whose facets are hard to meet at once may get none.

use fastrand::Rng;
use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::{Builtin, Form, Value};
use super::constant::Constant;
use super::definition::{Datatype, Leaf, Variety};
use super::facet::Facet;
use super::number::{power_of_ten, write_decimal};
use super::regular::Regular;

/// How many samples [`Datatype::samples`] gives at most.
const SAMPLES: usize = 12;
/// How many candidates in a row may fail before the search ends.
const PATIENCE: usize = 300;
/// No sample is made longer than this.
const LONGEST: usize = 100_000;
/// How many places after the point are tried beside a bound.
const MOST_PLACES: usize = 18;

impl Datatype {
    /// A few valid texts, the plainest first. They need no namespace prefix to be declared.
    pub fn samples(&self) -> Vec<String> {
        self.texts().take(SAMPLES).collect()
    }

    /// Distinct valid texts, for as long as more can be found: enough for the IDs of a document.
    pub fn texts(&self) -> impl Iterator<Item = String> + '_ {
        let mut candidates = self.candidates();
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let is_new = |text: &String| seen.insert(text.clone()) && self.accepts(text, &|_| None);
            candidates.by_ref().take(PATIENCE).find(is_new)
        })
    }

    /// Texts just inside and just outside the limits that the definition names. If the type and
    /// another differ, it is likely to be on one of these or of the other's.
    pub fn edges(&self) -> Vec<String> {
        let of_leaf = |leaf: &Leaf| match leaf {
            Leaf::Value(constant) => vec![constant.text().to_owned()],
            Leaf::Data(datatype) => datatype.edges(),
        };
        let (mut edges, mut lengths) = (Vec::new(), Vec::new());
        for facet in &self.0.facets {
            match facet {
                Facet::Count(_, count) if *count > LONGEST => {}
                Facet::Count("totalDigits", count) => {
                    edges.extend([*count, count + 1].map(|count| "1".repeat(count)))
                }
                Facet::Count("fractionDigits", count) => {
                    edges.extend(
                        [*count, count + 1].map(|count| format!("0.{}", "1".repeat(count))),
                    );
                }
                Facet::Count(_, count) => {
                    lengths.extend([count.saturating_sub(1), *count, count + 1])
                }
                Facet::Bound(_, bound) => edges.extend(beside(bound)),
                Facet::Enumeration(values) => {
                    edges.extend(values.iter().map(|value| value.text().to_owned()))
                }
                Facet::Pattern(_) => {}
            }
        }
        match self.variety() {
            Variety::Atomic(builtin) => {
                edges.extend(stock(builtin, &lengths));
                if let Form::Integer(least, most) = builtin.form {
                    let beyond = [least.checked_sub(1), most.checked_add(1)];
                    edges.extend(beyond.iter().flatten().map(i128::to_string));
                }
            }
            Variety::List(items) => {
                edges.extend(lists(items, &lengths));
                edges.extend(items.items().into_iter().flat_map(of_leaf));
            }
            Variety::Union(members) => edges.extend(members.iter().flat_map(Datatype::edges)),
            Variety::Except(base, others) => {
                edges.extend(others.iter().flat_map(of_leaf).chain(base.edges()))
            }
        }
        edges
    }

    fn candidates(&self) -> Box<dyn Iterator<Item = String> + '_> {
        let (mut planned, mut lengths, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
        for facet in &self.0.facets {
            match facet {
                Facet::Enumeration(values) => {
                    return Box::new(values.iter().map(|value| value.text().to_owned()));
                }
                Facet::Count(name, count) if name.ends_with("Length") => {
                    lengths.extend(Some(*count).filter(|&count| count <= LONGEST));
                }
                Facet::Count(..) => {}
                Facet::Bound(_, bound) => planned.extend(beside(bound)),
                Facet::Pattern(pattern) => patterns.push(pattern),
            }
        }
        lengths.sort_unstable();
        let stock: Vec<String> = match self.variety() {
            Variety::Atomic(builtin) => stock(builtin, &lengths),
            Variety::List(items) => lists(items, &lengths),
            Variety::Union(members) => {
                let samples: Vec<_> = members.iter().map(Datatype::samples).collect();
                let ranked = (0..SAMPLES)
                    .flat_map(|rank| samples.iter().filter_map(move |own| own.get(rank)));
                ranked.cloned().collect()
            }
            Variety::Except(base, _) => return Box::new(base.texts()),
        };
        let stem = stock.first().cloned().unwrap_or_default();
        let least = lengths.first().copied().unwrap_or(0);
        let mut random = Rng::with_seed(0);
        // The variety grows slowly with each round, so that few candidates are repeats.
        let varied =
            (0usize..).map(move |round| match patterns.get(round % patterns.len().max(1)) {
                Some(pattern) => {
                    let extra = match round % 3 {
                        0 => least.max(1),
                        1 => round.isqrt(),
                        _ => round.isqrt().isqrt() + 1,
                    };
                    pattern.generate(&mut random, extra, LONGEST).unwrap_or_default()
                }
                None => numbered(
                    &stem,
                    round / 2 + 2,
                    lengths.first().copied().filter(|_| round % 2 == 1),
                ),
            });
        Box::new(stock.into_iter().chain(planned).chain(varied))
    }
}

/// A text that ends in a number, and has this length if one is given.
fn numbered(stem: &str, number: usize, length: Option<usize>) -> String {
    match length {
        Some(length) => format!("{number:a>length$}", length = length.min(usize::from(u16::MAX))),
        None => format!("{stem}{number}"),
    }
}

fn stock(builtin: &Builtin, lengths: &[usize]) -> Vec<String> {
    let mut texts: Vec<String> = builtin.samples.split('|').map(str::to_owned).collect();
    if let Form::Integer(least, most) = builtin.form {
        let ends = [most, least].into_iter().filter(|end| ![i128::MIN, i128::MAX].contains(end));
        texts.extend(ends.map(|end| end.to_string()));
    }
    let sized = lengths.iter().map(|&length| match builtin.form {
        Form::Hexadecimal => "00".repeat(length),
        Form::Base64 => "AAAA".repeat(length / 3) + ["", "AA==", "AAA="][length % 3],
        _ => "a".repeat(length),
    });
    texts.extend(sized);
    // An empty text is the least helpful sample, so it comes last.
    texts.sort_by_key(String::is_empty);
    texts
}

fn lists(items: &Regular<Leaf>, lengths: &[usize]) -> Vec<String> {
    let words = |leaf: &Leaf| -> Vec<String> {
        let mut words = match leaf {
            Leaf::Value(constant) => vec![constant.text().to_owned()],
            Leaf::Data(datatype) => datatype.samples(),
        };
        words.retain(|word| word.split_ascii_whitespace().count() == 1);
        words
    };
    let known: FxHashMap<&Leaf, Vec<String>> =
        items.items().into_iter().map(|leaf| (leaf, words(leaf))).collect();
    let mut random = Rng::with_seed(0);
    let sizes = [1, 2, 0].iter().chain(lengths).cycle().take(SAMPLES * 4);
    let generated = sizes.enumerate().filter_map(|(round, &extra)| {
        let (mut leaves, mut fuel) = (Vec::new(), LONGEST);
        items.generate(&mut random, extra, &mut fuel, &mut leaves)?;
        let word = |leaf| {
            let words: &Vec<String> = &known[leaf];
            words.get(round / 4 % words.len().max(1)).map(String::as_str)
        };
        Some(leaves.into_iter().map(word).collect::<Option<Vec<_>>>()?.join(" "))
    });
    let mut texts: Vec<String> = generated.collect();
    texts.sort_by_key(String::is_empty);
    texts
}

/// A bound, and texts a little above and below it.
fn beside(bound: &Constant) -> Vec<String> {
    let text = bound.text();
    let mut texts = vec![text.to_owned()];
    let number = bound.atoms.first().and_then(|atom| match &atom.value {
        Value::Decimal(number) => Some(number.clone()),
        Value::Floating(bits) => BigRational::from_float(f64::from_bits(*bits)),
        _ => None,
    });
    if let Some(number) = number {
        for places in 0..=MOST_PLACES {
            let step = BigRational::from(power_of_ten(places)).recip();
            texts.extend(
                [&number + &step, &number - &step].map(|near| write_decimal(&near, places)),
            );
        }
        // Adding one does not move a large floating-point number.
        texts.push(write_decimal(&(&number + &number), 0));
        return texts;
    }
    // A time or a duration: each of its fields in turn, one more and one less.
    let mut start = 0;
    for field in text.split(|c: char| !c.is_ascii_digit()) {
        let (before, after) = (&text[..start], &text[start + field.len()..]);
        let near =
            field.parse::<u64>().into_iter().flat_map(|n| [n.checked_add(1), n.checked_sub(1)]);
        let width = field.len();
        texts.extend(near.flatten().map(|near| format!("{before}{near:0width$}{after}")));
        start += field.len() + 1;
    }
    texts
}
