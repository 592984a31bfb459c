//! Theorems and refusals as plain text, so that the kernel can speak without the rest of the crate.
//!
//! The text is meant to be unambiguous rather than pretty, and uses no hint from the certificate.
//! It is written piece by piece, so a writer that is full stops it however large it would be.

mod refusals;
mod theorems;
mod types;

use super::certificate::NameId;
use std::fmt::{self, Display, Formatter};
use std::io::Write;

/// The line of a theorem that says what is claimed of names that `let rec` defines by no function.
pub(super) fn recursion_note(mut rows: Vec<NameId>, all_names: &[String]) -> Option<String> {
    if rows.is_empty() {
        return None;
    }
    // One long name may be defined many times. Written once each, they are no longer than their table.
    rows.sort_unstable();
    rows.dedup();
    let names: Vec<&str> = rows.iter().map(|name| &*all_names[name.row()]).collect();
    Some(format!(
        "note: `let rec` defines {} by a term that is not a function; such a name has its type \
         if it gets a value, and it may get none",
        names.join(", ")
    ))
}

/// The start of a text that may be of any length.
pub(super) fn excerpt(text: impl Display) -> String {
    let mut buffer = std::io::Cursor::new([0; 1000]);
    let is_whole: bool = write!(buffer, "{text}").is_ok();
    let start = String::from_utf8_lossy(&buffer.get_ref()[..buffer.position() as usize]);
    if is_whole {
        start.into()
    } else {
        format!("{start}...")
    }
}

/// Writes a tree on one line as `(node child child)`, without recursion. `write_node` writes one
/// node and returns its children.
pub(super) fn write_tree<'c, Id: Copy + 'c>(
    out: &mut Formatter,
    root: Id,
    write_node: impl Fn(&mut Formatter, Id) -> Result<&'c [Id], fmt::Error>,
) -> fmt::Result {
    out.write_str("(")?;
    // For each node that is still open, the children that are yet to be written.
    let mut open: Vec<&[Id]> = vec![write_node(out, root)?];
    while let Some(children) = open.last_mut() {
        if let Some(child) = children.split_off_first() {
            out.write_str(" (")?;
            open.push(write_node(out, *child)?);
        } else {
            out.write_str(")")?;
            open.pop();
        }
    }
    writeln!(out)
}
