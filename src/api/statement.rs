//! A theorem as `verify` states it: its system, its assumptions, its program and its types.

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::ir::view::TopLevel;
use crate::kernel::certificate::{Certificate, ContextId, TermId};
use crate::kernel::{self, Theorem};
use crate::outline::Proof;
use crate::print::signature::{self, Signature};
use crate::print::{self, Notation, Printer, Width};

/// The columns in which a quoted program is laid out.
const QUOTED_WIDTH: Width = 96;

/// How many lines of an ML program are quoted, and how many bytes of each.
const QUOTED_LINES: usize = 12;
const QUOTED_LINE_BYTES: usize = 1_000;

/// How a statement says which program it is about.
#[derive(Clone, Copy)]
pub(super) enum Subject<'n> {
    /// By the name of the source that the program was found to be.
    ComparedWith(&'n str),
    /// By quoting the program, for the reader to compare.
    Quoted,
}

pub(super) fn of_certificate(theorem: &Theorem, subject: Subject) -> String {
    state(theorem, &Signature::new(theorem, 0), &[], subject)
}

pub(super) fn of_outline(proof: &Proof, subject: Subject, limits: &Limits) -> String {
    let theorem: &Theorem = &proof.theorem;
    let mut signature = Signature::new(theorem, 0);
    if proof.is_generalizable(limits) {
        restate_lone_judgement(theorem.certificate(), &mut signature);
    }
    // Without these, `λx:C. …` would seem to be proved for any C.
    let solved: Vec<String> = proof.solved.iter().map(ToString::to_string).collect();
    state(theorem, &signature, &solved, subject)
}

pub(super) fn of_system_f(
    theorem: &kernel::system_f::Theorem,
    subject: Subject,
    limits: &Limits,
) -> Result<String, Error> {
    let program: String = match subject {
        Subject::ComparedWith(name) => program_named(name),
        Subject::Quoted => {
            let program = print::system_f::program(theorem, Notation::Ocaml, QUOTED_WIDTH, limits)?;
            let lines: String = program.lines().map(|line| format!("  {line}\n")).collect();
            format!("program:\n{lines}")
        }
    };
    let signature: Signature = print::system_f::signature(theorem, limits)?;
    let variables: String = signature::lines(&signature.assumed);
    let types: String = signature::lines(&signature.items);
    let heading: String = heading("System F", theorem.recursion_note());
    Ok(format!("{heading}{variables}{program}{types}"))
}

/// The statement of an ML theorem. Its `notes` are about the program, and follow it.
fn state(theorem: &Theorem, signature: &Signature, notes: &[String], subject: Subject) -> String {
    let certificate: &Certificate = theorem.certificate();
    let heading: String = heading(&certificate.system.in_words(), theorem.recursion_note());
    let constants: String = assumed_constants(certificate);
    let variables: String = signature::lines(&signature.assumed);
    let program: String = match subject {
        Subject::ComparedWith(name) => program_named(name),
        Subject::Quoted => program_quoted(certificate),
    };
    let notes: String = notes.iter().map(|note| format!("note: {note}\n")).collect();
    let types: String = signature::lines(&signature.items);
    format!("{heading}{constants}{variables}{program}{notes}{types}")
}

/// The system that a theorem is in, and any note on how much the theorem claims.
fn heading(system: &str, note: Option<String>) -> String {
    match note {
        Some(note) => format!("verified: {system}\n{note}\n"),
        None => format!("verified: {system}\n"),
    }
}

/// Gives an outline of one expression the types of its own last line, `Γ ⊢ e : τ`.
///
/// A signature calls a variable weak if it is not generalised. But a derivation that someone typed
/// need not end in Gen, and if it could have, its variables are no weaker for that.
fn restate_lone_judgement(certificate: &Certificate, signature: &mut Signature) {
    let ([phrase], [item]) = (&certificate.phrases[..], &mut signature.items[..]) else {
        return;
    };
    let (TopLevel::Expression(_), &[conclusion]) =
        (certificate.top_level(phrase.term), &phrase.premises[..])
    else {
        return;
    };
    // One printer names the variables of the context and of the type alike.
    let mut printer = Printer::new(certificate, Notation::Ocaml);
    let context = certificate.bound_between(ContextId::EMPTY, certificate.assumptions);
    for (assumed, (_, scheme)) in signature.assumed.iter_mut().zip(context) {
        assumed.text = printer.show(scheme);
    }
    let (_, ty) = certificate.scheme(certificate[conclusion].ty);
    item.text = printer.show(ty);
}

/// A line for each thing that the theorem takes from the prelude, and for each `external`.
fn assumed_constants(certificate: &Certificate) -> String {
    let mut printer = Printer::at_start(certificate, Notation::Ocaml);
    let mut lines = String::new();
    for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
        if let Some(stated) = printer.show_assumption(binding) {
            lines += &format!("assume {stated}\n");
        }
    }
    // The signature leaves out an `external` that a later value hides, yet the theorem rests on it.
    for phrase in &certificate.phrases {
        if let TopLevel::External { name, scheme } = certificate.top_level(phrase.term) {
            let name: String = printer.show_name(name);
            let ty: String = printer.show_value(scheme);
            lines += &format!("assume external {name} : {ty}\n");
        }
    }
    lines
}

fn program_named(name: &str) -> String {
    format!("program: that of {name}\n")
}

/// The beginning of the program.
fn program_quoted(certificate: &Certificate) -> String {
    // Each phrase takes at least a line, so one phrase more shows whether anything is left out.
    let phrases = certificate.phrases.iter().take(QUOTED_LINES + 1);
    let terms: Vec<TermId> = phrases.map(|phrase| phrase.term).collect();
    let program: String = print::program(certificate, &terms, QUOTED_WIDTH);

    let mut quoted = String::from("program:\n");
    let mut lines = program.lines();
    for line in lines.by_ref().take(QUOTED_LINES) {
        let (start, rest) = line.split_at(line.floor_char_boundary(QUOTED_LINE_BYTES));
        let ellipsis: &str = if rest.is_empty() { "" } else { "…" };
        quoted += &format!("  {start}{ellipsis}\n");
    }
    if lines.next().is_some() {
        quoted += "  … (--source FILE compares the whole program with a file)\n";
    }
    quoted
}
