//! Phrases, expressions and patterns.

use super::names::{Located, Name, Path};
use super::types::{Constructor, Quantifier, Scheme, Type, TypeGroup, Typing};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::ir::view::Direction;

pub(crate) type Phrase<'a> = Located<PhraseKind<'a>>;
pub(crate) type Expression<'a> = Located<ExpressionKind<'a>>;
pub(crate) type Pattern<'a> = Located<PatternKind<'a>>;

/// What may stand at the top level of a program.
#[derive(Clone, Copy)]
pub(crate) enum PhraseKind<'a> {
    Let(Definitions<'a>),
    Types(TypeGroup<'a>),
    Exception(Constructor<'a>),
    /// A value that the program assumes.
    External {
        value: Typing<'a>,
        primitive: Option<Primitive>,
    },
    Open(Name<'a>),
    Expression(Expression<'a>),
}

/// A function that the check of `let rec` sees through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Primitive {
    /// `ref`, which stores its argument without reading it.
    MakeReference,
    /// `f @@ x`
    Apply,
    /// `x |> f`
    ReverseApply,
}

#[derive(Clone, Copy)]
pub(crate) enum ExpressionKind<'a> {
    Variable(Path<'a>),
    /// Its text as a certificate holds it.
    Literal(&'a str),
    /// `true`, `false`, `()`, `[]` and `(::)` count, since a program may declare its own. Where
    /// the language allows it, a name that turns out to be no constructor is a variable.
    Construct {
        constructor: &'a Path<'a>,
        argument: Option<&'a Expression<'a>>,
    },
    Apply {
        function: &'a Expression<'a>,
        argument: &'a Expression<'a>,
    },
    /// A form that stands for a call of `operator`, as `- e` does for `~- e`.
    Unary {
        operator: &'a Path<'a>,
        operand: &'a Expression<'a>,
    },
    /// A form that stands for `operator left right`, as `a + b` and `a.(i)` do.
    Binary {
        left: &'a Expression<'a>,
        operator: &'a Path<'a>,
        right: &'a Expression<'a>,
    },
    /// `fun parameters : result -> body`
    Lambda {
        parameters: &'a [Parameter<'a>],
        result: Option<&'a Type<'a>>,
        body: &'a Expression<'a>,
    },
    /// `function cases`
    Function(&'a [Case<'a>]),
    /// `let … in let … in body`. A run of them is one node, so that its length costs no stack.
    Let {
        groups: &'a [Definitions<'a>],
        body: &'a Expression<'a>,
    },
    /// `let* p = a and* q = b in body`
    LetOperator {
        first: &'a OperatorBinding<'a>,
        rest: &'a [OperatorBinding<'a>],
        body: &'a Expression<'a>,
    },
    LetException {
        exception: &'a Constructor<'a>,
        body: &'a Expression<'a>,
    },
    /// `let open module in body`, or `module.(body)`
    Open {
        module: Name<'a>,
        body: &'a Expression<'a>,
    },
    Match {
        subject: &'a Expression<'a>,
        cases: &'a [Case<'a>],
    },
    Try {
        body: &'a Expression<'a>,
        cases: &'a [Case<'a>],
    },
    If {
        condition: &'a Expression<'a>,
        then_branch: &'a Expression<'a>,
        else_branch: Option<&'a Expression<'a>>,
    },
    For(&'a ForLoop<'a>),
    While {
        condition: &'a Expression<'a>,
        body: &'a Expression<'a>,
    },
    /// `effects; last`
    Sequence {
        effects: &'a [Expression<'a>],
        last: &'a Expression<'a>,
    },
    Assert(&'a Expression<'a>),
    Lazy(&'a Expression<'a>),
    Tuple(&'a [Expression<'a>]),
    List(&'a [Expression<'a>]),
    Cons {
        head: &'a Expression<'a>,
        tail: &'a Expression<'a>,
    },
    Array(&'a [Expression<'a>]),
    /// `{ fields }`, or `{ base with fields }`
    Record {
        base: Option<&'a Expression<'a>>,
        fields: &'a [Field<'a, Expression<'a>>],
    },
    /// `record.field`
    GetField {
        record: &'a Expression<'a>,
        field: &'a Path<'a>,
    },
    /// `record.field <- value`
    SetField {
        record: &'a Expression<'a>,
        field: &'a Path<'a>,
        value: &'a Expression<'a>,
    },
    /// `(inner : scheme)`
    Annotated {
        inner: &'a Expression<'a>,
        scheme: &'a Scheme<'a>,
    },
    /// `∀ variables. body`
    Forall {
        variables: &'a [Quantifier<'a>],
        body: &'a Expression<'a>,
    },
    /// `∃ variables. body`
    Exists {
        variables: &'a [Quantifier<'a>],
        body: &'a Expression<'a>,
    },
}

