//! Types that stand outside a program: schemes of signatures, assumptions and equations.

use super::scope::Meaning;
use super::type_variables::{NamedVariable, TypePlace};
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::kernel::certificate::{Binding, NameId, Type, TypeId};
use crate::syntax::paste::Plain;
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::{self, Abbreviation, Equation, Scheme, Typing};
use bumpalo::Bump;

impl Resolver<'_> {
    /// The quantifiers that a scheme is written with, and its body.
    pub(super) fn scheme(
        &mut self,
        scheme: &Scheme,
        abbreviations: &[Abbreviation],
        place: TypePlace,
    ) -> Resolved<(Vec<TypeId>, TypeId)> {
        self.in_place(place, |resolver| {
            resolver.under_quantifiers(scheme.quantifiers, |resolver| {
                resolver.bind_abbreviations(abbreviations)?;
                resolver.type_without_aliases(&scheme.body)
            })
        })
    }

    /// `where τ1 = … and τ2 = …`. Each may mention those before it. The caller ends their scope.
    pub(super) fn bind_abbreviations(&mut self, abbreviations: &[Abbreviation]) -> Resolved<()> {
        for abbreviation in abbreviations {
            let ty: TypeId = self.type_without_aliases(&abbreviation.ty)?;
            let name: NameId = self.tables.name(abbreviation.name);
            self.scope.bind(Namespace::Type, name, Meaning::Type(ty));
        }
        Ok(())
    }

    /// The scheme of an item of a signature, which quantifies all its variables but those that are
    /// free in the whole signature.
    pub(super) fn closed_scheme(
        &mut self,
        scheme: &Scheme,
        abbreviations: &[Abbreviation],
    ) -> Resolved<TypeId> {
        self.types.implicit.clear();
        let (_, body) = self.scheme(scheme, abbreviations, TypePlace::Signature)?;
        let is_free = |variable: &TypeId| match self.tables[*variable] {
            Type::Var(Some(name)) => self.types.free.get(&name) == Some(variable),
            _ => false,
        };
        let mut variables: Vec<TypeId> = self.tables.variables_of(&[body]);
        variables.retain(|variable| !is_free(variable));
        Ok(self.tables.forall(variables, body))
    }

    /// Adds `x : σ, …` to the assumptions.
    pub(super) fn assume(&mut self, text: &str) -> Resolved<()> {
        let plain: Plain = self.front_end.make_plain(text);
        let arena = Bump::new();
        self.front_end
            .assumptions(self.source(&plain.text), &arena)
            .and_then(|typings| typings.iter().try_for_each(|it| self.assume_typing(it)))
            .map_err(|error| plain.relocate(error))
    }

    /// A variable that the scheme does not quantify is rigid, and the program may name it.
    fn assume_typing(&mut self, typing: &Typing) -> Resolved<()> {
        let name: NameId = self.tables.name(typing.name);
        let (quantifiers, body) = self.scheme(&typing.scheme, &[], TypePlace::Assumption)?;
        for variable in self.tables.variables_of(&[body]) {
            let is_new: bool =
                !quantifiers.contains(&variable) && !self.types.is_explicit(variable);
            if is_new && let Type::Var(Some(name)) = self.tables[variable] {
                self.types.explicit.push(NamedVariable { name, variable });
                self.add_assumption(Binding::Meaning(variable, variable));
            }
        }
        let scheme: TypeId = self.tables.forall(quantifiers, body);
        self.add_assumption(Binding::Variable(name, scheme));
        self.scope.bind(Namespace::Value, name, Meaning::Variable);
        Ok(())
    }

    /// The two sides of each equation.
    pub fn equations(&mut self, equations: &[Equation]) -> Resolved<Vec<(TypeId, TypeId)>> {
        let mut side = |ty: &tree::Type| {
            self.in_place(TypePlace::Assumption, |it| it.type_without_aliases(ty))
                .map_err(Error::without_verdict)
        };
        let mut sides: Vec<(TypeId, TypeId)> = Vec::new();
        for equation in equations {
            sides.push((side(&equation.left)?, side(&equation.right)?));
        }
        Ok(sides)
    }
}
