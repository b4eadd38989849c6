//! A formula about the forests of one size, as a circuit.
//!
//! The value of a variable is one bit for each node. A quantifier becomes a case for each value,
//! except that an "exists" which must come out true can take unknowns instead. So the bit of a
//! formula *implies* it, and need not follow from it, and a negation is grounded on its own.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::circuit::{Bit, Circuit};
use super::shape::UnknownShape;
use crate::automata::symbolic::{Derivation, Letter};
use crate::compile::{Problem, Witness};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::ids::{LabelId, id_type};
use crate::kernel::interner::IdInterner;
use crate::kernel::signature::Kind;
use crate::kernel::stack;
use crate::kernel::witness::{Term, Terms};
use crate::kernel::work::Work;
use crate::logic::{Atom, Body, Formula, Id, Var};

id_type! {
    /// The bits of a variable.
    struct Value;
}

type Values = SmallVec<[Value; 4]>;

pub(super) struct Grounding<'a> {
    problem: &'a Problem,
    circuit: Circuit<'a>,
    shape: UnknownShape,
    /// By node and label.
    labels: Vec<Vec<Bit>>,
    values: IdInterner<Value, Bit>,
    /// By a shape of formula, whether it is negated, and the values of its parameters.
    known: FxHashMap<(Id, bool, Values), Bit>,
    relations: FxHashMap<(Atom, usize, usize), Bit>,
}

impl<'a> Grounding<'a> {
    pub fn new(problem: &'a Problem, nodes: usize, meter: &'a mut Meter) -> Result<Self, Limit> {
        let mut circuit = Circuit::new(meter);
        let shape = UnknownShape::new(nodes, &mut circuit)?;
        let labels = (0..nodes).map(|_| circuit.choice(problem.alphabet.len())).collect();
        let (values, known, relations) = Default::default();
        Ok(Grounding { problem, circuit, shape, labels, values, known, relations })
    }

    /// A witness of this size, if `goal` has one.
    pub fn solve(mut self, goal: &Formula) -> Result<Option<Witness>, Limit> {
        let free: Values = self.problem.free.iter().map(|var| self.unknown(var.kind())).collect();
        let holds = self.formula(goal, false, &free)?;
        self.circuit.require([holds]);
        Ok(self.circuit.solve()?.then(|| self.witness(&free)))
    }

    fn unknown(&mut self, kind: Kind) -> Value {
        let bits = match kind {
            Kind::Node => self.circuit.choice(self.shape.nodes()),
            _ => (0..self.shape.nodes()).map(|_| self.circuit.unknown()).collect(),
        };
        self.values.intern(&bits).0
    }

    /// The value with this number: a node, or a set by its bits. There is none past the last.
    fn numbered(&mut self, kind: Kind, number: usize) -> Option<Value> {
        let nodes = self.shape.nodes();
        let bit = |node: usize| number.checked_shr(u32::try_from(node).ok()?);
        let (exists, has): (_, &dyn Fn(usize) -> bool) = match kind {
            Kind::Node => (number < nodes, &|node| node == number),
            _ => (bit(nodes).unwrap_or(0) == 0, &|node| bit(node).unwrap_or(0) & 1 == 1),
        };
        let bits: Vec<Bit> = (0..nodes).map(|node| self.circuit.constant(has(node))).collect();
        exists.then(|| self.values.intern(&bits).0)
    }

    /// A bit that implies `formula`, or its negation. `scope` has the values by variable.
    fn formula(&mut self, formula: &Formula, negate: bool, scope: &[Value]) -> Result<Bit, Limit> {
        let args: Values = formula.args.iter().map(|var| scope[var.index()]).collect();
        let key = (formula.id, formula.negated != negate, args);
        self.circuit.spend(Work::LOOKUP + Work::READ * formula.args.len())?;
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let bit = stack::guarded(|| self.body(key.0, key.1, key.2.clone()))?;
        self.known.insert(key, bit);
        Ok(bit)
    }

    fn body(&mut self, id: Id, negated: bool, mut scope: Values) -> Result<Bit, Limit> {
        Ok(match self.problem.store.body(id) {
            Body::True => self.circuit.constant(!negated),
            Body::Atom(atom, args) => {
                let args: Values = args.iter().map(|var| scope[var.index()]).collect();
                let holds = self.atom(*atom, &args);
                if negated { !holds } else { holds }
            }
            Body::And(parts) => {
                let (decisive, mut bits) = (self.circuit.constant(negated), Vec::new());
                for part in parts {
                    bits.push(self.formula(part, negated, &scope)?);
                    if bits.last() == Some(&decisive) {
                        break;
                    }
                }
                if negated { self.circuit.any(bits) } else { self.circuit.all(bits) }
            }
            Body::Iff([a, b]) => {
                let mut case = |value: bool| -> Result<Bit, Limit> {
                    let both = [
                        self.formula(a, value, &scope)?,
                        self.formula(b, value != negated, &scope)?,
                    ];
                    Ok(self.circuit.all(both))
                };
                let cases = [case(false)?, case(true)?];
                self.circuit.any(cases)
            }
            Body::Exists(bound, body) => self.quantifier(bound, body, negated, &mut scope)?,
        })
    }

