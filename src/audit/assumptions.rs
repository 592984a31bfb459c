//! Does a theorem assume only the prelude and what its reader gave?
//!
//! An assumption can mislead in two ways. The program may use it, and so get a type that it does
//! not have. Or it may only put a type variable into the context: a statement prints such a
//! variable as `'a`, so `'_weak1 list ref` would read as the polymorphic `'a list ref`. Hence an
//! assumption is examined even if it is unused, or hidden by a later one of its name.

use super::comparison::Comparison;
use super::{another_program, not_given, rejected};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::kernel::certificate::{Binding, Certificate, ContextId, DataId, Type, TypeId};
use crate::print::{Notation, Printer, signature};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many bytes of an assumption a refusal shows.
const SHOWN_BYTES: usize = 500;

/// Requires each assumption of `certificate` to be one of those of `given`, which holds what the
/// options assume and the prelude's items of the names that the certificate assumes.
pub(super) fn check_against_given(
    certificate: &Certificate,
    given: &Certificate,
    options: &Options,
) -> Result<(), Error> {
    let assumed = Assumed::by(certificate);
    let allowed = Assumed::by(given);
    let mut comparison = Comparison::new(given, certificate);
    let mut needed: Vec<&Binding> = Vec::new();
    for assumption in &assumed.named {
        let binding: &Binding = assumption.binding;
        let namesakes: &[&Binding] = allowed.namesakes(assumption.name);
        let counterpart: Option<&Binding> = assumed.counterpart(assumption, &allowed);
        let is_allowed: bool = match counterpart {
            Some(expected) => same_binding(&mut comparison, expected, binding),
            // `--open` is for unknown names. It does not let `succ` be assumed at another type.
            None if namesakes.is_empty() => options.open && is_monomorphic(certificate, binding),
            // A second declaration of `option` would be another type that prints like it.
            None if matches!(binding, Binding::Data(_)) => false,
            // An outline that repeats an assumption, with other letters for its variables, hides
            // the given one. So a hidden copy is allowed, but nothing else may hide here.
            None => namesakes.iter().any(|expected| {
                same_binding(&mut Comparison::new(given, certificate), expected, binding)
            }),
        };
        if !is_allowed {
            return Err(unknown_assumption(certificate, binding));
        }
        if counterpart.is_some() || assumed.is_visible(assumption) {
            needed.push(binding);
        }
    }
    check_meanings(certificate)?;
    check_types_are_assumed(&comparison)?;
    match smuggled_variable(certificate, &needed) {
        Some(binding) => Err(unknown_assumption(certificate, binding)),
        None => Ok(()),
    }
}

/// Requires the assumptions of the certificate to agree with those that reading the source made,
/// and pairs their variables and declarations for the comparison of the two programs.
///
/// The source knows what the options alone do not: its language, and which names it leaves free.
pub(super) fn check_against_source(comparison: &mut Comparison) -> Result<(), Error> {
    let source: &Certificate = comparison.expected;
    let certificate: &Certificate = comparison.found;
    let assumed = Assumed::by(certificate);
    let made = Assumed::by(source);
    let rigid: FxHashSet<TypeId> = rigid_variables(source);
    let is_foreign: bool = certificate.system.language != source.system.language;
    let mut needed: Vec<&Binding> = Vec::new();
    for assumption in &assumed.named {
        let binding: &Binding = assumption.binding;
        let name: &str = assumption.name.text();
        let Some(expected) = assumed.counterpart(assumption, &made) else {
            // It was compared with the prelude of the language that the certificate names. That
            // may have a value, such as `iszero`, which is unbound in the source.
            if is_foreign && matches!(binding, Binding::Constant(..) | Binding::Variable(..)) {
                let note = format!("it assumes {name}, which this file's language lacks");
                return Err(another_program().note(note));
            }
            continue;
        };
        let agrees: bool = match *expected {
            // Under `--open` a free name of the source has an unknown type, so any one will do.
            Binding::Variable(_, ty)
                if matches!(source[ty], Type::Var(_)) && !rigid.contains(&ty) =>
            {
                is_monomorphic(certificate, binding)
            }
            _ => same_binding(comparison, expected, binding),
        };
        if !agrees {
            let note = format!("it assumes {name}, which means something else in this file");
            return Err(another_program().note(note));
        }
        needed.push(binding);
    }
    match smuggled_variable(certificate, &needed) {
        Some(binding) => Err(another_program().note(format!(
            "its types depend on `{}`, which this program does not assume",
            in_words(certificate, binding)
        ))),
        None => Ok(()),
    }
}

