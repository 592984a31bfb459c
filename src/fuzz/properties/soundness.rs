//! Inference against the kernel, against the types that programs were built for, and against
//! what the programs do when they run.

use super::{Checked, Fault, Trial, UNPROVED};
use crate::base::error::ErrorKind;
use crate::fuzz::evaluate::{self, Ending, Wrong};
use crate::fuzz::statistics::count;
use crate::generate::Origin;
use crate::generate::ty::{Scheme, Substitution};
use crate::kernel::{Certificate, Theorem};
use crate::print::signature::{self, Value};
use crate::print::{Notation, Printer};

impl Trial<'_> {
    /// A generated program is typed, refused for its types, or declined by name.
    pub(super) fn kernel(&self) -> Checked {
        let Err(error) = &self.verdict else {
            return Ok(true);
        };
        let headline: &str = match error.kind() {
            ErrorKind::IllTyped | ErrorKind::Limit | ErrorKind::Unsupported => return Ok(false),
            ErrorKind::Internal => UNPROVED,
            _ => "typeproof cannot read a valid program",
        };
        Fault::new(headline).with("typeproof", error).found()
    }

    pub(super) fn principal(&self) -> Checked {
        let goals = || {
            let lines = self.case.goals.iter().rev();
            String::from_iter(lines.map(|(name, goal)| format!("val {name} : {goal}\n")))
        };
        let theorem: &Theorem = match &self.verdict {
            _ if self.case.origin != Origin::Built => return Ok(false),
            Ok(theorem) => theorem,
            Err(error) if error.kind() == ErrorKind::Limit => return Ok(false),
            Err(error) => {
                let fault = Fault::new("a program that was built for a type is refused");
                return (fault.with("built for", goals()).with("typeproof", error)).found();
            }
        };
        let c: &Certificate = theorem.certificate();
        let (values, mut weak): (Vec<Value>, Substitution) = (signature::values(c), Vec::new());
        let mut all_read: bool = true;
        for (name, goal) in &self.case.goals {
            let value = (values.iter()).rfind(|value| value.name.is_some_and(|x| c[x] == **name));
            match value.map(|value| Scheme::read(c, value.scheme)) {
                Some(None) => all_read = false,
                Some(Some(inferred)) if inferred.covers(goal, &mut weak) => {}
                _ => {
                    let fault = Fault::new("the inferred type is not the most general");
                    let fault: Fault = fault.with("built for", goals());
                    return fault.with("inferred", theorem.signature()).found();
                }
            }
        }
        Ok(all_read)
    }

    pub(super) fn evaluation(&self, theorem: &Theorem) -> Checked {
        let ending: Ending =
            evaluate::run(theorem).or_else(|wrong| went_wrong(theorem, wrong).found())?;
        count(&mut self.statistics.borrow_mut().endings, ending);
        Ok(ending != Ending::Unknown)
    }
}

pub(super) fn went_wrong(theorem: &Theorem, wrong: Wrong) -> Fault {
    let c: &Certificate = theorem.certificate();
    let mut printer = Printer::new(c, Notation::Ocaml);
    let fault: Fault = match wrong {
        Wrong::Stuck {
            term,
            reason,
            variables,
        } => Fault::new("a well-typed program gets stuck")
            .with("stuck at", printer.show_term(term))
            .with("because", reason)
            .with("where", variables.join("\n")),
        Wrong::Result(name, value, scheme) => Fault::new("a result does not have its type")
            .with("value", format!("{} = {value}", &c[name]))
            .with("type", printer.show_value(scheme)),
    };
    fault.with("inferred", theorem.signature())
}
