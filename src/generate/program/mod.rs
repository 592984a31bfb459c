//! The tree of the programs that the fuzzer makes: a plain subset of OCaml.
//!
//! The tree and its printer share nothing with the parser and printer under test, so a mistake in
//! those cannot hide itself. `parts` walks a tree without regard to its forms, `source` prints it,
//! `variables` finds and changes the names in it, and `validity` says whether it is a program.

pub(crate) mod parts;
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

impl Program {
    /// The program `let x = value`, after these declarations.
    pub fn of_expression(declarations: Vec<Declaration>, value: Expr) -> Self {
        let phrase = Definitions::single(Pattern::Variable(VARIABLES[0]), value);
        Self {
            declarations,
            phrases: vec![phrase],
        }
    }

    /// The length of its source, which is the measure that shrinking lowers.
    pub fn length(&self) -> usize {
        self.to_string().len()
    }
}

impl Definitions {
    /// `let pattern = value`
    pub fn single(pattern: Pattern, value: Expr) -> Self {
        let definition = Definition {
            pattern,
            annotation: None,
            value,
        };
        Self {
            is_recursive: false,
            items: vec![definition],
        }
    }

    /// The one definition of a `let` that has no `rec`, no `and` and no annotation.
    pub fn as_single(&self) -> Option<&Definition> {
        match &self.items[..] {
            [only] if !self.is_recursive && only.annotation.is_none() => Some(only),
            _ => None,
        }
    }

    /// The same definitions after `let rec`.
    pub fn recursive(mut self) -> Self {
        self.is_recursive = true;
        self
    }

    /// The same definitions after a plain `let`.
    pub fn non_recursive(mut self) -> Self {
        self.is_recursive = false;
        self
    }
}

impl Expr {
    /// `fun parameter -> body`
    pub fn lambda(parameter: Pattern, body: Expr) -> Self {
        let body = Box::new(body);
        Self::Lambda { parameter, body }
    }

    /// `fun name -> name`
    pub fn identity(name: Name) -> Self {
        Self::lambda(Pattern::Variable(name), Self::Variable(name))
    }

    /// `fun (type name) -> body`
    pub fn abstract_type(name: Name, body: Expr) -> Self {
        let body = Box::new(body);
        Self::AbstractType { name, body }
    }

    /// `function argument`
    pub fn apply(function: Expr, argument: Expr) -> Self {
        Self::Apply {
            function: Box::new(function),
            argument: Box::new(argument),
        }
    }

    /// `let definitions in body`
    pub fn let_in(definitions: Definitions, body: Expr) -> Self {
        let body = Box::new(body);
        Self::Let { definitions, body }
    }

    /// `match subject with cases`
    pub fn match_with(subject: Expr, cases: Vec<Case>) -> Self {
        Self::Match {
            subject: Box::new(subject),
            cases,
            handlers: Vec::new(),
        }
    }

    /// `first; second`
    pub fn sequence(first: Expr, second: Expr) -> Self {
        Self::Sequence {
            first: Box::new(first),
            second: Box::new(second),
        }
    }

    /// `left operator right`
    pub fn infix(left: Expr, operator: Name, right: Expr) -> Self {
        Self::Infix {
            operator,
            left: Box::new(left),
            right: Box::new(right),
        }
    }

    /// `(self : ty)`
    pub fn annotated(self, ty: TypeExpr) -> Self {
        let inner = Box::new(self);
        Self::Annotated { inner, ty }
    }
}

impl Case {
    /// `pattern -> body`
    pub fn unguarded(pattern: Pattern, body: Expr) -> Self {
        Self {
            pattern,
            guard: None,
            body,
        }
    }
}

impl Pattern {
    /// `(self : ty)`
    pub fn annotated(self, ty: TypeExpr) -> Self {
        let inner = Box::new(self);
        Self::Annotated { inner, ty }
    }
}

impl TypeExpr {
    /// A type with no arguments.
    pub fn constant(name: Name) -> Self {
        let arguments = Vec::new();
        Self::Named { name, arguments }
    }
}
