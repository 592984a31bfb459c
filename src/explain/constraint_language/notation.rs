//! Writing constraints down: one rule's worth at a time, or whole.

use super::{Constraint, Constraint::*, Scheme};
use crate::explain::prelude::*;

/// The size up to which a part of the whole constraint stays on one row.
const SHORT: usize = 12;

/// One step for each ⟦e : τ⟧, from the root up.
pub(super) fn unfold(run: &mut Run, root: &Constraint) -> Result<()> {
    let mut pending: Vec<&Constraint> = vec![root];
    if !matches!(root, Of(..)) {
        run.say(written(root, false), Line::default())?;
    }
    while let Some(constraint) = pending.pop() {
        if let Of(_, _, meaning) = constraint {
            let template: &str = if matches!(meaning, Equal(_) | Instance(..) | And(_)) {
                "# = (#)"
            } else {
                "# = #"
            };
            let formula = math!(
                template,
                written(constraint, false),
                written(meaning, false).grouped()
            );
            run.say(formula, Line::default())?;
        }
        pending.extend(parts(constraint).into_iter().rev());
    }
    Ok(())
}

/// The whole constraint, with its long parts on indented rows.
pub(super) fn lay_out(run: &mut Run, root: &Constraint) -> Result<()> {
    let mut rows: Vec<(usize, Line)> = Vec::new();
    broken(root, 0, Line::default(), &mut rows);
    for (depth, row) in rows {
        run.narrator.depth = depth;
        run.add(row, Line::default())?;
    }
    run.narrator.depth = 0;
    Ok(())
}

fn broken(constraint: &Constraint, depth: usize, before: Line, rows: &mut Vec<(usize, Line)>) {
    let close = |rows: &mut Vec<(usize, Line)>, after: Line| {
        if let Some((_, last)) = rows.last_mut() {
            last.0.extend(after.0);
        }
    };
    let is_long: bool = is_long(constraint);
    deep(|| match whole(constraint) {
        And(parts) if is_long => {
            let (mut before, last) = (before, parts.len() - 1);
            for (i, part) in parts.iter().enumerate() {
                let enclosed: bool = i < last && is_open(whole(part));
                before.0.extend(enclosed.then_some(Piece::Math("(")));
                broken(part, depth, before, rows);
                close(rows, math!(if enclosed { ")" } else { "" }));
                before = math!("∧ ");
            }
        }
        binder @ (Exists(_, body)
        | Def(_, body)
        | Forall(Scheme {
            constraint: body, ..
        })) if is_long => {
            let [open, shut] = brackets(whole(body));
            let opening = Line::join([head(binder), open], Piece::Math(" "));
            rows.push((depth, math!("##", before, opening)));
            broken(body, depth + 1, Line::default(), rows);
            close(rows, shut);
        }
        Let(scheme, body) if is_long => {
            let [open, shut] = around(scheme);
            rows.push((depth, math!("##", before, open)));
            broken(scheme.constraint, depth + 1, Line::default(), rows);
            let end: &str = if body.is_some() { "# in" } else { "#" };
            rows.push((depth, math!(end, shut)));
            if let Some(body) = body {
                broken(body, depth, Line::default(), rows);
            }
        }
        short => rows.push((depth, math!("##", before, written(short, true)))),
    });
}

/// On one line. If not `expanded`, each ⟦e : τ⟧ in it is left as that.
fn written(constraint: &Constraint, expanded: bool) -> Line {
    let seen = |part| if expanded { whole(part) } else { part };
    match seen(constraint) {
        Of(term, ty, _) => math!("⟦# : #⟧", term, ty).grouped(),
        Equal(equation) => equation.into(),
        Instance(_, ty, x) => math!("# ≼ #", x, ty).grouped(),
        And(parts) if parts.is_empty() => math!("true"),
        And(parts) => {
            let part = |(i, part): (usize, &&Constraint)| {
                let enclosed: bool =
                    i + 1 < parts.len() && is_open(if expanded { whole(part) } else { part });
                math!(if enclosed { "(#)" } else { "#" }, written(part, expanded))
            };
            Line::list(Separator::And, parts.iter().enumerate().map(part))
        }
        binder @ (Exists(_, body)
        | Def(_, body)
        | Forall(Scheme {
            constraint: body, ..
        })) => {
            let [open, shut] = brackets(seen(body));
            let body = math!("###", open, written(body, expanded), shut);
            Line::list(Separator::Space, [head(binder), body])
        }
        Let(scheme, body) => {
            let [open, shut] = around(scheme);
            let line = math!("###", open, written(scheme.constraint, expanded), shut);
            match body {
                Some(body) => Line::list(
                    Separator::Space,
                    [math!("# in", line), written(body, expanded)],
                ),
                None => line,
            }
        }
    }
}

