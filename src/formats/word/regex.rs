//! Regular expressions over names, read straight into an automaton.
//!
//! This is Thompson's construction, followed by the removal of ε-moves. A state that only passes on
//! to one other is skipped first, so that `(a | b | … | z)*` ends with one state and not 26.

use crate::automata::explicit::NONE;
use crate::automata::forest::Alphabet;
use crate::automata::forest::named::LABELS;
use crate::automata::word::labelled::{Nfa, StringAutomaton};
use crate::formats::rules::labels::Labels;
use crate::formats::rules::reading;
use crate::formats::rules::statements::OWN;
use crate::kernel::budget::{Budget, Meter};
use crate::kernel::error::Result;
use crate::kernel::ids::{Id, IdVec, id_type};
use crate::kernel::stack;
use crate::kernel::subsets::ScratchSet;
use crate::kernel::work::Work;
use crate::text::Source;
use crate::text::scanner::{Kind, Scanner, Token};

/// The letter `.`, which the caller expands.
pub(crate) const ANY: u32 = u32::MAX - 1;
const EPSILON: u32 = u32::MAX;

type Resolve<'r> = dyn FnMut(&Scanner<'_>, Token<'_>) -> Result<u32> + 'r;

id_type! {
    /// A state of the automaton with ε-moves.
    struct Spot;
}

struct Thompson<'s, 'a, 'r> {
    scanner: &'s mut Scanner<'a>,
    resolve: &'s mut Resolve<'r>,
    meter: &'s mut Meter,
    /// Each letter, and where it leads.
    moves: IdVec<Spot, Vec<(u32, Spot)>>,
}

impl Thompson<'_, '_, '_> {
    /// A new state that `letter` leads to.
    fn after(&mut self, from: Spot, letter: u32) -> Spot {
        let state = self.moves.push(Vec::new());
        self.moves[from].push((letter, state));
        state
    }

    fn link(&mut self, from: Spot, to: Spot) {
        self.moves[from].push((EPSILON, to));
    }

    /// Each of these reads an expression that starts at `from`, and gives a new state for its end.
    fn choice(&mut self, from: Spot) -> Result<Spot> {
        let first = self.sequence(from)?;
        let end = self.after(first, EPSILON);
        while self.scanner.eat(Kind::Mark('|'))? {
            if !self.at_factor() {
                return Err(self
                    .scanner
                    .expected("an expression")
                    .with_help("the empty word is `()`"));
            }
            let other = self.sequence(from)?;
            self.link(other, end);
        }
        Ok(end)
    }

    fn at_factor(&self) -> bool {
        self.scanner.next.is_name() || matches!(self.scanner.next.kind, Kind::Mark('(' | '.'))
    }

    fn sequence(&mut self, mut from: Spot) -> Result<Spot> {
        while self.at_factor() {
            from = self.factor(from)?;
            if self.scanner.eat(Kind::Mark(','))? && !self.at_factor() {
                return Err(self.scanner.expected("an expression"));
            }
        }
        Ok(from)
    }

    fn factor(&mut self, from: Spot) -> Result<Spot> {
        self.meter.spend(Work::ALLOCATION * 2)?;
        let (entry, token) = (self.after(from, EPSILON), self.scanner.take()?);
        let inner = match token.kind {
            Kind::Mark('(') => {
                let end = stack::guarded(|| self.choice(entry))?;
                self.scanner.expect(Kind::Mark(')'), "`)`")?;
                end
            }
            Kind::Mark(_) => self.after(entry, ANY),
            _ => {
                let letter = (self.resolve)(self.scanner, token)?;
                self.after(entry, letter)
            }
        };
        let exit = self.after(inner, EPSILON);
        // `a^+` is `a+`.
        while let Kind::Mark(mark @ ('*' | '+' | '?' | '^')) = self.scanner.next.kind {
            self.scanner.take()?;
            if mark == '^' && !matches!(self.scanner.next.kind, Kind::Mark('*' | '+')) {
                return Err(self.scanner.expected("`*` or `+`"));
            }
            if matches!(mark, '*' | '+') {
                self.link(inner, entry);
            }
            if matches!(mark, '*' | '?') {
                self.link(from, exit);
            }
        }
        Ok(exit)
    }
}

/// Reads as much as is a regular expression. `resolve` numbers the letters.
pub(crate) fn read(
    scanner: &mut Scanner<'_>,
    resolve: &mut Resolve<'_>,
    meter: &mut Meter,
) -> Result<Nfa> {
    let mut thompson = Thompson { scanner, resolve, meter, moves: vec![Vec::new()].into() };
    let (end, Thompson { moves, .. }) = (thompson.choice(Spot::FIRST)?, thompson);
    // Such a move goes to a later state, or back to the end of a choice, which takes a second pass.
    let mut onward: IdVec<Spot, Spot> = moves.ids().collect();
    for _ in 0..2 {
        for state in moves.ids().rev() {
            if let [(EPSILON, next)] = moves[state][..] {
                onward[state] = onward[next];
            }
        }
    }
    let start = onward[Spot::FIRST];
    let (mut numbers, mut kept) = (IdVec::filled(NONE, moves.len()), vec![start]);
    numbers[start] = 0;
    let (mut nfa, mut closure) =
        (Nfa { initial: vec![0], ..Nfa::default() }, ScratchSet::default());
    while let Some(&state) = kept.get(nfa.accepting.len()) {
        closure.flood([state], |member, closure| {
            meter.spend(Work::ENTRY * moves[member].len())?;
            for &(letter, next) in &moves[member] {
                let next = onward[next];
                if letter == EPSILON {
                    closure.insert(next);
                    continue;
                } else if numbers[next] == NONE {
                    numbers[next] = u32::new(kept.len());
                    kept.push(next);
                }
                nfa.edges.push([numbers[state], letter, numbers[next]]);
            }
            Ok(())
        })?;
        nfa.accepting.push(closure.contains(end));
    }
    nfa.edges.sort_unstable();
    nfa.edges.dedup();
    Ok(nfa)
}

impl StringAutomaton {
    /// The automaton of a regular expression over labels, such as `(a | c) a+ b*`.
    ///
    /// `.` is any label, and `_` any that is not named. Without `alphabet`, the labels are those
    /// that the expression names, and `_`.
    pub fn from_regex(
        source: &Source,
        alphabet: Option<&Alphabet>,
        budget: &Budget,
    ) -> Result<StringAutomaton> {
        reading(source, budget, |meter| {
            let (scanner, mut labels) = (&mut Scanner::new(source, &OWN)?, Labels::given(alphabet));
            let label = &mut |scanner: &Scanner<'_>, token: Token<'_>| {
                labels.resolve(scanner, token).map_err(|error| {
                    let help = "put spaces between labels, and each of them in the alphabet";
                    error.with_help(help)
                })
            };
            let mut nfa = read(scanner, label, meter)?;
            while scanner.eat(Kind::LineEnd)? {}
            scanner.expect(Kind::End, "a label or an operator")?;
            let (alphabet, symbols) = labels.finish();
            for [from, letter, to] in std::mem::take(&mut nfa.edges) {
                let one = || symbols[letter] - LABELS;
                let letters =
                    if letter == ANY { 0..u32::new(alphabet.len()) } else { one()..one() + 1 };
                meter.spend(Work::READ * letters.len())?;
                nfa.edges.extend(letters.map(|letter| [from, letter, to]));
            }
            let names = (0..nfa.accepting.len()).map(|state| format!("p{state}")).collect();
            Ok(StringAutomaton { alphabet, names, nfa })
        })
    }
}
