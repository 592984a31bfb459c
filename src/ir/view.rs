//! The terms of a certificate, with their parts named.
//!
//! A row does not say whether it is an expression, a pattern, a case or a top-level phrase: its
//! place does. So ask for the view that the place calls for. The views borrow from the
//! certificate and allocate nothing. `terms` writes them back as rows.

use crate::kernel::certificate::{Certificate, DataId, Form, NameId, Term, TermId, TypeId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Expr<'c> {
    Variable(NameId),
    /// A number, string, character, symbol, boolean or `()`, as its text.
    Literal(NameId),
    /// `fun parameter -> body`
    Lambda {
        parameter: TermId,
        body: TermId,
    },
    /// `function cases`
    Function {
        cases: &'c [TermId],
    },
    Apply {
        function: TermId,
        argument: TermId,
    },
    /// `let definitions in body`
    Let {
        definitions: Definitions<'c>,
        body: TermId,
    },
    /// `let exception name of arguments in body`
    LetException {
        name: NameId,
        arguments: &'c [TypeId],
        body: TermId,
    },
    Match {
        subject: TermId,
        cases: &'c [TermId],
    },
    Try {
        body: TermId,
        cases: &'c [TermId],
    },
    For {
        index: TermId,
        from: TermId,
        direction: Direction,
        to: TermId,
        body: TermId,
    },
    /// `(inner : ty)`
    Annotated {
        inner: TermId,
        ty: TypeId,
    },
    /// `∃ variables. body`, in which each variable of an annotation stands for some one type.
    /// OCaml binds such variables without saying so, and that binder `is_implicit`.
    Exists {
        variables: &'c [TypeId],
        body: TermId,
        is_implicit: bool,
    },
    /// `∀ variables. body`, in which they must stay distinct variables.
    Rigid {
        variables: &'c [TypeId],
        body: TermId,
    },
    If {
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
    },
    /// `first; second`
    Sequence {
        first: TermId,
        second: TermId,
    },
    While {
        condition: TermId,
        body: TermId,
    },
    Assert(TermId),
    Lazy(TermId),
    Tuple(&'c [TermId]),
    List(&'c [TermId]),
    Cons {
        head: TermId,
        tail: TermId,
    },
    Array(&'c [TermId]),
    /// A constructor or an exception. Several arguments are one tuple.
    Construct {
        constructor: NameId,
        argument: Option<TermId>,
    },
    Record(Fields<'c>),
    /// `{ base with fields }`
    Update {
        base: TermId,
        fields: Fields<'c>,
    },
    /// `record.field`
    Field {
        record: TermId,
        field: NameId,
    },
    /// `record.field <- value`
    SetField {
        record: TermId,
        field: NameId,
        value: TermId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pattern<'c> {
    Variable(NameId),
    /// `_`
    Wildcard,
    Literal(NameId),
    /// `first .. last`, both literals.
    Range {
        first: TermId,
        last: TermId,
    },
    Annotated {
        inner: TermId,
        ty: TypeId,
    },
    Tuple(&'c [TermId]),
    List(&'c [TermId]),
    Cons {
        head: TermId,
        tail: TermId,
    },
    Array(&'c [TermId]),
    Lazy(TermId),
    Construct {
        constructor: NameId,
        argument: Option<TermId>,
    },
    Record(Fields<'c>),
    /// `p | q | …`
    Or(&'c [TermId]),
    /// `inner as name`
    Alias {
        inner: TermId,
        name: NameId,
    },
    /// `exception inner`, in a case of a `match`.
    Exception(TermId),
}

/// `pattern when guard -> body`
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Case {
    pub pattern: TermId,
    pub guard: Option<TermId>,
    pub body: TermId,
}

/// What may stand at the top level of a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TopLevel<'c> {
    Let(Definitions<'c>),
    /// `type … and …`
    Types(&'c [DataId]),
    Exception {
        name: NameId,
        arguments: &'c [TypeId],
    },
    External {
        name: NameId,
        scheme: TypeId,
    },
    Expression(TermId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// `pattern = value`
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Definition {
    pub pattern: TermId,
    pub value: TermId,
}

/// The definitions of one `let`, joined by `and`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Definitions<'c> {
    pub is_recursive: bool,
    /// The variables of annotations that are bound at this `let`.
    pub variables: &'c [TypeId],
    /// Each pattern with its value. Read them through [`Definitions::iter`].
    pub pairs: &'c [[TermId; 2]],
}

impl Definitions<'_> {
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Definition> + ExactSizeIterator + Clone {
        self.pairs
            .iter()
            .map(|&[pattern, value]| Definition { pattern, value })
    }
}

/// The fields that a record, an update or a record pattern writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fields<'c> {
    pub names: &'c [NameId],
    /// One for each name.
    pub values: &'c [TermId],
}

impl Fields<'_> {
    pub fn iter(self) -> impl DoubleEndedIterator<Item = (NameId, TermId)> + Clone {
        self.names.iter().copied().zip(self.values.iter().copied())
    }
}

/// The parts of a `let` but its body.
fn definitions<'c>(form: &'c Form, parts: &'c [TermId]) -> Option<Definitions<'c>> {
    let (Form::Let(variables) | Form::LetRec(variables), (pairs, [])) = (form, parts.as_chunks())
    else {
        return None;
    };
    Some(Definitions {
        is_recursive: matches!(form, Form::LetRec(_)),
        variables,
        pairs,
    })
}

// Most callers ask for one form. Inlined, that is a test of the tag, and no view is built.
impl Certificate {
    /// A term in the place of an expression. Front ends write nothing else there, and the kernel
    /// accepts nothing else.
    #[inline(always)]
    pub(crate) fn expr(&self, term: TermId) -> Expr<'_> {
        self.as_expr(term).expect("the term is an expression")
    }

    /// A term in the place of a pattern.
    #[inline(always)]
    pub(crate) fn pattern(&self, term: TermId) -> Pattern<'_> {
        self.as_pattern(term).expect("the term is a pattern")
    }

    /// One of the `cases` of an expression.
    pub(crate) fn case(&self, term: TermId) -> Case {
        self.as_case(term).expect("the term is a case")
    }

    /// The term of a top-level phrase.
    pub(crate) fn top_level(&self, term: TermId) -> TopLevel<'_> {
        let Term { form, parts } = &self[term];
        match (form, &parts[..]) {
            (Form::Types(group), []) => TopLevel::Types(group),
            (&Form::Exception(name, ref arguments), []) => TopLevel::Exception { name, arguments },
            (&Form::External(name, scheme), []) => TopLevel::External { name, scheme },
            _ => definitions(form, parts).map_or(TopLevel::Expression(term), TopLevel::Let),
        }
    }

    /// For a term whose place is not known: its reading as an expression, if it has one.
    #[inline(always)]
    pub(crate) fn as_expr(&self, term: TermId) -> Option<Expr<'_>> {
        let Term { form, parts } = &self[term];
        Some(match (form, &parts[..]) {
            (&Form::Var(name), []) => Expr::Variable(name),
            (&Form::Literal(text), []) => Expr::Literal(text),
            (Form::Fun, &[parameter, body]) => Expr::Lambda { parameter, body },
            (Form::Function, cases) => Expr::Function { cases },
            (Form::App, &[function, argument]) => Expr::Apply { function, argument },
            (Form::Let(_) | Form::LetRec(_), &[ref pairs @ .., body]) => {
                let definitions = definitions(form, pairs)?;
                Expr::Let { definitions, body }
            }
            (&Form::Exception(name, ref arguments), &[body]) => Expr::LetException {
                name,
                arguments,
                body,
            },
            (Form::Match, &[subject, ref cases @ ..]) => Expr::Match { subject, cases },
            (Form::Try, &[body, ref cases @ ..]) => Expr::Try { body, cases },
            (Form::ForUp | Form::ForDown, &[index, from, to, body]) => {
                let direction = match form {
                    Form::ForUp => Direction::Up,
                    _ => Direction::Down,
                };
                Expr::For {
                    index,
                    from,
                    direction,
                    to,
                    body,
                }
            }
            (&Form::Annot(ty), &[inner]) => Expr::Annotated { inner, ty },
            (Form::Exists(variables) | Form::Scope(variables), &[body]) => {
                let is_implicit: bool = matches!(form, Form::Scope(_));
                Expr::Exists {
                    variables,
                    body,
                    is_implicit,
                }
            }
            (Form::Rigid(variables), &[body]) => Expr::Rigid { variables, body },
            (Form::If, &[condition, then_branch, ref rest @ ..]) if rest.len() <= 1 => {
                let else_branch: Option<TermId> = rest.first().copied();
                Expr::If {
                    condition,
                    then_branch,
                    else_branch,
                }
            }
            (Form::Seq, &[first, second]) => Expr::Sequence { first, second },
            (Form::While, &[condition, body]) => Expr::While { condition, body },
            (Form::Assert, &[condition]) => Expr::Assert(condition),
            (Form::Lazy, &[inner]) => Expr::Lazy(inner),
            (Form::Tuple, components) => Expr::Tuple(components),
            (Form::List, items) => Expr::List(items),
            (Form::Cons, &[head, tail]) => Expr::Cons { head, tail },
            (Form::Array, items) => Expr::Array(items),
            (&Form::Construct(constructor), [] | [_]) => {
                let argument: Option<TermId> = parts.first().copied();
                Expr::Construct {
                    constructor,
                    argument,
                }
            }
            (Form::Record(names), values) => Expr::Record(Fields { names, values }),
            (Form::Update(names), &[base, ref values @ ..]) => {
                let fields = Fields { names, values };
                Expr::Update { base, fields }
            }
            (&Form::Field(field), &[record]) => Expr::Field { record, field },
            (&Form::SetField(field), &[record, value]) => Expr::SetField {
                record,
                field,
                value,
            },
            _ => return None,
        })
    }

    /// For a term whose place is not known: its reading as a pattern, if it has one.
    #[inline(always)]
    pub(crate) fn as_pattern(&self, term: TermId) -> Option<Pattern<'_>> {
        let Term { form, parts } = &self[term];
        Some(match (form, &parts[..]) {
            (&Form::Var(name), []) => Pattern::Variable(name),
            (Form::Any, []) => Pattern::Wildcard,
            (&Form::Literal(text), []) => Pattern::Literal(text),
            (Form::Range, &[first, last]) => Pattern::Range { first, last },
            (&Form::Annot(ty), &[inner]) => Pattern::Annotated { inner, ty },
            (Form::Tuple, components) => Pattern::Tuple(components),
            (Form::List, items) => Pattern::List(items),
            (Form::Cons, &[head, tail]) => Pattern::Cons { head, tail },
            (Form::Array, items) => Pattern::Array(items),
            (Form::Lazy, &[inner]) => Pattern::Lazy(inner),
            (&Form::Construct(constructor), [] | [_]) => {
                let argument: Option<TermId> = parts.first().copied();
                Pattern::Construct {
                    constructor,
                    argument,
                }
            }
            (Form::Record(names), values) => Pattern::Record(Fields { names, values }),
            (Form::Or, alternatives) => Pattern::Or(alternatives),
            (&Form::As(name), &[inner]) => Pattern::Alias { inner, name },
            (Form::Raised, &[inner]) => Pattern::Exception(inner),
            _ => return None,
        })
    }

    /// For a term whose place is not known: its reading as a case, if it has one.
    pub(crate) fn as_case(&self, term: TermId) -> Option<Case> {
        let (pattern, guard, body) = match (&self[term].form, &self[term].parts[..]) {
            (Form::Case, &[pattern, body]) => (pattern, None, body),
            (Form::Case, &[pattern, guard, body]) => (pattern, Some(guard), body),
            _ => return None,
        };
        Some(Case {
            pattern,
            guard,
            body,
        })
    }
}
