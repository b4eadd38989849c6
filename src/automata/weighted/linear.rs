//! An automaton over the rationals as one sparse tensor for each symbol, and its changes of basis.

use rustc_hash::FxHashMap;

use super::chains::{Chains, Vector};
use super::exact::Exact;
use super::grammar::{Children, Grammar};
use super::semiring::Semiring;
use crate::automata::explicit::{StateId, SymbolId};
use crate::kernel::budget::Meter;
use crate::kernel::error::{Limit, Result};
use crate::kernel::ids::IdVec;
use crate::kernel::work::{Space, Work};

/// The entries that are not zero, in order of their keys: the children, and then the target.
pub(super) type Tensor = Vec<((Children, u32), Exact)>;

/// The weight of a tree is entry 0 of its vector.
#[derive(Clone)]
pub(super) struct Linear {
    pub size: usize,
    pub tensors: IdVec<SymbolId, Tensor>,
}

/// A subspace in reduced row echelon form, which makes its basis unique.
pub(super) struct Basis {
    /// In increasing order. Each row has 1 at its own pivot, and 0 at the others.
    pub pivots: IdVec<StateId, StateId>,
    /// Each row's entries in the columns that are no pivots.
    pub tails: IdVec<StateId, Vector<Exact>>,
}

impl Basis {
    /// By column, its entries.
    fn columns(&self, size: usize) -> IdVec<StateId, Vector<Exact>> {
        let mut columns = IdVec::filled(Vec::new(), size);
        for ((&pivot, tail), row) in self.pivots.iter().zip(&self.tails).zip(0..) {
            columns[pivot].push((row, Exact::one()));
            tail.iter().for_each(|(column, value)| columns[*column].push((row, value.clone())));
        }
        columns
    }

    fn row_of(&self, column: u32) -> Option<u32> {
        self.pivots.binary_search(&column).ok().map(|row| row as u32)
    }
}

/// Multiplies a tensor by a matrix along one mode: a child's position, or `None` for the target.
fn transform<'a>(
    tensor: impl IntoIterator<Item = ((Children, u32), Exact)>,
    mode: Option<usize>,
    images: impl Fn(u32) -> &'a [(u32, Exact)],
    meter: &mut Meter,
) -> Result<Tensor, Limit> {
    let mut sums = FxHashMap::<_, Exact>::default();
    for (key, weight) in tensor {
        for (image, factor) in images(mode.map_or(key.1, |at| key.0[at])) {
            let mut key = key.clone();
            *mode.map_or(&mut key.1, |at| &mut key.0[at]) = *image;
            if sums.len() == sums.capacity() {
                meter.budget().reserve(Space::of::<((Children, u32), Exact)>() * 3 * sums.len())?;
            }
            sums.entry(key).or_default().accumulate(weight.metered_times(factor, meter)?);
        }
    }
    let mut tensor: Tensor = sums.into_iter().filter(|(_, weight)| !weight.is_zero()).collect();
    tensor.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(tensor)
}

impl Linear {
    /// The automaton of a grammar, with its chain rules folded into the others.
    pub fn new(grammar: &Grammar, meter: &mut Meter) -> Result<Linear> {
        let (rules, size) = (grammar.useful_rules::<Exact>()?, grammar.names.len());
        let chains = Chains::new(grammar, &rules, meter)?;
        let (mut tensors, mut closures) =
            (IdVec::filled(Vec::new(), grammar.symbols.len()), IdVec::filled(Vec::new(), size));
        for (rule, weight) in rules {
            let Some(symbol) = rule.symbol else { continue };
            tensors[symbol].push(((rule.children.clone(), rule.state), weight));
            if closures[rule.state].is_empty() {
                closures[rule.state] = chains.close([(rule.state, Exact::one())], meter)?;
            }
        }
        let fold = |tensor: Tensor| transform(tensor, None, |state| &closures[state], meter);
        Ok(Linear { size, tensors: tensors.into_iter().map(fold).collect::<Result<_, _>>()? })
    }

    /// The automaton on the coordinates of a subspace, or `None` if some symbol leads out of it.
    pub fn restrict(&self, basis: &Basis, meter: &mut Meter) -> Result<Option<Linear>, Limit> {
        if basis.pivots.len() == self.size {
            return Ok(Some(self.clone()));
        }
        let (columns, mut tensors) = (basis.columns(self.size), IdVec::default());
        for tensor in &self.tensors {
            let (arity, mut tensor) =
                (tensor.first().map_or(0, |entry| entry.0.0.len()), tensor.clone());
            for position in 0..arity {
                tensor = transform(tensor, Some(position), |state| &columns[state], meter)?;
            }
            // The entries at the pivots are the coordinates, and they must account for the others.
            let (mut inside, mut outside) = (Vec::new(), Vec::new());
            for ((children, target), weight) in tensor {
                match basis.row_of(target) {
                    Some(row) => inside.push(((children, row), weight.tidy())),
                    None => outside.push(((children, target), weight)),
                }
            }
            if transform(inside.clone(), None, |row| &basis.tails[row], meter)? != outside {
                return Ok(None);
            }
            tensors.push(inside);
        }
        Ok(Some(Linear { size: basis.pivots.len(), tensors }))
    }

    /// The word automaton whose vectors are the linear forms of contexts, if trees span the whole
    /// space. Its leaf is the empty context. Each other symbol is a node with a hole, and a unit
    /// vector for each sibling of the hole.
    pub fn contexts(&self, meter: &mut Meter) -> Result<Linear, Limit> {
        let mut tensors = vec![vec![((Children::new(), 0), Exact::one())]];
        for tensor in &self.tensors {
            let mut symbols = FxHashMap::default();
            for ((children, target), weight) in tensor {
                for (hole, &child) in children.iter().enumerate() {
                    meter.spend(Work::ALLOCATION + Work::READ * children.len())?;
                    let symbol = *symbols
                        .entry((&children[..hole], &children[hole + 1..]))
                        .or_insert(tensors.len());
                    tensors.resize(tensors.len().max(symbol + 1), Vec::new());
                    tensors[symbol]
                        .push(((Children::from_slice(&[*target]), child), weight.clone()));
                }
            }
        }
        tensors.iter_mut().for_each(|tensor| tensor.sort_unstable_by(|a, b| a.0.cmp(&b.0)));
        Ok(Linear { size: self.size, tensors: tensors.into() })
    }

    /// The automaton whose coordinates are the values of `forms`, a basis of the forms of contexts.
    /// The unit vectors at the pivots stand for the new states.
    pub fn quotient(self, forms: &Basis, meter: &mut Meter) -> Result<Linear, Limit> {
        if forms.pivots.len() == self.size {
            return Ok(self);
        }
        let columns = forms.columns(self.size);
        let project = |tensor: Tensor| {
            let kept = tensor.into_iter().filter_map(|((children, target), weight)| {
                let children: Option<Children> =
                    children.iter().map(|&child| forms.row_of(child)).collect();
                Some(((children?, target), weight))
            });
            transform(kept, None, |state| &columns[state], meter)
        };
        let tensors = self.tensors.into_iter().map(project).collect::<Result<_, _>>()?;
        Ok(Linear { size: forms.pivots.len(), tensors })
    }
}
