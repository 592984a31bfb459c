//! The near misses that claim something to be polymorphic, which it may well not be.
//!
//! A checker must refuse such a claim if its rigid variable is unified with a type, or escapes.

use super::features::Feature;
use super::generator::Generator;
use super::program::parts::{Part, PartMut};
use super::program::{Definitions, Expr, Name, Pattern, SchemeExpr, TYPE_VARIABLES, TypeExpr};

/// The type that changes make abstract, or quantify.
const RIGID: Name = TYPE_VARIABLES[0];

impl Generator<'_> {
    /// Some part of a rigid annotation becomes one of its quantifiers.
    pub(super) fn overclaim_annotation(
        &mut self,
        definitions: &Definitions,
    ) -> Option<Definitions> {
        let mut changed: Definitions = definitions.clone();
        let position: usize = self.choices.below(changed.items.len());
        let scheme: &mut SchemeExpr = changed.items[position].annotation.as_mut()?;
        let quantifier = TypeExpr::Variable(self.choices.pick(&scheme.quantifiers)?);
        let path: Vec<usize> = self
            .choices
            .pick(&Part::Type(&scheme.body).sites())?
            .path
            .clone();
        PartMut::Type(&mut scheme.body).replace(&path, Part::Type(&quantifier));
        Some(changed)
    }

    /// The expression, claiming that a parameter, an operand or an annotation may be of any type.
    pub(super) fn overclaim(&mut self, expr: &Expr) -> Option<Expr> {
        let unused: Name = Part::Expr(expr).unused_variables().first()?;
        match expr {
            Expr::Lambda { parameter, body }
                if Part::Expr(body).uses_any(&parameter.bound_variables()) =>
            {
                Some(function_of_every_type(parameter.clone(), (**body).clone()))
            }
            Expr::Lambda {
                parameter: Pattern::Variable(parameter),
                body,
            } => self
                .choices
                .chance(50)
                .then(|| self.leak_rigid_type(parameter, body, unused)),
            Expr::Apply { .. } | Expr::Infix { .. } | Expr::If { .. } | Expr::List(_) => self
                .choices
                .chance(60)
                .then(|| abstract_last_operand(expr, unused))?,
            Expr::Let { .. } | Expr::Annotated { .. } => self
                .choices
                .chance(5)
                .then(|| make_annotation_variable_rigid(expr)),
            _ => None,
        }
    }

    /// `fun parameter -> body`, in which the parameter is first claimed to have a type that is
    /// quantified further in, and so would escape.
    fn leak_rigid_type(&mut self, parameter: Name, body: &Expr, unused: Name) -> Expr {
        let unused = Pattern::Variable(unused);
        let body: Expr = if self.has(Feature::Let) && self.choices.chance(50) {
            let mut claim = Definitions::single(unused, Expr::Variable(parameter));
            claim.items[0].annotation = Some(for_every_type(TypeExpr::Variable(RIGID)));
            Expr::let_in(claim, body.clone())
        } else {
            let claim: Expr = Expr::Variable(parameter).annotated(TypeExpr::constant(RIGID));
            Expr::apply(
                Expr::lambda(unused, body.clone()),
                Expr::abstract_type(RIGID, claim),
            )
        };
        Expr::lambda(Pattern::Variable(parameter), body)
    }
}

/// `'a. body`
pub(super) fn for_every_type(body: TypeExpr) -> SchemeExpr {
    SchemeExpr {
        quantifiers: vec![RIGID],
        body,
    }
}

/// `fun (type a) -> fun (parameter : a) -> body`
fn function_of_every_type(parameter: Pattern, body: Expr) -> Expr {
    let parameter: Pattern = parameter.annotated(TypeExpr::constant(RIGID));
    Expr::abstract_type(RIGID, Expr::lambda(parameter, body))
}

/// Passes the last of several operands in through a parameter that claims to take any type.
fn abstract_last_operand(expr: &Expr, parameter: Name) -> Option<Expr> {
    let operands: Vec<Part> = Part::Expr(expr).children();
    let [_, .., Part::Expr(last)] = operands[..] else {
        return None;
    };
    let mut body: Expr = expr.clone();
    PartMut::Expr(&mut body).replace(
        &[operands.len() - 1],
        Part::Expr(&Expr::Variable(parameter)),
    );
    let function: Expr = function_of_every_type(Pattern::Variable(parameter), body);
    Some(Expr::apply(function, last.clone()))
}

/// `fun (type a) -> expr`, with that type in place of each `'a`.
fn make_annotation_variable_rigid(expr: &Expr) -> Expr {
    let mut body: Expr = expr.clone();
    PartMut::Expr(&mut body).edit_all(&mut |part| {
        if let PartMut::Type(ty) = part
            && *ty == TypeExpr::Variable(RIGID)
        {
            *ty = TypeExpr::constant(RIGID);
        }
    });
    Expr::abstract_type(RIGID, body)
}
