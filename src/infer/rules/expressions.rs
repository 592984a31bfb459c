//! Expressions: the choice of a rule, and the rules for variables, literals and control flow.

use super::Inference;
use crate::base::stack::deep;
use crate::infer::derivation::TypeSoFar;
use crate::infer::errors::{Inferred, NameKind, Problem, TypeError, Unbound};
use crate::infer::expected::{Expected, Place, Reason};
use crate::infer::types::Ty;
use crate::infer::types::schemes::Scheme;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{Head, NameId, Rule, TermId};
use crate::kernel::literals::literal_type;

impl Inference<'_, '_> {
    /// Derives Γ ⊢ term : τ, and returns τ.
    pub(super) fn infer(&mut self, term: TermId, expected: Expected) -> Inferred<Ty> {
        deep(|| match self.tables.expr(term) {
            Expr::Variable(name) => self.infer_variable(term, name, expected),
            Expr::Literal(text) => self.infer_literal(term, text, expected),
            Expr::Lambda { parameter, body } => self.infer_lambda(term, parameter, body, expected),
            Expr::Function { cases } => self.infer_function(term, cases, expected),
            Expr::Apply { function, argument } => {
                self.infer_apply(term, function, argument, expected)
            }
            Expr::Let { .. } | Expr::LetException { .. } => self.infer_lets(term, expected),
            Expr::Match { subject, cases } => self.infer_match(term, subject, cases, expected),
            Expr::Try { body, cases } => self.infer_try(term, body, cases, expected),
            Expr::For {
                index,
                from,
                to,
                body,
                ..
            } => self.infer_for(term, index, [from, to], body, expected),
            Expr::Annotated { inner, ty } => self.infer_annotated(term, inner, ty, expected),
            Expr::Exists {
                variables, body, ..
            } => self.infer_exists(term, variables, body, expected),
            Expr::Rigid { variables, body } => {
                let scheme: Scheme = self.infer_rigid(term, variables, body)?;
                self.instantiate_latest(term, scheme, expected)
            }
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => self.infer_if(term, condition, then_branch, else_branch, expected),
            Expr::Sequence { first, second } => self.infer_sequence(term, first, second, expected),
            Expr::While { condition, body } => self.infer_while(term, condition, body, expected),
            Expr::Assert(condition) => self.infer_assert(term, condition, expected),
            Expr::Lazy(inner) => self.infer_items(term, Head::Lazy, &[inner], expected),
            Expr::Tuple(components) => self.infer_tuple(term, components, expected),
            Expr::List(items) => self.infer_items(term, Head::List, items, expected),
            Expr::Cons { head, tail } => self.infer_cons(term, head, tail, expected),
            Expr::Array(items) => self.infer_array(term, items, expected),
            Expr::Construct {
                constructor,
                argument,
            } => self.infer_construct(term, constructor, argument, expected),
            Expr::Record(fields) => self.infer_record(term, fields, expected),
            Expr::Update { base, fields } => self.infer_update(term, base, fields, expected),
            Expr::Field { record, field } => self.infer_field(term, record, field, expected),
            Expr::SetField {
                record,
                field,
                value,
            } => self.infer_set_field(term, record, field, value, expected),
        })
    }

    /// Γ(x) = σ gives Γ ⊢ x : σ, and then an instance of it.
    fn infer_variable(&mut self, term: TermId, name: NameId, expected: Expected) -> Inferred<Ty> {
        let Some(scheme) = self.context.scheme_of(name) else {
            // The step is opened only so that the figure of the failure has one to mark.
            self.begin(Rule::Var, term, expected);
            return Err(self.unbound_variable(term, name));
        };
        self.derivation
            .add_variable(self.context.current(), term, scheme);
        self.instantiate_latest(term, scheme, expected)
    }

    fn unbound_variable(&self, term: TermId, name: NameId) -> Box<TypeError> {
        let binds_it = |pattern: &TermId| self.tables.pattern(*pattern) == Pattern::Variable(name);
        let unbound = Unbound {
            kind: NameKind::Variable,
            name,
            in_scope: self.values_and_constructors(),
            missing_rec: self.being_defined.iter().copied().rfind(binds_it),
        };
        TypeError::at(term, Problem::Unbound(unbound))
    }

    /// The names that an unbound variable or constructor may be a misspelling of.
    pub(super) fn values_and_constructors(&self) -> Vec<NameId> {
        let values = self.context.names_in_scope();
        values.chain(self.members.constructor_names()).collect()
    }

