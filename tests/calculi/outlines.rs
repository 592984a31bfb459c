//! `typeproof verify` and `derive` on derivations that were typed in.

use crate::common::{Folder, Run, project};

fn verify(outline: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("proof.txt", outline);
    folder.typeproof(&[&["verify", "proof.txt"], flags].concat())
}

/// Runs each case of a table, and gives its name, what is expected and what happened.
fn cases(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str, Run)> {
    table.split("\n=== ").skip(1).map(|case| {
        let (head, outline) = case.split_once('\n').unwrap();
        let (name, expected) = head.split_once(" => ").unwrap();
        let flags = name
            .split_once('[')
            .map_or("", |(_, flags)| flags.trim_end_matches(']'));
        (
            name,
            expected,
            verify(outline, &flags.split_whitespace().collect::<Vec<_>>()),
        )
    })
}

/// The line of each error, in order.
fn wrong_lines(run: &Run) -> Vec<usize> {
    let places = run
        .err
        .lines()
        .filter_map(|line| line.strip_prefix("proof.txt:"));
    places
        .filter_map(|place| place.split(':').next()?.parse().ok())
        .collect()
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(project("tests/calculi/fixtures").join(name)).unwrap()
}

#[test]
fn right_derivations_verify_however_they_are_written() {
    for (name, last, run) in cases(include_str!("cases/accepted.txt")) {
        assert!(
            run.code == 0 && run.out.lines().last() == Some(last),
            "{name}: {run:#?}"
        );
    }
}

#[test]
fn a_wrong_step_is_reported_at_its_line_and_no_other() {
    for (name, expected, run) in cases(include_str!("cases/refused.txt")) {
        let (place, words) = expected.split_once(": ").unwrap();
        let found = format!("{}, {:?}", run.code, wrong_lines(&run)).replace(['[', ']'], "");
        assert!(
            found == place && run.err.contains(words) && run.out.is_empty(),
            "{name}: {}",
            run.err
        );
    }
}

#[test]
fn every_wrong_step_is_reported() {
    let run = verify(
        "⊢ λx. (x 1, y) : (int → int) → bool × int\n\
         \x20 x : int → int ⊢ (x 1, y) : bool × int\n\
         \x20   x : int → int ⊢ x 1 : bool\n\
         \x20     x : int → int ⊢ x : int → int  [Int]\n\
         \x20     x : int → int ⊢ 1 : int\n\
         \x20   x : int → int, y : int ⊢ y : int\n\
         z : bool ⊢ z : int",
        &[],
    );
    assert_eq!(
        (run.code, wrong_lines(&run)),
        (1, vec![2, 3, 4, 7]),
        "{}",
        run.err
    );
}

/// These files are never edited: what verified once verifies in every later release.
#[test]
fn the_fixtures_verify() {
    for (name, last) in [
        ("typed-in.outline", "- : int * bool"),
        ("ocaml.outline", "val total : int"),
        ("pierce.outline", "- : int list"),
        ("recursive.outline", "- : ('a -> 'a) -> 'a"),
        ("flr.outline", "- : (-> (int) int)"),
    ] {
        assert_eq!(
            verify(fixture(name), &[]).assert_success().lines().last(),
            Some(last),
            "{name}"
        );
    }
}

