//! Damas and Milner's rules, and those for annotation variables, `match`, `try` and `for`.

use crate::{accepts, rejects};

#[test]
fn var_takes_the_innermost_binding() {
    accepts("a binding", "{x:int} x:int");
    accepts("a scheme", "{x:∀a.a>a} x:∀a.a>a");
    accepts("the later of two", "{x:int;x:bool} x:bool");
    rejects("no binding", "x is not in the context", "{y:int} x:int");
    rejects("another type", "needs int, not bool", "{x:int} x:bool");
    rejects(
        "an instance without Inst",
        "needs 'a -> 'a, not int -> int",
        "{x:∀a.a>a} x:int>int",
    );
    rejects("an exception", "E is not in the context", "{!E} E:exn");
    rejects(
        "a binding whose scope has ended",
        "x is not in the context",
        "[seq int [fun int>int x {x:int} x:int] x:int]",
    );
}

#[test]
fn abs_binds_its_parameter_at_one_type() {
    accepts("the identity", "[fun a>a x {x:a} x:a]");
    accepts(
        "a pattern",
        "[fun tuple(a,b)>a [?tuple tuple(a,b) ?x:a ?_:b] {x:a} x:a]",
    );
    accepts(
        "cases",
        "[function bool>int [case ?true:bool 1:int] [case ?_:bool 2:int]]",
    );
    rejects(
        "no arrow",
        "a fitting arrow type",
        "[fun int x {x:int} x:int]",
    );
    rejects(
        "another parameter",
        "needs bool, not int",
        "[fun bool>int x {x:int} x:int]",
    );
    rejects(
        "another result",
        "needs bool, not int",
        "[fun int>bool x {x:int} x:int]",
    );
    rejects(
        "another name",
        "the bindings added",
        "[fun a>a x {y:a} y:a]",
    );
    rejects(
        "a binding too many",
        "another context",
        "[fun a>b x {y:b;x:a} y:b]",
    );
    rejects(
        "a polymorphic parameter",
        "no step generalised it",
        "[fun a>int x {x:∀a.a} [inst int x:∀a.a]]",
    );
    rejects(
        "a scheme as its type",
        "no quantifier",
        "[fun ∀a.a>a x {x:a} x:a]",
    );
    rejects("no case", "this form", "[function a>b]");
    rejects(
        "a case that is none",
        "this form",
        "[function int>int [tuple tuple(int,int) 1:int 2:int]]",
    );
}

#[test]
fn app_matches_the_argument_with_the_parameter() {
    accepts("an application", "{f:int>bool} [app bool f:int>bool 1:int]");
    rejects(
        "another argument",
        "needs int, not bool",
        "{f:int>bool} [app bool f:int>bool true:bool]",
    );
    rejects(
        "another result",
        "needs bool, not int",
        "{f:int>bool} [app int f:int>bool 1:int]",
    );
    rejects(
        "no function",
        "a fitting arrow type",
        "[app int 1:int 2:int]",
    );
    rejects(
        "a scheme as argument",
        "no quantifier",
        "{f:a>a;x:∀a.a} [app a f:a>a x:∀a.a]",
    );
    rejects(
        "three parts",
        "this form",
        "{f:int>int} [app int f:int>int 1:int 2:int]",
    );
}

#[test]
fn gen_quantifies_what_the_context_does_not_mention() {
    accepts(
        "a variable of no assumption",
        "[gen ∀a.a>a [fun a>a x {x:a} x:a]]",
    );
    accepts(
        "one at a time",
        "[gen ∀a,b.tuple(list(a),list(b)) [gen ∀b.tuple(list(a),list(b)) [tuple
         tuple(list(a),list(b)) [list list(a)] [list list(b)]]]]",
    );
    accepts(
        "a variable bound in the context",
        "{y:∀a.a} [gen ∀a.list(a) [list list(a)]]",
    );
    accepts("a variable that does not occur", "[gen ∀a.int 1:int]");
    rejects("another body", "needs int, not '_0", "[gen ∀a.a 1:int]");
    rejects(
        "a quantifier dropped",
        "the rule needs",
        "{x:∀a.a>b} [gen ∀c.a>b x:∀a.a>b]",
    );
    rejects("a pattern as premise", "another term", "[gen ∀a.a ?x:a]");
}

