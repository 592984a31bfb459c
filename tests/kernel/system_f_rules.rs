//! The rules of System F.
//!
//! `[form=detail type premise…]` is a step, `x:T` one for a variable or a literal, and `[assume=x T]`,
//! `[type=a]`, `[let=x _ step]` are phrases. In a type, `0` is bound and `$0` is a variable of Δ.

use crate::assert_reason;
use crate::notation::{Item, constructor, is_literal, items, name, names, push, share};
use serde_json::{Value, json};
use typeproof::kernel::system_f::{Certificate, Theorem};

fn ty(json: &mut Value, text: &str) -> usize {
    let (head, arguments) = constructor(text);
    let arguments: Vec<usize> = arguments.iter().map(|text| ty(json, text)).collect();
    let head = match (
        head.strip_prefix('∀'),
        head.trim_start_matches('$').parse::<u32>(),
    ) {
        (Some(hint), _) => json!({"forall": name(json, hint)}),
        (_, Ok(level)) if head.starts_with('$') => json!({"free": level}),
        (_, Ok(index)) => json!({"bound": index}),
        _ if ["arrow", "tuple"].contains(&head) => json!(head),
        _ => json!({"named": name(json, head)}),
    };
    share(json, "types", json!([head, arguments]))
}

fn step(json: &mut Value, item: &Item) -> usize {
    let (form, text, premises) = match (item, item.word().split_once(':')) {
        (Item::Node(node), _) => (node[0].word().into(), node[1].word(), &node[2..]),
        (_, Some((x, text))) if is_literal(x) => (format!("literal={x}"), text, &[][..]),
        (_, word) => (format!("var={}", word.unwrap().0), word.unwrap().1, &[][..]),
    };
    let premises: Vec<usize> = premises.iter().map(|item| step(json, item)).collect();
    let form = match form.split_once('=') {
        None => json!(form),
        Some((tag @ ("let" | "let-rec"), xs)) => json!({tag: names(json, xs)}),
        Some(("type-app", text)) => json!({"type-app": ty(json, text)}),
        Some(("project", index)) => json!({"project": index.parse::<u32>().unwrap()}),
        Some((tag, x)) => json!({tag: name(json, x)}),
    };
    let row = json!([form, ty(json, text), premises]);
    push(json, "steps", row)
}

fn certificate(text: &str) -> Value {
    let mut json = json!({
        "format": "typeproof-system-f", "version": 1,
        "names": [], "types": [], "steps": [], "phrases": [],
    });
    for item in &items(text) {
        let node = if let Item::Node(node) = item {
            &node[..]
        } else {
            &[]
        };
        let phrase = match node.first().and_then(|form| form.word().split_once('=')) {
            Some(("type", a)) => json!({"type": name(&mut json, a)}),
            Some(("assume", x)) => {
                json!({"assume": [name(&mut json, x), ty(&mut json, node[1].word())]})
            }
            Some((tag, xs)) if node[1].word() == "_" => {
                let steps: Vec<usize> =
                    node[2..].iter().map(|item| step(&mut json, item)).collect();
                json!({tag: [names(&mut json, xs), steps]})
            }
            _ => json!({"expression": step(&mut json, item)}),
        };
        push(&mut json, "phrases", phrase);
    }
    json
}

fn check(certificate: &Value) -> Result<Theorem, String> {
    let read = Certificate::from_json(&certificate.to_string()).map_err(|e| e.to_string())?;
    read.check().map_err(|rejection| rejection.to_string())
}

#[track_caller]
fn accepts(case: &str, derivation: &str) -> Theorem {
    check(&certificate(derivation)).unwrap_or_else(|reason| panic!("{case}: {reason}"))
}

#[track_caller]
fn rejects(case: &str, reason: &str, derivation: &str) {
    assert_reason(case, reason, check(&certificate(derivation)));
}

