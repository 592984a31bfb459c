//! Terms and types in FL/R's notation.

use crate::ir::derived::{BASE_TYPES, DerivedExpr as Written, let_keyword};
use crate::kernel::certificate::{Form, Head, TermId, Type, TypeId};
use crate::print::formula::{Piece::*, keyword, symbol};
use crate::print::{Dialect, Formula, Kind, Notation, Piece, Printer, Sort, terms, variables};

pub(crate) const DIALECT: Dialect = Dialect {
    term,
    ty,
    scheme,
    recursive,
    variable: |n| variables::nth(n, Notation::Ocaml).replace('\'', "?"),
    step: |c, step| c.derived_step(step).map(|step| (step.rule, step.premises)),
};

/// `(a b c)`, with `gap` between the items.
fn list<'a>(items: impl IntoIterator<Item = Piece<'a>>, gap: Piece<'a>) -> Vec<Piece<'a>> {
    let spaced = items.into_iter().flat_map(|item| [gap, item]).skip(1);
    let open = [symbol("("), Open(1)].into_iter();
    open.chain(spaced).chain([Close, symbol(")")]).collect()
}

/// `(head rest…)`, in which the rest is on the line of the head or each part on its own.
fn form<'a>(head: &[Piece<'a>], rest: impl IntoIterator<Item = Piece<'a>>) -> Vec<Piece<'a>> {
    let rest = rest.into_iter().flat_map(|part| [Line, part]);
    let pieces = [symbol("("), Open(2)]
        .into_iter()
        .chain(head.iter().copied());
    pieces.chain(rest).chain([Close, symbol(")")]).collect()
}

fn parts(printer: &mut Printer, terms: &[TermId]) -> Vec<Piece<'static>> {
    terms.iter().map(|term| Part(printer.term(*term))).collect()
}

/// `word (items…)`, to head a form.
fn heading<'a>(word: Piece<'a>, items: Vec<Piece<'a>>, gap: Piece<'a>) -> Vec<Piece<'a>> {
    [vec![word, Space], list(items, gap)].concat()
}

/// `keyword (I …)`
fn binding<'a>(printer: &mut Printer, word: &'a str, names: &[TermId]) -> Vec<Piece<'a>> {
    heading(keyword(word), parts(printer, names), Soft)
}

/// `(I E)` or `(define I E)` for each pair.
fn definitions(
    printer: &mut Printer,
    lead: &[Piece],
    pairs: &[[TermId; 2]],
) -> Vec<Piece<'static>> {
    let definition = |pair: &[TermId; 2]| {
        let [name, value] = pair.map(|part| Part(printer.term(part)));
        let pieces: Vec<Piece> = form(&[lead, &[name]].concat(), [value]);
        Part(printer.formulas.add(Sort::Plain, &pieces))
    };
    pairs.iter().map(definition).collect()
}

fn literal(text: &str) -> Vec<Piece<'_>> {
    match (text, text.strip_prefix('`')) {
        ("()", _) => vec![Atom(Kind::Constant, "#u")],
        ("true", _) => vec![Atom(Kind::Constant, "#t")],
        ("false", _) => vec![Atom(Kind::Constant, "#f")],
        (_, Some(name)) => list([keyword("symbol"), Atom(Kind::Constant, name)], Space),
        _ => terms::literal(text).0,
    }
}

