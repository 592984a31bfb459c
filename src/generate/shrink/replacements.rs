//! What could stand in place of one part of a program, and might be shorter.
//!
//! For each sort the simplest proposals come first: the shortest things of that sort, then the
//! part's own descendants, then the part with something removed, and last other forms.

use super::removals;
use crate::generate::features::{Feature, Features};
use crate::generate::program::parts::{Part, PartMut, Site};
use crate::generate::program::{Definitions, Expr, Name, Pattern, Program, TypeExpr, VARIABLES};
use std::rc::Rc;

/// The program with each proposal in turn at `path`.
pub(super) fn at(
    program: Rc<Program>,
    path: Vec<usize>,
    features: Features,
) -> Box<dyn Iterator<Item = Program>> {
    let variables: Vec<Name> = Part::Program(&program).variables();
    match Part::Program(&program).at(&path) {
        Part::Program(_) => Box::new(std::iter::empty()),
        Part::Definitions(old) => {
            let proposals = removals::of_definitions(old).into_iter();
            Box::new(proposals.map(move |new| program.with(&path, Part::Definitions(&new))))
        }
        Part::Expr(old) => {
            let proposals = for_expr(old, &variables, features).into_iter();
            Box::new(proposals.map(move |new| program.with(&path, Part::Expr(&new))))
        }
        Part::Pattern(old) => {
            let proposals = for_pattern(old, &variables, features).into_iter();
            Box::new(proposals.map(move |new| program.with(&path, Part::Pattern(&new))))
        }
        Part::Type(old) => {
            let proposals = for_type(old, features).into_iter();
            Box::new(proposals.map(move |new| program.with(&path, Part::Type(&new))))
        }
    }
}

fn for_expr(expr: &Expr, variables: &[Name], features: Features) -> Vec<Expr> {
    let mut proposals: Vec<Expr> = shortest_exprs(features);
    proposals.extend(variables.iter().copied().map(Expr::Variable));
    proposals.extend(
        Part::Expr(expr)
            .descendants()
            .skip(1)
            .filter_map(Part::as_expr)
            .cloned(),
    );
    proposals.extend(removals::of_expr(expr));
    proposals.extend(simpler_forms(expr, features));
    proposals.extend(branches_cut_alike(expr));
    proposals.extend(joined_descendants(expr, features));
    proposals
}

fn for_pattern(pattern: &Pattern, variables: &[Name], features: Features) -> Vec<Pattern> {
    let mut proposals: Vec<Pattern> = Vec::new();
    if features.has(Feature::Unit) {
        proposals.push(Pattern::Wildcard);
    }
    proposals.push(Pattern::Variable(VARIABLES[0]));
    proposals.extend(variables.iter().copied().map(Pattern::Variable));
    proposals.extend(
        Part::Pattern(pattern)
            .descendants()
            .skip(1)
            .filter_map(Part::as_pattern)
            .cloned(),
    );
    proposals.extend(removals::of_pattern(pattern));
    if let Pattern::Cons { head, .. } = pattern {
        proposals.push(Pattern::List(vec![(**head).clone()]));
    }
    proposals
}

fn for_type(ty: &TypeExpr, features: Features) -> Vec<TypeExpr> {
    let mut proposals = vec![
        TypeExpr::Wildcard,
        TypeExpr::Variable("a"),
        TypeExpr::Variable("b"),
    ];
    if features.has(Feature::Ints) {
        proposals.push(TypeExpr::constant("int"));
    }
    proposals.extend(
        Part::Type(ty)
            .descendants()
            .skip(1)
            .filter_map(Part::as_type)
            .cloned(),
    );
    proposals.extend(removals::of_type(ty));
    proposals
}

