//! The scratch tables of one run, and the algebra of types over them.
//!
//! Types are rows of hash-consed tables, so they are immutable, shared, and compared by index.
//! Unlike the main engine, nothing here links one type to another: a substitution is a value, and
//! applying it makes new rows. Every operation that walks a type pays the [`Budget`].
//!
//! [`Store`] has its operations on types in this file, and those on contexts in `contexts`. It
//! draws the names of fresh variables from `names`, and measures with `sizes`.

pub(super) mod budget;
pub(super) mod contexts;
pub(super) mod equation;
pub(super) mod names;
mod sizes;

use crate::base::limits::Limits;
use crate::ir::Tables;
use crate::ir::substitution::{Substituter, Substitution};
use crate::kernel::certificate::{ContextId, Head, NameId, TermId, Type, TypeId};
use budget::Budget;
use equation::Equation;
use names::NameSupply;
use rustc_hash::{FxHashMap, FxHashSet};
use sizes::Sizes;

/// `name : ty`, where `ty` may be a scheme.
#[derive(Clone, Copy)]
pub(crate) struct TypedName {
    pub name: NameId,
    pub ty: TypeId,
}

/// `term : ty`
#[derive(Clone, Copy)]
pub(crate) struct TypedTerm {
    pub term: TermId,
    pub ty: TypeId,
}

pub(crate) struct Store {
    /// A copy of the program's tables, so the program's rows have the same indices here.
    pub tables: Tables,
    pub budget: Budget,
    names: NameSupply,
    sizes: Sizes,
    /// The variables that unification must treat as constants.
    rigid: FxHashSet<TypeId>,
    /// The variables made since the last [`Store::take_fresh`].
    recent: Vec<TypeId>,
    /// The contexts that add one binding to a context, by that context and the binding's type.
    extensions: FxHashMap<(ContextId, Option<TypeId>), Vec<ContextId>>,
}

impl Store {
    pub fn new(tables: Tables, names: NameSupply, limits: Limits) -> Self {
        Self {
            tables,
            budget: Budget::new(limits),
            names,
            sizes: Sizes::default(),
            rigid: FxHashSet::default(),
            recent: Vec::new(),
            extensions: FxHashMap::default(),
        }
    }

    /// Takes over the variables that are free in the assumptions: each gets a name if it has
    /// none, and one that the assumptions fix is rigid.
    pub fn adopt_assumed_variables(&mut self) {
        let assumptions: ContextId = self.tables.assumptions;
        for variable in contexts::free_variables(&self.tables, assumptions) {
            if self.tables[variable] == Type::Var(None) {
                let name: NameId = self.names.next(&mut self.tables);
                self.tables.types[variable.row()] = Type::Var(Some(name));
            }
            if self.meaning(assumptions, variable).is_some() {
                self.rigid.insert(variable);
            }
        }
    }

    /// A new type variable.
    pub fn fresh(&mut self) -> TypeId {
        let name: NameId = self.names.next(&mut self.tables);
        self.fresh_named(name)
    }

    /// A new variable to stand for a variable of an annotation. The first to stand for a name has
    /// that name, so that the trace reads as the annotations do.
    pub fn fresh_for(&mut self, written: TypeId) -> TypeId {
        match self.tables[written] {
            Type::Var(Some(name)) if self.names.borrow(name) => self.fresh_named(name),
            _ => self.fresh(),
        }
    }

    fn fresh_named(&mut self, name: NameId) -> TypeId {
        let variable: TypeId = self.tables.variable(Some(name));
        self.recent.push(variable);
        variable
    }

    /// The variables made since this was last called. Whoever takes them introduces them to the
    /// reader, in a note or under an `∃`.
    pub fn take_fresh(&mut self) -> Vec<TypeId> {
        std::mem::take(&mut self.recent)
    }

    /// Leaves the variables made so far without an introduction.
    pub fn forget_fresh(&mut self) {
        self.recent.clear();
    }

    pub fn make_rigid(&mut self, variables: &[TypeId]) {
        self.rigid.extend(variables);
    }

    pub fn is_rigid(&self, ty: TypeId) -> bool {
        self.rigid.contains(&ty)
    }

    /// Whether `ty` is a variable that unification may replace.
    pub fn is_flexible(&self, ty: TypeId) -> bool {
        matches!(self.tables[ty], Type::Var(_)) && !self.is_rigid(ty)
    }

