//! From MONA's three-valued logic to the two-valued core.
//!
//! Every connective passes "don't care" on, so a formula is defined where each of a list of
//! *guards* holds. Lowering a formula pushes its guards on a stack, and returns a core formula that
//! has the right value wherever they hold. A quantifier takes the guards about its variables into
//! its body ([`restrict`]), and those that reach the top say what counts as a model.

mod automata;
mod call;
mod guard;
mod point;
mod restrict;
mod set;
mod template;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::guard::Guard;
use self::template::{Passing, Template};
use super::program;
use super::tree::{self, Node, Place, Program, Statement, Symbol};
use crate::kernel::budget::Budget;
use crate::kernel::error::Result;
use crate::kernel::signature::{Kind, Shape};
use crate::kernel::stack;
use crate::language::{Language, extent};
use crate::logic::{Atom, Formula, Nest, Store, Var};

/// The few calls that cannot share a body could otherwise multiply without end.
const MOST_EXPANSIONS: usize = 20_000;

struct Lowering<'a> {
    program: &'a Program<'a>,
    store: Store,
    /// By symbol, what stands for each variable in scope. A set that has a node variable here is
    /// the positions below that node: this is how `allpos` is represented in words.
    values: Vec<Var>,
    /// By symbol, itself; or the argument, for a parameter of a macro that is being expanded.
    aliases: Vec<Symbol>,
    guards: Vec<Guard>,
    /// The length of the word. Few formulas depend on it: see [`automata`].
    length: Var,
    /// The first position after the word, if the file is about words and has `allpos`.
    end: Option<Var>,
    /// Variables that are known to come before `end` wherever a formula about them is defined.
    inside: FxHashSet<Var>,
    /// The variables whose `where` is being lowered. It does not apply within itself.
    restricting: FxHashSet<Symbol>,
    /// By symbol. It is [`Passing::Variable`] except for parameters.
    passing: Vec<Passing>,
    /// By predicate, and by how its arguments are passed.
    templates: FxHashMap<(usize, Vec<Passing>), Rc<Template>>,
    /// How many more bodies may be lowered, and the call at which that ran out.
    expansions: usize,
    overflow: Option<Place>,
    /// Those of `defaultwhere1` and `defaultwhere2`.
    defaults: [Option<Rc<Template>>; 2],
    exports: Vec<(&'a str, Place, Sentence)>,
}

/// A [`Language`], but for its store.
struct Sentence {
    formula: Formula,
    defined: Formula,
    free: Vec<(String, Var)>,
}

pub(super) fn lower<'a>(program: &'a Program<'a>, budget: &Budget) -> Result<program::Program> {
    let mut store = Store::new(program.shape, budget);
    program.sources.iter().for_each(|source| store.allow(source.text().len()));
    let mut values: Vec<_> = program.variables.iter().map(|each| store.fresh(each.kind)).collect();
    let mut end = None;
    if let Some(symbol) = program.extent
        && (program.shape, values[symbol].kind()) == (Shape::Word, Kind::Set)
    {
        values[symbol] = *end.insert(store.fresh(Kind::Node));
    }
    let mut lowering = Lowering {
        program,
        length: store.fresh(Kind::Node),
        store,
        aliases: (0..values.len()).collect(),
        passing: vec![Passing::Variable; values.len()],
        expansions: MOST_EXPANSIONS + program.predicates.len(),
        overflow: None,
        restricting: FxHashSet::default(),
        values,
        guards: Vec::new(),
        end,
        inside: FxHashSet::default(),
        templates: FxHashMap::default(),
        defaults: [None, None],
        exports: Vec::new(),
    };
    lowering.lower_defaults();
    let (conjuncts, statements) = lowering.statements();
    let formula = lowering.store.and(conjuncts);
    let mark = lowering.guards.len();
    program.globals.iter().for_each(|&symbol| lowering.restrict(symbol));
    let declared = lowering.conditions_since(mark).collect();
    let conditions = lowering.guards.drain(..).filter_map(Guard::condition).collect();
    let main = lowering.sentence(&program.globals, formula, conditions);
    let declared = lowering.demand(declared);
    let statement = |(place, parts)| (program.span(place), lowering.demand(parts));
    let statements = statements.into_iter().map(statement).collect();
    lowering.store.check()?;
    if let Some(place) = lowering.overflow {
        let message = format!("the calls need more than {MOST_EXPANSIONS} copies of their bodies");
        return Err(program.span(place).error(message));
    }
    let store = Arc::new(lowering.store);
    let language = |Sentence { formula, defined, free }| {
        let store = store.clone();
        Language { defined, ..Language::new(store, formula, free, None) }
    };
    let exports = lowering.exports.into_iter().map(|(file, place, sentence)| program::Export {
        file: file.to_owned(),
        position: program.span(place).position(),
        language: language(sentence),
    });
    let main = Language { statements, declared, ..language(main) };
    Ok(program::Program { exports: exports.collect(), language: main })
}

