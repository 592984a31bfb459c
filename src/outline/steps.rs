//! A line about an expression, as steps of the kernel.
//!
//! Every type in them is the one written, up to the names of its quantifiers. The steps that no
//! line shows, such as the Inst inside a syntax-directed Var, get their types from their neighbours.

use super::equality::{over, same_scheme};
use super::names::is_name_of;
use super::*;
use crate::ir::rule_names::{form_name, operator_rule};
use crate::kernel::literals::literal_type;

impl<'b> Builder<'b> {
    /// The derivation that a line roots, which is known to be about `term`.
    pub(super) fn expression(&mut self, line: &'b Line, term: TermId) -> Result<StepId, Error> {
        let written: TypeId = self.claimed(line, false)?;
        if self.excuses.lines.contains(&line.number) {
            return Ok(self.excuse(line, term, written));
        }
        let mut site: Site = Site::new(line, "");
        let step: StepId = match self.quantifier_rule(&site, term, written)? {
            Some(rule) => {
                (site.rule, self.has_quantifier_steps) = (format!("{rule:?}"), true);
                let premise: StepId = self.premise(&mut site, term)?;
                let body: TypeId = self.c().scheme(self.c()[premise].ty).1;
                let renamed = over(self.tables(), written, body).filter(|_| rule == Rule::Gen);
                self.conclude(&site, rule, term, renamed.unwrap_or(written), vec![premise])
            }
            None => self.form(&mut site, term, written)?,
        };
        self.close(&site).map(|()| step)
    }

    /// Gen or Inst: by its name, or with no name by a premise about the same term.
    fn quantifier_rule(
        &mut self,
        site: &Site,
        term: TermId,
        written: TypeId,
    ) -> Result<Option<Rule>, Error> {
        if let Some(name) = self.outline.rule(site.line) {
            let is_named = |rule: &Rule| is_name_of(name, &format!("{rule:?}"));
            return Ok([Rule::Gen, Rule::Inst].into_iter().find(is_named));
        }
        let only = self
            .next_line(site)
            .filter(|_| site.line.premises.len() == 1 && self.is_next(site, term, false));
        let Some(premise) = only else {
            return Ok(None);
        };
        let before: TypeId = self.claimed(premise, false)?;
        let (had, body) = self.c().scheme(before);
        let (had, has) = (had.len(), self.c().scheme(written).0.len());
        let is_gen: bool = has > had && (had == 0 || over(self.tables(), written, body).is_some());
        Ok(Some(if is_gen { Rule::Gen } else { Rule::Inst }))
    }

    /// The derivation for a part of a term.
    pub(super) fn premise(&mut self, site: &mut Site<'b>, term: TermId) -> Result<StepId, Error> {
        if !site.has_line_for(term) {
            return self.unwritten(site, term);
        }
        let line: &Line = self.take(site, term, false)?;
        deep(|| self.expression(line, term))
    }

    fn premises(&mut self, site: &mut Site<'b>, terms: &[TermId]) -> Result<Vec<StepId>, Error> {
        terms.iter().map(|term| self.premise(site, *term)).collect()
    }

    /// A part with no line of its own: the arguments of a constructor or a procedure, the name in
    /// an `error`, or the threads of a `go`.
    fn unwritten(&mut self, site: &mut Site<'b>, term: TermId) -> Result<StepId, Error> {
        let Term { form, parts } = self.c()[term].clone();
        if let (Form::Fun, [channels, _]) = (&form, &parts[..]) {
            let names: Box<[TermId]> = self.c()[*channels].parts.clone();
            let types = names.iter().map(|name| self.assumed(site, *name));
            let types: Vec<TypeId> = types.collect::<Result<_, _>>()?;
            let from: TypeId = self.tables().con(Head::Tuple, types);
            let premises: Vec<StepId> = self.case(site, &parts, from, None)?;
            let to: TypeId = self.c()[premises[premises.len() - 1]].ty;
            let ty: TypeId = self.tables().arrow(from, to);
            return Ok(self.conclude(site, Rule::Abs, term, ty, premises));
        }
        let premises: Vec<StepId> = self.premises(site, &parts)?;
        let head: Option<Head> = match form {
            Form::Literal(text) => literal_type(&self.c()[text]),
            _ => None,
        };
        let types: Vec<TypeId> = self.types_of(site, &premises)?;
        let ty: TypeId = self.tables().con(head.unwrap_or(Head::Tuple), types);
        Ok(self.conclude(site, Rule::Form, term, ty, premises))
    }

