//! The terms that bind: `λ`, `let` and quantifiers, with the annotations that are written in them.
//!
//! An annotation's variable is named where it is bound, so one that has no name is a wildcard.

use super::{Followers, LastSubterm, OPERAND_ONLY, PrintedTerm};
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::operators::Precedence;
use crate::ir::view::{Definition, Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{NameId, TermId, Type, TypeId};
use crate::print::formula::Piece::{Close, Enclosed, Line, Open, Part, Soft, Space};
use crate::print::formula::{Formula, Piece, joined, keyword, relation, symbol};
use crate::print::printer::Printer;
use crate::print::type_syntax::binder;

/// How many nodes of a written type are searched for the name of a module.
const DOT_SEARCH_LIMIT: usize = 1000;

/// The value of a definition that was written `x : ∀variables. ty = body`.
struct PolymorphicValue<'c> {
    variables: &'c [TypeId],
    /// The term `(body : ty)`.
    annotated: TermId,
    ty: TypeId,
    body: TermId,
}

impl<'c> Printer<'c> {
    /// A top-level phrase that is no expression.
    pub(super) fn top_level(&mut self, phrase: TopLevel) -> PrintedTerm {
        let pieces: Vec<Piece> = match phrase {
            TopLevel::Let(definitions) => self.definitions(definitions),
            TopLevel::Types(group) => {
                joined(self.declarations(group).into_iter().map(Part), &[Line])
            }
            TopLevel::Exception { name, arguments } => vec![Part(self.exception(name, arguments))],
            TopLevel::External { name, scheme } => vec![Part(self.external(name, scheme))],
            TopLevel::Expression(_) => return self.malformed(),
        };
        self.closed_term(Precedence::Binder, &pieces)
    }

    /// `let definitions in body`
    pub(super) fn let_in(&mut self, definitions: Definitions, body: TermId) -> PrintedTerm {
        let definitions: Vec<Piece> = self.definitions(definitions);
        self.in_body(&definitions, body)
    }

    /// `let exception name of arguments in body`
    pub(super) fn let_exception(
        &mut self,
        name: NameId,
        arguments: &[TypeId],
        body: TermId,
    ) -> PrintedTerm {
        let exception: Formula = self.exception(name, arguments);
        self.in_body(&[keyword("let"), Space, Part(exception)], body)
    }

    /// `definitions in body`
    fn in_body(&mut self, definitions: &[Piece], body: TermId) -> PrintedTerm {
        let end = [Line, keyword("in"), Close, Open(0), Line];
        self.ending_in_body(&[&[Open(0)], definitions, &end].concat(), body)
    }

    /// `head`, then a body that extends as far to the right as it can. The head opens the group that
    /// the body stands in, and ends with the space before it.
    fn ending_in_body(&mut self, head: &[Piece], body: TermId) -> PrintedTerm {
        let body: LastSubterm = self.last_subterm(body, Precedence::Binder);
        let swallows: Followers = body.swallows | Followers::OPERATOR | Followers::SEMICOLON;
        self.open_term(
            OPERAND_ONLY,
            swallows,
            &[head, &[body.piece, Close]].concat(),
        )
    }

