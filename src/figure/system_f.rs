//! The figure of a System F theorem: a section for each definition and each expression.
//!
//! Its certificate has no contexts, since a step's place in the term gives its context. So they
//! are built here, on the way from the root up.

use super::rules::RuleTable;
use super::view::{Format, View};
use super::{Block, Figure, Section, Tree};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::ir::rule_names::CONSTANT_RULE;
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::system_f::certificate::{Form, Phrase, Step};
use crate::kernel::system_f::{Certificate, Theorem};
use crate::print::system_f::SystemFPrinter;
use crate::print::{Formula, Formulas, Notation, Sort, Style};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Draws every definition and expression, or the last definition of the name that the view asks for.
pub(crate) fn figure(theorem: &Theorem, view: &View) -> Result<Figure, Error> {
    let certificate: &Certificate = theorem.certificate();
    let style: &Style = view.notation.map_or(Style::math(), Notation::style);
    let mut drawer = Drawer {
        certificate,
        view,
        style,
        printer: SystemFPrinter::new(certificate, style, &view.limits),
        globals: FxHashMap::default(),
        tree: Tree::default(),
        figure: Figure::default(),
    };
    for (position, phrase) in certificate.phrases.iter().enumerate() {
        drawer.draw_phrase(position, phrase)?;
    }
    let mut figure: Figure = drawer.figure;
    if view.only.is_some() && figure.sections.is_empty() {
        return Err(view.only_is_undefined());
    }
    if view.format == Format::Html {
        figure.schemas = Some(RuleTable::SystemF.section(style, &[])?);
    }
    Ok(figure)
}

/// A name that a phrase binds. These are ordered as a context lists them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Global {
    phrase: usize,
    name: NameId,
    ty: TypeId,
}

/// `Δ; Γ`. An empty half has no formula.
#[derive(Clone, Copy, Default)]
struct Context {
    type_variables: Option<Formula>,
    values: Option<Formula>,
}

struct Drawer<'c> {
    certificate: &'c Certificate,
    view: &'c View,
    style: &'c Style,
    printer: SystemFPrinter<'c>,
    /// The top-level binding of each name that is in force, other than the prelude's.
    globals: FxHashMap<NameId, Global>,
    /// The tree that is being built.
    tree: Tree,
    figure: Figure,
}

