//! The constants of FL/R, each added to the assumptions when it is first used.
//!
//! Those of prelude.flri have one scheme each. A form with any number of parts has a constant for
//! each number, such as `#begin/3`, whose scheme is made here.

use super::lower::{Lowered, Lowering};
use super::read::{Rule, read};
use crate::base::limits;
use crate::base::span::Span;
use crate::ir::derived::PRIMOP;
use crate::kernel::certificate::{Binding, Head, NameId, TypeId};
use typed_arena::Arena;

/// A line of prelude.flri.
struct Item {
    name: &'static str,
    is_primitive: bool,
    /// `name : scheme`
    text: &'static str,
}

fn items() -> impl Iterator<Item = Item> {
    include_str!("prelude.flri").lines().filter_map(|line| {
        let (kind, text) = line.split_once(' ').filter(|(kind, _)| *kind != ";")?;
        Some(Item {
            name: text.split_once(' ')?.0,
            is_primitive: kind == "primitive",
            text,
        })
    })
}

/// The standard names that a program can write.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    items()
        .map(|item| item.name)
        .filter(|x| !x.starts_with('#'))
}

/// The names that `primop` reaches.
pub(super) fn primitives() -> impl Iterator<Item = &'static str> {
    items().filter_map(|item| item.is_primitive.then_some(item.name))
}

impl Lowering<'_> {
    /// Adds a constant to the assumptions, unless it is there. Says whether there is one.
    pub(super) fn import(&mut self, name: NameId, span: Span) -> Lowered<bool> {
        if self.imported.contains(&name) {
            return Ok(true);
        }
        let text: String = self.tables[name].to_owned();
        let item: Option<Item> = match text.strip_prefix(PRIMOP) {
            Some(name) => items().find(|item| item.is_primitive && item.name == name),
            None => items().find(|item| item.name == text),
        };
        let scheme: Option<TypeId> = match item {
            Some(item) => {
                let arena = Arena::new();
                let data = read(Rule::assumptions, item.text, &arena, &Default::default())?;
                Some(self.closed_scheme(&data[1])?)
            }
            None => self.family(&text, span)?,
        };
        if let Some(scheme) = scheme {
            self.imported.insert(name);
            self.assumption(Binding::Constant(name, scheme));
        }
        Ok(scheme.is_some())
    }

    fn family(&mut self, name: &str, span: Span) -> Lowered<Option<TypeId>> {
        let (form, numbers) = name.split_once('/').unwrap_or_default();
        let numbers: Result<Vec<usize>, _> = numbers.split('/').map(str::parse).collect();
        let (parameters, result): (Vec<TypeId>, TypeId) = match (form, numbers.as_deref()) {
            ("#begin", Ok(&[count @ 1..=usize::MAX])) => {
                let parts: Vec<TypeId> = self.variables(count, span)?;
                let last: TypeId = parts[count - 1];
                (parts, last)
            }
            ("#tuple", Ok(&[count])) => {
                let parts: Vec<TypeId> = self.variables(count, span)?;
                (parts.clone(), self.tables.con(Head::Tuple, parts))
            }
            ("#tuple-ref", Ok(&[index, size])) if (1..=size).contains(&index) => {
                let parts: Vec<TypeId> = self.variables(size, span)?;
                let chosen: TypeId = parts[index - 1];
                (vec![self.tables.con(Head::Tuple, parts)], chosen)
            }
            ("#go", Ok(&[channels, count @ 1..=usize::MAX])) => {
                let mut channels: Vec<TypeId> = self.variables(channels, span)?;
                let commof: Head = self.abstract_type("commof", 1, false);
                (channels.iter_mut()).for_each(|ty| *ty = self.tables.con(commof, [*ty]));
                let results: Vec<TypeId> = self.variables(count, span)?;
                let (first, all) = (results[0], self.tables.con(Head::Tuple, results));
                (vec![self.procedure(channels, all)], first)
            }
            _ => return Ok(None),
        };
        let body: TypeId = self.procedure(parameters, result);
        Ok(Some(self.closure(body)))
    }

    fn variables(&mut self, count: usize, span: Span) -> Lowered<Vec<TypeId>> {
        let limit: usize = self.options.limits.types;
        if count > limit.saturating_sub(self.tables.types.len()) {
            return Err(limits::passed("types", limit, "the size of this").at(span));
        }
        Ok((0..count).map(|_| self.tables.variable(None)).collect())
    }
}
