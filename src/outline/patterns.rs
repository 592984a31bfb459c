//! Patterns. A pattern's type determines those of its parts, so a step about one may go unwritten.

use super::equality::same_scheme;
use super::names::is_name_of;
use super::*;
use crate::ir::rule_names::form_name;
use crate::kernel::literals::literal_type;

impl<'b> Builder<'b> {
    /// The whole pattern of a case or a definition. One variable has no step in the kernel.
    pub(super) fn binder(
        &mut self,
        site: &mut Site<'b>,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<Option<StepId>, Error> {
        let step: StepId = self.part(site, pattern, ty, bound)?;
        if !matches!(self.c()[pattern].form, Form::Var(_)) {
            return Ok(Some(step));
        }
        self.withdraw();
        Ok(None)
    }

    /// A pattern that must have the type `ty`, from its line if it has one.
    fn part(
        &mut self,
        site: &mut Site<'b>,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<StepId, Error> {
        if !(site.has_patterns && self.has_line(site, pattern)) {
            let mut unwritten = Site::new(site.line, &site.rule);
            return deep(|| self.pattern(&mut unwritten, pattern, ty, bound));
        }
        let line: &Line = self.take(site, pattern, true)?;
        let claim = self.outline.claim(line, true)?;
        let written: TypeId = self.scheme(claim.ty)?;
        if !same_scheme(self.c(), written, ty) {
            let mut words = self.words();
            let (pattern, needed, found) = (words.term(pattern), words.ty(ty), words.ty(written));
            let message = format!(
                "needs the pattern {pattern} to have type {needed}, but line {} gives it {found}",
                line.number
            );
            return Err(self.wrong(site, message).label(claim.ty, "written here"));
        }
        deep(|| self.pattern_line(line, pattern, ty, bound))
    }

    /// A variable or `_`, perhaps annotated, needs no line even where other patterns have theirs.
    fn has_line(&mut self, site: &Site, pattern: TermId) -> bool {
        let mut bare: &Term = &self.c()[pattern];
        while let (Form::Annot(_), [inner]) = (&bare.form, &bare.parts[..]) {
            bare = &self.c()[*inner];
        }
        let is_marked = |line: &Line| !line.yields.is_empty() || bare.form == Form::Any;
        !matches!(bare.form, Form::Var(_) | Form::Any)
            || self.next_line(site).is_some_and(is_marked) && self.is_next(site, pattern, true)
    }

    fn pattern_line(
        &mut self,
        line: &'b Line,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<StepId, Error> {
        let rule: &str = form_name(self.c(), pattern);
        let (mut site, count) = (Site::new(line, &format!("P-{rule}")), bound.len());
        site.has_patterns = true;
        if let Some(name) = line.rule {
            let is_named = |rule: &str| is_name_of(self.outline.slice(name), rule);
            let is_literal: bool = matches!(self.c()[pattern].form, Form::Literal(_));
            if !(is_named(rule) || is_literal && is_named("Literal")) {
                return Err(self.misnamed(&site, name, pattern));
            }
        }
        let step: StepId = self.pattern(&mut site, pattern, ty, bound)?;
        self.close(&site)?;
        let binds: Option<Span> = self.outline.claim(line, true)?.binds;
        let written = self.context(binds.unwrap_or_default())?;
        self.binds(&site, &written, &bound[count..]).map(|()| step)
    }

