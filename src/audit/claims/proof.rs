//! The proof of the claims that matching found valid.
//!
//! Each is added to the program as a phrase `∀ᾱ. (x : τ)`, right after the definition of `x`. The
//! program is then typed again, and the kernel must accept the whole.

use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::infer;
use crate::ir::view::{Definitions, Expr, Pattern, TopLevel};
use crate::ir::{Notes, Program, Tables};
use crate::kernel::certificate::{
    Certificate, Generalization, Head, NameId, Phrase, TermId, Type, TypeId,
};
use crate::print::signature::Value;

/// The name that a bare expression is given, so that claims can refer to it. No program can use it.
const CLAIMED_EXPRESSION: &str = "#claimed";

pub(super) struct ValidClaim {
    pub value: Value,
    pub scheme: TypeId,
}

/// `tables` holds the theorem's certificate and the claimed schemes.
pub(super) fn prove(
    mut tables: Tables,
    claims: Vec<ValidClaim>,
    options: &Options,
) -> Result<(), Error> {
    let typed: Vec<Phrase> = std::mem::take(&mut tables.phrases);
    let notes: Notes = chosen_declarations(&tables);
    tables.steps.clear();
    let mut by_phrase: Vec<Vec<ValidClaim>> = typed.iter().map(|_| Vec::new()).collect();
    for claim in claims {
        by_phrase[claim.value.phrase].push(claim);
    }
    let mut phrases: Vec<TermId> = Vec::new();
    for (phrase, claims) in typed.iter().zip(&by_phrase) {
        phrases.extend(with_claims(&mut tables, phrase.term, claims));
    }
    let program = Program {
        tables,
        spans: Vec::new(),
        phrases,
        notes,
    };
    let certificate: Certificate =
        infer::derive(program, options).map_err(|failure| not_proved(failure.error))?;
    let verdict = certificate.check_within(options.limits.work);
    verdict.map(drop).map_err(Error::own)
}

/// The declaration that each constructor and field belongs to in a derivation. The terms do not
/// show what an `open` has put in front, so typing them again could otherwise choose another.
fn chosen_declarations(certificate: &Certificate) -> Notes {
    let mut notes = Notes::default();
    for step in &certificate.steps {
        let owner: TypeId = match (certificate.as_expr(step.term), step.premises.first()) {
            (Some(Expr::Construct { .. } | Expr::Record(_) | Expr::Update { .. }), _) => step.ty,
            (Some(Expr::Field { .. } | Expr::SetField { .. }), Some(record)) => {
                certificate[*record].ty
            }
            _ => continue,
        };
        if let Type::Con(Head::Data(id), _) = certificate[owner] {
            notes.opened_members.insert(step.term, id);
        }
    }
    notes
}

/// The phrases that take the place of `phrase`, and that also assert the claims about its values.
fn with_claims(tables: &mut Tables, phrase: TermId, claims: &[ValidClaim]) -> Vec<TermId> {
    let is_bare: bool = claims.iter().any(|claim| claim.value.name.is_none());
    // A `let` would not generalise the expression under this rule, so it is annotated in place.
    if is_bare && tables.system.generalization == Generalization::Never {
        let mut expression: TermId = phrase;
        for claim in claims {
            expression = asserted(tables, expression, claim.scheme);
        }
        return vec![expression];
    }
    let mut phrases: Vec<TermId> = vec![if is_bare {
        named(tables, phrase)
    } else {
        phrase
    }];
    for claim in claims {
        let name: Option<NameId> = claim.value.name;
        let name: NameId = name.unwrap_or_else(|| tables.name(CLAIMED_EXPRESSION));
        let variable: TermId = tables.add_expr(Expr::Variable(name));
        phrases.push(asserted(tables, variable, claim.scheme));
    }
    phrases
}

/// `let #claimed = expression`
fn named(tables: &mut Tables, expression: TermId) -> TermId {
    let name: NameId = tables.name(CLAIMED_EXPRESSION);
    let pattern: TermId = tables.add_pattern(Pattern::Variable(name));
    tables.add_top_level(TopLevel::Let(Definitions {
        is_recursive: false,
        variables: &[],
        pairs: &[[pattern, expression]],
    }))
}

/// `∀ᾱ. (inner : τ)`, for the scheme `∀ᾱ. τ`.
fn asserted(tables: &mut Tables, inner: TermId, scheme: TypeId) -> TermId {
    let (quantifiers, ty) = tables.scheme(scheme);
    let quantifiers: Vec<TypeId> = quantifiers.to_vec();
    let body: TermId = tables.add_expr(Expr::Annotated { inner, ty });
    tables.add_expr(Expr::Rigid {
        variables: &quantifiers,
        body,
    })
}

/// The program has a type and matching accepted the claims, so a type error is no verdict on either.
fn not_proved(error: Error) -> Error {
    if error.kind() != ErrorKind::IllTyped {
        return error;
    }
    let message = format!("the claims match the types, but could not be proved: {error}");
    Error::new(ErrorKind::Unsupported, message)
}
