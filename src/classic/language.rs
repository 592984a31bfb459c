//! The core language as the algorithms see it.
//!
//! Variables, functions, applications and `let` have a case in each algorithm, as in the papers.
//! Every other form binds nothing and has a signature, which is stated here once.

use super::prelude::*;
use crate::kernel::signatures::literal_type;
use crate::syntax::Program;

pub(super) enum Node {
    Var(NameId),
    /// The parameter and the body.
    Fun(TermId, TermId),
    App(TermId, TermId),
    Let(Group, TermId),
    /// A literal, `if`, `;`, a tuple, a list, `::` or an annotation, with its parts.
    Operation(Vec<TermId>),
    /// `∃ā. e`
    Exists(TermId),
    /// `∀ā. e`
    Forall(TermId),
}

/// The definitions of one `let`.
pub(super) struct Group {
    pub term: TermId,
    pub recursive: bool,
    /// Each pattern with its definition.
    pub bindings: Vec<[TermId; 2]>,
}

pub(super) fn node(tables: &Certificate, term: TermId) -> Node {
    match (&tables[term].form, &tables[term].parts[..]) {
        (Form::Var(x), _) => Node::Var(*x),
        (Form::Fun, [parameter, body]) => Node::Fun(*parameter, *body),
        (Form::App, [function, argument]) => Node::App(*function, *argument),
        (Form::Let(_) | Form::LetRec(_), [.., body]) => Node::Let(group(tables, term), *body),
        (Form::Exists(_) | Form::Scope(_), [body]) => Node::Exists(*body),
        (Form::Rigid(_), [body]) => Node::Forall(*body),
        (_, parts) => Node::Operation(parts.to_vec()),
    }
}

/// The group of a phrase that is a definition.
pub(super) fn definition(tables: &Certificate, phrase: TermId) -> Option<Group> {
    (tables[phrase].is_definition()).then(|| group(tables, phrase))
}

fn group(tables: &Certificate, term: TermId) -> Group {
    Group {
        term,
        recursive: matches!(tables[term].form, Form::LetRec(_)),
        bindings: tables[term].parts.as_chunks().0.to_vec(),
    }
}

/// The annotation variables that a term binds.
pub(super) fn annotation_variables(tables: &Certificate, term: TermId) -> Vec<TypeId> {
    use Form::*;
    match &tables[term].form {
        Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => vs.to_vec(),
        _ => Vec::new(),
    }
}

/// Whether the part of `term` at `index` is a pattern, given that `term` is not one.
pub(super) fn is_pattern(term: &Term, index: usize) -> bool {
    let binds = matches!(term.form, Form::Fun | Form::Let(_) | Form::LetRec(_));
    binds && index.is_multiple_of(2) && index + 1 < term.parts.len()
}

/// The variables of a pattern, from left to right, each with the term that it is.
pub(super) fn bound(tables: &Certificate, pattern: TermId) -> Vec<(NameId, TermId)> {
    let mut names: Vec<(NameId, TermId)> = Vec::new();
    let mut pending: Vec<TermId> = vec![pattern];
    while let Some(term) = pending.pop() {
        if let Form::Var(x) = tables[term].form {
            names.push((x, term));
        }
        pending.extend(tables[term].parts.iter().rev());
    }
    names
}

/// What the rule for `term` is called.
pub(super) fn rule_name(tables: &Certificate, context: ContextId, term: TermId) -> &'static str {
    match (&tables[term].form, tables[term].parts.len()) {
        (Form::Var(x), _) => match super::generalization::lookup(tables, context, *x) {
            Some(Binding::Constant(..)) => "Const",
            _ => "Var",
        },
        (Form::Fun, _) => "Abs",
        (Form::App, _) => "App",
        (Form::Let(_), _) => "Let",
        (Form::LetRec(_), _) => "LetRec",
        (Form::If, _) => "If",
        (Form::Seq, _) => "Seq",
        (Form::Tuple, 2) => "Pair",
        (Form::Tuple, _) => "Tuple",
        (Form::List, 0) => "Nil",
        (Form::List, _) => "List",
        (Form::Cons, _) => "Cons",
        (Form::Annot(_), _) => "Annot",
        (Form::Exists(_) | Form::Scope(_), _) => "Exists",
        (Form::Rigid(_), _) => "Forall",
        _ => "Const",
    }
}

