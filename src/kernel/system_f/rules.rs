//! The rules of System F, and the walk that applies one to every node of every phrase.

use super::{types::Types, *};
use crate::kernel::shape::{adopt, distinct_names};
use crate::kernel::{Rejection, certificate::VERSION, literals::literal_type};

/// A System F certificate that the kernel accepted: under its assumptions, its terms have its types.
#[derive(Clone, Debug)]
pub struct Theorem(Certificate);

impl Theorem {
    /// The certificate that proves it.
    pub fn certificate(&self) -> &Certificate {
        &self.0
    }
}

enum Task {
    /// A step, and the number of variables in its Δ.
    Check(StepId, u32),
    Bind(NameId, TypeId),
    Unbind(NameId),
}

struct Checker<'c> {
    c: &'c Certificate,
    types: Types,
    limit: u64,
    /// Γ: by name, the types that it is bound to, the innermost last.
    scope: Vec<Vec<TypeId>>,
    /// By name, the name of the type that it has as a literal.
    literals: Vec<Option<String>>,
    /// What is left to do, last first.
    tasks: Vec<Task>,
}

impl Certificate {
    /// Checks every step against the rules.
    pub fn check(self) -> Result<Theorem, Rejection> {
        self.check_within(crate::kernel::Certificate::DEFAULT_WORK)
    }

    /// As [`Certificate::check`], with another bound on the work.
    pub fn check_within(self, work: u64) -> Result<Theorem, Rejection> {
        match self.check_shape().and_then(|()| self.check_rules(work)) {
            Ok(()) => Ok(Theorem(self)),
            Err((place, fault)) => Err(Rejection {
                place,
                violation: fault,
                reason: self.explain(place, fault),
            }),
        }
    }

    /// Afterwards names and steps are in range, and the steps are trees.
    fn check_shape(&self) -> Located {
        let known = self.format == FORMAT && self.version == VERSION;
        each("header", &[()], |_, _| {
            need(known, "unknown format or version")
        })?;
        distinct_names(&self.names)?;
        let mut taken: Vec<bool> = vec![false; self.steps.len()];
        let mut parts = |names: &[NameId], steps: &[StepId], parent: usize| {
            (names.iter()).try_for_each(|name| below(name.row(), self.names.len()))?;
            (steps.iter()).try_for_each(|step| adopt(&mut taken, step.row(), parent))
        };
        each("step", &self.steps, |row, Step { form, ty, premises }| {
            below(ty.row(), self.types.len()).and(parts(form.names(), premises, row))
        })?;
        each("phrase", &self.phrases, |_, phrase| {
            parts(phrase.parts().0, phrase.parts().1, self.steps.len())
        })
    }

    fn check_rules(&self, work: u64) -> Located {
        let literal = |name: &String| Some(format!("{:?}", literal_type(name)?).to_lowercase());
        let mut checker = Checker {
            c: self,
            types: Types::default(),
            limit: work,
            scope: vec![Vec::new(); self.names.len()],
            literals: self.names.iter().map(literal).collect(),
            tasks: Vec::new(),
        };
        each("type", &self.types, |_, ty| checker.types.add(self, ty))?;
        let mut depth: u32 = 0;
        for (row, phrase) in self.phrases.iter().enumerate() {
            depth += u32::from(matches!(phrase, Phrase::Type(_)));
            (checker.phrase(phrase, depth)).map_err(|fault| {
                (
                    Place::Row {
                        table: "phrase",
                        row,
                    },
                    fault,
                )
            })?;
            while let Some(task) = checker.tasks.pop() {
                match task {
                    Task::Bind(x, ty) => checker.scope[x.row()].push(ty),
                    Task::Unbind(x) => drop(checker.scope[x.row()].pop()),
                    Task::Check(step, depth) => (checker.rule(&self.steps[step.row()], depth))
                        .map_err(|fault| {
                            (
                                Place::Row {
                                    table: "step",
                                    row: step.row(),
                                },
                                fault,
                            )
                        })?,
                }
            }
        }
        Ok(())
    }
}

