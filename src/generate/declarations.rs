//! Random variants, records and exceptions, with the signatures that they add.

use super::signatures::{GENERIC, Purity, Signature};
use super::{Generator, types::Stock};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{DECLARED, Ty};

/// By declaration. No two share a name, since OCaml would choose between them by the types.
const CONSTRUCTORS: [[Name; 3]; 3] = [["A", "B", "C"], ["D", "F", "G"], ["H", "K", "L"]];
const LABELS: [[Name; 2]; 3] = [["a", "b"], ["c", "d"], ["i", "j"]];

/// The declaration at a position, applied to its own parameters.
fn applied(position: usize, arity: usize) -> Ty {
    Ty::Con(DECLARED[position], (0..arity as u32).map(Ty::Var).collect())
}

impl Generator<'_, '_> {
    /// The phrases that open a program.
    pub(super) fn declarations(&mut self, signatures: &mut Vec<Signature>) -> Vec<Node> {
        let mut phrases: Vec<Node> = Vec::new();
        let wanted: bool = self.has(Feature::Variants) || self.has(Feature::Records);
        self.may_invent = false;
        while wanted && self.declared.len() < 2 && self.choices.chance(55) {
            phrases.extend(self.nested(|own| Some(own.group(signatures))));
        }
        if self.has(Feature::Exceptions) && self.choices.chance(40) {
            let types: Vec<Ty> = self.arguments(&Stock::default(), true);
            let parameters: Vec<&Ty> = types.iter().collect();
            let exn = Ty::constant("exn");
            signatures.push(Signature::new(Form::Construct("E"), &parameters, &exn));
            phrases.push(Form::Exception("E").of(Self::all_spelled(&types)));
        }
        self.may_invent = true;
        phrases
    }

    fn all_spelled(types: &[Ty]) -> Vec<Node> {
        types.iter().map(|ty| Self::spelled(ty, &[0, 1])).collect()
    }

    fn arguments(&mut self, stock: &Stock, inhabited: bool) -> Vec<Ty> {
        let count: usize = self.choices.weighted(&[3, 5, 2]);
        (0..count).map(|_| self.member(stock, inhabited)).collect()
    }

    fn member(&mut self, stock: &Stock, inhabited: bool) -> Ty {
        let depth: usize = self.choices.weighted(&[4, 4, 2]);
        self.ty(stock, depth, inhabited)
    }

    /// One declaration, or two that refer to each other. Each begins with a member that mentions
    /// only earlier types, so that it has finite values.
    fn group(&mut self, signatures: &mut Vec<Signature>) -> Node {
        let first: usize = self.declared.len();
        let count: usize = 1 + usize::from(self.choices.chance(20));
        let mut heads: Vec<(usize, Stock, Vec<Ty>)> = Vec::new();
        for _ in 0..count {
            let arity: usize = self.choices.weighted(&[2, 6, 2]);
            let unknown: Vec<u32> = (0..arity as u32).collect();
            let known: Vec<Ty> = unknown.iter().copied().map(Ty::Var).collect();
            let stock = Stock { known, unknown };
            let types: Vec<Ty> = self.arguments(&stock, true);
            heads.push((arity, stock, types));
        }
        let arities = heads.iter().map(|head| head.0);
        (self.declared).extend(DECLARED[first..].iter().copied().zip(arities));
        let mut group: Vec<Node> = Vec::new();
        for (position, (arity, stock, mut types)) in (first..).zip(heads) {
            let variants: bool = self.has(Feature::Variants);
            let record = self.has(Feature::Records) && (!variants || self.choices.chance(40));
            let mut parts: Vec<Node> = Self::all_spelled(&stock.known);
            if record {
                types.extend(types.is_empty().then(|| self.ty(&stock, 0, true)));
                parts.extend(self.record(position, arity, &types, signatures));
            } else {
                for name in &CONSTRUCTORS[position][..1 + self.choices.below(3)] {
                    let (parameters, own) = (Vec::from_iter(&types), applied(position, arity));
                    signatures.push(Signature::new(Form::Construct(name), &parameters, &own));
                    parts.push(Form::Variant(name).of(Self::all_spelled(&types)));
                    types = self.arguments(&stock, false);
                }
            }
            group.push(Form::Data(DECLARED[position]).of(parts));
        }
        Form::Types.of(group)
    }

    fn record(
        &mut self,
        position: usize,
        arity: usize,
        types: &[Ty],
        signatures: &mut Vec<Signature>,
    ) -> Vec<Node> {
        let (own, unit) = (&applied(position, arity), &Ty::constant("unit"));
        let labels: &[Name] = &LABELS[position][..types.len()];
        let mut purity = Purity::Value;
        let mut slots: Vec<Node> = Vec::new();
        for (i, (&name, ty)) in labels.iter().zip(types).enumerate() {
            let mutable: bool = self.has(Feature::Refs) && self.choices.chance(40);
            slots.push(Form::Slot { name, mutable }.of([Self::spelled(ty, &[0, 1])]));
            signatures.push(Signature::new(Form::Field(name), &[own], ty));
            // A parameter that no other field mentions may change in `{ base with … }`.
            let kept = |v: u32| (0..types.len()).any(|j| j != i && types[j].mentions(&|w| w == v));
            let changed = (0..arity as u32).filter(|v| !kept(*v));
            let base: Ty =
                own.substitute(&changed.map(|v| (v, Ty::Var(GENERIC - 1 - v))).collect());
            let mut update = Signature::new(Form::Update, &[&base, ty], own);
            (update.labels, update.weight) = (vec![name], 1);
            if mutable {
                (purity, update.purity) = (Purity::Effect, Purity::Effect);
                signatures.push(Signature::new(Form::Field(name), &[own, ty], unit));
            }
            signatures.push(update);
        }
        let mut whole = Signature::new(Form::Record, &Vec::from_iter(types), own);
        (whole.labels, whole.purity, whole.weight) = (labels.to_vec(), purity, 12);
        signatures.push(whole);
        slots
    }
}
