//! The core language that the algorithms cover. They may assume that a program passed [`check`].

use super::assertions::Assertion;
use super::binders::{self, LetGroup, Place, bound_names};
use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::ir::Program;
use crate::ir::derived::DerivedExpr;
use crate::ir::view::{Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Certificate, NameId, TermId, Type};
use rustc_hash::FxHashSet;

/// A term that is still to be checked.
#[derive(Clone, Copy)]
enum Unchecked {
    Phrase(TermId),
    Expr(TermId),
    Pattern(TermId),
}

/// Refuses, by name, the first construct that lies outside the core language, and a name that
/// one construct binds twice.
pub(crate) fn check(program: &Program) -> Result<(), Error> {
    let certificate: &Certificate = &program.tables;
    if certificate.system.recursive_types {
        let message =
            "unsupported: --recursive-types, as the classic algorithms have an occurs check";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let phrases = program.phrases.iter().copied().map(Unchecked::Phrase);
    let mut pending: Vec<Unchecked> = phrases.rev().collect();
    while let Some(unchecked) = pending.pop() {
        let (term, uncovered) = match unchecked {
            Unchecked::Phrase(term) => (term, uncovered_phrase(certificate, term)),
            Unchecked::Expr(term) => (term, uncovered_expr(certificate, term)),
            Unchecked::Pattern(term) => (term, uncovered_pattern(certificate, term)),
        };
        let span: Span = program.spans[term.row()];
        if let Some(construct) = uncovered {
            return Err(unsupported(span, construct));
        }
        if let Some(keyword) = go_keyword(certificate, term) {
            return Err(unsupported(program.spans[keyword.row()], "`go`"));
        }
        if let Some(name) = repeated_name(certificate, term) {
            let message = format!("{} is bound twice here", &certificate[name]);
            return Err(Error::ill_typed(span, message));
        }
        for child in binders::children(certificate, term).into_iter().rev() {
            if child.place == Place::Pattern || matches!(unchecked, Unchecked::Pattern(_)) {
                pending.push(Unchecked::Pattern(child.term));
            } else {
                pending.push(Unchecked::Expr(child.term));
            }
        }
    }
    Ok(())
}

fn unsupported(span: Span, construct: &str) -> Error {
    let covered =
        "`explain` covers functions, let, let rec, if, tuples, lists, references and annotations";
    Error::unsupported(span, construct)
        .note(covered)
        .note("`typeproof infer` and `typeproof derive` cover the whole language")
}

fn repeated_name(certificate: &Certificate, term: TermId) -> Option<NameId> {
    let mut seen: FxHashSet<NameId> = FxHashSet::default();
    let names: Vec<NameId> = bound_names(certificate, term);
    names.into_iter().find(|name| !seen.insert(*name))
}

/// What a message calls this phrase, if it is not covered. Its children are not looked at.
fn uncovered_phrase(certificate: &Certificate, phrase: TermId) -> Option<&'static str> {
    match certificate.top_level(phrase) {
        TopLevel::Let(definitions) => {
            uncovered_let(certificate, &LetGroup::new(phrase, definitions))
        }
        TopLevel::Expression(term) => uncovered_expr(certificate, term),
        TopLevel::Types(_) => Some("a type declaration"),
        TopLevel::Exception { .. } => Some("an exception declaration"),
        TopLevel::External { .. } => Some("`external`"),
    }
}

fn uncovered_expr(certificate: &Certificate, term: TermId) -> Option<&'static str> {
    match certificate.expr(term) {
        Expr::Let { definitions, .. } => {
            uncovered_let(certificate, &LetGroup::new(term, definitions))
        }
        Expr::Variable(_)
        | Expr::Literal(_)
        | Expr::Lambda { .. }
        | Expr::Apply { .. }
        | Expr::Annotated { .. }
        | Expr::Exists { .. }
        | Expr::Rigid { .. }
        | Expr::If { .. }
        | Expr::Sequence { .. }
        | Expr::Tuple(_)
        | Expr::List(_)
        | Expr::Cons { .. } => None,
        Expr::Function { .. } => Some("`function`"),
        Expr::Match { .. } => Some("`match`"),
        Expr::Try { .. } => Some("`try`"),
        Expr::For { .. } => Some("a `for` loop"),
        Expr::While { .. } => Some("a `while` loop"),
        Expr::Assert(_) => Some("`assert`"),
        Expr::Lazy(_) => Some("`lazy`"),
        Expr::Array(_) => Some("an array"),
        Expr::Construct { .. } => Some("a constructor"),
        Expr::Record(_) | Expr::Update { .. } => Some("a record"),
        Expr::Field { .. } | Expr::SetField { .. } => Some("a record field"),
        Expr::LetException { .. } => Some("an exception declaration"),
    }
}

fn uncovered_pattern(certificate: &Certificate, pattern: TermId) -> Option<&'static str> {
    match certificate.pattern(pattern) {
        Pattern::Variable(_)
        | Pattern::Wildcard
        | Pattern::Annotated { .. }
        | Pattern::Tuple(_) => None,
        Pattern::Literal(text) if &certificate[text] == "()" => None,
        Pattern::Literal(_) => Some("a constant in a pattern"),
        Pattern::List(_) | Pattern::Cons { .. } => Some("a list pattern"),
        Pattern::Range { .. } => Some("a range pattern"),
        Pattern::Array(_) => Some("an array"),
        Pattern::Lazy(_) => Some("`lazy`"),
        Pattern::Construct { .. } => Some("a constructor"),
        Pattern::Record(_) => Some("a record"),
        Pattern::Or(_) => Some("an or-pattern"),
        Pattern::Alias { .. } => Some("an `as` pattern"),
        Pattern::Exception(_) => Some("`match`"),
    }
}

/// In `let f : 'a. τ = e`, a `_` of τ lies outside the quantifier. The algorithms would read it
/// inside, and so accept too much.
fn uncovered_let(certificate: &Certificate, group: &LetGroup) -> Option<&'static str> {
    if group
        .values()
        .any(|value| asserts_wildcard(certificate, value))
    {
        return Some("`_` in a polymorphic annotation");
    }
    None
}

fn asserts_wildcard(certificate: &Certificate, mut value: TermId) -> bool {
    while let Expr::Exists {
        body,
        is_implicit: true,
        ..
    } = certificate.expr(value)
    {
        value = body;
    }
    let Some(assertion) = Assertion::of(certificate, value) else {
        return false;
    };
    let variables = certificate.variables_of(&[assertion.written]);
    variables.iter().any(|a| certificate[*a] == Type::Var(None))
}

/// The keyword of a term that is a `go`. That is written as a call of a constant, but it binds
/// channels, which no operation does.
fn go_keyword(certificate: &Certificate, term: TermId) -> Option<TermId> {
    let Expr::Apply { function, .. } = certificate.as_expr(term)? else {
        return None;
    };
    matches!(certificate.derived_expr(term)?, DerivedExpr::Go { .. }).then_some(function)
}
