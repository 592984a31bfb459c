//! `typeproof verify` and `derive` on derivations that were typed in.

use crate::common::{Folder, Run, project, typeproof};
use insta::assert_snapshot;

fn verify(outline: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("proof.txt", outline);
    folder.typeproof(&[&["verify", "proof.txt"], flags].concat())
}

/// One case of a table, which begins `=== name [flags] => expected`.
struct Case {
    name: &'static str,
    expected: &'static str,
    run: Run,
}

fn run_cases(table: &'static str) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for case in table.split("\n=== ").skip(1) {
        let (heading, outline) = case.split_once('\n').unwrap();
        let (name, expected) = heading.split_once(" => ").unwrap();
        let (_, flags) = name.split_once('[').unwrap_or_default();
        let flags: Vec<&str> = flags.trim_end_matches(']').split_whitespace().collect();
        cases.push(Case {
            name,
            expected,
            run: verify(outline, &flags),
        });
    }
    cases
}

/// The exit code and the line of each error, such as `exit 1 at line 2, 4`.
fn verdict(run: &Run) -> String {
    let places = run
        .err
        .lines()
        .filter_map(|line| line.strip_prefix("proof.txt:"));
    let lines: Vec<&str> = places.filter_map(|place| place.split(':').next()).collect();
    format!("exit {} at line {}", run.code, lines.join(", "))
}

/// Compares a long text with the file of this name in `snapshots/`.
#[track_caller]
fn assert_file_snapshot(name: &str, text: &str) {
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        assert_snapshot!(name, text);
    });
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(project("tests/calculi/fixtures").join(name)).unwrap()
}

#[test]
fn right_derivations_verify_however_they_are_written() {
    for case in run_cases(include_str!("cases/accepted.txt")) {
        assert_eq!(case.run.code, 0, "{}: {}", case.name, case.run.err);
        let last_line: Option<&str> = case.run.out.lines().last();
        assert_eq!(last_line, Some(case.expected), "{}", case.name);
    }
}

#[test]
fn a_wrong_step_is_reported_at_its_line_and_no_other() {
    let mut messages = String::new();
    for case in run_cases(include_str!("cases/refused.txt")) {
        assert_eq!(verdict(&case.run), case.expected, "{}", case.name);
        assert_eq!(case.run.out, "", "{}", case.name);
        messages += &format!("=== {}\n{}", case.name, case.run.err);
    }
    assert_file_snapshot("refused", &messages);
}

#[test]
fn every_wrong_step_is_reported() {
    let outline = "\
⊢ λx. (x 1, y) : (int → int) → bool × int
  x : int → int ⊢ (x 1, y) : bool × int
    x : int → int ⊢ x 1 : bool
      x : int → int ⊢ x : int → int  [Int]
      x : int → int ⊢ 1 : int
    x : int → int, y : int ⊢ y : int
z : bool ⊢ z : int";
    assert_eq!(verdict(&verify(outline, &[])), "exit 1 at line 2, 3, 4, 7");
}

#[test]
fn at_most_ten_wrong_steps_are_reported() {
    let outline: String = "x : int ⊢ x : bool\n".repeat(12);
    let first_ten = "exit 1 at line 1, 2, 3, 4, 5, 6, 7, 8, 9, 10";
    assert_eq!(verdict(&verify(outline, &[])), first_ten);
}

/// The premises of a wrong step are read by themselves, and may then be anything.
#[test]
fn a_definition_under_a_wrong_step_is_no_further_error() {
    let outline = "⊢ 1 : int\n  ⊢ let x = 1 : int";
    assert_eq!(verdict(&verify(outline, &[])), "exit 1 at line 1");
}

/// These files are never edited: what verified once verifies in every later release.
#[test]
fn the_fixtures_verify() {
    for (name, last_line) in [
        ("typed-in.outline", "- : int * bool"),
        ("ocaml.outline", "val total : int"),
        ("pierce.outline", "- : int list"),
        ("recursive.outline", "- : ('a -> 'a) -> 'a"),
        ("flr.outline", "- : (-> (int) int)"),
        ("beyond-ocaml.outline", "val n : int"),
    ] {
        let statement: String = verify(fixture(name), &[]).assert_success();
        assert_eq!(statement.lines().last(), Some(last_line), "{name}");
    }
}

