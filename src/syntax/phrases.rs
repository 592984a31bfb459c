//! Reads a program in batches of phrases. A second thread parses the end of a long one, while the
//! first parses its beginning and lowers it all.

use super::lexer::Tokens;
use super::token::Token;
use super::tree::{Node, Rule, Tree, with_stack};
use crate::base::error::Error;
use crate::base::limits::Limits;
use std::sync::mpsc::channel;
use std::thread;

/// With fewer tokens left than this, a thread would cost more than it saves.
const WORTH_A_THREAD: usize = 20_000;

/// The percentage of the tokens that the first thread parses, so that both finish together.
const FIRST_SHARE: usize = 30;

/// What phrases commonly end with. A `let` after one of these begins another phrase.
#[rustfmt::skip]
const ENDINGS: [Token; 10] = {
    use Token::*;
    [Name, Capitalised, Number, String, Boolean, Rparen, Rbracket, Rbrace, End, Done]
};

/// Hands the phrases of a program to `take`, in order. A syntax error anywhere comes before any
/// error of `take`.
pub(super) fn each(
    tokens: &Tokens,
    limits: &Limits,
    mut take: impl FnMut(Node) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut taken: Result<(), Error> = Ok(());
    let mut take_all = |tree: Tree| {
        if taken.is_ok() {
            taken = tree.items().try_for_each(&mut take);
        }
    };
    with_stack(tokens.text, limits, || {
        let (first, next) = Tree::at(Rule::first, tokens, 0, limits)?;
        take_all(first);
        let left: usize = match cut(tokens, next) {
            Some(cut) => in_two(tokens, next, cut, limits, &mut take_all)?,
            None => next,
        };
        rest(tokens, left, limits, take_all).map(drop)
    })?;
    taken
}

/// Where the second thread should begin, if enough tokens are left from `start` on.
fn cut(tokens: &Tokens, start: usize) -> Option<usize> {
    use Token::*;
    let count: usize = tokens.spans.len() - start;
    if count < WORTH_A_THREAD {
        return None;
    }
    (start + count / 100 * FIRST_SHARE..tokens.spans.len())
        .find(|&at| tokens.is_any(at, &[Semicolons, Let, Type]) && tokens.is_any(at - 1, &ENDINGS))
}

/// Parses from `at` to `cut` here and the rest on a second thread, and returns the first token
/// that is left. The second thread's work counts only if a phrase does end at `cut`.
fn in_two<'s>(
    tokens: &Tokens<'s>,
    mut at: usize,
    cut: usize,
    limits: &Limits,
    mut take: impl FnMut(Tree<'s>),
) -> Result<usize, Error> {
    thread::scope(|scope| {
        let (sender, receiver) = channel();
        let send = move |tree| _ = sender.send(tree);
        let parse = move || with_stack(tokens.text, limits, || rest(tokens, cut, limits, send));
        let Ok(parser) = thread::Builder::new().spawn_scoped(scope, parse) else {
            return Ok(at);
        };
        while at < cut {
            let (tree, next) = Tree::at(Rule::single, tokens, at, limits)?;
            take(tree);
            at = next;
        }
        if at > cut {
            return Ok(at);
        }
        receiver.into_iter().for_each(take);
        (parser.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Parses the batches from the token `at` to the end, and returns where that is.
fn rest<'s>(
    tokens: &Tokens<'s>,
    mut at: usize,
    limits: &Limits,
    mut take: impl FnMut(Tree<'s>),
) -> Result<usize, Error> {
    while !tokens.is(at, Token::Eof) {
        let (tree, next) = Tree::at(Rule::next, tokens, at, limits)?;
        take(tree);
        at = next;
    }
    Ok(at)
}
