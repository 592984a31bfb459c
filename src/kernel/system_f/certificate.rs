//! What a System F certificate holds. It is only a claim.

use crate::kernel::certificate::{NameId, StepId, TypeId, VERSION};
use crate::kernel::read::{self, Format, Header, ReadError};
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "typeproof-system-f";

/// A System F derivation that has not been checked yet; see [`Certificate::check`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub(crate) format: String,
    pub(crate) version: u64,
    pub(crate) names: Vec<String>,
    pub(crate) types: Vec<Type>,
    pub(crate) steps: Vec<Step>,
    pub(crate) phrases: Vec<Phrase>,
}

/// A variable or a constructor, and its arguments, which are earlier rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "TypeRow", into = "TypeRow")]
pub(crate) struct Type {
    pub head: Head,
    pub arguments: Box<[TypeId]>,
}

/// Type variables are numbers, so substitution can neither capture one nor need to rename one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Head {
    /// A variable of Δ, counted from the outermost.
    Free(u32),
    /// The variable of an enclosing `∀`, counted from the innermost.
    Bound(u32),
    /// Its one argument is its body. The name is only a hint for printing.
    Forall(NameId),
    Arrow,
    Tuple,
    /// A type such as `int` or `list`, of which the rules know only the name.
    Named(NameId),
}

/// A node of the term, its type, and its parts.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "StepRow", into = "StepRow")]
pub(crate) struct Step {
    pub form: Form,
    pub ty: TypeId,
    pub premises: Box<[StepId]>,
}

// In JSON, a type and a step are arrays.
type TypeRow = (Head, Box<[TypeId]>);
type StepRow = (Form, TypeId, Box<[StepId]>);

impl From<TypeRow> for Type {
    fn from((head, arguments): TypeRow) -> Self {
        Self { head, arguments }
    }
}

impl From<Type> for TypeRow {
    fn from(ty: Type) -> Self {
        (ty.head, ty.arguments)
    }
}

impl From<StepRow> for Step {
    fn from((form, ty, premises): StepRow) -> Self {
        Self { form, ty, premises }
    }
}

impl From<Step> for StepRow {
    fn from(step: Step) -> Self {
        (step.form, step.ty, step.premises)
    }
}

/// What a node of the term is. Its parts are the premises of its step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Var(NameId),
    Literal(NameId),
    /// The annotation is the parameter of the step's type.
    Abs(NameId),
    App,
    /// `Λα. e`. The name is only a hint for printing.
    TypeAbs(NameId),
    /// `e [τ]`
    TypeApp(TypeId),
    /// A value for each name, and then a body.
    Let(Box<[NameId]>),
    /// The annotations are the types of the definitions.
    LetRec(Box<[NameId]>),
    If,
    Seq,
    Tuple,
    /// A component of a tuple, counted from 0.
    Project(u32),
}

/// An assumption, a definition or an expression at the top level.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Phrase {
    /// A value of the prelude. The rules treat it as any other assumption.
    Constant(NameId, TypeId),
    /// An assumption from outside the program.
    Assume(NameId, TypeId),
    /// An assumption that the program itself states.
    External(NameId, TypeId),
    /// Adds a variable to Δ.
    Type(NameId),
    Let(Box<[NameId]>, Box<[StepId]>),
    LetRec(Box<[NameId]>, Box<[StepId]>),
    Expression(StepId),
}

impl Format for Certificate {
    const NAME: &str = FORMAT;

    fn has_known_header(&self) -> bool {
        self.format == FORMAT && self.version == VERSION
    }
}

impl Certificate {
    /// Whether a text is JSON that names this format, in whichever version.
    pub fn is_format_of(text: &str) -> bool {
        let header: Option<Header> = serde_json::from_str(text).ok();
        header.is_some_and(|header| header.format.as_deref() == Some(FORMAT))
    }

    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        read::from_json(text)
    }

    pub(crate) fn name(&self, name: NameId) -> &str {
        &self.names[name.row()]
    }

    /// A type's head and its arguments.
    pub(crate) fn ty(&self, ty: TypeId) -> (Head, &[TypeId]) {
        let Type { head, arguments } = &self.types[ty.row()];
        (*head, arguments)
    }

    pub(crate) fn step(&self, step: StepId) -> &Step {
        &self.steps[step.row()]
    }

    pub(crate) fn type_of(&self, step: StepId) -> TypeId {
        self.step(step).ty
    }
}

impl Form {
    /// The rule that types this form.
    pub(crate) fn rule(&self) -> &'static str {
        match self {
            Form::Var(_) => "Var",
            Form::Literal(_) => "Const",
            Form::Abs(_) => "Abs",
            Form::App => "App",
            Form::TypeAbs(_) => "TAbs",
            Form::TypeApp(_) => "TApp",
            Form::Let(_) => "Let",
            Form::LetRec(_) => "LetRec",
            Form::If => "If",
            Form::Seq => "Seq",
            Form::Tuple => "Tuple",
            Form::Project(_) => "Proj",
        }
    }

    /// The names that it mentions or binds.
    pub(crate) fn names(&self) -> &[NameId] {
        match self {
            Form::Var(name) | Form::Literal(name) | Form::Abs(name) | Form::TypeAbs(name) => {
                std::slice::from_ref(name)
            }
            Form::Let(names) | Form::LetRec(names) => names,
            _ => &[],
        }
    }
}

impl Phrase {
    /// The names that it binds.
    pub(crate) fn names(&self) -> &[NameId] {
        match self {
            Phrase::Constant(name, _)
            | Phrase::Assume(name, _)
            | Phrase::External(name, _)
            | Phrase::Type(name) => std::slice::from_ref(name),
            Phrase::Let(names, _) | Phrase::LetRec(names, _) => names,
            Phrase::Expression(_) => &[],
        }
    }

    /// The roots of its terms.
    pub(crate) fn steps(&self) -> &[StepId] {
        match self {
            Phrase::Let(_, steps) | Phrase::LetRec(_, steps) => steps,
            Phrase::Expression(step) => std::slice::from_ref(step),
            _ => &[],
        }
    }
}