#[test]
fn no_damaged_line_is_repaired() {
    let mut verdicts = String::new();
    for name in ["typed-in.outline", "flr.outline"] {
        let text: String = fixture(name);
        let lines: Vec<&str> = text.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            let mut try_in_its_place = |change: &str, replacement: &str| {
                let mut damaged: Vec<&str> = lines.clone();
                damaged[index] = replacement;
                let run: Run = verify(damaged.join("\n"), &[]);
                assert!(
                    matches!(run.code, 1 | 2),
                    "{name}, with {replacement:?} for {line:?}: {run:?}"
                );
                verdicts += &format!("{name}:{}, {change}: {}\n", index + 1, verdict(&run));
            };
            if line.starts_with(' ') && line.contains('⊢') {
                try_in_its_place("left out", "#");
            }
            for (start, int) in line.match_indices("int") {
                let retyped = format!("{}bool{}", &line[..start], &line[start + int.len()..]);
                try_in_its_place("bool for an int", &retyped);
            }
        }
    }
    assert_file_snapshot("damaged", &verdicts);
}

/// A text as various editors would save it.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let with_mark = format!("\u{FEFF}{text}");
    let on_windows: String = with_mark.replace('\n', "\r\n");
    let little_endian = on_windows.encode_utf16().flat_map(u16::to_le_bytes);
    let big_endian = text.encode_utf16().flat_map(u16::to_be_bytes);
    vec![
        ("a byte-order mark", with_mark.into()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        (
            "trailing space",
            text.replace('\n', " \t\n").trim_end().into(),
        ),
        ("tabs", text.replace("  ", "\t").into()),
        ("tabs and spaces", text.replace("\n    ", "\n\t").into()),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("UTF-16LE", little_endian.collect()),
        ("UTF-16BE with no mark", big_endian.collect()),
    ]
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let right: String = fixture("typed-in.outline");
    let statement: String = verify(&right, &[]).assert_success();
    for (saving, bytes) in savings(&right) {
        assert_eq!(verify(bytes, &[]).assert_success(), statement, "{saving}");
    }

    let wrong: String = right.replace("⊢ true : bool", "⊢ true : bool  [Int]");
    let expected = format!("exit 1 at line {}", wrong.lines().count());
    for (saving, bytes) in savings(&wrong) {
        assert_eq!(verdict(&verify(bytes, &[])), expected, "{saving}");
    }
}

fn redrawn(outline: &str) -> String {
    let folder = Folder::new();
    folder.write("proof.txt", outline);
    let derive = ["derive", "proof.txt", "--format", "outline"];
    folder.typeproof(&derive).assert_success()
}

