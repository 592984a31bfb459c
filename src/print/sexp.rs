//! Terms and types as S-expressions, in which FL/R is written. Nothing here needs precedence.

use super::formula::Piece::{Atom, Close, Line, Open, Part, Soft, Space};
use super::formula::{Formula, Kind, Piece, Sort, joined, keyword, symbol};
use super::names::{literal_pieces, value_name};
use super::printer::Printer;
use super::type_syntax::PrintedType;
use crate::ir::derived::{DerivedExpr, let_keyword};
use crate::ir::rule_names::form_name;
use crate::ir::view::{Definitions, Expr};
use crate::kernel::certificate::{Head, TermId, Type, TypeId};
use std::borrow::Cow;

/// `(a b c)`, with `space` between the items.
fn list<'a>(items: &[Piece<'a>], space: Piece<'a>) -> Vec<Piece<'a>> {
    let items: Vec<Piece> = joined(items.iter().copied(), &[space]);
    [&[symbol("("), Open(1)], &items[..], &[Close, symbol(")")]].concat()
}

/// `(head rest…)`, in which the rest is on the line of the head, or else each on a line of its own.
fn form<'a>(head: &[Piece<'a>], rest: &[Piece<'a>]) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece> = [&[symbol("("), Open(2)], head].concat();
    for &piece in rest {
        pieces.extend([Line, piece]);
    }
    pieces.extend([Close, symbol(")")]);
    pieces
}

/// `word (items…)`, to be the head of a form.
fn word_and_list<'a>(word: Piece<'a>, items: &[Piece<'a>], space: Piece<'a>) -> Vec<Piece<'a>> {
    [vec![word, Space], list(items, space)].concat()
}

fn literal(text: &str) -> Vec<Piece<'_>> {
    if let Some(name) = text.strip_prefix('`') {
        return list(&[keyword("symbol"), Atom(Kind::Constant, name)], Space);
    }
    match text {
        "()" => vec![Atom(Kind::Constant, "#u")],
        "true" => vec![Atom(Kind::Constant, "#t")],
        "false" => vec![Atom(Kind::Constant, "#f")],
        _ => literal_pieces(text),
    }
}

