//! The library's public API against its snapshot: `cargo test --test api`.
//!
//! Within the 0.1 series a line may be added to the snapshot, but none may change or go.

use std::path::Path;
use std::process::Command;

#[test]
fn the_public_api_is_as_recorded() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    let documented = Command::new(env!("CARGO"))
        .args(["rustdoc", "--locked", "--lib", "--no-default-features", "--target-dir"])
        .arg(&target)
        .args(["--", "-Zunstable-options", "--output-format=json"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("RUSTC_BOOTSTRAP", "weald")
        .status();
    assert!(documented.unwrap().success());
    let api = public_api::Builder::from_rustdoc_json(target.join("doc/weald.json"))
        .omit_blanket_impls(true)
        .build()
        .unwrap()
        .to_string();
    // Of the automatic traits, `Send` and `Sync` are kept. A derived trait needs no list of methods.
    let automatic = ["Freeze for", "Unpin for", "UnwindSafe for", "StructuralPartialEq for"];
    let derived = ["::clone(", "::eq(", "::fmt(", "::hash<", "::cmp(", "::partial_cmp("];
    let noise = |line: &&str| automatic.iter().chain(&derived).any(|part| line.contains(part));
    let lines: Vec<&str> = api.lines().filter(|line| !noise(line)).collect();
    insta::assert_snapshot!("public_api", lines.join("\n"));
}
