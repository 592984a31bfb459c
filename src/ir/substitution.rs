//! The one substitution outside the kernel, for types and schemes that may be shared or cyclic.
//!
//! Each row is visited once, so a shared type is never expanded into a tree. Two cyclic results
//! may be equal and yet be different rows; `minimal` merges them.

use super::tables::Tables;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::kernel::certificate::{Head, Type, TypeId};
use rustc_hash::FxHashMap;

/// `[α₁ ↦ τ₁, …, αₙ ↦ τₙ]`. The bindings apply all at once, and keep their order for display.
#[derive(Clone, Debug, Default)]
pub(crate) struct Substitution {
    bindings: Vec<(TypeId, TypeId)>,
}

impl Substitution {
    /// `[variable ↦ image]`
    pub fn single(variable: TypeId, image: TypeId) -> Self {
        Self::from_iter([(variable, image)])
    }

    /// Each variable with its image.
    pub fn iter(&self) -> impl Iterator<Item = (TypeId, TypeId)> {
        self.bindings.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }
}

impl FromIterator<(TypeId, TypeId)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (TypeId, TypeId)>>(bindings: I) -> Self {
        let bindings = bindings.into_iter().collect();
        Self { bindings }
    }
}

/// Applies one substitution to any number of types, and remembers the rows that they share.
///
/// Under a scheme it leaves the quantified variables alone, but it does not rename them. So no
/// image may mention a variable that such a scheme quantifies.
pub(crate) struct Substituter {
    bindings: FxHashMap<TypeId, TypeId>,
    /// Whether the bindings also apply to each other's images.
    is_triangular: bool,
    /// The image of each row visited. One that is still being built has none, until a cycle leads
    /// back to it.
    images: FxHashMap<TypeId, Option<TypeId>>,
}

impl Substituter {
    /// For bindings that apply all at once.
    pub fn new(bindings: impl IntoIterator<Item = (TypeId, TypeId)>) -> Self {
        Self {
            bindings: bindings.into_iter().collect(),
            is_triangular: false,
            images: FxHashMap::default(),
        }
    }

    /// For bindings whose images may mention other bound variables, as a unifier finds them:
    /// `[α ↦ β list, β ↦ int]` takes α to `int list`. No variable may lead back to itself.
    pub fn triangular(bindings: impl IntoIterator<Item = (TypeId, TypeId)>) -> Self {
        Self {
            is_triangular: true,
            ..Self::new(bindings)
        }
    }

    /// How many rows it has handled so far, for a caller that keeps to a work limit.
    pub fn work(&self) -> usize {
        self.bindings.len() + self.images.len()
    }

    /// The image of a type or a scheme.
    pub fn apply(&mut self, tables: &mut Tables, ty: TypeId) -> TypeId {
        if let Some(image) = self.images.get_mut(&ty) {
            // A row that meets itself needs its image before that is built, so reserve a row.
            return *image.get_or_insert_with(|| tables.variable(None));
        }
        let image: TypeId = deep(|| match (self.bindings.get(&ty), &tables[ty]) {
            (Some(&image), _) if self.is_triangular => self.apply(tables, image),
            (Some(&image), _) => image,
            (None, Type::Var(_)) => ty,
            (None, Type::Con(head, arguments)) => {
                let (head, arguments) = (*head, arguments.clone());
                self.apply_to_constructor(tables, ty, head, arguments)
            }
            (None, Type::Forall(..)) => self.apply_to_scheme(tables, ty),
        });
        self.images.insert(ty, Some(image));
        image
    }

    fn apply_to_constructor(
        &mut self,
        tables: &mut Tables,
        ty: TypeId,
        head: Head,
        mut arguments: Box<[TypeId]>,
    ) -> TypeId {
        self.images.insert(ty, None);
        for argument in &mut arguments {
            *argument = self.apply(tables, *argument);
        }
        let Some(reserved) = self.images[&ty] else {
            return tables.con(head, arguments);
        };
        tables.types[reserved.row()] = Type::Con(head, arguments);
        reserved
    }

