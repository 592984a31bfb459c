//! Which constructor or field a name stands for.
//!
//! A core term holds only the name, and inference chooses among the types that have a member of
//! that name. So where a path or an `open` has said more than the name does, it is recorded here.

use super::names::{Found, Origin};
use super::scope::Meaning;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{DataId, Head, NameId, TermId, TypeId};
use crate::syntax::prelude::{Namespace, Query, Standard};
use crate::syntax::tree::Path;

/// The names of the constructors of lists.
pub(super) const NIL: &str = "[]";
pub(super) const CONS: &str = "(::)";

/// What a name that is written as a constructor stands for.
pub(super) enum Constructor {
    /// One of a variant, or an exception.
    Declared(Member),
    /// The built-in `true`, `false`, `()` or `[]`.
    Constant,
    /// The built-in `(::)`.
    Cons,
    /// No constructor, in a language where it can then be a variable.
    Variable(NameId),
}

/// A constructor or a field.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub name: NameId,
    pub owner: Owner,
}

/// What is known of the type that a member belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    /// Its name says all that there is to say.
    Implied,
    /// A path says that it is this type of the prelude, although the program has a namesake.
    Qualified(DataId),
    /// An `open` has put this type of the prelude in front of the program's namesake.
    Opened(DataId),
}

/// Whether the core terms have a form of their own for the constructor with this name.
pub(super) fn is_built_in(name: &str) -> bool {
    matches!(name, NIL | CONS | "()" | "true" | "false")
}

pub(super) fn unpaired_cons(span: Span) -> Error {
    let message = "the constructor (::) takes 2 arguments, written as a pair";
    Error::ill_typed(span, message)
}

