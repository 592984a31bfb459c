//! The lines of `infer --json`.

use crate::common::{Folder, Run};
use insta::assert_snapshot;
use serde_json::{Value, json};

/// The lines of a run, which must leave standard error empty.
#[track_caller]
fn lines(run: Run, code: i32) -> String {
    assert_eq!((run.code, run.err.as_str()), (code, ""));
    run.out
}

#[test]
fn each_input_has_a_line_with_its_own_verdict() {
    let folder = Folder::new();
    folder.write(
        "typed.ml",
        "type t = A\nexception E\nexternal f : t -> t = \"f\"\nlet x = f A;;\nx",
    );
    folder.write("clash.ml", "let x = if true then 1 else ()");
    let run = folder.typeproof(&["infer", "--json", "typed.ml", "clash.ml", "missing.ml"]);
    assert_snapshot!(lines(run, 2), @r#"
    {"errors":[],"exit":0,"file":"typed.ml","items":[{"end":{"column":11,"line":1},"kind":"type","start":{"column":1,"line":1},"text":"type t = A"},{"end":{"column":12,"line":2},"kind":"exception","start":{"column":1,"line":2},"text":"exception E"},{"end":{"column":26,"line":3},"kind":"external","name":"f","start":{"column":1,"line":3},"type":"t -> t"},{"end":{"column":12,"line":4},"kind":"val","name":"x","start":{"column":1,"line":4},"type":"t"},{"end":{"column":2,"line":5},"kind":"expression","start":{"column":1,"line":5},"type":"t"}],"unsound":false}
    {"errors":[{"end":{"column":31,"line":1},"expected":"int","file":"clash.ml","found":"unit","kind":"ill-typed","message":"this expression has type unit, but type int is expected","notes":[],"related":[{"end":{"column":23,"line":1},"message":"expected because it must agree with this","start":{"column":22,"line":1}}],"start":{"column":29,"line":1}}],"exit":1,"file":"clash.ml","items":[],"unsound":false}
    {"errors":[{"file":null,"kind":"usage","message":"cannot read missing.ml: No such file or directory (os error 2)","notes":[],"related":[]}],"exit":2,"file":"missing.ml","items":[],"unsound":false}
    "#);
}

#[test]
fn claims_come_with_their_verdicts() {
    let folder = Folder::new();
    folder.write("a.ml", "let f x = x\nlet g x = x\nlet n = 1");
    folder.write(
        "a.mli",
        "val f : 'a -> 'a\nval g : int -> int\nval n : bool",
    );
    let run = folder.typeproof(&["infer", "--json", "a.ml", "--expect", "a.mli"]);
    assert_snapshot!(lines(run, 1), @r#"
    {"claims":[{"name":"f","principal":"'a -> 'a","reason":null,"verdict":"principal"},{"name":"g","principal":"'a -> 'a","reason":null,"verdict":"less-general"},{"name":"n","principal":"int","reason":"it has bool where the program needs int","verdict":"wrong"}],"errors":[{"end":{"column":13,"line":3},"file":"a.mli","kind":"wrong-claim","message":"what is claimed for n is wrong: it has bool where the program needs int","notes":[],"related":[],"start":{"column":9,"line":3}}],"exit":1,"file":"a.ml","items":[{"end":{"column":12,"line":1},"kind":"val","name":"f","start":{"column":1,"line":1},"type":"'a -> 'a"},{"end":{"column":12,"line":2},"kind":"val","name":"g","start":{"column":1,"line":2},"type":"'a -> 'a"},{"end":{"column":10,"line":3},"kind":"val","name":"n","start":{"column":1,"line":3},"type":"int"}],"unsound":false}
    "#);
}

#[test]
fn a_column_counts_characters_however_long_the_line() {
    let definition: &str = "let f = λx. x ";
    let count: usize = 500;
    let folder = Folder::new();
    folder.write("line.txt", definition.repeat(count));
    let line: String = lines(folder.typeproof(&["infer", "--json", "line.txt"]), 0);
    let answer: Value = serde_json::from_str(&line).unwrap();
    for index in 0..count {
        let column: usize = index * definition.chars().count() + 1;
        assert_eq!(
            answer["items"][index]["start"],
            json!({ "line": 1, "column": column })
        );
    }
}
