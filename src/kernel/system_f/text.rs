//! System F's theorems and refusals as plain text.
//!
//! Hints are not trusted, so variables are numbered: `'_0` is the first of Δ, and `'0` the
//! outermost `∀` of its type. Text is written piece by piece, so a writer that is full stops it.

use super::certificate::{Certificate, Form, Head, Phrase, Step};
use super::theorem::Theorem;
use crate::kernel::certificate::{StepId, TypeId};
use crate::kernel::text::{excerpt, recursion_note, write_tree};
use crate::kernel::violation::{Place, Violation};
use std::fmt::{Display, Formatter, Result, from_fn};

/// Where a type stands. An operand is in parentheses unless it is a name or an application.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    Operand,
}

/// What is yet to be written of a type. A list of these stands in for recursion.
#[derive(Clone, Copy)]
enum Pending<'c> {
    Text(&'c str),
    Type {
        ty: TypeId,
        /// The number of `∀` around it.
        binders: u32,
        position: Position,
    },
}

impl Certificate {
    fn type_text(&self, ty: TypeId, position: Position) -> impl Display {
        from_fn(move |out| {
            let mut pending: Vec<Pending> = vec![Pending::Type {
                ty,
                binders: 0,
                position,
            }];
            while let Some(next) = pending.pop() {
                match next {
                    Pending::Text(text) => out.write_str(text)?,
                    Pending::Type {
                        ty,
                        binders,
                        position,
                    } => {
                        let rest: Vec<Pending> = self.begin_type(out, ty, binders, position)?;
                        pending.extend(rest.into_iter().rev());
                    }
                }
            }
            Ok(())
        })
    }

    /// Writes what a type begins with, and returns the rest of it from left to right.
    fn begin_type(
        &self,
        out: &mut Formatter,
        ty: TypeId,
        binders: u32,
        position: Position,
    ) -> std::result::Result<Vec<Pending<'_>>, std::fmt::Error> {
        let alone = |ty: TypeId| Pending::Type {
            ty,
            binders,
            position: Position::Alone,
        };
        let operand = |ty: TypeId| Pending::Type {
            ty,
            binders,
            position: Position::Operand,
        };
        let mut rest: Vec<Pending> = Vec::new();
        match self.ty(ty) {
            (Head::Free(number), _) => write!(out, "'_{number}")?,
            (Head::Bound(number), _) => {
                write!(out, "'{}", i64::from(binders) - 1 - i64::from(number))?
            }
            (Head::Named(name), []) => out.write_str(self.name(name))?,
            (Head::Named(name), &[argument]) => {
                rest.extend([
                    operand(argument),
                    Pending::Text(" "),
                    Pending::Text(self.name(name)),
                ]);
            }
            (Head::Named(name), arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    rest.extend([
                        Pending::Text(if index == 0 { "(" } else { ", " }),
                        alone(*argument),
                    ]);
                }
                rest.extend([Pending::Text(") "), Pending::Text(self.name(name))]);
            }
            _ if position == Position::Operand => {
                rest.extend([Pending::Text("("), alone(ty), Pending::Text(")")])
            }
            (Head::Forall(_), &[body]) => {
                write!(out, "forall '{binders}. ")?;
                rest.push(Pending::Type {
                    ty: body,
                    binders: binders + 1,
                    position: Position::Alone,
                });
            }
            (Head::Arrow, &[parameter, result]) => {
                rest.extend([operand(parameter), Pending::Text(" -> "), alone(result)])
            }
            (_, components) => {
                for (index, component) in components.iter().enumerate() {
                    rest.extend([
                        Pending::Text(if index == 0 { "" } else { " * " }),
                        operand(*component),
                    ]);
                }
            }
        }
        Ok(rest)
    }

    pub(super) fn violation_text(&self, place: Place, violation: Violation) -> String {
        let show = |ty: TypeId| excerpt(self.type_text(ty, Position::Alone));
        let reason: String = match violation {
            Violation::Malformed(invariant) => invariant.into(),
            Violation::Mismatch { needed, found } => {
                format!("the rule needs {}, not {}", show(needed), show(found))
            }
            Violation::NotInstance { general, found } => {
                format!("{} does not open to {}", show(general), show(found))
            }
            Violation::Unbound(name) => format!("{} is not in the context", self.name(name)),
            Violation::WorkLimit(limit) => format!("checking passes the work limit of {limit}"),
            _ => "the parts do not fit the form".into(),
        };
        match place {
            Place::Row { table: "step", row } => {
                format!("in {}, {reason}", self.steps[row].form.rule())
            }
            _ => reason,
        }
    }

    /// A node's rule, and then the names and the type that the program writes there.
    fn write_node(&self, out: &mut Formatter, step: &Step) -> Result {
        out.write_str(step.form.rule())?;
        for name in step.form.names() {
            write!(out, " {}", self.name(*name))?;
        }
        match (&step.form, self.ty(step.ty)) {
            (Form::Abs(_), (Head::Arrow, [annotation, _])) | (Form::TypeApp(annotation), _) => {
                write!(out, " {}", self.type_text(*annotation, Position::Operand))
            }
            (Form::Project(index), _) => write!(out, " {index}"),
            _ => Ok(()),
        }
    }
}

impl Theorem {
    /// The terms that the theorem is about: a line for each `val` and `-`, in prefix notation.
    pub fn program(&self) -> impl Display {
        let certificate: &Certificate = self.certificate();
        let write_node = move |out: &mut Formatter, id: StepId| {
            let step: &Step = certificate.step(id);
            certificate.write_node(out, step)?;
            Ok(&step.premises[..])
        };
        from_fn(move |out| {
            for root in certificate.phrases.iter().flat_map(Phrase::steps) {
                write_tree(out, *root, write_node)?;
            }
            Ok(())
        })
    }

    /// What every statement of this theorem must say about `let rec`, if anything.
    pub(crate) fn recursion_note(&self) -> Option<String> {
        recursion_note(self.recursive_non_functions(), &self.certificate().names)
    }
}

impl Display for Theorem {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let certificate: &Certificate = self.certificate();
        let show = |ty: TypeId| certificate.type_text(ty, Position::Alone);
        writeln!(out, "system: System F")?;
        if let Some(note) = self.recursion_note() {
            writeln!(out, "{note}")?;
        }
        let mut type_variables: u32 = 0;
        for phrase in &certificate.phrases {
            match phrase {
                Phrase::Constant(name, ty)
                | Phrase::Assume(name, ty)
                | Phrase::External(name, ty) => {
                    writeln!(
                        out,
                        "assume val {} : {}",
                        certificate.name(*name),
                        show(*ty)
                    )?;
                }
                Phrase::Type(_) => {
                    writeln!(out, "assume type '_{type_variables}")?;
                    type_variables += 1;
                }
                Phrase::Let(names, values) | Phrase::LetRec(names, values) => {
                    for (name, value) in names.iter().zip(values) {
                        writeln!(
                            out,
                            "val {} : {}",
                            certificate.name(*name),
                            show(certificate.type_of(*value))
                        )?;
                    }
                }
                Phrase::Expression(step) => {
                    writeln!(out, "- : {}", show(certificate.type_of(*step)))?
                }
            }
        }
        Ok(())
    }
}
