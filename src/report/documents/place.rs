//! A node of a document.

use serde_json::{Value as Json, json};

use crate::documents::Place;

pub fn place_json(place: &Place) -> Json {
    let node = Some(place.node).filter(|&node| node != Place::DOCUMENT_NODE);
    json!({"node": node, "label": place.label, "line": place.line, "column": place.column, "path": place.path})
}
