//! Expressions: one case for each form, with its premises in the order that the kernel takes them.

use super::derivation::Begun;
use super::faults::Cause;
use super::*;
use crate::kernel::literals::literal_type;

fn rule_of(form: &Form) -> Rule {
    match form {
        Form::Fun | Form::Function => Rule::Abs,
        Form::App => Rule::App,
        Form::Match | Form::Try | Form::ForUp | Form::ForDown => Rule::Match,
        Form::Exists(_) | Form::Scope(_) => Rule::Exists,
        Form::Rigid(_) => Rule::Rigid,
        _ => Rule::Form,
    }
}

impl<'a> Inference<'_, 'a> {
    /// Derives `Γ ⊢ term : τ`, leaves that derivation as the latest, and returns τ.
    pub(super) fn expression(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        match self.program[term].form {
            Form::Var(name) => self.variable(term, name, want),
            _ if is_stack_low() => deeper(move || self.expression(term, want)),
            Form::Let(_) | Form::LetRec(_) | Form::Exception(..) => self.lets(term, want),
            Form::Rigid(_) => (self.rigid(term, None)).and_then(|s| self.instance(term, s, want)),
            ref form => {
                let (rule, begun) = (rule_of(form), self.begin(term));
                let typed: Inferred<Ty> = self.compound(term, want);
                self.end(rule, begun, want.ty, typed)
            }
        }
    }

    #[inline(never)]
    fn variable(&mut self, term: TermId, name: NameId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let found: Inferred<Option<Scheme>> = self.scheme_of(name);
        match found.and_then(|found| found.map_or_else(|| self.unbound(term, name), Ok)) {
            Ok(scheme) => {
                self.assumed(term, scheme);
                self.instance(term, scheme, want)
            }
            Err(fault) => self.end(Rule::Var, self.begin(term), want.ty, Err(fault)),
        }
    }

    /// Γ ⊢ e : ∀ᾱ. τ gives Γ ⊢ e : τ[β̄/ᾱ], for fresh β̄
    #[inline(always)]
    fn instance(
        &mut self,
        term: TermId,
        scheme: Scheme<'a>,
        want: Want<'a>,
    ) -> Inferred<'a, Ty<'a>> {
        let ty: Ty = self
            .types
            .instantiate(scheme)
            .map_err(|limit| Box::<Fault>::from(limit).within(term))?;
        if scheme.quantified.is_some() {
            self.extend(Rule::Inst, ty.into());
        }
        self.fit(term, ty, want)
    }

    /// A run of `let … in`, in a loop so that its length costs no stack.
    #[inline(never)]
    fn lets(&mut self, mut term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let mut around: Vec<Begun> = Vec::new();
        let mut typed: Inferred<Ty> = loop {
            let Term { form, parts } = &self.program[term];
            let (Form::Let(_) | Form::LetRec(_) | Form::Exception(..), [definitions @ .., body]) =
                (form, &parts[..])
            else {
                break self.expression(term, want);
            };
            let begun: Begun = self.begin(term);
            if let Err(fault) = self.define(form, definitions) {
                break self.end(Rule::Let, begun, want.ty, Err(fault));
            }
            around.push(begun);
            term = *body;
        };
        for begun in around.into_iter().rev() {
            typed = (typed.inspect(|_| self.context.restore(begun.context)))
                .map_err(|fault| fault.during(begun.term, self.last().scheme.body));
            typed = self.end(Rule::Let, begun, want.ty, typed);
        }
        typed
    }

    #[cold]
    fn unbound<T>(&self, term: TermId, name: NameId) -> Inferred<'a, T> {
        let missing_rec = self
            .defining
            .iter()
            .rfind(|p| self.program[**p].form == Form::Var(name))
            .copied();
        let known: Vec<NameId> = self
            .context
            .visible()
            .chain(self.data.constructors())
            .collect();
        Fault::at(
            term,
            Cause::Unbound {
                kind: "variable",
                name,
                known,
                missing_rec,
            },
        )
    }

    pub(super) fn literal(&mut self, text: NameId) -> Ty<'a> {
        let head: Head = *self
            .data
            .literals
            .entry(text)
            .or_insert_with(|| literal_type(&self.program[text]).unwrap_or(Head::Int));
        self.atom(head)
    }

    fn part(&mut self, term: TermId, head: Head, place: Place) -> Inferred<'a, Ty<'a>> {
        let ty: Ty = self.atom(head);
        self.expression(term, Want::new(ty, Why::Place(place)))
    }

    /// Types the part of `term` whose type is that of the whole.
    fn tail(&mut self, term: TermId, part: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let typed = self.expression(part, want);
        typed.map_err(|fault| fault.during(term, self.last().scheme.body))
    }

    fn unit(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let unit: Ty = self.atom(Head::Unit);
        self.fit(term, unit, want)
    }

    fn compound(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let Term { form, parts } = &self.program[term];
        match (form, &parts[..]) {
            // Γ ⊢ f : τ → τ'  and  Γ ⊢ a : τ  give  Γ ⊢ f a : τ'
            (Form::App, &[function, argument]) => {
                let ty: Ty = self.expression(function, Want::ANY)?;
                let Ok((_, &[from, to])) =
                    self.built(false, function, Head::Arrow, 2, Want::new(ty, Why::Unsaid))
                else {
                    return Fault::at(function, Cause::NotAFunction(ty, argument));
                };
                let typed = self.expression(argument, Want::new(from, Why::Argument(function)));
                typed.map_err(|fault| fault.during(term, to))?;
                self.fit(term, to, want)
            }
            // Γ, x : τ ⊢ e : τ'  gives  Γ ⊢ λx. e : τ → τ'
            (Form::Fun, &[pattern, body])
                if let Form::Var(x) = self.program[pattern].form
                    && !bug!(PolymorphicParameter) =>
            {
                let (ty, ends) = self.built(false, term, Head::Arrow, 2, want)?;
                let outer: ContextId = self.context.current();
                self.context.bind(x, ends[0].into());
                let typed = self.expression(body, want.part(ends[1]));
                typed.map_err(|fault| fault.during(term, ty))?;
                self.context.restore(outer);
                Ok(ty)
            }
            // The same for a pattern, and for each case of a `function`.
            (Form::Fun | Form::Function, cases) => {
                let (ty, ends) = self.built(false, term, Head::Arrow, 2, want)?;
                let cases: &[TermId] = if *form == Form::Fun { &[term] } else { cases };
                let typed = self.cases(cases, want.part(ends[0]), None, want.part(ends[1]));
                typed.map(|_| ty).map_err(|fault| fault.during(term, ty))
            }
            (Form::Exists(variables) | Form::Scope(variables), &[body]) => {
                self.flexible(variables, |this| this.tail(term, body, want))
            }
            (Form::If, &[test, yes, no]) => {
                self.part(test, Head::Bool, Place::Condition)?;
                let known: bool = want.is_known();
                let ty: Ty = self.expression(yes, want)?;
                let like: Want = if known {
                    want
                } else {
                    Want::new(ty, Why::Like(yes))
                };
                self.expression(
                    no,
                    if bug!(ElseNotUnified) {
                        Want::ANY
                    } else {
                        like
                    },
                )
                .map(|_| ty)
            }
            (Form::Match, [subject, cases @ ..]) => {
                let level: Level = self.types.tick();
                let ty: Ty = self.expression(*subject, Want::ANY)?;
                self.cases(
                    cases,
                    Want::new(ty, Why::Subject(*subject)),
                    Some(level),
                    want,
                )
            }
            (Form::Seq, &[first, last]) => {
                self.expression(first, Want::ANY)?;
                self.tail(term, last, want)
            }
            _ => self.rarer(term, want),
        }
    }

    /// Kept apart so that the forms that nest deeply have a small stack frame.
    #[inline(never)]
    fn rarer(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let Term { form, parts } = &self.program[term];
        match (form, &parts[..]) {
            (Form::If, &[test, yes]) => {
                self.part(test, Head::Bool, Place::Condition)?;
                self.part(yes, Head::Unit, Place::LoneBranch)?;
                self.unit(term, want)
            }
            (Form::Try, [body, cases @ ..]) => {
                let known: bool = want.is_known();
                let (ty, exn) = (self.expression(*body, want)?, self.atom(Head::Exn));
                let result: Want = if known {
                    want
                } else {
                    Want::new(ty, Why::Like(*body))
                };
                self.cases(
                    cases,
                    Want::new(exn, Why::Place(Place::Handler)),
                    None,
                    result,
                )
            }
            (Form::While, &[test, body]) => {
                self.part(test, Head::Bool, Place::LoopCondition)?;
                self.expression(body, Want::ANY)?;
                self.unit(term, want)
            }
            (Form::ForUp | Form::ForDown, &[_, from, to, _]) => {
                self.part(from, Head::Int, Place::LoopBound)?;
                let int: Ty = self.part(to, Head::Int, Place::LoopBound)?;
                self.cases(&[term], Want::new(int, Why::Unsaid), None, Want::ANY)?;
                self.unit(term, want)
            }
            (Form::Assert, &[test]) => {
                self.part(test, Head::Bool, Place::Asserted)?;
                match self.program[test].form {
                    Form::Literal(text) if &self.program[text] == "false" => {
                        Ok(want.ty.unwrap_or_else(|| self.types.fresh()))
                    }
                    _ => self.unit(term, want),
                }
            }
            (Form::Field(_) | Form::SetField(_), _) => self.field(term, want),
            (Form::Update(_), _) => self.update(term, want),
            _ => self.structure(false, term, want, &mut Self::expression),
        }
    }

    /// Types cases, each a pattern, perhaps a guard, and a body. All the patterns come first, as in
    /// OCaml. If `level` is given, the latest derivation is of their subject, begun at that level,
    /// and its type is generalised.
    fn cases(
        &mut self,
        cases: &[TermId],
        from: Want<'a>,
        level: Option<Level>,
        mut to: Want<'a>,
    ) -> Inferred<'a, Ty<'a>> {
        let program = self.program;
        let (outer, height, count) = (
            self.context.current(),
            self.premises.len(),
            self.bound.len(),
        );
        let since: Level = level.unwrap_or_else(|| self.types.tick());
        let mut ends: Vec<(usize, usize)> = Vec::new();
        for case in cases {
            let first: usize = self.bound.len();
            self.binder(program[*case].parts[0], from, level.is_some())?;
            self.distinct(first)?;
            if cases.len() > 1 {
                ends.push((self.premises.len() - height, self.bound.len()));
            }
        }
        let patterns: Vec<&Derivation> = self.premises.drain(height..).collect();
        if level.is_some() {
            if cases
                .iter()
                .all(|case| self.only_raises(program[*case].parts[0]))
            {
                return Fault::plain(
                    cases[0],
                    "a `match` needs a case for a value, beside those for exceptions",
                );
            }
            self.restrict(self.last(), since)?;
        }
        self.generalize_bound(count, since, level.is_some())?;
        if level.is_some()
            && self.bound[count..]
                .iter()
                .any(|bound| bound.scheme.quantified.is_some())
        {
            self.generalize_last(since)?;
        }
        let (known, mut start) = (to.is_known(), (0, count));
        for (i, case) in cases.iter().enumerate() {
            let end: (usize, usize) = ends
                .get(i)
                .copied()
                .unwrap_or((patterns.len(), self.bound.len()));
            self.premises.extend(&patterns[start.0..end.0]);
            self.bound[start.1..end.1]
                .iter()
                .for_each(|bound| self.context.bind(bound.name, bound.scheme));
            let Term { form, parts } = &program[*case];
            if let (Form::Case, &[_, guard, _]) = (form, &parts[..]) {
                self.part(guard, Head::Bool, Place::Guard)?;
            }
            let body: TermId = parts[parts.len() - 1];
            let ty: Ty = self.expression(body, to)?;
            if i == 0 && !known {
                to = Want::new(ty, Why::Like(body));
            }
            self.context.restore(outer);
            start = end;
        }
        self.bound.truncate(count);
        Ok(to.ty.unwrap_or_else(|| self.types.fresh()))
    }

    /// Runs `inside` with a fresh meaning for each variable.
    pub(super) fn flexible<T>(
        &mut self,
        variables: &[TypeId],
        inside: impl FnOnce(&mut Self) -> Inferred<'a, T>,
    ) -> Inferred<'a, T> {
        let outer: ContextId = self.context.current();
        for variable in variables {
            let meaning: Ty = self.named(*variable, Shape::Var);
            self.context.mean(*variable, meaning);
        }
        let result: T = inside(self)?;
        self.context.restore(outer);
        Ok(result)
    }
}
