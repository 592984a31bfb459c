//! What a certificate holds: flat tables whose rows refer to each other by index.
//!
//! A certificate is only a claim. These types mirror its JSON, which docs/certificate.md specifies.
//! That format is released, so their names and the order of their fields cannot change.
//!
//! Two names, types, terms or contexts are equal only if they are the same row. That makes every
//! comparison one of integers, and it is safe: a writer who lists a type twice can only fail to
//! prove something.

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
    /// The program.
    pub(crate) phrases: Vec<Phrase>,
}

/// Defines the type of an index into one table, and lets `certificate[id]` fetch its row.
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

/// The variant of the rules that a certificate asks to be judged by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct System {
    /// How the program was written. No rule reads it.
    pub language: Language,
    pub generalization: Generalization,
    /// Whether a type may contain itself.
    pub recursive_types: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Language {
    Ocaml,
    /// ML as papers write it.
    Paper,
    /// Turbak and Gifford's FL/R, which is written in S-expressions.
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
    /// A constructor and its arguments.
    Con(Head, Box<[TypeId]>),
    /// The quantified variables, in increasing order, and the body.
    Forall(Box<[TypeId]>, TypeId),
}

/// A type constructor.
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
    /// A type that a declaration introduces.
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
    /// It has no members, so what it claims of its variance is an assumption.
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

/// What a term is, apart from its parts. Each comment lists the parts in order.
///
/// Where a form binds type variables, they are those that the annotations inside it may mention.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Var(NameId),
    /// The name is its text, such as `1` or `"one"`.
    Literal(NameId),
    /// A pattern and a body.
    Fun,
    /// Cases.
    Function,
    /// A function and its argument.
    App,
    /// Patterns and their values in turn, and then a body unless it stands at the top level.
    Let(Box<[TypeId]>),
    /// The same, with each pattern a variable.
    LetRec(Box<[TypeId]>),
    /// A subject, and cases.
    Match,
    /// A body, and cases.
    Try,
    /// A pattern, perhaps a guard, and a body.
    Case,
    /// The pattern of the index, its first and last values, and a body.
    ForUp,
    ForDown,
    /// A term, which is said to have this type.
    Annot(TypeId),
    /// A body, in which each variable stands for some one type.
    Exists(Box<[TypeId]>),
    /// An `Exists` that the program leaves implicit.
    Scope(Box<[TypeId]>),
    /// A body, which must be polymorphic in the variables.
    Rigid(Box<[TypeId]>),
    /// A condition, and one branch or two.
    If,
    /// Two expressions, evaluated in turn.
    Seq,
    /// A condition and a body.
    While,
    Assert,
    Lazy,
    Tuple,
    List,
    /// A head and a tail.
    Cons,
    Array,
    /// The argument of this constructor or exception, if it has one. Several are one tuple.
    Construct(NameId),
    /// A value for each of these fields.
    Record(Box<[NameId]>),
    /// A record, and a new value for each of these fields.
    Update(Box<[NameId]>),
    /// A record.
    Field(NameId),
    /// A record, and a new value for this field.
    SetField(NameId),
    /// The pattern `_`.
    Any,
    /// The alternatives of `p | q`.
    Or,
    /// The pattern of `p as x`.
    As(NameId),
    /// The ends of `'a' .. 'z'`.
    Range,
    /// The pattern of `exception p`.
    Raised,
    /// The top-level `type … and …`.
    Types(Box<[DataId]>),
    /// Declares an exception with these arguments. It has a body unless it stands at the top level.
    Exception(NameId, Box<[TypeId]>),
    /// The top-level `external x : σ`, which is an assumption.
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
    /// Only in row 0.
    Empty,
    /// A value of the prelude. The rules treat it as any other variable.
    Constant(NameId, TypeId),
    /// `x : σ`
    Variable(NameId, TypeId),
    /// An exception, and the types of its arguments.
    Exception(NameId, Box<[TypeId]>),
    /// Puts the constructors or fields of a declaration in scope.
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
    /// For every expression that binds nothing, such as a tuple or an `if`.
    Form,
    /// For every pattern.
    Pattern,
}

/// A top-level phrase, which leaves the context `after` to the next one.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Phrase {
    pub term: TermId,
    /// The derivation of an expression, or the premises of a definition.
    pub premises: Box<[StepId]>,
    pub after: ContextId,
}

impl Term {
    /// Whether this is a definition with no body, which only a top-level phrase can be.
    pub(crate) fn is_definition(&self) -> bool {
        match self.form {
            // The patterns and values come in pairs, so a body makes their number odd.
            Form::Let(_) | Form::LetRec(_) => self.parts.len().is_multiple_of(2),
            Form::Types(_) | Form::Exception(..) | Form::External(..) => self.parts.is_empty(),
            _ => false,
        }
    }
}

impl Certificate {
    /// A scheme's quantifiers and body; a type is a scheme with no quantifier.
    pub(crate) fn scheme(&self, ty: TypeId) -> (&[TypeId], TypeId) {
        match &self[ty] {
            Type::Forall(quantifiers, body) => (quantifiers, *body),
            _ => (&[], ty),
        }
    }

    /// A context, its parent, and so on to the empty one.
    pub(super) fn ancestors(&self, context: ContextId) -> impl Iterator<Item = ContextId> {
        let parent = |row: &ContextId| (*row != ContextId::EMPTY).then(|| self[*row].parent);
        std::iter::successors(Some(context), parent)
    }

    /// The bindings of `inner` that its ancestor `outer` lacks, outermost first.
    pub(crate) fn between(&self, outer: ContextId, inner: ContextId) -> Vec<&Binding> {
        let rows = self.ancestors(inner).take_while(|row| *row > outer);
        let mut bindings: Vec<&Binding> = rows.map(|row| &self[row].binding).collect();
        bindings.reverse();
        bindings
    }
}
