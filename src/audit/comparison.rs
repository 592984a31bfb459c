//! Equality of types, bindings and terms across two certificates, whose rows are numbered apart.

use crate::kernel::certificate::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// A one-to-one pairing, which grows as it is asked about.
pub(super) struct Pairing<T>(pub FxHashMap<T, T>, pub FxHashMap<T, T>);

impl<T: Copy + Eq + Hash> Pairing<T> {
    fn new() -> Self {
        Self(FxHashMap::default(), FxHashMap::default())
    }

    fn pair(&mut self, left: T, right: T) -> bool {
        *self.0.entry(left).or_insert(right) == right
            && *self.1.entry(right).or_insert(left) == left
    }
}

/// Compares rows of two certificates, up to the numbering of variables and declarations.
pub(super) struct Comparison<'c> {
    left: &'c Certificate,
    right: &'c Certificate,
    pub variables: Pairing<TypeId>,
    pub declarations: Pairing<DataId>,
    /// Paired declarations whose contents have not been compared yet.
    unexamined: Vec<(DataId, DataId)>,
}

impl<'c> Comparison<'c> {
    pub fn new(left: &'c Certificate, right: &'c Certificate) -> Self {
        Self {
            left,
            right,
            variables: Pairing::new(),
            declarations: Pairing::new(),
            unexamined: Vec::new(),
        }
    }

    fn name(&self, left: NameId, right: NameId) -> bool {
        self.left[left] == self.right[right]
    }

    fn data(&mut self, left: DataId, right: DataId) -> bool {
        if !self.declarations.0.contains_key(&left) {
            self.unexamined.push((left, right));
        }
        self.declarations.pair(left, right)
    }

