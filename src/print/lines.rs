//! Breaks a formula into lines with `pretty`, in the units of any metrics.

use super::formula::{Formula, Gap, Kind, Sort, Stored};
use super::layout::{BETWEEN_ELLIPSES, ELLIPSIS, Layout, Width, neighbour};
use crate::base::stack::deep;
use pretty::{Arena, Doc, DocAllocator, DocBuilder, Render, RenderAnnotated};
use std::convert::Infallible;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Atom(Kind, &'a str),
    Gap(Gap),
}

impl<'a> Token<'a> {
    pub fn text(&self) -> &'a str {
        match self {
            Self::Atom(_, text) => text,
            Self::Gap(_) => " ",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line<'a> {
    /// In columns.
    pub indent: Width,
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Line<'a> {
    pub fn atom(kind: Kind, text: &'a str) -> Self {
        Self {
            indent: 0,
            tokens: vec![Token::Atom(kind, text)],
        }
    }

    /// The line as a terminal shows it.
    pub fn text(&self) -> String {
        let mut text = " ".repeat(self.indent as usize);
        text.extend(self.tokens.iter().map(Token::text));
        text
    }
}

/// A formula with its parts written out.
enum Event<'a> {
    Token(Token<'a>),
    Line(Gap, u8),
    Soft(Gap),
    Open(u8),
    Close,
}

type Builder<'a, 't> = DocBuilder<'a, Arena<'a, Token<'t>>, Token<'t>>;

impl Layout<'_> {
    /// A formula on one line, less the terms in `elided`, which must be sorted.
    pub fn line(&self, formula: Formula, elided: &[Formula]) -> Line<'_> {
        let mut tokens: Vec<Token> = Vec::new();
        self.expand(formula, elided, &mut |event| match event {
            Event::Token(token) => tokens.push(token),
            Event::Line(gap, _) | Event::Soft(gap) => tokens.push(Token::Gap(gap)),
            Event::Open(_) | Event::Close => {}
        });
        Line { indent: 0, tokens }
    }

    /// A formula on as many lines as it takes for none to be wider than `room`.
    pub fn lines(&self, formula: Formula, elided: &[Formula], room: Width) -> Vec<Line<'_>> {
        let mut lines: Vec<Line> = Vec::new();
        for line in self.broken(formula, elided, room) {
            self.wrap(line, room, &mut lines);
        }
        lines
    }

    /// A formula broken only at its spaces, so that a line may still be wider than `room`.
    pub fn broken(&self, formula: Formula, elided: &[Formula], room: Width) -> Vec<Line<'_>> {
        if self.width(formula) <= room {
            return vec![self.line(formula, elided)];
        }
        let arena: Arena<Token> = Arena::new();
        let column = self.metrics.column();
        let sized = |token| {
            let nothing = arena.alloc(Doc::BorrowedText(""));
            let sized = Doc::RenderLen(self.token_width(token) as usize, nothing);
            DocBuilder(&arena, sized.into()).annotate(token)
        };
        let space = |gap: Gap, indent: u8| {
            let margin = " ".repeat(usize::from(indent) * column as usize);
            (arena.hardline().append(margin)).flat_alt(sized(Token::Gap(gap)))
        };
        // Each open group, with its own indentation. Past half the line, groups indent no further.
        let mut groups: Vec<(Builder, Width)> = Vec::new();
        let (mut doc, mut indentation): (Builder, Width) = (arena.nil(), 0);
        self.expand(formula, elided, &mut |event| {
            let before = std::mem::replace(&mut doc, arena.nil());
            doc = match event {
                Event::Token(token) => before.append(sized(token)),
                Event::Line(gap, indent) => before.append(space(gap, indent)),
                Event::Soft(gap) => before.append(space(gap, 0).group()),
                Event::Open(columns) => {
                    let indent =
                        Width::from(columns) * column * Width::from(indentation < room / 2);
                    indentation += indent;
                    groups.push((before, indent));
                    arena.nil()
                }
                Event::Close => match groups.pop() {
                    Some((outer, indent)) => {
                        indentation -= indent;
                        outer.append(before.nest(indent as isize).group())
                    }
                    None => before,
                },
            };
        });
        let mut collector = Collector(vec![Line::default()]);
        let Ok(()) = doc.into_doc().render_raw(room as usize, &mut collector);
        let Collector(mut lines) = collector;
        lines.iter_mut().for_each(|line| line.indent /= column);
        lines
    }

    pub fn line_width(&self, line: &Line) -> Width {
        let tokens = line.tokens.iter().map(|token| self.token_width(*token));
        tokens.fold(line.indent * self.metrics.column(), Width::saturating_add)
    }

    fn token_width(&self, token: Token) -> Width {
        match token {
            Token::Atom(kind, text) => self.metrics.atom(kind, text),
            Token::Gap(gap) => self.metrics.gap(gap),
        }
    }

    /// The last resort, for a line with no break left: cuts between tokens, and inside a long one.
    fn wrap<'t>(&self, line: Line<'t>, room: Width, lines: &mut Vec<Line<'t>>) {
        if self.line_width(&line) <= room {
            return lines.push(line);
        }
        let fresh = Line {
            indent: line.indent,
            tokens: Vec::new(),
        };
        let margin = self.line_width(&fresh);
        let (mut current, mut used) = (fresh.clone(), margin);
        let mut pending: Vec<Token> = line.tokens.into_iter().rev().collect();
        while let Some(token) = pending.pop() {
            let left = room.saturating_sub(used);
            let (head, tail) = self.cut(token, left);
            let short = |tail: Token| self.cut(tail, room / 4).1.is_none();
            let stays = tail.is_none() && self.token_width(head) <= left;
            let moves = tail.is_none() || short(token) || self.token_width(head) > left;
            if stays || !moves || current.tokens.is_empty() {
                used = used.saturating_add(self.token_width(head));
                current.tokens.push(head);
                pending.extend(tail);
                if tail.is_none() {
                    continue;
                }
            } else if !matches!(token, Token::Gap(_)) {
                pending.push(token);
            }
            lines.push(std::mem::replace(&mut current, fresh.clone()));
            used = margin;
        }
        lines.extend((!current.tokens.is_empty()).then_some(current));
    }

    /// The characters of a token that fit in `room`, one at least, and the others.
    fn cut<'t>(&self, token: Token<'t>, room: Width) -> (Token<'t>, Option<Token<'t>>) {
        let Token::Atom(kind, text) = token else {
            return (token, None);
        };
        let whole = matches!(kind, Kind::Letter | Kind::TypeVariable) && text.len() < 16;
        let mut used: Width = 0;
        let over = text.char_indices().find(|(at, c)| {
            used += self.metrics.atom(kind, &text[*at..at + c.len_utf8()]);
            used > room && *at > 0
        });
        match over.filter(|_| !whole) {
            Some((at, _)) => (
                Token::Atom(kind, &text[..at]),
                Some(Token::Atom(kind, &text[at..])),
            ),
            None => (token, None),
        }
    }

    fn expand<'t>(
        &'t self,
        formula: Formula,
        elided: &[Formula],
        emit: &mut impl FnMut(Event<'t>),
    ) {
        let atom = |kind: Kind, text: &'t str| Event::Token(Token::Atom(kind, text));
        emit(Event::Open(0));
        let pieces: &[Stored] = self.formulas.pieces(formula);
        // A line breaks before an item of a list, or a part in parentheses, rather than inside it.
        let holds_next = |at: usize| match pieces[at.saturating_sub(1)..] {
            _ if at == 0 => false,
            [before, Stored::Soft(_), Stored::Part(part, enclosed), ..] => {
                let is_item = matches!(before, Stored::Atom(Kind::Punctuation, ..))
                    && self.formulas.sort(part) == Sort::Plain;
                enclosed || is_item
            }
            _ => false,
        };
        for (at, piece) in pieces.iter().enumerate() {
            match *piece {
                Stored::Soft(gap) if holds_next(at) => {
                    emit(Event::Open(0));
                    emit(Event::Line(gap, 0));
                }
                Stored::Atom(kind, start, end) => emit(atom(kind, self.formulas.slice(start, end))),
                Stored::Space(gap) => emit(Event::Token(Token::Gap(gap))),
                Stored::Line(gap, indent) => emit(Event::Line(gap, indent)),
                Stored::Soft(gap) => emit(Event::Soft(gap)),
                Stored::Open(indent) => emit(Event::Open(indent)),
                Stored::Close => emit(Event::Close),
                Stored::Part(part, _) if let Some(name) = self.name(part) => {
                    emit(atom(Kind::Letter, name))
                }
                Stored::Part(part, enclosed) => {
                    if enclosed {
                        emit(atom(Kind::Symbol, "("));
                        emit(Event::Open(1));
                    }
                    let is_elided = |part: Formula| elided.binary_search(&part).is_ok();
                    if is_elided(part) {
                        emit(atom(Kind::Symbol, ELLIPSIS));
                        if neighbour(&pieces[at..]).is_some_and(is_elided) {
                            emit(Event::Token(Token::Gap(BETWEEN_ELLIPSES)));
                        }
                    } else {
                        deep(|| self.expand(part, elided, emit));
                    }
                    if enclosed {
                        emit(Event::Close);
                        emit(atom(Kind::Symbol, ")"));
                    }
                }
            }
            if at > 0 && holds_next(at - 1) {
                emit(Event::Close);
            }
        }
        emit(Event::Close);
    }
}

/// Receives a layout from `pretty`. Tokens arrive as annotations, so the only text is line ends
/// and indentation.
struct Collector<'t>(Vec<Line<'t>>);

impl Render for Collector<'_> {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        match self.0.last_mut() {
            Some(line) if text != "\n" => line.indent += text.len() as Width,
            _ => self.0.push(Line::default()),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no formula holds a failing document")
    }
}

impl<'a, 't> RenderAnnotated<'a, Token<'t>> for Collector<'t> {
    fn push_annotation(&mut self, token: &'a Token<'t>) -> Result<(), Infallible> {
        if let Some(line) = self.0.last_mut() {
            line.tokens.push(*token);
        }
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
