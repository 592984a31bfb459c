//! The rules that extend the context. A new variable has the type that the premise's context
//! writes for it.

use super::equality::{over, same_scheme};
use super::*;

/// The premise whose type may be generalised for the variables that are bound to its value.
pub(super) struct Source {
    step: StepId,
    /// The quantifiers that those variables have been given.
    wanted: Vec<TypeId>,
}

/// A written context, as the place that says what schemes new variables have.
pub(super) struct Stated {
    pub schemes: FxHashMap<NameId, TypeId>,
    pub span: Span,
    /// Such as "line 3".
    pub place: String,
}

/// The derivations of one `p = e`, and what `p` binds.
struct Defined {
    source: Source,
    /// The scheme that its line gives `e`, and whether by Gen.
    written: (TypeId, bool),
    pattern: Option<StepId>,
    bound: Vec<Assumption>,
}

impl<'b> Builder<'b> {
    /// The context of the next premise, which is about `term`.
    fn stated(&mut self, site: &Site, term: TermId) -> Result<Stated, Error> {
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
    fn scheme_in(&self, site: &Site, stated: &Stated, name: NameId) -> Result<TypeId, Error> {
        stated.schemes.get(&name).copied().ok_or_else(|| {
            let message = format!(
                "needs a type for {}, but {} has none",
                &self.c()[name],
                stated.place
            );
            self.wrong(site, message)
                .label(stated.span, format!("{} is missing here", &self.c()[name]))
        })
    }

    /// The one type that the next premise assumes for a variable.
    pub(super) fn assumed(&mut self, site: &Site, variable: TermId) -> Result<TypeId, Error> {
        let (Form::Var(name), stated) = (
            self.c()[variable].form.clone(),
            self.stated(site, variable)?,
        ) else {
            return Err(self.wrong(site, "needs a variable here".into()));
        };
        self.monotype(site, self.scheme_in(site, &stated, name)?)
    }

    fn mismatch(&self, site: &Site, stated: &Stated, name: NameId, needs: String) -> Error {
        let written: String = self.words().assumption((name, stated.schemes[&name]));
        let error: Error = self.wrong(
            site,
            format!("needs {needs}, but {} has {written}", stated.place),
        );
        error.label(stated.span, "written here")
    }

    /// The scheme written for a variable that is bound at the type `ty`, over that very type.
    fn scheme_for(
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
            self.mismatch(
                site,
                stated,
                name,
                format!("{}{more}", self.words().assumption((name, ty))),
            )
        })
    }

    /// Notes the quantifiers that a variable owes to its source. Those of a retyped `p as x` it
    /// owes to the pattern.
    fn want(&self, source: &mut Source, scheme: TypeId) {
        let c: &Certificate = self.c();
        let (quantifiers, body) = c.scheme(scheme);
        if quantifiers.is_empty() || scheme == c[source.step].ty {
            return;
        }
        let variables =
            |ty: TypeId| -> FxHashSet<TypeId> { c.variables_of(&[ty]).into_iter().collect() };
        let (theirs, own) = (variables(c[source.step].ty), variables(body));
        source.wanted.extend(
            quantifiers
                .iter()
                .filter(|a| theirs.contains(a) || !own.contains(a)),
        );
    }

    /// The source, under the Gen that a syntax-directed rule leaves unwritten.
    fn generalized(&mut self, site: &Site<'b>, Source { step, mut wanted }: Source) -> StepId {
        let Step {
            rule,
            context,
            term,
            ty,
            ..
        } = self.c()[step];
        let (quantifiers, body) = self.c().scheme(ty);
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
                    let needs = format!(
                        "{}, with no quantifier",
                        self.words().assumption((name, ty))
                    );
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
        let from: TypeId = match &self.c()[self.monotype(site, ty)?] {
            Type::Con(Head::Arrow, ends) => ends[0],
            _ => {
                return Err(self.wrong(
                    site,
                    format!(
                        "gives a function type, but {} is written",
                        self.words().ty(ty)
                    ),
                ));
            }
        };
        let arity: usize = self.c()[parts[0]].parts.len();
        if let (Some(_), Type::Con(_, parameters)) = (&site.subjects, &self.c()[from])
            && parameters.len() != arity
        {
            let written: String = self.words().ty(ty);
            return Err(self.wrong(
                site,
                format!("gives a type of arity {arity}, but {written} is written"),
            ));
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
        let (mut source, from) = (
            Source {
                step,
                wanted: Vec::new(),
            },
            self.c().scheme(self.c()[step].ty).1,
        );
        let cases: Vec<StepId> = self.cases(site, &parts[1..], from, Some(&mut source))?;
        Ok([vec![self.generalized(site, source)], cases].concat())
    }

    pub(super) fn let_(&mut self, site: &mut Site<'b>, term: TermId) -> Result<Vec<StepId>, Error> {
        let Term { form, parts } = self.c()[term].clone();
        let (pairs, body) = (parts.as_chunks::<2>().0, parts[parts.len() - 1]);
        site.expect(pairs.len() + 1);
        let mut premises: Vec<StepId> = match form {
            Form::Exception(name, arguments) => {
                self.bind(Binding::Exception(name, arguments));
                Vec::new()
            }
            _ => self.define(site, &form, pairs, None, |this, site| {
                this.stated(site, body)
            })?,
        };
        premises.push(self.premise(site, body)?);
        Ok(premises)
    }

    /// Derives `let [rec] p₁ = e₁ and …`, and binds its variables at the schemes that `stated`
    /// gives. `derived` is the derivation of e₁, if that is at hand.
    pub(super) fn define(
        &mut self,
        site: &mut Site<'b>,
        form: &Form,
        pairs: &[[TermId; 2]],
        mut derived: Option<StepId>,
        stated: impl FnOnce(&mut Self, &Site) -> Result<Stated, Error>,
    ) -> Result<Vec<StepId>, Error> {
        let mark = self.mark();
        if let Form::Let(scoped) | Form::LetRec(scoped) = form {
            self.bind_meanings(scoped);
        }
        let mut own: Vec<Assumption> = Vec::new();
        if let Form::LetRec(_) = form {
            let inner: Stated = self.stated(site, pairs[0][1])?;
            for [pattern, _] in pairs {
                if let Form::Var(name) = self.c()[*pattern].form {
                    own.push((name, self.scheme_in(site, &inner, name)?));
                }
            }
            own.iter()
                .for_each(|(name, ty)| self.bind(Binding::Variable(*name, *ty)));
        }
        // Where the definitions have a larger context, the kernel's Let generalises by itself.
        let by_itself: bool = self.contexts.current() != mark.context();
        let mut all: Vec<Defined> = Vec::with_capacity(pairs.len());
        for &[pattern, value] in pairs {
            let mut step: StepId = derived
                .take()
                .map_or_else(|| self.premise(site, value), Ok)?;
            let written: (TypeId, bool) = (self.c()[step].ty, self.c()[step].rule == Rule::Gen);
            if by_itself && own.is_empty() && matches!(self.c()[pattern].form, Form::Var(_)) {
                step = self.without_gen(step);
            }
            let (mut bound, ty) = (Vec::new(), self.c().scheme(written.0).1);
            let pattern: Option<StepId> = self.binder(site, pattern, ty, &mut bound)?;
            all.push(Defined {
                source: Source {
                    step,
                    wanted: Vec::new(),
                },
                written,
                pattern,
                bound,
            });
        }
        self.restore(mark);
        let stated: Stated = stated(self, site)?;
        let mut premises: Vec<StepId> = Vec::new();
        for Defined {
            mut source,
            written,
            pattern,
            bound,
        } in all
        {
            for (name, ty) in bound {
                let scheme: TypeId =
                    match same_scheme(self.c(), self.scheme_in(site, &stated, name)?, written.0) {
                        true if pattern.is_none() => written.0,
                        _ => self
                            .scheme_for(site, &stated, (name, ty))
                            .and_then(|scheme| {
                                // The kernel would allow fewer quantifiers than the premise has; the rule does not.
                                match pattern.is_some()
                                    || !written.1 && self.extends(scheme, written.0)
                                {
                                    true => Ok(scheme),
                                    false => Err(self.mismatch(
                                        site,
                                        &stated,
                                        name,
                                        self.words().assumption((name, written.0)),
                                    )),
                                }
                            })?,
                    };
                self.want(&mut source, scheme);
                self.bind(Binding::Variable(name, scheme));
            }
            premises.push(if by_itself {
                source.step
            } else {
                self.generalized(site, source)
            });
            premises.extend(pattern);
        }
        Ok(premises)
    }

    /// Whether a scheme is another with perhaps more quantifiers.
    fn extends(&self, scheme: TypeId, other: TypeId) -> bool {
        let ((more, body), (fewer, same)) = (self.c().scheme(scheme), self.c().scheme(other));
        body == same && fewer.iter().all(|a| more.binary_search(a).is_ok())
    }

    /// Withdraws the last steps while they are uses of Gen, whose conditions Let will then check.
    fn without_gen(&mut self, mut step: StepId) -> StepId {
        while let (Rule::Gen, &[premise]) = (self.c()[step].rule, &self.c()[step].premises[..])
            && self.extends(self.c()[step].ty, self.c()[premise].ty)
        {
            self.tables().steps.pop();
            self.origins.pop();
            step = premise;
        }
        step
    }
}
