//! Other checkers: typeproof under other rules, small shell scripts, and OCaml.

use crate::common::{Folder, Run, TYPEPROOF};
use crate::{Finding, fuzz, table};
use insta::assert_snapshot;

/// Fuzzes a command, in which `typeproof` stands for the binary under test.
fn against(folder: &Folder, command: &str, flags: &str) -> Run {
    let command: String = command.replace("typeproof", &shlex::try_quote(TYPEPROOF).unwrap());
    fuzz(folder, flags, &["--against", &command])
}

/// What the report of a clean run says of the comparison, after the number of cases.
fn comparison(run: Run) -> String {
    let report: String = run.assert_success();
    let line: Vec<&str> = table(&report, "properties").pop().unwrap();
    assert_eq!(line[0], "against");
    line[2..].join(" ")
}

#[test]
fn a_checker_that_agrees_passes() {
    let folder = Folder::new();
    let run: Run = against(
        &folder,
        "typeproof infer {}",
        "--seed 1 --cases 30 --features let,ints",
    );
    // The kernel property applies to the programs that have a type, and each of these has a `val`.
    let well_typed: String = table(&run.out, "properties")[0][1].into();
    assert_eq!(comparison(run), format!("(types compared in {well_typed})"));

    let silent: Run = against(
        &folder,
        "typeproof infer {} >/dev/null",
        "--seed 1 --cases 5",
    );
    assert_eq!(
        comparison(silent),
        "(verdicts only: no `val` lines to compare)"
    );
}

#[test]
fn a_wrong_refusal_comes_with_a_certificate_that_verifies() {
    let folder = Folder::new();
    let monomorphic = "typeproof infer --generalize never {} >/dev/null";
    let finding = Finding::of(against(
        &folder,
        monomorphic,
        "--seed 1 --features pure -o x.ml",
    ));
    assert_eq!(
        finding.headline(),
        "typeproof accepts, and the other checker refuses"
    );
    assert!(folder.read("x.ml").len() < 60, "{finding:?}");
    finding.follow(&folder, "certificate: ").assert_success();
    folder
        .typeproof(&["verify", "x.certificate.json", "--source", "x.ml"])
        .assert_success();
}

#[test]
fn a_command_that_refuses_everything_is_called_into_question() {
    let folder = Folder::new();
    let command = "echo no such script >&2; false {}";
    let finding = Finding::of(against(&folder, command, "--seed 1 --features lambda"));
    assert_snapshot!(finding.summary(), @r"
    warning: the command refuses even `let f = fun x -> x`, so check that it runs your checker
        no such script

    counterexample to `against`: typeproof accepts, and the other checker refuses

        let f = fun x -> x

    typeproof: val f : 'a -> 'a
    other checker: no such script
    ");
    // With no file to stand beside, the certificate is printed.
    folder
        .feed(TYPEPROOF, &["verify", "-"], finding.line("certificate: "))
        .assert_success();
}

#[test]
fn a_wrong_acceptance_is_shrunk_and_can_be_replayed() {
    let folder = Folder::new();
    let finding = Finding::of(against(
        &folder,
        "test -s '{}'",
        "--seed 1 --features lambda -o x.ml",
    ));
    assert_eq!(
        finding.headline(),
        "the other checker accepts, and typeproof refuses"
    );
    assert_eq!(folder.read("x.ml"), "let f = fun g -> g g\n");
    let again = Finding::of(finding.follow(&folder, "replay: "));
    assert_eq!(again.0, finding.0.replace("saved: x.ml\n", ""));
}

#[test]
fn val_lines_are_compared_up_to_renaming_and_layout() {
    let reworded = "out=$(typeproof infer {}) && printf '%s\\n' \"$out\" \
        | sed \"s/'a/'zz/g; s/ : \\(.*\\)/ : (\\1)/\" | awk '{ sub(/ : /, \" :\\n  \"); print }'";
    against(
        &Folder::new(),
        reworded,
        "--seed 1 --cases 30 --features core",
    )
    .assert_success();
}

#[test]
fn a_type_that_is_less_general_or_unreadable_is_reported() {
    let folder = Folder::new();
    let misprinting = |script: &str| {
        let command =
            format!("out=$(typeproof infer {{}}) && printf '%s\\n' \"$out\" | sed \"{script}\"");
        Finding::of(against(&folder, &command, "--seed 1 --features lambda"))
    };
    assert_snapshot!(misprinting("s/'a/int/g").summary(), @r"
    counterexample to `against`: both checkers accept, with different types

        let f = fun x -> x

    typeproof: val f : 'a -> 'a
    other checker: val f : int -> int
    difference: the type of f is less general
    ");
    let unreadable: Finding = misprinting("s/ : / : )/");
    assert_eq!(
        unreadable.headline(),
        "the other checker prints a type that cannot be read"
    );
}

#[test]
fn a_crash_a_time_out_and_a_missing_command_are_told_apart() {
    let folder = Folder::new();
    let crash = Finding::of(against(&folder, ": {}; kill -s KILL $$", "--seed 1"));
    assert_eq!(crash.headline(), "the other checker crashed");
    assert_eq!(crash.line("ended by: "), "signal: 9");

    let slow = Finding::of(against(
        &folder,
        "sleep 60; : {}",
        "--seed 1 --timeout 0.05",
    ));
    assert_eq!(slow.headline(), "the other checker timed out");
    assert_eq!(slow.line("time limit: "), "0.05 s; --timeout changes it");

    against(&folder, "./no-such-checker {}", "--seed 1").assert_fails(2, "cannot start");
    against(&folder, "checker ( {}", "--seed 1").assert_fails(2, "cannot start");
}

#[test]
fn the_path_is_quoted_whatever_the_temporary_directory_is_called() {
    let folder = Folder::new();
    let odd = folder.path().join("a b'$(touch injected);\"");
    std::fs::create_dir(&odd).unwrap();
    let variable = format!("TMPDIR={}", odd.display());
    let typeproof = shlex::try_quote(TYPEPROOF).unwrap();
    for file in ["{}", "\"{}\"", "- --lang ocaml < '{}'"] {
        let command = format!("{typeproof} infer {file}");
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
    let folder = Folder::new();
    let run: Run =
        against(&folder, "true {}", "--seed 1 -o missing/x.ml").assert_fails(2, "cannot write");
    let saved: Run = against(&folder, "true {}", "--seed 1 -o x.ml");
    assert_eq!(run.out, saved.out.replace("saved: x.ml\n", ""));
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml_agrees_and_is_caught_when_its_occurs_check_is_off() {
    let folder = Folder::new();
    let with_recursive_types = "ocamlc -w -a -rectypes -i {}";
    against(&folder, "ocamlc -w -a -i {}", "--seed 1 --cases 500").assert_success();
    against(&folder, "ocamlc -w -a -c {}", "--seed 2 --cases 200").assert_success();
    against(
        &folder,
        with_recursive_types,
        "--seed 3 --cases 200 --recursive-types",
    )
    .assert_success();

    let finding = Finding::of(against(&folder, with_recursive_types, "--seed 1 -o x.ml"));
    assert_eq!(
        finding.headline(),
        "the other checker accepts, and typeproof refuses"
    );
    assert!(folder.read("x.ml").len() < 60, "{finding:?}");
}
