//! Expressions and patterns as formulas, with only the parentheses that the grammar needs.
//!
//! A term is printed the same wherever it stands. It reports how tightly it binds and what its
//! right end would swallow, and the term around it decides whether to enclose it.

use super::formula::{Piece::*, joined, keyword, punctuation, relation, symbol};
use super::operators::value_name;
use super::{Formula, Kind, Piece, Printer, Sort};
use crate::base::stack::deep;
use crate::ir::operators::Precedence as P;
use crate::kernel::certificate::{Form, Head, NameId, TermId};
use crate::kernel::literals::literal_type;

/// What may follow a term and be taken for a part of it.
pub(super) type Followers = u8;
pub(super) const NOTHING: Followers = 0;
pub(super) const OPERATOR: Followers = 1;
pub(super) const SEMICOLON: Followers = 2;
const ELSE: Followers = 4;
const BAR: Followers = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Printed {
    pub formula: Formula,
    level: P,
    swallows: Followers,
}

impl<'c> Printer<'c> {
    /// An expression, a pattern or a phrase.
    pub fn term(&mut self, term: TermId) -> Formula {
        self.printed(term).formula
    }

    pub(super) fn printed(&mut self, term: TermId) -> Printed {
        if let Some(printed) = self.terms.get(&term) {
            return *printed;
        }
        let printed = deep(|| match self.dialect {
            Some(dialect) => Printed {
                formula: (dialect.term)(self, term),
                level: P::Atom,
                swallows: NOTHING,
            },
            None => self.build(term),
        });
        self.terms.insert(term, printed);
        printed
    }

