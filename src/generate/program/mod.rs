//! The tree of the programs that the fuzzer makes: a plain subset of OCaml.
//!
//! The tree and its printer share nothing with the parser and printer under test, so a mistake in
//! those cannot hide itself. `shorthands` builds trees, and `parts` walks one without regard to its
//! forms. `source` prints it, by `precedence`. `variables` finds and changes the names in it, and
//! `validity` says whether it is a program.

pub(crate) mod parts;
mod precedence;
mod shorthands;
mod source;
mod validity;
mod variables;

/// A name or the text of a literal. Every one that a program can have is written in this crate.
pub(crate) type Name = &'static str;

/// The variables that programs bind. They are few, so that shadowing happens. Any other variable
/// is a value of the standard library.
pub(crate) const VARIABLES: [Name; 16] = [
    "x", "y", "z", "u", "v", "w", "s", "r", "f", "g", "h", "k", "m", "n", "p", "q",
];

/// The type variables that programs write, without their quotes.
pub(crate) const TYPE_VARIABLES: [Name; 3] = ["a", "b", "c"];

/// The names of the types that programs declare.
pub(crate) const DECLARED_TYPES: [Name; 3] = ["t", "d", "e"];

/// Declarations, and then top-level `let`s.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Program {
    pub declarations: Vec<Declaration>,
    pub phrases: Vec<Definitions>,
}

/// A phrase that declares types or an exception.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Declaration {
    /// `type … and …`
    Types(Vec<TypeDeclaration>),
    /// `exception E of …`
    Exception(ConstructorDeclaration),
}

/// `parameters name = body`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: TypeBody,
}

/// What a declared type consists of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TypeBody {
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
}

/// `name of arguments`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConstructorDeclaration {
    pub name: Name,
    pub arguments: Vec<TypeExpr>,
}

/// `mutable name : ty`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FieldDeclaration {
    pub name: Name,
    pub is_mutable: bool,
    pub ty: TypeExpr,
}

/// The definitions of one `let`, joined by `and`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Definitions {
    pub is_recursive: bool,
    pub items: Vec<Definition>,
}

/// `pattern : annotation = value`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Definition {
    pub pattern: Pattern,
    pub annotation: Option<SchemeExpr>,
    pub value: Expr,
}

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Variable(Name),
    /// A number, string, character, boolean or `()`, as its text.
    Literal(Name),
    /// `fun parameter -> body`
    Lambda {
        parameter: Pattern,
        body: Box<Expr>,
    },
    /// `fun (type name) -> body`
    AbstractType {
        name: Name,
        body: Box<Expr>,
    },
    /// `function cases`
    Function {
        cases: Vec<Case>,
    },
    Apply {
        function: Box<Expr>,
        argument: Box<Expr>,
    },
    /// `let definitions in body`
    Let {
        definitions: Definitions,
        body: Box<Expr>,
    },
    /// `match subject with cases | exception handlers`
    Match {
        subject: Box<Expr>,
        cases: Vec<Case>,
        handlers: Vec<Case>,
    },
    /// `try body with handlers`
    Try {
        body: Box<Expr>,
        handlers: Vec<Case>,
    },
    For {
        index: Name,
        from: Box<Expr>,
        to: Box<Expr>,
        body: Box<Expr>,
    },
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then_branch: Box<Expr>,
        else_branch: Option<Box<Expr>>,
    },
    /// `first; second`
    Sequence {
        first: Box<Expr>,
        second: Box<Expr>,
    },
    /// `- operand`
    Negate(Box<Expr>),
    /// `!operand`
    Dereference(Box<Expr>),
    /// `left operator right`, where the operator may also be `::`.
    Infix {
        operator: Name,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Array(Vec<Expr>),
    /// `array.(index)`
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `array.(index) <- value`
    SetIndex {
        array: Box<Expr>,
        index: Box<Expr>,
        value: Box<Expr>,
    },
    /// A constructor or an exception.
    Construct {
        constructor: Name,
        arguments: Vec<Expr>,
    },
    Record(Vec<Field<Expr>>),
    /// `{base with field}`
    Update {
        base: Box<Expr>,
        field: Box<Field<Expr>>,
    },
    /// `record.field`
    Field {
        record: Box<Expr>,
        field: Name,
    },
    /// `record.field <- value`
    SetField {
        record: Box<Expr>,
        field: Name,
        value: Box<Expr>,
    },
    /// `(inner : ty)`
    Annotated {
        inner: Box<Expr>,
        ty: TypeExpr,
    },
}

/// `pattern when guard -> body`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

/// `name = value`, in a record or a record pattern.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field<T> {
    pub name: Name,
    pub value: T,
}

/// A pattern.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern {
    Variable(Name),
    /// `_`
    Wildcard,
    Literal(Name),
    /// `first..last`, both characters.
    Range {
        first: Name,
        last: Name,
    },
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons {
        head: Box<Pattern>,
        tail: Box<Pattern>,
    },
    Array(Vec<Pattern>),
    Lazy(Box<Pattern>),
    Construct {
        constructor: Name,
        arguments: Vec<Pattern>,
    },
    Record(Vec<Field<Pattern>>),
    /// `left | right`
    Or {
        left: Box<Pattern>,
        right: Box<Pattern>,
    },
    /// `inner as name`
    Alias {
        inner: Box<Pattern>,
        name: Name,
    },
    /// `(inner : ty)`
    Annotated {
        inner: Box<Pattern>,
        ty: TypeExpr,
    },
}

/// A type as a program writes it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TypeExpr {
    /// `'name`
    Variable(Name),
    /// `_`
    Wildcard,
    Arrow {
        parameter: Box<TypeExpr>,
        result: Box<TypeExpr>,
    },
    Tuple(Vec<TypeExpr>),
    /// `arguments name`, as in `int` or `'a list`.
    Named {
        name: Name,
        arguments: Vec<TypeExpr>,
    },
}

/// `'a 'b. body`, or just `body` if it has no quantifier.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SchemeExpr {
    pub quantifiers: Vec<Name>,
    pub body: TypeExpr,
}
