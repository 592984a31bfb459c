//! The state of one run: scratch tables, fresh variables, the types found, and the budget.
//!
//! Types are rows of hash-consed tables, so they are immutable, shared, and compared by index.

use super::prelude::*;
use super::{letters::Letters, narration::Narrator, sizes::Sizes, unify::Method};
use crate::base::limits::{self, Limits};
use crate::base::span::Span;

/// What a visit to a node costs against the work limit. These algorithms copy where the main
/// engine links, so a visit takes about this much longer.
const VISIT: u64 = 50;

/// All that an algorithm leaves for the certificate.
#[derive(Default)]
pub(super) struct Findings {
    /// The type of each term and pattern of the program, before `solution` is applied.
    pub types: FxHashMap<TermId, TypeId>,
    /// What the annotation variables bound by a term stand for.
    pub meanings: FxHashMap<TermId, Vec<TypeId>>,
    /// Each variable that was eliminated. Its type may mention variables eliminated later.
    pub solution: FxHashMap<TypeId, TypeId>,
}

pub(super) struct Run {
    pub tables: Tables,
    pub spans: Vec<Span>,
    pub letters: Letters,
    /// The unification method asked for, if any.
    pub method: Option<Method>,
    pub limits: Limits,
    pub narrator: Narrator,
    pub sizes: Sizes,
    pub findings: Findings,
    /// See [`language::constants`].
    pub constants: FxHashMap<NameId, TypeId>,
    /// By row, whether a term of the program is a value.
    pub values: Vec<bool>,
    /// Variables that unification must treat as constants.
    pub rigid: FxHashSet<TypeId>,
    /// For a term made by substitution, the term of the program whose place it takes.
    pub originals: FxHashMap<TermId, TermId>,
    /// Whether the term being typed is a copy of a definition, which the certificate leaves out.
    pub in_copy: bool,
    /// The contexts that extend a context by one binding, by the type in that binding.
    pub extensions: FxHashMap<(ContextId, Option<TypeId>), Vec<ContextId>>,
    /// The names of annotation variables that a fresh variable has taken over.
    pub borrowed: FxHashSet<NameId>,
    /// Fresh variables that no step has mentioned yet.
    unannounced: Vec<TypeId>,
    /// The names that type variables already have.
    taken: FxHashSet<NameId>,
    supply: usize,
    work: u64,
}

impl Run {
    pub fn new(tables: Tables, letters: Letters, limits: Limits) -> Self {
        let hint = |ty: &Type| match ty {
            Type::Var(name) => *name,
            _ => None,
        };
        Self {
            taken: tables.types.iter().filter_map(hint).collect(),
            extensions: FxHashMap::default(),
            constants: language::constants(&tables),
            values: Vec::new(),
            tables,
            spans: Vec::new(),
            letters,
            method: None,
            limits,
            narrator: Narrator::default(),
            sizes: Sizes::default(),
            findings: Findings::default(),
            rigid: FxHashSet::default(),
            originals: FxHashMap::default(),
            in_copy: false,
            borrowed: FxHashSet::default(),
            unannounced: Vec::new(),
            supply: letters.variable.1,
            work: 0,
        }
    }

    /// Takes over the program's own type variables. `'a`, `'b` and `'c` get the text's letters, an
    /// unknown of the assumptions gets a name, and one that the assumptions fix is rigid.
    pub fn adopt_variables(&mut self) {
        for (latin, letter) in ["a", "b", "c"].into_iter().zip(self.letters.quantifiers) {
            let letter: NameId = self.tables.name(letter);
            if !self.taken.insert(letter) {
                continue;
            }
            let Certificate { types, names, .. } = &mut *self.tables;
            for ty in types {
                if matches!(ty, Type::Var(Some(x)) if names[x.row()].trim_start_matches('\'') == latin)
                {
                    *ty = Type::Var(Some(letter));
                }
            }
        }
        for variable in super::generalization::free_in(&self.tables, self.tables.assumptions) {
            if self.tables[variable] == Type::Var(None) {
                self.tables.types[variable.row()] = Type::Var(Some(self.unused_name()));
            }
            if self.meaning(self.tables.assumptions, variable).is_some() {
                self.rigid.insert(variable);
            }
        }
    }

    pub fn fresh(&mut self) -> TypeId {
        let name: NameId = self.unused_name();
        self.fresh_named(name)
    }

    pub fn fresh_named(&mut self, name: NameId) -> TypeId {
        let variable = self.tables.variable(Some(name));
        self.unannounced.push(variable);
        variable
    }

    fn unused_name(&mut self) -> NameId {
        loop {
            let name = (self.tables).name(&format!("{}{}", self.letters.variable.0, self.supply));
            self.supply += 1;
            if self.taken.insert(name) {
                return name;
            }
        }
    }

    /// A name like `x` that is not yet in use.
    pub fn primed(&mut self, x: NameId) -> NameId {
        let stem: &str = &self.tables[x];
        let is_word: bool = stem.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let mut name: String = format!("{}'", if is_word { stem } else { "op" });
        while self.tables.find_name(&name).is_some() {
            name.push('\'');
        }
        self.tables.name(&name)
    }

    /// The variables made since this was last called.
    pub fn take_fresh(&mut self) -> Vec<TypeId> {
        take(&mut self.unannounced)
    }

    pub fn is_flr(&self) -> bool {
        self.tables.system.language == Language::Flr
    }

    /// Whether unification may replace `ty`.
    pub fn is_flexible(&self, ty: TypeId) -> bool {
        matches!(self.tables[ty], Type::Var(_)) && !self.rigid.contains(&ty)
    }

    pub fn constant(&mut self, head: Head) -> TypeId {
        self.tables.con(head, [])
    }

    pub fn original(&self, term: TermId) -> TermId {
        self.originals.get(&term).copied().unwrap_or(term)
    }

    /// Notes that `term` has type `ty`, and returns `ty`.
    pub fn record(&mut self, term: TermId, ty: TypeId) -> TypeId {
        if !self.in_copy {
            self.findings.types.insert(self.original(term), ty);
        }
        ty
    }

    /// Notes a substitution as part of the solution.
    pub fn commit(&mut self, substitution: &Substitution) {
        self.findings.solution.extend(substitution.iter());
    }

    pub fn span(&self, term: TermId) -> Span {
        let span = self.spans.get(self.original(term).row());
        span.copied().unwrap_or_default()
    }

    /// Counts visits to nodes. The next step refuses to go on if there were too many.
    pub fn spend(&mut self, visits: usize) {
        self.work = self.work.saturating_add(visits as u64 * VISIT);
    }

    pub fn within_work(&self) -> Result<()> {
        if self.work <= self.limits.work {
            return Ok(());
        }
        Err(limits::passed("work", self.limits.work, "this algorithm"))
    }

    pub fn variables(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        let variables: Vec<TypeId> = self.tables.variables_of(types);
        let cost: usize = types.iter().map(|ty| self.type_size(*ty)).sum();
        self.spend(cost.min(self.tables.types.len()));
        variables
    }
}
