//! Certificates that claim something false, and certificates made to take for ever.

use crate::notation::push;
use crate::{accepts, assert_reason, certificate, check, rejects, rejects_altered};
use serde_json::json;
use typeproof::Certificate;

const IDENTITY: &str = "[fun a>a x {x:a} x:a]";
const PAIR: &str = "[tuple tuple(int,int) 1:int 2:int]";

#[test]
fn gen_over_a_variable_free_in_the_context() {
    rejects("in a type", "free in the context", "{x:a} [gen ∀a.a x:a]");
    rejects(
        "inside another scheme",
        "free in the context",
        "{x:∀b.b>a} [gen ∀a.list(a) [list list(a)]]",
    );
    rejects(
        "in a hidden binding",
        "free in the context",
        "{x:a;x:int} [gen ∀a.list(a) [list list(a)]]",
    );
    rejects(
        "in an exception",
        "free in the context",
        "{!E(a)} [gen ∀a.list(a) [list list(a)]]",
    );
    rejects(
        "after leaving a second binding of it",
        "free in the context",
        "{x:a} [let int [fun a>a y {y:a} y:a] f [gen ∀a.a x:a] g {f:a>a;g:∀a.a} 1:int]",
    );
}

#[test]
fn capture_in_inst() {
    rejects(
        "of a free variable",
        "captures",
        "{x:∀a.a>b} [inst ∀b.b>b x:∀a.a>b]",
    );
    rejects("of a type's variable", "captures", "{x:a} [inst ∀a.a x:a]");
}

#[test]
fn one_variable_under_two_rows() {
    let mut forged = certificate("{x:a} [gen ∀b.b x:b]");
    forged["types"][0] = json!({"var": 0});
    forged["types"][1] = json!({"var": 0});
    assert_reason("one name", "needs '_0, not '_1", check(&forged));
    rejects_altered(
        "one name under two rows",
        "listed twice",
        "{x:int;y:bool} x:int",
        "/names/1",
        json!("x"),
    );
}

#[test]
fn a_premise_about_another_term_or_context() {
    rejects_altered("another term", "another term", PAIR, "/steps/1/2", json!(0));
    rejects_altered(
        "swapped premises",
        "another term",
        PAIR,
        "/steps/2/4",
        json!([1, 0]),
    );
    rejects_altered(
        "a missing premise",
        "one more premise",
        PAIR,
        "/steps/2/4",
        json!([0]),
    );
    rejects_altered(
        "a phrase about a part",
        "another term",
        "1:int 2:int",
        "/steps/1/2",
        json!(0),
    );
    rejects_altered(
        "a phrase without its proof",
        "one more premise",
        "1:int",
        "/phrases/0/1",
        json!([]),
    );
    rejects_altered(
        "a phrase that binds for free",
        "the bindings added",
        IDENTITY,
        "/phrases/0/2",
        json!(1),
    );
    rejects_altered(
        "an assumption left unstated",
        "another context",
        "{x:int} x:int",
        "/assumptions",
        json!(0),
    );
    rejects_altered(
        "another rule",
        "this form",
        IDENTITY,
        "/steps/1/0",
        json!("app"),
    );
    rejects(
        "another context",
        "another context",
        "[list list(int) {x:int} x:int]",
    );
    rejects("under Gen", "another context", "[gen ∀a.int {x:int} x:int]");
    rejects(
        "a premise too many",
        "no use for one of the premises",
        "[inst int 1:int 2:int]",
    );
}

#[test]
fn a_shadowed_binding() {
    rejects(
        "of an assumption",
        "needs bool, not int",
        "{x:int;x:bool} x:int",
    );
    rejects(
        "by a parameter",
        "needs bool, not int",
        "{x:int} [fun bool>int x {x:bool} x:int]",
    );
}

