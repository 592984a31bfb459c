//! Whole derivations and declarations, as the phrases of a program.
//!
//! What the context of a root has beyond the earlier phrases becomes an assumption of the theorem.
//! A type variable belongs to one derivation, unless it is free in the context that this leaves to
//! the next.

use super::Builder;
use super::definitions::{DerivedGroup, Group};
use super::premises::RuleUse;
use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::ir::Tables;
use crate::ir::rule_names::top_level_rule;
use crate::ir::view::{Expr, TopLevel};
use crate::kernel::certificate::{Binding, NameId, Phrase, StepId, TermId, Type, TypeId};
use crate::outline::assumptions::{Assumption, PlaceOfSchemes, WrittenSchemes, context_difference};
use crate::outline::document::{Derivation, Judgement, Position, Sort};
use crate::outline::equality::same_scheme;
use crate::outline::explain::{Origin, Words};
use crate::syntax::{Subject, TypeNames};
use rustc_hash::FxHashSet;

/// The rule by which a title gives a name to the expression below it.
const TITLE_RULE: &str = "Def";

/// What the derivations of a program share.
#[derive(Default)]
pub(super) struct Shared {
    /// The names of the type variables that are free in the context between two derivations.
    type_names: TypeNames,
    /// The variables that still have the schemes which `--assume` gave them.
    given: FxHashSet<NameId>,
}

/// A derivation as a phrase of the certificate.
struct DerivedPhrase<'d> {
    origin: Origin<'d>,
    term: TermId,
    premises: Vec<StepId>,
}

/// A root of the form `Γ ⊢ let p = e ⇒ Δ`.
struct DefinitionRoot {
    term: TermId,
    rule: &'static str,
    group: Group,
    /// Where Δ is written. It is empty if there is no `⇒`.
    bindings: Span,
}

impl<'d> Builder<'d> {
    /// Notes what `--assume` has put into the context, before anything else is there.
    pub(super) fn take_up_given_assumptions(&mut self) {
        for context in self.certificate().contexts.clone() {
            match context.binding {
                Binding::Meaning(variable, _) => {
                    let rigid = self.share_free_variables(variable);
                    self.shared.type_names.outer.extend(rigid);
                }
                Binding::Variable(name, _) => {
                    self.shared.given.insert(name);
                }
                _ => {}
            }
        }
    }

    pub(super) fn declaration(&mut self, span: Span) -> Result<(), Error> {
        self.fragments
            .begin(TypeNames::default(), Position::default());
        let term: TermId = self.fragments.term(span, Subject::Declaration)?;
        let bindings: Vec<Binding> = match self.certificate().top_level(term) {
            TopLevel::Types(group) => group.iter().copied().map(Binding::Data).collect(),
            TopLevel::Exception { name, arguments } => {
                vec![Binding::Exception(name, arguments.into())]
            }
            TopLevel::External { name, scheme } => vec![Binding::Variable(name, scheme)],
            TopLevel::Let(_) | TopLevel::Expression(_) => Vec::new(),
        };
        for binding in bindings {
            self.bind(binding);
        }
        self.add_phrase(None, term, Vec::new());
        Ok(())
    }

    pub(super) fn derivation(&mut self, derivation: &Derivation) -> Result<(), Error> {
        let root: &Judgement = self.document.judgement(derivation.root);
        let position: Position = self.document.position(derivation);
        self.fragments
            .begin(self.shared.type_names.clone(), position);
        self.take_up_context(root)?;
        let shown_before: usize = self.contexts.shown.len();

        let phrase: DerivedPhrase = match self.as_definition(root)? {
            Some(definition) => self.definition(root, definition)?,
            None => self.typing(root, derivation.titles.first().copied())?,
        };

        let defined: Vec<Assumption> = self.contexts.shown.split_off(shown_before);
        self.check_titles(&derivation.titles, &defined)?;
        for Assumption { name, scheme } in defined {
            self.share_free_variables(scheme);
            self.shared.given.remove(&name);
        }
        self.add_phrase(Some(phrase.origin), phrase.term, phrase.premises);
        Ok(())
    }

    fn add_phrase(&mut self, origin: Option<Origin<'d>>, term: TermId, premises: Vec<StepId>) {
        let phrase = Phrase {
            term,
            premises: premises.into(),
            after: self.contexts.current(),
        };
        self.tables().phrases.push(phrase);
        self.origins.of_phrases.push(origin);
    }