/// What a binder writes before its body.
pub(super) fn head(constraint: &Constraint) -> Line {
    match constraint {
        Exists(variables, _) => math!("∃#.", run_of(variables)),
        Def(names, _) => math!("def # in", bindings(names)),
        Forall(scheme) => math!("∀#.", run_of(&scheme.rigid)),
        _ => Line::default(),
    }
}

/// A `let` or a `∀`, without its constraints.
pub(super) fn scheme_head(scheme: &Scheme) -> Line {
    if scheme.names.is_empty() && !scheme.rigid.is_empty() {
        return math!("∀#.", run_of(&scheme.rigid));
    }
    let [open, shut] = around(scheme);
    math!("#…#", open, shut)
}

/// What a `let` writes before and after the constraint of its scheme.
fn around(scheme: &Scheme) -> [Line; 2] {
    let quantifiers: Line = match scheme.rigid[..] {
        [] => math!("∀#", run_of(&scheme.flexible)),
        _ => math!("∀# ∃#", run_of(&scheme.rigid), run_of(&scheme.flexible)),
    };
    match &scheme.names[..] {
        [(x, ty)] => [
            math!("#[", math!("let # : #", x, quantifiers).grouped()),
            math!("]. #", ty),
        ],
        names => [
            math!("let #[", quantifiers),
            math!("]. (#)", bindings(names)),
        ],
    }
}

fn run_of(variables: &[TypeId]) -> Line {
    Line::join(variables, Piece::Math(" ")).grouped()
}

fn bindings(names: &[(NameId, TypeId)]) -> Line {
    Line::join(
        names.iter().map(|(x, ty)| math!("# : #", x, ty).grouped()),
        Piece::Math("; "),
    )
}

/// A binder encloses a conjunction.
fn brackets(body: &Constraint) -> [Line; 2] {
    match body {
        And(_) => [math!("("), math!(")")],
        _ => Default::default(),
    }
}

/// Whether what follows it could be read as part of its body.
fn is_open(constraint: &Constraint) -> bool {
    matches!(constraint, Def(..) | Let(..) | Forall(_))
        || matches!(constraint, Exists(_, body) if !matches!(whole(body), And(_)))
}

fn whole<'c, 'a>(mut constraint: &'c Constraint<'a>) -> &'c Constraint<'a> {
    while let Of(_, _, meaning) = constraint {
        constraint = meaning;
    }
    constraint
}

fn parts<'a>(constraint: &Constraint<'a>) -> Vec<&'a Constraint<'a>> {
    match constraint {
        Equal(_) | Instance(..) => Vec::new(),
        And(parts) => parts.clone(),
        Exists(_, body) | Def(_, body) | Of(_, _, body) => vec![body],
        Let(scheme, body) => [scheme.constraint].into_iter().chain(*body).collect(),
        Forall(scheme) => vec![scheme.constraint],
    }
}

/// Counts no further than it must, since every part of a constraint is asked in turn.
fn is_long(constraint: &Constraint) -> bool {
    let (mut pending, mut size) = (vec![constraint], 0);
    while size <= SHORT
        && let Some(constraint) = pending.pop()
    {
        size += match constraint {
            Of(..) | And(_) => 0,
            Exists(..) => 2,
            Let(..) => 5,
            _ => 3,
        };
        pending.extend(parts(constraint));
    }
    size > SHORT
}
