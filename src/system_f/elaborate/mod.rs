//! An ML derivation as a System F term: Gen becomes Λ, and Inst a type application.
//!
//! Each step is given the translation of its ML type, so the System F kernel, in accepting the
//! term, confirms the ML typing a second time.

mod binders;
mod core;

use super::derivation::Group;
use super::prelude::{Constructor, Scheme, Translation};
use super::*;
use crate::kernel::{
    self,
    certificate::{Binding, ContextId, Rule, TermId},
};
use crate::syntax;

type Built = Result<StepId, Error>;

struct Elaborator<'c> {
    c: &'c ml::Certificate,
    derivation: Derivation,
    translation: Translation,
    /// By name, the schemes at which System F binds it, the innermost last. Inside a `let rec`
    /// that is more general than what ML's context says.
    schemes: FxHashMap<NameId, Vec<Scheme>>,
    /// The names of the list constructors, which no binding of the program may hide.
    list: [&'static str; 2],
    /// The names of the program, which the name of a tuple must avoid.
    taken: rustc_hash::FxHashSet<&'c str>,
}

/// Elaborates a theorem about the core language. With its `source`, a refusal has a place.
pub(crate) fn elaborate(
    theorem: &kernel::Theorem,
    source: Option<&str>,
    options: &Options,
) -> Result<Theorem, Error> {
    let c: &ml::Certificate = theorem.certificate();
    let refusal = |construct: &str| {
        let message = format!("unsupported: {construct}, which System F lacks");
        Error::new(ErrorKind::Unsupported, message)
    };
    if let Some((term, construct)) = core::foreign(c) {
        let program = source.and_then(|source| syntax::parse(source, options).ok());
        let span = program.and_then(|program| program.spans.get(term?.row()).copied());
        return Err(span.into_iter().fold(refusal(construct), Error::at));
    }
    let hides = |context: &ml::Context| matches!(context.binding, Binding::Variable(x, _) if matches!(&c[x], "nil" | "cons"));
    let mut elaborator = Elaborator {
        c,
        derivation: Derivation::new(options.limits),
        translation: Translation::default(),
        schemes: FxHashMap::default(),
        taken: c.names.iter().map(String::as_str).collect(),
        list: if c.contexts.iter().any(hides) {
            ["[]", "::"]
        } else {
            ["nil", "cons"]
        },
    };
    for (row, ty) in (0..).map(TypeId).zip(&c.types) {
        let ml::Type::Con(ml::Head::Data(id), arguments) = ty else {
            continue;
        };
        let name: &str = &c[c[*id].name];
        match Constructor::find(name, arguments.len(), Span::default()) {
            Ok(Some(_)) => {}
            _ if arguments.is_empty() => elaborator.opaque(row, Some(name))?,
            _ => return Err(refusal(&format!("the assumed type constructor {name}"))),
        }
    }
    elaborator.declare_free()?;
    elaborator.phrases()?;
    elaborator.derivation.prove()
}

