//! XML schemas as grammars, and the questions about them.
#![allow(dead_code, reason = "its users are being written")]

mod attributes;
pub(crate) mod datatype;
mod derive;
mod form;
pub(crate) mod grammar;
mod instance;
pub(crate) mod name;
pub(crate) mod pattern;
mod representative;
mod resolve;
mod spell;
mod value;
pub(crate) mod view;
pub(crate) mod xml_tree;
