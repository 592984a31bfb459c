//! The vocabulary that every algorithm uses.

pub(super) use super::language::{self, Group, Node};
pub(super) use super::operations::Operation;
pub(super) use super::run::Run;
pub(super) use super::substitution::{Equation, Substitution};
pub(super) use super::trace::{Line, Piece, Separator, math, words};
pub(super) use crate::base::error::Error;
pub(super) use crate::base::stack::deep;
pub(super) use crate::ir::Tables;
pub(super) use crate::kernel::certificate::*;
pub(super) use rustc_hash::{FxHashMap, FxHashSet};
pub(super) use std::mem::take;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;
