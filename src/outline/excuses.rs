//! Finding the other wrong steps of an outline that has been refused.
//!
//! The kernel stops at the first. So the outline is built again with that line taken on trust,
//! and with its premises as derivations of their own. Such a build only ever yields errors.

use super::*;
use crate::syntax::Subject;

/// The variable that stands in for the term of an excused line. It has every type.
const GIVEN: &str = "#given";

#[derive(Default)]
pub(super) struct Excuses<'b> {
    /// The numbers of the lines to take on trust.
    pub lines: Vec<usize>,
    terms: Vec<TermId>,
    /// Premises of those lines, which are yet to be checked.
    orphans: Vec<&'b Line>,
}

impl Excuses<'_> {
    /// The certificate as the kernel is to see it.
    pub fn applied(&self, c: &Certificate) -> Certificate {
        let mut c: Certificate = c.clone();
        for term in &self.terms {
            let given: Option<usize> = c.names.iter().position(|name| name == GIVEN);
            let form: Form = given.map_or(Form::Any, |row| Form::Var(NameId(row as u32)));
            c.terms[term.row()] = Term {
                form,
                parts: [].into(),
            };
        }
        c
    }
}

impl<'b> Builder<'b> {
    /// A step for an excused line, with the type that it states.
    pub(super) fn excuse(&mut self, line: &'b Line, term: TermId, ty: TypeId) -> StepId {
        let name: NameId = self.tables().name(GIVEN);
        let known: TypeId = self.lookup_scheme(name).unwrap_or_else(|| {
            let any: TypeId = self.tables().variable(None);
            let scheme: TypeId = self.tables().forall(vec![any], any);
            self.assume(Binding::Constant(name, scheme));
            scheme
        });
        self.excuses.terms.push(term);
        let premises = self.outline.premises(line);
        // A line about a pattern means nothing by itself, and nor does one about a local exception.
        let stands_alone = |premise: &&Line| {
            let rule: &str = self.outline.rule(premise).unwrap_or("");
            premise.yields.is_empty() && !rule.starts_with("P-")
        };
        let is_exception =
            |term: &Term| matches!(term.form, Form::Exception(..)) && !term.is_definition();
        if !self.language.tables().terms.iter().any(is_exception) {
            self.excuses.orphans.extend(premises.filter(stands_alone));
        }
        let site = Site::new(line, "Var");
        let variable: StepId = self.conclude(&site, Rule::Var, term, known, Vec::new());
        self.conclude(&site, Rule::Inst, term, ty, vec![variable])
    }

    /// Adds the derivations that excused lines left without a conclusion, each in its own context.
    pub(super) fn adopt(&mut self) -> Result<(), Error> {
        while let Some(line) = self.excuses.orphans.pop() {
            let (mark, written) = (self.mark(), self.context(line.context)?);
            let outer: Vec<Assumption> = std::mem::take(&mut self.contexts.shown);
            for (name, scheme) in written.iter() {
                self.bind(Binding::Variable(*name, *scheme));
            }
            let subject: Span = self.outline.claim(line, false)?.subject;
            let term: TermId = self.subject(subject, Subject::Phrase)?;
            self.expression(line, term)?;
            self.restore(mark);
            self.contexts.shown = outer;
        }
        Ok(())
    }
}
