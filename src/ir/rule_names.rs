//! The one table of rule names, which figures, outlines and traces all use.

use crate::kernel::certificate::{Certificate, Form, Head, Rule, StepId, TermId};
use crate::kernel::literals::literal_type;

/// The name of a step's rule. A pattern's has no `P-` yet.
pub(crate) fn rule_name(c: &Certificate, step: StepId) -> &'static str {
    match c[step].rule {
        Rule::Gen => "Gen",
        Rule::Inst => "Inst",
        _ => form_name(c, c[step].term),
    }
}

/// The name of the rule for a term's own form.
pub(crate) fn form_name(c: &Certificate, term: TermId) -> &'static str {
    use Form::*;
    let term = &c[term];
    match &term.form {
        Literal(text) => match literal_type(&c[*text]) {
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
        },
        Var(_) => "Var",
        Fun => "Abs",
        Function => "Function",
        App => "App",
        Let(_) | Types(_) | External(..) => "Let",
        LetRec(_) => "LetRec",
        Match | Case => "Match",
        Try => "Try",
        ForUp | ForDown => "For",
        Annot(_) => "Annot",
        Exists(_) | Scope(_) => "Exists",
        Rigid(_) => "Rigid",
        If => "If",
        Seq => "Seq",
        While => "While",
        Assert => "Assert",
        Lazy => "Lazy",
        Tuple => "Tuple",
        List if term.parts.is_empty() => "Nil",
        List => "List",
        Cons => "Cons",
        Array => "Array",
        Construct(_) => "Con",
        Record(_) => "Record",
        Update(_) => "With",
        Field(_) => "Field",
        SetField(_) => "SetField",
        Any => "Any",
        Or => "Or",
        As(_) => "As",
        Range => "Range",
        Raised | Exception(..) => "Exception",
    }
}

/// The name of the rule for a top-level `let`.
pub(crate) fn definition_rule(form: &Form) -> &'static str {
    match form {
        Form::LetRec(_) => "DefRec",
        _ => "Def",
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
