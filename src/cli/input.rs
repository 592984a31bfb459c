//! The arguments that name programs and say how to type them, and the reading of those programs.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::base::options::{Language, Options};
use crate::kernel::Generalization;
use crate::syntax::decode::decode;
use clap::ValueEnum;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

/// A certificate is this many times the size of its program, at most.
const CERTIFICATE_FACTOR: usize = 64;

#[derive(clap::Args)]
pub(super) struct InputArguments {
    /// Files to read, or - for standard input. A .ml file is typed as OCaml would type it
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The program itself, in place of a file
    #[arg(
        short,
        long = "expression",
        value_name = "TERM",
        allow_hyphen_values = true
    )]
    #[arg(conflicts_with = "files")]
    pub expression: Option<String>,
    #[command(flatten)]
    pub typing: TypingArguments,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Typing")]
pub(super) struct TypingArguments {
    /// The input language [default: by the file's extension, else ml]
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Lang>,
    /// Add to the context, such as 'g : ∀a. a -> a list'
    #[arg(long, value_name = "'X : SCHEME'")]
    pub assume: Vec<String>,
    /// What a let may generalise [default: relaxed for OCaml; else always, or values with state]
    #[arg(long, value_name = "RULE")]
    pub generalize: Option<Generalize>,
    /// Allow types that contain themselves
    #[arg(long)]
    pub recursive_types: bool,
    /// Infer a monomorphic assumption for each free variable
    #[arg(long)]
    pub open: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(clap::Args, Clone)]
