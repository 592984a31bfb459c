//! What must be known of a whole phrase before any of its judgements can be written.

use crate::ir::view::Expr;
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, NameId, Phrase, Rule, StepId, Type, TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is in force where a phrase begins.
pub(super) struct Surroundings {
    pub context: ContextId,
    /// The row of the context that binds each name.
    binders: FxHashMap<NameId, ContextId>,
    /// Rows to show even if the phrase does not use them.
    pub always_shown: Vec<ContextId>,
}

impl Surroundings {
    pub fn empty() -> Self {
        Self {
            context: ContextId::EMPTY,
            binders: FxHashMap::default(),
            always_shown: Vec::new(),
        }
    }

    /// Moves on to a later context, and returns the rows that it adds, outermost first.
    pub fn advance(&mut self, certificate: &Certificate, later: ContextId) -> Vec<ContextId> {
        let ancestors = std::iter::successors(Some(later), |row| Some(certificate[*row].parent));
        let mut rows: Vec<ContextId> = ancestors.take_while(|row| *row > self.context).collect();
        rows.reverse();
        for &row in &rows {
            if let Binding::Constant(name, _) | Binding::Variable(name, _) =
                certificate[row].binding
            {
                self.binders.insert(name, row);
            }
        }
        self.context = later;
        rows
    }
}

/// An annotation variable, and the type that it stands for in one of its scopes.
pub(super) struct Meaning {
    pub written: TypeId,
    pub ty: TypeId,
    /// The row of the context that says so. An outer binder has an earlier one.
    row: ContextId,
}

/// What a phrase uses from outside, and what its annotation variables stand for.
pub(super) struct Survey {
    /// The Var steps that are about the prelude.
    pub constants: FxHashSet<StepId>,
    /// The rows of the surrounding context that its judgements show, outermost first.
    pub outer_rows: Vec<ContextId>,
    /// The meanings that, if they are variables, may go by the name that was written.
    pub meanings: Vec<Meaning>,
}

impl Survey {
    pub fn of(certificate: &Certificate, surroundings: &Surroundings, phrase: &Phrase) -> Self {
        let mut survey = Self {
            constants: FxHashSet::default(),
            outer_rows: surroundings.always_shown.clone(),
            meanings: nameable_meanings(certificate, surroundings.context, phrase),
        };
        let mut locals = LocalNames::new(certificate, surroundings.context);
        for id in steps_of(certificate, phrase) {
            let step = &certificate[id];
            if step.rule == Rule::Var
                && let Some(Expr::Variable(name)) = certificate.as_expr(step.term)
                && let Some(&row) = surroundings.binders.get(&name)
                && !locals.binds(step.context, name)
            {
                if matches!(certificate[row].binding, Binding::Constant(..)) {
                    survey.constants.insert(id);
                } else {
                    survey.outer_rows.push(row);
                }
            }
        }
        survey.outer_rows.sort_unstable();
        survey.outer_rows.dedup();
        survey
    }
}

/// Every step of a phrase, depth first and from the right, each before its premises.
pub(super) fn steps_of(certificate: &Certificate, phrase: &Phrase) -> impl Iterator<Item = StepId> {
    let mut pending: Vec<StepId> = phrase.premises.to_vec();
    std::iter::from_fn(move || {
        let step: StepId = pending.pop()?;
        pending.extend(&certificate[step].premises);
        Some(step)
    })
}

/// The meanings that may go by the name of their annotation variable. Where two variables turn out
/// to be one, the name that stays is the first here.
fn nameable_meanings(certificate: &Certificate, outer: ContextId, phrase: &Phrase) -> Vec<Meaning> {
    let mut meanings: Vec<Meaning> = unambiguous_meanings(certificate, outer, phrase);
    let explicit = ExplicitVariables::of(certificate, phrase);
    drop_captured(certificate, &mut meanings, &explicit.existential);
    // A rigid variable must keep the name on its binder. The others go in the order of the program.
    meanings.sort_by_key(|meaning| (!explicit.rigid.contains(&meaning.written), meaning.written));
    meanings
}

