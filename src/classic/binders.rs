//! What every algorithm does alike at a binder or a variable: patterns, annotations,
//! instantiation, and opening and closing a `let` or a `∀`.

use super::generalization::{free_in, held_back, lookup, recursive_scheme};
use super::prelude::*;

/// Patterns that have been given types.
#[derive(Default)]
pub(super) struct Patterns {
    pub types: Vec<TypeId>,
    pub names: Vec<(NameId, TypeId)>,
    /// What their annotations demand, where that cannot simply be read off.
    pub equations: Vec<Equation>,
}

/// A `let` whose definitions are being typed.
pub(super) struct Opened {
    /// The context of the definitions.
    pub context: ContextId,
    /// For each definition, the type of its pattern, or `None` for a plain `let x`.
    expected: Vec<Option<TypeId>>,
    /// For each definition taken so far, its type.
    found: Vec<(TermId, TypeId)>,
    pub patterns: Patterns,
}

impl Opened {
    /// The type that the next definition must have, if its pattern says.
    pub fn expected(&self) -> Option<TypeId> {
        self.expected[self.found.len()]
    }

    /// Each definition with its type.
    pub fn definitions(&self) -> &[(TermId, TypeId)] {
        &self.found
    }
}

impl Run {
    /// Γ and one more binding. Equal contexts are one row, so that they get one name.
    pub fn extend(&mut self, parent: ContextId, binding: Binding) -> ContextId {
        let children: &mut Vec<ContextId> = self.extensions.entry(parent).or_default();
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

    /// The type of the variable `term`, with fresh variables for the quantifiers of its scheme,
    /// and a note that says so.
    pub fn instance(
        &mut self,
        context: ContextId,
        x: NameId,
        term: TermId,
    ) -> Result<(TypeId, Line)> {
        self.spend(context.row() / 16);
        match lookup(&self.tables, context, x) {
            Some(&(Binding::Variable(_, scheme) | Binding::Constant(_, scheme))) => {
                let ty: TypeId = self.instantiate(scheme);
                let note = (ty != scheme).then(|| words!("instantiate #", scheme));
                Ok((ty, note.unwrap_or_default()))
            }
            _ => {
                let context: Line = self.context(context, None)?;
                let formula = math!("# ∉ dom(#)", x, context);
                Err(self.fail(formula, words!("the variable # is unbound", x), term))
            }
        }
    }

    pub fn instantiate(&mut self, scheme: TypeId) -> TypeId {
        let (quantifiers, body) = self.tables.scheme(scheme);
        let quantifiers: Vec<TypeId> = quantifiers.to_vec();
        let renaming: Substitution = quantifiers.into_iter().map(|a| (a, self.fresh())).collect();
        self.apply(&renaming, body)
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
    fn pattern(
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
                self.result(p, &types)
            }
        });
        if let Form::Var(x) = form {
            to.names.push((x, ty));
        }
        let differing: Option<TypeId> = given.filter(|given| *given != ty);
        (to.equations).extend(differing.map(|given| Equation::new(ty, given, p)));
        self.record(p, ty)
    }

    /// Starts a `let`. A recursive name gets a fresh variable, or the scheme that it asserts.
    pub fn open(&mut self, context: ContextId, group: &Group) -> Opened {
        let (mut context, _) = self.scope(context, group.term);
        let mut patterns = Patterns::default();
        let mut expected: Vec<Option<TypeId>> = Vec::new();
        for &[pattern, definition] in &group.bindings {
            let ty: Option<TypeId> = match self.tables[pattern].form {
                Form::Var(x) if group.recursive => {
                    let (inner, scheme) = self.declare(context, definition);
                    context = self.bind(inner, &[(x, scheme)]);
                    (!matches!(self.tables[scheme], Type::Forall(..))).then_some(scheme)
                }
                Form::Var(_) | Form::Any => None,
                _ => Some(self.pattern(context, pattern, None, &mut patterns)),
            };
            expected.push(ty);
        }
        Opened {
            context,
            expected,
            found: Vec::new(),
            patterns,
        }
    }

    fn declare(&mut self, mut context: ContextId, definition: TermId) -> (ContextId, TypeId) {
        let Some(written) = recursive_scheme(&self.tables, definition) else {
            return (context, self.fresh());
        };
        let quantifiers: Vec<TypeId> = language::annotation_variables(&self.tables, definition);
        let mut meanings: Vec<(TypeId, TypeId)> = Vec::new();
        for a in self.variables(&[written]) {
            if !quantifiers.contains(&a) {
                // A wildcard gets a meaning too: the definition must agree with the scheme on it.
                let meaning: TypeId = self.meaning(context, a).unwrap_or_else(|| self.fresh());
                context = self.extend(context, Binding::Meaning(a, meaning));
                meanings.push((a, meaning));
            }
        }
        let body: TypeId = self.apply(&meanings.into_iter().collect(), written);
        (context, self.tables.forall(quantifiers, body))
    }

    /// Takes the type of the next definition. Returns the equation with its pattern, if any.
    pub fn define(&mut self, group: &Group, opened: &mut Opened, ty: TypeId) -> Vec<Equation> {
        let [pattern, definition] = group.bindings[opened.found.len()];
        let expected: Option<TypeId> = opened.expected();
        if matches!(self.tables[pattern].form, Form::Var(_) | Form::Any) {
            self.pattern(opened.context, pattern, Some(ty), &mut opened.patterns);
        }
        opened.found.push((definition, ty));
        let differing = expected.into_iter().filter(|expected| *expected != ty);
        (differing.map(|expected| Equation::new(expected, ty, definition))).collect()
    }

    /// ftv(SΓ)
    pub fn free(&mut self, context: ContextId, s: &Substitution) -> FxHashSet<TypeId> {
        let free: Vec<TypeId> = free_in(&self.tables, context);
        self.spend(context.row() + free.len());
        let images: Vec<TypeId> = self.apply_all(s, &free);
        self.variables(&images).into_iter().collect()
    }

    /// Ends a `let` whose equations `s` solves: generalises each name, and adds it to Γ.
    /// `shown` is how the algorithm writes SΓ.
    pub fn close(
        &mut self,
        context: ContextId,
        shown: Line,
        opened: Opened,
        s: &Substitution,
    ) -> Result<ContextId> {
        let free: FxHashSet<TypeId> = self.free(context, s);
        let found = opened.found.iter().map(|(e, ty)| (*e, self.apply(s, *ty)));
        let found: Vec<(TermId, TypeId)> = found.collect();
        let weak: FxHashSet<TypeId> = held_back(&self.tables, &found).into_iter().collect();
        let never: bool = self.tables.system.generalization == Generalization::Never;
        let mut names: Vec<(NameId, TypeId)> = opened.patterns.names;
        for (_, ty) in &mut names {
            *ty = self.apply(s, *ty);
            if never {
                continue;
            }
            let (fixed, local): (Vec<TypeId>, Vec<TypeId>) =
                (self.variables(&[*ty]).into_iter()).partition(|a| free.contains(a));
            let (held, quantifiers): (Vec<TypeId>, Vec<TypeId>) =
                local.into_iter().partition(|a| weak.contains(a));
            let note = Line::remarks([
                generalizing(&quantifiers),
                about(&fixed, "the context keeps #"),
                about(&held, "not a value, so # must stay"),
            ]);
            let closure: Line = (self.letters.closure)(shown.clone(), (*ty).into());
            *ty = self.tables.forall(quantifiers, *ty);
            self.say(math!("# = #", closure, *ty), note)?;
        }
        Ok(self.bind(context, &names))
    }

    /// Ends `∀ā. e`, where `e` has type `ty` once `s` is applied: the `rigid` variables must
    /// be generalisable. Returns an instance of the scheme.
    pub fn release(
        &mut self,
        context: ContextId,
        term: TermId,
        rigid: Vec<TypeId>,
        ty: TypeId,
        s: &Substitution,
    ) -> Result<TypeId> {
        let ty: TypeId = self.apply(s, ty);
        let free: FxHashSet<TypeId> = self.free(context, s);
        let weak: Vec<TypeId> = held_back(&self.tables, &[(term, ty)]);
        let scheme: TypeId = self.tables.forall(rigid.clone(), ty);
        let formula = math!("# : #", term, scheme);
        match rigid.iter().find(|a| free.contains(a) || weak.contains(a)) {
            Some(a) => return Err(self.escape(formula, *a, !free.contains(a), term)),
            None => self.say(formula, about(&rigid, "generalise the rigid #"))?,
        }
        Ok(self.instantiate(scheme))
    }

    /// The failure of a `∀` whose variable cannot be generalised.
    pub fn escape(&mut self, formula: Line, rigid: TypeId, weak: bool, term: TermId) -> Error {
        let reason: Line = match weak {
            true => words!("not a value, so the rigid # cannot be generalised", rigid),
            false => words!("the rigid # escapes its scope", rigid),
        };
        self.fail(formula, reason, term)
    }
}

/// A remark on some variables, unless there are none.
pub(super) fn about(variables: &[TypeId], remark: &'static str) -> Line {
    match variables {
        [] => Line::default(),
        _ => words!(remark, Line::commas(variables)),
    }
}

pub(super) fn generalizing(quantifiers: &[TypeId]) -> Line {
    match quantifiers {
        [] => words!("nothing to generalise"),
        _ => about(quantifiers, "generalise #"),
    }
}
