//! Precedence, brackets and the scope of quantifiers, with an explicit stack.

use super::{Pair, Reader, Rule};
use crate::kernel::error::Result;
use crate::logic::{Formula, Nest, Var};

/// The connectives, from tightest to loosest.
const LEVELS: [Rule; 4] = [Rule::and, Rule::or, Rule::implies, Rule::iff];

/// A bracket or a quantifier whose formula is being read.
#[derive(Default)]
struct Scope {
    /// Whether it is `forall`, and the variables. `None` for a bracket and for the whole formula.
    quantifier: Option<(bool, Vec<(String, Var)>)>,
    start: usize,
    /// Finished operands, each with its place in `LEVELS` and where it starts. Levels only fall.
    operands: Vec<(usize, usize, Nest)>,
    /// Where the `~` before the next operand start, and whether their number is odd.
    negation: Option<(usize, bool)>,
}

impl Scope {
    fn push(&mut self, start: usize, operand: Nest) {
        let (start, negate) = self.negation.take().unwrap_or((start, false));
        self.operands.push((0, start, operand.negated_if(negate)));
    }
}

impl Reader {
    /// Lowers a formula, and says where it ends.
    pub(super) fn formula(&mut self, formula: Pair) -> Result<(Formula, usize)> {
        let (mut scope, mut outer, mut end) = (Scope::default(), Vec::new(), 0);
        for piece in formula.into_inner() {
            let start = piece.as_span().start();
            match piece.as_rule() {
                Rule::not => scope.negation.get_or_insert((start, false)).1 ^= true,
                Rule::open => {
                    outer.push(std::mem::replace(&mut scope, Scope { start, ..Scope::default() }))
                }
                Rule::quantifier => {
                    let mut inner = piece.into_inner();
                    let universal = inner.next().is_some_and(|word| word.as_rule() == Rule::forall);
                    let quantifier =
                        inner.next().map(|variables| (universal, self.bind(variables)));
                    outer.push(std::mem::replace(
                        &mut scope,
                        Scope { quantifier, start, ..Scope::default() },
                    ));
                }
                Rule::atom => {
                    end = piece
                        .clone()
                        .into_inner()
                        .last()
                        .map_or(start, |last| last.as_span().end());
                    self.store.set_span(Some(self.source.span(start, end)));
                    scope.push(start, self.atom(piece)?.into());
                }
                Rule::close => {
                    self.leave_quantifiers(&mut scope, &mut outer, end);
                    if !self.leave(&mut scope, &mut outer, end) {
                        return Err(self
                            .span(&piece)
                            .error("this `)` closes nothing")
                            .with_help("remove it, or add a `(` before"));
                    }
                    end = piece.as_span().end();
                }
                connective => {
                    let level = LEVELS.iter().position(|&rule| rule == connective).unwrap_or(0);
                    self.reduce(&mut scope, level, end);
                }
            }
        }
        self.leave_quantifiers(&mut scope, &mut outer, end);
        if !outer.is_empty() {
            let error =
                self.source.span(scope.start, scope.start + 1).error("this `(` is never closed");
            return Err(error.with_help("add a `)` before the end of the statement"));
        }
        let whole = self.value(&mut scope, end);
        Ok((self.store.finish(whole), end))
    }

    /// Applies the connectives that bind tighter than `level`.
    fn reduce(&mut self, scope: &mut Scope, level: usize, end: usize) {
        for (tighter, connective) in LEVELS[..level].iter().enumerate() {
            let first = scope.operands.partition_point(|operand| operand.0 > tighter);
            let Some(&(_, start, _)) = scope.operands.get(first) else { continue };
            if first + 1 < scope.operands.len() {
                self.store.set_span(Some(self.source.span(start, end)));
                let mut operands = scope.operands.drain(first..).map(|operand| operand.2);
                let last = operands.next_back().unwrap_or(Formula::constant(true).into());
                let formula = match connective {
                    Rule::and => self.store.nest_and(operands.chain([last])),
                    Rule::or => self.store.nest_or(operands.chain([last])),
                    Rule::implies => {
                        self.store.nest_or(operands.map(|premise| !premise).chain([last]))
                    }
                    _ => operands.rfold(last, |right, left| self.store.nest_iff(left, right)),
                };
                scope.operands.push((tighter, start, formula));
            }
            scope.operands[first].0 += 1;
        }
    }

    fn value(&mut self, scope: &mut Scope, end: usize) -> Nest {
        self.reduce(scope, LEVELS.len(), end);
        scope.operands.pop().map_or(Formula::constant(true).into(), |operand| operand.2)
    }

    /// Ends the innermost scope, unless it is the whole formula.
    fn leave(&mut self, scope: &mut Scope, outer: &mut Vec<Scope>, end: usize) -> bool {
        let Some(enclosing) = outer.pop() else { return false };
        let mut inner = std::mem::replace(scope, enclosing);
        let mut formula = self.value(&mut inner, end);
        if let Some((universal, variables)) = inner.quantifier {
            self.unbind(&variables);
            self.store.set_span(Some(self.source.span(inner.start, end)));
            let vars: Vec<Var> = variables.iter().map(|&(_, var)| var).collect();
            formula =
                self.store.nest_exists(vars, formula.negated_if(universal)).negated_if(universal);
        }
        scope.push(inner.start, formula);
        true
    }

    fn leave_quantifiers(&mut self, scope: &mut Scope, outer: &mut Vec<Scope>, end: usize) {
        while scope.quantifier.is_some() && self.leave(scope, outer, end) {}
    }
}
