//! Faults in words: both types with the differing part marked, the reason for the expectation,
//! and a hint where one is likely to help.

use super::faults::Cause;
use super::hints::{guess, hint};
use super::types::Clash;
use super::*;
use crate::base::limits;
use crate::base::span::Span;
use crate::print::{Notation, Printer};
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
            let name: String = shown(tables, variable);
            let message: String = format!(
                "this expression is not a value, so it cannot have a type for every {name}"
            );
            Error::ill_typed(here, message).note(
                "by the value restriction, only a function, a constant, or data made of values \
                 is polymorphic",
            )
        }
        Cause::NotAFunction(ty, argument) => {
            let has: String = format!("has type {}, which is not a function", shown(tables, ty));
            let (function, count): (TermId, usize) = called(tables, term);
            if count == 0 {
                return Error::ill_typed(here, format!("this expression {has}, but it is applied"))
                    .label(span(argument), "to this argument");
            }
            let message = format!("this argument is one too many: the result after {count} {has}");
            let takes: String = format!("this function takes {}", counted(count, "argument"));
            Error::ill_typed(span(argument), message)
                .label(span(function), takes)
                .note(
                    "is a `;` or an operator missing before it, or a pair of parentheses around \
                 an argument?",
                )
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

fn shown(tables: &mut Tables, ty: Ty) -> String {
    let row: TypeId = freeze::ty(tables, ty);
    Printer::new(tables, Notation::Ocaml).show(row)
}

/// The function of a chain of applications, and how many arguments it has been given.
pub(super) fn called(c: &Certificate, mut term: TermId) -> (TermId, usize) {
    let mut count: usize = 0;
    while c[term].form == Form::App {
        (term, count) = (c[term].parts[0], count + 1);
    }
    (term, count)
}

/// Why the type was expected, and the term to say it at.
fn reason(c: &Certificate, why: Why) -> Option<(Option<TermId>, String)> {
    let (term, text): (TermId, String) = match why {
        Why::Unsaid => return None,
        Why::Place(place) => return Some((None, format!("expected because {}", role(place)))),
        Why::Argument(function) if c.system.language == Language::Flr => {
            let operator: String = crate::infer::flr_messages::operator(c, function);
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

fn role(place: Place) -> &'static str {
    match place {
        Place::Raised => "it follows `exception`",
        Place::Range => "it is an end of a range",
        Place::Condition => "it is the condition of an `if`",
        Place::LoneBranch => "it is the branch of an `if` that has no `else`",
        Place::Handler => "it is a handler of a `try`",
        Place::LoopCondition => "it is the condition of a `while`",
        Place::LoopBound => "it is a bound of a `for`",
        Place::Asserted => "it is asserted",
        Place::Guard => "it is the guard of a case",
    }
}