    /// A type with no arguments, such as `bool`.
    pub fn base(&mut self, head: Head) -> TypeId {
        self.tables.con(head, [])
    }

    pub fn arrow(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        self.tables.arrow(parameter, result)
    }

    pub fn list(&mut self, element: TypeId) -> TypeId {
        self.tables.con(Head::List, [element])
    }

    pub fn tuple(&mut self, components: &[TypeId]) -> TypeId {
        self.tables.con(Head::Tuple, components)
    }

    /// The variables of some types, in order of first appearance.
    pub fn variables(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        // A walk visits a shared row once, so it costs no more than the table is long.
        let size: usize = types.iter().map(|ty| self.type_size(*ty)).sum();
        self.budget.spend(size.min(self.tables.types.len()));
        self.tables.variables_of(types)
    }

    /// [ᾱ ↦ β̄] with β̄ fresh, for the scheme ∀ᾱ. τ.
    pub fn fresh_renaming(&mut self, scheme: TypeId) -> Substitution {
        let (quantifiers, _) = self.tables.scheme(scheme);
        let quantifiers: Vec<TypeId> = quantifiers.to_vec();
        quantifiers.into_iter().map(|a| (a, self.fresh())).collect()
    }

    /// [ᾱ ↦ β̄]τ with β̄ fresh, for the scheme ∀ᾱ. τ.
    pub fn instantiate(&mut self, scheme: TypeId) -> TypeId {
        let renaming: Substitution = self.fresh_renaming(scheme);
        let (_, body) = self.tables.scheme(scheme);
        self.apply(&renaming, body)
    }

    /// Sτ
    pub fn apply(&mut self, substitution: &Substitution, ty: TypeId) -> TypeId {
        self.apply_to_all(substitution, &[ty])[0]
    }

    /// Sτ for each τ, at the cost of one walk over the rows that they share.
    pub fn apply_to_all(&mut self, substitution: &Substitution, types: &[TypeId]) -> Vec<TypeId> {
        if substitution.is_empty() {
            return types.to_vec();
        }
        let mut substituter = Substituter::new(substitution.iter());
        let image = |ty: &TypeId| substituter.apply(&mut self.tables, *ty);
        let images: Vec<TypeId> = types.iter().map(image).collect();
        self.budget.spend(substituter.work() + types.len());
        images
    }

    /// e : Sτ for each e : τ.
    pub fn apply_to_terms(
        &mut self,
        substitution: &Substitution,
        terms: &[TypedTerm],
    ) -> Vec<TypedTerm> {
        let types: Vec<TypeId> = terms.iter().map(|typed| typed.ty).collect();
        let images: Vec<TypeId> = self.apply_to_all(substitution, &types);
        let applied = terms.iter().zip(images);
        applied
            .map(|(typed, ty)| TypedTerm { ty, ..*typed })
            .collect()
    }

    /// Sτ = Sτ′
    pub fn apply_to_equation(
        &mut self,
        substitution: &Substitution,
        equation: Equation,
    ) -> Equation {
        self.apply_to_equations(substitution, &[equation])[0]
    }

    pub fn apply_to_equations(
        &mut self,
        substitution: &Substitution,
        equations: &[Equation],
    ) -> Vec<Equation> {
        let sides: Vec<TypeId> = equations.iter().flat_map(Equation::sides).collect();
        let images: Vec<TypeId> = self.apply_to_all(substitution, &sides);
        let (pairs, _) = images.as_chunks();
        let applied = equations.iter().zip(pairs);
        applied
            .map(|(equation, &[left, right])| equation.with_sides(left, right))
            .collect()
    }

    /// S₂ ∘ S₁, which applies S₁ first.
    pub fn compose(&mut self, second: &Substitution, first: &Substitution) -> Substitution {
        let (domain, range): (Vec<TypeId>, Vec<TypeId>) = first.iter().unzip();
        let range: Vec<TypeId> = self.apply_to_all(second, &range);
        self.budget.spend(domain.len());
        // An eliminated variable never comes back, so the two domains are disjoint.
        domain.into_iter().zip(range).chain(second.iter()).collect()
    }

    /// The number of nodes in a type, written out as a tree.
    pub fn type_size(&mut self, ty: TypeId) -> usize {
        self.sizes.of_type(&self.tables, ty) as usize
    }

    /// The number of nodes in a term and its annotations, written out as a tree.
    pub fn term_size(&mut self, term: TermId) -> usize {
        self.sizes.of_term(&self.tables, term) as usize
    }
}
