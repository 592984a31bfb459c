//! Names for new variables, which no variable of the program has.

use crate::ir::Tables;
use crate::kernel::certificate::{NameId, Type};
use rustc_hash::FxHashSet;

/// The names `α1`, `α2`, … or their like, for fresh type variables.
pub(crate) struct NameSupply {
    stem: &'static str,
    next_index: usize,
    /// The names that type variables already have.
    taken: FxHashSet<NameId>,
    /// The names of annotation variables that a fresh variable has taken over.
    borrowed: FxHashSet<NameId>,
}

impl NameSupply {
    pub fn new(tables: &Tables, stem: &'static str, first_index: usize) -> Self {
        let name_of = |ty: &Type| match ty {
            Type::Var(name) => *name,
            _ => None,
        };
        Self {
            stem,
            next_index: first_index,
            taken: tables.types.iter().filter_map(name_of).collect(),
            borrowed: FxHashSet::default(),
        }
    }

    /// Renames the variables `'a`, `'b` and `'c` to these letters, so that the prelude's schemes
    /// look as a text would write them. A letter that some variable has already is not given out.
    pub fn rename_latin_variables(&mut self, tables: &mut Tables, letters: [&str; 3]) {
        for (latin, letter) in ["a", "b", "c"].into_iter().zip(letters) {
            let letter: NameId = tables.name(letter);
            if !self.taken.insert(letter) {
                continue;
            }
            for row in 0..tables.types.len() {
                if let Type::Var(Some(name)) = tables.types[row]
                    && tables[name].trim_start_matches('\'') == latin
                {
                    tables.types[row] = Type::Var(Some(letter));
                }
            }
        }
    }

    pub(super) fn next(&mut self, tables: &mut Tables) -> NameId {
        loop {
            let name: NameId = tables.name(&format!("{}{}", self.stem, self.next_index));
            self.next_index += 1;
            if self.taken.insert(name) {
                return name;
            }
        }
    }

    /// Claims the name of an annotation variable, and says whether this is the first claim.
    pub(super) fn borrow(&mut self, name: NameId) -> bool {
        self.borrowed.insert(name)
    }
}

/// A name for a term variable that is like `name` and not yet in use, such as `x'` for `x`.
pub(crate) fn primed(tables: &mut Tables, name: NameId) -> NameId {
    let is_word: bool = tables[name].starts_with(|c: char| c.is_alphabetic() || c == '_');
    let stem: &str = if is_word { &tables[name] } else { "op" };
    let mut primed: String = format!("{stem}'");
    while tables.find_name(&primed).is_some() {
        primed.push('\'');
    }
    tables.name(&primed)
}
