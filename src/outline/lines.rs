//! The lines of an outline, and the trees that their indentation makes of them.

use super::text::{Rule, parse, span, trimmed};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

/// One step as it was written.
pub(super) struct Line {
    /// From 1.
    pub number: usize,
    pub span: Span,
    pub context: Span,
    /// What follows the turnstile, up to the name of the rule.
    pub claim: Span,
    /// Each `:` of the claim that no bracket encloses, and each such `⇒`.
    pub colons: Vec<Span>,
    pub yields: Vec<Span>,
    pub rule: Option<Span>,
    /// Positions in [`Outline::lines`].
    pub premises: Vec<usize>,
}

/// The parts of `TERM : TYPE ⇒ BINDINGS`.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub subject: Span,
    pub ty: Span,
    pub binds: Option<Span>,
}

pub(super) enum Item {
    Declaration(Span),
    Derivation(Derivation),
}

pub(super) struct Derivation {
    /// Each `x : σ` after a `val`.
    pub titles: Vec<Span>,
    pub root: usize,
    pub paragraph: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Abbreviation {
    pub name: Span,
    pub body: Span,
    /// How many runs of blank lines stand before it.
    pub paragraph: usize,
}

#[derive(Default)]
pub(super) struct Outline<'t> {
    pub text: &'t str,
    pub items: Vec<Item>,
    pub lines: Vec<Line>,
    /// The definitions of each name, in order.
    pub abbreviations: FxHashMap<&'t str, Vec<Abbreviation>>,
}

fn width(indent: &str, tab: usize) -> usize {
    let visible = indent.chars().filter(|c| c.is_whitespace());
    visible.fold(0, |at, c| {
        if c == '\t' {
            (at / tab + 1) * tab
        } else {
            at + 1
        }
    })
}

/// The width of a tab: where tabs and spaces are mixed, one that makes every level equally deep.
fn tab_width(indents: &[&str]) -> usize {
    let is_even = |tab: &usize| {
        let widths = indents
            .windows(2)
            .map(|pair| [pair[0], pair[1]].map(|indent| width(indent, *tab)));
        let mut rises = widths
            .filter(|[before, after]| after > before)
            .map(|[before, after]| after - before);
        rises
            .next()
            .is_none_or(|first| rises.all(|rise| rise == first))
    };
    [8, 4, 2].into_iter().find(is_even).unwrap_or(8)
}

/// What a line with no turnstile may continue.
#[derive(Clone, Copy, PartialEq)]
enum Open<'t> {
    Declaration,
    Title,
    Abbreviation(&'t str),
}

