//! Morphisms of forest algebras: from the free algebra, and between finite ones.

use super::forest_algebra::vertical_generators;
use super::monoid::{Element, Generator, Monoid, Transformations, all_below, firsts};
use super::{Context, ForestAlgebra, MonoidAutomaton};
use crate::automata::forest::Alphabet;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::{Error, Limit, Result};
use crate::kernel::forest::{Event, Forest};
use crate::kernel::ids::IdVec;
use crate::kernel::work::{Space, Work};

/// A morphism from the forests and contexts over an alphabet to a finite algebra, with a set of
/// accepting elements of H. It is fixed by the image of each rooting `a(□)`.
///
/// ```
/// use weald::algebra::MonoidAutomaton;
/// use weald::{Language, Options};
///
/// let options = Options::new();
/// let automaton = "alphabet a, b; exists x: L_a(x)".parse::<Language>()?.compile(&options)?;
/// let budget = options.budget();
/// let morphism = MonoidAutomaton::syntactic(&automaton, budget)?.morphism(budget)?;
/// let value = morphism.of_forest(&"b(b + a(b))".parse()?)?;
/// assert_eq!(morphism.representatives(&options)?.forest(value)?.unwrap().to_string(), "a");
/// # Ok::<(), weald::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Morphism {
    pub(super) algebra: ForestAlgebra,
    pub(super) automaton: MonoidAutomaton,
    pub(super) labels: Vec<u32>,
}

impl MonoidAutomaton {
    /// The morphism onto the algebra that the rootings and insertions generate.
    ///
    /// After [`MonoidAutomaton::syntactic`] it is the syntactic morphism, and after
    /// [`MonoidAutomaton::from_tables`] it leads to the transition algebra.
    pub fn morphism(&self, budget: &Budget) -> Result<Morphism> {
        budget
            .reserve(Space::ID * 8 * self.states.size() * (self.states.generators().len() + 1))?;
        let (algebra, labels) =
            ForestAlgebra::generated(self.states.clone(), &self.rootings, budget)?;
        Ok(Morphism { algebra, automaton: self.clone(), labels })
    }

    /// The generators of that algebra's V, as maps of the states, without enumerating V.
    pub fn vertical_generators(&self, budget: &Budget) -> Result<Transformations> {
        budget.step("finding generators of V", |meter| Ok(self.vertical_origins(meter)?.0))
    }

    /// The generators of V, and the first place of each in the list of the rootings and then of
    /// `h + □` and `□ + h` for each generator h of H.
    pub(super) fn vertical_origins(
        &self,
        meter: &mut Meter,
    ) -> Result<(Transformations, IdVec<Generator, usize>), Limit> {
        let (maps, places) = vertical_generators(&self.states, &self.rootings, meter)?;
        Ok((maps, firsts(&places)))
    }
}

impl Morphism {
    /// The morphism that takes label number i to element `labels[i]` of V. `accepting` has an entry
    /// for each element of H.
    pub fn new(
        algebra: ForestAlgebra,
        alphabet: Alphabet,
        labels: Vec<u32>,
        accepting: Vec<bool>,
    ) -> Result<Morphism> {
        if !all_below(&labels, algebra.vertical.size()) {
            return Err(Error::input("the image of a label must be an element of V"));
        }
        let states = algebra.horizontal.clone();
        let rooting = |&v: &u32| states.elements().map(|h| algebra.apply(v, h)).collect();
        let rootings = labels.iter().map(rooting).collect();
        let automaton = MonoidAutomaton::new(alphabet, states, rootings, accepting)?;
        Ok(Morphism { algebra, automaton, labels })
    }

    /// The algebra that it leads to.
    pub fn algebra(&self) -> &ForestAlgebra {
        &self.algebra
    }

    /// Its part that concerns H, as an automaton.
    pub fn automaton(&self) -> &MonoidAutomaton {
        &self.automaton
    }

    /// For each label, the image of its rooting in V.
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The image of a forest in H. It is an error if a label is not in the alphabet.
    pub fn of_forest(&self, forest: &Forest) -> Result<u32> {
        self.automaton.value(forest)
    }

