//! The judgements of one phrase's derivation, as formulas.
//!
//! A context shows the phrase's own bindings, after those earlier ones that the phrase uses. The
//! prelude, declarations and the meanings of annotation variables are left out.

use crate::base::stack::deep;
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Form, NameId, Phrase, Rule, StepId, TermId, TypeId,
};
use crate::print::formula::{Piece::*, joined, punctuation, relation};
use crate::print::{Formula, Piece, Printer, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is in force where a phrase begins.
pub(super) struct Surroundings {
    pub context: ContextId,
    /// The row that binds each name.
    pub names: FxHashMap<NameId, ContextId>,
    /// Rows to show even if the phrase does not use them.
    pub always: Vec<ContextId>,
}

impl Surroundings {
    /// Moves on to a later context, and returns the rows that it adds.
    pub fn advance(&mut self, printer: &mut Printer, to: ContextId) -> Vec<ContextId> {
        let c = printer.certificate;
        let chain = std::iter::successors(Some(to), |row| Some(c[*row].parent));
        let mut rows: Vec<ContextId> = chain.take_while(|row| *row > self.context).collect();
        rows.reverse();
        for row in &rows {
            match c[*row].binding {
                Binding::Constant(x, _) | Binding::Variable(x, _) => _ = self.names.insert(x, *row),
                Binding::Data(data) => printer.declare(data),
                _ => {}
            }
        }
        self.context = to;
        rows
    }
}

pub(super) struct Judgements<'j, 'c> {
    pub printer: &'j mut Printer<'c>,
    c: &'c Certificate,
    around: &'j Surroundings,
    /// The Var steps that are about the prelude.
    pub constants: FxHashSet<StepId>,
    /// Each context as it is shown, unless nothing of it is.
    contexts: FxHashMap<ContextId, Option<Formula>>,
    /// Contexts that read alike are one formula, and so get one name.
    extensions: FxHashMap<(Option<Formula>, NameId, TypeId), Option<Formula>>,
    bindings: FxHashMap<StepId, Option<Formula>>,
}

impl<'j, 'c> Judgements<'j, 'c> {
    pub fn new(printer: &'j mut Printer<'c>, around: &'j Surroundings, phrase: &Phrase) -> Self {
        let mut judgements = Self {
            c: printer.certificate,
            printer,
            around,
            constants: FxHashSet::default(),
            contexts: FxHashMap::default(),
            extensions: FxHashMap::default(),
            bindings: FxHashMap::default(),
        };
        judgements.survey(phrase);
        judgements
    }

    /// Finds what the phrase uses from outside, and names type variables so that the program's
    /// own names and then the phrase's result come first.
    fn survey(&mut self, phrase: &Phrase) {
        let c = self.c;
        self.printer.term(phrase.term);
        let mut seen: FxHashSet<ContextId> =
            [self.around.context, ContextId(0)].into_iter().collect();
        let mut local: FxHashSet<NameId> = FxHashSet::default();
        let mut used: Vec<ContextId> = self.around.always.clone();
        // Several `let`s may scope one annotation variable. Their meanings can all have its name
        // only if each is generalised where it is scoped, so that no two ever meet.
        let mut confined: FxHashSet<TypeId> = FxHashSet::default();
        let mut holders: FxHashMap<TypeId, TypeId> = FxHashMap::default();
        let mut pending: Vec<StepId> = phrase.premises.to_vec();
        while let Some(id) = pending.pop() {
            if let (Rule::Gen, Form::Scope(_)) = (c[id].rule, &c[c[id].term].form) {
                confined.extend(c.scheme(c[id].ty).0);
            }
            let mut context = c[id].context;
            while seen.insert(context) {
                match c[context].binding {
                    Binding::Meaning(written, meaning) => {
                        let first: TypeId = *holders.entry(written).or_insert(meaning);
                        if first == meaning
                            || confined.contains(&first) && confined.contains(&meaning)
                        {
                            self.printer.share_name(written, meaning);
                        }
                    }
                    Binding::Variable(x, _) => drop(local.insert(x)),
                    _ => {}
                }
                context = c[context].parent;
            }
            if let (Rule::Var, Form::Var(x)) = (c[id].rule, &c[c[id].term].form)
                && let Some(row) = self.around.names.get(x)
                && !(local.contains(x) && self.is_rebound(*x, c[id].context))
            {
                match c[*row].binding {
                    Binding::Constant(..) => drop(self.constants.insert(id)),
                    _ => used.push(*row),
                }
            }
            pending.extend(&c[id].premises);
        }
        for premise in &phrase.premises {
            self.printer.ty(c[*premise].ty);
        }
        used.sort_unstable();
        used.dedup();
        let shown = used
            .into_iter()
            .fold(None, |before, row| self.extended(before, row));
        self.contexts
            .extend([(ContextId(0), None), (self.around.context, shown)]);
    }

    fn is_rebound(&self, name: NameId, mut context: ContextId) -> bool {
        while context > self.around.context {
            if matches!(self.c[context].binding, Binding::Variable(x, _) if x == name) {
                return true;
            }
            context = self.c[context].parent;
        }
        false
    }

    pub fn context(&mut self, mut context: ContextId) -> Option<Formula> {
        let mut missing: Vec<ContextId> = Vec::new();
        while !self.contexts.contains_key(&context) {
            missing.push(context);
            context = self.c[context].parent;
        }
        let mut shown: Option<Formula> = self.contexts[&context];
        for row in missing.into_iter().rev() {
            shown = self.extended(shown, row);
            self.contexts.insert(row, shown);
        }
        shown
    }

    fn extended(&mut self, before: Option<Formula>, row: ContextId) -> Option<Formula> {
        let Binding::Variable(x, ty) = self.c[row].binding else {
            return before;
        };
        if let Some(known) = self.extensions.get(&(before, x, ty)) {
            return *known;
        }
        let binding = self.printer.assumption(x, ty);
        let shown = self.listed(Sort::Context, before.into_iter().chain([binding]));
        self.extensions.insert((before, x, ty), shown);
        shown
    }

    pub fn listed(
        &mut self,
        sort: Sort,
        parts: impl IntoIterator<Item = Formula>,
    ) -> Option<Formula> {
        let pieces: Vec<Piece> = joined(parts.into_iter().map(Part), &[punctuation(","), Soft]);
        (!pieces.is_empty()).then(|| self.printer.formulas.add(sort, &pieces))
    }

    /// `Γ ⊢ e : τ ⇒ Δ`, less the parts that are not given.
    pub fn typing(
        &mut self,
        context: Option<Formula>,
        term: TermId,
        ty: Option<TypeId>,
        binds: Option<Formula>,
    ) -> Formula {
        let mut pieces: Vec<Piece> = context.map_or(Vec::new(), |shown| vec![Part(shown), Soft]);
        let term = Part(self.printer.term(term));
        pieces.extend([relation("⊢"), Space, Open(2), term, Close]);
        for (sign, part) in [(":", ty.map(|ty| self.printer.ty(ty))), ("⇒", binds)] {
            // In a group of its own, it stays on the line before if that has room for all of it.
            if let Some(part) = part {
                pieces.extend([Open(0), Indented, relation(sign), Space]);
                pieces.extend([Open(4), Part(part), Close, Close]);
            }
        }
        self.printer.formulas.add(Sort::Plain, &pieces)
    }

    /// What a pattern binds, through the first alternative of each `|`.
    pub fn bindings(&mut self, id: StepId) -> Option<Formula> {
        if let Some(known) = self.bindings.get(&id) {
            return *known;
        }
        let (c, step) = (self.c, &self.c[id]);
        let form = &c[step.term].form;
        let inner = step.premises.iter().take(match form {
            Form::Or | Form::As(_) => 1,
            _ => usize::MAX,
        });
        let mut parts: Vec<Formula> = inner
            .filter_map(|part| deep(|| self.bindings(*part)))
            .collect();
        if let Form::Var(x) | Form::As(x) = form {
            let ty = step
                .premises
                .last()
                .map_or(step.ty, |rebuilt| c[*rebuilt].ty);
            parts.push(self.printer.assumption(*x, ty));
        }
        let all = match parts[..] {
            [only] => Some(only),
            _ => self.listed(Sort::Bindings, parts),
        };
        self.bindings.insert(id, all);
        all
    }
}
