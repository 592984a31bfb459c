//! Principal typings: the assumptions that `--open` infers.

use crate::common::{Folder, typeproof};

#[test]
fn assumptions_come_first_and_share_their_variables_with_the_type() {
    for (term, typing) in [
        (
            "λy. g (h y)",
            "assume g : 'a -> 'b\nassume h : 'c -> 'a\n- : 'c -> 'b\n",
        ),
        (
            "let k = λy. v in (k 1, k true)",
            "assume v : 'a\n- : 'a * 'a\n",
        ),
        ("(λx. x) x + succ 1", "assume x : int\n- : int\n"),
        (
            "let a = u;; not a",
            "assume u : bool\nval a : bool\n- : bool\n",
        ),
        ("λx. x", "- : 'a -> 'a\n"),
    ] {
        assert_eq!(
            typeproof(&["infer", "--open", "-e", term]).assert_success(),
            typing
        );
    }
}

#[test]
fn an_assumption_is_monomorphic() {
    typeproof(&["infer", "--open", "-e", "let g = h in (g 1, g true)"])
        .assert_fails(1, "type bool");
    typeproof(&["infer", "--open", "-e", "x x"]).assert_fails(1, "cycle");
}

#[test]
fn a_certificate_with_assumptions_is_accepted_only_as_open() {
    let folder = Folder::new();
    folder
        .typeproof(&[
            "derive",
            "--open",
            "-e",
            "if b then 1 else n",
            "-o",
            "a.json",
        ])
        .assert_success();
    folder
        .typeproof(&["verify", "a.json"])
        .assert_fails(1, "--open");
    assert!(
        folder
            .typeproof(&["verify", "a.json", "--open"])
            .assert_success()
            .contains("assume b : bool\nassume n : int\n")
    );
}