    /// Lets the derivations to come name the free variables of a scheme. Returns the new names.
    fn share_free_variables(&mut self, scheme: TypeId) -> Vec<(NameId, TypeId)> {
        let tables: &Tables = self.fragments.language.tables();
        let shared = &mut self.shared.type_names.variables;
        let mut new: Vec<(NameId, TypeId)> = Vec::new();
        for variable in tables.free_in(scheme) {
            if let Type::Var(Some(name)) = tables[variable]
                && shared.insert(name, variable).is_none()
            {
                new.push((name, variable));
            }
        }
        new
    }

    /// Assumes what the context of a root adds, and requires the rest of it to hold already.
    fn take_up_context(&mut self, root: &Judgement) -> Result<(), Error> {
        let written = self.fragments.context(root.context)?;
        // All are looked up first, since a context may assume a name twice.
        let known: Vec<Option<Binding>> = written
            .iter()
            .map(|assumption| self.lookup(assumption.name))
            .collect();
        for (&assumption, known) in written.iter().zip(known) {
            if let Some(Binding::Variable(_, known)) = known {
                if same_scheme(self.certificate(), assumption.scheme, known) {
                    continue;
                }
                // An outline may have other letters for the variables of what `--assume` gave. So
                // that is assumed again, and with a source the audit compares the two.
                let was_given: bool = self.shared.given.remove(&assumption.name);
                if !was_given {
                    return Err(self.contradicts_earlier(root, assumption, known));
                }
            }
            self.assume_variable(assumption);
        }
        self.contexts.shown = written.to_vec();
        Ok(())
    }

    /// As under `--assume`, a free variable of the scheme is rigid, and an annotation may name it.
    fn assume_variable(&mut self, assumption: Assumption) {
        for (name, variable) in self.share_free_variables(assumption.scheme) {
            self.assume(Binding::Meaning(variable, variable));
            self.shared.type_names.outer.push((name, variable));
            self.fragments.type_names.outer.push((name, variable));
        }
        self.assume(Binding::Variable(assumption.name, assumption.scheme));
    }

    fn contradicts_earlier(&self, root: &Judgement, written: Assumption, known: TypeId) -> Error {
        let mut words = Words::new(self.certificate(), self.manner());
        let message = format!(
            "this context has {}, but {} is what holds here",
            words.assumption(written),
            words.assumption(Assumption {
                name: written.name,
                scheme: known
            })
        );
        Error::new(ErrorKind::Rejected, message)
            .at(root.context)
            .note("a context repeats what an earlier derivation gave a name")
    }

    fn check_titles(&mut self, titles: &[Span], defined: &[Assumption]) -> Result<(), Error> {
        let Some(first) = titles.first() else {
            return Ok(());
        };
        let mut written: Vec<Assumption> = Vec::new();
        for title in titles {
            written.extend(&*self.fragments.context(*title)?);
        }
        let Some(difference) = context_difference(self.certificate(), &written, defined) else {
            return Ok(());
        };
        let difference = Words::new(self.certificate(), self.manner()).difference(difference);
        let message = format!("the title is not what the derivation defines: it {difference}");
        Err(Error::new(ErrorKind::Rejected, message).at(*first))
    }

    /// Lets the judgements to come name the variables that a root's term binds with `∀` or `∃`.
    /// A premise about its body has no binder for them, and would take `a` for the name of a type.
    fn share_quantified_variables(&mut self, term: TermId) {
        let mut quantified: Vec<TypeId> = Vec::new();
        let mut pending: Vec<TermId> = vec![term];
        while let Some(term) = pending.pop() {
            if let Some(
                Expr::Rigid { variables, .. }
                | Expr::Exists {
                    variables,
                    is_implicit: false,
                    ..
                },
            ) = self.certificate().as_expr(term)
            {
                quantified.extend(variables);
            }
            pending.extend(self.certificate().children(term).iter().rev());
        }
        for variable in quantified {
            if let Type::Var(Some(name)) = self.certificate()[variable] {
                let namesake: TypeId = self.fragments.namesake(variable);
                self.fragments.type_names.outer.push((name, namesake));
            }
        }
    }

