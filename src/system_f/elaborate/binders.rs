//! Functions and definitions. A tuple pattern becomes a variable, and a `let` of its projections.

use super::*;
use std::iter::zip;

/// A variable of a pattern, with the components that lead to it.
type Leaf = (NameId, Vec<u32>);

impl Elaborator<'_> {
    pub fn function(&mut self, step: &ml::Step, pattern: TermId, body: StepId) -> Built {
        let ml::Type::Con(_, arrow) = &self.c[step.ty] else {
            unreachable!("the kernel accepts Abs only at an arrow");
        };
        let (name, leaves) = self.pattern(pattern, 0);
        let parameter: TypeId = self.bind(name, Scheme::of(self.c, arrow[0]))?;
        let bound = self.c.bound_between(step.context, self.c[body].context);
        let components = zip(leaves, bound).map(|(leaf, (_, ty))| (name, leaf, ty));
        let group: Option<Group> = self.components(components.collect())?;
        let body: StepId = self.let_in(group.into_iter().collect(), body)?;
        self.forget(&[name]);
        self.derivation.abs(name, parameter, body)
    }

    pub fn let_in(&mut self, groups: Vec<Group>, body: StepId) -> Built {
        let body: StepId = self.step(body)?;
        Ok(groups.into_iter().rfold(body, |body, group| {
            self.forget(&group.names);
            self.derivation.let_in(group, body)
        }))
    }

    /// The name that stands for the whole of the nth pattern of a binder, and the variables that
    /// are then projected from it.
    fn pattern(&mut self, pattern: TermId, nth: usize) -> (NameId, Vec<Leaf>) {
        let (c, mut leaves) = (self.c, Vec::<Leaf>::new());
        let mut pending: Vec<(TermId, Vec<u32>)> = vec![(pattern, Vec::new())];
        while let Some((term, path)) = pending.pop() {
            let parts = c[term].parts.iter().enumerate().rev();
            match c[term].form {
                ml::Form::Var(x) if path.is_empty() => return (self.name(x), leaves),
                ml::Form::Var(x) => leaves.push((self.name(x), path)),
                ml::Form::Tuple => {
                    pending
                        .extend(parts.map(|(i, part)| (*part, [&path[..], &[i as u32]].concat())));
                }
                _ => pending.extend(parts.map(|(_, part)| (*part, path.clone()))),
            }
        }
        let mut name: String = match nth {
            _ if leaves.is_empty() => return (self.derivation.name("_"), leaves),
            0 => "p".into(),
            _ => format!("p{nth}"),
        };
        while self.taken.contains(&name[..]) {
            name.push('\'');
        }
        (self.derivation.name(&name), leaves)
    }

    /// Binds variables to components of tuples: each tuple's name, the leaf, and its scheme.
    fn components(
        &mut self,
        components: Vec<(NameId, Leaf, TypeId)>,
    ) -> Result<Option<Group>, Error> {
        let (mut group, mut schemes) = (Group::default(), Vec::<Scheme>::new());
        for (whole, (name, path), scheme) in components {
            let to = Scheme::of(self.c, scheme);
            let body: TypeId = self.schemes[&whole]
                .last()
                .map_or(to.body, |scheme| scheme.body);
            let plain = |body: TypeId| Scheme::new(self.c, &[], body);
            let (from, tuple) = (plain(to.body), plain(body));
            let definition: StepId = self.coerce([&from, &to], true, |this| {
                let tuple: StepId = this.variable(whole, &tuple)?;
                let project = |tuple: StepId, i: u32| this.derivation.project(tuple, i);
                Ok(path.into_iter().fold(tuple, project))
            })?;
            group.definitions.push(definition);
            group.names.push(name);
            schemes.push(to);
        }
        self.bind_all(&group.names, &schemes)?;
        Ok((!group.names.is_empty()).then_some(group))
    }

    fn bind_all(&mut self, names: &[NameId], schemes: &[Scheme]) -> Result<(), Error> {
        zip(names, schemes).try_for_each(|(x, scheme)| self.bind(*x, scheme.clone()).map(drop))
    }

    /// The definitions of a `let`, and then the components that its patterns take from them.
    /// A `let rec` is polymorphic inside too, and passes its type parameters on to each call.
    pub fn groups(
        &mut self,
        term: &ml::Term,
        premises: &[StepId],
        [before, after]: [ContextId; 2],
    ) -> Result<Vec<Group>, Error> {
        let c = self.c;
        let mut bound = c.bound_between(before, after).into_iter().map(|(_, ty)| ty);
        let definitions = premises
            .iter()
            .copied()
            .filter(|p| c[*p].rule != Rule::Pattern);
        let mut group = Group {
            rec: matches!(term.form, ml::Form::LetRec(_)),
            ..Group::default()
        };
        let (mut schemes, mut components) = (Vec::<Scheme>::new(), Vec::new());
        let pairs = term.parts.chunks_exact(2).zip(definitions.clone());
        for (nth, (pair, definition)) in pairs.enumerate() {
            let (name, leaves) = self.pattern(pair[0], nth);
            let (own, body) = c.scheme(c[definition].ty);
            let is_variable = leaves.is_empty() && self.derivation.certificate.name(name) != "_";
            let count: usize = leaves.len() + usize::from(is_variable);
            let parts: Vec<TypeId> = bound.by_ref().take(count).collect();
            let mut quantifiers: Vec<TypeId> = if is_variable {
                Vec::new()
            } else {
                own.to_vec()
            };
            quantifiers.extend(parts.iter().flat_map(|part| c.scheme(*part).0));
            quantifiers.sort_unstable();
            schemes.push(Scheme::new(c, &quantifiers, body));
            components.extend(zip(leaves, parts).map(|(leaf, ty)| (name, leaf, ty)));
            group.names.push(name);
        }
        if group.rec {
            self.bind_all(&group.names, &schemes)?;
        }
        for (scheme, definition) in schemes.iter().zip(definitions) {
            group
                .definitions
                .push(self.generalized(definition, scheme)?);
        }
        if !group.rec {
            self.bind_all(&group.names, &schemes)?;
        }
        let projections: Option<Group> = self.components(components)?;
        Ok([group].into_iter().chain(projections).collect())
    }
}