    /// The values of `bound` come right after those in `scope`.
    fn quantifier(
        &mut self,
        bound: &[Var],
        body: &Formula,
        negated: bool,
        scope: &mut Values,
    ) -> Result<Bit, Limit> {
        let Some((var, rest)) = bound.split_first() else {
            return self.formula(body, negated, scope);
        };
        let mut with = |this: &mut Self, value: Value| {
            scope.push(value);
            let bit = stack::guarded(|| this.quantifier(rest, body, negated, scope));
            scope.pop();
            bit
        };
        // The cases of one node variable are few, and are shared between the places that ask.
        if !negated && (var.kind() != Kind::Node || !rest.is_empty()) && self.shape.nodes() > 0 {
            let value = self.unknown(var.kind());
            return with(self, value);
        }
        let mut cases = Vec::new();
        while let Some(value) = self.numbered(var.kind(), cases.len()) {
            cases.push(with(self, value)?);
        }
        Ok(if negated { self.circuit.all(cases) } else { self.circuit.any(cases) })
    }

    fn atom(&mut self, atom: Atom, args: &[Value]) -> Bit {
        let bits: Vec<Vec<Bit>> = args.iter().map(|&arg| self.values.get(arg).to_vec()).collect();
        match (atom, &bits[..]) {
            (Atom::NonEmpty, _) => self.circuit.constant(self.shape.nodes() > 0),
            (Atom::Single, _) => self.circuit.constant(true),
            (Atom::In, [x, set]) => self.at(x, |_, node| set[node]),
            (Atom::Label(name), [x]) => {
                match self.problem.alphabet.named(self.problem.store.label_name(name)) {
                    Some(label) => self.at(x, |this, node| this.labels[node][label]),
                    None => self.circuit.constant(false),
                }
            }
            (Atom::Everywhere(relation), sets) => {
                let rows =
                    (0..1 << sets.len()).map(|row: usize| [1, 2, 4].map(|bit| row & bit != 0));
                let mut avoided = Vec::new();
                for row in rows.filter(|&row| !relation.holds(row)) {
                    for node in 0..self.shape.nodes() {
                        let differs = |(set, member): (&Vec<Bit>, bool)| set[node] ^ member;
                        avoided.push(self.circuit.any(sets.iter().zip(row).map(differs)));
                    }
                }
                self.circuit.all(avoided)
            }
            (Atom::SizeAtLeast(least), [set]) => self.size(set, |size| size >= least),
            (Atom::SizeModulo { modulus, remainder }, [set]) => {
                self.size(set, |size| size % modulus == remainder)
            }
            (_, [x]) => self.at(x, |this, x| this.relation(atom, x, x)),
            (_, [x, y]) => self.at(x, |this, x| this.at(y, |this, y| this.relation(atom, x, y))),
            _ => self.circuit.constant(false),
        }
    }

    /// Whether `test` holds at the node that `x` marks.
    fn at(&mut self, x: &[Bit], mut test: impl FnMut(&mut Self, usize) -> Bit) -> Bit {
        let (never, mut cases) = (self.circuit.constant(false), Vec::new());
        for (node, &here) in x.iter().enumerate().filter(|(_, here)| **here != never) {
            let holds = test(self, node);
            cases.push(self.circuit.all([here, holds]));
        }
        self.circuit.any(cases)
    }

    fn relation(&mut self, atom: Atom, x: usize, y: usize) -> Bit {
        let build = || self.shape.relates(atom, x, y, &mut self.circuit);
        *self.relations.entry((atom, x, y)).or_insert_with(build)
    }

    /// Whether the size of a set passes a test.
    fn size(&mut self, set: &[Bit], test: impl Fn(u64) -> bool) -> Bit {
        // By the number of members among the nodes before, whether the rest make it pass.
        let sizes = (0..).take(set.len() + 1);
        let mut passes: Vec<Bit> = sizes.map(|size| self.circuit.constant(test(size))).collect();
        for &member in set.iter().rev() {
            let step = |pair: &[Bit]| self.circuit.select(member, pair[1], pair[0]);
            passes = passes.windows(2).map(step).collect();
        }
        passes[0]
    }

    fn letter(&self, node: usize, free: &[Value]) -> Letter {
        let (alphabet, is_set) = (&self.problem.alphabet, |&bit: &Bit| self.circuit.value(bit));
        let label = LabelId::new(self.labels[node].iter().position(is_set).unwrap_or(0));
        let marks = (0..free.len()).filter(|&place| is_set(&self.values.get(free[place])[node]));
        let marks = marks.map(|place| alphabet.first_variable().after(place));
        alphabet.tracks_of(label).chain(marks).collect()
    }

    /// Reads the solution, from the last node to the first.
    fn witness(&self, free: &[Value]) -> Witness {
        // The trees that have no parent yet, the first on top, each with the number of its root.
        let (mut terms, mut trees) = (Terms::default(), Vec::<(usize, Term)>::new());
        for node in (0..self.shape.nodes()).rev() {
            let is_child = |tree: &mut (usize, Term)| {
                self.circuit.value(self.shape.is_above(node, tree.0, &self.circuit))
            };
            let children = std::iter::from_fn(|| trees.pop_if(is_child)).map(|tree| tree.1);
            let tree = terms.tree(self.letter(node, free), children);
            trees.push((node, tree));
        }
        let whole = trees.iter().rev().fold(Term::EMPTY, |sum, tree| terms.sum(sum, tree.1));
        let derivation = Derivation { terms, whole, size: self.shape.nodes().into() };
        Witness { derivation, alphabet: self.problem.alphabet.clone(), least: true }
    }
}