#[test]
fn a_step_that_is_its_own_premise() {
    rejects_altered(
        "itself",
        "missing or later",
        "[inst int 1:int]",
        "/steps/1/4",
        json!([1]),
    );
    rejects_altered(
        "a later step",
        "missing or later",
        "[inst int [inst int 1:int]]",
        "/steps/1/4",
        json!([2]),
    );
    rejects_altered(
        "a step used twice",
        "used elsewhere",
        PAIR,
        "/steps/2/4",
        json!([0, 0]),
    );
    rejects_altered(
        "a term in itself",
        "missing or later",
        PAIR,
        "/terms/2/1",
        json!([0, 2]),
    );
    rejects_altered(
        "a term used twice",
        "used elsewhere",
        PAIR,
        "/terms/2/1",
        json!([0, 0]),
    );
    rejects_altered(
        "a context in itself",
        "missing or later",
        IDENTITY,
        "/contexts/1/0",
        json!(1),
    );
    rejects_altered(
        "a binding in row 0",
        "must be empty",
        IDENTITY,
        "/contexts/0/1",
        json!({"variable": [0, 0]}),
    );
}

#[test]
fn a_cyclic_type_unless_the_system_has_them() {
    // Row 4 is `c -> b`, until it is made `(row 4) -> b`.
    let mut cyclic = certificate("{x:c>b} [app b x:c>b x:c>b]");
    cyclic["types"][4] = json!({"con": ["arrow", [4, 1]]});
    assert_reason("undeclared", "may be cyclic", check(&cyclic));
    cyclic["system"]["recursive_types"] = json!(true);
    let theorem = check(&cyclic).unwrap().to_string();
    assert!(
        theorem.contains("x : #4\n  where #4 = #4 -> '_1\n"),
        "{theorem}"
    );
}

#[test]
fn a_wrong_arity_or_a_misplaced_scheme() {
    for ty in [
        "arrow(a)",
        "list(a,a)",
        "int(a)",
        "option",
        "option(a,a)",
        "alias(a)",
    ] {
        rejects(ty, "no type has this arity", &format!("{{x:{ty}}} 1:int"));
    }
    rejects("a scheme in a type", "is a scheme", "{x:list(∀a.a)} 1:int");
    rejects("a scheme in a scheme", "is a scheme", "{x:∀a.∀b.b} 1:int");
    rejects("a scheme as a meaning", "is a scheme", "{a=∀b.b} 1:int");
    rejects(
        "a quantified constant",
        "must be variables",
        "{x:∀int.int} 1:int",
    );
    rejects(
        "quantifiers out of order",
        "increasing order",
        "{x:∀b,a.a} 1:int",
    );
    rejects("no quantifier", "quantifies nothing", "{x:∀.a} 1:int");
}

#[test]
fn a_constructor_given_the_wrong_scheme() {
    rejects(
        "another argument",
        "an instance of",
        "[construct=Some option(bool) 1:int]",
    );
    rejects(
        "in a pattern",
        "an instance of",
        "[fun option(int)>bool [?construct=Some option(int) ?x:bool] {x:bool} x:bool]",
    );
    let none = "[construct=None option(int)]";
    rejects_altered(
        "a hidden variable",
        "no parameter",
        none,
        "/declarations/0/5/1/1",
        json!([1]),
    );
    rejects_altered(
        "one name twice",
        "one name",
        none,
        "/declarations/0/5/1/0",
        json!(0),
    );
    rejects_altered(
        "a mutable constructor",
        "does not fit",
        none,
        "/declarations/0/5/1/2",
        json!(true),
    );
    rejects_altered(
        "members of an abstract type",
        "does not fit",
        none,
        "/declarations/0/4",
        json!("abstract"),
    );
}

#[test]
fn a_false_variance() {
    let reference = "{r:ref(int)} 1:int";
    rejects_altered(
        "a mutable field",
        "another variance",
        reference,
        "/declarations/0/2",
        json!([true]),
    );
    rejects_altered(
        "no variance",
        "one variance",
        reference,
        "/declarations/0/2",
        json!([]),
    );
}

