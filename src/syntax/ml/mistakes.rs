//! Why parsing stopped, in words: what was wanted there, or which construct is not covered.

use super::grammar::{Boundaries, Rule};
use super::token::Token;
use super::tokens::Tokens;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::nesting::too_deep;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

mod refused {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/ml_refused.pest"]
    pub(super) struct Grammar;
}

const LABELS: &str = "labelled and optional arguments";
const EXTENSIBLE_TYPES: &str = "extensible variant types";

/// How much text is enough to tell which construct begins there.
const LONGEST_BEGINNING: usize = 200;

/// What a rule for a mistake says of the token at which it matched.
#[derive(Clone, Copy)]
enum Complaint {
    Unexpected,
    Missing(&'static str),
    Unsupported(&'static str),
}

fn complaint(rule: Rule) -> Option<Complaint> {
    Some(match rule {
        Rule::unexpected => Complaint::Unexpected,
        Rule::missing_expression => Complaint::Missing("an expression"),
        Rule::missing_pattern => Complaint::Missing("a pattern"),
        Rule::missing_type => Complaint::Missing("a type"),
        Rule::missing_name => Complaint::Missing("a name"),
        Rule::missing_constructor => Complaint::Missing("a constructor"),
        Rule::missing_string => Complaint::Missing("a string"),
        Rule::missing_equals => Complaint::Missing("`=`"),
        Rule::missing_colon => Complaint::Missing("`:`"),
        Rule::missing_arrow => Complaint::Missing("`->`"),
        Rule::missing_dot => Complaint::Missing("`.`"),
        Rule::missing_in => Complaint::Missing("`in`"),
        Rule::missing_with => Complaint::Missing("`with`"),
        Rule::missing_then => Complaint::Missing("`then`"),
        Rule::missing_to => Complaint::Missing("`to`"),
        Rule::missing_do => Complaint::Missing("`do`"),
        Rule::missing_done => Complaint::Missing("`done`"),
        Rule::missing_end => Complaint::Missing("`end`"),
        Rule::missing_parenthesis => Complaint::Missing("`)`"),
        Rule::missing_bracket => Complaint::Missing("`]`"),
        Rule::missing_brace => Complaint::Missing("`}`"),
        Rule::unsupported_label => Complaint::Unsupported(LABELS),
        Rule::unsupported_gadt => Complaint::Unsupported("GADTs"),
        Rule::unsupported_inline_record => Complaint::Unsupported("inline records"),
        Rule::unsupported_extensible_type => Complaint::Unsupported(EXTENSIBLE_TYPES),
        Rule::unsupported_reexport => {
            Complaint::Unsupported("re-exported types and rebound exceptions")
        }
        _ => return None,
    })
}

fn refused_construct(rule: refused::Rule) -> Option<&'static str> {
    Some(match rule {
        refused::Rule::modules => "modules, functors and signatures",
        refused::Rule::objects => "objects and classes",
        refused::Rule::labels => LABELS,
        refused::Rule::polymorphic_variants => "polymorphic variants",
        refused::Rule::coercions => "coercions",
        refused::Rule::extensions => "extension nodes",
        refused::Rule::directives => "toplevel directives",
        refused::Rule::private_types => "private types and type constraints",
        refused::Rule::extensible_types => EXTENSIBLE_TYPES,
        refused::Rule::index_operators => "big arrays and user-defined index operators",
        refused::Rule::refutations => "refutation cases, which belong to GADTs",
        _ => return None,
    })
}

/// Explains the first mistake in a parse that began at the token `start`.
pub(super) fn explain(mut boundaries: Boundaries, tokens: &Tokens, start: usize) -> Error {
    let first_mistake = boundaries.find_map(|boundary| {
        let rule: Rule = boundary.begins.filter(|rule| complaint(*rule).is_some())?;
        Some((rule, boundary.position))
    });
    let (rule, position) = first_mistake.unwrap_or((Rule::unexpected, usize::MAX));
    Mistake::new(rule, tokens, start, position).explain()
}

/// Explains why pest gave up. The grammar takes any tokens, so it must have run out of stack.
pub(super) fn explain_failure(
    failure: &pest::error::Error<Rule>,
    tokens: &Tokens,
    start: usize,
    limits: &Limits,
) -> Error {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = failure.location;
    let mistake = Mistake::new(Rule::unexpected, tokens, start, start + offset);
    match failure.variant {
        ErrorVariant::CustomError { .. } => too_deep(mistake.span(), limits),
        ErrorVariant::ParsingError { .. } => mistake.explain(),
    }
}

struct Mistake<'t> {
    /// The rule for a mistake that matched.
    rule: Rule,
    tokens: &'t Tokens<'t>,
    /// The token at which the phrase began.
    start: usize,
    /// The token at which the rule matched.
    position: usize,
}

/// The beginning of a construct that typeproof does not cover.
struct Refusal {
    rule: refused::Rule,
    span: Span,
}

impl<'t> Mistake<'t> {
    fn new(rule: Rule, tokens: &'t Tokens<'t>, start: usize, position: usize) -> Self {
        Self {
            rule,
            tokens,
            start,
            position: position.min(tokens.kinds.len() - 1),
        }
    }

    fn token(&self) -> Token {
        self.tokens.kind(self.position)
    }

    fn span(&self) -> Span {
        self.tokens.spans[self.position]
    }