#[test]
fn the_value_restriction_follows_the_system() {
    accepts(
        "always, an application",
        "always {f:∀a.int>a} [gen ∀a.a [app a [inst int>a f:∀a.int>a] 1:int]]",
    );
    rejects(
        "values, an application",
        "value restriction",
        "{f:∀a.int>a} [gen ∀a.a [app a [inst int>a f:∀a.int>a] 1:int]]",
    );
    rejects(
        "never, an application",
        "value restriction",
        "never {f:∀a.int>a} [gen ∀a.a [app a [inst int>a f:∀a.int>a] 1:int]]",
    );
    let relaxed = |t: &str| {
        format!(
            "relaxed {{x:∀a.{t}}} [gen ∀a.{t} [try {t} [inst {t} x:∀a.{t}] [case ?_:exn [inst {t} x:∀a.{t}]]]]"
        )
    };
    for covariant in [
        "a",
        "list(a)",
        "int>a",
        "lazy(a)",
        "tuple(a,int)",
        "option(stream(a))",
    ] {
        accepts(covariant, &relaxed(covariant));
    }
    for other in [
        "a>int",
        "(a>int)>int",
        "array(a)",
        "ref(list(a))",
        "sink(a)",
        "tuple(a,a>a)",
    ] {
        rejects(other, "value restriction", &relaxed(other));
    }
}

#[test]
fn values_are_what_allocates_no_mutable_state() {
    let generalised = |term: &str| {
        format!(
            "{{!E;e:exn;r:ref(int);f:int>int;raise:∀a.exn>a;p:duo(int,int)}} [gen ∀a.tuple(c,list(a)) [tuple tuple(c,list(a)) {term} [list list(a)]]]"
        )
    };
    let with = |ty: &str, term: &str| generalised(term).replace("(c,", &format!("({ty},"));
    let call = "[app int f:int>int 1:int]";
    for (ty, term) in [
        ("int>int", "[fun int>int x {x:int} CALL]"),
        ("int", "[if int true:bool 1:int 2:int]"),
        ("int", "[seq int CALL 1:int]"),
        ("int", "[let int 1:int x {x:int} x:int]"),
        ("int", "[match int 1:int [case ?_:int 2:int]]"),
        ("int", "[app int [inst exn>int raise:∀a.exn>a] e:exn]"),
        ("int", "[field=contents int r:ref(int)]"),
        ("lazy(int)", "[lazy lazy(int) 1:int]"),
        ("array(int)", "[array array(int)]"),
        (
            "duo(int,int)",
            "[update=first duo(int,int) p:duo(int,int) 1:int]",
        ),
    ] {
        accepts(term, &with(ty, &term.replace("CALL", call)));
    }
    for (ty, term) in [
        ("int", "CALL"),
        ("int", "[inst int CALL]"),
        ("int", "[if int true:bool 1:int CALL]"),
        ("int", "[seq int 1:int CALL]"),
        ("int", "[let int CALL x {x:int} 1:int]"),
        ("int", "[match int CALL [case ?_:int 2:int]]"),
        ("int", "[match int 1:int [case [?raised int ?_:exn] 2:int]]"),
        ("lazy(int)", "[lazy lazy(int) CALL]"),
        ("array(int)", "[array array(int) 1:int]"),
        ("ref(int)", "[record=contents ref(int) 1:int]"),
        ("ref(int)", "[update=contents ref(int) r:ref(int) 1:int]"),
        ("unit", "[set-field=contents unit r:ref(int) 1:int]"),
        ("unit", "[while unit true:bool 1:int]"),
    ] {
        rejects(
            term,
            "value restriction",
            &with(ty, &term.replace("CALL", call)),
        );
    }
    rejects(
        "a function of exn that can return",
        "value restriction",
        "{f:∀a.exn>list(a);e:exn} [gen ∀a.list(a) [app list(a) [inst exn>list(a)
         f:∀a.exn>list(a)] e:exn]]",
    );
}

#[test]
fn inst_substitutes_for_the_quantifiers_alone() {
    accepts("an instance", "{x:∀a.a>a} [inst int>int x:∀a.a>a]");
    accepts("a swap", "{x:∀a,b.a>b} [inst b>a x:∀a,b.a>b]");
    accepts(
        "a less general scheme",
        "{x:∀a.a>a} [inst ∀b.list(b)>list(b) x:∀a.a>a]",
    );
    accepts(
        "a quantifier that the context mentions",
        "{y:b;x:∀a.a>a} [inst ∀b.b>b x:∀a.a>a]",
    );
    rejects(
        "two types for one variable",
        "an instance of 'a -> 'a",
        "{x:∀a.a>a} [inst int>bool x:∀a.a>a]",
    );
    rejects(
        "a free variable replaced",
        "an instance of",
        "{x:∀a.a>b} [inst int>int x:∀a.a>b]",
    );
    rejects(
        "another constructor",
        "an instance of",
        "{x:∀a.list(a)} [inst array(int) x:∀a.list(a)]",
    );
    rejects(
        "a longer tuple",
        "an instance of",
        "{x:∀a.tuple(a,a)} [inst tuple(b,b,b) x:∀a.tuple(a,a)]",
    );
    rejects(
        "a more general type",
        "an instance of",
        "{x:∀a.a>int} [inst a>b x:∀a.a>int]",
    );
}

