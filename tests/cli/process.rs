//! The binary as a process: limits, signals, closed pipes and full disks.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::common::{root, shell};

#[test]
fn every_command_stops_at_a_limit() {
    let hard = root().join("tests/language/hard");
    for command in include_str!("../language/hard/commands.txt").lines().skip(1) {
        let run =
            shell(&hard, &format!("yes '(a b)' | weald {command} --timeout 0.1 --max-memory 50M"));
        assert!(run.code == 3 && run.stderr.contains("limit"), "{command}: {run}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for command in [
        "models -e true --limit 1000000000",
        "compile -e 'exists X: size(X) % 300 = 7 & forall x: X(x)' -o -",
        "mona -q -w -",
        "completions bash",
    ] {
        let script =
            format!("echo 'var2 X, Y; Y = X + 12;' | (weald {command}; echo $? >&2) | head -c 1");
        assert_eq!(shell(root(), &script).stderr, "0\n", "{command}");
    }
}

#[test]
fn a_full_disk_is_an_error_and_spoils_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let compile = "weald compile -e 'exists X: size(X) % 50 = 7 & forall x: X(x)'";
    for script in [
        format!("{compile} > /dev/full"),
        format!("{compile} -o /dev/full"),
        "weald models -e true > /dev/full".to_owned(),
        format!("ulimit -f 1; {compile} -o kept"),
    ] {
        std::fs::write(folder.path().join("kept"), "old").unwrap();
        let run = shell(folder.path(), &script);
        assert!(run.code == 2 && run.stderr.starts_with("error: cannot write"), "{script}: {run}");
        assert_eq!(shell(folder.path(), "ls -A; cat kept").stdout, "kept\nold");
    }
    assert_eq!(shell(root(), "weald check missing 2> /dev/full").code, 2);
}

#[test]
fn an_interrupt_still_ends_the_work_after_a_file_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let program = r#"var2 X, Y; execute export("first.dfa", X = Y); Y = X + 40;"#;
    std::fs::write(folder.path().join("a.mona"), program).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_weald"))
        .args(["compile", "a.mona", "-o", "never.dfa", "--timeout", "20"])
        .current_dir(&folder)
        .stdin(Stdio::null())
        .spawn()
        .unwrap();
    // The signal comes as soon as there is a second file, which may be the temporary one.
    while folder.path().read_dir().unwrap().count() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
    }
    shell(root(), &format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(
        shell(folder.path(), "ls -A; tail -n 1 first.dfa").stdout,
        "a.mona\nfirst.dfa\nend\n"
    );
}
