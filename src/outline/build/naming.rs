//! Which rule a judgement uses, and whether the name written beside it is a name of that rule.
//!
//! The term decides the rule, but for two choices. Gen and Inst apply to any term, and an operator
//! may have a rule of its own in the place of App. There the name decides, or else the premises do.

use super::Builder;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::ir::derived::DerivedExpr;
use crate::ir::rule_names::{CONSTANT_RULE, form_name, operator_rule};
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{Binding, Certificate, NameId, Rule, TermId, TypeId};
use crate::outline::document::{Judgement, Sort};
use crate::outline::equality::renamed_to_body;

const SYNONYMS: &str = include_str!("rule_synonyms.txt");

/// What books put before the name of a rule, as in `T-Abs` and `HM-Var`.
const PREFIXES: [&str; 6] = ["", "t", "p", "ct", "hm", "dm"];

const SIGNS_IN_LETTERS: [(&str, &str); 4] = [
    ("->", "arrow"),
    ("∀", "forall"),
    ("λ", "lambda"),
    ("*", "times"),
];

/// The entry of the synonyms that names the rule of any literal.
const ANY_LITERAL: &str = "Literal";

/// Whether `written` names the rule that figures call `rule`.
fn is_name_of(written: &str, rule: &str) -> bool {
    // The rule of an operator may be named by its sign, which has no letters to compare.
    if written.trim() == rule {
        return true;
    }
    let written: String = in_letters(written);
    let own: String = in_letters(rule);
    let synonyms = SYNONYMS
        .lines()
        .filter_map(|line| line.strip_prefix(rule)?.strip_prefix(": "))
        .flat_map(|synonyms| synonyms.split(' '));
    let is_written = |name: &str| {
        let prefix: Option<&str> = written.strip_suffix(name);
        !name.is_empty() && prefix.is_some_and(|prefix| PREFIXES.contains(&prefix))
    };
    is_written(&own) || synonyms.into_iter().any(is_written)
}

/// A name in lower case, with letters for its signs and without its punctuation.
fn in_letters(name: &str) -> String {
    // A final star marks a variant of a rule, and is no product.
    let mut name: String = name.trim().trim_end_matches('*').to_lowercase();
    for (sign, letters) in SIGNS_IN_LETTERS {
        name = name.replace(sign, letters);
    }
    name.retain(char::is_alphanumeric);
    name
}

/// A variable that is applied to some arguments, or to none.
#[derive(Clone, Copy)]
struct Call {
    function: NameId,
    arguments: usize,
}

fn as_call(certificate: &Certificate, mut term: TermId) -> Option<Call> {
    let mut arguments: usize = 0;
    loop {
        match certificate.expr(term) {
            Expr::Apply { function, .. } => term = function,
            Expr::Variable(function) => {
                return Some(Call {
                    function,
                    arguments,
                });
            }
            _ => return None,
        }
        arguments += 1;
    }
}

impl<'d> Builder<'d> {
    /// Gen or Inst, if a judgement that gives `term` the scheme `written` is by one of them.
    pub(super) fn quantifier_rule(
        &mut self,
        judgement: &Judgement,
        term: TermId,
        written: TypeId,
    ) -> Result<Option<Rule>, Error> {
        match self.document.rule_name(judgement) {
            Some(name) if is_name_of(name, "Gen") => return Ok(Some(Rule::Gen)),
            Some(name) if is_name_of(name, "Inst") => return Ok(Some(Rule::Inst)),
            Some(_) => return Ok(None),
            None => {}
        }
        // Only these two have one premise that is about the same term.
        let [premise] = judgement.premises[..] else {
            return Ok(None);
        };
        let premise: &Judgement = self.document.judgement(premise);
        if !self.is_about(premise, term, Sort::Expression) {
            return Ok(None);
        }
        let before: TypeId = self.fragments.type_given_by(premise, Sort::Expression)?;
        let (quantifiers_before, body) = self.certificate().scheme(before);
        let (quantifiers_after, _) = self.certificate().scheme(written);
        let has_more: bool = quantifiers_after.len() > quantifiers_before.len();
        // Inst may add quantifiers too, but only by putting a larger type for an old one.
        let is_gen: bool = has_more
            && (quantifiers_before.is_empty()
                || renamed_to_body(self.tables(), written, body).is_some());
        Ok(Some(if is_gen { Rule::Gen } else { Rule::Inst }))
    }

    /// The rule of a judgement about the expression `term` that is by neither Gen nor Inst.
    pub(super) fn expression_rule(
        &mut self,
        judgement: &'d Judgement,
        term: TermId,
    ) -> Result<RuleUse<'d>, Error> {
        let (term, _) = self.certificate().without_implicit_binders(term);
        let written: Option<&str> = self.document.rule_name(judgement);
        let rule: RuleUse = match (self.derived_rule(judgement, term), written) {
            (Some(derived), _) => derived,
            (None, Some(name)) => self.rule_by_name(judgement, term, name),
            (None, None) => self.rule_by_premises(judgement, term),
        };

