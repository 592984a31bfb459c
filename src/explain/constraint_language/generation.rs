//! ⟦e : τ⟧, the constraint that holds exactly when e has type τ. It needs no typing context:
//! the one passed down only says what annotation variables stand for.

use super::{Arena, Constraint, Constraint::*, Scheme};
use crate::explain::prelude::*;

type Built<'a> = &'a Constraint<'a>;

struct Generator<'r, 'a> {
    run: &'r mut Run,
    arena: &'a Arena<Constraint<'a>>,
    /// The terms that are written in full however long they are.
    outermost: Vec<TermId>,
    /// The name that a `∀` gives to its term, which is none of the program's.
    z: Option<NameId>,
}

/// The constraint of a phrase, and the variable for its type if it is an expression.
pub(super) fn generate<'a>(
    run: &mut Run,
    arena: &'a Arena<Constraint<'a>>,
    scope: ContextId,
    phrase: TermId,
) -> Result<(Built<'a>, Option<TypeId>)> {
    let mut generator = Generator {
        run,
        arena,
        z: None,
        outermost: vec![phrase],
    };
    if let Some(group) = language::definition(&generator.run.tables, phrase) {
        generator.outermost = group.bindings.concat();
        let scheme: Scheme = generator.scheme(scope, &group)?;
        return Ok((arena.alloc(Let(scheme, None)), None));
    }
    let goal: TypeId = generator.run.fresh();
    let variables: Vec<TypeId> = generator.run.take_fresh();
    let body: Built = generator.of(scope, phrase, goal)?;
    Ok((generator.exists(variables, vec![body]), Some(goal)))
}

