//! Definitions, and the names that patterns bind.

use crate::{accepts, rejects};

#[test]
fn let_binds_the_scheme_of_its_definition() {
    accepts(
        "a polymorphic function",
        "[let int>int [gen ∀a.a>a [fun a>a x {x:a} x:a]] f {f:∀a.a>a} [inst int>int f:∀a.a>a]]",
    );
    accepts(
        "two at once",
        "[let int 1:int x true:bool y {x:int;y:bool} x:int]",
    );
    accepts(
        "a polymorphic pattern",
        "[let int [gen ∀a.tuple(list(a),int) [tuple tuple(list(a),int) [list list(a)] 1:int]]
         [?tuple tuple(list(a),int) ?l:list(a) ?n:int] {l:∀a.list(a);n:int} n:int]",
    );
    rejects(
        "another type",
        "needs int, not bool",
        "[let bool 1:int x {x:bool} x:bool]",
    );
    rejects(
        "another result",
        "needs int, not bool",
        "[let bool 1:int x {x:int} x:int]",
    );
    rejects(
        "a quantifier from nowhere",
        "no step generalised it",
        "[let int [list list(a)] x {x:∀a.list(a)} 1:int]",
    );
    rejects(
        "a definition that sees its name",
        "another context",
        "[let int {x:int} x:int x {x:int} x:int]",
    );
    rejects(
        "one name twice",
        "the bindings added",
        "[let int 1:int x 2:int x {x:int;x:int} x:int]",
    );
    rejects(
        "names out of order",
        "the bindings added",
        "[let int 1:int x 2:int y {y:int;x:int} x:int]",
    );
    rejects("no definition", "this form", "[let int 1:int]");
    rejects(
        "a scheme under never",
        "no quantifier",
        "never [let int [gen ∀a.list(a) [list list(a)]] x {x:∀a.list(a)} 1:int]",
    );
    rejects(
        "a quantifier that an annotation could mistake",
        "free in the context",
        "{n:∀b.b} [exists=c int {c=a} [let int [inst ∀a.a n:∀b.b] [?annot=c a ?x:a] {x:∀a.a}
         1:int]]",
    );
}

#[test]
fn let_generalises_its_annotation_variables() {
    accepts(
        "after the definition",
        "[let=a _ {a=b} [annot=list(a) list(b) [list list(b)]] x {x:∀b.list(b)}]",
    );
    rejects(
        "not one of the context",
        "free in the context",
        "{y:b} [let=a _ {a=b} y:b x {x:∀b.b}]",
    );
    rejects(
        "not in a reference",
        "value restriction",
        "[let=a _ {a=b} [record=contents ref(list(b)) [list list(b)]] x {x:∀b.ref(list(b))}]",
    );
}

#[test]
fn let_rec_is_monomorphic_inside_unless_annotated() {
    accepts(
        "generalised afterwards",
        "[let-rec _ {f:a>b} [fun a>b x {x:a} [app b f:a>b x:a]] f {f:∀a,b.a>b}]",
    );
    accepts(
        "mutual",
        "[let-rec int {f:int;g:int} g:int f f:int g {f:int;g:int} f:int]",
    );
    accepts(
        "polymorphic under an annotation",
        "[let-rec _ {f:∀a.a>a} [rigid=b ∀a.a>a {b=a} [inst a>a f:∀a.a>a]] f {f:∀a.a>a}]",
    );
    rejects(
        "polymorphic without one",
        "no quantifier",
        "[let-rec _ {f:∀a.a>a} f:∀a.a>a f {f:∀a.a>a}]",
    );
    rejects(
        "polymorphic under never",
        "no quantifier",
        "never [let-rec _ {f:∀a.a>a} [rigid=b ∀a.a>a {b=a} [inst a>a f:∀a.a>a]] f {f:a>a}]",
    );
    rejects(
        "another type inside",
        "needs bool, not int",
        "[let-rec _ {f:bool} 1:int f {f:int}]",
    );
    rejects(
        "another name inside",
        "the bindings added",
        "[let-rec _ {g:int} g:int f {f:int}]",
    );
    rejects(
        "no binding inside",
        "the bindings added",
        "[let-rec _ 1:int f {f:int}]",
    );
    rejects(
        "a binding too many inside",
        "another context",
        "[let-rec _ {g:int;f:int} g:int f {f:int}]",
    );
    rejects(
        "a pattern",
        "the bindings added",
        "[let-rec _ {f:int} 1:int ?_:int {}]",
    );
    rejects(
        "a variable of the context",
        "free in the context",
        "{y:a} [let-rec _ {f:a} y:a f {f:∀a.a}]",
    );
    rejects(
        "a variable of a neighbour that is no value",
        "value restriction",
        "[let-rec _ {r:ref(list(a));f:ref(list(a))} [record=contents ref(list(a)) [list
         list(a)]] r r:ref(list(a)) f {r:ref(list(a));f:∀a.ref(list(a))}]",
    );
}

