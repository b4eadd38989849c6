//! Automata on words of labels: regular expressions, and VTF files.

pub(super) mod regex;
mod vtf;
