//! Functions and definitions.
//!
//! System F binds only variables. So a tuple pattern becomes one variable, and a `let` of its
//! projections: `λ(x, y). e` is `λp. let x = p.1 and y = p.2 in e`.

use super::Elaborator;
use super::terms::Coercion;
use crate::base::error::Error;
use crate::ir::view::{Definitions, Pattern};
use crate::kernel::certificate::{NameId, Rule, Step, StepId, TermId, Type, TypeId};
use crate::system_f::builder::Group;
use crate::system_f::translation::Scheme;

/// A pattern, as System F binds it.
struct FlatPattern {
    /// The System F name of the whole value.
    whole: NameId,
    /// Whether that is the pattern's own variable, and not `_` or a name that we made up.
    is_variable: bool,
    /// The variables inside tuples, from left to right.
    components: Vec<Component>,
}

/// A variable inside a tuple pattern.
struct Component {
    /// In System F.
    name: NameId,
    /// The positions that lead to it, outermost first.
    path: Vec<u32>,
}

/// A component to be defined as a projection of the System F variable `whole`.
struct Projection {
    whole: NameId,
    component: Component,
    /// The component's scheme in ML.
    scheme: TypeId,
}

impl FlatPattern {
    /// How many variables the ML pattern binds.
    fn variable_count(&self) -> usize {
        self.components.len() + usize::from(self.is_variable)
    }

    /// Its components, given the ML scheme of each.
    fn projections(self, schemes: &[TypeId]) -> impl Iterator<Item = Projection> {
        let whole: NameId = self.whole;
        let components = self.components.into_iter().zip(schemes);
        components.map(move |(component, &scheme)| Projection {
            whole,
            component,
            scheme,
        })
    }
}

