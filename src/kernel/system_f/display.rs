//! System F's theorems and refusals as plain text.
//!
//! Hints are not trusted, so variables are numbered: `'_0` is the first of Δ, and `'0` the
//! outermost `∀` of its type. Text is written piece by piece, so a writer that is full stops it.

use super::*;
use crate::kernel::display::{excerpt, list, tree};
use std::fmt::{Display, Formatter, Result, from_fn};

impl Certificate {
    /// `nested` asks for parentheses around anything but a name or an application.
    fn type_text(&self, root: TypeId, nested: bool) -> impl Display {
        from_fn(move |f| {
            // A text to write, then a type with the number of `∀` around it.
            let mut pending = vec![(("", ""), Some((root, 0_u32, nested)))];
            while let Some(((space, text), next)) = pending.pop() {
                write!(f, "{space}{text}")?;
                let Some((ty, binders, nested)) = next else {
                    continue;
                };
                let part = |text, ty: &TypeId, nested| (("", text), Some((*ty, binders, nested)));
                match self.ty(ty) {
                    (Head::Free(level), _) => write!(f, "'_{level}")?,
                    (Head::Bound(i), _) => write!(f, "'{}", i64::from(binders) - 1 - i64::from(i))?,
                    (Head::Named(x), []) => f.write_str(self.name(x))?,
                    (Head::Named(x), [only]) => {
                        pending.extend([((" ", self.name(x)), None), part("", only, true)]);
                    }
                    (Head::Named(x), parts) => {
                        pending.push(((") ", self.name(x)), None));
                        pending.extend(parts[1..].iter().rev().map(|t| part(", ", t, false)));
                        pending.push(part("(", &parts[0], false));
                    }
                    _ if nested => pending.extend([(("", ")"), None), part("(", &ty, false)]),
                    (Head::Forall(_), parts) => {
                        write!(f, "forall '{binders}. ")?;
                        pending.push((("", ""), Some((parts[0], binders + 1, false))));
                    }
                    (head, parts) => {
                        let (sign, nested) = match head {
                            Head::Arrow => (" -> ", false),
                            _ => (" * ", true),
                        };
                        pending.extend(parts[1..].iter().rev().map(|t| part(sign, t, nested)));
                        pending.push(part("", &parts[0], true));
                    }
                }
            }
            Ok(())
        })
    }

    pub(super) fn explain(&self, place: Place, violation: Violation) -> String {
        let ty = |ty: TypeId| excerpt(self.type_text(ty, false));
        let reason: String = match violation {
            Malformed(invariant) => invariant.into(),
            Mismatch { needed, found } => {
                format!("the rule needs {}, not {}", ty(needed), ty(found))
            }
            NotInstance {
                general: all,
                found: one,
            } => format!("{} does not open to {}", ty(all), ty(one)),
            Unbound(x) => format!("{} is not in the context", self.name(x)),
            WorkLimit(limit) => format!("checking passes the work limit of {limit}"),
            _ => "the parts do not fit the form".into(),
        };
        match place {
            Place::Row { table: "step", row } => {
                format!("in {}, {reason}", self.steps[row].form.rule())
            }
            _ => reason,
        }
    }

    fn node(&self, f: &mut Formatter, step: StepId) -> Result {
        let Step { form, ty, .. } = &self.steps[step.row()];
        let names = list([" ", " ", ""], form.names().iter().map(|x| self.name(*x)));
        write!(f, "{}{names}", form.rule())?;
        match form {
            Form::Abs(_) => write!(f, " {}", self.type_text(self.ty(*ty).1[0], true)),
            Form::TypeApp(argument) => write!(f, " {}", self.type_text(*argument, true)),
            Form::Project(index) => write!(f, " {index}"),
            _ => Ok(()),
        }
    }
}

impl Theorem {
    /// The terms that the theorem is about: a line for each `val` and `-`, in prefix notation.
    pub fn program(&self) -> impl Display {
        let c = self.certificate();
        let node =
            |f: &mut Formatter, id: StepId| c.node(f, id).and(Ok(&*c.steps[id.row()].premises));
        let roots = c.phrases.iter().flat_map(|phrase| phrase.parts().1);
        from_fn(move |f| roots.clone().try_for_each(|root| tree(f, *root, node)))
    }
}

impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let c = self.certificate();
        writeln!(f, "system: System F")?;
        let mut depth: u32 = 0;
        for phrase in &c.phrases {
            let ty = |step: &StepId| c.type_text(c.type_of(*step), false);
            match phrase {
                Phrase::Constant(x, t) | Phrase::Assume(x, t) | Phrase::External(x, t) => {
                    writeln!(f, "assume val {} : {}", c.name(*x), c.type_text(*t, false))?;
                }
                Phrase::Type(_) => {
                    writeln!(f, "assume type '_{depth}")?;
                    depth += 1;
                }
                Phrase::Let(names, steps) | Phrase::LetRec(names, steps) => {
                    for (x, step) in names.iter().zip(steps) {
                        writeln!(f, "val {} : {}", c.name(*x), ty(step))?;
                    }
                }
                Phrase::Expression(step) => writeln!(f, "- : {}", ty(step))?,
            }
        }
        Ok(())
    }
}