impl<'a> Lowering<'a> {
    /// `formula` as a language over `symbols`, whose models meet `conditions`.
    fn sentence(
        &mut self,
        symbols: &[Symbol],
        formula: Formula,
        mut conditions: Vec<Formula>,
    ) -> Sentence {
        let (program, mut free, mut hidden) = (self.program, Vec::new(), Vec::new());
        self.store.set_span(None);
        for &symbol in symbols.iter().filter(|&&symbol| Some(self.values[symbol]) != self.end) {
            let value = self.values[symbol];
            if Some(symbol) != program.extent {
                free.push((program.variables[symbol].name.to_owned(), value));
            } else if program.shape == Shape::Tree {
                hidden.push((extent::NODES.to_owned(), value));
            } else {
                hidden.push((extent::LAST.to_owned(), value));
            }
        }
        let has_end = self.end.is_some() || hidden.iter().any(|(name, _)| name == extent::LAST);
        free.extend(hidden);
        let formula = self.of_whole_word(&formula);
        conditions.iter_mut().for_each(|condition| *condition = self.of_whole_word(condition));
        let needs_length = |part: &Formula| part.args.contains(&self.length);
        if has_end || needs_length(&formula) || conditions.iter().any(needs_length) {
            free.push((extent::END.to_owned(), self.length));
        }
        let given: FxHashSet<_> = extent::conditions(&mut self.store, &free).into_iter().collect();
        conditions.retain(|condition| !given.contains(condition));
        Sentence { formula, defined: self.store.and(conditions), free }
    }

    /// The conjuncts of the main formula. And for each statement, all that it demands of an
    /// example: its conjuncts, and the conditions on which it is defined.
    fn statements(&mut self) -> (Vec<Formula>, Vec<(Place, Vec<Formula>)>) {
        let (mut conjuncts, mut demands) = (Vec::new(), Vec::new());
        self.program.globals.iter().for_each(|&symbol| self.note_inside(symbol));
        for &statement in &self.program.statements {
            let (first, mark) = (conjuncts.len(), self.guards.len());
            match statement {
                Statement::Formula(formula) => self.gather(formula, false, &mut conjuncts),
                Statement::Assert(formula) => self.require(formula),
                Statement::Execute(formula) => {
                    self.formula(formula);
                    self.guards.truncate(mark);
                }
            }
            if let Statement::Formula(formula) | Statement::Assert(formula) = statement {
                let own = conjuncts[first..].iter().cloned().chain(self.conditions_since(mark));
                demands.push((formula.place, own.collect()));
            }
        }
        self.store.set_span(None);
        (conjuncts, demands)
    }

    fn conditions_since(&self, mark: usize) -> impl Iterator<Item = Formula> {
        self.guards[mark..].iter().cloned().filter_map(Guard::condition)
    }