/// Several `let`s may each scope an annotation variable of one name, with different meanings. Those
/// can all take that name only if each is generalised where it is scoped, so that no two ever meet.
fn unambiguous_meanings(
    certificate: &Certificate,
    outer: ContextId,
    phrase: &Phrase,
) -> Vec<Meaning> {
    let mut meanings: Vec<Meaning> = Vec::new();
    let mut first_meanings: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut generalized_at_scope: FxHashSet<TypeId> = FxHashSet::default();
    let mut seen: FxHashSet<ContextId> = FxHashSet::from_iter([outer, ContextId::EMPTY]);
    for id in steps_of(certificate, phrase) {
        let step = &certificate[id];
        if step.rule == Rule::Gen
            && let Some(Expr::Exists {
                is_implicit: true, ..
            }) = certificate.as_expr(step.term)
        {
            let (quantifiers, _) = certificate.scheme(step.ty);
            generalized_at_scope.extend(quantifiers);
        }
        let mut row: ContextId = step.context;
        while seen.insert(row) {
            if let Binding::Meaning(written, ty) = certificate[row].binding {
                let first: TypeId = *first_meanings.entry(written).or_insert(ty);
                let never_meet: bool =
                    generalized_at_scope.contains(&first) && generalized_at_scope.contains(&ty);
                if first == ty || never_meet {
                    meanings.push(Meaning { written, ty, row });
                }
            }
            row = certificate[row].parent;
        }
    }
    meanings
}

/// Leaves out an `∃` variable whose meaning is a part of that of a variable bound outside it. The
/// outer one is drawn solved, and must not be written with a name that the `∃` would capture.
fn drop_captured(
    certificate: &Certificate,
    meanings: &mut Vec<Meaning>,
    existential: &FxHashSet<TypeId>,
) {
    meanings.sort_by_key(|meaning| meaning.row);
    let mut in_outer_meanings: FxHashSet<TypeId> = FxHashSet::default();
    meanings.retain(|meaning| {
        let is_captured: bool =
            existential.contains(&meaning.written) && in_outer_meanings.contains(&meaning.ty);
        let mut pending: Vec<TypeId> = vec![meaning.ty];
        while let Some(ty) = pending.pop() {
            if in_outer_meanings.insert(ty)
                && let Type::Con(_, arguments) = &certificate[ty]
            {
                pending.extend(arguments);
            }
        }
        !is_captured
    });
}

/// The annotation variables whose binder a phrase shows.
#[derive(Default)]
pub(super) struct ExplicitVariables {
    /// Bound with `∀`.
    pub rigid: FxHashSet<TypeId>,
    /// Bound with `∃`.
    pub existential: FxHashSet<TypeId>,
}

impl ExplicitVariables {
    pub fn of(certificate: &Certificate, phrase: &Phrase) -> Self {
        let mut explicit = Self::default();
        for step in steps_of(certificate, phrase) {
            match certificate.as_expr(certificate[step].term) {
                Some(Expr::Rigid { variables, .. }) => explicit.rigid.extend(variables),
                Some(Expr::Exists {
                    variables,
                    is_implicit: false,
                    ..
                }) => explicit.existential.extend(variables),
                _ => {}
            }
        }
        explicit
    }
}

/// The names that a phrase has bound itself, on the way to one of its contexts.
///
/// It moves from each context that it is asked about to the next. Searching up from every variable
/// instead would take quadratic time on a long chain of `let`s.
struct LocalNames<'c> {
    certificate: &'c Certificate,
    /// The context in which the phrase begins.
    outer: ContextId,
    current: ContextId,
    /// How many times each name is bound between those two.
    counts: FxHashMap<NameId, usize>,
}

impl<'c> LocalNames<'c> {
    fn new(certificate: &'c Certificate, outer: ContextId) -> Self {
        Self {
            certificate,
            outer,
            current: outer,
            counts: FxHashMap::default(),
        }
    }

    fn binds(&mut self, context: ContextId, name: NameId) -> bool {
        // A row comes after its parent, so stepping back from the later of two rows leads to the
        // ancestor that they share.
        let mut left: ContextId = self.current;
        let mut entered: ContextId = context;
        while left != entered {
            if left > entered {
                if let Some(count) = self.count_for(left) {
                    *count -= 1;
                }
                left = self.certificate[left].parent;
            } else {
                if let Some(count) = self.count_for(entered) {
                    *count += 1;
                }
                entered = self.certificate[entered].parent;
            }
        }
        self.current = context;
        self.counts.get(&name).is_some_and(|count| *count > 0)
    }

    /// The count of the name that a row binds, if the row is the phrase's own.
    fn count_for(&mut self, row: ContextId) -> Option<&mut usize> {
        match self.certificate[row].binding {
            Binding::Variable(name, _) if row > self.outer => {
                Some(self.counts.entry(name).or_default())
            }
            _ => None,
        }
    }
}
