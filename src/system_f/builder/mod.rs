//! A System F certificate under construction, with the context at the place being built.
//!
//! The builder works out each step's type from its premises, and checks nothing. If a caller applies
//! what is no function, the step gets some type, and the kernel refuses it.

mod substitution;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::{NameId, StepId, TypeId, VERSION};
use crate::kernel::system_f::certificate::{FORMAT, Form, Head, Phrase, Step, Type};
use crate::kernel::system_f::types::Types;
use crate::kernel::system_f::{Certificate, Theorem};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Making a type takes several look-ups in hash tables.
const WORK_PER_TYPE: u64 = 200;
/// The limit on types counts only those beyond so many for each step.
const TYPES_PER_STEP: usize = 10;

/// The tables so far, and the Δ and Γ of the next step.
pub(super) struct Builder {
    certificate: Certificate,
    pub limits: Limits,
    /// The kernel's account of the types so far: which are equal, and which variables each has.
    table: Types,
    /// Δ: the name of each type variable, outermost first.
    type_variables: Vec<NameId>,
    /// Γ: by name, its types, the innermost last.
    values: FxHashMap<NameId, Vec<TypeId>>,
    /// The values of the prelude used so far, which the certificate will assume.
    pub constants: BTreeMap<NameId, TypeId>,
    known_names: FxHashMap<String, NameId>,
    known_types: FxHashMap<Type, TypeId>,
    work: u64,
}

/// The definitions of one `let`.
#[derive(Default)]
pub(super) struct Group {
    pub is_recursive: bool,
    pub names: Vec<NameId>,
    /// One for each name.
    pub values: Vec<StepId>,
}

