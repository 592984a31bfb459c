//! Gathers the lines of an outline into derivations, declarations and abbreviations.

use super::indentation::{self, OpenSteps, Placement};
use super::is_filler;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::outline::document::{Abbreviation, Derivation, Document, Item, Judgement, JudgementId};
use crate::outline::grammar::{Rule, parse, span_of, trimmed};
use pest::iterators::Pair;

const SHAPE_OF_A_STEP: &str =
    "a step is written `CONTEXT ⊢ TERM : TYPE  [Rule]`, with `|-` for ⊢ in ASCII";

/// How a further line of a declaration may begin, even if it is not indented.
const DECLARATION_GOES_ON: [&str; 3] = ["and ", "|", "}"];

/// Reads the lines of a document's text until one is malformed, and keeps those before it.
pub(super) fn read_into(document: &mut Document, limits: &Limits) -> Result<(), Error> {
    let mut lines: Vec<TextLine> = Vec::new();
    for line in parse(Rule::outline, document.text, limits)?.into_inner() {
        let mut pieces = line.into_inner();
        if let Some(indent) = pieces.next() {
            lines.push(TextLine {
                indent: indent.as_str(),
                content: pieces.next(),
            });
        }
    }
    let steps = lines.iter().filter(|line| line.is_step());
    let indents: Vec<&str> = steps.map(|line| line.indent).collect();
    let mut reader = Reader {
        document,
        tab_width: indentation::tab_width(&indents),
        line_number: 0,
        paragraph: 0,
        open_steps: OpenSteps::default(),
        titles: Vec::new(),
        unfinished: None,
    };
    for line in lines {
        reader.read(line)?;
    }
    reader.finish()
}

struct TextLine<'t> {
    indent: &'t str,
    /// A blank line has none.
    content: Option<Pair<'t, Rule>>,
}

impl TextLine<'_> {
    fn is_step(&self) -> bool {
        self.content.as_ref().map(Pair::as_rule) == Some(Rule::step)
    }
}

/// What the last line began, which the next may continue. A step is never continued.
#[derive(Clone, Copy)]
struct Unfinished<'t> {
    kind: UnfinishedKind<'t>,
    column: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum UnfinishedKind<'t> {
    Declaration,
    Title,
    Abbreviation { name: &'t str },
}

struct Reader<'d, 't> {
    document: &'d mut Document<'t>,
    tab_width: usize,
    /// From 1.
    line_number: usize,
    paragraph: usize,
    open_steps: OpenSteps,
    /// The titles that wait for their derivation.
    titles: Vec<Span>,
    unfinished: Option<Unfinished<'t>>,
}

