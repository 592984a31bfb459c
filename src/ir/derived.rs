//! The kernel's terms and steps read back as FL/R's forms and rules.

use crate::kernel::certificate::*;
use crate::kernel::literals::literal_type;

/// What the name of a primitive begins with where `primop` reaches it.
pub(crate) const PRIMOP: &str = "#primop/";

pub(crate) const BASE_TYPES: [(&str, Head); 5] = [
    ("unit", Head::Unit),
    ("int", Head::Int),
    ("bool", Head::Bool),
    ("sym", Head::Symbol),
    ("string", Head::String),
];

/// A term as it was written.
pub(crate) enum Written<'c> {
    Literal(&'c str),
    Variable(NameId),
    Lambda(&'c [TermId], TermId),
    Apply(TermId, &'c [TermId]),
    Primop(&'c str, &'c [TermId]),
    /// `if`, `begin`, `tuple`, `talk!` or `listen`: a keyword and expressions.
    Plain(&'static str, &'c [TermId]),
    Error(&'c str),
    /// With the index and the size.
    TupleRef(TermId, [&'c str; 2]),
    Go(&'c [TermId], &'c [TermId]),
    /// `let` or `letrec`.
    Let(&'static str, &'c [[TermId; 2]], TermId),
    Program(&'c [TermId], &'c [[TermId; 2]], TermId),
}

fn tuple(c: &Certificate, term: TermId) -> Option<&[TermId]> {
    (c[term].form == Form::Tuple).then_some(&c[term].parts)
}

fn procedure(c: &Certificate, term: TermId) -> Option<(&[TermId], TermId)> {
    match (&c[term].form, &c[term].parts[..]) {
        (Form::Fun, [parameters, body]) => Some((tuple(c, *parameters)?, *body)),
        _ => None,
    }
}

/// Nothing if no FL/R expression is lowered to this term, as may be in a certificate.
pub(crate) fn written(c: &Certificate, term: TermId) -> Option<Written<'_>> {
    Some(match (&c[term].form, &c[term].parts[..]) {
        (Form::Literal(text), []) => Written::Literal(&c[*text]),
        (Form::Var(name), []) => Written::Variable(*name),
        (Form::If, parts @ [_, _, _]) => Written::Plain("if", parts),
        (Form::Fun, _) => procedure(c, term).map(|(names, body)| Written::Lambda(names, body))?,
        (Form::App, [operator, operands]) => match (&c[*operator].form, tuple(c, *operands)?) {
            (Form::Var(name), operands) if c[*name].starts_with('#') => {
                call(c, &c[*name], operands)?
            }
            (_, operands) => Written::Apply(*operator, operands),
        },
        (Form::Let(_), [pattern, value, body]) if tuple(c, *value) == Some(&[]) => {
            match (&c[*pattern].form, &c[*pattern].parts[..]) {
                (Form::Tuple, []) => Written::Let("let", &[], *body),
                (Form::Any, []) => Written::Let("letrec", &[], *body),
                _ => return None,
            }
        }
        (Form::Let(_), [pairs @ .., body]) if let (pairs, []) = pairs.as_chunks() => {
            Written::Let("let", pairs, *body)
        }
        (Form::LetRec(_), [pairs @ .., body]) if let (pairs, []) = pairs.as_chunks() => {
            Written::Let("letrec", pairs, *body)
        }
        (Form::Exists(_), [inner]) => {
            let (names, body) = procedure(c, *inner)?;
            let is_let: bool = matches!(c[body].form, Form::Let(_) | Form::LetRec(_));
            match is_let.then(|| written(c, body))?? {
                Written::Let("letrec", pairs, body) => Written::Program(names, pairs, body),
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// A form that is typed as a call of a constant.
fn call<'c>(c: &'c Certificate, constant: &'c str, operands: &'c [TermId]) -> Option<Written<'c>> {
    if let Some(operator) = constant.strip_prefix(PRIMOP) {
        return Some(Written::Primop(operator, operands));
    }
    let (form, numbers) = constant.split_once('/').unwrap_or((constant, ""));
    Some(match (&form[1..], operands) {
        ("error", [symbol]) => match c[*symbol].form {
            Form::Literal(text) => Written::Error(c[text].strip_prefix('`')?),
            _ => return None,
        },
        ("tuple-ref", [tuple]) => Written::TupleRef(*tuple, numbers.split_once('/')?.into()),
        ("go", [threads]) => {
            let (channels, threads) = procedure(c, *threads)?;
            Written::Go(channels, tuple(c, threads)?)
        }
        (form, _) => {
            let keywords = ["if", "begin", "tuple", "talk!", "listen"];
            Written::Plain(keywords.into_iter().find(|other| *other == form)?, operands)
        }
    })
}

/// The name of the rule for a term, and the terms that the rule's premises are about.
pub(crate) fn rule(c: &Certificate, term: TermId) -> Option<(&'static str, Vec<TermId>)> {
    Some(match written(c, term)? {
        Written::Literal(text) => {
            let name: &str = match literal_type(text)? {
                Head::Unit => "unit",
                Head::Bool => "bool",
                Head::String => "string",
                Head::Symbol => "symbol",
                _ => "int",
            };
            (name, Vec::new())
        }
        Written::Variable(_) => ("var", Vec::new()),
        Written::Lambda(_, body) => ("λ", vec![body]),
        Written::Apply(operator, operands) => ("apply", [&[operator], operands].concat()),
        Written::Primop(_, operands) => ("primop", operands.to_vec()),
        Written::Plain(keyword, parts) => (keyword, parts.to_vec()),
        Written::Error(_) => ("error", Vec::new()),
        Written::TupleRef(tuple, _) => ("tuple-ref", vec![tuple]),
        Written::Go(_, threads) => ("go", threads.to_vec()),
        Written::Let(keyword, pairs, body) => {
            let values = pairs.iter().map(|[_, value]| *value);
            (keyword, values.chain([body]).collect())
        }
        Written::Program(..) => ("program", vec![c[c[term].parts[0]].parts[1]]),
    })
}

/// A step under FL/R's rules, in which a variable is instantiated and a `let` generalises with no
/// step of its own: the rule's name, and the steps that are its premises.
pub(crate) fn step(c: &Certificate, step: StepId) -> Option<(&'static str, Vec<StepId>)> {
    let (name, subjects) = rule(c, c[step].term)?;
    match c[step].rule {
        Rule::Inst if name == "var" => return Some(("genvar", Vec::new())),
        Rule::Inst | Rule::Gen => return None,
        _ => {}
    }
    let mut subjects = subjects.into_iter().peekable();
    let mut pending: Vec<StepId> = c[step].premises.iter().rev().copied().collect();
    let mut premises: Vec<StepId> = Vec::new();
    while let Some(next) = pending.pop() {
        match c[next].rule != Rule::Gen && subjects.next_if_eq(&c[next].term).is_some() {
            true => premises.push(next),
            false => pending.extend(c[next].premises.iter().rev()),
        }
    }
    Some((name, premises))
}