impl Resolver<'_> {
    pub(super) fn constructor(&mut self, path: &Path) -> Resolved<Constructor> {
        let built_in: Constructor = match path.name() {
            CONS => Constructor::Cons,
            _ => Constructor::Constant,
        };
        if is_built_in(path.text) && !self.is_redeclared(path.text) {
            return Ok(built_in);
        }
        let found: Found = self.look_up(Namespace::Value, path)?;
        match found.origin {
            Origin::BuiltInConstructor => return Ok(built_in),
            Origin::Program(Meaning::Variable) => return Ok(Constructor::Variable(found.name)),
            Origin::Unbound if self.policy.has_capitalized_variables => {
                return Ok(Constructor::Variable(found.name));
            }
            Origin::Program(Meaning::Member(_)) => {
                self.import_hidden_exception(path, found.name)?
            }
            _ => {}
        }
        Ok(Constructor::Declared(self.member(path, found)))
    }

    pub(super) fn field(&mut self, path: &Path) -> Resolved<Member> {
        let found: Found = self.look_up(Namespace::Field, path)?;
        Ok(self.member(path, found))
    }

    /// Whether a constructor of the program's hides the built-in one of this name.
    fn is_redeclared(&self, name: &str) -> bool {
        self.declared.has_built_in_name
            && matches!(
                self.meaning_of(Namespace::Value, name),
                Meaning::Member(_) | Meaning::Exception
            )
    }

    /// The expected type may yet choose the standard exception that a constructor hides.
    fn import_hidden_exception(&mut self, path: &Path, name: NameId) -> Resolved<()> {
        let query = Query {
            module: None,
            namespace: Namespace::Value,
            name: path.text,
            span: path.span,
        };
        if let Some(Standard::Exception(entry)) = self.policy.prelude.find(query)?
            && !self.declared.places.contains_key(&name)
        {
            self.import_value(&entry, None, path.span)?;
        }
        Ok(())
    }

    fn member(&self, path: &Path, found: Found) -> Member {
        let has_namesake = |name: &NameId| self.declared.members.contains(name);
        let (name, owner) = match found.origin {
            Origin::PreludeMember(id) if path.module().is_some() && has_namesake(&found.name) => {
                (found.name, Owner::Qualified(id))
            }
            // It keeps its short name, so that the expected type can still choose the namesake.
            Origin::PreludeMember(id)
                if let Some(short) = self.tables.find_name(path.text).filter(has_namesake) =>
            {
                (short, Owner::Opened(id))
            }
            _ => (found.name, Owner::Implied),
        };
        Member { name, owner }
    }

    /// A term of the type `owner`, annotated to say so if a path did: `(Ok 1 : (_, _) result)`.
    pub(super) fn with_qualified_type(
        &mut self,
        role: Role,
        term: TermId,
        owner: Owner,
    ) -> Resolved<TermId> {
        let Owner::Qualified(id) = owner else {
            return Ok(term);
        };
        let arity: usize = self.tables[id].parameters.len();
        let wildcards: Vec<TypeId> = (0..arity).map(|_| self.tables.variable(None)).collect();
        let ty: TypeId = self.tables.con(Head::Data(id), wildcards);
        self.add_annotated(role, term, ty, self.span(term))
    }

    /// Tells inference if an `open` has changed which declaration a term's member comes from.
    pub(super) fn note_opened_type(&mut self, term: TermId, owner: Owner) {
        if let Owner::Opened(id) = owner {
            self.notes.opened_members.insert(term, id);
        }
    }

    /// `constructor argument`
    pub(super) fn add_declared(
        &mut self,
        role: Role,
        constructor: Member,
        argument: Option<TermId>,
        span: Span,
    ) -> Resolved<TermId> {
        let term: TermId = self.add_construct(role, constructor.name, argument, span)?;
        self.note_opened_type(term, constructor.owner);
        self.with_qualified_type(role, term, constructor.owner)
    }

    /// The built-in `true`, `false`, `()` or `[]`.
    pub(super) fn add_constant(&mut self, role: Role, name: &str, span: Span) -> Resolved<TermId> {
        match name {
            NIL => self.add_built_in_list(role, &[], span),
            _ => self.add_literal(role, name, span),
        }
    }

    /// `head :: tail`, with the `(::)` that is in scope.
    pub(super) fn add_cons(
        &mut self,
        role: Role,
        head: TermId,
        tail: TermId,
        span: Span,
    ) -> Resolved<TermId> {
        if !self.is_redeclared(CONS) {
            return self.add_built_in_cons(role, head, tail, span);
        }
        let pair: TermId = self.add_tuple(role, &[head, tail], span)?;
        let cons: NameId = self.tables.name(CONS);
        self.add_construct(role, cons, Some(pair), span)
    }

    /// `[a; b]`, which is `a :: b :: []` with the constructors that are in scope.
    pub(super) fn add_list(
        &mut self,
        role: Role,
        items: &[TermId],
        span: Span,
    ) -> Resolved<TermId> {
        if !self.is_redeclared(NIL) && !self.is_redeclared(CONS) {
            return self.add_built_in_list(role, items, span);
        }
        let mut list: TermId = if self.is_redeclared(NIL) {
            let nil: NameId = self.tables.name(NIL);
            self.add_construct(role, nil, None, span)?
        } else {
            self.add_built_in_list(role, &[], span)?
        };
        for item in items.iter().rev() {
            list = self.add_cons(role, *item, list, span)?;
        }
        Ok(list)
    }

    pub(super) fn add_built_in_cons(
        &mut self,
        role: Role,
        head: TermId,
        tail: TermId,
        span: Span,
    ) -> Resolved<TermId> {
        match role {
            Role::Expression => self.add_expr(Expr::Cons { head, tail }, span),
            Role::Pattern => self.add_pattern(Pattern::Cons { head, tail }, span),
        }
    }

    fn add_built_in_list(&mut self, role: Role, items: &[TermId], span: Span) -> Resolved<TermId> {
        match role {
            Role::Expression => self.add_expr(Expr::List(items), span),
            Role::Pattern => self.add_pattern(Pattern::List(items), span),
        }
    }
}
