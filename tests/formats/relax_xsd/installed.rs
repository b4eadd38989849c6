//! DocBook 5, as Debian's docbook5-xml installs it.

use super::*;
use crate::common::skip;

fn docbook(kind: &str) -> Option<Schema> {
    let path = PathBuf::from(format!(
        "/usr/share/xml/docbook/schema/{}/5.0/docbook.{kind}",
        kind.replace("rnc", "rng")
    ));
    if !path.is_file() {
        skip("docbook5-xml is not installed");
    }
    path.is_file().then(|| read(path))
}

#[test]
fn the_two_syntaxes_of_docbook_are_equal() {
    let (Some(rng), Some(rnc)) = (docbook("rng"), docbook("rnc")) else { return };
    for (old, new) in [(&rng, &rnc), (&rnc, &rng)] {
        let answer = old.compare(new, &Options::new()).unwrap();
        assert!(answer.witness.is_none() && answer.unchecked.is_empty(), "{answer:?}");
    }
}

#[test]
fn the_xml_schema_of_docbook_is_wider() {
    let (Some(rng), Some(xsd)) = (docbook("rng"), docbook("xsd")) else { return };
    let document = witness(&xsd, &rng).unwrap();
    assert!(is_valid(&xsd, &document) && !is_valid(&rng, &document), "{document}");
}