    /// `let rec p = e and …`
    fn definitions(&mut self, definitions: Definitions) -> Vec<Piece<'static>> {
        self.name_bound_variables(definitions.variables);
        let mut pieces: Vec<Piece> = vec![keyword("let"), Space];
        if definitions.is_recursive {
            pieces.extend([keyword("rec"), Space]);
        }
        for (position, definition) in definitions.iter().enumerate() {
            if position > 0 {
                pieces.extend([Line, keyword("and"), Space]);
            }
            pieces.extend(self.definition(definition, definitions.variables));
        }
        pieces
    }

    /// `p = e`, or `x : ∀α. τ = e`, in a `let` that binds the annotation variables `let_variables`.
    fn definition(
        &mut self,
        definition: Definition,
        let_variables: &[TypeId],
    ) -> Vec<Piece<'static>> {
        let outer_variables: &[TypeId] = match self.implicit_variables(definition.value) {
            [] => let_variables,
            own => own,
        };
        let mut pieces: Vec<Piece> = vec![Open(2), self.delimited(definition.pattern)];
        let mut value: TermId = self.enter_implicit_scopes(definition.value);
        if let Some(Pattern::Variable(_)) = self.certificate.as_pattern(definition.pattern)
            && let Some(polymorphic) = self.as_polymorphic_value(value)
            && !self.would_move_inside(outer_variables, &polymorphic)
        {
            pieces.extend([Soft, relation(":"), Space]);
            pieces.extend(self.polymorphic_annotation(&polymorphic));
            value = polymorphic.body;
        }
        pieces.extend([Space, relation("="), Line, self.delimited(value), Close]);
        pieces
    }

    fn as_polymorphic_value(&self, value: TermId) -> Option<PolymorphicValue<'c>> {
        let Expr::Rigid {
            variables,
            body: annotated,
        } = self.certificate.as_expr(value)?
        else {
            return None;
        };
        let Expr::Annotated { inner: body, ty } = self.certificate.as_expr(annotated)? else {
            return None;
        };
        Some(PolymorphicValue {
            variables,
            annotated,
            ty,
            body,
        })
    }

    /// `∀α. τ`, `'a. τ` or `type a. τ`
    fn polymorphic_annotation(&mut self, value: &PolymorphicValue) -> Vec<Piece<'static>> {
        // OCaml's `'a.` does not scope over the definition, and its `type a.` does.
        let is_used_elsewhere = |variable: &TypeId| self.usage.annotation_count(*variable) > 1;
        let sign: &[Piece] =
            if self.writes_real_ocaml() && value.variables.iter().any(is_used_elsewhere) {
                self.remove_ticks(value.variables);
                &[keyword("type"), Space]
            } else if self.style.syntax == ConcreteSyntax::Ocaml {
                &[]
            } else {
                &[symbol("∀")]
            };
        let mut pieces: Vec<Piece> = binder(sign, &self.type_variables(value.variables));
        pieces.extend([Soft, Part(self.annotation(value.annotated, value.ty))]);
        pieces
    }

    /// Whether OCaml might read `x : 'a. τ = body` with one of the `outer_variables` bound inside the
    /// quantifier, as it does any that only the body mentions.
    fn would_move_inside(&self, outer_variables: &[TypeId], value: &PolymorphicValue) -> bool {
        let body_has_own_scope: bool = !self.implicit_variables(value.body).is_empty();
        if !self.writes_real_ocaml() || outer_variables.is_empty() || body_has_own_scope {
            return false;
        }
        let stated: Vec<TypeId> = self.certificate.variables_of(&[value.ty]);
        let in_body: Vec<TypeId> = self
            .certificate
            .variables_of(&self.annotations_in(value.body));
        in_body.iter().any(|variable| {
            outer_variables.binary_search(variable).is_ok() && !stated.contains(variable)
        })
    }

    /// The types of all the annotations in a term.
    fn annotations_in(&self, term: TermId) -> Vec<TypeId> {
        let mut types: Vec<TypeId> = Vec::new();
        let mut pending: Vec<TermId> = vec![term];
        while let Some(term) = pending.pop() {
            pending.extend(self.certificate.children(term));
            if let Some(Expr::Annotated { ty, .. }) = self.certificate.as_expr(term) {
                types.push(ty);
            }
        }
        types
    }

    /// `λparameter. body`, or `fun parameter -> body`.
    pub(super) fn lambda(&mut self, parameter: TermId, body: TermId) -> PrintedTerm {
        let parameter: TermId = self.enter_implicit_scopes(parameter);
        let piece: Piece = self.subterm(parameter, Precedence::Atom, Followers::NONE);
        let unscoped_body: TermId = self.enter_implicit_scopes(body);
        let mut head: Vec<Piece> = if self.style.syntax == ConcreteSyntax::Ocaml {
            vec![keyword("fun"), Space, piece, Space, self.style.arrow()]
        } else {
            let parameter: Vec<Piece> = self.parameter_before_dot(parameter, piece);
            [&[symbol("λ")], &parameter[..], &[symbol(".")]].concat()
        };
        // The parameters of a curried function share a line, and only its last body is indented.
        let is_lambda =
            |term: TermId| matches!(self.certificate.as_expr(term), Some(Expr::Lambda { .. }));
        head.push(Open(if is_lambda(unscoped_body) { 0 } else { 2 }));
        head.push(if is_lambda(body) { Soft } else { Line });
        self.ending_in_body(&head, body)
    }

    /// The parameter of a `λ`, given how it would stand after `fun`.
    fn parameter_before_dot(
        &mut self,
        parameter: TermId,
        usual: Piece<'static>,
    ) -> Vec<Piece<'static>> {
        let certificate = self.certificate;
        let is_variable =
            |term: TermId| matches!(certificate.as_pattern(term), Some(Pattern::Variable(_)));
        match certificate.as_pattern(parameter) {
            Some(Pattern::Annotated { inner, ty })
                if is_variable(inner) && !self.may_clash_with_dot(parameter, ty) =>
            {
                vec![
                    self.delimited(inner),
                    symbol(":"),
                    Part(self.annotation(parameter, ty)),
                ]
            }
            // The dot would be read as a part of a number, or of a module's name.
            Some(
                Pattern::Literal(text)
                | Pattern::Construct {
                    constructor: text,
                    argument: None,
                },
            ) if &certificate[text] != "()" => {
                vec![Enclosed(self.term(parameter))]
            }
            _ => vec![usual],
        }
    }

    /// Whether the type of an annotation may be misread before the dot of a `λ`. In `λx:Queue.t. e`
    /// the first dot would end the parameter, and in `λx:t/1. e` the dot would join the number. The
    /// search gives up on a large type, and so on any `μ`, which has a dot too.
    fn may_clash_with_dot(&self, annotated: TermId, written: TypeId) -> bool {
        let shown: TypeId = self
            .solved_annotations
            .get(&annotated)
            .copied()
            .unwrap_or(written);
        let mut pending: Vec<TypeId> = vec![shown];
        for _ in 0..DOT_SEARCH_LIMIT {
            let Some(ty) = pending.pop() else {
                return false;
            };
            if let Type::Con(head, arguments) = &self.certificate[ty] {
                if self.head_name(*head).contains(['.', '/']) {
                    return true;
                }
                pending.extend(arguments);
            }
        }
        true
    }

    /// `∃α. body`
    pub(super) fn exists(&mut self, variables: &[TypeId], body: TermId) -> PrintedTerm {
        self.quantified("∃", "exists", variables, body)
    }

    /// `∀α. body`, or OCaml's `fun (type a) -> body`.
    pub(super) fn rigid(&mut self, variables: &[TypeId], body: TermId) -> PrintedTerm {
        // A variable that has been shown with a tick must keep it.
        let has_tick = |variable: &TypeId| {
            self.variables
                .get(*variable)
                .is_some_and(|name| name.starts_with('\''))
        };
        let may_lose_ticks: bool = self.hints_as_written || !variables.iter().any(has_tick);
        if !self.writes_real_ocaml() || !may_lose_ticks {
            return self.quantified("∀", "forall", variables, body);
        }
        self.remove_ticks(variables);
        let mut head: Vec<Piece> = vec![keyword("fun"), Space, symbol("("), keyword("type"), Space];
        head.extend(joined(
            self.type_variables(variables).into_iter().map(Part),
            &[Soft],
        ));
        head.extend([symbol(")"), Space, self.style.arrow(), Open(2), Line]);
        self.ending_in_body(&head, body)
    }

    /// A quantifier over a term, as a `sign` in papers and as a `word` in OCaml's syntax.
    fn quantified(
        &mut self,
        sign: &str,
        word: &str,
        variables: &[TypeId],
        body: TermId,
    ) -> PrintedTerm {
        let quantifier: &[Piece] = match self.style.syntax {
            ConcreteSyntax::Ocaml => &[keyword(word), Space],
            _ => &[symbol(sign)],
        };
        let mut head: Vec<Piece> = binder(quantifier, &self.type_variables(variables));
        head.extend([Open(2), Line]);
        self.ending_in_body(&head, body)
    }

    /// Names variables as OCaml's locally abstract types, which have no tick.
    fn remove_ticks(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            let name = self.variable_name(variable);
            self.name_variable(variable, name.trim_start_matches('\''));
        }
    }

    /// An `∃` that the program leaves unwritten is shown as its body.
    pub(super) fn implicit_scope(&mut self, variables: &[TypeId], body: TermId) -> PrintedTerm {
        self.name_bound_variables(variables);
        self.printed_term(body)
    }

    /// The variables that a term binds, if it is an unwritten `∃`.
    fn implicit_variables(&self, term: TermId) -> &'c [TypeId] {
        match self.certificate.as_expr(term) {
            Some(Expr::Exists {
                variables,
                is_implicit: true,
                ..
            }) => variables,
            _ => &[],
        }
    }

    /// Names the variables of the unwritten `∃`s around a term, and returns that term.
    fn enter_implicit_scopes(&mut self, mut term: TermId) -> TermId {
        while let Some(Expr::Exists {
            variables,
            body,
            is_implicit: true,
        }) = self.certificate.as_expr(term)
        {
            self.name_bound_variables(variables);
            term = body;
        }
        term
    }

    fn name_bound_variables(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            self.variable_name(variable);
        }
    }

    /// `(inner : ty)`, which is the term `annotated`.
    pub(super) fn annotated(
        &mut self,
        annotated: TermId,
        inner: TermId,
        ty: TypeId,
    ) -> PrintedTerm {
        let mut pieces: Vec<Piece> = vec![symbol("("), Open(1), self.delimited(inner)];
        let ty: Formula = self.annotation(annotated, ty);
        pieces.extend([Soft, relation(":"), Space, Part(ty), Close, symbol(")")]);
        self.closed_term(Precedence::Atom, &pieces)
    }

    /// The type that an annotated term shows: its solution if it was given one, or else as written.
    fn annotation(&mut self, annotated: TermId, written: TypeId) -> Formula {
        if let Some(&solved) = self.solved_annotations.get(&annotated) {
            return self.ty(solved);
        }
        for variable in self.certificate.variables_of(&[written]) {
            if self.hint(variable).is_none() && !self.variables.is_named(variable) {
                self.name_variable(variable, "_");
            }
        }
        self.ty(written)
    }
}
