//! The choices of how a figure looks.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::print::Notation;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// In points.
const FONT_SIZES: RangeInclusive<f64> = 5.0..=40.0;

/// On a smaller page, not even one step with its rule's name fits.
const LEAST_WIDTH_IN_EMS: f64 = 12.0;
const LEAST_HEIGHT_IN_EMS: f64 = 8.0;

/// In points. TeX cannot hold a length much greater.
const LONGEST_LENGTH: f64 = 15_000.0;

/// How to draw a derivation. Start from [`View::new`] or the default, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct View {
    /// The kind of text to produce.
    pub format: Format,
    /// Which presentation of the rules the steps follow.
    pub rules: Rules,
    /// How terms and types are written, if not as in the program's own language.
    pub notation: Option<Notation>,
    /// Whether steps show their side conditions.
    pub side_conditions: bool,
    /// Whether `x + 1` is two applications rather than one step.
    pub expand_operators: bool,
    /// The name of the one definition to draw.
    pub only: Option<String>,
    /// How many levels of steps to draw; what lies above is folded.
    pub depth: Option<usize>,
    /// The LaTeX package that draws the trees.
    pub package: Package,
    /// What surrounds the figure.
    pub document: Document,
    /// The room across: in columns for text, and otherwise in points.
    pub width: Option<f64>,
    /// The greatest height of one tree, in points.
    pub height: Option<f64>,
    /// The font size of the document that the figure goes into, in points.
    pub font_size: Option<f64>,
    /// Ways of fitting that must not be used.
    pub without: Vec<Device>,
    /// A folder of templates that replace the built-in ones of the same names.
    pub templates: Option<PathBuf>,
    /// Bounds on the run, of which drawing heeds `output`.
    pub limits: Limits,
}

impl View {
    /// The defaults for a format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            ..Self::default()
        }
    }

    /// Refuses choices that contradict each other, and a page of an impossible size.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.document == Document::Beamer && self.format != Format::Latex {
            return Err(Error::usage("a beamer deck is written as latex or as pdf"));
        }
        if self.depth == Some(0) {
            return Err(Error::usage("the depth must be at least 1"));
        }
        if matches!(self.format, Format::Latex | Format::Typst | Format::Html) {
            check_length("font size", self.font_size, FONT_SIZES)?;
            let em: f64 = self.font_size.unwrap_or(10.0);
            check_length(
                "width",
                self.width,
                LEAST_WIDTH_IN_EMS * em..=LONGEST_LENGTH,
            )?;
            check_length(
                "height",
                self.height,
                LEAST_HEIGHT_IN_EMS * em..=LONGEST_LENGTH,
            )?;
        }
        Ok(())
    }

    /// Refuses a figure of so many bytes if they pass the output limit.
    pub(crate) fn check_size(&self, bytes: u64) -> Result<(), Error> {
        let limit: usize = self.limits.output;
        if bytes > limit as u64 {
            return Err(limits::passed("output", limit, "the size of the figure"));
        }
        Ok(())
    }

    pub(crate) fn allows(&self, device: Device) -> bool {
        !self.without.contains(&device)
    }

    /// How many levels of steps are drawn.
    pub(super) fn levels(&self) -> usize {
        self.depth.unwrap_or(usize::MAX)
    }

    /// The name that `only` asks for. An operator may have been written in parentheses.
    pub(super) fn only_name(&self) -> Option<&str> {
        let written: &str = self.only.as_deref()?;
        Some(written.trim_matches(['(', ')', ' ']))
    }

    /// The refusal when the program does not define the name that `only` asks for.
    pub(super) fn only_is_undefined(&self) -> Error {
        let name: &str = self.only.as_deref().unwrap_or_default();
        Error::usage(format!("the program has no top-level definition of {name}"))
    }
}

fn check_length(
    name: &str,
    points: Option<f64>,
    allowed: RangeInclusive<f64>,
) -> Result<(), Error> {
    match points {
        Some(points) if !allowed.contains(&points) => Err(Error::usage(format!(
            "the {name} must be between {:.0}pt and {:.0}pt, not {points:.0}pt",
            allowed.start(),
            allowed.end()
        ))),
        _ => Ok(()),
    }
}

/// A kind of text that a derivation can be written as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A tree for the terminal, or the outline if the tree is too wide.
    #[default]
    Text,
    /// One step a line, with premises indented under their conclusion.
    Outline,
    /// Proof trees for LaTeX.
    Latex,
    /// Proof trees for Typst.
    Typst,
    /// One page that needs no other file.
    Html,
    /// The certificate, on which no other choice has any effect.
    Json,
}

impl Format {
    /// Whether it is plain text, which is written so that it can be read back.
    pub(crate) fn is_plain(self) -> bool {
        matches!(self, Self::Text | Self::Outline)
    }
}

/// A presentation of the typing rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Rules {
    /// Damas and Milner's, with Gen and Inst as steps of their own
    #[default]
    Declarative,
    /// One rule for each form of term: Var instantiates and Let generalises
    SyntaxDirected,
}

/// A LaTeX package for proof trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Package {
    /// Buss's bussproofs
    #[default]
    Bussproofs,
    /// Beffara's ebproof
    Ebproof,
    /// Rémy's mathpartir
    Mathpartir,
    /// Tatsuta's proof
    Proof,
}

impl Package {
    /// Its name in `\usepackage`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Bussproofs => "bussproofs",
            Self::Ebproof => "ebproof",
            Self::Mathpartir => "mathpartir",
            Self::Proof => "proof",
        }
    }
}

/// What surrounds a figure in LaTeX or Typst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Document {
    /// Nothing: it is pasted into a document.
    #[default]
    Fragment,
    /// A whole document.
    Standalone,
    /// A beamer deck that reveals one step at a time. LaTeX only.
    Beamer,
}

/// A way of making a figure fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Device {
    /// Name contexts Γ₁, Γ₂, … in a legend
    Contexts,
    /// Name long types τ₁, … and schemes σ₁, … in a legend
    Types,
    /// Write ⋯ for long subterms
    Elision,
    /// Lift sub-derivations out as 𝒟₁, 𝒟₂, …
    Lifting,
    /// Break a long judgement over lines
    Breaking,
}
