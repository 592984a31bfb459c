//! What readers and printers must agree on about names.

use crate::kernel::certificate::Head;

/// The functions whose call counts as a value, since it cannot return.
pub(crate) const RAISING: [&str; 4] = [
    "raise",
    "raise_notrace",
    "Stdlib.raise",
    "Stdlib.raise_notrace",
];

/// A type of OCaml that needs no declaration.
#[derive(Clone, Copy)]
pub(crate) struct BuiltInType {
    pub name: &'static str,
    pub head: Head,
    pub arity: usize,
}

const fn built_in(name: &'static str, head: Head, arity: usize) -> BuiltInType {
    BuiltInType { name, head, arity }
}

pub(crate) const BUILT_IN_TYPES: [BuiltInType; 13] = [
    built_in("int", Head::Int, 0),
    built_in("bool", Head::Bool, 0),
    built_in("unit", Head::Unit, 0),
    built_in("string", Head::String, 0),
    built_in("list", Head::List, 1),
    built_in("float", Head::Float, 0),
    built_in("char", Head::Char, 0),
    built_in("array", Head::Array, 1),
    built_in("exn", Head::Exn, 0),
    built_in("lazy_t", Head::Lazy, 1),
    built_in("int32", Head::Int32, 0),
    built_in("int64", Head::Int64, 0),
    built_in("nativeint", Head::Nativeint, 0),
];

pub(crate) fn built_in_type(name: &str) -> Option<BuiltInType> {
    BUILT_IN_TYPES.into_iter().find(|ty| ty.name == name)
}

pub(crate) fn is_built_in_type(name: &str) -> bool {
    built_in_type(name).is_some()
}

/// `List.map` as `List` and `map`. The last name may be an operator, with dots of its own.
pub(crate) fn split_path(path: &str) -> (&str, &str) {
    let mut name: &str = path;
    while name.starts_with(char::is_uppercase)
        && let Some((_, rest)) = name.split_once('.')
    {
        name = rest;
    }
    let module: &str = &path[..path.len() - name.len()];
    (module.trim_end_matches('.'), name)
}

/// The words that OCaml reserves, and those that papers do.
const KEYWORDS: &str = "and as asr assert begin class constraint do done downto else end \
    exception exists external false fn for forall fun function functor if in include inherit \
    initializer land lazy let letrec lor lsl lsr lxor match method mod module mutable new nonrec \
    object of open or private rec sig struct then to true try type val virtual when while with";

/// Whether a text is a lower-case name that is a keyword in none of our dialects of ML.
pub(crate) fn is_name(text: &str) -> bool {
    let begins_name = |first: char| first.is_ascii_lowercase() || first == '_';
    let continues_name = |next: char| next.is_alphanumeric() || matches!(next, '_' | '\'');
    let is_reserved: bool = text == "_" || KEYWORDS.split(' ').any(|keyword| keyword == text);
    text.starts_with(begins_name) && text.chars().all(continues_name) && !is_reserved
}