impl Elaborator<'_> {
    fn name(&mut self, name: NameId) -> NameId {
        self.derivation.name(&self.c[name])
    }

    fn ty(&mut self, ty: TypeId) -> Result<TypeId, Error> {
        self.derivation.translate(self.c, ty, &mut self.translation)
    }

    fn scheme(&mut self, scheme: &Scheme) -> Result<TypeId, Error> {
        (self.derivation).translate_scheme(self.c, scheme, &mut self.translation)
    }

    fn bind(&mut self, name: NameId, scheme: Scheme) -> Result<TypeId, Error> {
        let ty: TypeId = self.scheme(&scheme)?;
        self.derivation.bind(name, ty);
        self.schemes.entry(name).or_default().push(scheme);
        Ok(ty)
    }

    fn forget(&mut self, names: &[NameId]) {
        for name in names {
            self.schemes.entry(*name).or_default().pop();
        }
    }

    /// Lets a row be a variable of Δ for the whole program.
    fn opaque(&mut self, row: TypeId, name: Option<&str>) -> Result<(), Error> {
        let d: &mut Derivation = &mut self.derivation;
        let name: NameId = match name {
            Some(name) => d.name(name),
            None => d.hint(0),
        };
        d.phrase(Phrase::Type(name));
        self.translation.set(row, Some(d.enter(name)?));
        Ok(())
    }

    /// Puts in Δ the variables that the theorem leaves free: weak ones, and those of assumptions.
    fn declare_free(&mut self) -> Result<(), Error> {
        let c = self.c;
        let last: ContextId = (c.phrases.last()).map_or(c.assumptions, |phrase| phrase.after);
        let bindings = c.between(ContextId(0), last).into_iter();
        let bound = bindings.filter_map(|binding| match binding {
            Binding::Variable(_, scheme) | Binding::Constant(_, scheme) => Some(*scheme),
            _ => None,
        });
        let bare = c.phrases.iter().filter(|p| !c[p.term].is_definition());
        let schemes = bound.chain(bare.map(|phrase| c[phrase.premises[0]].ty));
        let mut seen: rustc_hash::FxHashSet<TypeId> = Default::default();
        let free = schemes.flat_map(|scheme| c.free_in(scheme));
        free.filter(|a| seen.insert(*a))
            .try_for_each(|a| self.opaque(a, None))
    }

    fn phrases(&mut self) -> Result<(), Error> {
        let c = self.c;
        for binding in c.between(ContextId(0), c.assumptions) {
            match *binding {
                Binding::Constant(x, scheme) => self.assume(x, scheme, Phrase::Constant)?,
                Binding::Variable(x, scheme) => self.assume(x, scheme, Phrase::Assume)?,
                _ => {}
            }
        }
        let mut before: ContextId = c.assumptions;
        for phrase in &c.phrases {
            let term: &ml::Term = &c[phrase.term];
            if let ml::Form::External(x, scheme) = term.form {
                self.assume(x, scheme, Phrase::External)?;
            } else if term.is_definition() {
                for group in self.groups(term, &phrase.premises, [before, phrase.after])? {
                    self.derivation.define(group);
                }
            } else {
                let step: StepId = self.step(phrase.premises[0])?;
                self.derivation.phrase(Phrase::Expression(step));
            }
            before = phrase.after;
        }
        Ok(())
    }

    fn assume(
        &mut self,
        x: NameId,
        ty: TypeId,
        phrase: fn(NameId, TypeId) -> Phrase,
    ) -> Result<(), Error> {
        let name: NameId = self.name(x);
        let ty: TypeId = self.bind(name, Scheme::of(self.c, ty))?;
        self.derivation.phrase(phrase(name, ty));
        Ok(())
    }

    /// `Λᾱ. term [τ̄]`: a term of scheme `from`, at the scheme `to`. If this `generalizes`, the
    /// term may itself mention those of ᾱ that `from` does not quantify.
    fn coerce(
        &mut self,
        [from, to]: [&Scheme; 2],
        generalizes: bool,
        term: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        if from == to {
            return term(self);
        }
        let mut outer: Vec<(TypeId, Option<TypeId>)> = Vec::new();
        let mut later: Vec<(TypeId, TypeId)> = Vec::new();
        for a in &to.quantifiers {
            let hint: NameId = self.derivation.hint(0);
            let variable: TypeId = self.derivation.enter(hint)?;
            match generalizes && !from.quantifiers.contains(a) {
                true => outer.push((*a, self.translation.set(*a, Some(variable)))),
                false => later.push((*a, variable)),
            }
        }
        let mut step: StepId = term(self)?;
        outer.extend((later.into_iter()).map(|(a, to)| (a, self.translation.set(a, Some(to)))));
        let images: FxHashMap<TypeId, TypeId> =
            self.c.images(from.body, to.body).into_iter().collect();
        for a in &from.quantifiers {
            let argument: TypeId = self.ty(*images.get(a).unwrap_or(a))?;
            step = self.derivation.type_app(step, argument)?;
        }
        self.derivation.certificate.steps[step.row()].ty = self.ty(to.body)?;
        for (a, old) in outer {
            self.translation.set(a, old);
            step = self.derivation.type_abs(step)?;
        }
        Ok(step)
    }

    /// A variable at a scheme, which is its own or an instance.
    fn variable(&mut self, name: NameId, to: &Scheme) -> Built {
        let known = self.schemes.get(&name).and_then(|schemes| schemes.last());
        let from: Scheme = known.unwrap_or(to).clone();
        self.coerce([&from, to], false, |this| {
            let ty: TypeId = this
                .derivation
                .bound(name)
                .map_or_else(|| this.scheme(&from), Ok)?;
            Ok(this.derivation.step(Form::Var(name), ty, []))
        })
    }

    /// The term of a step, at a scheme that quantifies at least as much.
    fn generalized(&mut self, step: StepId, to: &Scheme) -> Built {
        let from = Scheme::of(self.c, self.c[step].ty);
        self.coerce([&from, to], true, |this| this.step(step))
    }

    fn step(&mut self, id: StepId) -> Built {
        deep(|| self.rule(&self.c[id]))
    }

    fn rule(&mut self, step: &ml::Step) -> Built {
        let (c, premises) = (self.c, &step.premises[..]);
        let (term, to) = (&c[step.term], Scheme::of(c, step.ty));
        match (step.rule, &term.form) {
            (Rule::Gen | Rule::Rigid, _) => self.generalized(premises[0], &to),
            (Rule::Inst, _) => {
                let from = Scheme::of(c, c[premises[0]].ty);
                self.coerce([&from, &to], false, |this| this.step(premises[0]))
            }
            (Rule::Exists, _) | (_, ml::Form::Annot(_)) => self.step(premises[0]),
            (Rule::Var, ml::Form::Var(x)) => {
                let name: NameId = self.name(*x);
                self.variable(name, &to)
            }
            (Rule::Abs, _) => self.function(step, term.parts[0], premises[premises.len() - 1]),
            (Rule::Let, _) => {
                let body: StepId = premises[premises.len() - 1];
                let groups = self.groups(term, premises, [step.context, c[body].context])?;
                self.let_in(groups, body)
            }
            (_, form) => {
                let parts = premises.iter().map(|premise| self.step(*premise));
                let parts: Vec<StepId> = parts.collect::<Result<_, Error>>()?;
                let ty: TypeId = self.ty(step.ty)?;
                self.form(form, ty, parts)
            }
        }
    }

    /// A form that binds nothing, over its elaborated parts.
    fn form(&mut self, form: &ml::Form, ty: TypeId, mut parts: Vec<StepId>) -> Built {
        let d: &mut Derivation = &mut self.derivation;
        let form: Form = match form {
            ml::Form::Literal(text) => Form::Literal(d.name(&self.c[*text])),
            ml::Form::App => Form::App,
            ml::Form::Seq => Form::Seq,
            ml::Form::Tuple => Form::Tuple,
            ml::Form::If if parts.len() == 3 => Form::If,
            ml::Form::If => {
                let unit: NameId = d.name("()");
                parts.push(d.step(Form::Literal(unit), ty, []));
                Form::If
            }
            list => {
                let element: TypeId = d.certificate.ty(ty).1[0];
                let constant = |d: &mut Derivation, text: &str| {
                    let (name, scheme) = (d.name(text), d.constant(text, Span::default())?);
                    let variable: StepId = d.step(Form::Var(name), scheme.unwrap_or(ty), []);
                    d.type_app(variable, element)
                };
                let tail: Option<StepId> = parts.pop_if(|_| *list == ml::Form::Cons);
                let tail: StepId = tail.map_or_else(|| constant(d, self.list[0]), Ok)?;
                return parts.iter().try_rfold(tail, |tail, head| {
                    let cons: StepId = constant(d, self.list[1])?;
                    let partial: StepId = d.app(cons, *head);
                    Ok(d.app(partial, tail))
                });
            }
        };
        Ok(d.step(form, ty, parts))
    }
}
