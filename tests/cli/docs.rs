//! Every `console` block in the README and the docs is run, and must print what it shows.

#![cfg(unix)]

use crate::common::{files_below, root, shell, skip, weald};

/// What the tutorial reads.
const DOCBOOK: &str = "/usr/share/xml/docbook/schema/dtd";

/// What the worked example reads, and its length in shared-mime-info 2.2.
const MIME: (&str, u64) = ("/usr/share/mime/packages/freedesktop.org.xml", 2_408_297);

/// The `console` blocks of a page are one session, which starts beside a copy of the examples.
fn replay(name: &str, page: &str) -> usize {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let shown: String = blocks.collect();
    if shown.contains(MIME.0) && !std::fs::metadata(MIME.0).is_ok_and(|file| file.len() == MIME.1) {
        skip(&format!("{name} needs shared-mime-info 2.2"));
        return 0;
    }
    let has_version = |version| std::path::Path::new(DOCBOOK).join(version).exists();
    if shown.contains(DOCBOOK) && !["4.4", "4.5", "5.0"].into_iter().all(has_version) {
        skip(&format!("{name} needs docbook-xml and docbook5-xml"));
        return 0;
    }
    let folder = tempfile::tempdir().unwrap();
    let scratch = format!("{}/", folder.path().display());
    let mut script = format!("exec 2>&1; cp -R '{}/examples' .\n", root().display());
    let commands: Vec<&str> = shown.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
    for command in &commands {
        script +=
            &format!("cat <<'SHOWN'\n$ {command}\nSHOWN\n{command}\n").replace("/tmp/", &scratch);
    }
    let printed = shell(folder.path(), &script).stdout.replace(&scratch, "/tmp/");
    assert!(printed == shown, "{name} shows\n{shown}\nbut its commands print\n{printed}");
    commands.len()
}

#[test]
fn commands_print_what_the_docs_show() {
    let pages = files_below("docs").into_iter().chain([root().join("README.md")]);
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let run = |path: std::path::PathBuf| {
        replay(&path.display().to_string(), &std::fs::read_to_string(&path).unwrap())
    };
    assert!(pages.map(run).sum::<usize>() >= 20);
}

#[test]
fn links_lead_to_files() {
    let pages = files_below("docs").into_iter().chain([root().join("README.md")]);
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(target).exists(), "{page:?} links to {target}");
        }
    }
}

#[test]
fn the_readmes_main_job_runs() {
    let (_, rest) =
        include_str!("../../README.md").split_once("\ncargo run --release -- ").unwrap();
    let run = weald(rest.split_once('#').unwrap().0.split_whitespace());
    assert!(run.code == 0 && run.stdout.starts_with("satisfiable\n"), "{run}");
}

#[test]
fn each_command_has_an_example_and_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    let pages = weald(["manual", "--json", "-o", folder.path().to_str().unwrap()]).json();
    let pages = pages["files"].as_array().unwrap();
    assert!(pages.len() > 30);
    for page in pages.iter().map(|page| page.as_str().unwrap()).filter(|&page| page != "weald.1") {
        let words: Vec<&str> = page.trim_end_matches(".1").split('-').collect();
        let help = weald(words[1..].iter().chain(&["--help"])).stdout;
        let (_, example) = help.split_once("Example").unwrap_or_else(|| panic!("{page}"));
        assert!(example.contains(&words.join(" ")), "{page}");
    }
}
