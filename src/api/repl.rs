//! The language of the repl: terms, definitions, and commands that begin with a colon.

use super::explanation;
use super::input::Input;
use super::response::{Response, Warning};
use super::session::{Entry, Session};
use crate::base::error::{Error, ErrorKind, Label, NamedText};
use crate::base::options::Options;
use crate::explain::{Algorithm, Lesson, Method};
use crate::figure::view::{Format, View};

pub(crate) const HELP: &str = "\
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

/// What diagnostics call an entry that was typed at the prompt.
const PROMPT_NAME: &str = "<input>";

/// An interactive session. Its caller reads the lines and the files, and shows the responses.
pub(crate) struct Repl {
    session: Session,
}

/// What the caller is to do about an entry.
pub(crate) enum Action {
    Show(Response),
    /// Read this file, and give it to [`Repl::load`].
    Load(String),
    Quit,
}

#[derive(Clone, Copy)]
enum Command {
    Type,
    Derive,
    Latex,
    Explain,
    Unify,
    Load,
    Env,
    Reset,
    Help,
    Quit,
}

/// A shortened name means the first command that begins so.
const COMMANDS: [(&str, Command); 10] = [
    ("type", Command::Type),
    ("derive", Command::Derive),
    ("latex", Command::Latex),
    ("explain", Command::Explain),
    ("unify", Command::Unify),
    ("load", Command::Load),
    ("env", Command::Env),
    ("reset", Command::Reset),
    ("help", Command::Help),
    ("quit", Command::Quit),
];

impl Repl {
    pub fn new(options: Options) -> Result<Self, Error> {
        Session::new(options).map(|session| Self { session })
    }

    /// Adds the definitions of a file. It is typed under the session's options, and not its own.
    pub fn load(&mut self, file: &Input) -> Response {
        // Its text becomes part of the session, and is read again with every later entry.
        self.session.options.is_single_byte_text |= file.options.is_single_byte_text;
        self.session.add(Entry {
            name: &file.name,
            text: &file.text,
        })
    }

    /// Answers one entry. A figure in plain text is fitted to `columns`.
    pub fn answer(&mut self, entry: &str, columns: Option<f64>) -> Action {
        // OCaml's toplevel is left with `#quit`.
        let directive = entry
            .strip_prefix('#')
            .filter(|rest| rest.starts_with("quit"));
        let Some(line) = entry.strip_prefix(':').or(directive) else {
            return Action::Show(self.session.add(at_prompt(entry)));
        };
        let (word, argument) = split_first_word(line.trim_end_matches(';'));
        match find_command(word, argument) {
            Ok(command) => self.obey(command, argument, columns),
            Err(error) => Action::Show(error.note(":help lists the commands").into()),
        }
    }

    fn obey(&mut self, command: Command, argument: &str, columns: Option<f64>) -> Action {
        let text_view = View {
            width: columns,
            ..self.view(Format::Text)
        };
        let entry: Entry = at_prompt(argument);
        let mut response: Response = match command {
            Command::Type => self.session.types(entry),
            Command::Derive => self.session.derive(entry, &text_view),
            Command::Latex => self.session.derive(entry, &self.view(Format::Latex)),
            Command::Explain => self.explain(argument, &text_view),
            Command::Unify => {
                let (method, equations) = split_choice(argument, Method::from_name);
                explanation::unify(
                    PROMPT_NAME,
                    equations,
                    method.unwrap_or_default(),
                    &text_view,
                )
            }
            Command::Env => Response::from(self.session.definitions()),
            Command::Reset => self.reset(),
            Command::Help => Response::from(HELP.to_owned()),
            Command::Load => return Action::Load(argument.trim_matches('"').into()),
            Command::Quit => return Action::Quit,
        };
        // That warning advises flags which the prompt does not have.
        response
            .warnings
            .retain(|warning| *warning != Warning::TooWide);
        Action::Show(response)
    }

    fn explain(&self, argument: &str, view: &View) -> Response {
        let (algorithm, rest) = split_choice(argument, Algorithm::from_name);
        let (method, term) = split_choice(rest, Method::from_name);
        let usual = Algorithm::usual(self.session.options.language);
        let lesson = Lesson::new(algorithm.unwrap_or(usual), method);
        self.session.explain(at_prompt(term), lesson, view)
    }

    fn reset(&mut self) -> Response {
        Response::collect(|_| {
            self.session = Session::new(self.session.options.clone())?;
            Ok(String::new())
        })
    }

    fn view(&self, format: Format) -> View {
        View {
            limits: self.session.options.limits,
            ..View::new(format)
        }
    }
}

impl Action {
    /// Whether the entry only stops too early, so that another line may complete it.
    pub fn is_unfinished(&self) -> bool {
        matches!(self, Self::Show(response) if response.errors.iter().any(stops_too_early))
    }
}

fn stops_too_early(error: &Error) -> bool {
    let details = &error.details;
    let (Some(NamedText { name, text }), Some(Label { span, .. })) =
        (&details.source, details.labels.first())
    else {
        return false;
    };
    // A string or a comment that is still open is reported where it begins.
    let is_at_end = span.start as usize >= text.len() || details.message.contains("never closed");
    error.kind() == ErrorKind::Syntax && name == PROMPT_NAME && is_at_end
}

fn at_prompt(text: &str) -> Entry<'_> {
    Entry {
        name: PROMPT_NAME,
        text,
    }
}

/// The command that a word names or begins, if it has an argument exactly when it needs one.
fn find_command(word: &str, argument: &str) -> Result<Command, Error> {
    let found = COMMANDS
        .into_iter()
        .find(|(name, _)| !word.is_empty() && name.starts_with(word));
    let Some((name, command)) = found else {
        return Err(Error::usage(format!("there is no command :{word}")));
    };
    match command {
        Command::Help => Ok(command),
        Command::Env | Command::Reset | Command::Quit if argument.is_empty() => Ok(command),
        Command::Env | Command::Reset | Command::Quit => {
            Err(Error::usage(format!(":{name} takes nothing after it")))
        }
        _ if argument.is_empty() => {
            Err(Error::usage(format!(":{name} needs something to work on")))
        }
        _ => Ok(command),
    }
}

fn split_first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

/// The choice that the first word names, and what follows it. A word that is all of the text is
/// no choice: `:explain m` is about the variable `m`.
fn split_choice<T>(text: &str, from_name: fn(&str) -> Option<T>) -> (Option<T>, &str) {
    let (word, rest) = split_first_word(text);
    match from_name(word) {
        Some(choice) if !rest.is_empty() => (Some(choice), rest),
        _ => (None, text),
    }
}
