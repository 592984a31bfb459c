//! One step of the kernel's rules for each term, with Gen and Inst where its type needs them.

use super::types::TypeImporter;
use crate::base::error::{Error, ErrorKind};
use crate::base::stack::deep;
use crate::explain::findings::Findings;
use crate::explain::rules::value_restriction::weak_variables;
use crate::explain::run::Run;
use crate::explain::source::Source;
use crate::explain::source::assertions::Assertion;
use crate::explain::source::binders::{LetGroup, pattern_binders, variable_name};
use crate::explain::store::TypedTerm;
use crate::explain::store::budget::Budget;
use crate::explain::store::contexts;
use crate::ir::view::{Definition, Expr};
use crate::ir::{Program, Tables};
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Generalization, NameId, Phrase, Rule, Step, StepId, TermId,
    TypeId,
};
use rustc_hash::FxHashSet;

/// The certificate of a program that `run` has typed.
pub(crate) fn certify(run: &mut Run, program: Program) -> Result<Certificate, Error> {
    let mut certifier = Certifier {
        importer: TypeImporter::new(&mut run.store.tables, &run.findings, &program.tables),
        tables: program.tables,
        findings: &run.findings,
        source: &run.source,
        budget: &mut run.store.budget,
    };
    certifier.solve_assumptions();
    let mut context: ContextId = certifier.tables.assumptions;
    for term in program.phrases {
        let phrase: Phrase = certifier.phrase(context, term)?;
        context = phrase.after;
        certifier.tables.phrases.push(phrase);
    }
    Ok(certifier.tables.finish())
}

struct Certifier<'r> {
    /// The program's own tables, which become the certificate.
    tables: Tables,
    importer: TypeImporter<'r>,
    findings: &'r Findings,
    source: &'r Source,
    budget: &'r mut Budget,
}

/// The premises of a `let` but for its body, and the context of that body.
struct DerivedDefinitions {
    premises: Vec<StepId>,
    body_context: ContextId,
}

/// Which variables a binder quantifies in the types of its names.
enum Quantify {
    Nothing,
    AllBut(FxHashSet<TypeId>),
}

