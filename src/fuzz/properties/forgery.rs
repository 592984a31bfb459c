//! Small alterations of a certificate, of the kinds that a faulty or dishonest checker might make.
//!
//! Where `verify` accepts one, inference and the evaluator are asked whether it is true.

use super::{Checked, Fault, Trial, soundness::went_wrong};
use crate::audit;
use crate::error::ErrorKind;
use crate::fuzz::ty::{Scheme, Substitution};
use crate::fuzz::{choices::below, evaluate};
use crate::kernel::{Theorem, certificate::*};
use crate::options::Options;
use crate::print::{Notation, Printer};
use crate::signature::{self, Value};
use crate::syntax::Program;
use crate::tables::Tables;
use quickcheck::Gen;

const RULES: [Rule; 11] = {
    use Rule::*;
    [
        Var, Abs, App, Let, Gen, Inst, Match, Exists, Rigid, Form, Pattern,
    ]
};

/// How many altered certificates are made from one case.
const FORGERIES: usize = 4;

impl Trial<'_> {
    pub(super) fn forgery(&self) -> Checked {
        let mut random: Gen = self.random();
        let original: Certificate = match &self.verdict {
            Ok(theorem) => theorem.certificate().clone(),
            Err(_) => return self.relabelled(),
        };
        for _ in 0..FORGERIES {
            let mut forged: Certificate = original.clone();
            if let Some(what) = (0..8).find_map(|_| alter(&mut forged, &mut random)) {
                self.is_rejected_or_true(forged, what)?;
            }
        }
        Ok(true)
    }

    /// An ill-typed program may have a derivation in a laxer system, to pass off as one in this.
    fn relabelled(&self) -> Checked {
        let generalization = Some(Generalization::Always);
        let lax = Options {
            generalization,
            recursive_types: true,
            ..self.options.clone()
        };
        let Ok(theorem) = crate::infer(&self.source, &lax) else {
            return Ok(false);
        };
        let mut forged: Certificate = theorem.certificate().clone();
        forged.system.generalization = self.case.profile.rule;
        forged.system.recursive_types = self.options.recursive_types;
        self.is_rejected_or_true(forged, "the system, from a laxer one")
    }

    fn is_rejected_or_true(&self, forged: Certificate, what: &str) -> Checked {
        let verified = |theorem: &Theorem| audit::assumptions(theorem, &self.options).is_ok();
        let Some(theorem) = forged.check().ok().filter(verified) else {
            return Ok(true);
        };
        let run = || {
            evaluate::run(&theorem)
                .err()
                .filter(|_| !theorem.is_unsound())
        };
        match self
            .falsehood(&theorem)
            .or_else(|| Some(went_wrong(&theorem, run()?)))
        {
            Some(fault) => fault.with("altered", what).proved_by(&theorem).found(),
            None => Ok(true),
        }
    }

    /// Types a theorem's program afresh. Each type stated must be an instance of the principal one.
    fn falsehood(&self, theorem: &Theorem) -> Option<Fault> {
        let stated: &Certificate = Some(theorem.certificate()).filter(|c| is_inferable(c))?;
        let mut tables = Tables::resume(stated.clone());
        tables.steps.clear();
        let phrases: Vec<TermId> = tables.phrases.drain(..).map(|phrase| phrase.term).collect();
        let program = Program {
            tables,
            spans: Vec::new(),
            phrases,
        };
        let fault = || {
            Fault::new("an altered certificate states a false typing, and is accepted")
                .with("stated", theorem.signature())
        };
        // The kernel is on trial here, so inference answers alone.
        let c: &Certificate = &match crate::infer::derive(program, &self.options) {
            Ok(principal) => principal,
            Err(failure) if failure.error.kind() == ErrorKind::Limit => return None,
            Err(failure) => return Some(fault().with("inference", failure.error)),
        };
        let mut weak = Substitution::new();
        let mut is_instance = |general: &Value, special: &Value| {
            let schemes = Scheme::read(c, general.scheme).zip(Scheme::read(stated, special.scheme));
            schemes.is_none_or(|(general, special)| general.covers(&special, &mut weak))
        };
        let mut pairs = signature::values(c)
            .into_iter()
            .zip(signature::values(stated));
        let (general, _) = pairs.find(|(general, special)| !is_instance(general, special))?;
        let principal: String = Printer::new(c, Notation::Ocaml).show_value(general.scheme);
        Some(fault().with("inference", principal))
    }
}

/// The kernel lets the `_` of an annotation stand for a rigid variable, which is sound; inference,
/// like OCaml, does not. So its refusal of such a program shows nothing.
fn is_inferable(c: &Certificate) -> bool {
    let forms = || c.terms.iter().map(|term| &term.form);
    let is_named = |a: &TypeId| forms().any(|form| form.bound_types().contains(a));
    let has_wildcard = |form: &Form| matches!(form, Form::Annot(ty) if !c.variables_of(&[*ty]).iter().all(is_named));
    !(forms().any(|form| matches!(form, Form::Rigid(_))) && forms().any(has_wildcard))
}

fn row(random: &mut Gen, rows: usize) -> u32 {
    below(random, rows) as u32
}

fn pick<'r, T>(random: &mut Gen, rows: impl IntoIterator<Item = &'r mut T>) -> Option<&'r mut T> {
    let rows: Vec<&mut T> = rows.into_iter().collect();
    let position: usize = below(random, rows.len());
    rows.into_iter().nth(position)
}

