//! A written step, from which its rule takes the premises one at a time.

use super::*;

pub(super) struct Site<'b> {
    pub line: &'b Line,
    /// The rule, as figures name it.
    pub rule: String,
    /// How many premises have been taken.
    taken: usize,
    /// Whether patterns have lines here. They may all be left out, since types determine them.
    pub has_patterns: bool,
    /// In FL/R, the parts that have lines; the others are only the kernel's.
    pub subjects: Option<Vec<TermId>>,
}

impl<'b> Site<'b> {
    pub fn new(line: &'b Line, rule: &str) -> Self {
        Self {
            line,
            rule: rule.into(),
            taken: 0,
            has_patterns: false,
            subjects: None,
        }
    }

    /// Notes how many premises the rule has that are about expressions.
    pub fn expect(&mut self, expressions: usize) {
        self.has_patterns = self.subjects.is_none() && self.line.premises.len() > expressions;
    }

    pub fn has_line_for(&self, term: TermId) -> bool {
        (self.subjects.as_ref()).is_none_or(|subjects| subjects.get(self.taken) == Some(&term))
    }
}

impl<'b> Builder<'b> {
    pub(super) fn next_line(&self, site: &Site) -> Option<&'b Line> {
        let next: Option<&usize> = site.line.premises.get(site.taken);
        next.map(|position| &self.outline.lines[*position])
    }

    /// Whether the next premise is about `term`. One that cannot be read so is not.
    pub(super) fn is_next(&mut self, site: &Site, term: TermId, is_pattern: bool) -> bool {
        let next: Option<&Line> = self.next_line(site);
        next.is_some_and(|line| self.is_about(line, term, is_pattern).unwrap_or(false))
    }

    /// The next premise, which the rule needs to be about `term`.
    pub(super) fn line_for(&self, site: &Site, term: TermId) -> Result<&'b Line, Error> {
        self.next_line(site).ok_or_else(|| {
            let term: String = self.words().term(term);
            let written: String = match site.taken {
                0 => "none is written".into(),
                1 => "only one premise is written".into(),
                count => format!("only {count} premises are written"),
            };
            self.wrong(site, format!("needs a premise about {term}, but {written}"))
        })
    }

    /// Takes the next premise, which must be about `term` in the present context.
    pub(super) fn take(
        &mut self,
        site: &mut Site,
        term: TermId,
        is_pattern: bool,
    ) -> Result<&'b Line, Error> {
        let line: &Line = self.line_for(site, term)?;
        let about = self.is_about(line, term, is_pattern);
        // A pattern where an expression belongs, or the reverse, is no slip of the pen.
        let misplaced: bool = about.is_err()
            && (is_pattern || !line.yields.is_empty() && line.context.range().is_empty());
        if misplaced || !about? {
            return Err(self.other_subject(site, line, term, is_pattern));
        }
        site.taken += 1;
        let written = self.context(line.context)?;
        match self.difference(&written, &self.contexts.shown) {
            Some(difference) if !(is_pattern && written.is_empty()) => {
                let (term, number) = (self.words().term(term), line.number);
                let message = format!(
                    "needs another context for its premise about {term}: line {number} {difference}"
                );
                let at: Span = if written.is_empty() {
                    line.span
                } else {
                    line.context
                };
                Err(self
                    .wrong(site, message)
                    .label(at, "the context differs here"))
            }
            _ => Ok(line),
        }
    }

    fn other_subject(&mut self, site: &Site, line: &Line, term: TermId, is_pattern: bool) -> Error {
        let claim = self
            .outline
            .claim(line, is_pattern || !line.yields.is_empty());
        let subject: Span = claim.map_or(line.claim, |claim| claim.subject);
        let needed: String = self.words().term(term);
        let found: String = words::quoted(self.outline.slice(subject));
        let kind: &str = if is_pattern { "the pattern " } else { "" };
        let message = format!(
            "needs a premise about {kind}{needed} next, but line {} is about {found}",
            line.number
        );
        let error: Error = self.wrong(site, message).label(subject, "this premise");
        let mut later = self.outline.premises(site.line).skip(site.taken);
        match later.find(|line| self.is_about(line, term, is_pattern).unwrap_or(false)) {
            Some(line) => error.note(format!(
                "premises stand in the order of the rule, so line {} comes first",
                line.number
            )),
            None => error,
        }
    }

    /// Requires the rule to have taken every premise.
    pub(super) fn close(&self, site: &Site) -> Result<(), Error> {
        let Some(extra) = self.next_line(site) else {
            return Ok(());
        };
        let needs: String = match site.taken {
            0 => "no premise".into(),
            1 => "one premise".into(),
            count => format!("{count} premises"),
        };
        let message = format!("needs {needs} here, but line {} is one more", extra.number);
        Err(self
            .wrong(site, message)
            .label(extra.span, "the rule has no use for this"))
    }

    /// Takes back the last step of the kernel.
    pub(super) fn withdraw(&mut self) {
        self.tables().steps.pop();
        self.origins.pop();
    }

    /// Adds a step of the kernel, for which the line of `site` answers.
    pub(super) fn conclude(
        &mut self,
        site: &Site<'b>,
        rule: Rule,
        term: TermId,
        ty: TypeId,
        premises: Vec<StepId>,
    ) -> StepId {
        if let (Form::Annot(written), Rule::Form | Rule::Pattern) = (&self.c()[term].form, rule) {
            self.settle(*written, ty);
        }
        self.origins.push((site.line, site.rule.clone()));
        let (context, premises) = (self.contexts.current(), premises.into());
        self.tables().step(Step {
            rule,
            context,
            term,
            ty,
            premises,
        })
    }
}
