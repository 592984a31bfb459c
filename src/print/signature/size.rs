//! Holds a signature to the output limit.

use super::shown_values;
use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::{Certificate, Head, Type};

/// The fewest bytes that a variable or a declared type adds to a text: `'a`, or ` t`.
const SHORTEST_NAME: usize = 2;
/// The same for a built-in type: ` -> `, or ` int`.
const SHORTEST_BUILT_IN: usize = 4;

/// Refuses a signature that is sure to pass the limit, before any of it is printed.
pub(crate) fn foresee(certificate: &Certificate, limits: &Limits) -> Result<(), Error> {
    let least_bytes: Vec<usize> = least_bytes_by_type(certificate);
    let members = certificate
        .declarations
        .iter()
        .flat_map(|declaration| &declaration.members);
    let member_types = members.flat_map(|member| member.types.iter().copied());
    let schemes = shown_values(certificate)
        .into_iter()
        .map(|value| value.scheme);
    within(
        schemes
            .chain(member_types)
            .map(|ty| least_bytes[ty.row()])
            .sum(),
        limits,
    )
}

/// However its shared parts are named, the text of a type spells out its deepest path.
fn least_bytes_by_type(certificate: &Certificate) -> Vec<usize> {
    let mut least: Vec<usize> = vec![0; certificate.types.len()];
    for (row, ty) in certificate.types.iter().enumerate() {
        least[row] = match ty {
            Type::Var(_) => SHORTEST_NAME,
            Type::Forall(_, body) => least[body.row()],
            Type::Con(head, arguments) => {
                let own: usize = match head {
                    Head::Data(_) => SHORTEST_NAME,
                    _ => SHORTEST_BUILT_IN,
                };
                own + arguments
                    .iter()
                    .map(|ty| least[ty.row()])
                    .max()
                    .unwrap_or(0)
            }
        };
    }
    least
}

/// Refuses types whose text takes so many bytes, if that passes the limit.
pub(crate) fn within(bytes: usize, limits: &Limits) -> Result<(), Error> {
    if bytes > limits.output {
        return Err(limits::passed(
            "output",
            limits.output,
            "the text of the types",
        ));
    }
    Ok(())
}
