//! The context: the tree of its bindings for the record, and tables to look names up in.

use super::*;
use rustc_hash::FxHashMap;

/// A row of the certificate's contexts, and the scheme that goes in it once it is solved.
pub(super) struct Entry<'a> {
    pub context: Context,
    pub scheme: Option<Scheme<'a>>,
    /// The row that it hides.
    hidden: ContextId,
}

/// What a binding is looked up by.
enum Key {
    Name(NameId),
    Variable(TypeId),
    Nothing,
}

impl Key {
    fn of(binding: &Binding) -> Self {
        match *binding {
            Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => {
                Self::Name(x)
            }
            Binding::Meaning(a, _) => Self::Variable(a),
            Binding::Empty | Binding::Data(_) => Self::Nothing,
        }
    }
}

/// The part of the context that outlasts a batch.
pub(super) struct Lookup {
    /// How many rows earlier batches have written into the certificate.
    pub frozen: usize,
    pub current: ContextId,
    /// By name, the row that binds it as a value or an exception. The empty row binds nothing.
    names: Vec<ContextId>,
    /// By written type: the last reading that came to it, and its place among that one's images.
    read: Vec<(u32, u32)>,
    reading: u32,
}

impl Lookup {
    pub fn new(program: &Tables) -> Self {
        Self {
            frozen: 1,
            current: Tables::EMPTY,
            names: vec![Tables::EMPTY; program.names.len()],
            read: Vec::new(),
            reading: 0,
        }
    }
}

pub(super) struct Contexts<'a> {
    pub lookup: Lookup,
    /// The rows after the frozen ones.
    pub entries: Vec<Entry<'a>>,
    /// The schemes of the frozen rows that this batch has used.
    thawed: FxHashMap<ContextId, Scheme<'a>>,
    /// By annotation variable, the row that binds it.
    meanings: FxHashMap<TypeId, ContextId>,
    /// The nodes of the written type being read.
    images: Vec<Ty<'a>>,
    /// The types without arguments, which every use can share.
    atoms: Vec<(Head, Ty<'a>)>,
}

impl<'a> Contexts<'a> {
    /// With room for the bindings of so many terms.
    pub fn new(program: &Tables, mut lookup: Lookup, terms: usize) -> Self {
        lookup.read.resize(program.types.len(), (0, 0));
        Self {
            lookup,
            entries: Vec::with_capacity(terms / 4),
            thawed: FxHashMap::default(),
            meanings: FxHashMap::default(),
            images: Vec::new(),
            atoms: Vec::new(),
        }
    }

    pub fn current(&self) -> ContextId {
        self.lookup.current
    }

    /// Nothing for a frozen row.
    fn entry(&self, row: ContextId) -> Option<&Entry<'a>> {
        self.entries.get(row.row().checked_sub(self.lookup.frozen)?)
    }

    /// Where the row is kept that binds what `key` names.
    #[inline(always)]
    fn slot(&mut self, key: Key) -> Option<&mut ContextId> {
        match key {
            Key::Name(x) => Some(&mut self.lookup.names[x.row()]),
            Key::Variable(a) => Some(self.meanings.entry(a).or_insert(Tables::EMPTY)),
            Key::Nothing => None,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, binding: Binding, scheme: Option<Scheme<'a>>) {
        let row = ContextId((self.lookup.frozen + self.entries.len()) as u32);
        let parent: ContextId = std::mem::replace(&mut self.lookup.current, row);
        let hidden: ContextId = (self.slot(Key::of(&binding)))
            .filter(|slot| **slot == Tables::EMPTY || !bug!(ShadowingIgnored))
            .map_or(Tables::EMPTY, |slot| std::mem::replace(slot, row));
        self.entries.push(Entry {
            context: Context { parent, binding },
            scheme,
            hidden,
        });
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
        while let row = self.current()
            && let Some(entry) = self.entry(row).filter(|_| row > outer)
        {
            let (parent, hidden) = (entry.context.parent, entry.hidden);
            let slot = self.slot(Key::of(&entry.context.binding));
            if let Some(slot) = slot.filter(|slot| **slot == row && !bug!(ScopeLeak)) {
                *slot = hidden;
            }
            self.lookup.current = parent;
        }
    }

    fn meaning(&self, variable: TypeId) -> Option<Ty<'a>> {
        Some(self.entry(*self.meanings.get(&variable)?)?.scheme?.body)
    }

    /// Whether the scheme of every binding that this batch leaves in sight passes a test, and no
    /// annotation variable has a meaning.
    pub fn leaves_only(&self, test: impl Fn(Scheme<'a>) -> bool) -> bool {
        let mut row: ContextId = self.current();
        while let Some(entry) = self.entry(row) {
            match entry.context.binding {
                Binding::Meaning(..) => return false,
                Binding::Constant(x, _) | Binding::Variable(x, _)
                    if self.lookup.names[x.row()] == row && !entry.scheme.is_some_and(&test) =>
                {
                    return false;
                }
                _ => row = entry.context.parent,
            }
        }
        true
    }

    /// What the present reading has made of a written type.
    fn image(&self, ty: TypeId) -> Option<Ty<'a>> {
        let (reading, index) = self.lookup.read[ty.row()];
        (reading == self.lookup.reading).then(|| self.images[index as usize])
    }

    fn set_image(&mut self, ty: TypeId, node: Ty<'a>) {
        self.lookup.read[ty.row()] = (self.lookup.reading, self.images.len() as u32);
        self.images.push(node);
    }

    /// The names of the values and exceptions in scope.
    pub fn visible(&self) -> impl Iterator<Item = NameId> {
        (0..)
            .map(NameId)
            .zip(&self.lookup.names)
            .filter(|(_, row)| **row != Tables::EMPTY)
            .map(|(name, _)| name)
    }
}

