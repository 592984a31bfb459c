//! The names of types, constructors, fields and values.

use crate::{derive, name_row, run_on, signature};
use serde_json::{Value, json};

/// The certificate of an OCaml program, with one name spelled otherwise.
fn renamed(program: &str, old: &str, new: &str) -> Value {
    let mut certificate: Value = derive(&["--lang", "ocaml"], program);
    let row: usize = name_row(&mut certificate, old);
    certificate["names"][row] = json!(new);
    certificate
}

#[test]
fn a_type_whose_name_is_not_a_name_is_quoted() {
    for name in ["int->int", "'a", "'_weak1", "t/1", "+", "int)*(int"] {
        let shown: String = format!("«{}»", name.escape_default());
        assert_eq!(
            signature(&renamed("type t = A let x = [A]", "t", name), &[]),
            [format!("type {shown} = A"), format!("val x : {shown} list")]
        );
    }
}

#[test]
fn a_declared_type_is_never_an_arrow_or_a_product() {
    for name in ["->", "*"] {
        let forged: Value = renamed("type ('a, 'b) t = A let x = A", "t", name);
        assert_eq!(
            signature(&forged, &[])[1],
            format!("val x : ('a, 'b) «{name}»")
        );
    }
}

#[test]
fn a_member_or_a_value_whose_name_is_not_a_name_is_quoted() {
    let program: &str = "type t = A and r = { f : int } exception E let x = 1";
    for (old, new, line) in [
        ("A", "A|B", "type t = «A|B»"),
        ("f", "g:bool;f", "and r = { «g:bool;f» : int; }"),
        ("E", "E;;E", "exception «E;;E»"),
        ("x", "x:bool", "val «x:bool» : int"),
        ("x", "+)(*", "val «+)(*» : int"),
        ("x", "»x", r"val «\u{bb}x» : int"),
    ] {
        let honest: Vec<String> = signature(&renamed(program, old, old), &[]);
        let mut changed: Vec<String> = signature(&renamed(program, old, new), &[]);
        changed.retain(|forged| !honest.contains(forged));
        assert_eq!(changed, [line]);
    }
}

/// The certificate of `let empty = []` at the type `name list`, and then of `type name`.
fn list_of_later_type(name: &str) -> Value {
    json!({
        "format": "typeproof-ml",
        "version": 1,
        "system": { "language": "ocaml", "generalization": "relaxed", "recursive_types": false },
        "names": ["empty", name],
        "declarations": [{
            "name": 1, "parameters": [], "covariant": [], "contravariant": [],
            "kind": "abstract", "members": [],
        }],
        "types": [{ "con": [{ "data": 0 }, []] }, { "con": ["list", [0]] }],
        "terms": [[{ "var": 0 }, []], ["list", []], [{ "let": [] }, [0, 1]], [{ "types": [0] }, []]],
        "contexts": [[0, "empty"], [0, { "variable": [0, 1] }], [1, { "data": 0 }]],
        "steps": [["form", 0, 1, 1, []]],
        "assumptions": 0,
        "phrases": [[2, [0], 1], [3, [], 2]],
    })
}

#[test]
fn a_type_that_is_declared_later_does_not_pass_for_a_built_in_one() {
    assert_eq!(
        signature(&list_of_later_type("int"), &[]),
        ["val empty : int/1 list", "type int"]
    );
}

#[test]
fn a_type_does_not_pass_for_one_that_the_style_renames() {
    let figure: String = run_on(
        &list_of_later_type("Nat"),
        &["derive", "--notation", "tapl"],
    );
    assert_eq!(figure.lines().next(), Some("val empty : List Nat/1"));
}
