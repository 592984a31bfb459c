//! A System F certificate under construction, with the context at the place being built.

use super::*;
use crate::kernel::system_f::{certificate::FORMAT, types::Types};

pub(crate) struct Derivation {
    pub certificate: Certificate,
    pub limits: Limits,
    pub types: Types,
    /// Δ: the name of each variable, outermost first.
    pub variables: Vec<NameId>,
    /// Γ: by name, its types, the innermost last.
    scope: FxHashMap<NameId, Vec<TypeId>>,
    /// The values of the prelude used so far.
    pub constants: std::collections::BTreeMap<NameId, TypeId>,
    known_names: FxHashMap<String, NameId>,
    known_types: FxHashMap<Type, TypeId>,
    work: u64,
}

/// A substitution for the variable of the outermost `∀`, or the reverse.
#[derive(Clone, Copy)]
enum Change {
    Open(TypeId),
    /// Binds the variable at this level, which is the last of Δ.
    Close(u32),
}

/// Making a row takes several look-ups in hash tables.
const WORK_A_ROW: u64 = 200;

impl Derivation {
    pub fn new(limits: Limits) -> Self {
        Self {
            certificate: Certificate {
                format: FORMAT.into(),
                version: ml::VERSION,
                ..Certificate::default()
            },
            limits,
            types: Types::default(),
            variables: Vec::new(),
            scope: FxHashMap::default(),
            constants: Default::default(),
            known_names: FxHashMap::default(),
            known_types: FxHashMap::default(),
            work: 0,
        }
    }

    /// Hands the certificate to the kernel.
    pub fn prove(mut self) -> Result<Theorem, Error> {
        let constants = (self.constants.iter()).map(|(x, ty)| Phrase::Constant(*x, *ty));
        self.certificate.phrases.splice(..0, constants);
        (self.certificate.check_within(self.limits.work)).map_err(Error::own)
    }

    pub fn name(&mut self, text: &str) -> NameId {
        let names: &mut Vec<String> = &mut self.certificate.names;
        *self.known_names.entry(text.into()).or_insert_with(|| {
            names.push(text.into());
            NameId(names.len() as u32 - 1)
        })
    }

    pub fn ty(&mut self, head: Head, parts: impl Into<Box<[TypeId]>>) -> Result<TypeId, Error> {
        let (row, Limits { work, types, .. }) = (
            Type {
                head,
                arguments: parts.into(),
            },
            self.limits,
        );
        self.work += WORK_A_ROW + row.arguments.len() as u64;
        if self.work > work {
            return Err(limits::passed("work", work, "building the System F types"));
        }
        if let Some(known) = self.known_types.get(&row) {
            return Ok(*known);
        }
        let c: &mut Certificate = &mut self.certificate;
        if c.types.len() > types.saturating_add(10 * c.steps.len()) {
            return Err(limits::passed(
                "types",
                types,
                "the size of the System F types",
            ));
        }
        let malformed = |_| Error::new(ErrorKind::Internal, "we built a malformed System F type");
        self.types.add(c, &row).map_err(malformed)?;
        let id = TypeId(c.types.len() as u32);
        c.types.push(row.clone());
        self.known_types.insert(row, id);
        Ok(id)
    }

    pub fn named(&mut self, name: &str, parts: &[TypeId]) -> Result<TypeId, Error> {
        let name: NameId = self.name(name);
        self.ty(Head::Named(name), parts)
    }

    pub fn same(&self, one: TypeId, other: TypeId) -> bool {
        self.types.same(one, other).is_ok()
    }

    pub fn type_of(&self, step: StepId) -> TypeId {
        self.certificate.type_of(step)
    }

    pub fn step(&mut self, form: Form, ty: TypeId, premises: impl Into<Box<[StepId]>>) -> StepId {
        self.certificate.steps.push(Step {
            form,
            ty,
            premises: premises.into(),
        });
        StepId(self.certificate.steps.len() as u32 - 1)
    }

    pub fn bind(&mut self, name: NameId, ty: TypeId) {
        self.scope.entry(name).or_default().push(ty);
    }

    pub fn unbind(&mut self, names: &[NameId]) {
        for name in names {
            self.scope.entry(*name).or_default().pop();
        }
    }

    /// The type of a name that the program or an assumption binds.
    pub fn bound(&self, name: NameId) -> Option<TypeId> {
        self.scope.get(&name)?.last().copied()
    }

    pub fn bound_names(&self) -> impl Iterator<Item = &str> {
        let bound = self.scope.iter().filter(|(_, types)| !types.is_empty());
        bound.map(|(name, _)| self.certificate.name(*name))
    }

    /// Adds a variable to Δ, and returns it as a type.
    pub fn enter(&mut self, name: NameId) -> Result<TypeId, Error> {
        self.variables.push(name);
        self.ty(Head::Free(self.variables.len() as u32 - 1), [])
    }

