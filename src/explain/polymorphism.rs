//! What every algorithm does alike with schemes: instantiation at a variable, and generalisation
//! at the end of a `let` or a `∀`.

use super::binders::Patterns;
use super::language::recursive_scheme;
use super::prelude::*;

/// A `let` whose definitions are being typed.
pub(super) struct Opened {
    /// The context of the definitions.
    pub context: ContextId,
    /// For each definition, the type of its pattern, or `None` for a plain `let x`.
    expected: Vec<Option<TypeId>>,
    /// Each definition taken so far, with its type.
    pub found: Vec<(TermId, TypeId)>,
    pub patterns: Patterns,
}

impl Opened {
    /// The type that the next definition must have, if its pattern says.
    pub fn expected(&self) -> Option<TypeId> {
        self.expected[self.found.len()]
    }
}

impl Run {
    /// The type of the variable `term`, which is a fresh instance of Γ(x), and a note that says so.
    pub fn instance(
        &mut self,
        context: ContextId,
        x: NameId,
        term: TermId,
    ) -> Result<(TypeId, Line)> {
        let Some(scheme) = self.lookup(context, x) else {
            let shown: Line = self.context(context, None)?;
            return Err(self.unbound(shown, term));
        };
        let ty: TypeId = self.instantiate(scheme);
        let is_constant: bool = self.constants.contains_key(&x);
        Ok((ty, self.instantiated(scheme, is_constant)))
    }

    pub fn instantiate(&mut self, scheme: TypeId) -> TypeId {
        let (quantifiers, body) = self.tables.scheme(scheme);
        let quantifiers: Vec<TypeId> = quantifiers.to_vec();
        let renaming: Substitution = quantifiers.into_iter().map(|a| (a, self.fresh())).collect();
        self.apply(&renaming, body)
    }

    /// The note on an instance just made. It gives a constant's scheme, as no context does.
    pub fn instantiated(&mut self, scheme: TypeId, is_constant: bool) -> Line {
        if !matches!(self.tables[scheme], Type::Forall(..)) {
            return Line::default();
        }
        let fresh = Line::commas(self.take_fresh());
        match is_constant {
            true => words!("instantiate # with # fresh", scheme, fresh),
            false => words!("instantiate with # fresh", fresh),
        }
    }

    /// The failure at a variable that the context lacks.
    pub fn unbound(&mut self, context: Line, variable: TermId) -> Error {
        let formula = math!("# ∉ dom(#)", variable, context);
        self.fail(formula, words!("unbound variable #", variable), variable)
    }

    /// Starts a `let`. A recursive name gets a fresh variable, or the scheme that it asserts.
    pub fn open(&mut self, context: ContextId, group: &Group) -> Opened {
        let (mut context, _) = self.scope(context, group.term);
        let mut patterns = Patterns::default();
        let mut expected: Vec<Option<TypeId>> = Vec::new();
        for &[pattern, definition] in &group.bindings {
            let ty: Option<TypeId> = match self.tables[pattern].form {
                Form::Var(x) if group.recursive => {
                    let scheme: TypeId = self.declare(context, definition);
                    context = self.bind(context, &[(x, scheme)]);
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

    fn declare(&mut self, context: ContextId, definition: TermId) -> TypeId {
        let Some(written) = recursive_scheme(&self.tables, definition) else {
            return self.fresh();
        };
        let quantifiers: Vec<TypeId> = language::annotation_variables(&self.tables, definition);
        let mut outer: Vec<TypeId> = self.variables(&[written]);
        outer.retain(|a| !quantifiers.contains(a));
        // Each has a meaning, since a wildcard here is refused before the algorithm starts.
        let meaning = |a: TypeId| Some((a, self.meaning(context, a)?));
        let meanings: Substitution = outer.into_iter().filter_map(meaning).collect();
        let body: TypeId = self.apply(&meanings, written);
        self.tables.forall(quantifiers, body)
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

    /// Ends a `let` whose equations `s` solves: generalises each name, and adds it to Γ.
    /// `shown` is how the algorithm writes SΓ, and `name` how it writes S before a type, if at all.
    pub fn close(
        &mut self,
        context: ContextId,
        [shown, name]: [Line; 2],
        opened: Opened,
        s: &Substitution,
    ) -> Result<ContextId> {
        let free: FxHashSet<TypeId> = self.free(context, s);
        let found = opened.found.iter().map(|(e, ty)| (*e, self.apply(s, *ty)));
        let found: Vec<(TermId, TypeId)> = found.collect();
        let weak: FxHashSet<TypeId> = self.held_back(&found).into_iter().collect();
        let never: bool = self.tables.system.generalization == Generalization::Never;
        let mut names: Vec<(NameId, TypeId)> = opened.patterns.names;
        for (_, ty) in &mut names {
            let given: TypeId = *ty;
            *ty = self.apply(s, given);
            if never {
                continue;
            }
            let (fixed, local): (Vec<TypeId>, Vec<TypeId>) =
                (self.variables(&[*ty]).into_iter()).partition(|a| free.contains(a));
            let (held, quantifiers): (Vec<TypeId>, Vec<TypeId>) =
                local.into_iter().partition(|a| weak.contains(a));
            let note: Line =
                generalizing(&quantifiers, about(&fixed, "# free in the context"), &held);
            let applied: Line = match *ty == given || name.is_empty() {
                true => given.into(),
                false => math!("#(#)", &name, given),
            };
            let closure: Line = (self.letters.closure)(shown.clone(), applied);
            *ty = self.tables.forall(quantifiers, *ty);
            self.say(math!("# = #", closure.grouped(), *ty), note)?;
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
        let weak: Vec<TypeId> = self.held_back(&[(term, ty)]);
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

/// The note on a generalisation: what it quantifies, what is `kept` from outside, and what the
/// value restriction holds back.
pub(super) fn generalizing(quantifiers: &[TypeId], kept: Line, held: &[TypeId]) -> Line {
    let held: Line = about(held, "not a value, so do not generalise #");
    Line::remarks([about(quantifiers, "generalise #"), kept, held])
        .or(words!("nothing to generalise"))
}
