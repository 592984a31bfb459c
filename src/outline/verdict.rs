//! A wrong step in words: its line, its rule, what the rule needs, and what was written.

use super::lines::Line;
use super::*;
use crate::figure::{rules, view::Rules};
use crate::kernel::Rejection;
use crate::kernel::violation::{Place, Violation};
use crate::print::{Notation, Printer};

/// How many characters of a term or a type a message shows.
const SHOWN: usize = 160;

fn clipped(text: &str) -> String {
    let line: &str = text.lines().next().unwrap_or("");
    match line.char_indices().nth(SHOWN) {
        Some((at, _)) => format!("{} …", &line[..at]),
        None => line.into(),
    }
}

pub(super) fn quoted(term: &str) -> String {
    format!("`{}`", clipped(term))
}

/// Prints with the names that the outline gave its type variables.
pub(super) struct Words<'c>(Printer<'c>);

impl<'c> Words<'c> {
    pub fn new(c: &'c Certificate, has_ticks: bool) -> Self {
        let ocaml: bool = has_ticks && c.system.language != Language::Flr;
        let mut printer = Printer::new(
            c,
            if ocaml {
                Notation::Ocaml
            } else {
                Notation::Math
            },
        );
        printer.hints_as_written = true;
        Self(printer)
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        clipped(&self.0.show(ty))
    }

    pub fn term(&mut self, term: TermId) -> String {
        quoted(&self.0.show_term(term))
    }

    /// A pattern, or the parameters of an FL/R procedure.
    pub fn pattern(&mut self, pattern: TermId) -> String {
        match (self.0.dialect, self.0.certificate[pattern].parts.len()) {
            (Some(_), count) => format!("a parameter list of length {count}"),
            _ => format!("the pattern {}", self.term(pattern)),
        }
    }

    pub fn assumption(&mut self, (name, scheme): Assumption) -> String {
        format!("{} : {}", &self.0.certificate[name], self.ty(scheme))
    }

    pub fn no_scheme(&mut self, scheme: TypeId) -> String {
        format!(
            "needs a type with no quantifier, but {} is written",
            self.ty(scheme)
        )
    }
}

/// `message` goes on from the name of the rule.
fn wrong(line: &Line, rule: &str, message: String, style: Rules) -> Error {
    let error = Error::new(ErrorKind::Rejected, format!("the rule {rule} {message}")).at(line.span);
    let schema: Option<&str> = crate::flr::schema(rule).or_else(|| rules::schema(rule, style));
    match schema.and_then(|schema| schema.split_once('⟹')) {
        Some((premises, conclusion)) => {
            let [above, below] = [premises, conclusion]
                .map(|part| part.trim().replace("{{", "{").replace("}}", "}"));
            let width: usize = above.chars().count().max(below.chars().count());
            error.note(format!("{above}\n{} {rule}\n{below}", "─".repeat(width)).trim_start())
        }
        None => error,
    }
}

impl Builder<'_> {
    pub(super) fn words(&self) -> Words<'_> {
        Words::new(self.c(), self.has_ticks)
    }

    pub(super) fn wrong(&self, site: &Site, message: String) -> Error {
        wrong(site.line, &site.rule, message, self.style())
    }

    /// The refusal of a step that bears the name of another rule than its own.
    pub(super) fn misnamed(&self, site: &Site, name: Span, term: TermId) -> Error {
        let (term, written) = (self.words().term(term), clipped(self.outline.slice(name)));
        self.wrong(
            site,
            format!("is the one for {term}, but {written} is written"),
        )
    }

    /// The kernel's refusal of `c`, at the line that answers for the step.
    pub(super) fn rejected(&self, c: &Certificate, rejection: Rejection) -> Error {
        let origin: Option<&Origin> = match rejection.0 {
            _ if rejection.is_limit() => return rejection.into(),
            Place::Step(row, _) => self.origins.get(row),
            Place::Row("phrase", row) => self.roots[row].1.as_ref(),
            Place::Row(..) => None,
        };
        let (Some((line, rule)), place) = (origin, rejection.0) else {
            let span: Span = match rejection.0 {
                Place::Row("phrase", row) => self.roots[row].0,
                _ => Span::default(),
            };
            return Error::from(rejection).at(span);
        };
        let step: Step = match place {
            Place::Step(row, _) => c.steps[row].clone(),
            Place::Row(_, row) => {
                let Phrase { term, premises, .. } = c.phrases[row].clone();
                let context: ContextId = row
                    .checked_sub(1)
                    .map_or(c.assumptions, |before| c.phrases[before].after);
                Step {
                    rule: Rule::Let,
                    context,
                    term,
                    ty: TypeId(u32::MAX),
                    premises,
                }
            }
        };
        let mut fault = Fault {
            c,
            builder: self,
            words: Words::new(c, self.has_ticks),
            line,
            step: &step,
            culprit: None,
        };
        let message: String = fault.explain(rejection.1).unwrap_or_else(|| {
            let reason: String =
                c.describe(rejection.1, &|ty| Words::new(c, self.has_ticks).ty(ty));
            format!("does not hold here: {reason}")
        });
        let mut error: Error = wrong(line, rule, message, self.style());
        if let Some(premise) = fault.culprit {
            let claim = premise.claim(self.outline.text, false);
            error = error.label(claim.map_or(premise.span, |claim| claim.ty), "written here");
        }
        match rejection.1 {
            Violation::NotAValue(_) => error.note("--generalize chooses the rule; with mutable state the default is the value restriction"),
            Violation::UnexpectedScheme(_) if fault.culprit.is_some() => error.note("Inst turns a scheme into a type"),
            Violation::UnexpectedScheme(_) if step.rule != Rule::Let => error.note("Gen turns a type into a scheme"),
            _ => error,
        }
    }
}