impl<'a> Generator<'_, 'a> {
    fn of(&mut self, scope: ContextId, term: TermId, ty: TypeId) -> Result<Built<'a>> {
        self.run.spend(1);
        self.run.within_work()?;
        let constraint: Built = deep(|| self.cases(scope, term, ty))?;
        self.run.record(term, ty);
        let shown: TermId = self.run.brief(term, self.outermost.contains(&term));
        Ok(self.arena.alloc(Of(shown, ty, constraint)))
    }

    fn cases(&mut self, scope: ContextId, term: TermId, ty: TypeId) -> Result<Built<'a>> {
        let (scope, term) = self.run.unwrap_scope(scope, term);
        let arena: &Arena<Constraint> = self.arena;
        let is = |own: TypeId| -> Built { arena.alloc(Equal(Equation::new(own, ty, term))) };
        let mut variables: Vec<TypeId> = self.run.take_fresh();
        let mut parts: Vec<Built> = Vec::new();
        self.run.record(term, ty);
        match self.run.node(term) {
            // ⟦x : τ⟧ = x ≼ τ
            Node::Var(x) => parts.push(arena.alloc(Instance(x, ty, term))),
            // ⟦λx. e : τ⟧ = ∃α₁α₂. (def x : α₁ in ⟦e : α₂⟧ ∧ α₁ → α₂ = τ)
            Node::Fun(parameter, body) => {
                let (_, pattern) = self.run.parameter(scope, parameter);
                let result: TypeId = self.run.fresh();
                variables.extend(self.run.take_fresh());
                let body: Built = self.of(scope, body, result)?;
                parts.extend(self.equations(pattern.equations));
                parts.push(self.def(pattern.names, body));
                parts.push(is(self.run.tables.arrow(pattern.types[0], result)));
            }
            // ⟦e₁ e₂ : τ⟧ = ∃α. (⟦e₁ : α → τ⟧ ∧ ⟦e₂ : α⟧)
            Node::App(function, argument) => {
                let parameter: TypeId = self.run.fresh();
                variables.extend(self.run.take_fresh());
                let arrow: TypeId = self.run.tables.arrow(parameter, ty);
                parts.push(self.of(scope, function, arrow)?);
                parts.push(self.of(scope, argument, parameter)?);
            }
            // ⟦let x = e₁ in e₂ : τ⟧ = let x : ∀α[⟦e₁ : α⟧]. α in ⟦e₂ : τ⟧
            Node::Let(group, body) => {
                let scheme: Scheme = self.scheme(scope, &group)?;
                let body: Built = self.of(scope, body, ty)?;
                if self.run.may_generalize(&group) {
                    parts.push(arena.alloc(Let(scheme, Some(body))));
                } else {
                    self.run.monomorphic(&group)?;
                    variables.extend(scheme.flexible);
                    parts.extend([scheme.constraint, self.def(scheme.names, body)]);
                }
            }
            Node::Operation(operands, operation) => {
                // Both branches of an `if` would repeat τ, so it gets a name: the size stays linear.
                let repeats = self.run.tables[term].form == Form::If && !self.run.is_flexible(ty);
                let expected: TypeId = if repeats { self.run.fresh() } else { ty };
                let (own, types) = operation.signature(self.run, scope, expected);
                variables.extend(self.run.take_fresh());
                parts.extend((own != ty || operands.is_empty()).then(|| is(own)));
                for (operand, ty) in operands.into_iter().zip(types) {
                    parts.push(self.of(scope, operand, ty)?);
                }
            }
            // ⟦∃ᾱ. e : τ⟧ = ∃ᾱ. ⟦e : τ⟧
            Node::Exists(body) => {
                let (inner, _) = self.run.scope(scope, term);
                variables.extend(self.run.take_fresh());
                parts.push(self.of(inner, body, ty)?);
            }
            Node::Forall(body) => parts.push(self.forall(scope, term, body, ty)?),
        }
        Ok(self.exists(variables, parts))
    }

    /// ```text
    /// ⟦(e : ∀ᾱ. τ') : τ⟧ = ∀ᾱ. ⟦e : τ'⟧ ∧ ∃β̄. τ'[β̄/ᾱ] = τ
    /// ⟦∀ᾱ. e : τ⟧ = let z : ∀ᾱ ∃γ[⟦e : γ⟧]. γ in z ≼ τ
    /// ```
    /// The second is the extension of `let` that saves generating ⟦e⟧ twice.
    fn forall(
        &mut self,
        scope: ContextId,
        term: TermId,
        body: TermId,
        ty: TypeId,
    ) -> Result<Built<'a>> {
        let (inner, rigid) = self.run.scope(scope, term);
        self.run.take_fresh();
        let assertion: Option<(TypeId, TermId)> = language::asserted(&self.run.tables, term);
        let (own, body) = match assertion {
            Some((written, annotated)) => {
                let own: TypeId = self.run.annotation(inner, written);
                (self.run.record(body, own), annotated)
            }
            None => (self.run.fresh(), body),
        };
        let flexible: Vec<TypeId> = self.run.take_fresh();
        let mut scheme = Scheme {
            constraint: self.of(inner, body, own)?,
            rigid,
            flexible,
            names: Vec::new(),
            definitions: vec![(term, own)],
            origin: term,
        };
        if !scheme.flexible.is_empty() {
            let z: NameId = self.z();
            scheme.names.push((z, own));
            let variable: TermId = self.run.tables.term(Form::Var(z), []);
            self.run.originals.insert(variable, term);
            let instance: Built = self.arena.alloc(Instance(z, ty, variable));
            return Ok(self.arena.alloc(Let(scheme, Some(instance))));
        }
        let asserted: TypeId = self.run.tables.forall(scheme.rigid.clone(), own);
        let instance = Equal(Equation::new(self.run.instantiate(asserted), ty, term));
        let variables: Vec<TypeId> = self.run.take_fresh();
        let instance: Built = self.exists(variables, vec![self.arena.alloc(instance)]);
        Ok(self.exists(Vec::new(), vec![self.arena.alloc(Forall(scheme)), instance]))
    }

    fn z(&mut self) -> NameId {
        let unused = || match self.run.tables.find_name("z") {
            Some(taken) => self.run.primed(taken),
            None => self.run.tables.name("z"),
        };
        *self.z.get_or_insert_with(unused)
    }

    /// ∀ᾱ[⟦e : α⟧]. α, where a recursive definition is under `def f : α in`.
    fn scheme(&mut self, scope: ContextId, group: &Group) -> Result<Scheme<'a>> {
        let mut opened = self.run.open(scope, group);
        let own = self.run.tables.between(scope, opened.context).into_iter();
        let recursive = own.filter_map(|binding| match binding {
            Binding::Variable(x, ty) => Some((*x, *ty)),
            _ => None,
        });
        let recursive: Vec<(NameId, TypeId)> = recursive.collect();
        let mut parts: Vec<Built> = self.equations(take(&mut opened.patterns.equations));
        let mut flexible: Vec<TypeId> = Vec::new();
        for [_, definition] in &group.bindings {
            let ty: TypeId = opened.expected().unwrap_or_else(|| self.run.fresh());
            flexible.extend(self.run.take_fresh());
            parts.push(self.of(opened.context, *definition, ty)?);
            self.run.define(group, &mut opened, ty);
        }
        Ok(Scheme {
            rigid: Vec::new(),
            flexible,
            constraint: self.def(recursive, self.exists(Vec::new(), parts)),
            definitions: opened.found,
            names: opened.patterns.names,
            origin: group.term,
        })
    }

    /// ∃ᾱ. (C₁ ∧ … ∧ Cₙ), without what is empty.
    fn exists(&self, variables: Vec<TypeId>, parts: Vec<Built<'a>>) -> Built<'a> {
        let body: Built = match parts[..] {
            [only] => only,
            _ => self.arena.alloc(And(parts)),
        };
        match variables[..] {
            [] => body,
            _ => self.arena.alloc(Exists(variables, body)),
        }
    }

    fn def(&self, names: Vec<(NameId, TypeId)>, body: Built<'a>) -> Built<'a> {
        match names[..] {
            [] => body,
            _ => self.arena.alloc(Def(names, body)),
        }
    }

    fn equations(&self, equations: Vec<Equation>) -> Vec<Built<'a>> {
        let built = equations.into_iter().map(|e| &*self.arena.alloc(Equal(e)));
        built.collect()
    }
}
