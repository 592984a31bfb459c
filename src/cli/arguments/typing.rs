//! The flags that say how a program is read and typed.

use super::limits::LimitArguments;
use crate::api::input::{Calculus, Input};
use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::cli::decode::Decoded;
use crate::cli::source::Source;
use crate::kernel::Generalization;
use clap::ValueEnum;

#[derive(clap::Args)]
#[command(next_help_heading = "Typing")]
pub(crate) struct TypingArguments {
    /// The input language [default: by the file's extension, else ml]
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<LanguageFlag>,
    /// Add to the context, such as 'g : ∀a. a -> a list'
    #[arg(long, value_name = "'X : SCHEME'")]
    assume: Vec<String>,
    /// What a let may generalise [default: relaxed for OCaml; else always, or values with state]
    #[arg(long, value_name = "RULE")]
    generalize: Option<GeneralizeFlag>,
    /// Allow types that contain themselves
    #[arg(long)]
    recursive_types: bool,
    /// Infer a monomorphic assumption for each free variable
    #[arg(long)]
    open: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum LanguageFlag {
    /// ML: with OCaml's defaults in a .ml file, and those of papers elsewhere
    Ml,
    /// ML with OCaml's defaults, wherever it comes from
    Ocaml,
    /// Turbak and Gifford's FL/R
    Flr,
    /// Explicitly typed System F
    SystemF,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum GeneralizeFlag {
    /// Every variable not free in the context, as Damas and Milner
    Always,
    /// Only in a syntactic value, as Standard ML
    Values,
    /// In a value, or where the variable is covariant, as OCaml
    Relaxed,
    /// Nothing: a let is monomorphic
    Never,
}

impl From<GeneralizeFlag> for Generalization {
    fn from(flag: GeneralizeFlag) -> Self {
        match flag {
            GeneralizeFlag::Always => Self::Always,
            GeneralizeFlag::Values => Self::Values,
            GeneralizeFlag::Relaxed => Self::Relaxed,
            GeneralizeFlag::Never => Self::Never,
        }
    }
}

impl TypingArguments {
    /// Reads a text, and gives it the options that these flags and its file's name call for.
    pub fn read(&self, source: Source) -> Result<Input, Error> {
        let mut options: Options = self.options(source);
        let decoded: Decoded = source.read(options.limits.input)?;
        options.is_single_byte_text = decoded.is_single_byte;
        Ok(Input {
            calculus: self.calculus(source),
            ..Input::new(source.name(), decoded.text, options)
        })
    }

    pub fn calculus(&self, source: Source) -> Calculus {
        match self.language(source) {
            LanguageFlag::SystemF => Calculus::SystemF,
            LanguageFlag::Ml | LanguageFlag::Ocaml | LanguageFlag::Flr => Calculus::Ml,
        }
    }

    pub fn options(&self, source: Source) -> Options {
        let language: Language = match self.language(source) {
            LanguageFlag::Ml | LanguageFlag::SystemF => Language::Paper,
            LanguageFlag::Ocaml => Language::Ocaml,
            LanguageFlag::Flr => Language::Flr,
        };
        Options {
            generalization: self.generalize.map(Generalization::from),
            recursive_types: self.recursive_types,
            open: self.open,
            assumptions: self.assume.clone(),
            limits: self.limits.to_limits(),
            ..Options::new(language)
        }
    }

    /// The language of a source: by `--lang`, or else by its extension.
    fn language(&self, source: Source) -> LanguageFlag {
        let extension: String = match source {
            Source::File(path) => super::extension_of(path),
            Source::Term(_) | Source::StandardInput => String::new(),
        };
        match (self.lang, extension.as_str()) {
            (None | Some(LanguageFlag::Ml), "ml") => LanguageFlag::Ocaml,
            (Some(chosen), _) => chosen,
            (None, "flr") => LanguageFlag::Flr,
            (None, "sysf") => LanguageFlag::SystemF,
            (None, _) => LanguageFlag::Ml,
        }
    }
}
