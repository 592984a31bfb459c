//! Polymorphic annotations. The tables write `(e : ∀ā. τ)` as `∀ā. (e : τ)`.

use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, Generalization, TermId, TypeId};

/// `∀ variables. (body : written)`
pub(crate) struct Assertion {
    pub variables: Vec<TypeId>,
    pub written: TypeId,
    pub body: TermId,
    /// The term `(body : written)`.
    pub annotated: TermId,
}

impl Assertion {
    /// The assertion that an expression is, if it is one.
    pub fn of(certificate: &Certificate, term: TermId) -> Option<Self> {
        let Expr::Rigid { variables, body } = certificate.expr(term) else {
            return None;
        };
        let Expr::Annotated { inner, ty } = certificate.expr(body) else {
            return None;
        };
        Some(Self {
            variables: variables.to_vec(),
            written: ty,
            body: inner,
            annotated: body,
        })
    }

    /// The assertion at whose scheme a recursive definition may call itself, if it has one.
    pub fn of_recursive(certificate: &Certificate, value: TermId) -> Option<Self> {
        // Under `never` no name is polymorphic, not even inside its own definition.
        if certificate.system.generalization == Generalization::Never {
            return None;
        }
        Self::of(certificate, value)
    }
}
