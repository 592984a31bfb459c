//! Type errors in FL/R's words. Inference sees a tuple where FL/R has a list of arguments, and a
//! call where it has a form of its own.

use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::base::wording::counted;
use crate::base::wording::near_miss;
use crate::ir::derived::PRIMOP;
use crate::kernel::certificate::*;
use crate::print::{Notation, Printer};
use crate::syntax::flr::prelude;

/// What an operator is called where an error points at it.
pub(crate) fn operator(c: &Certificate, term: TermId) -> String {
    match c[term].form {
        Form::Var(x) if c[x].starts_with(PRIMOP) => "this primitive".into(),
        Form::Var(x) if let Some(form) = c[x].strip_prefix('#') => {
            format!("this `{}`", form.split('/').next().unwrap_or(form))
        }
        _ => "this procedure".into(),
    }
}

/// The error that inference found at `term`, given the derivation as far as it went.
pub(crate) fn reworded(mut error: Error, c: &Certificate, spans: &[Span], term: TermId) -> Error {
    if error.kind() != ErrorKind::IllTyped {
        return error;
    }
    let type_of = |term: TermId| c.steps.iter().rfind(|s| s.term == term).map(|step| step.ty);
    let shown = |ty: TypeId| Printer::new(c, Notation::Ocaml).show(ty);
    let mut rows = (0..).map(TermId).zip(&c.terms);
    let parent = rows.find(|(_, parent)| parent.parts.contains(&term));
    let (here, given): (Span, usize) = (spans[term.row()], c[term].parts.len());
    let is_list: bool = c[term].form == Form::Tuple;
    match parent.map(|(id, parent)| (id, &parent.form, &parent.parts[..])) {
        Some((_, Form::App, [callee, _]))
            if is_list
                && let Some(ty) = type_of(*callee)
                && let Type::Con(Head::Arrow, ends) = &c[ty]
                && let Type::Con(Head::Tuple, parameters) = &c[ends[0]] =>
        {
            let (callee, takes) = (*callee, counted(parameters.len(), "argument"));
            let message = format!(
                "{} takes {takes}, and is given {given}",
                operator(c, callee)
            );
            return Error::ill_typed(here, message)
                .label(spans[callee.row()], format!("it has type {}", shown(ty)));
        }
        Some((procedure, Form::Fun, _)) if is_list && let Some(ty) = type_of(procedure) => {
            let (has, wanted) = (counted(given, "parameter"), shown(ty));
            error.0.message = format!("this procedure has {has}, but type {wanted} is expected");
            (error.0.clash, error.0.notes) = Default::default();
        }
        Some((_, Form::App, [callee, _]))
            if *callee == term
                && let Some(ty) = type_of(term).filter(|ty| matches!(c[*ty], Type::Con(..))) =>
        {
            let ty: String = shown(ty);
            let message = format!("this expression has type {ty}, and is no procedure to call");
            return Error::ill_typed(here, message);
        }
        _ => {}
    }
    match (&c[term].form, &mut error.0.labels[..]) {
        _ if !error.0.message.starts_with("unbound") => error,
        (_, [_, (_, binder)]) => {
            *binder = "a `let` binds this in its body only".into();
            error.0.notes = vec!["for a recursive definition, write `letrec`".into()];
            error
        }
        (Form::Var(x), _) if error.0.notes.is_empty() => {
            let name: &str = &c[*x];
            error.note(match near_miss(name, prelude::names()) {
                Some(guess) => format!("did you mean {guess}?"),
                None => format!("--assume '{name} : TYPE' gives it a type, and --open infers one"),
            })
        }
        _ => error,
    }
}
