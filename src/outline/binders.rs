//! The rules that bind a pattern in a case: `λ`, `function`, `match`, `try` and `for`. A new
//! variable has the type that the premise's context writes for it.

use super::equality::over;
use super::*;

/// The premise whose type may be generalised for the variables that are bound to its value.
pub(super) struct Source {
    pub step: StepId,
    /// The quantifiers that those variables have been given.
    wanted: Vec<TypeId>,
}

impl Source {
    pub fn new(step: StepId) -> Self {
        let wanted: Vec<TypeId> = Vec::new();
        Self { step, wanted }
    }
}

/// A written context, as the place that says what schemes new variables have.
pub(super) struct Stated {
    pub schemes: FxHashMap<NameId, TypeId>,
    pub span: Span,
    /// Such as "line 3".
    pub place: String,
}

impl<'b> Builder<'b> {
    /// The context of the next premise, which is about `term`.
    pub(super) fn stated(&mut self, site: &Site, term: TermId) -> Result<Stated, Error> {
        let line = self.line_for(site, term)?;
        Ok(Stated {
            schemes: self.context(line.context)?.iter().copied().collect(),
            span: if line.context.range().is_empty() {
                line.span
            } else {
                line.context
            },
            place: format!("the context of line {}", line.number),
        })
    }

    /// The scheme that `stated` gives a variable.
    pub(super) fn scheme_in(
        &self,
        site: &Site,
        stated: &Stated,
        name: NameId,
    ) -> Result<TypeId, Error> {
        stated.schemes.get(&name).copied().ok_or_else(|| {
            let (name, place): (&str, &str) = (&self.c()[name], &stated.place);
            let message = format!("needs a type for {name}, but {place} has none");
            self.wrong(site, message)
                .label(stated.span, format!("{name} is missing here"))
        })
    }

    /// The one type that the next premise assumes for a variable.
    pub(super) fn assumed(&mut self, site: &Site, variable: TermId) -> Result<TypeId, Error> {
        let stated: Stated = self.stated(site, variable)?;
        let Form::Var(name) = self.c()[variable].form else {
            return Err(self.wrong(site, "needs a variable here".into()));
        };
        self.monotype(site, self.scheme_in(site, &stated, name)?)
    }

    pub(super) fn mismatch(
        &self,
        site: &Site,
        stated: &Stated,
        name: NameId,
        needs: String,
    ) -> Error {
        let written: String = self.words().assumption((name, stated.schemes[&name]));
        let message = format!("needs {needs}, but {} has {written}", stated.place);
        self.wrong(site, message).label(stated.span, "written here")
    }

    /// The scheme written for a variable that is bound at the type `ty`, over that very type.
    pub(super) fn scheme_for(
        &mut self,
        site: &Site,
        stated: &Stated,
        (name, ty): Assumption,
    ) -> Result<TypeId, Error> {
        let written: TypeId = self.scheme_in(site, stated, name)?;
        over(self.tables(), written, ty).ok_or_else(|| {
            let generalizes: bool =
                !matches!(&site.rule[..], "Abs" | "λ" | "Function" | "Try" | "For");
            let more: &str = if generalizes && !self.c().variables_of(&[ty]).is_empty() {
                " or a generalisation of it"
            } else {
                ""
            };
            let needs: String = self.words().assumption((name, ty)) + more;
            self.mismatch(site, stated, name, needs)
        })
    }

    /// Notes the quantifiers that a variable owes to its source. Those of a retyped `p as x` it
    /// owes to the pattern.
    pub(super) fn want(&self, source: &mut Source, scheme: TypeId) {
        let c: &Certificate = self.c();
        let (quantifiers, body) = c.scheme(scheme);
        if quantifiers.is_empty() || scheme == c[source.step].ty {
            return;
        }
        let variables =
            |ty: TypeId| -> FxHashSet<TypeId> { c.variables_of(&[ty]).into_iter().collect() };
        let (theirs, own) = (variables(c[source.step].ty), variables(body));
        let is_owed = |a: &&TypeId| theirs.contains(a) || !own.contains(a);
        source.wanted.extend(quantifiers.iter().filter(is_owed));
    }

    /// The source, under the Gen that a syntax-directed rule leaves unwritten.
    pub(super) fn generalized(
        &mut self,
        site: &Site<'b>,
        Source { step, mut wanted }: Source,
    ) -> StepId {
        let source: &Step = &self.c()[step];
        let (rule, context, term) = (source.rule, source.context, source.term);
        let (quantifiers, body) = self.c().scheme(source.ty);
        if rule == Rule::Gen || wanted.iter().all(|a| quantifiers.contains(a)) {
            return step;
        }
        wanted.extend(quantifiers);
        let scheme: TypeId = self.tables().forall(wanted, body);
        let generalized: StepId = self.conclude(site, Rule::Gen, term, scheme, vec![step]);
        self.tables().steps[generalized.row()].context = context;
        self.has_implicit_steps = true;
        generalized
    }

