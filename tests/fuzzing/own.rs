//! typeproof tested against itself.

use crate::common::{Folder, TYPEPROOF};
use crate::{Finding, fuzz, table};

#[test]
fn a_clean_run_reports_its_programs_and_ends_with_its_verdict() {
    let run = fuzz(&Folder::new(), "--seed 1 --cases 60", &[]);
    assert_eq!(run.err, "", "there is no progress bar off a terminal");
    let report: String = run.assert_success();
    let programs: Vec<Vec<&str>> = table(&report, "programs");
    let kinds: Vec<&str> = programs.iter().map(|line| line[0]).collect();
    assert_eq!(kinds, ["built", "near", "arbitrary", "all"]);
    assert_eq!(programs[0].last(), Some(&"100.0%"));
    assert_eq!(programs[3][1], "60");
    assert_eq!(
        report.lines().last(),
        Some("no counterexample in 60 cases from seed 1")
    );
}

#[test]
fn each_property_is_reported_under_the_name_that_asks_for_it() {
    let names = "kernel,principal,evaluation,json,forgery,statement,printing,algorithms,outline,figures,system-f,readers";
    let flags = "--seed 1 --cases 12 --size 5 --features pure --properties";
    let report: String = fuzz(&Folder::new(), flags, &[names]).assert_success();
    let reported: Vec<&str> = table(&report, "properties")
        .iter()
        .map(|line| line[0])
        .collect();
    assert_eq!(reported.join(","), names);
}

#[test]
#[cfg(unix)]
fn the_report_is_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    let report_on = |threads: usize| {
        let variable = format!("RAYON_NUM_THREADS={threads}");
        let mut words: Vec<&str> = vec![&variable, TYPEPROOF];
        words.extend("fuzz --seed 2 --generalize always --properties evaluation".split(' '));
        let run = folder.run("env", &words);
        assert_eq!(run.code, 1, "{}{}", run.out, run.err);
        run.out
    };
    assert_eq!(report_on(1), report_on(7));
}

#[test]
fn with_no_value_restriction_the_polymorphic_reference_gets_stuck() {
    let folder = Folder::new();
    let flags = "--seed 1 --generalize always --properties evaluation -o stuck.ml";
    let finding = Finding::of(fuzz(&folder, flags, &[]));
    assert_eq!(finding.headline(), "a well-typed program gets stuck");
    assert!(folder.read("stuck.ml").len() < 120, "{finding:?}");
    folder
        .typeproof(&["infer", "stuck.ml", "--generalize", "always"])
        .assert_success();
    assert_eq!(folder.typeproof(&["infer", "stuck.ml"]).code, 1);

    let again = Finding::of(finding.follow(&folder, "replay: "));
    assert_eq!(again.0, finding.0.replace("saved: stuck.ml\n", ""));
}

#[test]
fn the_pure_language_uses_only_the_rules_of_damas_and_milner() {
    let flags = "--seed 3 --cases 60 --features lambda,let";
    let report: String = fuzz(&Folder::new(), flags, &[]).assert_success();
    let cells: Vec<&str> = table(&report, "rules used").concat();
    let mut rules: Vec<&str> = cells.into_iter().step_by(2).collect();
    rules.sort_unstable();
    assert_eq!(rules, ["Abs", "App", "Gen", "Inst", "Let", "Var"]);
}

#[test]
fn a_run_with_no_seed_names_the_one_it_drew() {
    let folder = Folder::new();
    let report: String = fuzz(&folder, "--cases 3 --properties kernel", &[]).assert_success();
    let seed: &str = report.split_whitespace().last().unwrap();
    let again = fuzz(&folder, "--cases 3 --properties kernel --seed", &[seed]);
    assert_eq!(again.assert_success(), report);
}

#[test]
fn bad_flags_are_refused_by_name() {
    let folder = Folder::new();
    fuzz(&folder, "--features gadts", &[]).assert_fails(2, "gadts");
    fuzz(&folder, "--properties against", &[]).assert_fails(2, "against");
    fuzz(&folder, "--size 0", &[]).assert_fails(2, "--size");
    fuzz(&folder, "--cases 0", &[]).assert_fails(2, "--cases");
    fuzz(&folder, "--against ocamlc", &[]).assert_fails(2, "needs {}");
    fuzz(&folder, "--timeout 1", &[]).assert_fails(2, "--against");
    fuzz(&folder, "--timeout nan --against {}", &[]).assert_fails(2, "number of seconds");
}