#[test]
fn derive_draws_the_steps_that_were_written() {
    assert_eq!(
        redrawn("f : forall 'a 'b. 'a -> 'b |- f : int -> bool"),
        "f : ∀α β. α → β ⊢ f : int → bool  [Var]\n"
    );
    let declarative = "⊢ [] : ∀α. α list  [Gen]\n  ⊢ [] : α list  [Nil]\n";
    assert_eq!(redrawn(declarative), declarative);
    assert_snapshot!(redrawn("x : int |- x : int\nx : bool |- x : bool"), @r"
    x : int ⊢ x : int  [Var]

    x : bool ⊢ x : bool  [Var]
    ");
}

#[test]
fn derive_writes_a_certificate_only_for_one_program_that_verifies() {
    let folder = Folder::new();
    let certify = |outline: &str| {
        folder.write("proof.txt", outline);
        folder.typeproof(&["derive", "proof.txt", "-o", "proof.json"])
    };
    certify("x : int |- x : int\nx : bool |- x : bool").assert_fails(2, "no one program");
    assert_eq!(verdict(&certify("|- 1 : bool")), "exit 1 at line 1");
    assert!(!folder.path().join("proof.json").exists());

    certify("{} |- 1 : int").assert_success();
    assert_snapshot!(folder.typeproof(&["verify", "proof.json"]).assert_success(), @r"
    verified: ML, generalize always
    program:
      1
    - : int
    ");
}

#[test]
fn a_program_with_a_turnstile_in_it_is_no_outline() {
    for (program, signature) in [
        (
            "let ( |- ) f g x = g (f x) in (succ |- pred : int -> int)",
            "- : int -> int\n",
        ),
        ("(* x : int\n⊢ x : int *) 1", "- : int\n"),
    ] {
        typeproof(&["derive", "-e", program]).assert_success();
        let inferred: String = typeproof(&["infer", "-e", program]).assert_success();
        assert_eq!(inferred, signature);
    }
}

#[test]
fn with_a_source_an_outline_is_about_that_program_and_assumes_nothing_more() {
    let folder = Folder::new();
    folder.write("task.lam", "f 1");
    folder.write("other.lam", "f 2");
    folder.write(
        "proof.txt",
        "G = f : int -> bool\nG |- f 1 : bool\n  G |- f : int -> bool\n  G |- 1 : int",
    );
    let verify = |source: &str, given: &str| {
        folder.typeproof(&["verify", "proof.txt", "--source", source, "--assume", given])
    };
    assert_snapshot!(verify("task.lam", "f : int -> bool").assert_success(), @r"
    verified: ML, generalize always
    assume f : int -> bool
    program: that of task.lam
    - : bool
    ");
    verify("other.lam", "f : int -> bool").assert_fails(1, "another program");
    verify("task.lam", "f : int -> int").assert_fails(1, "neither the prelude's nor given");
}

#[test]
fn an_unsound_rule_must_be_allowed_even_if_the_outline_names_it() {
    let outline = "\
system: generalize always
⊢ ref [] : ∀α. α list ref
  ⊢ ref [] : α list ref  [Ref]
    ⊢ [] : α list";
    verify(outline, &[]).assert_fails(1, "unsound");
    verify(outline, &["--allow-unsound"]).assert_success();
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let tall: String = (0..1500)
        .map(|depth| format!("{}⊢ 1 : int\n", " ".repeat(depth)))
        .collect();
    verify(tall, &[]).assert_success();

    let nested = |open: &str, inside: &str, close: &str| {
        [&open.repeat(20_000), inside, &close.repeat(20_000)].concat()
    };
    verify(format!("⊢ {} : int", nested("(", "1", ")")), &[]).assert_success();
    verify(format!("{} ⊢ 1 : int", nested("{", "", "}")), &[]).assert_success();
    verify(format!("⊢ {} : int", nested("([{", "", "")), &[]).assert_fails(2, "never closed");
}

/// Sixty abbreviations, each of which is two of the one before with `sign` between them.
fn doubling(name: &str, first: &str, sign: &str) -> String {
    let mut lines = format!("{name}0 = {first}\n");
    for before in 0..60 {
        lines += &format!(
            "{name}{} = {name}{before} {sign} {name}{before}\n",
            before + 1
        );
    }
    lines
}

#[test]
fn abbreviations_are_shared_or_else_refused_by_a_limit() {
    let types: String = doubling("τ", "α", "×");
    verify(format!("{types}x : τ60 ⊢ x : τ59 × τ59"), &[]).assert_success();
    verify(format!("{types}x : τ60 ⊢ x : τ59"), &[]).assert_fails(1, "the rule Var needs");
    let contexts: String = doubling("Γ", "x : α", ",");
    verify(format!("{contexts}Γ60 ⊢ x : α"), &[]).assert_fails(2, "nesting limit");
}

#[test]
fn what_is_no_outline_is_named() {
    typeproof(&["infer", "-e", "⊢ 1 : int"]).assert_fails(2, "this is an outline");
    for text in [
        &b""[..],
        b"# only a comment\n",
        b"[1, 2]",
        b"\x00\x01\xFF\xFE\x02",
    ] {
        verify(text, &[]).assert_fails(2, "neither a certificate nor an outline");
    }
}
