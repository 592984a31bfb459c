//! The lines of an outline, and the trees that their indentation makes of them.

use crate::error::{Error, Span};
use crate::kernel::certificate::Generalization;
use crate::limits::Limits;
use crate::options::Language;
use crate::syntax::{too_deep, with_stack};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/outline.pest"]
struct Grammar;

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

/// What a `system:` line says.
#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    pub span: Span,
    pub language: Option<Language>,
    pub generalization: Option<Generalization>,
    pub recursive_types: bool,
}

/// One entry of a context.
pub(super) enum Entry {
    Binding { name: Span, written: Span },
    Reference(Span),
}

#[derive(Default)]
pub(super) struct Outline<'t> {
    pub text: &'t str,
    pub items: Vec<Item>,
    pub lines: Vec<Line>,
    /// The definitions of each name, in order.
    pub abbreviations: FxHashMap<&'t str, Vec<Abbreviation>>,
}

fn span(pair: &Pair<Rule>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}

/// A span without the space at its ends.
pub(super) fn trimmed(text: &str, span: Span) -> Span {
    let rest: &str = text[span.range()].trim_start();
    let start: usize = span.end as usize - rest.len();
    Span::new(start, start + rest.trim_end().len())
}

fn parse<'t>(start: Rule, text: &'t str, limits: &Limits) -> Result<Pair<'t, Rule>, Error> {
    let parsed = with_stack(text, limits, || Grammar::parse(start, text));
    let mut pairs = parsed.map_err(|failure| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
        let here = Span::new(at, text.ceil_char_boundary(at + 1));
        match failure.variant {
            ErrorVariant::ParsingError { positives, .. }
                if positives.contains(&Rule::expect_separator) =>
            {
                Error::syntax(
                    here,
                    "syntax error: in a context, expected `,` before the next `x : τ`",
                )
            }
            ErrorVariant::ParsingError { .. } => {
                Error::syntax(here, "syntax error: in a context, expected `x : τ`")
            }
            ErrorVariant::CustomError { .. } => too_deep(here, limits),
        }
    })?;
    Ok(pairs.next().expect("a rule that matches gives its pair"))
}

/// The entries of the context that is all of `text`.
pub(super) fn entries(text: &str, limits: &Limits) -> Result<Vec<Entry>, Error> {
    let entry = |pair: Pair<Rule>| match pair.as_rule() {
        Rule::reference => Some(Entry::Reference(span(&pair))),
        _ => {
            let mut parts = pair.into_inner().map(|part| span(&part));
            let (name, written) = (parts.next()?, trimmed(text, parts.next()?));
            Some(Entry::Binding { name, written })
        }
    };
    Ok(parse(Rule::context, text, limits)?
        .into_inner()
        .filter_map(entry)
        .collect())
}

/// The text with its comment lines wiped, since a quote in one would seem to begin a string. Every
/// other byte keeps its place.
pub(super) fn without_remarks(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let content: &str = line.trim_end_matches(['\n', '\r']);
        let signed: bool = content
            .trim_start()
            .starts_with(|c: char| c.is_ascii_punctuation());
        match signed && Grammar::parse(Rule::is_remark, content).is_ok() {
            true => kept.extend(["#", &" ".repeat(content.len() - 1), &line[content.len()..]]),
            false => kept += line,
        }
    }
    kept
}

/// The `system:` line, which stands before every other.
pub(super) fn header(text: &str, limits: &Limits) -> Result<Header, Error> {
    let mut header = Header::default();
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first: &str = lines
        .find(|line| !line.is_empty() && *line != "#")
        .unwrap_or(text);
    let offset: usize = first.as_ptr().addr() - text.as_ptr().addr();
    let Some(system) = parse(Rule::line, first, limits)?
        .into_inner()
        .find(|p| p.as_rule() == Rule::system)
    else {
        return Ok(header);
    };
    header.span = span(&system).shifted(offset);
    for choice in system.into_inner() {
        match (choice.as_rule(), &choice.as_str().to_lowercase()[..]) {
            (Rule::language, "ml") => header.language = Some(Language::Paper),
            (Rule::language, "ocaml") => header.language = Some(Language::Ocaml),
            (Rule::language, _) => header.language = Some(Language::Flr),
            (Rule::generalization, rule) => {
                header.generalization = serde_json::from_value(rule.into()).ok()
            }
            (Rule::recursive, _) => header.recursive_types = true,
            _ => {
                let error = Error::syntax(
                    span(&choice).shifted(offset),
                    "syntax error: no such system",
                );
                return Err(error.note(
                    "the choices are ML, OCaml or FL/R; generalize always, values, relaxed or never; and recursive types",
                ));
            }
        }
    }
    Ok(header)
}

impl Span {
    /// The same bytes, of a text that begins at `offset` in a longer one.
    pub(super) fn shifted(self, offset: usize) -> Self {
        Self::new(self.start as usize + offset, self.end as usize + offset)
    }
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
        last.into_iter().for_each(|span| span.end = line.end);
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
                .note("the premises of a step are all indented alike, and more than it"));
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
        let defines = |(root, titles): (&Line, &Vec<Span>)| {
            !titles.is_empty() || root.is_definition(self.text)
        };
        if roots.clone().count() < 2
            || roots.clone().any(defines)
            || roots
                .clone()
                .all(|(root, _)| root.context.range().is_empty())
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
