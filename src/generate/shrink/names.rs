//! Customary names for the variables of a program that is about to be shown.

use crate::generate::program::parts::{Part, PartMut};
use crate::generate::program::{Definition, Definitions, Expr, Name, Pattern, Program, VARIABLES};
use std::collections::BTreeMap;

/// The [`VARIABLES`] that suggest a function.
const FUNCTION_NAMES: [Name; 8] = ["f", "g", "h", "k", "m", "n", "p", "q"];

impl Program {
    /// The same program with names that are easier to read, the easiest first. A fault may depend
    /// on shadowing, so the last of them shadows just as this one does.
    pub fn renamings(&self) -> [Program; 2] {
        [
            self.with_distinct_names().with_customary_names(),
            self.with_customary_names(),
        ]
    }

    /// Shrinking tends to end in `let f = fun f -> f`, where the two binders have nothing to do
    /// with each other. This gives the last definition and each `fun` a name of its own, as far as
    /// there are names.
    fn with_distinct_names(&self) -> Program {
        let mut unused = Part::Program(self).unused_variables().into_iter();
        let mut program: Program = self.edited(|part| {
            if let PartMut::Expr(lambda) = part
                && let Expr::Lambda {
                    parameter: Pattern::Variable(old),
                    ..
                } = *lambda
                && let Some(new) = unused.next()
            {
                PartMut::Expr(lambda).rename(|name| if name == old { new } else { name });
            }
        });
        // Nothing can use the last definition unless it is recursive.
        if let Some(Definitions {
            is_recursive: false,
            items,
        }) = program.phrases.last_mut()
            && let [
                Definition {
                    pattern: Pattern::Variable(name),
                    ..
                },
            ] = &mut items[..]
            && let Some(new) = unused.next()
        {
            *name = new;
        }
        program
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
