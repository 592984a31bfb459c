//! Guesses at what the author meant, for an unbound name and for a mismatch of types.

use super::Reporter;
use crate::base::wording::near_miss;
use crate::infer::errors::{Mismatch, NameKind, Sort, Unbound};
use crate::infer::expected::Reason;
use crate::infer::types::unification::Clash;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::operators::is_operator;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Head, TermId, Type, TypeId};
use crate::syntax::prelude::Namespace;
use crate::syntax::{qualified_names, standard_names};

/// A name of up to this many letters may be one-letter variables that lack their spaces.
const LONGEST_RUN_OF_VARIABLES: usize = 4;

/// Arrows are counted only this far, since a recursive type may have them without end.
const MOST_PARAMETERS: usize = 100;

impl Reporter<'_> {
    pub(super) fn hint_for_unbound(&self, unbound: &Unbound) -> Option<String> {
        let name: &str = &self.partial[unbound.name];
        let in_scope: Vec<&str> = unbound.in_scope.iter().map(|x| &self.partial[*x]).collect();
        if let Some(meant) = self.intended_name(name, unbound.kind, &in_scope) {
            return Some(format!("did you mean {meant}?"));
        }
        if unbound.kind != NameKind::Variable {
            return None;
        }
        let syntax: ConcreteSyntax = self.partial.conventions().syntax;
        // Papers write `λxy. x` for a function of x and y.
        let holds_it =
            |other: &&str| other.len() <= LONGEST_RUN_OF_VARIABLES && other.contains(name);
        if syntax == ConcreteSyntax::Paper
            && name.len() == 1
            && let Some(run) = in_scope.into_iter().find(holds_it)
        {
            return Some(format!(
                "{run} is one name; several need spaces between them"
            ));
        }
        // An OCaml file is a whole program, but a term from a text may well have free variables.
        let may_be_free: bool = match syntax {
            ConcreteSyntax::Ocaml => false,
            ConcreteSyntax::Paper => !is_operator(name),
            ConcreteSyntax::SExpressions => true,
        };
        may_be_free
            .then(|| format!("--assume '{name} : TYPE' gives it a type, and --open infers one"))
    }

    /// The likeliest of the names that exist: one of the program's that is spelt nearly the same,
    /// then the same name in a module, then a standard one that is spelt nearly the same.
    fn intended_name(&self, name: &str, kind: NameKind, in_scope: &[&str]) -> Option<String> {
        if matches!(name, "True" | "False") {
            return Some(name.to_lowercase());
        }
        if let Some(close) = near_miss(name, in_scope.iter().copied()) {
            return Some(close.into());
        }
        let language = self.partial.system.language;
        let namespace: Namespace = match kind {
            NameKind::Variable | NameKind::Constructor => Namespace::Value,
            NameKind::Field => Namespace::Field,
        };
        // Many modules have a `map` or a `length`, and that of lists is the one most often meant.
        let qualified: Vec<String> = qualified_names(language, namespace, name);
        let in_list = qualified.iter().find(|path| path.starts_with("List."));
        if let Some(path) = in_list.or(qualified.first()) {
            return Some(path.clone());
        }
        near_miss(name, standard_names(language, namespace).into_iter()).map(str::to_owned)
    }

    pub(super) fn hint_for_mismatch(
        &self,
        term: TermId,
        mismatch: &Mismatch<TypeId>,
    ) -> Option<String> {
        let is_plain_clash = matches!(mismatch.clash, Clash::Constructors | Clash::Rigid { .. });
        // Every hint is about curried functions or about ML's operators.
        if !is_plain_clash || mismatch.sort == Sort::Pattern || self.has_argument_lists() {
            return None;
        }
        self.hint_about_arguments(term, mismatch)
            .or_else(|| self.hint_about_operators(term, mismatch))
    }

    fn hint_about_arguments(&self, term: TermId, mismatch: &Mismatch<TypeId>) -> Option<String> {
        let found: Vec<TypeId> = self.parameters_of(mismatch.found);
        let expected: Vec<TypeId> = self.parameters_of(mismatch.expected);
        let is_abstraction = matches!(
            self.partial.expr(term),
            Expr::Lambda { .. } | Expr::Function { .. }
        );
        if is_abstraction && expected.is_empty() {
            return Some("a function cannot stand here; does it have a parameter too many?".into());
        }
        match found.len().saturating_sub(expected.len()) {
            0 => None,
            _ if self.has_head(found[0], Head::Unit) => {
                Some("is the argument `()` missing?".into())
            }
            1 => Some("this is a function still: is an argument missing?".into()),
            missing => Some(format!(
                "this is a function still: are {missing} arguments missing?"
            )),
        }
    }

    fn hint_about_operators(&self, term: TermId, mismatch: &Mismatch<TypeId>) -> Option<String> {
        let Mismatch {
            found, expected, ..
        } = *mismatch;
        let operator: Option<&str> = self.name_of_callee(mismatch.reason);
        if let Some(sign @ ("+" | "-" | "*" | "/")) = operator
            && self.has_head(found, Head::Float)
        {
            return Some(format!("the operator for floats is `{sign}.`"));
        }
        if operator == Some("+") && self.has_head(found, Head::String) {
            return Some("strings are joined with `^`".into());
        }
        if let Expr::Literal(text) = self.partial.expr(term)
            && self.has_head(found, Head::Int)
            && self.has_head(expected, Head::Float)
        {
            return Some(format!("did you mean `{}.`?", &self.partial[text]));
        }
        if self.is_reference(found) && !self.is_reference(expected) {
            return Some("`!` gives the contents of a reference".into());
        }
        None
    }

    /// The name of the function that set an expectation, if a function did and it has one.
    fn name_of_callee(&self, reason: Reason) -> Option<&str> {
        let Reason::ArgumentOf(applied) = reason else {
            return None;
        };
        match self.partial.expr(self.as_call(applied).function) {
            Expr::Variable(name) => Some(&self.partial[name]),
            _ => None,
        }
    }

    /// The types of the arguments that a function of this type is known to take.
    fn parameters_of(&self, mut ty: TypeId) -> Vec<TypeId> {
        let mut parameters: Vec<TypeId> = Vec::new();
        while parameters.len() < MOST_PARAMETERS
            && let Type::Con(Head::Arrow, sides) = &self.partial[ty]
            && let [parameter, result] = **sides
        {
            parameters.push(parameter);
            ty = result;
        }
        parameters
    }

    fn has_head(&self, ty: TypeId, wanted: Head) -> bool {
        matches!(self.partial[ty], Type::Con(head, _) if head == wanted)
    }

    fn is_reference(&self, ty: TypeId) -> bool {
        matches!(self.partial[ty], Type::Con(head, _) if self.partial.spelling(head) == "ref")
    }
}
