//! The concrete syntax of ML's types: a type from parts that are already printed.
//!
//! This knows a style and no certificate, so the printers of ML and of System F both use it.

use super::formula::Piece::{Atom, Enclosed, Part, Soft, Space};
use super::formula::{Formula, Formulas, Kind, Piece, Sort, joined, punctuation, relation, symbol};
use super::style::Style;

/// How tightly a type binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TypePrecedence {
    /// `∀`, `μ` and `as`
    Binder,
    Arrow,
    Sum,
    Product,
    /// `int list`
    Application,
    Atom,
}

/// The formula of a type, and what decides whether it needs parentheses.
#[derive(Clone, Copy, Debug)]
pub(super) struct PrintedType {
    pub formula: Formula,
    pub precedence: TypePrecedence,
}

impl PrintedType {
    /// A type that never needs parentheses.
    pub fn atom(formula: Formula) -> Self {
        Self {
            formula,
            precedence: TypePrecedence::Atom,
        }
    }

    /// As a part of a type, in a place that needs at least this precedence.
    pub fn at(self, needed: TypePrecedence) -> Piece<'static> {
        if self.precedence < needed {
            Enclosed(self.formula)
        } else {
            Part(self.formula)
        }
    }
}

/// Adds types in some style to a table of formulas.
pub(super) struct TypeSyntax<'a> {
    pub formulas: &'a mut Formulas,
    pub style: &'a Style,
}

impl TypeSyntax<'_> {
    pub fn add(&mut self, precedence: TypePrecedence, pieces: &[Piece]) -> PrintedType {
        let formula: Formula = self.formulas.add(Sort::Type, pieces);
        PrintedType {
            formula,
            precedence,
        }
    }

    /// `parameter → result`
    pub fn arrow(&mut self, parameter: PrintedType, result: PrintedType) -> PrintedType {
        let parameter: Piece = parameter.at(TypePrecedence::Sum);
        let result: Piece = result.at(TypePrecedence::Arrow);
        let arrow: Piece = self.style.arrow();
        self.add(
            TypePrecedence::Arrow,
            &[parameter, Space, arrow, Soft, result],
        )
    }

    /// `τ₁ × τ₂ × …`
    pub fn product(&mut self, components: &[PrintedType]) -> PrintedType {
        let components = components
            .iter()
            .map(|ty| ty.at(TypePrecedence::Application));
        let pieces: Vec<Piece> = joined(components, &[Space, self.style.times(), Soft]);
        self.add(TypePrecedence::Product, &pieces)
    }

    /// `left + right`
    fn sum(&mut self, left: PrintedType, right: PrintedType) -> PrintedType {
        let left: Piece = left.at(TypePrecedence::Product);
        let right: Piece = right.at(TypePrecedence::Product);
        self.add(
            TypePrecedence::Sum,
            &[left, Space, Atom(Kind::Binary, "+"), Soft, right],
        )
    }

    /// A named type over its arguments. The prelude's `+` stands between its two.
    pub fn application(&mut self, name: &str, arguments: &[PrintedType]) -> PrintedType {
        match (name, arguments) {
            ("+", &[left, right]) => self.sum(left, right),
            _ => self.named(name, arguments),
        }
    }

    /// `int`, `τ list`, `List τ` or `(τ₁, τ₂) result`, given the name that OCaml has for it.
    pub fn named(&mut self, name: &str, arguments: &[PrintedType]) -> PrintedType {
        let own_name: Option<&String> = self.style.types.names.get(name);
        let word: Piece = Atom(Kind::TypeName, own_name.map_or(name, String::as_str));
        let names_are_prefix: bool = self.style.types.names_are_prefix;
        let pieces: &[Piece] = match arguments {
            [] => return self.add(TypePrecedence::Atom, &[word]),
            [argument] if !names_are_prefix => {
                &[argument.at(TypePrecedence::Application), Soft, word]
            }
            [argument] if own_name.is_some() => &[word, Space, argument.at(TypePrecedence::Atom)],
            // Without parentheses, `List X option` could be read both ways.
            [argument] => &[argument.at(TypePrecedence::Atom), Soft, word],
            _ => {
                let arguments = arguments.iter().map(|ty| ty.at(TypePrecedence::Arrow));
                let list: Vec<Piece> = joined(arguments, &[punctuation(","), Soft]);
                &[&[symbol("(")], &list[..], &[symbol(")"), Space, word]].concat()
            }
        };
        self.add(TypePrecedence::Application, pieces)
    }

    /// `∀α β. body`, with `sign` in the place of the `∀`.
    pub fn quantified(
        &mut self,
        sign: &[Piece],
        variables: &[Formula],
        body: Formula,
    ) -> PrintedType {
        let body: Formula = self.formulas.binder_body(body, variables);
        let mut pieces: Vec<Piece> = binder(sign, variables);
        pieces.extend([Soft, Part(body)]);
        PrintedType {
            formula: self.formulas.add(Sort::Scheme, &pieces),
            precedence: TypePrecedence::Binder,
        }
    }
}

/// `∀α β.`, with `sign` in the place of the `∀`.
pub(super) fn binder<'a>(sign: &[Piece<'a>], variables: &[Formula]) -> Vec<Piece<'a>> {
    let variables: Vec<Piece> = joined(variables.iter().copied().map(Part), &[Soft]);
    [sign, &variables, &[symbol(".")]].concat()
}

impl Style {
    pub(super) fn arrow(&self) -> Piece<'_> {
        relation(&self.symbols.arrow)
    }

    pub(super) fn times(&self) -> Piece<'_> {
        Atom(Kind::Binary, &self.symbols.times)
    }
}