    /// The types of premises that a larger type is to be built from.
    fn types_of(&self, site: &Site, premises: &[StepId]) -> Result<Vec<TypeId>, Error> {
        premises
            .iter()
            .map(|premise| self.monotype(site, self.c()[*premise].ty))
            .collect()
    }

    pub(super) fn monotype(&self, site: &Site, ty: TypeId) -> Result<TypeId, Error> {
        match self.c()[ty] {
            Type::Forall(..) => Err(self.wrong(site, self.words().no_scheme(ty))),
            _ => Ok(ty),
        }
    }

    /// The variable that a chain of applications applies, and to how many arguments.
    fn applied(&self, mut term: TermId) -> Option<(NameId, usize)> {
        let mut count: usize = 0;
        while self.c()[term].form == Form::App {
            (term, count) = (self.c()[term].parts[0], count + 1);
        }
        match self.c()[term].form {
            Form::Var(name) => Some((name, count)),
            _ => None,
        }
    }

    /// Names the rule of a step, and requires the name written to be that rule's. Returns how many
    /// operands it has, if it takes the function that they are given to for granted.
    fn name_rule(&mut self, site: &mut Site, term: TermId) -> Result<usize, Error> {
        let name: Option<&str> = self.outline.rule(site.line);
        let is_named = |rule: &str| name.is_some_and(|name| is_name_of(name, rule));
        let applied: Option<(NameId, usize)> = self.applied(term);
        let constant: Option<(String, usize)> = applied
            .filter(|(x, _)| matches!(self.lookup(*x), Some(Binding::Constant(..))))
            .map(|(x, count)| (self.c()[x].to_owned(), count));
        let (mut rule, mut operands): (&str, usize) = (form_name(self.c(), term), 0);
        let operation = (self.c().operation(term))
            .map(|(sign, operands)| (operator_rule(sign), operands.len()));
        match (&constant, operation) {
            _ if self.c().system.language == Language::Flr => {
                (rule, site.subjects) = crate::ir::derived::rule(self.c(), term)
                    .map_or((rule, None), |(rule, all)| (rule, Some(all)));
                operands = usize::from(matches!(&constant, Some((x, 1)) if x.starts_with('#')));
            }
            (Some((x, 0)), _) if is_named("Const") || is_named(x) => rule = "Const",
            (Some((_, 0)), _) | (_, None) if name.is_none() => {}
            _ if is_named(rule) => {}
            (_, Some(operation))
                if name.is_some() || !self.is_next(site, self.c()[term].parts[0], false) =>
            {
                (rule, operands) = operation;
            }
            // Books give a rule of its own to `succ e` or `ref e`.
            (Some((x, count)), _) if is_named(x) => (rule, operands) = (x, *count),
            _ => {}
        }
        site.rule = rule.into();
        let own: Option<&str> = match self.c()[term].form {
            Form::Literal(text) if is_named("Literal") || is_named(&self.c()[text]) => {
                return Ok(0);
            }
            Form::Construct(x) => Some(&self.c()[x]),
            _ => applied
                .filter(|_| operands > 0 || rule == "Const")
                .map(|(x, _)| &self.c()[x]),
        };
        match site.line.rule {
            Some(name) if !is_named(rule) && !own.is_some_and(is_named) => {
                Err(self.misnamed(site, name, term))
            }
            _ => Ok(operands),
        }
    }

