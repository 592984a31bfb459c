//! Written types, with their abbreviations and their `as` expanded.

use super::scope::Meaning;
use super::type_names::TypeConstructor;
use super::type_variables::{Alias, NamedVariable, TypePlace};
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::base::wording::counted;
use crate::kernel::certificate::{self, DataId, Head, Kind, NameId, TypeId};
use crate::syntax::tree::{Name, Path, Quantifier, Type, TypeKind};

impl Resolver<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> Resolved<TypeId> {
        deep(|| match self.reading(ty)? {
            TypeKind::Variable(name) => self.type_variable(name, ty.span),
            TypeKind::Numbered(number) => {
                let entry = self.types.numbered.entry(number);
                Ok(*entry.or_insert_with(|| self.tables.variable(None)))
            }
            TypeKind::Wildcard if self.types.place == TypePlace::Declaration => Err(
                Error::ill_typed(ty.span, "a declaration cannot leave a type open with `_`"),
            ),
            TypeKind::Wildcard => Ok(self.tables.variable(None)),
            TypeKind::Named { name, arguments } => self.named_type(&name, arguments),
            TypeKind::Juxtaposed { .. } => unreachable!("a reading has been chosen"),
            TypeKind::Arrow { parameter, result } => {
                let parameter: TypeId = self.ty(parameter)?;
                let result: TypeId = self.ty(result)?;
                Ok(self.tables.arrow(parameter, result))
            }
            TypeKind::Tuple(components) => {
                let components = components.iter().map(|component| self.ty(component));
                let components: Vec<TypeId> = components.collect::<Resolved<_>>()?;
                Ok(self.tables.con(Head::Tuple, components))
            }
            TypeKind::Alias { inner, variable } => self.alias(inner, variable),
            TypeKind::Recursive { variables, body } => {
                self.recursive_type(variables, body, ty.span)
            }
        })
    }

    /// Whether a variable may go without its tick here, and a constructor before its arguments.
    fn allows_paper_types(&self) -> bool {
        self.policy.has_paper_types || self.types.place == TypePlace::Assumption
    }

    /// What kind of type it is, with the choice made between `List a` and `int list`.
    pub(super) fn reading<'a>(&mut self, ty: &Type<'a>) -> Resolved<TypeKind<'a>> {
        let TypeKind::Juxtaposed {
            name,
            arguments,
            postfix,
        } = ty.kind
        else {
            return Ok(ty.kind);
        };
        let is_prefix: bool = self.allows_paper_types()
            && match self.type_constructor(name)? {
                Some(constructor) => constructor.arity > 0,
                None if (self.policy.is_type_variable_name)(name.text) => false,
                None => name.text.starts_with(char::is_uppercase) || postfix.is_err(),
            };
        if is_prefix {
            let name: Path = *name;
            return Ok(TypeKind::Named { name, arguments });
        }
        postfix.map(|ty| ty.kind).map_err(Type::needs_name)
    }

    /// `arguments name`
    fn named_type(&mut self, path: &Path, written: &[Type]) -> Resolved<TypeId> {
        let mut arguments: Vec<TypeId> = self.type_arguments(path, written)?;
        let may_be_variable: bool = arguments.is_empty() && self.allows_paper_types();
        if let Meaning::Type(ty) = self.type_meaning(path)
            && arguments.is_empty()
        {
            return Ok(ty);
        }
        let name: Option<NameId> = self.tables.find_name(path.text);
        if may_be_variable && let Some(bound) = name.and_then(|it| self.types.explicit_variable(it))
        {
            return Ok(bound);
        }
        let TypeConstructor { head, arity } = match self.type_constructor(path)? {
            Some(constructor) => constructor,
            None if may_be_variable && (self.policy.is_type_variable_name)(path.text) => {
                return self.type_variable(path.text, path.span);
            }
            None => self.unknown_type(path, arguments.len())?,
        };
        // `_ t` leaves every argument open.
        if let [only] = arguments[..]
            && self.tables[only] == certificate::Type::Var(None)
            && self.types.place == TypePlace::Annotation
        {
            arguments.extend((1..arity).map(|_| self.tables.variable(None)));
        }
        if arguments.len() != arity {
            let (name, takes, given) = (path.text, counted(arity, "argument"), arguments.len());
            let message = format!("the type {name} takes {takes}, and is given {given}");
            return Err(Error::ill_typed(path.span, message));
        }
        match head {
            Head::Data(id) if self.tables[id].kind == Kind::Abbreviation => {
                self.expand(id, &arguments, path)
            }
            _ => Ok(self.tables.con(head, arguments)),
        }
    }

    fn type_arguments(&mut self, path: &Path, written: &[Type]) -> Resolved<Vec<TypeId>> {
        let was_discarded: bool = self.types.is_discarded;
        let mut arguments: Vec<TypeId> = Vec::with_capacity(written.len());
        for (position, argument) in written.iter().enumerate() {
            self.types.is_discarded = was_discarded || self.discards_argument(path, position);
            let argument: Resolved<TypeId> = self.ty(argument);
            self.types.is_discarded = was_discarded;
            arguments.push(argument?);
        }
        Ok(arguments)
    }

    /// Whether a name is an abbreviation, from an earlier phrase, that does not use an argument.
    pub(super) fn discards_argument(&self, path: &Path, position: usize) -> bool {
        // It matters only to a declaration, which may mention itself there.
        self.types.place == TypePlace::Declaration
            && matches!(
                self.type_meaning(path),
                Meaning::Data(id) if self.is_unused_by_abbreviation(id, position)
            )
    }

    /// What the abbreviation `id` stands for at some arguments.
    fn expand(&mut self, id: DataId, arguments: &[TypeId], path: &Path) -> Resolved<TypeId> {
        let parameters: Vec<TypeId> = self.tables[id].parameters.clone();
        if let Some(expansion) = self.tables[id].members.first() {
            return self.substitute(expansion.types[0], &parameters, arguments, path.span);
        }
        // It has no expansion yet, so this is a part of that.
        let is_regular: bool = arguments == parameters;
        if self.types.is_discarded {
            let variables: Vec<TypeId> = self.tables.variables_of(arguments);
            if is_regular || !variables.iter().any(|it| parameters.contains(it)) {
                // Any type will do, since none of it is kept.
                return Ok(self.tables.con(Head::Unit, []));
            }
        }
        if !self.options.recursive_types {
            let message = format!("the abbreviation {} contains itself", path.text);
            return Err(Error::ill_typed(path.span, message));
        }
        if !is_regular {
            let construct =
                "an abbreviation that contains itself at other arguments than its parameters";
            return Err(Error::unsupported(path.span, construct));
        }
        let reserved = self.types.unfinished.entry(id);
        Ok(*reserved.or_insert_with(|| self.tables.variable(None)))
    }

    /// `μα. τ`
    fn recursive_type(
        &mut self,
        quantifiers: &[Quantifier],
        body: &Type,
        span: Span,
    ) -> Resolved<TypeId> {
        let (variables, mut ty) = self.under_quantifiers(quantifiers, |it| it.ty(body))?;
        for variable in variables {
            ty = self.tables.knot(variable, ty, span)?;
        }
        Ok(ty)
    }

    /// Whether `τ as 'a` is an equation for inference to solve, as it is in a program's annotation.
    /// Elsewhere, and in an outline, it is how a cyclic type is printed.
    pub(super) fn are_aliases_equations(&self) -> bool {
        self.types.place == TypePlace::Annotation
            && !(self.is_outline && self.options.recursive_types)
    }

    /// `inner as 'name`. It is noted, for whoever asked for the whole type to finish.
    fn alias(&mut self, inner: &Type, name: Name) -> Resolved<TypeId> {
        let span: Span = name.span;
        let mut meaning: TypeId = self.ty(inner)?;
        let variable: TypeId = self.type_variable(name.text, span)?;
        let is_equation: bool = self.are_aliases_equations();
        if !is_equation {
            meaning = self.tables.knot(variable, meaning, span)?;
        }
        self.types.aliases.push(Alias {
            variable,
            meaning,
            span,
        });
        Ok(if is_equation { variable } else { meaning })
    }

    /// A type in which each variable that follows an `as` stands for its meaning throughout.
    pub(super) fn type_without_aliases(&mut self, ty: &Type) -> Resolved<TypeId> {
        let ty: Resolved<TypeId> = self.ty(ty);
        let aliases: Vec<Alias> = std::mem::take(&mut self.types.aliases);
        self.expand_aliases(ty?, aliases)
    }

    fn expand_aliases(&mut self, mut ty: TypeId, mut aliases: Vec<Alias>) -> Resolved<TypeId> {
        aliases.reverse();
        while let Some(Alias {
            variable,
            meaning,
            span,
        }) = aliases.pop()
        {
            let meaning: TypeId = self.tables.knot(variable, meaning, span)?;
            for later in &mut aliases {
                later.meaning = self.substitute(later.meaning, &[variable], &[meaning], span)?;
            }
            ty = self.substitute(ty, &[variable], &[meaning], span)?;
        }
        Ok(ty)
    }

    /// A type in which the name after an `as` holds in that type alone, as in a declaration.
    pub(super) fn type_with_local_aliases(&mut self, ty: &Type) -> Resolved<TypeId> {
        let count: usize = self.types.explicit.len();
        self.bind_alias_variables(ty);
        let ty: Resolved<TypeId> = self.ty(ty);
        self.types.explicit.truncate(count);
        let aliases: Vec<Alias> = std::mem::take(&mut self.types.aliases);
        let is_equation = |alias: &&Alias| {
            !self.options.recursive_types || self.types.is_explicit(alias.variable)
        };
        if let Some(equation) = aliases.iter().find(is_equation) {
            let construct = "`as` in a declaration, unless it ties a recursive type";
            return Err(Error::unsupported(equation.span, construct));
        }
        self.expand_aliases(ty?, aliases)
    }

    /// Binds each variable that follows an `as` in a type, unless it is bound.
    fn bind_alias_variables(&mut self, ty: &Type) {
        for child in ty.kind.children() {
            deep(|| self.bind_alias_variables(child));
        }
        if let TypeKind::Alias { variable, .. } = ty.kind {
            let name: NameId = self.tables.name(variable.text);
            if self.types.explicit_variable(name).is_none() {
                let variable: TypeId = self.tables.variable(Some(name));
                self.types.explicit.push(NamedVariable { name, variable });
            }
        }
    }

    /// Replaces variables, within the limit on types.
    pub(super) fn substitute(
        &mut self,
        ty: TypeId,
        variables: &[TypeId],
        images: &[TypeId],
        span: Span,
    ) -> Resolved<TypeId> {
        let image: TypeId = self.tables.replaced(ty, variables, images);
        let limit: usize = self.options.limits.types;
        if self.tables.types.len() >= limit {
            return Err(limits::passed("types", limit, "expanding this type").at(span));
        }
        Ok(image)
    }
}