impl Printer<'_> {
    pub(super) fn sexp_term(&mut self, term: TermId) -> Formula {
        let Some(expr) = self.certificate.derived_expr(term) else {
            return self.foreign_term(term);
        };
        let pieces: Vec<Piece> = match expr {
            DerivedExpr::Literal(text) => literal(text),
            DerivedExpr::Variable(name) => {
                let atom = Atom(
                    self.kind_of_value(name),
                    &value_name(&self.certificate[name]),
                );
                return self.formulas.add(Sort::Term, &[atom]);
            }
            DerivedExpr::Lambda { parameters, body } => form(
                &self.binding_head("lambda", parameters),
                &self.subterms(&[body]),
            ),
            DerivedExpr::Call { operator, operands } => {
                form(&self.subterms(&[operator]), &self.subterms(operands))
            }
            DerivedExpr::Primop { name, operands } => {
                let head = [keyword("primop"), Space, Atom(Kind::Constant, name)];
                form(&head, &self.subterms(operands))
            }
            DerivedExpr::Simple {
                keyword: "if",
                operands: [condition, branches @ ..],
            } => {
                let head = [keyword("if"), Space, Part(self.term(*condition))];
                form(&head, &self.subterms(branches))
            }
            DerivedExpr::Simple {
                keyword: word,
                operands,
            } => form(&[keyword(word)], &self.subterms(operands)),
            DerivedExpr::Error { message } => {
                list(&[keyword("error"), Atom(Kind::Constant, message)], Space)
            }
            DerivedExpr::TupleRef { tuple, index, size } => {
                let tuple: Piece = Part(self.term(tuple));
                list(
                    &[
                        keyword("tuple-ref"),
                        tuple,
                        Atom(Kind::Number, index),
                        Atom(Kind::Number, size),
                    ],
                    Soft,
                )
            }
            DerivedExpr::Go { channels, threads } => {
                form(&self.binding_head("go", channels), &self.subterms(threads))
            }
            DerivedExpr::Let { definitions, body } => {
                let word: Piece = keyword(let_keyword(definitions));
                let head: Vec<Piece> =
                    word_and_list(word, &self.sexp_definitions(&[], definitions), Line);
                form(&head, &self.subterms(&[body]))
            }
            DerivedExpr::Program {
                parameters,
                definitions,
                body,
                ..
            } => {
                let head: Vec<Piece> = self.binding_head("flr", parameters);
                let mut rest: Vec<Piece> = self.subterms(&[body]);
                rest.extend(self.sexp_definitions(&[keyword("define"), Space], definitions));
                form(&head, &rest)
            }
        };
        self.formulas.add(Sort::Term, &pieces)
    }

    /// A term that is no expression of FL/R's, in a form that is none either.
    fn foreign_term(&mut self, term: TermId) -> Formula {
        let children: Vec<Piece> = self.subterms(self.certificate.children(term));
        // The trace of an algorithm shows the arguments of a call by themselves.
        if let Some(Expr::Tuple(_)) = self.certificate.as_expr(term) {
            let pieces: Vec<Piece> = [
                vec![symbol("⟨")],
                joined(children, &[Soft]),
                vec![symbol("⟩")],
            ]
            .concat();
            return self.formulas.add(Sort::Term, &pieces);
        }
        let tag: String = format!("#{}", form_name(self.certificate, term));
        self.formulas
            .add(Sort::Term, &form(&[keyword(&tag)], &children))
    }

    fn subterms(&mut self, terms: &[TermId]) -> Vec<Piece<'static>> {
        terms.iter().map(|term| Part(self.term(*term))).collect()
    }

    /// `word (x y …)`
    fn binding_head(&mut self, word: &'static str, names: &[TermId]) -> Vec<Piece<'static>> {
        word_and_list(keyword(word), &self.subterms(names), Soft)
    }

    /// `(prefix x e)` for each definition.
    fn sexp_definitions(
        &mut self,
        prefix: &[Piece],
        definitions: Definitions,
    ) -> Vec<Piece<'static>> {
        let mut pieces: Vec<Piece> = Vec::new();
        for definition in definitions.iter() {
            let head: Vec<Piece> = [prefix, &self.subterms(&[definition.pattern])].concat();
            let whole: Vec<Piece> = form(&head, &self.subterms(&[definition.value]));
            pieces.push(Part(self.formulas.add(Sort::Plain, &whole)));
        }
        pieces
    }

    /// `int`, `(listof τ)` or `(-> (τ …) τ)`
    pub(super) fn sexp_type(&mut self, head: Head, arguments: &[TypeId]) -> PrintedType {
        let standard_name: Cow<str> = self.head_name(head);
        let own_name: Option<&String> = self.style.types.names.get(&*standard_name);
        let mut name: &str = own_name.map_or(&standard_name, String::as_str);
        if let (Head::Arrow, &[parameter, result]) = (head, arguments) {
            match &self.certificate[parameter] {
                Type::Con(Head::Tuple, parameters) => {
                    return self.procedure_type(parameters, result);
                }
                // No procedure has this type, and `(-> (listof int) int)` would show two parameters.
                Type::Con(..) => name = "#->",
                _ => {}
            }
        }
        let mut pieces: Vec<Piece> = vec![Atom(Kind::TypeName, name)];
        if !arguments.is_empty() || head == Head::Tuple {
            pieces.extend(self.subtypes(arguments));
            pieces = list(&pieces, Soft);
        }
        PrintedType::atom(self.formulas.add(Sort::Type, &pieces))
    }

    /// `(-> (parameters…) result)`
    fn procedure_type(&mut self, parameters: &[TypeId], result: TypeId) -> PrintedType {
        let head: Vec<Piece> =
            word_and_list(Atom(Kind::TypeName, "->"), &self.subtypes(parameters), Soft);
        let pieces: Vec<Piece> = form(&head, &self.subtypes(&[result]));
        PrintedType::atom(self.formulas.add(Sort::Type, &pieces))
    }

    fn subtypes(&mut self, types: &[TypeId]) -> Vec<Piece<'static>> {
        types.iter().map(|ty| Part(self.ty(*ty))).collect()
    }

    /// `(generic (variables…) body)`
    pub(super) fn sexp_scheme(&mut self, variables: &[Formula], body: Formula) -> PrintedType {
        let body: Formula = self.formulas.binder_body(body, variables);
        let variables: Vec<Piece> = variables.iter().copied().map(Part).collect();
        let head: Vec<Piece> = word_and_list(keyword("generic"), &variables, Soft);
        PrintedType::atom(self.formulas.add(Sort::Scheme, &form(&head, &[Part(body)])))
    }

    /// `(recof variable body)`
    pub(super) fn sexp_recursive_type(&mut self, variable: Formula, body: Formula) -> PrintedType {
        let pieces: Vec<Piece> = form(&[keyword("recof"), Space, Part(variable)], &[Part(body)]);
        PrintedType::atom(self.formulas.add(Sort::Type, &pieces))
    }
}