impl Elaborator<'_> {
    /// `λparameter. body`, which `step` types.
    pub(super) fn lambda(
        &mut self,
        step: &Step,
        parameter: TermId,
        body: StepId,
    ) -> Result<StepId, Error> {
        let parameter_type: TypeId = match &self.ml[step.ty] {
            Type::Con(_, ends) if let [parameter, _] = ends[..] => parameter,
            _ => unreachable!("the kernel gives a function only an arrow type"),
        };
        let pattern: FlatPattern = self.flatten(parameter, 0);
        let name: NameId = pattern.whole;
        let parameter_type: TypeId = self.bind(name, Scheme::monomorphic(parameter_type))?;
        let bound: Vec<TypeId> = self.schemes_bound_between(step.context, self.ml[body].context);
        let projections: Option<Group> = self.projections(pattern.projections(&bound))?;
        let body: StepId = self.let_in(Vec::from_iter(projections), body)?;
        self.forget_schemes(&[name]);
        self.builder.lambda(name, parameter_type, body)
    }

    /// `let group in …` for each group, around the term of `body`.
    pub(super) fn let_in(&mut self, groups: Vec<Group>, body: StepId) -> Result<StepId, Error> {
        let mut term: StepId = self.term(body)?;
        for group in groups.into_iter().rev() {
            self.forget_schemes(&group.names);
            term = self.builder.let_in(group, term);
        }
        Ok(term)
    }

    /// The definitions of a `let`, and then the components that its patterns take from them, with
    /// their names in scope. `bound` has the ML scheme of each variable of the patterns.
    ///
    /// A `let rec` is polymorphic inside too, and passes its type parameters on to each call.
    pub(super) fn definitions(
        &mut self,
        definitions: Definitions,
        premises: &[StepId],
        mut bound: &[TypeId],
    ) -> Result<Vec<Group>, Error> {
        let mut values: Vec<StepId> = premises.to_vec();
        values.retain(|&premise| self.ml[premise].rule != Rule::Pattern);

        let mut group = Group {
            is_recursive: definitions.is_recursive,
            ..Group::default()
        };
        let mut schemes: Vec<Scheme> = Vec::new();
        let mut projections: Vec<Projection> = Vec::new();
        for (position, (definition, &value)) in definitions.iter().zip(&values).enumerate() {
            let pattern: FlatPattern = self.flatten(definition.pattern, position);
            let (own, later) = bound.split_at(pattern.variable_count().min(bound.len()));
            bound = later;
            group.names.push(pattern.whole);
            schemes.push(self.scheme_of_whole(&pattern, value, own));
            projections.extend(pattern.projections(own));
        }

        if group.is_recursive {
            self.bind_all(&group.names, &schemes)?;
        }
        for (&value, scheme) in values.iter().zip(&schemes) {
            group
                .values
                .push(self.coerced(value, scheme, Coercion::Generalization)?);
        }
        if !group.is_recursive {
            self.bind_all(&group.names, &schemes)?;
        }
        let mut groups: Vec<Group> = vec![group];
        groups.extend(self.projections(projections)?);
        Ok(groups)
    }

    /// The scheme for the whole value of a definition. It must quantify all that any variable of the
    /// pattern does, since each is projected from it.
    fn scheme_of_whole(
        &self,
        pattern: &FlatPattern,
        value: StepId,
        variable_schemes: &[TypeId],
    ) -> Scheme {
        let (own_quantifiers, body) = self.ml.scheme(self.ml[value].ty);
        let mut quantifiers: Vec<TypeId> = Vec::new();
        if !pattern.is_variable {
            quantifiers.extend(own_quantifiers);
        }
        for &scheme in variable_schemes {
            let (of_variable, _) = self.ml.scheme(scheme);
            quantifiers.extend(of_variable);
        }
        quantifiers.sort_unstable();
        Scheme::quantifying(self.ml, &quantifiers, body)
    }

    fn bind_all(&mut self, names: &[NameId], schemes: &[Scheme]) -> Result<(), Error> {
        for (&name, scheme) in names.iter().zip(schemes) {
            self.bind(name, scheme.clone())?;
        }
        Ok(())
    }

    /// The pattern at a position of its binder, as a name and the components to take from it.
    fn flatten(&mut self, pattern: TermId, position: usize) -> FlatPattern {
        let mut components: Vec<Component> = Vec::new();
        let mut pending: Vec<(TermId, Vec<u32>)> = vec![(pattern, Vec::new())];
        while let Some((pattern, path)) = pending.pop() {
            match self.ml.pattern(pattern) {
                Pattern::Variable(name) if path.is_empty() => {
                    return FlatPattern {
                        whole: self.name(name),
                        is_variable: true,
                        components,
                    };
                }
                Pattern::Variable(name) => components.push(Component {
                    name: self.name(name),
                    path,
                }),
                Pattern::Annotated { inner, .. } => pending.push((inner, path)),
                Pattern::Tuple(parts) => {
                    for (index, &part) in parts.iter().enumerate().rev() {
                        pending.push((part, [&path[..], &[index as u32]].concat()));
                    }
                }
                _ => {}
            }
        }
        let whole: NameId = if components.is_empty() {
            self.builder.name("_")
        } else {
            self.name_for_tuple(position)
        };
        FlatPattern {
            whole,
            is_variable: false,
            components,
        }
    }

    /// `p`, `p1`, `p2`, …, with primes until the program has no such name.
    fn name_for_tuple(&mut self, position: usize) -> NameId {
        let mut name: String = match position {
            0 => "p".into(),
            _ => format!("p{position}"),
        };
        while self.program_names.contains(name.as_str()) {
            name.push('\'');
        }
        self.builder.name(&name)
    }

    /// One `let` for all the components, if there are any, with their names in scope.
    fn projections(
        &mut self,
        projections: impl IntoIterator<Item = Projection>,
    ) -> Result<Option<Group>, Error> {
        let mut group = Group::default();
        let mut schemes: Vec<Scheme> = Vec::new();
        for Projection {
            whole,
            component,
            scheme,
        } in projections
        {
            let scheme = Scheme::of(self.ml, scheme);
            group
                .values
                .push(self.projection(whole, &component.path, &scheme)?);
            group.names.push(component.name);
            schemes.push(scheme);
        }
        if group.names.is_empty() {
            return Ok(None);
        }
        self.bind_all(&group.names, &schemes)?;
        Ok(Some(group))
    }

    /// `Λᾱ. (whole [ᾱ]).path`, which has the given scheme.
    fn projection(
        &mut self,
        whole: NameId,
        path: &[u32],
        scheme: &Scheme,
    ) -> Result<StepId, Error> {
        let tuple_scheme: &Scheme = self
            .scheme_of(whole)
            .expect("a tuple is bound before its components");
        let tuple_type = Scheme::monomorphic(tuple_scheme.body);
        let component_type = Scheme::monomorphic(scheme.body);
        self.coerce(
            &component_type,
            scheme,
            Coercion::Generalization,
            |elaborator| {
                let mut term: StepId = elaborator.variable(whole, &tuple_type)?;
                for &index in path {
                    term = elaborator.builder.project(term, index);
                }
                Ok(term)
            },
        )
    }
}
