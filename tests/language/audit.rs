//! `verify` ties an honest certificate to the assumptions given and to a source file. The forged
//! ones are in tests/audit.

use crate::common::Folder;
use crate::tables::programs;
use insta::assert_snapshot;

fn certified(arguments: &[&str]) -> Folder {
    let folder = Folder::new();
    folder
        .typeproof(&[&["derive", "-o", "proof.json"], arguments].concat())
        .assert_success();
    folder
}

#[test]
fn every_construct_survives_the_certificate() {
    for path in programs() {
        let name = path.to_str().unwrap();
        let stated = certified(&[name])
            .typeproof(&["verify", "proof.json", "--source", name])
            .assert_success();
        let types = std::fs::read_to_string(path.with_extension("types")).unwrap();
        assert!(stated.ends_with(&types), "{stated}");
    }
}

#[test]
fn the_source_may_differ_in_layout_and_in_nothing_else() {
    let folder = certified(&[
        "--lang",
        "ocaml",
        "-e",
        "type t = A of int let f (x : 'a) = A 1, x",
    ]);
    let verify = |source: &str| {
        folder.write("a.ml", source);
        folder.typeproof(&["verify", "proof.json", "--source", "a.ml"])
    };
    verify("type t =\n  | A of int;;\nlet f = fun (x : 'b) -> ((A 1), x) (* same *)")
        .assert_success();
    for other in [
        "type t = A of int let f (x : 'a) = A 2, x",
        "type t = A of int let g (x : 'a) = A 1, x",
        "type t = A of int let f (x : int) = A 1, x",
        "type t = A of int | B let f (x : 'a) = A 1, x",
        "type t = A of int let f (x : 'a) = A 1, x let y = 1",
    ] {
        verify(other).assert_fails(1, "another program");
    }
}

#[test]
fn an_assumption_must_be_given_again() {
    let folder = certified(&["--assume", "cast : ∀a b. a -> b", "-e", "cast 1 + 1"]);
    let verify = |flags: &[&str]| folder.typeproof(&[&["verify", "proof.json"], flags].concat());
    verify(&[]).assert_fails(1, "neither the prelude's nor given");
    verify(&["--assume", "cast : ∀a. a -> a"]).assert_fails(1, "neither the prelude's nor given");
    assert_snapshot!(verify(&["--assume", "cast : ∀x y. x -> y"]).assert_success(), @r"
    verified: ML, generalize always
    assume ( + ) : int -> int -> int
    assume cast : 'a 'b. 'a -> 'b
    program:
      cast 1 + 1
    - : int
    ");
}

#[test]
fn a_constant_cannot_pose_as_another() {
    let folder = certified(&["-e", "succ 1"]);
    folder.write(
        "forged.json",
        folder.read("proof.json").replace("\"succ\"", "\"not\""),
    );
    folder
        .typeproof(&["verify", "forged.json"])
        .assert_fails(1, "not : int -> int");
}

#[test]
fn an_unsound_system_must_be_allowed() {
    let folder = certified(&["--generalize", "always", "-e", "let r = ref [] in r"]);
    folder
        .typeproof(&["verify", "proof.json"])
        .assert_fails(1, "--allow-unsound");
    folder
        .typeproof(&["verify", "proof.json", "--allow-unsound"])
        .assert_success();
}
