//! ⟦e : τ⟧, the constraint that holds exactly when e has type τ.
//!
//! It needs no typing context. The `scope` passed down only says what annotation variables mean.
//! Each case makes its fresh variables and takes them from the store before it goes on to any
//! subterm, so that every variable is bound by the `∃` of the case that made it.

use super::constraint::{Constraint, ConstraintRef, PhraseConstraint, Scheme};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::annotations::{self, Quantified};
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::definitions::OpenLet;
use crate::explain::rules::operations::Operation;
use crate::explain::rules::patterns::Parameter;
use crate::explain::rules::rigid::RigidScope;
use crate::explain::rules::top_down::Signature;
use crate::explain::rules::value_restriction;
use crate::explain::run::Run;
use crate::explain::source::assertions::Assertion;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::equation::Equation;
use crate::explain::store::{TypedName, TypedTerm, names};
use crate::ir::Tables;
use crate::ir::view::Expr;
use crate::kernel::certificate::{ContextId, NameId, TermId, TypeId};
use typed_arena::Arena;

pub(super) fn generate<'a>(
    run: &mut Run,
    arena: &'a Arena<Constraint<'a>>,
    scope: ContextId,
    phrase: TermId,
) -> Result<PhraseConstraint<'a>, Error> {
    let group: Option<LetGroup> = LetGroup::of_phrase(&run.store.tables, phrase);
    let mut generator = Generator {
        run,
        arena,
        outermost: group
            .as_ref()
            .map_or(vec![phrase], |group| group.values().collect()),
        hidden_name: None,
    };
    if let Some(group) = group {
        let scheme: Scheme = generator.scheme(scope, &group)?;
        let constraint: ConstraintRef = arena.alloc(Constraint::Let { scheme, body: None });
        return Ok(PhraseConstraint {
            constraint,
            goal: None,
        });
    }
    let goal: TypeId = generator.run.store.fresh();
    let mut whole: Existential = generator.bind_fresh();
    whole.conjuncts.push(generator.typing(scope, phrase, goal)?);
    Ok(PhraseConstraint {
        constraint: generator.close(whole),
        goal: Some(goal),
    })
}

struct Generator<'r, 'a> {
    run: &'r mut Run,
    arena: &'a Arena<Constraint<'a>>,
    /// The terms that are written in full however long they are.
    outermost: Vec<TermId>,
    /// The name z that a `∀` gives to its body, once one has needed it.
    hidden_name: Option<NameId>,
}

/// `∃ᾱ. (C₁ ∧ … ∧ Cₙ)`, while it is being put together.
#[derive(Default)]
struct Existential<'a> {
    variables: Vec<TypeId>,
    conjuncts: Vec<ConstraintRef<'a>>,
}

