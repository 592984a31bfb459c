//! Which terms the value restriction leaves alone.
//!
//! This is settled on the program as written, so that substituting a definition changes no answer.

use super::language::{binders, is_under_binders};
use super::prelude::*;
use crate::ir::Program;
use crate::ir::names::RAISING;

/// By row, whether a term of the core language is a value.
pub(super) fn of(program: &Program) -> Vec<bool> {
    let tables: &Tables = &program.tables;
    let prelude: FxHashMap<NameId, TypeId> = language::prelude(tables);
    let names = RAISING.iter().filter_map(|name| tables.find_name(name));
    let names = names.filter(|x| prelude.contains_key(x));
    let raises: FxHashSet<TermId> = names.flat_map(|x| free_occurrences(program, x)).collect();
    let mut values: Vec<bool> = Vec::new();
    for Term { form, parts } in &tables.terms {
        let all = |parts: &[TermId]| parts.iter().all(|part| values[part.row()]);
        values.push(match (form, &parts[..]) {
            (Form::Fun, _) => true,
            (Form::App, [function, argument]) => raises.contains(function) && all(&[*argument]),
            (Form::If | Form::Seq, [_, results @ ..]) => all(results),
            (_, parts) => all(parts),
        });
    }
    values
}

fn free_occurrences(program: &Program, x: NameId) -> Vec<TermId> {
    let tables: &Tables = &program.tables;
    let binds = |term: &Term| binders(tables, term).contains(&x);
    let defines = |phrase: &TermId| tables[*phrase].is_definition() && binds(&tables[*phrase]);
    let reached: Option<&[TermId]> = program.phrases.split_inclusive(defines).next();
    let (mut pending, mut found) = (reached.unwrap_or_default().to_vec(), Vec::<TermId>::new());
    while let Some(id) = pending.pop() {
        let term: &Term = &tables[id];
        found.extend((term.form == Form::Var(x)).then_some(id));
        let hides: bool = binds(term);
        let parts = term.parts.iter().enumerate();
        let open = parts.filter(|(i, _)| !(hides && is_under_binders(term, *i)));
        pending.extend(open.map(|(_, part)| part));
    }
    found
}
