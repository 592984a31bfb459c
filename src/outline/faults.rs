//! The kernel's refusal of a step, told in terms of the lines that were written.

use super::words::Words;
use super::*;
use crate::kernel::Rejection;
use crate::kernel::violation::{Place, Violation};

/// A step that the kernel refused.
struct Fault<'f, 'b> {
    c: &'f Certificate,
    origins: &'f [Origin<'b>],
    words: Words<'f>,
    site: &'f Site<'b>,
    step: &'f Step,
    /// The premise that the explanation points at.
    culprit: Option<&'b Line>,
}

impl<'b> Builder<'b> {
    pub(super) fn rejected(&self, c: Certificate, rejection: Rejection) -> Error {
        let ((line, rule), step): (&Origin, Step) = match rejection.place {
            _ if rejection.is_limit() => return rejection.into(),
            Place::Step { row, .. } => (&self.origins[row], c.steps[row].clone()),
            Place::Row {
                table: "phrase",
                row,
            } if let Some(origin) = &self.roots[row] => {
                let Phrase { term, premises, .. } = c.phrases[row].clone();
                let before: Option<&Phrase> = c.phrases[..row].last();
                let context: ContextId = before.map_or(c.assumptions, |phrase| phrase.after);
                // A definition has no type.
                let (rule, ty) = (Rule::Let, TypeId(u32::MAX));
                let step = Step {
                    rule,
                    context,
                    term,
                    ty,
                    premises,
                };
                (origin, step)
            }
            Place::Row { .. } => return rejection.into(),
        };
        let (site, mut tables) = (Site::new(line, rule), Tables::resume(c));
        let (step, need) = self.need(&mut tables, &site, step, &rejection);
        let words = Words::new(&tables, self.has_ticks);
        let mut fault = Fault {
            c: &tables,
            origins: &self.origins,
            words,
            site: &site,
            step: &step,
            culprit: None,
        };
        let message: Option<String> = match need {
            Some((Some(premise), needed)) => fault.typed(premise, needed),
            Some((None, given)) => Some(fault.gives(given)),
            None => fault.explain(rejection.violation),
        };
        let message: String = message.unwrap_or_else(|| {
            let shown = |ty: TypeId| Words::new(&tables, self.has_ticks).ty(ty);
            let violation: String = tables.describe(rejection.violation, &shown);
            format!("does not hold here: {violation}")
        });
        let mut error: Error = self.wrong(&site, message);
        if let Some(premise) = fault.culprit {
            let claim = self.outline.claim(premise, false);
            error = error.label(claim.map_or(premise.span, |claim| claim.ty), "written here");
        }
        error
            .0
            .notes
            .extend(match (rejection.violation, fault.culprit) {
                (Violation::NotAValue(_), _) => {
                    Some("this is the value restriction; --generalize chooses the rule".into())
                }
                (Violation::UnexpectedScheme(_), Some(_)) => {
                    Some("Inst turns a scheme into a type".into())
                }
                _ => None,
            });
        error
    }
}

impl Fault<'_, '_> {
    /// "needs `e` to have …, but line n gives it …", if the premise has a line of its own.
    fn premise(&mut self, premise: StepId, needed: String) -> Option<String> {
        let (line, Step { term, ty, .. }) = (self.origins[premise.row()].0, &self.c[premise]);
        self.culprit = Some(line).filter(|line| line.number != self.site.line.number);
        let (term, found) = (self.words.term(*term), self.words.ty(*ty));
        let number: usize = self.culprit?.number;
        Some(format!(
            "needs {term} to have {needed}, but line {number} gives it {found}"
        ))
    }

    fn typed(&mut self, premise: StepId, needed: TypeId) -> Option<String> {
        let needed = format!("type {}", self.words.ty(needed));
        self.premise(premise, needed)
    }

    fn conclusion(&mut self, given: String) -> String {
        format!(
            "gives {given}, but {} is written",
            self.words.ty(self.step.ty)
        )
    }

    fn gives(&mut self, given: TypeId) -> String {
        let given = format!("the type {}", self.words.ty(given));
        self.conclusion(given)
    }

    /// The premises about expressions that have this type.
    fn having(&self, ty: TypeId) -> Vec<StepId> {
        let fits = |id: &StepId| self.c[*id].ty == ty && self.c[*id].rule != Rule::Pattern;
        self.step.premises.iter().copied().filter(fits).collect()
    }

    /// The types of the one premise and of the conclusion of Gen or Inst.
    fn ends(&mut self) -> [String; 2] {
        [self.c[self.step.premises[0]].ty, self.step.ty].map(|ty| self.words.ty(ty))
    }