#[test]
fn phrases_pass_on_their_contexts() {
    accepts(
        "a definition, then its use",
        "[let _ 1:int x {x:int}] x:int",
    );
    accepts(
        "a type",
        "[types=option _ {#option}] [construct=None option(int)]",
    );
    accepts(
        "an exception",
        "[exception=E(int) _ {!E(int)}] [construct=E exn 1:int]",
    );
    accepts(
        "a local exception",
        "[exception=E exn {!E} [construct=E exn]]",
    );
    accepts("an external", "[external=∀a.a _ {x:∀a.a}] x:∀a.a");
    rejects(
        "a use before the definition",
        "x is not in the context",
        "x:int [let _ 1:int x {x:int}]",
    );
    rejects(
        "a constructor before its type",
        "None is not in the context",
        "[construct=None option(int)] [types=option _ {#option}]",
    );
    rejects(
        "an exception of another type",
        "the bindings added",
        "[exception=E(int) _ {!E(bool)}]",
    );
    rejects(
        "a polymorphic exception",
        "this form",
        "[exception=E(a) _ {!E(a)}]",
    );
    rejects(
        "an external of another type",
        "the bindings added",
        "[external=int _ {x:bool}]",
    );
    rejects(
        "a weak variable generalised later",
        "free in the context",
        "[let _ [record=contents ref(list(a)) [list list(a)]] r {r:ref(list(a))}] [gen
         ∀a.ref(list(a)) r:ref(list(a))]",
    );
}

#[test]
fn alternatives_bind_the_same_names_at_the_same_types() {
    accepts(
        "in either order",
        "[fun tuple(a,a)>a [?or tuple(a,a) [?tuple tuple(a,a) ?x:a ?y:a] [?tuple tuple(a,a)
         ?y:a ?x:a]] {x:a;y:a} x:a]",
    );
    rejects(
        "on one side only",
        "the bindings added",
        "[fun a>a [?or a ?x:a ?_:a] {x:a} x:a]",
    );
    rejects(
        "at two types",
        "needs '_1, not '_0",
        "[fun tuple(a,b)>a [?or tuple(a,b) [?tuple tuple(a,b) ?x:a ?_:b] [?tuple tuple(a,b)
         ?_:a ?x:b]] {x:a} x:a]",
    );
    rejects(
        "alternatives of two types",
        "needs int, not bool",
        "[fun int>int [?or int ?1:int ?true:bool] 1:int]",
    );
    rejects(
        "one alternative",
        "this form",
        "[fun int>int [?or int ?1:int] 1:int]",
    );
    rejects(
        "a name twice in a pattern",
        "the bindings added",
        "[fun tuple(a,a)>a [?tuple tuple(a,a) ?x:a ?x:a] {x:a;x:a} x:a]",
    );
}

