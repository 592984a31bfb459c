//! How each source text writes variables, contexts, substitutions and its own rules.
//!
//! A field with `#` in it is a template for [`math!`].

use super::text::{Text, math};
use crate::ir::conventions::Conventions;
use crate::ir::substitution::Substitution;
use crate::print::Notation;

/// The most bindings that a growing substitution is written out with at each step.
const MOST_REPEATED_BINDINGS: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Letters {
    pub notation: Notation,
    /// Names for the quantifiers of the prelude's schemes.
    pub quantifiers: [&'static str; 3],
    /// Fresh variables are this letter with an index, counting from `first_index`.
    pub variable: &'static str,
    pub first_index: usize,
    pub context: &'static str,
    /// A context, from its bindings.
    pub whole_context: &'static str,
    /// A context, from the name of another and the bindings that it adds.
    pub extended_context: &'static str,
    pub substitution: &'static str,
    /// A substitution, from its bindings.
    pub whole_substitution: &'static str,
    /// The substitution with no bindings, if it has a sign of its own.
    pub empty_substitution: Option<&'static str>,
    /// One binding, from the variable and its image.
    pub binding: &'static str,
    /// The scheme that generalises a type in a context.
    pub closure: fn(context: Text, ty: Text) -> Text,
    /// The rules for calls of those functions of the prelude that the text takes as primitive.
    pub primitive_rules: &'static [OwnRule],
    /// Whether Robinson's algorithm is stated on a set of equations, rather than on two types.
    pub unifies_sets: bool,
    /// Whether algorithm J passes its substitution in and out of each call, as algorithm R does.
    pub threads_substitution: bool,
}

/// Milner, "A theory of type polymorphism in programming".
pub(crate) const MILNER: Letters = Letters {
    notation: Notation::Math,
    quantifiers: ["α", "β", "γ"],
    variable: "α",
    first_index: 1,
    context: "Γ",
    whole_context: "#",
    extended_context: "#, #",
    substitution: "S",
    whole_substitution: "[#]",
    empty_substitution: None,
    binding: "# ↦ #",
    closure: |context, ty| math!("gen(#, #)", context, ty),
    primitive_rules: &[],
    unifies_sets: false,
    threads_substitution: false,
};

/// Pottier, "A modern eye on ML type inference".
pub(crate) const POTTIER: Letters = Letters {
    extended_context: "#; #",
    ..MILNER
};

/// Lecture notes on schematic derivations, which write contexts and substitutions as sets.
pub(crate) const SCHEMATIC: Letters = Letters {
    first_index: 0,
    context: "E",
    whole_context: "{#}",
    extended_context: "# + {#}",
    whole_substitution: "{#}",
    empty_substitution: Some("∅"),
    closure: |context, ty| math!("Clos(#, #)", ty, context),
    ..MILNER
};

/// Turbak and Gifford, *Design Concepts in Programming Languages*.
pub(crate) const TURBAK_GIFFORD: Letters = Letters {
    quantifiers: ["t", "u", "v"],
    variable: "?v",
    context: "A",
    whole_context: "[#]",
    extended_context: "#[#]",
    whole_substitution: "{#}",
    empty_substitution: Some("∅"),
    binding: "# = #",
    closure: |context, ty| math!("Rgen(#, #)", ty, context),
    threads_substitution: true,
    ..MILNER
};

/// Whether the programs of a language are those of Turbak and Gifford's book. Theirs is the one
/// text whose rules take a list of arguments at once.
pub(crate) fn follows_turbak_and_gifford(conventions: &Conventions) -> bool {
    conventions.has_argument_lists
}

/// Pierce, *Types and Programming Languages*.
pub(crate) const PIERCE: Letters = Letters {
    notation: Notation::Tapl,
    quantifiers: ["X", "Y", "Z"],
    variable: "X",
    substitution: "σ",
    primitive_rules: &[
        OwnRule::new("succ", "Succ"),
        OwnRule::new("pred", "Pred"),
        OwnRule::new("iszero", "IsZero"),
        OwnRule::new("ref", "Ref"),
    ],
    unifies_sets: true,
    ..MILNER
};

/// The names that only Pierce's constraint typing has. Its other rules have the usual names.
pub(crate) mod pierce {
    use super::OwnRule;

    /// What the name of every rule begins with.
    pub(crate) const PREFIX: &str = "CT-";
    /// The rule for a λ whose parameter has no annotation.
    pub(crate) const UNANNOTATED_LAMBDA: &str = "AbsInf";
    pub(crate) const LET_BY_SUBSTITUTION: &str = "LetPoly";
    pub(crate) const LITERALS: &[OwnRule] = &[
        OwnRule::new("0", "Zero"),
        OwnRule::new("true", "True"),
        OwnRule::new("false", "False"),
    ];
}

/// A rule that a text has for one particular constant.
pub(crate) struct OwnRule {
    constant: &'static str,
    name: &'static str,
}

impl OwnRule {
    const fn new(constant: &'static str, name: &'static str) -> Self {
        Self { constant, name }
    }

    /// The name of the rule for `constant`, if it is among `rules`.
    pub fn find(rules: &[Self], constant: &str) -> Option<&'static str> {
        let rule: &Self = rules.iter().find(|rule| rule.constant == constant)?;
        Some(rule.name)
    }
}

impl Letters {
    /// With terms, types and their variables in another notation, if one is asked for.
    pub fn in_notation(self, notation: Option<Notation>) -> Self {
        let Some(notation) = notation else {
            return self;
        };
        let alphabet: &[String] = &notation.style().variables.letters;
        let quantifiers: [&str; 3] = std::array::from_fn(|position| alphabet[position].as_str());
        Self {
            notation,
            quantifiers,
            variable: quantifiers[0],
            ..self
        }
    }

    /// A substitution with all its bindings.
    pub fn write(&self, substitution: &Substitution) -> Text {
        if substitution.is_empty()
            && let Some(sign) = self.empty_substitution
        {
            return math!(sign);
        }
        let bindings = substitution
            .iter()
            .map(|(variable, image)| math!(self.binding, variable, image));
        math!(self.whole_substitution, Text::commas(bindings)).grouped()
    }

    /// The same, unless it has too many bindings to repeat at each step.
    pub fn write_if_short(&self, substitution: &Substitution) -> Option<Text> {
        (substitution.len() <= MOST_REPEATED_BINDINGS).then(|| self.write(substitution))
    }
}
