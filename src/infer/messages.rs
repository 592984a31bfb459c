//! Faults in words: both types with the differing part marked, the reason for the expectation,
//! and a hint where one is likely to help.

use super::faults::Cause;
use super::types::Clash;
use super::*;
use crate::error::Span;
use crate::limits;
use crate::print::{Notation, Printer};
use crate::syntax::operators::is_operator;
use crate::syntax::prelude::{Module, Space, near_miss};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

pub(super) fn explain(
    fault: &Fault,
    tables: &mut Tables,
    spans: &[Span],
    options: &Options,
) -> Error {
    let span = |term: TermId| spans.get(term.row()).copied().unwrap_or_default();
    let term: TermId = fault.term.unwrap_or(TermId(u32::MAX));
    let here: Span = span(term);
    match fault.cause {
        Cause::TooManyTypes => {
            limits::passed("types", options.limits.types, "the growth of the types").at(here)
        }
        Cause::TooMuchWork => limits::passed("work", options.limits.work, "inference").at(here),
        Cause::Plain(ref message, other) => {
            let error = Error::ill_typed(here, message);
            other
                .into_iter()
                .fold(error, |error, (term, text)| error.label(span(term), text))
        }
        Cause::Unbound {
            kind,
            name,
            ref known,
            missing_rec,
        } => {
            let error = Error::ill_typed(here, format!("unbound {kind} {}", &tables[name]));
            match missing_rec {
                Some(binder) => error
                    .label(span(binder), "defined here, without `rec`")
                    .note("for a recursive definition, write `let rec`"),
                None => guess(kind, &tables[name], known, tables)
                    .into_iter()
                    .fold(error, Error::note),
            }
        }
        Cause::SharedRigid(member) => Error::unsupported(
            here,
            "a rigid variable in the type of another member of its `let rec`",
        )
        .label(
            span(member),
            "give this a polymorphic annotation too, as in `g : 'a. …`",
        ),
        Cause::NotAValue(variable) => {
            let row: TypeId = freeze::ty(tables, variable);
            let name: String = Printer::new(tables, Notation::Ocaml).show(row);
            Error::ill_typed(here, format!("this expression is not a value, so it cannot have a type for every {name}"))
                .note("by the value restriction, only a function, a constant, or data made of values is polymorphic")
        }
        Cause::NotAFunction(ty, argument) => {
            let row: TypeId = freeze::ty(tables, ty);
            let shown: String = Printer::new(tables, Notation::Ocaml).show(row);
            match called(tables, term) {
                (_, 0) => Error::ill_typed(here, format!("this expression has type {shown}, which is not a function, but it is applied"))
                    .label(span(argument), "to this argument"),
                (function, count) => Error::ill_typed(span(argument), format!("this argument is one too many: the result after {count} has type {shown}, which is not a function"))
                    .label(span(function), format!("this function takes {}", counted(count, "argument")))
                    .note("is a `;` or an operator missing before it, or a pair of parentheses around an argument?"),
            }
        }
        Cause::Clash {
            found,
            expected,
            why,
            clash,
            is_pattern,
        } => {
            let hint: Option<String> = hint(found, expected, clash, tables, term, why, is_pattern);
            let mut error: Error =
                disagreement(tables, [found, expected], clash, is_pattern).at(here);
            match reason(tables, why) {
                Some((Some(other), text)) => error = error.label(span(other), text),
                Some((None, text)) => error.0.labels[0].1 = text,
                None => {}
            }
            hint.into_iter().fold(error, Error::note)
        }
    }
}

/// The function of a chain of applications, and how many arguments it has been given.
fn called(c: &Certificate, mut term: TermId) -> (TermId, usize) {
    let mut count: usize = 0;
    while c[term].form == Form::App {
        (term, count) = (c[term].parts[0], count + 1);
    }
    (term, count)
}

