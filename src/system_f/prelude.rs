//! The prelude of papers, as System F sees it.
//!
//! It is consulted by reading a tiny ML program that names the item. So the two languages cannot
//! disagree about it, nor about other spellings such as `Nat` for `int`.

use super::builder::Builder;
use super::translation::{Scheme, Translation};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::Program;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Binding, Certificate, NameId, TermId, Type, TypeId};
use crate::syntax;

/// Reads an ML text that stands for what was written at `span`, where any error then points.
fn read_ml(text: &str, span: Span) -> Result<Program, Error> {
    syntax::parse(text, &Options::default()).map_err(|mut error| {
        error.details.labels.clear();
        error.at(span)
    })
}

/// What the prelude makes of a type name: `body`, over `parameters`.
pub(super) struct StandardType {
    /// The program whose rows those are.
    program: Program,
    parameters: Vec<TypeId>,
    body: TypeId,
}

impl StandardType {
    /// Nothing if the name can only be a variable.
    pub fn find(name: &str, arity: usize, span: Span) -> Result<Option<Self>, Error> {
        let program: Program = read_ml(&program_naming_type(name, arity), span)?;
        let Some([_unit, parameters @ .., body]) = annotated_components(&program.tables) else {
            return Ok(None);
        };
        if let Type::Var(_) = program.tables[*body] {
            return Ok(None);
        }
        let parameters: Vec<TypeId> = parameters.to_vec();
        let body: TypeId = *body;
        Ok(Some(Self {
            program,
            parameters,
            body,
        }))
    }

    /// The type over these System F arguments, with any abbreviation expanded.
    pub fn apply(&self, builder: &mut Builder, arguments: &[TypeId]) -> Result<TypeId, Error> {
        let mut translation = Translation::new(&self.program.tables);
        for (&parameter, &argument) in self.parameters.iter().zip(arguments) {
            translation.define(parameter, argument);
        }
        translation.ty(builder, self.body)
    }
}

/// `(() : unit * 'a0 * 'a1 * (('a0, 'a1) name))`. The product lists the parameters in order, since
/// the expansion of an abbreviation may not, and `unit` keeps it a product when there are none.
fn program_naming_type(name: &str, arity: usize) -> String {
    let parameters: Vec<String> = (0..arity).map(|position| format!("'a{position}")).collect();
    let applied: String = match &parameters[..] {
        [] => name.into(),
        [left, right] if name == "+" => format!("{left} + {right}"),
        _ => format!("({}) {name}", parameters.join(", ")),
    };
    let factors: String = parameters
        .iter()
        .map(|parameter| format!("{parameter} * "))
        .collect();
    format!("(() : unit * {factors}({applied}))")
}

/// The components of the product in a program's first annotation.
fn annotated_components(certificate: &Certificate) -> Option<&[TypeId]> {
    let mut terms = (0..certificate.terms.len() as u32).map(TermId);
    terms.find_map(|term| match certificate.as_expr(term)? {
        Expr::Annotated { ty, .. } if let Type::Con(_, components) = &certificate[ty] => {
            Some(&components[..])
        }
        _ => None,
    })
}

/// Whether the prelude has a type of this name that abbreviates no other.
pub(crate) fn is_standard_type(name: &str, arity: usize) -> bool {
    let Ok(Some(StandardType { program, body, .. })) =
        StandardType::find(name, arity, Span::default())
    else {
        return false;
    };
    matches!(program.tables[body], Type::Con(head, _) if program.tables.spelling(head) == name)
}

impl Builder {
    /// The type of a value of the prelude, which the certificate then assumes.
    pub fn constant(&mut self, text: &str, span: Span) -> Result<Option<TypeId>, Error> {
        let name: NameId = self.name(text);
        if let Some(&ty) = self.constants.get(&name) {
            return Ok(Some(ty));
        }
        // ML has rules for these two, where System F has only constants.
        let standard_name: &str = match text {
            "::" => "cons",
            "[]" => "nil",
            _ => text,
        };
        let program: Program = read_ml(&format!("( {standard_name} )"), span)?;
        let ml: &Certificate = &program.tables;
        // A name from a certificate may be any word, such as `1+1`, which reads as several terms.
        let (Binding::Constant(_, scheme), 1) = (&ml[ml.assumptions].binding, ml.terms.len())
        else {
            return Ok(None);
        };
        let ty: TypeId = Translation::new(ml).scheme(self, &Scheme::of(ml, *scheme))?;
        self.constants.insert(name, ty);
        Ok(Some(ty))
    }
}
