//! What a certificate holds: flat tables whose rows refer to each other by index.
//!
//! A certificate is only a claim. docs/certificate.md specifies its JSON form.

use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "typeproof-ml";
pub(crate) const VERSION: u64 = 1;

/// A typing derivation that has not been checked yet; see [`Certificate::check`].
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub(crate) format: String,
    pub(crate) version: u64,
    pub(crate) system: System,
    pub(crate) names: Vec<String>,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) types: Vec<Type>,
    pub(crate) terms: Vec<Term>,
    pub(crate) contexts: Vec<Context>,
    pub(crate) steps: Vec<Step>,
    /// The context in which the first phrase is typed.
    pub(crate) assumptions: ContextId,
    pub(crate) phrases: Vec<Phrase>,
}

macro_rules! index {
    ($id:ident, $table:ident, $row:ty) => {
        #[derive(
            Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
        )]
        pub(crate) struct $id(pub u32);
        impl $id {
            pub(crate) fn row(self) -> usize {
                self.0 as usize
            }
        }
        impl std::ops::Index<$id> for Certificate {
            type Output = $row;
            fn index(&self, id: $id) -> &$row {
                &self.$table[id.row()]
            }
        }
    };
}
index!(NameId, names, str);
index!(DataId, declarations, Declaration);
index!(TypeId, types, Type);
index!(TermId, terms, Term);
index!(ContextId, contexts, Context);
index!(StepId, steps, Step);

impl ContextId {
    /// The empty context, from which every other descends.
    pub(crate) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct System {
    /// How the program was written. No rule reads it.
    pub language: Language,
    pub generalization: Generalization,
    pub recursive_types: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Language {
    Ocaml,
    Paper,
    Flr,
}

/// Which type variables of a `let` may be generalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Generalization {
    /// All that are not free in the context, as Damas and Milner. Unsound with mutable state.
    Always,
    /// Only those of a syntactic value, as Standard ML.
    Values,
    /// Those of a value, and those of any term that occur only covariantly, as OCaml.
    Relaxed,
    /// None: every variable that the program binds has one type.
    Never,
}

impl Generalization {
    /// Its name in a certificate and on the command line.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::Values => "values",
            Self::Relaxed => "relaxed",
            Self::Never => "never",
        }
    }
}

/// A type or a scheme. Types are equal when they are the same row, so a variable is its row, and
/// its name is only a hint for printing.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Type {
    Var(Option<NameId>),
    Con(Head, Box<[TypeId]>),
    /// The quantified variables, in increasing order, and the body.
    Forall(Box<[TypeId]>, TypeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Head {
    Arrow,
    Tuple,
    List,
    Array,
    Lazy,
    Unit,
    Bool,
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Symbol,
    Exn,
    Data(DataId),
}

/// A named type. Its identity is its row.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Declaration {
    pub name: NameId,
    /// Variables, in increasing order.
    pub parameters: Vec<TypeId>,
    /// By parameter, the claim that it has no negative occurrence.
    pub covariant: Vec<bool>,
    /// By parameter, the claim that it has no positive occurrence.
    pub contravariant: Vec<bool>,
    pub kind: Kind,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Abstract,
    Variant,
    Record,
    /// Stated for the reader, with its expansion as its one member. No type may refer to it.
    Abbreviation,
}

/// A constructor with its arguments, or a field with its one type.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Member {
    pub name: NameId,
    pub types: Vec<TypeId>,
    pub mutable: bool,
}

/// An expression, a pattern or a phrase.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Term {
    pub form: Form,
    pub parts: Box<[TermId]>,
}

