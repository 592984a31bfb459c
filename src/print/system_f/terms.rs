//! System F's terms as formulas, with the parentheses that its grammar needs.

use super::SystemFPrinter;
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::operators::{Precedence, infix};
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::system_f::certificate::{Form, Step};
use crate::print::formula::Piece::{Atom, Close, Enclosed, Line, Open, Part, Soft, Space};
use crate::print::formula::{Formula, Kind, Piece, Sort, keyword, punctuation, relation, symbol};
use crate::print::names::{
    infix_sign, literal_pieces, literal_precedence, value_name, value_pieces,
};

/// The formula of a term, and how tightly it binds.
#[derive(Clone, Copy)]
pub(super) struct PrintedTerm {
    formula: Formula,
    precedence: Precedence,
}

/// An infix operator of the prelude, applied to both its operands.
pub(crate) struct InfixOperation<'c> {
    operator: &'c str,
    precedence: Precedence,
    pub left: StepId,
    pub right: StepId,
}

/// Whether the names of a `let` are in scope in its own definitions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recursion {
    Recursive,
    NotRecursive,
}

impl<'c> SystemFPrinter<'c> {
    /// A term that stands in the present Δ.
    pub fn term(&mut self, step: StepId) -> Formula {
        self.printed_term(step).formula
    }