/// A short expression of each of several types.
fn shortest_exprs(features: Features) -> Vec<Expr> {
    let empty_list = || Expr::List(Vec::new());
    let none = Expr::Construct {
        constructor: "None",
        arguments: Vec::new(),
    };
    let candidates: [(Expr, &[Feature]); 10] = [
        (Expr::Literal("0"), &[Feature::Ints]),
        (Expr::Literal("()"), &[Feature::Unit]),
        (empty_list(), &[Feature::Lists]),
        (Expr::Literal("\"\""), &[Feature::Strings]),
        (Expr::Literal("true"), &[Feature::Bools]),
        (none, &[Feature::Variants]),
        (Expr::Variable("not"), &[Feature::Bools]),
        (Expr::Variable("succ"), &[Feature::Ints]),
        (
            Expr::apply(Expr::Variable("ref"), empty_list()),
            &[Feature::Refs, Feature::Lists],
        ),
        (Expr::identity(VARIABLES[0]), &[]),
    ];
    candidates
        .into_iter()
        .filter_map(|(expr, needs)| features.includes(Features::of(needs)).then_some(expr))
        .collect()
}

/// Other forms with much the same meaning.
fn simpler_forms(expr: &Expr, features: Features) -> Vec<Expr> {
    match expr {
        Expr::Let { definitions, body } if let Some(only) = definitions.as_single() => {
            ways_to_bind(&only.pattern, &only.value, body, features)
        }
        Expr::Apply { function, argument }
            if let Expr::Lambda { parameter, body } = &**function =>
        {
            ways_to_bind(parameter, argument, body, features)
        }
        Expr::Match { subject, cases, .. } if let [only] = &cases[..] => {
            ways_to_bind(&only.pattern, subject, &only.body, features)
        }
        Expr::Function { cases } if let [only] = &cases[..] => {
            vec![Expr::lambda(only.pattern.clone(), only.body.clone())]
        }
        Expr::Infix {
            operator: "::",
            left,
            ..
        } => vec![Expr::List(vec![(**left).clone()])],
        _ => Vec::new(),
    }
}

/// `body` with `value` inlined, bound by a `let`, or merely evaluated first.
fn ways_to_bind(pattern: &Pattern, value: &Expr, body: &Expr, features: Features) -> Vec<Expr> {
    let mut ways: Vec<Expr> = Vec::new();
    if let Pattern::Variable(name) = pattern {
        let mut inlined: Expr = body.clone();
        PartMut::Expr(&mut inlined).substitute(name, value);
        ways.push(inlined);
    }
    if features.has(Feature::Let) {
        let definitions = Definitions::single(pattern.clone(), value.clone());
        ways.push(Expr::let_in(definitions, body.clone()));
    }
    if features.has(Feature::Unit) {
        ways.push(Expr::sequence(value.clone(), body.clone()));
    }
    ways
}

/// The last two children each give way to their own child at the same position. The branches of an
/// `if`, or the sides of `=`, must have one type, so neither can be cut alone.
fn branches_cut_alike(expr: &Expr) -> Vec<Expr> {
    let children: Vec<Part> = Part::Expr(expr).children();
    let [.., left @ Part::Expr(_), right @ Part::Expr(_)] = children[..] else {
        return Vec::new();
    };
    let mut cuts: Vec<Expr> = Vec::new();
    for pair in left.children().into_iter().zip(right.children()) {
        if let (new_left @ Part::Expr(_), new_right @ Part::Expr(_)) = pair {
            let mut cut: Expr = expr.clone();
            PartMut::Expr(&mut cut).replace(&[children.len() - 2], new_left);
            PartMut::Expr(&mut cut).replace(&[children.len() - 1], new_right);
            cuts.push(cut);
        }
    }
    cuts
}

/// Two children or grandchildren, joined by a form that asks little of them. A fault often needs
/// two expressions to meet, and not the form in which they happen to.
fn joined_descendants(expr: &Expr, features: Features) -> Vec<Expr> {
    let mut near: Vec<Site> = Part::Expr(expr).sites();
    near.retain(|site| matches!(site.path.len(), 1 | 2));
    let mut joined: Vec<Expr> = Vec::new();
    for (position, earlier) in near.iter().enumerate() {
        for later in &near[position + 1..] {
            let (Part::Expr(first), Part::Expr(second)) = (earlier.part, later.part) else {
                continue;
            };
            if later.path.starts_with(&earlier.path) {
                continue;
            }
            if features.has(Feature::Unit) {
                joined.push(Expr::sequence(first.clone(), second.clone()));
            }
            joined.push(Expr::apply(first.clone(), second.clone()));
            if features.has(Feature::Lists) {
                joined.push(Expr::List(vec![first.clone(), second.clone()]));
            }
        }
    }
    joined
}
