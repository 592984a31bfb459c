//! The types that programs are built for, and the one question asked of them: is this an instance?
//!
//! They are small trees, and share no code with the types of inference, which they are to judge.

use super::program::{Name, SchemeExpr, TYPE_VARIABLES, TypeExpr};
use std::collections::BTreeMap;
use std::fmt;

/// A type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ty {
    Variable(TypeVariable),
    Constructed { name: TypeName, arguments: Vec<Ty> },
}

/// A type variable, which is known by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TypeVariable(pub u32);

/// A type constructor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TypeName {
    Arrow,
    Tuple,
    List,
    Option,
    Ref,
    Array,
    Lazy,
    Unit,
    Bool,
    Int,
    Float,
    Char,
    String,
    Exn,
    /// A type that the program declares.
    Declared(Name),
}

/// The two sides of a function type.
#[derive(Clone, Copy)]
pub(crate) struct Arrow<'t> {
    pub parameter: &'t Ty,
    pub result: &'t Ty,
}

/// `∀ quantifiers. body`
#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub quantifiers: Vec<TypeVariable>,
    pub body: Ty,
}

/// What some variables stand for.
pub(crate) type Substitution = BTreeMap<TypeVariable, Ty>;

impl TypeName {
    /// The types that a program can name without declaring them.
    pub const STANDARD: [TypeName; 12] = [
        Self::List,
        Self::Option,
        Self::Ref,
        Self::Array,
        Self::Lazy,
        Self::Unit,
        Self::Bool,
        Self::Int,
        Self::Float,
        Self::Char,
        Self::String,
        Self::Exn,
    ];

    /// As a program writes it.
    pub fn spelling(self) -> Name {
        match self {
            Self::Arrow => "->",
            Self::Tuple => "*",
            Self::List => "list",
            Self::Option => "option",
            Self::Ref => "ref",
            Self::Array => "array",
            Self::Lazy => "Lazy.t",
            Self::Unit => "unit",
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Float => "float",
            Self::Char => "char",
            Self::String => "string",
            Self::Exn => "exn",
            Self::Declared(name) => name,
        }
    }

    /// The type that it makes of these arguments.
    pub fn of(self, arguments: impl Into<Vec<Ty>>) -> Ty {
        Ty::Constructed {
            name: self,
            arguments: arguments.into(),
        }
    }

    /// The same, as a program writes it.
    pub fn written(self, arguments: Vec<TypeExpr>) -> TypeExpr {
        match (self, &arguments[..]) {
            (Self::Arrow, [parameter, result]) => TypeExpr::Arrow {
                parameter: Box::new(parameter.clone()),
                result: Box::new(result.clone()),
            },
            (Self::Tuple, _) => TypeExpr::Tuple(arguments),
            _ => TypeExpr::Named {
                name: self.spelling(),
                arguments,
            },
        }
    }
}

impl Ty {
    pub const UNIT: Ty = Ty::constant(TypeName::Unit);
    pub const BOOL: Ty = Ty::constant(TypeName::Bool);
    pub const INT: Ty = Ty::constant(TypeName::Int);
    pub const EXN: Ty = Ty::constant(TypeName::Exn);

    /// A type with no arguments.
    pub const fn constant(name: TypeName) -> Ty {
        let arguments = Vec::new();
        Ty::Constructed { name, arguments }
    }

    /// `parameter -> result`
    pub fn arrow(parameter: &Ty, result: &Ty) -> Ty {
        TypeName::Arrow.of([parameter.clone(), result.clone()])
    }

