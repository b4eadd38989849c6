//! XPath.

mod commands;
mod corpus;
mod expressions;
mod libxml2;
mod naive;
mod random;
mod schemas;
mod trees;
