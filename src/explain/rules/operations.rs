//! The forms that bind nothing. `bottom_up` and `top_down` give their rules.

use super::operators::{ArgumentListCall, Operator};
use crate::explain::store::Store;
use crate::kernel::certificate::{Head, NameId, TermId, TypeId};
use crate::kernel::literals::literal_type;

pub(crate) struct Operation {
    pub term: TermId,
    pub form: OperationForm,
    /// Present if the tables write the form as a call of a hidden constant. No algorithm visits
    /// that constant, but the certificate needs its type.
    pub hidden_call: Option<ArgumentListCall>,
}

pub(crate) enum OperationForm {
    Literal(NameId),
    If {
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
    },
    /// `statements; last`
    Sequence {
        statements: Vec<TermId>,
        last: TermId,
    },
    Tuple(Vec<TermId>),
    List(Vec<TermId>),
    Cons {
        head: TermId,
        tail: TermId,
    },
    /// `(inner : written)`
    Annotated {
        inner: TermId,
        written: TypeId,
    },
    Operator(Operator),
    /// `(E₀ E₁ … Eₙ)`
    Call(ArgumentListCall),
}

impl Operation {
    pub fn new(term: TermId, form: OperationForm) -> Self {
        Self {
            term,
            form,
            hidden_call: None,
        }
    }
}

/// The type of a literal, in an expression or in a pattern.
pub(super) fn type_of_literal(store: &mut Store, text: NameId) -> TypeId {
    // No front end makes a literal that the kernel cannot read, and the kernel would refuse one.
    let head: Head = literal_type(&store.tables[text]).unwrap_or(Head::Unit);
    store.base(head)
}
