//! The standard modules, and where in its signature file each name is defined.
//!
//! A signature file has one item a line and writes every type by its full name, so that an item can
//! be read alone. A last line `(* lacks … *)` names the module's values that need labels or format
//! strings.

use crate::syntax::prelude::{ModuleId, Namespace};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// A row of [`MODULES`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Module(usize);

struct Description {
    name: &'static str,
    /// None if the prelude has only the module's type `t`, which other modules mention.
    signature: Option<&'static str>,
}

const fn complete(name: &'static str, signature: &'static str) -> Description {
    let signature: Option<&str> = Some(signature);
    Description { name, signature }
}

const fn opaque(name: &'static str) -> Description {
    let signature: Option<&str> = None;
    Description { name, signature }
}

const MODULES: [Description; 23] = [
    complete("Stdlib", include_str!("stdlib.mli")),
    complete("", include_str!("paper.mli")),
    complete("Array", include_str!("array.mli")),
    complete("Bool", include_str!("bool.mli")),
    complete("Buffer", include_str!("buffer.mli")),
    complete("Bytes", include_str!("bytes.mli")),
    complete("Char", include_str!("char.mli")),
    complete("Either", include_str!("either.mli")),
    complete("Float", include_str!("float.mli")),
    complete("Fun", include_str!("fun.mli")),
    complete("Hashtbl", include_str!("hashtbl.mli")),
    complete("Int", include_str!("int.mli")),
    complete("Lazy", include_str!("lazy.mli")),
    complete("List", include_str!("list.mli")),
    complete("Option", include_str!("option.mli")),
    complete("Queue", include_str!("queue.mli")),
    complete("Random", include_str!("random.mli")),
    complete("Result", include_str!("result.mli")),
    complete("Seq", include_str!("seq.mli")),
    complete("Stack", include_str!("stack.mli")),
    complete("String", include_str!("string.mli")),
    opaque("Random.State"),
    opaque("Uchar"),
];

/// What stdlib.mli defines although it belongs to the language, and not to the module `Stdlib`.
const PREDEFINED: [&str; 4] = ["option", "None", "Some", "bytes"];

/// The line that defines each name of a module.
type Index = FxHashMap<(Namespace, &'static str), &'static str>;

impl Module {
    pub const STDLIB: Self = Self(0);
    /// What papers take for granted beyond OCaml's standard values. It has no name.
    pub const PAPER: Self = Self(1);

    pub fn find(path: &str) -> Option<Self> {
        let name: &str = match path.strip_prefix("Stdlib.").unwrap_or(path) {
            "Pervasives" => "Stdlib",
            name => name,
        };
        MODULES.iter().position(|it| it.name == name).map(Self)
    }

    pub(super) fn from_id(id: ModuleId) -> Self {
        Self(usize::from(id.0))
    }

    pub(super) fn id(self) -> ModuleId {
        ModuleId(self.0 as u8)
    }

    /// Those that a program can open.
    pub fn all() -> impl Iterator<Item = Self> {
        let modules = (0..MODULES.len()).map(Self);
        modules.filter(|module| module.is_complete() && *module != Self::PAPER)
    }

    pub fn name(self) -> &'static str {
        MODULES[self.0].name
    }

    pub fn is_complete(self) -> bool {
        MODULES[self.0].signature.is_some()
    }

    /// The name by which a certificate knows a type, a constructor or a field of this module.
    pub fn qualify(self, name: &str) -> String {
        match self {
            Self::PAPER if name == "sum" => "+".into(),
            Self::PAPER | Self::STDLIB => name.into(),
            _ => format!("{}.{name}", self.name()),
        }
    }

    fn lines(self) -> std::str::Lines<'static> {
        MODULES[self.0].signature.unwrap_or("type t").lines()
    }

    /// The names of one kind that its signature defines, in order.
    pub fn names(self, namespace: Namespace) -> impl Iterator<Item = &'static str> {
        let definitions = self.lines().flat_map(definitions);
        definitions.filter_map(move |(kind, name)| (kind == namespace).then_some(name))
    }

    /// The line that defines a name.
    pub fn line(self, namespace: Namespace, name: &str) -> Option<&'static str> {
        static INDEXES: [OnceLock<Index>; MODULES.len()] =
            [const { OnceLock::new() }; MODULES.len()];
        let index: &FxHashMap<(Namespace, &str), &'static str> =
            INDEXES[self.0].get_or_init(|| {
                let entries = |line| definitions(line).into_iter().map(move |key| (key, line));
                self.lines().flat_map(entries).collect()
            });
        index.get(&(namespace, name)).copied()
    }

    /// Whether a name of its signature can be reached through it, by a path or by `open`.
    pub fn exports(self, name: &str) -> bool {
        self != Self::STDLIB || !PREDEFINED.contains(&name)
    }

    /// The constructors of the type that this module gives another name.
    pub fn repeated_constructors(self) -> &'static [&'static str] {
        match self.name() {
            "Bool" => &["true", "false"],
            "List" => &["[]", "(::)"],
            "Option" => &["None", "Some"],
            "Result" => &["Ok", "Error"],
            "Float" => &[
                "FP_normal",
                "FP_subnormal",
                "FP_zero",
                "FP_infinite",
                "FP_nan",
            ],
            _ => &[],
        }
    }

    /// The modules inside it, which hide their namesakes once it is opened.
    pub fn submodules(self) -> Vec<&'static str> {
        match self.name() {
            "Stdlib" => Self::all().map(Self::name).collect(),
            "Float" => vec!["Array"],
            "Random" => vec!["State"],
            _ => Vec::new(),
        }
    }

    /// The values that OCaml's module has and this one lacks.
    pub fn lacking_values(self) -> impl Iterator<Item = &'static str> {
        let last_line: &str = self.lines().next_back().unwrap_or_default();
        let names: Option<&str> = last_line
            .strip_prefix("(* lacks ")
            .and_then(|rest| rest.strip_suffix(" *)"));
        names.unwrap_or_default().split_whitespace()
    }
}

/// The name of the type that a line declares.
pub(super) fn declared_type(line: &str) -> Option<&str> {
    let head: &str = line.split_once(" = ").map_or(line, |(head, _)| head);
    head.strip_prefix("type ")?.rsplit(' ').next()
}

/// The names that a line defines.
fn definitions(line: &str) -> Vec<(Namespace, &str)> {
    if let Some(("val" | "exception", rest)) = line.split_once(' ') {
        let name: Option<&str> = first_word(rest.trim_start_matches("( "));
        return Vec::from_iter(name.map(|name| (Namespace::Value, name)));
    }
    let mut names = Vec::from_iter(declared_type(line).map(|name| (Namespace::Type, name)));
    let body: &str = line.split_once(" = ").map_or("", |(_, body)| body);
    if let Some(fields) = body.strip_prefix('{') {
        let fields = fields.split(';').filter_map(first_word);
        names.extend(fields.map(|name| (Namespace::Field, name)));
    } else if body.starts_with(char::is_uppercase) {
        let constructors = body.split('|').filter_map(first_word);
        names.extend(constructors.map(|name| (Namespace::Value, name)));
    }
    names
}

fn first_word(text: &str) -> Option<&str> {
    text.split_whitespace().find(|word| *word != "mutable")
}
