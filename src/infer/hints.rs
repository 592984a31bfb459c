//! Guesses at what the author meant, for an unbound name and for a clash of types.

use super::messages::called;
use super::types::Clash;
use super::*;
use crate::base::wording::near_miss;
use crate::ir::operators::is_operator;
use crate::syntax::prelude::{Module, Space};

pub(super) fn guess(kind: &str, name: &str, known: &[NameId], c: &Certificate) -> Option<String> {
    let space: Space = if kind == "field" {
        Space::Field
    } else {
        Space::Value
    };
    let paper = Some(Module::PAPER).filter(|_| c.system.language == Language::Paper);
    let standard = paper
        .into_iter()
        .chain([Module::STDLIB])
        .filter(|_| c.system.language != Language::Flr);
    let own = || known.iter().map(|name| &c[*name]);
    let standard = standard
        .flat_map(|module| module.items(space))
        .map(|(name, _)| name as &str);
    let homes: Vec<String> = Module::all()
        .filter(|m| m.item(space, name).is_some())
        .map(|m| m.qualify(name))
        .collect();
    let is_run_together =
        |known: &&str| name.len() == 1 && known.len() <= 4 && known.contains(name);
    let joined: Option<&str> = own()
        .find(is_run_together)
        .filter(|_| paper.is_some() && kind == "variable");
    match (near_miss(name, own()), near_miss(name, standard)) {
        _ if matches!(name, "True" | "False") => {
            Some(format!("did you mean {}?", name.to_lowercase()))
        }
        (Some(close), _) => Some(format!("did you mean {close}?")),
        _ if !homes.is_empty() && c.system.language != Language::Flr => {
            let home = homes
                .iter()
                .find(|home| home.starts_with("List."))
                .unwrap_or(&homes[0]);
            Some(format!("did you mean {home}?"))
        }
        (None, Some(close)) => Some(format!("did you mean {close}?")),
        _ if let Some(joined) = joined => Some(format!(
            "{joined} is one name; several need spaces between them"
        )),
        _ if kind == "variable" && c.system.language == Language::Paper && !is_operator(name) => {
            Some(format!(
                "--assume '{name} : TYPE' gives it a type, and --open infers one"
            ))
        }
        _ => None,
    }
}

/// How many arguments a function of this type takes at least.
fn arity(mut ty: Ty) -> usize {
    let mut count: usize = 0;
    while let Some(&[_, result]) = ty.arguments(Head::Arrow).filter(|_| count < 100) {
        (ty, count) = (result, count + 1);
    }
    count
}

pub(super) fn hint<'a>(
    found: Ty<'a>,
    expected: Ty<'a>,
    clash: Clash<'a>,
    c: &Certificate,
    term: TermId,
    why: Why,
    is_pattern: bool,
) -> Option<String> {
    let is = |ty: Ty<'a>, head: Head| ty.arguments(head).is_some();
    let is_ref =
        |ty: Ty<'a>| matches!(ty.shape(), Shape::Con(Head::Data(id), _) if &c[c[id].name] == "ref");
    let operator: Option<&str> = match why {
        Why::Argument(function) => match c[called(c, function).0].form {
            Form::Var(name) => Some(&c[name]),
            _ => None,
        },
        _ => None,
    };
    let (have, want) = (arity(found), arity(expected));
    Some(match (&c[term].form, operator) {
        _ if is_pattern
            || !matches!(clash, Clash::Mismatch(..))
            || c.system.language == Language::Flr =>
        {
            return None;
        }
        (Form::Fun | Form::Function, _) if want == 0 => {
            "a function cannot stand here; does it have a parameter too many?".into()
        }
        _ if have > want
            && found
                .arguments(Head::Arrow)
                .is_some_and(|ends| is(ends[0], Head::Unit)) =>
        {
            "is the argument `()` missing?".into()
        }
        _ if have == want + 1 => "this is a function still: is an argument missing?".into(),
        _ if have > want => format!(
            "this is a function still: are {} arguments missing?",
            have - want
        ),
        (_, Some(sign @ ("+" | "-" | "*" | "/"))) if is(found, Head::Float) => {
            format!("the operator for floats is `{sign}.`")
        }
        (_, Some("+")) if is(found, Head::String) => "strings are joined with `^`".into(),
        (Form::Literal(text), _) if is(found, Head::Int) && is(expected, Head::Float) => {
            format!("did you mean `{}.`?", &c[*text])
        }
        _ if is_ref(found) && !is_ref(expected) => "`!` gives the contents of a reference".into(),
        _ => return None,
    })
}