    /// That a whole word or tree satisfies all of `parts`.
    fn demand(&mut self, parts: Vec<Formula>) -> Formula {
        let all = self.store.and(parts);
        self.of_whole_word(&all)
    }

    fn at(&mut self, place: Place) {
        self.store.set_span(Some(self.program.span(place)));
    }

    /// What stands for a variable that an atom mentions.
    fn mention(&mut self, symbol: Symbol) -> Var {
        self.guards.push(Guard::Uses(self.aliases[symbol]));
        self.values[symbol]
    }

    /// Gives each variable a value that no formula has yet.
    fn renew(&mut self, symbols: &[Symbol]) -> Vec<Var> {
        let renew = |&symbol: &Symbol| {
            self.values[symbol] = self.store.fresh(self.program.variables[symbol].kind);
            self.values[symbol]
        };
        symbols.iter().map(renew).collect()
    }

    /// Lowers the conjuncts of `formula`, or its negated disjuncts if `dual`.
    fn gather(&mut self, formula: &'a tree::Formula<'a>, dual: bool, parts: &mut Vec<Formula>) {
        parts.extend(formula.operands(dual).map(|part| self.formula(part).negated_if(dual)));
    }

    fn formula(&mut self, formula: &'a tree::Formula<'a>) -> Formula {
        let nest = self.nest(formula);
        self.store.finish(nest)
    }

    fn nest(&mut self, formula: &'a tree::Formula<'a>) -> Nest {
        if self.overflow.is_some() || self.store.check().is_err() {
            return Formula::constant(true).into();
        }
        stack::guarded(|| match formula.node {
            Node::Not(inner) => !self.nest(inner),
            Node::And(..) | Node::Or(..) => {
                let dual = matches!(formula.node, Node::Or(..));
                let parts: Vec<_> =
                    formula.operands(dual).map(|part| self.nest(part).negated_if(dual)).collect();
                self.at(formula.place);
                self.store.nest_and(parts).negated_if(dual)
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.nest(a), self.nest(b));
                self.at(formula.place);
                self.store.nest_iff(a, b)
            }
            _ => self.operand(formula).into(),
        })
    }

    /// A formula with no connective at its top.
    fn operand(&mut self, formula: &'a tree::Formula<'a>) -> Formula {
        match formula.node {
            Node::Constant(value) => Formula::constant(value),
            Node::Exists(..) | Node::Forall(..) => {
                let ((bound, body), universal) =
                    (formula.block(), matches!(formula.node, Node::Forall(..)));
                self.quantify(formula.place, &bound, &[], body, universal).negated_if(universal)
            }
            Node::Let(bound, values, body) => {
                self.quantify(formula.place, bound, values, body, false)
            }
            Node::Call(index, arguments) => self.call(formula.place, index, arguments),
            Node::Restrict(inner) => {
                self.require(inner);
                Formula::constant(true)
            }
            Node::Prefix(inner) => self.prefix(formula.place, inner),
            Node::Export(file, inner) => self.export(formula.place, file, inner),
            atom => {
                self.at(formula.place);
                self.atom(atom)
            }
        }
    }

    fn atom(&mut self, atom: Node<'a>) -> Formula {
        match atom {
            Node::Variable(symbol) => {
                let var = self.mention(symbol);
                self.store.atom(Atom::Bool, &[var])
            }
            Node::Import(index, symbols) => self.import(index, symbols),
            Node::Equal(a, b) => self.equal(a, b),
            Node::Less(a, b) => self.compare(a, b, true),
            Node::AtMost(a, b) => self.compare(a, b, false),
            Node::In(point, set) => self.with_point(point, |this, x| this.member(x, set)),
            Node::SameSet(a, b) => self.relate(a, b, true),
            Node::Subset(a, b) => self.relate(a, b, false),
            Node::Empty(set) => self.relate(set, &tree::Set::Elements(&[]), false),
            _ => unreachable!("`nest` and `operand` lower whatever is not an atom"),
        }
    }
}
