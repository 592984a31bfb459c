//! What every algorithm does alike at a binder: contexts, patterns, and annotation variables.

use super::operations;
use super::prelude::*;
use super::substitution::open_type;

/// Patterns that have been given types.
#[derive(Default)]
pub(super) struct Patterns {
    pub types: Vec<TypeId>,
    pub names: Vec<(NameId, TypeId)>,
    /// What their annotations demand, where that cannot simply be read off.
    pub equations: Vec<Equation>,
}

impl Run {
    /// Γ and one more binding. Equal contexts are one row, so that they get one name.
    pub fn extend(&mut self, parent: ContextId, mut binding: Binding) -> ContextId {
        let key = (parent, open_type(&mut binding).copied());
        let children: &mut Vec<ContextId> = self.extensions.entry(key).or_default();
        let same = |child: &&ContextId| self.tables[**child].binding == binding;
        let (known, searched) = (children.iter().rfind(same).copied(), children.len());
        let context: ContextId =
            known.unwrap_or_else(|| *children.push_mut(self.tables.context(parent, binding)));
        self.spend(1 + searched / 16);
        context
    }

    pub fn bind(&mut self, context: ContextId, names: &[(NameId, TypeId)]) -> ContextId {
        let bindings = names.iter().map(|(x, ty)| Binding::Variable(*x, *ty));
        bindings.fold(context, |context, binding| self.extend(context, binding))
    }

    /// Γ(x)
    pub fn lookup(&mut self, context: ContextId, x: NameId) -> Option<TypeId> {
        let (scheme, searched) = lookup(&self.tables, context, x);
        self.spend(searched / 4);
        scheme
    }

    /// The type that an annotation stands for. A variable with no meaning is a wildcard.
    pub fn annotation(&mut self, context: ContextId, written: TypeId) -> TypeId {
        let variables: Vec<TypeId> = self.variables(&[written]);
        let meaning = |a: TypeId| (a, self.meaning(context, a).unwrap_or_else(|| self.fresh()));
        let meanings: Substitution = variables.into_iter().map(meaning).collect();
        self.apply(&meanings, written)
    }

    pub fn meaning(&mut self, context: ContextId, variable: TypeId) -> Option<TypeId> {
        self.spend(context.row() / 16);
        let bindings: Vec<&Binding> = self.tables.between(Tables::EMPTY, context);
        bindings
            .into_iter()
            .rev()
            .find_map(|binding| match binding {
                Binding::Meaning(a, ty) if *a == variable => Some(*ty),
                _ => None,
            })
    }

    /// Gives a new variable to each annotation variable that `term` binds. The first to stand for
    /// a name has that name, so that the trace reads as the annotations do.
    pub fn scope(&mut self, mut context: ContextId, term: TermId) -> (ContextId, Vec<TypeId>) {
        let mut meanings: Vec<TypeId> = Vec::new();
        for variable in language::annotation_variables(&self.tables, term) {
            let meaning: TypeId = match self.tables[variable] {
                Type::Var(Some(name)) if self.borrowed.insert(name) => self.fresh_named(name),
                _ => self.fresh(),
            };
            context = self.extend(context, Binding::Meaning(variable, meaning));
            meanings.push(meaning);
        }
        if let Form::Rigid(_) = self.tables[term].form {
            self.rigid.extend(&meanings);
        }
        if !self.in_copy {
            (self.findings.meanings).insert(self.original(term), meanings.clone());
        }
        (context, meanings)
    }

    /// Passes through an `∃` that the program leaves implicit, so that it takes no step.
    pub fn unwrap_scope(&mut self, context: ContextId, term: TermId) -> (ContextId, TermId) {
        match (&self.tables[term].form, &self.tables[term].parts[..]) {
            (Form::Scope(_), &[body]) => (self.scope(context, term).0, body),
            _ => (context, term),
        }
    }

    /// Types a function's parameter. Returns the context of its body too.
    pub fn parameter(&mut self, context: ContextId, pattern: TermId) -> (ContextId, Patterns) {
        let mut patterns = Patterns::default();
        let ty: TypeId = self.pattern(context, pattern, None, &mut patterns);
        patterns.types.push(ty);
        (self.bind(context, &patterns.names), patterns)
    }

    /// Passes a `given` type down the pattern, so that `λx : τ` needs no variable and no equation.
    pub fn pattern(
        &mut self,
        at: ContextId,
        p: TermId,
        given: Option<TypeId>,
        to: &mut Patterns,
    ) -> TypeId {
        let Term { form, parts } = self.tables[p].clone();
        let ty: TypeId = deep(|| match form {
            Form::Var(_) | Form::Any => given.unwrap_or_else(|| self.fresh()),
            Form::Annot(written) => {
                let ty: TypeId = self.annotation(at, written);
                self.pattern(at, parts[0], Some(ty), to);
                ty
            }
            _ => {
                let components: Vec<TypeId> = match given.map(|ty| &self.tables[ty]) {
                    Some(Type::Con(Head::Tuple, all)) if all.len() == parts.len() => all.to_vec(),
                    _ => Vec::new(),
                };
                let part = |i: usize| self.pattern(at, parts[i], components.get(i).copied(), to);
                let types: Vec<TypeId> = (0..parts.len()).map(part).collect();
                operations::result(self, p, &types)
            }
        });
        if let Form::Var(x) = form {
            to.names.push((x, ty));
        }
        let differing: Option<TypeId> = given.filter(|given| *given != ty);
        (to.equations).extend(differing.map(|given| Equation::new(ty, given, p)));
        self.record(p, ty)
    }
}

/// The scheme of the innermost binding of a variable, and how many bindings were searched.
pub(super) fn lookup(
    tables: &Certificate,
    mut context: ContextId,
    x: NameId,
) -> (Option<TypeId>, usize) {
    let mut searched: usize = 0;
    while context != Tables::EMPTY {
        match tables[context].binding {
            Binding::Variable(y, scheme) | Binding::Constant(y, scheme) if y == x => {
                return (Some(scheme), searched);
            }
            _ => (context, searched) = (tables[context].parent, searched + 1),
        }
    }
    (None, searched)
}
