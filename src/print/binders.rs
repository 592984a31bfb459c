//! The terms that bind: `λ`, `let`, and quantifiers, with the types that are written in them.
//!
//! An annotation variable is named where it is bound, so one with no name is a wildcard.

use super::formula::{Piece::*, joined, keyword, relation, symbol};
use super::operators::value_name;
use super::terms::{NOTHING, Printed};
use super::types::binder;
use super::{Formula, Kind, Notation, Piece, Printer};
use crate::ir::operators::Precedence as P;
use crate::kernel::certificate::{Form, Language, TermId, Type, TypeId};
use rustc_hash::FxHashMap;

impl Printer<'_> {
    /// A definition, with its body if it has one.
    pub(super) fn definition(&mut self, term: TermId) -> Printed {
        let c = self.certificate;
        let (form, parts) = (&c[term].form, &c[term].parts[..]);
        let (pairs, body) = parts.as_chunks::<2>();
        let mut pieces: Vec<Piece> = vec![Open(0)];
        match form {
            Form::Let(variables) | Form::LetRec(variables) => {
                self.bind(variables);
                pieces.extend([keyword("let"), Space]);
                if matches!(form, Form::LetRec(_)) {
                    pieces.extend([keyword("rec"), Space]);
                }
                for (i, [pattern, value]) in pairs.iter().enumerate() {
                    if i > 0 {
                        pieces.extend([Line, keyword("and"), Space]);
                    }
                    pieces.extend(self.binding(*pattern, *value, variables));
                }
            }
            Form::Exception(name, arguments) => {
                if !body.is_empty() {
                    pieces.extend([keyword("let"), Space]);
                }
                pieces.push(Part(self.exception(*name, arguments)));
            }
            Form::Types(group) => {
                let each = self.declarations(group).into_iter().map(Part);
                pieces.extend(joined(each, &[Line]));
            }
            Form::External(name, ty) => {
                let ty = self.ty(c.scheme(*ty).1);
                pieces.extend([keyword("external"), Space]);
                pieces.extend(value_name(Kind::Variable, &c[*name]));
                pieces.extend([Space, relation(":"), Indented, Part(ty)]);
                let primitive = Atom(Kind::Verbatim, "\"primitive\"");
                pieces.extend([Space, relation("="), Space, primitive]);
            }
            // Only a certificate that the kernel has not seen has a form with the wrong parts.
            _ => pieces.push(symbol("?")),
        }
        match body {
            [body] => {
                pieces.extend([Line, keyword("in"), Close]);
                self.extending(&pieces, 0, *body)
            }
            _ => self.closed(P::Binder, &[&pieces[..], &[Close]].concat()),
        }
    }

    /// `p = e`, or `x : ∀α. τ = e`. Its `let` scopes the variables `own`.
    fn binding(&mut self, pattern: TermId, value: TermId, own: &[TypeId]) -> Vec<Piece<'static>> {
        let c = self.certificate;
        let outer: &[TypeId] = match &c[value].form {
            Form::Scope(variables) if !variables.is_empty() => variables,
            _ => own,
        };
        let mut pieces: Vec<Piece> = vec![Open(2), self.inner(pattern)];
        let mut value = self.unscoped(value);
        if let (Form::Var(_), Form::Rigid(variables), [annotated]) =
            (&c[pattern].form, &c[value].form, &c[value].parts[..])
            && let (Form::Annot(ty), [inner]) = (&c[*annotated].form, &c[*annotated].parts[..])
            && !self.would_move(outer, *ty, *inner)
        {
            // OCaml's `'a.` does not scope over the definition, and its `type a.` does.
            let lead: &[Piece] = match self.notation {
                Notation::Ocaml if !self.is_ocaml() => &[],
                Notation::Ocaml if variables.iter().all(|a| self.mentions(*a) <= 1) => &[],
                Notation::Ocaml => {
                    self.make_abstract(variables);
                    &[keyword("type"), Space]
                }
                _ => &[symbol("∀")],
            };
            let names: Vec<Formula> = variables.iter().map(|a| self.ty(*a)).collect();
            pieces.extend([Soft, relation(":"), Space]);
            pieces.extend(binder(lead, &names));
            pieces.extend([Soft, Part(self.written(*annotated, *ty))]);
            value = *inner;
        }
        pieces.extend([Space, relation("="), Line, self.inner(value), Close]);
        pieces
    }

    /// Whether OCaml might read `x : 'a. ty = body` with one of the `outer` variables scoped inside
    /// the quantifier, as it does any that only the body has.
    fn would_move(&self, outer: &[TypeId], ty: TypeId, body: TermId) -> bool {
        let c = self.certificate;
        let has_scope: bool = matches!(&c[body].form, Form::Scope(inner) if !inner.is_empty());
        if !self.is_ocaml() || outer.is_empty() || has_scope {
            return false;
        }
        let (mut pending, mut written): (Vec<TermId>, Vec<TypeId>) = (vec![body], Vec::new());
        while let Some(term) = pending.pop() {
            pending.extend(&c[term].parts);
            if let Form::Annot(ty) = c[term].form {
                written.push(ty);
            }
        }
        let stated: Vec<TypeId> = c.variables_of(&[ty]);
        let is_moved = |a: &TypeId| outer.binary_search(a).is_ok() && !stated.contains(a);
        c.variables_of(&written).iter().any(is_moved)
    }

    /// `∀α. e` or `∃α. e`.
    pub(super) fn quantified(
        &mut self,
        rigid: bool,
        variables: &[TypeId],
        body: TermId,
    ) -> Printed {
        let ticked = |a: &TypeId| {
            self.variables
                .get(*a)
                .is_some_and(|name| name.starts_with('\''))
        };
        let locally_abstract =
            rigid && self.is_ocaml() && (self.hints_as_written || !variables.iter().any(ticked));
        if locally_abstract {
            self.make_abstract(variables);
        }
        let names: Vec<Formula> = variables.iter().map(|a| self.ty(*a)).collect();
        let head: Vec<Piece> = match self.notation {
            _ if locally_abstract => {
                let lead = [keyword("fun"), Space, symbol("("), keyword("type"), Space];
                let names: Vec<Piece> = joined(names.into_iter().map(Part), &[Soft]);
                let end = [symbol(")"), Space, self.notation.arrow()];
                [&lead[..], &names, &end].concat()
            }
            Notation::Ocaml => binder(
                &[keyword(if rigid { "forall" } else { "exists" }), Space],
                &names,
            ),
            _ => binder(&[symbol(if rigid { "∀" } else { "∃" })], &names),
        };
        self.extending(&head, 2, body)
    }

    pub(super) fn is_ocaml(&self) -> bool {
        self.notation == Notation::Ocaml && self.certificate.system.language == Language::Ocaml
    }

    /// Names variables as OCaml's locally abstract types, which have no tick.
    fn make_abstract(&mut self, variables: &[TypeId]) {
        for variable in variables {
            let name = self.variable_name(*variable);
            self.name_variable(*variable, name.trim_start_matches('\''));
        }
    }

    fn mentions(&self, variable: TypeId) -> usize {
        let c = self.certificate;
        let counts = self.mentions.get_or_init(|| {
            let mut counts: FxHashMap<TypeId, usize> = FxHashMap::default();
            for term in &c.terms {
                if let Form::Annot(ty) = term.form {
                    (c.variables_of(&[ty]).into_iter())
                        .for_each(|a| *counts.entry(a).or_default() += 1);
                }
            }
            counts
        });
        counts.get(&variable).copied().unwrap_or(0)
    }

    pub(super) fn function(&mut self, pattern: TermId, body: TermId) -> Printed {
        let c = self.certificate;
        let pattern = self.unscoped(pattern);
        let parameter = self.part(pattern, P::Atom, NOTHING);
        let curried: bool = c[self.unscoped(body)].form == Form::Fun;
        let indent: u8 = if curried { 0 } else { 2 };
        if self.notation == Notation::Ocaml {
            let head = [
                keyword("fun"),
                Space,
                parameter,
                Space,
                self.notation.arrow(),
            ];
            return self.extending(&head, indent, body);
        }
        let parameter: Vec<Piece> = match (&c[pattern].form, &c[pattern].parts[..]) {
            (Form::Annot(ty), [x]) if matches!(c[*x].form, Form::Var(_)) && !self.has_dot(*ty) => {
                vec![
                    self.inner(*x),
                    symbol(":"),
                    Part(self.written(pattern, *ty)),
                ]
            }
            // The dot would be read as a part of these.
            (Form::Literal(x) | Form::Construct(x), []) if &c[*x] != "()" => {
                vec![Enclosed(self.term(pattern))]
            }
            _ => vec![parameter],
        };
        let head = [&[symbol("λ")], &parameter[..], &[symbol(".")]].concat();
        self.extending(&head, indent, body)
    }

    /// Whether a written type names a module, or is too large to find out cheaply.
    fn has_dot(&self, ty: TypeId) -> bool {
        let mut pending: Vec<TypeId> = vec![ty];
        for _ in 0..1000 {
            match pending.pop().map(|ty| &self.certificate[ty]) {
                None => return false,
                Some(Type::Con(head, _)) if self.head_name(*head).contains('.') => break,
                Some(Type::Con(_, arguments)) => pending.extend(arguments),
                Some(_) => {}
            }
        }
        true
    }

    /// The term that implicit scopes stand around.
    fn unscoped(&mut self, mut term: TermId) -> TermId {
        let c = self.certificate;
        while let (Form::Scope(variables), [body]) = (&c[term].form, &c[term].parts[..]) {
            self.bind(variables);
            term = *body;
        }
        term
    }

    /// Names annotation variables where they are bound, so that none is taken for a wildcard.
    pub(super) fn bind(&mut self, variables: &[TypeId]) {
        for variable in variables {
            self.variable_name(*variable);
        }
    }

    /// The type in an annotation.
    pub(super) fn written(&mut self, annotated: TermId, ty: TypeId) -> Formula {
        if let Some(&solved) = self.solved.get(&annotated) {
            return self.ty(solved);
        }
        for variable in self.certificate.variables_of(&[ty]) {
            if self.hint(variable).is_none() && self.variables.get(variable).is_none() {
                self.name_variable(variable, "_");
            }
        }
        self.ty(ty)
    }
}