#[test]
fn variables_functions_and_applications() {
    accepts(
        "the innermost binding",
        "[abs=x int>bool>bool [abs=x bool>bool x:bool]]",
    );
    accepts("a polymorphic parameter", "[abs=x (∀a.0)>∀b.0 x:∀c.0]");
    accepts("an application", "[app int [abs=x int>int x:int] 1:int]");
    rejects("no binding", "x is not in the context", "x:int");
    rejects(
        "a shadowed binding",
        "needs bool, not int",
        "[abs=x int>bool>int [abs=x bool>int x:int]]",
    );
    rejects(
        "a binding whose scope has ended",
        "not in the context",
        "[app int [abs=x int>int x:int] x:int]",
    );
    rejects(
        "another result",
        "needs int, not bool",
        "[abs=x int>bool x:int]",
    );
    rejects("no arrow", "a function type", "[abs=x int x:int]");
    rejects(
        "another argument",
        "needs int, not bool",
        "[app int [abs=x int>int x:int] true:bool]",
    );
    rejects(
        "another type of application",
        "needs int, not bool",
        "[app bool [abs=x int>int x:int] 1:int]",
    );
    rejects(
        "a ∀ applied to a term",
        "a function type",
        "[assume=f ∀a.0>0] [app int f:∀a.0>0 1:int]",
    );
    rejects("a literal", "the wrong type", "1:bool");
    rejects("no literal", "do not fit", "[literal=x int]");
}

#[test]
fn type_abstraction_binds_a_fresh_variable() {
    accepts("the identity", "[type-abs=a ∀a.0>0 [abs=x $0>$0 x:$0]]");
    accepts(
        "under a variable of the same name",
        "[type-abs=a ∀a.0>∀a.1 [abs=x $0>∀a.$0 [type-abs=a ∀a.$0 x:$0]]]",
    );
    rejects(
        "over a variable of the context",
        "does not open to",
        "[type=a] [assume=x $0] [type-abs=a ∀a.0 x:$0]",
    );
    rejects(
        "the wrong quantifier",
        "does not open to",
        "[type-abs=a ∀a.0>∀b.0 [abs=x $0>∀b.$0 [type-abs=b ∀b.$0 x:$0]]]",
    );
    rejects(
        "a variable that escapes",
        "not in scope",
        "[type-abs=a ∀a.$0>$0 [abs=x $0>$0 x:$0]]",
    );
    rejects(
        "a variable out of scope",
        "not in scope",
        "[abs=x $0>$0 x:$0]",
    );
    rejects(
        "an index that no ∀ binds",
        "not in scope",
        "[abs=x 0>0 x:0]",
    );
    rejects(
        "an assumption out of scope",
        "not in scope",
        "[assume=x $0] [type=a]",
    );
    rejects("no ∀", "a ∀ type", "[type-abs=a int 1:int]");
}

#[test]
fn type_application_substitutes_without_capture() {
    accepts(
        "at a ∀ type",
        "[assume=f ∀a.0>0] [type-app=∀b.0 (∀b.0)>∀c.0 f:∀a.0>0]",
    );
    accepts(
        "under a quantifier",
        "[type=b] [assume=k ∀a.∀b.1>0] [type-app=$0 ∀b.$0>0 k:∀a.∀b.1>0]",
    );
    rejects(
        "capture",
        "does not open to",
        "[type=b] [assume=k ∀a.∀b.1>0] [type-app=$0 ∀b.0>0 k:∀a.∀b.1>0]",
    );
    rejects(
        "an index as argument",
        "not in scope",
        "[assume=k ∀a.∀b.1>0] [type-app=0 ∀b.0>0 k:∀a.∀b.1>0]",
    );
    rejects(
        "two types for one variable",
        "does not open to",
        "[assume=f ∀a.0>0] [type-app=int int>bool f:∀a.0>0]",
    );
    rejects(
        "two types for one shared row",
        "does not open to",
        "[assume=f ∀a.list(0)>list(0)] [type-app=int list(int)>list(bool) f:∀a.list(0)>list(0)]",
    );
    rejects(
        "another constructor",
        "does not open to",
        "[assume=l ∀a.list(0)] [type-app=int ref(int) l:∀a.list(0)]",
    );
    rejects(
        "a longer tuple",
        "does not open to",
        "[assume=p ∀a.tuple(0,0)] [type-app=int tuple(int,int,int) p:∀a.tuple(0,0)]",
    );
    rejects("no ∀", "a ∀ type", "[type-app=int int 1:int]");
}

