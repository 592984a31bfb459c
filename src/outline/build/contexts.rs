//! The context that the rules give the step being built.
//!
//! An item of the prelude is assumed when a line first mentions it, so the assumptions grow until
//! the end. Yet in a certificate a context must come after its parent. So the other contexts are
//! kept apart until then, under provisional numbers: 0 is the assumptions, whatever they come to be.

use super::Builder;
use crate::ir::Tables;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{Binding, Certificate, Context, ContextId, NameId, TypeId};
use crate::outline::assumptions::Assumption;
use rustc_hash::FxHashMap;

/// The provisional number of the assumptions.
const ASSUMPTIONS: ContextId = ContextId(0);

pub(super) struct Contexts {
    /// The contexts numbered 1, 2, and so on.
    added: Vec<Context>,
    current: ContextId,
    /// The variables that a judgement must show in its context, the outermost first.
    pub shown: Vec<Assumption>,
    /// For each name, the bindings in force that are no assumptions, the innermost last.
    bound: FxHashMap<NameId, Vec<Binding>>,
    /// The last assumption of each name, among the first `assumptions_seen`.
    assumed: FxHashMap<NameId, Binding>,
    assumptions_seen: usize,
    /// The context that binds each annotation variable whose meaning no step has shown yet.
    unsolved: FxHashMap<TypeId, ContextId>,
    /// The annotation variables that no `∃` or `∀` is written for.
    implicit: Vec<AnnotationVariable>,
}

/// An annotation variable in scope. An outline does not say what it stands for, so it stands for
/// its `namesake` in the judgements until a step about an annotation shows otherwise.
#[derive(Clone, Copy)]
pub(super) struct AnnotationVariable {
    namesake: TypeId,
    bound_by: ContextId,
}

/// A context to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    context: ContextId,
    shown: usize,
    scope_of_language: usize,
}

fn name_of(binding: &Binding) -> Option<NameId> {
    match *binding {
        Binding::Constant(name, _) | Binding::Variable(name, _) | Binding::Exception(name, _) => {
            Some(name)
        }
        _ => None,
    }
}

impl Contexts {
    pub fn new() -> Self {
        Self {
            added: Vec::new(),
            current: ASSUMPTIONS,
            shown: Vec::new(),
            bound: FxHashMap::default(),
            assumed: FxHashMap::default(),
            assumptions_seen: 0,
            unsolved: FxHashMap::default(),
            implicit: Vec::new(),
        }
    }

    pub fn current(&self) -> ContextId {
        self.current
    }

    pub fn has_grown_since(&self, mark: Mark) -> bool {
        self.current != mark.context
    }

    fn push(&mut self, binding: Binding) {
        if let Binding::Variable(name, scheme) = binding {
            self.shown.push(Assumption { name, scheme });
        }
        if let Some(name) = name_of(&binding) {
            self.bound.entry(name).or_default().push(binding.clone());
        }
        let parent: ContextId = self.current;
        self.added.push(Context { parent, binding });
        self.current = ContextId(self.added.len() as u32);
    }

    fn pop_to(&mut self, mark: Mark) {
        self.shown.truncate(mark.shown);
        while self.current > mark.context {
            let context: &Context = &self.added[self.current.row() - 1];
            if let Some(name) = name_of(&context.binding) {
                self.bound.entry(name).or_default().pop();
            }
            self.current = context.parent;
        }
    }

    /// The innermost binding of a name. The contexts of `certificate` are the assumptions so far.
    fn lookup(&mut self, certificate: &Certificate, name: NameId) -> Option<&Binding> {
        for context in &certificate.contexts[self.assumptions_seen..] {
            if let Some(name) = name_of(&context.binding) {
                self.assumed.insert(name, context.binding.clone());
            }
        }
        self.assumptions_seen = certificate.contexts.len();
        let innermost = self.bound.get(&name).and_then(|bindings| bindings.last());
        innermost.or_else(|| self.assumed.get(&name))
    }

    /// What an annotation variable stands for, as far as the steps so far have shown.
    pub fn meaning(&self, variable: AnnotationVariable) -> TypeId {
        match self.added[variable.bound_by.row() - 1].binding {
            Binding::Meaning(_, meaning) => meaning,
            _ => unreachable!("an annotation variable is bound by a meaning"),
        }
    }

