//! How patterns, cases and definitions extend a context.
//!
//! A pattern binds what the variable steps of its derivation say. A pattern that is one variable
//! needs no derivation, which leaves Abs and Let as Damas and Milner wrote them.

use super::*;

/// The work charged for a variable that is kept in memory, so that the work limit bounds that too.
const STORED: usize = 16;

/// What some patterns bind, from left to right: each occurrence of a name, whether it is in the
/// first alternative of every `|` around it, its type, and what may be quantified in that.
type Bound<'c> = Vec<(NameId, bool, TypeId, Licence<'c>)>;

/// The quantifiers of the value matched; and for a rebuilt `p as x`, any variable but these.
struct Licence<'c>(&'c [TypeId], Option<Vec<TypeId>>);

/// The names that are bound, from left to right through the first alternative of each `|`.
fn names(bound: &Bound) -> impl DoubleEndedIterator<Item = NameId> {
    (bound.iter()).filter_map(|(name, first, ..)| first.then_some(*name))
}

impl<'c> Checker<'c> {
    /// ```text
    /// Γ ⊢ p : σ ⇒ Δ    Γ, Δ ⊢ guard : bool    Γ, Δ ⊢ e : τ
    /// ──────────────────────────────────────────────────── returns τ
    ///          p when guard → e  takes σ to τ
    /// ```
    pub fn arm(&mut self, parts: &[TermId], scheme: TypeId) -> Checked<TypeId> {
        let ([pattern, body] | [pattern, _, body]) = *parts else {
            return Err(WrongForm);
        };
        let mut bound = Bound::with_capacity(1);
        self.pattern(self.context, pattern, scheme, &mut bound)?;
        let inner = self.next_context()?;
        let added = self.bind(inner, &bound)?;
        (added.first()).map_or(Ok(()), |a| Err(NotGeneralized(*a)))?;
        if let [_, guard, _] = *parts {
            let guard = self.scheme_of(inner, guard)?;
            self.is(Head::Bool, guard)?;
        }
        self.scheme_of(inner, body).and_then(|t| self.monotype(t))
    }

    /// Checks a definition, local or top-level, that turns the context into `after`.
    pub fn define(&mut self, form: &Form, parts: &[TermId], after: ContextId) -> Checked {
        let declared: Vec<Binding> = match (form, parts.as_chunks::<2>()) {
            (Form::Let(vs), (of @ [_, ..], [])) => return self.group(vs, of, 0, after),
            (Form::LetRec(vs), (of @ [_, ..], [])) => return self.group(vs, of, of.len(), after),
            (Form::Types(ids), ([], [])) => ids.iter().map(|id| Binding::Data(*id)).collect(),
            (Form::External(x, ty), ([], [])) => vec![Binding::Variable(*x, *ty)],
            (Form::Exception(x, types), ([], [])) if self.types.variables(types)?.is_empty() => {
                vec![Binding::Exception(*x, types.clone())]
            }
            _ => return Err(WrongForm),
        };
        self.extends(after, declared.len())?;
        let found = self.c.between(self.context, after);
        ensure(found.into_iter().eq(&declared), WrongBindings)
    }