    /// Compares types in which the variables `bound` are paired afresh, or as `local` says.
    fn under(
        &mut self,
        bound: [&[TypeId]; 2],
        mut local: Pairing<TypeId>,
        left: &[TypeId],
        right: &[TypeId],
    ) -> bool {
        let mut pending: Vec<(TypeId, TypeId)> =
            left.iter().copied().zip(right.iter().copied()).collect();
        let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            let alike: bool = match (&self.left[a], &self.right[b]) {
                _ if !seen.insert((a, b)) => true,
                (Type::Var(_), Type::Var(_)) => {
                    match (bound[0].binary_search(&a), bound[1].binary_search(&b)) {
                        (Ok(_), Ok(_)) => local.pair(a, b),
                        (Err(_), Err(_)) => self.variables.pair(a, b),
                        _ => false,
                    }
                }
                (Type::Con(f, xs), Type::Con(g, ys)) if xs.len() == ys.len() => {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()));
                    if let (Head::Data(f), Head::Data(g)) = (f, g) {
                        self.data(*f, *g)
                    } else {
                        f == g
                    }
                }
                _ => false,
            };
            if !alike {
                return false;
            }
        }
        left.len() == right.len()
    }

    fn types(&mut self, left: &[TypeId], right: &[TypeId]) -> bool {
        self.under([&[], &[]], Pairing::new(), left, right) && self.examine()
    }

    fn scheme(&mut self, left: TypeId, right: TypeId) -> bool {
        let ((ours, a), (theirs, b)) = (self.left.scheme(left), self.right.scheme(right));
        self.under([ours, theirs], Pairing::new(), &[a], &[b]) && self.examine()
    }

    /// Compares the contents of the declarations paired so far.
    fn examine(&mut self) -> bool {
        while let Some((left, right)) = self.unexamined.pop() {
            let (a, b): (&Declaration, &Declaration) = (&self.left[left], &self.right[right]);
            let same_member = |(m, n): (&Member, &Member)| {
                self.name(m.name, n.name)
                    && m.mutable == n.mutable
                    && m.types.len() == n.types.len()
            };
            let same_outline: bool = self.name(a.name, b.name)
                && (a.kind, a.members.len()) == (b.kind, b.members.len())
                && a.parameters.len() == b.parameters.len()
                // The kernel has checked the variance of any other kind.
                && (a.kind != Kind::Abstract
                    || implied(&a.covariant, &b.covariant) && implied(&a.contravariant, &b.contravariant))
                && a.members.iter().zip(&b.members).all(same_member);
            let mut parameters: Pairing<TypeId> = Pairing::new();
            a.parameters
                .iter()
                .zip(&b.parameters)
                .for_each(|(a, b)| _ = parameters.pair(*a, *b));
            let types = |data: &Declaration| -> Vec<TypeId> {
                data.members
                    .iter()
                    .flat_map(|m| m.types.iter().copied())
                    .collect()
            };
            if !(same_outline
                && self.under(
                    [&a.parameters, &b.parameters],
                    parameters,
                    &types(a),
                    &types(b),
                ))
            {
                return false;
            }
        }
        true
    }

    pub fn binding(&mut self, left: &Binding, right: &Binding) -> bool {
        use Binding::*;
        match (left, right) {
            (Constant(_, a) | Variable(_, a), Constant(_, b) | Variable(_, b)) => {
                self.scheme(*a, *b)
            }
            (Exception(_, a), Exception(_, b)) => self.types(a, b),
            (Data(a), Data(b)) => self.data(*a, *b) && self.examine(),
            _ => false,
        }
    }

    fn form(&mut self, left: &Form, right: &Form) -> bool {
        use Form::*;
        let alike: bool = std::mem::discriminant(left) == std::mem::discriminant(right);
        alike
            && match (left, right) {
                (
                    Var(x) | Literal(x) | As(x) | Construct(x) | Field(x) | SetField(x),
                    Var(y) | Literal(y) | As(y) | Construct(y) | Field(y) | SetField(y),
                ) => self.name(*x, *y),
                (Record(xs) | Update(xs), Record(ys) | Update(ys)) => {
                    xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| self.name(*x, *y))
                }
                (Annot(a), Annot(b)) => self.types(&[*a], &[*b]),
                (Types(xs), Types(ys)) => {
                    xs.len() == ys.len()
                        && xs.iter().zip(ys).all(|(x, y)| self.data(*x, *y))
                        && self.examine()
                }
                (Exception(x, xs), Exception(y, ys)) => self.name(*x, *y) && self.types(xs, ys),
                (External(x, a), External(y, b)) => self.name(*x, *y) && self.scheme(*a, *b),
                _ => true,
            }
    }

    /// The first term on the right, in reading order, that differs from its counterpart.
    pub fn difference(&mut self, left: TermId, right: TermId) -> Option<TermId> {
        let mut binders: Vec<(&[TypeId], &[TypeId], TermId)> = Vec::new();
        let mut pending: Vec<(TermId, TermId)> = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (a, b): (&Term, &Term) = (
                &self.left[bare(self.left, left)],
                &self.right[bare(self.right, right)],
            );
            if a.parts.len() != b.parts.len() || !self.form(&a.form, &b.form) {
                return Some(right);
            }
            binders.extend(
                bound_by(&a.form)
                    .zip(bound_by(&b.form))
                    .map(|(a, b)| (a, b, right)),
            );
            pending.extend(a.parts.iter().copied().zip(b.parts.iter().copied()).rev());
        }
        // Binders are sets, so they are compared once their uses have paired their variables.
        let Pairing(forth, back) = &self.variables;
        let within = |some: &[TypeId], pairs: &FxHashMap<TypeId, TypeId>, others: &[TypeId]| {
            some.iter()
                .filter_map(|a| pairs.get(a))
                .all(|b| others.binary_search(b).is_ok())
        };
        binders
            .into_iter()
            .find(|(a, b, _)| !within(a, forth, b) || !within(b, back, a))
            .map(|found| found.2)
    }
}

fn implied(claims: &[bool], facts: &[bool]) -> bool {
    claims.iter().zip(facts).all(|(claim, fact)| claim <= fact)
}

fn bound_by(form: &Form) -> Option<&[TypeId]> {
    use Form::*;
    if let Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) = form {
        Some(vs)
    } else {
        None
    }
}

/// A term without the `Scope`s around it that bind nothing.
fn bare(c: &Certificate, mut term: TermId) -> TermId {
    while let (Form::Scope(variables), [inner]) = (&c[term].form, &c[term].parts[..])
        && variables.is_empty()
    {
        term = *inner;
    }
    term
}
