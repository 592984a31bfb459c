//! Other checkers: typeproof under other rules, small shell scripts, and OCaml.

use super::{common::*, finding, follow, fuzz};

fn against(folder: &Folder, command: &str, flags: &str) -> Run {
    let command = command.replace("typeproof", &shlex::try_quote(TYPEPROOF).unwrap());
    fuzz(folder, flags, &["--against", &command])
}

#[test]
fn a_checker_that_agrees_passes() {
    let report =
        against(&Folder::new(), "typeproof infer {}", "--seed 1 --cases 30").assert_success();
    assert!(report.contains("no counterexample in 30 cases"), "{report}");
    assert!(report.contains("(types compared in "), "{report}");
    let silent = against(
        &Folder::new(),
        "typeproof infer {} >/dev/null",
        "--seed 1 --cases 5",
    )
    .assert_success();
    assert!(silent.contains("verdicts only"), "{silent}");
}

#[test]
fn a_wrong_refusal_comes_with_a_certificate_that_verifies() {
    let folder = Folder::new();
    let monomorphic = "typeproof infer --generalize never {} >/dev/null";
    let report = finding(against(
        &folder,
        monomorphic,
        "--seed 1 --features pure -o x.ml",
    ));
    assert!(
        report.contains("typeproof accepts, and the other checker refuses"),
        "{report}"
    );
    assert!(folder.read("x.ml").len() < 60, "{report}");
    assert!(
        follow(&folder, &report, "certificate: ")
            .assert_success()
            .contains("val ")
    );
    folder
        .typeproof(&["verify", "x.certificate.json", "--source", "x.ml"])
        .assert_success();
}

#[test]
fn without_a_file_the_certificate_is_printed() {
    let folder = Folder::new();
    let report = finding(against(&folder, "echo no >&2; false {}", "--seed 1"));
    assert!(report.contains("other checker: no\n"), "{report}");
    let json = report
        .lines()
        .find_map(|line| line.strip_prefix("certificate: "))
        .unwrap();
    folder
        .feed(TYPEPROOF, &["verify", "-"], json)
        .assert_success();
}

#[test]
fn a_command_that_refuses_everything_is_called_into_question() {
    let run = against(
        &Folder::new(),
        "echo no such script >&2; false {}",
        "--seed 1",
    );
    let warning = "so check that it runs your checker\n    no such script\n\ncounterexample";
    assert!(run.code == 1 && run.out.contains(warning), "{}", run.out);
}

#[test]
fn a_wrong_acceptance_is_shrunk_and_can_be_replayed() {
    let folder = Folder::new();
    let report = finding(against(
        &folder,
        "test -s '{}'",
        "--seed 1 --features lambda",
    ));
    assert!(
        report.contains("the other checker accepts, and typeproof refuses"),
        "{report}"
    );
    assert!(report.contains("    let f = fun g -> g g\n"), "{report}");
    assert_eq!(finding(follow(&folder, &report, "replay: ")), report);
}

#[test]
fn val_lines_are_compared_up_to_renaming_and_layout() {
    let folder = Folder::new();
    let reworded = "out=$(typeproof infer {}) && printf '%s\\n' \"$out\" \
        | sed \"s/'a/'zz/g; s/ : \\(.*\\)/ : (\\1)/\" | awk '{ sub(/ : /, \" :\\n  \"); print }'";
    against(&folder, reworded, "--seed 1 --cases 30 --features core").assert_success();

    let weak = finding(against(
        &folder,
        "typeproof infer --generalize never {}",
        "--seed 4 --size 2",
    ));
    assert!(
        weak.contains("with different types") && weak.contains("'_weak1"),
        "{weak}"
    );
}

#[test]
fn a_crash_a_time_out_and_a_missing_command_are_told_apart() {
    let folder = Folder::new();
    let crash = finding(against(&folder, ": {}; kill -s KILL $$", "--seed 1"));
    assert!(
        crash.contains("the other checker crashed") && crash.contains("signal: 9"),
        "{crash}"
    );
    let slow = finding(against(
        &folder,
        "sleep 60; : {}",
        "--seed 1 --timeout 0.05",
    ));
    assert!(slow.contains("the other checker timed out"), "{slow}");
    against(&folder, "./no-such-checker {}", "--seed 1").assert_fails(2, "cannot start");
    against(&folder, "checker ( {}", "--seed 1").assert_fails(2, "cannot start");
}

#[test]
fn the_path_is_quoted_whatever_the_temporary_directory_is_called() {
    let folder = Folder::new();
    let odd = folder.path().join("a b'$(touch injected);\"");
    std::fs::create_dir(&odd).unwrap();
    let typeproof = shlex::try_quote(TYPEPROOF).unwrap();
    for file in ["{}", "\"{}\"", "- --lang ocaml < '{}'"] {
        let (variable, command) = (
            format!("TMPDIR={}", odd.display()),
            format!("{typeproof} infer {file}"),
        );
        let words = [
            &variable,
            TYPEPROOF,
            "fuzz",
            "--seed=1",
            "--cases=3",
            "--against",
            &command,
        ];
        folder.run("env", &words).assert_success();
    }
    assert!(!folder.path().join("injected").exists());
    assert_eq!(std::fs::read_dir(odd).unwrap().count(), 0);
}

#[test]
fn a_finding_is_still_reported_when_it_cannot_be_saved() {
    let run = against(&Folder::new(), "true {}", "--seed 1 -o missing/x.ml")
        .assert_fails(2, "cannot write");
    assert!(run.out.contains("replay: "), "{}", run.out);
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml_agrees_and_is_caught_when_its_occurs_check_is_off() {
    let folder = Folder::new();
    against(&folder, "ocamlc -w -a -i {}", "--seed 1 --cases 500").assert_success();
    against(&folder, "ocamlc -w -a -c {}", "--seed 2 --cases 200").assert_success();
    against(
        &folder,
        "ocamlc -w -a -rectypes -i {}",
        "--seed 3 --cases 200 --recursive-types",
    )
    .assert_success();
    let report = finding(against(
        &folder,
        "ocamlc -w -a -rectypes -i {}",
        "--seed 1 -o x.ml",
    ));
    assert!(folder.read("x.ml").len() < 60, "{report}");
}