impl Certifier<'_> {
    /// An open term has unknowns in its assumptions, which the algorithm may have settled.
    fn solve_assumptions(&mut self) {
        for row in 0..self.tables.contexts.len() {
            let binding: Binding = self.tables.contexts[row].binding.clone();
            if let Some(ty) = contexts::open_type(&binding) {
                let solved: TypeId = self.importer.import(&mut self.tables, ty);
                self.tables.contexts[row].binding = contexts::with_open_type(&binding, solved);
            }
        }
    }

    fn phrase(&mut self, context: ContextId, term: TermId) -> Result<Phrase, Error> {
        if let Some(group) = LetGroup::of_phrase(&self.tables, term) {
            let derived: DerivedDefinitions = self.definitions(context, &group)?;
            return Ok(Phrase {
                term,
                premises: derived.premises.into(),
                after: derived.body_context,
            });
        }
        let step: StepId = self.expression(context, term)?;
        let ty: TypeId = self.tables[step].ty;
        let quantify: Quantify = self.generalizable(context, &[TypedTerm { term, ty }])?;
        Ok(Phrase {
            term,
            premises: [self.generalize(step, &quantify)].into(),
            after: context,
        })
    }

    /// Γ ⊢ e : τ
    fn expression(&mut self, context: ContextId, term: TermId) -> Result<StepId, Error> {
        deep(|| match self.tables.expr(term) {
            Expr::Variable(name) => self.variable(context, term, name),
            Expr::Lambda { parameter, body } => self.lambda(context, term, parameter, body),
            Expr::Apply { .. } => self.compound(Rule::App, context, term),
            Expr::Let { definitions, body } => {
                let group = LetGroup::new(term, definitions);
                self.let_in(context, &group, body)
            }
            Expr::Exists {
                variables, body, ..
            } => {
                let variables: Vec<TypeId> = variables.to_vec();
                self.exists(context, term, &variables, body)
            }
            Expr::Rigid { variables, body } => {
                let variables: Vec<TypeId> = variables.to_vec();
                let general: StepId = self.rigid(context, term, &variables, body)?;
                self.instantiate(general)
            }
            _ => self.compound(Rule::Form, context, term),
        })
    }

    /// Var: Γ ⊢ x : σ if Γ(x) = σ. Then an instance of that.
    fn variable(
        &mut self,
        context: ContextId,
        term: TermId,
        name: NameId,
    ) -> Result<StepId, Error> {
        let scheme: TypeId = contexts::lookup(&self.tables, context, name).ok_or_else(missing)?;
        let general: StepId = self.add_step(Rule::Var, context, term, scheme, Vec::new());
        self.instantiate(general)
    }

    /// Abs: Γ ⊢ λp. e : τ → τ′ if p : τ and Γ, names(p) ⊢ e : τ′.
    fn lambda(
        &mut self,
        context: ContextId,
        term: TermId,
        parameter: TermId,
        body: TermId,
    ) -> Result<StepId, Error> {
        let mut premises: Vec<StepId> = Vec::from_iter(self.binder(context, parameter)?);
        let body_context: ContextId = self.bind(context, parameter, &Quantify::Nothing)?;
        premises.push(self.expression(body_context, body)?);
        self.conclude(Rule::Abs, context, term, premises)
    }

    /// App or Form: each child is a premise, in the same context.
    fn compound(&mut self, rule: Rule, context: ContextId, term: TermId) -> Result<StepId, Error> {
        let children: Vec<TermId> = self.tables.children(term).to_vec();
        let mut premises: Vec<StepId> = Vec::new();
        for child in children {
            premises.push(self.expression(context, child)?);
        }
        self.conclude(rule, context, term, premises)
    }

    /// Let: Γ ⊢ let x = e₁ in e₂ : τ if Γ ⊢ e₁ : σ and Γ, x : σ ⊢ e₂ : τ.
    fn let_in(
        &mut self,
        context: ContextId,
        group: &LetGroup,
        body: TermId,
    ) -> Result<StepId, Error> {
        let DerivedDefinitions {
            mut premises,
            body_context,
        } = self.definitions(context, group)?;
        premises.push(self.expression(body_context, body)?);
        self.conclude(Rule::Let, context, group.term, premises)
    }

    /// Exists: Γ ⊢ ∃ā. e : τ if Γ, ā = τ̄ ⊢ e : τ.
    fn exists(
        &mut self,
        context: ContextId,
        term: TermId,
        variables: &[TypeId],
        body: TermId,
    ) -> Result<StepId, Error> {
        let body_context: ContextId = self.bind_meanings(context, term, variables)?;
        let premise: StepId = self.expression(body_context, body)?;
        // The algorithms skip an implicit `∃`, and so record no type for it.
        let ty: TypeId = self.tables[premise].ty;
        Ok(self.add_step(Rule::Exists, context, term, ty, vec![premise]))
    }

    /// Rigid: Γ ⊢ ∀ā. e : ∀ᾱ. τ if Γ, ā = ᾱ ⊢ e : τ.
    fn rigid(
        &mut self,
        context: ContextId,
        term: TermId,
        variables: &[TypeId],
        body: TermId,
    ) -> Result<StepId, Error> {
        let body_context: ContextId = self.bind_meanings(context, term, variables)?;
        let premise: StepId = self.expression(body_context, body)?;
        let scheme: TypeId = self.rigid_scheme(term, self.tables[premise].ty)?;
        Ok(self.add_step(Rule::Rigid, context, term, scheme, vec![premise]))
    }

    fn rigid_scheme(&mut self, term: TermId, body_type: TypeId) -> Result<TypeId, Error> {
        let quantifiers: Vec<TypeId> = self.meanings(term)?;
        Ok(self.tables.forall(quantifiers, body_type))
    }

    fn definitions(
        &mut self,
        context: ContextId,
        group: &LetGroup,
    ) -> Result<DerivedDefinitions, Error> {
        let mut inner: ContextId = self.bind_meanings(context, group.term, &group.variables)?;
        let mut values: Vec<TypedTerm> = Vec::new();
        for &definition in &group.definitions {
            let scheme: TypeId = self.type_inside_group(group, definition)?;
            let (_, ty) = self.tables.scheme(scheme);
            values.push(TypedTerm {
                term: definition.value,
                ty,
            });
            if group.is_recursive
                && let Some(name) = variable_name(&self.tables, definition.pattern)
            {
                inner = self.tables.context(inner, Binding::Variable(name, scheme));
            }
        }
        let quantify: Quantify = match self.tables.system.generalization {
            Generalization::Never => Quantify::Nothing,
            _ => self.generalizable(context, &values)?,
        };

        let mut premises: Vec<StepId> = Vec::new();
        let mut body_context: ContextId = context;
        for (pattern, value) in group.patterns().zip(values) {
            let mut step: StepId = match self.recursive_assertion(group, value.term) {
                Some(Assertion {
                    variables,
                    annotated,
                    ..
                }) => self.rigid(inner, value.term, &variables, annotated)?,
                None => self.expression(inner, value.term)?,
            };
            // Under a longer context the kernel's Let rule generalises by itself.
            if inner == context {
                step = self.generalize(step, &quantify);
            }
            premises.push(step);
            premises.extend(self.binder(inner, pattern)?);
            body_context = match variable_name(&self.tables, pattern) {
                Some(name) => self.bind_name(body_context, name, value.ty, &quantify),
                None => self.bind(body_context, pattern, &quantify)?,
            };
        }
        Ok(DerivedDefinitions {
            premises,
            body_context,
        })
    }

    /// What a definition has before it is generalised: a type, or the scheme that it recurses at.
    fn type_inside_group(
        &mut self,
        group: &LetGroup,
        definition: Definition,
    ) -> Result<TypeId, Error> {
        let pattern_type: TypeId = self.type_of(definition.pattern)?;
        let Some(assertion) = self.recursive_assertion(group, definition.value) else {
            return Ok(pattern_type);
        };
        let body_type: TypeId = self.type_of(assertion.annotated)?;
        self.rigid_scheme(definition.value, body_type)
    }

    fn recursive_assertion(&self, group: &LetGroup, value: TermId) -> Option<Assertion> {
        Assertion::of_recursive(&self.tables, value).filter(|_| group.is_recursive)
    }

    /// All variables but those of the context, and those that the value restriction holds back.
    fn generalizable(
        &mut self,
        context: ContextId,
        values: &[TypedTerm],
    ) -> Result<Quantify, Error> {
        let mut kept: Vec<TypeId> = contexts::free_variables(&self.tables, context);
        self.budget.charge(context.row() + kept.len())?;
        kept.extend(weak_variables(&self.tables, self.source, values));
        Ok(Quantify::AllBut(kept.into_iter().collect()))
    }

    fn closure(&mut self, ty: TypeId, quantify: &Quantify) -> TypeId {
        let Quantify::AllBut(kept) = quantify else {
            return ty;
        };
        let mut quantifiers: Vec<TypeId> = self.tables.variables_of(&[ty]);
        quantifiers.retain(|variable| !kept.contains(variable));
        self.tables.forall(quantifiers, ty)
    }

    /// Gen, unless there is nothing to quantify.
    fn generalize(&mut self, premise: StepId, quantify: &Quantify) -> StepId {
        let scheme: TypeId = self.closure(self.tables[premise].ty, quantify);
        self.retype(Rule::Gen, premise, scheme)
    }

    /// Inst to the type that the algorithm found, unless the premise has that already.
    fn instantiate(&mut self, premise: StepId) -> Result<StepId, Error> {
        let ty: TypeId = self.type_of(self.tables[premise].term)?;
        Ok(self.retype(Rule::Inst, premise, ty))
    }

    fn retype(&mut self, rule: Rule, premise: StepId, ty: TypeId) -> StepId {
        if self.tables[premise].ty == ty {
            return premise;
        }
        let Step { context, term, .. } = self.tables[premise];
        self.add_step(rule, context, term, ty, vec![premise])
    }

    /// The derivation of what a `λ` or a `let` binds. A lone variable needs none.
    fn binder(&mut self, context: ContextId, pattern: TermId) -> Result<Option<StepId>, Error> {
        match variable_name(&self.tables, pattern) {
            Some(_) => Ok(None),
            None => self.pattern(context, pattern).map(Some),
        }
    }

    fn pattern(&mut self, context: ContextId, pattern: TermId) -> Result<StepId, Error> {
        let children: Vec<TermId> = self.tables.children(pattern).to_vec();
        let mut premises: Vec<StepId> = Vec::new();
        for child in children {
            premises.push(deep(|| self.pattern(context, child))?);
        }
        self.conclude(Rule::Pattern, context, pattern, premises)
    }

    /// Γ, names(p)
    fn bind(
        &mut self,
        mut context: ContextId,
        pattern: TermId,
        quantify: &Quantify,
    ) -> Result<ContextId, Error> {
        for binder in pattern_binders(&self.tables, pattern) {
            let ty: TypeId = self.type_of(binder.term)?;
            context = self.bind_name(context, binder.name, ty, quantify);
        }
        Ok(context)
    }

    fn bind_name(
        &mut self,
        context: ContextId,
        name: NameId,
        ty: TypeId,
        quantify: &Quantify,
    ) -> ContextId {
        let scheme: TypeId = self.closure(ty, quantify);
        self.tables
            .context(context, Binding::Variable(name, scheme))
    }

    /// Γ, ā = τ̄, for the annotation variables ā that `term` binds.
    fn bind_meanings(
        &mut self,
        mut context: ContextId,
        term: TermId,
        variables: &[TypeId],
    ) -> Result<ContextId, Error> {
        for (&variable, meaning) in variables.iter().zip(self.meanings(term)?) {
            context = self
                .tables
                .context(context, Binding::Meaning(variable, meaning));
        }
        Ok(context)
    }

    fn meanings(&mut self, term: TermId) -> Result<Vec<TypeId>, Error> {
        let found: &[TypeId] = self.findings.meanings.get(&term).ok_or_else(missing)?;
        let import = |ty: &TypeId| self.importer.import(&mut self.tables, *ty);
        Ok(found.iter().map(import).collect())
    }

    fn type_of(&mut self, term: TermId) -> Result<TypeId, Error> {
        let found: TypeId = *self.findings.types.get(&term).ok_or_else(missing)?;
        Ok(self.importer.import(&mut self.tables, found))
    }

    /// A step that gives a term the type that the algorithm found for it.
    fn conclude(
        &mut self,
        rule: Rule,
        context: ContextId,
        term: TermId,
        premises: Vec<StepId>,
    ) -> Result<StepId, Error> {
        let ty: TypeId = self.type_of(term)?;
        Ok(self.add_step(rule, context, term, ty, premises))
    }

    fn add_step(
        &mut self,
        rule: Rule,
        context: ContextId,
        term: TermId,
        ty: TypeId,
        premises: Vec<StepId>,
    ) -> StepId {
        self.tables.step(Step {
            rule,
            context,
            term,
            ty,
            premises: premises.into(),
        })
    }
}

fn missing() -> Error {
    let message = "the algorithm left a term without a type, which is a bug in typeproof";
    Error::new(ErrorKind::Internal, message)
}