/// A step that the kernel refused.
struct Fault<'f, 'b> {
    c: &'f Certificate,
    builder: &'f Builder<'b>,
    words: Words<'f>,
    line: &'b Line,
    step: &'f Step,
    /// The premise that the explanation points at.
    culprit: Option<&'b Line>,
}

impl Fault<'_, '_> {
    /// "needs `e` to have …, but line n gives it …", if the premise has a line of its own.
    fn premise(&mut self, premise: StepId, needed: String) -> Option<String> {
        let line: &Line = self.builder.origins[premise.row()].0;
        self.culprit = Some(line).filter(|line| line.number != self.line.number);
        let (term, found) = (
            self.words.term(self.c[premise].term),
            self.words.ty(self.c[premise].ty),
        );
        self.culprit.map(|_| {
            format!(
                "needs {term} to have {needed}, but line {} gives it {found}",
                line.number
            )
        })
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

    /// The premises about expressions that have this type.
    fn having(&self, ty: TypeId) -> Vec<StepId> {
        let fits =
            |premise: &StepId| self.c[*premise].ty == ty && self.c[*premise].rule != Rule::Pattern;
        self.step.premises.iter().copied().filter(fits).collect()
    }

    fn explain(&mut self, violation: Violation) -> Option<String> {
        use Violation::*;
        let (c, step) = (self.c, self.step);
        match (violation, step.rule) {
            (Mismatch(scheme, ty) | NotInstance(scheme, ty), Rule::Var | Rule::Inst) => {
                Some(self.instance(scheme, ty))
            }
            (Mismatch(..), Rule::Gen) => {
                let (before, after) = (
                    self.words.ty(c[step.premises[0]].ty),
                    self.words.ty(step.ty),
                );
                Some(format!(
                    "only puts quantifiers before the {before} of its premise, but {after} is written"
                ))
            }
            (Mismatch(..), Rule::App) => self.application(),
            (Mismatch(needed, found), _) => Some(self.mismatch(needed, found)),
            (WrongHead(head, found), _) => self.head(head, found),
            (NotInstance(needed, found), _) => {
                let (needed, found) = (self.words.ty(needed), self.words.ty(found));
                Some(format!(
                    "needs {needed}, at the types that its variables stand for here, but {found} is written"
                ))
            }
            (UnexpectedScheme(scheme), _) => match self.having(scheme).last() {
                Some(premise) if step.ty != scheme => {
                    self.premise(*premise, "a type with no quantifier".into())
                }
                _ => Some(self.words.no_scheme(scheme)),
            },
            (Unbound(x), _) => Some(format!(
                "needs {} to be in the context, which does not have it",
                &c[x]
            )),
            (FreeInContext(a), _) => Some(self.free(a)),
            (NotAValue(a), _) => {
                let premise: Option<&StepId> =
                    step.premises.first().filter(|_| step.rule != Rule::Let);
                let term: String = premise.map_or("its definition".into(), |premise| {
                    self.words.term(c[*premise].term)
                });
                Some(format!(
                    "needs a value to generalise {}, but {term} is not one",
                    self.words.ty(a)
                ))
            }
            (Captured(a), _) => {
                let (a, before, after) = (
                    self.words.ty(a),
                    self.words.ty(c[step.premises[0]].ty),
                    self.words.ty(step.ty),
                );
                Some(format!(
                    "needs new quantifiers not to be free in {before}, but {after} captures {a}"
                ))
            }
            (NotGeneralized(a), _) => Some(format!(
                "needs a premise that quantifies {} for a context to do so, and has none",
                self.words.ty(a)
            )),
            _ => None,
        }
    }

    fn instance(&mut self, scheme: TypeId, ty: TypeId) -> String {
        let (c, step) = (self.c, self.step);
        let is_polymorphic: bool = !c.scheme(scheme).0.is_empty();
        let (scheme_text, ty) = (self.words.ty(scheme), self.words.ty(ty));
        let rule: &str = &self
            .builder
            .origins
            .iter()
            .find(|(line, _)| line.number == self.line.number)
            .map_or("", |o| &o.1);
        let needs: String = match (step.rule, is_polymorphic) {
            (Rule::Inst, true) => format!("an instance of {scheme_text}"),
            (Rule::Inst, false) => format!("{scheme_text}, which has no quantifier to instantiate"),
            _ => scheme_text,
        };
        match rule {
            "Inst" => format!("needs {needs}, but {ty} is written"),
            "Var" | "Const" | "var" => format!(
                "needs {} to have {needs}, as assumed, but {ty} is written",
                self.words.term(step.term)
            ),
            _ => format!(
                "needs the types of its premises and conclusion to make {needs}, but they make {ty}"
            ),
        }
    }

    fn application(&mut self) -> Option<String> {
        let (c, &[function, argument]) = (self.c, &self.step.premises[..]) else {
            return None;
        };
        let Type::Con(Head::Arrow, ends) = &c[c[function].ty] else {
            return None;
        };
        if ends[0] == c[argument].ty {
            let given = format!(
                "the result type of {}, which is {}",
                self.words.term(c[function].term),
                self.words.ty(ends[1])
            );
            return Some(self.conclusion(given));
        }
        // The arguments of an FL/R procedure are a tuple with no line of its own.
        self.typed(argument, ends[0]).or_else(|| {
            let (Type::Con(Head::Tuple, needed), given) = (&c[ends[0]], &c[argument].premises)
            else {
                return None;
            };
            if needed.len() != given.len() {
                return self.premise(
                    function,
                    format!(
                        "a type with as many parameters as the call has arguments, {}",
                        given.len()
                    ),
                );
            }
            let (argument, needed) = given
                .iter()
                .zip(needed)
                .find(|(given, needed)| c[**given].ty != **needed)?;
            self.typed(*argument, *needed)
        })
    }

    fn mismatch(&mut self, needed: TypeId, found: TypeId) -> String {
        let (c, step) = (self.c, self.step);
        let last: Option<TypeId> = step.premises.last().map(|premise| c[*premise].ty);
        if found == step.ty
            && (last == Some(needed) || step.rule != Rule::Abs && self.having(found).is_empty())
        {
            let given = format!("the type {}", self.words.ty(needed));
            return self.conclusion(given);
        }
        // A component of the conclusion is at fault, where the premise that it stands for is not.
        let culprit: Option<StepId> = self
            .having(found)
            .pop()
            .filter(|_| c[step.term].form != Form::Tuple);
        let recursive = |premise: StepId| {
            matches!(c[step.term].form, Form::LetRec(_)) && c[premise].ty == found
        };
        let culprit: Option<StepId> = step
            .premises
            .iter()
            .copied()
            .find(|premise| recursive(*premise))
            .or(culprit);
        culprit
            .and_then(|premise| self.typed(premise, needed))
            .unwrap_or_else(|| {
                format!(
                    "needs {} where {} is written",
                    self.words.ty(needed),
                    self.words.ty(found)
                )
            })
    }

    fn head(&mut self, head: Head, found: TypeId) -> Option<String> {
        let (c, step) = (self.c, self.step);
        let kind: String = match (head, self.words.0.head_name(head)) {
            (Head::Arrow, _) => "a function type".into(),
            (Head::Tuple, _) => format!("a product of {} types", c[step.term].parts.len()),
            (Head::List | Head::Array | Head::Lazy | Head::Data(_), name) => {
                format!("a type built by {name}")
            }
            (_, name) => format!("type {name}"),
        };
        match self.having(found).first() {
            Some(premise) if matches!(head, Head::Arrow | Head::Bool | Head::Int) => {
                self.premise(*premise, kind)
            }
            _ => Some(self.conclusion(kind)).filter(|_| found == step.ty),
        }
    }

    fn free(&mut self, variable: TypeId) -> String {
        let c: &Certificate = self.c;
        let holds = |ty: TypeId| {
            !c.scheme(ty).0.contains(&variable) && c.variables_of(&[ty]).contains(&variable)
        };
        let name: String = self.words.ty(variable);
        let bindings: Vec<&Binding> = c.between(Tables::EMPTY, self.step.context);
        let assumption = bindings
            .into_iter()
            .rev()
            .find_map(|binding| match *binding {
                Binding::Variable(x, ty) if holds(ty) => Some((x, ty)),
                _ => None,
            });
        let place: String = match assumption {
            Some(assumption) => format!("it is free in {}", self.words.assumption(assumption)),
            None => "an annotation variable in scope stands for it".into(),
        };
        format!("needs {name} not to be free in the context to generalise it, but {place}")
    }
}
