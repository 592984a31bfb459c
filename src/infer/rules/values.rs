//! Generalisation, and the value restriction that limits it.

use super::Inference;
use crate::infer::derivation::{Expansiveness, RecordedStep};
use crate::infer::errors::{Inferred, Problem, TypeError};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::unification::Clash;
use crate::infer::types::{Level, Ty};
use crate::ir::names::RAISING;
use crate::ir::view::{Expr, Fields, Pattern};
use crate::kernel::certificate::{Generalization, Head, NameId, Rule, TermId};

impl Inference<'_, '_> {
    /// Γ ⊢ e : σ, the latest step, gives Γ ⊢ e : ∀ᾱ. σ, where ᾱ are its variables above `level`.
    /// No step is added if there are none.
    pub(super) fn generalize_latest(&mut self, level: Level) -> Inferred {
        let before: Scheme = self.derivation.latest().scheme;
        let after: Scheme = self.types.generalize(before, level)?;
        let count = |scheme: Scheme| self.types.quantified_variables(scheme).len();
        if count(after) > count(before) {
            self.derivation.continue_latest(Rule::Gen, after);
        }
        Ok(())
    }

    /// Generalises the pattern variables from `first` on.
    pub(super) fn generalize_pattern_variables(&mut self, first: usize, level: Level) -> Inferred {
        if self.tables.system.generalization == Generalization::Never {
            return Ok(());
        }
        for variable in &mut self.pattern_variables[first..] {
            variable.scheme = self.types.generalize(variable.scheme, level)?;
        }
        Ok(())
    }

    /// The value restriction: lowers to `level` whatever may not be generalised in a step's type.
    pub(super) fn restrict(&mut self, step: &RecordedStep, level: Level) -> Inferred {
        if step.expansiveness == Expansiveness::Value {
            return Ok(());
        }
        match self.tables.system.generalization {
            Generalization::Always => Ok(()),
            Generalization::Relaxed => self
                .types
                .weaken_unless_covariant(step.scheme.body, level, self.tables)
                .map_err(|clash| cannot_weaken(step.term, clash)),
            Generalization::Values | Generalization::Never => {
                self.weaken(step.term, step.scheme.body, level)
            }
        }
    }

    /// Keeps every variable in the type of `term` from being generalised at `level`.
    pub(super) fn weaken(&mut self, term: TermId, ty: Ty, level: Level) -> Inferred {
        self.types
            .weaken(ty, level)
            .map_err(|clash| cannot_weaken(term, clash))
    }

    /// Whether evaluating a term leaves no fresh mutable state in its result. OCaml calls such
    /// terms non-expansive. A pattern counts unless it catches an exception.
    pub(super) fn is_value(
        &self,
        rule: Rule,
        term: TermId,
        ty: Ty,
        premises: &[&RecordedStep],
    ) -> bool {
        let is_value = |step: &&RecordedStep| step.expansiveness == Expansiveness::Value;
        let all_values = |steps: &[&RecordedStep]| steps.iter().all(is_value);
        if rule == Rule::Pattern {
            return !matches!(self.tables.pattern(term), Pattern::Exception(_))
                && all_values(premises);
        }
        match self.tables.expr(term) {
            Expr::Lambda { .. } | Expr::Function { .. } => true,
            Expr::Array(items) => items.is_empty(),
            Expr::Try { .. }
            | Expr::For { .. }
            | Expr::While { .. }
            | Expr::SetField { .. }
            | Expr::LetException { .. } => false,
            // `raise e` has no result to leave any state in.
            Expr::Apply { function, .. } => self.is_raise(function) && all_values(premises),
            // The result of the first part is thrown away.
            Expr::If { .. } | Expr::Sequence { .. } => all_values(&premises[1..]),
            Expr::Record(fields) | Expr::Update { fields, .. } => {
                all_values(premises) && !self.has_mutable_field(ty, fields)
            }
            Expr::Variable(_)
            | Expr::Literal(_)
            | Expr::Let { .. }
            | Expr::Match { .. }
            | Expr::Annotated { .. }
            | Expr::Exists { .. }
            | Expr::Rigid { .. }
            | Expr::Assert(_)
            | Expr::Lazy(_)
            | Expr::Tuple(_)
            | Expr::List(_)
            | Expr::Cons { .. }
            | Expr::Construct { .. }
            | Expr::Field { .. } => all_values(premises),
        }
    }

    fn is_raise(&self, function: TermId) -> bool {
        let Expr::Variable(name) = self.tables.expr(function) else {
            return false;
        };
        self.context.is_constant(name) && RAISING.contains(&&self.tables[name])
    }

    fn has_mutable_field(&self, record: Ty, fields: Fields) -> bool {
        let is_mutable = |name: &NameId| self.is_mutable(record, *name);
        fields.names.iter().any(is_mutable)
    }

    pub(super) fn is_mutable(&self, record: Ty, field: NameId) -> bool {
        let Some(Head::Data(data)) = self.types.head(record) else {
            return false;
        };
        let position: Option<usize> = self.members.position(data, field);
        position.is_some_and(|position| self.tables[data].members[position].mutable)
    }
}

/// Weakening solves no equation, so apart from a limit it fails only on what cannot be lowered.
fn cannot_weaken(term: TermId, clash: Clash) -> Box<TypeError> {
    match clash {
        Clash::Limit(limit) => TypeError::past_limit(term, limit),
        Clash::EscapingRigid { variable, .. } => {
            TypeError::at(term, Problem::NotAValue { variable })
        }
        _ => unreachable!("only a rigid variable can be too young to weaken"),
    }
}
