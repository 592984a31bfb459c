//! The definitions of a `let`: the context that they are typed in, and their generalisation.

use super::annotations::Scope;
use super::patterns::Patterns;
use super::value_restriction::weak_variables;
use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::source::assertions::Assertion;
use crate::explain::source::binders::{LetGroup, is_plain};
use crate::explain::store::equation::Equation;
use crate::explain::store::{Store, TypedName, TypedTerm};
use crate::explain::trace::text::{Text, math, words};
use crate::ir::substitution::Substitution;
use crate::ir::view::{Definition, Pattern};
use crate::kernel::certificate::{ContextId, Generalization, TermId, Type, TypeId};
use rustc_hash::FxHashSet;

/// A `let` whose definitions are being typed. An algorithm starts it, types each definition in turn
/// and has it accept that type, solves the equations, and then has it generalise.
pub(crate) struct OpenLet {
    /// The context of the definitions.
    pub context: ContextId,
    /// The names that the definitions may use recursively, as that context has them.
    pub recursive_names: Vec<TypedName>,
    /// The value of each definition accepted so far, with its type.
    pub values: Vec<TypedTerm>,
    /// For each definition, the type that it must have, if anything says so beforehand.
    expected: Vec<Option<TypeId>>,
    patterns: Patterns,
}

/// How an algorithm writes the arguments of gen(SΓ, Sτ).
pub(crate) struct ClosureWording {
    /// SΓ
    pub context: Text,
    /// S where it stands before a type, or nothing if the algorithm leaves that implicit.
    pub substitution: Text,
}

impl OpenLet {
    pub fn start(run: &mut Run, context: ContextId, group: &LetGroup) -> Self {
        let mut open = Self {
            context: Scope::enter(run, context, group.term, &group.variables).context,
            recursive_names: Vec::new(),
            values: Vec::new(),
            expected: Vec::new(),
            patterns: Patterns::default(),
        };
        for &Definition { pattern, value } in &group.definitions {
            let expected: Option<TypeId> = match run.store.tables.pattern(pattern) {
                Pattern::Variable(name) if group.is_recursive => {
                    let ty: TypeId = recursive_scheme(&mut run.store, open.context, value);
                    let typed = TypedName { name, ty };
                    open.context = run.store.bind(open.context, &[typed]);
                    open.recursive_names.push(typed);
                    // A definition that asserts a scheme is checked by its own `∀`.
                    let is_monomorphic: bool = !matches!(run.store.tables[ty], Type::Forall(..));
                    is_monomorphic.then_some(ty)
                }
                // A plain pattern takes whatever type is found, with no equation.
                Pattern::Variable(_) | Pattern::Wildcard => None,
                _ => Some(open.patterns.add(run, open.context, pattern, None)),
            };
            open.expected.push(expected);
        }
        open
    }

    /// What the annotations in its patterns demand.
    pub fn take_pattern_equations(&mut self) -> Vec<Equation> {
        std::mem::take(&mut self.patterns.equations)
    }

    /// From the leaves up: takes the type that was found for the next definition, and returns the
    /// equation that this must meet, if there is one.
    pub fn accept(
        &mut self,
        run: &mut Run,
        definition: Definition,
        ty: TypeId,
    ) -> Option<Equation> {
        let expected: Option<TypeId> = self.expected[self.values.len()];
        if is_plain(&run.store.tables, definition.pattern) {
            self.patterns
                .add(run, self.context, definition.pattern, Some(ty));
        }
        let term: TermId = definition.value;
        self.values.push(TypedTerm { term, ty });
        let differing: TypeId = expected.filter(|expected| *expected != ty)?;
        Some(Equation::new(differing, ty, term))
    }

    /// From the root down: the type to check the next definition against.
    pub fn expect(&mut self, run: &mut Run, definition: Definition) -> TypeId {
        let expected: Option<TypeId> = self.expected[self.values.len()];
        let ty: TypeId = expected.unwrap_or_else(|| run.store.fresh());
        // No equation can arise, since the type is the one expected.
        self.accept(run, definition, ty);
        ty
    }

