//! ML's types and schemes as System F types.

use super::builder::Builder;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::kernel::certificate::{self as ml, NameId, TypeId};
use crate::kernel::system_f::certificate::Head;
use crate::print::Style;
use rustc_hash::FxHashMap;

/// An ML scheme, with its quantifiers in the order in which System F takes type arguments: that of
/// their first appearance in the body. One that does not appear is dropped.
#[derive(Clone, PartialEq)]
pub(super) struct Scheme {
    pub quantifiers: Vec<TypeId>,
    pub body: TypeId,
}

impl Scheme {
    /// A row that is a scheme or a type.
    pub fn of(certificate: &ml::Certificate, scheme: TypeId) -> Self {
        let (quantifiers, body) = certificate.scheme(scheme);
        Self::quantifying(certificate, quantifiers, body)
    }

    /// `∀variables. body`, for `variables` in increasing order.
    pub fn quantifying(certificate: &ml::Certificate, variables: &[TypeId], body: TypeId) -> Self {
        // Most types have no quantifier, and walking each would take quadratic time.
        if variables.is_empty() {
            return Self::monomorphic(body);
        }
        let mut quantifiers: Vec<TypeId> = certificate.variables_of(&[body]);
        quantifiers.retain(|variable| variables.binary_search(variable).is_ok());
        Self { quantifiers, body }
    }

    pub fn monomorphic(body: TypeId) -> Self {
        Self {
            quantifiers: Vec::new(),
            body,
        }
    }
}

/// Translates the types of one ML certificate, whose variables stand for System F types.
pub(super) struct Translation<'c> {
    source: &'c ml::Certificate,
    meanings: FxHashMap<TypeId, TypeId>,
    /// The rows translated under the present meanings.
    translated: FxHashMap<TypeId, TypeId>,
}

/// What a row stood for before [`Translation::define`] changed it.
pub(super) struct HiddenMeaning {
    row: TypeId,
    meaning: Option<TypeId>,
}

impl<'c> Translation<'c> {
    pub fn new(source: &'c ml::Certificate) -> Self {
        Self {
            source,
            meanings: FxHashMap::default(),
            translated: FxHashMap::default(),
        }
    }

    /// Lets an ML variable, or an assumed type, stand for a System F type.
    pub fn define(&mut self, row: TypeId, meaning: TypeId) -> HiddenMeaning {
        self.translated = FxHashMap::default();
        let meaning: Option<TypeId> = self.meanings.insert(row, meaning);
        HiddenMeaning { row, meaning }
    }

    /// Undoes a [`Translation::define`].
    pub fn restore(&mut self, hidden: HiddenMeaning) {
        self.translated = FxHashMap::default();
        match hidden.meaning {
            Some(meaning) => self.meanings.insert(hidden.row, meaning),
            None => self.meanings.remove(&hidden.row),
        };
    }

    /// A type that does not contain itself.
    pub fn ty(&mut self, builder: &mut Builder, ty: TypeId) -> Result<TypeId, Error> {
        if let Some(&known) = self.meanings.get(&ty).or(self.translated.get(&ty)) {
            return Ok(known);
        }
        let ml::Type::Con(head, arguments) = &self.source[ty] else {
            // Nothing constrains a variable that has no meaning, so any type will do.
            return builder.named_type("unit", &[]);
        };
        let mut parts: Vec<TypeId> = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            parts.push(deep(|| self.ty(builder, argument))?);
        }
        let translated: TypeId = match head {
            ml::Head::Arrow => builder.ty(Head::Arrow, parts)?,
            ml::Head::Tuple if parts.len() > 1 => builder.ty(Head::Tuple, parts)?,
            _ => builder.named_type(self.source.spelling(*head), &parts)?,
        };
        self.translated.insert(ty, translated);
        Ok(translated)
    }

    /// A scheme, as one `∀` for each quantifier.
    pub fn scheme(&mut self, builder: &mut Builder, scheme: &Scheme) -> Result<TypeId, Error> {
        // Both loops go from the innermost quantifier outwards.
        let mut hidden: Vec<HiddenMeaning> = Vec::new();
        for (index, &variable) in (0..).zip(scheme.quantifiers.iter().rev()) {
            hidden.push(self.define(variable, builder.ty(Head::Bound(index), [])?));
        }
        let mut ty: TypeId = self.ty(builder, scheme.body)?;
        for (position, hidden) in (0..scheme.quantifiers.len()).rev().zip(hidden) {
            self.restore(hidden);
            let hint: NameId = variable_hint(builder, position);
            ty = builder.ty(Head::Forall(hint), [ty])?;
        }
        Ok(ty)
    }
}

/// A Greek letter for the type variable that comes so many places after the end of Δ.
pub(super) fn variable_hint(builder: &mut Builder, offset: usize) -> NameId {
    let position: usize = builder.type_variables().len() + offset;
    builder.name(&Style::math().variables.nth(position))
}
