//! The lexer and the grammar: they agree on the tokens, and no mistake makes them slow.

use crate::common::project;
use crate::tables::answer;
use typeproof::{Language, Options};

fn paper(source: &str) -> String {
    answer(source, &Options::new(Language::Paper))
}

#[test]
fn the_lexer_and_the_grammar_give_each_token_one_character() {
    let table = |path: &str, separator: &str| -> Vec<(String, char)> {
        let text = std::fs::read_to_string(project(path)).unwrap();
        let row = |line: &str| {
            let (before, code) = line
                .split_once(separator)
                .filter(|_| !line.contains("//"))?;
            let name = before.split_whitespace().last()?;
            Some((name.replace('_', "").to_uppercase(), code.chars().next()?))
        };
        text.lines().filter_map(row).collect()
    };
    let tokens = table("src/syntax/ml/token.rs", "= b'");
    assert!(tokens.len() > 80 && tokens.is_sorted_by(|a, b| a.1 < b.1));
    assert_eq!(tokens, table("grammar/ml_tokens.pest", "= _{ '"));
}

/// A class is written as `name = _{ 'a'..'c' } // FIRST to LAST`.
#[test]
fn each_class_of_tokens_is_the_run_that_its_comment_names() {
    let grammar = std::fs::read_to_string(project("grammar/ml_tokens.pest")).unwrap();
    let code = |token: &str| {
        let line = grammar
            .lines()
            .find(|line| line.split(' ').next() == Some(token));
        line.unwrap().split('\'').nth(1).unwrap()
    };
    let classes: Vec<(&str, &str)> = grammar
        .lines()
        .filter_map(|line| line.split_once(" } // "))
        .collect();
    assert!(!classes.is_empty());
    for (rule, comment) in classes {
        let (first, last) = comment.split_once(" to ").unwrap();
        let range = format!("'{}'..'{}'", code(first), code(last));
        assert!(rule.ends_with(&range), "{rule} should be {range}");
    }
}

#[test]
fn tokens_written_as_one_are_read_as_their_place_needs() {
    for (tight, spaced) in [
        ("let x=-1 in x", "let x = -1 in x"),
        ("let f r=!r in f", "let f r = !r in f"),
        ("fun x->-.x", "fun x -> -. x"),
        ("fn x=>~-x", "fn x => ~- x"),
        ("λx.!x", "λx. !x"),
        ("function|-1->0|_->1", "function | -1 -> 0 | _ -> 1"),
        ("type t=|A|B", "type t = | A | B"),
        ("type +!'a t", "type + !'a t"),
        ("let (=-) a b = a in 1=-true", "1"),
        ("let (->!) a b = b in 1->!true", "true"),
        ("(λa b c. c) 'a''('1", "1"),
        ("λb. (λa b. a) 'a'b", "λb. 'a'"),
        (
            "λ(x : 'a') (y : 'a'') (z : 'a'b). (x + 1, not y, z + 1)",
            "λx y z. (x + 1, not y, z + 1)",
        ),
        ("λμa μ. (μa, μ)", "λa b. (a, b)"),
        ("λF.F", "λF. F"),
        ("λX.List.length X", "λX. List.length X"),
        ("letrec μs μlet=μlet in μs", "λa. a"),
        (
            "λ(x:'a''*'b). (fst x + 1, snd x + 1)",
            "λx. (fst x + 1, snd x + 1)",
        ),
        ("λx:'a'1.x + 1", "λx. x + 1"),
        ("(*'\\t*)'a'", "'a'"),
        ("(*'\\034' '\\x22' '\\\"'*)1", "1"),
        (
            "type fn=A type fn=B;;(A:fn/1)",
            "type fn = A type fn = B;; A",
        ),
        ("'a'let b = 1", "'a' let b = 1"),
        ("λx.x/2", "λx. x / 2"),
    ] {
        let found = paper(tight);
        assert!(found.starts_with(['-', 't']), "{tight}: {found}");
        assert_eq!(found, paper(spaced), "{tight}");
    }
}

#[test]
fn the_keywords_of_papers_are_names_elsewhere() {
    for name in ["fn", "forall", "exists", "letrec", "μ"] {
        let source = format!("let {name} = λa b. b in ({name} 'a' 1, List.map ({name} 1) [true])");
        assert_eq!(paper(&source), "- : int * bool list\n", "{name}");
    }
}