    /// Reads a root as `Γ ⊢ let p = e ⇒ Δ`, if it is of that form.
    fn as_definition(&mut self, root: &Judgement) -> Result<Option<DefinitionRoot>, Error> {
        let (subject, bindings) = self.document.split(root.claim, root.double_arrows.last());
        if !self.document.slice(subject).starts_with("let") {
            return Ok(None);
        }
        let rule_name: &str = self.document.rule_name(root).unwrap_or("");
        let is_meant_as_one: bool = rule_name.to_lowercase().contains("def");
        let count: usize = self.fragments.term_count();
        match self.fragments.term(subject, Subject::Phrase) {
            Ok(term) if let TopLevel::Let(definitions) = self.certificate().top_level(term) => {
                Ok(Some(DefinitionRoot {
                    term,
                    rule: top_level_rule(definitions),
                    group: definitions.into(),
                    bindings: bindings.unwrap_or_default(),
                }))
            }
            Err(error) if is_meant_as_one => Err(error),
            // It may be `let … in e : τ`, which with its type is no term.
            _ => {
                self.fragments.language.forget_terms(count);
                Ok(None)
            }
        }
    }

    /// Γ ⊢ e : σ and Γ ⊢ p : σ ⇒ Δ give Γ ⊢ let p = e ⇒ Δ.
    fn definition(
        &mut self,
        root: &'d Judgement,
        definition: DefinitionRoot,
    ) -> Result<DerivedPhrase<'d>, Error> {
        let term: TermId = definition.term;
        self.share_quantified_variables(term);
        let mut rule = RuleUse::new(root, definition.rule);
        self.check_name(&rule, term, &[])?;
        let bindings = self.fragments.context(definition.bindings)?;
        let span: Span = if bindings.is_empty() {
            root.claim
        } else {
            definition.bindings
        };
        let written = WrittenSchemes::new(&bindings, span, PlaceOfSchemes::Bindings);

        let shown_before: usize = self.contexts.shown.len();
        rule.expect_expressions(definition.group.definitions.len());
        let group: DerivedGroup = self.derive_group(&mut rule, &definition.group)?;
        self.derive_premises_of_trusted()?;
        let premises: Vec<StepId> = self.bind_group(&rule, group, &written)?;
        self.check_no_premise_is_left(&rule)?;

        let defined: &[Assumption] = &self.contexts.shown[shown_before..];
        if let Some(difference) = context_difference(self.certificate(), &bindings, defined) {
            return Err(self.refuse(&rule).other_bindings(difference));
        }
        Ok(DerivedPhrase {
            origin: rule.origin,
            term,
            premises,
        })
    }

    /// A root `Γ ⊢ e : σ`. Under a title `val x : σ` it is the phrase `let x = e`.
    fn typing(
        &mut self,
        root: &'d Judgement,
        title: Option<Span>,
    ) -> Result<DerivedPhrase<'d>, Error> {
        let span: Span = self.document.typing(root, Sort::Expression)?.subject;
        // The title's scheme may name what the term quantifies, so only its name is read now.
        let name: Option<NameId> = match title {
            Some(title) => self.fragments.first_name(title)?,
            None => None,
        };
        let subject: Subject = name.map_or(Subject::Phrase, Subject::Defined);
        let term: TermId = self.fragments.term(span, subject)?;
        let value: TermId = match self.certificate().top_level(term) {
            TopLevel::Let(definitions) if name.is_some() => {
                let only = definitions.iter().next();
                only.map_or(term, |definition| definition.value)
            }
            _ => term,
        };
        self.require_expression(value, span)?;
        self.share_quantified_variables(term);
        let step: StepId = self.expression(root, value)?;
        self.derive_premises_of_trusted()?;

        let rule = RuleUse::new(root, TITLE_RULE);
        let mut premises: Vec<StepId> = vec![step];
        if let (Some(title), Some(name)) = (title, name) {
            let titled = self.fragments.context(title)?;
            let written = WrittenSchemes::new(&titled, title, PlaceOfSchemes::Title);
            premises = self.bind_group(&rule, self.single_definition(name, step), &written)?;
        }
        Ok(DerivedPhrase {
            origin: rule.origin,
            term,
            premises,
        })
    }

    /// Requires a phrase, which is written at `span` and given a type, to be able to have one.
    pub(super) fn require_expression(&self, phrase: TermId, span: Span) -> Result<(), Error> {
        if let TopLevel::Expression(_) = self.certificate().top_level(phrase) {
            return Ok(());
        }
        let error = Error::syntax(span, "syntax error: this is a definition, and has no type");
        Err(error.note("a `let` needs `in`, or else its step is written `Γ ⊢ let x = e ⇒ x : σ`"))
    }
}
