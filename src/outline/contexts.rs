//! The context that the rules give a step, and its comparison with the one written there.

use super::equality::{same_scheme, walk};
use super::*;

/// The rows that follow the assumptions. The prelude's items are assumed as the lines mention them,
/// so these rows are numbered from 1 for now, with 0 for the assumptions.
#[derive(Default)]
pub(super) struct Contexts {
    rows: Vec<Context>,
    current: u32,
    /// The variables that a line shows, outermost first.
    pub shown: Vec<Assumption>,
    /// For each name its rows in force, the innermost last.
    names: FxHashMap<NameId, Vec<u32>>,
    /// The assumptions by name, as far as `indexed`.
    assumed: FxHashMap<NameId, Binding>,
    indexed: usize,
    /// The row of each annotation variable whose meaning no step has shown yet.
    unsettled: FxHashMap<TypeId, u32>,
}

/// A context to come back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    row: u32,
    shown: usize,
    scope: usize,
}

impl Mark {
    pub fn context(self) -> ContextId {
        ContextId(self.row)
    }
}

fn name_of(binding: &Binding) -> Option<NameId> {
    match binding {
        Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => Some(*x),
        _ => None,
    }
}

/// The last assumption about each name.
fn visible(context: &[Assumption]) -> FxHashMap<NameId, TypeId> {
    context.iter().copied().collect()
}

impl Contexts {
    pub fn current(&self) -> ContextId {
        ContextId(self.current)
    }

    /// The meanings that the innermost rows give, where those are of annotation variables.
    pub fn meanings(&self, count: usize) -> Vec<TypeId> {
        let rows = self.rows[..self.current as usize].iter().rev().take(count);
        let meaning = |row: &Context| match row.binding {
            Binding::Meaning(_, ty) => Some(ty),
            _ => None,
        };
        rows.filter_map(meaning).collect()
    }

    /// Puts the rows after the assumptions, and renumbers what refers to them.
    pub fn append_to(self, c: &mut Certificate) {
        let (assumptions, offset) = (c.assumptions, c.contexts.len() as u32 - 1);
        let moved = |id: &mut ContextId| {
            *id = if id.0 == 0 {
                assumptions
            } else {
                ContextId(id.0 + offset)
            }
        };
        for mut row in self.rows {
            moved(&mut row.parent);
            c.contexts.push(row);
        }
        c.steps.iter_mut().for_each(|step| moved(&mut step.context));
        c.phrases
            .iter_mut()
            .for_each(|phrase| moved(&mut phrase.after));
    }
}

impl Builder<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            row: self.contexts.current,
            shown: self.contexts.shown.len(),
            scope: self.language.mark(),
        }
    }

    pub(super) fn bind(&mut self, binding: Binding) {
        self.language.enter(&binding);
        let contexts: &mut Contexts = &mut self.contexts;
        let parent: ContextId = contexts.current();
        contexts.current = contexts.rows.len() as u32 + 1;
        match binding {
            Binding::Variable(x, scheme) => contexts.shown.push((x, scheme)),
            Binding::Meaning(a, _) => drop(contexts.unsettled.insert(a, contexts.current)),
            _ => {}
        }
        if let Some(name) = name_of(&binding) {
            contexts
                .names
                .entry(name)
                .or_default()
                .push(contexts.current);
        }
        contexts.rows.push(Context { parent, binding });
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.language.leave(mark.scope);
        let contexts: &mut Contexts = &mut self.contexts;
        contexts.shown.truncate(mark.shown);
        while contexts.current > mark.row {
            let row: &Context = &contexts.rows[contexts.current as usize - 1];
            name_of(&row.binding).and_then(|name| contexts.names.get_mut(&name)?.pop());
            contexts.current = row.parent.0;
        }
    }

    pub(super) fn assume(&mut self, binding: Binding) {
        self.language.enter(&binding);
        let tables: &mut Tables = self.tables();
        let parent: ContextId = tables.assumptions;
        tables.assumptions = tables.context(parent, binding);
    }

    pub(super) fn lookup(&mut self, name: NameId) -> Option<Binding> {
        let (contexts, c): (&mut Contexts, &Tables) = (&mut self.contexts, self.language.tables());
        if let Some(row) = contexts.names.get(&name).and_then(|rows| rows.last()) {
            return Some(contexts.rows[*row as usize - 1].binding.clone());
        }
        let new = &c.contexts[std::mem::replace(&mut contexts.indexed, c.contexts.len())..];
        let named = new
            .iter()
            .filter_map(|row| Some((name_of(&row.binding)?, row.binding.clone())));
        contexts.assumed.extend(named);
        contexts.assumed.get(&name).cloned()
    }

    pub(super) fn lookup_scheme(&mut self, name: NameId) -> Option<TypeId> {
        match self.lookup(name)? {
            Binding::Constant(_, scheme) | Binding::Variable(_, scheme) => Some(scheme),
            _ => None,
        }
    }

    /// Brings annotation variables into scope. An outline does not say what they stand for, so
    /// each stands for itself until `settle` finds out.
    pub(super) fn bind_meanings(&mut self, variables: &[TypeId]) {
        for variable in variables {
            let own: TypeId = self.namesake(*variable);
            self.bind(Binding::Meaning(*variable, own));
        }
    }

    /// The variable of the judgements that has the name of this one.
    pub(super) fn namesake(&mut self, variable: TypeId) -> TypeId {
        match self.c()[variable] {
            Type::Var(Some(name)) => self.memory.names.variable(self.language.tables_mut(), name),
            _ => variable,
        }
    }

    /// Reads the meanings of its variables off the first step about an annotation that has them.
    pub(super) fn settle(&mut self, written: TypeId, ty: TypeId) {
        let (contexts, c): (&mut Contexts, &Tables) = (&mut self.contexts, self.language.tables());
        walk(c, written, c.scheme(ty).1, |variable, meaning| {
            if let Some(row) = contexts.unsettled.remove(&variable) {
                contexts.rows[row as usize - 1].binding = Binding::Meaning(variable, meaning);
            }
            true
        });
    }

    /// How a written context differs from the one needed, as the end of a sentence. Its order is
    /// free, and it may leave out an assumption that a later one hides.
    pub(super) fn difference(
        &self,
        written: &[Assumption],
        needed: &[Assumption],
    ) -> Option<String> {
        let c: &Certificate = self.c();
        let same = |a: &Assumption, b: &Assumption| a.0 == b.0 && same_scheme(c, a.1, b.1);
        if written.len() == needed.len() && written.iter().zip(needed).all(|(a, b)| same(a, b)) {
            return None;
        }
        let (ours, theirs) = (visible(written), visible(needed));
        let shown = |assumption: &Assumption| self.words().assumption(*assumption);
        for assumption in needed.iter().filter(|(x, ty)| theirs[x] == *ty) {
            let x: NameId = assumption.0;
            let found: String = match ours.get(&x) {
                Some(ty) if same(&(x, *ty), assumption) => continue,
                Some(ty) => format!("has {}", shown(&(x, *ty))),
                None => format!("has nothing about {}", &c[x]),
            };
            return Some(format!("{found} where {} is needed", shown(assumption)));
        }
        let is_visible = |(x, ty): &Assumption| theirs.contains_key(x) && ours[x] == *ty;
        let extra = written
            .iter()
            .find(|a| !is_visible(a) && !needed.iter().any(|b| same(a, b)));
        extra.map(|extra| format!("adds {}", shown(extra)))
    }
}
