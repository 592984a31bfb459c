//! Writes the views of `view` as rows, with their parts in the order that the kernel expects.

use super::Tables;
use super::view::{Case, Definitions, Direction, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Form, TermId};

fn let_form(definitions: Definitions) -> Form {
    if definitions.is_recursive {
        Form::LetRec(definitions.variables.into())
    } else {
        Form::Let(definitions.variables.into())
    }
}

impl Tables {
    #[inline]
    pub fn add_expr(&mut self, expr: Expr) -> TermId {
        match expr {
            Expr::Variable(name) => self.term(Form::Var(name), []),
            Expr::Literal(text) => self.term(Form::Literal(text), []),
            Expr::Lambda { parameter, body } => self.term(Form::Fun, [parameter, body]),
            Expr::Function { cases } => self.term(Form::Function, cases),
            Expr::Apply { function, argument } => self.term(Form::App, [function, argument]),
            Expr::Let { definitions, body } => {
                let parts: Vec<TermId> = [definitions.pairs.as_flattened(), &[body]].concat();
                self.term(let_form(definitions), parts)
            }
            Expr::LetException {
                name,
                arguments,
                body,
            } => self.term(Form::Exception(name, arguments.into()), [body]),
            Expr::Match { subject, cases } => self.term(Form::Match, [&[subject], cases].concat()),
            Expr::Try { body, cases } => self.term(Form::Try, [&[body], cases].concat()),
            Expr::For {
                index,
                from,
                direction,
                to,
                body,
            } => {
                let form: Form = match direction {
                    Direction::Up => Form::ForUp,
                    Direction::Down => Form::ForDown,
                };
                self.term(form, [index, from, to, body])
            }
            Expr::Annotated { inner, ty } => self.term(Form::Annot(ty), [inner]),
            Expr::Exists {
                variables,
                body,
                is_implicit,
            } => {
                let form: Form = if is_implicit {
                    Form::Scope(variables.into())
                } else {
                    Form::Exists(variables.into())
                };
                self.term(form, [body])
            }
            Expr::Rigid { variables, body } => self.term(Form::Rigid(variables.into()), [body]),
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => match else_branch {
                Some(else_branch) => self.term(Form::If, [condition, then_branch, else_branch]),
                None => self.term(Form::If, [condition, then_branch]),
            },
            Expr::Sequence { first, second } => self.term(Form::Seq, [first, second]),
            Expr::While { condition, body } => self.term(Form::While, [condition, body]),
            Expr::Assert(condition) => self.term(Form::Assert, [condition]),
            Expr::Lazy(inner) => self.term(Form::Lazy, [inner]),
            Expr::Tuple(components) => self.term(Form::Tuple, components),
            Expr::List(items) => self.term(Form::List, items),
            Expr::Cons { head, tail } => self.term(Form::Cons, [head, tail]),
            Expr::Array(items) => self.term(Form::Array, items),
            Expr::Construct {
                constructor,
                argument,
            } => self.term(Form::Construct(constructor), argument.as_slice()),
            Expr::Record(fields) => self.term(Form::Record(fields.names.into()), fields.values),
            Expr::Update { base, fields } => {
                let parts: Vec<TermId> = [&[base], fields.values].concat();
                self.term(Form::Update(fields.names.into()), parts)
            }
            Expr::Field { record, field } => self.term(Form::Field(field), [record]),
            Expr::SetField {
                record,
                field,
                value,
            } => self.term(Form::SetField(field), [record, value]),
        }
    }

    #[inline]
    pub fn add_pattern(&mut self, pattern: Pattern) -> TermId {
        match pattern {
            Pattern::Variable(name) => self.term(Form::Var(name), []),
            Pattern::Wildcard => self.term(Form::Any, []),
            Pattern::Literal(text) => self.term(Form::Literal(text), []),
            Pattern::Range { first, last } => self.term(Form::Range, [first, last]),
            Pattern::Annotated { inner, ty } => self.term(Form::Annot(ty), [inner]),
            Pattern::Tuple(components) => self.term(Form::Tuple, components),
            Pattern::List(items) => self.term(Form::List, items),
            Pattern::Cons { head, tail } => self.term(Form::Cons, [head, tail]),
            Pattern::Array(items) => self.term(Form::Array, items),
            Pattern::Lazy(inner) => self.term(Form::Lazy, [inner]),
            Pattern::Construct {
                constructor,
                argument,
            } => self.term(Form::Construct(constructor), argument.as_slice()),
            Pattern::Record(fields) => self.term(Form::Record(fields.names.into()), fields.values),
            Pattern::Or(alternatives) => self.term(Form::Or, alternatives),
            Pattern::Alias { inner, name } => self.term(Form::As(name), [inner]),
            Pattern::Exception(inner) => self.term(Form::Raised, [inner]),
        }
    }

    pub fn add_case(&mut self, case: Case) -> TermId {
        match case.guard {
            Some(guard) => self.term(Form::Case, [case.pattern, guard, case.body]),
            None => self.term(Form::Case, [case.pattern, case.body]),
        }
    }

    /// The term of a phrase. An expression is its own term, so it gets no new row.
    pub fn add_top_level(&mut self, phrase: TopLevel) -> TermId {
        match phrase {
            TopLevel::Let(definitions) => {
                self.term(let_form(definitions), definitions.pairs.as_flattened())
            }
            TopLevel::Types(group) => self.term(Form::Types(group.into()), []),
            TopLevel::Exception { name, arguments } => {
                self.term(Form::Exception(name, arguments.into()), [])
            }
            TopLevel::External { name, scheme } => self.term(Form::External(name, scheme), []),
            TopLevel::Expression(term) => term,
        }
    }

    /// A term like `term`, with other terms in the places of its `children`.
    pub fn copy_with_children(&mut self, term: TermId, children: Vec<TermId>) -> TermId {
        self.term(self[term].form.clone(), children)
    }
}