/// Refuses, by name, the first construct that lies outside the core language.
pub(super) fn check_core(program: &Program) -> Result<()> {
    let tables: &Certificate = &program.tables;
    let mut pending: Vec<(TermId, bool)> = Vec::new();
    pending.extend(program.phrases.iter().rev().map(|phrase| (*phrase, false)));
    while let Some((id, pattern)) = pending.pop() {
        let term: &Term = &tables[id];
        if let Some(construct) = outside_core(tables, &term.form, pattern) {
            return Err(Error::unsupported(program.spans[id.row()], construct)
                .note("the classic algorithms cover functions, let, let rec, if, tuples, lists, references and annotations")
                .note("`typeproof infer` and `typeproof derive` cover the whole language"));
        }
        let parts = term.parts.iter().enumerate().rev();
        pending.extend(parts.map(|(i, part)| (*part, pattern || is_pattern(term, i))));
    }
    Ok(())
}

fn outside_core(tables: &Certificate, form: &Form, pattern: bool) -> Option<&'static str> {
    use Form::*;
    Some(match form {
        Literal(text) if pattern && &tables[*text] != "()" => "a constant in a pattern",
        List | Cons if pattern => "a list pattern",
        Var(_) | Literal(_) | Fun | App | Let(_) | LetRec(_) | Annot(_) | Exists(_) | Scope(_)
        | Rigid(_) | If | Seq | Tuple | List | Cons | Any => return None,
        Function => "`function`",
        Match | Case | Raised => "`match`",
        Try => "`try`",
        ForUp | ForDown => "a `for` loop",
        While => "a `while` loop",
        Assert => "`assert`",
        Lazy => "`lazy`",
        Array => "an array",
        Construct(_) => "a constructor",
        Record(_) | Update(_) => "a record",
        Field(_) | SetField(_) => "a record field",
        Or => "an or-pattern",
        As(_) => "an `as` pattern",
        Range => "a range pattern",
        Types(_) => "a type declaration",
        Exception(..) => "an exception declaration",
        External(..) => "`external`",
    })
}

impl Run {
    /// Bottom-up: what an operation demands of the last of its parts typed so far.
    pub fn demand(&mut self, context: ContextId, term: TermId, types: &[TypeId]) -> Vec<Equation> {
        let Term { form, parts } = &self.tables[term];
        let part: TermId = parts[types.len() - 1];
        let (left, right) = match (form, types) {
            (Form::If, &[test]) => (test, self.constant(Head::Bool)),
            (Form::If, &[_, yes]) if parts.len() == 2 => (yes, self.constant(Head::Unit)),
            (Form::If, &[_, yes, no]) => (yes, no),
            (Form::List, &[first, .., last]) => (first, last),
            (Form::Cons, &[head, tail]) => (tail, self.tables.con(Head::List, [head])),
            (&Form::Annot(written), &[inner]) => (inner, self.annotation(context, written)),
            _ => return Vec::new(),
        };
        vec![Equation::new(left, right, part)]
    }

    /// Bottom-up: the type of an operation whose parts have met its demands.
    pub fn result(&mut self, term: TermId, types: &[TypeId]) -> TypeId {
        match (&self.tables[term].form, types) {
            (Form::Literal(text), _) => {
                // The parser makes no literal that the kernel cannot read.
                self.constant(literal_type(&self.tables[*text]).unwrap_or(Head::Unit))
            }
            (Form::List, [element, ..]) => self.tables.con(Head::List, [*element]),
            (Form::List, []) => {
                let element: TypeId = self.fresh();
                self.tables.con(Head::List, [element])
            }
            (Form::If, [_, yes, ..]) => *yes,
            (Form::Cons | Form::Seq | Form::Annot(_), [.., last]) => *last,
            _ => self.tables.con(Head::Tuple, types),
        }
    }

    /// Top-down: the type that an operation has, and the types that its parts must have.
    /// Where the operation can have any type, it has the one `expected`.
    pub fn signature(
        &mut self,
        context: ContextId,
        term: TermId,
        expected: TypeId,
    ) -> (TypeId, Vec<TypeId>) {
        let count: usize = self.tables[term].parts.len();
        match self.tables[term].form {
            Form::If if count == 3 => {
                let test: TypeId = self.constant(Head::Bool);
                (expected, vec![test, expected, expected])
            }
            Form::If => {
                let unit: TypeId = self.constant(Head::Unit);
                (unit, vec![self.constant(Head::Bool), unit])
            }
            Form::Seq => (expected, vec![self.fresh(), expected]),
            Form::List | Form::Cons => {
                let element: TypeId = self.fresh();
                let list: TypeId = self.tables.con(Head::List, [element]);
                match self.tables[term].form {
                    Form::Cons => (list, vec![element, list]),
                    _ => (list, vec![element; count]),
                }
            }
            Form::Annot(written) => {
                let ty: TypeId = self.annotation(context, written);
                (ty, vec![ty])
            }
            _ => {
                let parts: Vec<TypeId> = (0..count).map(|_| self.fresh()).collect();
                (self.result(term, &parts), parts)
            }
        }
    }
}
