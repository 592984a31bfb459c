//! Written types: those of the prelude, of `--assume`, of `--expect` and of outlines.

use super::data::Datum;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::derived::BASE_TYPES;
use crate::syntax::tree::{
    Abbreviation, Path, Quantifier, Scheme, Specification, SpecificationKind, Type, TypeKind,
    Typing,
};
use bumpalo::Bump;

/// What a `typing` of the grammar says, and the name that it says it of.
pub(super) fn specification<'a>(
    typing: &Datum<'a>,
    arena: &'a Bump,
) -> Result<(&'a Datum<'a>, Specification<'a>), Error> {
    // `assume : T` is about a variable of that name. What can follow its type is a list.
    let assumed: Option<&[Datum]> = typing
        .after_keyword("assume")
        .filter(|rest| matches!(rest, [name, _, ..] if name.word().is_some()));
    let Some([name, written, definitions @ ..]) = assumed.or(typing.list()) else {
        return Err(typing.expected("I : T"));
    };
    let typing = Typing {
        name: name.word().unwrap_or_default(),
        scheme: scheme(written, arena)?,
    };
    let mut abbreviations: Vec<Abbreviation> = Vec::new();
    for definition in definitions {
        if let Some([name, meaning]) = definition.list() {
            abbreviations.push(Abbreviation {
                name: name.word().unwrap_or_default(),
                ty: ty(meaning, arena)?,
            });
        }
    }
    let specification = Specification {
        kind: match assumed {
            Some(_) => SpecificationKind::Assumed(typing),
            None => SpecificationKind::Value(typing),
        },
        abbreviations: arena.alloc_slice_copy(&abbreviations),
    };
    Ok((name, specification))
}

/// `(generic (I ...) T)`, or a type.
pub(super) fn scheme<'a>(datum: &Datum<'a>, arena: &'a Bump) -> Result<Scheme<'a>, Error> {
    let Some(parts) = datum.after_keyword("generic") else {
        return ty(datum, arena).map(Scheme::without_quantifiers);
    };
    let [variables, body] = parts else {
        return Err(datum.expected("(generic (I ...) T)"));
    };
    let names: &[Datum] = variables
        .list()
        .ok_or_else(|| variables.expected("(I ...)"))?;
    let quantifiers: Vec<Quantifier> = names.iter().map(quantifier).collect::<Result<_, _>>()?;
    Ok(Scheme {
        quantifiers: arena.alloc_slice_copy(&quantifiers),
        body: ty(body, arena)?,
        span: datum.span,
    })
}

fn quantifier<'a>(datum: &Datum<'a>) -> Result<Quantifier<'a>, Error> {
    let is_base_type = |word: &str| BASE_TYPES.iter().any(|(name, _)| *name == word);
    match datum.word() {
        Some(word) if !is_base_type(word) => Ok(Quantifier::Bare(word)),
        _ => Err(datum.expected("a type variable")),
    }
}

fn types<'a>(data: &[Datum<'a>], arena: &'a Bump) -> Result<&'a [Type<'a>], Error> {
    let mut types: Vec<Type> = Vec::new();
    for datum in data {
        types.push(ty(datum, arena)?);
    }
    Ok(arena.alloc_slice_copy(&types))
}

fn ty<'a>(datum: &Datum<'a>, arena: &'a Bump) -> Result<Type<'a>, Error> {
    let span: Span = datum.span;
    let kind: TypeKind = match (datum.word(), datum.list()) {
        (Some(word), _) => TypeKind::Named {
            name: Path::unqualified(word, span),
            arguments: &[],
        },
        (_, Some([head, parts @ ..])) => deep(|| compound_type(head, parts, datum, arena))?,
        _ => return Err(datum.expected("a type")),
    };
    Ok(Type { kind, span })
}

/// The type that the list `whole`, which is `(head parts ...)`, stands for.
fn compound_type<'a>(
    head: &Datum<'a>,
    parts: &[Datum<'a>],
    whole: &Datum,
    arena: &'a Bump,
) -> Result<TypeKind<'a>, Error> {
    let word: &str = head.word().unwrap_or_default();
    let applied = |name: &'static str, arity: usize| {
        if parts.len() != arity {
            return Err(whole.expected(&format!("({word}{})", " T".repeat(arity))));
        }
        Ok(TypeKind::Named {
            name: Path::unqualified(name, head.span),
            arguments: types(parts, arena)?,
        })
    };
    match (word, parts) {
        ("->", [parameters, result]) if let Some(parameters) = parameters.list() => {
            let parameters: &[Type] = types(parameters, arena)?;
            Ok(procedure(parameters, ty(result, arena)?, arena))
        }
        ("->", _) => Err(whole.expected("(-> (T ...) T)")),
        ("generic", _) => Err(Error::ill_typed(
            whole.span,
            "a schema cannot stand inside a type",
        )),
        ("recof", [variable, body]) => Ok(TypeKind::Recursive {
            variables: arena.alloc([quantifier(variable)?]),
            body: arena.alloc(ty(body, arena)?),
        }),
        ("tupleof" | "tuple-of", _) => types(parts, arena).map(TypeKind::Tuple),
        ("listof" | "list-of", _) => applied("listof", 1),
        ("pairof" | "pair-of", _) => applied("pairof", 2),
        ("cellof" | "cell-of", _) => applied("cellof", 1),
        ("commof" | "comm-of", _) => applied("commof", 1),
        _ => Err(head.expected("->, pairof, listof, cellof, tupleof or commof")),
    }
}

/// A procedure takes one tuple, so `(-> (int int) int)` is an arrow from a pair, and procedures of
/// different arities have different types.
pub(super) fn procedure<'a>(
    parameters: &'a [Type<'a>],
    result: Type<'a>,
    arena: &'a Bump,
) -> TypeKind<'a> {
    let parameter = Type {
        kind: TypeKind::Tuple(parameters),
        span: result.span,
    };
    TypeKind::Arrow {
        parameter: arena.alloc(parameter),
        result: arena.alloc(result),
    }
}