#[test]
fn a_variance_is_judged_by_polarity() {
    // Whether `Some of T` may be claimed covariant, and whether contravariant.
    for (ty, truth) in [
        ("a", [true, false]),
        ("int", [true, true]),
        ("a>int", [false, true]),
        ("(a>int)>int", [true, false]),
        ("((a>int)>int)>int", [false, true]),
        ("a>a", [false, false]),
        ("stream(a)>int", [false, true]),
        ("array(a)>int", [false, false]),
        ("sink(a)>int", [false, false]),
        ("tuple(a,option(a)>int)", [false, false]),
    ] {
        for claim in [[true, false], [false, true], [true, true]] {
            let mut forged = certificate(&format!("{{o:option(a);x:{ty}}} x:{ty}"));
            forged["declarations"][0][5][1][1] = json!([forged["steps"][0][3]]);
            forged["declarations"][0][2] = json!([claim[0]]);
            forged["declarations"][0][3] = json!([claim[1]]);
            let is_true = (!claim[0] || truth[0]) && (!claim[1] || truth[1]);
            assert_eq!(check(&forged).is_ok(), is_true, "{ty} as {claim:?}");
        }
    }
    let (reference, pointer) = ("{r:ref(int)} 1:int", "/declarations/0/3");
    rejects_altered(
        "mutable",
        "another variance",
        reference,
        pointer,
        json!([true]),
    );
}

#[test]
fn a_non_value_generalised() {
    let reference = "[gen ∀a.ref(list(a)) [record=contents ref(list(a)) [list list(a)]]]";
    for rule in ["values", "relaxed", "never"] {
        rejects(rule, "value restriction", &format!("{rule} {reference}"));
    }
    assert!(accepts("always", &format!("always {reference}")).is_unsound());
}

#[test]
fn always_is_unsound_wherever_there_may_be_state() {
    for state in [
        "{x:array(a)} 1:int",
        "{x:sink(a)} 1:int",
        "[external=int _ {x:int}]",
    ] {
        assert!(accepts(state, &format!("always {state}")).is_unsound());
        assert!(!accepts(state, &format!("relaxed {state}")).is_unsound());
    }
    assert!(!accepts("no state", "always {x:stream(option(a))} 1:int").is_unsound());
}

#[test]
fn a_rigid_variable_instantiated() {
    rejects(
        "to a type",
        "rigid variables must",
        "[rigid=a int {a=int} [annot=a int 1:int]]",
    );
    rejects(
        "to a free variable",
        "rigid variables must",
        "{y:b} [rigid=a b {a=b} [annot=a b y:b]]",
    );
}

#[test]
fn a_second_declaration_that_reuses_an_identity() {
    rejects(
        "in two phrases",
        "exactly once",
        "[types=option _ {#option}] [types=option _ {#option}]",
    );
    rejects(
        "in one phrase",
        "exactly once",
        "[types=option,option _ {#option;#option}]",
    );
    rejects(
        "assumed, then declared",
        "exactly once",
        "{#option} [types=option _ {#option}]",
    );
    rejects(
        "two declarations alike",
        "the rule needs",
        "{x:duo(a,b)} x:twin(a,b)",
    );
    let mut unstated = certificate("1:int");
    unstated["declarations"] = json!([[0, [], [], [], "abstract", []]]);
    assert_reason("never stated", "exactly once", check(&unstated));
}

#[test]
fn a_name_that_would_pass_for_other_text() {
    for name in ["x : int\nval y", "x : int", "", "x\u{1b}[2K", "\"a\nb\""] {
        rejects_altered(name, "one word", IDENTITY, "/names/0", json!(name));
    }
}

#[test]
fn an_unknown_version_read_without_from_json() {
    let mut later = certificate(IDENTITY);
    later["version"] = json!(2);
    let read: Certificate = serde_json::from_value(later).unwrap();
    assert_reason(
        "version 2",
        "unknown format or version",
        read.check().map_err(|e| e.to_string()),
    );
}

