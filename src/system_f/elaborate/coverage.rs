//! Which ML programs can be elaborated: those of the core language, which System F can express.

use crate::ir::view::{Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Certificate, TermId};

const SHORT_TUPLE: &str = "a tuple of fewer than two components";
const EXCEPTION: &str = "an exception declaration";

/// A construct that System F lacks.
pub(super) struct Uncovered {
    /// A noun phrase.
    pub construct: String,
    /// The term that has it, unless it concerns the whole program.
    pub term: Option<TermId>,
}

/// A term that is still to be looked at, by the place that it stands in.
#[derive(Clone, Copy)]
enum Place {
    Phrase(TermId),
    Expression(TermId),
    Pattern(TermId),
}

/// The first construct of a program that lies outside the core language.
pub(super) fn first_uncovered(certificate: &Certificate) -> Option<Uncovered> {
    let conventions = certificate.conventions();
    if conventions.has_argument_lists {
        let construct: String = format!("the procedures of {}", conventions.title);
        return Some(Uncovered {
            construct,
            term: None,
        });
    }
    if certificate.may_be_cyclic() {
        return Some(Uncovered {
            construct: "a recursive type".into(),
            term: None,
        });
    }
    let phrases = certificate.phrases.iter().rev();
    let mut pending: Vec<Place> = phrases.map(|phrase| Place::Phrase(phrase.term)).collect();
    while let Some(place) = pending.pop() {
        let (term, inside) = match place {
            Place::Phrase(term) => (term, inside_phrase(certificate, term)),
            Place::Expression(term) => (term, inside_expression(certificate, term)),
            Place::Pattern(term) => (term, inside_pattern(certificate, term)),
        };
        match inside {
            Ok(places) => pending.extend(places.into_iter().rev()),
            Err(construct) => {
                return Some(Uncovered {
                    construct: construct.into(),
                    term: Some(term),
                });
            }
        }
    }
    None
}

/// The places directly inside a term that is covered, or else the name of its construct.
type Inside = Result<Vec<Place>, &'static str>;

fn inside_phrase(certificate: &Certificate, term: TermId) -> Inside {
    match certificate.top_level(term) {
        TopLevel::Let(definitions) => Ok(inside_definitions(definitions)),
        TopLevel::External { .. } => Ok(Vec::new()),
        TopLevel::Expression(term) => inside_expression(certificate, term),
        TopLevel::Types(_) => Err("a type declaration"),
        TopLevel::Exception { .. } => Err(EXCEPTION),
    }
}

fn inside_definitions(definitions: Definitions) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for definition in definitions.iter() {
        places.extend([
            Place::Pattern(definition.pattern),
            Place::Expression(definition.value),
        ]);
    }
    places
}

fn inside_expression(certificate: &Certificate, term: TermId) -> Inside {
    match certificate.expr(term) {
        Expr::Lambda { parameter, body } => {
            Ok(vec![Place::Pattern(parameter), Place::Expression(body)])
        }
        Expr::Let { definitions, body } => {
            let mut places: Vec<Place> = inside_definitions(definitions);
            places.push(Place::Expression(body));
            Ok(places)
        }
        Expr::Tuple([] | [_]) => Err(SHORT_TUPLE),
        Expr::Variable(_)
        | Expr::Literal(_)
        | Expr::Apply { .. }
        | Expr::Annotated { .. }
        | Expr::Exists { .. }
        | Expr::Rigid { .. }
        | Expr::If { .. }
        | Expr::Sequence { .. }
        | Expr::Tuple(_)
        | Expr::List(_)
        | Expr::Cons { .. } => Ok(children(certificate, term, Place::Expression)),
        Expr::Match { .. } => Err("`match`"),
        Expr::Function { .. } => Err("`function`"),
        Expr::Try { .. } => Err("`try`"),
        Expr::For { .. } => Err("a `for` loop"),
        Expr::While { .. } => Err("a `while` loop"),
        Expr::Assert(_) => Err("`assert`"),
        Expr::Lazy(_) => Err("`lazy`"),
        Expr::Array(_) => Err("an array literal"),
        Expr::Construct { .. } => Err("a constructor"),
        Expr::Record(_) | Expr::Update { .. } | Expr::Field { .. } | Expr::SetField { .. } => {
            Err("a record")
        }
        Expr::LetException { .. } => Err(EXCEPTION),
    }
}

fn inside_pattern(certificate: &Certificate, term: TermId) -> Inside {
    match certificate.pattern(term) {
        Pattern::Variable(_) | Pattern::Wildcard => Ok(Vec::new()),
        Pattern::Literal(text) if &certificate[text] == "()" => Ok(Vec::new()),
        Pattern::Tuple([] | [_]) => Err(SHORT_TUPLE),
        Pattern::Tuple(_) | Pattern::Annotated { .. } => {
            Ok(children(certificate, term, Place::Pattern))
        }
        _ => Err("a pattern other than variables, `_`, `()` and tuples"),
    }
}

fn children(certificate: &Certificate, term: TermId, place: fn(TermId) -> Place) -> Vec<Place> {
    certificate
        .children(term)
        .iter()
        .copied()
        .map(place)
        .collect()
}
