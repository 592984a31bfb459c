//! Which JSON is a certificate, and how a theorem reads.

use crate::{accepts, certificate, check, rejects_altered};
use serde_json::json;

const IDENTITY: &str = "[gen ∀a.a>a [fun a>a x {x:a} x:a]]";

#[test]
fn a_row_is_an_array_or_an_object() {
    let mut spelt = certificate(IDENTITY);
    spelt["system"] = json!(["paper", "values", false]);
    spelt["terms"][2] = json!({"parts": [0, 1], "form": {"fun": null}});
    spelt["contexts"][0] = json!({"parent": 0, "binding": "empty"});
    spelt["steps"][0] = json!({"rule": "var", "context": 1, "term": 1, "ty": 0, "premises": []});
    spelt["phrases"][0] = json!({"term": 2, "premises": [2], "after": 0});
    assert_eq!(
        check(&spelt).unwrap().to_string(),
        accepts("arrays", IDENTITY).to_string()
    );
}

#[test]
fn what_the_kernel_does_not_know_is_refused() {
    for (pointer, value, reason) in [
        ("/format", json!("other"), "unknown format \"other\""),
        (
            "",
            json!({"version": 2, "anything": []}),
            "unknown version 2",
        ),
        ("/version", json!(0), "unknown version 0"),
        ("/system/generalization", json!("often"), "unknown variant"),
        ("/system", json!({"gadts": true}), "unknown field"),
        ("/steps/0/0", json!("cast"), "unknown variant"),
        ("/steps/0", json!(["var", 1, 1, 0]), "invalid length"),
        ("/steps/0", json!(["var", 1, 1, 0, [], 0]), "trailing"),
        ("/steps/0/1", json!(-1), "invalid value"),
        ("/steps/0/1", json!(1.0), "invalid type"),
        ("/steps/0/1", json!(1_u64 << 32), "invalid value"),
    ] {
        rejects_altered(pointer, reason, IDENTITY, pointer, value);
    }
}

#[test]
fn the_theorem_states_the_system_the_assumptions_and_the_types() {
    let theorem = accepts(
        "phrases",
        "relaxed {!E(int,list(b));f:∀a.(a>a)>tuple(a,tuple(b,ref(a)))}
         [types=two _ {#two}] [external=int _ {x:int}] [let _ x:int y {y:int}]
         [annot=int int y:int]",
    );
    let expected = "\
system: ML, generalize relaxed, finite types
assume type ('a) ref/1 = { mutable contents : 'a }
assume exception E of int * '_1 list
assume val f : ('a -> 'a) -> 'a * ('_1 * 'a ref/1)
type (+'a) two/0 = Seq.Zero | Two of 'a * int
assume val x : int
val y : int
- : int
";
    assert_eq!(theorem.to_string(), expected);
    let program = "(Types)\n(External)\n(Let (Var y) (Var x))\n(Annot int (Var y))\n";
    assert_eq!(theorem.program().to_string(), program);
}

#[test]
fn a_rejection_names_the_step_the_rule_and_the_reason() {
    let reason = check(&certificate("{f:int>int} [app int f:int>int true:bool]")).unwrap_err();
    assert_eq!(reason, "step 2, rule App: the rule needs int, not bool");
}