    /// The implicit annotation variables that do not stand for their namesakes, as those namesakes.
    pub fn solved_variables(&self) -> Substitution {
        self.implicit
            .iter()
            .map(|variable| (variable.namesake, self.meaning(*variable)))
            .filter(|(namesake, meaning)| namesake != meaning)
            .collect()
    }

    /// Puts the contexts after the assumptions, and gives them their final numbers.
    pub fn append_to(self, certificate: &mut Certificate) {
        let assumptions: ContextId = certificate.assumptions;
        let offset: u32 = certificate.contexts.len() as u32 - 1;
        let renumber = |context: &mut ContextId| {
            *context = match *context {
                ASSUMPTIONS => assumptions,
                ContextId(number) => ContextId(number + offset),
            };
        };
        for mut context in self.added {
            renumber(&mut context.parent);
            certificate.contexts.push(context);
        }
        for step in &mut certificate.steps {
            renumber(&mut step.context);
        }
        for phrase in &mut certificate.phrases {
            renumber(&mut phrase.after);
        }
    }
}

/// The language has a scope of its own, by which it tells the program's names from the prelude's.
/// These methods keep the two in step.
impl Builder<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            context: self.contexts.current,
            shown: self.contexts.shown.len(),
            scope_of_language: self.fragments.language.mark(),
        }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.fragments.language.leave(mark.scope_of_language);
        self.contexts.pop_to(mark);
    }

    /// Extends the present context.
    pub(super) fn bind(&mut self, binding: Binding) {
        self.fragments.language.enter(&binding);
        self.contexts.push(binding);
    }

    /// Extends the assumptions of the theorem.
    pub(super) fn assume(&mut self, binding: Binding) {
        self.fragments.language.enter(&binding);
        let tables: &mut Tables = self.tables();
        let parent: ContextId = tables.assumptions;
        tables.assumptions = tables.context(parent, binding);
    }

    pub(super) fn lookup(&mut self, name: NameId) -> Option<Binding> {
        let tables: &Tables = self.fragments.language.tables();
        self.contexts.lookup(tables, name).cloned()
    }

    pub(super) fn lookup_scheme(&mut self, name: NameId) -> Option<TypeId> {
        match self.lookup(name)? {
            Binding::Constant(_, scheme) | Binding::Variable(_, scheme) => Some(scheme),
            _ => None,
        }
    }

    /// Brings the variables of a written `∃` or `∀` into scope.
    pub(super) fn bind_annotation_variables(
        &mut self,
        variables: &[TypeId],
    ) -> Vec<AnnotationVariable> {
        let mut bound: Vec<AnnotationVariable> = Vec::new();
        for &variable in variables {
            let namesake: TypeId = self.fragments.namesake(variable);
            self.bind(Binding::Meaning(variable, namesake));
            let bound_by: ContextId = self.contexts.current;
            self.contexts.unsolved.insert(variable, bound_by);
            bound.push(AnnotationVariable { namesake, bound_by });
        }
        bound
    }

    /// As `bind_annotation_variables`, where no binder is written. A reader takes such a variable
    /// to stand for itself, and must be told if it does not.
    pub(super) fn bind_implicit_variables(&mut self, variables: &[TypeId]) {
        let bound: Vec<AnnotationVariable> = self.bind_annotation_variables(variables);
        self.contexts.implicit.extend(bound);
    }

    /// Reads the meanings of an annotation's unsolved variables off the type of its step.
    pub(super) fn solve_annotation(&mut self, annotation: TypeId, ty: TypeId) {
        let tables: &Tables = self.fragments.language.tables();
        let (_, body) = tables.scheme(ty);
        // If the type is no instance of the annotation, the kernel will say so.
        for (variable, meaning) in tables.images(annotation, body) {
            if let Some(bound_by) = self.contexts.unsolved.remove(&variable) {
                let context: &mut Context = &mut self.contexts.added[bound_by.row() - 1];
                context.binding = Binding::Meaning(variable, meaning);
            }
        }
    }
}