    /// Adds what the pattern binds to `bound`, through the first alternative of each `|`.
    fn pattern(
        &mut self,
        site: &mut Site<'b>,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<StepId, Error> {
        let Term { form, parts } = self.c()[pattern].clone();
        let types: Option<Vec<TypeId>> = self.part_types(pattern, ty);
        let Some(types) = types.filter(|types| types.len() == parts.len()) else {
            let mut words = self.words();
            let (pattern, ty) = (words.term(pattern), words.ty(ty));
            let message =
                format!("needs the pattern {pattern} to fit the type {ty}, which it cannot");
            return Err(self.wrong(site, message));
        };
        let mut premises: Vec<StepId> = Vec::with_capacity(parts.len());
        for (part, ty) in parts.iter().zip(types) {
            let count: usize = bound.len();
            let is_arguments: bool =
                matches!(form, Form::Construct(_)) && self.c()[*part].form == Form::Tuple;
            premises.push(
                match is_arguments && !(site.has_patterns && self.is_next(site, *part, true)) {
                    true => self.pattern(site, *part, ty, bound)?,
                    false => self.part(site, *part, ty, bound)?,
                },
            );
            if form == Form::Or && premises.len() > 1 {
                bound.truncate(count);
            }
        }
        match form {
            // A second premise retypes the pattern, for the sake of the alias.
            Form::As(name)
                if let Some(again) = self.next_line(site).filter(|_| site.has_patterns) =>
            {
                let ty: TypeId = self.claimed(again, true)?;
                let ty: TypeId = self.monotype(site, ty)?;
                premises.push(self.part(site, parts[0], ty, &mut Vec::new())?);
                bound.push((name, ty));
            }
            Form::Var(name) | Form::As(name) => bound.push((name, ty)),
            _ => {}
        }
        Ok(self.conclude(site, Rule::Pattern, pattern, ty, premises))
    }

    /// The types of the parts of a pattern, unless it cannot have the type `ty`.
    fn part_types(&mut self, pattern: TermId, ty: TypeId) -> Option<Vec<TypeId>> {
        let Term { form, parts } = self.c()[pattern].clone();
        let (head, arguments): (Option<Head>, Box<[TypeId]>) = match self.c()[ty].clone() {
            Type::Con(head, arguments) => (Some(head), arguments),
            _ => (None, [].into()),
        };
        Some(match (&form, head) {
            (Form::Tuple, Some(Head::Tuple)) => arguments.into(),
            (Form::List, Some(Head::List))
            | (Form::Array, Some(Head::Array))
            | (Form::Lazy, Some(Head::Lazy)) => {
                vec![arguments[0]; parts.len()]
            }
            (Form::Cons, Some(Head::List)) => vec![arguments[0], ty],
            (Form::Raised, _) => vec![self.tables().con(Head::Exn, [])],
            (Form::Literal(text), _) if literal_type(&self.c()[*text]) != head => return None,
            (Form::Construct(name), _) => {
                let types: Vec<TypeId> = match (head?, self.lookup(*name)) {
                    (Head::Exn, Some(Binding::Exception(_, types))) => types.into(),
                    (head, _) => self.member(head, &arguments, *name)?,
                };
                match types[..] {
                    _ if parts.is_empty() => types,
                    [only] => vec![only],
                    _ => vec![self.tables().con(Head::Tuple, types)],
                }
            }
            (Form::Record(names), _) => {
                let each = names
                    .iter()
                    .map(|name| self.member(head?, &arguments, *name)?.pop());
                each.collect::<Option<_>>()?
            }
            (Form::Tuple | Form::List | Form::Array | Form::Lazy | Form::Cons, _) => return None,
            _ => vec![ty; parts.len()],
        })
    }

    /// The types of a constructor or a field of a declared type, at these arguments.
    fn member(&mut self, head: Head, arguments: &[TypeId], name: NameId) -> Option<Vec<TypeId>> {
        let (c, Head::Data(id)) = (self.c(), head) else {
            return None;
        };
        let is_it = |member: &&Member| {
            member.name == name || c[member.name].rsplit('.').next() == Some(&c[name])
        };
        let types = c[id].members.iter().find(is_it)?.types.clone();
        let parameters: Vec<TypeId> = c[id].parameters.clone();
        let instance = |ty: TypeId| self.tables().replaced(ty, &parameters, arguments);
        Some(types.into_iter().map(instance).collect())
    }
}
