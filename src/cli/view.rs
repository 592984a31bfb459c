//! The options that choose how a figure looks and where it goes.

mod pdf;

use super::{output, report};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::figure::Figure;
use crate::figure::view::{Device, Document, Format, Package, View};
use crate::print::Notation;
use crate::render;
use clap::ValueEnum;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Output")]
pub(super) struct ViewArguments {
    /// What to write [default: by the extension of -o, else text]
    #[arg(long, short)]
    pub format: Option<Output>,
    /// Write to a file, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to write terms and types [default: ocaml for a .ml file, else math]
    #[arg(long)]
    pub notation: Option<Notation>,
    /// The LaTeX package that draws the trees
    #[arg(long, value_enum, default_value_t)]
    package: Package,
    /// Write a whole LaTeX or Typst document, rather than a fragment to paste
    #[arg(long)]
    standalone: bool,
    /// Write a beamer deck that reveals one step at a time
    #[arg(long, conflicts_with = "standalone")]
    beamer: bool,
    /// The room across, such as 229pt or 8cm; columns for text [default: 345pt, or the terminal's]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    width: Option<Length>,
    /// The greatest height of one tree [default: 550pt]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    height: Option<Length>,
    /// The font size of your document [default: 10pt; 11pt for Typst]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    font_size: Option<Length>,
    /// Ways of fitting not to use, with commas between
    #[arg(long, value_name = "DEVICE", value_delimiter = ',')]
    without: Vec<Device>,
    /// A folder of templates that replace the built-in ones; see `typeproof templates`
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Output {
    /// A tree for the terminal, or the outline if the tree is too wide
    Text,
    /// One step a line, which `typeproof verify` reads
    Outline,
    /// Proof trees to paste into a LaTeX document
    #[value(alias = "tex")]
    Latex,
    /// The certificate (derive only)
    Json,
    /// One offline page that folds and steps
    Html,
    /// Proof trees to paste into a Typst document
    Typst,
    /// The LaTeX, typeset by the installed TeX
    Pdf,
    /// The program elaborated into System F (derive only)
    SystemF,
}

/// A number, and the points in its unit if it has one.
#[derive(Clone, Copy)]
struct Length(f64, Option<f64>);

const UNITS: [(&str, f64); 6] = [
    ("pt", 1.0),
    ("bp", 72.27 / 72.0),
    ("pc", 12.0),
    ("mm", 72.27 / 25.4),
    ("cm", 72.27 / 2.54),
    ("in", 72.27),
];
const POINTS_A_COLUMN: f64 = 5.0;

fn length(text: &str) -> Result<Length, String> {
    let unit = UNITS
        .iter()
        .find_map(|(name, points)| Some((text.strip_suffix(name)?, *points)));
    let number = unit
        .map_or(text, |(number, _)| number)
        .trim()
        .parse::<f64>()
        .ok();
    let number = number.filter(|number| number.is_finite() && *number > 0.0);
    let number = number.ok_or("write a positive number and a unit: pt, bp, pc, mm, cm or in")?;
    Ok(Length(number, unit.map(|(_, points)| points)))
}

impl Length {
    fn points(self) -> f64 {
        self.0 * self.1.unwrap_or(1.0)
    }

    fn columns(self) -> f64 {
        self.1.map_or(self.0, |_| self.points() / POINTS_A_COLUMN)
    }
}

fn terminal_columns() -> Option<f64> {
    let measured = terminal_size::terminal_size_of(std::io::stdout()).map(|size| size.0.0);
    let stated = || std::env::var("COLUMNS").ok()?.parse::<u16>().ok();
    measured.or_else(stated).map(f64::from)
}

impl ViewArguments {
    /// What was asked for: by name, by the file's extension, or by asking for a document.
    pub fn wanted(&self) -> Output {
        let extension = self.output.as_deref().and_then(Path::extension);
        let extension = extension.map(|e| e.to_string_lossy().to_lowercase());
        self.format.unwrap_or(match extension.as_deref() {
            Some("tex" | "latex") => Output::Latex,
            Some("json") => Output::Json,
            Some("html" | "htm") => Output::Html,
            Some("typ") => Output::Typst,
            Some("pdf") => Output::Pdf,
            Some("outline") => Output::Outline,
            Some("sysf") => Output::SystemF,
            _ if self.standalone || self.beamer => Output::Latex,
            _ => Output::Text,
        })
    }

    pub fn view(&self, limits: Limits) -> Result<View, Error> {
        let format = match self.wanted() {
            Output::Text | Output::SystemF => Format::Text,
            Output::Outline => Format::Outline,
            Output::Latex | Output::Pdf => Format::Latex,
            Output::Json => Format::Json,
            Output::Html => Format::Html,
            Output::Typst => Format::Typst,
        };
        let document = match (self.beamer, self.standalone || self.wanted() == Output::Pdf) {
            (true, _) => Document::Beamer,
            (false, true) => Document::Standalone,
            (false, false) => Document::Fragment,
        };
        let width = match format {
            Format::Text | Format::Outline => (self.width.map(Length::columns))
                .or_else(|| terminal_columns().filter(|_| self.output.is_none())),
            _ => self.width.map(Length::points),
        };
        let view = View {
            notation: self.notation,
            package: self.package,
            document,
            width,
            height: self.height.map(Length::points),
            font_size: self.font_size.map(Length::points),
            without: self.without.clone(),
            templates: self.templates.clone(),
            limits,
            ..View::new(format)
        };
        view.check().map(|()| view)
    }

    /// Fits, renders and writes a figure. `inputs` are the files that must not be overwritten.
    pub fn draw(&self, figure: Figure, limits: Limits, inputs: &[PathBuf]) -> Result<(), Error> {
        if matches!(self.wanted(), Output::Json | Output::SystemF) {
            return Err(Error::usage("only `typeproof derive` writes this format"));
        }
        self.show(figure, &self.view(limits)?, inputs)
    }

    /// As [`ViewArguments::draw`], with a view that has been adjusted.
    pub fn show(&self, figure: Figure, view: &View, inputs: &[PathBuf]) -> Result<(), Error> {
        let (document, fits) = render::fitted(figure, view)?;
        if !fits {
            report::warn(
                "a tree is wider than the page: give it more --width, or allow more ways of fitting",
            );
        }
        self.write(document, inputs)
    }

    /// Writes a rendered document, typeset first if a PDF was asked for.
    pub fn write(&self, document: String, inputs: &[PathBuf]) -> Result<(), Error> {
        let bytes: Vec<u8> = match self.wanted() {
            Output::Pdf => pdf::typeset(&document, self.output.as_deref())?,
            _ => document.into_bytes(),
        };
        output::write(self.output.as_deref(), bytes, inputs)
    }
}
