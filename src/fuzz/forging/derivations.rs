//! Small alterations of what a certificate proves, most of which the kernel must reject.

use super::rows::{self, Change, any_context, any_name, any_type, pick};
use crate::generate::random::{below, chance, one_of};
use crate::ir::Tables;
use crate::kernel::certificate::{
    Binding, Certificate, Declaration, Form, Generalization, Phrase, Rule, Step, StepId, Term,
    Type, TypeId,
};
use quickcheck::Gen;

/// Each alteration with what it alters. Those that the kernel is likeliest to accept come twice.
const ALTERATIONS: [(&str, Change); 16] = [
    ("a step's type", step_type),
    ("a step's rule", step_rule),
    ("a step's context", step_context),
    ("a step's premises", step_premises),
    ("a type's row", type_row),
    ("a type, wherever it stands", type_everywhere),
    ("a type variable, wherever it stands", variable_everywhere),
    ("a type variable, wherever it stands", variable_everywhere),
    ("a scheme's quantifiers", quantifiers),
    (
        "a definition's scheme, by a new Gen step",
        generalize_last_definition,
    ),
    ("a binding", binding),
    ("a term", term),
    ("a term", term),
    ("a declaration", declaration),
    ("the generalisation rule", generalization),
    ("the context after a phrase", context_after_phrase),
];

const RULES: [Rule; 11] = [
    Rule::Var,
    Rule::Abs,
    Rule::App,
    Rule::Let,
    Rule::Gen,
    Rule::Inst,
    Rule::Match,
    Rule::Exists,
    Rule::Rigid,
    Rule::Form,
    Rule::Pattern,
];

/// Makes one alteration, and says what it altered.
pub(in crate::fuzz) fn alter(
    certificate: &mut Certificate,
    random: &mut Gen,
) -> Option<&'static str> {
    rows::make_one_of(&ALTERATIONS, certificate, random)
}

fn step_type(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let ty: TypeId = any_type(certificate, random);
    pick(random, &mut certificate.steps)?.ty = ty;
    Some(())
}

fn step_rule(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    pick(random, &mut certificate.steps)?.rule = one_of(random, &RULES);
    Some(())
}

fn step_context(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let context = any_context(certificate, random);
    pick(random, &mut certificate.steps)?.context = context;
    Some(())
}

/// Reverses them, and may drop one.
fn step_premises(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let step: &mut Step = pick(random, &mut certificate.steps)?;
    step.premises = step
        .premises
        .iter()
        .rev()
        .skip(below(random, 2))
        .copied()
        .collect();
    Some(())
}

fn type_row(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let copy: Type = pick(random, &certificate.types)?.clone();
    *pick(random, &mut certificate.types)? = copy;
    Some(())
}

fn type_everywhere(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let old: TypeId = any_type(certificate, random);
    let new: TypeId = any_type(certificate, random);
    replace_in_derivation(certificate, old, new);
    Some(())
}

fn variable_everywhere(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let old: TypeId = pick(random, rows::variables(certificate))?;
    // A row may refer only to earlier ones, so the first variable is the one most often allowed.
    let first: TypeId = rows::variables(certificate).next()?;
    let new: TypeId = if chance(random, 50) {
        first
    } else {
        any_type(certificate, random)
    };
    replace_in_derivation(certificate, old, new);
    Some(())
}

fn replace_in_derivation(certificate: &mut Certificate, old: TypeId, new: TypeId) {
    for ty in rows::derivation_types(certificate) {
        if *ty == old {
            *ty = new;
        }
    }
}

/// Adds a variable to a scheme's quantifiers, or takes it out.
fn quantifiers(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let variable: TypeId = pick(random, rows::variables(certificate))?;
    let lists = certificate.types.iter_mut().filter_map(|ty| match ty {
        Type::Forall(quantifiers, _) => Some(quantifiers),
        _ => None,
    });
    let quantifiers: &mut Box<[TypeId]> = pick(random, lists)?;
    let mut toggled: Vec<TypeId> = quantifiers.to_vec();
    match toggled.binary_search(&variable) {
        Ok(_) => toggled.retain(|other| *other != variable),
        Err(position) => toggled.insert(position, variable),
    }
    *quantifiers = toggled.into();
    Some(())
}

/// Generalises every variable in the type of the last definition, whatever that is.
fn generalize_last_definition(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let phrase: Phrase = certificate.phrases.last()?.clone();
    let position: usize = below(random, phrase.premises.len());
    let premise: StepId = *phrase.premises.get(position)?;
    let (_, body) = certificate.scheme(certificate[premise].ty);
    let mut tables = Tables::resume(certificate.clone());
    let scheme: TypeId = tables.forall(certificate.variables_of(&[body]), body);
    let generalization: StepId = tables.step(Step {
        rule: Rule::Gen,
        ty: scheme,
        premises: [premise].into(),
        ..certificate[premise]
    });
    tables.phrases.last_mut()?.premises[position] = generalization;
    if let Binding::Variable(_, bound) = &mut tables.contexts[phrase.after.row()].binding {
        *bound = scheme;
    }
    *certificate = tables.finish();
    Some(())
}

fn binding(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let other_name = any_name(certificate, random);
    let other_type: TypeId = any_type(certificate, random);
    match &mut pick(random, &mut certificate.contexts)?.binding {
        Binding::Variable(name, _) if chance(random, 50) => *name = other_name,
        Binding::Variable(_, ty) | Binding::Constant(_, ty) | Binding::Meaning(_, ty) => {
            *ty = other_type
        }
        _ => return None,
    }
    Some(())
}

/// Gives it another name if it has one, and else reverses its parts.
fn term(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let other_name = any_name(certificate, random);
    let term: &mut Term = pick(random, &mut certificate.terms)?;
    match &mut term.form {
        Form::Var(name) | Form::Construct(name) | Form::Field(name) | Form::Literal(name) => {
            *name = other_name
        }
        _ => term.parts.reverse(),
    }
    Some(())
}

fn declaration(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let other_type: TypeId = any_type(certificate, random);
    let declaration: &mut Declaration = pick(random, &mut certificate.declarations)?;
    match below(random, 3) {
        0 => *pick(random, &mut declaration.covariant)? ^= true,
        1 => pick(random, &mut declaration.members)?.mutable ^= true,
        _ => {
            let member = pick(random, &mut declaration.members)?;
            *pick(random, &mut member.types)? = other_type;
        }
    }
    Some(())
}

/// Never to `always`, which would only allow more of what the derivation already does.
fn generalization(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let rules = [
        Generalization::Relaxed,
        Generalization::Values,
        Generalization::Never,
    ];
    certificate.system.generalization = one_of(random, &rules);
    Some(())
}

fn context_after_phrase(certificate: &mut Certificate, random: &mut Gen) -> Option<()> {
    let context = any_context(certificate, random);
    pick(random, &mut certificate.phrases)?.after = context;
    Some(())
}
