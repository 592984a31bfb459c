//! Annotations that demand less than the source's, and outlines that show them solved.

use crate::common::Folder;
use crate::forgery::{Forgery, transcript, verify_outline};
use insta::assert_snapshot;

/// The exit code of `verify --source` on the outline that `derive` writes for another program.
fn outline_against(extension: &str, derived_from: &str, source: &str) -> i32 {
    let folder = Folder::new();
    let name = format!("a.{extension}");
    folder.write(&name, derived_from);
    let derive = ["derive", &name, "-o", "a.outline"];
    folder.typeproof(&derive).assert_success();
    folder.write(&name, source);
    let run = folder.typeproof(&["verify", "a.outline", "--source", &name]);
    assert!(run.code == 0 || run.err.contains("about another program"));
    run.code
}

#[test]
fn an_outline_may_have_a_type_where_the_source_has_a_variable_to_solve() {
    for (solved, source) in [
        ("λx:int. x", "λx:α. x"),
        ("λx:α. λy:α. (x, y)", "λx:α. λy:β. (x, y)"),
        ("λf:α → β. λx:α. f x", "λf:A → B. λx:C. f x"),
        ("λx:int list. x", "λx:_ list. x"),
        ("∃α. λx:int. x", "∃α. λx:α. x"),
        ("∀β. ∃α. λx:β. x", "∀β. ∃α. λx:α. x"),
        ("λz:β. let f = λx:β. x in f", "λz:β. let f = λx:α. x in f"),
    ] {
        assert_eq!(outline_against("lam", solved, source), 0, "{source}");
    }
}

#[test]
fn a_solution_is_one_type_that_is_fixed_where_its_variable_is_bound() {
    for (extension, forged, source) in [
        ("lam", "λx:α. x", "λx:int. x"),
        ("lam", "((1 : int), (true : bool))", "((1 : α), (true : α))"),
        ("lam", "λx:α. λy:β. (x, y)", "λx:α. λy:α. (x, y)"),
        ("lam", "∀α. λx:int. x + 1", "∀α. λx:α. x + 1"),
        (
            "lam",
            "∀α β. λx:α. λy:α. [x; y]",
            "∀α β. λx:α. λy:β. [x; y]",
        ),
        ("lam", "∃α. ∀β. λx:β. x", "∃α. ∀β. λx:α. x"),
        // The solution would be generalised by the inner `let`, which the source's variable is not.
        (
            "ml",
            "let p = let f (x : _) = x in (f 1, f true)",
            "let p = let f (x : 'a) = x in (f 1, f true)",
        ),
        (
            "lam",
            "∃α. let f = λx:β. x in (f 1, f true)",
            "∃α. let f = λx:α. x in (f 1, f true)",
        ),
    ] {
        assert_eq!(outline_against(extension, forged, source), 1, "{source}");
    }
}

#[test]
fn a_rigid_variable_of_an_assumption_is_not_solved() {
    let outline = "⊢ (1 : int) : int\n  ⊢ 1 : int";
    assert_snapshot!(verify_outline(outline, "a.lam", "(1 : a)", &["--assume", "x : a"]), @r"
    a.lam:1:1: error: the certificate is about another program
      ┌─ a.lam:1:1
      │
    1 │ (1 : a)
      │ ^^^^^^^ it differs here

    [exit 1]
    ");
}

#[test]
fn a_certificate_has_the_annotations_as_they_are_written() {
    let forgery = Forgery::of("a.lam", "λx:int. x", &[]).passed_off_as("a.lam", "λx:α. x");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.lam:1:2: error: the certificate is about another program
      ┌─ a.lam:1:2
      │
    1 │ λx:α. x
      │  ^^^ it differs here

    [exit 1]
    ");
}

#[test]
fn an_outline_that_holds_only_by_solving_an_annotation_says_so() {
    let folder = Folder::new();
    folder.write(
        "proof.txt",
        "Γ = f : A → B, x : A
⊢ λf:A → B. λx:C. f x : (A → B) → A → B
  f : A → B ⊢ λx:C. f x : A → B
    Γ ⊢ f x : B
      Γ ⊢ f : A → B
      Γ ⊢ x : A",
    );
    assert_snapshot!(transcript(folder.typeproof(&["verify", "proof.txt"])), @r"
    verified: ML, generalize always
    program:
      λf:'A → 'B. λx:'C. f x
    note: the annotation variable C stands for A
    - : ('A -> 'B) -> 'A -> 'B
    [exit 0]
    ");
}

#[test]
fn a_variable_that_a_written_exists_binds_needs_no_remark() {
    let outline = "⊢ ∃α. (1 : α) : int\n  ⊢ (1 : α) : int\n    ⊢ 1 : int";
    assert_snapshot!(verify_outline(outline, "a.lam", "∃α. (1 : α)", &[]), @r"
    verified: ML, generalize always
    program: that of a.lam
    - : int
    [exit 0]
    ");
}