impl Checker<'_> {
    fn phrase(&mut self, phrase: &Phrase, depth: u32) -> Checked {
        match phrase {
            Phrase::Constant(x, ty) | Phrase::Assume(x, ty) | Phrase::External(x, ty) => {
                self.types.well_formed(depth, *ty)?;
                self.tasks.push(Task::Bind(*x, *ty));
            }
            Phrase::Type(_) => {}
            Phrase::Let(names, steps) => self.define(names, steps, false, depth)?,
            Phrase::LetRec(names, steps) => self.define(names, steps, true, depth)?,
            Phrase::Expression(step) => self.tasks.push(Task::Check(*step, depth)),
        }
        Ok(())
    }

    /// Binds each name to the type of its definition: before that is checked if `rec`, else after.
    fn define(&mut self, names: &[NameId], steps: &[StepId], rec: bool, depth: u32) -> Checked {
        ensure(!names.is_empty() && names.len() == steps.len(), WrongForm)?;
        let checks = steps.iter().map(|step| Task::Check(*step, depth));
        let binds = (names.iter().zip(steps)).map(|(x, e)| Task::Bind(*x, self.c.type_of(*e)));
        match rec {
            true => self.tasks.extend(binds.chain(checks).rev()),
            false => self.tasks.extend(checks.chain(binds).rev()),
        }
        Ok(())
    }

    /// Checks a step, taking its premises at their word, and queues them in their contexts.
    fn rule(&mut self, Step { form, ty, premises }: &Step, mut depth: u32) -> Checked {
        let (c, ty) = (self.c, *ty);
        self.types.well_formed(depth, ty)?;
        let found: Vec<TypeId> = premises.iter().map(|premise| c.type_of(*premise)).collect();
        match (form, &found[..]) {
            // Γ(x) = τ  ⟹  x : τ
            (Form::Var(x), []) => {
                let bound = self.scope[x.row()].last().ok_or(Unbound(*x))?;
                self.types.same(*bound, ty)?;
            }
            (Form::Literal(text), []) => {
                self.is(self.literals[text.row()].as_ref().ok_or(WrongForm)?, ty)?;
            }
            // Δ; Γ, x : τ ⊢ e : τ'  ⟹  λx : τ. e : τ → τ'
            (Form::Abs(x), [body]) => {
                let [parameter, result] = self.arrow(ty)?;
                let inside = Task::Check(premises[0], depth);
                (self.tasks).extend([Task::Unbind(*x), inside, Task::Bind(*x, parameter)]);
                return self.types.same(*body, result);
            }
            // f : τ → τ'    a : τ  ⟹  f a : τ'
            (Form::App, [function, argument]) => {
                let [parameter, result] = self.arrow(*function)?;
                self.types.same(parameter, *argument)?;
                self.types.same(result, ty)?;
            }
            // Δ, α; Γ ⊢ e : τ  ⟹  Λα. e : ∀α. τ. No type well formed in Δ can mention α.
            (Form::TypeAbs(_), [body]) => {
                let fresh = |_: &Types, t: TypeId| c.ty(t).0 == Head::Free(depth);
                self.types.opens((c, self.limit), ty, fresh, *body)?;
                depth += 1;
            }
            // e : ∀α. τ    Δ ⊢ τ'  ⟹  e [τ'] : τ[τ'/α]
            (Form::TypeApp(argument), [scheme]) => {
                self.types.well_formed(depth, *argument)?;
                let given = |types: &Types, t: TypeId| types.same(*argument, t).is_ok();
                self.types.opens((c, self.limit), *scheme, given, ty)?;
            }
            // eᵢ : τᵢ    Δ; Γ, x̄ : τ̄ ⊢ e : τ  ⟹  let x̄ = ē in e : τ
            (Form::Let(names) | Form::LetRec(names), [definitions @ .., body]) => {
                let (count, rec) = (definitions.len(), matches!(form, Form::LetRec(_)));
                self.tasks.extend(names.iter().map(|x| Task::Unbind(*x)));
                self.tasks.push(Task::Check(premises[count], depth));
                self.define(names, &premises[..count], rec, depth)?;
                return self.types.same(*body, ty);
            }
            (Form::If, [test, yes, no]) => {
                self.is("bool", *test)?;
                self.types.same(ty, *yes).and(self.types.same(ty, *no))?;
            }
            (Form::Seq, [_, last]) => self.types.same(*last, ty)?,
            (Form::Tuple, _) => {
                let components = self.components(ty)?;
                ensure(components.len() == found.len(), WrongForm)?;
                (found.iter().zip(components)).try_for_each(|(a, b)| self.types.same(*a, *b))?;
            }
            (Form::Project(index), [tuple]) => {
                let component = self.components(*tuple)?.get(*index as usize);
                self.types.same(*component.ok_or(WrongForm)?, ty)?;
            }
            _ => return Err(WrongForm),
        }
        (self.tasks).extend(premises.iter().rev().map(|step| Task::Check(*step, depth)));
        Ok(())
    }

    fn is(&self, name: &str, ty: TypeId) -> Checked {
        let named = matches!(self.c.ty(ty), (Head::Named(x), []) if self.c.name(x) == name);
        need(named, "a literal or a condition has the wrong type")
    }

    fn arrow(&self, ty: TypeId) -> Checked<[TypeId; 2]> {
        match self.c.ty(ty) {
            (Head::Arrow, [parameter, result]) => Ok([*parameter, *result]),
            _ => Err(Malformed("the rule needs a function type")),
        }
    }

    fn components(&self, ty: TypeId) -> Checked<&[TypeId]> {
        let (head, components) = self.c.ty(ty);
        need(head == Head::Tuple, "the rule needs a tuple type").and(Ok(components))
    }
}
