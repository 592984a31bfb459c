//! The rules of Damas and Milner, and those for annotation variables and `match`.

use super::*;

impl<'c> Checker<'c> {
    pub fn rule(&mut self, step: &'c Step) -> Checked {
        use {Form as F, Rule as R};
        let Term { form, parts } = &self.c[step.term];
        if !matches!(step.rule, R::Var | R::Gen | R::Inst | R::Exists | R::Rigid) {
            self.monotype(step.ty)?;
        }
        match (step.rule, form, &parts[..]) {
            (R::Var, F::Var(x), []) => self.var(step, *x),
            (R::Abs, F::Fun, [_, _]) | (R::Abs, F::Function, _) => self.abs(step, form, parts),
            (R::App, F::App, [function, argument]) => self.app(step, *function, *argument),
            (R::Let, F::Let(_) | F::LetRec(_), [pairs @ .., body]) => self.let_(step, pairs, *body),
            (R::Let, F::Exception(..), [body]) => self.let_(step, &[], *body),
            (R::Gen, _, _) => self.generalize(step),
            (R::Inst, _, _) => self.instantiate(step),
            (R::Match, F::Match, [subject, cases @ ..]) => self.match_(step, *subject, cases),
            (R::Match, F::Try, [body, cases @ ..]) => self.try_(step, *body, cases),
            (R::Match, F::ForUp | F::ForDown, _) => self.for_(step, parts),
            (R::Exists, F::Exists(vs) | F::Scope(vs), [body]) => self.exists(step, vs, *body),
            (R::Rigid, F::Rigid(vs), [body]) => self.rigid(step, vs, *body),
            (R::Form | R::Pattern, _, _) => self.signature(step),
            _ => Err(WrongForm),
        }
    }

    /// ```text
    /// Γ(x) = σ
    /// ───────── Var
    /// Γ ⊢ x : σ
    /// ```
    fn var(&mut self, step: &Step, x: NameId) -> Checked {
        match self.scope()?.names[x.row()] {
            Some(Binding::Variable(_, ty) | Binding::Constant(_, ty)) => same(*ty, step.ty),
            _ => Err(Unbound(x)),
        }
    }

    /// ```text
    /// Γ, x : τ ⊢ e : τ'
    /// ────────────────── Abs, and the same for each case of a `function`
    /// Γ ⊢ λx. e : τ → τ'
    /// ```
    fn abs(&mut self, step: &Step, form: &Form, parts: &[TermId]) -> Checked {
        let [parameter, result] = self.split(Head::Arrow, step.ty)?;
        match form {
            Form::Fun => same(result, self.arm(parts, parameter)?),
            _ => self.cases(parts, parameter, result),
        }
    }

