//! Short ways to build the commonest trees, which spare their callers the boxes.

use super::{
    Case, Declaration, Definition, Definitions, Expr, Name, Pattern, Program, TypeExpr, VARIABLES,
};

impl Program {
    /// The program `let x = value`, after these declarations.
    pub fn of_expression(declarations: Vec<Declaration>, value: Expr) -> Self {
        let phrase = Definitions::single(Pattern::Variable(VARIABLES[0]), value);
        Self {
            declarations,
            phrases: vec![phrase],
        }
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
