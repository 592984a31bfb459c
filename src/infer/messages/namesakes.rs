//! Tells apart the types of one name in a message, as OCaml does.
//!
//! Where a message mentions a `t` that a later declaration hides, the `t` in scope is `t/1`, and
//! the hidden ones are `t/2`, `t/3` and so on, in order of appearance.

use super::Reporter;
use crate::kernel::certificate::{DataId, Head, TypeId};
use crate::print::Printer;
use crate::print::style::Style;
use rustc_hash::FxHashMap;

impl<'r> Reporter<'r> {
    /// A printer for a message that shows these types.
    pub(super) fn printer_for(&self, types: &[TypeId]) -> Printer<'r> {
        let mut printer = Printer::at_start(self.partial, Style::ocaml());
        for (head, name) in self.numbered_names(&self.partial.constructors_of(types)) {
            printer.name_head(head, name);
        }
        printer
    }

    /// The name of a declared type, in a message that shows no other.
    pub(super) fn show_declared(&self, data: DataId) -> String {
        let head = Head::Data(data);
        self.numbered_names(&[head])
            .remove(&head)
            .unwrap_or_else(|| self.partial.spelling(head).into())
    }

    /// The names of the type constructors that need a number, if a message mentions `heads`.
    fn numbered_names(&self, heads: &[Head]) -> FxHashMap<Head, String> {
        let mut visible: FxHashMap<&str, Head> = FxHashMap::default();
        for &data in &self.declarations_in_scope {
            let head = Head::Data(data);
            visible.insert(self.partial.spelling(head), head);
        }
        let mut last_numbers: FxHashMap<&str, usize> = FxHashMap::default();
        let mut names: FxHashMap<Head, String> = FxHashMap::default();
        for &head in heads {
            let name: &str = self.partial.spelling(head);
            // Arrows and tuples are written as signs, so a type called `tuple` hides nothing.
            if let Some(&in_scope) = visible.get(name)
                && in_scope != head
                && !matches!(head, Head::Arrow | Head::Tuple)
            {
                let number: &mut usize = last_numbers.entry(name).or_insert(1);
                *number += 1;
                names.insert(head, format!("{name}/{number}"));
                names.insert(in_scope, format!("{name}/1"));
            }
        }
        names
    }
}
