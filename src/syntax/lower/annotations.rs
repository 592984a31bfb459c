//! Annotations, and where their type variables are bound.
//!
//! A variable that no quantifier binds is scoped over its top-level phrase, as in OCaml; or, for
//! papers, at the outermost `let` in which it stands outside any inner one, as in Standard ML.

use super::*;
use rustc_hash::FxHashMap;

/// What to make of a type variable that nothing has bound.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Unbound {
    /// Scope it implicitly: this is an annotation.
    #[default]
    Scoped,
    /// Leave it free, for the caller to quantify: this is a signature.
    Free,
    /// As `Free`, and an unknown type is a new one: this is an assumption or an equation.
    Assumed,
    /// Refuse it: this is a declaration.
    Refused,
}

#[derive(Default)]
pub(super) struct Variables {
    pub unbound: Unbound,
    /// Whether a line of the prelude is being read.
    pub standard: bool,
    /// Those bound explicitly, innermost last.
    pub explicit: Vec<(NameId, TypeId)>,
    /// The others, each with one row throughout the phrase.
    pub implicit: FxHashMap<NameId, TypeId>,
    /// For each `let` or phrase being lowered, the terms there were before it and its variables.
    frames: Vec<(usize, Vec<TypeId>)>,
    /// The variables of `frames`.
    framed: rustc_hash::FxHashSet<TypeId>,
    /// The finished terms of this phrase that scope a variable.
    binders: FxHashMap<TypeId, Vec<TermId>>,
    /// The `τ as 'a` met in the type being lowered.
    pub aliases: Vec<(TypeId, TypeId, Span)>,
    /// For an abbreviation that is met inside itself, the row that will be its expansion.
    pub unfinished: FxHashMap<DataId, TypeId>,
}

impl Variables {
    pub fn standard() -> Self {
        Self {
            standard: true,
            ..Self::default()
        }
    }

    pub fn begin_phrase(&mut self) {
        self.implicit.clear();
        self.binders.clear();
    }

    pub fn is_outermost(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn enter(&mut self) {
        self.frames.push((usize::MAX, Vec::new()));
    }

    /// The variables scoped at the innermost frame, which ends.
    pub fn leave(&mut self) -> Vec<TypeId> {
        let (_, mut variables) = self.frames.pop().unwrap_or_default();
        variables.retain(|variable| self.framed.remove(variable));
        variables.sort_unstable();
        variables
    }
}

/// A variable's name without its quote. `αβ` after a quantifier is two variables.
fn quantifiers(node: Node<'_>) -> Vec<&str> {
    let text: &str = match node.rule() {
        Rule::mu_variable => &node.text()['μ'.len_utf8()..],
        _ => node.text(),
    };
    if text.chars().all(|c| ('α'..='ω').contains(&c)) {
        return text.split_inclusive(|_| true).collect();
    }
    vec![text.trim_start_matches('\'')]
}

fn is_quantifier(node: &Node) -> bool {
    matches!(
        node.rule(),
        Rule::ty_variable | Rule::mu_variable | Rule::bare_name | Rule::name
    )
}

impl Lowering<'_> {
    /// The row of the type variable with this name.
    pub(super) fn type_variable(&mut self, text: &str, span: Span) -> Lowered<TypeId> {
        let name: NameId = self.tables.name(text);
        let variables = &mut self.variables;
        if let Some((_, row)) = variables.explicit.iter().rfind(|(other, _)| *other == name) {
            return Ok(*row);
        }
        if variables.unbound == Unbound::Refused {
            return Err(Error::ill_typed(
                span,
                format!("the type variable '{text} is no parameter of this declaration"),
            ));
        }
        if text.starts_with('_') && variables.unbound == Unbound::Scoped {
            return Err(Error::ill_typed(
                span,
                format!("a program cannot name the weak variable '{text}"),
            ));
        }
        let row: TypeId = *variables
            .implicit
            .entry(name)
            .or_insert_with(|| self.tables.variable(Some(name)));
        if variables.unbound == Unbound::Scoped
            && let Some((first, scoped)) = variables.frames.last_mut()
            && variables.framed.insert(row)
        {
            scoped.push(row);
            // An inner `let` that met the variable earlier does not scope it after all.
            let (first, inner) = (*first, variables.binders.entry(row).or_default());
            while let Some(term) = inner.pop_if(|term| term.row() >= first) {
                if let Form::Scope(vs) | Form::Let(vs) | Form::LetRec(vs) =
                    &mut self.tables.terms[term.row()].form
                {
                    *vs = vs.iter().copied().filter(|other| *other != row).collect();
                }
            }
        }
        Ok(row)
    }

    /// Notes a finished term that may scope variables.
    pub(super) fn settle(&mut self, term: TermId) {
        if let Form::Scope(vs) | Form::Let(vs) | Form::LetRec(vs) =
            &mut self.tables.terms[term.row()].form
        {
            // The body of a `let` belongs to the enclosing one, which may have claimed a variable.
            let framed = &self.variables.framed;
            if vs.iter().any(|a| framed.contains(a)) {
                *vs = vs.iter().copied().filter(|a| !framed.contains(a)).collect();
            }
            for variable in vs.iter() {
                self.variables
                    .binders
                    .entry(*variable)
                    .or_default()
                    .push(term);
            }
            if let Some((first, _)) = self.variables.frames.last_mut() {
                *first = term.row().min(*first);
            }
        }
    }

