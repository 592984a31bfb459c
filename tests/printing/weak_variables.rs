//! A weak variable is told from a quantified one wherever the `∀` is not written.

use crate::common::{Folder, typeproof};
use crate::{derive, signature};
use serde_json::{Value, json};

#[test]
fn relabelling_the_language_does_not_hide_weakness() {
    let mut certificate: Value = derive(&["--lang", "ocaml"], "let cell = [| [] |] let empty = []");
    certificate["system"]["language"] = json!("flr");
    assert_eq!(
        signature(&certificate, &[]),
        [
            "val cell : (array (listof ?_weak1))",
            "val empty : (listof ?a)"
        ]
    );
}

#[test]
fn each_language_shows_its_own_weak_variables() {
    for (language, program, expected) in [
        ("ocaml", "ref []", "- : '_weak1 list ref\n"),
        ("ml", "ref []", "- : '_weak1 list ref\n"),
        ("flr", "(cell (null))", "- : (cellof (listof ?_weak1))\n"),
    ] {
        let printed: String =
            typeproof(&["infer", "--lang", language, "-e", program]).assert_success();
        assert_eq!(printed, expected);
    }
}

#[test]
fn a_row_that_an_assumption_quantifies_is_still_weak_in_a_value() {
    // One row is the `'a` of `id`, and the weak variable of `cell`.
    let certificate: Value = json!({
        "format": "typeproof-ml",
        "version": 1,
        "system": { "language": "ocaml", "generalization": "relaxed", "recursive_types": false },
        "names": ["id", "y", "cell", "a", "b"],
        "declarations": [],
        "types": [
            { "var": 3 }, { "con": ["arrow", [0, 0]] }, { "forall": [[0], 1] }, { "var": 4 },
            { "con": ["list", [0]] }, { "con": ["array", [4]] },
        ],
        "terms": [[{ "var": 2 }, []], ["list", []], ["array", [1]], [{ "let": [] }, [0, 2]]],
        "contexts": [
            [0, "empty"], [0, { "variable": [0, 2] }], [1, { "meaning": [3, 3] }],
            [2, { "variable": [1, 3] }], [3, { "variable": [2, 5] }],
        ],
        "steps": [["form", 3, 1, 4, []], ["form", 3, 2, 5, [0]]],
        "assumptions": 3,
        "phrases": [[3, [1], 4]],
    });
    let assumptions = ["--assume", "id : 'a. 'a -> 'a", "--assume", "y : 'b"];
    assert_eq!(
        signature(&certificate, &assumptions),
        ["val cell : '_weak1 list array"]
    );
}

#[test]
fn expect_reads_what_infer_prints() {
    let folder = Folder::new();
    for (file, program, verdicts) in [
        (
            "a.ml",
            "external id : 'a -> 'a = \"%identity\" let ( +! ) a b = a let cell = ref []",
            "id: principal\n( +! ): principal\ncell: principal\n",
        ),
        ("a.flr", "(pair (cell (null)) (null))", "-: principal\n"),
    ] {
        folder.write(file, program);
        folder.write(
            "types.txt",
            folder.typeproof(&["infer", file]).assert_success(),
        );
        let judged: String = folder
            .typeproof(&["infer", file, "--expect", "types.txt"])
            .assert_success();
        assert_eq!(judged, verdicts);
    }
}