    /// ```text
    /// Γ ⊢ f : τ → τ'    Γ ⊢ a : τ
    /// ─────────────────────────── App
    ///        Γ ⊢ f a : τ'
    /// ```
    fn app(&mut self, step: &Step, function: TermId, argument: TermId) -> Checked {
        let arrow = self.type_of(function)?;
        let [parameter, result] = self.split(Head::Arrow, arrow)?;
        same(parameter, self.type_of(argument)?)?;
        same(result, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : σ    Γ, x : σ ⊢ e' : τ
    /// ────────────────────────────── Let; `define` has the general case
    ///   Γ ⊢ let x = e in e' : τ
    /// ```
    fn let_(&mut self, step: &Step, pairs: &[TermId], body: TermId) -> Checked {
        let last = step.premises.last().ok_or(MissingPremise)?;
        let after = self.c[*last].context;
        self.define(&self.c[step.term].form, pairs, after)?;
        same(self.scheme_of(after, body)?, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : σ    ᾱ ∉ ftv(Γ)    the value restriction allows ᾱ
    /// ───────────────────────────────────────────────────────── Gen
    ///                      Γ ⊢ e : ∀ᾱ. σ
    /// ```
    fn generalize(&mut self, step: &Step) -> Checked {
        let premise = self.take(step.context, step.term, false)?;
        let (before, body) = self.c.scheme(self.c[premise].ty);
        let (after, generalized) = self.c.scheme(step.ty);
        same(body, generalized)?;
        self.types.spend(before.len() + after.len())?;
        let kept = before.iter().all(|a| has(after, a));
        ensure(
            kept,
            Mismatch {
                needed: self.c[premise].ty,
                found: step.ty,
            },
        )?;
        let added: Vec<TypeId> = after.iter().copied().filter(|a| !has(before, a)).collect();
        self.not_free(step.context, &added)?;
        self.restriction(&added, premise)
    }

    /// ```text
    /// Γ ⊢ e : ∀ᾱ. τ    β̄ ∉ ftv(∀ᾱ. τ)
    /// ─────────────────────────────── Inst
    ///      Γ ⊢ e : ∀β̄. τ[τ̄/ᾱ]
    /// ```
    fn instantiate(&mut self, step: &Step) -> Checked {
        let scheme = self.scheme_of(step.context, step.term)?;
        let (before, after) = (self.c.scheme(scheme).0, self.c.scheme(step.ty).0);
        if !after.is_empty() {
            disjoint(&self.types.free(scheme)?, after).map_err(Captured)?;
        }
        let unless_quantified = |a: TypeId| (!has(before, &a)).then_some(a);
        self.types.instance(scheme, step.ty, &unless_quantified)
    }

    /// ```text
    /// Γ ⊢ e : σ    each case takes σ to τ
    /// ─────────────────────────────────── Match
    ///     Γ ⊢ match e with cases : τ
    /// ```
    fn match_(&mut self, step: &Step, subject: TermId, cases: &[TermId]) -> Checked {
        let scheme = self.scheme_of(step.context, subject)?;
        self.cases(cases, scheme, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : τ    each case takes exn to τ
    /// ───────────────────────────────────── Match, for `try`
    ///       Γ ⊢ try e with cases : τ
    /// ```
    fn try_(&mut self, step: &Step, body: TermId, cases: &[TermId]) -> Checked {
        same(self.type_of(body)?, step.ty)?;
        let exn = self.exn.ok_or(Malformed("no row is the type exn"))?;
        self.cases(cases, exn, step.ty)
    }

    /// ```text
    /// Γ ⊢ a : int    Γ ⊢ b : int    Γ, i : int ⊢ e : τ
    /// ──────────────────────────────────────────────── Match, for `for`
    ///       Γ ⊢ for i = a to b do e done : unit
    /// ```
    fn for_(&mut self, step: &Step, parts: &[TermId]) -> Checked {
        let [index, from, to, body] = parts.try_into().or(Err(WrongForm))?;
        let int = self.type_of(from)?;
        self.is(Head::Int, int)?;
        same(int, self.type_of(to)?)?;
        self.arm(&[index, body], int)?;
        self.is(Head::Unit, step.ty)
    }

    /// ```text
    /// Γ, ā = τ̄ ⊢ e : σ
    /// ──────────────── Exists
    ///  Γ ⊢ ∃ā. e : σ
    /// ```
    fn exists(&mut self, step: &Step, variables: &[TypeId], body: TermId) -> Checked {
        let inner = self.next_context()?;
        self.meanings(inner, variables)?;
        same(self.scheme_of(inner, body)?, step.ty)
    }

    /// ```text
    /// Γ, ā = ᾱ ⊢ e : τ    ᾱ distinct    Gen allows ᾱ
    /// ────────────────────────────────────────────── Rigid
    ///               Γ ⊢ ∀ā. e : ∀ᾱ. τ
    /// ```
    fn rigid(&mut self, step: &Step, variables: &[TypeId], body: TermId) -> Checked {
        let inner = self.next_context()?;
        let mut meanings = self.meanings(inner, variables)?;
        meanings.sort_unstable();
        let (quantifiers, ty) = self.c.scheme(step.ty);
        let kept = meanings == quantifiers;
        need(kept, "rigid variables must be distinct and stay variables")?;
        same(self.scheme_of(inner, body)?, ty)?;
        self.not_free(step.context, quantifiers)?;
        self.restriction(quantifiers, step.premises[0])
    }

    /// There is a case, and each takes `from` to `to`.
    fn cases(&mut self, cases: &[TermId], from: TypeId, to: TypeId) -> Checked {
        ensure(!cases.is_empty(), WrongForm)?;
        cases.iter().try_for_each(|case| match &self.c[*case] {
            Term { form, parts } if *form == Form::Case => same(to, self.arm(parts, from)?),
            _ => Err(WrongForm),
        })
    }
}
