//! Which constructor or field a name stands for.
//!
//! A core term holds only the name, and inference chooses among the types that have a member of
//! that name. So where a path or an `open` has said more than the name does, it is recorded here.

use super::built_in::{CONS, is_built_in};
use super::names::{Found, Origin};
use super::scope::Meaning;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::span::Span;
use crate::kernel::certificate::{DataId, Head, NameId, TermId, TypeId};
use crate::syntax::prelude::{Namespace, Query, Standard};
use crate::syntax::tree::Path;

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
}
