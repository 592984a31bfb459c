//! The three walks over types: free variables, variance, and matching.
//!
//! Each visits a shared row once, so no type is expanded into a tree and a cyclic one is no trap.

use super::*;

/// A substitution, where it is fixed; any other variable may stand for one type throughout.
type Image<'a> = &'a dyn Fn(TypeId) -> Option<TypeId>;

type Turn = fn([bool; 2], bool) -> [bool; 2];

pub(super) struct Types<'c> {
    pub certificate: &'c Certificate,
    /// Rows known to hold no variable.
    ground: Vec<bool>,
    /// For each row, the last walks that reached it with a positive and with a negative sign.
    reached: Vec<[u64; 2]>,
    /// For each row, the last walk that matched it, and with which row.
    matched: Vec<(u64, TypeId)>,
    /// What the present walk has yet to reach, kept between walks only to spare allocations.
    pending: Vec<(TypeId, bool)>,
    /// The same for what it has yet to match.
    pairs: Vec<(TypeId, TypeId)>,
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
            reached: vec![[0; 2]; ground.len()],
            matched: vec![(0, TypeId(0)); ground.len()],
            ground,
            pending: Vec::new(),
            pairs: Vec::new(),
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

    /// The variables reached with a negative sign, in increasing order. `turn` takes a position's
    /// variance and the sign there, and says whether to enter it positively, and negatively.
    fn reach(&mut self, roots: &[TypeId], negative: bool, turn: Turn) -> Checked<Vec<TypeId>> {
        self.walk += 1;
        let mut variables: Vec<TypeId> = Vec::new();
        self.pending.extend(roots.iter().map(|ty| (*ty, negative)));
        while let Some((ty, negative)) = self.pending.pop() {
            self.spend(1)?;
            let last = replace(&mut self.reached[ty.row()][negative as usize], self.walk);
            match &self.certificate[ty] {
                _ if self.ground[ty.row()] || last == self.walk => {}
                Type::Con(head, arguments) => {
                    for (i, argument) in arguments.iter().enumerate() {
                        let v = self.certificate.variance(*head, i);
                        let [plus, minus] =
                            turn([v.is_covariant(), v.is_contravariant()], negative);
                        self.pending.extend(plus.then_some((*argument, false)));
                        self.pending.extend(minus.then_some((*argument, true)));
                    }
                }
                _ => variables.extend(negative.then_some(ty)),
            }
        }
        variables.sort_unstable();
        // Sorting them costs more than finding them.
        self.spend(4 * variables.len()).and(Ok(variables))
    }

    /// The variables of some types, in increasing order.
    pub fn variables(&mut self, types: &[TypeId]) -> Checked<Vec<TypeId>> {
        self.reach(types, true, |_, _| [false, true])
    }

    /// ftv(σ), in increasing order.
    pub fn free(&mut self, scheme: TypeId) -> Checked<Vec<TypeId>> {
        let (quantifiers, body) = self.certificate.scheme(scheme);
        let mut variables = self.variables(&[body])?;
        variables.retain(|variable| !has(quantifiers, variable));
        Ok(variables)
    }

    /// The variables that occur left of an arrow or under a parameter that is not covariant.
    pub fn dangerous(&mut self, ty: TypeId) -> Checked<Vec<TypeId>> {
        self.reach(&[ty], false, |[co, _], left| [co && !left, !co || left])
    }

    /// The variables with a negative occurrence, or with a positive one if `flipped`.
    pub fn negative(&mut self, types: &[TypeId], flipped: bool) -> Checked<Vec<TypeId>> {
        self.reach(types, flipped, |[co, contra], negative| match negative {
            false => [!contra, !co],
            true => [!co, !contra],
        })
    }

    /// Requires the body of `target` to be the body of `general` under a substitution.
    pub fn instance(&mut self, general: TypeId, target: TypeId, image: Image) -> Checked {
        self.walk += 1;
        let body = |ty: TypeId| self.certificate.scheme(ty).1;
        self.pairs.push((body(general), body(target)));
        while let Some((from, to)) = self.pairs.pop() {
            self.spend(1)?;
            let (walk, earlier) = replace(&mut self.matched[from.row()], (self.walk, to));
            let matches = match (&self.certificate[from], &self.certificate[to]) {
                _ if self.ground[from.row()] => from == to,
                _ if walk == self.walk => earlier == to,
                (Type::Var(_), _) => image(from).is_none_or(|fixed| fixed == to),
                (Type::Con(f, xs), Type::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                    (xs.iter().zip(ys)).for_each(|(x, y)| self.pairs.push((*x, *y)));
                    true
                }
                _ => false,
            };
            ensure(
                matches,
                NotInstance {
                    general,
                    found: target,
                },
            )?;
        }
        Ok(())
    }
}

/// Membership in an increasing list.
pub(super) fn has(sorted: &[TypeId], variable: &TypeId) -> bool {
    sorted.binary_search(variable).is_ok()
}

/// Requires none of `variables` to be in an increasing list.
pub(super) fn disjoint(variables: &[TypeId], sorted: &[TypeId]) -> Result<(), TypeId> {
    let shared = variables.iter().find(|a| has(sorted, a));
    shared.map_or(Ok(()), |a| Err(*a))
}
