//! The forms that bind nothing, and the standard values, each with the types of its parts.
//!
//! One table serves to build terms and patterns of a type, to use up a value, and to mutate.

use crate::generate::features::{Feature, Features};
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{Substitution, Ty};
use std::sync::LazyLock;

/// In a signature, the variables below this stand for any type.
pub(super) const GENERIC: u32 = 8;

/// What a form is, when its parts are.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Purity {
    Effect,
    Value,
}

#[derive(Clone)]
pub(super) struct Signature {
    /// `Var` stands for a standard function applied to the parts.
    pub form: Form,
    /// The fields that the last parts are for.
    pub labels: Vec<Name>,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub purity: Purity,
    pub is_pattern: bool,
    /// How often it is picked.
    pub weight: usize,
    needs: Features,
}

impl Signature {
    pub fn new(form: Form, parameters: &[&Ty], result: &Ty) -> Self {
        let constructs = matches!(form, Form::Literal(_) | Form::Tuple | Form::List)
            || matches!(form, Form::Construct(_) | Form::Record)
            || matches!(form, Form::Operator("::") | Form::Keyword("lazy"));
        let value = matches!(
            form,
            Form::If | Form::Seq | Form::Update | Form::Var("raise")
        ) || matches!((form, parameters.len()), (Form::Field(_), 1))
            || matches!((form, parameters.len()), (Form::Var(_) | Form::Array, 0));
        Self {
            form,
            labels: Vec::new(),
            parameters: parameters.iter().map(|ty| (*ty).clone()).collect(),
            result: result.clone(),
            purity: [Purity::Effect, Purity::Value][usize::from(constructs || value)],
            is_pattern: constructs || form == Form::Array,
            weight: 4,
            needs: Features::of(&[]),
        }
    }

    fn weighing(self, weight: usize) -> Self {
        Self { weight, ..self }
    }

    /// Whether it makes a value from its parts without looking at them.
    pub fn is_constructor(&self) -> bool {
        self.is_pattern || self.form == Form::Var("ref") && !self.parameters.is_empty()
    }

    pub fn build(&self, mut parts: Vec<Node>) -> Node {
        if let Form::Var(_) = self.form {
            return parts.into_iter().fold(self.form.leaf(), Node::app);
        }
        let values: Vec<Node> = parts.split_off(parts.len() - self.labels.len());
        let labelled = self.labels.iter().zip(values);
        parts.extend(labelled.map(|(label, value)| Form::Label(label).of([value])));
        self.form.of(parts)
    }
}

/// How a type from a signature becomes `target`, if it can.
pub(super) fn fit(generic: &Ty, target: &Ty) -> Option<Substitution> {
    let mut images = Substitution::new();
    (generic.matches(target, &|v| v < GENERIC, &mut images)).then_some(images)
}

pub(super) fn standard(features: Features) -> impl Iterator<Item = &'static Signature> {
    static ALL: LazyLock<Vec<Signature>> = LazyLock::new(all);
    ALL.iter().filter(move |s| features.includes(s.needs))
}

