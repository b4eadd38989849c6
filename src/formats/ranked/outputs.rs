//! Files that give the states of an automaton their outputs: a state and its output on each line.

use crate::automata::ranked::RankedAutomaton;
use crate::formats::rules::names::Names;
use crate::kernel::error::Result;
use crate::kernel::ids::Id;
use crate::text::Source;
use crate::text::scanner::{Dialect, Kind, Scanner, Shown};

static OUTPUTS: Dialect = Dialect::new("#,").with_arrows().with_lines().with_line_comment('#');

impl RankedAutomaton {
    /// Reads lines `state output`, for [`RankedAutomaton::minimize_by_output`], and gives each
    /// state's output if it has one. A comma or `->` may stand between the two.
    pub fn parse_outputs(&self, source: &Source) -> Result<Vec<Option<String>>> {
        let (scanner, mut states) =
            (&mut Scanner::new(source, &OUTPUTS)?, Names::new("state", "States"));
        states.close();
        self.state_names().iter().for_each(|name| _ = states.declare(name));
        let mut outputs = vec![None; self.state_count()];
        while scanner.next.kind != Kind::End {
            let token = scanner.name("a state")?;
            let state = states.resolve(scanner, token);
            let state = state.map_err(|error| {
                error.with_help("each line starts with a state of the automaton")
            })?;
            _ = scanner.eat(Kind::Mark(','))? || scanner.eat(Kind::Arrow)?;
            if outputs[state.index()]
                .replace(scanner.name("an output")?.name().into_owned())
                .is_some()
            {
                return Err(
                    scanner.error(token, format!("{} has an output already", Shown(&token.name())))
                );
            }
            scanner.end_line()?;
        }
        Ok(outputs)
    }
}
