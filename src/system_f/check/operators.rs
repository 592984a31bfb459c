//! Operators: grouped by OCaml's precedence, and typed as applications.
//!
//! The grammar leaves a term as a flat list of operands and operators, in which `,` and `;` count
//! as operators too.

use super::{Checker, TypedTerm};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::operators::{Precedence, infix};
use crate::kernel::certificate::{StepId, TypeId};
use crate::kernel::literals::literal_type;
use crate::kernel::system_f::Certificate;
use crate::kernel::system_f::certificate::{Form, Head};
use crate::system_f::parse::{Children, Parsed, Rule};
use rustc_hash::FxHashSet;

/// The precedence of the operator that comes next, if any does.
fn next_precedence(children: &Children) -> Option<Precedence> {
    let operator: Parsed = children.peek()?;
    // The one operator that has no place in the table is `;`.
    Some(infix(operator.text()).unwrap_or(Precedence::Sequence))
}

impl Checker {
    /// Takes operands for as long as the operators between them bind more tightly than `outer`.
    pub(super) fn operations(
        &mut self,
        children: &mut Children,
        outer: Precedence,
    ) -> Result<TypedTerm, Error> {
        let binds_here =
            |next: &Precedence| *next > outer || (*next == outer && outer.groups_right());
        let mut left: TypedTerm = self.term(children.required())?;
        while let Some(precedence) = next_precedence(children).filter(binds_here) {
            let operator: Parsed = children.required();
            let right: TypedTerm = deep(|| self.operations(children, precedence))?;
            left = match precedence {
                Precedence::Tuple => self.tuple(vec![left, right], children)?,
                Precedence::Sequence => self.sequence(left, right),
                _ => TypedTerm {
                    step: self.apply_operator(operator.text(), operator.span(), &[left, right])?,
                    span: left.span.to(right.span),
                },
            };
        }
        Ok(left)
    }

    /// eᵢ : τᵢ gives (e₁, …, eₙ) : τ₁ × ⋯ × τₙ. It takes the components after those already read.
    fn tuple(
        &mut self,
        mut components: Vec<TypedTerm>,
        children: &mut Children,
    ) -> Result<TypedTerm, Error> {
        while children.skip_operator(",") {
            components.push(self.operations(children, Precedence::Tuple)?);
        }
        let span: Option<Span> = components.iter().map(|term| term.span).reduce(Span::to);
        let steps: Vec<StepId> = components.iter().map(|term| term.step).collect();
        let types: Vec<TypeId> = steps
            .iter()
            .map(|&step| self.builder.type_of(step))
            .collect();
        let ty: TypeId = self.builder.ty(Head::Tuple, types)?;
        Ok(TypedTerm {
            step: self.builder.step(Form::Tuple, ty, steps),
            span: span.unwrap_or_default(),
        })
    }

    /// e₁ : τ₁ and e₂ : τ₂ give e₁; e₂ : τ₂.
    fn sequence(&mut self, first: TypedTerm, second: TypedTerm) -> TypedTerm {
        let ty: TypeId = self.builder.type_of(second.step);
        TypedTerm {
            step: self.builder.step(Form::Seq, ty, [first.step, second.step]),
            span: first.span.to(second.span),
        }
    }

    /// `!e`, or `-e`, which is `~- e` unless e is a number.
    pub(super) fn prefix_operation(&mut self, mut children: Children) -> Result<StepId, Error> {
        let operator: Parsed = children.required();
        let operand: Parsed = children.required();
        let digits: &str = operand.text().trim_end();
        let is_number: bool =
            digits.starts_with(|c: char| c.is_ascii_digit()) && literal_type(digits).is_some();
        if operator.text() == "-" && is_number {
            return self.literal(&format!("-{digits}"), operand.span());
        }
        let name: String = match operator.rule() {
            Rule::sign => format!("~{}", operator.text()),
            _ => operator.text().into(),
        };
        let operand: TypedTerm = self.term(operand)?;
        self.apply_operator(&name, operator.span(), &[operand])
    }

    /// An operator has no place for type arguments, so they are read off its operands' types.
    fn apply_operator(
        &mut self,
        name: &str,
        span: Span,
        operands: &[TypedTerm],
    ) -> Result<StepId, Error> {
        let mut operator = TypedTerm {
            step: self.variable(name, span)?,
            span,
        };
        while let (Head::Forall(_), &[body]) = self.builder.outermost_type(operator.step) {
            let Some(argument) = first_type_argument(self.builder.certificate(), body, operands)
            else {
                let error: Error = self.wrong_type(
                    operator,
                    "its operands do not show at which type it is used",
                );
                return Err(error.note(format!("write the type out, as in `( {name} ) [int]`")));
            };
            operator.step = self.builder.apply_to_type(operator.step, argument)?;
        }
        for &operand in operands {
            operator.step = self.apply(operator, operand)?;
        }
        Ok(operator.step)
    }
}

/// A part of an operator's type, and what an operand's type has in its place.
struct Alignment {
    general: TypeId,
    found: TypeId,
}

/// What the operands show α to stand for, in an operator of type ∀α. `body`.
fn first_type_argument(
    certificate: &Certificate,
    mut body: TypeId,
    operands: &[TypedTerm],
) -> Option<TypeId> {
    // Each further `∀` moves α one place further out.
    let mut index: u32 = 0;
    while let (Head::Forall(_), &[inner]) = certificate.ty(body) {
        body = inner;
        index += 1;
    }
    let mut alignments: Vec<Alignment> = Vec::new();
    for operand in operands {
        if let (Head::Arrow, &[parameter, result]) = certificate.ty(body) {
            let found: TypeId = certificate.type_of(operand.step);
            alignments.push(Alignment {
                general: parameter,
                found,
            });
            body = result;
        }
    }
    find_image(certificate, Head::Bound(index), alignments)
}

/// What is found at the first place, from the left, where a general type has `variable`. It does not
/// look under a `∀`, where what is found might mention that quantifier's variable.
fn find_image(
    certificate: &Certificate,
    variable: Head,
    mut pending: Vec<Alignment>,
) -> Option<TypeId> {
    let mut seen: FxHashSet<TypeId> = FxHashSet::default();
    pending.reverse();
    while let Some(Alignment { general, found }) = pending.pop() {
        let (head, arguments) = certificate.ty(general);
        let (found_head, found_arguments) = certificate.ty(found);
        if head == variable {
            return Some(found);
        }
        if head == found_head && !matches!(head, Head::Forall(_)) && seen.insert(general) {
            let pairs = arguments.iter().zip(found_arguments).rev();
            pending.extend(pairs.map(|(&general, &found)| Alignment { general, found }));
        }
    }
    None
}