    /// ```text
    /// Γ' ⊢ eᵢ : σᵢ    Γ' ⊢ pᵢ : σᵢ ⇒ Δᵢ    Γ' = Γ, ā = τ̄, and pᵢ : σᵢ too if it is `rec`
    /// ─────────────────────────────────────────────────────────────────────────────────
    ///                let [rec] p₁ = e₁ and … turns Γ into Γ, ∀ᾱ. Δ₁, …
    /// ```
    /// Where Γ' is not Γ, a Gen step inside could not reach the variables that Γ' adds, so the
    /// rule itself may generalise ᾱ, under the conditions of Gen for every eᵢ. `rec` counts the
    /// recursive bindings; one is polymorphic in Γ' only if its definition is rigidly annotated.
    fn group(&mut self, vs: &[TypeId], of: &[[TermId; 2]], rec: usize, to: ContextId) -> Checked {
        let inner = self.next_context()?;
        let base = (0..rec).fold(inner, |context, _| self.c[context].parent);
        let mut own = self.c.between(base, inner).into_iter();
        self.meanings(base, vs)?;
        let (c, premises, mut bound) = (self.c, self.premises, Bound::with_capacity(of.len()));
        for [pattern, definition] in of {
            let scheme = self.scheme_of(inner, *definition)?;
            match (rec, &self.c[*pattern].form, own.next()) {
                (0, _, _) => {}
                (_, Form::Var(x), Some(Binding::Variable(y, ty))) if x == y => same(*ty, scheme)?,
                _ => return Err(WrongBindings),
            }
            let annotated = matches!(self.c[*definition].form, Form::Rigid(_));
            if rec > 0 && (!annotated || self.c.system.generalization == Generalization::Never) {
                self.monotype(scheme)?;
            }
            self.pattern(inner, *pattern, scheme, &mut bound)?;
        }
        let added = self.bind(to, &bound)?;
        let Some(first) = added.first() else {
            return Ok(());
        };
        ensure(inner != self.context, NotGeneralized(*first))?;
        self.not_free(self.context, &added)?;
        // Of the premises that the loop took, the others are about patterns.
        let definitions = premises.iter().filter(|p| c[**p].rule != Rule::Pattern);
        (definitions.take(of.len())).try_for_each(|premise| self.restriction(&added, *premise))
    }

    /// `inner` is Γ and `count` more bindings.
    fn extends(&mut self, inner: ContextId, count: usize) -> Checked {
        self.types.spend(count)?;
        let base = self.c.ancestors(inner).nth(count);
        ensure(base == Some(self.context), WrongContext)
    }

    /// `inner` is `Γ, ā = τ̄`; returns τ̄, the last first.
    pub fn meanings(&mut self, inner: ContextId, variables: &[TypeId]) -> Checked<Vec<TypeId>> {
        self.extends(inner, variables.len())?;
        let meaning = |(row, variable): (ContextId, &TypeId)| match &self.c[row].binding {
            Binding::Meaning(a, ty) if a == variable => Ok(*ty),
            _ => Err(WrongBindings),
        };
        let pairs = self.c.ancestors(inner).zip(variables.iter().rev());
        pairs.map(meaning).collect()
    }

    /// `inner` is Γ and one binding for each name, in order and at the type of its occurrences.
    /// Returns the quantifiers that some occurrence has no licence for, in increasing order.
    fn bind(&mut self, inner: ContextId, bound: &Bound) -> Checked<Vec<TypeId>> {
        self.extends(inner, names(bound).count())?;
        let schemes = &mut self.schemes;
        for (x, row) in names(bound).rev().zip(self.c.ancestors(inner)) {
            match self.c[row].binding {
                Binding::Variable(y, ty) if x == y && schemes[x.row()].replace(ty).is_none() => {}
                _ => return Err(WrongBindings),
            }
        }
        let mut added: Vec<TypeId> = Vec::new();
        let never = self.c.system.generalization == Generalization::Never;
        for (name, _, ty, Licence(matched, kept)) in bound {
            let scheme = schemes[name.row()].ok_or(WrongBindings)?;
            let (quantifiers, body) = self.c.scheme(scheme);
            ensure(scheme == body || !never, UnexpectedScheme(scheme))?;
            same(*ty, body).and(self.types.spend(STORED * quantifiers.len()))?;
            let licensed = |a| has(matched, a) || kept.as_ref().is_some_and(|kept| !has(kept, a));
            added.extend(quantifiers.iter().filter(|a| !licensed(a)));
        }
        names(bound).for_each(|x| schemes[x.row()] = None);
        added.sort_unstable();
        Ok(added)
    }

