//! The built-in styles. Each of the others is that of papers, with some changes.

use super::{Metavariables, Numbering, Replacement, Style, Symbols, TypeStyle, VariableStyle};
use crate::ir::conventions::ConcreteSyntax;
use std::collections::BTreeMap;
use std::sync::LazyLock;

impl Style {
    /// As in papers.
    pub fn math() -> &'static Self {
        static MATH: LazyLock<Style> = LazyLock::new(|| Style {
            syntax: ConcreteSyntax::Paper,
            symbols: Symbols {
                arrow: "→".into(),
                times: "×".into(),
                type_lambda: "Λ".into(),
            },
            variables: VariableStyle {
                // The letters left out look Latin, bind, or name something else: ι λ μ ο π σ τ υ.
                letters: letters("αβγδεζηθκρ"),
                sigil: String::new(),
                numbering: Numbering::Subscript,
                weak: "'_weak".into(),
            },
            types: TypeStyle::default(),
            metavariables: Metavariables {
                term: "e".into(),
                ty: "τ".into(),
                scheme: "σ".into(),
                context: "Γ".into(),
                bindings: "Δ".into(),
            },
            rule_prefix: String::new(),
            schema_replacements: Vec::new(),
        });
        &MATH
    }

    /// As in OCaml. Signatures and messages use it too.
    pub fn ocaml() -> &'static Self {
        static OCAML: LazyLock<Style> = LazyLock::new(|| Style {
            syntax: ConcreteSyntax::Ocaml,
            symbols: Symbols {
                arrow: "->".into(),
                times: "*".into(),
                type_lambda: "/\\".into(),
            },
            variables: VariableStyle {
                letters: letters("abcdefghijklmnopqrstuvwxyz"),
                sigil: "'".into(),
                numbering: Numbering::Digits,
                weak: "'_weak".into(),
            },
            schema_replacements: replacements(&[
                ("λx.", "fun x ->"),
                ("→", "->"),
                ("←", "<-"),
                ("×", "*"),
                ("∃α.", "exists α."),
                ("⊢ ∀α.", "⊢ forall α."),
                ("∀", ""),
            ]),
            ..Style::math().clone()
        });
        &OCAML
    }

    /// As in Pierce's Types and Programming Languages.
    pub fn tapl() -> &'static Self {
        static TAPL: LazyLock<Style> = LazyLock::new(|| {
            let mut style: Style = Style::math().clone();
            style.symbols.type_lambda = "λ".into();
            style.variables.letters = letters("XYZ");
            style.types.names = type_names(&[
                ("int", "Nat"),
                ("bool", "Bool"),
                ("unit", "Unit"),
                ("string", "String"),
                ("float", "Float"),
                ("list", "List"),
                ("ref", "Ref"),
            ]);
            style.types.names_are_prefix = true;
            style.metavariables.term = "t".into();
            style.metavariables.ty = "T".into();
            style.metavariables.scheme = "S".into();
            style.rule_prefix = "T-".into();
            style.schema_replacements = replacements(&[
                ("τ list", "List τ"),
                ("τ ref", "Ref τ"),
                ("`int", "`Int"),
                (" nativeint", " Nativeint"),
                (" int", " Nat"),
                (" bool", " Bool"),
                (" unit", " Unit"),
                (" string", " String"),
                (" float", " Float"),
                ("τ", "T"),
                ("σ", "S"),
                ("α", "X"),
                ("Λ", "λ"),
            ]);
            style
        });
        &TAPL
    }

    /// As in Turbak and Gifford's FL/R.
    pub(super) fn flr() -> &'static Self {
        static FLR: LazyLock<Style> = LazyLock::new(|| {
            let mut style: Style = Style::math().clone();
            style.syntax = ConcreteSyntax::SExpressions;
            style.variables = VariableStyle {
                sigil: "?".into(),
                weak: "?_weak".into(),
                ..Style::ocaml().variables.clone()
            };
            style.types.names =
                type_names(&[("symbol", "sym"), ("list", "listof"), ("tuple", "tupleof")]);
            style
        });
        &FLR
    }
}

fn letters(alphabet: &str) -> Vec<String> {
    alphabet.chars().map(String::from).collect()
}

fn type_names(pairs: &[(&str, &str)]) -> BTreeMap<String, String> {
    let owned = |&(standard, own): &(&str, &str)| (standard.to_owned(), own.to_owned());
    pairs.iter().map(owned).collect()
}

fn replacements(pairs: &[(&str, &str)]) -> Vec<Replacement> {
    let owned = |&(from, to): &(&str, &str)| Replacement {
        from: from.into(),
        to: to.into(),
    };
    pairs.iter().map(owned).collect()
}