    /// A part that must bind at least as tightly as `level` and swallow none of `followers`.
    pub(super) fn part(&mut self, term: TermId, level: P, followers: Followers) -> Piece<'static> {
        match self.printed(term) {
            part if part.level < level || part.swallows & followers != 0 => Enclosed(part.formula),
            part => Part(part.formula),
        }
    }

    /// A part between keywords or brackets.
    pub(super) fn inner(&mut self, term: TermId) -> Piece<'static> {
        Part(self.term(term))
    }

    /// The part at the right end of a term, and what the term swallows because of it.
    pub(super) fn last(&mut self, term: TermId, level: P) -> (Piece<'static>, Followers) {
        match self.part(term, level, NOTHING) {
            part @ Part(_) => (part, self.printed(term).swallows),
            enclosed => (enclosed, NOTHING),
        }
    }

    pub(super) fn closed(&mut self, level: P, pieces: &[Piece]) -> Printed {
        self.open(level, NOTHING, pieces)
    }

    pub(super) fn open(&mut self, level: P, swallows: Followers, pieces: &[Piece]) -> Printed {
        Printed {
            formula: self.formulas.add(Sort::Term, pieces),
            level,
            swallows,
        }
    }

    /// `head`, then a body that extends as far to the right as it can. Such a term may be a right
    /// operand but never an argument, which is how a negation binds.
    pub(super) fn extending(&mut self, head: &[Piece], indent: u8, body: TermId) -> Printed {
        // The parameters of a curried function share a line.
        let curried = indent == 0
            && self.certificate[body].form == Form::Fun
            && !matches!(head, [Open(_), ..]);
        let space = if curried { Soft } else { Line };
        let (body, swallows) = self.last(body, P::Binder);
        let pieces = [head, &[Open(indent), space, body, Close]].concat();
        self.open(P::Negate, swallows | OPERATOR | SEMICOLON, &pieces)
    }

    fn build(&mut self, term: TermId) -> Printed {
        use Form::*;
        let c = self.certificate;
        match (&c[term].form, &c[term].parts[..]) {
            (Var(x), _) => {
                let kind = if self.is_constant(*x) {
                    Kind::Constant
                } else {
                    Kind::Variable
                };
                self.closed(P::Atom, &value_name(kind, &c[*x]))
            }
            (Literal(text), _) => {
                let (pieces, level) = literal(&c[*text]);
                self.closed(level, &pieces)
            }
            (Fun, [pattern, body]) => self.function(*pattern, *body),
            (Function, cases) => self.cases(&[keyword("function")], cases),
            (App, [function, argument]) => self.application(term, *function, *argument),
            (Match, [subject, cases @ ..]) => self.matching("match", *subject, cases),
            (Try, [subject, cases @ ..]) => self.matching("try", *subject, cases),
            (Case, parts) => self.case(parts, NOTHING),
            (ForUp, &[index, from, to, body]) => self.counting(index, from, "to", to, body),
            (ForDown, &[index, from, to, body]) => self.counting(index, from, "downto", to, body),
            (While, [test, body]) => {
                let test = self.inner(*test);
                self.looping(&[keyword("while"), Space, test], *body)
            }
            (Annot(ty), [inner]) => {
                let (inner, ty) = (self.inner(*inner), Part(self.written(term, *ty)));
                let typed = [Open(1), inner, Soft, relation(":"), Space, ty, Close];
                self.closed(
                    P::Atom,
                    &[&[symbol("(")], &typed[..], &[symbol(")")]].concat(),
                )
            }
            (Scope(variables), [body]) => {
                self.bind(variables);
                self.printed(*body)
            }
            (Exists(variables), [body]) => self.quantified(false, variables, *body),
            (Rigid(variables), [body]) => self.quantified(true, variables, *body),
            (If, [test, yes, no @ ..]) => self.conditional(*test, *yes, no.first()),
            (Seq, [first, second]) => {
                let first = self.part(*first, P::If, SEMICOLON);
                let (second, swallows) = self.last(*second, P::Sequence);
                self.open(
                    P::Sequence,
                    swallows,
                    &[first, punctuation(";"), Line, second],
                )
            }
            (Assert, [operand]) => self.prefixed(keyword("assert"), *operand),
            (Lazy, [operand]) => self.prefixed(keyword("lazy"), *operand),
            (Raised, [operand]) => self.prefixed(keyword("exception"), *operand),
            (Construct(x), []) => self.closed(P::Atom, &[Atom(Kind::Constant, &c[*x])]),
            (Construct(x), [operand]) => self.prefixed(Atom(Kind::Constant, &c[*x]), *operand),
            (Tuple, items) => self.items(&[symbol("(")], items, None, ",", ")"),
            (List, []) => self.closed(P::Atom, &[symbol("[]")]),
            (List, items) => self.items(&[symbol("[")], items, None, ";", "]"),
            (Array, items) => self.items(&[symbol("[|")], items, None, ";", "|]"),
            (Cons, [head, tail]) => self.infix("::", P::Cons, *head, *tail),
            (Record(fields), items) => self.items(&[symbol("{")], items, Some(fields), ";", "}"),
            (Update(fields), [base, items @ ..]) => {
                let base = self.part(*base, P::Postfix, NOTHING);
                let start = [symbol("{"), base, Space, keyword("with"), Soft];
                self.items(&start, items, Some(fields), ";", "}")
            }
            (Field(x), [record]) | (SetField(x), [record, _]) => {
                let field = [Atom(Kind::Variable, &c[*x])];
                self.access(*record, &field, c[term].parts.get(1).copied())
            }
            (Any, _) => self.closed(P::Atom, &[Atom(Kind::Variable, "_")]),
            // In a pattern, `as` binds more loosely than `|`, and that than a comma.
            (As(x), [inner]) => {
                let start = [
                    self.part(*inner, P::Sequence, NOTHING),
                    Soft,
                    keyword("as"),
                    Space,
                ];
                let name = value_name(Kind::Variable, &c[*x]);
                self.closed(P::Sequence, &[&start[..], &name].concat())
            }
            (Or, alternatives) => {
                let each = alternatives.iter().map(|p| self.part(*p, P::Or, NOTHING));
                let pieces: Vec<Piece> = joined(each, &[Soft, relation("|"), Space]);
                self.closed(P::If, &pieces)
            }
            (Range, [from, to]) => {
                let pieces = [self.inner(*from), symbol(".."), self.inner(*to)];
                self.closed(P::Negate, &pieces)
            }
            _ => self.definition(term),
        }
    }

    /// One case of a `match`. Unless it is the last, its body must not take the next ones.
    fn case(&mut self, parts: &[TermId], followers: Followers) -> Printed {
        let [pattern, guard @ .., body] = parts else {
            return self.closed(P::Atom, &[]);
        };
        let mut pieces: Vec<Piece> = vec![self.inner(*pattern), Open(4)];
        if let [guard] = guard {
            pieces.extend([
                Soft,
                keyword("when"),
                Space,
                self.part(*guard, P::Binder, OPERATOR),
            ]);
        }
        let body = self.part(*body, P::Binder, followers);
        pieces.extend([Space, self.notation.arrow(), Line, body, Close]);
        self.closed(P::Atom, &pieces)
    }

    fn cases(&mut self, head: &[Piece], cases: &[TermId]) -> Printed {
        let mut each: Vec<Vec<Piece>> = Vec::with_capacity(cases.len());
        for (i, case) in cases.iter().enumerate() {
            let followers = if i + 1 < cases.len() { BAR } else { NOTHING };
            let case = self.case(&self.certificate[*case].parts, followers);
            each.push(vec![Part(case.formula)]);
        }
        let cases = self.chain(each, &[Line, relation("|"), Space]);
        let pieces = [&[Open(0)], head, &[Close, Indented], &cases].concat();
        self.open(P::Negate, OPERATOR | SEMICOLON | BAR | ELSE, &pieces)
    }

    fn matching(&mut self, word: &str, subject: TermId, cases: &[TermId]) -> Printed {
        let (word, subject) = (keyword(word), self.inner(subject));
        let head = [word, Space, Open(2), subject, Close, Soft, keyword("with")];
        self.cases(&head, cases)
    }

    fn counting(
        &mut self,
        index: TermId,
        from: TermId,
        word: &str,
        to: TermId,
        body: TermId,
    ) -> Printed {
        let [index, from, to] = [index, from, to].map(|part| self.inner(part));
        let start = [keyword("for"), Space, index, Space, relation("=")];
        let range = [Space, from, Soft, keyword(word), Space, to];
        self.looping(&[&start[..], &range].concat(), body)
    }

    fn looping(&mut self, head: &[Piece], body: TermId) -> Printed {
        let head = [&[Open(2)], head, &[Space, keyword("do"), Close]].concat();
        let body = [Indented, Open(2), self.inner(body), Close];
        self.closed(
            P::Negate,
            &[&head[..], &body, &[Line, keyword("done")]].concat(),
        )
    }

    fn conditional(&mut self, test: TermId, yes: TermId, no: Option<&TermId>) -> Printed {
        let mut pieces: Vec<Piece> = vec![keyword("if"), Space, Open(2), self.inner(test), Close];
        let branch = |word, part, indent| [Line, keyword(word), Space, Open(indent), part, Close];
        let (last, swallows) = self.last(*no.unwrap_or(&yes), P::Assign);
        if no.is_none() {
            pieces.extend(branch("then", last, 2));
            return self.open(P::Negate, swallows | OPERATOR | ELSE, &pieces);
        }
        pieces.extend(branch("then", self.part(yes, P::Assign, ELSE), 2));
        let chained = no.is_some_and(|no| self.certificate[*no].form == Form::If);
        pieces.extend(branch("else", last, if chained { 0 } else { 2 }));
        self.open(P::Negate, swallows | OPERATOR, &pieces)
    }

    /// A constructor or a keyword with its one operand. It cannot be applied in turn.
    fn prefixed(&mut self, word: Piece, operand: TermId) -> Printed {
        let operand = self.part(operand, P::Postfix, NOTHING);
        self.closed(P::Negate, &[word, Open(2), Soft, operand, Close])
    }

    fn items(
        &mut self,
        start: &[Piece],
        items: &[TermId],
        fields: Option<&[NameId]>,
        separator: &str,
        end: &str,
    ) -> Printed {
        let c = self.certificate;
        let (level, follower) = match separator {
            "," => (P::Or, OPERATOR),
            _ => (P::If, SEMICOLON),
        };
        let mut each: Vec<Vec<Piece>> = Vec::with_capacity(items.len());
        for (i, item) in items.iter().enumerate() {
            let followers = if i + 1 < items.len() {
                follower
            } else {
                NOTHING
            };
            let item = self.part(*item, level, followers);
            let field = fields.and_then(|fields| Some(Atom(Kind::Variable, &c[*fields.get(i)?])));
            each.push(match field {
                Some(field) => vec![field, Space, relation("="), Space, item],
                None => vec![item],
            });
        }
        let items = self.chain(each, &[punctuation(separator), Soft]);
        self.closed(
            P::Atom,
            &[start, &[Open(1)], &items, &[Close, symbol(end)]].concat(),
        )
    }

    /// Items with a separator. In a long row, all from the fourth on can be elided as one.
    fn chain<'a>(&mut self, items: Vec<Vec<Piece<'a>>>, separator: &[Piece<'a>]) -> Vec<Piece<'a>> {
        let mut rest: Vec<Piece> = Vec::new();
        for chunk in items.chunks(3).rev() {
            let mut pieces: Vec<Piece> = Vec::new();
            for item in chunk {
                pieces.extend(separator.iter().chain(item));
            }
            if !rest.is_empty() {
                pieces.extend(separator);
                pieces.push(Part(self.formulas.add(Sort::Term, &rest)));
            }
            rest = pieces.split_off(separator.len());
        }
        rest
    }
}

/// A literal, and how tightly it binds.
pub(crate) fn literal(text: &str) -> (Vec<Piece<'_>>, P) {
    let kind = match literal_type(text) {
        Some(Head::Unit) => return (vec![symbol("("), symbol(")")], P::Atom),
        Some(Head::Bool) => Kind::Constant,
        Some(Head::String | Head::Char | Head::Symbol) | None => Kind::Verbatim,
        Some(_) => Kind::Number,
    };
    match text.strip_prefix('-') {
        Some(digits) => (vec![symbol("-"), Atom(kind, digits)], P::Negate),
        None => (vec![Atom(kind, text)], P::Atom),
    }
}
