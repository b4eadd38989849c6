//! Random automata, and the definitions that the library is checked against.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use weald::automata::{ForestAutomaton, RankedAutomaton, Symbol};
use weald::{Budget, Forest, Format, Source};

pub type States = BTreeSet<u32>;
pub type Rules = BTreeSet<(u32, Vec<u32>, u32)>;

pub fn read(text: &str) -> ForestAutomaton {
    let source = Source::new("automaton", text);
    ForestAutomaton::parse(&source, Format::detect(&source), &Budget::new())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// A ranked automaton. `sorts` keeps the two kinds of state of a forest automaton apart.
#[derive(Clone, Debug)]
pub struct Plain {
    pub symbols: Vec<(String, usize)>,
    pub sorts: Vec<bool>,
    pub finals: States,
    pub rules: Rules,
}

const SYMBOLS: [(&str, usize); 6] = [("a", 0), ("b", 0), ("g", 1), ("f", 2), ("f", 3), ("h", 4)];

impl Plain {
    /// It has the first few of [`SYMBOLS`], in any order.
    pub fn random(random: &mut Rng, most_states: u32) -> Plain {
        let mut symbols: Vec<_> = SYMBOLS[..random.usize(3..=6)]
            .iter()
            .map(|&(name, arity)| (name.to_owned(), arity))
            .collect();
        random.shuffle(&mut symbols);
        let states = random.u32(1..=most_states);
        let mut rules = Rules::new();
        for _ in 0..random.u32(..4 * states + 3) {
            let symbol = random.usize(..symbols.len());
            let children = (0..symbols[symbol].1).map(|_| random.u32(..states)).collect();
            rules.insert((symbol as u32, children, random.u32(..states)));
        }
        let finals = (0..states).filter(|_| random.bool()).collect();
        Plain { symbols, sorts: vec![false; states as usize], finals, rules }
    }

    /// A copy in which each state has a twin, and rules use either at random.
    pub fn doubled(&self, random: &mut Rng) -> Plain {
        let count = self.sorts.len() as u32;
        let mut rules = Rules::new();
        for (symbol, children, target) in &self.rules {
            for target in [*target, target + count] {
                rules.insert((
                    *symbol,
                    children.iter().map(|q| q + count * random.u32(..2)).collect(),
                    target,
                ));
            }
        }
        let finals = self.finals.iter().flat_map(|&q| [q, q + count]).collect();
        Plain { symbols: self.symbols.clone(), sorts: self.sorts.repeat(2), finals, rules }
    }

    pub fn of(automaton: &RankedAutomaton) -> Plain {
        Plain {
            symbols: automaton
                .symbols()
                .iter()
                .map(|symbol| (symbol.name().to_owned(), symbol.arity()))
                .collect(),
            sorts: vec![false; automaton.states()],
            finals: (0..automaton.states() as u32).filter(|&q| automaton.is_final(q)).collect(),
            rules: automaton
                .rules()
                .map(|rule| (rule.symbol, rule.children.to_vec(), rule.target))
                .collect(),
        }
    }

    pub fn ranked(&self) -> RankedAutomaton {
        let symbols = self.symbols.iter().map(|(name, arity)| Symbol::new(name, *arity)).collect();
        let states =
            (0..self.sorts.len() as u32).map(|q| (format!("q{q}"), self.finals.contains(&q)));
        RankedAutomaton::new(symbols, states, self.rules.iter().cloned()).unwrap()
    }

    pub fn step(&self, label: &str, children: &[States]) -> States {
        let fits = |(symbol, own, _): &&(u32, Vec<u32>, u32)| {
            self.symbols[*symbol as usize].0 == label
                && own.len() == children.len()
                && own.iter().zip(children).all(|(state, set)| set.contains(state))
        };
        self.rules.iter().filter(fits).map(|rule| rule.2).collect()
    }

    pub fn states_of(&self, forest: &Forest, node: usize) -> States {
        let children: Vec<_> =
            forest.children(node).map(|child| self.states_of(forest, child)).collect();
        self.step(forest.label(node).unwrap(), &children)
    }

    pub fn accepts_tree(&self, forest: &Forest) -> bool {
        forest.roots().count() == 1 && !self.states_of(forest, 0).is_disjoint(&self.finals)
    }

    /// The states that are in a rule or final.
    fn used(&self) -> States {
        let in_rules =
            self.rules.iter().flat_map(|(_, children, target)| children.iter().chain([target]));
        in_rules.chain(&self.finals).copied().collect()
    }

    /// Each used state's least equivalent, by refining until nothing changes.
    pub fn bisimulation(&self, forward: bool, colour: impl Fn(u32) -> u32) -> BTreeMap<u32, u32> {
        let mut blocks: BTreeMap<u32, u32> = self.used().into_iter().map(|q| (q, 0)).collect();
        loop {
            let signature = |&q: &u32| {
                let mut seen = BTreeSet::new();
                for (symbol, children, target) in &self.rules {
                    if !forward && *target == q {
                        seen.insert((
                            *symbol,
                            children.iter().map(|child| blocks[child]).collect(),
                            0,
                        ));
                    }
                    for hole in (0..children.len()).filter(|&at| forward && children[at] == q) {
                        let mut context = children.clone();
                        context[hole] = u32::MAX;
                        seen.insert((*symbol, context, blocks[target]));
                    }
                }
                (
                    blocks[&q],
                    self.sorts[q as usize],
                    colour(q),
                    forward && self.finals.contains(&q),
                    seen,
                )
            };
            let mut least = BTreeMap::new();
            let next =
                blocks.keys().map(|q| (*q, *least.entry(signature(q)).or_insert(*q))).collect();
            if next == blocks {
                return blocks;
            }
            blocks = next;
        }
    }

    /// The quotient, on the least state of each block.
    pub fn reduced(&self, forward: bool) -> Plain {
        let blocks = self.bisimulation(forward, |_| 0);
        let rules = self.rules.iter().map(|(symbol, children, target)| {
            (*symbol, children.iter().map(|child| blocks[child]).collect(), blocks[target])
        });
        Plain {
            rules: rules.collect(),
            finals: self.finals.iter().map(|q| blocks[q]).collect(),
            ..self.clone()
        }
    }

    pub fn reduced_both_ways(&self) -> Plain {
        let next = self.reduced(false).reduced(true);
        if next.used() == self.used() { next } else { next.reduced_both_ways() }
    }

    /// The names of the used states, and the number of rules.
    pub fn summary(&self) -> (Vec<String>, usize) {
        (self.used().iter().map(|q| format!("q{q}")).collect(), self.rules.len())
    }

    /// A forest automaton over the first `labels` of `a`, `b`, as terms over `0`, `+` and the labels.
    pub fn random_forest_automaton(random: &mut Rng, labels: usize) -> Plain {
        let (horizontal, vertical) = (random.u32(1..=4), random.u32(1..=3));
        let symbols = [("0", 0), ("+", 2), ("a", 1), ("b", 1)][..2 + labels].iter();
        let mut rules = Rules::from([(0, vec![], 0), (0, vec![], random.u32(..horizontal))]);
        for _ in 0..random.u32(..4 * horizontal + 2) {
            let [s, t, u] = [(); 3].map(|()| random.u32(..horizontal));
            let [p, q] = [(); 2].map(|()| horizontal + random.u32(..vertical));
            rules.extend([(1, vec![s, p], t), (2 + random.u32(..labels as u32), vec![u], q)]);
        }
        Plain {
            symbols: symbols.map(|&(name, arity)| (name.to_owned(), arity)).collect(),
            sorts: (0..horizontal + vertical).map(|q| q >= horizontal).collect(),
            finals: (0..horizontal).filter(|_| random.bool()).collect(),
            rules,
        }
    }

    /// With `open`, the last label is written as `_`.
    pub fn forest_automaton(&self, open: bool) -> ForestAutomaton {
        let label = |symbol: usize| {
            if open && symbol + 1 == self.symbols.len() { "_" } else { &self.symbols[symbol].0 }
        };
        let labels: Vec<_> = (2..self.symbols.len()).map(label).collect();
        let mut text = format!("forest-automaton\nalphabet {}\n", labels.join(" "));
        text.extend(self.finals.iter().map(|s| format!("final {s}\n")));
        text.extend(self.rules.iter().map(|(symbol, children, target)| match children[..] {
            [] => format!("initial {target}\n"),
            [s] => format!("{}({s}) -> {target}\n", label(*symbol as usize)),
            _ => format!("{} + {} -> {target}\n", children[0], children[1]),
        }));
        read(&(text + "end"))
    }

    pub fn accepts_forest(&self, forest: &Forest, open: bool) -> bool {
        !self.siblings(forest, forest.roots().collect(), open).is_disjoint(&self.finals)
    }

    fn siblings(&self, forest: &Forest, nodes: Vec<usize>, open: bool) -> States {
        nodes.into_iter().fold(self.step("0", &[]), |before, node| {
            let own = forest.label(node).unwrap();
            let named = self.symbols.iter().any(|symbol| symbol.0 == own);
            let label = if open && !named { &self.symbols.last().unwrap().0 } else { own };
            let tree =
                self.step(label, &[self.siblings(forest, forest.children(node).collect(), open)]);
            self.step("+", &[before, tree])
        })
    }
}

/// Every tree over [`SYMBOLS`] with at most `nodes` nodes, smallest first.
pub fn small_trees(nodes: usize) -> Vec<Forest> {
    // By number of trees and of nodes, the forests.
    let mut lists = vec![vec![Vec::new(); nodes + 1]; 5];
    lists[0][0].push(Forest::new());
    for size in 1..=nodes {
        for (name, arity) in SYMBOLS {
            let trees: Vec<_> =
                lists[arity][size - 1].iter().map(|below| Forest::tree(name, below)).collect();
            lists[1][size].extend(trees);
        }
        for (count, last) in (2..5).flat_map(|count| (1..size).map(move |last| (count, last))) {
            let pairs = lists[count - 1][size - last]
                .iter()
                .flat_map(|a| lists[1][last].iter().map(move |b| a.clone() + b));
            let longer: Vec<_> = pairs.collect();
            lists[count][size].extend(longer);
        }
    }
    lists.swap_remove(1).concat()
}
