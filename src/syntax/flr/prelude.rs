//! The standard names of FL/R, and the constants that its forms are typed as.
//!
//! Those of prelude.flri have one scheme each. A form with any number of parts has a constant for
//! each number, such as `#begin/3`, whose scheme is made here.

use super::data::{Rule, read};
use super::types::{procedure, specification};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::derived::{BASE_TYPES, PRIMOP};
use crate::kernel::certificate::Head;
use crate::syntax::front_end::Source;
use crate::syntax::prelude::{Entry, Namespace, Prelude, Query, Reading, Standard};
use crate::syntax::tree::{
    Name, Path, Scheme, SpecificationKind, Type, TypeDeclaration, TypeDefinition, TypeGroup,
    TypeKind, TypeParameter, Typing,
};
use bumpalo::Bump;
use std::sync::LazyLock;

pub(super) struct FlrPrelude;

/// The prelude is read under the usual limits, however low those of the program are.
static PRELUDE_OPTIONS: LazyLock<Options> = LazyLock::new(Options::default);

/// A line of prelude.flri.
struct Item {
    name: &'static str,
    is_primitive: bool,
    /// `name : scheme`
    typing: &'static str,
}

fn items() -> impl Iterator<Item = Item> {
    let lines = include_str!("prelude.flri").lines();
    lines
        .filter(|line| !line.starts_with(';'))
        .filter_map(|line| {
            let (kind, typing) = line.split_once(' ')?;
            let (name, _) = typing.split_once(' ')?;
            Some(Item {
                name,
                is_primitive: kind == "primitive",
                typing,
            })
        })
}

/// The names that `primop` reaches.
pub(super) fn primitives() -> impl Iterator<Item = &'static str> {
    items().filter(|it| it.is_primitive).map(|it| it.name)
}

impl Prelude for FlrPrelude {
    fn find(&self, query: Query) -> Result<Option<Standard>, Error> {
        Ok(match query.namespace {
            Namespace::Value => find_value(query.name),
            Namespace::Type => find_type(query.name),
            Namespace::Field | Namespace::Module => None,
        })
    }

    fn read<'a>(&self, request: Reading<'a>) -> Result<SpecificationKind<'a>, Error> {
        let Reading { entry, arena, .. } = request;
        if let Some(parameters) = abstract_type_parameters(&entry.name) {
            return Ok(abstract_type(
                &entry.name,
                arena.alloc_slice_copy(&parameters),
                arena,
            ));
        }
        if let Some(family) = Family::of(&entry.name) {
            if family.variable_count() > request.room {
                let limit: usize = request.options.limits.types;
                return Err(limits::passed("types", limit, "the size of this").at(request.span));
            }
            return Ok(SpecificationKind::Value(Typing {
                name: &entry.name,
                scheme: Scheme::without_quantifiers(family.ty(arena)),
            }));
        }
        let source = Source {
            text: entry.line,
            options: &PRELUDE_OPTIONS,
            bound_keywords: &[],
            is_outline: false,
        };
        let (_, specification) = specification(&read(Rule::typings, source, arena)?[0], arena)?;
        Ok(specification.kind)
    }

    fn names(&self, namespace: Namespace) -> Vec<&'static str> {
        if namespace != Namespace::Value {
            return Vec::new();
        }
        let names = items().map(|item| item.name);
        names.filter(|name| !name.starts_with('#')).collect()
    }
}

fn find_value(name: &str) -> Option<Standard> {
    let item: Option<Item> = match name.strip_prefix(PRIMOP) {
        Some(primitive) => items().find(|item| item.is_primitive && item.name == primitive),
        None => items().find(|item| item.name == name),
    };
    let line: &str = match item {
        Some(item) => item.typing,
        None => Family::of(name).map(|_| "")?,
    };
    let name: String = name.into();
    Some(Standard::Value {
        entry: Entry { name, line },
        primitive: None,
    })
}

fn find_type(name: &str) -> Option<Standard> {
    if let Some(&(_, head)) = BASE_TYPES.iter().find(|(base, _)| *base == name) {
        return Some(Standard::BuiltInType { head, arity: 0 });
    }
    if name == "listof" {
        let head = Head::List;
        return Some(Standard::BuiltInType { head, arity: 1 });
    }
    abstract_type_parameters(name)?;
    let name: String = name.into();
    Some(Standard::Type(Entry { name, line: "" }))
}

