//! What readers and printers must agree on about names.

use crate::kernel::certificate::Head;

/// The functions whose call counts as a value, since it cannot return.
pub(crate) const RAISING: [&str; 3] = ["raise", "raise_notrace", "Stdlib.raise"];

/// The types that need no declaration, each with its number of arguments.
pub(crate) const BUILT_IN: [(&str, Head, usize); 13] = [
    ("int", Head::Int, 0),
    ("bool", Head::Bool, 0),
    ("unit", Head::Unit, 0),
    ("string", Head::String, 0),
    ("list", Head::List, 1),
    ("float", Head::Float, 0),
    ("char", Head::Char, 0),
    ("array", Head::Array, 1),
    ("exn", Head::Exn, 0),
    ("lazy_t", Head::Lazy, 1),
    ("int32", Head::Int32, 0),
    ("int64", Head::Int64, 0),
    ("nativeint", Head::Nativeint, 0),
];

pub(crate) fn is_built_in_type(text: &str) -> bool {
    BUILT_IN.iter().any(|(name, ..)| *name == text)
}

/// `List.map` as `List` and `map`; an operator may have dots of its own.
pub(crate) fn split_path(text: &str) -> (&str, &str) {
    let mut rest: &str = text;
    while let Some((_, after)) = rest
        .split_once('.')
        .filter(|_| rest.starts_with(char::is_uppercase))
    {
        rest = after;
    }
    (text[..text.len() - rest.len()].trim_end_matches('.'), rest)
}

/// The words that OCaml reserves, and those that papers do.
const KEYWORDS: &str = "and as asr assert begin class constraint do done downto else end \
    exception exists external false fn for forall fun function functor if in include inherit \
    initializer land lazy let letrec lor lsl lsr lxor match method mod module mutable new nonrec \
    object of open or private rec sig struct then to true try type val virtual when while with";

/// Whether a text is a lower-case name that is a keyword in none of our dialects of ML.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
        && text != "_"
        && !KEYWORDS.split(' ').any(|keyword| keyword == text)
}
