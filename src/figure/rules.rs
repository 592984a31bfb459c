//! The schemas of the rules that figures use, which the files in schemas/ hold.
//!
//! There a line is `# Heading`, or `Name: premises  ⟹  conclusion` with three spaces between
//! premises. A rule that belongs to only one presentation has `declarative` or `syntax-directed`
//! before its name. The mathematics is written as `print` reads it, so a keyword may be in
//! backquotes and a brace is doubled.

use super::view::Rules;
use super::{Block, Section, Tree};
use crate::base::error::Error;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::Certificate;
use crate::print::{Formula, Formulas, Style};

/// The rules of one calculus.
#[derive(Clone, Copy)]
pub(crate) enum RuleTable {
    Ml(Rules),
    Flr,
    SystemF,
}

/// A rule with letters in place of terms and types.
#[derive(Clone, Copy)]
struct Schema {
    name: &'static str,
    /// `premises  ⟹  conclusion`
    text: &'static str,
}

/// A line of a file of schemas.
enum SchemaLine {
    Heading(&'static str),
    Rule(Schema),
}

impl RuleTable {
    /// The rules by which a certificate's steps are shown.
    pub fn of(certificate: &Certificate, presentation: Rules) -> Self {
        if certificate.conventions().has_derived_rules {
            Self::Flr
        } else {
            Self::Ml(presentation)
        }
    }

    fn lines(self) -> impl Iterator<Item = SchemaLine> {
        let file: &str = match self {
            Self::Ml(_) => include_str!("schemas/ml.txt"),
            Self::Flr => include_str!("schemas/flr.txt"),
            Self::SystemF => include_str!("schemas/system_f.txt"),
        };
        file.lines().filter_map(move |line| self.parse_line(line))
    }

    /// Nothing for a rule of the other presentation.
    fn parse_line(self, line: &'static str) -> Option<SchemaLine> {
        if let Some(heading) = line.strip_prefix('#') {
            return Some(SchemaLine::Heading(heading));
        }
        let (head, text) = line.split_once(": ")?;
        let name: &str = match (head.split_once(' '), self) {
            (None, _) => head,
            (Some(("declarative", name)), Self::Ml(Rules::Declarative))
            | (Some(("syntax-directed", name)), Self::Ml(Rules::SyntaxDirected)) => name,
            _ => return None,
        };
        Some(SchemaLine::Rule(Schema { name, text }))
    }

    fn schemas(self) -> impl Iterator<Item = Schema> {
        self.lines().filter_map(|line| match line {
            SchemaLine::Rule(schema) => Some(schema),
            SchemaLine::Heading(_) => None,
        })
    }

    /// A rule as one line of text: `premises  ⟹  conclusion`.
    pub fn schema(self, name: &str) -> Option<&'static str> {
        let schema: Schema = self.schemas().find(|schema| schema.name == name)?;
        Some(schema.text.trim())
    }

    /// The style that was asked for, if it can write these rules.
    fn style_for(self, style: &Style) -> &Style {
        match self {
            // They are written in FL/R's own syntax already, and nothing in them is to be respelt.
            Self::Flr => Style::math(),
            // OCaml has no way to write `Λα. e`.
            Self::SystemF if style.syntax == ConcreteSyntax::Ocaml => Style::math(),
            Self::Ml(_) | Self::SystemF => style,
        }
    }

    /// The figure of the rules named, or with no names, of all the rules under their headings.
    pub fn section(self, style: &Style, names: &[String]) -> Result<Section, Error> {
        let is_unknown = |name: &&String| !self.schemas().any(|schema| schema.goes_by(name));
        if let Some(name) = names.iter().find(is_unknown) {
            return Err(Error::usage(format!("these rules have none named {name}"))
                .note("`typeproof rules` shows them all"));
        }
        let style: &Style = self.style_for(style);
        let mut section = Section::default();
        for line in self.lines() {
            match line {
                SchemaLine::Heading(heading) if names.is_empty() => {
                    let heading: Formula = section.formulas.prose(heading, &[]);
                    section.blocks.push(Block::Heading(heading));
                }
                SchemaLine::Rule(schema)
                    if names.is_empty() || names.iter().any(|name| schema.goes_by(name)) =>
                {
                    let tree: Tree = schema.tree(&mut section.formulas, style);
                    match section.blocks.last_mut() {
                        Some(Block::Rules(trees)) => trees.push(tree),
                        _ => section.blocks.push(Block::Rules(vec![tree])),
                    }
                }
                SchemaLine::Heading(_) | SchemaLine::Rule(_) => {}
            }
        }
        Ok(section)
    }
}

impl Schema {
    /// Whether this is the rule that a user means, who may write `abs` or `T-Abs` for Abs.
    fn goes_by(self, name: &str) -> bool {
        name.trim_start_matches("T-")
            .eq_ignore_ascii_case(self.name)
    }

    fn tree(self, formulas: &mut Formulas, style: &Style) -> Tree {
        let text: String = style.respell_schema(self.text);
        let (premises, conclusion) = text.split_once('⟹').unwrap_or(("", &text));
        let mut tree = Tree::default();
        let premises: Vec<usize> = premises
            .split("   ")
            .map(str::trim)
            .filter(|premise| !premise.is_empty())
            .map(|premise| tree.hypothesis(formulas.math(premise, &[])))
            .collect();
        let conclusion: Formula = formulas.math(conclusion.trim(), &[]);
        tree.step(style.rule_name(self.name), conclusion, premises);
        tree
    }
}
