//! The whole API of commit cb1f7e9, as a program that must keep compiling. Never change a line.
//!
//! Each type is asked for its traits. Each function is called from a wrapper with its released
//! signature, each field is read, and each variant is matched. The lines were generated from
//! rustdoc's listing of that commit.

#![allow(dead_code, clippy::all)]

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fmt::Display;
use std::fs::File;
use std::hash::Hash;
use std::num::NonZeroU64;
use std::ops::Add;
use std::ops::BitAnd;
use std::ops::BitOr;
use std::ops::Not;
use std::ops::Range;
use std::path::Path;
use std::slice::Chunks;
use std::str::FromStr;
use std::time::Duration;

struct Was<T>(T);

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            check::<$type>()
        };
    };
}

const _: fn(weald::BigUint) -> num_bigint::BigUint = |same| same;
const _: fn(weald::weighted::BigRational) -> num_rational::BigRational = |same| same;
const _: fn(weald::Result<u8>) -> Result<u8, weald::Error> = |same| same;
const _: fn(weald::Result<u8, ()>) -> Result<u8, ()> = |same| same;
const _: fn(&str) -> weald::Label<'_> = |text| weald::Label(weald::Label(text).0);

impl weald::parity::OmegaClone for Was<()> {
    fn product(_: &weald::parity::Term<Self>, _: &weald::Budget) -> weald::Result<Self> { Ok(Was(())) }
    fn rank(&self) -> usize { 0 }
}

