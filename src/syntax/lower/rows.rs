//! Groups a flat row of operands and operators by precedence, without recursion.

use super::*;
use crate::ir::operators::Precedence;

/// The operands and operators of every row being read, the innermost row last.
#[derive(Default)]
pub(super) struct Rows {
    operands: Vec<TermId>,
    operators: Vec<(Precedence, Joint)>,
}

/// What an operator builds from the operands beside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joint {
    /// An application of this variable.
    Call(TermId),
    Cons,
    Seq,
    Range,
    /// These two take a whole run of operands.
    Tuple,
    Or,
}

/// Where a row's operators begin.
#[derive(Clone, Copy)]
pub(super) struct Row(usize);

/// Whether a node is `(::)`.
pub(super) fn is_cons(node: Node) -> bool {
    let inside: Option<Node> = node.children().accept(Rule::operator_name);
    inside.is_some_and(|name| name.text() == "::")
}

pub(super) fn unpaired(span: Span) -> Error {
    Error::ill_typed(
        span,
        "the constructor (::) takes 2 arguments, written as a pair",
    )
}

impl Lowering<'_> {
    /// `(::) (a, b)`, in which the pair becomes `a :: b`.
    pub(super) fn prefix_cons(&mut self, cons: Node, pair: TermId) -> Lowered {
        let term = &mut self.tables.terms[pair.row()];
        if term.form != Form::Tuple || term.parts.len() != 2 {
            return Err(unpaired(cons.span()));
        }
        term.form = Form::Cons;
        self.spans[pair.row()].start = cons.span().start;
        Ok(pair)
    }

    pub(super) fn row(&self) -> Row {
        Row(self.rows.operators.len())
    }

    /// Takes an operand and the operator after it.
    pub(super) fn shift(
        &mut self,
        row: Row,
        operand: TermId,
        level: Precedence,
        joint: Joint,
    ) -> Lowered<()> {
        let waits: bool = level.groups_right() || matches!(joint, Joint::Tuple | Joint::Or);
        let operand = self.reduce(row, operand, |other| {
            other > level || other == level && !waits
        })?;
        self.rows.operands.push(operand);
        self.rows.operators.push((level, joint));
        Ok(())
    }

    /// Takes the last operand, and gives the term that the row stands for.
    #[inline]
    pub(super) fn close(&mut self, row: Row, operand: TermId) -> Lowered {
        match self.rows.operators.len() > row.0 {
            true => self.reduce(row, operand, |_| true),
            false => Ok(operand),
        }
    }

    #[inline(never)]
    fn reduce(
        &mut self,
        row: Row,
        mut right: TermId,
        is_due: impl Fn(Precedence) -> bool,
    ) -> Lowered {
        while let [.., (level, joint)] = self.rows.operators[row.0..]
            && is_due(level)
        {
            let run: usize = match joint {
                Joint::Tuple | Joint::Or => self.rows.operators[row.0..]
                    .iter()
                    .rev()
                    .take_while(|o| o.1 == joint)
                    .count(),
                _ => 1,
            };
            let first: usize = self.rows.operators.len() - run;
            let left: TermId = self.rows.operands[first];
            right = match joint {
                Joint::Call(operator) => {
                    let partial = self.application(operator, left)?;
                    self.application(partial, right)?
                }
                Joint::Cons => self.around(Form::Cons, [left, right])?,
                Joint::Seq => self.around(Form::Seq, [left, right])?,
                Joint::Range => self.around(Form::Range, [left, right])?,
                Joint::Tuple | Joint::Or => {
                    let parts: Vec<TermId> = [&self.rows.operands[first..], &[right]].concat();
                    self.around(
                        if joint == Joint::Or {
                            Form::Or
                        } else {
                            Form::Tuple
                        },
                        parts,
                    )?
                }
            };
            self.rows.operators.truncate(first);
            self.rows.operands.truncate(first);
        }
        Ok(right)
    }
}
