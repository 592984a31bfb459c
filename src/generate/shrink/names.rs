//! Customary names for the variables of a program that is about to be shown.

use crate::generate::program::parts::{Part, PartMut};
use crate::generate::program::{Definition, Expr, Name, Pattern, Program, VARIABLES};
use std::collections::BTreeMap;

/// The [`VARIABLES`] that suggest a function.
const FUNCTION_NAMES: [Name; 8] = ["f", "g", "h", "k", "m", "n", "p", "q"];

impl Program {
    /// The same program with names that are easier to read, the easiest first. A fault may depend on
    /// shadowing, so the last of them shadows just as this one does.
    pub fn renamings(&self) -> Vec<Program> {
        let unshadowed: Option<Program> = self.with_own_name_for_last_definition();
        unshadowed
            .iter()
            .chain([self])
            .map(Program::with_customary_names)
            .collect()
    }

    /// Shrinking tends to end in `let x = fun x -> …`, where the two have nothing to do with each
    /// other. Nothing can use the last definition unless it is recursive, so it can take any name.
    fn with_own_name_for_last_definition(&self) -> Option<Program> {
        let used: Vec<Name> = Part::Program(self).variables();
        let unused: Name = VARIABLES.into_iter().find(|name| !used.contains(name))?;
        let mut program: Program = self.clone();
        let last = program
            .phrases
            .last_mut()
            .filter(|phrase| !phrase.is_recursive)?;
        let Pattern::Variable(name) = &mut last.items.last_mut()?.pattern else {
            return None;
        };
        *name = unused;
        Some(program)
    }

    /// The same program with f, g, h for its functions and x, y, z for the rest.
    fn with_customary_names(&self) -> Program {
        let mut unused: Vec<Name> = VARIABLES.to_vec();
        let mut new_names: BTreeMap<Name, Name> = BTreeMap::new();
        for old in Part::Program(self).variables() {
            let is_function: bool = self.treats_as_function(old);
            let suitable = unused
                .iter()
                .position(|new| FUNCTION_NAMES.contains(new) == is_function);
            new_names.insert(old, unused.remove(suitable.unwrap_or(0)));
        }
        let mut renamed: Program = self.clone();
        PartMut::Program(&mut renamed).rename(|old| new_names.get(old).unwrap_or(&old));
        renamed
    }

    /// Whether the variable is applied somewhere, or defined by a `fun`.
    fn treats_as_function(&self, name: Name) -> bool {
        let defines_function = |definition: &Definition| {
            definition.pattern == Pattern::Variable(name)
                && matches!(definition.value, Expr::Lambda { .. })
        };
        Part::Program(self).descendants().any(|part| match part {
            Part::Expr(Expr::Apply { function, .. }) => **function == Expr::Variable(name),
            Part::Definitions(definitions) => definitions.items.iter().any(defines_function),
            _ => false,
        })
    }
}
