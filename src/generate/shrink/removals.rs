//! A part without one of the things that it may have any number of, or need not have.
//!
//! What is left may be invalid, as a tuple of one component is. The caller checks that.

use crate::generate::program::{Case, Definitions, Expr, Pattern, SchemeExpr, TypeExpr};

/// A copy of the items without the first, one without the second, and so on.
pub(super) fn without_each<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|position| [&items[..position], &items[position + 1..]].concat())
}

/// The cases without one of them, or without one guard.
fn of_cases(cases: &[Case]) -> impl Iterator<Item = Vec<Case>> {
    let guarded = (0..cases.len()).filter(|position| cases[*position].guard.is_some());
    let without_guard = guarded.map(|position| {
        let mut copy: Vec<Case> = cases.to_vec();
        copy[position].guard = None;
        copy
    });
    without_each(cases).chain(without_guard)
}

pub(in crate::generate) fn of_expr(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Tuple(items) => without_each(items).map(Expr::Tuple).collect(),
        Expr::List(items) => without_each(items).map(Expr::List).collect(),
        Expr::Array(items) => without_each(items).map(Expr::Array).collect(),
        Expr::Record(fields) => without_each(fields).map(Expr::Record).collect(),
        Expr::Construct {
            constructor,
            arguments,
        } => without_each(arguments)
            .map(|arguments| Expr::Construct {
                constructor,
                arguments,
            })
            .collect(),
        Expr::Function { cases } => of_cases(cases)
            .map(|cases| Expr::Function { cases })
            .collect(),
        Expr::Match {
            subject,
            cases,
            handlers,
        } => {
            let rebuilt = |cases: Vec<Case>, handlers: Vec<Case>| Expr::Match {
                subject: subject.clone(),
                cases,
                handlers,
            };
            let with_fewer_cases = of_cases(cases).map(|cases| rebuilt(cases, handlers.clone()));
            let with_fewer_handlers =
                of_cases(handlers).map(|handlers| rebuilt(cases.clone(), handlers));
            with_fewer_cases.chain(with_fewer_handlers).collect()
        }
        Expr::Try { body, handlers } => of_cases(handlers)
            .map(|handlers| Expr::Try {
                body: body.clone(),
                handlers,
            })
            .collect(),
        Expr::If {
            condition,
            then_branch,
            else_branch: Some(_),
        } => vec![Expr::If {
            condition: condition.clone(),
            then_branch: then_branch.clone(),
            else_branch: None,
        }],
        Expr::SetIndex { array, index, .. } => vec![Expr::Index {
            array: array.clone(),
            index: index.clone(),
        }],
        Expr::SetField { record, field, .. } => vec![Expr::Field {
            record: record.clone(),
            field,
        }],
        _ => Vec::new(),
    }
}

pub(in crate::generate) fn of_pattern(pattern: &Pattern) -> Vec<Pattern> {
    match pattern {
        Pattern::Tuple(items) => without_each(items).map(Pattern::Tuple).collect(),
        Pattern::List(items) => without_each(items).map(Pattern::List).collect(),
        Pattern::Array(items) => without_each(items).map(Pattern::Array).collect(),
        Pattern::Record(fields) => without_each(fields).map(Pattern::Record).collect(),
        Pattern::Construct {
            constructor,
            arguments,
        } => without_each(arguments)
            .map(|arguments| Pattern::Construct {
                constructor,
                arguments,
            })
            .collect(),
        _ => Vec::new(),
    }
}

pub(super) fn of_type(ty: &TypeExpr) -> Vec<TypeExpr> {
    match ty {
        TypeExpr::Tuple(components) => without_each(components).map(TypeExpr::Tuple).collect(),
        _ => Vec::new(),
    }
}

/// The definitions without one of them, without an annotation or a quantifier, or without `rec`.
pub(super) fn of_definitions(definitions: &Definitions) -> Vec<Definitions> {
    let is_recursive: bool = definitions.is_recursive;
    let mut smaller: Vec<Definitions> = without_each(&definitions.items)
        .map(|items| Definitions {
            is_recursive,
            items,
        })
        .collect();
    for (position, definition) in definitions.items.iter().enumerate() {
        let Some(scheme) = &definition.annotation else {
            continue;
        };
        let with_fewer_quantifiers = without_each(&scheme.quantifiers).map(|quantifiers| {
            Some(SchemeExpr {
                quantifiers,
                body: scheme.body.clone(),
            })
        });
        for annotation in [None].into_iter().chain(with_fewer_quantifiers) {
            let mut copy: Definitions = definitions.clone();
            copy.items[position].annotation = annotation;
            smaller.push(copy);
        }
    }
    if is_recursive {
        smaller.push(definitions.clone().non_recursive());
    }
    smaller
}