    fn apply_to_scheme(&mut self, tables: &mut Tables, scheme: TypeId) -> TypeId {
        let (quantifiers, body) = tables.scheme(scheme);
        let quantifiers: Vec<TypeId> = quantifiers.to_vec();
        let hides_a_binding = quantifiers.iter().any(|a| self.bindings.contains_key(a));
        let body: TypeId = if hides_a_binding {
            self.without(&quantifiers).apply(tables, body)
        } else {
            self.apply(tables, body)
        };
        tables.forall(quantifiers, body)
    }

    /// The same bindings but for those of `variables`. The images so far do not hold for it.
    fn without(&self, variables: &[TypeId]) -> Self {
        let mut bindings = self.bindings.clone();
        for variable in variables {
            bindings.remove(variable);
        }
        Self {
            is_triangular: self.is_triangular,
            ..Self::new(bindings)
        }
    }
}

impl Tables {
    /// `ty` with each of the variables `from` replaced by the type at the same position of `to`.
    pub fn replaced(&mut self, ty: TypeId, from: &[TypeId], to: &[TypeId]) -> TypeId {
        if from.is_empty() {
            return ty;
        }
        let bindings = from.iter().copied().zip(to.iter().copied());
        Substituter::new(bindings).apply(self, ty)
    }

    /// `μ variable. body`, which is written at `span`: the type that is `body` with itself in the
    /// place of `variable`.
    pub fn knot(&mut self, variable: TypeId, body: TypeId, span: Span) -> Result<TypeId, Error> {
        if !self.variables_of(&[body]).contains(&variable) {
            return Ok(body);
        }
        if !self.system.recursive_types || variable == body {
            let hint = "with --recursive-types, a type may contain itself under a constructor";
            return Err(Error::ill_typed(span, "this type contains itself").note(hint));
        }
        let reserved: TypeId = self.variable(None);
        let body: TypeId = self.replaced(body, &[variable], &[reserved]);
        self.types[reserved.row()] = self[body].clone();
        Ok(reserved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::certificate::{Generalization, Language, System};

    /// Tables that allow recursive types, and two variables in them.
    fn tables() -> (Tables, TypeId, TypeId) {
        let mut tables = Tables::new(System {
            language: Language::Paper,
            generalization: Generalization::Always,
            recursive_types: true,
        });
        let alpha = tables.variable(None);
        let beta = tables.variable(None);
        (tables, alpha, beta)
    }

    #[test]
    fn bindings_apply_all_at_once() {
        let (mut tables, alpha, beta) = tables();
        let ty = tables.arrow(alpha, beta);
        let swapped = tables.replaced(ty, &[alpha, beta], &[beta, alpha]);
        assert_eq!(swapped, tables.arrow(beta, alpha));
    }

    #[test]
    fn triangular_bindings_apply_to_each_other() {
        let (mut tables, alpha, beta) = tables();
        let int = tables.con(Head::Int, []);
        let list = tables.con(Head::List, [beta]);
        let mut substituter = Substituter::triangular([(alpha, list), (beta, int)]);
        let image = substituter.apply(&mut tables, alpha);
        assert_eq!(image, tables.con(Head::List, [int]));
    }

    #[test]
    fn a_scheme_keeps_its_quantified_variables() {
        let (mut tables, alpha, beta) = tables();
        let int = tables.con(Head::Int, []);
        let body = tables.arrow(alpha, beta);
        let scheme = tables.forall(vec![alpha], body);
        let image = tables.replaced(scheme, &[alpha, beta], &[int, int]);
        let expected_body = tables.arrow(alpha, int);
        assert_eq!(image, tables.forall(vec![alpha], expected_body));
    }

    #[test]
    fn a_shared_type_is_not_expanded() {
        let (mut tables, alpha, beta) = tables();
        let mut tower = |leaf| (0..100).fold(leaf, |ty, _| tables.arrow(ty, ty));
        let over_alpha = tower(alpha);
        let over_beta = tower(beta);
        assert_eq!(tables.replaced(over_alpha, &[alpha], &[beta]), over_beta);
    }

    #[test]
    fn a_cyclic_type_stays_cyclic() {
        let (mut tables, alpha, beta) = tables();
        let int = tables.con(Head::Int, []);
        let body = tables.arrow(beta, alpha);
        let cyclic = tables.knot(alpha, body, Span::default()).unwrap();
        let image = tables.replaced(cyclic, &[beta], &[int]);
        assert_eq!(tables[image], Type::Con(Head::Arrow, [int, image].into()));
    }
}