#[rustfmt::skip]
fn all() -> Vec<Signature> {
    use {Feature as F, Form::*};
    let [a, b, c] = &[0, 1, 2].map(Ty::Var);
    let [int, bool, string, float, char, unit, exn] =
        &["int", "bool", "string", "float", "char", "unit", "exn"].map(Ty::constant);
    let [list, option, cell, array, lazy] =
        &["list", "option", "ref", "array", "Lazy.t"].map(|name| a.under(name));
    let pair = &Ty::Con("*", vec![a.clone(), b.clone()]);
    let triple = &Ty::Con("*", vec![a.clone(), b.clone(), c.clone()]);
    let s = Signature::new;
    let literal = |text: Name, ty: &Ty| s(Literal(text), &[], ty);
    let binary = |operator: Name, ty: &Ty| s(Operator(operator), &[ty, ty], ty);

    let groups: Vec<(&[Feature], Vec<Signature>)> = vec![
        (&[F::Ints], vec![
            literal("0", int), literal("1", int), literal("-1", int).weighing(1),
            binary("+", int).weighing(8), binary("-", int).weighing(2), binary("*", int).weighing(2),
            s(Operator("-"), &[int], int).weighing(1), s(Var("succ"), &[int], int),
        ]),
        (&[F::Bools], vec![
            literal("true", bool), literal("false", bool), s(If, &[bool, a, a], a).weighing(10),
            binary("&&", bool), binary("||", bool).weighing(2), s(Var("not"), &[bool], bool),
            s(Operator("="), &[a, a], bool), s(Operator("<"), &[a, a], bool).weighing(2),
        ]),
        (&[F::Strings], vec![literal("\"\"", string), literal("\"a\"", string), binary("^", string)]),
        (&[F::Floats], vec![
            literal("0.5", float), binary("+.", float), literal("'a'", char), literal("'0'", char),
        ]),
        (&[F::Unit], vec![
            literal("()", unit), s(Seq, &[unit, a], a), s(Var("ignore"), &[a], unit).weighing(1),
        ]),
        (&[F::Unit, F::Bools], vec![s(If, &[bool, unit], unit).weighing(2)]),
        (&[F::Tuples], vec![
            s(Tuple, &[a, b], pair).weighing(16), s(Tuple, &[a, b, c], triple).weighing(16),
            s(Var("fst"), &[pair], a).weighing(2), s(Var("snd"), &[pair], b).weighing(2),
        ]),
        (&[F::Lists], vec![
            s(List, &[], list), s(List, &[a], list).weighing(12), s(List, &[a, a], list),
            s(Operator("::"), &[a, list], list).weighing(8), binary("@", list).weighing(2),
            s(Var("List.hd"), &[list], a), s(Var("List.tl"), &[list], list).weighing(1),
            s(Var("List.map"), &[&a.to(b), list], &b.under("list")),
            s(Var("List.fold_left"), &[&b.to(&a.to(b)), b, list], b).weighing(2),
        ]),
        (&[F::Lists, F::Ints], vec![s(Var("List.length"), &[list], int).weighing(1)]),
        (&[F::Refs], vec![
            s(Var("ref"), &[a], cell).weighing(16), s(Operator("!"), &[cell], a),
            s(Operator(":="), &[cell, a], unit),
        ]),
        (&[F::Variants], vec![
            s(Construct("None"), &[], option), s(Construct("Some"), &[a], option).weighing(12),
        ]),
        (&[F::Exceptions], vec![
            s(Construct("Not_found"), &[], exn), s(Var("raise"), &[exn], a).weighing(1),
        ]),
        (&[F::Exceptions, F::Strings], vec![
            s(Construct("Failure"), &[string], exn), s(Var("failwith"), &[string], a).weighing(1),
        ]),
        (&[F::Exceptions, F::Bools], vec![s(Keyword("assert"), &[bool], unit).weighing(1)]),
        (&[F::Arrays], vec![s(Array, &[], array), s(Array, &[a], array).weighing(12)]),
        (&[F::Arrays, F::Ints], vec![
            s(Index, &[array, int], a).weighing(2), s(Index, &[array, int, a], unit).weighing(2),
            s(Var("Array.make"), &[int, a], array).weighing(1),
        ]),
        (&[F::Loops, F::Bools, F::Unit], vec![s(While, &[bool, unit], unit).weighing(1)]),
        (&[F::Operators], vec![
            s(Operator("@@"), &[&a.to(b), a], b).weighing(1), s(Operator("|>"), &[a, &a.to(b)], b).weighing(1),
        ]),
        (&[F::Lazy], vec![
            s(Keyword("lazy"), &[a], lazy).weighing(16), s(Var("Lazy.force"), &[lazy], a).weighing(2),
        ]),
    ];

    let mut all: Vec<Signature> = Vec::new();
    for (features, signatures) in groups {
        let needs = Features::of(features);
        for signature in signatures {
            if let Var(_) = signature.form {
                let parameters = signature.parameters.iter().rev();
                let whole: Ty = parameters.fold(signature.result.clone(), |ty, p| p.to(&ty));
                all.push(Signature { needs, weight: 2, ..s(signature.form, &[], &whole) });
            }
            all.push(Signature { needs, ..signature });
        }
    }
    all
}