    /// A pattern for values of type `from`, perhaps a guard, and a body.
    pub(super) fn case(
        &mut self,
        site: &mut Site<'b>,
        parts: &[TermId],
        from: TypeId,
        mut source: Option<&mut Source>,
    ) -> Result<Vec<StepId>, Error> {
        let (mark, mut bound) = (self.mark(), Vec::new());
        let mut premises: Vec<StepId> =
            Vec::from_iter(self.binder(site, parts[0], from, &mut bound)?);
        let stated: Stated = self.stated(site, parts[1])?;
        let is_variable: bool = premises.is_empty();
        for (name, ty) in bound {
            let scheme: TypeId = self.scheme_for(site, &stated, (name, ty))?;
            match &mut source {
                Some(source) => self.want(source, scheme),
                None if is_variable && scheme != ty => {
                    let needs: String =
                        self.words().assumption((name, ty)) + ", with no quantifier";
                    let error: Error = self.mismatch(site, &stated, name, needs);
                    return Err(error
                        .note("only a variable that `let` or `match` binds can be polymorphic"));
                }
                None => {}
            }
            self.bind(Binding::Variable(name, scheme));
        }
        for part in &parts[1..] {
            premises.push(self.premise(site, *part)?);
        }
        self.restore(mark);
        Ok(premises)
    }

    fn cases(
        &mut self,
        site: &mut Site<'b>,
        cases: &[TermId],
        from: TypeId,
        mut source: Option<&mut Source>,
    ) -> Result<Vec<StepId>, Error> {
        let mut premises: Vec<StepId> = Vec::new();
        for case in cases {
            let parts: Box<[TermId]> = self.c()[*case].parts.clone();
            premises.extend(self.case(site, &parts, from, source.as_deref_mut())?);
        }
        Ok(premises)
    }

    /// How many guards and bodies some cases have.
    fn expressions_in(&self, cases: &[TermId]) -> usize {
        cases
            .iter()
            .map(|case| self.c()[*case].parts.len() - 1)
            .sum()
    }

    pub(super) fn function(
        &mut self,
        site: &mut Site<'b>,
        term: TermId,
        ty: TypeId,
    ) -> Result<Vec<StepId>, Error> {
        let Term { form, parts } = self.c()[term].clone();
        let misfit = |gives: &str| {
            let written: String = self.words().ty(ty);
            self.wrong(site, format!("gives {gives}, but {written} is written"))
        };
        let from: TypeId = match &self.c()[self.monotype(site, ty)?] {
            Type::Con(Head::Arrow, ends) => ends[0],
            _ => return Err(misfit("a function type")),
        };
        let arity: usize = self.c()[parts[0]].parts.len();
        if let (Some(_), Type::Con(_, parameters)) = (&site.subjects, &self.c()[from])
            && parameters.len() != arity
        {
            return Err(misfit(&format!("a type of arity {arity}")));
        }
        if form == Form::Fun {
            site.expect(1);
            return self.case(site, &parts, from, None);
        }
        site.expect(self.expressions_in(&parts));
        self.cases(site, &parts, from, None)
    }

    /// `match`, `try` and `for`.
    pub(super) fn matching(
        &mut self,
        site: &mut Site<'b>,
        term: TermId,
    ) -> Result<Vec<StepId>, Error> {
        let Term { form, parts } = self.c()[term].clone();
        if let (Form::ForUp | Form::ForDown, &[index, from, to, body]) = (&form, &parts[..]) {
            site.expect(3);
            let bounds: Vec<StepId> = vec![self.premise(site, from)?, self.premise(site, to)?];
            let int: TypeId = self.tables().con(Head::Int, []);
            return Ok([bounds, self.case(site, &[index, body], int, None)?].concat());
        }
        site.expect(1 + self.expressions_in(&parts[1..]));
        let step: StepId = self.premise(site, parts[0])?;
        if form == Form::Try {
            let exn: TypeId = self.tables().con(Head::Exn, []);
            return Ok([vec![step], self.cases(site, &parts[1..], exn, None)?].concat());
        }
        let (mut source, from) = (Source::new(step), self.c().scheme(self.c()[step].ty).1);
        let cases: Vec<StepId> = self.cases(site, &parts[1..], from, Some(&mut source))?;
        Ok([vec![self.generalized(site, source)], cases].concat())
    }
}
