//! Annotations as inference solved them.
//!
//! In `λf:A→B. λx:C. f x`, the variables of the annotations are unknowns, and inference finds
//! that C is A. The kernel's contexts record this, but a figure's contexts do not. A tree with
//! `λx:C` under `x : A` would look invalid, so the figure writes `λx:A` and says what it did.

use super::steps::root_premise;
use super::survey::{ExplicitVariables, steps_of};
use super::view::Format;
use crate::ir::Tables;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Phrase, Rule, Step, StepId, TermId, Type, TypeId,
};
use crate::print::{Formula, Printer};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// In nodes. An annotation in an outline cannot use a name such as τ₁, and a shared type may be
/// exponentially long without. So there a variable with a larger solution is left for the reader
/// of outlines to solve again.
const LARGEST_SOLUTION_IN_OUTLINE: usize = 300;

/// An annotation that has variables.
pub(super) struct Annotation {
    term: TermId,
    written: TypeId,
    /// The variables to replace, which may be fewer than it has.
    solutions: Vec<SolvedVariable>,
    /// The written type with those replaced.
    solved: TypeId,
    /// Whether the solutions are all of its variables.
    is_complete: bool,
}

/// A variable of an annotation, and what it stands for there.
#[derive(Clone, Copy, PartialEq)]
struct SolvedVariable {
    variable: TypeId,
    ty: TypeId,
}

/// Finds the annotations of a certificate's phrases.
pub(super) struct AnnotationFinder<'c> {
    original: &'c Certificate,
    format: Format,
    /// A copy with further types, for annotations that are only partly solved. Few programs need it.
    extended: Option<Tables>,
    /// By type, whether it holds a variable that is generalised above the root of its tree.
    is_local: OnceCell<Vec<bool>>,
}

impl<'c> AnnotationFinder<'c> {
    pub fn new(original: &'c Certificate, format: Format) -> Self {
        Self {
            original,
            format,
            extended: None,
            is_local: OnceCell::new(),
        }
    }

    /// The certificate to print from, which has the type of every annotation found so far.
    pub fn certificate(&self) -> &Certificate {
        self.extended.as_deref().unwrap_or(self.original)
    }

    pub fn annotations_of(&mut self, phrase: &Phrase) -> Vec<Annotation> {
        let mut annotations: Vec<Annotation> = matched_annotations(self.original, phrase);
        let named_types: FxHashSet<TypeId> = annotations
            .iter()
            .flat_map(|annotation| &annotation.solutions)
            .filter(|solution| !is_wildcard(self.original, solution.variable))
            .map(|solution| solution.ty)
            .collect();
        let explicit = ExplicitVariables::of(self.original, phrase);
        for annotation in &mut annotations {
            annotation.keep_solutions(|solution| {
                self.is_to_be_written(solution, &explicit, &named_types)
            });
        }
        annotations.retain(|annotation| !annotation.solutions.is_empty());
        for annotation in annotations.iter_mut().filter(|it| !it.is_complete) {
            annotation.solved = self.partly_solved(annotation);
        }
        annotations
    }

    /// Whether a variable gives way to its solution. `named_types` are those for which some named
    /// variable of the phrase stands.
    fn is_to_be_written(
        &self,
        solution: &SolvedVariable,
        explicit: &ExplicitVariables,
        named_types: &FxHashSet<TypeId>,
    ) -> bool {
        let SolvedVariable { variable, ty } = *solution;
        let is_outline: bool = self.format == Format::Outline;
        // A rigid variable is no unknown, and must go on matching its binder.
        if explicit.rigid.contains(&variable) || is_outline && is_too_large(self.original, ty) {
            return false;
        }
        if is_wildcard(self.original, variable) {
            // A `_` is true of any type, so it is replaced only where that says something.
            let is_informative: bool = !is_variable(self.original, ty) || named_types.contains(&ty);
            return is_informative && !self.holds_local_variable(ty);
        }
        if is_outline && explicit.existential.contains(&variable) {
            return !self.holds_local_variable(ty);
        }
        true
    }

