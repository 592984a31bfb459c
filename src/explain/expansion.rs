//! `let` by substitution: [x ↦ t₁]t₂, with bound variables renamed where they would capture.
//!
//! The copies are typed like any term. The certificate needs only the type of each whole copy,
//! which is an instance of the type that the definition has where it stands.

use super::language::{binders, is_under_binders};
use super::prelude::*;
use crate::base::limits;

/// What takes the place of a variable.
#[derive(Clone, Copy)]
enum Replacement {
    Definition(TermId),
    Name(NameId),
}

#[derive(Default)]
pub(super) struct Expansion {
    /// The terms that replace a variable.
    copies: FxHashSet<TermId>,
    /// The nodes in all of them.
    size: usize,
    /// The free variables of the definitions being substituted.
    free: FxHashSet<NameId>,
}

impl Expansion {
    pub fn is_copy(&self, term: TermId) -> bool {
        self.copies.contains(&term)
    }

    /// Whether this is `let rec f = t in f` or the like. That is what replaces f, so substituting
    /// in it would never end, and its one use of f needs no polymorphism.
    pub fn is_replacement(tables: &Certificate, group: &Group, body: TermId) -> bool {
        let names: Vec<NameId> = binders(tables, &tables[group.term]);
        !is_plain(tables, group) && names.into_iter().any(|x| tables[body].form == Form::Var(x))
    }

    /// [x ↦ t₁]t₂, for each name x of the group.
    pub fn expand(&mut self, run: &mut Run, group: &Group, body: TermId) -> Result<TermId> {
        let Term { form, parts } = run.tables[group.term].clone();
        let scoped: Vec<TypeId> = language::annotation_variables(&run.tables, group.term);
        let mut definitions: Vec<(NameId, TermId)> = Vec::new();
        self.free.clear();
        for &[pattern, definition] in &group.bindings {
            for (x, variable) in language::bound(&run.tables, pattern) {
                let term: TermId = match is_plain(&run.tables, group) {
                    true if scoped.is_empty() => definition,
                    // Each copy has its own annotation variables.
                    true => (run.tables).term(Form::Scope(scoped.clone().into()), [definition]),
                    false => {
                        let name: TermId = derived(run, variable, Form::Var(x), Vec::new());
                        let parts: Vec<TermId> = [&parts[..parts.len() - 1], &[name]].concat();
                        derived(run, group.term, form.clone(), parts)
                    }
                };
                self.note_free(run, term, &mut Vec::new());
                definitions.push((x, term));
            }
        }
        let replacing = definitions
            .iter()
            .map(|(x, t)| (*x, Replacement::Definition(*t)));
        let expanded: TermId = self.substitute(run, body, &replacing.collect())?;
        let bindings = Line::commas(definitions.iter().map(|(x, t)| math!("# ↦ #", x, t)));
        if !definitions.is_empty() {
            run.take_fresh();
            let bare: bool = matches!(
                run.tables[body].form,
                Form::Var(_) | Form::Literal(_) | Form::Tuple | Form::List | Form::Annot(_)
            );
            let applied = math!(if bare { "[#] #" } else { "[#] (#)" }, bindings, body);
            let formula = math!("# = #", applied.grouped(), expanded);
            run.say(formula, words!("substitute"))?;
        }
        Ok(expanded)
    }

    fn substitute(
        &mut self,
        run: &mut Run,
        term: TermId,
        replacing: &FxHashMap<NameId, Replacement>,
    ) -> Result<TermId> {
        run.spend(1 + replacing.len());
        run.within_work()?;
        let row: Term = run.tables[term].clone();
        if let Form::Var(x) = row.form {
            return match replacing.get(&x) {
                None => Ok(term),
                Some(Replacement::Name(y)) => {
                    Ok(self.rebuilt(run, term, Form::Var(*y), Vec::new()))
                }
                Some(Replacement::Definition(definition)) => self.copy(run, term, *definition),
            };
        }
        let mut inside: FxHashMap<NameId, Replacement> = replacing.clone();
        for x in binders(&run.tables, &row) {
            inside.remove(&x);
            if self.free.contains(&x) {
                inside.insert(x, Replacement::Name(run.primed(x)));
            }
        }
        let mut parts: Vec<TermId> = Vec::new();
        for (i, part) in row.parts.iter().enumerate() {
            let replacing = if is_under_binders(&row, i) {
                &inside
            } else {
                replacing
            };
            parts.push(deep(|| self.substitute(run, *part, replacing))?);
        }
        Ok(match parts[..] == row.parts[..] {
            true => term,
            false => self.rebuilt(run, term, row.form, parts),
        })
    }

    /// A copy of `definition` in the place of `variable`. Only its root needs a new row.
    fn copy(&mut self, run: &mut Run, variable: TermId, definition: TermId) -> Result<TermId> {
        self.size += run.term_size(definition);
        if self.size > run.limits.steps {
            let what = "the number of nodes that let-expansion copies";
            return Err(limits::passed("steps", run.limits.steps, what)
                .note("substitution can grow a term exponentially; the other algorithms do not")
                .at(run.span(variable)));
        }
        let Term { form, parts } = run.tables[definition].clone();
        let copy: TermId = derived(run, variable, form, parts.into());
        self.copies.insert(copy);
        Ok(copy)
    }

    fn rebuilt(&mut self, run: &mut Run, old: TermId, form: Form, parts: Vec<TermId>) -> TermId {
        let new: TermId = derived(run, old, form, parts);
        if self.is_copy(old) {
            self.copies.insert(new);
        }
        new
    }

    fn note_free(&mut self, run: &mut Run, term: TermId, bound: &mut Vec<NameId>) {
        run.spend(1 + bound.len() / 16);
        let row: Term = run.tables[term].clone();
        if let Form::Var(x) = row.form {
            self.free.extend((!bound.contains(&x)).then_some(x));
        }
        let (outer, names) = (bound.len(), binders(&run.tables, &row));
        for (i, part) in row.parts.iter().enumerate() {
            bound.extend(names.iter().filter(|_| is_under_binders(&row, i)));
            deep(|| self.note_free(run, *part, bound));
            bound.truncate(outer);
        }
    }
}

/// Whether each name of a group is simply one of its definitions.
fn is_plain(tables: &Certificate, group: &Group) -> bool {
    let is_name = |[p, _]: &[TermId; 2]| matches!(tables[*p].form, Form::Var(_) | Form::Any);
    !group.recursive && group.bindings.iter().all(is_name)
}

/// A new term that takes the place of `old`.
fn derived(run: &mut Run, old: TermId, form: Form, parts: Vec<TermId>) -> TermId {
    let new: TermId = run.tables.term(form, parts);
    run.originals.insert(new, run.original(old));
    new
}
