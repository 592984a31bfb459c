//! The values of `--format`, and the file extensions that stand for them.

use crate::base::error::Error;
use crate::cli::tools::typesetting::Typeset;
use crate::figure::view::Format;
use clap::ValueEnum;
use std::path::Path;

/// Extensions of pictures and pages that typeproof does not write. A viewer would refuse such a
/// file with text in it, and the user would not know why.
const OTHER_PICTURES: [&str; 28] = [
    "ai", "apng", "avif", "bmp", "dvi", "emf", "eps", "epsf", "gif", "heic", "heif", "ico", "jfif",
    "jp2", "jpe", "jpeg", "jpg", "jxl", "pbm", "pgm", "pnm", "ppm", "ps", "svgz", "tif", "tiff",
    "webp", "wmf",
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum FormatFlag {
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
    /// That PDF as a vector picture, cropped to the figure by the installed poppler
    Svg,
    /// The same as pixels
    Png,
    /// The program elaborated into System F (derive only)
    SystemF,
}

impl FormatFlag {
    /// The format that a file's extension stands for, if it stands for one.
    pub(super) fn of_file(path: &Path) -> Result<Option<Self>, Error> {
        let extension: String = super::extension_of(path);
        if OTHER_PICTURES.contains(&extension.as_str()) {
            let error = Error::usage(format!("typeproof writes no .{extension} files"));
            return Err(error.note("for a picture, name a .png, .svg or .pdf file"));
        }
        Ok(match extension.as_str() {
            "tex" | "latex" => Some(Self::Latex),
            "json" => Some(Self::Json),
            "html" | "htm" => Some(Self::Html),
            "typ" => Some(Self::Typst),
            "pdf" => Some(Self::Pdf),
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "outline" => Some(Self::Outline),
            "sysf" => Some(Self::SystemF),
            _ => None,
        })
    }

    /// The text that the library is asked for.
    pub(super) fn text_format(self) -> Format {
        match self {
            Self::Text | Self::SystemF => Format::Text,
            Self::Outline => Format::Outline,
            Self::Latex | Self::Pdf | Self::Svg | Self::Png => Format::Latex,
            Self::Json => Format::Json,
            Self::Html => Format::Html,
            Self::Typst => Format::Typst,
        }
    }

    /// What other programs then make of that text.
    pub(super) fn typeset(self) -> Option<Typeset> {
        match self {
            Self::Pdf => Some(Typeset::Pdf),
            Self::Svg => Some(Typeset::Svg),
            Self::Png => Some(Typeset::Png),
            _ => None,
        }
    }

    pub(super) fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }
}
