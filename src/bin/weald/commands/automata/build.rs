//! `weald build`.

use std::path::PathBuf;

use weald::automata::{ForestAutomaton, Paths, RankedAutomaton, StringAutomaton};
use weald::documents::Document;
use weald::report::automata;
use weald::report::outcome::Outcome;
use weald::{Alphabet, Contents, Forest, Result, Source};

use super::save::Save;
use crate::commands::documents::operands::warn_of_empty_trees;
use crate::context::Context;
use crate::inputs;

/// Build the automaton of all trees, of a path language, or of a treebank's subtrees
#[derive(clap::Subcommand)]
#[command(after_help = "Example:\n  weald build path '(a | c) a+ b+' --maximal -o paths.fa")]
pub enum Build {
    /// The forests that are one tree
    #[command(after_help = "Example:\n  weald build trees --alphabet a,b -o trees.fa")]
    Trees {
        /// The labels, with _ for all others
        #[arg(long, value_name = "LABELS", value_delimiter = ',', default_value = "_")]
        alphabet: Vec<String>,
        #[command(flatten)]
        save: Save,
    },
    /// The forests with a path whose labels, from the top down, match a regular expression
    #[command(
        after_help = "Example:\n  weald build path 'section .* note' --from-root -o notes.fa"
    )]
    Path {
        /// Labels with spaces between them, `.` for any, and | * + ? ( )
        #[arg(required_unless_present = "words")]
        regex: Option<String>,
        /// A word automaton (VTF, @NFA), in place of the expression
        #[arg(long, value_name = "FILE", conflicts_with_all = ["regex", "alphabet"])]
        words: Option<PathBuf>,
        /// The labels, with _ for all others [default: those in the expression, and _]
        #[arg(long, value_name = "LABELS", value_delimiter = ',')]
        alphabet: Vec<String>,
        /// The path must go from a root to a leaf
        #[arg(long)]
        maximal: bool,
        /// The top of the path must be a root
        #[arg(long)]
        from_root: bool,
        /// The bottom of the path must be a leaf
        #[arg(long)]
        to_leaf: bool,
        /// Read the labels from the bottom up
        #[arg(long)]
        upward: bool,
        #[command(flatten)]
        save: Save,
    },
    /// The n-subtrees of treebanks: the top n levels of each subtree that has so many
    #[command(after_help = "Example:\n  weald build subtrees news.ptb --height 3 -o news.tmb")]
    Subtrees {
        /// Bracketed treebanks or other documents, or - for standard input
        #[arg(value_name = "FILE", required = true)]
        documents: Vec<PathBuf>,
        /// The number of levels
        #[arg(short = 'n', long, value_name = "N", default_value_t = 3)]
        height: usize,
        #[command(flatten)]
        save: Save,
    },
}

fn alphabet_of(labels: &[String]) -> Alphabet {
    let labels = || labels.iter().map(|label| label.trim()).filter(|label| !label.is_empty());
    let named = labels().filter(|&label| label != "_");
    if labels().any(|label| label == "_") { Alphabet::open(named) } else { Alphabet::closed(named) }
}

impl Build {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let budget = context.budget();
        match self {
            Build::Trees { alphabet, save } => save.finish(
                context,
                Contents::ForestAutomaton(ForestAutomaton::trees(&alphabet_of(&alphabet))?),
                None,
            ),
            Build::Path { regex, words, alphabet, maximal, from_root, to_leaf, upward, save } => {
                let words = match words {
                    Some(path) => StringAutomaton::parse(&inputs::read(&path)?, budget)?,
                    None => {
                        let alphabet = (!alphabet.is_empty()).then(|| alphabet_of(&alphabet));
                        let source = Source::new("<expression>", regex.unwrap_or_default());
                        StringAutomaton::from_regex(&source, alphabet.as_ref(), budget)?
                    }
                };
                let paths = Paths::any()
                    .with_root(maximal || from_root)
                    .with_leaf(maximal || to_leaf)
                    .with_upward(upward);
                save.finish(
                    context,
                    Contents::ForestAutomaton(ForestAutomaton::with_path(&words, paths, budget)?),
                    None,
                )
            }
            Build::Subtrees { documents, height, save } => {
                let mut forest = Forest::new();
                for path in documents {
                    let document = Document::from_source(&inputs::read(&path)?);
                    let document =
                        context.settings.format.into_iter().fold(document, Document::with_format);
                    forest = forest + &document.forest(budget)?;
                    warn_of_empty_trees(&document);
                }
                let automaton = RankedAutomaton::subtrees(&forest, height, budget)?;
                let subtrees =
                    (0..).take(automaton.state_count()).filter(|&q| automaton.is_final(q)).count();
                let outcome = save.finish(context, Contents::Ranked(automaton), None)?;
                Ok(automata::with_subtrees(outcome, forest.roots().count(), subtrees))
            }
        }
    }
}
