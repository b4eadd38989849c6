//! Input text: decoding it, pointing into it, and cutting it into tokens.

mod decode;
mod encodings;
pub(crate) mod header;
pub(crate) mod lexical;
pub(crate) mod namespaces;
pub(crate) mod scanner;
mod source;
mod stream;
pub(crate) mod xml;

pub use self::source::Source;
pub(crate) use self::source::Span;
pub(crate) use self::stream::{Input, Origin, Stream, offset};
