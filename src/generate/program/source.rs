//! Programs as OCaml source: one phrase a line, with no sugar, so that a small parser reads it.

use super::precedence::{Level, Precedence, operator_level};
use super::{
    Case, ConstructorDeclaration, Declaration, Definition, Definitions, Expr, Field,
    FieldDeclaration, Name, Pattern, Program, SchemeExpr, TypeBody, TypeDeclaration, TypeExpr,
};
use std::fmt::{Display, Formatter, Result, from_fn};

/// The items, with `separator` between them.
fn joined(items: impl Iterator<Item: Display> + Clone, separator: &str) -> impl Display {
    from_fn(move |f| {
        for (position, item) in items.clone().enumerate() {
            if position > 0 {
                f.write_str(separator)?;
            }
            item.fmt(f)?;
        }
        Ok(())
    })
}

/// The inside of a list or an array.
fn elements(items: &[impl Precedence]) -> impl Display {
    joined(items.iter().map(|item| item.closed()), "; ")
}

fn write_tuple(f: &mut Formatter, components: &[impl Precedence]) -> Result {
    let components = components
        .iter()
        .map(|component| component.above(Level::Assignment));
    write!(f, "({})", joined(components, ", "))
}

fn write_construct(f: &mut Formatter, constructor: Name, arguments: &[impl Precedence]) -> Result {
    match arguments {
        [] => f.write_str(constructor),
        [only] => write!(f, "{constructor} {}", only.at(Level::Argument)),
        _ => write!(
            f,
            "{constructor} {}",
            from_fn(|f| write_tuple(f, arguments))
        ),
    }
}

fn write_infix<T: Precedence>(f: &mut Formatter, left: &T, operator: Name, right: &T) -> Result {
    let level: Level = operator_level(operator);
    if matches!(level, Level::Comparison | Level::Sum | Level::Product) {
        write!(f, "{} {operator} {}", left.at(level), right.above(level))
    } else {
        write!(f, "{} {operator} {}", left.above(level), right.at(level))
    }
}

/// `cases | exception handlers`
fn clauses(cases: &[Case], handlers: &[Case]) -> impl Display {
    from_fn(move |f| write_clauses(f, cases, handlers))
}

fn write_clauses(f: &mut Formatter, cases: &[Case], handlers: &[Case]) -> Result {
    let count: usize = cases.len() + handlers.len();
    for (position, case) in cases.iter().chain(handlers).enumerate() {
        if position < cases.len() {
            case.pattern.fmt(f)?;
        } else {
            write!(f, "exception {}", case.pattern.at(Level::Argument))?;
        }
        if let Some(guard) = &case.guard {
            write!(f, " when {}", guard.closed())?;
        }
        // Only the last case may end in a form that would take in the cases after it.
        if position + 1 == count {
            write!(f, " -> {}", case.body)?;
        } else {
            write!(f, " -> {} | ", case.body.closed())?;
        }
    }
    Ok(())
}

/// An expression that is applied. Without parentheses, a constructor would take the argument as
/// its own, and `()`, `true` and `[]` are constructors too.
fn as_function(expr: &Expr) -> impl Display {
    from_fn(move |f| match expr {
        Expr::Apply { .. } => expr.fmt(f),
        Expr::Construct { .. } | Expr::Literal("()" | "true" | "false") => write!(f, "({expr})"),
        Expr::List(items) if items.is_empty() => write!(f, "({expr})"),
        _ => expr.at(Level::Argument).fmt(f),
    })
}

/// An expression before a dot. `1.f` would be a float, and `A.f` the value of a module.
fn before_dot(expr: &Expr) -> impl Display {
    from_fn(move |f| match expr {
        Expr::Construct { .. } | Expr::Literal(_) | Expr::Dereference(_) => write!(f, "({expr})"),
        _ => expr.at(Level::Argument).fmt(f),
    })
}

