//! The constants of FL/R, each added to the assumptions when it is first used.
//!
//! Those of prelude.flri have one scheme each. A form with any number of parts has a constant for
//! each number, such as `#begin/3`, whose scheme is made here.

use super::lower::{Lowered, Lowering};
use super::read::{Rule, read};
use crate::error::Span;
use crate::kernel::certificate::{Binding, Head, NameId, TypeId};
use crate::limits;
use typed_arena::Arena;

/// What the name of a primitive begins with where `primop` reaches it.
pub(super) const PRIMOP: &str = "#primop/";

/// Each name, whether it is a primitive, and its line from the name on.
fn items() -> impl Iterator<Item = (&'static str, bool, &'static str)> {
    include_str!("prelude.flri").lines().filter_map(|line| {
        let (kind, item) = line.split_once(' ').filter(|(kind, _)| *kind != ";")?;
        Some((item.split_once(' ')?.0, kind == "primitive", item))
    })
}

/// The standard names that a program can write, or only the primitives.
pub(super) fn names(only_primitives: bool) -> impl Iterator<Item = &'static str> {
    let wanted = items().filter(move |item| item.1 || !only_primitives);
    wanted.map(|item| item.0).filter(|x| !x.starts_with('#'))
}

impl Lowering<'_> {
    /// Adds a constant to the assumptions, unless it is there. Says whether there is one.
    pub(super) fn import(&mut self, name: NameId, span: Span) -> Lowered<bool> {
        if self.imported.contains(&name) {
            return Ok(true);
        }
        let text: String = self.tables[name].to_owned();
        let primitive: Option<&str> = text.strip_prefix(PRIMOP);
        let mut items = items().filter(|item| item.1 || primitive.is_none());
        let scheme: Option<TypeId> = match items.find(|item| item.0 == primitive.unwrap_or(&text)) {
            Some((_, _, line)) => {
                let arena = Arena::new();
                let item = read(Rule::assumptions, line, &arena, &Default::default())?;
                Some(self.closed_scheme(&item[1])?)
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
        let quantifiers: Vec<TypeId> = self.tables.variables_of(&[body]);
        Ok(Some(self.tables.forall(quantifiers, body)))
    }

    fn variables(&mut self, count: usize, span: Span) -> Lowered<Vec<TypeId>> {
        let limit: usize = self.options.limits.types;
        if count > limit.saturating_sub(self.tables.types.len()) {
            return Err(limits::passed("types", limit, "the size of this").at(span));
        }
        Ok((0..count).map(|_| self.tables.variable(None)).collect())
    }
}
