//! `-o` reaches what a shell's `>` would, and loses nothing on the way.

use crate::common::{Folder, TYPEPROOF, typeproof};
use crate::names_in;
use std::fs::{self, Permissions};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::process::{Command, Output};

/// What `derive -e 1` writes, to wherever it is sent.
fn figure() -> String {
    typeproof(&["derive", "-e", "1"]).assert_success()
}

#[test]
fn a_stream_keeps_what_it_holds_under_each_of_its_names() {
    let mut redirections: Vec<&str> = vec![
        "-o - >> log",
        "-o /dev/stdout >> log",
        "-o /dev/fd/1 >> log",
        "-o /dev/stderr 2>> log",
        "-o /dev/fd/3 3>> log",
        "-o to-stdout >> log",
        "-o to-three 3>> log",
        "-o log >> log",
    ];
    if cfg!(target_os = "linux") {
        redirections.extend([
            "-o /proc/self/fd/1 >> log",
            "-o /proc/self/fd/3 3>> log",
            "-o /proc/thread-self/fd/3 3>> log",
        ]);
    }
    let expected = format!("first\n{}", figure());
    for redirection in redirections {
        let folder = Folder::new();
        folder.write("log", "first\n");
        symlink("/dev/stdout", folder.path().join("to-stdout")).unwrap();
        symlink("/dev/fd/3", folder.path().join("to-three")).unwrap();
        folder
            .shell(&format!("typeproof derive -e 1 {redirection}"))
            .assert_success();
        assert_eq!(folder.read("log"), expected, "{redirection}");
    }
}

#[test]
fn standard_output_is_written_where_the_shell_has_got_to() {
    let folder = Folder::new();
    let script = "{ echo before; typeproof derive -e 1 -o /dev/stdout; echo after; } > log";
    folder.shell(script).assert_success();
    assert_eq!(folder.read("log"), format!("before\n{}after\n", figure()));
}

#[test]
fn standard_output_may_be_a_socket() {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    let status = Command::new(TYPEPROOF)
        .args(["derive", "-e", "1", "-o", "/dev/stdout"])
        .stdout(OwnedFd::from(theirs))
        .status();
    assert_eq!(status.unwrap().code(), Some(0));
    let mut received = String::new();
    ours.read_to_string(&mut received).unwrap();
    assert_eq!(received, figure());
}

#[test]
fn a_named_pipe_is_written_to_and_stays_a_pipe() {
    let folder = Folder::new();
    let script = "mkfifo pipe; cat pipe & typeproof derive -e 1 -o pipe && wait";
    assert_eq!(folder.shell(script).assert_success(), figure());
    let pipe = fs::metadata(folder.path().join("pipe")).unwrap();
    assert!(pipe.file_type().is_fifo());
}

#[test]
fn a_named_pipe_may_be_the_input_when_a_file_is_replaced() {
    let folder = Folder::new();
    folder.write("out", "old");
    folder
        .shell("mkfifo pipe; echo 1 > pipe & typeproof derive pipe -o out")
        .assert_success();
    assert_eq!(folder.read("out"), figure());
}

#[test]
fn a_counterexample_that_goes_to_a_stream_gets_no_file_beside_it() {
    let folder = Folder::new();
    let script = "typeproof fuzz --seed 1 --against 'false {}' -o log >> log";
    assert_eq!(folder.shell(script).code, 1);
    assert_eq!(names_in(folder.path()), ["log"]);
}

#[test]
fn an_input_is_not_overwritten_under_any_of_its_names() {
    for command in [
        "derive input -o input",
        "derive input -o ./input",
        "derive other input -o input",
        "derive -o input < input",
        "derive - -o input < input",
        "derive /dev/stdin -o input < input",
        "derive input -o symbolic",
        "derive symbolic -o input",
        "derive input -o hard",
        "derive -o hard < symbolic",
        "derive input -o /dev/stdout >> input",
        "derive input -f json -o input",
        "explain -o input < input",
    ] {
        let folder = Folder::new();
        let input = folder.write("input", "let x = 1");
        folder.write("other", "2");
        symlink("input", folder.path().join("symbolic")).unwrap();
        fs::hard_link(input, folder.path().join("hard")).unwrap();
        let run = folder.shell(&format!("typeproof {command}"));
        run.assert_fails(2, "is an input, and is not overwritten");
        assert_eq!(folder.read("input"), "let x = 1", "{command}");
        assert_eq!(folder.read("hard"), "let x = 1", "{command}");
    }
}

