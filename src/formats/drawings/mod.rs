//! What the picture of a forest or of a finite automaton shows. Its layout is left to `drawing`.

mod labelled;
mod parts;
mod tracks;
