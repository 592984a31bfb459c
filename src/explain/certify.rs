//! From the types that an algorithm found to a derivation in the kernel's rules.
//!
//! Nothing is inferred here. Each term gets the type that the algorithm gave it, under the
//! algorithm's solution; Gen and Inst steps are put where those types need them.

use super::binders::lookup;
use super::generalization::{free_in, weak};
use super::language::recursive_scheme;
use super::prelude::*;
use super::substitution::open_type;
use crate::base::error::ErrorKind;

struct Certifier<'r> {
    run: &'r mut Run,
    /// The program's own tables, which hold none of the algorithm's scratch rows.
    tables: Tables,
    /// The rows of types that both tables had from the start.
    shared: usize,
    imported: FxHashMap<TypeId, TypeId>,
}

pub(super) fn certify(run: &mut Run, tables: Tables, phrases: &[TermId]) -> Result<Certificate> {
    let mut certifier = Certifier {
        run,
        shared: tables.types.len(),
        tables,
        imported: FxHashMap::default(),
    };
    for row in 0..certifier.tables.contexts.len() {
        let mut binding: Binding = certifier.tables.contexts[row].binding.clone();
        if let Some(ty) = open_type(&mut binding) {
            *ty = certifier.import(*ty);
        }
        certifier.tables.contexts[row].binding = binding;
    }
    let mut context: ContextId = certifier.tables.assumptions;
    for &term in phrases {
        let (premises, after) = match language::definition(&certifier.tables, term) {
            Some(group) => certifier.define(context, &group)?,
            None => {
                let step: StepId = certifier.expression(context, term)?;
                let ty: TypeId = certifier.tables[step].ty;
                let fixed = certifier.fixed(context, &[(term, ty)])?;
                (vec![certifier.generalize(step, &fixed)], context)
            }
        };
        certifier.tables.phrases.push(Phrase {
            term,
            premises: premises.into(),
            after,
        });
        context = after;
    }
    Ok(certifier.tables.finish())
}

