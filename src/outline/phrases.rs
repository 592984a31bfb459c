//! Whole derivations and declarations, as the phrases of a program.
//!
//! What the context of a root assumes beyond the earlier phrases becomes an assumption of the
//! theorem. A type variable belongs to one derivation, unless it is free in the context that this
//! leaves to the next.

use super::binders::Stated;
use super::equality::same_scheme;
use super::lines::Derivation;
use super::names::is_name_of;
use super::*;
use crate::ir::rule_names::definition_rule;
use crate::syntax::Subject;

impl<'b> Builder<'b> {
    pub(super) fn declaration(&mut self, span: Span) -> Result<(), Error> {
        self.memory = Default::default();
        let term: TermId = self.subject(span, Subject::Declaration)?;
        match self.c()[term].form.clone() {
            Form::Types(group) => group.iter().for_each(|id| self.bind(Binding::Data(*id))),
            Form::Exception(name, arguments) => self.bind(Binding::Exception(name, arguments)),
            Form::External(name, scheme) => self.bind(Binding::Variable(name, scheme)),
            _ => {}
        }
        self.phrase(None, term, Vec::new());
        Ok(())
    }

    fn phrase(&mut self, site: Option<Site<'b>>, term: TermId, premises: Vec<StepId>) {
        let (premises, after) = (premises.into(), self.contexts.current());
        self.tables().phrases.push(Phrase {
            term,
            premises,
            after,
        });
        self.roots.push(site.map(|site| (site.line, site.rule)));
    }

    /// Keeps the names of the free variables of a scheme for the derivations to come.
    pub(super) fn pin(&mut self, scheme: TypeId) -> Vec<(NameId, TypeId)> {
        let c: &Tables = self.language.tables();
        let named = c.free_in(scheme).into_iter().filter_map(|a| match c[a] {
            Type::Var(Some(name)) => Some((name, a)),
            _ => None,
        });
        named
            .filter(|(name, a)| self.pinned.variables.insert(*name, *a).is_none())
            .collect()
    }

    /// Takes up the context of a root.
    fn suppose(&mut self, root: &Line) -> Result<(), Error> {
        let written = self.context(root.context)?;
        let earlier: Vec<Option<Binding>> =
            written.iter().map(|(name, _)| self.lookup(*name)).collect();
        for (&(name, scheme), earlier) in written.iter().zip(earlier) {
            match earlier {
                Some(Binding::Variable(_, known)) if same_scheme(self.c(), scheme, known) => {}
                // The outline may give other names to the variables of what --assume gave.
                Some(Binding::Variable(_, known)) if !self.given.remove(&name) => {
                    let mut words = self.words();
                    let [written, known] = [scheme, known].map(|ty| words.assumption((name, ty)));
                    let message =
                        format!("this context has {written}, but {known} is what holds here");
                    let note: &str = "a context repeats what an earlier derivation gave a name";
                    return Err(refusal(root.context, message).note(note));
                }
                _ => {
                    // As under --assume, such a variable is rigid and an annotation may name it.
                    for (name, variable) in self.pin(scheme) {
                        self.assume(Binding::Meaning(variable, variable));
                        self.pinned.outer.push((name, variable));
                        self.memory.names.outer.push((name, variable));
                    }
                    self.assume(Binding::Variable(name, scheme));
                }
            }
        }
        self.contexts.shown = written.to_vec();
        Ok(())
    }

    /// Lets the lines to come name the variables that the terms from `first` on quantify.
    fn announce(&mut self, first: usize) {
        let rigid = self.c().terms[first..]
            .iter()
            .flat_map(|term| match &term.form {
                Form::Rigid(variables) | Form::Exists(variables) => &variables[..],
                _ => &[],
            });
        for variable in rigid.copied().collect::<Vec<TypeId>>() {
            if let Type::Var(Some(name)) = self.c()[variable] {
                let own: TypeId = self.namesake(variable);
                self.memory.names.outer.push((name, own));
            }
        }
    }

    /// The definition that a root is about, and what it says that this binds, if it is
    /// `let p = e ⇒ Δ`.
    fn definition(&mut self, root: &Line) -> Result<Option<(TermId, Span)>, Error> {
        let (subject, binds) = self.outline.divided(root.claim, root.yields.last());
        let rule: &str = self.outline.rule(root).unwrap_or("");
        if !self.outline.slice(subject).starts_with("let") {
            return Ok(None);
        }
        let count: usize = self.c().terms.len();
        match self.subject(subject, Subject::Phrase) {
            Ok(term) if self.c()[term].is_definition() => {
                return Ok(Some((term, binds.unwrap_or_default())));
            }
            Err(error) if rule.to_lowercase().contains("def") => return Err(error),
            _ => self.language.forget_terms(count),
        }
        Ok(None)
    }

