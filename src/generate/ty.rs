//! The types that programs are built for, and the one question asked of them: is this an instance?

use super::program::{Form, Name, Node};
use crate::kernel::certificate::{Certificate, Head, Type, TypeId};
use std::fmt;

/// The names of the types that programs declare.
pub(crate) const DECLARED: [Name; 3] = ["t", "d", "e"];

pub(crate) const TYPE_VARIABLES: [Name; 3] = ["a", "b", "c"];

/// A certificate's type with more nodes than this, as a tree, is not compared.
const LARGEST: usize = 2000;

/// A small type, as a tree. `->` and `*` are names like any other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ty {
    Var(u32),
    Con(Name, Vec<Ty>),
}

#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub quantifiers: Vec<u32>,
    pub body: Ty,
}

pub(crate) type Substitution = Vec<(u32, Ty)>;

impl Ty {
    pub fn constant(name: Name) -> Ty {
        Ty::Con(name, Vec::new())
    }

    /// This type as the argument of `name`, as in `int list`.
    pub fn under(&self, name: Name) -> Ty {
        Ty::Con(name, vec![self.clone()])
    }

    pub fn to(&self, result: &Ty) -> Ty {
        Ty::Con("->", vec![self.clone(), result.clone()])
    }

    pub fn as_arrow(&self) -> Option<(&Ty, &Ty)> {
        match self {
            Ty::Con("->", sides) => Some((&sides[0], &sides[1])),
            _ => None,
        }
    }

    pub fn is(&self, name: Name) -> bool {
        matches!(self, Ty::Con(head, _) if *head == name)
    }

    pub fn size(&self) -> usize {
        match self {
            Ty::Var(_) => 1,
            Ty::Con(_, arguments) => 1 + arguments.iter().map(Ty::size).sum::<usize>(),
        }
    }

    /// Whether any of its variables passes the test.
    pub fn mentions(&self, test: &impl Fn(u32) -> bool) -> bool {
        match self {
            Ty::Var(variable) => test(*variable),
            Ty::Con(_, arguments) => arguments.iter().any(|ty| ty.mentions(test)),
        }
    }

    /// Whether these variables are plainly covariant in it, without looking into declarations.
    pub fn is_covariant_in(&self, variables: &[u32]) -> bool {
        let absent = |ty: &Ty| !ty.mentions(&|v| variables.contains(&v));
        match self {
            Ty::Var(_) => true,
            Ty::Con("->", sides) => absent(&sides[0]) && sides[1].is_covariant_in(variables),
            Ty::Con("*" | "list" | "option" | "Lazy.t", arguments) => {
                arguments.iter().all(|ty| ty.is_covariant_in(variables))
            }
            Ty::Con(..) => absent(self),
        }
    }

    pub fn substitute(&self, images: &Substitution) -> Ty {
        match self {
            Ty::Var(v) => (images.iter().find(|image| image.0 == *v))
                .map_or(Ty::Var(*v), |image| image.1.clone()),
            Ty::Con(name, arguments) => Ty::Con(
                name,
                arguments.iter().map(|t| t.substitute(images)).collect(),
            ),
        }
    }

    /// Whether `images`, extended on the variables that are `open`, makes this type `target`.
    pub fn matches(
        &self,
        target: &Ty,
        open: &impl Fn(u32) -> bool,
        images: &mut Substitution,
    ) -> bool {
        match (self, target) {
            (Ty::Var(v), _) if open(*v) => match images.iter().find(|image| image.0 == *v) {
                Some((_, image)) => image == target,
                None => {
                    images.push((*v, target.clone()));
                    true
                }
            },
            (Ty::Con(f, xs), Ty::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                xs.iter().zip(ys).all(|(x, y)| x.matches(y, open, images))
            }
            _ => self == target,
        }
    }

    /// The type as a program writes it, given how to write its variables.
    pub fn written(&self, variable: &impl Fn(u32) -> Form) -> Node {
        match self {
            Ty::Var(v) => variable(*v).leaf(),
            Ty::Con(name, arguments) => Form::Type(name).of(Vec::from_iter(
                arguments.iter().map(|ty| ty.written(variable)),
            )),
        }
    }

    fn read(certificate: &Certificate, ty: TypeId, nodes: &mut usize) -> Option<Ty> {
        *nodes = nodes.checked_sub(1)?;
        let Type::Con(head, arguments) = &certificate[ty] else {
            return Some(Ty::Var(ty.0));
        };
        let name: Name = match head {
            Head::Arrow => "->",
            Head::Tuple => "*",
            Head::List => "list",
            Head::Array => "array",
            Head::Lazy => "Lazy.t",
            Head::Unit => "unit",
            Head::Bool => "bool",
            Head::Int => "int",
            Head::Float => "float",
            Head::Char => "char",
            Head::String => "string",
            Head::Exn => "exn",
            Head::Data(id) => (DECLARED.into_iter().chain(["ref", "option"]))
                .find(|name| **name == certificate[certificate[*id].name])?,
            _ => return None,
        };
        let read = |ty: &TypeId| crate::base::stack::deep(|| Ty::read(certificate, *ty, nodes));
        Some(Ty::Con(
            name,
            arguments.iter().map(read).collect::<Option<_>>()?,
        ))
    }
}

impl Scheme {
    pub fn plain(body: Ty) -> Scheme {
        let quantifiers: Vec<u32> = Vec::new();
        Scheme { quantifiers, body }
    }

    /// Quantifies those of `variables` that occur.
    pub fn over(variables: &[u32], body: Ty) -> Scheme {
        let occurs = |variable: &u32| body.mentions(&|v| v == *variable);
        let quantifiers: Vec<u32> = variables.iter().copied().filter(occurs).collect();
        Scheme { quantifiers, body }
    }

    /// A certificate's scheme, unless it is huge, cyclic or of a type that no program here has.
    pub fn read(certificate: &Certificate, scheme: TypeId) -> Option<Scheme> {
        let (quantifiers, body) = certificate.scheme(scheme);
        Some(Scheme {
            quantifiers: quantifiers.iter().map(|variable| variable.0).collect(),
            body: Ty::read(certificate, body, &mut { LARGEST })?,
        })
    }

    /// Whether `other` is an instance. A weak variable may stand for any type that is not
    /// quantified, but for the same one throughout a program: `weak` holds those settled so far.
    pub fn covers(&self, other: &Scheme, weak: &mut Substitution) -> bool {
        let mut images: Substitution = weak.clone();
        let matches: bool = self.body.matches(&other.body, &|_| true, &mut images);
        let mut new: Substitution = images.split_off(weak.len());
        new.retain(|(variable, _)| !self.quantifiers.contains(variable));
        let escapes = |(_, ty): &(u32, Ty)| ty.mentions(&|v| other.quantifiers.contains(&v));
        let covered: bool = matches && !new.iter().any(escapes);
        weak.extend(new);
        covered
    }
}

/// As a signature has it, but with one name for all the free variables.
impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |v: u32| match self.quantifiers.iter().position(|other| *other == v) {
            Some(position) => TYPE_VARIABLES[position],
            None => "_weak",
        };
        self.body.written(&|v| Form::TypeVar(name(v))).fmt(f)
    }
}