implements!(weald::algebra::Class: Clone + Eq + PartialEq + Debug + Display + Hash + Copy + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::algebra::Class> {
    const ALL: &'static [weald::algebra::Class] = weald::algebra::Class::ALL;
    fn has_order(self) -> bool { self.0.has_order() }
    fn name(self) -> &'static str { self.0.name() }
    fn variants(self) { match self.0 {
        weald::algebra::Class::Definite => {}
        weald::algebra::Class::Ef => {}
        weald::algebra::Class::LocallyTestable => {}
        weald::algebra::Class::PiecewiseTestable => {}
        _ => {}
    } }
}

implements!(weald::algebra::Identity: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::algebra::Identity> {
    fn equation(self) -> &'static str { self.0.equation() }
    fn name(self) -> &'static str { self.0.name() }
    fn variants(self) { match self.0 {
        weald::algebra::Identity::Absorption => {}
        weald::algebra::Identity::Commutativity => {}
        weald::algebra::Identity::Definiteness => {}
        weald::algebra::Identity::Descendants => {}
        weald::algebra::Identity::Idempotence => {}
        weald::algebra::Identity::JTriviality => {}
        weald::algebra::Identity::LTriviality => {}
        weald::algebra::Identity::Pieces => {}
        _ => {}
    } }
}

implements!(weald::algebra::Law: Clone + Eq + PartialEq + Debug + Display + Hash + Copy + Send + Sync);
impl Was<weald::algebra::Law> {
    const ALL: &'static [weald::algebra::Law] = weald::algebra::Law::ALL;
    fn equation(self) -> &'static str { self.0.equation() }
    fn name(self) -> &'static str { self.0.name() }
    fn variants(self) { match self.0 {
        weald::algebra::Law::Absorption => {}
        weald::algebra::Law::Commutativity => {}
        weald::algebra::Law::Idempotence => {}
        weald::algebra::Law::LoopRemoval => {}
        _ => {}
    } }
}

implements!(weald::algebra::Relation: Clone + Eq + PartialEq + Debug + Display + Hash + Copy + Send + Sync);
impl Was<weald::algebra::Relation> {
    const ALL: [weald::algebra::Relation; 4] = weald::algebra::Relation::ALL;
    fn variants(self) { match self.0 {
        weald::algebra::Relation::H => {}
        weald::algebra::Relation::J => {}
        weald::algebra::Relation::L => {}
        weald::algebra::Relation::R => {}
    } }
}

implements!(weald::algebra::Side: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::algebra::Side> {
    fn variants(self) { match self.0 {
        weald::algebra::Side::Left => {}
        weald::algebra::Side::Right => {}
    } }
}

implements!(weald::algebra::Sort: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::algebra::Sort> {
    fn variants(self) { match self.0 {
        weald::algebra::Sort::Horizontal => {}
        weald::algebra::Sort::Vertical => {}
    } }
}

implements!(weald::algebra::Classifier: Debug + Send + Sync);
impl Was<weald::algebra::Classifier> {
    fn decide(&mut self, class: weald::algebra::Class) -> weald::Result<weald::algebra::Membership> { self.0.decide(class) }
    fn new(automaton: &weald::Automaton, options: &weald::Options) -> weald::Result<weald::algebra::Classifier> { weald::algebra::Classifier::new(automaton, options) }
    fn violation(&mut self, class: weald::algebra::Class, order: usize) -> weald::Result<Option<weald::algebra::Violation>> { self.0.violation(class, order) }
}

implements!(weald::algebra::Context: Clone + Eq + PartialEq + Debug + Display + Hash + Send + Sync);
impl Was<weald::algebra::Context> {
    fn apply(&self, forest: &weald::Forest) -> weald::Forest { self.0.apply(forest) }
    fn new(forest: &weald::Forest, leaf: usize) -> weald::Result<weald::algebra::Context> { weald::algebra::Context::new(forest, leaf) }
}

implements!(weald::algebra::DerivedCategory: Debug + Send + Sync);
impl Was<weald::algebra::DerivedCategory> {
    fn automaton(&self) -> &weald::algebra::MonoidAutomaton { self.0.automaton() }
    fn category(&self) -> &weald::algebra::ForestCategory { self.0.category() }
    fn draw(&self) -> weald::Result<weald::Drawing> { self.0.draw() }
    fn forest(&self, diagram: &weald::algebra::Diagram) -> weald::Result<weald::algebra::Specimen> { self.0.forest(diagram) }
    fn new(automaton: &weald::Automaton, depth: usize, options: &weald::Options) -> weald::Result<weald::algebra::DerivedCategory> { weald::algebra::DerivedCategory::new(automaton, depth, options) }
}

implements!(weald::algebra::Diagram: Clone + Eq + PartialEq + Debug + Hash + Add<Output = weald::algebra::Diagram> + Send + Sync);
impl Was<weald::algebra::Diagram> {
    fn leaf(half_arrow: u32) -> weald::algebra::Diagram { weald::algebra::Diagram::leaf(half_arrow) }
    fn support(&self) -> weald::algebra::Support { self.0.support() }
    fn under(self, arrow: u32) -> weald::algebra::Diagram { self.0.under(arrow) }
}

implements!(weald::algebra::ForestAlgebra: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::ForestAlgebra> {
    fn act(&self, v: u32, h: u32) -> Option<u32> { self.0.act(v, h) }
    fn action_table(&self, budget: &weald::Budget) -> weald::Result<Vec<Vec<u32>>> { self.0.action_table(budget) }
    fn flat(horizontal: weald::algebra::Monoid, budget: &weald::Budget) -> weald::Result<weald::algebra::ForestAlgebra> { weald::algebra::ForestAlgebra::flat(horizontal, budget) }
    fn generated(horizontal: weald::algebra::Monoid, maps: &[Vec<u32>], budget: &weald::Budget) -> weald::Result<(weald::algebra::ForestAlgebra, Vec<u32>)> { weald::algebra::ForestAlgebra::generated(horizontal, maps, budget) }
    fn horizontal(&self) -> &weald::algebra::Monoid { self.0.horizontal() }
    fn left_insertion(&self, g: u32) -> Option<u32> { self.0.left_insertion(g) }
    fn new(horizontal: weald::algebra::Monoid, vertical: &weald::algebra::Monoid, action: &[Vec<u32>], budget: &weald::Budget) -> weald::Result<(weald::algebra::ForestAlgebra, Vec<u32>)> { weald::algebra::ForestAlgebra::new(horizontal, vertical, action, budget) }
    fn right_insertion(&self, g: u32) -> Option<u32> { self.0.right_insertion(g) }
    fn vertical(&self) -> &weald::algebra::Monoid { self.0.vertical() }
}

implements!(weald::algebra::ForestCategory: Debug + Send + Sync);
impl Was<weald::algebra::ForestCategory> {
    fn act(&self, half_arrow: u32, arrow: u32) -> Option<u32> { self.0.act(half_arrow, arrow) }
    fn arrows(&self) -> usize { self.0.arrows() }
    fn arrows_from(&self, object: u32) -> Option<Range<u32>> { self.0.arrows_from(object) }
    fn compose(&self, first: u32, second: u32) -> Option<u32> { self.0.compose(first, second) }
    fn ends(&self) -> &[u32] { self.0.ends() }
    fn ends_of(&self, arrow: u32) -> Option<(u32, u32)> { self.0.ends_of(arrow) }
    fn half_arrows(&self) -> &weald::algebra::Monoid { self.0.half_arrows() }
    fn new(half_arrows: weald::algebra::Monoid, ends: Vec<u32>, arrows: &[(u32, Vec<u32>)], budget: &weald::Budget) -> weald::Result<weald::algebra::ForestCategory> { weald::algebra::ForestCategory::new(half_arrows, ends, arrows, budget) }
    fn objects(&self) -> usize { self.0.objects() }
    fn laws(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::Laws> { self.0.laws(budget) }
    fn value(&self, diagram: &weald::algebra::Diagram) -> weald::Result<u32> { self.0.value(diagram) }
}

implements!(weald::algebra::Green: Clone + Debug + Send + Sync);
impl Was<weald::algebra::Green> {
    fn classes(&self, relation: weald::algebra::Relation) -> &[u32] { self.0.classes(relation) }
    fn count(&self, relation: weald::algebra::Relation) -> usize { self.0.count(relation) }
    fn members(&self, relation: weald::algebra::Relation) -> Vec<Vec<u32>> { self.0.members(relation) }
    fn properties(&self) -> weald::algebra::Properties { self.0.properties() }
}

implements!(weald::algebra::Homomorphism: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::Homomorphism> {
    fn horizontal(&self) -> &[u32] { self.0.horizontal() }
    fn is_surjective(&self) -> bool { self.0.is_surjective() }
    fn new(source: &weald::algebra::ForestAlgebra, target: &weald::algebra::ForestAlgebra, vertical: Vec<u32>, budget: &weald::Budget) -> weald::Result<weald::algebra::Homomorphism> { weald::algebra::Homomorphism::new(source, target, vertical, budget) }
    fn vertical(&self) -> &[u32] { self.0.vertical() }
}

implements!(weald::algebra::Laws: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::Laws> {
    fn failure(&self, law: weald::algebra::Law) -> Option<&[weald::algebra::Diagram; 2]> { self.0.failure(law) }
    fn globally_idempotent_commutative(&self) -> bool { self.0.globally_idempotent_commutative() }
}

implements!(weald::algebra::Membership: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::algebra::Membership> {
    fn field_holds(self) -> bool { self.0.holds }
    fn field_order(self) -> Option<usize> { self.0.order }
}

implements!(weald::algebra::Monoid: Clone + Eq + PartialEq + Default + Debug + Send + Sync);
impl Was<weald::algebra::Monoid> {
    fn elements(&self) -> Range<u32> { self.0.elements() }
    fn from_table(table: &[Vec<u32>], budget: &weald::Budget) -> weald::Result<weald::algebra::Monoid> { weald::algebra::Monoid::from_table(table, budget) }
    fn generators(&self) -> &[u32] { self.0.generators() }
    fn identity(&self) -> u32 { self.0.identity() }
    fn left_multiples(&self, x: u32) -> Option<&[u32]> { self.0.left_multiples(x) }
    fn product(&self, x: u32, y: u32) -> Option<u32> { self.0.product(x, y) }
    fn right_multiples(&self, x: u32) -> Option<&[u32]> { self.0.right_multiples(x) }
    fn size(&self) -> usize { self.0.size() }
    fn subsets(members: u32, budget: &weald::Budget) -> weald::Result<weald::algebra::Monoid> { weald::algebra::Monoid::subsets(members, budget) }
    fn table(&self, budget: &weald::Budget) -> weald::Result<Vec<Vec<u32>>> { self.0.table(budget) }
    fn word(&self, x: u32) -> Option<Vec<u32>> { self.0.word(x) }
    fn green(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::Green> { self.0.green(budget) }
}

implements!(weald::algebra::MonoidAutomaton: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::MonoidAutomaton> {
    fn accepting(&self) -> &[bool] { self.0.accepting() }
    fn accepts(&self, forest: &weald::Forest) -> weald::Result<bool> { self.0.accepts(forest) }
    fn alphabet(&self) -> &weald::Alphabet { self.0.alphabet() }
    fn from_tables(tables: &weald::Tables, budget: &weald::Budget) -> weald::Result<weald::algebra::MonoidAutomaton> { weald::algebra::MonoidAutomaton::from_tables(tables, budget) }
    fn new(alphabet: weald::Alphabet, states: weald::algebra::Monoid, rootings: Vec<Vec<u32>>, accepting: Vec<bool>) -> weald::Result<weald::algebra::MonoidAutomaton> { weald::algebra::MonoidAutomaton::new(alphabet, states, rootings, accepting) }
    fn recognizing(&self, other: &weald::Automaton, budget: &weald::Budget) -> weald::Result<Option<weald::algebra::MonoidAutomaton>> { self.0.recognizing(other, budget) }
    fn root_types(alphabet: &weald::Alphabet, depth: usize, budget: &weald::Budget) -> weald::Result<weald::algebra::MonoidAutomaton> { weald::algebra::MonoidAutomaton::root_types(alphabet, depth, budget) }
    fn rootings(&self) -> &[Vec<u32>] { self.0.rootings() }
    fn states(&self) -> &weald::algebra::Monoid { self.0.states() }
    fn syntactic(automaton: &weald::Automaton, budget: &weald::Budget) -> weald::Result<weald::algebra::MonoidAutomaton> { weald::algebra::MonoidAutomaton::syntactic(automaton, budget) }
    fn to_tables(&self, budget: &weald::Budget) -> weald::Result<weald::Tables> { self.0.to_tables(budget) }
    fn value(&self, forest: &weald::Forest) -> weald::Result<u32> { self.0.value(forest) }
    fn morphism(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::Morphism> { self.0.morphism(budget) }
    fn vertical_generators(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::Transformations> { self.0.vertical_generators(budget) }
    fn representatives(&self, options: &weald::Options) -> weald::Result<weald::algebra::Representatives<'_>> { self.0.representatives(options) }
}

implements!(weald::algebra::Morphism: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::Morphism> {
    fn algebra(&self) -> &weald::algebra::ForestAlgebra { self.0.algebra() }
    fn automaton(&self) -> &weald::algebra::MonoidAutomaton { self.0.automaton() }
    fn labels(&self) -> &[u32] { self.0.labels() }
    fn new(algebra: weald::algebra::ForestAlgebra, alphabet: weald::Alphabet, labels: Vec<u32>, accepting: Vec<bool>) -> weald::Result<weald::algebra::Morphism> { weald::algebra::Morphism::new(algebra, alphabet, labels, accepting) }
    fn of_context(&self, context: &weald::algebra::Context) -> weald::Result<u32> { self.0.of_context(context) }
    fn of_forest(&self, forest: &weald::Forest) -> weald::Result<u32> { self.0.of_forest(forest) }
    fn representatives(&self, options: &weald::Options) -> weald::Result<weald::algebra::Representatives<'_>> { self.0.representatives(options) }
}

implements!(weald::algebra::Properties: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::algebra::Properties> {
    fn field_aperiodic(self) -> bool { self.0.aperiodic }
    fn field_commutative(self) -> bool { self.0.commutative }
    fn field_idempotent(self) -> bool { self.0.idempotent }
    fn field_j_trivial(self) -> bool { self.0.j_trivial }
    fn field_l_trivial(self) -> bool { self.0.l_trivial }
    fn field_r_trivial(self) -> bool { self.0.r_trivial }
}

implements!(weald::algebra::Representatives<'static>: Debug + Send + Sync);
impl<'a> Was<weald::algebra::Representatives<'a>> {
    fn context(&mut self, v: u32) -> weald::Result<Option<weald::algebra::Specimen>> { self.0.context(v) }
    fn forest(&self, h: u32) -> weald::Result<Option<weald::algebra::Specimen>> { self.0.forest(h) }
    fn draw_action(&mut self) -> weald::Result<weald::Drawing> { self.0.draw_action() }
    fn draw_cayley_graph(&mut self, sort: weald::algebra::Sort, side: weald::algebra::Side) -> weald::Result<weald::Drawing> { self.0.draw_cayley_graph(sort, side) }
    fn draw_egg_boxes(&mut self, sort: weald::algebra::Sort) -> weald::Result<weald::Drawing> { self.0.draw_egg_boxes(sort) }
    fn monoid(&self, sort: weald::algebra::Sort) -> weald::Result<&'a weald::algebra::Monoid> { self.0.monoid(sort) }
    fn name(&mut self, sort: weald::algebra::Sort, element: u32) -> weald::Result<String> { self.0.name(sort, element) }
}

implements!(weald::algebra::Specimen: Clone + Eq + PartialEq + Debug + Display + Send + Sync);
impl Was<weald::algebra::Specimen> {
    fn context(&self) -> Option<&weald::algebra::Context> { self.0.context() }
    fn forest(&self) -> Option<&weald::Forest> { self.0.forest() }
    fn is_omitted(&self) -> bool { self.0.is_omitted() }
    fn nodes(&self) -> &num_bigint::BigUint { self.0.nodes() }
}

implements!(weald::algebra::Support: Clone + Eq + Ord + PartialEq + PartialOrd + Default + Debug + Hash + Send + Sync);
impl Was<weald::algebra::Support> {
    fn field_arrows(self) -> BTreeSet<u32> { self.0.arrows }
    fn field_half_arrows(self) -> BTreeSet<u32> { self.0.half_arrows }
}

implements!(weald::algebra::Transformations: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::Transformations> {
    fn degree(&self) -> usize { self.0.degree() }
    fn is_commutative(&self, budget: &weald::Budget) -> weald::Result<bool> { self.0.is_commutative(budget) }
    fn is_j_trivial(&self, budget: &weald::Budget) -> weald::Result<bool> { self.0.is_j_trivial(budget) }
    fn maps(&self) -> &[Vec<u32>] { self.0.maps() }
    fn new(degree: usize, maps: Vec<Vec<u32>>) -> weald::Result<weald::algebra::Transformations> { weald::algebra::Transformations::new(degree, maps) }
    fn enumerate(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::Monoid> { self.0.enumerate(budget) }
    fn horizontal(tables: &weald::Tables, budget: &weald::Budget) -> weald::Result<weald::algebra::Transformations> { weald::algebra::Transformations::horizontal(tables, budget) }
}

implements!(weald::algebra::Violation: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::algebra::Violation> {
    fn field_accepted(self) -> weald::algebra::Specimen { self.0.accepted }
    fn field_context(self) -> weald::algebra::Specimen { self.0.context }
    fn field_identity(self) -> weald::algebra::Identity { self.0.identity }
    fn field_letters(self) -> Vec<(char, weald::algebra::Specimen)> { self.0.letters }
    fn field_omega(self) -> Option<num_bigint::BigUint> { self.0.omega }
    fn field_order(self) -> Option<usize> { self.0.order }
    fn field_rejected(self) -> weald::algebra::Specimen { self.0.rejected }
}

implements!(weald::algebra::Wreath<'static>: Clone + Debug + Send + Sync);
impl<'a> Was<weald::algebra::Wreath<'a>> {
    fn act(&self, element: &weald::algebra::WreathElement, h: u32) -> Option<u32> { self.0.act(element, h) }
    fn algebra(&self, budget: &weald::Budget) -> weald::Result<weald::algebra::ForestAlgebra> { self.0.algebra(budget) }
    fn automaton(&self, alphabet: weald::Alphabet, labels: &[weald::algebra::WreathElement], budget: &weald::Budget) -> weald::Result<weald::algebra::MonoidAutomaton> { self.0.automaton(alphabet, labels, budget) }
    fn compose(&self, outer: &weald::algebra::WreathElement, inner: &weald::algebra::WreathElement) -> Option<weald::algebra::WreathElement> { self.0.compose(outer, inner) }
    fn horizontal(&self) -> &weald::algebra::Monoid { self.0.horizontal() }
    fn new(left: &'a weald::algebra::ForestAlgebra, right: &'a weald::algebra::ForestAlgebra, budget: &weald::Budget) -> weald::Result<weald::algebra::Wreath<'a>> { <weald::algebra::Wreath<'a>>::new(left, right, budget) }
    fn split(&self, h: u32) -> Option<(u32, u32)> { self.0.split(h) }
}

implements!(weald::algebra::WreathElement: Clone + Eq + PartialEq + Debug + Hash + Send + Sync);
impl Was<weald::algebra::WreathElement> {
    fn field_left(self) -> Vec<u32> { self.0.left }
    fn field_right(self) -> u32 { self.0.right }
    fn literal(left: Vec<u32>, right: u32) -> weald::algebra::WreathElement { weald::algebra::WreathElement { left, right } }
}

implements!(weald::documents::Cause: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::documents::Cause> {
    fn variants(self) { match self.0 {
        weald::documents::Cause::Label(a) => { let _: String = a; }
        weald::documents::Cause::Statement { number, position, text, .. } => { let _: usize = number; let _: weald::Position = position; let _: String = text; }
        _ => {}
    } }
}

implements!(weald::documents::Count: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::documents::Count> {
    fn field_assignments(self) -> num_bigint::BigUint { self.0.assignments }
    fn field_unread_entities(self) -> Vec<String> { self.0.unread_entities }
}

implements!(weald::documents::Document: Clone + Debug + Send + Sync);
impl Was<weald::documents::Document> {
    fn forest(&self, budget: &weald::Budget) -> weald::Result<weald::Forest> { self.0.forest(budget) }
    fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> weald::documents::Document { weald::documents::Document::from_bytes(name, bytes) }
    fn from_file(name: impl Into<String>, file: File) -> weald::documents::Document { weald::documents::Document::from_file(name, file) }
    fn from_source(source: &weald::Source) -> weald::documents::Document { weald::documents::Document::from_source(source) }
    fn name(&self) -> &str { self.0.name() }
    fn open(path: impl AsRef<Path>) -> weald::Result<weald::documents::Document> { weald::documents::Document::open(path) }
    fn reads(format: weald::Format) -> bool { weald::documents::Document::reads(format) }
    fn with_format(self, format: weald::Format) -> weald::documents::Document { self.0.with_format(format) }
    fn with_xml(self, options: weald::documents::XmlOptions) -> weald::documents::Document { self.0.with_xml(options) }
}

implements!(weald::documents::Failure: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::documents::Failure> {
    fn field_cause(self) -> weald::documents::Cause { self.0.cause }
    fn field_occurrences(self) -> u64 { self.0.occurrences }
    fn field_places(self) -> Vec<weald::documents::Place> { self.0.places }
}

implements!(weald::documents::Matches: Debug + Iterator<Item = Result<Vec<weald::Value>, weald::Error>> + Send);
impl Was<weald::documents::Matches> {
    fn place(&self, node: usize) -> Option<weald::documents::Place> { self.0.place(node) }
    fn unread_entities(&self) -> &[String] { self.0.unread_entities() }
}

implements!(weald::documents::Models: Debug + Send + Sync);
impl Was<weald::documents::Models> {
    fn count(&mut self, nodes: usize) -> weald::Result<num_bigint::BigUint> { self.0.count(nodes) }
    fn new(language: &weald::Language, options: &weald::Options) -> weald::Result<weald::documents::Models> { weald::documents::Models::new(language, options) }
    fn of_size(&mut self, nodes: usize) -> weald::Result<impl Iterator<Item = weald::Result<weald::Model>>> { self.0.of_size(nodes) }
    fn random(&mut self, nodes: usize, seed: u64) -> weald::Result<impl Iterator<Item = weald::Result<weald::Model>>> { self.0.random(nodes, seed) }
    fn smallest_first(&mut self) -> impl Iterator<Item = weald::Result<weald::Model>> { self.0.smallest_first() }
}

implements!(weald::documents::Place: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::documents::Place> {
    fn field_column(self) -> usize { self.0.column }
    fn field_label(self) -> String { self.0.label }
    fn field_line(self) -> usize { self.0.line }
    fn field_node(self) -> usize { self.0.node }
    fn field_path(self) -> String { self.0.path }
}

implements!(weald::documents::Query: Clone + Debug + Send + Sync);
impl Was<weald::documents::Query> {
    fn count(&self, document: &weald::documents::Document) -> weald::Result<weald::documents::Count> { self.0.count(document) }
    fn count_each(&self, documents: &[weald::documents::Document]) -> Vec<weald::Result<weald::documents::Count>> { self.0.count_each(documents) }
    fn matches(&self, document: &weald::documents::Document) -> weald::Result<weald::documents::Matches> { self.0.matches(document) }
    fn new(language: &weald::Language, options: &weald::Options) -> weald::Result<weald::documents::Query> { weald::documents::Query::new(language, options) }
    fn variables(&self) -> &[weald::Variable] { self.0.variables() }
}

implements!(weald::documents::Report: Clone + Debug + Send + Sync);
impl Was<weald::documents::Report> {
    fn field_accepted(self) -> bool { self.0.accepted }
    fn field_failures(self) -> Vec<weald::documents::Failure> { self.0.failures }
    fn field_interrupted(self) -> Option<weald::Error> { self.0.interrupted }
    fn field_unread_entities(self) -> Vec<String> { self.0.unread_entities }
}

implements!(weald::documents::Validator: Clone + Debug + Send + Sync);
impl Was<weald::documents::Validator> {
    fn check(&self, document: &weald::documents::Document) -> weald::Result<weald::documents::Report> { self.0.check(document) }
    fn check_each(&self, documents: &[weald::documents::Document]) -> Vec<weald::Result<weald::documents::Report>> { self.0.check_each(documents) }
    fn new(language: &weald::Language, options: &weald::Options) -> weald::Result<weald::documents::Validator> { weald::documents::Validator::new(language, options) }
    fn without_failures(self) -> weald::documents::Validator { self.0.without_failures() }
}

implements!(weald::documents::XmlOptions: Clone + Eq + PartialEq + Default + Debug + Copy + Send + Sync);
impl Was<weald::documents::XmlOptions> {
    fn field_attributes(self) -> bool { self.0.attributes }
    fn field_fragment(self) -> bool { self.0.fragment }
    fn field_text(self) -> bool { self.0.text }
    fn field_values(self) -> bool { self.0.values }
}

implements!(weald::mona::DontCare: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::mona::DontCare> {
    fn variants(self) { match self.0 {
        weald::mona::DontCare::Keep => {}
        weald::mona::DontCare::Reject => {}
        _ => {}
    } }
}

implements!(weald::mona::Notation: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::mona::Notation> {
    fn variants(self) { match self.0 {
        weald::mona::Notation::External => {}
        weald::mona::Notation::Graphviz => {}
        weald::mona::Notation::Table => {}
        _ => {}
    } }
}

implements!(weald::mona::Analysis<'static>: Display + Clone + Debug + Send + Sync);
impl<'a> Was<weald::mona::Analysis<'a>> {
    fn new(language: &weald::Language, decision: &'a weald::Decision) -> weald::mona::Analysis<'a> { <weald::mona::Analysis<'a>>::new(language, decision) }
}

implements!(weald::mona::Export: Clone + Debug + Send + Sync);
impl Was<weald::mona::Export> {
    fn field_file(self) -> String { self.0.file }
    fn field_language(self) -> weald::Language { self.0.language }
    fn field_position(self) -> weald::Position { self.0.position }
}

implements!(weald::mona::Program: Clone + Debug + Send + Sync);
impl Was<weald::mona::Program> {
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::mona::Program> { weald::mona::Program::parse(source, budget) }
    fn field_exports(self) -> Vec<weald::mona::Export> { self.0.exports }
    fn field_language(self) -> weald::Language { self.0.language }
}

implements!(weald::mona::TreeAutomaton: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::mona::TreeAutomaton> {
    fn compile(language: &weald::Language, options: &weald::Options) -> weald::Result<weald::mona::TreeAutomaton> { weald::mona::TreeAutomaton::compile(language, options) }
    fn diagram_nodes(&self) -> usize { self.0.diagram_nodes() }
    fn states(&self) -> usize { self.0.states() }
    fn to_text(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_text(budget) }
}

implements!(weald::mona::WordAutomaton: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::mona::WordAutomaton> {
    fn compile(language: &weald::Language, dont_care: weald::mona::DontCare, options: &weald::Options) -> weald::Result<weald::mona::WordAutomaton> { weald::mona::WordAutomaton::compile(language, dont_care, options) }
    fn compile_and_check(language: &weald::Language, dont_care: weald::mona::DontCare, options: &weald::Options) -> weald::Result<(weald::mona::WordAutomaton, weald::Decision)> { weald::mona::WordAutomaton::compile_and_check(language, dont_care, options) }
    fn diagram_nodes(&self) -> usize { self.0.diagram_nodes() }
    fn states(&self) -> usize { self.0.states() }
    fn step(&self, state: usize, letter: &[bool]) -> Option<usize> { self.0.step(state, letter) }
    fn value(&self, state: usize) -> Option<bool> { self.0.value(state) }
    fn variables(&self) -> &[weald::Variable] { self.0.variables() }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::mona::WordAutomaton> { weald::mona::WordAutomaton::parse(source, budget) }
    fn write(&self, notation: weald::mona::Notation, out: impl std::io::Write, budget: &weald::Budget) -> weald::Result<()> { self.0.write(notation, out, budget) }
}

implements!(weald::nominal::Automaton: Clone + Debug + Display + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::nominal::Automaton> {
    fn accepts(&self, term: &weald::nominal::Term, budget: &weald::Budget) -> weald::Result<bool> { self.0.accepts(term, budget) }
    fn dimension(&self) -> usize { self.0.dimension() }
    fn orbit_count(&self) -> usize { self.0.orbit_count() }
    fn rule_count(&self) -> usize { self.0.rule_count() }
    fn run(&self, term: &weald::nominal::Term, budget: &weald::Budget) -> weald::Result<weald::nominal::Run> { self.0.run(term, budget) }
    fn distinguish(&self, other: &weald::nominal::Automaton, options: &weald::Options) -> weald::Result<Option<(weald::nominal::Witness, bool)>> { self.0.distinguish(other, options) }
    fn example(&self, options: &weald::Options) -> weald::Result<Option<weald::nominal::Witness>> { self.0.example(options) }
    fn draw(&self) -> weald::Drawing { self.0.draw() }
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::nominal::Automaton> { self.0.minimize(budget) }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::nominal::Automaton> { weald::nominal::Automaton::parse(source, budget) }
}

implements!(weald::nominal::Run: Clone + Debug + Send + Sync);
impl Was<weald::nominal::Run> {
    fn field_accepted(self) -> bool { self.0.accepted }
    fn field_states(self) -> Vec<String> { self.0.states }
}

implements!(weald::nominal::Term: Clone + Debug + Display + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::nominal::Term> {
    fn parse(source: &weald::Source) -> weald::Result<weald::nominal::Term> { weald::nominal::Term::parse(source) }
    fn size(&self) -> usize { self.0.size() }
}

implements!(weald::nominal::Witness: Clone + Debug + Send + Sync);
impl Was<weald::nominal::Witness> {
    fn field_nodes(self) -> num_bigint::BigUint { self.0.nodes }
    fn field_term(self) -> Option<weald::nominal::Term> { self.0.term }
}

implements!(weald::parity::Child: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::parity::Child> {
    fn variants(self) { match self.0 {
        weald::parity::Child::Node(a) => { let _: usize = a; }
        weald::parity::Child::Port(a) => { let _: usize = a; }
    } }
}

implements!(weald::parity::Kind: Clone + Eq + PartialEq + Debug + Hash + weald::parity::OmegaClone + Send + Sync);
impl Was<weald::parity::Kind> {
    fn number(&self) -> u8 { self.0.number() }
    fn of(term: &weald::parity::Term<String>, budget: &weald::Budget) -> weald::Result<weald::parity::Kind> { weald::parity::Kind::of(term, budget) }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::parity::Kind> { weald::parity::Kind::parse(source, budget) }
    fn variants(self) { match self.0 {
        weald::parity::Kind::Four(a) => { let _: weald::parity::Term<String> = a; }
        weald::parity::Kind::One(a) => { let _: usize = a; }
        weald::parity::Kind::Three(a) => { let _: usize = a; }
        weald::parity::Kind::Two(a) => { let _: usize = a; }
    } }
}

implements!(weald::parity::Automaton: Clone + Debug + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::parity::Automaton> {
    fn accepts(&self, tree: &weald::parity::Term<String>, budget: &weald::Budget) -> weald::Result<bool> { self.0.accepts(tree, budget) }
    fn draw(&self) -> weald::Drawing { self.0.draw() }
    fn example(&self, budget: &weald::Budget) -> weald::Result<Option<weald::parity::Term<String>>> { self.0.example(budget) }
    fn new(ranked: weald::workbench::RankedAutomaton, priorities: Vec<u32>) -> weald::Result<weald::parity::Automaton> { weald::parity::Automaton::new(ranked, priorities) }
    fn priorities(&self) -> &[u32] { self.0.priorities() }
    fn profiles(&self, term: &weald::parity::Term<String>, budget: &weald::Budget) -> weald::Result<weald::parity::Profiles> { self.0.profiles(term, budget) }
    fn ranked(&self) -> &weald::workbench::RankedAutomaton { self.0.ranked() }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::parity::Automaton> { weald::parity::Automaton::parse(source, budget) }
}

implements!(weald::parity::Exit: Clone + Eq + Ord + PartialEq + PartialOrd + Debug + Hash + Copy + Send + Sync);
impl Was<weald::parity::Exit> {
    fn field_port(self) -> usize { self.0.port }
    fn field_priority(self) -> u32 { self.0.priority }
    fn field_state(self) -> u32 { self.0.state }
    fn literal(port: usize, priority: u32, state: u32) -> weald::parity::Exit { weald::parity::Exit { port, priority, state } }
}

implements!(weald::parity::Profile: Clone + Eq + Ord + PartialEq + PartialOrd + Debug + Hash + Send + Sync);
impl Was<weald::parity::Profile> {
    fn field_exits(self) -> Vec<weald::parity::Exit> { self.0.exits }
    fn field_state(self) -> u32 { self.0.state }
    fn literal(exits: Vec<weald::parity::Exit>, state: u32) -> weald::parity::Profile { weald::parity::Profile { exits, state } }
}

implements!(weald::parity::Profiles: Clone + Eq + PartialEq + Debug + Hash + weald::parity::OmegaClone + Send + Sync);
impl Was<weald::parity::Profiles> {
    fn as_slice(&self) -> &[weald::parity::Profile] { self.0.as_slice() }
}

implements!(weald::parity::Term<String>: Display + FromStr<Err = weald::Error> + Clone + weald::parity::OmegaClone + Eq + PartialEq + Debug + Hash + Send + Sync);
impl Was<weald::parity::Term<String>> {
    fn draw(&self) -> weald::Drawing { self.0.draw() }
    fn to_file(&self) -> String { self.0.to_file() }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::parity::Term<String>> { <weald::parity::Term<String>>::parse(source, budget) }
}
impl<L: Clone + Eq + Hash> Was<weald::parity::Term<L>> {
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::parity::Term<L>> { self.0.minimize(budget) }
}
impl<L> Was<weald::parity::Term<L>> {
    fn map<'a, M>(&'a self, relabel: impl FnMut(&'a L, usize) -> weald::Result<M>) -> weald::Result<weald::parity::Term<M>> { self.0.map(relabel) }
    fn new(nodes: Vec<(L, Vec<weald::parity::Child>)>) -> weald::Result<weald::parity::Term<L>> { <weald::parity::Term<L>>::new(nodes) }
    fn nodes(&self) -> impl ExactSizeIterator<Item = (&L, &[weald::parity::Child])> { self.0.nodes() }
    fn rank(&self) -> usize { self.0.rank() }
    fn unit(label: L, rank: usize) -> weald::parity::Term<L> { <weald::parity::Term<L>>::unit(label, rank) }
}

implements!(weald::weighted::SemiringKind: Clone + Eq + PartialEq + Default + Debug + Display + Hash + Copy + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::weighted::SemiringKind> {
    fn variants(self) { match self.0 {
        weald::weighted::SemiringKind::Boolean => {}
        weald::weighted::SemiringKind::Counting => {}
        weald::weighted::SemiringKind::Rational => {}
        weald::weighted::SemiringKind::Tropical => {}
        weald::weighted::SemiringKind::Viterbi => {}
        _ => {}
    } }
}

implements!(weald::weighted::Weight: Clone + Eq + PartialEq + Debug + Display + Send + Sync);
impl Was<weald::weighted::Weight> {
    fn variants(self) { match self.0 {
        weald::weighted::Weight::Infinite => {}
        weald::weighted::Weight::Number(a) => { let _: num_rational::BigRational = a; }
        weald::weighted::Weight::Truth(a) => { let _: bool = a; }
        _ => {}
    } }
}

implements!(weald::weighted::Difference: Clone + Debug + Send + Sync);
impl Was<weald::weighted::Difference> {
    fn field_nodes(self) -> num_bigint::BigUint { self.0.nodes }
    fn field_tree(self) -> Option<(weald::Forest, [weald::weighted::Weight; 2])> { self.0.tree }
}

implements!(weald::weighted::Grammar: Clone + Debug + Display + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::weighted::Grammar> {
    fn distinguish(&self, other: &weald::weighted::Grammar, options: &weald::Options) -> weald::Result<Option<weald::weighted::Difference>> { self.0.distinguish(other, options) }
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::weighted::Grammar> { self.0.minimize(budget) }
    fn draw(&self) -> weald::Drawing { self.0.draw() }
    fn rule_count(&self) -> usize { self.0.rule_count() }
    fn state_count(&self) -> usize { self.0.state_count() }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::weighted::Grammar> { weald::weighted::Grammar::parse(source, budget) }
    fn weigh(&self, tree: &weald::Forest, semiring: weald::weighted::SemiringKind, budget: &weald::Budget) -> weald::Result<weald::weighted::Weight> { self.0.weigh(tree, semiring, budget) }
}

implements!(weald::workbench::Bisimulation: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::workbench::Bisimulation> {
    fn variants(self) { match self.0 {
        weald::workbench::Bisimulation::Backward => {}
        weald::workbench::Bisimulation::Both => {}
        weald::workbench::Bisimulation::Forward => {}
        _ => {}
    } }
}

implements!(weald::workbench::Description: Clone + Debug + Send + Sync);
impl Was<weald::workbench::Description> {
    fn check(&self, options: &weald::Options) -> weald::Result<weald::Decision> { self.0.check(options) }
    fn counterexample(&self, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.counterexample(options) }
    fn difference(&self, other: &weald::workbench::Description, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.difference(other, options) }
    fn example(&self, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.example(options) }
    fn symmetric_difference(&self, other: &weald::workbench::Description, options: &weald::Options) -> weald::Result<Option<(weald::Model, bool)>> { self.0.symmetric_difference(other, options) }
    fn to_forest_automaton(&self, options: &weald::Options) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.to_forest_automaton(options) }
    fn to_language(&self, budget: &weald::Budget) -> weald::Result<weald::Language> { self.0.to_language(budget) }
    fn parse(source: &weald::Source, format: weald::Format, budget: &weald::Budget) -> weald::Result<weald::workbench::Description> { weald::workbench::Description::parse(source, format, budget) }
    fn variants(self) { match self.0 {
        weald::workbench::Description::Forest(a) => { let _: weald::workbench::ForestAutomaton = a; }
        weald::workbench::Description::Language(a) => { let _: weald::Language = a; }
        weald::workbench::Description::Ranked(a) => { let _: weald::workbench::RankedAutomaton = a; }
        _ => {}
    } }
}

implements!(weald::workbench::ForestAutomaton: Clone + Debug + Send + Sync);
impl Was<weald::workbench::ForestAutomaton> {
    fn accepts(&self, forest: &weald::Forest, budget: &weald::Budget) -> weald::Result<bool> { self.0.accepts(forest, budget) }
    fn alphabet(&self) -> &weald::Alphabet { self.0.alphabet() }
    fn horizontal_states(&self) -> usize { self.0.horizontal_states() }
    fn is_deterministic(&self) -> bool { self.0.is_deterministic() }
    fn rules(&self) -> usize { self.0.rules() }
    fn vertical_states(&self) -> usize { self.0.vertical_states() }
    fn compile(&self, budget: &weald::Budget) -> weald::Result<weald::Automaton> { self.0.compile(budget) }
    fn from_tables(tables: &weald::Tables, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { weald::workbench::ForestAutomaton::from_tables(tables, budget) }
    fn tables(&self, budget: &weald::Budget) -> weald::Result<weald::Tables> { self.0.tables(budget) }
    fn to_ranked(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.to_ranked(budget) }
    fn complement(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.complement(budget) }
    fn determinize(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.determinize(budget) }
    fn intersection(&self, other: &weald::workbench::ForestAutomaton, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.intersection(other, budget) }
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.minimize(budget) }
    fn product(&self, other: &weald::workbench::ForestAutomaton, accepts: impl Fn(&str, &str) -> bool, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.product(other, accepts, budget) }
    fn reachable(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.reachable(budget) }
    fn reduce(&self, by: weald::workbench::Bisimulation, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.reduce(by, budget) }
    fn trim(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.trim(budget) }
    fn union(&self, other: &weald::workbench::ForestAutomaton, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.union(other, budget) }
    fn drawing(&self, budget: &weald::Budget) -> weald::Result<weald::Drawing> { self.0.drawing(budget) }
    fn encode(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.encode(budget) }
    fn horizontal(&self) -> weald::workbench::WordAutomaton { self.0.horizontal() }
    fn parse(source: &weald::Source, format: weald::Format, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { weald::workbench::ForestAutomaton::parse(source, format, budget) }
    fn to_formula(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_formula(budget) }
    fn to_table(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_table(budget) }
    fn to_text(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_text(budget) }
    fn trees(alphabet: &weald::Alphabet) -> weald::Result<weald::workbench::ForestAutomaton> { weald::workbench::ForestAutomaton::trees(alphabet) }
    fn with_path(words: &weald::workbench::WordAutomaton, paths: weald::workbench::Paths, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { weald::workbench::ForestAutomaton::with_path(words, paths, budget) }
}

implements!(weald::workbench::Paths: Clone + Eq + PartialEq + Default + Debug + Hash + Copy + Send + Sync);
impl Was<weald::workbench::Paths> {
    fn any() -> weald::workbench::Paths { weald::workbench::Paths::any() }
    fn maximal() -> weald::workbench::Paths { weald::workbench::Paths::maximal() }
    fn with_leaf(self, to_leaf: bool) -> weald::workbench::Paths { self.0.with_leaf(to_leaf) }
    fn with_root(self, from_root: bool) -> weald::workbench::Paths { self.0.with_root(from_root) }
    fn with_upward(self, upward: bool) -> weald::workbench::Paths { self.0.with_upward(upward) }
}

implements!(weald::workbench::RankedAutomaton: Clone + Debug + Send + Sync);
impl Was<weald::workbench::RankedAutomaton> {
    fn accepts(&self, forest: &weald::Forest, budget: &weald::Budget) -> weald::Result<bool> { self.0.accepts(forest, budget) }
    fn is_deterministic(&self) -> bool { self.0.is_deterministic() }
    fn is_final(&self, state: u32) -> bool { self.0.is_final(state) }
    fn new<C: AsRef<[u32]>>(symbols: Vec<weald::workbench::Symbol>, states: impl IntoIterator<Item = (impl Into<String>, bool)>, rules: impl IntoIterator<Item = (u32, C, u32)>) -> weald::Result<weald::workbench::RankedAutomaton> { weald::workbench::RankedAutomaton::new(symbols, states, rules) }
    fn parse(source: &weald::Source, format: weald::Format, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { weald::workbench::RankedAutomaton::parse(source, format, budget) }
    fn rules(&self) -> impl ExactSizeIterator<Item = weald::workbench::Rule<'_>> + Clone { self.0.rules() }
    fn state_names(&self) -> Vec<String> { self.0.state_names() }
    fn states(&self) -> usize { self.0.states() }
    fn symbols(&self) -> &[weald::workbench::Symbol] { self.0.symbols() }
    fn compile(&self, budget: &weald::Budget) -> weald::Result<weald::Automaton> { self.0.compile(budget) }
    fn to_forest_automaton(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.to_forest_automaton(budget) }
    fn complement(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.complement(budget) }
    fn complete(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.complete(budget) }
    fn determinize(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.determinize(budget) }
    fn intersection(&self, other: &weald::workbench::RankedAutomaton, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.intersection(other, budget) }
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.minimize(budget) }
    fn minimize_by_output<T: Clone + Eq + Hash>(&self, outputs: &[T], budget: &weald::Budget) -> weald::Result<(weald::workbench::RankedAutomaton, Vec<T>)> { self.0.minimize_by_output(outputs, budget) }
    fn reachable(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.reachable(budget) }
    fn reduce(&self, by: weald::workbench::Bisimulation, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.reduce(by, budget) }
    fn trim(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.trim(budget) }
    fn union(&self, other: &weald::workbench::RankedAutomaton, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { self.0.union(other, budget) }
    fn decode(&self, budget: &weald::Budget) -> weald::Result<weald::workbench::ForestAutomaton> { self.0.decode(budget) }
    fn drawing(&self) -> weald::Drawing { self.0.drawing() }
    fn parse_outputs(&self, source: &weald::Source) -> weald::Result<Vec<Option<String>>> { self.0.parse_outputs(source) }
    fn subtrees(forest: &weald::Forest, height: usize, budget: &weald::Budget) -> weald::Result<weald::workbench::RankedAutomaton> { weald::workbench::RankedAutomaton::subtrees(forest, height, budget) }
    fn to_timbuk(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_timbuk(budget) }
    fn to_vtf(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_vtf(budget) }
}

implements!(weald::workbench::Rule<'static>: Clone + Eq + Ord + PartialEq + PartialOrd + Debug + Hash + Copy + Send + Sync);
impl<'a> Was<weald::workbench::Rule<'a>> {
    fn field_children(self) -> &'a [u32] { self.0.children }
    fn field_symbol(self) -> u32 { self.0.symbol }
    fn field_target(self) -> u32 { self.0.target }
}

implements!(weald::workbench::Symbol: Clone + Eq + Ord + PartialEq + PartialOrd + Debug + Display + Hash + Send + Sync);
impl Was<weald::workbench::Symbol> {
    fn arity(&self) -> usize { self.0.arity() }
    fn name(&self) -> &str { self.0.name() }
    fn new(name: impl Into<String>, arity: usize) -> weald::workbench::Symbol { weald::workbench::Symbol::new(name, arity) }
}

implements!(weald::workbench::WordAutomaton: Clone + Debug + Send + Sync);
impl Was<weald::workbench::WordAutomaton> {
    fn accepts(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> bool { self.0.accepts(word) }
    fn alphabet(&self) -> &weald::Alphabet { self.0.alphabet() }
    fn from_regex(source: &weald::Source, alphabet: Option<&weald::Alphabet>, budget: &weald::Budget) -> weald::Result<weald::workbench::WordAutomaton> { weald::workbench::WordAutomaton::from_regex(source, alphabet, budget) }
    fn rules(&self) -> usize { self.0.rules() }
    fn states(&self) -> usize { self.0.states() }
    fn drawing(&self) -> weald::Drawing { self.0.drawing() }
    fn is_in(source: &weald::Source) -> bool { weald::workbench::WordAutomaton::is_in(source) }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::workbench::WordAutomaton> { weald::workbench::WordAutomaton::parse(source, budget) }
    fn to_vtf(&self) -> String { self.0.to_vtf() }
}

implements!(weald::ErrorKind: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::ErrorKind> {
    fn variants(self) { match self.0 {
        weald::ErrorKind::Input => {}
        weald::ErrorKind::Io => {}
        weald::ErrorKind::Limit(a) => { let _: weald::Limit = a; }
        _ => {}
    } }
}

implements!(weald::Event: Clone + Eq + PartialEq + Debug + Copy + Send + Sync);
impl Was<weald::Event> {
    fn variants(self) { match self.0 {
        weald::Event::Close(a) => { let _: usize = a; }
        weald::Event::Open(a) => { let _: usize = a; }
    } }
}

implements!(weald::Format: Clone + Eq + PartialEq + Debug + Hash + Copy + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::Format> {
    fn detect(source: &weald::Source) -> weald::Format { weald::Format::detect(source) }
    fn from_extension(path: &Path) -> Option<weald::Format> { weald::Format::from_extension(path) }
    fn variants(self) { match self.0 {
        weald::Format::Compiled => {}
        weald::Format::Forest => {}
        weald::Format::ForestAutomaton => {}
        weald::Format::Hedge => {}
        weald::Format::Mona => {}
        weald::Format::Mso => {}
        weald::Format::Nominal => {}
        weald::Format::Parity => {}
        weald::Format::Stepwise => {}
        weald::Format::Term => {}
        weald::Format::Tiburon => {}
        weald::Format::Timbuk => {}
        weald::Format::Treebank => {}
        weald::Format::Vtf => {}
        weald::Format::Xml => {}
        _ => {}
    } }
}

implements!(weald::Kind: Clone + Eq + Ord + PartialEq + PartialOrd + Debug + Hash + Copy + Send + Sync);
impl Was<weald::Kind> {
    fn variants(self) { match self.0 {
        weald::Kind::Bool => {}
        weald::Kind::Node => {}
        weald::Kind::Set => {}
        _ => {}
    } }
}

implements!(weald::Limit: Clone + Eq + PartialEq + std::error::Error + Debug + Display + Copy + Send + Sync);
impl Was<weald::Limit> {
    fn variants(self) { match self.0 {
        weald::Limit::Cancelled => {}
        weald::Limit::Expansion => {}
        weald::Limit::Memory => {}
        weald::Limit::Size => {}
        weald::Limit::Time => {}
        _ => {}
    } }
}

implements!(weald::Optimization: Clone + Eq + PartialEq + Debug + Display + Hash + Copy + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::Optimization> {
    const ALL: &'static [weald::Optimization] = weald::Optimization::ALL;
    fn name(self) -> &'static str { self.0.name() }
    fn summary(self) -> &'static str { self.0.summary() }
    fn variants(self) { match self.0 {
        weald::Optimization::Blocks => {}
        weald::Optimization::Context => {}
        weald::Optimization::Distribute => {}
        weald::Optimization::Lazy => {}
        weald::Optimization::Miniscope => {}
        weald::Optimization::Polarity => {}
        weald::Optimization::Probe => {}
        weald::Optimization::Schedule => {}
        weald::Optimization::Singletons => {}
        weald::Optimization::Substitute => {}
        weald::Optimization::Subsume => {}
        weald::Optimization::TrackOrder => {}
        _ => {}
    } }
}

implements!(weald::Shape: Clone + Eq + PartialEq + Debug + Hash + Copy + Send + Sync);
impl Was<weald::Shape> {
    fn variants(self) { match self.0 {
        weald::Shape::Forest => {}
        weald::Shape::Tree => {}
        weald::Shape::Word => {}
        _ => {}
    } }
}

implements!(weald::Value: Clone + Eq + PartialEq + Debug + Hash + Send + Sync);
impl Was<weald::Value> {
    fn variants(self) { match self.0 {
        weald::Value::Bool(a) => { let _: bool = a; }
        weald::Value::Node(a) => { let _: usize = a; }
        weald::Value::Set(a) => { let _: Vec<usize> = a; }
        _ => {}
    } }
}

implements!(weald::Verdict: Clone + Eq + PartialEq + Debug + Display + Hash + Copy + Send + Sync);
impl Was<weald::Verdict> {
    fn variants(self) { match self.0 {
        weald::Verdict::Satisfiable => {}
        weald::Verdict::Unsatisfiable => {}
        weald::Verdict::Valid => {}
    } }
}

implements!(weald::Alphabet: Clone + Eq + PartialEq + Debug + Display + Hash + Send + Sync);
impl Was<weald::Alphabet> {
    fn closed(labels: impl IntoIterator<Item = impl Into<String>>) -> weald::Alphabet { weald::Alphabet::closed(labels) }
    fn index(&self, label: &str) -> Option<usize> { self.0.index(label) }
    fn is_empty(&self) -> bool { self.0.is_empty() }
    fn is_open(&self) -> bool { self.0.is_open() }
    fn len(&self) -> usize { self.0.len() }
    fn names(&self) -> &[String] { self.0.names() }
    fn open(labels: impl IntoIterator<Item = impl Into<String>>) -> weald::Alphabet { weald::Alphabet::open(labels) }
    fn union(&self, other: &weald::Alphabet) -> weald::Alphabet { self.0.union(other) }
}

implements!(weald::Automaton: Clone + Debug + Send + Sync);
impl Was<weald::Automaton> {
    fn accepts(&self, forest: &weald::Forest, assignment: &[(String, weald::Value)]) -> weald::Result<bool> { self.0.accepts(forest, assignment) }
    fn alphabet(&self) -> &weald::Alphabet { self.0.alphabet() }
    fn horizontal_states(&self) -> usize { self.0.horizontal_states() }
    fn variables(&self) -> &[weald::Variable] { self.0.variables() }
    fn vertical_states(&self) -> usize { self.0.vertical_states() }
    fn drawing(&self, budget: &weald::Budget) -> weald::Result<weald::Drawing> { self.0.drawing(budget) }
    fn parse(source: &weald::Source, budget: &weald::Budget) -> weald::Result<weald::Automaton> { weald::Automaton::parse(source, budget) }
    fn tables(&self, budget: &weald::Budget) -> weald::Result<weald::Tables> { self.0.tables(budget) }
    fn to_formula(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_formula(budget) }
    fn to_table(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_table(budget) }
    fn to_text(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_text(budget) }
}

implements!(weald::Budget: Clone + Default + Debug + Send + Sync);
impl Was<weald::Budget> {
    fn cancel(&self) { self.0.cancel() }
    fn current_step(&self) -> Option<String> { self.0.current_step() }
    fn new() -> weald::Budget { weald::Budget::new() }
    fn with_huge_formulas(self) -> weald::Budget { self.0.with_huge_formulas() }
    fn with_max_memory(self, bytes: u64) -> weald::Budget { self.0.with_max_memory(bytes) }
    fn with_threads(self, threads: usize) -> weald::Budget { self.0.with_threads(threads) }
    fn with_timeout(self, timeout: Duration) -> weald::Budget { self.0.with_timeout(timeout) }
}

implements!(weald::Builder: Default + Debug + Send);
impl Was<weald::Builder> {
    fn all<'b>(&'b self, parts: impl IntoIterator<Item = weald::Formula<'b>>) -> weald::Formula<'b> { self.0.all(parts) }
    fn any<'b>(&'b self, parts: impl IntoIterator<Item = weald::Formula<'b>>) -> weald::Formula<'b> { self.0.any(parts) }
    fn constant(&self, value: bool) -> weald::Formula<'_> { self.0.constant(value) }
    fn language(&self, formula: weald::Formula<'_>) -> weald::Result<weald::Language> { self.0.language(formula) }
    fn language_over(&self, formula: weald::Formula<'_>, alphabet: weald::Alphabet) -> weald::Result<weald::Language> { self.0.language_over(formula, alphabet) }
    fn new() -> weald::Builder { weald::Builder::new() }
    fn node(&self, name: &str) -> weald::NodeVar<'_> { self.0.node(name) }
    fn set(&self, name: &str) -> weald::SetVar<'_> { self.0.set(name) }
}

implements!(weald::Cost: Clone + Debug + Send + Sync);
impl Was<weald::Cost> {
    fn field_diagram_nodes(self) -> usize { self.0.diagram_nodes }
    fn field_formula(self) -> String { self.0.formula }
    fn field_peak_states(self) -> usize { self.0.peak_states }
    fn field_position(self) -> Option<weald::Position> { self.0.position }
    fn field_states(self) -> usize { self.0.states }
    fn field_time(self) -> Duration { self.0.time }
}

implements!(weald::Decision: Clone + Debug + Send + Sync);
impl Was<weald::Decision> {
    fn field_counterexample(self) -> Option<weald::Model> { self.0.counterexample }
    fn field_example(self) -> Option<weald::Model> { self.0.example }
    fn field_verdict(self) -> weald::Verdict { self.0.verdict }
}

implements!(weald::Drawing: Clone + Debug + Send + Sync);
impl Was<weald::Drawing> {
    fn to_dot(&self) -> String { self.0.to_dot() }
    fn to_svg(&self, budget: &weald::Budget) -> weald::Result<String> { self.0.to_svg(budget) }
}

implements!(weald::Error: Clone + From<weald::Limit> + std::error::Error + Debug + Display + Send + Sync);
impl Was<weald::Error> {
    fn during(self, step: impl Display) -> weald::Error { self.0.during(step) }
    fn help(&self) -> Option<&str> { self.0.help() }
    fn input(message: impl Into<String>) -> weald::Error { weald::Error::input(message) }
    fn io(verb: &str, path: &Path, cause: &std::io::Error) -> weald::Error { weald::Error::io(verb, path, cause) }
    fn kind(&self) -> weald::ErrorKind { self.0.kind() }
    fn message(&self) -> &str { self.0.message() }
    fn position(&self) -> Option<&weald::Position> { self.0.position() }
    fn report(&self, color: bool) -> String { self.0.report(color) }
    fn with_help(self, help: impl Into<String>) -> weald::Error { self.0.with_help(help) }
}

implements!(weald::Forest: Clone + Eq + PartialEq + Default + Debug + Display + Hash + for<'a> Add<&'a weald::Forest, Output = weald::Forest> + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::Forest> {
    fn children(&self, node: usize) -> impl Iterator<Item = usize> + '_ { self.0.children(node) }
    fn events(&self) -> impl Iterator<Item = weald::Event> + '_ { self.0.events() }
    fn is_empty(&self) -> bool { self.0.is_empty() }
    fn label(&self, node: usize) -> Option<&str> { self.0.label(node) }
    fn len(&self) -> usize { self.0.len() }
    fn new() -> weald::Forest { weald::Forest::new() }
    fn roots(&self) -> impl Iterator<Item = usize> + '_ { self.0.roots() }
    fn tree(label: &str, children: &weald::Forest) -> weald::Forest { weald::Forest::tree(label, children) }
    fn decode(&self) -> weald::Result<weald::Forest> { self.0.decode() }
    fn encode(&self) -> weald::Forest { self.0.encode() }
    fn drawing(&self) -> weald::Drawing { self.0.drawing() }
    fn parse(source: &weald::Source) -> weald::Result<weald::Forest> { weald::Forest::parse(source) }
    fn to_xml(&self) -> weald::Result<String> { self.0.to_xml() }
}

implements!(weald::Formula<'static>: Clone + Debug + BitAnd<Output = weald::Formula<'static>> + BitOr<Output = weald::Formula<'static>> + Not<Output = weald::Formula<'static>>);
impl<'b> Was<weald::Formula<'b>> {
    fn iff(self, other: weald::Formula<'b>) -> weald::Formula<'b> { self.0.iff(other) }
    fn implies(self, other: weald::Formula<'b>) -> weald::Formula<'b> { self.0.implies(other) }
}

implements!(weald::Label<'static>: Display + Clone + Debug + Copy + Send + Sync);

implements!(weald::Language: Clone + From<weald::Automaton> + Debug + FromStr<Err = weald::Error> + Send + Sync);
impl Was<weald::Language> {
    fn alphabet(&self) -> Option<&weald::Alphabet> { self.0.alphabet() }
    fn check(&self, options: &weald::Options) -> weald::Result<weald::Decision> { self.0.check(options) }
    fn compile(&self, options: &weald::Options) -> weald::Result<weald::Automaton> { self.0.compile(options) }
    fn counterexample(&self, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.counterexample(options) }
    fn difference(&self, other: &weald::Language, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.difference(other, options) }
    fn example(&self, options: &weald::Options) -> weald::Result<Option<weald::Model>> { self.0.example(options) }
    fn shape(&self) -> weald::Shape { self.0.shape() }
    fn symmetric_difference(&self, other: &weald::Language, options: &weald::Options) -> weald::Result<Option<(weald::Model, bool)>> { self.0.symmetric_difference(other, options) }
    fn variables(&self) -> Vec<weald::Variable> { self.0.variables() }
    fn complement(&self, budget: &weald::Budget) -> weald::Result<weald::Language> { self.0.complement(budget) }
    fn intersection(&self, other: &weald::Language, budget: &weald::Budget) -> weald::Result<weald::Language> { self.0.intersection(other, budget) }
    fn union(&self, other: &weald::Language, budget: &weald::Budget) -> weald::Result<weald::Language> { self.0.union(other, budget) }
    fn drawing(&self, options: &weald::Options) -> weald::Result<weald::Drawing> { self.0.drawing(options) }
    fn parse(source: &weald::Source, format: weald::Format, budget: &weald::Budget) -> weald::Result<weald::Language> { weald::Language::parse(source, format, budget) }
    fn read(path: impl AsRef<Path>, budget: &weald::Budget) -> weald::Result<weald::Language> { weald::Language::read(path, budget) }
}

implements!(weald::Model: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::Model> {
    fn assignment(&self) -> &[(String, weald::Value)] { self.0.assignment() }
    fn forest(&self) -> Option<&weald::Forest> { self.0.forest() }
    fn is_omitted(&self) -> bool { self.0.is_omitted() }
    fn path(&self, node: usize) -> Option<String> { self.0.path(node) }
    fn shape(&self) -> weald::Shape { self.0.shape() }
    fn size(&self) -> &num_bigint::BigUint { self.0.size() }
}

implements!(weald::NodeVar<'static>: Clone + Debug + Copy);
impl<'b> Was<weald::NodeVar<'b>> {
    fn before(self, other: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.before(other) }
    fn child_of(self, parent: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.child_of(parent) }
    fn descendant_of(self, ancestor: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.descendant_of(ancestor) }
    fn equals(self, other: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.equals(other) }
    fn exists(self, body: weald::Formula<'b>) -> weald::Formula<'b> { self.0.exists(body) }
    fn forall(self, body: weald::Formula<'b>) -> weald::Formula<'b> { self.0.forall(body) }
    fn has_later_sibling(self, later: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.has_later_sibling(later) }
    fn has_next_sibling(self, next: weald::NodeVar<'b>) -> weald::Formula<'b> { self.0.has_next_sibling(next) }
    fn is_first(self) -> weald::Formula<'b> { self.0.is_first() }
    fn is_in(self, set: weald::SetVar<'b>) -> weald::Formula<'b> { self.0.is_in(set) }
    fn is_last(self) -> weald::Formula<'b> { self.0.is_last() }
    fn is_leaf(self) -> weald::Formula<'b> { self.0.is_leaf() }
    fn is_root(self) -> weald::Formula<'b> { self.0.is_root() }
    fn has_label(self, label: &str) -> weald::Formula<'b> { self.0.has_label(label) }
}

implements!(weald::Options: Clone + Default + Debug + Send + Sync);
impl Was<weald::Options> {
    fn budget(&self) -> &weald::Budget { self.0.budget() }
    fn new() -> weald::Options { weald::Options::new() }
    fn with_budget(self, budget: weald::Budget) -> weald::Options { self.0.with_budget(budget) }
    fn with_max_witness(self, nodes: u64) -> weald::Options { self.0.with_max_witness(nodes) }
    fn with_stats(self, stats: &weald::Stats) -> weald::Options { self.0.with_stats(stats) }
    fn without(self, optimization: weald::Optimization) -> weald::Options { self.0.without(optimization) }
}

implements!(weald::Position: Clone + Eq + PartialEq + Debug + Display + Send + Sync);
impl Was<weald::Position> {
    fn column(&self) -> usize { self.0.column() }
    fn file(&self) -> &str { self.0.file() }
    fn line(&self) -> usize { self.0.line() }
    fn source_line(&self) -> &str { self.0.source_line() }
}

implements!(weald::SetVar<'static>: Clone + Debug + Copy);
impl<'b> Was<weald::SetVar<'b>> {
    fn equals(self, other: weald::SetVar<'b>) -> weald::Formula<'b> { self.0.equals(other) }
    fn exists(self, body: weald::Formula<'b>) -> weald::Formula<'b> { self.0.exists(body) }
    fn forall(self, body: weald::Formula<'b>) -> weald::Formula<'b> { self.0.forall(body) }
    fn is_empty(self) -> weald::Formula<'b> { self.0.is_empty() }
    fn subset_of(self, other: weald::SetVar<'b>) -> weald::Formula<'b> { self.0.subset_of(other) }
    fn size_at_least(self, size: u64) -> weald::Formula<'b> { self.0.size_at_least(size) }
    fn size_modulo(self, modulus: NonZeroU64, remainder: u64) -> weald::Formula<'b> { self.0.size_modulo(modulus, remainder) }
}

implements!(weald::Source: Clone + Debug + Send + Sync);
impl Was<weald::Source> {
    fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> weald::Error { self.0.error(bytes, message) }
    fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> weald::Result<weald::Source> { weald::Source::from_bytes(name, bytes) }
    fn name(&self) -> &str { self.0.name() }
    fn new(name: impl Into<String>, text: impl Into<String>) -> weald::Source { weald::Source::new(name, text) }
    fn path(&self) -> Option<&Path> { self.0.path() }
    fn read(path: impl AsRef<Path>) -> weald::Result<weald::Source> { weald::Source::read(path) }
    fn text(&self) -> &str { self.0.text() }
}

implements!(weald::Stats: Clone + Default + Debug + Send + Sync);
impl Was<weald::Stats> {
    fn costliest(&self, count: usize) -> Vec<weald::Cost> { self.0.costliest(count) }
    fn new() -> weald::Stats { weald::Stats::new() }
}

implements!(weald::Tables: Clone + Eq + PartialEq + Debug + Send + Sync);
impl Was<weald::Tables> {
    fn accepting(&self) -> &[bool] { self.0.accepting() }
    fn alphabet(&self) -> &weald::Alphabet { self.0.alphabet() }
    fn horizontal_states(&self) -> usize { self.0.horizontal_states() }
    fn initial(&self) -> u32 { self.0.initial() }
    fn minimize(&self, budget: &weald::Budget) -> weald::Result<weald::Automaton> { self.0.minimize(budget) }
    fn new(alphabet: weald::Alphabet, initial: u32, accepting: Vec<bool>, step: Vec<u32>, output: Vec<u32>) -> weald::Result<weald::Tables> { weald::Tables::new(alphabet, initial, accepting, step, output) }
    fn outputs(&self) -> Chunks<'_, u32> { self.0.outputs() }
    fn steps(&self) -> Chunks<'_, u32> { self.0.steps() }
    fn vertical_states(&self) -> usize { self.0.vertical_states() }
}

implements!(weald::Variable: Clone + Eq + PartialEq + Debug + Hash + Send + Sync);
impl Was<weald::Variable> {
    fn kind(&self) -> weald::Kind { self.0.kind() }
    fn name(&self) -> &str { self.0.name() }
}
