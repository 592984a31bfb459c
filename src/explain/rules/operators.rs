//! A constant of the prelude applied to all its operands, as one step: `x + 1`, or `r := e`.
//!
//! The algorithms never visit the inner terms of such a step, so their types are recorded here.

use super::variables::{Origin, instantiation_note};
use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::source::binders::variable_name;
use crate::explain::store::TypedTerm;
use crate::explain::trace::letters::OwnRule;
use crate::explain::trace::text::{Fragment, Text, math};
use crate::ir::rule_names::operator_rule;
use crate::ir::substitution::Substitution;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, Head, NameId, TermId, Type, TypeId};

/// The most operands that an operator has, as in `a.(i) <- x`.
const MOST_OPERANDS: usize = 3;

/// A call with a list of arguments, which the tables write as an application to one tuple.
#[derive(Clone, Copy)]
pub(crate) struct ArgumentListCall {
    pub function: TermId,
    pub argument_list: TermId,
}

impl ArgumentListCall {
    pub fn arguments(self, certificate: &Certificate) -> Vec<TermId> {
        certificate.children(self.argument_list).to_vec()
    }

    /// The type that the function must have. It also records the type of the argument list.
    pub fn function_type(self, run: &mut Run, arguments: &[TypeId], result: TypeId) -> TypeId {
        let tuple: TypeId = run.store.tuple(arguments);
        run.record_type(self.argument_list, tuple);
        run.store.arrow(tuple, result)
    }

    /// Records the types of a call whose function is a constant that no algorithm visits.
    pub fn record_constant(self, run: &mut Run, arguments: &[TypeId], result: TypeId) {
        let function_type: TypeId = self.function_type(run, arguments, result);
        run.record_type(self.function, function_type);
    }
}

pub(crate) struct Operator {
    /// The name of its rule.
    pub rule: &'static str,
    scheme: TypeId,
    /// Each operand with its parameter's type, and the result's type, in the body of the scheme.
    operands: Vec<TypedTerm>,
    result: TypeId,
    inner_terms: InnerTerms,
}

enum InnerTerms {
    /// `constant a b`, with the partial applications before the last: here, `constant a`.
    Curried {
        constant: TermId,
        partial_applications: Vec<TermId>,
    },
    ArgumentList(ArgumentListCall),
}

/// An operator at a fresh instance of its scheme.
pub(crate) struct OperatorInstance {
    /// Each operand with the type that it must have.
    pub operands: Vec<TypedTerm>,
    pub result: TypeId,
    /// How the trace refers to the operator.
    name: Fragment,
    scheme: TypeId,
    ty: TypeId,
}

impl Operator {
    /// The operator that `term` applies one operand at a time, if it is one with a rule.
    pub fn curried(run: &Run, term: TermId) -> Option<Self> {
        let certificate: &Certificate = &run.store.tables;
        let mut head: TermId = term;
        let mut arguments: Vec<TermId> = Vec::new();
        let mut partial_applications: Vec<TermId> = Vec::new();
        while arguments.len() < MOST_OPERANDS
            && let Expr::Apply { function, argument } = certificate.expr(head)
        {
            if head != term {
                // The certificate needs a type for a copy as a whole, so one that is a partial
                // application must be visited in one piece.
                if !matches!(
                    certificate.expr(run.source.original(head)),
                    Expr::Apply { .. }
                ) {
                    return None;
                }
                partial_applications.insert(0, head);
            }
            arguments.insert(0, argument);
            head = function;
        }
        let name: NameId = variable_name(certificate, head)?;
        let scheme: TypeId = run.source.constant(name)?;
        let rule: &str = if certificate.operation(term).is_some() {
            operator_rule(&certificate[name])
        } else if arguments.len() == 1 {
            OwnRule::find(run.letters.primitive_rules, &certificate[name])?
        } else {
            return None;
        };

        let (_, mut result) = certificate.scheme(scheme);
        let mut operands: Vec<TypedTerm> = Vec::new();
        for term in arguments {
            let (ty, rest) = parameter_and_result(certificate, result)?;
            operands.push(TypedTerm { term, ty });
            result = rest;
        }
        let inner_terms = InnerTerms::Curried {
            constant: head,
            partial_applications,
        };
        Some(Self {
            rule,
            scheme,
            operands,
            result,
            inner_terms,
        })
    }

    /// The constant that a call applies, if its scheme takes just that many arguments.
    pub fn with_argument_list(
        run: &Run,
        call: ArgumentListCall,
        rule: &'static str,
    ) -> Option<Self> {
        let certificate: &Certificate = &run.store.tables;
        let scheme: TypeId = run
            .source
            .constant(variable_name(certificate, call.function)?)?;
        let (_, body) = certificate.scheme(scheme);
        let (parameter_list, result) = parameter_and_result(certificate, body)?;
        let Type::Con(Head::Tuple, parameters) = &certificate[parameter_list] else {
            return None;
        };
        let arguments: Vec<TermId> = call.arguments(certificate);
        if arguments.len() != parameters.len() {
            return None;
        }
        let pairs = arguments.into_iter().zip(parameters);
        Some(Self {
            rule,
            scheme,
            operands: pairs.map(|(term, &ty)| TypedTerm { term, ty }).collect(),
            result,
            inner_terms: InnerTerms::ArgumentList(call),
        })
    }

    /// A fresh instance, at which it records the types of the inner terms.
    pub fn instantiate(&self, run: &mut Run) -> OperatorInstance {
        let renaming: Substitution = run.store.fresh_renaming(self.scheme);
        let (_, body) = run.store.tables.scheme(self.scheme);
        let ty: TypeId = run.store.apply(&renaming, body);
        let result: TypeId = run.store.apply(&renaming, self.result);
        let operands: Vec<TypedTerm> = run.store.apply_to_terms(&renaming, &self.operands);

        let name: Fragment = match self.inner_terms {
            InnerTerms::Curried { constant, .. } => Fragment::Term(constant),
            InnerTerms::ArgumentList(_) => Fragment::Rule(self.rule),
        };
        let instance = OperatorInstance {
            operands,
            result,
            name,
            scheme: self.scheme,
            ty,
        };
        self.inner_terms.record_types(run, &instance);
        instance
    }
}

impl InnerTerms {
    fn record_types(&self, run: &mut Run, instance: &OperatorInstance) {
        let parameters: Vec<TypeId> = instance.operands.iter().map(|operand| operand.ty).collect();
        match self {
            Self::ArgumentList(call) => call.record_constant(run, &parameters, instance.result),
            Self::Curried {
                constant,
                partial_applications,
            } => {
                run.record_type(*constant, instance.ty);
                // Going inwards, each partial application still awaits one more operand.
                let inwards = partial_applications.iter().rev();
                let mut ty: TypeId = instance.result;
                for (&partial, &parameter) in inwards.zip(parameters.iter().rev()) {
                    ty = run.store.arrow(parameter, ty);
                    run.record_type(partial, ty);
                }
            }
        }
    }
}

impl OperatorInstance {
    /// A step that gives the type of the operator.
    pub fn announce(&self, run: &mut Run) -> Result<(), Error> {
        let note: Text = instantiation_note(run, self.scheme, Origin::Prelude);
        run.narrator()
            .step(math!("# : #", &self.name, self.ty), note)
    }
}

fn parameter_and_result(certificate: &Certificate, ty: TypeId) -> Option<(TypeId, TypeId)> {
    match &certificate[ty] {
        Type::Con(Head::Arrow, sides) if let [parameter, result] = sides[..] => {
            Some((parameter, result))
        }
        _ => None,
    }
}
