//! What a context says: what its names mean, and which type variables are free in it.
//!
//! A context is its parent plus one binding, so all of them form a tree. A `Scope` is a cursor on
//! that tree, with tables for the context that it stands at. Steps that are listed in the order of
//! their derivation move it across each edge twice, so a question costs constant time on average.
//! Any other order gives the same answers, more slowly.

use super::certificate::{Binding, Certificate, ContextId, DataId, NameId, TypeId};
use super::types::TypeWalker;
use super::violation::Checked;

pub(super) struct Scope<'c> {
    certificate: &'c Certificate,
    current: ContextId,
    /// By name, the innermost binding of that variable or exception.
    names: Vec<Option<&'c Binding>>,
    /// By type row, the innermost meaning of that annotation variable.
    meanings: Vec<Option<&'c Binding>>,
    /// By declaration, its binding.
    declarations: Vec<Option<&'c Binding>>,
    /// By type row, whether it is a variable in ftv(Γ).
    is_free: Vec<bool>,
    /// The variables of ftv(Γ), those of outer bindings first.
    free_variables: Vec<TypeId>,
    /// One entry for each binding of the current context, the innermost last.
    entered: Vec<Entered<'c>>,
    /// The contexts that the present move has yet to enter, the outermost last.
    to_enter: Vec<ContextId>,
}

/// What is needed to leave a binding again.
struct Entered<'c> {
    /// The binding that it hides.
    hidden: Option<&'c Binding>,
    /// How many variables were free before it.
    free_before: usize,
}

impl<'c> Scope<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Self {
            certificate,
            current: ContextId::EMPTY,
            names: vec![None; certificate.names.len()],
            meanings: vec![None; certificate.types.len()],
            declarations: vec![None; certificate.declarations.len()],
            is_free: vec![false; certificate.types.len()],
            free_variables: Vec::new(),
            entered: Vec::new(),
            to_enter: Vec::new(),
        }
    }

    /// Γ(x): the last binding of a variable or an exception.
    pub fn binding(&self, name: NameId) -> Option<&'c Binding> {
        self.names[name.row()]
    }

    /// The type that a variable of annotations stands for.
    pub fn meaning(&self, variable: TypeId) -> Option<TypeId> {
        match self.meanings[variable.row()] {
            Some(Binding::Meaning(_, ty)) => Some(*ty),
            _ => None,
        }
    }

    pub fn declares(&self, id: DataId) -> bool {
        self.declarations[id.row()].is_some()
    }

    /// Whether a variable is in ftv(Γ).
    pub fn is_free(&self, variable: TypeId) -> bool {
        self.is_free[variable.row()]
    }

    /// Moves to `target`: up to the ancestor that it shares with the current context, then down.
    pub fn move_to(&mut self, target: ContextId, types: &mut TypeWalker) -> Checked<&Self> {
        let mut ancestor: ContextId = target;
        // A parent is an earlier row than its child. So the later of the two rows cannot be the
        // other's ancestor, and it is the one to step up from.
        while ancestor != self.current {
            types.budget.spend(1)?;
            if ancestor > self.current {
                self.to_enter.push(ancestor);
                ancestor = self.certificate[ancestor].parent;
            } else {
                self.leave_current();
            }
        }
        while let Some(child) = self.to_enter.pop() {
            self.enter(child, types)?;
        }
        Ok(self)
    }

    fn enter(&mut self, child: ContextId, types: &mut TypeWalker) -> Checked {
        let binding: &Binding = &self.certificate[child].binding;
        let variables: Vec<TypeId> = match binding {
            Binding::Constant(_, scheme) | Binding::Variable(_, scheme) => {
                types.free_variables(*scheme)?
            }
            // An annotation may mention the meaning, so its variables are not to be generalised.
            Binding::Meaning(_, ty) => types.variables(&[*ty])?,
            Binding::Exception(_, arguments) => types.variables(arguments)?,
            // The members of a declaration have no variables but its parameters.
            Binding::Empty | Binding::Data(_) => Vec::new(),
        };
        let hidden: Option<&Binding> = self.replace_entry(binding, Some(binding));
        let free_before: usize = self.free_variables.len();
        self.entered.push(Entered {
            hidden,
            free_before,
        });
        // The variables of a hidden binding stay free: a closure may still hold its value.
        for variable in variables {
            if !self.is_free[variable.row()] {
                self.is_free[variable.row()] = true;
                self.free_variables.push(variable);
            }
        }
        self.current = child;
        Ok(())
    }

    fn leave_current(&mut self) {
        let context = &self.certificate[self.current];
        if let Some(Entered {
            hidden,
            free_before,
        }) = self.entered.pop()
        {
            self.replace_entry(&context.binding, hidden);
            for variable in self.free_variables.drain(free_before..) {
                self.is_free[variable.row()] = false;
            }
        }
        self.current = context.parent;
    }

    /// Stores `entry` under whatever `binding` binds, and returns what was there.
    fn replace_entry(
        &mut self,
        binding: &Binding,
        entry: Option<&'c Binding>,
    ) -> Option<&'c Binding> {
        let slot: &mut Option<&Binding> = match binding {
            Binding::Constant(name, _)
            | Binding::Variable(name, _)
            | Binding::Exception(name, _) => &mut self.names[name.row()],
            Binding::Meaning(variable, _) => &mut self.meanings[variable.row()],
            Binding::Data(id) => &mut self.declarations[id.row()],
            Binding::Empty => return None,
        };
        std::mem::replace(slot, entry)
    }
}
