//! Finds the names that are keywords where they stand: `fn`, `letrec`, `forall`, `exists` and `μ`
//! in papers, and `assume` and `where` in signatures.
//!
//! All of them are ordinary names in OCaml, so each is a keyword only if what follows it fits. In
//! an OCaml file it must also be impossible to read as OCaml. No look ahead passes the next word of
//! the same kind, which keeps the whole pass linear.

use super::dialect::Dialect;
use super::token::Token;
use super::tokens::Tokens;

/// Once OCaml has bound `=>`, `fn x => e` is an application of it. So is `letrec f = e` of `=`.
pub(super) const BINDABLE: [&str; 2] = ["=>", "letrec"];

/// Makes keywords of those that are. `bound` is those of [`BINDABLE`] that are in scope already.
pub(super) fn mark_in_terms(tokens: &mut Tokens, dialect: Dialect, bound: &[&str]) {
    let words: Vec<usize> = soft_words(tokens);
    if words.is_empty() {
        return;
    }
    let is_paper: bool = dialect == Dialect::Paper;
    let has_fn: bool = is_paper || !(bound.contains(&"=>") || may_bind_fat_arrow(tokens));
    let has_letrec: bool = is_paper || !(bound.contains(&"letrec") || may_bind_letrec(tokens));
    for index in words {
        tokens.kinds[index] = match tokens.text_of(index) {
            "fn" if has_fn && begins_fn(tokens, index) => Token::Fn,
            "letrec" if has_letrec && begins_letrec(tokens, index) => Token::Letrec,
            "forall" if begins_quantified_term(tokens, index, dialect) => Token::Forall,
            "exists" if begins_quantified_term(tokens, index, dialect) => Token::Exists,
            _ => binder_of_type(tokens, index, dialect),
        };
    }
}

/// The same, for a text that has no expression in it.
pub(super) fn mark_in_types(tokens: &mut Tokens, dialect: Dialect) {
    for index in soft_words(tokens) {
        let second_next: Token = tokens.kind(index + 2);
        tokens.kinds[index] = match tokens.text_of(index) {
            "assume" if tokens.kind(index + 1).is_atom() && second_next == Token::Colon => {
                Token::Assume
            }
            "where" if tokens.kind(index + 1) == Token::Name && second_next == Token::Equals => {
                Token::Where
            }
            _ => binder_of_type(tokens, index, dialect),
        };
    }
}

fn soft_words(tokens: &Tokens) -> Vec<usize> {
    (0..tokens.kinds.len())
        .filter(|index| tokens.kinds[*index] == Token::Name && is_soft(tokens.text_of(*index)))
        .collect()
}

fn is_soft(word: &str) -> bool {
    matches!(word, "fn" | "letrec" | "assume" | "where") || may_bind_types(word)
}

fn may_bind_types(word: &str) -> bool {
    matches!(word, "forall" | "exists") || word.starts_with('μ')
}

fn is_word(tokens: &Tokens, index: usize, word: &str) -> bool {
    tokens.kind(index) == Token::Name && tokens.text_of(index) == word
}

fn may_bind_fat_arrow(tokens: &Tokens) -> bool {
    let mut operators = tokens.operators.iter();
    operators.any(|operator| &tokens.text[operator.span.range()] == "=>")
}

/// Where `letrec` is bound, it is no heading at the start of an expression.
fn may_bind_letrec(tokens: &Tokens) -> bool {
    (0..tokens.kinds.len())
        .filter(|index| is_word(tokens, *index, "letrec"))
        .any(|index| follows_atom(tokens, index) || !begins_letrec(tokens, index))
}

/// Whether a name here is an argument or a parameter.
fn follows_atom(tokens: &Tokens, index: usize) -> bool {
    let previous: Option<Token> = tokens.kind_before(index);
    previous.is_some_and(|token| token.is_atom() || token.closes_bracket())
}