#[test]
fn steps_that_read_one_long_row_again_and_again_pay_for_it() {
    let wide = vec!["int"; 100].join(",");
    for derivation in [
        format!("{{!E({wide})}} [?construct=E exn ?_:tuple({wide})]"),
        format!("[exception=E({wide}) int {{!E({wide})}} 1:int]"),
    ] {
        let mut forged = certificate(&derivation);
        forged["phrases"] = json!([]);
        let (premise, conclusion) = (forged["steps"][0].clone(), forged["steps"][1].clone());
        for _ in 0..100 {
            let mut again = conclusion.clone();
            again[4] = json!([push(&mut forged, "steps", premise.clone())]);
            push(&mut forged, "steps", again);
        }
        let read = Certificate::from_json(&forged.to_string()).unwrap();
        assert!(read.check_within(5_000).unwrap_err().is_limit());
    }
}

#[test]
fn variables_that_a_rule_keeps_in_memory_cost_more_work() {
    let names: Vec<String> = (0..100).map(|i| format!("x{i}")).collect();
    let each = |text: &str, between| {
        let texts: Vec<String> = names.iter().map(|x| text.replace('%', x)).collect();
        texts.join(between)
    };
    let ty = format!("tuple({})", each("int", ","));
    let (patterns, bound) = (each("?%:int", " "), each("%:∀a.int", ";"));
    let mut forged = certificate(&format!(
        "[fun {ty}>int [?tuple {ty} {patterns}] {{{bound}}} 1:int]"
    ));
    let variables: Vec<usize> = (0..100)
        .map(|_| push(&mut forged, "types", json!({"var": null})))
        .collect();
    let scheme = forged["contexts"][1][1]["variable"][1].as_u64().unwrap() as usize;
    forged["types"][scheme]["forall"][0] = json!(variables);
    let read = Certificate::from_json(&forged.to_string()).unwrap();
    assert!(read.check_within(100_000).unwrap_err().is_limit());
}

#[test]
fn a_shared_type_is_never_expanded_to_check_or_to_print() {
    let mut doubled = certificate("{x:a} x:a");
    let top = (0..500).fold(0, |half, _| {
        push(
            &mut doubled,
            "types",
            json!({"con": ["tuple", [half, half]]}),
        )
    });
    let scheme = push(&mut doubled, "types", json!({"forall": [[0], top]}));
    doubled["contexts"][1][1]["variable"][1] = json!(scheme);
    doubled["steps"] = json!([["var", 1, 0, scheme, []], ["inst", 1, 0, top, [0]]]);
    doubled["phrases"][0][1] = json!([1]);
    assert!(check(&doubled).unwrap().to_string().len() < 2_000_000);
    doubled["steps"][1][3] = json!(top - 1);
    assert!(check(&doubled).unwrap_err().len() < 3_000);
}

/// No rule may look inside a premise before it has seen that the premise is its own.
#[test]
fn a_premise_too_many_is_rejected_at_every_kind_of_step() {
    for derivation in [
        "[fun a>int [?or a ?_:a ?_:a] 1:int]",
        "[fun tuple(a,b)>a [?tuple tuple(a,b) ?x:a ?_:b] {x:a} x:a]",
        "[fun a>a [?as=x a ?_:a ?_:a] {x:a} x:a]",
        "[function bool>int [case ?true:bool 1:int] [case ?_:bool 2:int]]",
        "[let int [gen ∀a.a>a [fun a>a x {x:a} x:a]] f {f:∀a.a>a} 1:int]",
        "{f:∀a.a>a} [app int [inst int>int f:∀a.a>a] 1:int]",
    ] {
        // The identity comes first and loses its phrase, which leaves its step free to be taken.
        let (context, rest) = derivation.split_at(derivation.find('[').unwrap());
        let mut valid = certificate(&format!("{context} {IDENTITY} {rest}"));
        let spare = valid["phrases"].as_array_mut().unwrap().remove(0)[1][0].clone();
        check(&valid).unwrap();
        for row in spare.as_u64().unwrap() as usize + 1..valid["steps"].as_array().unwrap().len() {
            let mut altered = valid.clone();
            altered["steps"][row][4]
                .as_array_mut()
                .unwrap()
                .push(spare.clone());
            assert_reason(derivation, &format!("step {row}, rule"), check(&altered));
        }
    }
}
