//! `typeproof verify`: has the kernel check a certificate or an outline, and states the theorem.

use super::input::{Input, TypingArguments};
use super::{Exit, Outcome, output, report};
use crate::error::{Error, ErrorKind};
use crate::kernel::Theorem;
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Generalization, Language, TermId,
};
use crate::print::{self, Notation, Printer};
use crate::signature::{self, Signature};
use crate::{audit, syntax};
use std::path::PathBuf;

/// How many lines of its program a theorem shows.
const PROGRAM_LINES: usize = 12;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof derive a.ml -o a.json && typeproof verify a.json --source a.ml
  typeproof verify homework.txt")]
pub(super) struct Arguments {
    /// A certificate or an outline, or - for standard input
    #[arg(value_name = "CERTIFICATE|OUTLINE")]
    file: PathBuf,
    /// Also check that the theorem is about the program in this file
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    /// Accept a derivation that generalises with no value restriction although it has mutable state
    #[arg(long)]
    allow_unsound: bool,
    #[command(flatten)]
    typing: TypingArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let input: Input = arguments.typing.read(&arguments.file)?;
    if super::system_f::handles(&input) {
        let source = arguments.source.map(|path| arguments.typing.read(&path));
        return super::system_f::verify(&input, source.transpose()?);
    }
    let theorem: Theorem = proved(&input).map_err(|error| input.blame(error))?;
    if theorem.is_unsound() && !arguments.allow_unsound {
        let error = Error::new(
            ErrorKind::Rejected,
            "it generalises with no value restriction and has mutable state, which is unsound",
        );
        return Err(
            input.blame(error.note("--allow-unsound accepts it as a derivation in that system"))
        );
    }
    let mut subject: Option<String> = None;
    if let Some(path) = &arguments.source {
        let source: Input = arguments.typing.read(path)?;
        let program = syntax::parse(&source.text, &audit::reading(&theorem, &source.options));
        program
            .and_then(|program| audit::program(&theorem, &program))
            .map_err(|error| source.blame(error))?;
        subject = Some(source.name);
    }
    report::warn_if_unsound(&theorem);
    output::print(statement(&theorem, subject))?;
    Ok(Exit::Yes)
}

fn proved(input: &Input) -> Result<Theorem, Error> {
    let theorem: Theorem =
        Certificate::from_json(&input.text)?.check_within(input.options.limits.work)?;
    audit::assumptions(&theorem, &input.options)?;
    let stated: Generalization = theorem.certificate().system.generalization;
    if input
        .options
        .generalization
        .is_some_and(|asked| asked != stated)
    {
        let message = format!("the certificate is for --generalize {}", rule_name(stated));
        return Err(Error::new(ErrorKind::Rejected, message));
    }
    Ok(theorem)
}

fn rule_name(rule: Generalization) -> String {
    format!("{rule:?}").to_lowercase()
}

/// The system, the assumptions, the program and its types.
fn statement(theorem: &Theorem, source: Option<String>) -> String {
    let c: &Certificate = theorem.certificate();
    let language: &str = match c.system.language {
        Language::Ocaml => "OCaml",
        Language::Paper => "ML",
        Language::Flr => "FL/R",
    };
    let recursive: &str = if c.system.recursive_types {
        ", recursive types"
    } else {
        ""
    };
    let mut text = format!(
        "verified: {language}, generalize {}{recursive}\n",
        rule_name(c.system.generalization)
    );
    let mut printer = Printer::at_start(c, Notation::Ocaml);
    for binding in c.between(ContextId(0), c.assumptions) {
        let stated: String = match binding {
            Binding::Constant(x, ty) => format!(
                "{} : {}",
                signature::spelled(&c[*x]),
                printer.show_value(*ty)
            ),
            Binding::Exception(x, arguments) => printer.show_exception(*x, arguments),
            Binding::Data(id) => printer.show_declarations(&[*id]),
            _ => continue,
        };
        text += &format!("assume {stated}\n");
    }
    let Signature { assumed, items } = Signature::new(theorem, 0);
    text += &signature::lines(&assumed);
    match source {
        Some(name) => text += &format!("program: that of {name}\n"),
        None => {
            let first: Vec<TermId> = c
                .phrases
                .iter()
                .take(PROGRAM_LINES + 1)
                .map(|phrase| phrase.term)
                .collect();
            let program: String = print::program(c, &first, 96);
            text += "program:\n";
            program
                .lines()
                .take(PROGRAM_LINES)
                .for_each(|line| text.extend(["  ", line, "\n"]));
            if program.lines().nth(PROGRAM_LINES).is_some() {
                text += "  … (--source FILE compares the whole program with a file)\n";
            }
        }
    }
    text + &signature::lines(&items)
}
