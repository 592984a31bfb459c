//! The schemas of the rules that figures use, read from rules.txt.
//!
//! There a line is `# Heading`, or `Name: premises  ⟹  conclusion` with three spaces between
//! premises, perhaps after the one presentation that it belongs to.

use super::view::Rules;
use super::{Block, Section, Tree};
use crate::base::error::Error;
use crate::print::{Formulas, Notation};

const SCHEMAS: &str = include_str!("rules.txt");

const OCAML: &[(&str, &str)] = &[
    ("λx.", "fun x ->"),
    ("→", "->"),
    ("←", "<-"),
    ("×", "*"),
    ("∃α.", "exists α."),
    ("⊢ ∀α.", "⊢ forall α."),
    ("∀", ""),
];
const TAPL: &[(&str, &str)] = &[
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
];

/// The name and the schema on a line, if it is a rule of this presentation.
fn entry(line: &str, rules: Rules) -> Option<(&str, &str)> {
    let (head, schema) = line.split_once(": ")?;
    match (head.split_once(' '), rules) {
        (None, _) => Some((head, schema)),
        (Some(("declarative", name)), Rules::Declarative)
        | (Some(("syntax-directed", name)), Rules::SyntaxDirected) => Some((name, schema)),
        _ => None,
    }
}

/// A rule as one line of text.
pub(crate) fn schema(name: &str, rules: Rules) -> Option<&'static str> {
    let mut entries = SCHEMAS.lines().filter_map(|line| entry(line, rules));
    entries
        .find(|(other, _)| *other == name)
        .map(|(_, schema)| schema.trim())
}

/// The rules of a presentation under their headings, or only those named.
pub(crate) fn section(rules: Rules, notation: Notation, only: &[String]) -> Result<Section, Error> {
    section_of(SCHEMAS, rules, notation, only)
}

/// As [`section`], for the schemas of another calculus.
pub(crate) fn section_of(
    schemas: &str,
    rules: Rules,
    notation: Notation,
    only: &[String],
) -> Result<Section, Error> {
    let mut section = Section::default();
    let mut missing: Vec<&String> = only.iter().collect();
    if !only.is_empty() {
        section.blocks.push(Block::Rules(Vec::new()));
    }
    for line in schemas.lines() {
        let Some((name, schema)) = entry(line, rules) else {
            if only.is_empty() && line.starts_with('#') {
                let heading = section.formulas.prose(line.trim_start_matches('#'), &[]);
                section
                    .blocks
                    .extend([Block::Heading(heading), Block::Rules(Vec::new())]);
            }
            continue;
        };

        let names = |wanted: &String| wanted.trim_start_matches("T-").eq_ignore_ascii_case(name);
        missing.retain(|wanted| !names(wanted));
        if let Some(Block::Rules(trees)) = section.blocks.last_mut()
            && (only.is_empty() || only.iter().any(names))
        {
            trees.push(tree(&mut section.formulas, name, schema, notation));
        }
    }
    match missing.first() {
        Some(name) => Err(Error::usage(format!("these rules have none named {name}"))
            .note("`typeproof rules` shows them all")),
        None => Ok(section),
    }
}

fn tree(formulas: &mut Formulas, name: &str, schema: &str, notation: Notation) -> Tree {
    let schema: String = respelled(schema, notation);
    let (premises, conclusion) = schema.split_once('⟹').unwrap_or(("", &schema));
    let mut tree = Tree::default();
    let premises: Vec<usize> = (premises.split("   ").map(str::trim))
        .filter(|premise| !premise.is_empty())
        .map(|premise| tree.hypothesis(formulas.math(premise, &[])))
        .collect();
    let name: String = match notation {
        Notation::Tapl if !name.starts_with("P-") => format!("T-{name}"),
        _ => name.into(),
    };
    tree.step(name, formulas.math(conclusion.trim(), &[]), premises);
    tree
}

/// A schema of mathematical notation, in any notation.
fn respelled(schema: &str, notation: Notation) -> String {
    let replace = |table: &[(&str, &str)]| {
        (table.iter()).fold(schema.to_owned(), |text, (from, to)| text.replace(from, to))
    };
    // Pierce calls a term t.
    let term = |word: &str| match word.strip_prefix('e') {
        Some(rest) if !rest.starts_with(|c: char| c.is_ascii_alphabetic()) => format!("t{rest}"),
        _ => word.to_owned(),
    };
    match notation {
        Notation::Math => schema.to_owned(),
        Notation::Ocaml => replace(OCAML),
        Notation::Tapl => (replace(TAPL).split_inclusive(|c: char| !c.is_ascii_alphabetic()))
            .map(term)
            .collect(),
    }
}

const FLR_SCHEMAS: &str = include_str!("rules_flr.txt");

/// The figure of FL/R's rules, or of those named.
pub(crate) fn flr(only: &[String]) -> Result<Section, Error> {
    section_of(FLR_SCHEMAS, Rules::SyntaxDirected, Notation::Math, only)
}

/// One rule as a line of text.
pub(crate) fn flr_schema(rule: &str) -> Option<&'static str> {
    FLR_SCHEMAS
        .lines()
        .find_map(|line| line.strip_prefix(rule)?.strip_prefix(": "))
}
