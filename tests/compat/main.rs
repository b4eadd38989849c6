//! Programs written against a released API keep compiling, and keep their meaning.
//!
//! cargo-semver-checks cannot do this job. It counts an item that is `#[doc(hidden)]` as removed,
//! which every old name in `src/compat` is, and it takes minutes to build. The compiler checks
//! `released` in a second, types of parameters and results included, and additions need no update.

#[rustfmt::skip]
mod released;

use weald::workbench::Description;
use weald::{Language, Options};

#[test]
fn the_old_comparisons_give_witnesses() {
    let [some, none] = ["exists x: L_a(x)", "false"].map(|text| text.parse::<Language>().unwrap());
    let options = Options::new();
    let only = some.difference(&none, &options).unwrap().unwrap();
    assert_eq!(only.forest().unwrap().to_string(), "a");
    assert_eq!(none.difference(&some, &options).unwrap(), None);
    assert_eq!(none.symmetric_difference(&some, &options).unwrap(), Some((only.clone(), false)));

    let [some, none] = [some, none].map(Description::Language);
    assert_eq!(some.difference(&none, &options).unwrap(), Some(only.clone()));
    assert_eq!(some.symmetric_difference(&none, &options).unwrap(), Some((only, true)));
}