    fn form(&mut self, site: &mut Site<'b>, term: TermId, ty: TypeId) -> Result<StepId, Error> {
        let (Term { form, parts }, mark) = (self.c()[term].clone(), self.mark());
        if let Form::Scope(variables) = &form {
            self.bind_meanings(variables);
            let inner: StepId = deep(|| self.form(site, parts[0], ty))?;
            self.restore(mark);
            return Ok(self.conclude(site, Rule::Exists, term, self.c()[inner].ty, vec![inner]));
        }
        // An FL/R program and the procedure that it is are one line.
        let operands: usize = if site.rule.is_empty() {
            self.name_rule(site, term)?
        } else {
            0
        };
        let mut ty: TypeId = ty;
        let (rule, premises): (Rule, Vec<StepId>) = match (&form, &parts[..]) {
            (Form::Var(name), _) => return self.variable(site, term, *name, ty),
            (Form::App, _) if operands > 0 => return self.operation(site, term, operands, ty),
            (Form::App, _) => (Rule::App, self.premises(site, &parts)?),
            (Form::Fun | Form::Function, _) => (Rule::Abs, self.function(site, term, ty)?),
            (Form::Match | Form::Try | Form::ForUp | Form::ForDown, _) => {
                (Rule::Match, self.matching(site, term)?)
            }
            (Form::Let(_) | Form::LetRec(_) | Form::Exception(..), _) => {
                (Rule::Let, self.let_(site, term)?)
            }
            (Form::Exists(_), [procedure]) if site.subjects.is_some() => {
                (Rule::Exists, vec![self.form(site, *procedure, ty)?])
            }
            (Form::Exists(variables), [body]) => {
                self.bind_meanings(variables);
                let inner: StepId = self.premise(site, *body)?;
                ty = self.as_written(ty, self.c()[inner].ty);
                (Rule::Exists, vec![inner])
            }
            (Form::Rigid(variables), [body]) => {
                self.bind_meanings(variables);
                let inner: StepId = self.premise(site, *body)?;
                let (mut meanings, body) =
                    (self.contexts.meanings(variables.len()), self.c()[inner].ty);
                meanings.retain(|meaning| matches!(self.c()[*meaning], Type::Var(_)));
                let body: TypeId = self.monotype(site, body)?;
                let scheme: TypeId = self.tables().forall(meanings, body);
                ty = self.as_written(ty, scheme);
                (Rule::Rigid, vec![inner])
            }
            (Form::Construct(_), [tuple])
                if self.c()[*tuple].form == Form::Tuple && !self.is_next(site, *tuple, false) =>
            {
                (Rule::Form, vec![self.unwritten(site, *tuple)?])
            }
            _ => (Rule::Form, self.premises(site, &parts)?),
        };
        self.restore(mark);
        Ok(self.conclude(site, rule, term, ty, premises))
    }

    /// The scheme that the kernel will want, if it is the one written.
    fn as_written(&self, written: TypeId, wanted: TypeId) -> TypeId {
        if same_scheme(self.c(), written, wanted) {
            wanted
        } else {
            written
        }
    }

    /// Var, and then Inst if the scheme of the variable is polymorphic and `ty` is not.
    fn variable(
        &mut self,
        site: &Site<'b>,
        term: TermId,
        name: NameId,
        ty: TypeId,
    ) -> Result<StepId, Error> {
        let scheme: TypeId = self.lookup_scheme(name).unwrap_or(ty);
        let is_scheme = |ty: TypeId| matches!(self.c()[ty], Type::Forall(..));
        if !is_scheme(scheme) || is_scheme(ty) {
            let ty: TypeId = self.as_written(ty, scheme);
            return Ok(self.conclude(site, Rule::Var, term, ty, Vec::new()));
        }
        self.has_implicit_steps |= matches!(&site.rule[..], "Var" | "Const");
        let variable: StepId = self.conclude(site, Rule::Var, term, scheme, Vec::new());
        Ok(self.conclude(site, Rule::Inst, term, ty, vec![variable]))
    }

    /// An operator with its operands. The operator must have the type that they and `result` give.
    fn operation(
        &mut self,
        site: &mut Site<'b>,
        term: TermId,
        count: usize,
        result: TypeId,
    ) -> Result<StepId, Error> {
        let (mut operator, mut calls): (TermId, Vec<TermId>) = (term, Vec::new());
        for _ in 0..count {
            calls.push(operator);
            operator = self.c()[operator].parts[0];
        }
        calls.reverse();
        let operands: Vec<TermId> = calls.iter().map(|call| self.c()[*call].parts[1]).collect();
        let operands: Vec<StepId> = self.premises(site, &operands)?;
        // The type of each call, from the outermost in, and then that of the operator.
        let (mut ty, mut results): (TypeId, Vec<TypeId>) =
            (self.monotype(site, result)?, Vec::new());
        for operand in self.types_of(site, &operands)?.into_iter().rev() {
            results.push(ty);
            ty = self.tables().arrow(operand, ty);
        }
        let mut step: StepId = self.form(site, operator, ty)?;
        for ((call, operand), ty) in calls
            .into_iter()
            .zip(operands)
            .zip(results.into_iter().rev())
        {
            step = self.conclude(site, Rule::App, call, ty, vec![step, operand]);
        }
        Ok(step)
    }
}
