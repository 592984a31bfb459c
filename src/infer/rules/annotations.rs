//! Written types, and the forms that hold them or bind their variables.

use super::Inference;
use crate::base::stack::deep;
use crate::infer::context::Assumption;
use crate::infer::errors::Inferred;
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::{Constructed, Level, Limit, Ty, TyList};
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, ContextId, Head, Rule, TermId, Type, TypeId};

/// What each part of the written type being converted has become. Without it, the two `'a` in
/// `'a -> 'a` would become different variables, and a recursive type would loop.
pub(super) struct Converted {
    by_row: Vec<Option<Ty>>,
    /// The rows that have an entry, so that clearing them takes no longer than making them did.
    rows: Vec<TypeId>,
}

impl Converted {
    pub fn new(program: &Certificate) -> Self {
        Self {
            by_row: vec![None; program.types.len()],
            rows: Vec::new(),
        }
    }

    fn insert(&mut self, row: TypeId, ty: Ty) {
        self.by_row[row.row()] = Some(ty);
        self.rows.push(row);
    }

    fn clear(&mut self) {
        for row in self.rows.drain(..) {
            self.by_row[row.row()] = None;
        }
    }
}

/// The type that is to stand for a written variable.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub variable: TypeId,
    pub ty: Ty,
}

/// The expression `term`, which is `(inner : written)`.
#[derive(Clone, Copy)]
pub(super) struct Annotation {
    term: TermId,
    inner: TermId,
    pub written: TypeId,
}

/// A value `∀ā. (e : τ)`, whose scheme is known before `e` is typed.
pub(super) struct Declared {
    pub scheme: Scheme,
    /// The rigid variables lie above this level, and the other variables of τ do not.
    pub level: Level,
    term: TermId,
    rigid: Vec<Image>,
    /// The term `(e : τ)`.
    body: TermId,
}

