//! Type schemes: generalisation and instantiation.
//!
//! The variables that a scheme quantifies are those of its body that lie above its level. So
//! neither operation looks inside a type at or below that level.

use super::{Constructed, Level, Limit, Structure, Ty, TyList, Types};
use crate::base::stack::deep;

/// `∀ᾱ. body`, or a plain type if it has no quantifiers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme {
    pub body: Ty,
    pub quantifiers: Option<QuantifiersId>,
}

impl Scheme {
    pub fn is_polymorphic(self) -> bool {
        self.quantifiers.is_some()
    }
}

impl From<Ty> for Scheme {
    fn from(body: Ty) -> Self {
        Self {
            body,
            quantifiers: None,
        }
    }
}

/// The quantifiers of one scheme. No other scheme has the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QuantifiersId(u32);

impl QuantifiersId {
    /// Its place in a table with one entry for each of [`Types::scheme_count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Quantifiers {
    /// The variables of the body above `level`, and any rigid ones that the body does not use.
    variables: TyList,
    level: Level,
}

impl Types {
    /// How many polymorphic schemes have been made.
    pub fn scheme_count(&self) -> usize {
        self.quantifiers.len()
    }

    pub fn quantified_variables(&self, scheme: Scheme) -> &[Ty] {
        match scheme.quantifiers {
            Some(quantifiers) => self.items(self.quantifiers[quantifiers.index()].variables),
            None => &[],
        }
    }

    /// Quantifies the variables above `level`, beside those that `scheme` quantifies already.
    pub fn generalize(&mut self, scheme: Scheme, level: Level) -> Result<Scheme, Limit> {
        let quantified: Vec<Ty> = self.quantified_variables(scheme).to_vec();
        let variables: TyList = self.variables_above(level, &quantified, scheme.body)?;
        Ok(self.add_scheme(variables, level, scheme.body))
    }

    /// Quantifies exactly `variables`, which lie above `level`.
    pub fn quantify(&mut self, variables: &[Ty], level: Level, body: Ty) -> Result<Scheme, Limit> {
        let all: TyList = self.variables_above(level, variables, body)?;
        // The others must not stay above the level, or instantiation would replace them too.
        for position in variables.len()..all.len() {
            let other: Ty = self.item(all, position);
            self.node_mut(other).level = level;
        }
        let variables: TyList = self.add_list(variables);
        Ok(self.add_scheme(variables, level, body))
    }

    fn add_scheme(&mut self, variables: TyList, level: Level, body: Ty) -> Scheme {
        if variables.len() == 0 {
            return body.into();
        }
        let quantifiers = QuantifiersId(self.quantifiers.len() as u32);
        self.quantifiers.push(Quantifiers { variables, level });
        Scheme {
            body,
            quantifiers: Some(quantifiers),
        }
    }

    /// The variables above `level`, once each: those among `first`, and then those of `body`.
    fn variables_above(&mut self, level: Level, first: &[Ty], body: Ty) -> Result<TyList, Limit> {
        let start: usize = self.lists.len();
        self.begin_walk();
        for &variable in first {
            self.collect_variables(variable, level)?;
        }
        self.collect_variables(body, level)?;
        Ok(self.list_from(start))
    }

    /// Adds the variables of `ty` above `level` to the last list, and returns the level of `ty`.
    fn collect_variables(&mut self, ty: Ty, level: Level) -> Result<Level, Limit> {
        let (root, structure) = self.resolve(ty);
        let old_level: Level = self.node(root).level;
        if old_level <= level || !self.is_first_visit(root)? {
            return Ok(old_level);
        }
        let Structure::Constructed { head, arguments } = structure else {
            self.lists.push(root);
            return Ok(old_level);
        };
        let mut highest: Level = self.head_level(head);
        for position in 0..arguments.len() {
            let argument: Ty = self.item(arguments, position);
            highest = highest.max(deep(|| self.collect_variables(argument, level))?);
        }
        // With its level exact, a part that holds no quantified variable is never copied.
        self.node_mut(root).level = highest;
        Ok(highest)
    }

    /// The body of a scheme, with a fresh variable for each quantified one.
    pub fn instantiate(&mut self, scheme: Scheme) -> Result<Ty, Limit> {
        let Some(quantifiers) = scheme.quantifiers else {
            return Ok(scheme.body);
        };
        self.begin_walk();
        self.copy_above(scheme.body, self.quantifiers[quantifiers.index()].level)
    }

    /// Copies the part of a type that lies above `level`, and shares the rest.
    fn copy_above(&mut self, ty: Ty, level: Level) -> Result<Ty, Limit> {
        let (root, structure) = self.resolve(ty);
        if self.node(root).level <= level {
            return Ok(root);
        }
        if !self.is_first_visit(root)? {
            return Ok(self.node(root).copy);
        }
        let Structure::Constructed { head, arguments } = structure else {
            let fresh: Ty = self.fresh();
            self.node_mut(root).copy = fresh;
            return Ok(fresh);
        };
        let copy: Constructed = self.begin_constructed(head, arguments.len());
        self.node_mut(root).copy = copy.ty;
        for position in 0..arguments.len() {
            let argument: Ty = self.item(arguments, position);
            let argument_copy: Ty = deep(|| self.copy_above(argument, level))?;
            self.set_argument(copy, position, argument_copy);
        }
        self.finish_constructed(head, copy)
    }
}
