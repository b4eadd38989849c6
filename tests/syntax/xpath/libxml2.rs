//! Asking libxml2 what an expression selects.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use super::trees::Tree;

/// What xmllint prints for a document. It must succeed, and not complain.
pub fn xmllint(program: &Path, arguments: &[&str], xml: &str) -> String {
    let mut command = Command::new(program);
    command.args(["--nocdata", "--nonet"]).args(arguments).arg("-");
    let streams = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = streams.spawn().unwrap();
    child.stdin.take().unwrap().write_all(xml.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaint.is_empty(), "{complaint}\n{arguments:?}\n{xml}");
    String::from_utf8(output.stdout).unwrap()
}

/// A condition that holds if `expression` selects all of `nodes`.
pub fn includes(tree: &Tree, expression: &str, nodes: impl IntoIterator<Item = usize>) -> String {
    let others: String =
        nodes.into_iter().map(|node| format!(" | {}", tree.address(node))).collect();
    format!("count({expression}{others}) = count({expression})")
}

/// The value of each condition in a document, from one run of xmllint.
pub fn holds(program: &Path, tree: &Tree, conditions: &[String]) -> Vec<bool> {
    let each: String = conditions.iter().map(|condition| format!(", {condition}, ' '")).collect();
    let printed = xmllint(program, &["--xpath", &format!("concat(''{each})")], &tree.xml);
    let values: Vec<bool> = printed.split_whitespace().map(|word| word == "true").collect();
    assert_eq!(values.len(), conditions.len());
    values
}