impl<'t> Outline<'t> {
    /// Reads lines until one is wrong, and keeps those before it.
    pub fn read(&mut self, text: &'t str, limits: &Limits) -> Result<(), Error> {
        self.text = text;
        let lines = parse(Rule::outline, text, limits)?
            .into_inner()
            .filter_map(|line| {
                let mut parts = line.into_inner();
                Some((parts.next()?.as_str(), parts.next()))
            });
        let lines: Vec<(&str, Option<Pair<Rule>>)> = lines.collect();
        let steps = lines
            .iter()
            .filter(|line| line.1.as_ref().is_some_and(|p| p.as_rule() == Rule::step));
        let tab: usize = tab_width(&steps.map(|line| line.0).collect::<Vec<&str>>());
        // The steps that may yet get a premise, each with its indentation.
        let mut path: Vec<(usize, usize)> = Vec::new();
        let mut titles: Vec<Span> = Vec::new();
        let mut open: Option<(Open, usize)> = None;
        let (mut paragraph, mut number): (usize, usize) = (0, 0);
        for (indent, content) in lines {
            number += 1;
            let Some(content) = content else {
                (paragraph, open) = (paragraph + 1, None);
                continue;
            };
            let (depth, whole) = (width(indent, tab), trimmed(text, span(&content)));
            let words: &str = &text[whole.range()];
            let goes_on: bool = ["and ", "|", "}"]
                .iter()
                .any(|word| words.starts_with(word));
            let mut parts = content
                .clone()
                .into_inner()
                .map(|part| trimmed(text, span(&part)));
            match (content.as_rule(), open) {
                (Rule::remark, _) if words.starts_with("(*") && !words.contains("*)") => {
                    return Err(Error::syntax(
                        Span::new(0, 2).shifted(whole.start as usize),
                        "this comment is never closed",
                    ));
                }
                (Rule::remark, _) => number += words.matches('\n').count(),
                (Rule::system, _)
                    if self.items.is_empty() && titles.is_empty() && is_first(text, whole) => {}
                (Rule::system, _) => {
                    return Err(Error::syntax(
                        whole,
                        "syntax error: `system:` must be the first line",
                    ));
                }
                (Rule::step, _) => {
                    open = None;
                    self.lines.push(step(text, content, number)?);
                    self.attach(&mut path, depth, &mut titles, paragraph)?;
                }
                (Rule::other | Rule::abbreviation, Some((Open::Declaration, _))) if goes_on => {
                    self.lengthen(Open::Declaration, &mut titles, whole);
                }
                (Rule::other, Some((item, outer))) if depth > outer => {
                    self.lengthen(item, &mut titles, whole)
                }
                (Rule::declaration, _) => {
                    untitled(&titles)?;
                    self.items.push(Item::Declaration(whole));
                    (path, open) = (Vec::new(), Some((Open::Declaration, depth)));
                }
                (Rule::title, _) => {
                    titles.extend(parts.next());
                    (path, open) = (Vec::new(), Some((Open::Title, depth)));
                }
                (Rule::abbreviation, _)
                    if let (Some(name), Some(body)) = (parts.next(), parts.next()) =>
                {
                    let key: &str = &text[name.range()];
                    (self.abbreviations.entry(key).or_default()).push(Abbreviation {
                        name,
                        body,
                        paragraph,
                    });
                    open = Some((Open::Abbreviation(key), depth));
                }
                _ => return Err(self.stray(whole)),
            }
        }
        untitled(&titles)?;
        match self.lines.is_empty() && self.items.is_empty() {
            true => Err(self.stray(Span::default())),
            false => Ok(()),
        }
    }

    fn lengthen(&mut self, item: Open, titles: &mut [Span], line: Span) {
        let last: Option<&mut Span> = match (item, self.items.last_mut()) {
            (Open::Declaration, Some(Item::Declaration(span))) => Some(span),
            (Open::Abbreviation(name), _) => {
                let all = self.abbreviations.get_mut(name);
                all.and_then(|all| all.last_mut())
                    .map(|last| &mut last.body)
            }
            _ => titles.last_mut(),
        };
        if let Some(span) = last {
            span.end = line.end;
        }
    }

    /// Makes the last line a premise of the nearest one that is indented less, or a root.
    fn attach(
        &mut self,
        path: &mut Vec<(usize, usize)>,
        depth: usize,
        titles: &mut Vec<Span>,
        paragraph: usize,
    ) -> Result<(), Error> {
        let root: usize = self.lines.len() - 1;
        let mut sibling: Option<(usize, usize)> = None;
        while let Some(closed) = path.pop_if(|(_, outer)| *outer >= depth) {
            sibling = Some(closed);
        }
        if let Some((other, _)) = sibling.filter(|(_, level)| *level != depth) {
            let error = Error::syntax(
                self.lines[root].span,
                "this step is indented like no step above it",
            );
            return Err(error
                .label(self.lines[other].span, "it is indented less than this")
                .note("a conclusion comes first; its premises follow, all indented alike and more than it"));
        }
        match path.last() {
            Some((conclusion, _)) => self.lines[*conclusion].premises.push(root),
            None => self.items.push(Item::Derivation(Derivation {
                titles: std::mem::take(titles),
                root,
                paragraph,
            })),
        }
        path.push((root, depth));
        Ok(())
    }

    /// The refusal of a line that is of no known kind.
    fn stray(&self, line: Span) -> Error {
        let words: &str = &self.text[line.range()];
        let shape: &str =
            "a step is written `CONTEXT ⊢ TERM : TYPE  [Rule]`, with `|-` for ⊢ in ASCII";
        if words.contains(['∈', '∉', '⊑', '≤']) || words.contains("ftv") {
            return Error::syntax(line, "a side condition is not a step")
                .note("every side condition is checked anyway; to keep the line, begin it with #");
        }
        match words {
            _ if words.contains('⊢') || words.contains("|-") => Error::syntax(
                line,
                "syntax error: a bracket or a string before the turnstile is never closed",
            ),
            _ if self.lines.is_empty() && self.items.is_empty() => {
                Error::syntax(line, "this is neither a certificate nor an outline").note(shape)
            }
            _ => Error::syntax(
                line,
                "syntax error: this line is not a step: it has no turnstile",
            )
            .note(shape),
        }
    }