    /// Γ ⊢ e : ∀ᾱ. τ, the latest step, gives Γ ⊢ e : τ[β̄/ᾱ] for fresh β̄.
    fn instantiate_latest(
        &mut self,
        term: TermId,
        scheme: Scheme,
        expected: Expected,
    ) -> Inferred<Ty> {
        let instance: Ty = self
            .types
            .instantiate(scheme)
            .map_err(|limit| TypeError::past_limit(term, limit))?;
        if scheme.is_polymorphic() {
            self.derivation.continue_latest(Rule::Inst, instance.into());
        }
        self.check_against(term, instance, expected)
    }

    /// A literal has the type that its text shows.
    pub(super) fn infer_literal(
        &mut self,
        term: TermId,
        text: NameId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin_form(term, expected);
        // The front ends write no literal without a type, and the kernel would refuse one.
        let read = || literal_type(&self.tables[text]).unwrap_or(Head::Int);
        let head: Head = *self.literal_heads[text.row()].get_or_insert_with(read);
        self.conclude_base(term, head, expected)
    }

    /// Γ ⊢ c : bool, Γ ⊢ a : τ and Γ ⊢ b : τ give Γ ⊢ if c then a else b : τ.
    /// Without the `else`, τ is unit.
    fn infer_if(
        &mut self,
        term: TermId,
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        self.infer_in_place(condition, Head::Bool, Place::IfCondition)?;
        let Some(else_branch) = else_branch else {
            self.infer_in_place(then_branch, Head::Unit, Place::BranchWithoutElse)?;
            return self.conclude_base(term, Head::Unit, expected);
        };
        let like_first: Expected = self.infer_first_of_several(then_branch, expected)?;
        let ty: Ty = self.infer(else_branch, like_first)?;
        Ok(self.conclude(ty))
    }

    /// Γ ⊢ a : τ′ and Γ ⊢ b : τ give Γ ⊢ a; b : τ. OCaml only warns if τ′ is not unit.
    fn infer_sequence(
        &mut self,
        term: TermId,
        first: TermId,
        second: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        self.infer(first, Expected::Anything)?;
        let ty: Ty = self.infer_tail(second, expected)?;
        Ok(self.conclude(ty))
    }

    /// Γ ⊢ c : bool and Γ ⊢ e : τ give Γ ⊢ while c do e done : unit.
    fn infer_while(
        &mut self,
        term: TermId,
        condition: TermId,
        body: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        self.infer_in_place(condition, Head::Bool, Place::WhileCondition)?;
        self.infer(body, Expected::Anything)?;
        self.conclude_base(term, Head::Unit, expected)
    }

    /// Γ ⊢ c : bool gives Γ ⊢ assert c : unit. `assert false` never returns, and has every type.
    fn infer_assert(
        &mut self,
        term: TermId,
        condition: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        self.infer_in_place(condition, Head::Bool, Place::Assertion)?;
        if let Expr::Literal(text) = self.tables.expr(condition)
            && &self.tables[text] == "false"
        {
            let ty: Ty = self.expected_or_fresh(expected);
            return Ok(self.conclude(ty));
        }
        self.conclude_base(term, Head::Unit, expected)
    }

    /// Infers the part of a term whose type is that of the whole.
    pub(super) fn infer_tail(&mut self, part: TermId, expected: Expected) -> Inferred<Ty> {
        self.derivation
            .set_type_so_far(TypeSoFar::SameAsLastPremise);
        self.infer(part, expected)
    }

    /// Infers a part whose place gives it the base type `head`.
    pub(super) fn infer_in_place(&mut self, part: TermId, head: Head, place: Place) -> Inferred {
        let expected: Expected = self.expected_in_place(head, place);
        self.infer(part, expected)?;
        Ok(())
    }

    pub(super) fn expected_in_place(&mut self, head: Head, place: Place) -> Expected {
        Expected::because(self.types.base(head), Reason::Place(place))
    }

    /// Concludes that `term` has the base type `head`, if that is what is expected.
    pub(super) fn conclude_base(
        &mut self,
        term: TermId,
        head: Head,
        expected: Expected,
    ) -> Inferred<Ty> {
        let ty: Ty = self.types.base(head);
        self.check_against(term, ty, expected)?;
        Ok(self.conclude(ty))
    }
}
