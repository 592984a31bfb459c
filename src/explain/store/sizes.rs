//! How many nodes types and terms have when written out, which may be exponential in their rows.

use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, TermId, Type, TypeId};

/// The size of each row, up to the last that has been asked about. The parts of a row are earlier
/// rows, so one pass from the start measures each without recursion.
#[derive(Default)]
pub(super) struct Sizes {
    types: Vec<u32>,
    terms: Vec<u32>,
}

impl Sizes {
    pub fn of_type(&mut self, certificate: &Certificate, ty: TypeId) -> u32 {
        for row in self.types.len()..=ty.row() {
            let parts: &[TypeId] = match &certificate.types[row] {
                Type::Var(_) => &[],
                Type::Con(_, arguments) => arguments,
                Type::Forall(_, body) => std::slice::from_ref(body),
            };
            let size: u32 = node_size(parts.iter().map(|part| self.types[part.row()]));
            self.types.push(size);
        }
        self.types[ty.row()]
    }

    pub fn of_term(&mut self, certificate: &Certificate, term: TermId) -> u32 {
        for row in self.terms.len()..=term.row() {
            let unmeasured = TermId(row as u32);
            let children = certificate.children(unmeasured).iter();
            let mut size: u32 = node_size(children.map(|child| self.terms[child.row()]));
            // An annotated pattern has the same form as an annotated expression.
            if let Some(Expr::Annotated { ty, .. }) = certificate.as_expr(unmeasured) {
                size = size.saturating_add(self.of_type(certificate, ty));
            }
            self.terms.push(size);
        }
        self.terms[term.row()]
    }
}

/// The size of a node with parts of these sizes.
fn node_size(parts: impl Iterator<Item = u32>) -> u32 {
    parts.fold(1, u32::saturating_add)
}
