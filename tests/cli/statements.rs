//! What `verify` says of a theorem.

use crate::common::{Folder, TYPEPROOF, typeproof};
use crate::transcript;
use insta::assert_snapshot;

/// What `verify` prints for the certificate of a program, which is saved as `name`.
fn statement(name: &str, program: &str, flags: &[&str]) -> String {
    let folder = Folder::new();
    folder.write(name, program);
    folder
        .typeproof(&["derive", name, "-o", "proof.json"])
        .assert_success();
    transcript(&folder.typeproof(&[&["verify", "proof.json"], flags].concat()))
}

#[test]
fn it_lists_what_is_assumed_even_an_external_that_is_hidden() {
    let program: &str = "external f : int -> 'a = \"f\"\nlet f = f (1 + 1)";
    assert_snapshot!(statement("a.ml", program, &[]), @r#"
    exit 0
    verified: OCaml, generalize relaxed
    assume ( + ) : int -> int -> int
    assume external f : int -> 'a
    program:
      external f : int -> 'a = "primitive"
      let f = f (1 + 1)
    val f : 'a
    "#);
}

#[test]
fn it_names_a_source_and_otherwise_quotes_only_the_start_of_the_program() {
    let program: String = "let x = 1\n".repeat(13);
    assert_snapshot!(statement("a.ml", &program, &["--source", "a.ml"]), @r"
    exit 0
    verified: OCaml, generalize relaxed
    program: that of a.ml
    val x : int
    ");
    assert_snapshot!(statement("a.ml", &program, &[]), @r"
    exit 0
    verified: OCaml, generalize relaxed
    program:
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      let x = 1
      … (--source FILE compares the whole program with a file)
    val x : int
    ");
}

#[test]
fn it_says_how_little_is_claimed_of_a_recursive_value() {
    assert_snapshot!(statement("a.ml", "let rec ones = 1 :: ones", &[]), @r"
    exit 0
    verified: OCaml, generalize relaxed
    note: `let rec` defines ones by a term that is not a function; such a name has its type if it gets a value, and it may get none
    program:
      let rec ones = 1 :: ones
    val ones : int list
    ");
}

/// What `verify` prints for an outline.
fn statement_of_outline(outline: &str) -> String {
    transcript(&Folder::new().feed(TYPEPROOF, &["verify", "-"], outline))
}

#[test]
fn it_says_which_annotations_an_outline_solved() {
    let outline: &str = "\
⊢ λx:C. x : int → int  [Abs]
  x : int ⊢ x : int  [Var]
";
    assert_snapshot!(statement_of_outline(outline), @r"
    exit 0
    verified: ML, generalize always
    program:
      λx:'C. x
    note: the annotation variable C stands for int
    - : int -> int
    ");
}

#[test]
fn the_variables_of_an_outline_are_weak_only_if_gen_could_not_follow() {
    let without_gen: &str = "\
⊢ λx. x : α → α  [Abs]
  x : α ⊢ x : α  [Var]
";
    assert_snapshot!(statement_of_outline(without_gen), @r"
    exit 0
    verified: ML, generalize always
    program:
      λx. x
    - : 'a -> 'a
    ");
    let stateful: String = typeproof(&["derive", "-e", "ref []", "-f", "outline"]).assert_success();
    assert_snapshot!(statement_of_outline(&stateful), @r"
    exit 0
    verified: ML, generalize values
    assume type 'a ref = { mutable contents : 'a; }
    assume ref : 'a -> 'a ref
    program:
      ref []
    - : '_weak1 list ref
    ");
}

#[test]
fn an_ml_certificate_is_not_about_a_system_f_program_with_the_same_text() {
    let folder = Folder::new();
    folder.write("a.sysf", "let x = 1");
    folder
        .typeproof(&["derive", "-e", "let x = 1", "-o", "proof.json"])
        .assert_success();
    let run = folder.typeproof(&["verify", "proof.json", "--source", "a.sysf"]);
    assert_snapshot!(transcript(&run), @r"
    exit 1
    a.sysf: error: the certificate is about another program
     = it is not about System F, and this program is in System F
    ");
}
