//! The types of a certificate as the fuzzer's own trees, which its own matcher compares.

use crate::base::stack::deep;
use crate::generate::program::DECLARED_TYPES;
use crate::generate::ty::{Scheme, Ty, TypeName, TypeVariable};
use crate::kernel::certificate::{Certificate, Head, Type, TypeId};

/// The size of the largest tree that is made. A shared type can be exponentially larger as a tree
/// than as rows, and a recursive one is endless.
const LARGEST: usize = 2000;

/// A variable is known by its row.
pub(super) fn variable(row: TypeId) -> TypeVariable {
    TypeVariable(row.0)
}

/// A scheme, unless its body cannot be read by [`ty`].
pub(super) fn scheme(certificate: &Certificate, scheme: TypeId) -> Option<Scheme> {
    let (quantifiers, body) = certificate.scheme(scheme);
    Some(Scheme {
        quantifiers: quantifiers.iter().copied().map(variable).collect(),
        body: ty(certificate, body)?,
    })
}

/// A type, unless it is huge, is recursive, or has a constructor that no generated program has.
pub(super) fn ty(certificate: &Certificate, ty: TypeId) -> Option<Ty> {
    let mut size_left: usize = LARGEST;
    tree(certificate, ty, &mut size_left)
}

fn tree(certificate: &Certificate, ty: TypeId, size_left: &mut usize) -> Option<Ty> {
    *size_left = size_left.checked_sub(1)?;
    let Type::Con(head, arguments) = &certificate[ty] else {
        return Some(Ty::Variable(variable(ty)));
    };
    let arguments: Option<Vec<Ty>> = arguments
        .iter()
        .map(|argument| deep(|| tree(certificate, *argument, size_left)))
        .collect();
    Some(type_name(certificate, *head)?.of(arguments?))
}

fn type_name(certificate: &Certificate, head: Head) -> Option<TypeName> {
    Some(match head {
        Head::Arrow => TypeName::Arrow,
        Head::Tuple => TypeName::Tuple,
        Head::List => TypeName::List,
        Head::Array => TypeName::Array,
        Head::Lazy => TypeName::Lazy,
        Head::Unit => TypeName::Unit,
        Head::Bool => TypeName::Bool,
        Head::Int => TypeName::Int,
        Head::Float => TypeName::Float,
        Head::Char => TypeName::Char,
        Head::String => TypeName::String,
        Head::Exn => TypeName::Exn,
        Head::Data(data) => match &certificate[certificate[data].name] {
            "ref" => TypeName::Ref,
            "option" => TypeName::Option,
            name => TypeName::Declared(DECLARED_TYPES.into_iter().find(|known| *known == name)?),
        },
        Head::Int32 | Head::Int64 | Head::Nativeint | Head::Symbol => return None,
    })
}