    /// What some titles, or the end of a root, say that a definition binds.
    fn promised(&mut self, spans: &[Span]) -> Result<Vec<Assumption>, Error> {
        let each = spans.iter().map(|span| self.context(*span));
        Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(super) fn derivation(&mut self, derivation: &Derivation) -> Result<(), Error> {
        let lines: &'b [Line] = &self.outline.lines;
        let (root, titles): (&Line, &[Span]) = (&lines[derivation.root], &derivation.titles);
        let mut last: &Line = root;
        while let Some(premise) = last.premises.last() {
            last = &lines[*premise];
        }
        self.memory = Default::default();
        self.memory.names = self.pinned.clone();
        self.memory.place = (derivation.paragraph, last.span.end);
        self.suppose(root)?;
        let (first, shown) = (self.c().terms.len(), self.contexts.shown.len());
        let (site, term, premises) = match self.definition(root)? {
            Some((term, binds)) => {
                self.announce(first);
                self.defined(root, term, binds)?
            }
            None => self.typed(root, titles)?,
        };
        let bound: Vec<Assumption> = self.contexts.shown.split_off(shown);
        let titled: Vec<Assumption> = self.promised(titles)?;
        if let (Some(title), Some(difference)) = (titles.first(), self.difference(&titled, &bound))
        {
            let message = format!("the title is not what the derivation defines: it {difference}");
            return Err(refusal(*title, message));
        }
        for (name, scheme) in bound {
            self.pin(scheme);
            self.given.remove(&name);
        }
        self.phrase(Some(site), term, premises);
        Ok(())
    }

    /// A root `Γ ⊢ let p = e ⇒ Δ`.
    fn defined(
        &mut self,
        root: &'b Line,
        term: TermId,
        binds: Span,
    ) -> Result<(Site<'b>, TermId, Vec<StepId>), Error> {
        let Term { form, parts } = self.c()[term].clone();
        let mut site = Site::new(root, definition_rule(&form));
        if let Some(name) = root.rule
            && !is_name_of(self.outline.slice(name), &site.rule)
        {
            return Err(self.misnamed(&site, name, term));
        }
        let (written, shown) = (self.promised(&[binds])?, self.contexts.shown.len());
        let stated = Stated {
            schemes: written.iter().copied().collect(),
            span: if written.is_empty() {
                root.claim
            } else {
                binds
            },
            place: "what follows ⇒".into(),
        };
        site.expect(parts.len() / 2);
        let premises = self.define(&mut site, &form, parts.as_chunks().0, None, |this, _| {
            this.adopt().map(|()| stated)
        })?;
        self.close(&site)?;
        self.binds(&site, &written, &self.contexts.shown[shown..])?;
        Ok((site, term, premises))
    }

    /// A root `Γ ⊢ e : σ`, which under a title defines that name.
    fn typed(
        &mut self,
        root: &'b Line,
        titles: &[Span],
    ) -> Result<(Site<'b>, TermId, Vec<StepId>), Error> {
        let subject: Span = self.outline.claim(root, false)?.subject;
        let first: usize = self.c().terms.len();
        // The title's type may name what the term quantifies, so only its name is read now.
        let title: Option<(Span, NameId)> = match titles.first() {
            Some(title) => self.first_name(*title)?.map(|name| (*title, name)),
            None => None,
        };
        let kind = title.map_or(Subject::Phrase, |(_, name)| Subject::Defined(name));
        let term: TermId = self.subject(subject, kind)?;
        let Term { form, parts } = self.c()[term].clone();
        let value: TermId = if title.is_some() { parts[1] } else { term };
        if self.c()[value].is_definition() {
            return Err(Error::syntax(
                subject,
                "syntax error: this is a definition, and has no type",
            )
            .note("a `let` needs `in`, or else its step is written `Γ ⊢ let x = e ⇒ x : σ`"));
        }
        self.announce(first);
        let (step, mut site) = (self.expression(root, value)?, Site::new(root, "Def"));
        self.adopt()?;
        let Some((span, _)) = title else {
            return Ok((site, term, vec![step]));
        };
        let schemes = self.promised(&[span])?.into_iter().collect();
        let stated = Stated {
            schemes,
            span,
            place: "the title".into(),
        };
        let premises = self.define(&mut site, &form, parts.as_chunks().0, Some(step), |_, _| {
            Ok(stated)
        })?;
        Ok((site, term, premises))
    }
}