fn write_if(
    f: &mut Formatter,
    condition: &Expr,
    then_branch: &Expr,
    else_branch: Option<&Expr>,
) -> Result {
    // An `if` in either branch could take an `else` that is meant for another.
    let then_branch = then_branch.above(Level::Conditional);
    write!(f, "if {} then {then_branch}", condition.closed())?;
    match else_branch {
        Some(branch) => write!(f, " else {}", branch.above(Level::Conditional)),
        None => Ok(()),
    }
}

/// `<- value`
fn assignment(value: &Expr) -> impl Display {
    from_fn(move |f| write!(f, "<- {}", value.at(Level::Assignment)))
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expr::Variable(text) | Expr::Literal(text) => f.write_str(text),
            Expr::Lambda { parameter, body } => {
                write!(f, "fun {} -> {body}", parameter.at(Level::Atom))
            }
            Expr::AbstractType { name, body } => write!(f, "fun (type {name}) -> {body}"),
            Expr::Function { cases } => write!(f, "function {}", clauses(cases, &[])),
            Expr::Apply { function, argument } => {
                let argument = argument.at(Level::Argument);
                write!(f, "{} {argument}", as_function(function))
            }
            Expr::Let { definitions, body } => write!(f, "{definitions} in {body}"),
            Expr::Match {
                subject,
                cases,
                handlers,
            } => {
                let subject = subject.closed();
                write!(f, "match {subject} with {}", clauses(cases, handlers))
            }
            Expr::Try { body, handlers } => {
                write!(f, "try {} with {}", body.closed(), clauses(handlers, &[]))
            }
            Expr::For {
                index,
                from,
                to,
                body,
            } => {
                write!(f, "for {index} = {} to {}", from.closed(), to.closed())?;
                write!(f, " do {body} done")
            }
            Expr::While { condition, body } => {
                write!(f, "while {} do {body} done", condition.closed())
            }
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => write_if(f, condition, then_branch, else_branch.as_deref()),
            Expr::Sequence { first, second } => write!(f, "{}; {second}", first.closed()),
            Expr::Negate(operand) => write!(f, "- {}", operand.at(Level::Application)),
            Expr::Dereference(operand) => write!(f, "!{}", operand.at(Level::Atom)),
            Expr::Infix {
                operator,
                left,
                right,
            } => write_infix::<Expr>(f, left, operator, right),
            Expr::Assert(operand) => write!(f, "assert {}", operand.at(Level::Argument)),
            Expr::Lazy(operand) => write!(f, "lazy {}", operand.at(Level::Argument)),
            Expr::Tuple(components) => write_tuple(f, components),
            Expr::List(items) => write!(f, "[{}]", elements(items)),
            Expr::Array(items) => write!(f, "[|{}|]", elements(items)),
            Expr::Index { array, index } => write!(f, "{}.({index})", before_dot(array)),
            Expr::SetIndex {
                array,
                index,
                value,
            } => write!(f, "{}.({index}) {}", before_dot(array), assignment(value)),
            Expr::Construct {
                constructor,
                arguments,
            } => write_construct(f, constructor, arguments),
            Expr::Record(fields) => write!(f, "{{{}}}", joined(fields.iter(), "; ")),
            Expr::Update { base, field } => write!(f, "{{{} with {field}}}", base.at(Level::Atom)),
            Expr::Field { record, field } => write!(f, "{}.{field}", before_dot(record)),
            Expr::SetField {
                record,
                field,
                value,
            } => write!(f, "{}.{field} {}", before_dot(record), assignment(value)),
            Expr::Annotated { inner, ty } => write!(f, "({} : {ty})", inner.closed()),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Pattern::Variable(text) | Pattern::Literal(text) => f.write_str(text),
            Pattern::Wildcard => f.write_str("_"),
            Pattern::Range { first, last } => write!(f, "{first}..{last}"),
            Pattern::Tuple(components) => write_tuple(f, components),
            Pattern::List(items) => write!(f, "[{}]", elements(items)),
            Pattern::Cons { head, tail } => write_infix::<Pattern>(f, head, "::", tail),
            Pattern::Array(items) => write!(f, "[|{}|]", elements(items)),
            Pattern::Lazy(inner) => write!(f, "lazy {}", inner.at(Level::Argument)),
            Pattern::Construct {
                constructor,
                arguments,
            } => write_construct(f, constructor, arguments),
            Pattern::Record(fields) => write!(f, "{{{}}}", joined(fields.iter(), "; ")),
            Pattern::Or { left, right } => {
                write!(f, "{} | {}", left.closed(), right.above(Level::Conditional))
            }
            Pattern::Alias { inner, name } => write!(f, "{inner} as {name}"),
            Pattern::Annotated { inner, ty } => write!(f, "({} : {ty})", inner.closed()),
        }
    }
}