#[test]
fn no_damaged_line_is_repaired() {
    for name in ["typed-in.outline", "flr.outline"] {
        let text = fixture(name);
        let steps = text
            .lines()
            .enumerate()
            .filter(|(_, line)| line.contains('⊢') && line.starts_with(' '));
        let without = steps.map(|(gone, _)| {
            let kept = text
                .split_inclusive('\n')
                .enumerate()
                .filter(|(i, _)| *i != gone);
            kept.map(|(_, line)| line).collect::<String>()
        });
        let retyped = text
            .match_indices("int")
            .map(|(at, _)| format!("{}bool{}", &text[..at], &text[at + 3..]));
        for damaged in without.chain(retyped) {
            assert!(matches!(verify(&damaged, &[]).code, 1 | 2), "{damaged}");
        }
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let right = fixture("typed-in.outline");
    let (theorem, wrong) = (
        verify(&right, &[]).assert_success(),
        right.replace("true : bool", "true : bool  [Int]"),
    );
    let line = wrong
        .lines()
        .position(|line| line.contains("bool  [Int]"))
        .unwrap()
        + 1;
    let savings: [fn(&str) -> Vec<u8>; 9] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', " \t\n").trim_end().into(),
        |text| text.replace("  ", "\t").into(),
        |text| text.replace("\n    ", "\n\t").into(),
        |text| text.replace(' ', "\u{A0}").into(),
        |text| {
            format!("\u{FEFF}{text}")
                .replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for (i, save) in savings.iter().enumerate() {
        assert_eq!(verify(save(&right), &[]).assert_success(), theorem, "{i}");
        assert_eq!(wrong_lines(&verify(save(&wrong), &[])), [line], "{i}");
    }
}

#[test]
fn derive_draws_the_steps_that_were_written() {
    let folder = Folder::new();
    let drawn = |outline: &str| {
        folder.write("proof.txt", outline);
        folder
            .typeproof(&["derive", "proof.txt", "--format", "outline"])
            .assert_success()
    };
    assert_eq!(
        drawn("f : forall 'a 'b. 'a -> 'b |- f : int -> bool"),
        "f : ∀α β. α → β ⊢ f : int → bool  [Var]\n"
    );
    let declarative = "⊢ [] : ∀α. α list  [Gen]\n  ⊢ [] : α list  [Nil]\n";
    assert_eq!(drawn(declarative), declarative);
    assert_eq!(
        drawn("x : int |- x : int\nx : bool |- x : bool")
            .matches('⊢')
            .count(),
        2
    );
    folder
        .typeproof(&["derive", "proof.txt", "-o", "two.json"])
        .assert_fails(2, "no one program");

    folder.write("proof.txt", "{} |- 1 : int");
    folder
        .typeproof(&["derive", "proof.txt", "-o", "one.json"])
        .assert_success();
    assert!(
        folder
            .typeproof(&["verify", "one.json"])
            .assert_success()
            .ends_with("- : int\n")
    );
    folder.write("proof.txt", "|- 1 : bool");
    folder
        .typeproof(&["derive", "proof.txt", "-o", "wrong.tex"])
        .assert_fails(1, "proof.txt:1:1:");
    assert!(!folder.path().join("wrong.tex").exists());
}

#[test]
fn a_program_with_a_turnstile_in_it_is_no_outline() {
    for program in [
        "let ( |- ) f g x = g (f x) in (succ |- pred : int -> int)",
        "(* x : int\n⊢ x : int *) 1",
    ] {
        assert!(
            Folder::new()
                .typeproof(&["derive", "-e", program])
                .assert_success()
                .contains("int")
        );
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
    assert!(
        verify("task.lam", "f : int -> bool")
            .assert_success()
            .contains("that of task.lam")
    );
    verify("other.lam", "f : int -> bool").assert_fails(1, "another program");
    verify("task.lam", "f : int -> int").assert_fails(1, "neither the prelude's nor given");
}

#[test]
fn an_unsound_rule_needs_leave_even_if_the_outline_names_it() {
    let outline = "system: generalize always\n⊢ ref [] : ∀α. α list ref\n  ⊢ ref [] : α list ref  [Ref]\n    ⊢ [] : α list";
    verify(outline, &[]).assert_fails(1, "unsound");
    verify(outline, &["--allow-unsound"]).assert_success();
}

#[test]
fn large_outlines_are_checked_or_refused_by_a_limit() {
    let tall: String = (0..1500)
        .map(|depth| format!("{}⊢ 1 : int\n", " ".repeat(depth)))
        .collect();
    verify(tall, &[]).assert_success();
    verify(
        format!("⊢ {}1{} : int", "(".repeat(20_000), ")".repeat(20_000)),
        &[],
    )
    .assert_success();
    verify(format!("⊢ {} : int", "([{".repeat(20_000)), &[]).assert_fails(2, "never closed");
    verify(
        format!("{} ⊢ 1 : int", "{".repeat(20_000) + &"}".repeat(20_000)),
        &[],
    )
    .assert_success();

    let doubling = |name: &str, first: &str, sign: &str| {
        let later = (1..=60).map(|i| format!("{name}{i} = {name}{0} {sign} {name}{0}\n", i - 1));
        format!("{name}0 = {first}\n{}", later.collect::<String>())
    };
    verify(doubling("τ", "α", "×") + "x : τ60 ⊢ x : τ59 × τ59", &[]).assert_success();
    verify(doubling("τ", "α", "×") + "x : τ60 ⊢ x : τ59", &[])
        .assert_fails(1, "the rule Var needs");
    verify(doubling("Γ", "x : α", ",") + "Γ60 ⊢ x : α", &[]).assert_fails(2, "nesting limit");
}

#[test]
fn what_is_no_outline_is_named() {
    Folder::new()
        .typeproof(&["infer", "-e", "⊢ 1 : int"])
        .assert_fails(2, "this is an outline");
    for text in [
        &b""[..],
        b"# only a comment\n",
        b"[1, 2]",
        b"\x00\x01\xFF\xFE\x02",
    ] {
        verify(text, &[]).assert_fails(2, "neither a certificate nor an outline");
    }
}
