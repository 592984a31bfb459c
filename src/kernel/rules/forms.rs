//! One rule for every form that binds nothing, as an expression or as a pattern.
//!
//! ```text
//! Γ ⊢ e₁ : τ₁    …    Γ ⊢ eₙ : τₙ    F takes τ₁, …, τₙ to τ
//! ───────────────────────────────────────────────────────── Form, Pattern
//!                   Γ ⊢ F(e₁, …, eₙ) : τ
//! ```
//!
//! The three tables here say what each form F takes to what. `data` has the details for
//! constructors and records.

use crate::kernel::certificate::{Form, Head, Step, StepId, Term, TermId, Type, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::premises::Judgement;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};

fn all_have_type(needed: TypeId, types: &[TypeId]) -> Checked {
    types.iter().try_for_each(|found| same_type(needed, *found))
}

impl<'c> Checker<'c> {
    pub(super) fn check_form(&mut self, step: &'c Step) -> Checked {
        let judgement = Judgement::of(step.rule);
        let Term { form, parts } = &self.certificate[step.term];
        let mut part_types: Vec<TypeId> = Vec::with_capacity(parts.len());
        for part in parts {
            let premise: StepId = self.premises.take(judgement, step.context, *part)?;
            let ty: TypeId = self.certificate[premise].ty;
            self.certificate.require_monotype(ty)?;
            part_types.push(ty);
        }
        match judgement {
            Judgement::Expression => self.check_expression_form(step, form, &part_types),
            Judgement::Pattern => self.check_pattern_form(step, form, &part_types),
        }
    }

    fn check_expression_form(
        &mut self,
        step: &'c Step,
        form: &Form,
        part_types: &[TypeId],
    ) -> Checked {
        let certificate = self.certificate;
        match (form, part_types) {
            (Form::If, &[condition, then_branch, else_branch]) => {
                certificate.require_base_type(Head::Bool, condition)?;
                all_have_type(step.ty, &[then_branch, else_branch])
            }
            (Form::If, &[condition, then_branch]) => {
                certificate.require_base_type(Head::Bool, condition)?;
                certificate.require_base_type(Head::Unit, step.ty)?;
                same_type(step.ty, then_branch)
            }
            (Form::Seq, &[_, second]) => same_type(second, step.ty),
            // `assert false` never returns, so it has every type.
            (Form::Assert, [_]) if self.is_literal_false(certificate[step.term].parts[0]) => Ok(()),
            (Form::Assert, &[condition]) | (Form::While, &[condition, _]) => {
                certificate.require_base_type(Head::Bool, condition)?;
                certificate.require_base_type(Head::Unit, step.ty)
            }
            (Form::Record(fields), values) => self.check_record(step, fields, values),
            (Form::Update(fields), [base, values @ ..]) => {
                self.check_update(step, *base, fields, values)
            }
            (Form::Field(field), &[record]) => {
                self.check_field(step.context, record, *field, step.ty)
            }
            (Form::SetField(field), &[record, value]) => {
                self.check_set_field(step, record, *field, value)
            }
            _ => self.check_shared_form(step, form, part_types),
        }
    }

    fn check_pattern_form(
        &mut self,
        step: &'c Step,
        form: &Form,
        part_types: &[TypeId],
    ) -> Checked {
        let certificate = self.certificate;
        let parts: &[TermId] = &certificate[step.term].parts;
        let is_literal = |part: &TermId| matches!(certificate[*part].form, Form::Literal(_));
        match (form, part_types) {
            // A variable matches at any type. `bindings` holds the body to that type.
            (Form::Var(_) | Form::Any, []) => Ok(()),
            (Form::Or, [_, _, ..]) => {
                all_have_type(step.ty, part_types)?;
                // Any further premise has not been looked at, and need not be about a pattern.
                self.check_same_names(&step.premises[..parts.len()])
            }
            (Form::Range, [_, _]) if parts.iter().all(is_literal) => {
                certificate.require_base_type(Head::Char, step.ty)?;
                all_have_type(step.ty, part_types)
            }
            // `exception p` matches no value of the subject, so it has every type.
            (Form::Raised, &[exception]) => certificate.require_base_type(Head::Exn, exception),
            (Form::As(_), &[inner]) => {
                // A second derivation for the same pattern, which `aliases` compares with the first.
                if !self.premises.is_empty() {
                    self.premises
                        .take(Judgement::Pattern, step.context, parts[0])?;
                }
                same_type(inner, step.ty)
            }
            // Unlike an expression, a pattern may leave fields out.
            (Form::Record(fields), values) => {
                self.check_written_fields(step, fields, values)?;
                Ok(())
            }
            _ => self.check_shared_form(step, form, part_types),
        }
    }

    /// The forms that are typed alike as expressions and as patterns.
    fn check_shared_form(&mut self, step: &'c Step, form: &Form, part_types: &[TypeId]) -> Checked {
        let certificate = self.certificate;
        match (form, part_types) {
            (Form::Literal(text), []) => {
                let head: Head = self.literal_types[text.row()].ok_or(Violation::WrongForm)?;
                certificate.require_base_type(head, step.ty)
            }
            (Form::Annot(written), &[inner]) => self.check_annotation(step, *written, inner),
            (Form::Tuple, components) => self.check_tuple(step.ty, components),
            (Form::List, items) => {
                let [element] = certificate.arguments_of(Head::List, step.ty)?;
                all_have_type(element, items)
            }
            (Form::Cons, &[head, tail]) => {
                let [element] = certificate.arguments_of(Head::List, step.ty)?;
                same_type(element, head)?;
                same_type(step.ty, tail)
            }
            (Form::Array, items) => {
                let [element] = certificate.arguments_of(Head::Array, step.ty)?;
                all_have_type(element, items)
            }
            (Form::Lazy, &[inner]) => {
                let [delayed] = certificate.arguments_of(Head::Lazy, step.ty)?;
                same_type(delayed, inner)
            }
            (Form::Construct(name), [] | [_]) => self.check_construct(step, *name, part_types),
            _ => Err(Violation::WrongForm),
        }
    }

    fn check_tuple(&self, ty: TypeId, part_types: &[TypeId]) -> Checked {
        let wrong_head = Violation::WrongHead {
            needed: Head::Tuple,
            found: ty,
        };
        let Type::Con(Head::Tuple, components) = &self.certificate[ty] else {
            return Err(wrong_head);
        };
        ensure(components.len() == part_types.len(), wrong_head)?;
        for (part_type, component) in part_types.iter().zip(components) {
            same_type(*part_type, *component)?;
        }
        Ok(())
    }

    fn is_literal_false(&self, term: TermId) -> bool {
        matches!(self.certificate[term].form, Form::Literal(text) if &self.certificate[text] == "false")
    }
}
