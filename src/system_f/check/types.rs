//! Written types, with each name resolved to a variable in scope or a type of the prelude.
//!
//! The grammar leaves a type as a flat list of quantifiers, operands and operators. `*` binds more
//! tightly than `+`, and `+` than `->`, and a `∀` extends to the end of the list.

use super::Checker;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::kernel::certificate::{NameId, TypeId};
use crate::kernel::system_f::certificate::{Head, Phrase};
use crate::system_f::parse::{Children, Parsed, Rule};
use crate::system_f::prelude::StandardType;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What the name of a type variable stands for.
#[derive(Clone, Copy)]
enum Meaning {
    /// A variable of Δ.
    Free(TypeId),
    /// The variable of the `∀` that so many others enclose.
    Bound { level: u32 },
}

/// What becomes of a type variable that nothing binds.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum UnknownVariables {
    #[default]
    Refused,
    /// It joins Δ, as it does in an assumption.
    Declared,
}

/// What the names in a type mean.
#[derive(Default)]
pub(super) struct TypeScope {
    /// By name, its meanings, the innermost last.
    variables: FxHashMap<NameId, Vec<Meaning>>,
    /// How many `∀` enclose the part being read.
    quantifier_depth: u32,
    pub unknown_variables: UnknownVariables,
    /// The prelude's answer for each name and number of arguments, since asking it is slow.
    standard_types: FxHashMap<(String, usize), Option<Rc<StandardType>>>,
}

impl TypeScope {
    fn enter(&mut self, name: NameId, meaning: Meaning) {
        self.variables.entry(name).or_default().push(meaning);
    }

    /// Ends the scope of the innermost variable of this name.
    pub fn leave(&mut self, name: NameId) {
        self.variables.entry(name).or_default().pop();
    }

    fn meaning(&self, name: NameId) -> Option<Meaning> {
        self.variables.get(&name)?.last().copied()
    }

    fn standard_type(
        &mut self,
        name: &Parsed,
        arity: usize,
    ) -> Result<Option<Rc<StandardType>>, Error> {
        let key: (String, usize) = (name.text().into(), arity);
        if let Some(known) = self.standard_types.get(&key) {
            return Ok(known.clone());
        }
        let found = StandardType::find(name.text(), arity, name.span())?.map(Rc::new);
        self.standard_types.insert(key, found.clone());
        Ok(found)
    }
}

impl Checker {
    /// A type variable is the same with a tick and without.
    pub(super) fn type_variable_name(&mut self, variable: &Parsed) -> NameId {
        self.builder.name(variable.text().trim_start_matches('\''))
    }

    /// Adds a variable to Δ.
    pub(super) fn bind_type_variable(&mut self, name: NameId) -> Result<TypeId, Error> {
        let variable: TypeId = self.builder.bind_type_variable(name)?;
        self.type_scope.enter(name, Meaning::Free(variable));
        Ok(variable)
    }

    /// Adds a variable to Δ for the rest of the program.
    pub(super) fn declare_type_variable(&mut self, name: NameId) -> Result<TypeId, Error> {
        self.builder.add_phrase(Phrase::Type(name));
        self.bind_type_variable(name)
    }

    pub(super) fn written_type(&mut self, ty: Parsed) -> Result<TypeId, Error> {
        self.arrow_type(&mut ty.children())
    }

    /// `τ -> τ′`, or anything that binds more tightly.
    fn arrow_type(&mut self, children: &mut Children) -> Result<TypeId, Error> {
        let span: Span = children
            .peek()
            .map(|first| first.span())
            .unwrap_or_default();
        self.nested(span, |checker| {
            let parameter: TypeId = checker.sum_type(children)?;
            if !children.skip_operator("->") {
                return Ok(parameter);
            }
            let result: TypeId = checker.arrow_type(children)?;
            checker.builder.ty(Head::Arrow, [parameter, result])
        })
    }

    /// `τ + τ′`, or anything that binds more tightly.
    fn sum_type(&mut self, children: &mut Children) -> Result<TypeId, Error> {
        let left: TypeId = self.product_type(children)?;
        if !children.skip_operator("+") {
            return Ok(left);
        }
        let right: TypeId = deep(|| self.sum_type(children))?;
        self.builder.named_type("+", &[left, right])
    }

    /// `τ₁ * ⋯ * τₙ`, or one factor.
    fn product_type(&mut self, children: &mut Children) -> Result<TypeId, Error> {
        let mut factors: Vec<TypeId> = vec![self.factor(children)?];
        while children.skip_operator("*") {
            factors.push(self.factor(children)?);
        }
        match factors[..] {
            [only] => Ok(only),
            _ => self.builder.ty(Head::Tuple, factors),
        }
    }

