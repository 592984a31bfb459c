//! Substitutions of types for variables, and equations between types.

use super::prelude::*;

/// The most bindings that a composition is written out with.
const SHORT: usize = 5;

/// Its bindings apply all at once. They are kept in the order in which they were found.
#[derive(Clone, Debug, Default)]
pub(super) struct Substitution(Vec<(TypeId, TypeId)>);

impl Substitution {
    pub fn iter(&self) -> impl Iterator<Item = (TypeId, TypeId)> {
        self.0.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<(TypeId, TypeId)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (TypeId, TypeId)>>(bindings: I) -> Self {
        Self(bindings.into_iter().collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Equation {
    pub left: TypeId,
    pub right: TypeId,
    /// The term to blame if it has no solution.
    pub origin: Option<TermId>,
}

impl Equation {
    pub fn new(left: TypeId, right: TypeId, origin: TermId) -> Self {
        let origin = Some(origin);
        Self {
            left,
            right,
            origin,
        }
    }

    /// An equation that follows from this one.
    pub fn with(self, left: TypeId, right: TypeId) -> Self {
        Self {
            left,
            right,
            ..self
        }
    }
}

impl From<Equation> for Line {
    fn from(equation: Equation) -> Self {
        math!("# = #", equation.left, equation.right).grouped()
    }
}

impl Run {
    /// Sτ
    pub fn apply(&mut self, s: &Substitution, ty: TypeId) -> TypeId {
        self.apply_all(s, &[ty])[0]
    }

    pub fn apply_all(&mut self, s: &Substitution, types: &[TypeId]) -> Vec<TypeId> {
        if s.is_empty() {
            return types.to_vec();
        }
        let mut images: FxHashMap<TypeId, TypeId> = s.iter().collect();
        let later = FxHashMap::default();
        let image = |ty: &TypeId| image(&mut self.tables, &later, &mut images, *ty);
        let result: Vec<TypeId> = types.iter().map(image).collect();
        self.spend(images.len() + types.len());
        result
    }

    pub fn apply_to_equations(&mut self, s: &Substitution, all: &[Equation]) -> Vec<Equation> {
        let sides: Vec<TypeId> = all.iter().flat_map(|e| [e.left, e.right]).collect();
        let sides: Vec<TypeId> = self.apply_all(s, &sides);
        let pairs = all.iter().zip(sides.chunks(2));
        pairs.map(|(e, sides)| e.with(sides[0], sides[1])).collect()
    }

    pub fn apply_to_equation(&mut self, s: &Substitution, equation: Equation) -> Equation {
        self.apply_to_equations(s, &[equation])[0]
    }

    /// SΓ
    pub fn apply_to_context(&mut self, s: &Substitution, context: ContextId) -> ContextId {
        if s.is_empty() {
            return context;
        }
        let bindings = self.tables.between(Tables::EMPTY, context);
        let mut bindings: Vec<Binding> = bindings.into_iter().cloned().collect();
        let before: Vec<Binding> = bindings.clone();
        let mut slots: Vec<&mut TypeId> = bindings.iter_mut().filter_map(open_type).collect();
        let types: Vec<TypeId> = slots.iter().map(|slot| **slot).collect();
        (slots.iter_mut().zip(self.apply_all(s, &types))).for_each(|(slot, ty)| **slot = ty);
        let same: usize = before
            .iter()
            .zip(&bindings)
            .take_while(|(a, b)| a == b)
            .count();
        let base: ContextId = (same..bindings.len()).fold(context, |at, _| self.tables[at].parent);
        (bindings.drain(same..)).fold(base, |context, binding| self.extend(context, binding))
    }

    /// The solution so far, as one substitution.
    pub fn solution(&mut self) -> Substitution {
        let (solution, mut images) = (&self.findings.solution, FxHashMap::default());
        let solved = |a: &TypeId| (*a, image(&mut self.tables, solution, &mut images, *a));
        let solved: Substitution = solution.keys().map(solved).collect();
        self.spend(images.len());
        solved
    }

    /// S₂ ∘ S₁, which applies S₁ first.
    pub fn compose(&mut self, second: &Substitution, first: &Substitution) -> Substitution {
        let (domain, range): (Vec<TypeId>, Vec<TypeId>) = first.iter().unzip();
        let range: Vec<TypeId> = self.apply_all(second, &range);
        self.spend(domain.len());
        // An eliminated variable never comes back, so the two domains are disjoint.
        domain.into_iter().zip(range).chain(second.iter()).collect()
    }

    /// The bindings of a composition, if they are few enough to repeat at each step.
    pub fn spelled_out(&self, s: &Substitution) -> Option<Line> {
        (s.len() <= SHORT).then(|| self.written(s))
    }

    /// Shows the outcome of unification, and returns its name.
    pub fn show_unifier(&mut self, unifier: &Substitution) -> Result<Line> {
        let name = math!(self.letters.substitution);
        let formula = math!("# = #", &name, self.written(unifier));
        self.say(formula, words!("the unifier"))?;
        Ok(name)
    }

    pub fn written(&self, s: &Substitution) -> Line {
        let [around, binding] = self.letters.bindings;
        let bindings = Line::commas(s.iter().map(|(a, ty)| math!(binding, a, ty)));
        match s.is_empty() && around.starts_with('{') {
            true => math!("∅"),
            false => math!(around, bindings).grouped(),
        }
    }
}

/// The type in a binding, unless it is sure to have no free variable.
pub(super) fn open_type(binding: &mut Binding) -> Option<&mut TypeId> {
    match binding {
        Binding::Variable(_, ty) | Binding::Meaning(_, ty) => Some(ty),
        _ => None,
    }
}

/// Replaces what has `images`, and what is in `later` by the image of its type there. No quantifier
/// is ever in a substitution's domain or range, so a scheme needs no renaming.
fn image(
    tables: &mut Tables,
    later: &FxHashMap<TypeId, TypeId>,
    images: &mut FxHashMap<TypeId, TypeId>,
    ty: TypeId,
) -> TypeId {
    if let Some(known) = images.get(&ty) {
        return *known;
    }
    let result: TypeId = deep(|| match tables[ty].clone() {
        Type::Var(_) => (later.get(&ty)).map_or(ty, |ty| image(tables, later, images, *ty)),
        Type::Con(head, mut arguments) => {
            (arguments.iter_mut()).for_each(|a| *a = image(tables, later, images, *a));
            tables.con(head, arguments)
        }
        Type::Forall(quantifiers, body) => {
            let body: TypeId = image(tables, later, images, body);
            tables.forall(quantifiers.into(), body)
        }
    });
    images.insert(ty, result);
    result
}
