//! The textbook checker's typing rules.

use super::unification::{Unifier, variables_of};
use super::{Failure, Mistake, Textbook};
use crate::fuzz::certified_types;
use crate::generate::ty::{Scheme, Substitution, Ty, TypeName, TypeVariable};
use crate::ir::Program;
use crate::ir::view::{Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{self, Certificate, ContextId, NameId, TermId, TypeId};

/// The `val` lines of a program.
pub(super) fn signature(checker: Textbook, program: &Program) -> Result<String, Failure> {
    let mut inference = Inference {
        checker,
        terms: &program.tables,
        unifier: Unifier::new(checker),
        context: Vec::new(),
        annotation_variables: Substitution::new(),
    };
    let mut values: Vec<Binding> = Vec::new();
    for phrase in &program.phrases {
        let TopLevel::Let(definitions) = program.tables.top_level(*phrase) else {
            unreachable!("these programs have only definitions");
        };
        for value in inference.define(definitions)? {
            values.retain(|earlier| earlier.name != value.name);
            values.push(value);
        }
    }
    values
        .iter()
        .map(|value| inference.value_line(value))
        .collect()
}

/// `name : scheme`
#[derive(Clone)]
struct Binding {
    name: NameId,
    scheme: Scheme,
}

/// The state of the checker on one program.
struct Inference<'p> {
    checker: Textbook,
    terms: &'p Certificate,
    unifier: Unifier,
    /// The variables in scope, the oldest first.
    context: Vec<Binding>,
    /// What the variables of annotations stand for.
    annotation_variables: Substitution,
}

