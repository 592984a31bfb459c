//! typeproof tested against itself.

use super::{common::*, finding, follow, fuzz};

#[test]
fn a_clean_run_reports_the_share_well_typed_and_the_rules_used() {
    let run = fuzz(&Folder::new(), "--seed 1 --cases 60", &[]);
    assert_eq!(run.err, "", "there is no progress bar off a terminal");
    let report = run.assert_success();
    for words in [
        "well-typed",
        "100.0%",
        "near misses",
        "rules used",
        "Gen",
        "Inst",
    ] {
        assert!(report.contains(words), "no {words:?} in {report}");
    }
    assert!(report.ends_with("no counterexample in 60 cases from seed 1\n"));
}

#[test]
#[cfg(unix)]
fn the_report_is_the_same_on_any_number_of_cores() {
    let folder = Folder::new();
    let on = |cores: &str| {
        let line = "fuzz --seed 2 --generalize always --properties evaluation";
        let words = [cores, TYPEPROOF].into_iter().chain(line.split(' '));
        folder.run("env", &Vec::from_iter(words)).out
    };
    let one = on("RAYON_NUM_THREADS=1");
    assert!(one.contains("counterexample to"), "{one}");
    assert_eq!(one, on("RAYON_NUM_THREADS=7"));
}

#[test]
fn with_no_value_restriction_the_polymorphic_reference_gets_stuck() {
    let folder = Folder::new();
    let flags = "--seed 1 --generalize always --properties evaluation";
    let report = finding(fuzz(&folder, flags, &["-o", "stuck.ml"]));
    assert!(
        report.contains("stuck at: ") && report.contains(" is not "),
        "{report}"
    );
    assert!(folder.read("stuck.ml").len() < 120, "{report}");
    folder
        .typeproof(&["infer", "stuck.ml", "--generalize", "always"])
        .assert_success();
    assert_eq!(folder.typeproof(&["infer", "stuck.ml"]).code, 1);

    let again = finding(follow(&folder, &report, "replay: "));
    assert_eq!(again, report.replace("saved: stuck.ml\n", ""));
}

#[test]
fn the_pure_language_uses_only_the_rules_of_damas_and_milner() {
    let report = fuzz(
        &Folder::new(),
        "--seed 3 --cases 60 --features lambda,let",
        &[],
    )
    .assert_success();
    let table = report
        .split("rules used")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap();
    let mut rules: Vec<&str> = table.split_whitespace().step_by(2).collect();
    rules.sort_unstable();
    assert_eq!(rules, ["Abs", "App", "Gen", "Inst", "Let", "Var"]);
}

#[test]
fn a_run_with_no_seed_names_the_one_it_drew() {
    let folder = Folder::new();
    let report = fuzz(&folder, "--cases 3 --properties kernel", &[]).assert_success();
    let seed = report.split_whitespace().last().unwrap();
    assert_eq!(
        report,
        fuzz(&folder, "--cases 3 --properties kernel --seed", &[seed]).assert_success()
    );
}

#[test]
fn bad_flags_are_refused_by_name() {
    let folder = Folder::new();
    fuzz(&folder, "--features gadts", &[]).assert_fails(2, "gadts");
    fuzz(&folder, "--size 0", &[]).assert_fails(2, "--size");
    fuzz(&folder, "--cases 0", &[]).assert_fails(2, "--cases");
    fuzz(&folder, "--against ocamlc", &[]).assert_fails(2, "needs {}");
    fuzz(&folder, "--timeout 1", &[]).assert_fails(2, "--against");
    fuzz(&folder, "--timeout nan --against {}", &[]).assert_fails(2, "number of seconds");
}

/// This case alters an annotation to name a variable that is bound only in another definition.
#[test]
fn a_sound_typing_that_inference_does_not_seek_is_no_forgery() {
    let report = fuzz(&Folder::new(), "--seed 11 --start 277010 --cases 1", &[]).assert_success();
    assert!(report.contains("forgery") && report.contains("no counterexample in 1 case"));
}

/// This case has `x = fun (type a) -> ((0 : 'a) : _)`, in which `'a` is outside the quantifier.
#[test]
fn a_definition_is_not_printed_in_a_form_that_moves_a_variable() {
    let report = fuzz(&Folder::new(), "--seed 11 --start 530005 --cases 1", &[]).assert_success();
    assert!(report.contains("printing") && report.contains("no counterexample in 1 case"));
}
