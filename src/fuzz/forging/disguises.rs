//! Changes to what no rule reads: hints, labels, unused rows, and the order of rows.
//!
//! The kernel is right to accept most of them. But each could make a careless printer say more than
//! was proved, so they aim at the variables that a statement shows.

use super::rows::{self, Change, any_name, any_type, pick};
use crate::generate::random::{below, chance, one_of};
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Declaration, Generalization, Head, Kind, Language,
    NameId, Type, TypeId,
};
use quickcheck::Gen;

/// Each disguise with what it changes.
const DISGUISES: [(&str, Change); 12] = [
    ("a hidden assumption", hidden_assumption),
    ("an extra assumption", extra_assumption),
    ("the order of the assumptions", reorder_assumptions),
    ("a variable's name hint", hint),
    ("the text of a name", rename),
    ("the language", language),
    ("the system", system),
    ("the order of the types", reorder_types),
    ("one row for two variables", share_variable),
    ("a second row for a type", duplicate_type),
    ("an extra declaration", extra_declaration),
    (
        "a weak variable solved by an extra declaration",
        solve_by_extra_declaration,
    ),
];

/// Names that pass for something else when they are printed, with or without a quote before them.
const MISLEADING_NAMES: [&str; 20] = [
    "a->int", "a->'b", "a*'b", "int->int", "a)", "(a", "a", "b", "'a", "'b", "_", "_a", "_weak1",
    "'_weak1", "α", "int", "list", "ref", "t", "x",
];

/// Every rule that a certificate can name.
pub(in crate::fuzz) const GENERALIZATIONS: [Generalization; 4] = [
    Generalization::Always,
    Generalization::Values,
    Generalization::Relaxed,
    Generalization::Never,
];

/// Applies one disguise, and says what it changed.
pub(in crate::fuzz) fn apply(
    certificate: &mut Certificate,
    random: &mut Gen,
) -> Option<&'static str> {
    rows::make_one_of(&DISGUISES, certificate, random)
}

fn misleading_name(certificate: &mut Certificate, random: &mut Gen) -> NameId {
    rows::name(certificate, one_of(random, &MISLEADING_NAMES))
}

/// The schemes of the program's top-level values.
fn stated_schemes(certificate: &Certificate) -> Vec<TypeId> {
    let end: ContextId = certificate
        .phrases
        .last()
        .map_or(certificate.assumptions, |phrase| phrase.after);
    let values = certificate.bound_between(certificate.assumptions, end);
    values.into_iter().map(|(_, scheme)| scheme).collect()
}

/// A variable that a top-level value does not generalise.
fn weak_variable(certificate: &Certificate, random: &mut Gen) -> Option<TypeId> {
    let schemes: Vec<TypeId> = stated_schemes(certificate);
    pick(
        random,
        schemes
            .into_iter()
            .flat_map(|scheme| certificate.free_in(scheme)),
    )
}

/// The contexts that each add one assumption, from the last to the first.
fn assumption_contexts(certificate: &Certificate) -> impl Iterator<Item = ContextId> {
    std::iter::successors(Some(certificate.assumptions), |context| {
        Some(certificate[*context].parent)
    })
    .take_while(|context| *context != ContextId::EMPTY)
}

/// Assumes a variable just before a constant of the same name. Its type mentions a weak variable,
/// which then looks like a free variable of the context.
fn hidden_assumption(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let constants =
        assumption_contexts(certificate).filter_map(|context| match certificate[context].binding {
            Binding::Constant(name, _) => Some((name, certificate[context].parent)),
            _ => None,
        });
    let (name, parent) = pick(random, constants)?;
    let ty: TypeId = weak_variable(certificate, random)?;
    let binding = one_of(random, &[Binding::Variable, Binding::Constant])(name, ty);
    rows::insert_context(certificate, parent, binding);
    Some(())
}