        // A rule may also go by the name of what it is about, as `T-True` and `T-Succ` do.
        let certificate: &Certificate = self.certificate();
        let other_names: Vec<&str> = match (certificate.expr(term), as_call(certificate, term)) {
            (Expr::Literal(text), _) => vec![ANY_LITERAL, &certificate[text]],
            (Expr::Construct { constructor, .. }, _) => vec![&certificate[constructor]],
            (_, Some(call)) if rule.operands > 0 || rule.origin.rule == CONSTANT_RULE => {
                vec![&certificate[call.function]]
            }
            _ => Vec::new(),
        };
        self.check_name(&rule, term, &other_names)?;
        Ok(rule)
    }

    fn derived_rule(&self, judgement: &'d Judgement, term: TermId) -> Option<RuleUse<'d>> {
        let certificate: &Certificate = self.certificate();
        let derived = certificate.derived_rule(term)?;
        let mut rule = RuleUse::new(judgement, derived.name);
        rule.derived_subjects = Some(derived.subjects);
        // A form that the kernel lacks is a call of a constant, which has no premise of its own.
        let is_written_call = matches!(
            certificate.derived_expr(term),
            Some(DerivedExpr::Call { .. })
        );
        if matches!(certificate.expr(term), Expr::Apply { .. }) && !is_written_call {
            rule.operands = 1;
        }
        Some(rule)
    }

    /// The rule for `term` that is called `name`. If there is none, it is the likeliest one.
    fn rule_by_name(&mut self, judgement: &'d Judgement, term: TermId, name: &str) -> RuleUse<'d> {
        let call: Option<Call> = as_call(self.certificate(), term);
        let is_of_prelude =
            |call: &Call| matches!(self.lookup(call.function), Some(Binding::Constant(..)));
        let call_of_prelude: Option<Call> = call.filter(is_of_prelude);
        let certificate: &Certificate = self.certificate();
        let is_named_after = |call: Call| is_name_of(name, &certificate[call.function]);

        if let Some(constant) = call_of_prelude.filter(|call| call.arguments == 0)
            && (is_name_of(name, CONSTANT_RULE) || is_named_after(constant))
        {
            return RuleUse::new(judgement, CONSTANT_RULE);
        }
        let usual = RuleUse::new(judgement, form_name(certificate, term));
        if is_name_of(name, &usual.origin.rule) {
            return usual;
        }
        if let Some(rule) = self.rule_of_operator(judgement, term) {
            return rule;
        }
        // Books give a rule of its own to `succ e` or `ref e`.
        if let Some(call) = call_of_prelude.filter(|call| is_named_after(*call)) {
            let mut rule = RuleUse::new(judgement, &certificate[call.function]);
            rule.operands = call.arguments;
            return rule;
        }
        usual
    }

    /// With no name, `a + b` is by App only if its first premise is about `(+) a`.
    fn rule_by_premises(&mut self, judgement: &'d Judgement, term: TermId) -> RuleUse<'d> {
        let usual = RuleUse::new(judgement, form_name(self.certificate(), term));
        if let Some(rule) = self.rule_of_operator(judgement, term)
            && let Expr::Apply { function, .. } = self.certificate().expr(term)
            && !self.is_next_about(&usual, function, Sort::Expression)
        {
            return rule;
        }
        usual
    }

    /// The rule that takes an operator with all its operands, if `term` is such.
    fn rule_of_operator(&self, judgement: &'d Judgement, term: TermId) -> Option<RuleUse<'d>> {
        let (operator, operands) = self.certificate().operation(term)?;
        let mut rule = RuleUse::new(judgement, operator_rule(operator));
        rule.operands = operands.len();
        Some(rule)
    }

    pub(super) fn pattern_rule(
        &self,
        judgement: &'d Judgement,
        pattern: TermId,
    ) -> Result<RuleUse<'d>, Error> {
        let form: &str = form_name(self.certificate(), pattern);
        let mut rule = RuleUse::new(judgement, format!("P-{form}"));
        rule.has_pattern_premises = true;
        let other_names: &[&str] = match self.certificate().pattern(pattern) {
            Pattern::Literal(_) => &[form, ANY_LITERAL],
            _ => &[form],
        };
        self.check_name(&rule, pattern, other_names)?;
        Ok(rule)
    }

    /// Requires the name beside a judgement, if it has one, to be its rule's or one of `other_names`.
    pub(super) fn check_name(
        &self,
        rule: &RuleUse<'d>,
        term: TermId,
        other_names: &[&str],
    ) -> Result<(), Error> {
        let Some(written) = self.document.rule_name(rule.origin.judgement) else {
            return Ok(());
        };
        let is_right: bool = is_name_of(written, &rule.origin.rule)
            || other_names.iter().any(|name| is_name_of(written, name));
        if is_right {
            return Ok(());
        }
        Err(self.refuse(rule).misnamed(written, term))
    }
}