    /// OCaml scopes a variable with no binder over the whole phrase, and nothing inside that scope
    /// may generalise it. So a term that named such a variable would not have the derivation shown.
    fn holds_local_variable(&self, ty: TypeId) -> bool {
        self.is_local.get_or_init(|| local_types(self.original))[ty.row()]
    }

    fn partly_solved(&mut self, annotation: &Annotation) -> TypeId {
        let variables: Vec<TypeId> = annotation.solutions.iter().map(|it| it.variable).collect();
        let types: Vec<TypeId> = annotation.solutions.iter().map(|it| it.ty).collect();
        self.extended
            .get_or_insert_with(|| Tables::resume(self.original.clone()))
            .replaced(annotation.written, &variables, &types)
    }
}

impl Annotation {
    /// The annotation that a step is about, with each variable solved as the step's type says.
    fn of_step(certificate: &Certificate, step: &Step) -> Option<Self> {
        let written: TypeId = match step.rule {
            Rule::Form if let Expr::Annotated { ty, .. } = certificate.as_expr(step.term)? => ty,
            Rule::Pattern
                if let Pattern::Annotated { ty, .. } = certificate.as_pattern(step.term)? =>
            {
                ty
            }
            _ => return None,
        };
        let (_, solved) = certificate.scheme(step.ty);
        let mut solutions: Vec<SolvedVariable> = Vec::new();
        let record = |variable: TypeId, ty: TypeId| {
            solutions.push(SolvedVariable { variable, ty });
            true
        };
        // The two differ only where inference failed, and there the annotation stays as written.
        certificate.match_types(written, solved, record).ok()?;
        Some(Self {
            term: step.term,
            written,
            solutions,
            solved,
            is_complete: true,
        })
    }

    fn keep_solutions(&mut self, keep: impl FnMut(&SolvedVariable) -> bool) {
        let count: usize = self.solutions.len();
        self.solutions.retain(keep);
        self.is_complete &= self.solutions.len() == count;
    }
}

/// Each annotation of a phrase, once.
fn matched_annotations(certificate: &Certificate, phrase: &Phrase) -> Vec<Annotation> {
    let mut annotations: Vec<Annotation> = Vec::new();
    let mut positions: FxHashMap<TermId, usize> = FxHashMap::default();
    for step in steps_of(certificate, phrase) {
        let Some(annotation) = Annotation::of_step(certificate, &certificate[step]) else {
            continue;
        };
        if let Some(&position) = positions.get(&annotation.term) {
            // The pattern under an `as` is derived twice, and a `_` may differ between the two.
            let again: FxHashMap<TypeId, TypeId> = annotation
                .solutions
                .iter()
                .map(|it| (it.variable, it.ty))
                .collect();
            annotations[position].keep_solutions(|it| again.get(&it.variable) == Some(&it.ty));
        } else {
            positions.insert(annotation.term, annotations.len());
            annotations.push(annotation);
        }
    }
    annotations
}

/// By type, whether it holds a variable that is generalised anywhere but at the root of a tree.
fn local_types(certificate: &Certificate) -> Vec<bool> {
    let mut containers: Vec<Vec<TypeId>> = vec![Vec::new(); certificate.types.len()];
    for (container, ty) in (0..).map(TypeId).zip(&certificate.types) {
        if let Type::Con(_, arguments) = ty {
            for argument in arguments {
                containers[argument.row()].push(container);
            }
        }
    }
    let mut is_local: Vec<bool> = vec![false; certificate.types.len()];
    let mut pending: Vec<TypeId> = Vec::new();
    for scheme in local_schemes(certificate) {
        let (quantifiers, _) = certificate.scheme(scheme);
        pending.extend(quantifiers);
    }
    while let Some(ty) = pending.pop() {
        if !is_local[ty.row()] {
            is_local[ty.row()] = true;
            pending.extend(&containers[ty.row()]);
        }
    }
    is_local
}

