//! Reads a term as one of the cases that an algorithm has, and names the rule for it.

use super::annotations::Quantified;
use super::operations::{Operation, OperationForm};
use super::operators::{ArgumentListCall, Operator};
use crate::explain::run::Run;
use crate::explain::source::binders::LetGroup;
use crate::ir::derived::DerivedExpr;
use crate::ir::rule_names;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, NameId, TermId, TypeId};

/// An expression of the core language. It borrows nothing, so the tables can grow while it is held.
pub(crate) enum CoreExpr {
    Variable(NameId),
    Lambda(Lambda),
    Apply(Application),
    Let {
        group: LetGroup,
        body: TermId,
    },
    Operation(Operation),
    /// `∃ā. e`
    Exists(Quantified),
    /// `∀ā. e`
    Rigid(Quantified),
}

/// `λparameter. body`
#[derive(Clone, Copy)]
pub(crate) struct Lambda {
    pub term: TermId,
    pub parameter: TermId,
    pub body: TermId,
}

/// `function argument`
#[derive(Clone, Copy)]
pub(crate) struct Application {
    pub term: TermId,
    pub function: TermId,
    pub argument: TermId,
}

impl CoreExpr {
    /// The case for a term. As on a blackboard, `x + 1` is one operation and not two applications.
    pub fn read(run: &mut Run, term: TermId) -> Self {
        let operation = |form: OperationForm| Self::Operation(Operation::new(term, form));
        let quantified = |variables: &[TypeId], body: TermId| Quantified {
            term,
            variables: variables.to_vec(),
            body,
        };
        match run.store.tables.expr(term) {
            Expr::Variable(name) => Self::Variable(name),
            Expr::Lambda { parameter, body } => Self::Lambda(Lambda {
                term,
                parameter,
                body,
            }),
            Expr::Apply { function, argument } => {
                let application = Application {
                    term,
                    function,
                    argument,
                };
                read_application(run, application)
            }
            Expr::Let { definitions, body } => {
                let group = LetGroup::new(term, definitions);
                read_let(run, group, body)
            }
            Expr::Exists {
                variables, body, ..
            } => Self::Exists(quantified(variables, body)),
            Expr::Rigid { variables, body } => Self::Rigid(quantified(variables, body)),
            Expr::Literal(text) => operation(OperationForm::Literal(text)),
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => operation(OperationForm::If {
                condition,
                then_branch,
                else_branch,
            }),
            Expr::Sequence { first, second } => operation(OperationForm::Sequence {
                statements: vec![first],
                last: second,
            }),
            Expr::Tuple(components) => operation(OperationForm::Tuple(components.to_vec())),
            Expr::List(items) => operation(OperationForm::List(items.to_vec())),
            Expr::Cons { head, tail } => operation(OperationForm::Cons { head, tail }),
            Expr::Annotated { inner, ty } => {
                operation(OperationForm::Annotated { inner, written: ty })
            }
            other => unreachable!("the coverage check refuses {other:?}"),
        }
    }
}

fn read_application(run: &Run, application: Application) -> CoreExpr {
    if run.store.tables.conventions().has_argument_lists {
        return CoreExpr::Operation(read_call(run, application));
    }
    match Operator::curried(run, application.term) {
        Some(operator) => {
            let form = OperationForm::Operator(operator);
            CoreExpr::Operation(Operation::new(application.term, form))
        }
        None => CoreExpr::Apply(application),
    }
}

/// What the tables write as a call with an argument list. That is a call of a procedure, or else
/// a form that the kernel has no rule for, as a call of a hidden constant.
fn read_call(run: &Run, application: Application) -> Operation {
    let term: TermId = application.term;
    let call = ArgumentListCall {
        function: application.function,
        argument_list: application.argument,
    };
    let derived: Option<DerivedExpr> = run.store.tables.derived_expr(term);
    if let Some(DerivedExpr::Simple { keyword, operands }) = derived
        && let Some(form) = form_shared_with_ml(keyword, operands)
    {
        return Operation {
            term,
            form,
            hidden_call: Some(call),
        };
    }
    let is_special_form: bool = !matches!(derived, Some(DerivedExpr::Call { .. }) | None);
    if is_special_form
        && let Some(operator) = Operator::with_argument_list(run, call, rule_name(run, term))
    {
        return Operation::new(term, OperationForm::Operator(operator));
    }
    Operation::new(term, OperationForm::Call(call))
}

/// The derived forms that are typed by the rule of an ML form, and not by their constant's scheme.
fn form_shared_with_ml(keyword: &str, operands: &[TermId]) -> Option<OperationForm> {
    match (keyword, operands) {
        ("if", &[condition, then_branch, else_branch]) => Some(OperationForm::If {
            condition,
            then_branch,
            else_branch: Some(else_branch),
        }),
        ("begin", &[ref statements @ .., last]) => Some(OperationForm::Sequence {
            statements: statements.to_vec(),
            last,
        }),
        ("tuple", components) => Some(OperationForm::Tuple(components.to_vec())),
        _ => None,
    }
}

/// One of the derived forms is a `let` of no definitions, which the tables write as the definition
/// of an empty tuple. The reader never wrote that, so it takes no step.
fn read_let(run: &mut Run, group: LetGroup, body: TermId) -> CoreExpr {
    let certificate: &Certificate = &run.store.tables;
    let is_empty: bool = certificate.conventions().has_derived_rules
        && matches!(
            certificate.derived_expr(group.term),
            Some(DerivedExpr::Let { definitions, .. }) if definitions.iter().len() == 0
        );
    if !is_empty {
        return CoreExpr::Let { group, body };
    }
    let empty_tuple: TypeId = run.store.tuple(&[]);
    for hidden in group.patterns().chain(group.values()) {
        run.record_type(hidden, empty_tuple);
    }
    CoreExpr::Exists(Quantified {
        term: group.term,
        variables: group.variables,
        body,
    })
}

/// What the checked derivation calls the rule for a term.
pub(crate) fn rule_name(run: &Run, term: TermId) -> &'static str {
    let certificate: &Certificate = &run.store.tables;
    if let Some(rule) = certificate.derived_rule(term) {
        return rule.name;
    }
    match certificate.expr(term) {
        Expr::Variable(name) if run.source.constant(name).is_some() => rule_names::CONSTANT_RULE,
        _ => rule_names::form_name(certificate, term),
    }
}
