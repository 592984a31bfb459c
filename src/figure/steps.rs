//! The kernel's steps as a reader knows them: each under the name of its own form, and without
//! those that only the kernel needs.

use super::view::{Rules, View};
use crate::kernel::certificate::{Certificate, Form, Head, Rule, StepId, TermId};
use crate::kernel::signatures::literal_type;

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

/// One step of a figure, which may stand for several of the certificate.
pub(super) struct Shown {
    pub rule: &'static str,
    pub premises: Vec<StepId>,
    /// The steps that it takes in.
    pub merged: Vec<StepId>,
}

impl Shown {
    pub fn new(rule: &'static str, premises: Vec<StepId>) -> Self {
        let merged: Vec<StepId> = Vec::new();
        Self {
            rule,
            premises,
            merged,
        }
    }
}

/// The step that implicit scopes stand around.
pub(super) fn unscoped(c: &Certificate, mut step: StepId) -> StepId {
    while let (Rule::Exists, Form::Scope(_), [inner]) =
        (c[step].rule, &c[c[step].term].form, &c[step].premises[..])
    {
        step = *inner;
    }
    step
}

/// The step under any uses of `rule`.
pub(super) fn beneath(c: &Certificate, rule: Rule, step: StepId) -> StepId {
    let mut step = unscoped(c, step);
    while let (true, [inner]) = (c[step].rule == rule, &c[step].premises[..]) {
        step = unscoped(c, *inner);
    }
    step
}

/// Whether a step is about a pattern that says nothing of its type but what its place does.
pub(super) fn is_trivial_pattern(c: &Certificate, step: StepId) -> bool {
    let annotated = |term: &TermId| match (&c[*term].form, &c[*term].parts[..]) {
        (Form::Annot(_), [inner]) => Some(*inner),
        _ => None,
    };
    // Every level of a tower of annotations asks this, so none looks through them all.
    let mut inward = std::iter::successors(Some(c[step].term), annotated).take(100);
    c[step].rule == Rule::Pattern
        && inward.any(|term| matches!(c[term].form, Form::Var(_) | Form::Any))
}

/// Whether inference stopped before it reached the last part of this step's term.
pub(super) fn is_unfinished(c: &Certificate, step: StepId) -> bool {
    let mut last: Option<&TermId> = c[c[step].term].parts.last();
    if let Some(case) = last.filter(|part| c[**part].form == Form::Case) {
        last = c[*case].parts.last();
    }
    let reached = |part: &TermId| {
        c[step]
            .premises
            .iter()
            .any(|premise| c[*premise].term == *part)
    };
    !matches!(c[step].rule, Rule::Gen | Rule::Inst) && last.is_some_and(|part| !reached(part))
}

/// How a view shows a step. `is_constant` says whether a Var step is about the prelude,
/// and `clash` holds the steps at which inference stopped.
pub(super) fn shown(
    c: &Certificate,
    view: &View,
    step: StepId,
    clash: &[StepId],
    is_constant: &dyn Fn(StepId) -> bool,
) -> Shown {
    let mut shown = Shown::new(rule_name(c, step), c[step].premises.to_vec());
    let variable = match view.rules {
        Rules::SyntaxDirected => beneath(c, Rule::Inst, step),
        Rules::Declarative => step,
    };
    match (c[step].rule, &c[c[step].term].form, &c[step].premises[..]) {
        _ if c[variable].rule == Rule::Var => {
            shown.rule = if is_constant(variable) {
                "Const"
            } else {
                "Var"
            };
            shown.merged = std::mem::take(&mut shown.premises);
        }
        (Rule::App, ..) if !view.expand_operators => {
            // An operator at fault stays in view, with the type that it wanted.
            let blameless = |one: &Shown| !one.merged.iter().any(|step| clash.contains(step));
            return operation(c, step, is_constant)
                .filter(blameless)
                .unwrap_or(shown);
        }
        (Rule::Form | Rule::Pattern, Form::Construct(_), [tuple])
            if rule_name(c, *tuple) == "Tuple" =>
        {
            shown.merged = std::mem::replace(&mut shown.premises, c[*tuple].premises.to_vec());
        }
        _ => {}
    }
    shown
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

/// An operator of the prelude applied to all its operands, as one step.
fn operation(c: &Certificate, step: StepId, is_constant: &dyn Fn(StepId) -> bool) -> Option<Shown> {
    let (name, operands) = c.operation(c[step].term)?;
    let mut shown = Shown::new(operator_rule(name), Vec::new());
    let mut function = step;
    for _ in operands {
        let (Rule::App, [next, operand @ ..]) = (c[function].rule, &c[function].premises[..])
        else {
            return None;
        };
        shown.premises.splice(..0, operand.iter().copied());
        shown.merged.push(*next);
        function = *next;
    }
    let variable = beneath(c, Rule::Inst, function);
    (c[variable].rule == Rule::Var && is_constant(variable)).then_some(shown)
}