/// One `let`, without its body.
#[derive(Clone, Copy)]
pub(crate) struct Definitions<'a> {
    pub is_recursive: bool,
    pub bindings: &'a [Binding<'a>],
    pub span: Span,
}

/// `pattern parameters : annotation = value`. With parameters, the pattern is the name of a
/// function, and the annotation is the type of its result.
#[derive(Clone, Copy)]
pub(crate) struct Binding<'a> {
    pub pattern: Pattern<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub annotation: Option<&'a Scheme<'a>>,
    pub value: Expression<'a>,
}

/// `let* binding`, or `and* binding`
#[derive(Clone, Copy)]
pub(crate) struct OperatorBinding<'a> {
    pub operator: Path<'a>,
    pub binding: Binding<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Parameter<'a> {
    Pattern(Pattern<'a>),
    /// `(type a b)`
    Types {
        variables: &'a [Quantifier<'a>],
        span: Span,
    },
}

/// `pattern when guard -> body`
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<&'a Expression<'a>>,
    pub body: Expression<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct ForLoop<'a> {
    pub index: Pattern<'a>,
    pub from: Expression<'a>,
    pub direction: Direction,
    pub to: Expression<'a>,
    pub body: Expression<'a>,
}

/// `label = value`, in a record or a record pattern.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a, Value> {
    pub label: Path<'a>,
    pub value: Value,
}

#[derive(Clone, Copy)]
pub(crate) enum PatternKind<'a> {
    Variable(&'a str),
    /// A constructor if one of this name is in scope, and otherwise, where the language allows it,
    /// a variable: the `K` of `let K = …`.
    ConstructorOrVariable(&'a str),
    Wildcard,
    Literal(&'a str),
    /// `first .. last`
    Range {
        first: &'a Pattern<'a>,
        last: &'a Pattern<'a>,
    },
    Construct {
        constructor: &'a Path<'a>,
        argument: Option<&'a Pattern<'a>>,
    },
    Tuple(&'a [Pattern<'a>]),
    List(&'a [Pattern<'a>]),
    Cons {
        head: &'a Pattern<'a>,
        tail: &'a Pattern<'a>,
    },
    Array(&'a [Pattern<'a>]),
    Record(&'a [Field<'a, Pattern<'a>>]),
    Or(&'a [Pattern<'a>]),
    /// `inner as name`
    Alias {
        inner: &'a Pattern<'a>,
        name: Name<'a>,
    },
    Lazy(&'a Pattern<'a>),
    Exception(&'a Pattern<'a>),
    Annotated {
        inner: &'a Pattern<'a>,
        ty: &'a Type<'a>,
    },
    /// `module.(inner)`
    Open {
        module: Name<'a>,
        inner: &'a Pattern<'a>,
    },
}

impl Pattern<'_> {
    /// The refusal of an argument after a pattern that is no constructor.
    pub fn cannot_take(&self, argument: Span) -> Error {
        let message = "syntax error: in a pattern, only a constructor can take an argument";
        Error::syntax(argument, message).label(self.span, "this is no constructor")
    }
}

impl Parameter<'_> {
    pub fn span(&self) -> Span {
        match self {
            Self::Pattern(pattern) => pattern.span,
            Self::Types { span, .. } => *span,
        }
    }
}

impl Binding<'_> {
    /// The place of the pattern and the parameters.
    pub fn left_side(&self) -> Span {
        let start: Span = self.pattern.span;
        self.parameters
            .last()
            .map_or(start, |it| start.to(it.span()))
    }
}