/// The type variables that the assumptions make rigid, and that an annotation may therefore name.
pub(super) fn rigid_variables(certificate: &Certificate) -> FxHashSet<TypeId> {
    let mut rigid: FxHashSet<TypeId> = FxHashSet::default();
    for binding in assumptions_of(certificate) {
        if let Binding::Meaning(variable, _) = *binding {
            rigid.insert(variable);
        }
    }
    rigid
}

fn assumptions_of(certificate: &Certificate) -> Vec<&Binding> {
    certificate.between(ContextId::EMPTY, certificate.assumptions)
}

/// What an assumption is about. A value and a type may have one name, and do not hide each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name<'c> {
    /// A constant, a variable or an exception.
    Value(&'c str),
    Type(&'c str),
}

impl<'c> Name<'c> {
    fn of(certificate: &'c Certificate, binding: &Binding) -> Option<Self> {
        match *binding {
            Binding::Constant(name, _)
            | Binding::Variable(name, _)
            | Binding::Exception(name, _) => Some(Self::Value(&certificate[name])),
            Binding::Data(data) => Some(Self::Type(&certificate[certificate[data].name])),
            Binding::Empty | Binding::Meaning(..) => None,
        }
    }

    fn text(self) -> &'c str {
        match self {
            Self::Value(text) | Self::Type(text) => text,
        }
    }
}

struct Assumption<'c> {
    name: Name<'c>,
    binding: &'c Binding,
    /// How many assumptions of the same name come before it.
    position: usize,
}

/// The assumptions of one certificate that have a name.
struct Assumed<'c> {
    named: Vec<Assumption<'c>>,
    /// Those of each name, in order. The last is the visible one, which the program sees.
    by_name: FxHashMap<Name<'c>, Vec<&'c Binding>>,
}

impl<'c> Assumed<'c> {
    fn by(certificate: &'c Certificate) -> Self {
        let mut named: Vec<Assumption> = Vec::new();
        let mut by_name: FxHashMap<Name, Vec<&Binding>> = FxHashMap::default();
        for binding in assumptions_of(certificate) {
            let Some(name) = Name::of(certificate, binding) else {
                continue;
            };
            let namesakes: &mut Vec<&Binding> = by_name.entry(name).or_default();
            named.push(Assumption {
                name,
                binding,
                position: namesakes.len(),
            });
            namesakes.push(binding);
        }
        Self { named, by_name }
    }