    fn factor(&mut self, children: &mut Children) -> Result<TypeId, Error> {
        match children.optional(Rule::quantifier) {
            Some(quantifier) => self.quantified_type(quantifier, children),
            None => self.applied_type(children.required()),
        }
    }

    /// `∀α β. τ`, where τ is all the rest.
    fn quantified_type(
        &mut self,
        quantifier: Parsed,
        rest: &mut Children,
    ) -> Result<TypeId, Error> {
        let mut names: Vec<NameId> = Vec::new();
        for variable in quantifier.children() {
            let name: NameId = self.type_variable_name(&variable);
            let level: u32 = self.type_scope.quantifier_depth;
            self.type_scope.enter(name, Meaning::Bound { level });
            self.type_scope.quantifier_depth += 1;
            names.push(name);
        }
        let mut ty: TypeId = self.arrow_type(rest)?;
        for name in names.into_iter().rev() {
            self.type_scope.leave(name);
            self.type_scope.quantifier_depth -= 1;
            ty = self.builder.ty(Head::Forall(name), [ty])?;
        }
        Ok(ty)
    }

    /// `List a` as papers write it, or `(a, b) t u` as OCaml does.
    fn applied_type(&mut self, operand: Parsed) -> Result<TypeId, Error> {
        let mut atoms: Children = operand.children();
        let first: Parsed = atoms.required();
        if !self.is_prefix_constructor(&first, atoms.remaining()) {
            return self.postfix_application(first, atoms);
        }
        let mut arguments: Vec<TypeId> = Vec::new();
        for atom in atoms {
            arguments.extend(self.type_arguments(&atom)?);
        }
        self.named_type(&first, &arguments)
    }

    /// Whether a word is a type such as `List`, which takes so many arguments after it. In `X list`
    /// the capital is a variable.
    fn is_prefix_constructor(&mut self, word: &Parsed, arity: usize) -> bool {
        let is_capitalized: bool = word.text().starts_with(|c: char| c.is_ascii_uppercase());
        is_capitalized
            && arity > 0
            && matches!(self.type_scope.standard_type(word, arity), Ok(Some(_)))
    }

    fn postfix_application(
        &mut self,
        first: Parsed,
        constructors: Children,
    ) -> Result<TypeId, Error> {
        let mut arguments: Vec<TypeId> = self.type_arguments(&first)?;
        for constructor in constructors {
            if constructor.rule() == Rule::ty_parenthesis {
                let message: &str = "syntax error: expected `->` or `*` before this";
                return Err(Error::syntax(constructor.span(), message));
            }
            arguments = vec![self.named_type(&constructor, &arguments)?];
        }
        let [ty] = arguments[..] else {
            let error = Error::syntax(
                first.span(),
                "syntax error: expected a type name after these",
            );
            return Err(error.note("the type of a tuple is written `a * b`"));
        };
        Ok(ty)
    }

    /// The types between a pair of parentheses, or the one that a name stands for.
    fn type_arguments(&mut self, atom: &Parsed) -> Result<Vec<TypeId>, Error> {
        if atom.rule() == Rule::ty_parenthesis {
            return atom.children().map(|ty| self.written_type(ty)).collect();
        }
        Ok(vec![self.named_type(atom, &[])?])
    }

    /// A variable, or a type of the prelude over its arguments.
    fn named_type(&mut self, word: &Parsed, arguments: &[TypeId]) -> Result<TypeId, Error> {
        let name: NameId = self.type_variable_name(word);
        match self.type_scope.meaning(name) {
            Some(_) if !arguments.is_empty() => {
                let message: String =
                    format!("the type variable {} takes no argument", word.text());
                Err(Error::ill_typed(word.span(), message))
            }
            Some(Meaning::Free(variable)) => Ok(variable),
            Some(Meaning::Bound { level }) => {
                let index: u32 = self.type_scope.quantifier_depth - 1 - level;
                self.builder.ty(Head::Bound(index), [])
            }
            None => {
                let may_declare: bool = self.type_scope.unknown_variables
                    == UnknownVariables::Declared
                    && arguments.is_empty();
                match self.type_scope.standard_type(word, arguments.len()) {
                    Ok(Some(standard)) => standard.apply(&mut self.builder, arguments),
                    _ if may_declare => self.declare_type_variable(name),
                    Ok(None) => Err(unbound_type_variable(word)),
                    Err(error) => Err(error),
                }
            }
        }
    }
}

fn unbound_type_variable(variable: &Parsed) -> Error {
    let name: &str = variable.text();
    let error = Error::ill_typed(
        variable.span(),
        format!("the type variable {name} is not in scope"),
    );
    error.note(format!(
        "bind it with `Λ{name}.` or `∀{name}.`, or declare it with `type {name}`"
    ))
}