fn term(printer: &mut Printer, term: TermId) -> Formula {
    let c = printer.certificate;
    let foreign: String;
    let pieces: Vec<Piece> = match c.derived_expr(term) {
        Some(Written::Literal(text)) => literal(text),
        Some(Written::Variable(x)) if printer.is_constant(x) => vec![Atom(Kind::Constant, &c[x])],
        Some(Written::Variable(x)) => vec![Atom(Kind::Variable, &c[x])],
        Some(Written::Lambda {
            parameters: names,
            body,
        }) => form(&binding(printer, "lambda", names), parts(printer, &[body])),
        Some(Written::Call { operator, operands }) => {
            form(&parts(printer, &[operator]), parts(printer, operands))
        }
        Some(Written::Primop { name, operands }) => {
            let head = [keyword("primop"), Space, Atom(Kind::Constant, name)];
            form(&head, parts(printer, operands))
        }
        Some(Written::Simple {
            keyword: "if",
            operands: [test, branches @ ..],
        }) => {
            let head = [keyword("if"), Space, Part(printer.term(*test))];
            form(&head, parts(printer, branches))
        }
        Some(Written::Simple {
            keyword: word,
            operands,
        }) => form(&[keyword(word)], parts(printer, operands)),
        Some(Written::Error { message: name }) => {
            list([keyword("error"), Atom(Kind::Constant, name)], Space)
        }
        Some(Written::TupleRef { tuple, index, size }) => {
            let [index, size] = [index, size].map(|number| Atom(Kind::Number, number));
            let tuple: Piece = Part(printer.term(tuple));
            list([keyword("tuple-ref"), tuple, index, size], Soft)
        }
        Some(Written::Go { channels, threads }) => {
            form(&binding(printer, "go", channels), parts(printer, threads))
        }
        Some(Written::Let {
            definitions: group,
            body,
        }) => {
            let (word, pairs) = (let_keyword(group), group.pairs);
            let head = heading(keyword(word), definitions(printer, &[], pairs), Line);
            form(&head, parts(printer, &[body]))
        }
        Some(Written::Program {
            parameters: names,
            definitions: group,
            body,
            ..
        }) => {
            let pairs = group.pairs;
            let (head, body) = (binding(printer, "flr", names), Part(printer.term(body)));
            let definitions = definitions(printer, &[keyword("define"), Space], pairs);
            form(&head, [body].into_iter().chain(definitions))
        }
        // The arguments of a call, which the trace of an algorithm shows by themselves.
        None if c[term].form == Form::Tuple => {
            let items = parts(printer, &c[term].parts).into_iter();
            let spaced: Vec<Piece> = items.flat_map(|item| [Soft, item]).skip(1).collect();
            [vec![symbol("⟨")], spaced, vec![symbol("⟩")]].concat()
        }
        // A certificate may hold any term. No FL/R expression begins so.
        None => {
            let tag = format!("#{:?}", c[term].form);
            foreign = tag.split('(').next().unwrap_or("#").to_owned();
            form(&[keyword(&foreign)], parts(printer, &c[term].parts))
        }
    };
    printer.formulas.add(Sort::Term, &pieces)
}

fn ty(printer: &mut Printer, head: Head, arguments: &[TypeId]) -> Formula {
    let c = printer.certificate;
    let name = match (head, BASE_TYPES.iter().find(|base| base.1 == head)) {
        (_, Some((name, _))) => (*name).into(),
        (Head::List, _) => "listof".into(),
        (Head::Tuple, _) => "tupleof".into(),
        _ => printer.head_name(head),
    };
    let mut each = |types: &[TypeId]| -> Vec<Piece<'static>> {
        types.iter().map(|ty| Part(printer.ty(*ty))).collect()
    };
    let pieces: Vec<Piece> = match (head, arguments) {
        (Head::Arrow, [from, to]) if let Type::Con(Head::Tuple, parameters) = &c[*from] => {
            let head = heading(Atom(Kind::TypeName, "->"), each(parameters), Soft);
            form(&head, each(&[*to]))
        }
        (_, []) if head != Head::Tuple => vec![Atom(Kind::TypeName, &name)],
        _ => list(
            [vec![Atom(Kind::TypeName, &name)], each(arguments)].concat(),
            Soft,
        ),
    };
    printer.formulas.add(Sort::Type, &pieces)
}

fn scheme(printer: &mut Printer, variables: &[Formula], body: Formula) -> Formula {
    let body: Formula = printer.formulas.unnamed(body, variables);
    let variables: Vec<Piece> = variables.iter().copied().map(Part).collect();
    let head = heading(keyword("generic"), variables, Soft);
    (printer.formulas).add(Sort::Scheme, &form(&head, [Part(body)]))
}

fn recursive(printer: &mut Printer, variable: Formula, body: Formula) -> Formula {
    let head = [keyword("recof"), Space, Part(variable)];
    printer.formulas.add(Sort::Type, &form(&head, [Part(body)]))
}
