//! The texts of the schemes printed so far. Many values of a program have one scheme up to the
//! numbering of its variables, and recognising it is much quicker than printing it.

use crate::kernel::certificate::*;
use crate::print::Printer;
use rustc_hash::FxHashMap;

/// A larger scheme is printed afresh.
const NODES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Con(Head, usize),
    /// The position of a quantified variable's first occurrence, and its hint.
    Var(usize, Option<NameId>),
}

#[derive(Default)]
pub(super) struct Texts {
    known: FxHashMap<Vec<Node>, String>,
}

impl Texts {
    pub fn of(&mut self, printer: &mut Printer, scheme: TypeId) -> String {
        let Some(shape) = shape(printer.certificate, scheme) else {
            return printer.show_value(scheme);
        };
        let text = self
            .known
            .entry(shape)
            .or_insert_with(|| printer.show_value(scheme));
        text.clone()
    }

    /// A declaration may hide a type, which changes how that type is written.
    pub fn forget(&mut self) {
        self.known.clear();
    }
}

/// A small closed scheme level by level.
fn shape(c: &Certificate, scheme: TypeId) -> Option<Vec<Node>> {
    let (quantifiers, body) = c.scheme(scheme);
    let mut rows: Vec<TypeId> = Vec::with_capacity(NODES);
    let mut nodes: Vec<Node> = Vec::with_capacity(16);
    rows.push(body);
    while let Some(&row) = rows.get(nodes.len()) {
        nodes.push(match &c[row] {
            Type::Con(head, arguments) if rows.len() + arguments.len() <= NODES => {
                rows.extend(arguments);
                Node::Con(*head, arguments.len())
            }
            Type::Var(hint) if quantifiers.binary_search(&row).is_ok() => {
                Node::Var(rows.iter().position(|first| *first == row)?, *hint)
            }
            _ => return None,
        });
    }
    Some(nodes)
}
