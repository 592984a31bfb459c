//! System F derivations, and the rules themselves, as figures.

use crate::figure::phrases::{unbracketed, undefined};
use crate::figure::view::{Format, Rules, View};
use crate::figure::{Block, Figure, Section, Tree, rules::section_of};
use crate::print::system_f::Printer;
use crate::print::{Formula, Formulas, Sort};
use crate::system_f::*;

use std::collections::BTreeMap;

/// Δ and Γ, each of which may be empty.
#[derive(Clone, Copy, Default)]
struct Context {
    variables: Option<Formula>,
    values: Option<Formula>,
}

struct Drawing<'c> {
    c: &'c Certificate,
    view: &'c View,
    notation: Notation,
    printer: Printer<'c>,
    tree: Tree,
}

/// One section for each definition and each expression.
pub(crate) fn figure(theorem: &Theorem, view: &View) -> Result<Figure, Error> {
    let c: &Certificate = theorem.certificate();
    let notation: Notation = view.notation.unwrap_or(Notation::Math);
    let printer = Printer::new(c, notation, &view.limits);
    let mut drawing = Drawing {
        c,
        view,
        notation,
        printer,
        tree: Tree::default(),
    };
    // By name, the position and the type of the top-level binding in force.
    let mut defined: FxHashMap<NameId, (usize, TypeId)> = FxHashMap::default();
    let mut figure = Figure::default();
    let only: Option<&str> = view.only.as_deref().map(unbracketed);
    for (position, phrase) in c.phrases.iter().enumerate() {
        let (names, steps) = phrase.parts();
        let own = names
            .iter()
            .zip(steps)
            .map(|(x, e)| (*x, (position, c.type_of(*e))));
        match phrase {
            Phrase::Assume(x, ty) | Phrase::External(x, ty) => {
                defined.extend([(*x, (position, *ty))])
            }
            Phrase::Type(name) => _ = drawing.printer.enter(*name),
            Phrase::LetRec(..) => defined.extend(own.clone()),
            _ => {}
        }
        for (i, root) in steps.iter().enumerate() {
            let name: Option<NameId> = names.get(i).copied();

            if only.is_none() || name.map(|x| c.name(x)) == only {
                if only.is_some() {
                    figure.sections.clear();
                }
                let section: Section = drawing.section(name, *root, &defined)?;
                figure.sections.push(section);
            }
        }
        defined.extend(own);
    }
    if view.format == Format::Html {
        figure.schemas = Some(rules(notation, &[])?);
    }
    match &view.only {
        Some(only) if figure.sections.is_empty() => Err(undefined(only)),
        _ => Ok(figure),
    }
}

