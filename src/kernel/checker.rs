//! The state in which rules are checked, and the questions that every rule asks.
//!
//! Steps are checked in table order, so a step's premises are already known to hold. A rule takes
//! its premises one at a time, and must take them all. The first violation ends the check, so the
//! working lists that are kept between calls need not be left in order after one.

use super::*;

pub(super) struct Checker<'c> {
    pub c: &'c Certificate,
    pub types: Types<'c>,
    pub scope: Scope<'c>,
    /// The constructors and fields of each declaration.
    pub members: HashMap<(DataId, NameId), &'c Member>,
    /// By name, the type that it has as a literal.
    pub literals: Vec<Option<Head>>,
    /// By name, its scheme in the bindings that `bind` is checking, and `None` between calls.
    pub schemes: Vec<Option<TypeId>>,
    /// The first row that is the type `exn`.
    pub exn: Option<TypeId>,
    /// By step, whether its term is a syntactic value.
    pub values: Vec<bool>,
    /// The context of the conclusion being checked.
    pub context: ContextId,
    /// The premises that its rule has yet to take.
    pub premises: &'c [StepId],
}

impl<'c> Checker<'c> {
    /// The context of the next premise.
    pub fn next_context(&self) -> Checked<ContextId> {
        let next = self.premises.first().ok_or(MissingPremise)?;
        Ok(self.c[*next].context)
    }

    /// Takes the next premise, which must be about `term`, as a pattern or not, in `context`.
    pub fn take(&mut self, context: ContextId, term: TermId, pattern: bool) -> Checked<StepId> {
        let id = *(self.premises.split_off_first()).ok_or(MissingPremise)?;
        let premise = &self.c[id];
        let about = premise.term == term && (premise.rule == Rule::Pattern) == pattern;
        ensure(about, WrongTerm)?;
        ensure(premise.context == context, WrongContext)?;
        Ok(id)
    }

    /// Takes the premise `context ⊢ term : σ` and returns σ.
    pub fn scheme_of(&mut self, context: ContextId, term: TermId) -> Checked<TypeId> {
        self.take(context, term, false).map(|id| self.c[id].ty)
    }

    /// Takes the premise `Γ ⊢ term : τ`, where Γ is the conclusion's context, and returns τ.
    pub fn type_of(&mut self, term: TermId) -> Checked<TypeId> {
        let ty = self.scheme_of(self.context, term)?;
        self.monotype(ty)
    }

    pub fn monotype(&self, ty: TypeId) -> Checked<TypeId> {
        let plain = self.c.scheme(ty).0.is_empty();
        ensure(plain, UnexpectedScheme(ty)).and(Ok(ty))
    }

    /// The arguments of a type that must be built by `head`.
    pub fn split<const N: usize>(&self, head: Head, ty: TypeId) -> Checked<[TypeId; N]> {
        let arguments = match &self.c[ty] {
            Type::Con(found, arguments) if *found == head => arguments[..].try_into().ok(),
            _ => None,
        };
        arguments.ok_or(WrongHead {
            needed: head,
            found: ty,
        })
    }

    pub fn is(&self, head: Head, ty: TypeId) -> Checked {
        self.split(head, ty).map(|[]| ())
    }

    /// What the conclusion's context says.
    pub fn scope(&mut self) -> Checked<&Scope<'c>> {
        self.scope.enter(self.context, &mut self.types)
    }

    /// ᾱ ∉ ftv(Γ)
    pub fn not_free(&mut self, context: ContextId, variables: &[TypeId]) -> Checked {
        self.types.spend(variables.len())?;
        let scope = self.scope.enter(context, &mut self.types)?;
        let free = variables.iter().find(|a| scope.free[a.row()]);
        free.map_or(Ok(()), |a| Err(FreeInContext(*a)))
    }

    /// The value restriction: may `variables`, in increasing order, be generalised in `premise`?
    pub fn restriction(&mut self, variables: &[TypeId], premise: StepId) -> Checked {
        let (_, body) = self.c.scheme(self.c[premise].ty);
        let forbidden: Vec<TypeId> = match self.c.system.generalization {
            _ if self.values[premise.row()] => return Ok(()),
            Generalization::Always => return Ok(()),
            Generalization::Relaxed => self.types.dangerous(body)?,
            Generalization::Values | Generalization::Never => self.types.variables(&[body])?,
        };
        disjoint(&forbidden, variables).map_err(NotAValue)
    }

    /// Whether evaluating the term of a checked step leaves no fresh mutable state in its result.
    pub fn is_value(&self, step: &Step) -> bool {
        use Form::*;
        let all = |premises: &[StepId]| premises.iter().all(|p| self.values[p.row()]);
        match (&self.c[step.term].form, &step.premises[..]) {
            (_, premises) if matches!(step.rule, Rule::Gen | Rule::Inst) => all(premises),
            (Raised, _) => false,
            _ if step.rule == Rule::Pattern => true,
            (Fun | Function, _) | (Array, []) => true,
            (Try | ForUp | ForDown | While | SetField(_) | Array, _) => false,
            (App, [function, argument]) => self.is_raise(*function) && all(&[*argument]),
            (If | Seq, [_, results @ ..]) => all(results),
            (Record(fields) | Update(fields), premises) => {
                let mutable = |x: &NameId| self.member(step.ty, *x).is_ok_and(|m| m.1.mutable);
                !fields.iter().any(mutable) && all(premises)
            }
            (_, premises) => all(premises),
        }
    }

    /// Whether a step instantiates a variable of scheme `∀α. exn → α`, which cannot return.
    fn is_raise(&self, step: StepId) -> bool {
        let (c, step) = (self.c, &self.c[step]);
        let returns_anything = |(quantifiers, body): (&[TypeId], TypeId)| {
            let arrow = self.split(Head::Arrow, body);
            arrow.is_ok_and(|[from, to]| self.is(Head::Exn, from).is_ok() && quantifiers == [to])
        };
        let variable = |p: &StepId| c[*p].rule == Rule::Var && returns_anything(c.scheme(c[*p].ty));
        step.rule == Rule::Inst && step.premises.iter().all(variable)
    }
}
