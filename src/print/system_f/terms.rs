//! Terms, with the parentheses that the grammar needs.

use super::*;
use crate::ir::operators::{Precedence as P, infix};
use crate::print::formula::{punctuation, symbol};

#[derive(Clone, Copy)]
pub(crate) struct Printed(Formula, P);

impl<'c> Printer<'c> {
    /// A term that stands in the present Δ.
    pub fn term(&mut self, step: StepId) -> Formula {
        self.printed(step).0
    }

    /// If a step applies an infix operator of the prelude: the operator and its operands.
    pub fn operation(&self, step: StepId) -> Option<(&'c str, P, [StepId; 2])> {
        let application = |step: StepId| match &self.c.steps[step.row()] {
            Step {
                form: Form::App,
                premises: parts,
                ..
            } => Some((parts[0], parts[1])),
            _ => None,
        };
        let (function, right) = application(step)?;
        let (operator, left) = application(function)?;
        match self.c.steps[operator.row()].form {
            Form::Var(x) if self.constants[x.row()] => {
                Some((self.c.name(x), infix(self.c.name(x))?, [left, right]))
            }
            _ => None,
        }
    }

    fn printed(&mut self, step: StepId) -> Printed {
        if let Some(printed) = self.terms.get(&step) {
            return *printed;
        }
        let (pieces, level) = deep(|| self.build(step));
        let printed = Printed(self.formulas().add(Sort::Term, &pieces), level);
        self.terms.insert(step, printed);
        printed
    }

    /// A part, in parentheses unless how tightly it binds `fits`.
    fn part(&mut self, step: StepId, fits: impl Fn(P) -> bool) -> Piece<'c> {
        match self.printed(step) {
            Printed(formula, level) if fits(level) => Part(formula),
            Printed(formula, _) => Enclosed(formula),
        }
    }

    /// `head`, then a body that extends as far to the right as it can.
    fn extending(&mut self, head: &[Piece<'c>], body: StepId) -> (Vec<Piece<'c>>, P) {
        let chained = matches!(
            self.c.steps[body.row()].form,
            Form::Abs(_) | Form::TypeAbs(_)
        );
        let (indent, body) = (if chained { 0 } else { 2 }, Part(self.term(body)));
        (
            [head, &[Open(indent), Line, body, Close]].concat(),
            P::Binder,
        )
    }

    /// `let x = e and …`
    pub(crate) fn bindings(
        &mut self,
        rec: bool,
        names: &[NameId],
        steps: &[StepId],
    ) -> Vec<Piece<'c>> {
        let mut pieces: Vec<Piece> = Vec::new();
        for (name, step) in names.iter().zip(steps) {
            pieces.extend_from_slice(match (pieces.is_empty(), rec) {
                (true, false) => &const { [Open(2), keyword("let"), Space] },
                (true, true) => &const { [Open(2), keyword("let"), Space, keyword("rec"), Space] },
                (false, _) => &const { [Line, Open(2), keyword("and"), Space] },
            });
            match rec {
                true => pieces.push(Part(self.assumption(*name, self.c.type_of(*step)))),
                false => pieces.extend(value_name(Kind::Variable, self.c.name(*name))),
            }
            pieces.extend([Space, relation("="), Line, Part(self.term(*step)), Close]);
        }
        pieces
    }

    fn build(&mut self, step: StepId) -> (Vec<Piece<'c>>, P) {
        let (c, notation) = (self.c, self.ml.notation);
        let Step {
            form,
            ty,
            premises: parts,
        } = &c.steps[step.row()];
        if let Some((name, level, [left, right])) = self.operation(step) {
            let groups_right: bool = level.groups_right();
            let left = self.part(left, |part| part > level || part == level && !groups_right);
            let right = self.part(right, |part| part > level || part == level && groups_right);
            let sign = print::operators::sign(name, level);
            return (vec![left, Space, sign, Open(0), Line, right, Close], level);
        }
        match form {
            Form::Var(x) => match (c.name(*x), self.constants[x.row()]) {
                ("[]", _) => (vec![symbol("["), symbol("]")], P::Atom),
                (name, true) => (value_name(Kind::Constant, name), P::Atom),
                (name, false) => (value_name(Kind::Variable, name), P::Atom),
            },
            Form::Literal(text) => print::terms::literal(c.name(*text)),
            Form::Abs(x) => {
                let (name, parameter) = (value_name(Kind::Variable, c.name(*x)), c.ty(*ty).1[0]);
                let head: Vec<Piece> = match notation {
                    Notation::Ocaml => {
                        let typed = Enclosed(self.assumption(*x, parameter));
                        vec![keyword("fun"), Space, typed, Space, relation("->")]
                    }
                    _ => {
                        let typed = [symbol(":"), self.annotation(parameter), symbol(".")];
                        [&[symbol("λ")], &name[..], &typed].concat()
                    }
                };
                self.extending(&head, parts[0])
            }
            Form::TypeAbs(hint) => {
                let sign: &str = match notation {
                    Notation::Ocaml => "/\\",
                    Notation::Tapl => "λ",
                    _ => "Λ",
                };
                let head = [symbol(sign), Part(self.enter(*hint)), symbol(".")];
                let built = self.extending(&head, parts[0]);
                self.leave();
                built
            }
            Form::App => {
                let function = self.part(parts[0], |part| part >= P::Apply);
                let argument = self.part(parts[1], |part| part > P::Apply);
                (vec![function, Open(2), Line, argument, Close], P::Apply)
            }
            Form::TypeApp(argument) => {
                let function = self.part(parts[0], |part| part >= P::Apply);
                let argument = [symbol("["), Part(self.ty(*argument)), symbol("]"), Close];
                (
                    [&[function, Open(2), Soft], &argument[..]].concat(),
                    P::Apply,
                )
            }
            Form::Let(names) | Form::LetRec(names) => {
                let bindings = self.bindings(matches!(form, Form::LetRec(_)), names, parts);
                let body = Part(self.term(parts[names.len()]));
                let body = [Line, keyword("in"), Close, Line, body];
                ([&[Open(0)], &bindings[..], &body].concat(), P::Binder)
            }
            Form::If => {
                let mut pieces: Vec<Piece> = Vec::new();
                for (word, part) in ["if", "then", "else"].into_iter().zip(parts) {
                    let part = self.part(*part, |part| part != P::Sequence);
                    pieces.extend([Line, keyword(word), Space, Open(2), part, Close]);
                }
                (pieces.split_off(1), P::Binder)
            }
            Form::Seq => {
                let first = self.part(parts[0], |part| part > P::Sequence);
                let second = Part(self.term(parts[1]));
                (vec![first, punctuation(";"), Line, second], P::Sequence)
            }
            Form::Tuple => {
                let mut pieces: Vec<Piece> = vec![symbol("("), Open(1)];
                for (i, part) in parts.iter().enumerate() {
                    let is_last: bool = i + 1 == parts.len();
                    pieces.push(self.part(*part, |p| p > P::Tuple || is_last && p == P::Binder));
                    pieces.extend(if is_last {
                        [Close, symbol(")")]
                    } else {
                        [punctuation(","), Line]
                    });
                }
                (pieces, P::Atom)
            }
            Form::Project(index) => {
                let tuple = self.part(parts[0], |part| part >= P::Postfix);
                let number = self.formulas().atom(Kind::Number, &(index + 1).to_string());
                (vec![tuple, symbol("."), Part(number)], P::Postfix)
            }
        }
    }
}