#[test]
fn match_takes_the_subject_to_one_type() {
    accepts(
        "cases and a guard",
        "[match int 1:int [case x {x:int} true:bool x:int] [case ?_:int 0:int]]",
    );
    accepts(
        "a polymorphic subject",
        "{i:∀a.a>a} [match int>int i:∀a.a>a [case f {f:∀a.a>a} [inst int>int f:∀a.a>a]]]",
    );
    accepts(
        "a raised exception",
        "[match int 1:int [case [?raised int ?e:exn] {e:exn} 0:int]]",
    );
    rejects(
        "a pattern of another type",
        "needs int, not bool",
        "[match int 1:int [case ?true:bool 0:int]]",
    );
    rejects(
        "cases that disagree",
        "needs int, not bool",
        "[match int 1:int [case ?1:int 0:int] [case ?_:int true:bool]]",
    );
    rejects(
        "a guard that is no bool",
        "a fitting bool type",
        "[match int 1:int [case ?_:int 1:int 0:int]]",
    );
    rejects("no case", "this form", "[match a 1:int]");
    rejects(
        "a subject generalised by no step",
        "no step generalised it",
        "[match int [list list(a)] [case x {x:∀a.list(a)} 0:int]]",
    );
}

#[test]
fn try_handles_exceptions() {
    accepts(
        "a handler",
        "{!E(int)} [try int 1:int [case [?construct=E exn ?n:int] {n:int} n:int]]",
    );
    rejects(
        "a handler of integers",
        "needs exn, not int",
        "{!E(exn)} [try int 1:int [case ?_:int 2:int]]",
    );
    rejects(
        "a body of another type",
        "needs bool, not int",
        "[try int true:bool [case ?_:exn 1:int]]",
    );
    rejects(
        "a handler of another type",
        "needs int, not bool",
        "[try int 1:int [case ?_:exn true:bool]]",
    );
}

#[test]
fn for_counts_with_integers() {
    accepts("upward", "[for-up unit 1:int 2:int i {i:int} i:int]");
    accepts("downward", "[for-down unit 1:int 2:int ?_:int ():unit]");
    rejects(
        "a first bound",
        "a fitting int type",
        "[for-up unit true:bool true:bool i {i:bool} ():unit]",
    );
    rejects(
        "a last bound",
        "needs int, not bool",
        "[for-up unit 1:int true:bool i {i:int} ():unit]",
    );
    rejects(
        "the index",
        "needs int, not bool",
        "[for-up unit 1:int 2:int i {i:bool} ():unit]",
    );
    rejects(
        "the result",
        "a fitting unit type",
        "[for-up int 1:int 2:int i {i:int} i:int]",
    );
}

#[test]
fn exists_gives_a_variable_one_meaning() {
    accepts("any meaning", "[exists=a int {a=int} [annot=a int 1:int]]");
    accepts(
        "the innermost meaning",
        "[scope=a int {a=bool} [exists=a int {a=int} [annot=a int 1:int]]]",
    );
    accepts("a wildcard", "[annot=list(a) list(int) [list list(int)]]");
    rejects(
        "another meaning",
        "an instance of",
        "[exists=a int {a=bool} [annot=a int 1:int]]",
    );
    rejects(
        "no meaning",
        "another context",
        "[exists=a int [annot=a int 1:int]]",
    );
    rejects(
        "another variable",
        "the bindings added",
        "[exists=a int {b=int} [annot=a int 1:int]]",
    );
    rejects(
        "another type",
        "needs int, not bool",
        "[exists=a bool {a=int} 1:int]",
    );
    rejects(
        "a meaning generalised inside",
        "free in the context",
        "[exists=a ∀b.list(b) {a=b} [gen ∀b.list(b) [annot=list(a) list(b) [list list(b)]]]]",
    );
}

#[test]
fn rigid_variables_are_distinct_and_general() {
    accepts(
        "the identity",
        "[rigid=a ∀b.b>b {a=b} [fun b>b [?annot=a b ?x:b] {x:b} x:b]]",
    );
    rejects(
        "two made one",
        "rigid variables must be distinct",
        "[rigid=a,b ∀c.list(c) {a=c;b=c} [list list(c)]]",
    );
    rejects(
        "an escape",
        "free in the context",
        "{y:b} [rigid=a ∀b.b {a=b} [annot=a b y:b]]",
    );
    rejects(
        "another body",
        "needs int, not '_1",
        "[rigid=a ∀b.b {a=b} 1:int]",
    );
    rejects(
        "no value",
        "value restriction",
        "[rigid=a ∀b.ref(list(b)) {a=b} [record=contents ref(list(b)) [list list(b)]]]",
    );
}
