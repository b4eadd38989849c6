//! XML schemas: against a naive matcher, against xmllint and Jing, and as the commands show them.

mod commands;
mod naive;
mod peers;
mod random;
