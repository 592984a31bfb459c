//! Patterns, and the variables that they bind.

use super::faults::Cause;
use super::*;

#[derive(Clone, Copy)]
pub(super) struct Bound<'a> {
    pub name: NameId,
    pub scheme: Scheme<'a>,
    pub term: TermId,
    /// Whether it is the `x` of a `p as x` whose type is more general than that of the value.
    pub is_rebuilt: bool,
}

impl<'a> Inference<'_, 'a> {
    /// Types the whole pattern of a case or a definition. One variable needs no derivation.
    pub(super) fn binder(&mut self, term: TermId, want: Want<'a>, in_match: bool) -> Inferred<'a> {
        match self.program[term].form {
            Form::Var(name) => self.variable_pattern(name, term, want).map(drop),
            _ => self.pattern(term, want, in_match).map(drop),
        }
    }

    fn variable_pattern(
        &mut self,
        name: NameId,
        term: TermId,
        want: Want<'a>,
    ) -> Inferred<'a, Ty<'a>> {
        let ty: Ty = want.ty.unwrap_or_else(|| self.types.fresh());
        self.bound.push(Bound {
            name,
            scheme: ty.into(),
            term,
            is_rebuilt: false,
        });
        Ok(ty)
    }

    /// `exception p` may stand only at the top of a case of `match`, which `may_raise` says.
    fn pattern(&mut self, term: TermId, want: Want<'a>, may_raise: bool) -> Inferred<'a, Ty<'a>> {
        let Term { form, parts } = &self.program[term];
        let premises = |this: &mut Self| -> Inferred<'a, Ty<'a>> {
            let wanted = |this: &mut Self| want.ty.unwrap_or_else(|| this.types.fresh());
            match (form, &parts[..]) {
                (Form::Var(name), _) => this.variable_pattern(*name, term, want),
                (Form::Any, _) => Ok(wanted(this)),
                (Form::As(name), &[inner]) => {
                    let ty: Ty = this.pattern(inner, want, false)?;
                    this.alias(*name, term).map(|()| ty)
                }
                (Form::Or, alternatives) => {
                    let ty: Ty = wanted(this);
                    this.alternatives(alternatives, want.part(ty), may_raise)
                        .map(|()| ty)
                }
                (Form::Raised, &[inner]) if may_raise => {
                    let exn: Ty = this.atom(Head::Exn);
                    this.pattern(inner, Want::new(exn, Why::Place(Place::Raised)), false)?;
                    Ok(wanted(this))
                }
                (Form::Raised, _) => {
                    Fault::plain(term, "`exception` can only begin a case of `match`")
                }
                (Form::Range, ends) => {
                    let char: Ty = this.atom(Head::Char);
                    for end in ends {
                        if !matches!(this.program[*end].form, Form::Literal(_)) {
                            return Fault::plain(
                                *end,
                                "a range runs from one character to another",
                            );
                        }
                        this.pattern(*end, Want::new(char, Why::Place(Place::Range)), false)?;
                    }
                    this.fit_as(true, term, char, want)
                }
                _ => {
                    let may_raise: bool = may_raise && matches!(form, Form::Annot(_));
                    this.structure(true, term, want, &mut |this, part, want| {
                        this.pattern(part, want, may_raise)
                    })
                }
            }
        };
        self.step(Rule::Pattern, term, want.ty, premises)
    }

    pub(super) fn only_raises(&self, pattern: TermId) -> bool {
        match &self.program[pattern] {
            Term {
                form: Form::Or | Form::Annot(_),
                parts,
            } => parts.iter().all(|part| deep(|| self.only_raises(*part))),
            Term { form, .. } => *form == Form::Raised,
        }
    }

    /// Every alternative binds the same names at the same types.
    fn alternatives(
        &mut self,
        alternatives: &[TermId],
        want: Want<'a>,
        may_raise: bool,
    ) -> Inferred<'a> {
        let count: usize = self.bound.len();
        self.pattern(alternatives[0], want, may_raise)?;
        let end: usize = self.bound.len();
        let mut first: Vec<Bound> = self.bound[count..].to_vec();
        first.sort_by_key(|bound| bound.name);
        for alternative in &alternatives[1..] {
            self.pattern(*alternative, want, may_raise)?;
            self.distinct(end)?;
            let mut other: Vec<Bound> = self.bound.split_off(end);
            other.sort_by_key(|bound| bound.name);
            for (one, two, lacking) in [
                (&first, &other, *alternative),
                (&other, &first, alternatives[0]),
            ] {
                if let Some(lone) = one
                    .iter()
                    .find(|b| two.binary_search_by_key(&b.name, |o| o.name).is_err())
                {
                    let message = format!(
                        "{} must be bound on both sides of `|`",
                        &self.program[lone.name]
                    );
                    return Fault::at(
                        lacking,
                        Cause::Plain(message, Some((lone.term, "the other side binds it here"))),
                    );
                }
            }
            for (one, two) in first.iter().zip(&other) {
                self.fit_as(
                    true,
                    two.term,
                    two.scheme.body,
                    Want::new(one.scheme.body, Why::Like(one.term)),
                )?;
            }
        }
        Ok(())
    }

    /// No name is bound twice among the pattern variables from `count` on.
    #[inline]
    pub(super) fn distinct(&self, count: usize) -> Inferred<'a> {
        match &self.bound[count..] {
            [] | [_] => Ok(()),
            several => self.all_distinct(several),
        }
    }

    fn all_distinct(&self, bound: &[Bound]) -> Inferred<'a> {
        let repeats = |i: usize| {
            bound[..i]
                .iter()
                .any(|earlier| earlier.name == bound[i].name)
        };
        if bound.len() <= 8 && !(1..bound.len()).any(repeats) {
            return Ok(());
        }
        let mut sorted: Vec<&Bound> = bound.iter().collect();
        sorted.sort_by_key(|bound| bound.name);
        match sorted.windows(2).find(|pair| pair[0].name == pair[1].name) {
            Some([first, second]) => {
                let message = format!("{} is bound twice here", &self.program[first.name]);
                Fault::at(
                    second.term,
                    Cause::Plain(message, Some((first.term, "first bound here"))),
                )
            }
            _ => Ok(()),
        }
    }

    /// Binds the `x` of `p as x`, given the derivation for `p`. As in OCaml, `x` gets the most
    /// general type of the values that `p` matches: in `None as x`, every option type.
    fn alias(&mut self, name: NameId, term: TermId) -> Inferred<'a> {
        let (old, level) = (self.last(), self.types.tick());
        let mut bound = Bound {
            name,
            scheme: old.scheme,
            term,
            is_rebuilt: false,
        };
        if self.program.system.generalization != Generalization::Never {
            let ty: Ty = self.rebuild(old)?;
            bound.is_rebuilt = self
                .types
                .generalize(ty.into(), level)?
                .quantified
                .is_some();
            match bound.is_rebuilt {
                true => bound.scheme = ty.into(),
                false => drop(self.premises.pop()),
            }
        }
        self.bound.push(bound);
        Ok(())
    }

    /// Derives a pattern again, with fresh types wherever it spells the value out.
    fn rebuild(&mut self, old: &'a Derivation<'a>) -> Inferred<'a, Ty<'a>> {
        use Form::*;
        self.types.spend()?;
        let Term { form, parts } = &self.program[old.term];
        let (
            Tuple | List | Cons | Construct(_) | Record(_) | Annot(_) | Or | As(_),
            Shape::Con(head, arguments),
        ) = (form, old.scheme.body.shape())
        else {
            self.premises.push(old);
            return Ok(old.scheme.body);
        };
        let mut position: usize = 0;
        let mut again = |this: &mut Self, part: TermId, want: Want<'a>| {
            let premise: &Derivation = old.premises[position];
            let ty: Ty = match form {
                Record(names) if this.is_mutable(old.scheme.body, names[position]) => {
                    this.premises.push(premise);
                    premise.scheme.body
                }
                _ => this.rebuild(premise)?,
            };
            position += 1;
            this.fit_as(true, part, ty, want)
        };
        self.step(Rule::Pattern, old.term, None, |this| {
            let ty: Ty = match (form, head) {
                (Record(names), Head::Data(id)) => this.retyped(id, arguments, names).0,
                _ => {
                    this.built(true, old.term, head, arguments.len(), Want::ANY)?
                        .0
                }
            };
            let want = Want::new(ty, Why::Unsaid);
            match form {
                Or | As(_) => parts
                    .iter()
                    .try_for_each(|part| again(this, *part, want).map(drop))?,
                _ => this.structure(true, old.term, want, &mut again).map(drop)?,
            }
            Ok(ty)
        })
    }
}
