//! The core language as the algorithms see it.
//!
//! Variables, functions, applications and `let` have a case in each algorithm, as in the papers.
//! Every other form is an operation, and they all share one case.

use super::operations::Shape;
use super::prelude::*;

pub(super) enum Node {
    Var(NameId),
    /// The parameter and the body.
    Fun(TermId, TermId),
    App(TermId, TermId),
    Let(Group, TermId),
    /// A form that binds nothing, with its operands.
    Operation(Vec<TermId>, Operation),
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

impl Group {
    /// What it defines, as a heading lists that.
    pub fn patterns(&self) -> Line {
        Line::commas(self.bindings.iter().map(|[pattern, _]| pattern))
    }
}

pub(super) fn node(tables: &Certificate, term: TermId) -> Node {
    match (&tables[term].form, &tables[term].parts[..]) {
        (Form::Var(x), _) => Node::Var(*x),
        (Form::Fun, [parameter, body]) => Node::Fun(*parameter, *body),
        (Form::App, [function, argument]) => Node::App(*function, *argument),
        (Form::Let(_) | Form::LetRec(_), [.., body]) => Node::Let(group(tables, term), *body),
        (Form::Exists(_) | Form::Scope(_), [body]) => Node::Exists(*body),
        (Form::Rigid(_), [body]) => Node::Forall(*body),
        (_, parts) => Node::Operation(parts.to_vec(), Operation::new(term, Shape::Form(None))),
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
    tables[term].form.bound_types().to_vec()
}

/// The annotation and its body, if `definition` is `(e : ∀ā. τ)`.
pub(super) fn asserted(tables: &Certificate, definition: TermId) -> Option<(TypeId, TermId)> {
    let Node::Forall(inner) = node(tables, definition) else {
        return None;
    };
    match (&tables[inner].form, &tables[inner].parts[..]) {
        (Form::Annot(written), [body]) => Some((*written, *body)),
        _ => None,
    }
}

/// The annotation, if `definition` is recursive at the scheme that the annotation asserts.
pub(super) fn recursive_scheme(tables: &Certificate, definition: TermId) -> Option<TypeId> {
    let polymorphic = tables.system.generalization != Generalization::Never;
    (asserted(tables, definition).filter(|_| polymorphic)).map(|(written, _)| written)
}

/// Whether the part of `term` at `index` is a pattern, given that `term` is not one.
pub(super) fn is_pattern(term: &Term, index: usize) -> bool {
    let binds = matches!(term.form, Form::Fun | Form::Let(_) | Form::LetRec(_));
    binds && index.is_multiple_of(2) && index + 1 < term.parts.len()
}

/// Whether what `term` binds reaches its part at `index`. Only a definition that is not recursive
/// lies outside.
pub(super) fn is_under_binders(term: &Term, index: usize) -> bool {
    !matches!(term.form, Form::Let(_)) || index.is_multiple_of(2)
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

/// The names that a term binds.
pub(super) fn binders(tables: &Certificate, term: &Term) -> Vec<NameId> {
    let parts = term.parts.iter().enumerate();
    let patterns = parts.filter(|(i, _)| is_pattern(term, *i));
    let names = patterns.flat_map(|(_, pattern)| bound(tables, *pattern));
    names.map(|(x, _)| x).collect()
}

/// The scheme of each value of the prelude that no other assumption hides.
pub(super) fn prelude(tables: &Certificate) -> FxHashMap<NameId, TypeId> {
    let mut constants: FxHashMap<NameId, TypeId> = FxHashMap::default();
    for binding in tables.between(Tables::EMPTY, tables.assumptions) {
        match *binding {
            Binding::Constant(x, scheme) => constants.insert(x, scheme),
            Binding::Variable(x, _) => constants.remove(&x),
            _ => None,
        };
    }
    constants
}

/// The scheme of each value of the prelude whose name the program never binds.
pub(super) fn constants(tables: &Certificate) -> FxHashMap<NameId, TypeId> {
    let mut constants: FxHashMap<NameId, TypeId> = prelude(tables);
    for x in tables.terms.iter().flat_map(|term| binders(tables, term)) {
        constants.remove(&x);
    }
    constants
}

impl Run {
    /// What the rule for `term` is called.
    pub fn rule_name(&self, term: TermId) -> &'static str {
        match (&self.tables[term].form, self.tables[term].parts.len()) {
            (Form::Var(x), _) if !self.constants.contains_key(x) => "Var",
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
}