impl Inference<'_> {
    fn infer(&mut self, term: TermId) -> Result<Ty, Failure> {
        let outer: usize = self.context.len();
        let ty: Ty = self.infer_form(term)?;
        if !self.checker.makes(Mistake::ScopeLeaks) {
            self.context.truncate(outer);
        }
        Ok(ty)
    }

    fn infer_form(&mut self, term: TermId) -> Result<Ty, Failure> {
        match self.terms.expr(term) {
            Expr::Variable(name) => self.variable(name),
            Expr::Literal(text) => Ok(match &self.terms[text] {
                "()" => Ty::UNIT,
                "true" | "false" => Ty::BOOL,
                _ => Ty::INT,
            }),
            Expr::Lambda { parameter, body } => self.lambda(parameter, body),
            Expr::Apply { function, argument } => {
                let function: Ty = self.infer(function)?;
                let result: Ty = self.unifier.fresh();
                let wanted = Ty::arrow(&self.infer(argument)?, &result);
                self.unifier.unify(&function, &wanted)?;
                Ok(result)
            }
            Expr::Let { definitions, body } => {
                self.define(definitions)?;
                self.infer(body)
            }
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => self.conditional(condition, then_branch, else_branch),
            Expr::Sequence { first, second } => {
                self.infer(first)?;
                self.infer(second)
            }
            Expr::Tuple(components) => {
                let types: Result<Vec<Ty>, Failure> =
                    components.iter().map(|term| self.infer(*term)).collect();
                Ok(TypeName::Tuple.of(types?))
            }
            Expr::List(items) => {
                let element: Ty = self.unifier.fresh();
                for item in items {
                    self.check(*item, &element)?;
                }
                Ok(TypeName::List.of([element]))
            }
            Expr::Cons { head, tail } => {
                let list: Ty = TypeName::List.of([self.infer(head)?]);
                self.check(tail, &list)?;
                Ok(list)
            }
            Expr::Annotated { inner, ty } => {
                let ty: Ty = self.annotation(ty);
                self.check(inner, &ty)?;
                Ok(ty)
            }
            Expr::Exists {
                variables, body, ..
            } => {
                self.introduce(variables);
                self.infer(body)
            }
            Expr::Rigid { variables, body } => self.rigid(variables, body),
            other => unreachable!("these programs have no {other:?}"),
        }
    }

    fn check(&mut self, term: TermId, wanted: &Ty) -> Result<(), Failure> {
        let ty: Ty = self.infer(term)?;
        self.unifier.unify(&ty, wanted)
    }

    /// x : σ ∈ Γ gives Γ ⊢ x : τ, for a new instance τ of σ.
    fn variable(&mut self, name: NameId) -> Result<Ty, Failure> {
        let mut bindings = self.context.iter().filter(|binding| binding.name == name);
        let binding: Option<&Binding> = if self.checker.makes(Mistake::ShadowingIgnored) {
            bindings.next()
        } else {
            bindings.next_back()
        };
        Ok(match binding {
            Some(binding) if self.checker.makes(Mistake::SharedInstantiation) => {
                binding.scheme.body.clone()
            }
            Some(binding) => self.unifier.instantiate(&binding.scheme),
            None => self
                .unifier
                .instantiate(&self.constant(name).ok_or(Failure::IllTyped)?),
        })
    }

    /// The scheme of a value of the prelude.
    fn constant(&self, wanted: NameId) -> Option<Scheme> {
        let assumptions = self.terms.between(ContextId::EMPTY, self.terms.assumptions);
        assumptions.into_iter().find_map(|binding| match *binding {
            certificate::Binding::Constant(name, scheme) if name == wanted => {
                certified_types::scheme(self.terms, scheme)
            }
            _ => None,
        })
    }

    /// Γ, x : τ ⊢ e : τ′ gives Γ ⊢ fun x -> e : τ → τ′.
    fn lambda(&mut self, parameter: TermId, body: TermId) -> Result<Ty, Failure> {
        let variable: TypeVariable = self.unifier.fresh_variable();
        let ty = Ty::Variable(variable);
        if let Some(name) = self.pattern(parameter, &ty)? {
            let mut scheme = Scheme::monomorphic(ty.clone());
            if self.checker.makes(Mistake::PolymorphicParameter) {
                scheme.quantifiers.push(variable);
            }
            self.context.push(Binding { name, scheme });
        }
        Ok(Ty::arrow(&ty, &self.infer(body)?))
    }

    /// Both branches have one type, and a missing `else` is `()`.
    fn conditional(
        &mut self,
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
    ) -> Result<Ty, Failure> {
        self.check(condition, &Ty::BOOL)?;
        let ty: Ty = self.infer(then_branch)?;
        let other: Ty = else_branch.map_or(Ok(Ty::UNIT), |branch| self.infer(branch))?;
        if !self.checker.makes(Mistake::ElseNotUnified) {
            self.unifier.unify(&ty, &other)?;
        }
        Ok(ty)
    }

    /// The variable that a pattern of this type binds, if any.
    fn pattern(&mut self, pattern: TermId, ty: &Ty) -> Result<Option<NameId>, Failure> {
        match self.terms.pattern(pattern) {
            Pattern::Variable(name) => Ok(Some(name)),
            Pattern::Wildcard => Ok(None),
            Pattern::Annotated { inner, ty: written } => {
                let annotation: Ty = self.annotation(written);
                self.unifier.unify(ty, &annotation)?;
                self.pattern(inner, ty)
            }
            other => unreachable!("these programs have no {other:?}"),
        }
    }

    /// Types the definitions of a `let`, and adds their generalised types to the context.
    fn define(&mut self, definitions: Definitions) -> Result<Vec<Binding>, Failure> {
        let outer: usize = self.context.len();
        self.unifier.level += 1;
        self.introduce(definitions.variables);
        let types: Vec<Ty> = definitions.iter().map(|_| self.unifier.fresh()).collect();
        let mut bindings: Vec<Binding> = Vec::new();
        for (definition, ty) in definitions.iter().zip(&types) {
            let Some(name) = self.pattern(definition.pattern, ty)? else {
                continue;
            };
            if bindings.iter().any(|earlier| earlier.name == name) {
                return Err(Failure::IllTyped);
            }
            let mut scheme = Scheme::monomorphic(ty.clone());
            if self.checker.makes(Mistake::PolymorphicRecursion) {
                scheme.quantifiers = variables_of(ty);
            }
            bindings.push(Binding { name, scheme });
        }
        if definitions.is_recursive {
            self.context.extend(bindings.clone());
        }
        for (definition, ty) in definitions.iter().zip(&types) {
            self.check(definition.value, ty)?;
        }
        self.unifier.level -= 1;
        if definitions.is_recursive {
            self.context.truncate(outer);
        }
        for (definition, ty) in definitions.iter().zip(&types) {
            self.restrict(definition.value, ty)?;
        }
        for binding in &mut bindings {
            binding.scheme = self.unifier.generalize(&binding.scheme.body)?;
        }
        self.context.extend(bindings.clone());
        Ok(bindings)
    }

    fn restrict(&mut self, term: TermId, ty: &Ty) -> Result<(), Failure> {
        if self.is_value(term) || self.checker.makes(Mistake::NoValueRestriction) {
            return Ok(());
        }
        self.unifier.restrict(ty)
    }

    /// Whether the result of an expression can hold no new mutable state.
    fn is_value(&self, term: TermId) -> bool {
        match self.terms.expr(term) {
            Expr::Lambda { .. } => true,
            Expr::Apply { .. } => false,
            Expr::Sequence { second, .. } => self.is_value(second),
            Expr::If {
                then_branch,
                else_branch,
                ..
            } => {
                self.is_value(then_branch) && else_branch.is_none_or(|branch| self.is_value(branch))
            }
            Expr::Let { definitions, body } => {
                definitions
                    .iter()
                    .all(|definition| self.is_value(definition.value))
                    && self.is_value(body)
            }
            _ => self
                .terms
                .children(term)
                .iter()
                .all(|child| self.is_value(*child)),
        }
    }

    /// `∀ variables. body` is typed as `let x = body in x` is, but with those variables rigid.
    fn rigid(&mut self, variables: &[TypeId], body: TermId) -> Result<Ty, Failure> {
        self.unifier.level += 1;
        for written in variables {
            let variable: TypeVariable = self.unifier.fresh_rigid();
            self.annotation_variables
                .insert(certified_types::variable(*written), Ty::Variable(variable));
        }
        let ty: Ty = self.infer(body)?;
        self.unifier.level -= 1;
        self.restrict(body, &ty)?;
        let scheme: Scheme = self.unifier.generalize(&ty)?;
        Ok(self.unifier.instantiate(&scheme))
    }

    /// Lets each of these variables of annotations stand for some one type.
    fn introduce(&mut self, variables: &[TypeId]) {
        for written in variables {
            self.annotation_variables
                .insert(certified_types::variable(*written), self.unifier.fresh());
        }
    }

    /// The type that an annotation stands for. A variable that nothing binds is a `_`.
    fn annotation(&mut self, written: TypeId) -> Ty {
        let ty: Ty = certified_types::ty(self.terms, written).expect("annotations are small");
        let mut images: Substitution = self.annotation_variables.clone();
        for variable in variables_of(&ty) {
            images
                .entry(variable)
                .or_insert_with(|| self.unifier.fresh());
        }
        ty.substitute(&images)
    }

    fn value_line(&self, Binding { name, scheme }: &Binding) -> Result<String, Failure> {
        let ty: String = show(&self.unifier.resolve(&scheme.body)?, &scheme.quantifiers);
        Ok(format!("val {} : {ty}\n", &self.terms[*name]))
    }
}

/// A type in full parentheses, with its variables named by number.
fn show(ty: &Ty, quantifiers: &[TypeVariable]) -> String {
    let arguments: Vec<String> = ty
        .arguments()
        .iter()
        .map(|ty| show(ty, quantifiers))
        .collect();
    match ty {
        Ty::Variable(variable) if quantifiers.contains(variable) => format!("'t{}", variable.0),
        Ty::Variable(variable) => format!("'_weak{}", variable.0),
        Ty::Constructed {
            name: name @ (TypeName::Arrow | TypeName::Tuple),
            ..
        } => {
            format!("({})", arguments.join(&format!(" {} ", name.spelling())))
        }
        Ty::Constructed { name, .. } => format!("{} {}", arguments.concat(), name.spelling()),
    }
}