    /// `Λα. body`, where α is the last variable of Δ, which it leaves.
    pub fn type_abs(&mut self, body: StepId) -> Result<StepId, Error> {
        let name: NameId = self.variables.pop().expect("a variable was entered");
        let close = Change::Close(self.variables.len() as u32);
        let closed = self.change(self.type_of(body), 0, close, &mut FxHashMap::default())?;
        let ty: TypeId = self.ty(Head::Forall(name), [closed])?;
        Ok(self.step(Form::TypeAbs(name), ty, [body]))
    }

    /// `term [argument]`. If the term has no `∀` type the step is wrong, as the kernel will say.
    pub fn type_app(&mut self, term: StepId, argument: TypeId) -> Result<StepId, Error> {
        let mut ty: TypeId = self.type_of(term);
        if let (Head::Forall(_), &[body]) = self.certificate.ty(ty) {
            ty = self.change(body, 0, Change::Open(argument), &mut FxHashMap::default())?;
        }
        Ok(self.step(Form::TypeApp(argument), ty, [term]))
    }

    /// The head of a term's type, and its parts.
    pub fn shape(&self, term: StepId) -> (Head, &[TypeId]) {
        self.certificate.ty(self.type_of(term))
    }

    /// A part of a term's type, by its position; as `type_app`, it leaves faults to the kernel.
    fn part(&self, term: StepId, position: usize) -> TypeId {
        let part: Option<&TypeId> = self.shape(term).1.get(position);
        part.copied().unwrap_or(self.type_of(term))
    }

    pub fn app(&mut self, function: StepId, argument: StepId) -> StepId {
        self.step(Form::App, self.part(function, 1), [function, argument])
    }

    pub fn project(&mut self, tuple: StepId, index: u32) -> StepId {
        let ty: TypeId = self.part(tuple, index as usize);
        self.step(Form::Project(index), ty, [tuple])
    }

    /// `λname : parameter. body`, which ends the scope of `name`.
    pub fn abs(&mut self, name: NameId, parameter: TypeId, body: StepId) -> Result<StepId, Error> {
        self.unbind(&[name]);
        let ty: TypeId = self.ty(Head::Arrow, [parameter, self.type_of(body)])?;
        Ok(self.step(Form::Abs(name), ty, [body]))
    }

    /// `let group in body`, which ends the scope of the group's names.
    pub fn let_in(&mut self, group: Group, body: StepId) -> StepId {
        self.unbind(&group.names);
        let form = if group.rec { Form::LetRec } else { Form::Let };
        let premises: Vec<StepId> = [&group.definitions[..], &[body]].concat();
        self.step(form(group.names.into()), self.type_of(body), premises)
    }

    pub fn phrase(&mut self, phrase: Phrase) {
        self.certificate.phrases.push(phrase);
    }

    /// Makes a group a phrase, whose names stay in scope.
    pub fn define(&mut self, group: Group) {
        let (names, definitions) = (group.names.into(), group.definitions.into());
        self.phrase(match group.rec {
            true => Phrase::LetRec(names, definitions),
            false => Phrase::Let(names, definitions),
        });
    }

    /// Brings the names of a group that is not recursive into scope.
    pub fn bind_group(&mut self, group: &Group) {
        for (name, definition) in group.names.iter().zip(&group.definitions) {
            self.bind(*name, self.type_of(*definition));
        }
    }

    fn change(
        &mut self,
        ty: TypeId,
        binders: u32,
        change: Change,
        done: &mut FxHashMap<(TypeId, u32), TypeId>,
    ) -> Result<TypeId, Error> {
        let (facts, (head, parts)) = (self.types.facts[ty.row()], self.certificate.ty(ty));
        match (change, head) {
            (Change::Open(_), _) if facts.loose <= u64::from(binders) => return Ok(ty),
            (Change::Close(level), _) if facts.free <= u64::from(level) => return Ok(ty),
            (Change::Open(argument), Head::Bound(_)) => return Ok(argument),
            (Change::Close(_), Head::Free(_)) => return self.ty(Head::Bound(binders), []),
            _ => {}
        }
        if let Some(changed) = done.get(&(ty, binders)) {
            return Ok(*changed);
        }
        let inside: u32 = binders + u32::from(matches!(head, Head::Forall(_)));
        let mut parts: Vec<TypeId> = parts.to_vec();
        for part in &mut parts {
            *part = deep(|| self.change(*part, inside, change, done))?;
        }
        let changed: TypeId = self.ty(head, parts)?;
        done.insert((ty, binders), changed);
        Ok(changed)
    }
}

/// The definitions of one `let`.
#[derive(Default)]
pub(crate) struct Group {
    pub rec: bool,
    pub names: Vec<NameId>,
    pub definitions: Vec<StepId>,
}
