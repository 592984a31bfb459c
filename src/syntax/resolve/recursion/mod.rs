//! OCaml's condition on `let rec`: no definition may read one of the names being defined.
//!
//! Typing alone allows `let rec x = x + 1`, which under call by value has no meaning. The check is
//! that of Reynaud, Scherer and Yallop. `uses` gives each variable of a definition a `mode`, and
//! `size` says whether the definition's block can be allocated beforehand. Both depend on the
//! `representation` of values. They read core terms, in which all sugar is gone.

mod mode;
mod representation;
mod size;
mod uses;

use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::limits;
use crate::ir::view::{Definition, Definitions, Expr, Pattern};
use crate::kernel::certificate::{NameId, TermId};
use mode::{Mode, Uses};
use representation::Representation;
use uses::{FloatArrays, UseFinder};

/// The work of checking one term, in the steps that the work limit counts.
const WORK_A_TERM: u64 = 50;

/// What checking one definition found.
struct Finding {
    /// A name of the `let rec` that it needs too soon.
    needed: Option<NameId>,
    /// The arrays that it builds at once.
    arrays: Vec<TermId>,
}

impl Resolver<'_> {
    pub(super) fn check_recursion(&mut self, definitions: Definitions) -> Resolved<()> {
        // An outline is judged by the kernel's rules, which take any term here. Its theorem then
        // has a note that says what is claimed.
        if self.is_outline {
            return Ok(());
        }
        let mut names: Vec<NameId> = Vec::new();
        for Definition { pattern, .. } in definitions.iter() {
            if let Pattern::Variable(name) = self.tables.pattern(pattern) {
                names.push(name);
            }
        }
        for Definition { value, .. } in definitions.iter() {
            let bare: Expr = self.representation().bare(value);
            if !matches!(bare, Expr::Lambda { .. } | Expr::Function { .. }) {
                self.check_definition(value, &names)?;
            }
        }
        Ok(())
    }

    fn representation(&self) -> Representation<'_> {
        Representation {
            certificate: &self.tables,
            scope: &self.scope,
            unboxed: &self.declared.unboxed,
            primitives: &self.primitives,
        }
    }

    fn check_definition(&mut self, value: TermId, names: &[NameId]) -> Resolved<()> {
        let Finding { needed, arrays } = self.examine(value, names, FloatArrays::None)?;
        if let Some(name) = needed {
            return Err(self.needed_too_soon(value, name));
        }
        // An array reads its elements if they may be floats, which only inference can tell.
        if arrays.is_empty()
            || self
                .examine(value, names, FloatArrays::All)?
                .needed
                .is_none()
        {
            return Ok(());
        }
        for array in arrays {
            if let Some(name) = self.examine(value, names, FloatArrays::Only(array))?.needed {
                let error: Error = self
                    .needed_too_soon(value, name)
                    .note("an array reads its elements, unless their type rules out float");
                self.notes.boxed_arrays.insert(array, error);
            }
        }
        Ok(())
    }

    fn examine(
        &mut self,
        value: TermId,
        names: &[NameId],
        float_arrays: FloatArrays,
    ) -> Resolved<Finding> {
        let representation: Representation = self.representation();
        let mut finder = UseFinder::new(representation, float_arrays);
        let uses: Uses = finder.uses(value, Mode::Return);
        // A value whose block is not there beforehand cannot even be mentioned under a function.
        let has_known_size: bool = size::is_known(representation, value);
        let is_needed = |name: &NameId| {
            let mode: Option<Mode> = uses.mode_of(*name);
            mode.is_some_and(|mode| mode > Mode::Guard || !has_known_size)
        };
        let finding = Finding {
            needed: names.iter().copied().find(is_needed),
            arrays: finder.arrays,
        };
        // A term is read once for each `let rec` around it, which could take quadratic time.
        self.work += WORK_A_TERM * finder.steps + names.len() as u64;
        let limit: u64 = self.options.limits.work;
        if self.work > limit {
            return Err(limits::passed("work", limit, "checking `let rec`").at(self.span(value)));
        }
        Ok(finding)
    }

    fn needed_too_soon(&self, value: TermId, name: NameId) -> Error {
        let name: &str = &self.tables[name];
        let message = format!("this definition needs {name} before `let rec` has defined it");
        Error::ill_typed(self.span(value), message)
            .note("a recursive definition must be a function, or data that only stores the name")
    }
}
