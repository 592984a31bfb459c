//! The judgements of one phrase's derivation, as formulas.
//!
//! A context shows the phrase's own bindings, after those earlier ones that the phrase uses. The
//! prelude, declarations and the meanings of annotation variables are left out.

use crate::base::stack::deep;
use crate::ir::view::Pattern;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, StepId, TermId, TypeId};
use crate::print::formula::{joined, punctuation, relation};
use crate::print::{Formula, Piece, Printer, Sort};
use rustc_hash::FxHashMap;

/// `Γ ⊢ e : τ ⇒ Δ`, less the parts that are not given.
pub(super) struct Judgement {
    pub context: Option<Formula>,
    pub term: TermId,
    pub ty: Option<TypeId>,
    /// What a pattern or a definition binds.
    pub bindings: Option<Formula>,
}

/// A context as it is shown, and one more binding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Extension {
    context: Option<Formula>,
    name: NameId,
    ty: TypeId,
}

/// Writes judgements, building each context once. An empty context or Δ has no formula.
pub(super) struct Judgements<'j, 'c> {
    pub printer: &'j mut Printer<'c>,
    certificate: &'c Certificate,
    contexts: FxHashMap<ContextId, Option<Formula>>,
    /// Contexts that read alike are one formula, so that the legend gives them one name.
    extensions: FxHashMap<Extension, Option<Formula>>,
    pattern_bindings: FxHashMap<StepId, Option<Formula>>,
}

impl<'j, 'c> Judgements<'j, 'c> {
    /// For a phrase that begins in the context `outer`, of which only `outer_rows` are shown.
    pub fn new(printer: &'j mut Printer<'c>, outer: ContextId, outer_rows: &[ContextId]) -> Self {
        let mut judgements = Self {
            certificate: printer.certificate,
            printer,
            contexts: FxHashMap::default(),
            extensions: FxHashMap::default(),
            pattern_bindings: FxHashMap::default(),
        };
        let mut shown: Option<Formula> = None;
        for &row in outer_rows {
            shown = judgements.extend(shown, row);
        }
        judgements.contexts.insert(ContextId::EMPTY, None);
        judgements.contexts.insert(outer, shown);
        judgements
    }

    pub fn context(&mut self, context: ContextId) -> Option<Formula> {
        let mut missing: Vec<ContextId> = Vec::new();
        let mut known: ContextId = context;
        while !self.contexts.contains_key(&known) {
            missing.push(known);
            known = self.certificate[known].parent;
        }
        let mut shown: Option<Formula> = self.contexts[&known];
        for row in missing.into_iter().rev() {
            shown = self.extend(shown, row);
            self.contexts.insert(row, shown);
        }
        shown
    }

    /// A context with the binding of one more row, if that is of a kind that is shown.
    fn extend(&mut self, context: Option<Formula>, row: ContextId) -> Option<Formula> {
        let Binding::Variable(name, ty) = self.certificate[row].binding else {
            return context;
        };
        let extension = Extension { context, name, ty };
        if let Some(known) = self.extensions.get(&extension) {
            return *known;
        }
        let mut parts: Vec<Formula> = context.into_iter().collect();
        parts.push(self.printer.assumption(name, ty));
        let extended: Option<Formula> = self.comma_separated(Sort::Context, &parts);
        self.extensions.insert(extension, extended);
        extended
    }

    /// What a top-level definition binds, if it turns the context `before` into `after`.
    pub fn definition_bindings(&mut self, before: ContextId, after: ContextId) -> Option<Formula> {
        let mut parts: Vec<Formula> = Vec::new();
        for (name, scheme) in self.certificate.bound_between(before, after) {
            parts.push(self.printer.assumption(name, scheme));
        }
        self.comma_separated(Sort::Plain, &parts)
    }

    /// What the pattern of a step binds.
    pub fn pattern_bindings(&mut self, id: StepId) -> Option<Formula> {
        if let Some(known) = self.pattern_bindings.get(&id) {
            return *known;
        }
        let certificate: &Certificate = self.certificate;
        let step = &certificate[id];
        let pattern: Option<Pattern> = certificate.as_pattern(step.term);
        // All the alternatives of `|` bind the same, and so do both derivations under `as`.
        let binding_premises: usize = match pattern {
            Some(Pattern::Or(_) | Pattern::Alias { .. }) => 1,
            _ => step.premises.len(),
        };
        let mut parts: Vec<Formula> = Vec::new();
        for &premise in step.premises.iter().take(binding_premises) {
            parts.extend(deep(|| self.pattern_bindings(premise)));
        }
        if let Some(Pattern::Variable(name) | Pattern::Alias { name, .. }) = pattern {
            // An alias has the type of its last derivation, which may be the more general.
            let ty: TypeId = step
                .premises
                .last()
                .map_or(step.ty, |last| certificate[*last].ty);
            parts.push(self.printer.assumption(name, ty));
        }
        let bindings: Option<Formula> = match parts[..] {
            [only] => Some(only),
            _ => self.comma_separated(Sort::Bindings, &parts),
        };
        self.pattern_bindings.insert(id, bindings);
        bindings
    }

    fn comma_separated(&mut self, sort: Sort, parts: &[Formula]) -> Option<Formula> {
        if parts.is_empty() {
            return None;
        }
        let parts = parts.iter().copied().map(Piece::Part);
        let pieces: Vec<Piece> = joined(parts, &[punctuation(","), Piece::Soft]);
        Some(self.printer.formulas.add(sort, &pieces))
    }

    pub fn write(&mut self, judgement: Judgement) -> Formula {
        let mut pieces: Vec<Piece> = Vec::new();
        if let Some(context) = judgement.context {
            pieces.extend([Piece::Part(context), Piece::Soft]);
        }
        let term = Piece::Part(self.printer.term(judgement.term));
        pieces.extend([
            relation("⊢"),
            Piece::Space,
            Piece::Open(2),
            term,
            Piece::Close,
        ]);
        if let Some(ty) = judgement.ty {
            pieces.extend(after_sign(":", self.printer.ty(ty)));
        }
        if let Some(bindings) = judgement.bindings {
            pieces.extend(after_sign("⇒", bindings));
        }
        self.printer.formulas.add(Sort::Plain, &pieces)
    }
}

/// `: τ` or `⇒ Δ`. In a group of its own, it stays on the line before if that has room for it all.
fn after_sign(sign: &'static str, part: Formula) -> [Piece<'static>; 8] {
    [
        Piece::Open(0),
        Piece::Indented,
        relation(sign),
        Piece::Space,
        Piece::Open(4),
        Piece::Part(part),
        Piece::Close,
        Piece::Close,
    ]
}