/// Each of these would take 2^200 steps if the part that fails were tried twice.
#[test]
fn a_mistake_deep_inside_is_a_plain_syntax_error() {
    #[rustfmt::skip]
    let openings = [
        "(", "[", "[|", "{a = ", "{(", "begin ", "(1, ", "(a; ", "match (", "a.(", "!(",
        "(fun x -> [", "(let x = ", "let a = 1 in let b = (", "fun x -> a + (", "λx. a (",
        "λx. a; (", "fun x -> a.(", "if a then if b then c else (", "if a then b + (", "- (",
        "function _ -> function _ -> a | _ -> (", "try a with _ -> try a with _ -> a | _ -> (",
        "forall α. (", "fn x => (", "fn (", "letrec f = (", "let* a = 1 and* b = (",
        "let open List in (", "List.(", "assert (", "f λx. (", "{a = 1; b = (",
        "for i = (", "let Some (", "function [Some (", "a.[", "let exception E in (",
    ];
    for opening in openings {
        for start in ["", "let x = ", "let x = 1 in "] {
            let found = paper(&format!("{start}{}", opening.repeat(200)));
            assert!(found.starts_with("Syntax: "), "{opening}: {found}");
        }
    }
    for opening in ["(", "(a -> ", "(a, ", "μa. (", "List ("] {
        for start in ["(x : ", "λx : ", "type t = A of "] {
            let found = paper(&format!("{start}{}", opening.repeat(200)));
            assert!(found.starts_with("Syntax: "), "{start}{opening}: {found}");
        }
    }
}

#[test]
fn mu_binds_a_variable_of_any_spelling() {
    let mut options = Options::new(Language::Paper);
    options.recursive_types = true;
    for (binder, variable) in [
        ("μa", "a"),
        ("μ a", "a"),
        ("μ'a", "'a"),
        ("μ'_a", "'_a"),
        ("μX", "X"),
        ("μμ", "μ"),
    ] {
        let found = answer(
            &format!("λ(x : {binder}. {variable} -> int). x x"),
            &options,
        );
        assert!(found.contains(" -> int as '"), "{binder}: {found}");
    }
}

/// Looking ahead over the whole list at each item would take 10^9 steps.
#[test]
fn a_long_list_of_words_that_could_bind_is_read_once() {
    let source = format!(
        "let exists x = x in λα. ignore (1{})",
        ", exists α".repeat(30_000)
    );
    assert_eq!(paper(&source), "- : 'a -> unit\n");
    let source = format!("λ(x : (μ{}) t). x", ", μa".repeat(30_000));
    assert_eq!(paper(&source), "IllTyped: unbound type t\n");
}

#[test]
fn what_is_never_closed_is_named() {
    for (source, what) in [
        ("1 (* (* *)", "comment"),
        ("1 (* \"*) ", "comment"),
        ("\"a\\\"", "string"),
        ("{|a|", "string"),
        ("1 [@a [1]", "attribute"),
    ] {
        let expected = format!("Syntax: this {what} is never closed\n");
        assert_eq!(paper(source), expected, "{source}");
    }
}

#[test]
fn a_syntax_error_says_what_was_wanted() {
    let sources = [
        "let x = (1",
        "let x = [1; 2",
        "let f x",
        "let x = 1 +",
        "fun -> 1",
        "if a b",
        "match a with",
        "for i = 1 do () done",
        "while a do b",
        "type = int",
        "type t = A | b",
        "type t = { a }",
        "let x : = 1",
        "let val = 1",
        "r.",
        "fun ((type a)) -> 1",
        "let a = 1 let open List in a",
    ];
    let answers: String = sources
        .map(|source| format!("{source}\n    {}", paper(source)))
        .concat();
    insta::assert_snapshot!(answers);
}

#[test]
fn the_notation_of_papers_is_read_in_an_ocaml_file_that_does_not_bind_it() {
    for source in [
        "let f = fn x => x",
        "let f = letrec g x = x in g",
        "let f = forall 'a. fun (x : 'a) -> x",
        "let f : forall 'a. 'a -> 'a = λx. x",
        r"let f = \lambda x.\, x",
    ] {
        let found = answer(source, &Options::new(Language::Ocaml));
        assert_eq!(found, "val f : 'a -> 'a\n", "{source}");
    }
}

#[test]
fn an_annotation_variable_belongs_to_the_outermost_let_that_has_it() {
    let inner = "let g = (let h = λx:α. x in (h 1, h true)) in g";
    assert_eq!(paper(inner), "- : int * bool\n");
    assert_eq!(
        paper(&format!("let f = (({inner}), λy:α. y) in f")),
        "IllTyped: this expression has type bool, but type int is expected\n"
    );
}

#[test]
fn a_name_may_have_letters_of_any_script() {
    for (written, in_ascii) in [
        ("λé. λété'. (é, été')", "λa. λb. (a, b)"),
        ("let ifé = 1 in let _é = ifé in _é", "1"),
        ("λα.λxβ.α", "λa. λb. a"),
        (
            "type t = Aé | B let x = Aé",
            "type t = Aé | B let x = (Aé : t)",
        ),
        (
            "λ(x : 'α) (y : 'aβ) (z : 'α). (x + 1, not y, z)",
            "λx y z. (x + 1, not y, z + 1)",
        ),
        ("λ(x : 'α') (y : 'α'). (x + 1, y)", "λx y. (x + 1, y + 1)"),
    ] {
        assert_eq!(paper(written), paper(in_ascii), "{written}");
    }
}