    /// The names that it defines, with their types before generalisation.
    pub fn names(&self) -> &[TypedName] {
        &self.patterns.names
    }

    /// Γ, x : gen(SΓ, Sτ) for each name x, where S solves the equations of the definitions.
    pub fn generalize(
        self,
        run: &mut Run,
        context: ContextId,
        substitution: &Substitution,
        wording: ClosureWording,
    ) -> Result<ContextId, Error> {
        let free: FxHashSet<TypeId> = run.store.free_in_context(substitution, context);
        let values: Vec<TypedTerm> = run.store.apply_to_terms(substitution, &self.values);
        let weak = FxHashSet::from_iter(weak_variables(&run.store.tables, &run.source, &values));
        let generalizes: bool = run.store.tables.system.generalization != Generalization::Never;

        let mut names: Vec<TypedName> = Vec::new();
        for &TypedName { name, ty: given } in self.names() {
            let mut ty: TypeId = run.store.apply(substitution, given);
            if generalizes {
                let closure: Text = wording.closure(run, given, ty);
                let variables: Vec<TypeId> = run.store.variables(&[ty]);
                let fate = Fate::of(variables, |a| free.contains(a), |a| weak.contains(a));
                let note: Text = fate.note("# free in the context");
                ty = run.store.tables.forall(fate.quantified, ty);
                run.narrator().step(math!("# = #", closure, ty), note)?;
            }
            names.push(TypedName { name, ty });
        }
        Ok(run.store.bind(context, &names))
    }
}

/// What a recursive name has inside its group: the scheme that it asserts, or a fresh variable.
fn recursive_scheme(store: &mut Store, context: ContextId, value: TermId) -> TypeId {
    let Some(assertion) = Assertion::of_recursive(&store.tables, value) else {
        return store.fresh();
    };
    let mut outer: Vec<TypeId> = store.variables(&[assertion.written]);
    outer.retain(|variable| !assertion.variables.contains(variable));
    // Each has a meaning, since the coverage check refuses a `_` here.
    let with_meaning = |variable: TypeId| Some((variable, store.meaning(context, variable)?));
    let meanings: Substitution = outer.into_iter().filter_map(with_meaning).collect();
    let body: TypeId = store.apply(&meanings, assertion.written);
    store.tables.forall(assertion.variables, body)
}

impl ClosureWording {
    /// gen(SΓ, Sτ), where S takes `given` to `solved`.
    fn closure(&self, run: &Run, given: TypeId, solved: TypeId) -> Text {
        let ty: Text = if solved == given || self.substitution.is_empty() {
            given.into()
        } else {
            math!("#(#)", &self.substitution, given)
        };
        (run.letters.closure)(self.context.clone(), ty).grouped()
    }
}

/// What generalisation does with each variable of a type.
#[derive(Default)]
pub(crate) struct Fate {
    pub quantified: Vec<TypeId>,
    /// Those that belong to the surroundings of the `let`.
    outer: Vec<TypeId>,
    /// Those that the value restriction holds back.
    weak: Vec<TypeId>,
}

impl Fate {
    /// A variable that is both outer and weak counts as outer.
    pub fn of(
        variables: Vec<TypeId>,
        is_outer: impl Fn(&TypeId) -> bool,
        is_weak: impl Fn(&TypeId) -> bool,
    ) -> Self {
        let mut fate = Self::default();
        for variable in variables {
            if is_outer(&variable) {
                fate.outer.push(variable);
            } else if is_weak(&variable) {
                fate.weak.push(variable);
            } else {
                fate.quantified.push(variable);
            }
        }
        fate
    }

    /// The note on a generalisation. `outer_remark` says how the algorithm tells an outer variable.
    pub fn note(&self, outer_remark: &'static str) -> Text {
        let remarks = [
            Text::remark_on("generalise #", &self.quantified),
            Text::remark_on(outer_remark, &self.outer),
            Text::remark_on("not a value, so do not generalise #", &self.weak),
        ];
        Text::remarks(remarks).or(words!("nothing to generalise"))
    }
}
