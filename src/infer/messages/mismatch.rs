//! The message for a term whose type is not the one expected: both types, with the part that
//! differs marked, and the reason for the expectation.

use super::{Reporter, with_note};
use crate::base::error::{Error, ErrorKind, TypeClash};
use crate::base::span::Span;
use crate::infer::errors::{Mismatch, Sort};
use crate::infer::expected::{Place, Reason};
use crate::infer::types::unification::Clash;
use crate::kernel::certificate::{Certificate, TermId, Type, TypeId};
use crate::print::Printer;
use unicode_width::UnicodeWidthStr;

/// Two types with more bytes than this together are shown one above the other.
const LONGEST_IN_A_SENTENCE: usize = 119;

/// A difference deeper than this is not marked. The bound also ends the search in recursive types.
const DEEPEST_MARK: usize = 99;

/// One of the two types, as the table under a message shows it.
struct Shown {
    text: String,
    /// The line that underlines the part that differs, if that is not the whole.
    marks: Option<String>,
}

impl Shown {
    fn new(printer: &mut Printer, ty: TypeId, path: &[usize]) -> Self {
        let (text, part) = printer.show_marked(ty, path);
        if path.is_empty() || text.contains('\n') {
            return Self { text, marks: None };
        }
        let marks: String =
            " ".repeat(text[..part.start].width()) + &"^".repeat(text[part].width());
        Self {
            text,
            marks: Some(marks),
        }
    }

    fn after_title(&self, title: &str) -> String {
        match &self.marks {
            Some(marks) => format!("{title}{}\n{}{marks}", self.text, " ".repeat(title.len())),
            None => format!("{title}{}", self.text),
        }
    }
}

impl Reporter<'_> {
    pub(super) fn report_mismatch(&self, term: TermId, mismatch: &Mismatch<TypeId>) -> Error {
        let both: [TypeId; 2] = [mismatch.found, mismatch.expected];
        let mut printer: Printer = self.printer_for(&both);
        printer.reserve_hints(&both);
        let path: Vec<usize> = match mismatch.clash {
            Clash::Constructors | Clash::Rigid { .. } => {
                path_to_difference(self.partial, mismatch.found, mismatch.expected)
            }
            _ => Vec::new(),
        };
        let found = Shown::new(&mut printer, mismatch.found, &path);
        let expected = Shown::new(&mut printer, mismatch.expected, &path);

        let subject: &str = match mismatch.sort {
            Sort::Expression => "this expression has",
            Sort::Pattern => "this pattern matches",
        };
        let is_short: bool = found.text.len() + expected.text.len() <= LONGEST_IN_A_SENTENCE;
        let message: String = if is_short {
            format!(
                "{subject} type {}, but type {} is expected",
                found.text, expected.text
            )
        } else {
            format!("{subject} another type than the one expected")
        };

        let mut error: Error = self.with_reason(term, message, mismatch.reason);
        if !is_short || found.marks.is_some() || expected.marks.is_some() {
            let found: String = found.after_title("   found: ");
            let expected: String = expected.after_title("expected: ");
            error = error.note(format!("{found}\n{expected}"));
        }
        error = with_note(error, explain_clash(&mut printer, mismatch.clash));
        error = with_note(error, self.hint_for_mismatch(term, mismatch));
        error.details.clash = Some(TypeClash {
            expected: expected.text,
            found: found.text,
        });
        error
    }

    /// An error at `term`, with a label that says why its type was expected.
    pub(super) fn with_reason(&self, term: TermId, message: String, reason: Reason) -> Error {
        let error = Error::new(ErrorKind::IllTyped, message);
        let here: Span = self.span(term);
        let (origin, cause): (TermId, &str) = match reason {
            Reason::Unstated => return error.at(here),
            Reason::Place(place) => {
                return error.label(here, format!("expected because {}", role_of(place)));
            }
            Reason::ArgumentOf(function) => return self.blame_function(error.at(here), function),
            Reason::PartOf(whole) => (whole, "by the declaration of this"),
            Reason::Annotation(annotated) => (annotated, "because of this annotation"),
            Reason::AgreesWith(earlier) => (earlier, "because it must agree with this"),
            Reason::Matches(subject) => (subject, "because this is what is matched"),
            Reason::Defines(pattern) => (pattern, "because of this pattern"),
            Reason::Recursion(name) => (name, "because of how this is used in its own definition"),
            Reason::AnnotatedRecursion(name) => (
                name,
                "because of how this is annotated and used in its own definition",
            ),
        };
        error
            .at(here)
            .label(self.span(origin), format!("expected {cause}"))
    }

    fn blame_function(&self, error: Error, function: TermId) -> Error {
        if self.has_argument_lists() {
            let label = format!("expected by {}", self.describe_operator(function));
            return error.label(self.span(function), label);
        }
        let call = self.as_call(function);
        let label = format!(
            "expected by this function, as argument {}",
            call.arguments + 1
        );
        error.label(self.span(call.function), label)
    }
}

/// The positions of the arguments that lead to the first place where two types differ.
///
/// Unification went from left to right, so everything before that place is equal by now.
fn path_to_difference(
    certificate: &Certificate,
    mut left: TypeId,
    mut right: TypeId,
) -> Vec<usize> {
    let mut path: Vec<usize> = Vec::new();
    while let Type::Con(left_head, left_arguments) = &certificate[left]
        && let Type::Con(right_head, right_arguments) = &certificate[right]
        && left_head == right_head
        && left_arguments.len() == right_arguments.len()
    {
        let mut pairs = left_arguments.iter().zip(right_arguments);
        match pairs.position(|(one, other)| one != other) {
            Some(position) if path.len() < DEEPEST_MARK => {
                path.push(position);
                left = left_arguments[position];
                right = right_arguments[position];
            }
            _ => return Vec::new(),
        }
    }
    path
}

/// Why two types that may look compatible are not.
fn explain_clash(printer: &mut Printer, clash: Clash<TypeId>) -> Option<String> {
    Some(match clash {
        Clash::Constructors | Clash::Limit(_) => return None,
        Clash::Rigid { variable, other } => {
            let variable: String = printer.show(variable);
            let other: String = printer.show(other);
            format!("{variable} is rigid: it stands for every type, not for {other} alone")
        }
        Clash::Cycle { variable, ty } => {
            let variable: String = printer.show(variable);
            let ty: String = printer.show(ty);
            format!(
                "{variable} would have to contain itself: {variable} = {ty} is a cycle, which only \
                 --recursive-types allows"
            )
        }
        Clash::EscapingRigid { variable, .. } => {
            format!(
                "the rigid variable {} would escape its scope",
                printer.show(variable)
            )
        }
        Clash::EscapingType(ty) => format!(
            "the type {} would escape its scope: it is declared after the value that would hold it",
            printer.show(ty)
        ),
    })
}

fn role_of(place: Place) -> &'static str {
    match place {
        Place::IfCondition => "it is the condition of an `if`",
        Place::BranchWithoutElse => "it is the branch of an `if` that has no `else`",
        Place::WhileCondition => "it is the condition of a `while`",
        Place::ForBound => "it is a bound of a `for`",
        Place::Assertion => "it is asserted",
        Place::Guard => "it is the guard of a case",
        Place::Handler => "it is a handler of a `try`",
        Place::ExceptionPattern => "it follows `exception`",
        Place::RangeEnd => "it is an end of a range",
    }
}