    /// The image of a context in V. It is an error if a label is not in the alphabet.
    pub fn of_context(&self, context: &Context) -> Result<u32> {
        let vertical = &self.algebra.vertical;
        let (zero, forest) = (self.algebra.horizontal.identity(), &context.forest);
        // A list of siblings is a forest until the hole turns up in it or below it.
        let (mut siblings, mut outer) = (Part::Forest(zero), Vec::new());
        for event in forest.events() {
            let Event::Close(node) = event else {
                outer.push(std::mem::replace(&mut siblings, Part::Forest(zero)));
                continue;
            };
            let rooting = || self.automaton.label(forest, node).map(|label| self.labels[label]);
            let tree = match siblings {
                _ if node == context.hole => Part::Context(vertical.identity()),
                Part::Forest(h) => Part::Forest(self.algebra.apply(rooting()?, h)),
                Part::Context(v) => Part::Context(vertical.times(rooting()?, v)),
            };
            siblings = outer.pop().map_or(tree, |before| self.add(before, tree));
        }
        let (Part::Context(value) | Part::Forest(value)) = siblings;
        Ok(value)
    }

    /// At most one of the two is a context.
    fn add(&self, left: Part, right: Part) -> Part {
        let algebra = &self.algebra;
        let (side, h, v) = match (left, right) {
            (Part::Forest(g), Part::Forest(h)) => {
                return Part::Forest(algebra.horizontal.times(g, h));
            }
            (Part::Forest(h), Part::Context(v)) => (0, h, v),
            (Part::Context(v), Part::Forest(h) | Part::Context(h)) => (1, h, v),
        };
        Part::Context(algebra.vertical.times(algebra.insertions(h)[side], v))
    }
}

#[derive(Clone, Copy)]
enum Part {
    Forest(u32),
    Context(u32),
}

/// A morphism between two finite forest algebras.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Homomorphism {
    horizontal: IdVec<Element, Element>,
    vertical: IdVec<Element, Element>,
    onto: bool,
}

impl Homomorphism {
    /// The morphism with this image for each element of V. Those of H follow, since h is
    /// `(h + □)(0)`. It is an error unless it keeps both products, the action and the insertions.
    pub fn new(
        source: &ForestAlgebra,
        target: &ForestAlgebra,
        vertical: Vec<u32>,
        budget: &Budget,
    ) -> Result<Homomorphism> {
        if vertical.len() != source.vertical.size() || !all_below(&vertical, target.vertical.size())
        {
            return Err(Error::input("each element of V needs an image in the other V"));
        }
        let vertical = IdVec::from(vertical);
        let fails = |what: &str| Err(Error::input(format!("the map does not preserve {what}")));
        budget.step("checking a morphism", |meter| {
            if !preserves(&source.vertical, &target.vertical, &vertical, meter)? {
                return fails("the vertical monoid");
            }
            let (image, mut horizontal) = (|v: u32| vertical[v], IdVec::default());
            for h in source.horizontal.elements() {
                meter.spend(Work::ALLOCATION * 8)?;
                let insertions = source.insertions(h).map(image);
                horizontal.push(target.apply(insertions[0], target.horizontal.identity()));
                if insertions != target.insertions(horizontal[h]) {
                    return fails("the insertions");
                }
            }
            // With the insertions kept, so is the sum.
            for (&v, map) in source.vertical.generators().iter().zip(source.actions.maps()) {
                meter.spend(Work::ENTRY * map.len())?;
                let acted = horizontal.iter().map(|&h| target.apply(image(v), h));
                if !acted.eq(map.iter().map(|&h| horizontal[h])) {
                    return fails("the action");
                }
            }
            let mut hit = IdVec::filled(false, target.vertical.size());
            vertical.iter().for_each(|&v| hit[v] = true);
            Ok(Homomorphism { horizontal, vertical, onto: !hit.contains(&false) })
        })
    }

    /// The image of each element of H.
    pub fn horizontal(&self) -> &[u32] {
        &self.horizontal
    }

    /// The image of each element of V.
    pub fn vertical(&self) -> &[u32] {
        &self.vertical
    }

    /// Whether every element of the target is an image.
    pub fn is_surjective(&self) -> bool {
        self.onto
    }
}

fn preserves(
    source: &Monoid,
    target: &Monoid,
    map: &IdVec<Element, Element>,
    meter: &mut Meter,
) -> Result<bool> {
    for x in source.elements() {
        for (letter, &generator) in source.letters().zip(source.generators()) {
            let product = target.multiply(map[generator], map[x], meter)?;
            if map[source.before(letter, x)] != product {
                return Ok(false);
            }
        }
    }
    Ok(map[source.identity()] == target.identity())
}
