//! How a source is quoted under an error, whatever its lines hold.

use crate::common::{Folder, TYPEPROOF};
use insta::assert_snapshot;

/// The diagnostic for a program whose fault is the unbound name `oops`, down to its underline.
fn diagnostic(program: &str) -> String {
    let run = Folder::new().feed(TYPEPROOF, &["infer"], program);
    let message: String = run.assert_fails(1, "oops").err;
    let (quotation, _notes) = message.split_once("^\n").unwrap();
    format!("{quotation}^")
}

#[test]
fn each_kind_of_line_end_counts_as_one() {
    let with_line_feeds: String = diagnostic("let a = 1\nlet b = 2\nlet c = oops\n");
    assert_snapshot!(with_line_feeds, @r"
    <stdin>:3:9: error: unbound variable oops
      ┌─ <stdin>:3:9
      │
    3 │ let c = oops
      │         ^^^^
    ");
    assert_eq!(
        diagnostic("let a = 1\r\nlet b = 2\r\nlet c = oops\r\n"),
        with_line_feeds
    );
    assert_eq!(
        diagnostic("let a = 1\rlet b = 2\rlet c = oops\r"),
        with_line_feeds
    );
}

#[test]
fn a_long_line_is_cut_and_its_column_is_still_true() {
    let padding: String = "(* λ *) ".repeat(1_000);
    assert_snapshot!(diagnostic(&format!("{padding}oops {padding}")), @r"
    <stdin>:1:8001: error: unbound variable oops
      ┌─ <stdin>:1:8001
      │
    1 │ …(* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) oops (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) (* λ *) …
      │                                                                                          ^^^^
    ");
}

#[test]
fn a_control_character_does_not_reach_the_terminal() {
    assert_snapshot!(diagnostic("(* \u{1b}[2J *) oops"), @r"
    <stdin>:1:12: error: unbound variable oops
      ┌─ <stdin>:1:12
      │
    1 │ (* �[2J *) oops
      │            ^^^^
    ");
}
