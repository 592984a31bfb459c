//! Names with modules before them.

use super::Parser;
use crate::base::span::Span;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{Name, Path};

impl<'a> Parser<'_, 'a> {
    /// `List.map`, `Some` or `Stdlib.contents`: a rule that holds a name and any modules before it.
    pub(super) fn path(&mut self) -> Path<'a> {
        let start: Span = self.cursor.enter();
        let path: Path = self.path_tokens();
        self.cursor.leave(start);
        path
    }

    pub(super) fn path_tokens(&mut self) -> Path<'a> {
        let mut module: Option<Name> = None;
        let mut last: Name = self.name();
        while self.cursor.accept(Token::PathDot) {
            module = Some(module.map_or(last, |outer| self.join(outer, ".", last)));
            last = self.name();
        }
        let Some(module) = module else {
            return Path::unqualified(last.text, last.span);
        };
        let Name { text, span } = self.join(module, ".", last);
        Path {
            text,
            name_start: module.text.len() + 1,
            span,
        }
    }

    /// `Stdlib.List`, or the same with a dot after it.
    pub(super) fn module_tokens(&mut self) -> Name<'a> {
        let mut module: Name = self.cursor.take();
        while self.cursor.accept(Token::PathDot) && self.cursor.is_at(Token::Capitalized) {
            let inner: Name = self.cursor.take();
            module = self.join(module, ".", inner);
        }
        module
    }

    /// One token. `(::)` is spelt in one way, whatever spaces it has.
    pub(super) fn name(&mut self) -> Name<'a> {
        let is_cons: bool = self.cursor.is_at(Token::ConsName);
        let name: Name = self.cursor.take();
        if is_cons {
            return Name {
                text: "(::)",
                ..name
            };
        }
        name
    }

    /// Two names as one, without the spaces or comments that may stand between them.
    pub(super) fn join(&self, left: Name<'a>, separator: &str, right: Name<'a>) -> Name<'a> {
        let span: Span = left.span.to(right.span);
        let written: &str = self.cursor.text_at(span);
        let text: &str = if written.len() == left.text.len() + separator.len() + right.text.len() {
            written
        } else {
            self.arena
                .alloc_str(&[left.text, separator, right.text].concat())
        };
        Name { text, span }
    }

    /// A use of the variable with this name, which need not be written there.
    pub(super) fn mention(&self, text: &'a str, span: Span) -> &'a Path<'a> {
        self.alloc(Path::unqualified(text, span))
    }
}
