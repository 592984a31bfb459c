//! The flags that choose how a figure looks and where it goes.

use super::format::FormatFlag;
use super::length::Length;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::cli::destination::{self, Destination};
use crate::cli::source::Source;
use crate::cli::terminal;
use crate::cli::tools::typesetting::Typeset;
use crate::figure::view::{Device, Document, Format, Package, View};
use crate::print::Notation;
use crate::render::templates;
use std::path::PathBuf;

/// A picture is a single page, so it gets the tallest that TeX can make, in points.
const PICTURE_HEIGHT: f64 = 15_000.0;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArguments {
    /// What to write [default: by the extension of -o, else text]
    #[arg(long, short)]
    format: Option<FormatFlag>,
    /// Write to a file, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How to write terms and types [default: ocaml for a .ml file, else math]
    #[arg(long)]
    notation: Option<Notation>,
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
    #[arg(long, value_name = "LENGTH")]
    width: Option<Length>,
    /// The greatest height of one tree [default: 550pt]
    #[arg(long, value_name = "LENGTH")]
    height: Option<Length>,
    /// The font size of your document [default: 10pt; 11pt for Typst]
    #[arg(long, value_name = "LENGTH")]
    font_size: Option<Length>,
    /// Ways of fitting not to use, with commas between
    #[arg(long, value_name = "DEVICE", value_delimiter = ',')]
    without: Vec<Device>,
    /// A folder of templates that replace the built-in ones; see `typeproof templates`
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
}

impl OutputArguments {
    /// What was asked for: by name, by the file's extension, or by asking for a document.
    pub fn format(&self) -> Result<FormatFlag, Error> {
        if let Some(named) = self.format {
            return Ok(named);
        }
        if let Some(path) = &self.output
            && let Some(implied) = FormatFlag::of_file(path)?
        {
            return Ok(implied);
        }
        if self.standalone || self.beamer {
            return Ok(FormatFlag::Latex);
        }
        Ok(FormatFlag::Text)
    }

    /// The view that the library is to draw for. It fails if the flags contradict each other.
    pub fn view(&self, limits: Limits) -> Result<View, Error> {
        let format: FormatFlag = self.format()?;
        if self.beamer && format.is_picture() {
            return Err(Error::usage("a beamer deck is written as latex or as pdf"));
        }
        let usual_height: Option<f64> = format.is_picture().then_some(PICTURE_HEIGHT);
        let view = View {
            notation: self.notation,
            package: self.package,
            document: self.document(format),
            width: self.width(format.text_format()),
            height: self.height.map(Length::points).or(usual_height),
            font_size: self.font_size.map(Length::points),
            without: self.without.clone(),
            templates: self.templates.clone(),
            limits,
            ..View::new(format.text_format())
        };
        view.check()?;
        Ok(view)
    }

    /// As [`Self::view`], for a command that has a figure to write and no theorem.
    pub fn figure_view(&self, limits: Limits) -> Result<View, Error> {
        if matches!(self.format()?, FormatFlag::Json | FormatFlag::SystemF) {
            return Err(Error::usage("only `typeproof derive` writes this format"));
        }
        self.view(limits)
    }

    fn document(&self, format: FormatFlag) -> Document {
        if self.beamer {
            Document::Beamer
        } else if self.standalone || format.typeset().is_some() {
            Document::Standalone
        } else {
            Document::Fragment
        }
    }

    fn width(&self, format: Format) -> Option<f64> {
        let is_plain: bool = matches!(format, Format::Text | Format::Outline);
        let is_for_terminal: bool = destination::means_standard_output(self.output.as_deref());
        match self.width {
            Some(length) if is_plain => Some(length.columns()),
            Some(length) => Some(length.points()),
            None if is_plain && is_for_terminal => terminal::columns(),
            None => None,
        }
    }

    /// Writes the text that the library drew, typeset first if the format calls for that. It
    /// overwrites neither one of the `sources` nor a template.
    pub fn write(&self, text: &str, sources: &[Source]) -> Result<(), Error> {
        let templates: Vec<PathBuf> = self.template_files();
        let mut inputs: Vec<Source> = sources.to_vec();
        inputs.extend(templates.iter().map(|path| Source::File(path)));
        let destination = Destination::new(self.output.as_deref(), &inputs)?;

        let Some(typeset) = self.format()?.typeset() else {
            return destination.write(text);
        };
        if typeset != Typeset::Svg && destination.is_terminal() {
            let message = format!("{} cannot be shown on a terminal", typeset.noun());
            return Err(Error::usage(message).note("name a file with -o"));
        }
        destination.write(typeset.make(text)?)
    }

    /// The files that `--templates` may have read.
    fn template_files(&self) -> Vec<PathBuf> {
        let Some(folder) = &self.templates else {
            return Vec::new();
        };
        templates::built_in()
            .map(|template| folder.join(template.name))
            .collect()
    }
}