impl<'a> Inference<'_, 'a> {
    /// Γ ⊢ e : τ gives Γ ⊢ (e : τ) : τ.
    pub(super) fn infer_annotated(
        &mut self,
        term: TermId,
        inner: TermId,
        written: TypeId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        let ty: Ty = self.convert(written)?;
        // As in OCaml, the inner term sees the annotation and nothing of what is expected outside.
        self.infer(inner, Expected::because(ty, Reason::Annotation(term)))?;
        self.check_against(term, ty, expected)?;
        Ok(self.conclude(ty))
    }

    /// Γ, ā = τ̄ ⊢ e : τ gives Γ ⊢ ∃ā. e : τ.
    pub(super) fn infer_exists(
        &mut self,
        term: TermId,
        variables: &[TypeId],
        body: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Exists, term, expected);
        let outer: ContextId = self.context.current();
        self.assume_flexible(variables);
        let ty: Ty = self.infer_tail(body, expected)?;
        self.context.restore(outer);
        Ok(self.conclude(ty))
    }

    /// Lets each variable of an annotation stand for a fresh unknown.
    pub(super) fn assume_flexible(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            let ty: Ty = self.types.flexible(self.tables.variable_hint(variable));
            self.context.assume(Assumption::Meaning { variable, ty });
        }
    }

    /// Γ, ā = ᾱ ⊢ e : τ gives Γ ⊢ ∀ā. e : ∀ᾱ. τ, if the ᾱ stay distinct and may be generalised.
    pub(super) fn infer_rigid(
        &mut self,
        term: TermId,
        variables: &[TypeId],
        body: TermId,
    ) -> Inferred<Scheme> {
        self.begin(Rule::Rigid, term, Expected::Anything);
        let level: Level = self.types.next_level();
        let rigid: Vec<Image> = self.fresh_rigid(variables);
        let ty: Ty = self.infer_under_rigid(&rigid, level, body, Expected::Anything)?;
        let scheme: Scheme = self.quantify(&rigid, level, ty)?;
        self.conclude_scheme(scheme);
        Ok(scheme)
    }

    /// The same rule, for a value that has been declared.
    pub(super) fn infer_declared(&mut self, declared: &Declared) -> Inferred<Scheme> {
        self.begin(Rule::Rigid, declared.term, Expected::Anything);
        let expected = Expected::because(declared.scheme.body, Reason::Annotation(declared.body));
        self.infer_under_rigid(&declared.rigid, declared.level, declared.body, expected)?;
        self.conclude_scheme(declared.scheme);
        Ok(declared.scheme)
    }

    fn infer_under_rigid(
        &mut self,
        rigid: &[Image],
        level: Level,
        body: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        let outer: ContextId = self.context.current();
        for &Image { variable, ty } in rigid {
            self.context.assume(Assumption::Meaning { variable, ty });
        }
        let ty: Ty = self.infer(body, expected)?;
        self.context.restore(outer);
        self.restrict(self.derivation.latest(), level)?;
        Ok(ty)
    }

    /// Reads the scheme of a value, if it is of the form `∀ā. (e : τ)`. The other variables of τ
    /// are bound outside the ā, as in OCaml's `let f : 'a. 'a -> 'b`, and so cannot become them.
    pub(super) fn declare(&mut self, term: TermId, level: Level) -> Inferred<Option<Declared>> {
        let Expr::Rigid { variables, body } = self.tables.expr(term) else {
            return Ok(None);
        };
        let Expr::Annotated { ty: written, .. } = self.tables.expr(body) else {
            return Ok(None);
        };
        let rigid: Vec<Image> = self.fresh_rigid(variables);
        let ty: Ty = self.convert_with(written, &rigid)?;
        Ok(Some(Declared {
            scheme: self.quantify(&rigid, level, ty)?,
            level,
            term,
            rigid,
            body,
        }))
    }

    fn fresh_rigid(&mut self, variables: &[TypeId]) -> Vec<Image> {
        let image = |&variable: &TypeId| Image {
            variable,
            ty: self.types.rigid(self.tables.variable_hint(variable)),
        };
        variables.iter().map(image).collect()
    }

    fn quantify(&mut self, variables: &[Image], level: Level, body: Ty) -> Inferred<Scheme> {
        let variables: Vec<Ty> = variables.iter().map(|image| image.ty).collect();
        Ok(self.types.quantify(&variables, level, body)?)
    }

    /// A written scheme, with the given images for some of its free variables.
    pub(super) fn convert_scheme(&mut self, written: TypeId, free: Vec<Image>) -> Inferred<Scheme> {
        let (quantifiers, body) = self.tables.scheme(written);
        let level: Level = self.types.next_level();
        let mut quantified: Vec<Image> = Vec::with_capacity(quantifiers.len());
        for &variable in quantifiers {
            let ty: Ty = self.types.flexible(self.tables.variable_hint(variable));
            // The kernel compares an `external` with its binding by row.
            self.types.keep_row(ty, variable);
            quantified.push(Image { variable, ty });
        }
        let body: Ty = self.convert_with(body, &[&quantified[..], &free].concat())?;
        self.quantify(&quantified, level, body)
    }

    /// The type of an annotation. Each variable stands for its meaning in the context, and one
    /// without a meaning, which was written `_`, for a fresh unknown.
    pub(super) fn convert(&mut self, written: TypeId) -> Inferred<Ty> {
        self.convert_with(written, &[])
    }

    fn convert_with(&mut self, written: TypeId, images: &[Image]) -> Inferred<Ty> {
        self.converted.clear();
        for image in images {
            self.converted.insert(image.variable, image.ty);
        }
        Ok(self.convert_part(written)?)
    }

    /// A type in a declaration, with `instance` for the declaration's `parameters`.
    pub(super) fn convert_declared(
        &mut self,
        written: TypeId,
        parameters: &[TypeId],
        instance: TyList,
    ) -> Inferred<Ty> {
        self.converted.clear();
        for (&parameter, &argument) in parameters.iter().zip(self.types.items(instance)) {
            self.converted.insert(parameter, argument);
        }
        Ok(self.convert_part(written)?)
    }

    fn convert_part(&mut self, written: TypeId) -> Result<Ty, Limit> {
        if let Some(ty) = self.converted.by_row[written.row()] {
            return Ok(ty);
        }
        let Type::Con(head, ref arguments) = self.tables[written] else {
            let meaning: Option<Ty> = self.context.meaning_of(written);
            let ty: Ty = meaning.unwrap_or_else(|| self.types.fresh());
            self.converted.insert(written, ty);
            return Ok(ty);
        };
        if arguments.is_empty() && !matches!(head, Head::Data(_)) {
            return Ok(self.types.base(head));
        }
        let constructed: Constructed = self.types.begin_constructed(head, arguments.len());
        self.converted.insert(written, constructed.ty);
        for (position, &argument) in arguments.iter().enumerate() {
            let argument: Ty = deep(|| self.convert_part(argument))?;
            self.types.set_argument(constructed, position, argument);
        }
        self.types.finish_constructed(head, constructed)
    }

    /// The annotation of `let p : τ = e`, given the definition's value.
    ///
    /// That is the same term as `let p = (e : τ)`, but only in the first does OCaml give τ to the
    /// pattern. There τ is written before `e`, so the annotated term ends where `e` does.
    pub(super) fn annotation_of_pattern(&self, value: TermId) -> Option<Annotation> {
        let Expr::Annotated { inner, ty } = self.tables.expr(value) else {
            return None;
        };
        let end_of = |term: TermId| self.program.spans.get(term.row()).map(|span| span.end);
        if end_of(value) != end_of(inner) {
            return None;
        }
        Some(Annotation {
            term: value,
            inner,
            written: ty,
        })
    }

    /// The rule of [`Self::infer_annotated`], where OCaml does not let `e` see the annotation.
    pub(super) fn infer_annotated_afterwards(&mut self, annotation: Annotation) -> Inferred<Ty> {
        self.begin(Rule::Form, annotation.term, Expected::Anything);
        let found: Ty = self.infer(annotation.inner, Expected::Anything)?;
        let ty: Ty = self.convert(annotation.written)?;
        let expected = Expected::because(ty, Reason::Annotation(annotation.term));
        self.check_against(annotation.inner, found, expected)?;
        Ok(self.conclude(ty))
    }
}