/// Makes one alteration and says what it was, unless the one drawn does not apply.
fn alter(c: &mut Certificate, random: &mut Gen) -> Option<&'static str> {
    let [ty, other] = [(); 2].map(|()| TypeId(row(random, c.types.len())));
    let name = NameId(row(random, c.names.len()));
    let context = ContextId(row(random, c.contexts.len()));
    let variable = |row: &u32| matches!(c.types[*row as usize], Type::Var(_));
    let variables: Vec<TypeId> = (0..c.types.len() as u32)
        .filter(variable)
        .map(TypeId)
        .collect();
    let variable: Option<TypeId> = random.choose(&variables).copied();
    Some(match below(random, 16) {
        0 => {
            pick(random, &mut c.steps)?.ty = ty;
            "a step's type"
        }
        1 => {
            pick(random, &mut c.steps)?.rule = *random.choose(&RULES)?;
            "a step's rule"
        }
        2 => {
            pick(random, &mut c.steps)?.context = context;
            "a step's context"
        }
        3 => {
            let premises: &mut Box<[StepId]> = &mut pick(random, &mut c.steps)?.premises;
            *premises = premises
                .iter()
                .rev()
                .skip(below(random, 2))
                .copied()
                .collect();
            "a step's premises"
        }
        4 => {
            *pick(random, &mut c.types)? = c.types.get(ty.row())?.clone();
            "a type's row"
        }
        5 => {
            replace(c, ty, other);
            "a type, wherever it stands"
        }
        6 | 7 => {
            replace(
                c,
                variable?,
                random.choose(&[other, *variables.first()?]).copied()?,
            );
            "a type variable, wherever it stands"
        }
        8 => {
            let schemes = c.types.iter_mut().filter_map(|ty| match ty {
                Type::Forall(quantifiers, _) => Some(quantifiers),
                _ => None,
            });
            let quantifiers: &mut Box<[TypeId]> = pick(random, schemes)?;
            let mut toggled: Vec<TypeId> = quantifiers.to_vec();
            match toggled.binary_search(&variable?) {
                Ok(position) => drop(toggled.remove(position)),
                Err(position) => toggled.insert(position, variable?),
            }
            *quantifiers = toggled.into();
            "a scheme's quantifiers"
        }
        9 => {
            generalize(c, random)?;
            "a definition's scheme, by a new Gen step"
        }
        10 => {
            match &mut pick(random, &mut c.contexts)?.binding {
                Binding::Variable(x, _) if below(random, 2) == 0 => *x = name,
                Binding::Variable(_, old) | Binding::Constant(_, old) => *old = ty,
                Binding::Meaning(_, old) => *old = ty,
                _ => return None,
            }
            "a binding"
        }
        11 | 12 => {
            let term: &mut Term = pick(random, &mut c.terms)?;
            match &mut term.form {
                Form::Var(x) | Form::Construct(x) | Form::Field(x) | Form::Literal(x) => *x = name,
                _ => term.parts.reverse(),
            }
            "a term"
        }
        13 => {
            let declaration: &mut Declaration = pick(random, &mut c.declarations)?;
            match below(random, 3) {
                0 => *pick(random, &mut declaration.covariant)? ^= true,
                1 => pick(random, &mut declaration.members)?.mutable ^= true,
                _ => {
                    let member: &mut Member = pick(random, &mut declaration.members)?;
                    *pick(random, &mut member.types)? = ty;
                }
            }
            "a declaration"
        }
        14 => {
            use Generalization::*;
            c.system.generalization = *random.choose(&[Relaxed, Values, Never])?;
            "the generalisation rule"
        }
        _ => {
            pick(random, &mut c.phrases)?.after = context;
            "the context after a phrase"
        }
    })
}

/// Puts `new` for `old` in the derivation, leaving the program and the declarations as they are.
fn replace(c: &mut Certificate, old: TypeId, new: TypeId) {
    let bindings = c
        .contexts
        .iter_mut()
        .filter_map(|row| match &mut row.binding {
            Binding::Variable(_, ty) | Binding::Meaning(_, ty) => Some(ty),
            _ => None,
        });
    let arguments = c.types.iter_mut().flat_map(|row| match row {
        Type::Con(_, arguments) => &mut arguments[..],
        Type::Forall(_, body) => std::slice::from_mut(body),
        Type::Var(_) => &mut [],
    });
    let places = c
        .steps
        .iter_mut()
        .map(|step| &mut step.ty)
        .chain(bindings)
        .chain(arguments);
    places.filter(|ty| **ty == old).for_each(|ty| *ty = new);
}

/// Generalises every variable in the type of the last definition, whatever it is.
fn generalize(c: &mut Certificate, random: &mut Gen) -> Option<()> {
    let phrase: Phrase = c.phrases.last()?.clone();
    let position: usize = below(random, phrase.premises.len());
    let premise: StepId = *phrase.premises.get(position)?;
    let Step {
        context, term, ty, ..
    } = *c.steps.get(premise.row())?;
    let mut tables = Tables::resume(c.clone());
    let body: TypeId = c.scheme(ty).1;
    let ty: TypeId = tables.forall(c.variables_of(&[body]), body);
    let (rule, premises) = (Rule::Gen, [premise].into());
    let step: StepId = tables.step(Step {
        rule,
        context,
        term,
        ty,
        premises,
    });
    tables.phrases.last_mut()?.premises[position] = step;
    if let Binding::Variable(_, scheme) = &mut tables.contexts[phrase.after.row()].binding {
        *scheme = ty;
    }
    *c = tables.finish();
    Some(())
}
