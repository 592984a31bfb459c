//! The repl, fed through a pipe.

use crate::common::{Folder, Run, TYPEPROOF};
use insta::assert_snapshot;

fn repl(lines: &[&str]) -> Run {
    Folder::new().feed(TYPEPROOF, &["repl"], &lines.join("\n"))
}

#[test]
fn definitions_accumulate_and_an_entry_may_take_several_lines() {
    let run = repl(&[
        "let twice f x =",
        "  f (f x)",
        "type t = A",
        "twice (λx. x) A;;",
        ":env",
    ]);
    let definitions = "val twice : ('a -> 'a) -> 'a -> 'a\ntype t = A\n";
    assert_eq!(
        run.assert_success(),
        format!("{definitions}- : t\n{definitions}")
    );
}

#[test]
fn an_error_points_into_its_entry_and_changes_nothing() {
    let run = repl(&["let x = 1", "let x = x + true", ":nonsense", "1 + )", "x"]);
    assert_eq!(run.out, "val x : int\n- : int\n");
    for words in [
        "<input>:1:13:",
        "no command :nonsense",
        "<input>:1:5: error: syntax",
    ] {
        assert!(run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn a_weak_variable_is_settled_for_good_unless_only_asked_about() {
    let run = repl(&[
        "let r = ref []",
        ":type r := [()]",
        "r := [1]",
        "r",
        "r := [true]",
    ]);
    let expected = "val r : '_weak1 list ref\n- : unit\n- : unit\n- : int list ref\n";
    assert_eq!(run.out, expected);
    assert!(run.err.contains("bool"), "{}", run.err);
}

#[test]
fn an_open_lasts_wherever_it_stands_in_its_entry() {
    for entry in ["open List", "(* lists *) open List", "1;; open List"] {
        let run = repl(&[entry, "length [()] = 1"]);
        assert!(run.out.ends_with("- : bool\n"), "{entry}: {}", run.err);
    }
    // Were the expression kept, its mutable state would bring in the value restriction.
    let out = repl(&[
        "let opened = ignore",
        "opened (ref 1)",
        "let f = (λx. x) fst",
    ])
    .assert_success();
    assert!(out.ends_with("val f : 'a * 'b -> 'a\n"), "{out}");
}

#[test]
fn commands_act_on_a_term_in_the_context_of_the_session() {
    let with_id = |command| repl(&["let other = 0", "let id x = x", command]).assert_success();
    let commands = [
        ":derive id 1",
        ":explain m id 1",
        ":e constraints union-find id 1",
        ":unify rewriting int = a",
    ];
    let outputs = commands.map(|command| format!("# {command}\n{}", with_id(command)));
    assert_snapshot!(outputs.join("\n"));
    // The whole document, with its macros, is the business of the tests of figures.
    assert!(with_id(":latex id 1").contains("\\BinaryInfC"));
}

#[test]
fn files_load_and_reset_forgets_and_quit_leaves() {
    let folder = Folder::new();
    folder.write("one.ml", "let one = 1");
    folder.write("two.ml", "let two = one + one");
    let run = folder.feed(
        TYPEPROOF,
        &["repl", "one.ml"],
        ":load two.ml\n:reset\ntwo\n:quit\n3\n",
    );
    assert!(run.err.contains("unbound variable two"), "{}", run.err);
    assert_eq!(run.assert_success(), "val one : int\nval two : int\n");
}
