//! How each text writes variables, contexts and substitutions.

use super::prelude::*;
use crate::print::Notation;

#[derive(Clone, Copy)]
pub(super) struct Letters {
    pub notation: Notation,
    /// Names for the quantifiers of the prelude's schemes.
    pub quantifiers: [&'static str; 3],
    /// The stem of fresh variables, and the index of the first.
    pub variable: (&'static str, usize),
    pub context: &'static str,
    /// A context written out, and one that extends another.
    pub extension: [&'static str; 2],
    pub substitution: &'static str,
    /// A substitution around its bindings, and one binding.
    pub bindings: [&'static str; 2],
    /// The scheme made from a context and a type.
    pub closure: fn(Line, Line) -> Line,
    /// The prelude's functions that have a rule of their own, each with the name of the rule.
    pub primitives: &'static [(&'static str, &'static str)],
    /// Whether Robinson's algorithm is stated on a set of equations, rather than on two types.
    pub unifies_sets: bool,
}

pub(super) const MILNER: Letters = Letters {
    notation: Notation::Math,
    quantifiers: ["α", "β", "γ"],
    variable: ("α", 1),
    context: "Γ",
    extension: ["#", "#, #"],
    substitution: "S",
    bindings: ["[#]", "# ↦ #"],
    closure: |context, ty| math!("gen(#, #)", context, ty),
    primitives: &[],
    unifies_sets: false,
};

pub(super) const POTTIER: Letters = Letters {
    extension: ["#", "#; #"],
    ..MILNER
};

pub(super) const PIERCE: Letters = Letters {
    notation: Notation::Tapl,
    quantifiers: ["X", "Y", "Z"],
    variable: ("X", 1),
    substitution: "σ",
    primitives: &[
        ("succ", "Succ"),
        ("pred", "Pred"),
        ("iszero", "IsZero"),
        ("ref", "Ref"),
    ],
    unifies_sets: true,
    ..MILNER
};

pub(super) const SCHEMATIC: Letters = Letters {
    variable: ("α", 0),
    context: "E",
    extension: ["{#}", "# + {#}"],
    bindings: ["{#}", "# ↦ #"],
    closure: |context, ty| math!("Clos(#, #)", ty, context),
    ..MILNER
};

pub(super) const TURBAK_GIFFORD: Letters = Letters {
    quantifiers: ["t", "u", "v"],
    variable: ("?v", 1),
    context: "A",
    extension: ["[#]", "#[#]"],
    bindings: ["{#}", "# = #"],
    closure: |context, ty| math!("Rgen(#, #)", ty, context),
    ..MILNER
};

impl Letters {
    /// With terms, types and their variables in another notation, if one is asked for.
    pub fn in_notation(self, notation: Option<Notation>) -> Self {
        let Some(notation) = notation else {
            return self;
        };
        let quantifiers: [&str; 3] = match notation {
            Notation::Math => MILNER.quantifiers,
            Notation::Tapl => PIERCE.quantifiers,
            Notation::Ocaml => ["a", "b", "c"],
        };
        let variable = (quantifiers[0], self.variable.1);
        Self {
            notation,
            quantifiers,
            variable,
            ..self
        }
    }
}