    fn namesakes(&self, name: Name<'c>) -> &[&'c Binding] {
        self.by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    fn is_visible(&self, assumption: &Assumption<'c>) -> bool {
        assumption.position + 1 == self.namesakes(assumption.name).len()
    }

    /// What one of our assumptions must be equal to among the `expected` ones.
    ///
    /// The visible one answers to the visible one, so reordering cannot bring back an `--assume`
    /// that a later one hides. Hidden ones answer to each other if there are as many on each side.
    fn counterpart(&self, assumption: &Assumption<'c>, expected: &Self) -> Option<&'c Binding> {
        let candidates: &[&Binding] = expected.namesakes(assumption.name);
        if self.is_visible(assumption) {
            return candidates.last().copied();
        }
        let are_as_many: bool = candidates.len() == self.namesakes(assumption.name).len();
        are_as_many.then(|| candidates[assumption.position])
    }
}

/// Whether two assumptions of one name say the same.
///
/// A constant must not pose as a given variable: a statement names the type variables of variables
/// only, so those of the constant would print as weak. A variable may restate a constant, as the
/// context of an outline may. That adds nothing, since a constant's scheme has no free variable.
fn same_binding(comparison: &mut Comparison, expected: &Binding, found: &Binding) -> bool {
    match (expected, found) {
        (Binding::Variable(_, expected), Binding::Variable(_, found))
        | (
            Binding::Constant(_, expected),
            Binding::Constant(_, found) | Binding::Variable(_, found),
        ) => comparison.same_scheme(*expected, *found),
        (Binding::Exception(_, expected), Binding::Exception(_, found)) => {
            comparison.same_types(expected, found)
        }
        (Binding::Data(expected), Binding::Data(found)) => {
            comparison.same_declarations(&[*expected], &[*found])
        }
        _ => false,
    }
}

/// Whether an assumption is a variable of one type. At `∀α. α`, it would give any program any type.
fn is_monomorphic(certificate: &Certificate, binding: &Binding) -> bool {
    matches!(*binding, Binding::Variable(_, ty) if !matches!(certificate[ty], Type::Forall(..)))
}

/// The type variables that an assumed variable puts into the context.
fn variables_brought_by(certificate: &Certificate, binding: &Binding) -> Vec<TypeId> {
    match *binding {
        Binding::Variable(_, scheme) => certificate.free_in(scheme),
        _ => Vec::new(),
    }
}

fn variables_brought_by_all(certificate: &Certificate, bindings: &[&Binding]) -> FxHashSet<TypeId> {
    bindings
        .iter()
        .flat_map(|binding| variables_brought_by(certificate, binding))
        .collect()
}

/// Requires each `a = τ` among the assumptions to say only that a type variable of an assumed
/// variable is rigid, which is written `a = a`.
///
/// A statement shows no such binding. With another τ, an annotation's `a` would secretly mean τ.
/// With another `a`, the context would have a type variable that no line accounts for.
fn check_meanings(certificate: &Certificate) -> Result<(), Error> {
    let bindings: Vec<&Binding> = assumptions_of(certificate);
    let shown: FxHashSet<TypeId> = variables_brought_by_all(certificate, &bindings);
    for binding in bindings {
        if let Binding::Meaning(variable, meaning) = *binding
            && (meaning != variable || !shown.contains(&variable))
        {
            return Err(unknown_assumption(certificate, binding));
        }
    }
    Ok(())
}

/// Requires each declaration that was taken for a given one to be an assumption itself.
///
/// Otherwise a value of the prelude could return the program's look-alike of its type.
fn check_types_are_assumed(comparison: &Comparison) -> Result<(), Error> {
    let certificate: &Certificate = comparison.found;
    let mut assumed: FxHashSet<DataId> = FxHashSet::default();
    for binding in assumptions_of(certificate) {
        if let Binding::Data(data) = *binding {
            assumed.insert(data);
        }
    }
    for (data, declaration) in (0..).map(DataId).zip(&certificate.declarations) {
        if comparison.declarations.expected_for(data).is_some() && !assumed.contains(&data) {
            let name: &str = &certificate[declaration.name];
            return Err(rejected(format!(
                "an assumption mentions the program's own type {name}"
            )));
        }
    }
    Ok(())
}

/// An assumption that is not `needed`, and that alone puts a variable of a stated type into the
/// context. Without it that variable would be printed as weak.
fn smuggled_variable<'c>(certificate: &'c Certificate, needed: &[&Binding]) -> Option<&'c Binding> {
    let accounted_for: FxHashSet<TypeId> = variables_brought_by_all(certificate, needed);
    let mut brought_by: FxHashMap<TypeId, &Binding> = FxHashMap::default();
    for binding in assumptions_of(certificate) {
        for variable in variables_brought_by(certificate, binding) {
            if !accounted_for.contains(&variable) {
                brought_by.insert(variable, binding);
            }
        }
    }
    // This is the usual case, and it spares a walk over every type of the program.
    if brought_by.is_empty() {
        return None;
    }
    signature::values(certificate)
        .iter()
        .flat_map(|value| certificate.free_in(value.scheme))
        .find_map(|variable| brought_by.get(&variable).copied())
}

fn unknown_assumption(certificate: &Certificate, binding: &Binding) -> Error {
    let error: Error = not_given(&format!("`{}`", in_words(certificate, binding)));
    if matches!(binding, Binding::Variable(..)) {
        return error.note("to accept it, give the same --assume or --open as when it was derived");
    }
    error
}

/// An assumption as text, or its beginning if it is long.
fn in_words(certificate: &Certificate, binding: &Binding) -> String {
    let mut printer = Printer::new(certificate, Notation::Ocaml);
    let mut text: String = match binding {
        Binding::Constant(name, scheme) | Binding::Variable(name, scheme) => {
            format!("{} : {}", &certificate[*name], printer.show(*scheme))
        }
        Binding::Exception(name, arguments) => printer.show_exception(*name, arguments),
        Binding::Data(data) => printer.show_declarations(&[*data]),
        Binding::Meaning(variable, meaning) => {
            format!("{} = {}", printer.show(*variable), printer.show(*meaning))
        }
        Binding::Empty => String::new(),
    };
    if text.len() > SHOWN_BYTES {
        text.truncate(text.floor_char_boundary(SHOWN_BYTES));
        text.push('…');
    }
    text
}
