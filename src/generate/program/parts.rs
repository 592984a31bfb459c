//! Walks over a program that treat all its forms alike, for mutation and shrinking.
//!
//! Only `children` knows what each form contains. Everything else here is built on it.

use super::{Case, Declaration, Definitions, Expr, Pattern, Program, TypeBody, TypeExpr};
use std::mem::discriminant;

/// A program, or something in one for which another of its sort could stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part<'t> {
    Program(&'t Program),
    Definitions(&'t Definitions),
    Expr(&'t Expr),
    Pattern(&'t Pattern),
    Type(&'t TypeExpr),
}

/// A [`Part`] that can be changed.
pub(crate) enum PartMut<'t> {
    Program(&'t mut Program),
    Definitions(&'t mut Definitions),
    Expr(&'t mut Expr),
    Pattern(&'t mut Pattern),
    Type(&'t mut TypeExpr),
}

/// A part, and where it stands.
pub(crate) struct Site<'t> {
    /// At each step down from the root, the position among the children.
    pub path: Vec<usize>,
    pub part: Part<'t>,
}

/// Writes `children` for [`Part`] and for [`PartMut`] from one text, so that a path which was found
/// through the one leads to the same place through the other.
macro_rules! define_children {
    ($Part:ident $(, $mut:tt)?) => {
        impl<'t> $Part<'t> {
            /// The parts directly inside this one, in reading order.
            pub fn children(self) -> Vec<Self> {
                match self {
                    Self::Program(program) => Self::in_program(program),
                    Self::Definitions(definitions) => Self::in_definitions(definitions),
                    Self::Expr(expr) => Self::in_expr(expr),
                    Self::Pattern(pattern) => Self::in_pattern(pattern),
                    Self::Type(ty) => Self::in_type(ty),
                }
            }

            fn in_program(Program { declarations, phrases }: &'t $($mut)? Program) -> Vec<Self> {
                let mut children = Vec::new();
                for declaration in declarations {
                    children.extend(Self::in_declaration(declaration));
                }
                children.extend(Self::each(phrases, Self::Definitions));
                children
            }

            /// The types that a declaration writes.
            pub fn in_declaration(declaration: &'t $($mut)? Declaration) -> Vec<Self> {
                let group = match declaration {
                    Declaration::Types(group) => group,
                    Declaration::Exception(exception) => {
                        return Self::each(&$($mut)? exception.arguments, Self::Type);
                    }
                };
                let mut children = Vec::new();
                for declared in group {
                    children.extend(Self::in_type_body(&$($mut)? declared.body));
                }
                children
            }

            /// The types of the members of a declared type.
            pub fn in_type_body(body: &'t $($mut)? TypeBody) -> Vec<Self> {
                match body {
                    TypeBody::Record(fields) => {
                        Self::each(fields, |field| Self::Type(&$($mut)? field.ty))
                    }
                    TypeBody::Variant(constructors) => {
                        let mut children = Vec::new();
                        for constructor in constructors {
                            let arguments = &$($mut)? constructor.arguments;
                            children.extend(Self::each(arguments, Self::Type));
                        }
                        children
                    }
                }
            }

            fn in_definitions(definitions: &'t $($mut)? Definitions) -> Vec<Self> {
                let mut children = Vec::new();
                for definition in &$($mut)? definitions.items {
                    children.push(Self::Pattern(&$($mut)? definition.pattern));
                    if let Some(scheme) = &$($mut)? definition.annotation {
                        children.push(Self::Type(&$($mut)? scheme.body));
                    }
                    children.push(Self::Expr(&$($mut)? definition.value));
                }
                children
            }

            fn in_cases(cases: &'t $($mut)? [Case]) -> Vec<Self> {
                let mut children = Vec::new();
                for Case { pattern, guard, body } in cases {
                    children.push(Self::Pattern(pattern));
                    if let Some(guard) = guard {
                        children.push(Self::Expr(guard));
                    }
                    children.push(Self::Expr(body));
                }
                children
            }

            fn in_expr(expr: &'t $($mut)? Expr) -> Vec<Self> {
                match expr {
                    Expr::Variable(_) | Expr::Literal(_) => Vec::new(),
                    Expr::AbstractType { body: only, .. }
                    | Expr::Negate(only)
                    | Expr::Dereference(only)
                    | Expr::Assert(only)
                    | Expr::Lazy(only)
                    | Expr::Field { record: only, .. } => vec![Self::Expr(only)],
                    Expr::Apply { function: first, argument: second }
                    | Expr::While { condition: first, body: second }
                    | Expr::If { condition: first, then_branch: second, else_branch: None }
                    | Expr::Sequence { first, second }
                    | Expr::Infix { left: first, right: second, .. }
                    | Expr::Index { array: first, index: second }
                    | Expr::SetField { record: first, value: second, .. } => {
                        vec![Self::Expr(first), Self::Expr(second)]
                    }
                    Expr::For { from: first, to: second, body: third, .. }
                    | Expr::If { condition: first, then_branch: second, else_branch: Some(third) }
                    | Expr::SetIndex { array: first, index: second, value: third } => {
                        vec![Self::Expr(first), Self::Expr(second), Self::Expr(third)]
                    }
                    Expr::Tuple(items)
                    | Expr::List(items)
                    | Expr::Array(items)
                    | Expr::Construct { arguments: items, .. } => Self::each(items, Self::Expr),
                    Expr::Record(fields) => {
                        Self::each(fields, |field| Self::Expr(&$($mut)? field.value))
                    }
                    Expr::Update { base, field } => {
                        vec![Self::Expr(base), Self::Expr(&$($mut)? field.value)]
                    }
                    Expr::Annotated { inner, ty } => vec![Self::Expr(inner), Self::Type(ty)],
                    Expr::Lambda { parameter, body } => {
                        vec![Self::Pattern(parameter), Self::Expr(body)]
                    }
                    Expr::Let { definitions, body } => {
                        vec![Self::Definitions(definitions), Self::Expr(body)]
                    }
                    Expr::Function { cases } => Self::in_cases(cases),
                    Expr::Match { subject, cases, handlers } => {
                        let mut children = vec![Self::Expr(subject)];
                        children.extend(Self::in_cases(cases));
                        children.extend(Self::in_cases(handlers));
                        children
                    }
                    Expr::Try { body, handlers } => {
                        let mut children = vec![Self::Expr(body)];
                        children.extend(Self::in_cases(handlers));
                        children
                    }
                }
            }

            fn in_pattern(pattern: &'t $($mut)? Pattern) -> Vec<Self> {
                match pattern {
                    Pattern::Variable(_)
                    | Pattern::Wildcard
                    | Pattern::Literal(_)
                    | Pattern::Range { .. } => Vec::new(),
                    Pattern::Lazy(inner) | Pattern::Alias { inner, .. } => {
                        vec![Self::Pattern(inner)]
                    }
                    Pattern::Cons { head: left, tail: right } | Pattern::Or { left, right } => {
                        vec![Self::Pattern(left), Self::Pattern(right)]
                    }
                    Pattern::Tuple(items)
                    | Pattern::List(items)
                    | Pattern::Array(items)
                    | Pattern::Construct { arguments: items, .. } => {
                        Self::each(items, Self::Pattern)
                    }
                    Pattern::Record(fields) => {
                        Self::each(fields, |field| Self::Pattern(&$($mut)? field.value))
                    }
                    Pattern::Annotated { inner, ty } => vec![Self::Pattern(inner), Self::Type(ty)],
                }
            }

            fn in_type(ty: &'t $($mut)? TypeExpr) -> Vec<Self> {
                match ty {
                    TypeExpr::Variable(_) | TypeExpr::Wildcard => Vec::new(),
                    TypeExpr::Arrow { parameter, result } => {
                        vec![Self::Type(parameter), Self::Type(result)]
                    }
                    TypeExpr::Tuple(items) | TypeExpr::Named { arguments: items, .. } => {
                        Self::each(items, Self::Type)
                    }
                }
            }

            fn each<T>(items: impl IntoIterator<Item = T>, part: impl Fn(T) -> Self) -> Vec<Self> {
                items.into_iter().map(part).collect()
            }
        }
    };
}

define_children!(Part);
define_children!(PartMut, mut);

impl<'t> Part<'t> {
    /// This part and everything inside it, each parent before its children.
    pub fn descendants(self) -> impl Iterator<Item = Part<'t>> {
        let mut pending: Vec<Part> = vec![self];
        std::iter::from_fn(move || {
            let part: Part = pending.pop()?;
            pending.extend(part.children().into_iter().rev());
            Some(part)
        })
    }

    /// The [`descendants`](Self::descendants), each with its path from this part.
    pub fn sites(self) -> Vec<Site<'t>> {
        let mut sites: Vec<Site> = Vec::new();
        let mut pending = vec![Site {
            path: Vec::new(),
            part: self,
        }];
        while let Some(site) = pending.pop() {
            for (position, part) in site.part.children().into_iter().enumerate().rev() {
                let path: Vec<usize> = [&site.path[..], &[position]].concat();
                pending.push(Site { path, part });
            }
            sites.push(site);
        }
        sites
    }

    /// The part that `path` leads to.
    pub fn at(self, path: &[usize]) -> Part<'t> {
        path.iter()
            .fold(self, |part, position| part.children()[*position])
    }

    /// Whether one could stand in place of the other.
    pub fn has_sort_of(self, other: Part) -> bool {
        discriminant(&self) == discriminant(&other)
    }

    pub fn as_expr(self) -> Option<&'t Expr> {
        match self {
            Self::Expr(expr) => Some(expr),
            _ => None,
        }
    }

    pub fn as_pattern(self) -> Option<&'t Pattern> {
        match self {
            Self::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }

    pub fn as_type(self) -> Option<&'t TypeExpr> {
        match self {
            Self::Type(ty) => Some(ty),
            _ => None,
        }
    }
}

impl PartMut<'_> {
    /// Puts a copy of `new` in place of the part that `path` leads to, which must be of its sort.
    pub fn replace(self, path: &[usize], new: Part) {
        let step_down = |part: Self, position: &usize| part.children().swap_remove(*position);
        match (path.iter().fold(self, step_down), new) {
            (Self::Program(old), Part::Program(new)) => old.clone_from(new),
            (Self::Definitions(old), Part::Definitions(new)) => old.clone_from(new),
            (Self::Expr(old), Part::Expr(new)) => old.clone_from(new),
            (Self::Pattern(old), Part::Pattern(new)) => old.clone_from(new),
            (Self::Type(old), Part::Type(new)) => old.clone_from(new),
            _ => unreachable!("{new:?} is not of the sort that stands at {path:?}"),
        }
    }

    /// Calls `edit` on everything inside this part, and then on the part itself. Children come
    /// first, so what `edit` puts in is not edited again.
    pub fn edit_all(mut self, edit: &mut impl FnMut(PartMut)) {
        for child in self.reborrow().children() {
            child.edit_all(edit);
        }
        edit(self);
    }

    fn reborrow(&mut self) -> PartMut<'_> {
        match self {
            Self::Program(program) => PartMut::Program(program),
            Self::Definitions(definitions) => PartMut::Definitions(definitions),
            Self::Expr(expr) => PartMut::Expr(expr),
            Self::Pattern(pattern) => PartMut::Pattern(pattern),
            Self::Type(ty) => PartMut::Type(ty),
        }
    }
}

impl Program {
    /// Every part of the program, beginning with the whole.
    pub fn sites(&self) -> Vec<Site<'_>> {
        Part::Program(self).sites()
    }

    /// A copy with `new` in place of the part that `path` leads to.
    pub fn with(&self, path: &[usize], new: Part) -> Program {
        let mut copy: Program = self.clone();
        PartMut::Program(&mut copy).replace(path, new);
        copy
    }

    /// A copy in which `edit` has been called on every part.
    pub fn edited(&self, mut edit: impl FnMut(PartMut)) -> Program {
        let mut copy: Program = self.clone();
        PartMut::Program(&mut copy).edit_all(&mut edit);
        copy
    }
}
