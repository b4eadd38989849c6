//! XPath.

mod commands;
mod expressions;
mod libxml2;
mod naive;
mod random;
mod trees;
