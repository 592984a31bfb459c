//! Rows of operands and operators, grouped by OCaml's precedence and typed as applications.

use super::check::Typed;
use super::parse::{Node, Nodes, Rule, next, span};
use super::*;
use crate::ir::operators::{Precedence, infix};
use crate::kernel::literals::literal_type;

impl Checker {
    /// The operands of a row whose operators bind more tightly than `floor`.
    pub fn row(&mut self, row: &mut Nodes, floor: Precedence) -> Result<Typed, Error> {
        let level = |node: Node| infix(node.as_str()).unwrap_or(Precedence::Sequence);
        let binds = |next: &Precedence| *next > floor || *next == floor && floor.groups_right();
        let mut left: Typed = self.term(next(row))?;
        while let Some(precedence) = row.peek().map(level).filter(binds) {
            let operator: Node = next(row);
            let mut operands: Vec<Typed> = vec![left, deep(|| self.row(row, precedence))?];
            while precedence == Precedence::Tuple && row.peek().map(level) == Some(precedence) {
                row.next();
                operands.push(self.row(row, precedence)?);
            }
            let steps: Vec<StepId> = operands.iter().map(|operand| operand.0).collect();
            let types: Vec<TypeId> = steps.iter().map(|e| self.derivation.type_of(*e)).collect();
            let step: StepId = match precedence {
                Precedence::Sequence => self.derivation.step(Form::Seq, types[1], steps),
                Precedence::Tuple => {
                    let ty: TypeId = self.derivation.ty(Head::Tuple, types)?;
                    self.derivation.step(Form::Tuple, ty, steps)
                }
                _ => self.operation(operator.as_str(), span(&operator), &operands)?,
            };
            left = Typed(step, left.1.to(operands[operands.len() - 1].1));
        }
        Ok(left)
    }

    pub fn prefixed(&mut self, mut parts: Nodes) -> Result<StepId, Error> {
        let (sign, operand) = (next(&mut parts), next(&mut parts));
        let (name, digits) = (sign.as_str(), operand.as_str().trim_end());
        let is_number = digits.starts_with(|c: char| c.is_ascii_digit());
        if name == "-" && is_number && literal_type(digits).is_some() {
            return self.literal(&format!("-{digits}"), span(&operand));
        }
        let tilde: &str = if sign.as_rule() == Rule::sign {
            "~"
        } else {
            ""
        };
        let operand: Typed = self.term(operand)?;
        self.operation(&format!("{tilde}{name}"), span(&sign), &[operand])
    }

    /// An operator has no place for type arguments, so they are read off its operands' types.
    fn operation(&mut self, name: &str, at: Span, operands: &[Typed]) -> Result<StepId, Error> {
        let mut term = Typed(self.variable(name, at)?, at);
        loop {
            let (c, mut binders) = (&self.derivation.certificate, 0_u32);
            let mut ty: TypeId = c.type_of(term.0);
            while let (Head::Forall(_), [body]) = c.ty(ty) {
                (ty, binders) = (*body, binders + 1);
            }
            let Some(index) = binders.checked_sub(1) else {
                break;
            };
            let mut pairs: Vec<(TypeId, TypeId)> = Vec::new();
            for operand in operands {
                if let (Head::Arrow, [parameter, result]) = c.ty(ty) {
                    pairs.insert(0, (*parameter, c.type_of(operand.0)));
                    ty = *result;
                }
            }
            let Some(argument) = counterpart(c, Head::Bound(index), pairs) else {
                let error = self.unfit(term, "its operands do not show at which type it is used");
                return Err(error.note(format!("write the type out, as in `( {name} ) [int]`")));
            };
            term.0 = self.derivation.type_app(term.0, argument)?;
        }
        let applied = operands
            .iter()
            .try_fold(term, |f, a| self.apply(Typed(f.0, at), *a));
        applied.map(|term| term.0)
    }
}

/// What stands in the second type of a pair where `variable` first stands in the first. The last
/// pair is searched first, and no `∀` is entered.
fn counterpart(
    c: &Certificate,
    variable: Head,
    mut pairs: Vec<(TypeId, TypeId)>,
) -> Option<TypeId> {
    let mut seen: rustc_hash::FxHashSet<TypeId> = Default::default();
    while let Some((general, found)) = pairs.pop() {
        match (c.ty(general), c.ty(found)) {
            ((head, _), _) if head == variable => return Some(found),
            ((Head::Forall(_), _), _) => {}
            ((f, xs), (g, ys)) if f == g && seen.insert(general) => {
                pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev());
            }
            _ => {}
        }
    }
    None
}
