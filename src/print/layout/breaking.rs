//! Breaks a formula at its spaces with the `pretty` crate, in the units of any metrics.
//!
//! `pretty` lays out text in columns. So each token is given to it as an empty text that claims the
//! token's width, with the token as an annotation, and the lines are collected from the annotations.

use super::tokens::{Event, Line, Token};
use super::{Layout, Width};
use crate::print::formula::{Formula, Gap};
use pretty::{Arena, Doc, DocAllocator, DocBuilder, Render, RenderAnnotated};
use std::convert::Infallible;
use std::mem::replace;

type Document<'a, 't> = DocBuilder<'a, Arena<'a, Token<'t>>, Token<'t>>;

impl Layout<'_> {
    /// A formula broken only at its spaces, so that a line may still be wider than `room`.
    pub fn broken(&self, formula: Formula, elided: &[Formula], room: Width) -> Vec<Line<'_>> {
        if self.width(formula) <= room {
            return vec![self.line(formula, elided)];
        }
        let arena: Arena<Token> = Arena::new();
        let mut builder = DocumentBuilder {
            layout: self,
            arena: &arena,
            room,
            current: arena.nil(),
            open_groups: Vec::new(),
            indentation: 0,
            flat_width: 0,
        };
        self.walk(formula, elided, |event| builder.add(event));

        let mut collector = LineCollector {
            lines: vec![Line::default()],
        };
        let Ok(()) = builder
            .current
            .into_doc()
            .render_raw(room as usize, &mut collector);
        for line in &mut collector.lines {
            line.indent /= self.column_width;
        }
        collector.lines
    }
}

/// Turns the events of a walk into one document.
struct DocumentBuilder<'a, 't> {
    layout: &'t Layout<'t>,
    arena: &'a Arena<'a, Token<'t>>,
    room: Width,
    /// The innermost open group, so far.
    current: Document<'a, 't>,
    open_groups: Vec<OpenGroup<'a, 't>>,
    /// The sum of the indents of the open groups.
    indentation: Width,
    /// The width of everything so far, were it on one line.
    flat_width: u64,
}

/// A group whose end has not been reached.
struct OpenGroup<'a, 't> {
    /// What stands before it in the group around it.
    before: Document<'a, 't>,
    indent: Width,
    /// The `flat_width` at which it began.
    start: u64,
}

impl<'a, 't> DocumentBuilder<'a, 't> {
    fn add(&mut self, event: Event<'t>) {
        let width: Width = match event {
            Event::Token(token) => self.layout.token_width(token),
            Event::Line { gap, .. } | Event::Soft(gap) => self.layout.token_width(Token::Gap(gap)),
            Event::Open(_) | Event::Close => 0,
        };
        self.flat_width += u64::from(width);
        match event {
            Event::Token(token) => self.append(self.token(token)),
            Event::Line { gap, indent } => self.append(self.space(gap, indent)),
            Event::Soft(gap) => self.append(self.space(gap, 0).group()),
            Event::Open(indent) => self.open_group(indent),
            Event::Close => self.close_group(),
        }
    }

    fn append(&mut self, document: Document<'a, 't>) {
        self.current = replace(&mut self.current, self.arena.nil()).append(document);
    }

    fn token(&self, token: Token<'t>) -> Document<'a, 't> {
        let nothing = self.arena.alloc(Doc::BorrowedText(""));
        let sized = Doc::RenderLen(self.layout.token_width(token) as usize, nothing);
        DocBuilder(self.arena, sized.into()).annotate(token)
    }

    /// A gap, or else the end of a line with `indent` more columns before the next.
    fn space(&self, gap: Gap, indent: u8) -> Document<'a, 't> {
        let margin: String = " ".repeat(self.layout.columns(indent.into()) as usize);
        let line_end: Document = self.arena.hardline().append(margin);
        line_end.flat_alt(self.token(Token::Gap(gap)))
    }

    fn open_group(&mut self, columns: u8) {
        // Past half the line, groups indent no further, or a deep term would have no room left.
        let indent: Width = if self.indentation < self.room / 2 {
            self.layout.columns(columns.into())
        } else {
            0
        };
        self.indentation += indent;
        let before: Document = replace(&mut self.current, self.arena.nil());
        self.open_groups.push(OpenGroup {
            before,
            indent,
            start: self.flat_width,
        });
    }

    fn close_group(&mut self) {
        let Some(OpenGroup {
            before,
            indent,
            start,
        }) = self.open_groups.pop()
        else {
            return;
        };
        self.indentation -= indent;
        let contents: Document = replace(&mut self.current, before).nest(indent as isize);
        // What is wider than any line must break, so `pretty` need not be asked. It would go down
        // to the first token each time, which is quadratic on a long chain such as `a + b + …`.
        if self.flat_width - start > u64::from(self.room) {
            self.append(contents);
        } else {
            self.append(contents.group());
        }
    }
}

/// Receives the layout from `pretty`. The only text is line ends and indentation.
struct LineCollector<'t> {
    /// Their indents are in the unit of the metrics, not yet in columns.
    lines: Vec<Line<'t>>,
}

impl Render for LineCollector<'_> {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        if text == "\n" {
            self.lines.push(Line::default());
        } else if let Some(line) = self.lines.last_mut() {
            line.indent += text.len() as Width;
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no formula holds a failing document")
    }
}

impl<'a, 't> RenderAnnotated<'a, Token<'t>> for LineCollector<'t> {
    fn push_annotation(&mut self, token: &'a Token<'t>) -> Result<(), Infallible> {
        if let Some(line) = self.lines.last_mut() {
            line.tokens.push(*token);
        }
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
