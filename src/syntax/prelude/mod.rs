//! The signatures of the standard values, and how to find one.
//!
//! A signature file has one item a line and writes every type by its full name, so an item can be
//! read alone. A program thus pays only for the items that it uses. A last line `(* lacks … *)`
//! names the module's values that need labels or format strings.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Module(u8);

const MODULES: [(&str, &str); 23] = [
    ("Stdlib", include_str!("stdlib.mli")),
    ("", include_str!("paper.mli")),
    ("Array", include_str!("array.mli")),
    ("Bool", include_str!("bool.mli")),
    ("Buffer", include_str!("buffer.mli")),
    ("Bytes", include_str!("bytes.mli")),
    ("Char", include_str!("char.mli")),
    ("Either", include_str!("either.mli")),
    ("Float", include_str!("float.mli")),
    ("Fun", include_str!("fun.mli")),
    ("Hashtbl", include_str!("hashtbl.mli")),
    ("Int", include_str!("int.mli")),
    ("Lazy", include_str!("lazy.mli")),
    ("List", include_str!("list.mli")),
    ("Option", include_str!("option.mli")),
    ("Queue", include_str!("queue.mli")),
    ("Random", include_str!("random.mli")),
    ("Result", include_str!("result.mli")),
    ("Seq", include_str!("seq.mli")),
    ("Stack", include_str!("stack.mli")),
    ("String", include_str!("string.mli")),
    // Of these two the prelude has only the type, which the values of other modules mention.
    ("Random.State", include_str!("opaque.mli")),
    ("Uchar", include_str!("opaque.mli")),
];
const COMPLETE: usize = MODULES.len() - 2;

/// The kinds of name, which do not hide one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    /// Values, and constructors and exceptions too, which differ from them by their capital.
    Value,
    Field,
    Type,
}

impl Module {
    pub const STDLIB: Self = Self(0);
    /// What papers take for granted beyond OCaml's standard values.
    pub const PAPER: Self = Self(1);

    pub fn find(path: &str) -> Option<Self> {
        let path: &str = match path.strip_prefix("Stdlib.").unwrap_or(path) {
            "Pervasives" => "Stdlib",
            path => path,
        };
        MODULES
            .iter()
            .position(|(name, _)| *name == path)
            .map(|i| Self(i as u8))
    }

    /// Those that a program can name.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..COMPLETE as u8)
            .map(Self)
            .filter(|module| *module != Self::PAPER)
    }

    pub fn name(self) -> &'static str {
        MODULES[usize::from(self.0)].0
    }

    /// The name by which a certificate knows an item of this module.
    pub fn qualify(self, name: &str) -> String {
        match self {
            Self::PAPER if name == "sum" => "+".into(),
            Self::PAPER | Self::STDLIB => name.into(),
            _ => format!("{}.{name}", self.name()),
        }
    }

    fn lines(self) -> std::str::Lines<'static> {
        MODULES[usize::from(self.0)].1.lines()
    }

    /// Every name of one kind, with the line that defines it.
    pub fn items(self, space: Space) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.lines()
            .flat_map(move |line| names(line, space).map(move |name| (name, line)))
    }

    /// The line that defines a name.
    pub fn item(self, space: Space, name: &str) -> Option<&'static str> {
        let mut candidates = self.lines().filter(|line| line.contains(name));
        candidates.find(|line| names(line, space).any(|found| found == name))
    }

    /// The values that OCaml's module has and this one lacks.
    pub fn lacking(self) -> impl Iterator<Item = &'static str> {
        let last = self
            .lines()
            .next_back()
            .and_then(|line| line.strip_prefix("(* lacks "));
        last.unwrap_or("")
            .split(' ')
            .filter(|word| !matches!(*word, "" | "*)"))
    }

    /// Whether a name that is missing here may yet exist in OCaml.
    pub fn lacks(self, name: &str) -> bool {
        usize::from(self.0) >= COMPLETE || self.lacking().any(|lacking| lacking == name)
    }
}

fn names(line: &'static str, space: Space) -> impl Iterator<Item = &'static str> {
    let (head, body) = line.split_once(" = ").unwrap_or((line, ""));
    let (one, several): (Option<&str>, &str) = match (line.split_once(' '), space) {
        (Some(("val" | "exception", rest)), Space::Value) => {
            (rest.trim_start_matches("( ").split(' ').next(), "")
        }
        (Some(("type", _)), Space::Type) => (head.rsplit(' ').next(), ""),
        (Some(("type", _)), Space::Value) if body.starts_with(char::is_uppercase) => (None, body),
        (Some(("type", _)), Space::Field) if body.starts_with('{') => (None, &body[1..]),
        _ => (None, ""),
    };
    let members = several.split(['|', ';']);
    one.into_iter()
        .chain(members.filter_map(|m| m.split_whitespace().find(|w| *w != "mutable")))
}

pub(crate) fn is_standard_exception(name: &str) -> bool {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let lines = Module::STDLIB
            .lines()
            .filter(|line| line.starts_with("exception "));
        lines.flat_map(|line| names(line, Space::Value)).collect()
    });
    NAMES.contains(&name)
}

pub(crate) type Namespace = Space;