/// The tables.
impl Builder {
    pub fn new(limits: Limits) -> Self {
        Self {
            certificate: Certificate {
                format: FORMAT.into(),
                version: VERSION,
                ..Certificate::default()
            },
            limits,
            table: Types::default(),
            type_variables: Vec::new(),
            values: FxHashMap::default(),
            constants: BTreeMap::new(),
            known_names: FxHashMap::default(),
            known_types: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Hands the certificate to the kernel, with the constants before its first phrase.
    pub fn prove(mut self) -> Result<Theorem, Error> {
        let constants = self
            .constants
            .iter()
            .map(|(&name, &ty)| Phrase::Constant(name, ty));
        self.certificate.phrases.splice(..0, constants);
        self.certificate
            .check_within(self.limits.work)
            .map_err(Error::own)
    }

    pub fn name(&mut self, text: &str) -> NameId {
        if let Some(&name) = self.known_names.get(text) {
            return name;
        }
        let name = NameId(self.certificate.names.len() as u32);
        self.certificate.names.push(text.into());
        self.known_names.insert(text.into(), name);
        name
    }

    /// The row of a type, which is added unless it is there already.
    pub fn ty(&mut self, head: Head, arguments: impl Into<Box<[TypeId]>>) -> Result<TypeId, Error> {
        let ty = Type {
            head,
            arguments: arguments.into(),
        };
        self.work += WORK_PER_TYPE + ty.arguments.len() as u64;
        if self.work > self.limits.work {
            return Err(limits::passed(
                "work",
                self.limits.work,
                "building the System F types",
            ));
        }
        if let Some(&known) = self.known_types.get(&ty) {
            return Ok(known);
        }
        let row: usize = self.certificate.types.len();
        if row
            > self
                .limits
                .types
                .saturating_add(TYPES_PER_STEP * self.certificate.steps.len())
        {
            return Err(limits::passed(
                "types",
                self.limits.types,
                "the size of the System F types",
            ));
        }
        if self.table.add(&self.certificate, &ty).is_err() {
            return Err(Error::new(
                ErrorKind::Internal,
                "we built a malformed System F type",
            ));
        }
        self.certificate.types.push(ty.clone());
        self.known_types.insert(ty, TypeId(row as u32));
        Ok(TypeId(row as u32))
    }

    /// A type such as `int` or `τ list`.
    pub fn named_type(&mut self, name: &str, arguments: &[TypeId]) -> Result<TypeId, Error> {
        let name: NameId = self.name(name);
        self.ty(Head::Named(name), arguments)
    }

    /// Whether two types are the same up to the names of their variables.
    pub fn are_equal(&self, one: TypeId, other: TypeId) -> bool {
        self.table.are_equal(one, other)
    }

    pub fn step(&mut self, form: Form, ty: TypeId, premises: impl Into<Box<[StepId]>>) -> StepId {
        let step = StepId(self.certificate.steps.len() as u32);
        let premises: Box<[StepId]> = premises.into();
        self.certificate.steps.push(Step { form, ty, premises });
        step
    }

    pub fn type_of(&self, step: StepId) -> TypeId {
        self.certificate.type_of(step)
    }

    /// The head of a term's type, and its arguments.
    pub fn outermost_type(&self, step: StepId) -> (Head, &[TypeId]) {
        self.certificate.ty(self.type_of(step))
    }

    /// Replaces the type of a step with one that the kernel must then confirm.
    pub fn claim_type(&mut self, step: StepId, ty: TypeId) {
        self.certificate.steps[step.row()].ty = ty;
    }

    pub fn add_phrase(&mut self, phrase: Phrase) {
        self.certificate.phrases.push(phrase);
    }
}

/// The context.
impl Builder {
    /// Adds `name : ty` to Γ.
    pub fn bind(&mut self, name: NameId, ty: TypeId) {
        self.values.entry(name).or_default().push(ty);
    }

    fn unbind(&mut self, name: NameId) {
        self.values.entry(name).or_default().pop();
    }

    /// The type of a name that the program or an assumption binds.
    pub fn look_up(&self, name: NameId) -> Option<TypeId> {
        self.values.get(&name)?.last().copied()
    }

    /// The names of Γ, in no order.
    pub fn bound_names(&self) -> impl Iterator<Item = &str> {
        let bound = self.values.iter().filter(|(_, types)| !types.is_empty());
        bound.map(|(name, _)| self.certificate.name(*name))
    }

    /// Adds a variable to Δ, and returns it as a type.
    pub fn bind_type_variable(&mut self, name: NameId) -> Result<TypeId, Error> {
        let level = self.type_variables.len() as u32;
        self.type_variables.push(name);
        self.ty(Head::Free(level), [])
    }

    /// The names of Δ, outermost first.
    pub fn type_variables(&self) -> &[NameId] {
        &self.type_variables
    }
}

/// The rules. One that binds a name takes it out of the context again.
impl Builder {
    /// Δ; Γ, x : τ ⊢ e : τ′ gives Δ; Γ ⊢ λx:τ. e : τ → τ′.
    pub fn lambda(
        &mut self,
        name: NameId,
        parameter: TypeId,
        body: StepId,
    ) -> Result<StepId, Error> {
        self.unbind(name);
        let ty: TypeId = self.ty(Head::Arrow, [parameter, self.type_of(body)])?;
        Ok(self.step(Form::Abs(name), ty, [body]))
    }

    /// f : τ → τ′ and a : τ give f a : τ′.
    pub fn apply(&mut self, function: StepId, argument: StepId) -> StepId {
        let result: TypeId = match self.outermost_type(function) {
            (Head::Arrow, &[_, result]) => result,
            _ => self.type_of(function),
        };
        self.step(Form::App, result, [function, argument])
    }

    /// Δ, α; Γ ⊢ e : τ gives Δ; Γ ⊢ Λα. e : ∀α. τ.
    pub fn type_lambda(&mut self, body: StepId) -> Result<StepId, Error> {
        let name: NameId = self
            .type_variables
            .pop()
            .expect("the caller has put α into Δ");
        let level = self.type_variables.len() as u32;
        let closed: TypeId = self.abstract_over(level, self.type_of(body))?;
        let ty: TypeId = self.ty(Head::Forall(name), [closed])?;
        Ok(self.step(Form::TypeAbs(name), ty, [body]))
    }

    /// e : ∀α. τ gives e [τ′] : τ[τ′/α].
    pub fn apply_to_type(&mut self, term: StepId, argument: TypeId) -> Result<StepId, Error> {
        let ty: TypeId = match self.outermost_type(term) {
            (Head::Forall(_), &[body]) => self.instantiate(body, argument)?,
            _ => self.type_of(term),
        };
        Ok(self.step(Form::TypeApp(argument), ty, [term]))
    }

    /// e : τ₀ × ⋯ × τₙ gives its component at `index` the type τᵢ.
    pub fn project(&mut self, tuple: StepId, index: u32) -> StepId {
        let (_, components) = self.outermost_type(tuple);
        let component: Option<TypeId> = components.get(index as usize).copied();
        self.step(
            Form::Project(index),
            component.unwrap_or(self.type_of(tuple)),
            [tuple],
        )
    }

    /// `let group in body` has the type of its body.
    pub fn let_in(&mut self, group: Group, body: StepId) -> StepId {
        for &name in &group.names {
            self.unbind(name);
        }
        let form: Form = if group.is_recursive {
            Form::LetRec(group.names.into())
        } else {
            Form::Let(group.names.into())
        };
        let mut premises: Vec<StepId> = group.values;
        premises.push(body);
        self.step(form, self.type_of(body), premises)
    }

    /// Makes a group a top-level phrase, whose names stay in the context.
    pub fn define(&mut self, group: Group) {
        self.add_phrase(if group.is_recursive {
            Phrase::LetRec(group.names.into(), group.values.into())
        } else {
            Phrase::Let(group.names.into(), group.values.into())
        });
    }
}
