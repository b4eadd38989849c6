//! The data types of XML Schema part 2, which RELAX NG and DTDs use too.
//!
//! A text can be tested against a type in full. Types are compared only by their definitions, and
//! enumerated values, which [`Datatype::alternatives`] sets apart, by what they stand for.

mod builtin;
mod constant;
mod definition;
mod facet;
mod number;
mod pattern;
mod regular;
mod restrict;
mod sample;
#[cfg(test)]
mod tests;
mod time;

pub(crate) use self::{
    builtin::{BUILTINS, LISTS, Prefixes},
    constant::Constant,
    definition::{Datatype, Leaf, Role, Variety},
    regular::Regular,
    restrict::Restriction,
};
