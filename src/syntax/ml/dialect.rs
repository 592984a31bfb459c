//! The two ways in which ML is written.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    /// Where the two disagree on what a text means, papers prevail.
    Paper,
    /// Where they disagree, OCaml does.
    Ocaml,
}
