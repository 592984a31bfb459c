//! What a System F certificate holds. It is only a claim.

use super::*;
use crate::kernel::certificate::{Header, ReadError, read};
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
    /// The name is only a hint for printing.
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Var(NameId),
    Literal(NameId),
    /// The annotation is the parameter of the step's type.
    Abs(NameId),
    App,
    TypeAbs(NameId),
    TypeApp(TypeId),
    Let(Box<[NameId]>),
    /// The annotations are the types of the definitions.
    LetRec(Box<[NameId]>),
    If,
    Seq,
    Tuple,
    /// A component of a tuple, counted from 0.
    Project(u32),
}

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

impl Certificate {
    /// Whether a text is JSON that names this format, in whichever version.
    pub fn is_format_of(text: &str) -> bool {
        serde_json::from_str(text).is_ok_and(|h: Header| h.format.as_deref() == Some(FORMAT))
    }

    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        read(text, FORMAT, |c: &Self| (&c.format, c.version))
    }

    pub(crate) fn name(&self, name: NameId) -> &str {
        &self.names[name.row()]
    }

    pub(crate) fn ty(&self, ty: TypeId) -> (Head, &[TypeId]) {
        let Type {
            head,
            arguments: parts,
        } = &self.types[ty.row()];
        (*head, parts)
    }

    pub(crate) fn type_of(&self, step: StepId) -> TypeId {
        self.steps[step.row()].ty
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

    pub(crate) fn names(&self) -> &[NameId] {
        use Form::*;
        match self {
            Var(x) | Literal(x) | Abs(x) | TypeAbs(x) => std::slice::from_ref(x),
            Let(names) | LetRec(names) => names,
            _ => &[],
        }
    }
}

impl Phrase {
    /// The names that it binds, and the steps that it rests on.
    pub(crate) fn parts(&self) -> (&[NameId], &[StepId]) {
        use Phrase::*;
        match self {
            Constant(x, _) | Assume(x, _) | External(x, _) | Type(x) => {
                (std::slice::from_ref(x), &[])
            }
            Let(names, steps) | LetRec(names, steps) => (names, steps),
            Expression(step) => (&[], std::slice::from_ref(step)),
        }
    }
}
