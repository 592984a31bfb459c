//! The last resort for a line with no space left to break: cutting between tokens, or inside one.

use super::tokens::{Line, Token};
use super::{Layout, Width};
use crate::print::formula::{Formula, Kind};
use std::mem::replace;

/// In bytes: a letter or a type variable shorter than this is never parted from its subscript.
const UNCUT_LETTER: usize = 16;

/// A token cut in two.
struct Cut<'t> {
    /// The characters that fit, one at least.
    head: Token<'t>,
    /// The others, if there are any.
    tail: Option<Token<'t>>,
}

impl Layout<'_> {
    /// A formula on as many lines as it takes for none to be wider than `room`.
    pub fn lines(&self, formula: Formula, elided: &[Formula], room: Width) -> Vec<Line<'_>> {
        let mut lines: Vec<Line> = Vec::new();
        for line in self.broken(formula, elided, room) {
            if self.line_width(&line) <= room {
                lines.push(line);
            } else {
                self.wrap(line, room, &mut lines);
            }
        }
        lines
    }

    /// Spreads a line over several of the same indent, and adds those to `lines`.
    fn wrap<'t>(&self, line: Line<'t>, room: Width, lines: &mut Vec<Line<'t>>) {
        let blank = Line {
            indent: line.indent,
            tokens: Vec::new(),
        };
        let margin: Width = self.line_width(&blank);
        let mut current: Line = blank.clone();
        let mut used: Width = margin;
        let mut pending: Vec<Token> = line.tokens.into_iter().rev().collect();
        while let Some(token) = pending.pop() {
            let room_left: Width = room.saturating_sub(used);
            let Cut { head, tail } = self.cut(token, room_left);
            let head_fits: bool = self.token_width(head) <= room_left;
            // A short token is better moved to the next line than cut.
            let is_long = || self.cut(token, room / 4).tail.is_some();
            let begins_here: bool =
                current.tokens.is_empty() || (head_fits && (tail.is_none() || is_long()));
            if begins_here {
                used = used.saturating_add(self.token_width(head));
                current.tokens.push(head);
                let Some(tail) = tail else { continue };
                pending.push(tail);
            } else if !matches!(token, Token::Gap(_)) {
                pending.push(token);
            }
            lines.push(replace(&mut current, blank.clone()));
            used = margin;
        }
        if !current.tokens.is_empty() {
            lines.push(current);
        }
    }

    /// Cuts a token after the last character that fits in `room`.
    fn cut<'t>(&self, token: Token<'t>, room: Width) -> Cut<'t> {
        let whole = Cut {
            head: token,
            tail: None,
        };
        let Token::Atom(kind, text) = token else {
            return whole;
        };
        if matches!(kind, Kind::Letter | Kind::TypeVariable) && text.len() < UNCUT_LETTER {
            return whole;
        }
        let mut used: Width = 0;
        for (start, character) in text.char_indices() {
            used += self
                .metrics
                .atom(kind, &text[start..start + character.len_utf8()]);
            if used > room && start > 0 {
                return Cut {
                    head: Token::Atom(kind, &text[..start]),
                    tail: Some(Token::Atom(kind, &text[start..])),
                };
            }
        }
        whole
    }
}
