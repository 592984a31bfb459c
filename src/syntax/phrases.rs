//! Reads a program in batches of phrases. A long one is parsed on a second thread, while the
//! first lowers what has been parsed.

use super::lexer::Tokens;
use super::token::Token;
use super::tree::{Node, Rule, Tree, with_stack};
use crate::error::Error;
use crate::limits::Limits;
use std::sync::mpsc::sync_channel;
use std::thread;

/// With fewer tokens left than this, a thread would cost more than it saves.
const WORTH_A_THREAD: usize = 20_000;

/// Batches that may wait to be lowered.
const AHEAD: usize = 64;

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
        if tokens.spans.len() - next < WORTH_A_THREAD {
            return rest(tokens, next, limits, take_all);
        }
        thread::scope(|scope| {
            let (sender, receiver) = sync_channel(AHEAD);
            let send = move |tree| _ = sender.send(tree);
            let parse =
                move || with_stack(tokens.text, limits, || rest(tokens, next, limits, send));
            let Ok(parser) = thread::Builder::new().spawn_scoped(scope, parse) else {
                return rest(tokens, next, limits, take_all);
            };
            receiver.into_iter().for_each(take_all);
            (parser.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })?;
    taken
}

/// Parses the batches from the token `at` to the end.
fn rest<'s>(
    tokens: &Tokens<'s>,
    mut at: usize,
    limits: &Limits,
    mut take: impl FnMut(Tree<'s>),
) -> Result<(), Error> {
    while !tokens.is(at, Token::Eof) {
        let (tree, next) = Tree::at(Rule::next, tokens, at, limits)?;
        take(tree);
        at = next;
    }
    Ok(())
}
