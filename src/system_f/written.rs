//! Written types, with each name resolved to a variable in scope or a type of the prelude.

use super::parse::{Node, Nodes, Rule, accept, next, span};
use super::prelude::Constructor;
use super::*;
use std::{collections::hash_map::Entry, rc::Rc};

/// What the name of a type variable stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Free(TypeId),
    /// The variable of the `∀` that so many others enclose.
    Bound(u32),
}

/// The type variables in scope.
#[derive(Default)]
pub(crate) struct TypeScope {
    meanings: FxHashMap<NameId, Vec<Meaning>>,
    /// How many `∀` enclose the part being read.
    binders: u32,
    /// Whether an unknown variable joins Δ, as it does in an assumption.
    pub open: bool,
    constructors: FxHashMap<(String, usize), Option<Rc<Constructor>>>,
}

impl Checker {
    /// A type variable is the same with a tick and without.
    pub fn variable_name(&mut self, node: &Node) -> NameId {
        self.derivation.name(node.as_str().trim_start_matches('\''))
    }

    /// Adds a variable to Δ.
    pub fn enter(&mut self, name: NameId) -> Result<TypeId, Error> {
        let variable: TypeId = self.derivation.enter(name)?;
        self.meanings(name).push(Meaning::Free(variable));
        Ok(variable)
    }

    pub fn meanings(&mut self, name: NameId) -> &mut Vec<Meaning> {
        self.type_scope.meanings.entry(name).or_default()
    }

    pub fn written(&mut self, node: Node) -> Result<TypeId, Error> {
        self.arrow(&mut node.into_inner())
    }

    /// The rest of a row. `∀` extends to its end, `*` binds tighter than `+`, and `+` than `->`.
    fn arrow(&mut self, row: &mut Nodes) -> Result<TypeId, Error> {
        let at = row.peek().map_or(Span::default(), |node| span(&node));
        self.nested(at, |this| {
            let left: TypeId = this.sum(row)?;
            if !take(row, "->") {
                return Ok(left);
            }
            let right: TypeId = this.arrow(row)?;
            this.derivation.ty(Head::Arrow, [left, right])
        })
    }

    fn sum(&mut self, row: &mut Nodes) -> Result<TypeId, Error> {
        let mut factors: Vec<TypeId> = vec![self.factor(row)?];
        while take(row, "*") {
            factors.push(self.factor(row)?);
        }
        let left: TypeId = match factors[..] {
            [only] => only,
            _ => self.derivation.ty(Head::Tuple, factors)?,
        };
        if !take(row, "+") {
            return Ok(left);
        }
        let right: TypeId = deep(|| self.sum(row))?;
        self.derivation.named("+", &[left, right])
    }

    fn factor(&mut self, row: &mut Nodes) -> Result<TypeId, Error> {
        let Some(quantifier) = accept(row, Rule::quantifier) else {
            return self.applied(next(row).into_inner());
        };
        let names: Vec<NameId> = quantifier
            .into_inner()
            .map(|a| self.variable_name(&a))
            .collect();
        for name in &names {
            let bound = Meaning::Bound(self.type_scope.binders);
            self.meanings(*name).push(bound);
            self.type_scope.binders += 1;
        }
        let body: TypeId = self.arrow(row)?;
        names.iter().try_rfold(body, |body, name| {
            self.meanings(*name).pop();
            self.type_scope.binders -= 1;
            self.derivation.ty(Head::Forall(*name), [body])
        })
    }

    /// `(a, b) t u` as OCaml writes it, or `List a` as papers do.
    fn applied(&mut self, mut atoms: Nodes) -> Result<TypeId, Error> {
        let first: Node = next(&mut atoms);
        let (text, at) = (first.as_str(), span(&first));
        let capitalised = text.starts_with(|c: char| c.is_ascii_uppercase());
        let is_prefix = capitalised && atoms.peek().is_some() && {
            let found = self.constructor(text, atoms.len(), at);
            found.is_ok_and(|found| found.is_some())
        };
        if is_prefix {
            let each = atoms.map(|atom| self.arguments(atom));
            let arguments: Vec<Vec<TypeId>> = each.collect::<Result<_, Error>>()?;
            return self.name_applied(&first, &arguments.concat());
        }
        let mut arguments: Vec<TypeId> = self.arguments(first.clone())?;
        for atom in atoms {
            if atom.as_rule() == Rule::ty_parenthesis {
                let message = "syntax error: expected `->` or `*` before this";
                return Err(Error::syntax(span(&atom), message));
            }
            arguments = vec![self.name_applied(&atom, &arguments)?];
        }
        match arguments[..] {
            [ty] => Ok(ty),
            _ => Err(Error::syntax(
                span(&first),
                "syntax error: expected a type name after these",
            )
            .note("the type of a tuple is written `a * b`")),
        }
    }

    fn arguments(&mut self, atom: Node) -> Result<Vec<TypeId>, Error> {
        match atom.as_rule() {
            Rule::ty_parenthesis => atom.into_inner().map(|ty| self.written(ty)).collect(),
            _ => Ok(vec![self.name_applied(&atom, &[])?]),
        }
    }

    fn name_applied(&mut self, node: &Node, arguments: &[TypeId]) -> Result<TypeId, Error> {
        let (name, text, at) = (self.variable_name(node), node.as_str(), span(node));
        let binders: u32 = self.type_scope.binders;
        match (self.meanings(name).last().copied(), arguments) {
            (Some(Meaning::Free(variable)), []) => return Ok(variable),
            (Some(Meaning::Bound(level)), []) => {
                return self.derivation.ty(Head::Bound(binders - 1 - level), []);
            }
            (Some(_), _) => {
                let message = format!("the type variable {text} takes no argument");
                return Err(Error::ill_typed(at, message));
            }
            _ => {}
        }
        let open: bool = self.type_scope.open && arguments.is_empty();
        let unknown: Error = match self.constructor(text, arguments.len(), at) {
            Ok(Some(found)) => return found.apply(&mut self.derivation, arguments),
            Ok(None) => Error::ill_typed(at, format!("the type variable {text} is not in scope"))
                .note(format!(
                    "bind it with `Λ{text}.` or `∀{text}.`, or declare it with `type {text}`"
                )),
            Err(error) => error,
        };
        if !open {
            return Err(unknown);
        }
        self.derivation.phrase(Phrase::Type(name));
        self.enter(name)
    }

    fn constructor(
        &mut self,
        name: &str,
        arity: usize,
        at: Span,
    ) -> Result<Option<Rc<Constructor>>, Error> {
        let found = match self.type_scope.constructors.entry((name.into(), arity)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Constructor::find(name, arity, at)?.map(Rc::new)),
        };
        Ok(found.clone())
    }
}

/// Takes the next node of a row if it is this operator.
fn take(row: &mut Nodes, operator: &str) -> bool {
    row.peek().is_some_and(|node| node.as_str() == operator) && row.next().is_some()
}
