//! Refuses a signature that is sure to pass the output limit, before any of it is printed.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::*;

/// However its shared parts are named, the text of a type spells out its deepest path.
pub(crate) fn foresee(c: &Certificate, limits: &Limits) -> Result<(), Error> {
    let mut least: Vec<usize> = vec![0; c.types.len()];
    for (row, ty) in c.types.iter().enumerate() {
        least[row] = match ty {
            Type::Var(_) => 2,
            Type::Forall(_, body) => least[body.row()],
            Type::Con(head, arguments) => {
                let own: usize = if let Head::Data(_) = head { 2 } else { 4 };
                own + arguments.iter().map(|a| least[a.row()]).max().unwrap_or(0)
            }
        };
    }
    let members = c.declarations.iter().flat_map(|data| &data.members);
    let declared = members.flat_map(|member| member.types.iter().copied());
    let shown = super::shown(c)
        .into_iter()
        .map(|value| value.scheme)
        .chain(declared);
    within(shown.map(|ty| least[ty.row()]).sum(), limits)
}

pub(crate) fn within(bytes: usize, limits: &Limits) -> Result<(), Error> {
    match bytes > limits.output {
        true => Err(limits::passed(
            "output",
            limits.output,
            "the text of the types",
        )),
        false => Ok(()),
    }
}