impl Certifier<'_> {
    /// Γ ⊢ e : τ
    fn expression(&mut self, context: ContextId, term: TermId) -> Result<StepId> {
        let (rule, premises) = deep(|| self.premises(context, term))?;
        let ty: TypeId = match (rule, &premises[..]) {
            (Rule::Exists, [body]) => self.tables[*body].ty,
            _ => self.type_of(term)?,
        };
        Ok(match premises[..] {
            [only] if rule == Rule::Inst && self.tables[only].ty == ty => only,
            _ => self.step(rule, context, term, ty, premises),
        })
    }

    fn premises(&mut self, context: ContextId, term: TermId) -> Result<(Rule, Vec<StepId>)> {
        let mut premises: Vec<StepId> = Vec::new();
        let (rule, inner, parts) = match language::node(&self.tables, term) {
            Node::Var(x) => {
                let ty: TypeId = lookup(&self.tables, context, x).0.ok_or_else(missing)?;
                premises.push(self.step(Rule::Var, context, term, ty, Vec::new()));
                (Rule::Inst, context, Vec::new())
            }
            Node::Fun(parameter, body) => {
                premises.extend(self.binder(context, parameter)?);
                let inner: ContextId = self.bind(context, parameter, None)?;
                (Rule::Abs, inner, vec![body])
            }
            Node::App(function, argument) => (Rule::App, context, vec![function, argument]),
            Node::Let(group, body) => {
                let after: ContextId;
                (premises, after) = self.define(context, &group)?;
                (Rule::Let, after, vec![body])
            }
            Node::Operation(parts, _) => (Rule::Form, context, parts),
            Node::Exists(body) => (Rule::Exists, self.scope(context, term)?, vec![body]),
            Node::Forall(_) => {
                premises.push(self.rigid(context, term)?);
                (Rule::Inst, context, Vec::new())
            }
        };
        for part in parts {
            premises.push(self.expression(inner, part)?);
        }
        Ok((rule, premises))
    }

    /// Γ ⊢ ∀ā. e : ∀ᾱ. τ
    fn rigid(&mut self, context: ContextId, term: TermId) -> Result<StepId> {
        let inner: ContextId = self.scope(context, term)?;
        let body: StepId = self.expression(inner, self.tables[term].parts[0])?;
        let scheme: TypeId = self.rigid_scheme(term, self.tables[body].ty)?;
        Ok(self.step(Rule::Rigid, context, term, scheme, vec![body]))
    }

    fn rigid_scheme(&mut self, term: TermId, body: TypeId) -> Result<TypeId> {
        let quantifiers: Vec<TypeId> = self.meanings(term)?;
        Ok(self.tables.forall(quantifiers, body))
    }

    /// The premises of a `let` but for its body, and the context of that body.
    fn define(&mut self, context: ContextId, group: &Group) -> Result<(Vec<StepId>, ContextId)> {
        let mut inner: ContextId = self.scope(context, group.term)?;
        let is_polymorphic = |tables: &Tables, definition: TermId| {
            group.recursive && recursive_scheme(tables, definition).is_some()
        };
        let mut types: Vec<(TermId, TypeId)> = Vec::new();
        for &[pattern, definition] in &group.bindings {
            let mut scheme: TypeId = self.type_of(pattern)?;
            if is_polymorphic(&self.tables, definition) {
                let annotated: TypeId = self.type_of(self.tables[definition].parts[0])?;
                scheme = self.rigid_scheme(definition, annotated)?;
            }
            types.push((definition, self.tables.scheme(scheme).1));
            if let (true, &Form::Var(x)) = (group.recursive, &self.tables[pattern].form) {
                inner = self.tables.context(inner, Binding::Variable(x, scheme));
            }
        }
        let fixed: Option<FxHashSet<TypeId>> = match self.tables.system.generalization {
            Generalization::Never => None,
            _ => Some(self.fixed(context, &types)?),
        };
        let (mut premises, mut after) = (Vec::<StepId>::new(), context);
        for (&[pattern, definition], (_, ty)) in group.bindings.iter().zip(types) {
            let mut step: StepId = match is_polymorphic(&self.tables, definition) {
                true => self.rigid(inner, definition)?,
                false => self.expression(inner, definition)?,
            };
            // Under a longer context the kernel's Let rule generalises by itself.
            if let Some(fixed) = fixed.as_ref().filter(|_| inner == context) {
                step = self.generalize(step, fixed);
            }
            premises.push(step);
            premises.extend(self.binder(inner, pattern)?);
            after = match self.tables[pattern].form {
                Form::Var(x) => self.add(after, x, ty, fixed.as_ref()),
                _ => self.bind(after, pattern, fixed.as_ref())?,
            };
        }
        Ok((premises, after))
    }

    /// The variables that may not be generalised in these definitions.
    fn fixed(&mut self, at: ContextId, types: &[(TermId, TypeId)]) -> Result<FxHashSet<TypeId>> {
        let free: Vec<TypeId> = free_in(&self.tables, at);
        self.run.spend(at.row() + free.len());
        self.run.within_work()?;
        let restricted: Vec<TypeId> = self.run.restricted(types);
        Ok(free
            .into_iter()
            .chain(weak(&self.tables, &restricted))
            .collect())
    }

    fn closure(&mut self, ty: TypeId, fixed: &FxHashSet<TypeId>) -> TypeId {
        let mut quantifiers: Vec<TypeId> = self.tables.variables_of(&[ty]);
        quantifiers.retain(|a| !fixed.contains(a));
        self.tables.forall(quantifiers, ty)
    }

    fn generalize(&mut self, premise: StepId, fixed: &FxHashSet<TypeId>) -> StepId {
        let Step {
            context, term, ty, ..
        } = self.tables[premise];
        match self.closure(ty, fixed) {
            scheme if scheme == ty => premise,
            scheme => self.step(Rule::Gen, context, term, scheme, vec![premise]),
        }
    }

    /// Adds the variables of a pattern to a context, generalised over all but what is `fixed`.
    fn bind(
        &mut self,
        mut context: ContextId,
        pattern: TermId,
        fixed: Option<&FxHashSet<TypeId>>,
    ) -> Result<ContextId> {
        for (x, variable) in language::bound(&self.tables, pattern) {
            let ty: TypeId = self.type_of(variable)?;
            context = self.add(context, x, ty, fixed);
        }
        Ok(context)
    }

    fn add(
        &mut self,
        context: ContextId,
        x: NameId,
        ty: TypeId,
        fixed: Option<&FxHashSet<TypeId>>,
    ) -> ContextId {
        let scheme: TypeId = fixed.map_or(ty, |fixed| self.closure(ty, fixed));
        self.tables.context(context, Binding::Variable(x, scheme))
    }

    /// The derivation of a pattern. One variable needs none.
    fn binder(&mut self, context: ContextId, pattern: TermId) -> Result<Option<StepId>> {
        match self.tables[pattern].form {
            Form::Var(_) => Ok(None),
            _ => self.pattern(context, pattern).map(Some),
        }
    }

    fn pattern(&mut self, context: ContextId, pattern: TermId) -> Result<StepId> {
        let mut premises: Vec<StepId> = Vec::new();
        for part in self.tables[pattern].parts.clone() {
            premises.push(deep(|| self.pattern(context, part))?);
        }
        let ty: TypeId = self.type_of(pattern)?;
        Ok(self.step(Rule::Pattern, context, pattern, ty, premises))
    }

    /// Γ, ā = τ̄
    fn scope(&mut self, mut context: ContextId, term: TermId) -> Result<ContextId> {
        let variables: Vec<TypeId> = language::annotation_variables(&self.tables, term);
        for (variable, meaning) in variables.into_iter().zip(self.meanings(term)?) {
            context = self
                .tables
                .context(context, Binding::Meaning(variable, meaning));
        }
        Ok(context)
    }

    fn meanings(&mut self, term: TermId) -> Result<Vec<TypeId>> {
        let found: Vec<TypeId> =
            (self.run.findings.meanings.get(&term).cloned()).ok_or_else(missing)?;
        Ok(found.into_iter().map(|ty| self.import(ty)).collect())
    }

    fn type_of(&mut self, term: TermId) -> Result<TypeId> {
        let found: TypeId = *self.run.findings.types.get(&term).ok_or_else(missing)?;
        Ok(self.import(found))
    }

    /// A type of the run, solved, as a row of the program's tables.
    fn import(&mut self, ty: TypeId) -> TypeId {
        if let Some(known) = self.imported.get(&ty) {
            return *known;
        }
        let row: TypeId = deep(|| match self.run.tables[ty].clone() {
            Type::Var(_) => match self.run.findings.solution.get(&ty) {
                Some(&solved) => self.import(solved),
                None if ty.row() < self.shared => ty,
                None => self.tables.variable(None),
            },
            Type::Con(head, mut arguments) => {
                arguments.iter_mut().for_each(|a| *a = self.import(*a));
                self.tables.con(head, arguments)
            }
            // Only an assumption has a scheme that comes this way, so its quantifiers are shared.
            Type::Forall(quantifiers, body) => {
                let body: TypeId = self.import(body);
                self.tables.forall(quantifiers.into(), body)
            }
        });
        self.imported.insert(ty, row);
        row
    }

    fn step(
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
