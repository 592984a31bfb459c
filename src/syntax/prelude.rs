//! What `resolve` asks of a language's standard names.
//!
//! Finding an item is cheap, and reading its signature is a separate step. A program thus pays
//! only for the items that it uses, and its certificate assumes only those.

use super::tree::{Name, Path, Primitive, SpecificationKind};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::kernel::certificate::Head;
use bumpalo::Bump;

/// The kinds of name, which do not hide one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    /// Values, and constructors and exceptions too.
    Value,
    Field,
    Type,
    Module,
}

impl Namespace {
    pub const COUNT: usize = 4;
}

/// A module of a prelude, by that prelude's own numbering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ModuleId(pub u8);

/// What a standard name stands for.
pub(super) enum Standard {
    /// A type that needs no declaration.
    BuiltInType {
        head: Head,
        arity: usize,
    },
    /// A constructor of `list`, `bool` or `unit`.
    BuiltInConstructor,
    Type(Entry),
    Value {
        entry: Entry,
        primitive: Option<Primitive>,
    },
    Exception(Entry),
    /// A constructor or a field of the type `owner`. A certificate knows it as `name`.
    Member {
        name: String,
        owner: Entry,
    },
}

/// An item that has been found and not yet read.
pub(super) struct Entry {
    /// The name by which a certificate knows it.
    pub name: String,
    /// Its line of the prelude, or nothing if the prelude makes its signature up.
    pub line: &'static str,
}

/// A name to look up.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    /// None for the names that are in scope from the start.
    pub module: Option<ModuleId>,
    pub namespace: Namespace,
    pub name: &'a str,
    pub span: Span,
}

/// A name that `open` brings into scope.
pub(super) struct Export {
    pub namespace: Namespace,
    pub name: &'static str,
    /// Whether the name means this item from the start, so that `open` only uncovers it.
    pub is_pervasive: bool,
}

pub(super) trait Prelude: Sync {
    /// What a name stands for. It is an error if a module that is asked for lacks it, or if the
    /// language has it and typeproof does not.
    fn find(&self, query: Query) -> Result<Option<Standard>, Error>;

    /// The signature of an entry. It writes every type by the name that a certificate has for it.
    fn read<'a>(&self, request: Reading<'a>) -> Result<SpecificationKind<'a>, Error>;

    /// The names that are in scope from the start.
    fn names(&self, namespace: Namespace) -> Vec<&'static str>;

    /// The usual name of a type that the language also spells in this way.
    fn usual_type_name<'t>(&self, name: &'t str) -> &'t str {
        name
    }

    // The rest is for a language that has modules.

    /// The module at `path`, inside `parent` or at the top.
    fn module(&self, _parent: Option<ModuleId>, path: Name) -> Result<ModuleId, Error> {
        Err(Error::unsupported(path.span, "modules"))
    }

    /// What the `open` at `span` brings into scope.
    fn exports(&self, _module: ModuleId, _span: Span) -> Result<Vec<Export>, Error> {
        Ok(Vec::new())
    }

    /// The full name of each item of a module that is called `name`.
    fn qualified_names(&self, _namespace: Namespace, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// The path that a program writes for what a certificate calls `name`.
    fn path_of<'t>(&self, name: &'t str) -> Path<'t> {
        Path::unqualified(name, Span::default())
    }
}

/// A request for the signature of an entry.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub entry: &'a Entry,
    pub arena: &'a Bump,
    pub options: &'a Options,
    /// How many more types the limits allow. A signature that is made up must not have more.
    pub room: usize,
    /// Where the program uses it.
    pub span: Span,
}
