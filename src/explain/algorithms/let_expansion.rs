//! Constraint typing with `let` typed by substitution (Pierce, section 22.7). It needs no schemes,
//! since each use of a name gets its own copy of the definition.
//!
//! The copies are typed like any term. The certificate needs only the type of each whole copy,
//! which is an instance of the type that the definition has where it stands.

use super::collector::{Collector, Problem, RuleSet};
use super::constraints::{self, ConstraintTyping};
use super::judgements::{Inference, Judgements};
use super::term_substitution::{NamedTerm, TermSubstitution};
use crate::base::error::Error;
use crate::explain::rules::bottom_up::BottomUp;
use crate::explain::rules::core_expr::CoreExpr;
use crate::explain::rules::definitions::OpenLet;
use crate::explain::rules::value_restriction;
use crate::explain::run::Run;
use crate::explain::source::binders::{self, Binder, LetGroup};
use crate::explain::trace::letters::pierce;
use crate::explain::trace::text::{Text, math, words};
use crate::ir::Tables;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, ContextId, TermId, TypeId};

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    Collector::new(run, LetExpansion::default()).type_phrase(context, phrase)
}

#[derive(Default)]
struct LetExpansion {
    substitution: TermSubstitution,
}

impl RuleSet for LetExpansion {
    const TITLE: &str = "Let-expansion";
    const TREE_HEADING: &str = ConstraintTyping::TREE_HEADING;

    fn apply(
        collector: &mut Collector<Self>,
        context: ContextId,
        _: TermId,
        expr: CoreExpr,
    ) -> Result<TypeId, Error> {
        let CoreExpr::Let { group, body } = expr else {
            return constraints::apply_rule(collector, context, expr);
        };
        if is_replacement(&collector.run.store.tables, &group, body) {
            monomorphic_let(collector, context, &group, body)
        } else if value_restriction::generalizes_freely(collector.run, &group) {
            polymorphic_let(collector, context, &group, body)
        } else {
            // Copies would make the definition more polymorphic than the value restriction allows.
            collector.let_in(context, &group, body)
        }
    }

    fn present(
        run: &mut Run,
        judgements: &Judgements,
        inference: &Inference,
    ) -> Result<Problem, Error> {
        ConstraintTyping::present(run, judgements, inference)
    }
}

/// CT-LetPoly: Γ ⊢ let x = t₁ in t₂ : T₂ | C₁ ∪ C₂, if Γ ⊢ t₁ : T₁ | C₁ and
/// Γ ⊢ [x ↦ t₁]t₂ : T₂ | C₂. Without the first premise an unused definition would go unchecked.
fn polymorphic_let(
    collector: &mut Collector<LetExpansion>,
    context: ContextId,
    group: &LetGroup,
    body: TermId,
) -> Result<TypeId, Error> {
    collector.inference.rule = pierce::LET_BY_SUBSTITUTION;
    collector.definitions(context, group)?;
    let run: &mut Run = collector.run;
    let replacements: Vec<NamedTerm> = replacements(run, group);
    let expanded: TermId = collector
        .rule_set
        .substitution
        .apply(run, &replacements, body)?;
    narrate_substitution(run, &replacements, body, expanded)?;
    collector.infer(context, expanded)
}

/// Γ ⊢ let x = t₁ in t₂ : T₂ | C₁ ∪ C₂, if Γ ⊢ t₁ : T₁ | C₁ and Γ, x : T₁ ⊢ t₂ : T₂ | C₂.
fn monomorphic_let(
    collector: &mut Collector<LetExpansion>,
    context: ContextId,
    group: &LetGroup,
    body: TermId,
) -> Result<TypeId, Error> {
    let open: OpenLet = collector.definitions(context, group)?;
    let body_context: ContextId = collector.run.store.bind(context, open.names());
    collector.infer(body_context, body)
}

/// The term that replaces each name of a group.
fn replacements(run: &mut Run, group: &LetGroup) -> Vec<NamedTerm> {
    let is_plain: bool = is_plain(&run.store.tables, group);
    let mut replacements: Vec<NamedTerm> = Vec::new();
    for definition in &group.definitions {
        for binder in binders::pattern_binders(&run.store.tables, definition.pattern) {
            let term: TermId = if is_plain {
                with_own_variables(&mut run.store.tables, group, definition.value)
            } else {
                projection(run, group, binder)
            };
            let name = binder.name;
            replacements.push(NamedTerm { name, term });
        }
    }
    replacements
}

/// Whether each name of a group is simply one of its definitions.
fn is_plain(certificate: &Certificate, group: &LetGroup) -> bool {
    !group.is_recursive
        && group
            .patterns()
            .all(|pattern| binders::is_plain(certificate, pattern))
}

/// A definition under a binder for the group's annotation variables, so each copy has its own.
fn with_own_variables(tables: &mut Tables, group: &LetGroup, value: TermId) -> TermId {
    if group.variables.is_empty() {
        return value;
    }
    tables.add_expr(Expr::Exists {
        variables: &group.variables,
        body: value,
        is_implicit: true,
    })
}

/// `let rec f = t in f` for f, or `let (x, y) = t in x` for x: what replaces a name that has no
/// definition to itself.
fn projection(run: &mut Run, group: &LetGroup, binder: Binder) -> TermId {
    let variable: TermId = run.store.tables.add_expr(Expr::Variable(binder.name));
    run.source.note_replacement(binder.term, variable);
    let projection: TermId = group.with_body(&mut run.store.tables, variable);
    run.source.note_replacement(group.term, projection);
    projection
}

/// Whether a `let` has the form of a [`projection`]. Substituting in it would never end, and its
/// one use of the name needs no polymorphism.
fn is_replacement(certificate: &Certificate, group: &LetGroup, body: TermId) -> bool {
    let Some(name) = binders::variable_name(certificate, body) else {
        return false;
    };
    !is_plain(certificate, group) && binders::bound_names(certificate, group.term).contains(&name)
}

/// [x ↦ t₁] t₂ = t
fn narrate_substitution(
    run: &mut Run,
    replacements: &[NamedTerm],
    body: TermId,
    expanded: TermId,
) -> Result<(), Error> {
    if replacements.is_empty() {
        return Ok(());
    }
    let binding = |replacement: &NamedTerm| math!("# ↦ #", replacement.name, replacement.term);
    let bindings = Text::commas(replacements.iter().map(binding));
    let applied: Text = match run.store.tables.expr(body) {
        Expr::Variable(_)
        | Expr::Literal(_)
        | Expr::Tuple(_)
        | Expr::List(_)
        | Expr::Annotated { .. } => {
            math!("[#] #", bindings, body)
        }
        _ => math!("[#] (#)", bindings, body),
    };
    // The variables made so far belong to the tree, and this step comes before that is shown.
    run.store.forget_fresh();
    run.narrator().step(
        math!("# = #", applied.grouped(), expanded),
        words!("substitute"),
    )
}
