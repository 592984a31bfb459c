//! Cuts in declarations. A parameter, an argument or a field can only go from its declaration and
//! from all its uses at once.

use crate::generate::program::parts::PartMut;
use crate::generate::program::{
    ConstructorDeclaration, Declaration, Expr, Name, Pattern, Program, TypeBody, TypeDeclaration,
    TypeExpr,
};

/// Something that can be taken out of a declaration. No two types, and no two members, share a
/// name.
#[derive(Clone, Copy)]
enum Cut {
    Type(Name),
    Parameter {
        of_type: Name,
        position: usize,
    },
    Constructor(Name),
    Argument {
        of_constructor: Name,
        position: usize,
    },
    Field(Name),
    Mutability {
        of_field: Name,
    },
}

/// The program with each possible cut in turn.
pub(super) fn cuts(program: &Program) -> Vec<Program> {
    let mut cuts: Vec<Cut> = Vec::new();
    for declaration in &program.declarations {
        match declaration {
            Declaration::Types(group) => cuts.extend(group.iter().flat_map(cuts_in_type)),
            Declaration::Exception(exception) => cuts.extend(cuts_of_arguments(exception)),
        }
    }
    cuts.into_iter()
        .map(|cut| program.edited(|part| cut.apply(part)))
        .collect()
}

fn cuts_in_type(declared: &TypeDeclaration) -> Vec<Cut> {
    let of_type: Name = declared.name;
    let mut cuts: Vec<Cut> = vec![Cut::Type(of_type)];
    cuts.extend(
        (0..declared.parameters.len()).map(|position| Cut::Parameter { of_type, position }),
    );
    match &declared.body {
        TypeBody::Variant(constructors) => {
            cuts.extend(
                constructors
                    .iter()
                    .map(|constructor| Cut::Constructor(constructor.name)),
            );
            cuts.extend(constructors.iter().flat_map(cuts_of_arguments));
        }
        TypeBody::Record(fields) => {
            cuts.extend(fields.iter().map(|field| Cut::Field(field.name)));
            cuts.extend(fields.iter().map(|field| Cut::Mutability {
                of_field: field.name,
            }));
        }
    }
    cuts
}

fn cuts_of_arguments(constructor: &ConstructorDeclaration) -> impl Iterator<Item = Cut> {
    (0..constructor.arguments.len()).map(|position| Cut::Argument {
        of_constructor: constructor.name,
        position,
    })
}

impl Cut {
    /// Makes the cut in one part, and not in those inside it.
    fn apply(self, part: PartMut) {
        match part {
            PartMut::Program(program) => {
                for declaration in &mut program.declarations {
                    self.apply_to_declaration(declaration);
                }
            }
            PartMut::Type(TypeExpr::Named { name, arguments }) => {
                self.cut_parameter(name, arguments)
            }
            PartMut::Expr(Expr::Construct {
                constructor,
                arguments,
            }) => {
                self.cut_argument(constructor, arguments);
            }
            PartMut::Pattern(Pattern::Construct {
                constructor,
                arguments,
            }) => {
                self.cut_argument(constructor, arguments);
            }
            PartMut::Expr(Expr::Record(fields)) => fields.retain(|field| self.keeps(field.name)),
            PartMut::Pattern(Pattern::Record(fields)) => {
                fields.retain(|field| self.keeps(field.name))
            }
            _ => {}
        }
    }

    fn apply_to_declaration(self, declaration: &mut Declaration) {
        match declaration {
            Declaration::Exception(exception) => {
                self.cut_argument(exception.name, &mut exception.arguments)
            }
            Declaration::Types(group) => {
                group.retain(|declared| !matches!(self, Cut::Type(name) if name == declared.name));
                for declared in group {
                    self.cut_parameter(declared.name, &mut declared.parameters);
                    self.apply_to_members(&mut declared.body);
                }
            }
        }
    }

    fn apply_to_members(self, body: &mut TypeBody) {
        match body {
            TypeBody::Variant(constructors) => {
                constructors.retain(|constructor| self.keeps(constructor.name));
                for constructor in constructors {
                    self.cut_argument(constructor.name, &mut constructor.arguments);
                }
            }
            TypeBody::Record(fields) => {
                fields.retain(|field| self.keeps(field.name));
                for field in fields {
                    if matches!(self, Cut::Mutability { of_field } if of_field == field.name) {
                        field.is_mutable = false;
                    }
                }
            }
        }
    }

    /// Whether the constructor or field of this name stays.
    fn keeps(self, member: Name) -> bool {
        !matches!(self, Cut::Constructor(name) | Cut::Field(name) if name == member)
    }

    fn cut_parameter<T>(self, type_name: Name, parameters: &mut Vec<T>) {
        if let Cut::Parameter { of_type, position } = self
            && of_type == type_name
        {
            parameters.remove(position);
        }
    }

    fn cut_argument<T>(self, constructor: Name, arguments: &mut Vec<T>) {
        // In an ill-typed program, a use may have fewer arguments than the declaration.
        if let Cut::Argument {
            of_constructor,
            position,
        } = self
            && of_constructor == constructor
            && position < arguments.len()
        {
            arguments.remove(position);
        }
    }
}
