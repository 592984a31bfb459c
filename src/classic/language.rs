//! The core language as the algorithms see it.
//!
//! Variables, functions, applications and `let` have a case in each algorithm, as in the papers.
//! Every other form is an operation, and they all share one case.

use super::operations::Shape;
use super::prelude::*;

use crate::syntax::Program;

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

/// The names that a term binds.
pub(super) fn binders(tables: &Certificate, term: &Term) -> Vec<NameId> {
    let parts = term.parts.iter().enumerate();
    let patterns = parts.filter(|(i, _)| is_pattern(term, *i));
    let names = patterns.flat_map(|(_, pattern)| bound(tables, *pattern));
    names.map(|(x, _)| x).collect()
}

/// The scheme of each value of the prelude whose name the program never binds.
pub(super) fn constants(tables: &Certificate) -> FxHashMap<NameId, TypeId> {
    let mut constants: FxHashMap<NameId, TypeId> = FxHashMap::default();
    for binding in tables.between(Tables::EMPTY, tables.assumptions) {
        match *binding {
            Binding::Constant(x, scheme) => constants.insert(x, scheme),
            Binding::Variable(x, _) => constants.remove(&x),
            _ => None,
        };
    }
    for x in tables.terms.iter().flat_map(|term| binders(tables, term)) {
        constants.remove(&x);
    }
    constants
}

/// Refuses, by name, the first construct that lies outside the core language, and a name that
/// one construct binds twice.
pub(super) fn check_core(program: &Program) -> Result<()> {
    let tables: &Certificate = &program.tables;
    let mut pending: Vec<(TermId, bool)> = Vec::new();
    pending.extend(program.phrases.iter().rev().map(|phrase| (*phrase, false)));
    while let Some((id, pattern)) = pending.pop() {
        let term: &Term = &tables[id];
        let partial = asserts_wildcard(tables, term).then_some("`_` in a polymorphic annotation");
        if let Some(construct) = outside_core(tables, &term.form, pattern).or(partial) {
            return Err(Error::unsupported(program.spans[id.row()], construct)
                .note("`explain` covers functions, let, let rec, if, tuples, lists, references and annotations")
                .note("`typeproof infer` and `typeproof derive` cover the whole language"));
        }
        let mut names = FxHashSet::default();
        if let Some(x) = binders(tables, term)
            .into_iter()
            .find(|x| !names.insert(*x))
        {
            let message = format!("{} is bound twice here", &tables[x]);
            return Err(Error::ill_typed(program.spans[id.row()], message));
        }
        let parts = term.parts.iter().enumerate().rev();
        pending.extend(parts.map(|(i, part)| (*part, pattern || is_pattern(term, i))));
    }
    Ok(())
}

/// In `let f : 'a. τ = e`, a `_` of τ lies outside the quantifier. The algorithms read τ inside it.
fn asserts_wildcard(tables: &Certificate, term: &Term) -> bool {
    let has_wildcard = |mut definition: TermId| {
        while let (Form::Scope(_), [inner]) =
            (&tables[definition].form, &tables[definition].parts[..])
        {
            definition = *inner;
        }
        super::generalization::asserted(tables, definition).is_some_and(|(written, _)| {
            (tables.variables_of(&[written]).iter()).any(|a| tables[*a] == Type::Var(None))
        })
    };
    let mut definitions = term.parts.iter().copied().skip(1).step_by(2);
    matches!(term.form, Form::Let(_) | Form::LetRec(_)) && definitions.any(has_wildcard)
}

fn outside_core(tables: &Certificate, form: &Form, pattern: bool) -> Option<&'static str> {
    use Form::*;
    Some(match form {
        Literal(text) if pattern && &tables[*text] != "()" => "a constant in a pattern",
        Var(x) if tables[*x].starts_with("#go") => "`go`",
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
