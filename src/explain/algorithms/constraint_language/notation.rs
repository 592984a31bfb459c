//! How a constraint is written on one line.

use super::constraint::{Constraint, Scheme};
use crate::base::error::Error;
use crate::explain::store::TypedName;
use crate::explain::trace::narrator::Narrator;
use crate::explain::trace::text::{Fragment, Separator, Text, math};
use crate::kernel::certificate::TypeId;

/// What is written for each ⟦e : τ⟧ inside a constraint.
#[derive(Clone, Copy)]
pub(super) enum Detail {
    /// ⟦e : τ⟧ itself.
    OneRule,
    /// All that it stands for. The constraint must be short, since writing it recurses.
    Whole,
}

impl Detail {
    fn view<'c, 'a>(self, constraint: &'c Constraint<'a>) -> &'c Constraint<'a> {
        match self {
            Self::OneRule => constraint,
            Self::Whole => constraint.expanded(),
        }
    }
}

/// One step for each ⟦e : τ⟧, from the root up.
pub(super) fn show_generation(narrator: &mut Narrator, root: &Constraint) -> Result<(), Error> {
    if !matches!(root, Constraint::Typing { .. }) {
        narrator.step(written(root, Detail::OneRule), Text::EMPTY)?;
    }
    let mut pending: Vec<&Constraint> = vec![root];
    while let Some(constraint) = pending.pop() {
        if let Constraint::Typing { expansion, .. } = constraint {
            let left: Text = written(constraint, Detail::OneRule);
            let right: Text = written(expansion, Detail::OneRule).grouped();
            let formula: Text = match expansion {
                // Without brackets the `=` of the definition would run into the relation after it.
                Constraint::Equal(_) | Constraint::Instance { .. } | Constraint::And(_) => {
                    math!("# = (#)", left, right)
                }
                _ => math!("# = #", left, right),
            };
            narrator.step(formula, Text::EMPTY)?;
        }
        pending.extend(constraint.children().into_iter().rev());
    }
    Ok(())
}

pub(super) fn written(constraint: &Constraint, detail: Detail) -> Text {
    match detail.view(constraint) {
        Constraint::Typing { term, ty, .. } => math!("⟦# : #⟧", term, ty).grouped(),
        Constraint::Equal(equation) => equation.into(),
        Constraint::Instance { term, ty, .. } => math!("# ≼ #", term, ty).grouped(),
        Constraint::And(conjuncts) => conjunction(conjuncts, detail),
        Constraint::Exists { variables, body } => binder(exists_head(variables), body, detail),
        Constraint::Def { names, body } => binder(def_head(names), body, detail),
        Constraint::Forall(scheme) => binder(forall_head(scheme), scheme.constraint, detail),
        Constraint::Let { scheme, body } => {
            let constraint: Text = written(scheme.constraint, detail);
            let head = math!("###", let_opening(scheme), constraint, let_closing(scheme));
            match body {
                Some(body) => Text::list(
                    Separator::Space,
                    [math!("# in", head), written(body, detail)],
                ),
                None => head,
            }
        }
    }
}

fn conjunction(conjuncts: &[&Constraint], detail: Detail) -> Text {
    let Some((last, others)) = conjuncts.split_last() else {
        return math!("true");
    };
    let mut items: Vec<Text> = Vec::new();
    for conjunct in others {
        if extends_rightwards(detail.view(conjunct)) {
            items.push(math!("(#)", written(conjunct, detail)));
        } else {
            items.push(written(conjunct, detail));
        }
    }
    items.push(written(last, detail));
    Text::list(Separator::And, items)
}

fn binder(head: Text, body: &Constraint, detail: Detail) -> Text {
    let mut written_body: Text = written(body, detail);
    if is_conjunction(detail.view(body)) {
        written_body = math!("(#)", written_body);
    }
    Text::list(Separator::Space, [head, written_body])
}

/// A binder puts brackets around a body that is a conjunction.
pub(super) fn is_conjunction(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::And(_))
}

/// Whether what follows a constraint could be read as part of its body.
pub(super) fn extends_rightwards(constraint: &Constraint) -> bool {
    match constraint {
        Constraint::Def { .. } | Constraint::Let { .. } | Constraint::Forall(_) => true,
        Constraint::Exists { body, .. } => !is_conjunction(body.expanded()),
        _ => false,
    }
}

/// `∃ᾱ.`
pub(super) fn exists_head(variables: &[TypeId]) -> Text {
    math!("∃#.", variable_list(variables))
}

/// `def x : τ in`
pub(super) fn def_head(names: &[TypedName]) -> Text {
    math!("def # in", name_list(names))
}

/// `∀ᾱ.`
pub(super) fn forall_head(scheme: &Scheme) -> Text {
    math!("∀#.", variable_list(&scheme.rigid))
}

/// A `let` or a `∀`, with its constraint left out.
pub(super) fn scheme_head(scheme: &Scheme) -> Text {
    if scheme.names.is_empty() && !scheme.rigid.is_empty() {
        return forall_head(scheme);
    }
    math!("#…#", let_opening(scheme), let_closing(scheme))
}

/// `let x : ∀ᾱ[`, which has the name only if there is exactly one.
pub(super) fn let_opening(scheme: &Scheme) -> Text {
    let flexible: Text = variable_list(&scheme.flexible);
    let quantifiers: Text = if scheme.rigid.is_empty() {
        math!("∀#", flexible)
    } else {
        math!("∀# ∃#", variable_list(&scheme.rigid), flexible)
    };
    match scheme.names[..] {
        [only] => math!("#[", math!("let # : #", only.name, quantifiers).grouped()),
        _ => math!("let #[", quantifiers),
    }
}

/// `]. τ`, or `]. (x : τ; y : τ′)`
pub(super) fn let_closing(scheme: &Scheme) -> Text {
    match scheme.names[..] {
        [only] => math!("]. #", only.ty),
        _ => math!("]. (#)", name_list(&scheme.names)),
    }
}

fn variable_list(variables: &[TypeId]) -> Text {
    Text::join(variables, Fragment::Math(" ")).grouped()
}

fn name_list(names: &[TypedName]) -> Text {
    let binding = |typed: &TypedName| math!("# : #", typed.name, typed.ty).grouped();
    Text::join(names.iter().map(binding), Fragment::Math("; "))
}