impl<T: Precedence> Display for Field<T> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{} = {}", self.name, self.value.closed())
    }
}

/// `t * u`, as in a tuple type or the arguments of a constructor.
fn product(components: &[TypeExpr]) -> impl Display {
    joined(
        components.iter().map(|component| component.at(Level::Atom)),
        " * ",
    )
}

impl Display for TypeExpr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            TypeExpr::Variable(name) => write!(f, "'{name}"),
            TypeExpr::Wildcard => f.write_str("_"),
            TypeExpr::Arrow { parameter, result } => {
                write!(f, "{} -> {result}", parameter.closed())
            }
            TypeExpr::Tuple(components) => product(components).fmt(f),
            TypeExpr::Named { name, arguments } => match &arguments[..] {
                [] => f.write_str(name),
                [only] => write!(f, "{} {name}", only.at(Level::Atom)),
                _ => write!(f, "({}) {name}", joined(arguments.iter(), ", ")),
            },
        }
    }
}

impl Display for SchemeExpr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if !self.quantifiers.is_empty() {
            let quantifiers = self.quantifiers.iter().copied().map(TypeExpr::Variable);
            write!(f, "{}. ", joined(quantifiers, " "))?;
        }
        self.body.fmt(f)
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match &self.annotation {
            Some(scheme) => write!(f, "{} : {scheme} = {}", self.pattern, self.value),
            None => write!(f, "{} = {}", self.pattern, self.value),
        }
    }
}

impl Display for Definitions {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let keyword: &str = if self.is_recursive { "let rec" } else { "let" };
        write!(f, "{keyword} {}", joined(self.items.iter(), " and "))
    }
}

impl Display for ConstructorDeclaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if self.arguments.is_empty() {
            return f.write_str(self.name);
        }
        write!(f, "{} of {}", self.name, product(&self.arguments))
    }
}

impl Display for FieldDeclaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let keyword: &str = if self.is_mutable { "mutable " } else { "" };
        write!(f, "{keyword}{} : {}", self.name, self.ty)
    }
}

impl Display for TypeDeclaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let head = TypeExpr::Named {
            name: self.name,
            arguments: self
                .parameters
                .iter()
                .copied()
                .map(TypeExpr::Variable)
                .collect(),
        };
        match &self.body {
            TypeBody::Variant(constructors) => {
                write!(f, "{head} = {}", joined(constructors.iter(), " | "))
            }
            TypeBody::Record(fields) => write!(f, "{head} = {{{}}}", joined(fields.iter(), "; ")),
        }
    }
}

impl Program {
    /// The length of its source, which is the measure that shrinking lowers.
    pub fn length(&self) -> usize {
        self.to_string().len()
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> Result {
        for declaration in &self.declarations {
            match declaration {
                Declaration::Types(group) => writeln!(f, "type {}", joined(group.iter(), " and "))?,
                Declaration::Exception(exception) => writeln!(f, "exception {exception}")?,
            }
        }
        for phrase in &self.phrases {
            writeln!(f, "{phrase}")?;
        }
        Ok(())
    }
}