    fn text(&self) -> &'t str {
        &self.tokens.text[self.span().range()]
    }

    fn explain(&self) -> Error {
        let complaint: Complaint = complaint(self.rule).unwrap_or(Complaint::Unexpected);
        let particular: Option<Error> = self
            .unreadable_text()
            .or_else(|| self.misplaced_construct())
            .or_else(|| self.uncovered_construct());
        match (complaint, particular) {
            (Complaint::Unsupported(construct), _) => Error::unsupported(self.span(), construct),
            (_, Some(error)) => error,
            (Complaint::Missing(wanted), None) => self.missing(wanted),
            (Complaint::Unexpected, None) => self.unexpected(),
        }
    }

    /// What the lexer could not read.
    fn unreadable_text(&self) -> Option<Error> {
        if self.token() != Token::Unknown {
            return None;
        }
        let error = |message: &str| Error::syntax(self.span(), message);
        Some(match self.text() {
            "(*" => error("this comment is never closed").note(
                "a comment ends at `*)`; a `\"` inside it begins a string, which must end first",
            ),
            "[@" => error("this attribute is never closed"),
            text if text.starts_with(['"', '{']) => error("this string is never closed"),
            text if text.starts_with(char::is_control) => {
                error(&format!("this is not text: it has the character {text:?}"))
            }
            _ => return None,
        })
    }

    /// A construct that is covered, but not in this place.
    fn misplaced_construct(&self) -> Option<Error> {
        let span: Span = self.span();
        let is_after_pattern: bool =
            matches!(self.rule, Rule::missing_equals | Rule::missing_arrow);
        let is_before_type: bool = self.tokens.kind(self.position + 1) == Token::Type;
        Some(match (self.token(), self.rule) {
            (Token::Forall | Token::ForallWord, Rule::missing_type) => Error::unsupported(
                span,
                "a quantifier inside a type, or on a parameter",
            )
            .note(
                "Hindley-Milner quantifies only the type of a `let`; --lang system-f goes further",
            ),
            (Token::LeftParenthesis, Rule::missing_pattern) if is_before_type => {
                Error::syntax(span, "syntax error: `(type …)` can only be a parameter")
            }
            (Token::Lazy, _) if is_after_pattern => {
                Error::syntax(span, "syntax error: a `lazy` parameter needs parentheses")
            }
            _ => return None,
        })
    }

    /// A construct of OCaml outside Hindley-Milner.
    fn uncovered_construct(&self) -> Option<Error> {
        // An index operator begins as a field does, so parsing stops inside it.
        let index_operator: Option<Refusal> = self
            .refusal_at(self.position.saturating_sub(1))
            .filter(|refusal| refusal.rule == refused::Rule::index_operators);
        let Refusal { rule, span } = index_operator.or_else(|| self.refusal_at(self.position))?;
        let text: &str = &self.tokens.text[span.range()];
        // A pattern can begin with `module`, and with no other of these keywords.
        let is_keyword: bool = text != "module" && text.bytes().all(|it| it.is_ascii_lowercase());
        if is_keyword && matches!(self.rule, Rule::missing_pattern | Rule::missing_name) {
            let message = format!("syntax error: `{text}` is a keyword, and cannot be a name");
            return Some(Error::syntax(span, message));
        }
        Some(Error::unsupported(span, refused_construct(rule)?))
    }

    fn refusal_at(&self, position: usize) -> Option<Refusal> {
        let text: &str = self.tokens.text;
        let start: usize = self.tokens.spans[position].start as usize;
        let beginning: &str = &text[start..text.floor_char_boundary(start + LONGEST_BEGINNING)];
        let mut matched = refused::Grammar::parse(refused::Rule::refused, beginning).ok()?;
        let construct = matched.next()?;
        Some(Refusal {
            rule: construct.as_rule(),
            span: Span::new(start, start + construct.as_str().len()),
        })
    }

    fn missing(&self, wanted: &str) -> Error {
        let message = format!("syntax error: expected {wanted}, found {}", self.found());
        let error = Error::syntax(self.span(), message);
        let lacks_closer: bool = matches!(
            self.rule,
            Rule::missing_parenthesis | Rule::missing_bracket | Rule::missing_brace
        );
        match self.innermost_open_bracket() {
            Some(opener) if lacks_closer => error.label(opener, "opened here"),
            _ => error,
        }
    }

    fn unexpected(&self) -> Error {
        let message = format!("syntax error: {} cannot stand here", self.found());
        let error = Error::syntax(self.span(), message);
        if matches!(self.token(), Token::In | Token::Let) {
            return error.note("after a definition, `let … in …` needs `;;` before it");
        }
        error
    }

    fn found(&self) -> String {
        match self.token() {
            Token::EndOfInput => "the end of the input".into(),
            Token::Literal if self.text().starts_with(['"', '{']) => "a string".into(),
            _ => format!("`{}`", self.text()),
        }
    }

    fn innermost_open_bracket(&self) -> Option<Span> {
        let mut open: Vec<Span> = Vec::new();
        for position in self.start..self.position {
            let token: Token = self.tokens.kind(position);
            if token.opens_bracket() {
                open.push(self.tokens.spans[position]);
            } else if token.closes_bracket() {
                open.pop();
            }
        }
        open.pop()
    }
}
