//! The one table of rule names, which figures, outlines and traces all use.
//!
//! The kernel has few rules, and one of them covers every form that binds nothing. A reader
//! expects a rule for each form, so these names go by the term.

use super::view::{Definitions, Expr, Pattern};
use crate::kernel::certificate::{Certificate, Head, Rule, StepId, TermId};
use crate::kernel::literals::literal_type;

/// What the rule Var is called for a value of the prelude, which no context shows.
pub(crate) const CONSTANT_RULE: &str = "Const";

/// The name of a step's rule. That of a pattern comes without its `P-`.
pub(crate) fn rule_name(certificate: &Certificate, step: StepId) -> &'static str {
    match certificate[step].rule {
        Rule::Gen => "Gen",
        Rule::Inst => "Inst",
        _ => form_name(certificate, certificate[step].term),
    }
}

/// The name of the rule for an expression or a pattern. A form that can be both has one name.
pub(crate) fn form_name(certificate: &Certificate, term: TermId) -> &'static str {
    if let Some(expr) = certificate.as_expr(term) {
        return expr_rule(certificate, expr);
    }
    match certificate.as_pattern(term) {
        Some(pattern) => pattern_rule(certificate, pattern),
        // A case and a declaration have no rule of their own.
        None if certificate.as_case(term).is_some() => "Match",
        None => "Let",
    }
}

fn expr_rule(certificate: &Certificate, expr: Expr) -> &'static str {
    match expr {
        Expr::Variable(_) => "Var",
        Expr::Literal(text) => literal_rule(&certificate[text]),
        Expr::Lambda { .. } => "Abs",
        Expr::Function { .. } => "Function",
        Expr::Apply { .. } => "App",
        Expr::Let { definitions, .. } if definitions.is_recursive => "LetRec",
        Expr::Let { .. } => "Let",
        Expr::LetException { .. } => "Exception",
        Expr::Match { .. } => "Match",
        Expr::Try { .. } => "Try",
        Expr::For { .. } => "For",
        Expr::Annotated { .. } => "Annot",
        Expr::Exists { .. } => "Exists",
        Expr::Rigid { .. } => "Rigid",
        Expr::If { .. } => "If",
        Expr::Sequence { .. } => "Seq",
        Expr::While { .. } => "While",
        Expr::Assert(_) => "Assert",
        Expr::Lazy(_) => "Lazy",
        Expr::Tuple(_) => "Tuple",
        Expr::List([]) => "Nil",
        Expr::List(_) => "List",
        Expr::Cons { .. } => "Cons",
        Expr::Array(_) => "Array",
        Expr::Construct { .. } => "Con",
        Expr::Record(_) => "Record",
        Expr::Update { .. } => "With",
        Expr::Field { .. } => "Field",
        Expr::SetField { .. } => "SetField",
    }
}

fn pattern_rule(certificate: &Certificate, pattern: Pattern) -> &'static str {
    match pattern {
        Pattern::Variable(_) => "Var",
        Pattern::Wildcard => "Any",
        Pattern::Literal(text) => literal_rule(&certificate[text]),
        Pattern::Range { .. } => "Range",
        Pattern::Annotated { .. } => "Annot",
        Pattern::Tuple(_) => "Tuple",
        Pattern::List([]) => "Nil",
        Pattern::List(_) => "List",
        Pattern::Cons { .. } => "Cons",
        Pattern::Array(_) => "Array",
        Pattern::Lazy(_) => "Lazy",
        Pattern::Construct { .. } => "Con",
        Pattern::Record(_) => "Record",
        Pattern::Or(_) => "Or",
        Pattern::Alias { .. } => "As",
        Pattern::Exception(_) => "Exception",
    }
}

/// A literal's rule is named after its type.
fn literal_rule(text: &str) -> &'static str {
    match literal_type(text) {
        Some(Head::Unit) => "Unit",
        Some(Head::Bool) => "Bool",
        Some(Head::Int32) => "Int32",
        Some(Head::Int64) => "Int64",
        Some(Head::Nativeint) => "Nativeint",
        Some(Head::Float) => "Float",
        Some(Head::Char) => "Char",
        Some(Head::String) => "String",
        Some(Head::Symbol) => "Symbol",
        _ => "Int",
    }
}

/// The name of the rule for a top-level `let`.
pub(crate) fn top_level_rule(definitions: Definitions) -> &'static str {
    if definitions.is_recursive {
        "DefRec"
    } else {
        "Def"
    }
}

/// The name of the rule that takes an operator with all its operands.
pub(crate) fn operator_rule(operator: &str) -> &'static str {
    match operator {
        "!" => "Deref",
        ":=" => "Assign",
        "Array.get" | "Array.set" | "String.get" => "Index",
        _ => "Op",
    }
}
