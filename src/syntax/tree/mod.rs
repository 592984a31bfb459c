//! The syntax tree, which every front end builds and `resolve` reads.
//!
//! It says what was written, and where. No name in it has been looked up. Its nodes live in an
//! arena and borrow their texts from the source, so a node is copied freely and never dropped.

mod names;
mod terms;
mod types;

pub(super) use names::{Name, Path};
pub(super) use terms::{
    Binding, Case, Definitions, Expression, ExpressionKind, Field, ForLoop, OperatorBinding,
    Parameter, Pattern, PatternKind, Phrase, PhraseKind, Primitive,
};
pub(super) use types::{
    Abbreviation, Constructor, Equation, FieldDeclaration, Quantifier, Scheme, Specification,
    SpecificationKind, Type, TypeDeclaration, TypeDefinition, TypeGroup, TypeKind, TypeParameter,
    Typing,
};
