//! Writes `…` for the long parts of a long term, which the calls on those parts go on to show.

use crate::explain::source::binders::{self, Child, Place};
use crate::explain::store::Store;
use crate::ir::view::Expr;
use crate::kernel::certificate::{NameId, TermId};

/// In nodes, the longest term that is written in full.
const LONGEST_WHOLE_TERM: usize = 30;

/// In nodes, the longest part that a longer term keeps.
const LONGEST_KEPT_PART: usize = 12;

/// How many applications below the root of `f a b c` are kept, so that an operator stays in view.
const KEPT_APPLICATIONS: usize = 3;

/// A term like `term` that is short enough to repeat at every call.
pub(super) fn shortened(store: &mut Store, term: TermId) -> TermId {
    if store.term_size(term) <= LONGEST_WHOLE_TERM {
        return term;
    }
    elide_children(store, term, KEPT_APPLICATIONS)
}

/// What the reader sees as one form may be several rows: an operator with its operands, a call
/// with its argument list, or anything under an implicit `∃`. Those rows are all kept.
fn elide_children(store: &mut Store, term: TermId, applications: usize) -> TermId {
    let has_argument_lists: bool = store.tables.conventions().has_argument_lists;
    let mut children: Vec<TermId> = Vec::new();
    for Child { term: child, place } in binders::children(&store.tables, term) {
        if place == Place::Pattern {
            children.push(child);
            continue;
        }
        children.push(
            match (store.tables.as_expr(term), store.tables.expr(child)) {
                (Some(Expr::Apply { function, .. }), Expr::Apply { .. })
                    if child == function && applications > 0 && !has_argument_lists =>
                {
                    elide_children(store, child, applications - 1)
                }
                (Some(Expr::Apply { argument, .. }), Expr::Tuple(_))
                    if child == argument && has_argument_lists =>
                {
                    elide_children(store, child, 0)
                }
                (Some(Expr::Exists { is_implicit, .. }), _) if is_implicit => {
                    elide_children(store, child, applications)
                }
                _ => elide_if_long(store, child),
            },
        );
    }
    store.tables.copy_with_children(term, children)
}

fn elide_if_long(store: &mut Store, term: TermId) -> TermId {
    if store.term_size(term) <= LONGEST_KEPT_PART {
        return term;
    }
    let ellipsis: NameId = store.tables.name("…");
    store.tables.add_expr(Expr::Variable(ellipsis))
}
