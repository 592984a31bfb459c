//! Types, declarations and signatures.

use super::names::{Located, Name, Path};
use crate::base::error::Error;
use crate::base::span::Span;

pub(crate) type Type<'a> = Located<TypeKind<'a>>;

#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    /// `'a`, without the tick.
    Variable(&'a str),
    /// A variable with no name, which a prelude may make up. One number is one variable.
    Numbered(usize),
    /// `_`
    Wildcard,
    /// Where the language allows it, a name that turns out to be no type is a variable.
    Named {
        name: Path<'a>,
        arguments: &'a [Type<'a>],
    },
    /// A name with more after it, which is `name arguments` as in `List a` if the name takes
    /// arguments, and otherwise `postfix` as in `int list`.
    Juxtaposed {
        name: &'a Path<'a>,
        arguments: &'a [Type<'a>],
        /// If there is no such reading, the place that rules it out.
        postfix: Result<&'a Type<'a>, Span>,
    },
    Arrow {
        parameter: &'a Type<'a>,
        result: &'a Type<'a>,
    },
    Tuple(&'a [Type<'a>]),
    /// `inner as 'variable`
    Alias {
        inner: &'a Type<'a>,
        variable: Name<'a>,
    },
    /// `μ variables. body`
    Recursive {
        variables: &'a [Quantifier<'a>],
        body: &'a Type<'a>,
    },
}

impl<'a> TypeKind<'a> {
    /// The types that are written directly inside it.
    pub fn children(self) -> impl Iterator<Item = &'a Type<'a>> {
        let (several, last): (&[Type], Option<&Type>) = match self {
            Self::Variable(_) | Self::Numbered(_) | Self::Wildcard => (&[], None),
            Self::Named { arguments, .. } | Self::Juxtaposed { arguments, .. } => (arguments, None),
            Self::Tuple(components) => (components, None),
            Self::Arrow { parameter, result } => (std::slice::from_ref(parameter), Some(result)),
            Self::Alias { inner: body, .. } | Self::Recursive { body, .. } => (&[], Some(body)),
        };
        several.iter().chain(last)
    }
}

impl Type<'_> {
    /// The refusal of something that follows a type, at `span`, and is no name to apply to it.
    pub fn needs_name(span: Span) -> Error {
        let message = "syntax error: expected the name of a type, or `->` or `*` before this";
        Error::syntax(span, message)
    }
}

/// `∀ quantifiers. body`. There may be none.
#[derive(Clone, Copy)]
pub(crate) struct Scheme<'a> {
    pub quantifiers: &'a [Quantifier<'a>],
    pub body: Type<'a>,
    pub span: Span,
}

impl<'a> Scheme<'a> {
    pub fn without_quantifiers(body: Type<'a>) -> Self {
        Self {
            quantifiers: &[],
            body,
            span: body.span,
        }
    }
}

/// A type variable where it is bound.
#[derive(Clone, Copy)]
pub(crate) enum Quantifier<'a> {
    /// `'a`, without the tick.
    Ticked(&'a str),
    /// `a` or `α`
    Bare(&'a str),
    /// `type a`, which is used as the name of a type.
    Abstract(&'a str),
}

impl<'a> Quantifier<'a> {
    pub fn name(self) -> &'a str {
        let (Self::Ticked(name) | Self::Bare(name) | Self::Abstract(name)) = self;
        name
    }
}

/// `type … and …`
#[derive(Clone, Copy)]
pub(crate) struct TypeGroup<'a> {
    pub is_recursive: bool,
    pub declarations: &'a [TypeDeclaration<'a>],
}

#[derive(Clone, Copy)]
pub(crate) struct TypeDeclaration<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [TypeParameter<'a>],
    pub definition: TypeDefinition<'a>,
    /// Whether a value is represented by its only component, as `[@@unboxed]` asks.
    pub is_unboxed: bool,
}

/// A parameter of a declared type, with what is claimed of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct TypeParameter<'a> {
    /// None for `_`.
    pub name: Option<&'a str>,
    pub is_covariant: bool,
    pub is_contravariant: bool,
    pub is_injective: bool,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeDefinition<'a> {
    Abstract,
    Abbreviation(&'a Type<'a>),
    Variant(&'a [Constructor<'a>]),
    Record(&'a [FieldDeclaration<'a>]),
}

impl<'a> TypeDefinition<'a> {
    /// The types that are written in it.
    pub fn types(self) -> Vec<&'a Type<'a>> {
        match self {
            Self::Abstract => Vec::new(),
            Self::Abbreviation(ty) => vec![ty],
            Self::Variant(constructors) => {
                constructors.iter().flat_map(|it| it.arguments).collect()
            }
            Self::Record(fields) => fields.iter().map(|field| &field.ty).collect(),
        }
    }
}

/// `name of arguments`, for a variant or an exception.
#[derive(Clone, Copy)]
pub(crate) struct Constructor<'a> {
    pub name: Name<'a>,
    pub arguments: &'a [Type<'a>],
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct FieldDeclaration<'a> {
    pub name: Name<'a>,
    pub is_mutable: bool,
    pub ty: Type<'a>,
    pub span: Span,
}

/// `name : scheme`
#[derive(Clone, Copy)]
pub(crate) struct Typing<'a> {
    pub name: &'a str,
    pub scheme: Scheme<'a>,
}

/// An item of a signature.
#[derive(Clone, Copy)]
pub(crate) struct Specification<'a> {
    pub kind: SpecificationKind<'a>,
    /// The `where τ1 = … and τ2 = …` that follows an item too large to write out.
    pub abbreviations: &'a [Abbreviation<'a>],
}

#[derive(Clone, Copy)]
pub(crate) enum SpecificationKind<'a> {
    /// The name `-` stands for a bare expression.
    Value(Typing<'a>),
    /// A free variable of the program, with the type that was inferred for it.
    Assumed(Typing<'a>),
    Types(TypeGroup<'a>),
    Exception(Constructor<'a>),
    Open(Name<'a>),
}

/// `name = ty`
#[derive(Clone, Copy)]
pub(crate) struct Abbreviation<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
}

/// `left = right`, for a unifier.
#[derive(Clone, Copy)]
pub(crate) struct Equation<'a> {
    pub left: Type<'a>,
    pub right: Type<'a>,
}
