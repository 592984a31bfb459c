//! Reads a long program in pieces, on every core.
//!
//! Other threads parse ahead, from places where a phrase seems to begin. Their work is used only
//! if the piece before it ends just there, so the result is that of parsing from left to right.

use super::tree::Tree;
use crate::error::Error;
use crate::limits::Limits;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

/// Bytes in a piece, at least. It is parsed in about the time that ten threads take to start.
const PIECE: usize = 16 << 10;

/// Where each piece begins: at a `let` in the margin, or at the `;;` before it.
fn starts(text: &str) -> Vec<usize> {
    let mut starts: Vec<usize> = vec![0];
    let mut from: usize = text.ceil_char_boundary(PIECE);
    while let Some(found) = text[from..].find("\nlet ") {
        let before: &str = text[..from + found].trim_ascii_end();
        from += found + 1;
        if !before.ends_with(" in") && before.len() > starts[starts.len() - 1] + 2 {
            starts.push(before.strip_suffix(";;").map_or(from, str::len));
            from = text.ceil_char_boundary(from + PIECE);
        }
    }
    starts
}

/// Hands the pieces of a program to `take`, in order. A syntax error anywhere comes before any
/// error of `take`. The caller provides the stack.
pub(super) fn each(
    text: &str,
    limits: &Limits,
    mut take: impl FnMut(&Tree) -> Result<(), Error>,
) -> Result<(), Error> {
    let starts: Vec<usize> = starts(text);
    let end = |piece: usize| starts.get(piece + 1).copied().unwrap_or(text.len());
    let parse = |start: usize, piece: usize| Tree::phrases(text, start, end(piece), limits);
    let readers: usize = match starts.len() - 1 {
        0 => 0,
        later => thread::available_parallelism()
            .map_or(1, usize::from)
            .min(later)
            .min(4),
    };
    thread::scope(|scope| {
        let reader = |first: usize| {
            let (sender, receiver) = sync_channel(4);
            let (starts, parse) = (&starts, &parse);
            let read = move || {
                let mut pieces = (first..starts.len()).step_by(readers);
                pieces.try_for_each(|piece| sender.send(parse(starts[piece], piece).ok()).ok())
            };
            // Deep nesting fails on a reader's ordinary stack, and is parsed again below. So is
            // everything if the thread cannot start.
            _ = thread::Builder::new().spawn_scoped(scope, read);
            receiver
        };
        let ahead: Vec<Receiver<Option<Tree>>> = (1..=readers).map(reader).collect();
        let (mut at, mut taken): (usize, Result<(), Error>) = (0, Ok(()));
        for (piece, start) in starts.iter().enumerate() {
            let guess = (piece > 0).then(|| ahead[(piece - 1) % readers].recv().ok());
            let tree: Tree = match guess.flatten().flatten() {
                Some(tree) if at == *start => tree,
                _ if piece > 0 && at >= end(piece) => continue,
                _ => parse(at, piece)?,
            };
            at = tree.span().end as usize;
            taken = taken.and_then(|()| take(&tree));
        }
        taken
    })
}
