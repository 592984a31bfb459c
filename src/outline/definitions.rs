//! The rules of `let`. A variable gets the scheme that is written for it after the definition,
//! which must be the premise's own or, where no Gen is written, a generalisation of it.

use super::binders::{Source, Stated};
use super::equality::same_scheme;
use super::*;

/// The derivations of one `p = e`, and what `p` binds.
struct Defined {
    source: Source,
    /// The scheme that its line gives `e`.
    written: TypeId,
    /// Whether that line is a Gen.
    is_gen: bool,
    pattern: Option<StepId>,
    bound: Vec<Assumption>,
}

impl<'b> Builder<'b> {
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
            let (written, is_gen) = (self.c()[step].ty, self.c()[step].rule == Rule::Gen);
            if by_itself && own.is_empty() && matches!(self.c()[pattern].form, Form::Var(_)) {
                step = self.without_gen(step);
            }
            let (mut bound, ty) = (Vec::new(), self.c().scheme(written).1);
            let pattern: Option<StepId> = self.binder(site, pattern, ty, &mut bound)?;
            all.push(Defined {
                source: Source::new(step),
                written,
                is_gen,
                pattern,
                bound,
            });
        }
        self.restore(mark);
        let stated: Stated = stated(self, site)?;
        let mut premises: Vec<StepId> = Vec::new();
        for mut defined in all {
            for (name, ty) in std::mem::take(&mut defined.bound) {
                let scheme: TypeId = self.defined_at(site, &stated, &defined, (name, ty))?;
                self.want(&mut defined.source, scheme);
                self.bind(Binding::Variable(name, scheme));
            }
            premises.push(match by_itself {
                true => defined.source.step,
                false => self.generalized(site, defined.source),
            });
            premises.extend(defined.pattern);
        }
        Ok(premises)
    }

    /// The scheme that `stated` gives a variable of a definition, if the rule allows it.
    fn defined_at(
        &mut self,
        site: &Site,
        stated: &Stated,
        defined: &Defined,
        (name, ty): Assumption,
    ) -> Result<TypeId, Error> {
        if defined.pattern.is_some() {
            return self.scheme_for(site, stated, (name, ty));
        }
        if same_scheme(
            self.c(),
            self.scheme_in(site, stated, name)?,
            defined.written,
        ) {
            return Ok(defined.written);
        }
        let scheme: TypeId = self.scheme_for(site, stated, (name, ty))?;
        // The kernel would allow fewer quantifiers than the premise has; the rule does not.
        if defined.is_gen || !self.extends(scheme, defined.written) {
            let needs: String = self.words().assumption((name, defined.written));
            return Err(self.mismatch(site, stated, name, needs));
        }
        Ok(scheme)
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
            self.withdraw();
            step = premise;
        }
        step
    }
}