// The cases.
impl<'a> Generator<'_, 'a> {
    /// ⟦e : τ⟧
    fn typing(
        &mut self,
        scope: ContextId,
        term: TermId,
        ty: TypeId,
    ) -> Result<ConstraintRef<'a>, Error> {
        self.run.store.budget.charge(1)?;
        let expansion: ConstraintRef = deep(|| self.expansion(scope, term, ty))?;
        let term: TermId = if self.outermost.contains(&term) {
            term
        } else {
            self.run.narrator().shortened(term)
        };
        Ok(self.arena.alloc(Constraint::Typing {
            term,
            ty,
            expansion,
        }))
    }

    /// What ⟦e : τ⟧ is defined to be.
    fn expansion(
        &mut self,
        scope: ContextId,
        term: TermId,
        ty: TypeId,
    ) -> Result<ConstraintRef<'a>, Error> {
        let (scope, term) = annotations::skip_implicit_exists(self.run, scope, term);
        let implicit_variables: Vec<TypeId> = self.run.store.take_fresh();
        self.run.record_type(term, ty);
        let mut result: Existential = match CoreExpr::read(self.run, term) {
            CoreExpr::Variable(name) => self.variable(name, term, ty),
            CoreExpr::Lambda(lambda) => self.lambda(scope, lambda, ty)?,
            CoreExpr::Apply(application) => self.application(scope, application, ty)?,
            CoreExpr::Let { group, body } => self.let_in(scope, &group, body, ty)?,
            CoreExpr::Operation(operation) => self.operation(scope, &operation, ty)?,
            CoreExpr::Exists(exists) => self.exists(scope, &exists, ty)?,
            CoreExpr::Rigid(rigid) => self.rigid(scope, &rigid, ty)?,
        };
        result.variables.splice(..0, implicit_variables);
        Ok(self.close(result))
    }

    /// ⟦x : τ⟧ = x ≼ τ
    fn variable(&self, name: NameId, term: TermId, ty: TypeId) -> Existential<'a> {
        self.only(Constraint::Instance { name, ty, term })
    }

    /// ⟦λx. e : τ⟧ = ∃α₁α₂. (def x : α₁ in ⟦e : α₂⟧ ∧ α₁ → α₂ = τ)
    fn lambda(
        &mut self,
        scope: ContextId,
        lambda: Lambda,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        let parameter = Parameter::new(self.run, scope, lambda.parameter);
        let body_type: TypeId = self.run.store.fresh();
        let arrow: TypeId = self.run.store.arrow(parameter.ty, body_type);
        let mut result: Existential = self.bind_fresh();
        let body: ConstraintRef = self.typing(scope, lambda.body, body_type)?;
        for equation in parameter.equations {
            result.conjuncts.push(self.equal(equation));
        }
        result.conjuncts.push(self.def(parameter.names, body));
        result
            .conjuncts
            .push(self.equal(Equation::new(arrow, ty, lambda.term)));
        Ok(result)
    }

    /// ⟦e₁ e₂ : τ⟧ = ∃α. (⟦e₁ : α → τ⟧ ∧ ⟦e₂ : α⟧)
    fn application(
        &mut self,
        scope: ContextId,
        application: Application,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        let parameter: TypeId = self.run.store.fresh();
        let arrow: TypeId = self.run.store.arrow(parameter, ty);
        let mut result: Existential = self.bind_fresh();
        result
            .conjuncts
            .push(self.typing(scope, application.function, arrow)?);
        result
            .conjuncts
            .push(self.typing(scope, application.argument, parameter)?);
        Ok(result)
    }

    /// ⟦let x = e₁ in e₂ : τ⟧ = let x : ∀α[⟦e₁ : α⟧]. α in ⟦e₂ : τ⟧
    ///
    /// If nothing may be generalised, it is ∃α. (⟦e₁ : α⟧ ∧ def x : α in ⟦e₂ : τ⟧).
    fn let_in(
        &mut self,
        scope: ContextId,
        group: &LetGroup,
        body: TermId,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        let scheme: Scheme = self.scheme(scope, group)?;
        let body: ConstraintRef = self.typing(scope, body, ty)?;
        if value_restriction::may_generalize(self.run, group) {
            let body = Some(body);
            return Ok(self.only(Constraint::Let { scheme, body }));
        }
        value_restriction::explain_monomorphic(self.run, group)?;
        Ok(Existential {
            variables: scheme.flexible,
            conjuncts: vec![scheme.constraint, self.def(scheme.names, body)],
        })
    }

    /// ∀α[⟦e : α⟧]. α, where a recursive definition is under `def f : α in`.
    fn scheme(&mut self, scope: ContextId, group: &LetGroup) -> Result<Scheme<'a>, Error> {
        let mut open = OpenLet::start(self.run, scope, group);
        let mut definitions = Existential::default();
        for equation in open.take_pattern_equations() {
            definitions.conjuncts.push(self.equal(equation));
        }
        let mut flexible: Vec<TypeId> = Vec::new();
        for &definition in &group.definitions {
            let ty: TypeId = open.expect(self.run, definition);
            flexible.extend(self.run.store.take_fresh());
            definitions
                .conjuncts
                .push(self.typing(open.context, definition.value, ty)?);
        }
        Ok(Scheme {
            rigid: Vec::new(),
            flexible,
            names: open.names().to_vec(),
            constraint: self.def(open.recursive_names, self.close(definitions)),
            values: open.values,
            origin: group.term,
        })
    }

    /// ⟦op e₁ … eₙ : τ⟧ = ∃ᾱ. (ρ = τ ∧ ⟦e₁ : ρ₁⟧ ∧ … ∧ ⟦eₙ : ρₙ⟧), where op takes ρ₁, …, ρₙ to ρ.
    fn operation(
        &mut self,
        scope: ContextId,
        operation: &Operation,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        // Both branches of an `if` would repeat τ. Giving it a name keeps the size linear.
        let is_conditional: bool =
            matches!(self.run.store.tables.expr(operation.term), Expr::If { .. });
        let expected: TypeId = if is_conditional && !self.run.store.is_flexible(ty) {
            self.run.store.fresh()
        } else {
            ty
        };
        let signature = Signature::of(self.run, scope, operation, expected);
        let mut result: Existential = self.bind_fresh();
        if signature.needs_equation(ty) {
            let equation = Equation::new(signature.result, ty, operation.term);
            result.conjuncts.push(self.equal(equation));
        }
        for operand in signature.operands {
            result
                .conjuncts
                .push(self.typing(scope, operand.term, operand.ty)?);
        }
        Ok(result)
    }

    /// ⟦∃ᾱ. e : τ⟧ = ∃ᾱ. ⟦e : τ⟧
    fn exists(
        &mut self,
        scope: ContextId,
        exists: &Quantified,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        let body_scope: ContextId = annotations::enter_exists(self.run, scope, exists);
        let mut result: Existential = self.bind_fresh();
        result
            .conjuncts
            .push(self.typing(body_scope, exists.body, ty)?);
        Ok(result)
    }

    /// ⟦∀ᾱ. e : τ⟧, in the simpler of two forms if the type of e is written out in full.
    fn rigid(
        &mut self,
        scope: ContextId,
        rigid: &Quantified,
        ty: TypeId,
    ) -> Result<Existential<'a>, Error> {
        let rigid_scope = RigidScope::enter(self.run, scope, rigid);
        // The scheme binds the rigid variables, so no `∃` may.
        self.run.store.forget_fresh();
        let body: TypedTerm = self.rigid_body(rigid_scope.body_context, rigid);
        let flexible: Vec<TypeId> = self.run.store.take_fresh();
        let scheme = Scheme {
            rigid: rigid_scope.variables,
            flexible,
            constraint: self.typing(rigid_scope.body_context, body.term, body.ty)?,
            names: Vec::new(),
            values: vec![TypedTerm {
                term: rigid.term,
                ty: body.ty,
            }],
            origin: rigid.term,
        };
        if scheme.flexible.is_empty() {
            Ok(self.rigid_with_known_type(scheme, body.ty, ty))
        } else {
            Ok(self.rigid_with_unknown_type(scheme, body.ty, ty))
        }
    }

    /// The term under a `∀` and its annotation, or else the whole body and a fresh variable.
    fn rigid_body(&mut self, scope: ContextId, rigid: &Quantified) -> TypedTerm {
        let Some(assertion) = Assertion::of(&self.run.store.tables, rigid.term) else {
            return TypedTerm {
                term: rigid.body,
                ty: self.run.store.fresh(),
            };
        };
        let ty: TypeId = annotations::meaning(&mut self.run.store, scope, assertion.written);
        self.run.record_type(assertion.annotated, ty);
        TypedTerm {
            term: assertion.body,
            ty,
        }
    }

    /// ⟦(e : ∀ᾱ. τ′) : τ⟧ = ∀ᾱ. ⟦e : τ′⟧ ∧ ∃β̄. [ᾱ ↦ β̄]τ′ = τ
    fn rigid_with_known_type(
        &mut self,
        scheme: Scheme<'a>,
        body_type: TypeId,
        ty: TypeId,
    ) -> Existential<'a> {
        let asserted: TypeId = self
            .run
            .store
            .tables
            .forall(scheme.rigid.clone(), body_type);
        let equation = Equation::new(self.run.store.instantiate(asserted), ty, scheme.origin);
        let mut instance: Existential = self.bind_fresh();
        instance.conjuncts.push(self.equal(equation));

        let mut both: Existential = self.only(Constraint::Forall(scheme));
        both.conjuncts.push(self.close(instance));
        both
    }

    /// ⟦∀ᾱ. e : τ⟧ = let z : ∀ᾱ ∃γ[⟦e : γ⟧]. γ in z ≼ τ
    ///
    /// This extension of `let` saves generating ⟦e⟧ twice, once rigidly and once flexibly.
    fn rigid_with_unknown_type(
        &mut self,
        mut scheme: Scheme<'a>,
        body_type: TypeId,
        ty: TypeId,
    ) -> Existential<'a> {
        let tables: &mut Tables = &mut self.run.store.tables;
        let name: NameId = *self
            .hidden_name
            .get_or_insert_with(|| unused_name(tables, "z"));
        let term: TermId = tables.add_expr(Expr::Variable(name));
        self.run.source.note_replacement(scheme.origin, term);
        scheme.names.push(TypedName {
            name,
            ty: body_type,
        });
        let instance: ConstraintRef = self.arena.alloc(Constraint::Instance { name, ty, term });
        self.only(Constraint::Let {
            scheme,
            body: Some(instance),
        })
    }
}

