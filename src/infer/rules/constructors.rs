//! Constructors and exceptions, in expressions and in patterns.

use super::Inference;
use crate::infer::errors::{Inferred, Malformed, NameKind, Problem, Sort, TypeError, Unbound};
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::{Ty, TyList};
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{DataId, Head, Kind, NameId, TermId, TypeId};
use std::borrow::Cow;

/// What a declaration says of one constructor.
pub(super) struct Constructor<'p> {
    /// The type that it builds.
    head: Head,
    /// The parameters of that type.
    parameters: &'p [TypeId],
    arguments: Cow<'p, [TypeId]>,
}

impl<'p> Inference<'p, '_> {
    /// If C is declared as `ᾱ t = … | C of τ`, then Γ ⊢ e : τ[τ̄/ᾱ] gives Γ ⊢ C e : τ̄ t.
    pub(super) fn infer_construct(
        &mut self,
        term: TermId,
        name: NameId,
        argument: Option<TermId>,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin_form(term, expected);
        let constructor: Constructor = self.choose_constructor(term, name, expected.ty())?;
        let takes: usize = constructor.arguments.len();
        let given: usize = argument.map_or(0, |given| self.count_arguments(given, takes));
        if given != takes {
            let arity = Malformed::ConstructorArity {
                constructor: name,
                takes,
                given,
            };
            return Err(TypeError::malformed(term, arity));
        }

        let parameter_count: usize = constructor.parameters.len();
        let built = self.expect_constructed(term, constructor.head, parameter_count, expected)?;
        if let Some(argument) = argument {
            let ty: Ty = self.argument_type(&constructor, built.arguments)?;
            // In `Some e` the declaration says nothing of `e`, so an error there has another cause.
            let reason: Reason = match *constructor.arguments {
                [only] if constructor.parameters.contains(&only) => expected.reason(),
                _ => Reason::PartOf(term),
            };
            self.infer_part(argument, Expected::because(ty, reason))?;
        }
        Ok(self.conclude(built.ty))
    }

    /// The constructor that a name means: that of the expected type if it has one, and otherwise
    /// the constructor or exception that came into scope last.
    pub(super) fn choose_constructor(
        &self,
        term: TermId,
        name: NameId,
        expected: Option<Ty>,
    ) -> Inferred<Constructor<'p>> {
        let of_expected_type: Option<Constructor> =
            match expected.and_then(|ty| self.types.head(ty)) {
                Some(Head::Data(data)) => self.constructor_of(data, name),
                Some(Head::Exn) => self.exception_named(name),
                Some(built_in) if built_in_constructors(built_in).contains(&&self.tables[name]) => {
                    return Err(TypeError::at(term, Problem::HiddenBuiltIn(name)));
                }
                _ => None,
            };
        of_expected_type
            .or_else(|| self.constructor_of(self.opened_declaration(term)?, name))
            .or_else(|| self.latest_constructor(name))
            .ok_or_else(|| self.unbound_constructor(term, name))
    }

    /// The declaration that an `open` has put in front of the others for the members in `term`.
    pub(super) fn opened_declaration(&self, term: TermId) -> Option<DataId> {
        self.program.notes.opened_members.get(&term).copied()
    }

    fn latest_constructor(&self, name: NameId) -> Option<Constructor<'p>> {
        let Some(variant) = self.members.latest_variant_with(name) else {
            return self.exception_named(name);
        };
        if self.context.binder_of(name) > variant.declared_after
            && let Some(later_exception) = self.exception_named(name)
        {
            return Some(later_exception);
        }
        self.constructor_of(variant.data, name)
    }

    fn constructor_of(&self, data: DataId, name: NameId) -> Option<Constructor<'p>> {
        let declaration = &self.tables[data];
        if declaration.kind != Kind::Variant {
            return None;
        }
        let position: usize = self.members.position(data, name)?;
        Some(Constructor {
            head: Head::Data(data),
            parameters: &declaration.parameters,
            arguments: Cow::Borrowed(&declaration.members[position].types),
        })
    }

    fn exception_named(&self, name: NameId) -> Option<Constructor<'p>> {
        Some(Constructor {
            head: Head::Exn,
            parameters: &[],
            arguments: Cow::Owned(self.context.exception_arguments(name)?.to_vec()),
        })
    }

    fn unbound_constructor(&self, term: TermId, name: NameId) -> Box<TypeError> {
        let unbound = Unbound {
            kind: NameKind::Constructor,
            name,
            in_scope: self.values_and_constructors(),
            missing_rec: None,
        };
        TypeError::at(term, Problem::Unbound(unbound))
    }

    /// How many arguments a term gives to a constructor that `takes` so many. A tuple is several
    /// arguments only where several are taken, and the pattern `_` is any number of them.
    fn count_arguments(&self, argument: TermId, takes: usize) -> usize {
        match self.sort_being_typed {
            Sort::Expression => match self.tables.expr(argument) {
                Expr::Tuple(components) if takes > 1 => components.len(),
                _ => 1,
            },
            Sort::Pattern => match self.tables.pattern(argument) {
                Pattern::Tuple(components) if takes > 1 => components.len(),
                Pattern::Wildcard => takes,
                _ => 1,
            },
        }
    }

    /// The type of the one term that holds a constructor's arguments, where the parameters of its
    /// type are `instance`.
    pub(super) fn argument_type(
        &mut self,
        constructor: &Constructor,
        instance: TyList,
    ) -> Inferred<Ty> {
        match *constructor.arguments {
            // Only the pattern `_` can stand here, and any type would do for it.
            [] => Ok(self.types.base(Head::Unit)),
            [only] => self.convert_declared(only, constructor.parameters, instance),
            ref several => {
                let mut components: Vec<Ty> = Vec::with_capacity(several.len());
                for &argument in several {
                    let ty: Ty =
                        self.convert_declared(argument, constructor.parameters, instance)?;
                    components.push(ty);
                }
                Ok(self.types.construct(Head::Tuple, &components).ty)
            }
        }
    }
}

/// The constructors of a built-in type. They have forms of their own, so a constructor term with
/// one of these names is one that the program declared.
fn built_in_constructors(built_in: Head) -> &'static [&'static str] {
    match built_in {
        Head::List => &["[]", "::", "(::)"],
        Head::Bool => &["true", "false"],
        Head::Unit => &["()"],
        _ => &[],
    }
}
