//! Whether a tree is a program that OCaml can parse, and in which every name is bound.
//!
//! Mutation and shrinking propose trees freely, and keep those that pass here. So whatever a
//! checker then refuses, it refuses for its types.

use super::parts::Part;
use super::{
    Declaration, Definition, Definitions, Expr, Name, Pattern, Program, TypeBody, TypeDeclaration,
    TypeExpr,
};

const STANDARD_CONSTRUCTORS: [Name; 4] = ["None", "Some", "Not_found", "Failure"];
const STANDARD_CONSTANT_TYPES: [Name; 7] =
    ["int", "bool", "string", "float", "char", "unit", "exn"];
const STANDARD_UNARY_TYPES: [Name; 5] = ["list", "option", "ref", "array", "Lazy.t"];

impl Program {
    /// Whether a checker could refuse it only for its types.
    pub fn is_valid(&self) -> bool {
        let mut scope = Scope::default();
        !self.phrases.is_empty()
            && self
                .declarations
                .iter()
                .all(|declaration| scope.declare(declaration))
            && self
                .phrases
                .iter()
                .all(|phrase| scope.admits(Part::Definitions(phrase)))
            && Part::Program(self).free_variables().is_empty()
    }

    /// The program without the declarations that nothing needs.
    pub fn without_unused_declarations(mut self) -> Program {
        // The last goes first, since it may be all that needs an earlier one.
        for position in (0..self.declarations.len()).rev() {
            let removed: Declaration = self.declarations.remove(position);
            if !self.is_valid() {
                self.declarations.insert(position, removed);
            }
        }
        self
    }
}

/// A type that the program declares, or makes locally abstract.
#[derive(PartialEq)]
struct KnownType {
    name: Name,
    arity: usize,
}

/// The names in scope, other than variables.
#[derive(Default)]
struct Scope {
    types: Vec<KnownType>,
    /// Constructors, exceptions and fields.
    members: Vec<Name>,
}

impl Scope {
    /// Brings the names of a declaration into scope, and says whether it is valid.
    fn declare(&mut self, declaration: &Declaration) -> bool {
        match declaration {
            Declaration::Exception(exception) => {
                self.members.push(exception.name);
                self.admits_declared_types(Part::in_declaration(declaration), &[])
            }
            Declaration::Types(group) => {
                self.types.extend(group.iter().map(|declared| KnownType {
                    name: declared.name,
                    arity: declared.parameters.len(),
                }));
                !group.is_empty() && group.iter().all(|declared| self.declare_members(declared))
            }
        }
    }

    fn declare_members(&mut self, declared: &TypeDeclaration) -> bool {
        let members: Vec<Name> = match &declared.body {
            TypeBody::Variant(constructors) => constructors.iter().map(|c| c.name).collect(),
            TypeBody::Record(fields) => fields.iter().map(|field| field.name).collect(),
        };
        self.members.extend(&members);
        let types: Vec<Part> = Part::in_type_body(&declared.body);
        !members.is_empty() && self.admits_declared_types(types, &declared.parameters)
    }

    /// In a declaration, a type has no `_`, and no variable but the parameters.
    fn admits_declared_types(&self, types: Vec<Part>, parameters: &[Name]) -> bool {
        let mut types = types
            .into_iter()
            .flat_map(Part::descendants)
            .filter_map(Part::as_type);
        types.all(|ty| match ty {
            TypeExpr::Wildcard => false,
            TypeExpr::Variable(name) => parameters.contains(name),
            _ => self.admits_type(ty),
        })
    }

    /// Whether a part and everything in it are valid, leaving its variables aside.
    fn admits(&mut self, part: Part) -> bool {
        let is_valid_itself: bool = match part {
            Part::Program(_) => true,
            Part::Definitions(definitions) => admits_definitions(definitions),
            Part::Expr(expr) => self.admits_expr(expr),
            Part::Pattern(pattern) => self.admits_pattern(pattern),
            Part::Type(ty) => self.admits_type(ty),
        };
        if !is_valid_itself {
            return false;
        }
        let outer: usize = self.types.len();
        if let Part::Expr(Expr::AbstractType { name, .. }) = part {
            self.types.push(KnownType { name, arity: 0 });
        }
        let has_valid_children: bool = part.children().into_iter().all(|child| self.admits(child));
        self.types.truncate(outer);
        has_valid_children
    }

    fn admits_expr(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Function { cases }
            | Expr::Match { cases, .. }
            | Expr::Try {
                handlers: cases, ..
            } => !cases.is_empty(),
            Expr::Tuple(components) => components.len() >= 2,
            Expr::Construct { constructor, .. } => self.has_member(constructor),
            Expr::Record(fields) => {
                !fields.is_empty() && fields.iter().all(|field| self.has_member(field.name))
            }
            Expr::Update { field, .. } => self.has_member(field.name),
            Expr::Field { field, .. } | Expr::SetField { field, .. } => self.has_member(field),
            _ => true,
        }
    }

    fn admits_pattern(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Tuple(components) => components.len() >= 2,
            Pattern::Construct { constructor, .. } => self.has_member(constructor),
            Pattern::Record(fields) => {
                !fields.is_empty() && fields.iter().all(|field| self.has_member(field.name))
            }
            _ => true,
        }
    }

    fn admits_type(&self, ty: &TypeExpr) -> bool {
        match ty {
            TypeExpr::Tuple(components) => components.len() >= 2,
            TypeExpr::Named { name, arguments } => self.has_type(name, arguments.len()),
            _ => true,
        }
    }

    fn has_member(&self, name: Name) -> bool {
        STANDARD_CONSTRUCTORS.contains(&name) || self.members.contains(&name)
    }

    fn has_type(&self, name: Name, arity: usize) -> bool {
        match arity {
            0 if STANDARD_CONSTANT_TYPES.contains(&name) => true,
            1 if STANDARD_UNARY_TYPES.contains(&name) => true,
            _ => self.types.contains(&KnownType { name, arity }),
        }
    }
}

fn admits_definitions(definitions: &Definitions) -> bool {
    let is_valid = |definition: &Definition| {
        let defines_variable: bool = matches!(definition.pattern, Pattern::Variable(_));
        if definitions.is_recursive {
            return defines_variable && is_function(&definition.value);
        }
        defines_variable || definition.annotation.is_none()
    };
    !definitions.items.is_empty() && definitions.items.iter().all(is_valid)
}

/// Whether it may follow `let rec x =`. OCaml allows more, under a check that is not typing.
fn is_function(expr: &Expr) -> bool {
    match expr {
        Expr::AbstractType { body, .. } => is_function(body),
        _ => matches!(expr, Expr::Lambda { .. } | Expr::Function { .. }),
    }
}