fn guess(kind: &str, name: &str, known: &[NameId], c: &Certificate) -> Option<String> {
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

/// Why the type was expected, and the term to say it at.
fn reason(c: &Certificate, why: Why) -> Option<(Option<TermId>, String)> {
    let (term, text): (TermId, String) = match why {
        Why::Unsaid => return None,
        Why::Place(place) => return Some((None, format!("expected because {place}"))),
        Why::Argument(function) if c.system.language == Language::Flr => {
            let operator: String = crate::flr::messages::operator(c, function);
            (function, format!("expected by {operator}"))
        }
        Why::Argument(function) => {
            let (function, count) = called(c, function);
            (
                function,
                format!("expected by this function, as argument {}", count + 1),
            )
        }
        Why::Member(term) => (term, "expected by the declaration of this".into()),
        Why::Annotation(term) => (term, "expected because of this annotation".into()),
        Why::Like(term) => (term, "expected because it must agree with this".into()),
        Why::Subject(term) => (term, "expected because this is what is matched".into()),
        Why::Defines(term) => (term, "expected because of this pattern".into()),
        Why::Recursion(term) => (
            term,
            "expected because of how this is used in its own definition".into(),
        ),
    };
    Some((Some(term), text))
}

/// The positions that lead from a type to one of its parts.
fn path<'a>(from: Ty<'a>, to: Ty<'a>, seen: &mut FxHashSet<usize>) -> Option<Vec<usize>> {
    let from: Ty = from.find();
    if std::ptr::eq(from, to.find()) {
        return Some(Vec::new());
    }
    let Shape::Con(_, arguments) = from.shape() else {
        return None;
    };
    if !seen.insert(std::ptr::from_ref(from).addr()) {
        return None;
    }
    arguments.iter().enumerate().find_map(|(i, argument)| {
        let mut rest: Vec<usize> = deep(|| path(argument, to, seen))?;
        rest.push(i);
        Some(rest)
    })
}

fn disagreement<'a>(
    tables: &mut Tables,
    types: [Ty<'a>; 2],
    clash: Clash<'a>,
    is_pattern: bool,
) -> Error {
    let parts: [Ty; 2] = match clash {
        Clash::Mismatch(a, b) | Clash::Cycle(a, b) => [a, b],
        Clash::Escape(ty, _) => [ty, ty],
        Clash::TooManyTypes | Clash::TooMuchWork => types,
    };
    let (rows, part_rows) = (
        types.map(|ty| freeze::ty(tables, ty)),
        parts.map(|ty| freeze::ty(tables, ty)),
    );
    let mut printer = Printer::new(tables, Notation::Ocaml);
    printer.reserve_hints(&rows);
    let mut shown: [String; 2] = Default::default();
    let mut table: Vec<String> = Vec::new();
    for (side, title) in ["   found: ", "expected: "].into_iter().enumerate() {
        let mut path: Vec<usize> =
            path(types[side], parts[side], &mut FxHashSet::default()).unwrap_or_default();
        path.reverse();
        let marked = matches!(clash, Clash::Mismatch(..)) && !path.is_empty() && path.len() < 100;
        let (text, mark) = printer.show_marked(rows[side], if marked { &path } else { &[] });
        table.push(format!("{title}{text}"));
        if marked && !text.contains('\n') {
            table.push(
                " ".repeat(title.len() + text[..mark.start].width())
                    + &"^".repeat(text[mark].width()),
            );
        }
        shown[side] = text;
    }
    let [a, b] = part_rows.map(|row| printer.show(row));
    let is_rigid = |ty: Ty<'a>| matches!(ty.shape(), Shape::Rigid(_));
    let (what, [found, expected]) = (
        if is_pattern {
            "pattern matches"
        } else {
            "expression has"
        },
        &shown,
    );
    let is_short: bool = found.len() + expected.len() < 120;
    let message: String = match is_short {
        true => format!("this {what} type {found}, but type {expected} is expected"),
        false => format!("this {what} another type than the one expected"),
    };
    let mut error = Error::new(crate::ErrorKind::IllTyped, message);
    if table.len() > 2 || !is_short {
        error = error.note(table.join("\n"));
    }
    let detail: Option<String> = match clash {
        Clash::Cycle(..) => Some(format!(
            "{a} would have to contain itself: {a} = {b} is a cycle, which only --recursive-types allows"
        )),
        Clash::Escape(ty, _) if is_rigid(ty) => {
            Some(format!("the rigid variable {a} would escape its scope"))
        }
        Clash::Escape(..) => Some(format!(
            "the type {a} would escape its scope: it is declared after the value that would hold it"
        )),
        Clash::Mismatch(x, _) if is_rigid(x) => Some(format!(
            "{a} is rigid: it stands for every type, not for {b} alone"
        )),
        Clash::Mismatch(_, y) if is_rigid(y) => Some(format!(
            "{b} is rigid: it stands for every type, not for {a} alone"
        )),
        _ => None,
    };
    error.0.clash = Some([expected.clone(), found.clone()]);
    detail.into_iter().fold(error, Error::note)
}

/// How many arguments a function of this type takes at least.
fn arity(mut ty: Ty) -> usize {
    let mut count: usize = 0;
    while let Some(&[_, result]) = ty.arguments(Head::Arrow).filter(|_| count < 100) {
        (ty, count) = (result, count + 1);
    }
    count
}

fn hint<'a>(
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