#[test]
fn an_alias_may_be_retyped_only_where_its_pattern_spells_the_value_out() {
    accepts(
        "at the type matched",
        "[fun a>a [?as=y a ?x:a] {x:a;y:a} y:a]",
    );
    accepts(
        "None at any option type",
        "[fun option(int)>option(bool) [?as=x option(int) [?construct=None option(int)]
         [?construct=None option(a)]] {x:∀a.option(a)} [inst option(bool) x:∀a.option(a)]]",
    );
    rejects(
        "a pattern of another type",
        "needs int, not bool",
        "[fun bool>bool [?as=x bool ?1:int] {x:bool} x:bool]",
    );
    rejects(
        "a wildcard retyped",
        "needs int, not bool",
        "[fun option(int)>int [?as=x option(int) [?construct=Some option(int) ?_:int]
         [?construct=Some option(bool) ?_:bool]] {x:option(bool)} 1:int]",
    );
    rejects(
        "a wildcard generalised",
        "no step generalised it",
        "[fun option(a)>int [?as=x option(a) [?construct=Some option(a) ?_:a] [?construct=Some
         option(a) ?_:a]] {x:∀a.option(a)} 1:int]",
    );
    rejects(
        "a mutable record retyped",
        "the rule needs",
        "[fun ref(list(a))>int [?as=x ref(list(a)) [?record=contents ref(list(a)) [?list
         list(a)]] [?record=contents ref(list(b)) [?list list(b)]]] {x:ref(list(b))} 1:int]",
    );
    rejects(
        "an array retyped",
        "the rule needs",
        "[fun array(a)>int [?as=x array(a) [?array array(a)] [?array array(b)]] {x:array(b)}
         1:int]",
    );
}

#[test]
fn an_alias_of_a_record_keeps_what_is_mutable_or_left_out() {
    let alias = |fields: &str, name: &str, new: [&str; 2], bound: &str| {
        let typing = |[x, y]: [&str; 2]| {
            let second = if fields.contains(',') {
                format!("[?list list({y})]")
            } else {
                String::new()
            };
            format!("[?record={fields} {name}(list({x}),list({y})) [?list list({x})] {second}]")
        };
        let (old, ty) = (typing(["a", "b"]), format!("{name}(list(a),list(b))"));
        let scheme = format!("{bound}{name}(list({}),list({}))", new[0], new[1]);
        format!(
            "[fun {ty}>int [?as=x {ty} {old} {}] {{x:{scheme}}} 1:int]",
            typing(new)
        )
    };
    accepts(
        "both fields",
        &alias("first,second", "duo", ["c", "d"], "∀c,d."),
    );
    accepts("the one written", &alias("first", "duo", ["c", "b"], "∀c."));
    accepts(
        "beside a mutable one",
        &alias("label,held", "cell", ["c", "b"], "∀c."),
    );
    for (fields, name) in [("first", "duo"), ("label", "cell"), ("label,held", "cell")] {
        rejects(
            fields,
            "the rule needs",
            &alias(fields, name, ["a", "d"], ""),
        );
        rejects(
            fields,
            "no step generalised it",
            &alias(fields, name, ["a", "b"], "∀b."),
        );
    }
    rejects(
        "another record with that field",
        "the rule needs",
        "[fun duo(a,b)>int [?as=x duo(a,b) [?record=first duo(a,b) ?_:a] [?record=first twin(a,b)
         ?_:a]] {x:twin(a,b)} 1:int]",
    );
}

#[test]
fn an_alias_obeys_the_annotations_in_its_pattern() {
    let alias = |written: &str| {
        format!(
            "[fun list(int)>int [?as=x list(int) [?annot={written} list(int) [?list list(int)]]
             [?annot={written} list(b) [?list list(b)]]] {{x:∀b.list(b)}} 1:int]"
        )
    };
    accepts("a wildcard", &alias("list(c)"));
    rejects("a type", "an instance of", &alias("list(int)"));
}