/// The parameters of a type that the kernel does not have built in.
fn abstract_type_parameters(name: &str) -> Option<Vec<TypeParameter<'static>>> {
    let invariant = TypeParameter::default();
    let covariant = TypeParameter {
        is_covariant: true,
        ..invariant
    };
    match name {
        "pairof" => Some(vec![covariant, covariant]),
        "cellof" | "commof" => Some(vec![invariant]),
        _ => None,
    }
}

fn abstract_type<'a>(
    name: &'a str,
    parameters: &'a [TypeParameter<'a>],
    arena: &'a Bump,
) -> SpecificationKind<'a> {
    let declaration = TypeDeclaration {
        name: Name {
            text: name,
            span: Span::default(),
        },
        parameters,
        definition: TypeDefinition::Abstract,
        is_unboxed: false,
    };
    SpecificationKind::Types(TypeGroup {
        is_recursive: false,
        declarations: arena.alloc([declaration]),
    })
}

/// The constant of a form that has any number of parts.
#[derive(Clone, Copy)]
enum Family {
    /// `#begin/n : (-> (T₁ … Tₙ) Tₙ)`
    Begin { count: usize },
    /// `#tuple/n : (-> (T₁ … Tₙ) (tupleof T₁ … Tₙ))`
    Tuple { size: usize },
    /// `#tuple-ref/i/n : (-> ((tupleof T₁ … Tₙ)) Tᵢ)`
    TupleRef { index: usize, size: usize },
    /// `#go/m/n : (-> ((-> ((commof S₁) … (commof Sₘ)) (tupleof T₁ … Tₙ))) T₁)`
    Go { channels: usize, threads: usize },
}

impl Family {
    fn of(name: &str) -> Option<Self> {
        let (form, numbers) = name.split_once('/')?;
        let numbers = numbers.split('/').map(|number| number.parse().ok());
        Some(
            match (form, &numbers.collect::<Option<Vec<usize>>>()?[..]) {
                ("#begin", &[count]) if count > 0 => Self::Begin { count },
                ("#tuple", &[size]) => Self::Tuple { size },
                ("#tuple-ref", &[index, size]) if (1..=size).contains(&index) => {
                    Self::TupleRef { index, size }
                }
                ("#go", &[channels, threads]) if threads > 0 => Self::Go { channels, threads },
                _ => return None,
            },
        )
    }

    fn variable_count(self) -> usize {
        match self {
            Self::Begin { count } => count,
            Self::Tuple { size } | Self::TupleRef { size, .. } => size,
            Self::Go { channels, threads } => channels.saturating_add(threads),
        }
    }

    fn ty(self, arena: &Bump) -> Type<'_> {
        let variable = |number: usize| nowhere(TypeKind::Numbered(number));
        let all: &[Type] = arena.alloc_slice_fill_with(self.variable_count(), variable);
        let tuple = |components| nowhere(TypeKind::Tuple(components));
        nowhere(match self {
            Self::Begin { count } => procedure(all, all[count - 1], arena),
            Self::Tuple { .. } => procedure(all, tuple(all), arena),
            Self::TupleRef { index, .. } => {
                procedure(arena.alloc([tuple(all)]), all[index - 1], arena)
            }
            Self::Go { channels, .. } => {
                let (messages, results) = all.split_at(channels);
                let channels: &[Type] = arena.alloc_slice_fill_iter(messages.iter().map(channel));
                let body: Type = nowhere(procedure(channels, tuple(results), arena));
                procedure(arena.alloc([body]), results[0], arena)
            }
        })
    }
}

/// `(commof T)`
fn channel<'a>(message: &'a Type<'a>) -> Type<'a> {
    nowhere(TypeKind::Named {
        name: Path::unqualified("commof", Span::default()),
        arguments: std::slice::from_ref(message),
    })
}

/// A type that is written in no text.
fn nowhere(kind: TypeKind<'_>) -> Type<'_> {
    let span = Span::default();
    Type { kind, span }
}
