//! Definitions, generalisation, and rigid variables.

use super::faults::Cause;
use super::types::Clash;
use super::*;

/// The scheme that an annotation gives a definition before that is typed.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    scheme: Scheme<'a>,
    level: Level,
}

impl<'a> Inference<'_, 'a> {
    pub(super) fn phrase(&mut self, term: TermId) -> Inferred<'a> {
        let phrase: &Term = &self.program[term];
        let outcome: Inferred = if phrase.is_definition() {
            self.define(&phrase.form, &phrase.parts)
        } else {
            let level: Level = self.types.tick();
            self.scheme(term, None).and_then(|_| {
                self.restrict(self.last(), level)?;
                self.generalize_last(level)
            })
        };
        outcome.map_err(|fault| fault.within(term))
    }

    /// Extends the context by a definition, local or top-level.
    pub(super) fn define(&mut self, form: &Form, parts: &[TermId]) -> Inferred<'a> {
        match form {
            Form::Let(scoped) => return self.group(scoped, parts.as_chunks().0, false),
            Form::LetRec(scoped) => return self.group(scoped, parts.as_chunks().0, true),
            Form::Types(ids) => {
                // Within one group, OCaml lets the first constructor or field of a name prevail.
                ids.iter().rev().for_each(|id| self.declare_members(*id));
                for id in ids {
                    self.types.declare(*id);
                    self.context.push(Binding::Data(*id), None);
                }
            }
            Form::Exception(name, arguments) => self
                .context
                .push(Binding::Exception(*name, arguments.clone()), None),
            Form::External(name, scheme) => {
                let scheme: Scheme = self.written_scheme(*scheme, &[], &[])?;
                self.context.bind(*name, scheme);
            }
            _ => {}
        }
        Ok(())
    }

    /// `let [rec] p₁ = e₁ and …`. Each definition ends in a Gen step, unless it is typed in a
    /// larger context than the `let`: then the kernel's Let rule generalises.
    fn group(&mut self, scoped: &[TypeId], pairs: &[[TermId; 2]], recursive: bool) -> Inferred<'a> {
        let (level, count) = (self.types.tick(), self.bound.len());
        let never: bool =
            self.program.system.generalization == Generalization::Never || bug!(NoGeneralization);
        self.flexible(scoped, |this| {
            let declared: Vec<Option<Declared>> = if recursive {
                this.announce(pairs, never)?
            } else {
                Vec::new()
            };
            for (i, &[pattern, definition]) in pairs.iter().enumerate() {
                let pattern: Option<&Derivation> = match declared.get(i) {
                    Some(own) => {
                        let typed = this.recursive(this.bound[count + i], definition, *own);
                        typed.map_err(|fault| this.shared_rigid(fault, count, &declared))?;
                        None
                    }
                    None => this.plain(pattern, definition, never)?,
                };
                let typed: &Derivation = this.last();
                this.restrict(typed, level)?;
                if never {
                    this.types.weaken(typed.scheme.body, level)?;
                } else if !recursive && scoped.is_empty() {
                    this.generalize_last(level)?;
                }
                this.premises.extend(pattern);
            }
            // A later definition may have settled the type of an earlier one.
            if pairs.len() > 1 && (recursive || !scoped.is_empty()) {
                let typed = this
                    .premises
                    .iter()
                    .rev()
                    .filter(|premise| premise.rule != Rule::Pattern);
                let typed: Vec<&Derivation> = typed.take(pairs.len()).copied().collect();
                typed
                    .into_iter()
                    .try_for_each(|premise| this.restrict(premise, level))?;
            }
            Ok(())
        })?;
        self.distinct(count)?;
        // A variable that is defined alone shares the scheme of its Gen step.
        match (pairs, &mut self.bound[count..], self.premises.last()) {
            ([_], [bound], Some(last)) if last.rule == Rule::Gen => bound.scheme = last.scheme,
            _ => self.generalize_bound(count, level, true)?,
        }
        self.bound
            .drain(count..)
            .for_each(|bound| self.context.bind(bound.name, bound.scheme));
        Ok(())
    }

    /// Types one definition without `rec`, and returns the derivation for its pattern, if any.
    fn plain(
        &mut self,
        pattern: TermId,
        definition: TermId,
        never: bool,
    ) -> Inferred<'a, Option<&'a Derivation<'a>>> {
        self.defining.push(pattern);
        let derived: Option<&Derivation> = if let Form::Var(name) = self.program[pattern].form {
            let scheme: Scheme = match never {
                true => self.expression(definition, Want::ANY)?.into(),
                false => self.scheme(definition, Some(pattern))?,
            };
            self.bound.push(patterns::Bound {
                name,
                scheme,
                term: pattern,
                is_rebuilt: false,
            });
            None
        } else if matches!(self.program[pattern].form, Form::Construct(_)) {
            // As in a `match`, the type of the value says whose constructor this is.
            let ty: Ty = self.expression(definition, Want::ANY)?;
            self.binder(pattern, Want::new(ty, Why::Subject(definition)), false)?;
            self.premises.pop()
        } else {
            let ty: Ty = self.types.fresh();
            self.binder(pattern, Want::new(ty, Why::Unsaid), false)?;
            let derived: Option<&Derivation> = self.premises.pop();
            self.expression(definition, Want::new(ty, Why::Defines(pattern)))?;
            derived
        };
        self.defining.pop();
        Ok(derived)
    }

    /// Binds the names of a `let rec`: at one type each, or at the scheme of an annotation.
    fn announce(
        &mut self,
        pairs: &[[TermId; 2]],
        never: bool,
    ) -> Inferred<'a, Vec<Option<Declared<'a>>>> {
        let level: Level = self.types.tick();
        let mut all: Vec<Option<Declared>> = Vec::with_capacity(pairs.len());
        for &[term, definition] in pairs {
            let declared: Option<Declared> = if never {
                None
            } else {
                self.declared(definition, level)?
            };
            let scheme: Scheme =
                declared.map_or_else(|| self.types.fresh().into(), |declared| declared.scheme);
            if declared.is_none() {
                self.types.weaken(scheme.body, level)?;
            }
            if let Form::Var(name) = self.program[term].form {
                let assumed: Scheme = if bug!(PolymorphicRecursion) {
                    self.types.generalize(scheme, level - 1)?
                } else {
                    scheme
                };
                self.context.bind(name, assumed);
                self.bound.push(patterns::Bound {
                    name,
                    scheme,
                    term,
                    is_rebuilt: false,
                });
            }
            all.push(declared);
        }
        Ok(all)
    }

    fn recursive(
        &mut self,
        bound: patterns::Bound<'a>,
        definition: TermId,
        declared: Option<Declared<'a>>,
    ) -> Inferred<'a> {
        match declared {
            Some(_) => self.rigid(definition, declared).map(drop),
            None => self
                .expression(
                    definition,
                    Want::new(bound.scheme.body, Why::Recursion(bound.term)),
                )
                .map(drop),
        }
    }

    /// OCaml lets an unannotated member of a `let rec` share the rigid variables of an annotated
    /// one. The kernel's Rigid rule does not, so that fault is no verdict on the program.
    fn shared_rigid(
        &self,
        mut fault: Box<Fault<'a>>,
        count: usize,
        group: &[Option<Declared<'a>>],
    ) -> Box<Fault<'a>> {
        if let Cause::Clash {
            clash: Clash::Escape(rigid, into),
            ..
        } = fault.cause
            && let Some(owner) = group
                .iter()
                .flatten()
                .find(|own| own.scheme.quantifies(rigid))
            && into == owner.level
            && let Some(plain) = group.iter().position(Option::is_none)
        {
            fault.cause = Cause::SharedRigid(self.bound[count + plain].term);
        }
        fault
    }

    /// The scheme of `∀ā. (e : τ)`. The flexible variables of τ sink to `level`, outside the ā.
    fn declared(&mut self, term: TermId, level: Level) -> Inferred<'a, Option<Declared<'a>>> {
        let Term {
            form: Form::Rigid(written),
            parts,
        } = &self.program[term]
        else {
            return Ok(None);
        };
        let Form::Annot(ty) = self.program[parts[0]].form else {
            return Ok(None);
        };
        let variables: Vec<Ty> = written
            .iter()
            .map(|row| self.named(*row, Shape::Rigid))
            .collect();
        let body: Ty = self.written(ty, written, &variables)?;
        Ok(Some(Declared {
            scheme: self.types.quantify(&variables, level, body)?,
            level,
        }))
    }

    /// Like `expression`, but a rigid term keeps its scheme, which saves an Inst and a Gen.
    fn scheme(&mut self, term: TermId, defined: Option<TermId>) -> Inferred<'a, Scheme<'a>> {
        let Term { form, parts } = &self.program[term];
        match form {
            Form::Rigid(_) => {
                let level: Level = self.types.tick();
                let declared = if defined.is_some() {
                    self.declared(term, level)?
                } else {
                    None
                };
                self.rigid(term, declared)
            }
            Form::Scope(variables) if matches!(self.program[parts[0]].form, Form::Rigid(_)) => self
                .step(Rule::Exists, term, None, |this| {
                    this.flexible(variables, |this| this.scheme(parts[0], defined))
                }),
            _ => self.expression(term, Want::ANY).map(Scheme::from),
        }
    }

    /// Γ, ā = ᾱ ⊢ e : τ gives Γ ⊢ ∀ā. e : ∀ᾱ. τ
    pub(super) fn rigid(
        &mut self,
        term: TermId,
        declared: Option<Declared<'a>>,
    ) -> Inferred<'a, Scheme<'a>> {
        let Term { form, parts } = &self.program[term];
        let written: &[TypeId] = if let Form::Rigid(written) = form {
            written
        } else {
            &[]
        };
        self.step(Rule::Rigid, term, None, |this| {
            let (outer, level) = (
                this.context.current(),
                declared.map_or_else(|| this.types.tick(), |d| d.level),
            );
            let variables: Vec<Ty> = match declared.and_then(|declared| declared.scheme.quantified)
            {
                Some(quantified) => quantified.variables.to_vec(),
                None => written
                    .iter()
                    .map(|row| this.named(*row, Shape::Rigid))
                    .collect(),
            };
            written
                .iter()
                .zip(&variables)
                .for_each(|(row, variable)| this.context.mean(*row, variable));
            let want: Want = declared.map_or(Want::ANY, |d| {
                Want::new(d.scheme.body, Why::Annotation(parts[0]))
            });
            let ty: Ty = this.expression(parts[0], want)?;
            this.context.restore(outer);
            this.restrict(this.last(), level)?;
            declared.map_or_else(
                || Ok(this.types.quantify(&variables, level, ty)?),
                |d| Ok(d.scheme),
            )
        })
    }

    /// The value restriction: keeps below `level` what may not be generalised in this derivation.
    pub(super) fn restrict(&mut self, typed: &Derivation<'a>, level: Level) -> Inferred<'a> {
        let ty: Ty = typed.scheme.body;
        let weakened = match self.program.system.generalization {
            _ if typed.is_value || bug!(NoValueRestriction) => Ok(()),
            Generalization::Always => Ok(()),
            Generalization::Relaxed => self.types.weaken_unless_covariant(ty, level, self.program),
            Generalization::Values | Generalization::Never => self.types.weaken(ty, level),
        };
        weakened.map_err(|clash| Box::<Fault>::from(clash).within(typed.term))
    }

    /// Adds Gen below the latest derivation, if it has anything to generalise.
    pub(super) fn generalize_last(&mut self, level: Level) -> Inferred<'a> {
        let before: Scheme = self.last().scheme;
        let after: Scheme = self.types.generalize(before, level)?;
        if after.quantifiers() > before.quantifiers() {
            self.extend(Rule::Gen, after);
        }
        Ok(())
    }

    /// Generalises the pattern variables from `count` on: all, or only those of an `as`.
    pub(super) fn generalize_bound(
        &mut self,
        count: usize,
        level: Level,
        all: bool,
    ) -> Inferred<'a> {
        if self.program.system.generalization == Generalization::Never {
            return Ok(());
        }
        for bound in &mut self.bound[count..] {
            if all || bound.is_rebuilt {
                bound.scheme = self.types.generalize(bound.scheme, level)?;
            } else if bug!(PolymorphicParameter) {
                bound.scheme = self.types.generalize(bound.scheme, 1)?;
            }
        }
        Ok(())
    }
}
