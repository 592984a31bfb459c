//! Ties a theorem to what its reader has in hand: the prelude, the assumptions given, a source file.
//!
//! The kernel proves that a certificate's program has its types under its assumptions, whatever
//! those are. These comparisons say that they are the ones meant. They infer nothing.

pub(crate) mod claims;
mod comparison;
mod size;
pub(crate) mod system_f;

pub(crate) use size::printable;

use crate::base::error::{Error, ErrorKind};
use crate::base::options::{self, Options};
use crate::kernel::Theorem;
use crate::kernel::certificate::*;
use crate::print::{Notation, Printer};
use crate::syntax::{self, Program};
use comparison::Comparison;
use rustc_hash::{FxHashMap, FxHashSet};

/// The assumptions of a certificate by kind and name; of two with one name, the later.
fn assumed(c: &Certificate) -> FxHashMap<(bool, &str), &Binding> {
    c.between(ContextId(0), c.assumptions)
        .into_iter()
        .filter_map(|binding| Some((key(c, binding)?, binding)))
        .collect()
}

fn key<'c>(c: &'c Certificate, binding: &Binding) -> Option<(bool, &'c str)> {
    match binding {
        Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => {
            Some((false, &c[*x]))
        }
        Binding::Data(id) => Some((true, &c[c[*id].name])),
        Binding::Empty | Binding::Meaning(..) => None,
    }
}

/// The options under which the program of a theorem is to be read. The certificate chooses the
/// language only if neither a flag nor a file's name has.
pub(crate) fn reading(theorem: &Theorem, options: &Options) -> Options {
    let system: System = theorem.certificate().system;
    Options {
        language: match options.language {
            options::Language::Paper => system.language.into(),
            chosen => chosen,
        },
        recursive_types: system.recursive_types,
        ..options.clone()
    }
}

/// Requires each assumption to be the prelude's or one of `options`. With `options.open`, any
/// variable of one type may be assumed too.
pub(crate) fn assumptions(theorem: &Theorem, options: &Options) -> Result<(), Error> {
    let c: &Certificate = theorem.certificate();
    let reference = syntax::assumptions(c, &reading(theorem, options))?;
    let (known, mut comparison) = (assumed(&reference), Comparison::new(c, &reference));
    let bindings: Vec<&Binding> = c.between(ContextId(0), c.assumptions);
    let visible: FxHashMap<(bool, &str), &Binding> = assumed(c);
    let types: FxHashSet<DataId> = bindings
        .iter()
        .filter_map(|binding| data(binding))
        .collect();
    for binding in bindings {
        let is_known: bool = match (key(c, binding), binding) {
            (None, Binding::Meaning(variable, meaning)) => variable == meaning,
            // One --assume may hide another.
            (Some(key), Binding::Variable(..)) if !std::ptr::eq(visible[&key], binding) => true,
            (Some(key), _) if known.contains_key(&key) => comparison.binding(binding, known[&key]),
            (_, Binding::Variable(_, ty)) => options.open && c.scheme(*ty).0.is_empty(),
            _ => false,
        };
        if !is_known {
            return Err(unknown(c, binding));
        }
    }
    // Otherwise a value of the prelude could be typed with the program's look-alike of its type.
    let paired = comparison.declarations.0.keys();
    match paired.filter(|id| !types.contains(id)).min() {
        Some(id) => {
            let name: &str = &c[c[*id].name];
            let message = format!("an assumption mentions the program's own type {name}");
            Err(Error::new(ErrorKind::Rejected, message))
        }
        None => Ok(()),
    }
}

fn data(binding: &Binding) -> Option<DataId> {
    match binding {
        Binding::Data(id) => Some(*id),
        _ => None,
    }
}