#[test]
fn a_template_is_an_input_too() {
    let folder = Folder::new();
    folder.write("document.tex", "<< body >>");
    let run = folder.typeproof(&["rules", "--templates", ".", "-o", "document.tex"]);
    run.assert_fails(2, "document.tex is an input");
    assert_eq!(folder.read("document.tex"), "<< body >>");
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = Folder::new();
    let kept = folder.write("kept", "old");
    fs::set_permissions(kept, Permissions::from_mode(0o444)).unwrap();
    symlink("kept", folder.path().join("link")).unwrap();
    for name in ["kept", "link"] {
        let run = folder.typeproof(&["derive", "-e", "1", "-o", name]);
        run.assert_fails(2, &format!("cannot write {name}: it is read-only"));
    }
    assert_eq!(folder.read("kept"), "old");
}

#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = Folder::new();
    fs::create_dir(folder.path().join("inner")).unwrap();
    symlink("inner/second", folder.path().join("first")).unwrap();
    symlink("target", folder.path().join("inner/second")).unwrap();
    // The first run makes the file, and the second replaces it.
    for term in ["2", "1"] {
        folder
            .typeproof(&["derive", "-e", term, "-o", "first"])
            .assert_success();
        assert!(folder.path().join("first").is_symlink());
        assert!(folder.path().join("inner/second").is_symlink());
    }
    assert_eq!(folder.read("inner/target"), figure());
}

#[test]
fn what_a_shell_could_not_write_is_refused_and_left_alone() {
    let folder = Folder::new();
    symlink("loop", folder.path().join("loop")).unwrap();
    symlink("missing/file", folder.path().join("astray")).unwrap();
    fs::create_dir(folder.path().join("folder")).unwrap();
    for name in ["loop", "astray", "folder", "missing/file", "new/"] {
        let run = folder.typeproof(&["derive", "-e", "1", "-o", name]);
        run.assert_fails(2, &format!("cannot write {name}: "));
    }
    assert_eq!(names_in(folder.path()), ["astray", "folder", "loop"]);
}

#[test]
fn an_old_file_keeps_its_permissions_and_a_new_one_gets_the_usual() {
    let folder = Folder::new();
    let old = folder.write("old", "old");
    fs::set_permissions(old, Permissions::from_mode(0o750)).unwrap();
    let script = "umask 022; typeproof derive -e 1 -o old && typeproof derive -e 1 -o new";
    folder.shell(script).assert_success();
    for (name, mode) in [("old", 0o750), ("new", 0o644)] {
        let permissions = fs::metadata(folder.path().join(name))
            .unwrap()
            .permissions();
        assert_eq!(permissions.mode() & 0o777, mode);
        assert_eq!(folder.read(name), figure());
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_and_no_other() {
    let folder = Folder::new();
    folder.write("proof.json", "old");
    let ill_typed = folder.typeproof(&["derive", "-e", "1 1", "-o", "proof.json"]);
    ill_typed.assert_fails(1, "<term>:1:1: error");
    // With no room for any file, the write fails after it has begun.
    let no_room = folder.shell("trap '' XFSZ; ulimit -f 0; typeproof derive -e 1 -o proof.json");
    no_room.assert_fails(2, "cannot write proof.json");
    assert_eq!(folder.read("proof.json"), "old");
    assert_eq!(names_in(folder.path()), ["proof.json"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for command in [
        &["infer"][..],
        &["derive"],
        &["derive", "-o", "/dev/stdout"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output: Output = Command::new(TYPEPROOF)
            .args(command)
            .args(["-e", "1"])
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(0));
        assert_eq!(output.stderr, b"");
    }
}