    pub(super) fn scope_term(&mut self, variables: Vec<TypeId>, body: TermId) -> Lowered {
        if variables.is_empty() {
            return Ok(body);
        }
        let term: TermId = self.around(Form::Scope(variables.into()), [body])?;
        self.settle(term);
        Ok(term)
    }

    /// An expression around which its own variables are scoped.
    pub(super) fn scoped(&mut self, lower: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        self.variables.enter();
        let body: TermId = lower(self)?;
        let variables: Vec<TypeId> = self.variables.leave();
        self.scope_term(variables, body)
    }

    /// Binds the variables that `nodes` begins with, each to a new row.
    pub(super) fn quantify(&mut self, nodes: &mut Nodes) -> Vec<TypeId> {
        let mut rows: Vec<TypeId> = Vec::new();
        while let Some(node) = nodes.peek().filter(is_quantifier) {
            nodes.next();
            for text in quantifiers(node) {
                let name: NameId = self.tables.name(text);
                // In a judgement, Gen binds the very variable that its premise has free.
                let is_judged: bool = self.is_judged();
                let mut fresh = || self.tables.variable(Some(name));
                rows.push(match is_judged {
                    true => *self.variables.implicit.entry(name).or_insert_with(fresh),
                    false => fresh(),
                });
                // There `'a` needs no entry, which would hide a type named `a`.
                let is_needed: bool =
                    !is_judged || !node.text().trim_start_matches('μ').starts_with('\'');
                let entry = rows.last().filter(|_| is_needed).map(|row| (name, *row));
                self.variables.explicit.extend(entry);
            }
        }
        rows
    }

    /// Binds the names of `(type a b)`, until the caller leaves their scope.
    pub(super) fn abstract_types(&mut self, names: Nodes) -> Vec<TypeId> {
        let bind = |node: Node| {
            let name: NameId = self.tables.name(node.text());
            let row: TypeId = self.tables.variable(Some(name));
            self.scope.bind(Space::Type, name, Sense::Abstract(row));
            row
        };
        names.map(bind).collect()
    }

    /// `∀α. e` and `∃α. e`
    pub(super) fn quantified(&mut self, node: Node) -> Lowered {
        let (count, mut parts) = (self.variables.explicit.len(), node.children());
        let rows: Box<[TypeId]> = self.quantify(&mut parts).into();
        let body: TermId = self.expression(parts.expect())?;
        self.variables.explicit.truncate(count);
        let form = if node.rule() == Rule::rigid {
            Form::Rigid(rows)
        } else {
            Form::Exists(rows)
        };
        self.term(form, [body], start(node.span()))
    }

    /// `(term : ty)`, for an expression or a pattern.
    pub(super) fn annotate(&mut self, term: TermId, ty: Node) -> Lowered {
        let written: Vec<TypeId> = self.annotation(ty)?;
        self.wrap(term, written, ty)
    }

    fn wrap(&mut self, term: TermId, written: Vec<TypeId>, ty: Node) -> Lowered {
        written.into_iter().try_fold(term, |term, written| {
            self.term(Form::Annot(written), [term], ty.span())
        })
    }

    /// The types that an annotation demands: one, and for each `τ as 'a` in it another, which has
    /// τ where the first has `'a`. A term of both types makes the two equal.
    fn annotation(&mut self, ty: Node) -> Lowered<Vec<TypeId>> {
        if !self.keeps_aliases() {
            return Ok(vec![self.plain_type(ty)?]);
        }
        let mut written: Vec<TypeId> = vec![self.ty(ty)?];
        for (variable, meaning, span) in std::mem::take(&mut self.variables.aliases)
            .into_iter()
            .rev()
        {
            let last: TypeId = written[written.len() - 1];
            written.push(self.substitute(last, &[variable], &[meaning], span)?);
        }
        Ok(written)
    }

    /// `(body : scheme)`, or the right side of `let x : scheme = body`.
    pub(super) fn with_scheme(&mut self, scheme: Node, body: Node, is_phrase: bool) -> Lowered {
        let (mark, count, mut parts) = (
            self.scope.mark(),
            self.variables.explicit.len(),
            scheme.children(),
        );
        let mut rigid: Vec<TypeId> = self.quantify(&mut parts);
        while let Some(names) = parts.accept(Rule::locally_abstract) {
            rigid.extend(self.abstract_types(names.children()));
            rigid.extend(self.quantify(&mut parts));
        }
        let written: Vec<TypeId> = self.annotation(parts.expect())?;
        // In OCaml the quantifiers do not reach the body, whose own `'a` may yet stand for one.
        if !self.has_paper_types() {
            self.variables.explicit.truncate(count);
        }
        let term: TermId = match !rigid.is_empty() && is_phrase && !self.is_paper() {
            true => self.scoped(|this| this.expression(body))?,
            false => self.expression(body)?,
        };
        self.variables.explicit.truncate(count);
        self.scope.leave(mark);
        let term: TermId = self.wrap(term, written, scheme)?;
        if rigid.is_empty() {
            Ok(term)
        } else {
            self.around(Form::Rigid(rigid.into()), [term])
        }
    }
}
