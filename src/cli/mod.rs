//! The command line. It reads arguments and files, calls `api`, runs other programs, and writes.
//!
//! `commands` has a file for each command, and `arguments` the flags that several of them share.
//! A command gets its texts from `source`, which `decode`s them, and sends its result to a
//! `destination` and its errors to `diagnostics`. `tools` are the other programs that it may run,
//! all of them through `process`.
//!
//! No file here knows anything about types. What a command computes belongs in `api`, where a
//! front end without files can call it too.

mod arguments;
mod commands;
mod decode;
mod destination;
mod diagnostics;
mod excerpt;
mod process;
mod source;
mod terminal;
mod tools;

use crate::api::response::Exit;
use crate::base::error::Error;
use clap::{CommandFactory, Parser, Subcommand};
use commands::{derive, explain, fuzz, infer, repl, rules, templates, unify, verify};

const EXAMPLES: &str = "\
Examples:
  typeproof infer -e 'λf. λx. f (f x)'
  typeproof infer program.ml --expect program.mli
  typeproof derive -e 'let id = λx. x in id id' -o tree.tex
  typeproof derive program.ml -o proof.json && typeproof verify proof.json --source program.ml
  typeproof explain --algorithm w -e 'λy. y 3'
  typeproof fuzz --against 'ocamlc -w -a -i {}'

Exit codes:
  0  yes: typed and verified, accepted, no counterexample
  1  no: ill-typed, rejected, not unifiable, counterexample found
  2  cannot say: usage, unreadable file, syntax error, unsupported construct, limit passed
  3  the kernel rejected typeproof's own derivation, which is a bug in typeproof";

/// Hindley-Milner types, each with a derivation that a small kernel has checked.
#[derive(Parser)]
#[command(name = "typeproof", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
// Only the flags of the command that was chosen are built, which shortens every start.
#[command(defer = true)]
enum Command {
    /// Print the principal types of a program
    Infer(infer::Arguments),
    /// Draw a derivation, or write its certificate
    Derive(derive::Arguments),
    /// Check a certificate or a typed-in derivation
    Verify(verify::Arguments),
    /// Show each step of a classic inference algorithm
    Explain(explain::Arguments),
    /// Solve equations between types, step by step
    Unify(unify::Arguments),
    /// Test this type checker, or another, on random programs
    Fuzz(fuzz::Arguments),
    /// Draw the typing rules themselves
    Rules(rules::Arguments),
    /// Write out the built-in templates, to edit them
    Templates(templates::Arguments),
    /// Type terms and definitions one at a time
    Repl(repl::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(typeproof completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// Runs the command line, and returns its exit code. It is public only for the binary, and is no
/// part of the library's API.
pub fn run() -> u8 {
    let outcome: Result<Exit, Error> = match Arguments::parse().command {
        Command::Infer(arguments) => infer::run(&arguments),
        Command::Derive(arguments) => derive::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Unify(arguments) => unify::run(&arguments),
        Command::Fuzz(arguments) => fuzz::run(&arguments),
        Command::Rules(arguments) => rules::run(&arguments),
        Command::Templates(arguments) => templates::run(&arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Completions { shell } => print_completions(shell),
    };
    let exit: Exit = outcome.unwrap_or_else(|error| {
        diagnostics::show_error(&error);
        Exit::from(&error)
    });
    exit as u8
}

fn print_completions(shell: clap_complete::Shell) -> Result<Exit, Error> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "typeproof", &mut script);
    destination::print(script)?;
    Ok(Exit::Yes)
}
