//! What one context says: its names, its annotation variables, its free type variables.
//!
//! A `Scope` is a cursor on the tree of contexts. Steps listed in the order of their derivation
//! move it across each edge twice, so each question costs constant time on average.

use super::{Binding::*, *};

pub(super) struct Scope<'c> {
    at: ContextId,
    /// By name, its innermost binding.
    pub names: Vec<Option<&'c Binding>>,
    /// By type row, the innermost binding of that annotation variable.
    pub meanings: Vec<Option<&'c Binding>>,
    /// By declaration, its binding.
    pub data: Vec<Option<&'c Binding>>,
    /// By type row, whether it is a variable free in the context.
    pub free: Vec<bool>,
    /// The free variables, in the order in which they became so.
    freed: Vec<TypeId>,
    /// For each binding entered, the one that it hides and the length of `freed` before it.
    undo: Vec<(Option<&'c Binding>, usize)>,
    /// The contexts that the present move has yet to enter, the outermost last.
    descent: Vec<ContextId>,
}

impl<'c> Scope<'c> {
    pub fn new(certificate: &Certificate) -> Self {
        Self {
            at: ContextId(0),
            names: vec![None; certificate.names.len()],
            meanings: vec![None; certificate.types.len()],
            data: vec![None; certificate.declarations.len()],
            free: vec![false; certificate.types.len()],
            freed: Vec::new(),
            undo: Vec::new(),
            descent: Vec::new(),
        }
    }

    /// Moves to `target`: up to the common ancestor, then down.
    pub fn enter(&mut self, mut target: ContextId, types: &mut Types<'c>) -> Checked<&Self> {
        let certificate = types.certificate;
        while target != self.at {
            types.spend(1)?;
            if target > self.at {
                self.descent.push(target);
                target = certificate[target].parent;
                continue;
            }
            let (hidden, before) = self.undo.pop().unwrap_or_default();
            self.put(&certificate[self.at].binding, hidden);
            (self.freed.drain(before..)).for_each(|a| self.free[a.row()] = false);
            self.at = certificate[self.at].parent;
        }
        while let Some(context) = self.descent.pop() {
            let binding = &certificate[context].binding;
            let mut variables: Vec<TypeId> = match binding {
                Constant(_, ty) | Variable(_, ty) | Meaning(_, ty) => types.free(*ty)?,
                Exception(_, arguments) => types.variables(arguments)?,
                Empty | Data(_) => Vec::new(),
            };
            let hidden = self.put(binding, Some(binding));
            self.undo.push((hidden, self.freed.len()));
            variables.retain(|a| !replace(&mut self.free[a.row()], true));
            self.freed.extend(variables);
            self.at = context;
        }
        Ok(self)
    }

    /// Stores `entry` under the key that `binding` binds, and returns what was there.
    fn put(&mut self, binding: &Binding, entry: Option<&'c Binding>) -> Option<&'c Binding> {
        let slot = match binding {
            Constant(x, _) | Variable(x, _) | Exception(x, _) => &mut self.names[x.row()],
            Meaning(variable, _) => &mut self.meanings[variable.row()],
            Data(id) => &mut self.data[id.row()],
            Empty => return None,
        };
        replace(slot, entry)
    }
}