    /// A step as `left operator right`, if it can be written so.
    pub fn infix_operation(&self, step: StepId) -> Option<InfixOperation<'c>> {
        let application = |step: StepId| {
            let Step { form, premises, .. } = self.certificate.step(step);
            match (form, &premises[..]) {
                (Form::App, &[function, argument]) => Some((function, argument)),
                _ => None,
            }
        };
        let (partial, right) = application(step)?;
        let (function, left) = application(partial)?;
        let operator: &str = match self.certificate.step(function).form {
            Form::Var(name) if self.is_constant(name) => self.certificate.name(name),
            _ => return None,
        };
        let precedence: Precedence = infix(operator)?;
        Some(InfixOperation {
            operator,
            precedence,
            left,
            right,
        })
    }

    fn printed_term(&mut self, step: StepId) -> PrintedTerm {
        if let Some(printed) = self.terms.get(&step) {
            return *printed;
        }
        let printed: PrintedTerm = deep(|| self.build_term(step));
        self.terms.insert(step, printed);
        printed
    }

    fn build_term(&mut self, step: StepId) -> PrintedTerm {
        if let Some(operation) = self.infix_operation(step) {
            return self.infix(&operation);
        }
        let Step { form, ty, premises } = self.certificate.step(step);
        match (form, &premises[..]) {
            (&Form::Var(name), []) => self.variable(name),
            (&Form::Literal(text), []) => {
                let text: &str = self.certificate.name(text);
                self.add_term(literal_precedence(text), &literal_pieces(text))
            }
            (&Form::Abs(name), &[body]) if let (_, &[parameter, _]) = self.certificate.ty(*ty) => {
                self.lambda(name, parameter, body)
            }
            (&Form::TypeAbs(hint), &[body]) => self.type_lambda(hint, body),
            (Form::App, &[function, argument]) => self.application(function, argument),
            (&Form::TypeApp(argument), &[function]) => self.type_application(function, argument),
            (Form::Let(names), [values @ .., body]) => {
                self.let_in(Recursion::NotRecursive, names, values, *body)
            }
            (Form::LetRec(names), [values @ .., body]) => {
                self.let_in(Recursion::Recursive, names, values, *body)
            }
            (Form::If, branches) => self.conditional(branches),
            (Form::Seq, &[first, second]) => self.sequence(first, second),
            (Form::Tuple, components) => self.tuple(components),
            (&Form::Project(index), &[tuple]) => self.projection(tuple, index),
            _ => unreachable!("the kernel accepts no form with other parts"),
        }
    }

    fn add_term(&mut self, precedence: Precedence, pieces: &[Piece]) -> PrintedTerm {
        let formula: Formula = self.formulas.add(Sort::Term, pieces);
        PrintedTerm {
            formula,
            precedence,
        }
    }

    /// A subterm, in parentheses unless its precedence `fits` its place.
    fn subterm(&mut self, step: StepId, fits: impl Fn(Precedence) -> bool) -> Piece<'static> {
        let PrintedTerm {
            formula,
            precedence,
        } = self.printed_term(step);
        if fits(precedence) {
            Part(formula)
        } else {
            Enclosed(formula)
        }
    }

    fn variable(&mut self, name: NameId) -> PrintedTerm {
        let text = value_name(self.certificate.name(name));
        let pieces: Vec<Piece> = if text == "[]" {
            vec![symbol("["), symbol("]")]
        } else if self.is_constant(name) {
            value_pieces(Kind::Constant, &text)
        } else {
            value_pieces(Kind::Variable, &text)
        };
        self.add_term(Precedence::Atom, &pieces)
    }

    /// `λname:parameter. body`, or `fun (name : parameter) -> body`.
    fn lambda(&mut self, name: NameId, parameter: TypeId, body: StepId) -> PrintedTerm {
        if self.style.syntax == ConcreteSyntax::Ocaml {
            let typed: Piece = Enclosed(self.assumption(name, parameter));
            let head = [keyword("fun"), Space, typed, Space, self.style.arrow()];
            return self.abstraction(&head, body);
        }
        let name = value_name(self.certificate.name(name));
        let mut head: Vec<Piece> = vec![symbol("λ")];
        head.extend(value_pieces(Kind::Variable, &name));
        head.extend([symbol(":"), self.type_before_dot(parameter), symbol(".")]);
        self.abstraction(&head, body)
    }

    /// `Λα. body`
    fn type_lambda(&mut self, hint: NameId, body: StepId) -> PrintedTerm {
        let sign: Piece = symbol(&self.style.symbols.type_lambda);
        let variable: Formula = self.enter(hint);
        let printed: PrintedTerm = self.abstraction(&[sign, Part(variable), symbol(".")], body);
        self.leave();
        printed
    }

    /// `head`, then a body that extends as far to the right as it can.
    fn abstraction(&mut self, head: &[Piece], body: StepId) -> PrintedTerm {
        // Of a run of abstractions, only the last body is indented.
        let indent: u8 = match self.certificate.step(body).form {
            Form::Abs(_) | Form::TypeAbs(_) => 0,
            _ => 2,
        };
        let body = [Open(indent), Line, Part(self.term(body)), Close];
        self.add_term(Precedence::Binder, &[head, &body].concat())
    }

    /// `function argument`
    fn application(&mut self, function: StepId, argument: StepId) -> PrintedTerm {
        let function: Piece = self.subterm(function, |own| own >= Precedence::Apply);
        let argument: Piece = self.subterm(argument, |own| own > Precedence::Apply);
        self.add_term(
            Precedence::Apply,
            &[function, Open(2), Line, argument, Close],
        )
    }

    /// `function [argument]`
    fn type_application(&mut self, function: StepId, argument: TypeId) -> PrintedTerm {
        let function: Piece = self.subterm(function, |own| own >= Precedence::Apply);
        let argument: Piece = Part(self.ty(argument));
        let pieces = [
            function,
            Open(2),
            Soft,
            symbol("["),
            argument,
            symbol("]"),
            Close,
        ];
        self.add_term(Precedence::Apply, &pieces)
    }

    /// `left operator right`
    fn infix(&mut self, operation: &InfixOperation) -> PrintedTerm {
        let level: Precedence = operation.precedence;
        let left: Piece = self.subterm(operation.left, |own| {
            own > level || (own == level && !level.groups_right())
        });
        let right: Piece = self.subterm(operation.right, |own| {
            own > level || (own == level && level.groups_right())
        });
        let sign: Piece = infix_sign(operation.operator, level);
        self.add_term(level, &[left, Space, sign, Open(0), Line, right, Close])
    }

    /// `let names = values in body`
    fn let_in(
        &mut self,
        recursion: Recursion,
        names: &[NameId],
        values: &[StepId],
        body: StepId,
    ) -> PrintedTerm {
        let mut pieces: Vec<Piece> = vec![Open(0)];
        pieces.extend(self.definitions(recursion, names, values));
        pieces.extend([Line, keyword("in"), Close, Line, Part(self.term(body))]);
        self.add_term(Precedence::Binder, &pieces)
    }

    /// `let x = e and …`. A recursive definition states its type, since nothing is inferred.
    pub(super) fn definitions(
        &mut self,
        recursion: Recursion,
        names: &[NameId],
        values: &[StepId],
    ) -> Vec<Piece<'static>> {
        let mut pieces: Vec<Piece> = vec![Open(2), keyword("let"), Space];
        if recursion == Recursion::Recursive {
            pieces.extend([keyword("rec"), Space]);
        }
        for (position, (&name, &value)) in names.iter().zip(values).enumerate() {
            if position > 0 {
                pieces.extend([Line, Open(2), keyword("and"), Space]);
            }
            let defined: Formula = match recursion {
                Recursion::Recursive => self.assumption(name, self.certificate.type_of(value)),
                Recursion::NotRecursive => {
                    let name = value_name(self.certificate.name(name));
                    self.formulas
                        .add(Sort::Plain, &value_pieces(Kind::Variable, &name))
                }
            };
            pieces.extend([
                Part(defined),
                Space,
                relation("="),
                Line,
                Part(self.term(value)),
                Close,
            ]);
        }
        pieces
    }

    /// `if … then … else …`, given those three parts.
    fn conditional(&mut self, parts: &[StepId]) -> PrintedTerm {
        let mut pieces: Vec<Piece> = Vec::new();
        for (word, &part) in ["if", "then", "else"].into_iter().zip(parts) {
            if !pieces.is_empty() {
                pieces.push(Line);
            }
            let part: Piece = self.subterm(part, |own| own != Precedence::Sequence);
            pieces.extend([keyword(word), Space, Open(2), part, Close]);
        }
        self.add_term(Precedence::Binder, &pieces)
    }

    /// `first; second`
    fn sequence(&mut self, first: StepId, second: StepId) -> PrintedTerm {
        let first: Piece = self.subterm(first, |own| own > Precedence::Sequence);
        let second: Piece = Part(self.term(second));
        self.add_term(
            Precedence::Sequence,
            &[first, punctuation(";"), Line, second],
        )
    }

    /// `(a, b, …)`
    fn tuple(&mut self, components: &[StepId]) -> PrintedTerm {
        let mut pieces: Vec<Piece> = vec![symbol("("), Open(1)];
        for (position, &component) in components.iter().enumerate() {
            if position > 0 {
                pieces.extend([punctuation(","), Line]);
            }
            // The closing parenthesis ends a binder, and a comma would not.
            let is_last: bool = position + 1 == components.len();
            let fits =
                |own: Precedence| own > Precedence::Tuple || (is_last && own == Precedence::Binder);
            pieces.push(self.subterm(component, fits));
        }
        pieces.extend([Close, symbol(")")]);
        self.add_term(Precedence::Atom, &pieces)
    }

    /// `tuple.1`, which counts from 1 where a certificate counts from 0.
    fn projection(&mut self, tuple: StepId, index: u32) -> PrintedTerm {
        let tuple: Piece = self.subterm(tuple, |own| own >= Precedence::Postfix);
        let number: String = (index + 1).to_string();
        self.add_term(
            Precedence::Postfix,
            &[tuple, symbol("."), Atom(Kind::Number, &number)],
        )
    }
}
