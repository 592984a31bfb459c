//! Whether the block for a term's value can be allocated before the term is evaluated.

use super::mode::Mode;
use super::representation::Representation;
use crate::base::stack::deep;
use crate::ir::view::{Definition, Definitions, Expr, Pattern};
use crate::kernel::certificate::{NameId, TermId};
use rustc_hash::FxHashMap;

pub(super) fn is_known(representation: Representation, term: TermId) -> bool {
    let mut sizes = Sizes {
        representation,
        variables: FxHashMap::default(),
    };
    sizes.is_known(term)
}

struct Sizes<'r> {
    representation: Representation<'r>,
    /// For each name, whether the size is known of each of its local bindings, the innermost last.
    variables: FxHashMap<NameId, Vec<bool>>,
}

impl Sizes<'_> {
    fn is_known(&mut self, term: TermId) -> bool {
        let representation: Representation = self.representation;
        deep(|| match representation.bare(term) {
            Expr::Variable(name) => {
                self.variables.get(&name).and_then(|it| it.last()) == Some(&true)
            }
            Expr::Let { definitions, body } => self.is_known_under(definitions, body),
            Expr::LetException { body: last, .. } | Expr::Sequence { second: last, .. } => {
                self.is_known(last)
            }
            Expr::Apply { function, argument } => {
                representation.referenced(function, argument).is_some()
            }
            Expr::Construct {
                constructor,
                argument: Some(argument),
            } if representation.constructor_mode(constructor) == Mode::Return => {
                self.is_known(argument)
            }
            Expr::Record(fields) if representation.record_mode(fields.names) == Mode::Return => {
                self.is_known(fields.values[0])
            }
            Expr::Match { .. } | Expr::Try { .. } | Expr::If { .. } => false,
            Expr::Field { .. } | Expr::Assert(_) => false,
            _ => true,
        })
    }

    /// As in OCaml, only `let x = e` passes a size on, and `e` does not see `x` even after `rec`.
    fn is_known_under(&mut self, definitions: Definitions, body: TermId) -> bool {
        let mut bound: Vec<(NameId, bool)> = Vec::new();
        for Definition { pattern, value } in definitions.iter() {
            match self.representation.certificate.pattern(pattern) {
                Pattern::Variable(name) => bound.push((name, self.is_known(value))),
                _ => self.collect_unknown(pattern, &mut bound),
            }
        }
        for (name, is_known) in &bound {
            self.variables.entry(*name).or_default().push(*is_known);
        }
        let is_known: bool = self.is_known(body);
        for (name, _) in &bound {
            self.variables.entry(*name).or_default().pop();
        }
        is_known
    }

    fn collect_unknown(&self, pattern: TermId, bound: &mut Vec<(NameId, bool)>) {
        let certificate = self.representation.certificate;
        if let Pattern::Variable(name) | Pattern::Alias { name, .. } = certificate.pattern(pattern)
        {
            bound.push((name, false));
        }
        for child in certificate.children(pattern) {
            deep(|| self.collect_unknown(*child, bound));
        }
    }
}