#[test]
fn definitions_are_in_scope_where_they_should_be() {
    accepts("a let", "[let=x,y bool 1:int true:bool y:bool]");
    accepts("a let rec", "[let-rec=x,y int y:int x:int x:int]");
    accepts("phrases", "[let=x _ 1:int] [let-rec=y _ y:bool] x:int");
    rejects(
        "a let that sees itself",
        "not in the context",
        "[let=x int x:int x:int]",
    );
    rejects(
        "a phrase that sees itself",
        "not in the context",
        "[let=x _ x:int]",
    );
    rejects(
        "a let that sees its neighbour",
        "not in the context",
        "[let=x,y int 1:int x:int y:int]",
    );
    rejects(
        "after its body",
        "not in the context",
        "[seq int [let=x int 1:int x:int] x:int]",
    );
    rejects(
        "a name without a definition",
        "do not fit",
        "[let=x,y int 1:int x:int]",
    );
    rejects(
        "an unchecked definition",
        "the wrong type",
        "[let-rec=x bool 1:bool x:bool]",
    );
    rejects(
        "another result",
        "needs int, not bool",
        "[let=x bool 1:int x:int]",
    );
}

#[test]
fn conditionals_sequences_and_tuples() {
    accepts(
        "each of them",
        "[if int true:bool [seq int ():unit 1:int] [project=1 int [tuple tuple(bool,int)
         true:bool 1:int]]]",
    );
    rejects(
        "a condition",
        "the wrong type",
        "[if int 0:int 1:int 2:int]",
    );
    rejects(
        "a first branch",
        "needs int, not bool",
        "[if int true:bool true:bool 2:int]",
    );
    rejects(
        "a second branch",
        "needs int, not bool",
        "[if int true:bool 1:int true:bool]",
    );
    rejects(
        "a sequence",
        "needs bool, not int",
        "[seq int 1:int true:bool]",
    );
    rejects(
        "a component",
        "needs bool, not int",
        "[tuple tuple(int,int) 1:int true:bool]",
    );
    rejects(
        "a longer tuple",
        "do not fit",
        "[tuple tuple(int,int,int) 1:int 1:int]",
    );
    rejects(
        "another component",
        "needs int, not bool",
        "[assume=p tuple(int,bool)] [project=0 bool p:tuple(int,bool)]",
    );
    rejects(
        "no such component",
        "do not fit",
        "[assume=p tuple(int,bool)] [project=2 bool p:tuple(int,bool)]",
    );
    rejects(
        "no tuple",
        "a tuple type",
        "[assume=f int>int] [project=0 int f:int>int]",
    );
}

#[test]
fn tables_are_acyclic_and_well_kinded() {
    for ty in ["arrow(int)", "tuple(int)", "0(int)", "'0"] {
        rejects(ty, "no type has", &format!("[assume=x {ty}]"));
    }
    for (pointer, value, reason) in [
        ("/steps/2/2", json!([0, 2]), "missing or later"),
        ("/steps/2/2", json!([0, 0]), "used elsewhere"),
        ("/types/1/1", json!([0, 1]), "missing or later"),
        ("/version", json!(2), "unknown version 2"),
    ] {
        let mut altered = certificate("[tuple tuple(int,int) 1:int 2:int]");
        *altered.pointer_mut(pointer).unwrap() = value;
        assert_reason(pointer, reason, check(&altered));
    }
}

#[test]
fn the_theorem_numbers_its_variables() {
    let theorem = accepts(
        "phrases",
        "[type=a] [assume=k ∀a.(∀a.1>0)>either(list(tuple(0,$0)),int)] [let=i _ [type-abs=a ∀a.0>0 [abs=x $1>$1 x:$1]]]",
    );
    assert_eq!(
        theorem.to_string(),
        "system: System F\nassume type '_0\n\
         assume val k : forall '0. (forall '1. '0 -> '1) -> (('0 * '_0) list, int) either\n\
         val i : forall '0. '0 -> '0\n"
    );
    assert_eq!(
        theorem.program().to_string(),
        "(TAbs a (Abs x '_1 (Var x)))\n"
    );
}