/// Whether a name here is being bound.
fn follows_binder(tokens: &Tokens, index: usize) -> bool {
    matches!(
        tokens.kind_before(index),
        Some(
            Token::Let
                | Token::Rec
                | Token::And
                | Token::Letrec
                | Token::LetOperator
                | Token::AndOperator
                | Token::Fun
                | Token::Fn
                | Token::Lambda
                | Token::Type
        )
    )
}

/// `fn patterns =>`
fn begins_fn(tokens: &Tokens, index: usize) -> bool {
    if follows_atom(tokens, index) || follows_binder(tokens, index) {
        return false;
    }
    let mut open_brackets: usize = 0;
    for next in index + 1..tokens.kinds.len() {
        match tokens.kind_if_split(next) {
            _ if is_word(tokens, next, "fn") => return false,
            Token::FatArrow => return open_brackets == 0 && next > index + 1,
            token if token.opens_bracket() => open_brackets += 1,
            token if token.closes_bracket() && open_brackets > 0 => open_brackets -= 1,
            token if token.is_atom() || open_brackets > 0 => {}
            Token::PathDot | Token::Minus => {}
            _ => return false,
        }
    }
    false
}

/// `letrec f x =`, `letrec f :` or `letrec f (`
fn begins_letrec(tokens: &Tokens, index: usize) -> bool {
    if follows_binder(tokens, index) {
        return false;
    }
    let mut next: usize = index + 1;
    while tokens.kind(next).is_atom() {
        next += 1;
        if is_word(tokens, next - 1, "letrec") {
            break;
        }
    }
    let ends_heading: bool = matches!(
        tokens.kind_if_split(next),
        Token::Equals | Token::Colon | Token::LeftParenthesis
    );
    next > index + 1 && ends_heading
}

/// `forall 'a.` or `exists α.` The first variable must be one that no OCaml expression can hold,
/// since `exists r.field` is an application.
fn begins_quantified_term(tokens: &Tokens, index: usize, dialect: Dialect) -> bool {
    let is_surely_variable: bool = match tokens.kind(index + 1) {
        Token::TypeVariable => true,
        Token::Letter | Token::JoinedLetter => dialect == Dialect::Paper,
        Token::Name => !tokens
            .text_of(index + 1)
            .starts_with(|c: char| c.is_ascii()),
        _ => false,
    };
    is_surely_variable
        && !follows_atom(tokens, index)
        && !follows_binder(tokens, index)
        && variables_before_dot(tokens, index + 1, dialect).is_some()
}

/// The token for a word that may begin `forall a. τ` or `μa. τ`.
fn binder_of_type(tokens: &Tokens, index: usize, dialect: Dialect) -> Token {
    let variables = |dialect: Dialect| variables_before_dot(tokens, index + 1, dialect);
    match tokens.text_of(index) {
        "forall" if variables(dialect) > Some(0) => Token::ForallWord,
        // OCaml has no `μ`, so nothing need be left to it.
        "μ" if variables(Dialect::Paper) > Some(0) => Token::Mu,
        word if is_mu_with_variable(word) && variables(Dialect::Paper).is_some() => Token::Mu,
        _ => Token::Name,
    }
}

fn is_mu_with_variable(word: &str) -> bool {
    let variable: &str = word.strip_prefix('μ').unwrap_or("");
    variable
        .trim_start_matches('\'')
        .starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// If the tokens from `start` on are type variables up to a dot, how many tokens that is.
fn variables_before_dot(tokens: &Tokens, start: usize, dialect: Dialect) -> Option<usize> {
    let mut next: usize = start;
    loop {
        next += match tokens.kind(next) {
            Token::Dot | Token::PathDot => return Some(next - start),
            // The first variable may have any name, as in `μ μ.`
            Token::Name if next > start && may_bind_types(tokens.text_of(next)) => return None,
            Token::Name | Token::TypeVariable | Token::Letter | Token::Comma => 1,
            Token::JoinedLetter => 2,
            // In OCaml `forall List.t` applies one type to another.
            Token::Capitalized if dialect == Dialect::Paper => 1,
            _ => return None,
        };
    }
}
