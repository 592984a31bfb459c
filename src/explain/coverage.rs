//! What the algorithms cover. They may assume that a program has passed [`check`].

use super::language::{asserted, binders, is_pattern};
use super::prelude::*;
use crate::syntax::Program;

/// Refuses, by name, the first construct that lies outside the core language, and a name that
/// one construct binds twice.
pub(super) fn check(program: &Program) -> Result<()> {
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
        asserted(tables, definition).is_some_and(|(written, _)| {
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