    /// The items of each theorem. Derivations that define nothing and have contexts of their own
    /// are so many exercises, each with the declarations above it.
    pub fn programs(&self) -> Box<dyn Iterator<Item = Vec<&Item>> + '_> {
        let roots = self.items.iter().filter_map(|item| match item {
            Item::Derivation(derivation) => {
                Some((&self.lines[derivation.root], &derivation.titles))
            }
            Item::Declaration(_) => None,
        });
        let defines =
            |(root, titles): (&Line, &Vec<Span>)| !titles.is_empty() || self.is_definition(root);
        let has_context = |(root, _): (&Line, _)| !root.context.range().is_empty();
        if roots.clone().count() < 2
            || roots.clone().any(defines)
            || !roots.clone().any(has_context)
        {
            return Box::new([self.items.iter().collect()].into_iter());
        }
        let mut declarations: Vec<&Item> = Vec::new();
        Box::new(self.items.iter().filter_map(move |item| match item {
            Item::Declaration(_) => {
                declarations.push(item);
                None
            }
            Item::Derivation(_) => Some([&declarations[..], &[item]].concat()),
        }))
    }

    /// The premises of a line, in order.
    pub fn premises<'o>(&'o self, line: &'o Line) -> impl Iterator<Item = &'o Line> {
        line.premises.iter().map(|position| &self.lines[*position])
    }

    /// The name of the rule that is written beside a line.
    pub fn rule(&self, line: &Line) -> Option<&'t str> {
        line.rule.map(|name| self.slice(name))
    }

    /// Whether a line looks like `let p = e ⇒ Δ`.
    fn is_definition(&self, line: &Line) -> bool {
        self.slice(line.claim).starts_with("let")
            && (line.colons.is_empty() || !line.yields.is_empty())
    }

    /// What stands before a sign in `span`, and what after it.
    pub fn divided(&self, span: Span, sign: Option<&Span>) -> (Span, Option<Span>) {
        let part = |start: u32, end: u32| trimmed(self.text, Span { start, end });
        let before: Span = part(span.start, sign.map_or(span.end, |sign| sign.start));
        (before, sign.map(|sign| part(sign.end, span.end)))
    }

    /// A term may hold a `:` or a `=>` of its own, and a pattern holds neither.
    pub fn claim(&self, line: &Line, is_pattern: bool) -> Result<Claim, Error> {
        let (typing, binds) = self.divided(line.claim, line.yields.first().filter(|_| is_pattern));
        let colon: Option<&Span> = line.colons.iter().rfind(|colon| colon.end <= typing.end);
        match self.divided(typing, colon) {
            (subject, Some(ty)) => Ok(Claim { subject, ty, binds }),
            _ => Err(Error::syntax(
                typing,
                "syntax error: expected `: TYPE` after this",
            )),
        }
    }

    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }
}

/// Whether only comments stand before a line.
fn is_first(text: &str, line: Span) -> bool {
    (text[..line.start as usize].chars()).all(|c| c == '#' || c.is_whitespace())
}

fn untitled(titles: &[Span]) -> Result<(), Error> {
    let lone = |title: &Span| Error::syntax(*title, "no derivation follows this title");
    titles.first().map(lone).map_or(Ok(()), Err)
}

fn step(text: &str, step: Pair<Rule>, number: usize) -> Result<Line, Error> {
    let mut line = Line {
        number,
        span: trimmed(text, span(&step)),
        context: Span::default(),
        claim: Span::default(),
        colons: Vec::new(),
        yields: Vec::new(),
        rule: None,
        premises: Vec::new(),
    };
    for part in step.into_inner().flatten() {
        let here: Span = trimmed(text, span(&part));
        match part.as_rule() {
            Rule::before => line.context = here,
            Rule::claim => line.claim = here,
            Rule::colon => line.colons.push(here),
            Rule::yields => line.yields.push(here),
            Rule::rule => line.rule = Some(here).filter(|name| name.start < name.end),
            _ => {
                return Err(Error::syntax(
                    line.claim,
                    "syntax error: a bracket or a string here is never closed",
                ));
            }
        }
    }
    Ok(line)
}
