//! The three walks over types: free variables, variance, and matching.
//!
//! Each visits a shared row once, so no type is expanded into a tree and a cyclic one is no trap.

use super::*;

/// A substitution, where it is fixed; any other variable may stand for one type throughout.
type Image<'a> = &'a dyn Fn(TypeId) -> Option<TypeId>;

/// Whether a walk enters an argument, given the constructor and the position.
type Follow<'a> = &'a mut dyn FnMut(Head, usize, TypeId) -> bool;

pub(super) struct Types<'c> {
    certificate: &'c Certificate,
    /// Rows known to hold no variable.
    ground: Vec<bool>,
    /// For each row, the last walk that reached it and the row that it was matched with.
    seen: Vec<(u64, TypeId)>,
    walk: u64,
    work: u64,
    limit: u64,
}

impl<'c> Types<'c> {
    pub fn new(certificate: &'c Certificate, limit: u64) -> Self {
        let mut ground: Vec<bool> = vec![false; certificate.types.len()];
        for (row, ty) in certificate.types.iter().enumerate() {
            ground[row] = matches!(ty, Type::Con(_, ts) if ts.iter().all(|t| ground[t.row()]));
        }
        Self {
            certificate,
            seen: vec![(0, TypeId(0)); ground.len()],
            ground,
            walk: 0,
            work: 0,
            limit,
        }
    }

    /// Every loop that a certificate can make run more than once for each row pays here.
    pub fn spend(&mut self, work: usize) -> Checked {
        self.work += work as u64;
        ensure(self.work <= self.limit, WorkLimit(self.limit))
    }

    /// The variables reached from `roots` through the arguments that `follow` accepts.
    fn reach(&mut self, mut pending: Vec<TypeId>, follow: Follow) -> Checked<Vec<TypeId>> {
        self.walk += 1;
        let mut variables: Vec<TypeId> = Vec::new();
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            if self.ground[ty.row()] || self.seen[ty.row()].0 == self.walk {
                continue;
            }
            self.seen[ty.row()].0 = self.walk;
            let Type::Con(head, arguments) = &self.certificate[ty] else {
                variables.push(ty);
                continue;
            };
            let arguments = arguments.iter().copied().enumerate();
            pending.extend(arguments.filter_map(|(i, t)| follow(*head, i, t).then_some(t)));
        }
        variables.sort_unstable();
        Ok(variables)
    }

    /// The variables of some types, in increasing order.
    pub fn variables(&mut self, types: &[TypeId]) -> Checked<Vec<TypeId>> {
        self.spend(types.len())?;
        let open = types.iter().filter(|ty| !self.ground[ty.row()]);
        self.reach(open.copied().collect(), &mut |_, _, _| true)
    }

    /// ftv(σ), in increasing order.
    pub fn free(&mut self, scheme: TypeId) -> Checked<Vec<TypeId>> {
        let (quantifiers, body) = self.certificate.scheme(scheme);
        let mut variables = self.variables(&[body])?;
        variables.retain(|variable| !has(quantifiers, variable));
        Ok(variables)
    }

    /// The variables that occur left of an arrow or under a parameter that is not covariant.
    pub fn not_covariant(&mut self, types: &[TypeId]) -> Checked<Vec<TypeId>> {
        let certificate = self.certificate;
        let mut roots: Vec<TypeId> = Vec::new();
        self.reach(types.to_vec(), &mut |head, position, argument| {
            let covariant = certificate.is_covariant(head, position);
            roots.extend((!covariant).then_some(argument));
            covariant
        })?;
        self.variables(&roots)
    }

    /// Requires the body of `target` to be the body of `general` under a substitution.
    pub fn instance(&mut self, general: TypeId, target: TypeId, image: Image) -> Checked {
        self.walk += 1;
        let body = |ty: TypeId| self.certificate.scheme(ty).1;
        let mut pending: Vec<(TypeId, TypeId)> = vec![(body(general), body(target))];
        while let Some((from, to)) = pending.pop() {
            self.spend(1)?;
            let (walk, earlier) = std::mem::replace(&mut self.seen[from.row()], (self.walk, to));
            let matches = match (&self.certificate[from], &self.certificate[to]) {
                _ if self.ground[from.row()] => from == to,
                _ if walk == self.walk => earlier == to,
                (Type::Var(_), _) => image(from).is_none_or(|fixed| fixed == to),
                (Type::Con(f, xs), Type::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()));
                    true
                }
                _ => false,
            };
            ensure(matches, NotInstance(general, target))?;
        }
        Ok(())
    }
}

/// Membership in an increasing list.
pub(super) fn has(sorted: &[TypeId], variable: &TypeId) -> bool {
    sorted.binary_search(variable).is_ok()
}