/// docs/certificate.md lists the parts of each form. A list of types holds the annotation
/// variables that the form binds, except in `Exception`, where it holds the arguments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Var(NameId),
    Literal(NameId),
    Fun,
    Function,
    App,
    Let(Box<[TypeId]>),
    LetRec(Box<[TypeId]>),
    Match,
    Try,
    Case,
    ForUp,
    ForDown,
    Annot(TypeId),
    Exists(Box<[TypeId]>),
    /// An `Exists` that the program leaves implicit.
    Scope(Box<[TypeId]>),
    Rigid(Box<[TypeId]>),
    If,
    Seq,
    While,
    Assert,
    Lazy,
    Tuple,
    List,
    Cons,
    Array,
    Construct(NameId),
    Record(Box<[NameId]>),
    Update(Box<[NameId]>),
    Field(NameId),
    SetField(NameId),
    Any,
    Or,
    As(NameId),
    Range,
    Raised,
    Types(Box<[DataId]>),
    Exception(NameId, Box<[TypeId]>),
    External(NameId, TypeId),
}

/// Its parent plus one binding. Row 0 is the empty context.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Context {
    pub parent: ContextId,
    pub binding: Binding,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Binding {
    Empty,
    /// A value of the prelude. The rules treat it as any other variable.
    Constant(NameId, TypeId),
    Variable(NameId, TypeId),
    Exception(NameId, Box<[TypeId]>),
    Data(DataId),
    /// An annotation's variable, and the type that it stands for.
    Meaning(TypeId, TypeId),
}

/// The judgement `context ⊢ term : ty`, and why it holds.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Step {
    pub rule: Rule,
    pub context: ContextId,
    pub term: TermId,
    pub ty: TypeId,
    pub premises: Box<[StepId]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rule {
    Var,
    Abs,
    App,
    Let,
    Gen,
    Inst,
    Match,
    Exists,
    Rigid,
    Form,
    Pattern,
}

/// A top-level phrase, which leaves the context `after` to the next one.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Phrase {
    pub term: TermId,
    pub premises: Box<[StepId]>,
    pub after: ContextId,
}

/// Why a text is not a certificate that this kernel knows.
#[derive(Debug)]
pub struct ReadError(pub(super) String);

/// What every version of every format begins with.
#[derive(Deserialize)]
pub(super) struct Header {
    pub format: Option<String>,
    version: u64,
}

/// Reads a certificate, whose `header` must name `format` and the version that we know.
pub(super) fn read<T: serde::de::DeserializeOwned>(
    text: &str,
    format: &str,
    header: fn(&T) -> (&str, u64),
) -> Result<T, ReadError> {
    let fault: String = match serde_json::from_str(text) {
        Ok(certificate) if header(&certificate) == (format, VERSION) => return Ok(certificate),
        Ok(_) => "unknown format or version".into(),
        Err(error) => error.to_string(),
    };
    // A later version may have any shape, so its header is read apart.
    let header: Option<Header> = serde_json::from_str(text).ok();
    Err(ReadError(match header.map(|h| (h.format, h.version)) {
        Some((Some(other), _)) if other != format => format!("unknown format {other:?}"),
        Some((_, version)) if version != VERSION => format!("unknown version {version}"),
        _ => fault,
    }))
}

impl Certificate {
    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        read(text, FORMAT, |c: &Self| (&c.format, c.version))
    }

    /// A scheme's quantifiers and body; a type is a scheme with no quantifier.
    pub(crate) fn scheme(&self, ty: TypeId) -> (&[TypeId], TypeId) {
        match &self[ty] {
            Type::Forall(quantifiers, body) => (quantifiers, *body),
            _ => (&[], ty),
        }
    }

    /// A context, its parent, and so on to the empty one.
    pub(super) fn ancestors(&self, context: ContextId) -> impl Iterator<Item = ContextId> {
        std::iter::successors(Some(context), |c| (c.0 > 0).then(|| self[*c].parent))
    }

    /// The bindings of `inner` that its ancestor `outer` lacks, outermost first.
    pub(crate) fn between(&self, outer: ContextId, inner: ContextId) -> Vec<&Binding> {
        let rows = self.ancestors(inner).take_while(|row| *row > outer);
        let mut bindings: Vec<&Binding> = rows.map(|row| &self[row].binding).collect();
        bindings.reverse();
        bindings
    }
}