impl<'a> Inference<'_, 'a> {
    /// The row that binds a value or an exception. Its type may be a placeholder.
    pub(super) fn binding(&self, name: NameId) -> &Context {
        let row: ContextId = self.context.lookup.names[name.row()];
        (self.context.entry(row)).map_or_else(|| &self.program[row], |entry| &entry.context)
    }

    /// Γ(x), if x is a value.
    #[inline(always)]
    pub(super) fn scheme_of(&mut self, name: NameId) -> Inferred<'a, Option<Scheme<'a>>> {
        let row: ContextId = self.context.lookup.names[name.row()];
        match self.context.entry(row) {
            Some(entry) => Ok(entry.scheme),
            None => self.thaw(row),
        }
    }

    /// Reads the scheme of a frozen row back from the certificate.
    fn thaw(&mut self, row: ContextId) -> Inferred<'a, Option<Scheme<'a>>> {
        let (Binding::Constant(_, ty) | Binding::Variable(_, ty)) = self.program[row].binding
        else {
            return Ok(None);
        };
        if let Some(scheme) = self.context.thawed.get(&row) {
            return Ok(Some(*scheme));
        }
        // This scheme has been counted against the limits once.
        let budget: types::Budget = self.types.ledger.budget;
        let scheme: Scheme = self.written_scheme(ty, &[], &[])?;
        self.types.ledger.budget = budget;
        (scheme.quantified).inspect(|quantified| quantified.row.set(Some(ty)));
        self.context.thawed.insert(row, scheme);
        Ok(Some(scheme))
    }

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
        let mut unknowns: FxHashMap<TypeId, Ty> = FxHashMap::default();
        for binding in program.between(Tables::EMPTY, program.assumptions) {
            let scheme: Option<Scheme> = match *binding {
                Binding::Meaning(a, _) => Some(self.same_row(a, Shape::Rigid).into()),
                Binding::Constant(_, scheme) | Binding::Variable(_, scheme) => {
                    // A free variable without a meaning is an unknown, as old as the context.
                    let mut free: Vec<TypeId> = program.free_in(scheme);
                    free.retain(|a| self.context.meaning(*a).is_none());
                    let mut images: Vec<Ty> = Vec::with_capacity(free.len());
                    for a in &free {
                        let new = || self.same_row(*a, Shape::Var);
                        let unknown: Ty = unknowns.entry(*a).or_insert_with(new);
                        self.types.weaken(unknown, 1)?;
                        images.push(unknown);
                    }
                    Some(self.written_scheme(scheme, &free, &images)?)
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
        let body: Ty = match from {
            [] => self.written(body, quantifiers, &variables)?,
            _ => self.written(
                body,
                &[quantifiers, from].concat(),
                &[&variables, to].concat(),
            )?,
        };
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
        self.context.lookup.reading += 1;
        self.context.images.clear();
        for (variable, image) in from.iter().zip(to) {
            self.context.set_image(*variable, image);
        }
        Ok(self.read(ty)?)
    }

    fn read(&mut self, ty: TypeId) -> types::Unified<'a, Ty<'a>> {
        if let Some(node) = self.context.image(ty) {
            return Ok(node);
        }
        let Type::Con(head, arguments) = &self.program[ty] else {
            let node: Ty = self
                .context
                .meaning(ty)
                .unwrap_or_else(|| self.types.fresh());
            self.context.set_image(ty, node);
            return Ok(node);
        };
        if arguments.is_empty() && !matches!(head, Head::Data(_)) {
            return Ok(self.atom(*head));
        }
        let (hole, height) = (self.types.hole(), self.types.stack().len());
        self.context.set_image(ty, hole);
        for argument in arguments {
            let node: Ty = deep(|| self.read(*argument))?;
            self.types.stack().push(node);
        }
        self.types.fill(hole, *head, height)
    }
}
