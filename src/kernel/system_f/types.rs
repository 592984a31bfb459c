//! The three questions about types: equality up to renaming, well-formedness, and substitution.

use super::*;
use std::collections::HashMap;

/// The work of one visit to a row, which takes a look-up in a hash table.
const VISIT: u64 = 20;

#[derive(Clone, Copy)]
pub(crate) struct Facts {
    /// The first row that differs from this one in hints alone.
    class: usize,
    /// How many variables Δ must have.
    pub free: u64,
    /// How many `∀` must enclose it.
    pub loose: u64,
}

/// The facts of each row of a table of types.
#[derive(Default)]
pub(crate) struct Types {
    pub facts: Vec<Facts>,
    classes: HashMap<(Head, Vec<usize>), usize>,
    work: u64,
}

pub(crate) fn unhinted(head: Head) -> Head {
    match head {
        Head::Forall(_) => Head::Forall(NameId(0)),
        other => other,
    }
}

impl Types {
    /// Checks the next row, which may refer only to earlier ones.
    pub fn add(
        &mut self,
        c: &Certificate,
        Type {
            head,
            arguments: parts,
        }: &Type,
    ) -> Checked {
        let row: usize = self.facts.len();
        parts.iter().try_for_each(|part| below(part.row(), row))?;
        if let Head::Forall(name) | Head::Named(name) = head {
            below(name.row(), c.names.len())?;
        }
        let parts = parts.iter().map(|part| self.facts[part.row()]);
        let free: u64 = parts.clone().map(|part| part.free).max().unwrap_or(0);
        let loose: u64 = parts.clone().map(|part| part.loose).max().unwrap_or(0);
        let (free, loose) = match (*head, parts.len()) {
            (Head::Free(level), 0) => (u64::from(level) + 1, 0),
            (Head::Bound(index), 0) => (0, u64::from(index) + 1),
            (Head::Forall(_), 1) => (free, loose.saturating_sub(1)),
            (Head::Arrow, 2) | (Head::Tuple, 2..) => (free, loose),
            (Head::Named(name), _) if !c.name(name).starts_with('\'') => (free, loose),
            _ => return Err(Malformed("no type has this name and arity")),
        };
        let key = (unhinted(*head), parts.map(|part| part.class).collect());
        let class: usize = *self.classes.entry(key).or_insert(row);
        self.facts.push(Facts { class, free, loose });
        Ok(())
    }

    pub fn same(&self, needed: TypeId, found: TypeId) -> Checked {
        let equal = self.facts[needed.row()].class == self.facts[found.row()].class;
        ensure(equal, Mismatch { needed, found })
    }

    /// `Δ ⊢ τ`, where Δ has `depth` variables.
    pub fn well_formed(&self, depth: u32, ty: TypeId) -> Checked {
        below(ty.row(), self.facts.len())?;
        let Facts { free, loose, .. } = self.facts[ty.row()];
        let closed = free <= u64::from(depth) && loose == 0;
        need(closed, "a type variable is not in scope")
    }

    /// Requires `scheme` to be `∀α. τ`, and `target` to be τ with an `argument` for each α.
    pub fn opens(
        &mut self,
        (c, limit): (&Certificate, u64),
        scheme: TypeId,
        argument: impl Fn(&Self, TypeId) -> bool,
        target: TypeId,
    ) -> Checked {
        let (Head::Forall(_), [body]) = c.ty(scheme) else {
            return Err(Malformed("the rule needs a ∀ type"));
        };
        // What each row, under so many `∀`, was matched with: a shared row is walked once.
        let mut seen: HashMap<(TypeId, u32), TypeId> = HashMap::new();
        let mut pending: Vec<(TypeId, u32, TypeId)> = vec![(*body, 0, target)];
        while let Some((from, binders, to)) = pending.pop() {
            self.work += VISIT;
            ensure(self.work <= limit, WorkLimit(limit))?;
            let ((f, xs), (g, ys)) = (c.ty(from), c.ty(to));
            let matches = if self.facts[from.row()].loose <= u64::from(binders) {
                self.same(from, to).is_ok()
            } else if f == Head::Bound(binders) {
                argument(self, to)
            } else if let Some(earlier) = seen.insert((from, binders), to) {
                self.same(earlier, to).is_ok()
            } else {
                let binders = binders + u32::from(matches!(f, Head::Forall(_)));
                pending.extend(xs.iter().zip(ys).map(|(x, y)| (*x, binders, *y)));
                unhinted(f) == unhinted(g) && xs.len() == ys.len()
            };
            ensure(
                matches,
                NotInstance {
                    general: scheme,
                    found: target,
                },
            )?;
        }
        Ok(())
    }
}
