//! Writing a drawing to the file of an `-o` flag.

use std::path::Path;

use weald::{Drawing, Error, Result};

use crate::context::Context;
use crate::files::has_extension;
use crate::output;

/// Whether the extension of `path` asks for a picture.
pub fn is_named_by(path: &Path) -> bool {
    has_extension(path, &["dot", "gv", "svg"])
}

/// Writes DOT or SVG, by the extension of `path`. Standard output gets DOT.
pub fn write(context: &Context, path: &Path, drawing: &Drawing) -> Result<()> {
    let contents = if has_extension(path, &["svg"]) {
        drawing.to_svg(context.budget())?
    } else if is_named_by(path) || output::is_stdout(path) {
        drawing.to_dot()
    } else {
        let message = format!("cannot tell how to draw into {}", path.display());
        return Err(Error::input(message).with_help("end the name with .svg or .dot"));
    };
    context.write(path, &contents)
}
