//! The forms that bind nothing, as expressions and as patterns.

use crate::{accepts, rejects};

#[test]
fn a_literal_has_the_type_that_its_text_shows() {
    for (text, ty) in [
        ("()", "unit"),
        ("true", "bool"),
        ("-1_000", "int"),
        ("0xFe", "int"),
        ("1l", "int32"),
        ("1L", "int64"),
        ("1n", "nativeint"),
        ("1.", "float"),
        ("1e-3", "float"),
        ("0x1p3", "float"),
        ("'a'", "char"),
        (r"'\''", "char"),
        (r#""a\"b\\""#, "string"),
        ("`a", "symbol"),
    ] {
        accepts(text, &format!("{text}:{ty}"));
        rejects(
            text,
            &format!("a fitting {ty} type"),
            &format!("{text}:exn"),
        );
    }
    for text in ["x", "1+1", "\"", r#""a"^"b""#, r#""a\""#, "'a", "-"] {
        rejects(text, "this form", &format!("[literal={text} int]"));
    }
}

#[test]
fn collections_hold_what_their_types_say() {
    accepts("a tuple", "[tuple tuple(int,bool) 1:int true:bool]");
    accepts(
        "a list",
        "[cons list(int) 1:int [list list(int) 2:int 3:int]]",
    );
    accepts("an array", "[array array(int) 1:int]");
    accepts("a suspension", "[lazy lazy(int) 1:int]");
    rejects(
        "a component",
        "needs bool, not int",
        "[tuple tuple(int,int) 1:int true:bool]",
    );
    rejects(
        "a longer tuple",
        "a fitting tuple type",
        "[tuple tuple(int,int,int) 1:int 1:int]",
    );
    rejects(
        "an item",
        "needs int, not bool",
        "[list list(int) 1:int true:bool]",
    );
    rejects(
        "a head",
        "needs int, not bool",
        "[cons list(int) true:bool [list list(int)]]",
    );
    rejects(
        "a tail",
        "needs int list, not bool list",
        "[cons list(int) 1:int [list list(bool)]]",
    );
    rejects(
        "an array as a list",
        "a fitting array type",
        "[array list(int)]",
    );
    rejects(
        "a suspended term",
        "needs int, not bool",
        "[lazy lazy(int) true:bool]",
    );
    rejects(
        "a scheme as a part",
        "no quantifier",
        "{x:∀a.a} [seq int x:∀a.a 1:int]",
    );
}

#[test]
fn control_forms_test_booleans() {
    accepts("two branches", "[if int true:bool 1:int 2:int]");
    accepts("one branch", "[if unit true:bool ():unit]");
    accepts("a sequence", "[seq bool 1:int true:bool]");
    accepts("a loop", "[while unit true:bool 1:int]");
    accepts("an assertion", "[assert unit true:bool]");
    accepts("assert false", "[assert a false:bool]");
    rejects(
        "a condition",
        "a fitting bool type",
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
        "a lone branch",
        "a fitting unit type",
        "[if int true:bool 1:int]",
    );
    rejects(
        "a sequence",
        "needs bool, not int",
        "[seq int 1:int true:bool]",
    );
    rejects(
        "a loop's condition",
        "a fitting bool type",
        "[while unit 1:int ():unit]",
    );
    rejects(
        "a loop's result",
        "a fitting unit type",
        "[while int true:bool 1:int]",
    );
    rejects("assert true", "a fitting unit type", "[assert a true:bool]");
}

#[test]
fn an_annotation_is_the_type_of_its_term() {
    accepts("the type", "[annot=int int 1:int]");
    rejects(
        "another type",
        "an instance of bool",
        "[annot=bool int 1:int]",
    );
    rejects(
        "a coercion",
        "needs int, not bool",
        "[annot=bool bool 1:int]",
    );
    rejects(
        "one wildcard at two types",
        "an instance of",
        "[annot=tuple(a,a) tuple(int,bool) [tuple tuple(int,bool) 1:int true:bool]]",
    );
}

#[test]
fn a_constructor_follows_its_declaration() {
    accepts("no argument", "[construct=None option(a)]");
    accepts(
        "one argument",
        "[construct=Some option(tuple(int,int)) [tuple tuple(int,int) 1:int 2:int]]",
    );
    accepts(
        "two arguments",
        "[construct=Two two(bool) [tuple tuple(bool,int) true:bool 1:int]]",
    );
    accepts(
        "a name with or without its module",
        "[seq two(a) [construct=Seq.Zero two(a)] [construct=Zero two(a)]]",
    );
    accepts(
        "a wildcard for two",
        "[fun two(a)>int [?construct=Two two(a) ?_:tuple(a,int)] 1:int]",
    );
    accepts(
        "a wildcard for none",
        "[fun option(a)>int [?construct=None option(a) ?_:b] 1:int]",
    );
    rejects(
        "a missing argument",
        "another number of arguments",
        "[construct=Some option(a)]",
    );
    rejects(
        "an argument too many",
        "another number of arguments",
        "[construct=None option(int) 1:int]",
    );
    rejects(
        "a pair for two arguments",
        "another number of arguments",
        "{p:tuple(a,int)} [construct=Two two(a) p:tuple(a,int)]",
    );
    rejects(
        "another type's constructor",
        "no constructor or field",
        "[construct=None two(a)]",
    );
    rejects(
        "a field",
        "no constructor or field",
        "[construct=contents ref(int) 1:int]",
    );
    rejects(
        "an abstract type",
        "no constructor or field",
        "[construct=Some stream(int) 1:int]",
    );
}

#[test]
fn an_exception_follows_its_innermost_binding() {
    accepts(
        "two arguments",
        "{!E(int,bool)} [construct=E exn [tuple tuple(int,bool) 1:int true:bool]]",
    );
    rejects(
        "another argument",
        "needs int, not bool",
        "{!E(int)} [construct=E exn true:bool]",
    );
    rejects(
        "a hidden binding",
        "another number of arguments",
        "{!E;!E(int)} [construct=E exn]",
    );
    rejects("no binding", "no constructor or field", "[construct=E exn]");
    rejects(
        "another type",
        "no constructor or field",
        "{!E} [construct=E int]",
    );
}

#[test]
fn a_record_follows_its_declaration() {
    accepts(
        "fields in any order",
        "[record=second,first duo(int,bool) true:bool 1:int]",
    );
    accepts(
        "some fields in a pattern",
        "[fun duo(a,b)>b [?record=second duo(a,b) ?y:b] {y:b} y:b]",
    );
    accepts("a field", "{p:duo(a,b)} [field=second b p:duo(a,b)]");
    accepts(
        "an assignment",
        "{r:ref(int)} [set-field=contents unit r:ref(int) 1:int]",
    );
    accepts(
        "an update that changes a parameter",
        "{p:duo(a,b)} [update=first duo(int,b) p:duo(a,b) 1:int]",
    );
    rejects(
        "a missing field",
        "missing or repeated",
        "[record=first duo(int,b) 1:int]",
    );
    rejects(
        "a repeated field",
        "missing or repeated",
        "[record=first,first,second duo(int,int) 1:int 1:int 1:int]",
    );
    rejects(
        "a name without a value",
        "this form",
        "[record=first,second duo(int,b) 1:int]",
    );
    rejects(
        "a field's type",
        "an instance of",
        "{p:duo(a,b)} [field=second a p:duo(a,b)]",
    );
    rejects(
        "a constructor as a field",
        "no constructor or field",
        "{o:option(a)} [field=Some a o:option(a)]",
    );
    rejects(
        "an immutable field",
        "not mutable",
        "{p:duo(int,b)} [set-field=first unit p:duo(int,b) 1:int]",
    );
    rejects(
        "an assigned value",
        "an instance of",
        "{r:ref(int)} [set-field=contents unit r:ref(int) true:bool]",
    );
    rejects(
        "an assignment's result",
        "a fitting unit type",
        "{r:ref(int)} [set-field=contents int r:ref(int) 1:int]",
    );
    rejects(
        "an update of a kept parameter",
        "the rule needs",
        "{p:duo(a,b)} [update=first duo(int,c) p:duo(a,b) 1:int]",
    );
    rejects(
        "an update of another type",
        "the rule needs",
        "{p:twin(a,b)} [update=first duo(int,b) p:twin(a,b) 1:int]",
    );
}

#[test]
fn patterns_and_expressions_keep_to_their_own_forms() {
    accepts(
        "a range",
        "[fun char>int [?range char ?'a':char ?'z':char] 1:int]",
    );
    rejects(
        "a range of integers",
        "a fitting char type",
        "[fun int>int [?range int ?1:int ?2:int] 1:int]",
    );
    rejects(
        "a range to a variable",
        "this form",
        "[fun char>int [?range char ?'a':char ?x:char] {x:char} 1:int]",
    );
    rejects(
        "a raised integer",
        "a fitting exn type",
        "[match int 1:int [case [?raised int ?1:int] 0:int]]",
    );
    rejects("a wildcard as an expression", "this form", "_:a");
    rejects("a pattern as a phrase", "another term", "?x:a");
    rejects("a pattern as a part", "another term", "[list list(a) ?x:a]");
    rejects(
        "an expression as a pattern",
        "another term",
        "[fun int>int 1:int 1:int]",
    );
    rejects(
        "a conditional as a pattern",
        "this form",
        "[?if int ?true:bool ?1:int ?2:int]",
    );
}