    fn explain(&mut self, violation: Violation) -> Option<String> {
        use Violation::*;
        let (c, step) = (self.c, self.step);
        Some(match (violation, step.rule) {
            (
                Mismatch { needed: scheme, .. }
                | NotInstance {
                    general: scheme, ..
                },
                Rule::Var | Rule::Inst,
            ) => self.instance(scheme),
            (Mismatch { .. }, Rule::Gen) => {
                let [before, after] = self.ends();
                format!(
                    "only puts quantifiers before the {before} of its premise, but {after} is written"
                )
            }
            (Mismatch { .. }, Rule::App) => self.application()?,
            (Mismatch { needed, found }, _) => self.mismatch(needed, found),
            (
                WrongHead {
                    needed: head,
                    found,
                },
                _,
            ) => self.head(head, found)?,
            (
                NotInstance {
                    general: needed,
                    found,
                },
                _,
            ) => {
                let [needed, found] = [needed, found].map(|ty| self.words.ty(ty));
                format!("needs the type {needed} that is annotated, but {found} is written")
            }
            (UnexpectedScheme(scheme), _) => match self.having(scheme).pop() {
                Some(premise) if step.ty != scheme => {
                    self.premise(premise, "a type with no quantifier".into())?
                }
                _ => self.words.no_scheme(scheme),
            },
            (Unbound(x), _) => format!(
                "needs {} to be in the context, which does not have it",
                &c[x]
            ),
            (NoSuchMember { name: x, ty }, _) => {
                let needed = format!("a type whose declaration has {}", &c[x]);
                match self.having(ty).first() {
                    Some(record) if ty != step.ty => self.premise(*record, needed)?,
                    _ => self.conclusion(needed),
                }
            }
            (FreeInContext(a), _) => self.free(a),
            (NotAValue(a), rule) => {
                let term: String = if rule == Rule::Let {
                    "its definition".into()
                } else {
                    self.words.term(step.term)
                };
                format!(
                    "needs a value to generalise {}, but {term} is not one",
                    self.words.ty(a)
                )
            }
            (Captured(a), _) => {
                let (a, [before, after]) = (self.words.ty(a), self.ends());
                match c.scheme(c[step.premises[0]].ty).0 {
                    [] => format!(
                        "needs {before}, which has no quantifier, but {after} is written; only Gen quantifies {a}"
                    ),
                    _ => format!(
                        "needs new quantifiers not to be free in {before}, but {after} captures {a}"
                    ),
                }
            }
            (NotGeneralized(a), _) => format!(
                "needs a premise that quantifies {} for a context to do so, and has none",
                self.words.ty(a)
            ),
            _ => return None,
        })
    }

    fn instance(&mut self, scheme: TypeId) -> String {
        let [shown, found] = [scheme, self.step.ty].map(|ty| self.words.ty(ty));
        let needed: String = match (self.step.rule, self.c.scheme(scheme).0) {
            (Rule::Inst, []) => format!("{shown}, which has no quantifier to instantiate"),
            (Rule::Inst, _) => format!("an instance of {shown}"),
            (_, []) => format!("type {shown}"),
            (_, _) => format!("the scheme {shown}"),
        };
        if self.site.rule == "Inst" {
            return format!("needs {needed}, but {found} is written");
        }
        let term: String = self.words.term(self.step.term);
        format!("needs {term} to have {needed}, as assumed, but {found} is written")
    }

    fn application(&mut self) -> Option<String> {
        let (c, &[function, argument]) = (self.c, &self.step.premises[..]) else {
            return None;
        };
        let Type::Con(Head::Arrow, ends) = &c[c[function].ty] else {
            return None;
        };
        if ends[0] == c[argument].ty {
            let (function, result) = (self.words.term(c[function].term), self.words.ty(ends[1]));
            return Some(
                self.conclusion(format!("the result type of {function}, which is {result}")),
            );
        }
        // The arguments of an FL/R procedure are a tuple with no line of its own.
        self.typed(argument, ends[0]).or_else(|| {
            let (Type::Con(_, needed), given) = (&c[ends[0]], &c[argument].premises) else {
                return None;
            };
            if needed.len() != given.len() {
                return self.premise(function, format!("a type of arity {}", given.len()));
            }
            let mut pairs = given.iter().copied().zip(needed.iter().copied());
            let (argument, needed) = pairs.find(|(given, needed)| c[*given].ty != *needed)?;
            self.typed(argument, needed)
        })
    }

    fn mismatch(&mut self, needed: TypeId, found: TypeId) -> String {
        let (c, step, having) = (self.c, self.step, self.having(found));
        let is_last: bool = step
            .premises
            .last()
            .is_some_and(|last| c[*last].ty == needed);
        if found == step.ty && (is_last || step.rule != Rule::Abs && having.is_empty()) {
            return self.gives(needed);
        }
        let culprit: Option<&StepId> = match c[step.term].form {
            Form::LetRec(_) => having.first(),
            _ => having.last(),
        };
        culprit
            .and_then(|premise| self.typed(*premise, needed))
            .unwrap_or_else(|| {
                let [needed, found] = [needed, found].map(|ty| self.words.ty(ty));
                format!("needs {needed} where {found} is written")
            })
    }

    fn head(&mut self, head: Head, found: TypeId) -> Option<String> {
        let kind: String = match (head, self.words.0.head_name(head)) {
            (Head::Arrow, _) => "a function type".into(),
            (Head::Tuple, _) => {
                format!("a product of {} types", self.c[self.step.term].parts.len())
            }
            (Head::List | Head::Array | Head::Lazy | Head::Data(_), name) => {
                format!("a type built by {name}")
            }
            (_, name) => format!("type {name}"),
        };
        match self.having(found).first() {
            Some(premise) if matches!(head, Head::Arrow | Head::Bool | Head::Int) => {
                self.premise(*premise, kind)
            }
            _ => (found == self.step.ty).then(|| self.conclusion(kind)),
        }
    }

    fn free(&mut self, variable: TypeId) -> String {
        let mut context = self
            .c
            .bound_between(Tables::EMPTY, self.step.context)
            .into_iter();
        let place: String = match context.rfind(|(_, ty)| self.c.free_in(*ty).contains(&variable)) {
            Some(assumption) => format!("it is free in {}", self.words.assumption(assumption)),
            None => "an annotation variable in scope stands for it".into(),
        };
        let name: String = self.words.ty(variable);
        format!("needs {name} not to be free in the context to generalise it, but {place}")
    }
}
