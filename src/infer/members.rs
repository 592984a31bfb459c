//! The members of the declarations in scope: constructors, fields, and the expansions of
//! abbreviations.

use crate::ir::Tables;
use crate::kernel::certificate::{ContextId, DataId, Head, Kind, NameId, Type, TypeId};
use rustc_hash::FxHashMap;

/// The last variant type that was declared with some constructor.
#[derive(Clone, Copy)]
pub(super) struct LatestVariant {
    pub data: DataId,
    /// The context just before the declaration, which says whether an exception hides it.
    pub declared_after: ContextId,
}

#[derive(Default)]
pub(super) struct Members {
    /// The position of each member in its declaration.
    positions: FxHashMap<(DataId, NameId), usize>,
    constructors: FxHashMap<NameId, LatestVariant>,
    /// The record types with each field, the latest last.
    fields: FxHashMap<NameId, Vec<DataId>>,
    /// The expansions of the abbreviations that stand for function types.
    abbreviated_arrows: Vec<TypeId>,
}

impl Members {
    /// Brings the members of a declaration into scope. `context` is the one just before it.
    pub fn declare(&mut self, program: &Tables, data: DataId, context: ContextId) {
        for (position, member) in program[data].members.iter().enumerate() {
            self.positions.insert((data, member.name), position);
            // Where the type is known, `Left` may stand for `Either.Left`.
            if let Some((_, short)) = program[member.name].rsplit_once('.')
                && let Some(short) = program.find_name(short)
            {
                self.positions.insert((data, short), position);
            }
            match program[data].kind {
                Kind::Variant => {
                    let latest = LatestVariant {
                        data,
                        declared_after: context,
                    };
                    self.constructors.insert(member.name, latest);
                }
                Kind::Record => self.fields.entry(member.name).or_default().push(data),
                Kind::Abbreviation => {
                    let is_arrow =
                        |ty: &&TypeId| matches!(program[**ty], Type::Con(Head::Arrow, _));
                    self.abbreviated_arrows
                        .extend(member.types.iter().filter(is_arrow));
                }
                Kind::Abstract => {}
            }
        }
    }

    /// Where a declaration has the member with this name, if it has one.
    pub fn position(&self, data: DataId, name: NameId) -> Option<usize> {
        self.positions.get(&(data, name)).copied()
    }

    pub fn latest_variant_with(&self, constructor: NameId) -> Option<LatestVariant> {
        self.constructors.get(&constructor).copied()
    }

    /// The record types with a field, the latest last.
    pub fn records_with(&self, field: NameId) -> &[DataId] {
        self.fields.get(&field).map_or(&[], Vec::as_slice)
    }

    pub fn abbreviated_arrows(&self) -> &[TypeId] {
        &self.abbreviated_arrows
    }

    pub fn constructor_names(&self) -> impl Iterator<Item = NameId> {
        self.constructors.keys().copied()
    }

    pub fn field_names(&self) -> impl Iterator<Item = NameId> {
        self.fields.keys().copied()
    }
}