impl Drawing<'_> {
    /// The context of a root holds the earlier bindings whose names it mentions.
    fn section(
        &mut self,
        name: Option<NameId>,
        root: StepId,
        defined: &FxHashMap<NameId, (usize, TypeId)>,
    ) -> Result<Section, Error> {
        let mut used: BTreeMap<(usize, NameId), TypeId> = BTreeMap::new();
        let mut pending: Vec<StepId> = vec![root];
        while let Some(Step { form, premises, .. }) =
            pending.pop().map(|id| &self.c.steps[id.row()])
        {
            if let Form::Var(x) = form {
                used.extend(defined.get(x).map(|(position, ty)| ((*position, *x), *ty)));
            }
            pending.extend(premises);
        }
        let mut context = Context::default();
        for variable in self.printer.variables() {
            context.variables = Some(self.extended(Sort::Bindings, context.variables, variable));
        }
        let context = used
            .iter()
            .fold(context, |context, ((_, x), ty)| self.bind(context, *x, *ty));
        self.step(root, context, self.view.depth.unwrap_or(usize::MAX));
        let mut blocks: Vec<Block> = Vec::new();
        if let Some(name) = name {
            let typed: Formula = self.printer.assumption(name, self.c.type_of(root));
            blocks.push(Block::Heading(
                self.printer.formulas().math("val {}", &[typed]),
            ));
        }
        blocks.push(Block::Tree(std::mem::take(&mut self.tree)));
        Ok(Section {
            formulas: self.printer.restart()?,
            blocks,
        })
    }

    fn extended(&mut self, sort: Sort, parent: Option<Formula>, entry: Formula) -> Formula {
        let formulas: &mut Formulas = self.printer.formulas();
        match parent {
            Some(parent) => formulas.math_of(sort, "{}, {}", &[parent, entry]),
            None => formulas.math_of(sort, "{}", &[entry]),
        }
    }

    fn bind(&mut self, context: Context, name: NameId, ty: TypeId) -> Context {
        let entry: Formula = self.printer.assumption(name, ty);
        Context {
            values: Some(self.extended(Sort::Context, context.values, entry)),
            ..context
        }
    }

    /// Draws `depth` levels of a step, and returns its position in the tree.
    fn step(&mut self, id: StepId, context: Context, depth: usize) -> usize {
        let (c, Step { form, ty, premises }) = (self.c, &self.c.steps[id.row()]);
        let operation = self
            .printer
            .operation(id)
            .filter(|_| !self.view.expand_operators);
        let premises: &[StepId] = operation
            .as_ref()
            .map_or(premises, |(.., operands)| operands);
        let (term, typed) = (self.printer.term(id), self.printer.ty(*ty));
        let mut inner: Context = context;
        match form {
            Form::Abs(x) => inner = self.bind(context, *x, c.ty(*ty).1[0]),
            Form::TypeAbs(hint) => {
                let variable: Formula = self.printer.enter(*hint);
                inner.variables = Some(self.extended(Sort::Bindings, context.variables, variable));
            }
            Form::Let(names) | Form::LetRec(names) => {
                for (x, definition) in names.iter().zip(premises) {
                    inner = self.bind(inner, *x, c.type_of(*definition));
                }
            }
            _ => {}
        }
        let mut above: Vec<usize> = Vec::new();
        if depth == 1 && !premises.is_empty() {
            let folded: Formula = self.printer.formulas().math("⋮", &[]);
            above.push(self.tree.hypothesis(folded));
        }
        for (i, premise) in premises.iter().enumerate().filter(|_| depth > 1) {
            let is_outside = matches!(form, Form::Let(names) if i < names.len());
            let context: Context = if is_outside { context } else { inner };
            above.push(deep(|| self.step(*premise, context, depth - 1)));
        }
        match form {
            Form::TypeAbs(_) => self.printer.leave(),
            _ if depth == 1 => {}
            Form::TypeApp(argument) => above.extend(self.well_formed(context, *argument)),
            Form::Abs(_) => above.extend(self.well_formed(context, c.ty(*ty).1[0])),
            _ => {}
        }
        let rule: &'static str = match form {
            _ if operation.is_some() => "Op",
            Form::Var(x) if self.printer.constants[x.row()] => "Const",
            _ => form.rule(),
        };
        let formulas: &mut Formulas = self.printer.formulas();
        let judgement: Formula = match (context.variables, context.values) {
            (None, None) => formulas.math("⊢ {} : {}", &[term, typed]),
            (Some(delta), None) => formulas.math("{}; ∅ ⊢ {} : {}", &[delta, term, typed]),
            (None, Some(gamma)) => formulas.math("∅; {} ⊢ {} : {}", &[gamma, term, typed]),
            (Some(delta), Some(gamma)) => {
                formulas.math("{}; {} ⊢ {} : {}", &[delta, gamma, term, typed])
            }
        };
        self.tree.step(self.notation.rule(rule), judgement, above)
    }

    /// The side condition `Δ ⊢ τ`, if the view shows those.
    fn well_formed(&mut self, context: Context, ty: TypeId) -> Option<usize> {
        let ty: Formula = self.view.side_conditions.then(|| self.printer.ty(ty))?;
        let condition: Formula = match context.variables {
            Some(delta) => self.printer.formulas().math("{} ⊢ {}", &[delta, ty]),
            None => self.printer.formulas().math("∅ ⊢ {}", &[ty]),
        };
        Some(self.tree.hypothesis(condition))
    }
}

/// The schemas of the rules named, or of all. They have no form in OCaml's notation.
pub(crate) fn rules(notation: Notation, only: &[String]) -> Result<Section, Error> {
    let notation: Notation = match notation {
        Notation::Ocaml => Notation::Math,
        other => other,
    };
    let schemas: &str = include_str!("rules_system_f.txt");
    section_of(schemas, Rules::Declarative, notation, only)
}