impl<'t> Reader<'_, 't> {
    fn read(&mut self, line: TextLine<'t>) -> Result<(), Error> {
        self.line_number += 1;
        let Some(content) = line.content else {
            self.paragraph += 1;
            self.unfinished = None;
            return Ok(());
        };
        let column: usize = indentation::width(line.indent, self.tab_width);
        let span: Span = self.span_of(&content);
        if let Some(kind) = self.continued_by(&content, column) {
            self.lengthen(kind, span);
            return Ok(());
        }
        match content.as_rule() {
            Rule::comment => self.comment(span),
            Rule::system => self.system_line(span),
            Rule::step => self.step(content, column),
            Rule::declaration => self.declaration(span, column),
            Rule::title => {
                self.title(content, column);
                Ok(())
            }
            Rule::abbreviation => {
                self.abbreviation(content, column);
                Ok(())
            }
            _ => Err(self.unknown_line(span)),
        }
    }

    fn finish(self) -> Result<(), Error> {
        self.require_no_title()?;
        if self.document.items.is_empty() {
            return Err(self.unknown_line(Span::default()));
        }
        Ok(())
    }

    fn span_of(&self, pair: &Pair<Rule>) -> Span {
        trimmed(self.document.text, span_of(pair))
    }

    /// What a line continues, if it is no line of its own.
    fn continued_by(&self, content: &Pair<Rule>, column: usize) -> Option<UnfinishedKind<'t>> {
        let unfinished: Unfinished = self.unfinished?;
        let text: &str = content.as_str().trim_start();
        let continues_declaration: bool = unfinished.kind == UnfinishedKind::Declaration
            && DECLARATION_GOES_ON
                .iter()
                .any(|start| text.starts_with(start));
        let continues: bool = match content.as_rule() {
            Rule::other => continues_declaration || column > unfinished.column,
            // `and t = …` has the form of an abbreviation too.
            Rule::abbreviation => continues_declaration,
            _ => false,
        };
        continues.then_some(unfinished.kind)
    }

    /// Makes what is unfinished reach to the end of `line`.
    fn lengthen(&mut self, kind: UnfinishedKind, line: Span) {
        let span: Option<&mut Span> = match kind {
            UnfinishedKind::Declaration => match self.document.items.last_mut() {
                Some(Item::Declaration(span)) => Some(span),
                _ => None,
            },
            UnfinishedKind::Title => self.titles.last_mut(),
            UnfinishedKind::Abbreviation { name } => {
                let definitions = self.document.abbreviations.get_mut(name);
                let last = definitions.and_then(|definitions| definitions.last_mut());
                last.map(|abbreviation| &mut abbreviation.body)
            }
        };
        if let Some(span) = span {
            span.end = line.end;
        }
    }

    fn comment(&mut self, span: Span) -> Result<(), Error> {
        let text: &str = self.document.slice(span);
        if text.starts_with("(*") && !text.contains("*)") {
            let opening = Span::new(0, "(*".len()).shifted(span.start as usize);
            return Err(Error::syntax(opening, "this comment is never closed"));
        }
        // To the grammar, all of a `(* … *)` is one line.
        self.line_number += text.matches('\n').count();
        Ok(())
    }

    /// The first line has been read already. Any later one would go unheeded.
    fn system_line(&self, span: Span) -> Result<(), Error> {
        let before: &str = &self.document.text[..span.start as usize];
        if before.chars().all(is_filler) {
            return Ok(());
        }
        let message = "syntax error: `system:` must be the first line";
        Err(Error::syntax(span, message))
    }

    fn declaration(&mut self, span: Span, column: usize) -> Result<(), Error> {
        self.require_no_title()?;
        self.document.items.push(Item::Declaration(span));
        self.open_steps.close_all();
        let kind = UnfinishedKind::Declaration;
        self.unfinished = Some(Unfinished { kind, column });
        Ok(())
    }

    fn title(&mut self, title: Pair<Rule>, column: usize) {
        for text in title.into_inner() {
            self.titles.push(self.span_of(&text));
        }
        self.open_steps.close_all();
        let kind = UnfinishedKind::Title;
        self.unfinished = Some(Unfinished { kind, column });
    }

    fn abbreviation(&mut self, line: Pair<Rule>, column: usize) {
        let mut pieces = line.into_inner();
        let (Some(name), Some(body)) = (pieces.next(), pieces.next()) else {
            unreachable!("the grammar gives an abbreviation a name and a body");
        };
        let abbreviation = Abbreviation {
            name: self.span_of(&name),
            body: self.span_of(&body),
            paragraph: self.paragraph,
        };
        let name: &'t str = self.document.slice(abbreviation.name);
        let definitions = self.document.abbreviations.entry(name).or_default();
        definitions.push(abbreviation);
        let kind = UnfinishedKind::Abbreviation { name };
        self.unfinished = Some(Unfinished { kind, column });
    }

    fn step(&mut self, step: Pair<Rule>, column: usize) -> Result<(), Error> {
        let judgement: Judgement = self.judgement(step)?;
        let id: JudgementId = judgement.id;
        self.document.judgements.push(judgement);
        self.unfinished = None;
        match self.open_steps.place(id, column) {
            Placement::Root => self.document.items.push(Item::Derivation(Derivation {
                titles: std::mem::take(&mut self.titles),
                root: id,
                paragraph: self.paragraph,
            })),
            Placement::PremiseOf(conclusion) => {
                self.document.judgements[conclusion.0].premises.push(id);
            }
            Placement::ShallowerThan(sibling) => return Err(self.unevenly_indented(id, sibling)),
        }
        Ok(())
    }

    fn judgement(&self, step: Pair<Rule>) -> Result<Judgement, Error> {
        let mut judgement = Judgement {
            id: JudgementId(self.document.judgements.len()),
            line: self.line_number,
            span: self.span_of(&step),
            context: Span::default(),
            claim: Span::default(),
            colons: Vec::new(),
            double_arrows: Vec::new(),
            rule: None,
            premises: Vec::new(),
        };
        for piece in step.into_inner().flatten() {
            let span: Span = self.span_of(&piece);
            match piece.as_rule() {
                Rule::before_turnstile => judgement.context = span,
                Rule::claim => judgement.claim = span,
                Rule::colon => judgement.colons.push(span),
                Rule::double_arrow => judgement.double_arrows.push(span),
                Rule::rule_name if !span.range().is_empty() => judgement.rule = Some(span),
                Rule::unclosed => {
                    let message = "syntax error: a bracket or a string here is never closed";
                    return Err(Error::syntax(judgement.claim, message));
                }
                _ => {}
            }
        }
        Ok(judgement)
    }

    fn require_no_title(&self) -> Result<(), Error> {
        match self.titles.first() {
            Some(title) => Err(Error::syntax(*title, "no derivation follows this title")),
            None => Ok(()),
        }
    }

    fn unevenly_indented(&self, step: JudgementId, sibling: JudgementId) -> Error {
        let span_of = |id: JudgementId| self.document.judgement(id).span;
        Error::syntax(span_of(step), "this step is indented like no step above it")
            .label(span_of(sibling), "it is indented less than this")
            .note(
                "a conclusion comes first; its premises follow, all indented alike and more than it",
            )
    }

    /// The refusal of a line that is of no known kind.
    fn unknown_line(&self, span: Span) -> Error {
        let text: &str = self.document.slice(span);
        if text.contains(['∈', '∉', '⊑', '≤']) || text.contains("ftv") {
            return Error::syntax(span, "a side condition is not a step")
                .note("every side condition is checked anyway; to keep the line, begin it with #");
        }
        if text.contains('⊢') || text.contains("|-") {
            let message =
                "syntax error: a bracket or a string before the turnstile is never closed";
            return Error::syntax(span, message);
        }
        let message: &str = if self.document.items.is_empty() {
            "this is neither a certificate nor an outline"
        } else {
            "syntax error: this line is not a step: it has no turnstile"
        };
        Error::syntax(span, message).note(SHAPE_OF_A_STEP)
    }
}