    /// Takes the premise that `p` matches values of `scheme`, unless `p` is one variable.
    fn pattern(&mut self, at: ContextId, p: TermId, scheme: TypeId, to: &mut Bound<'c>) -> Checked {
        let (quantifiers, ty) = self.c.scheme(scheme);
        if let (Form::Var(x), []) = (&self.c[p].form, &self.c[p].parts[..]) {
            to.push((*x, true, ty, Licence(quantifiers, None)));
            return Ok(());
        }
        let premise = self.take(at, p, true)?;
        same(ty, self.c[premise].ty)?;
        // Otherwise an annotation could confuse a quantifier with a free variable.
        self.not_free(at, quantifiers)?;
        self.gather(premise, quantifiers, to)
    }

    /// Adds the variable and `as` steps of a checked pattern derivation.
    fn gather(&mut self, root: StepId, quantifiers: &'c [TypeId], to: &mut Bound<'c>) -> Checked {
        let start = to.len();
        let mut pending: Vec<(StepId, bool)> = vec![(root, true)];
        while let Some((id, first)) = pending.pop() {
            self.types.spend(1)?;
            let step = &self.c[id];
            let Term { form, parts } = &self.c[step.term];
            if let Form::Var(x) | Form::As(x) = *form {
                let (ty, kept) = match step.premises[..] {
                    [old, new] => (self.c[new].ty, Some(self.rebuilt(old, new)?)),
                    _ => (step.ty, None),
                };
                to.push((x, first, ty, Licence(quantifiers, kept)));
            }
            let parts = step.premises[..parts.len()].iter().enumerate();
            pending.extend(parts.map(|(i, part)| (*part, first && (i == 0 || *form != Form::Or))));
        }
        to[start..].reverse();
        Ok(())
    }

    /// The alternatives of `|` bind the same names, as often each.
    pub fn same_names(&mut self, alternatives: &[StepId]) -> Checked {
        let mut first: Option<Vec<NameId>> = None;
        for alternative in alternatives {
            let mut bound = Bound::new();
            self.gather(*alternative, &[], &mut bound)?;
            let mut found: Vec<NameId> = names(&bound).collect();
            found.sort_unstable();
            ensure(*first.get_or_insert(found.clone()) == found, WrongBindings)?;
        }
        Ok(())
    }

    /// A value that matches a pattern has the type of any other derivation for that pattern which
    /// agrees wherever the pattern does not spell the value out: `None` is of every option type.
    /// Returns the variables of the types that must agree.
    fn rebuilt(&mut self, old: StepId, new: StepId) -> Checked<Vec<TypeId>> {
        use Form::*;
        let mut kept: Vec<TypeId> = Vec::new();
        let mut pending: Vec<(&StepId, &StepId)> = vec![(&old, &new)];
        while let Some((old, new)) = pending.pop() {
            self.types.spend(1)?;
            let (old, new) = (&self.c[*old], &self.c[*new]);
            let Term { form, parts } = &self.c[old.term];
            let pairs = old.premises.iter().zip(&new.premises).take(parts.len());
            match form {
                Tuple | List | Cons | Or | As(_) | Annot(_) => pending.extend(pairs),
                Construct(x) if self.is(Head::Exn, old.ty).is_err() => {
                    let alike = self.member(old.ty, *x)?.0 == self.member(new.ty, *x)?.0;
                    ensure(
                        alike,
                        Mismatch {
                            needed: old.ty,
                            found: new.ty,
                        },
                    )
                    .map(|()| pending.extend(pairs))?;
                }
                Record(xs) => {
                    let mut fixed = self.omitted(old.ty, xs)?;
                    for (x, pair) in xs.iter().zip(pairs) {
                        match self.member(old.ty, *x)?.1 {
                            field if field.mutable => fixed.extend(&field.types),
                            _ => pending.push(pair),
                        }
                    }
                    kept.extend(self.agree([old.ty, new.ty], xs[0], &fixed)?);
                }
                _ => same(old.ty, new.ty).map(|()| kept.push(old.ty))?,
            }
        }
        let kept = self.types.variables(&kept)?;
        self.types.spend(STORED * kept.len()).and(Ok(kept))
    }
}