// Building constraints, without the parts that would be empty.
impl<'a> Generator<'_, 'a> {
    /// Starts an `∃` over the variables that no other binds yet.
    fn bind_fresh(&mut self) -> Existential<'a> {
        Existential {
            variables: self.run.store.take_fresh(),
            conjuncts: Vec::new(),
        }
    }

    fn only(&self, constraint: Constraint<'a>) -> Existential<'a> {
        Existential {
            variables: Vec::new(),
            conjuncts: vec![self.arena.alloc(constraint)],
        }
    }

    fn close(&self, existential: Existential<'a>) -> ConstraintRef<'a> {
        let Existential {
            variables,
            conjuncts,
        } = existential;
        let body: ConstraintRef = match conjuncts[..] {
            [only] => only,
            _ => self.arena.alloc(Constraint::And(conjuncts)),
        };
        if variables.is_empty() {
            return body;
        }
        self.arena.alloc(Constraint::Exists { variables, body })
    }

    fn def(&self, names: Vec<TypedName>, body: ConstraintRef<'a>) -> ConstraintRef<'a> {
        if names.is_empty() {
            return body;
        }
        self.arena.alloc(Constraint::Def { names, body })
    }

    fn equal(&self, equation: Equation) -> ConstraintRef<'a> {
        self.arena.alloc(Constraint::Equal(equation))
    }
}

/// `wanted`, with primes if the program has that name.
fn unused_name(tables: &mut Tables, wanted: &str) -> NameId {
    match tables.find_name(wanted) {
        Some(taken) => names::primed(tables, taken),
        None => tables.name(wanted),
    }
}