/// The schemes that rigid binders make, and those of every generalisation above a root.
fn local_schemes(certificate: &Certificate) -> FxHashSet<TypeId> {
    let mut schemes: FxHashSet<TypeId> = FxHashSet::default();
    for phrase in &certificate.phrases {
        let root: Option<StepId> = root_premise(certificate, phrase);
        for id in steps_of(certificate, phrase) {
            let step: &Step = &certificate[id];
            match step.rule {
                Rule::Gen if root == Some(id) => {}
                Rule::Gen | Rule::Rigid => {
                    schemes.insert(step.ty);
                }
                // A `let` may generalise by itself, which shows only in the context of its body.
                Rule::Let => schemes.extend(schemes_bound_by(certificate, step)),
                _ => {}
            }
        }
    }
    schemes
}

fn schemes_bound_by(certificate: &Certificate, step: &Step) -> Vec<TypeId> {
    let body: Option<ContextId> = step.premises.last().map(|body| certificate[*body].context);
    let bindings = certificate.between(step.context, body.unwrap_or(step.context));
    let scheme = |binding: &Binding| match binding {
        Binding::Variable(_, scheme) => Some(*scheme),
        _ => None,
    };
    bindings.into_iter().filter_map(scheme).collect()
}

/// Whether a type, written out, has more nodes than an outline's annotation may.
fn is_too_large(certificate: &Certificate, ty: TypeId) -> bool {
    let mut nodes: usize = 0;
    // The way down to the present type. A recursive type stops where it meets itself.
    let mut path: Vec<TypeId> = Vec::new();
    let mut pending: Vec<(TypeId, usize)> = vec![(ty, 0)];
    while let Some((ty, depth)) = pending.pop() {
        nodes += 1;
        if nodes > LARGEST_SOLUTION_IN_OUTLINE {
            return true;
        }
        path.truncate(depth);
        if let Type::Con(_, arguments) = &certificate[ty]
            && !path.contains(&ty)
        {
            path.push(ty);
            pending.extend(arguments.iter().map(|argument| (*argument, depth + 1)));
        }
    }
    false
}

fn is_variable(certificate: &Certificate, ty: TypeId) -> bool {
    matches!(certificate[ty], Type::Var(_))
}

fn is_wildcard(certificate: &Certificate, variable: TypeId) -> bool {
    certificate[variable] == Type::Var(None)
}

/// Has the printer write these annotations solved, and returns the equations that say how:
/// `C = A, _ = int`. There are none if every variable already reads as what it stands for.
///
/// The phrase's variables must have their names by now.
pub(super) fn write_solved(printer: &mut Printer, annotations: &[Annotation]) -> Option<Formula> {
    let certificate: &Certificate = printer.certificate;
    let mut visible: Vec<SolvedVariable> = Vec::new();
    for annotation in annotations {
        let count: usize = visible.len();
        for &solution in &annotation.solutions {
            let reads_alike: bool = is_variable(certificate, solution.ty)
                && printer.variable_name(solution.variable) == printer.variable_name(solution.ty);
            if !reads_alike {
                visible.push(solution);
            }
        }
        if visible.len() > count {
            printer.solve_annotation(annotation.term, annotation.solved);
        }
    }
    if visible.is_empty() {
        return None;
    }

    // The rows of variables are in the order in which the program first writes them.
    visible.sort_by_key(|solution| (solution.variable, solution.ty));
    let mut stated = FxHashSet::default();
    let mut equations: Vec<Formula> = Vec::new();
    for SolvedVariable { variable, ty } in visible {
        if stated.insert((printer.variable_name(variable), ty)) {
            let sides = [printer.ty(variable), printer.ty(ty)];
            equations.push(printer.formulas.math("{} = {}", &sides));
        }
    }
    Some(printer.formulas.separated(&equations, ","))
}
