//! Writes a solved derivation into the tables of the certificate. Shared types stay shared.

use super::context::{Assumption, Contexts};
use super::derivation::{Derivation, RecordedStep};
use super::types::schemes::Scheme;
use super::types::{Structure, Ty, TyList, Types};
use crate::base::stack::deep;
use crate::ir::Tables;
use crate::kernel::certificate::{Binding, Head, Phrase, Step, StepId, Type, TypeId};

/// How far the writing of one type has come.
#[derive(Clone, Copy)]
enum Progress {
    NotBegun,
    /// Its arguments are being written.
    Begun,
    /// It has this row. If it contains itself, the row is filled only after its arguments.
    Written(TypeId),
}

/// What is left to do for one step.
enum Task<'a> {
    WritePremises(&'a RecordedStep<'a>),
    WriteConclusion(&'a RecordedStep<'a>),
}

pub(super) struct Freezer<'f> {
    tables: &'f mut Tables,
    types: &'f Types,
    /// By type.
    progress: Vec<Progress>,
    /// By polymorphic scheme, its row once it has one.
    scheme_rows: Vec<Option<TypeId>>,
    /// The rows of the arguments written so far, those of the innermost type last.
    argument_rows: Vec<TypeId>,
}

impl<'f> Freezer<'f> {
    pub fn new(tables: &'f mut Tables, types: &'f Types) -> Self {
        let mut progress: Vec<Progress> = vec![Progress::NotBegun; types.count()];
        for kept in types.kept_rows() {
            progress[kept.variable.index()] = Progress::Written(kept.row);
        }
        Self {
            tables,
            types,
            progress,
            scheme_rows: vec![None; types.scheme_count()],
            argument_rows: Vec::new(),
        }
    }

    /// Replaces the program's contexts by those of inference, which begin with the same
    /// assumptions, solved.
    pub fn write_contexts(&mut self, contexts: &Contexts) {
        self.tables.contexts.clear();
        self.tables.contexts.reserve(contexts.all().len());
        for extension in contexts.all() {
            let binding: Binding = self.write_assumption(&extension.assumption);
            self.tables.context(extension.parent, binding);
        }
        self.tables.assumptions = contexts.assumptions;
    }

    fn write_assumption(&mut self, assumption: &Assumption) -> Binding {
        match *assumption {
            Assumption::Nothing => Binding::Empty,
            Assumption::Constant { name, scheme } => {
                Binding::Constant(name, self.write_scheme(scheme))
            }
            Assumption::Variable { name, scheme } => {
                Binding::Variable(name, self.write_scheme(scheme))
            }
            Assumption::Exception {
                name,
                ref arguments,
            } => Binding::Exception(name, arguments.clone()),
            Assumption::Data(data) => Binding::Data(data),
            Assumption::Meaning { variable, ty } => Binding::Meaning(variable, self.write_type(ty)),
        }
    }

    /// Writes each step after its premises, from left to right. In that order the kernel never has
    /// to come back to a context that it has left.
    pub fn write_phrases(&mut self, derivation: &Derivation) {
        self.tables.steps.reserve(derivation.step_count());
        // A derivation is as deep as its program, so these two stacks stand in for recursion.
        let mut tasks: Vec<Task> = Vec::new();
        let mut written: Vec<StepId> = Vec::new();
        for phrase in derivation.phrases() {
            let roots: &[&RecordedStep] = phrase.premises;
            tasks.extend(roots.iter().rev().copied().map(Task::WritePremises));
            while let Some(task) = tasks.pop() {
                match task {
                    Task::WritePremises(step) => {
                        let premises = step.premises;
                        tasks.push(Task::WriteConclusion(step));
                        tasks.extend(premises.iter().rev().copied().map(Task::WritePremises));
                    }
                    Task::WriteConclusion(step) => {
                        let count: usize = step.premises.len();
                        let premises: Box<[StepId]> = take_last(&mut written, count);
                        written.push(self.write_step(step, premises));
                    }
                }
            }
            self.tables.phrases.push(Phrase {
                term: phrase.term,
                premises: take_last(&mut written, roots.len()),
                after: phrase.after,
            });
        }
    }

    fn write_step(&mut self, step: &RecordedStep, premises: Box<[StepId]>) -> StepId {
        let ty: TypeId = self.write_scheme(step.scheme);
        self.tables.step(Step {
            rule: step.rule,
            context: step.context,
            term: step.term,
            ty,
            premises,
        })
    }

    fn write_scheme(&mut self, scheme: Scheme) -> TypeId {
        let Some(quantifiers) = scheme.quantifiers else {
            return self.write_type(scheme.body);
        };
        if let Some(row) = self.scheme_rows[quantifiers.index()] {
            return row;
        }
        let body: TypeId = self.write_type(scheme.body);
        let variables: &[Ty] = self.types.quantified_variables(scheme);
        let variables: Vec<TypeId> = variables.iter().map(|ty| self.write_type(*ty)).collect();
        let row: TypeId = self.tables.forall(variables, body);
        self.scheme_rows[quantifiers.index()] = Some(row);
        row
    }

    pub fn write_type(&mut self, ty: Ty) -> TypeId {
        let (root, structure) = self.types.resolve(ty);
        let row: TypeId = match (self.progress[root.index()], structure) {
            (Progress::Written(row), _) => return row,
            // The type contains itself, so it needs a row before its arguments have theirs.
            (Progress::Begun, _) => self.tables.variable(None),
            (Progress::NotBegun, Structure::Flexible(name) | Structure::Rigid(name)) => {
                self.tables.variable(name)
            }
            (Progress::NotBegun, Structure::Constructed { head, arguments }) => {
                deep(|| self.write_constructed(root, head, arguments))
            }
        };
        self.progress[root.index()] = Progress::Written(row);
        row
    }

    fn write_constructed(&mut self, root: Ty, head: Head, arguments: TyList) -> TypeId {
        self.progress[root.index()] = Progress::Begun;
        let start: usize = self.argument_rows.len();
        for &argument in self.types.items(arguments) {
            let row: TypeId = self.write_type(argument);
            self.argument_rows.push(row);
        }
        let rows: &[TypeId] = &self.argument_rows[start..];
        let row: TypeId = match self.progress[root.index()] {
            Progress::Written(reserved) => {
                self.tables.types[reserved.row()] = Type::Con(head, rows.into());
                reserved
            }
            Progress::NotBegun | Progress::Begun => self.tables.con(head, rows),
        };
        self.argument_rows.truncate(start);
        row
    }
}

fn take_last(steps: &mut Vec<StepId>, count: usize) -> Box<[StepId]> {
    let start: usize = steps.len() - count;
    let last: Box<[StepId]> = steps[start..].into();
    steps.truncate(start);
    last
}
