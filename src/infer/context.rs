//! The context: the tree of its bindings for the record, and tables to look names up in.

use super::*;
use rustc_hash::FxHashMap;

/// A row of the certificate's contexts, and the scheme that goes in it once it is solved.
pub(super) struct Entry<'a> {
    pub context: Context,
    pub scheme: Option<Scheme<'a>>,
}

pub(super) struct Contexts<'a> {
    pub entries: Vec<Entry<'a>>,
    pub current: ContextId,
    /// By name, the row that binds it as a value or an exception. The empty row binds nothing.
    names: Vec<ContextId>,
    /// The same by annotation variable.
    meanings: FxHashMap<TypeId, ContextId>,
    /// By row, the row that it hides.
    hidden: Vec<ContextId>,
    /// By written type: the last reading that came to it, and its node in that reading.
    read: Vec<(u32, Option<Ty<'a>>)>,
    reading: u32,
    /// The types without arguments, which every use can share.
    atoms: Vec<(Head, Ty<'a>)>,
}

impl<'a> Contexts<'a> {
    pub fn new(program: &Tables) -> Self {
        let mut entries: Vec<Entry> = Vec::with_capacity(program.terms.len() / 4);
        entries.push(Entry {
            context: program[Tables::EMPTY].clone(),
            scheme: None,
        });
        Self {
            entries,
            current: Tables::EMPTY,
            names: vec![Tables::EMPTY; program.names.len()],
            meanings: FxHashMap::default(),
            hidden: vec![Tables::EMPTY],
            read: vec![(0, None); program.types.len()],
            reading: 0,
            atoms: Vec::new(),
        }
    }

    fn slot(&mut self, row: ContextId) -> Option<&mut ContextId> {
        match self.entries[row.row()].context.binding {
            Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => {
                Some(&mut self.names[x.row()])
            }
            Binding::Meaning(a, _) => Some(self.meanings.entry(a).or_insert(Tables::EMPTY)),
            Binding::Empty | Binding::Data(_) => None,
        }
    }

    pub fn push(&mut self, binding: Binding, scheme: Option<Scheme<'a>>) {
        let row = ContextId(self.entries.len() as u32);
        self.entries.push(Entry {
            context: Context {
                parent: self.current,
                binding,
            },
            scheme,
        });
        let slot = self
            .slot(row)
            .filter(|slot| **slot == Tables::EMPTY || !bug!(ShadowingIgnored));
        let hidden: ContextId = slot.map_or(Tables::EMPTY, |slot| std::mem::replace(slot, row));
        self.hidden.push(hidden);
        self.current = row;
    }

    /// The type in the binding is a placeholder, which freezing replaces.
    pub fn bind(&mut self, name: NameId, scheme: Scheme<'a>) {
        self.push(Binding::Variable(name, TypeId(0)), Some(scheme));
    }

    pub fn mean(&mut self, variable: TypeId, ty: Ty<'a>) {
        self.push(Binding::Meaning(variable, variable), Some(ty.into()));
    }

    /// Goes back to an ancestor.
    pub fn restore(&mut self, outer: ContextId) {
        while self.current > outer {
            let (row, hidden) = (self.current, self.hidden[self.current.row()]);
            if let Some(slot) = self
                .slot(row)
                .filter(|slot| **slot == row && !bug!(ScopeLeak))
            {
                *slot = hidden;
            }
            self.current = self.entries[row.row()].context.parent;
        }
    }

    pub fn lookup(&self, name: NameId) -> &Entry<'a> {
        &self.entries[self.names[name.row()].row()]
    }

    pub fn is_constant(&self, name: NameId) -> bool {
        matches!(self.lookup(name).context.binding, Binding::Constant(..))
    }

    fn meaning(&self, variable: TypeId) -> Option<Ty<'a>> {
        self.entries[self.meanings.get(&variable)?.row()]
            .scheme
            .map(|scheme| scheme.body)
    }

    /// The names of the values and exceptions in scope.
    pub fn visible(&self) -> impl Iterator<Item = NameId> {
        (0..)
            .map(NameId)
            .zip(&self.names)
            .filter(|(_, row)| **row != Tables::EMPTY)
            .map(|(name, _)| name)
    }
}

