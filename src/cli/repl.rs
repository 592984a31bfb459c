//! `typeproof repl`: reads terms, definitions and commands, a line at a time.

mod lines;
mod session;

use super::input::{Input, TypingArguments};
use super::view::ViewArguments;
use super::{Exit, Outcome, output, report};
use crate::base::error::Error;
use crate::explain::{self, Algorithm, Explanation, Lesson, Method};
use crate::figure::view::{Format, View};
use crate::{render, syntax};
use clap::ValueEnum;
use lines::{Lines, Read};
use session::Session;
use std::path::{Path, PathBuf};

const HELP: &str = "\
TERM                        print its type
let x = TERM                define x for later lines; `type` and `exception` too
:type TERM                  print its type, and keep nothing
:derive TERM                draw its derivation
:latex TERM                 write that derivation as LaTeX
:explain [ALGORITHM] [METHOD] TERM
                            show the steps of w, j, m, constraints, schematic,
                            constraint-language or let-expansion
:unify [METHOD] EQUATIONS   solve them by robinson, rewriting or union-find
:load FILE                  add the definitions of a file
:env                        list the definitions
:reset                      forget them
:help                       show this
:quit                       leave, as Ctrl-D does
An unfinished term goes on at the next line; Ctrl-C drops it. A command may be shortened: `:d`.
";

const COMMANDS: [&str; 10] = [
    "type", "derive", "latex", "explain", "unify", "load", "env", "reset", "help", "quit",
];

#[derive(clap::Args)]
#[command(after_help = format!("At the prompt:\n{HELP}"))]
pub(super) struct Arguments {
    /// Files whose definitions to start with. A .ml file sets OCaml's defaults
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    typing: TypingArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let first: Option<&Path> = arguments.files.first().map(PathBuf::as_path);
    let settings: Input = arguments.typing.input("", String::new(), first);
    if settings.system_f {
        return Err(Error::usage("the repl reads ML and FL/R, not System F"));
    }
    let mut repl = Repl {
        session: Session::new(settings.options)?,
        typing: arguments.typing,
    };
    for file in &arguments.files {
        repl.load(file)?;
    }
    let mut lines = Lines::open()?;
    let mut entry = String::new();
    loop {
        let ends: bool = match lines.read(if entry.is_empty() { "# " } else { "  " })? {
            Read::Line(line) => {
                entry += &line;
                line.trim_end().ends_with(";;")
            }
            Read::Interrupted => {
                entry.clear();
                continue;
            }
            Read::End if entry.is_empty() => return Ok(Exit::Yes),
            Read::End => true,
        };
        let outcome: Result<Flow, Error> = repl.answer(entry.trim());
        if !ends && outcome.as_ref().is_err_and(session::is_unfinished) {
            entry.push('\n');
            continue;
        }
        lines.remember(&std::mem::take(&mut entry));
        match outcome {
            Ok(Flow::Quit) => return Ok(Exit::Yes),
            Ok(Flow::GoOn) => {}
            Err(error) => drop(report::error(&error)),
        }
    }
}

enum Flow {
    GoOn,
    Quit,
}

struct Repl {
    session: Session,
    typing: TypingArguments,
}

impl Repl {
    fn answer(&mut self, entry: &str) -> Result<Flow, Error> {
        // OCaml's toplevel is left with `#quit`.
        let directive = entry.strip_prefix('#').filter(|d| d.starts_with("quit"));
        let Some(command) = entry.strip_prefix(':').or(directive) else {
            output::print(self.session.add(session::INPUT, entry)?)?;
            return Ok(Flow::GoOn);
        };
        let (word, mut rest) = first_word(command.trim_end_matches(';'));
        let name = COMMANDS
            .iter()
            .find(|name| !word.is_empty() && name.starts_with(word));
        match (name.copied(), rest.is_empty()) {
            (Some("type"), false) => output::print(self.session.types(rest)?)?,
            (Some("derive"), false) => self.session.derive(rest, &self.view(Format::Text)?)?,
            (Some("latex"), false) => self.session.derive(rest, &self.view(Format::Latex)?)?,
            (Some("explain"), false) => {
                let usual = Algorithm::usual(self.session.options.language);
                let lesson = Lesson::new(choice(&mut rest).unwrap_or(usual), choice(&mut rest));
                let explanation = self.session.explain(rest, lesson)?;
                self.show(explanation)?;
            }
            (Some("unify"), false) => {
                let method: Method = choice(&mut rest).unwrap_or_default();
                let equations =
                    syntax::equations(rest).map_err(|e| e.within(session::INPUT, rest))?;
                let limits = self.session.options.limits;
                self.show(explain::solve(equations, method, None, limits)?)?;
            }
            (Some("load"), false) => self.load(Path::new(rest.trim_matches('"')))?,
            (Some("env"), true) => output::print(self.session.definitions())?,
            (Some("reset"), true) => self.session = Session::new(self.session.options.clone())?,
            (Some("help"), _) => output::print(HELP)?,
            (Some("quit"), true) => return Ok(Flow::Quit),
            (known, empty) => {
                let message: String = match known {
                    Some(name) if empty => format!(":{name} needs something to work on"),
                    Some(name) => format!(":{name} takes nothing after it"),
                    None => format!("there is no command :{word}"),
                };
                return Err(Error::usage(message).note(":help lists the commands"));
            }
        }
        Ok(Flow::GoOn)
    }

    fn load(&mut self, path: &Path) -> Result<(), Error> {
        let input: Input = self.typing.read(path)?;
        output::print(self.session.add(&input.name, &input.text)?)
    }

    fn show<T>(&self, Explanation { figure, verdict }: Explanation<T>) -> Result<(), Error> {
        output::print(render::figure(figure, &self.view(Format::Text)?)?)?;
        verdict.map(drop)
    }

    /// Made anew each time, since the terminal may have been resized.
    fn view(&self, format: Format) -> Result<View, Error> {
        let limits = self.session.options.limits;
        match format {
            Format::Text => ViewArguments::default().view(limits),
            _ => Ok(View {
                limits,
                ..View::new(format)
            }),
        }
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

/// Takes the first word of `text`, if it names a choice and is not all that is left.
fn choice<T: ValueEnum>(text: &mut &str) -> Option<T> {
    let (word, rest) = first_word(text);
    let chosen: T = T::from_str(word, true).ok().filter(|_| !rest.is_empty())?;
    *text = rest;
    Some(chosen)
}
