//! Small alterations of a certificate, of the kinds that a faulty or dishonest checker might make.

use crate::generate::choices::below;
use crate::ir::Tables;
use crate::kernel::certificate::*;
use quickcheck::Gen;

const RULES: [Rule; 11] = {
    use Rule::*;
    [
        Var, Abs, App, Let, Gen, Inst, Match, Exists, Rigid, Form, Pattern,
    ]
};

fn row(random: &mut Gen, rows: usize) -> u32 {
    below(random, rows) as u32
}

fn pick<'r, T>(random: &mut Gen, rows: impl IntoIterator<Item = &'r mut T>) -> Option<&'r mut T> {
    let rows: Vec<&mut T> = rows.into_iter().collect();
    let position: usize = below(random, rows.len());
    rows.into_iter().nth(position)
}

/// Makes one alteration and says what it was, unless the one drawn does not apply.
pub(super) fn alter(c: &mut Certificate, random: &mut Gen) -> Option<&'static str> {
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
            let old: TypeId = variable?;
            replace(c, old, *random.choose(&[other, variables[0]])?);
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
    let bindings = c.contexts.iter_mut().map(|row| &mut row.binding);
    let bindings = bindings.filter_map(|binding| match binding {
        Binding::Variable(_, ty) | Binding::Meaning(_, ty) => Some(ty),
        _ => None,
    });
    let arguments = c.types.iter_mut().flat_map(|row| match row {
        Type::Con(_, arguments) => &mut arguments[..],
        Type::Forall(_, body) => std::slice::from_mut(body),
        Type::Var(_) => &mut [],
    });
    let steps = c.steps.iter_mut().map(|step| &mut step.ty);
    let places = steps.chain(bindings).chain(arguments);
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