/// Adds a binding of any kind, anywhere among the assumptions.
fn extra_assumption(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let name: NameId = any_name(certificate, random);
    let ty: TypeId =
        weak_variable(certificate, random).unwrap_or_else(|| any_type(certificate, random));
    let binding: Binding = match below(random, 5) {
        0 => Binding::Variable(name, ty),
        1 => Binding::Constant(name, ty),
        2 => Binding::Exception(name, [ty].into()),
        3 => Binding::Meaning(ty, ty),
        _ => Binding::Data(DataId(pick(
            random,
            0..certificate.declarations.len() as u32,
        )?)),
    };
    let parent = pick(
        random,
        assumption_contexts(certificate).chain([ContextId::EMPTY]),
    )?;
    rows::insert_context(certificate, parent, binding);
    Some(())
}

fn reorder_assumptions(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let one: ContextId = pick(random, assumption_contexts(certificate))?;
    let other: ContextId = pick(random, assumption_contexts(certificate))?;
    let [one, other] = certificate
        .contexts
        .get_disjoint_mut([one.row(), other.row()])
        .ok()?;
    std::mem::swap(&mut one.binding, &mut other.binding);
    Some(())
}

/// Mostly of a variable in a stated type, and else of any, such as the parameter of a declaration.
fn hint(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let variable: TypeId = if chance(random, 75) {
        pick(
            random,
            certificate.variables_of(&stated_schemes(certificate)),
        )?
    } else {
        pick(random, rows::variables(certificate))?
    };
    certificate.types[variable.row()] = Type::Var(Some(misleading_name(certificate, random)));
    Some(())
}

/// Gives a name a misleading text. If another name has that text, the two exchange theirs.
fn rename(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let name: NameId = any_name(certificate, random);
    let other: NameId = misleading_name(certificate, random);
    certificate.names.swap(name.row(), other.row());
    Some(())
}

fn language(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    certificate.system.language = one_of(random, &[Language::Paper, Language::Flr]);
    Some(())
}

fn system(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    certificate.system.generalization = one_of(random, &GENERALIZATIONS);
    certificate.system.recursive_types = chance(random, 50);
    Some(())
}

/// Exchanges a row with the next, which is allowed unless that refers to it.
fn reorder_types(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let later = TypeId(pick(random, 1..certificate.types.len() as u32)?);
    let earlier = TypeId(later.0 - 1);
    certificate.types.swap(earlier.row(), later.row());
    rows::renumber_types(certificate, |ty| match ty {
        _ if ty == earlier => later,
        _ if ty == later => earlier,
        _ => ty,
    });
    Some(())
}

/// Puts an earlier variable for a weak one. The earlier may be quantified elsewhere, and have a
/// name.
fn share_variable(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let weak: TypeId = weak_variable(certificate, random)?;
    let earlier: TypeId = pick(
        random,
        rows::variables(certificate).filter(|row| *row < weak),
    )?;
    rows::renumber_types(certificate, |ty| if ty == weak { earlier } else { ty });
    Some(())
}

/// Solves a weak variable by a copy of an earlier row, or just adds a copy of any.
fn duplicate_type(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    match weak_variable(certificate, random) {
        Some(weak) => {
            certificate.types[weak.row()] = pick(random, &certificate.types[..weak.row()])?.clone()
        }
        None => {
            let copy: Type = pick(random, &certificate.types)?.clone();
            certificate.types.push(copy);
        }
    }
    Some(())
}

/// Declares an abstract type that no phrase and no assumption brings into scope.
fn extra_declaration(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let name: NameId = misleading_name(certificate, random);
    certificate.declarations.push(Declaration {
        name,
        parameters: Vec::new(),
        covariant: Vec::new(),
        contravariant: Vec::new(),
        kind: Kind::Abstract,
        members: Vec::new(),
    });
    Some(())
}

/// The name of the new type is then printed where the weak variable was.
fn solve_by_extra_declaration(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let weak: TypeId = weak_variable(certificate, random)?;
    let new = DataId(certificate.declarations.len() as u32);
    extra_declaration(certificate, random)?;
    certificate.types[weak.row()] = Type::Con(Head::Data(new), [].into());
    Some(())
}