fn unknown(c: &Certificate, binding: &Binding) -> Error {
    let mut printer = Printer::new(c, Notation::Ocaml);
    let stated: String = match binding {
        Binding::Constant(x, ty) | Binding::Variable(x, ty) => {
            format!("{} : {}", &c[*x], printer.show(*ty))
        }
        Binding::Exception(x, arguments) => printer.show_exception(*x, arguments),
        Binding::Data(id) => printer.show_declarations(&[*id]),
        Binding::Meaning(a, ty) => format!("{} = {}", printer.show(*a), printer.show(*ty)),
        Binding::Empty => String::new(),
    };
    let (start, rest) = stated.split_at(stated.floor_char_boundary(500));
    let more: &str = if rest.is_empty() { "" } else { "…" };
    let error = Error::new(
        ErrorKind::Rejected,
        format!(
            "the certificate assumes `{start}{more}`, which is neither the prelude's nor given"
        ),
    );
    match binding {
        Binding::Variable(..) => {
            error.note("to accept it, give the same --assume or --open as when it was derived")
        }
        _ => error,
    }
}

/// The type variables that the assumptions make rigid.
fn rigid(c: &Certificate) -> FxHashSet<TypeId> {
    let variable = |binding: &Binding| match binding {
        Binding::Meaning(variable, _) => Some(*variable),
        _ => None,
    };
    let bindings: Vec<&Binding> = c.between(ContextId(0), c.assumptions);
    bindings.into_iter().filter_map(variable).collect()
}

/// Requires a theorem to be about this program. An error points into the program's source.
pub(crate) fn program(theorem: &Theorem, program: &Program) -> Result<(), Error> {
    let c: &Certificate = theorem.certificate();
    let terms: Vec<TermId> = c.phrases.iter().map(|phrase| phrase.term).collect();
    phrases(c, &terms, program)
}

/// The same for any phrases in a certificate's tables.
pub(crate) fn phrases(c: &Certificate, terms: &[TermId], program: &Program) -> Result<(), Error> {
    let mut comparison = Comparison::new(c, &program.tables);
    // Annotations may name the rigid variables of `--assume`, so those are paired first.
    let given: FxHashMap<(bool, &str), &Binding> = assumed(&program.tables);
    for (key, binding) in assumed(c) {
        if let Some(other @ Binding::Variable(_, ty)) = given.get(&key)
            && program.tables[*ty] != Type::Var(None)
        {
            comparison.binding(binding, other);
        }
    }
    let error = Error::new(
        ErrorKind::Rejected,
        "the certificate is about another program",
    );
    // The assumptions were compared with the prelude of the certificate's language, not this one's.
    let is_foreign: bool = c.system.language != program.tables.system.language;
    for binding in c.between(ContextId(0), c.assumptions) {
        if let (Binding::Constant(x, _) | Binding::Variable(x, _), true) = (binding, is_foreign)
            && !(given.get(&(false, &c[*x])))
                .is_some_and(|other| comparison.binding(binding, other))
        {
            let name: &str = &c[*x];
            return Err(error.note(format!(
                "it assumes {name}, which this file's language lacks"
            )));
        }
    }
    for (phrase, term) in terms.iter().zip(&program.phrases) {
        if let Some(term) = comparison.difference(*phrase, *term) {
            return Err(error.label(
                program.spans.get(term.row()).copied().unwrap_or_default(),
                "it differs here",
            ));
        }
    }
    // Without its meaning, a rigid variable would be a wildcard in the program's annotations.
    let (ours, theirs) = (rigid(c), rigid(&program.tables));
    let annotation = |term: &Term| match term.form {
        Form::Annot(ty) => Some(ty),
        _ => None,
    };
    let written: Vec<TypeId> = program.tables.terms.iter().filter_map(annotation).collect();
    let is_loose = |a: &TypeId| {
        comparison
            .variables
            .1
            .get(a)
            .is_some_and(|b| !ours.contains(b))
    };
    let variables: Vec<TypeId> = program.tables.variables_of(&written);
    if variables.iter().any(|a| theirs.contains(a) && is_loose(a)) {
        return Err(error.note("it lets a type variable of --assume stand for another type"));
    }
    match (terms.len(), program.phrases.len()) {
        (certified, written) if certified == written => Ok(()),
        (certified, written) => Err(error.note(format!(
            "it has {certified} top-level phrases, and this program {written}"
        ))),
    }
}