    pub fn as_arrow(&self) -> Option<Arrow<'_>> {
        match self.arguments() {
            [parameter, result] if self.is(TypeName::Arrow) => Some(Arrow { parameter, result }),
            _ => None,
        }
    }

    /// Whether this is its outermost constructor.
    pub fn is(&self, wanted: TypeName) -> bool {
        matches!(self, Ty::Constructed { name, .. } if *name == wanted)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self, Ty::Variable(_))
    }

    /// The types directly inside it.
    pub fn arguments(&self) -> &[Ty] {
        match self {
            Ty::Variable(_) => &[],
            Ty::Constructed { arguments, .. } => arguments,
        }
    }

    /// How many constructors and variables it is written with.
    pub fn size(&self) -> usize {
        1 + self.arguments().iter().map(Ty::size).sum::<usize>()
    }

    /// Whether it has no variable.
    pub fn is_ground(&self) -> bool {
        !self.is_variable() && self.arguments().iter().all(Ty::is_ground)
    }

    /// Whether any of these variables occurs in it.
    pub fn mentions(&self, variables: &[TypeVariable]) -> bool {
        match self {
            Ty::Variable(variable) => variables.contains(variable),
            Ty::Constructed { arguments, .. } => arguments.iter().any(|ty| ty.mentions(variables)),
        }
    }

    /// Whether these variables are plainly covariant in it, without looking into declarations.
    pub fn is_covariant_in(&self, variables: &[TypeVariable]) -> bool {
        if let Some(Arrow { parameter, result }) = self.as_arrow() {
            return !parameter.mentions(variables) && result.is_covariant_in(variables);
        }
        match self {
            Ty::Variable(_) => true,
            Ty::Constructed {
                name: TypeName::Tuple | TypeName::List | TypeName::Option | TypeName::Lazy,
                arguments,
            } => arguments.iter().all(|ty| ty.is_covariant_in(variables)),
            Ty::Constructed { .. } => !self.mentions(variables),
        }
    }

    pub fn substitute(&self, images: &Substitution) -> Ty {
        match self {
            Ty::Variable(variable) => images.get(variable).unwrap_or(self).clone(),
            Ty::Constructed { name, arguments } => Ty::Constructed {
                name: *name,
                arguments: arguments.iter().map(|ty| ty.substitute(images)).collect(),
            },
        }
    }

    /// The substitution that makes this type `target`, if one that changes only the variables which
    /// are `flexible` does.
    pub fn matching(
        &self,
        target: &Ty,
        flexible: impl Fn(TypeVariable) -> bool,
    ) -> Option<Substitution> {
        let mut images = Substitution::new();
        self.extend_match(target, &flexible, &mut images)
            .then_some(images)
    }

    fn extend_match(
        &self,
        target: &Ty,
        flexible: &impl Fn(TypeVariable) -> bool,
        images: &mut Substitution,
    ) -> bool {
        match self {
            Ty::Variable(variable) if flexible(*variable) => {
                images.entry(*variable).or_insert_with(|| target.clone()) == target
            }
            Ty::Variable(_) => self == target,
            Ty::Constructed { name, arguments } => {
                let mut pairs = arguments.iter().zip(target.arguments());
                target.is(*name)
                    && arguments.len() == target.arguments().len()
                    && pairs.all(|(own, other)| own.extend_match(other, flexible, images))
            }
        }
    }

    /// The type as a program writes it, with `'a`, `'b` and `'c` for the variables that are
    /// `named`, and `_` for any other.
    pub fn written(&self, named: &[TypeVariable]) -> TypeExpr {
        self.written_with(named, &TypeExpr::Wildcard)
    }

    fn written_with(&self, named: &[TypeVariable], unnamed: &TypeExpr) -> TypeExpr {
        match self {
            Ty::Variable(variable) => match named.iter().position(|other| other == variable) {
                Some(position) => TypeExpr::Variable(TYPE_VARIABLES[position]),
                None => unnamed.clone(),
            },
            Ty::Constructed { name, arguments } => name.written(
                arguments
                    .iter()
                    .map(|ty| ty.written_with(named, unnamed))
                    .collect(),
            ),
        }
    }
}

impl Scheme {
    /// A scheme with no quantifier.
    pub fn monomorphic(body: Ty) -> Scheme {
        let quantifiers = Vec::new();
        Scheme { quantifiers, body }
    }

    /// Quantifies those of `variables` that occur in `body`.
    pub fn over(variables: &[TypeVariable], body: Ty) -> Scheme {
        let mut quantifiers: Vec<TypeVariable> = variables.to_vec();
        quantifiers.retain(|variable| body.mentions(&[*variable]));
        Scheme { quantifiers, body }
    }

    /// The scheme as an annotation writes it.
    pub fn written(&self) -> SchemeExpr {
        SchemeExpr {
            quantifiers: TYPE_VARIABLES[..self.quantifiers.len()].to_vec(),
            body: self.body.written(&self.quantifiers),
        }
    }

    /// Whether `other` is an instance of this scheme, which is that of a top-level value.
    ///
    /// A free variable here is weak: it may stand for any type that `other` does not quantify, but
    /// for the same one throughout the program. `weak` holds those that are settled so far.
    pub fn has_instance(&self, other: &Scheme, weak: &mut Substitution) -> bool {
        let Some(images) = self.body.matching(&other.body, |_| true) else {
            return false;
        };
        for (variable, image) in images {
            if self.quantifiers.contains(&variable) {
                continue;
            }
            let settled: &Ty = weak.entry(variable).or_insert_with(|| image.clone());
            if *settled != image || image.mentions(&other.quantifiers) {
                return false;
            }
        }
        true
    }
}

/// As a signature has it, but with one name for all the free variables.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let weak = TypeExpr::Variable("_weak");
        self.body.written_with(&self.quantifiers, &weak).fmt(f)
    }
}