pub(super) struct LimitArguments {
    /// Change a limit: input, nesting, types, work, output or steps. N may end in K, M or G
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit)]
    changes: Vec<(Limit, usize)>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Lang {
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
pub(super) enum Generalize {
    /// Every variable not free in the context, as Damas and Milner
    Always,
    /// Only in a syntactic value, as Standard ML
    Values,
    /// In a value, or where the variable is covariant, as OCaml
    Relaxed,
    /// Nothing: a let is monomorphic
    Never,
}

impl From<Generalize> for Generalization {
    fn from(rule: Generalize) -> Self {
        match rule {
            Generalize::Always => Self::Always,
            Generalize::Values => Self::Values,
            Generalize::Relaxed => Self::Relaxed,
            Generalize::Never => Self::Never,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Limit {
    Input,
    Nesting,
    Types,
    Work,
    Output,
    Steps,
}

fn limit(text: &str) -> Result<(Limit, usize), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("write NAME=N, as in nesting=500K")?;
    let limit = Limit::from_str(name, true).or(Err(
        "the limits are input, nesting, types, work, output and steps",
    ))?;
    let digits: &str = value.trim_end_matches(['k', 'K', 'm', 'M', 'g', 'G']);
    let unit: Option<usize> = match &value[digits.len()..].to_ascii_uppercase()[..] {
        "" => Some(1),
        "K" => Some(1_000),
        "M" => Some(1_000_000),
        "G" => Some(1_000_000_000),
        _ => None,
    };
    let number = digits.replace('_', "").parse::<usize>().ok();
    let value = number
        .zip(unit)
        .and_then(|(number, unit)| number.checked_mul(unit));
    Ok((
        limit,
        value.ok_or("N is a whole number, which may end in K, M or G")?,
    ))
}

impl LimitArguments {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        for &(limit, value) in &self.changes {
            match limit {
                Limit::Input => limits.input = value,
                Limit::Nesting => limits.nesting = value,
                Limit::Types => limits.types = value,
                Limit::Work => limits.work = value as u64,
                Limit::Output => limits.output = value,
                Limit::Steps => limits.steps = value,
            }
        }
        limits
    }
}

/// One text to work on, with the options that its name and the flags give it.
pub(super) struct Input {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    pub options: Options,
    /// System F has a pipeline of its own, so `options.language` does not apply to it.
    pub system_f: bool,
}

impl Input {
    /// Makes an error point into this text.
    pub fn blame(&self, error: Error) -> Error {
        error.within(&self.name, &self.text)
    }

    pub fn is_certificate(&self) -> bool {
        is_certificate(&self.text)
    }
}

/// A JSON object begins with a quoted key, and no program does.
fn is_certificate(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{');
    inside.is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

impl TypingArguments {
    /// A text that came from `path`, or from no file.
    pub fn input(&self, name: &str, text: String, path: Option<&Path>) -> Input {
        let extension = path
            .and_then(Path::extension)
            .map(|e| e.to_ascii_lowercase());
        let extension: &str = extension.as_ref().and_then(|e| e.to_str()).unwrap_or("");
        let language = match (self.lang, extension) {
            (Some(Lang::Flr), _) | (None, "flr") => Language::Flr,
            (Some(Lang::Ocaml), _) | (Some(Lang::Ml) | None, "ml") => Language::Ocaml,
            _ => Language::Paper,
        };
        let options = Options {
            language,
            generalization: self.generalize.map(Generalization::from),
            recursive_types: self.recursive_types,
            open: self.open,
            assumptions: self.assume.clone(),
            limits: self.limits.limits(),
        };
        let system_f = matches!(
            (self.lang, extension),
            (Some(Lang::SystemF), _) | (None, "sysf")
        );
        Input {
            name: name.into(),
            text,
            options,
            system_f,
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(&self, path: &Path) -> Result<Input, Error> {
        let standard = path == Path::new("-");
        let name: String = if standard {
            "<stdin>".into()
        } else {
            path.display().to_string()
        };
        let limit: usize = self.limits.limits().input;
        let most = limit.saturating_mul(CERTIFICATE_FACTOR) as u64;
        let mut bytes: Vec<u8> = Vec::new();
        let mut fill = |source: &mut dyn Read, size: u64| -> std::io::Result<bool> {
            bytes.reserve(size.min(limit as u64) as usize);
            source
                .take((limit as u64).saturating_add(1))
                .read_to_end(&mut bytes)?;
            if bytes.len() <= limit {
                return Ok(true);
            }
            if size > most || !is_certificate(&decode(bytes[..limit.min(256) & !1].to_vec())) {
                return Ok(false);
            }
            source.take(most).read_to_end(&mut bytes)?;
            Ok(bytes.len() as u64 <= most)
        };
        let fits = if standard {
            fill(&mut std::io::stdin().lock(), 0)
        } else {
            std::fs::File::open(path).and_then(|mut file| {
                let size = file.metadata()?.len();
                fill(&mut file, size)
            })
        };
        match fits {
            Ok(true) => Ok(self.input(&name, decode(bytes), Some(path))),
            Ok(false) => Err(limits::passed(
                "input",
                limit,
                &format!("the size of {name}"),
            )),
            Err(cause) => Err(unreadable(&name, &cause)),
        }
    }
}

fn unreadable(name: &str, cause: &std::io::Error) -> Error {
    let error = Error::usage(format!("cannot read {name}: {cause}"));
    if cause.kind() == std::io::ErrorKind::NotFound && name.contains([' ', 'λ', '\\']) {
        return error.note("to give a term rather than a file, put -e before it");
    }
    error
}

impl InputArguments {
    /// What was named: each file, or `None` for the term of `-e`. A pipe needs no `-`.
    pub fn sources(&self) -> Result<Vec<Option<&Path>>, Error> {
        match (&self.expression, &self.files[..]) {
            (Some(_), _) => Ok(vec![None]),
            (None, []) if std::io::stdin().is_terminal() => {
                Err(Error::usage("no input: give a file, or a term with -e"))
            }
            (None, []) => Ok(vec![Some(Path::new("-"))]),
            (None, files) => Ok(files.iter().map(|file| Some(file.as_path())).collect()),
        }
    }

    pub fn load(&self, source: Option<&Path>) -> Result<Input, Error> {
        let term = || self.expression.clone().unwrap_or_default();
        let input: Input = match source {
            Some(path) => self.typing.read(path)?,
            None => self.typing.input("<term>", term(), None),
        };
        // OCaml takes an empty file as a program. Anywhere else, something failed to arrive.
        if input.options.language != Language::Ocaml && input.text.trim().is_empty() {
            return Err(Error::usage(format!("{} is empty", input.name)));
        }
        Ok(input)
    }

    /// Every input, in order.
    pub fn all(&self) -> Result<Vec<Input>, Error> {
        self.sources()?
            .into_iter()
            .map(|source| self.load(source))
            .collect()
    }

    /// The input of a command that takes only one.
    pub fn one(&self) -> Result<Input, Error> {
        match self.sources()?[..] {
            [source] => self.load(source),
            _ => Err(Error::usage("this command takes one input")),
        }
    }
}
