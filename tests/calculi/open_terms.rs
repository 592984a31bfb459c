//! Principal typings: the assumptions that `--open` infers.

use crate::common::{Folder, Run, typeproof};
use insta::assert_snapshot;

fn infer(term: &str) -> Run {
    typeproof(&["infer", "--open", "-e", term])
}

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
        assert_eq!(infer(term).assert_success(), typing);
    }
}

#[test]
fn an_assumption_is_monomorphic() {
    let mut messages = String::new();
    for term in ["let g = h in (g 1, g true)", "x x"] {
        let run: Run = infer(term);
        assert_eq!(run.code, 1, "{term}");
        messages += &run.err;
    }
    assert_snapshot!(messages);
}

#[test]
fn a_certificate_with_assumptions_is_accepted_only_as_open() {
    let folder = Folder::new();
    folder
        .shell("typeproof derive --open -e 'if b then 1 else n' -o a.json")
        .assert_success();
    folder
        .shell("typeproof verify a.json")
        .assert_fails(1, "--open");
    assert_snapshot!(
        folder
            .shell("typeproof verify a.json --open")
            .assert_success()
    );
}
