//! Random types that some term has, and their written forms.

use super::Generator;
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{TYPE_VARIABLES, Ty};
use crate::kernel::Generalization;

const BASES: [(Name, Feature); 6] = [
    ("int", Feature::Ints),
    ("bool", Feature::Bools),
    ("unit", Feature::Unit),
    ("string", Feature::Strings),
    ("float", Feature::Floats),
    ("char", Feature::Floats),
];

/// What a type may be made from, beside the base types.
#[derive(Clone, Default)]
pub(crate) struct Stock {
    /// Types of which there is a value at hand, the newest first.
    pub known: Vec<Ty>,
    /// Variables of which there may be none: they go left of arrows, and into lists.
    pub unknown: Vec<u32>,
}

impl Stock {
    /// The stock in the body of a function from `parameter`.
    fn with(&self, parameter: &Ty) -> Stock {
        let mut stock: Stock = self.clone();
        stock.known.insert(0, parameter.clone());
        for (from, to) in stock.known.clone().iter().filter_map(Ty::as_arrow) {
            if stock.known.contains(from) && !stock.known.contains(to) {
                stock.known.insert(0, to.clone());
            }
        }
        stock
    }
}

impl Generator<'_, '_> {
    pub(crate) fn fresh_variable(&mut self) -> u32 {
        self.next_variable += 1;
        self.next_variable
    }

    /// The types of the monomorphic variables in scope, so that terms come to capture them.
    pub(crate) fn stock(&self, unknown: &[u32]) -> Stock {
        let schemes = self.visible().map(|(_, scheme)| scheme);
        let small = schemes.filter(|s| s.quantifiers.is_empty() && s.body.size() <= 4);
        Stock {
            known: small.take(4).map(|scheme| scheme.body.clone()).collect(),
            unknown: unknown.to_vec(),
        }
    }

    /// A small type that some term has here.
    pub(crate) fn some_type(&mut self) -> Ty {
        let depth: usize = self.choices.weighted(&[10, 5, 1]);
        self.ty(&self.stock(&[]), depth, true)
    }

    /// With `inhabited`, a type that some term has if the stock's known types are at hand.
    pub(crate) fn ty(&mut self, stock: &Stock, depth: usize, inhabited: bool) -> Ty {
        if depth == 0 {
            return self.atom(stock, inhabited);
        }
        // Mutable state at a quantified type is what the value restriction is about.
        let tempting = self.profile.rule == Generalization::Always && !stock.unknown.is_empty();
        let weights: [usize; 9] = [
            3,
            8,
            self.weight(Feature::Tuples, 3),
            self.weight(Feature::Lists, 4),
            self.weight(Feature::Refs, if tempting && depth > 1 { 40 } else { 3 }),
            self.weight(Feature::Variants, 2),
            self.weight(Feature::Arrays, 1),
            self.weight(Feature::Lazy, 1),
            if self.declared.is_empty() { 0 } else { 6 },
        ];
        let choice: usize = self.choices.weighted(&weights);
        let part = |own: &mut Self, inhabited: bool| own.ty(stock, depth - 1, inhabited);
        match choice {
            0 => self.atom(stock, inhabited),
            1 => self.arrow(stock, depth, inhabited),
            2 => {
                let components = 0..2 + usize::from(self.choices.chance(20));
                Ty::Con("*", components.map(|_| part(self, inhabited)).collect())
            }
            3 => part(self, false).under("list"),
            4 => part(self, inhabited).under("ref"),
            5 => part(self, false).under("option"),
            6 => part(self, false).under("array"),
            7 => part(self, inhabited).under("Lazy.t"),
            _ => {
                let (name, arity) = self.declared[self.choices.below(self.declared.len())];
                let inhabited: bool = inhabited && !self.choices.chance(40);
                Ty::Con(name, (0..arity).map(|_| part(self, inhabited)).collect())
            }
        }
    }

    pub(crate) fn arrow(&mut self, stock: &Stock, depth: usize, inhabited: bool) -> Ty {
        let simple: usize = self.choices.below(depth.min(2));
        let parameter: Ty = self.ty(stock, simple, false);
        parameter.to(&self.ty(&stock.with(&parameter), depth - 1, inhabited))
    }

    fn atom(&mut self, stock: &Stock, inhabited: bool) -> Ty {
        let allowed = BASES.iter().filter(|(_, feature)| self.has(*feature));
        let bases: Vec<Name> = allowed.map(|(name, _)| *name).collect();
        let weigh = |present: bool, weight: usize| usize::from(present) * weight;
        let weights: [usize; 4] = [
            weigh(!bases.is_empty(), 8),
            weigh(!stock.known.is_empty(), 8 + 12 * stock.unknown.len().min(1)),
            weigh(!inhabited && !stock.unknown.is_empty(), 40),
            weigh(self.may_invent && bases.len() < 2, 4),
        ];
        let atom: Option<Ty> = match self.choices.weighted(&weights) {
            0 => self.choices.pick_early(&bases).copied().map(Ty::constant),
            1 => self.choices.pick_early(&stock.known).cloned(),
            2 => self.choices.pick(&stock.unknown).copied().map(Ty::Var),
            _ => None,
        };
        atom.unwrap_or_else(|| match self.may_invent {
            // With no base type, the identity's type serves as one.
            true => {
                let variable = Ty::Var(self.fresh_variable());
                variable.to(&variable)
            }
            false => Ty::constant("unit"),
        })
    }

    /// A type as a declaration or a rigid annotation writes it, with `_` for other variables.
    pub(crate) fn spelled(ty: &Ty, variables: &[u32]) -> Node {
        ty.written(&|v| match variables.iter().position(|other| *other == v) {
            Some(position) => Form::TypeVar(TYPE_VARIABLES[position]),
            None => Form::Any,
        })
    }

    /// An annotation that `ty` satisfies.
    pub(crate) fn annotation(&mut self, ty: &Ty) -> Node {
        if let Some((name, _)) = self.abstracts.iter().find(|(_, v)| *ty == Ty::Var(*v)) {
            return Form::Type(name).leaf();
        }
        if let Ty::Con(name, arguments) = ty
            && !self.choices.chance(20)
        {
            let parts: Vec<Node> = arguments.iter().map(|ty| self.annotation(ty)).collect();
            return Form::Type(name).of(parts);
        }
        // A named variable is scoped over the whole phrase, so no inner let can generalise it.
        let nameable: bool = !ty.mentions(&|v| self.local.contains(&v));
        let known: Option<usize> = self.named.iter().position(|named| named == ty);
        let position: usize = known.unwrap_or(self.named.len());
        if !nameable || position == TYPE_VARIABLES.len() || !self.choices.chance(70) {
            return Form::Any.leaf();
        }
        self.named.extend(known.is_none().then(|| ty.clone()));
        Form::TypeVar(TYPE_VARIABLES[position]).leaf()
    }
}
