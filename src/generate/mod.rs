//! Random programs, and smaller ones like them. Nothing here depends on the checker under test.
//!
//! A [`test_case`] holds a [`program`] in the language of a [`profile`], made in one of three ways.
//!
//! - It is *built* for a type ([`ty`]). `declarations` and `definitions` make its phrases, and
//!   `expressions`, `patterns` and `uses` make what is in them, from the `operations` of the
//!   `standard` library and of the declarations. They are all methods of one [`generator`].
//! - It is one of the `near_misses` of a built program, some of which are `overclaims`.
//! - It is `arbitrary`.
//!
//! Every program is valid, so a checker can refuse it only for its types, and every built one is
//! well typed. Every decision is drawn from `choices`, so the same choices build the same program.
//! A case shrinks by having its tree cut (`shrink`) or, to stay well typed, its choices.

mod arbitrary;
mod choices;
mod declarations;
mod definitions;
mod expressions;
pub(crate) mod features;
pub(crate) mod generator;
mod near_misses;
mod operations;
mod overclaims;
mod patterns;
pub(crate) mod profile;
pub(crate) mod program;
pub(crate) mod random;
mod shrink;
mod standard;
pub(crate) mod test_case;
#[cfg(test)]
mod tests;
pub(crate) mod ty;
mod types;
mod uses;