impl<'a> Inference<'_, 'a> {
    pub(super) fn atom(&mut self, head: Head) -> Ty<'a> {
        if let Some((_, known)) = self.context.atoms.iter().find(|(other, _)| *other == head) {
            return known;
        }
        let ty: Ty = self.types.con(head, &[]);
        self.context.atoms.push((head, ty));
        ty
    }

    /// Takes up the program's assumptions, whose rows come first and in order.
    pub(super) fn assume(&mut self) -> Inferred<'a> {
        let program = self.program;
        let mut unknowns: (Vec<TypeId>, Vec<Ty>) = Default::default();
        for binding in program.between(Tables::EMPTY, program.assumptions) {
            let scheme: Option<Scheme> = match *binding {
                Binding::Meaning(a, _) => Some(self.same_row(a, Shape::Rigid).into()),
                Binding::Constant(_, scheme) | Binding::Variable(_, scheme) => {
                    // A free variable without a meaning is an unknown, as old as the context.
                    let (quantifiers, body) = program.scheme(scheme);
                    for a in program.variables_of(&[body]) {
                        if !quantifiers.contains(&a)
                            && self.context.meaning(a).is_none()
                            && !unknowns.0.contains(&a)
                        {
                            let unknown: Ty = self.same_row(a, Shape::Var);
                            self.types.weaken(unknown, 1)?;
                            unknowns.0.push(a);
                            unknowns.1.push(unknown);
                        }
                    }
                    Some(self.written_scheme(scheme, &unknowns.0, &unknowns.1)?)
                }
                Binding::Data(id) => {
                    self.declare_members(id);
                    None
                }
                _ => None,
            };
            self.context.push(binding.clone(), scheme);
        }
        Ok(())
    }

    /// A variable that freezing will write as the row that it came from.
    fn same_row(&mut self, row: TypeId, shape: fn(Option<NameId>) -> Shape<'a>) -> Ty<'a> {
        let variable: Ty = self.named(row, shape);
        variable.row.set(Some(row));
        variable
    }

    /// A new variable with the name of a written one.
    pub(super) fn named(&mut self, row: TypeId, shape: fn(Option<NameId>) -> Shape<'a>) -> Ty<'a> {
        let name: Option<NameId> = if let Type::Var(name) = self.program[row] {
            name
        } else {
            None
        };
        self.types.variable(shape(name))
    }

    pub(super) fn written_scheme(
        &mut self,
        scheme: TypeId,
        from: &[TypeId],
        to: &[Ty<'a>],
    ) -> Inferred<'a, Scheme<'a>> {
        let ((quantifiers, body), level) = (self.program.scheme(scheme), self.types.tick());
        let variables: Vec<Ty> = quantifiers
            .iter()
            .map(|a| self.same_row(*a, Shape::Var))
            .collect();
        let body: Ty = self.written(
            body,
            &[quantifiers, from].concat(),
            &[&variables[..], to].concat(),
        )?;
        Ok(self.types.quantify(&variables, level, body)?)
    }

    /// A written type, with `to` for the variables `from`. Any other variable stands for its
    /// meaning in the context, or without one for a fresh variable.
    pub(super) fn written(
        &mut self,
        ty: TypeId,
        from: &[TypeId],
        to: &[Ty<'a>],
    ) -> Inferred<'a, Ty<'a>> {
        self.context.reading += 1;
        for (variable, image) in from.iter().zip(to) {
            self.context.read[variable.row()] = (self.context.reading, Some(image));
        }
        Ok(self.read(ty)?)
    }

    fn read(&mut self, ty: TypeId) -> types::Unified<'a, Ty<'a>> {
        let reading: u32 = self.context.reading;
        if let (last, Some(node)) = self.context.read[ty.row()]
            && last == reading
        {
            return Ok(node);
        }
        let Type::Con(head, arguments) = &self.program[ty] else {
            let node: Ty = self
                .context
                .meaning(ty)
                .unwrap_or_else(|| self.types.fresh());
            self.context.read[ty.row()] = (reading, Some(node));
            return Ok(node);
        };
        if arguments.is_empty() && !matches!(head, Head::Data(_)) {
            return Ok(self.atom(*head));
        }
        let (hole, height) = (self.types.hole(), self.types.stack().len());
        self.context.read[ty.row()] = (reading, Some(hole));
        for argument in arguments {
            let node: Ty = deep(|| self.read(*argument))?;
            self.types.stack().push(node);
        }
        self.types.fill(hole, *head, height)
    }
}
