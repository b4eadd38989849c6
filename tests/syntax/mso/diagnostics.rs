//! What a mistake in a formula looks like.

use weald::Language;

use crate::common::weald_in;

#[test]
fn mistakes_show_the_line_and_the_fix() {
    let reports = [
        "exists parent, child: C(child, parnet)",
        "exists x: C(x, y)",
        "exists x, X: C(X, x)",
        "exists x, y: x in y",
        "exists x, X: x = X",
        "exists x: leaf(x, x)",
        "exists x: C(x)",
        "pred p(x, Y) = x in Y;\nexists x: p(x)",
        "pred titled(x) = leaf(x);\nforall x: title(x)",
        "pred p(x) = p(x); true",
        "pred p = true;\npred p = false; p",
        "pred p(x, x) = true; true",
        "alphabet section, title;\nexists x: L_titel(x)",
        "alphabet a\nexists x: L_a(x)",
        "exists x leaf(x)",
        "exists x: leaf(x) &",
        "exists x: (leaf(x) & root(x);",
        "exists x: leaf(x))",
        "exists x: x",
        "exists x: L_NP-SBJ(x)",
        "exists x: L_\"a(x)",
        "true /* a comment",
        "exists X: size(X) % 0 = 0",
        "exists X: size(X) % 3 < 1",
        "exists X: size(X) = 123456789012345678901234567890",
        "# nothing\nalphabet a;",
    ]
    .map(|text| text.parse::<Language>().unwrap_err().report(false));
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn includes_are_relative_and_may_not_cycle() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in [
        (
            "main.mso",
            r#"include "lib/inner.mso"; include "lib/base.mso"; forall x: inner(x) -> ~leaf(x)"#,
        ),
        ("lib/inner.mso", r#"include "base.mso"; pred inner(x) = exists y: under(y, x);"#),
        ("lib/base.mso", "pred under(x, y) = C+(x, y);"),
        ("a.mso", r#"include "b.mso"; true"#),
        ("b.mso", "true;\ninclude \"a.mso\";"),
        ("missing.mso", r#"include "nowhere.mso"; true"#),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let runs = ["main.mso", "a.mso", "missing.mso"]
        .map(|file| weald_in(folder.path(), ["check", "--valid", file], b"").to_string());
    insta::assert_snapshot!(runs.join("\n\n"));
}