impl<'c> Drawer<'c> {
    fn draw_phrase(&mut self, position: usize, phrase: &Phrase) -> Result<(), Error> {
        match phrase {
            Phrase::Constant(..) => {}
            Phrase::Assume(name, ty) | Phrase::External(name, ty) => {
                self.define(position, *name, *ty)
            }
            Phrase::Type(name) => {
                self.printer.enter(*name);
            }
            Phrase::Let(names, values) => {
                self.draw_definitions(names, values)?;
                self.define_all(position, names, values);
            }
            Phrase::LetRec(names, values) => {
                self.define_all(position, names, values);
                self.draw_definitions(names, values)?;
            }
            Phrase::Expression(root) => {
                if self.view.only.is_none() {
                    self.draw_section(None, *root)?;
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, phrase: usize, name: NameId, ty: TypeId) {
        self.globals.insert(name, Global { phrase, name, ty });
    }

    fn define_all(&mut self, phrase: usize, names: &[NameId], values: &[StepId]) {
        for (&name, &value) in names.iter().zip(values) {
            self.define(phrase, name, self.certificate.type_of(value));
        }
    }

    fn draw_definitions(&mut self, names: &[NameId], values: &[StepId]) -> Result<(), Error> {
        for (&name, &value) in names.iter().zip(values) {
            if let Some(wanted) = self.view.only_name() {
                if self.certificate.name(name) != wanted {
                    continue;
                }
                // This definition hides any earlier one of its name.
                self.figure.sections.clear();
            }
            self.draw_section(Some(name), value)?;
        }
        Ok(())
    }

    fn draw_section(&mut self, name: Option<NameId>, root: StepId) -> Result<(), Error> {
        let context: Context = self.root_context(root);
        self.add_step(root, context, self.view.levels());
        let mut blocks: Vec<Block> = Vec::new();
        if let Some(name) = name {
            let assumption: Formula = self
                .printer
                .assumption(name, self.certificate.type_of(root));
            blocks.push(Block::Heading(
                self.printer.formulas().math("val {}", &[assumption]),
            ));
        }
        blocks.push(Block::Tree(std::mem::take(&mut self.tree)));
        let formulas: Formulas = self.printer.restart()?;
        self.figure.sections.push(Section { formulas, blocks });
        Ok(())
    }

    /// All the type variables declared so far, and the top-level names that the term mentions.
    fn root_context(&mut self, root: StepId) -> Context {
        let mut mentioned: BTreeSet<Global> = BTreeSet::new();
        let mut pending: Vec<StepId> = vec![root];
        while let Some(id) = pending.pop() {
            let step: &Step = self.certificate.step(id);
            if let Form::Var(name) = step.form {
                mentioned.extend(self.globals.get(&name));
            }
            pending.extend(&step.premises);
        }
        let mut context = Context::default();
        for variable in self.printer.variables() {
            context = self.with_type_variable(context, variable);
        }
        for global in mentioned {
            context = self.with_value(context, global.name, global.ty);
        }
        context
    }

    /// The type of the parameter of an Abs step.
    fn parameter_type(&self, abstraction: &Step) -> TypeId {
        self.certificate.types[abstraction.ty.row()].arguments[0]
    }

    fn with_type_variable(&mut self, context: Context, variable: Formula) -> Context {
        Context {
            type_variables: Some(self.append(Sort::Bindings, context.type_variables, variable)),
            ..context
        }
    }

    fn with_value(&mut self, context: Context, name: NameId, ty: TypeId) -> Context {
        let assumption: Formula = self.printer.assumption(name, ty);
        Context {
            values: Some(self.append(Sort::Context, context.values, assumption)),
            ..context
        }
    }

    fn append(&mut self, sort: Sort, list: Option<Formula>, entry: Formula) -> Formula {
        let formulas: &mut Formulas = self.printer.formulas();
        match list {
            Some(list) => formulas.math_of(sort, "{}, {}", &[list, entry]),
            None => formulas.math_of(sort, "{}", &[entry]),
        }
    }

    /// Adds a step with so many levels of it shown, and returns its position in the tree.
    fn add_step(&mut self, id: StepId, context: Context, levels: usize) -> usize {
        let step: &Step = self.certificate.step(id);
        let operation = self
            .printer
            .infix_operation(id)
            .filter(|_| !self.view.expand_operators);
        let judgement: Formula = self.judgement(context, id);

        let mut above: Vec<usize> = if levels <= 1 && !step.premises.is_empty() {
            let dots: Formula = self.printer.formulas().math("⋮", &[]);
            vec![self.tree.hypothesis(dots)]
        } else if let Some(operation) = &operation {
            self.add_steps(&[operation.left, operation.right], context, levels - 1)
        } else {
            self.add_premises(step, context, levels - 1)
        };
        if self.view.side_conditions && levels > 1 {
            above.extend(self.add_well_formedness(step, context));
        }

        let rule: &'static str = match step.form {
            Form::App if operation.is_some() => "Op",
            Form::Var(name) if self.printer.is_constant(name) => CONSTANT_RULE,
            _ => step.form.rule(),
        };
        self.tree.step(self.style.rule_name(rule), judgement, above)
    }

    fn add_steps(&mut self, steps: &[StepId], context: Context, levels: usize) -> Vec<usize> {
        steps
            .iter()
            .map(|step| deep(|| self.add_step(*step, context, levels)))
            .collect()
    }

    /// Adds the premises of a step, each in the context that its rule gives it.
    fn add_premises(&mut self, step: &Step, outer: Context, levels: usize) -> Vec<usize> {
        match &step.form {
            Form::Abs(name) => {
                let inner: Context = self.with_value(outer, *name, self.parameter_type(step));
                self.add_steps(&step.premises, inner, levels)
            }
            Form::TypeAbs(name) => {
                let variable: Formula = self.printer.enter(*name);
                let inner: Context = self.with_type_variable(outer, variable);
                let above: Vec<usize> = self.add_steps(&step.premises, inner, levels);
                self.printer.leave();
                above
            }
            Form::Let(names) => {
                let (values, body) = step.premises.split_at(names.len());
                let inner: Context = self.with_definitions(outer, names, values);
                let mut above: Vec<usize> = self.add_steps(values, outer, levels);
                above.extend(self.add_steps(body, inner, levels));
                above
            }
            Form::LetRec(names) => {
                let inner: Context = self.with_definitions(outer, names, &step.premises);
                self.add_steps(&step.premises, inner, levels)
            }
            _ => self.add_steps(&step.premises, outer, levels),
        }
    }

    fn with_definitions(
        &mut self,
        mut context: Context,
        names: &[NameId],
        values: &[StepId],
    ) -> Context {
        for (&name, &value) in names.iter().zip(values) {
            context = self.with_value(context, name, self.certificate.type_of(value));
        }
        context
    }

    /// `Δ; Γ ⊢ e : τ`, with no context at all if both halves are empty.
    fn judgement(&mut self, context: Context, step: StepId) -> Formula {
        let term: Formula = self.printer.term(step);
        let ty: Formula = self.printer.ty(self.certificate.type_of(step));
        let formulas: &mut Formulas = self.printer.formulas();
        match (context.type_variables, context.values) {
            (None, None) => formulas.math("⊢ {} : {}", &[term, ty]),
            (Some(delta), None) => formulas.math("{}; ∅ ⊢ {} : {}", &[delta, term, ty]),
            (None, Some(gamma)) => formulas.math("∅; {} ⊢ {} : {}", &[gamma, term, ty]),
            (Some(delta), Some(gamma)) => {
                formulas.math("{}; {} ⊢ {} : {}", &[delta, gamma, term, ty])
            }
        }
    }

    /// Adds the side condition `Δ ⊢ τ`, if the step's term has a type written in it.
    fn add_well_formedness(&mut self, step: &Step, context: Context) -> Option<usize> {
        let written: TypeId = match step.form {
            Form::TypeApp(argument) => argument,
            Form::Abs(_) => self.parameter_type(step),
            _ => return None,
        };
        let ty: Formula = self.printer.ty(written);
        let condition: Formula = match context.type_variables {
            Some(delta) => self.printer.formulas().math("{} ⊢ {}", &[delta, ty]),
            None => self.printer.formulas().math("∅ ⊢ {}", &[ty]),
        };
        Some(self.tree.hypothesis(condition))
    }
}
