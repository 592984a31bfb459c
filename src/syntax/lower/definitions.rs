//! Phrases, and `let` in its forms.

use super::*;
use crate::base::limits::passed;
use crate::syntax::lexer::Tokens;
use crate::syntax::{phrases, recursion};

/// Beyond this, the size of a program says little about how many names it has.
const MANY_TERMS: usize = 1 << 15;

/// One `pattern : scheme = body`, as written.
#[derive(Clone, Copy)]
struct Written<'t> {
    /// The parts of the pattern.
    pattern: Nodes<'t>,
    annotation: Option<Node<'t>>,
    body: Node<'t>,
}

/// A `let` that waits for its body.
struct LetHead {
    form: Form,
    parts: Vec<TermId>,
    span: Span,
}

impl<'t> Written<'t> {
    #[inline(always)]
    fn next(nodes: &mut Nodes<'t>) -> Option<Self> {
        let pattern: Nodes = match nodes.rule()? {
            Rule::name => nodes.leaves(Rule::name),
            _ => nodes.accept(Rule::pattern)?.children(),
        };
        Some(Self {
            pattern,
            annotation: nodes.accept(Rule::scheme),
            body: nodes.expect(),
        })
    }
}

impl Lowering<'_> {
    pub fn program(&mut self, text: &str) -> Lowered<Vec<TermId>> {
        let mut phrases: Vec<TermId> = Vec::new();
        let tokens: Tokens = Tokens::new(text);
        // Few programs have more terms than this, so the tables are seldom copied as they grow.
        let count: usize = tokens.spans.len() * 9 / 8;
        self.tables.terms.reserve(count);
        self.spans.reserve(count);
        self.scope.reserve(count.min(MANY_TERMS) / 8);
        phrases::each(&tokens, &self.options.limits, |node| match node.rule() {
            Rule::open => self.open(node.children().expect()),
            _ => self.phrase(node).map(|term| phrases.push(term)),
        })?;
        Ok(phrases)
    }

    fn phrase(&mut self, node: Node) -> Lowered {
        self.variables.begin_phrase();
        let mut parts: Nodes = node.children();
        match node.rule() {
            Rule::types => self.types(node),
            Rule::exception => {
                let form: Form = self.exception(node, true)?;
                self.term(form, [], node.span())
            }
            Rule::external => {
                let name: NameId = self.tables.name(parts.expect().text());
                let scheme: TypeId = self.closed_scheme(parts.expect())?;
                let body: &Type = &self.tables[self.tables.scheme(scheme).1];
                if !self.is_paper() && !matches!(body, Type::Con(Head::Arrow, _)) {
                    let message: &str = "an external must be a function";
                    return Err(Error::ill_typed(node.span(), message));
                }
                self.scope.bind(Space::Value, name, Sense::Variable);
                self.term(Form::External(name, scheme), [], node.span())
            }
            Rule::sequence => self.scoped(|this| this.expression(node)),
            Rule::first_let if parts.count() > 1 => self.scoped(|this| this.let_in(node)),
            Rule::first_let => self.phrase(parts.expect()),
            _ => {
                let head: LetHead = self.let_head(node)?;
                self.let_(head, None)
            }
        }
    }

    /// A run of `let … in`, and its body.
    pub(super) fn let_in(&mut self, node: Node) -> Lowered {
        let (mark, mut parts) = (self.scope.mark(), node.children());
        let mut heads: Vec<LetHead> = Vec::with_capacity(parts.count() - 1);
        while let Some(definition) = parts.accept(Rule::definition) {
            heads.push(self.let_head(definition)?);
        }
        let body: TermId = self.expression(parts.expect())?;
        self.scope.leave(mark);
        (heads.into_iter()).try_rfold(body, |body, head| self.let_(head, Some(body)))
    }

    fn let_(&mut self, mut head: LetHead, body: Option<TermId>) -> Lowered {
        head.parts.extend(body);
        let term: TermId = self.term(head.form, head.parts, head.span)?;
        self.settle(term);
        Ok(term)
    }

    /// Lowers the bindings of a `let`, and brings their names into scope.
    fn let_head(&mut self, node: Node) -> Lowered<LetHead> {
        let mut nodes: Nodes = node.children();
        let recursive: bool = nodes.accept(Rule::rec).is_some();
        let count: usize = self.bound.len();
        let is_phrase: bool = self.variables.is_outermost();
        let scopes: bool = is_phrase || self.is_paper();
        if scopes {
            self.variables.enter();
        }
        let mut parts: Vec<TermId> = Vec::with_capacity(3);
        let mut heads: Nodes = nodes;
        while let Some(written) = Written::next(&mut heads) {
            let pattern: TermId = self.defined(written, recursive)?;
            parts.extend([pattern, pattern]);
        }
        if recursive {
            self.bind_from(count);
        }
        for pair in parts.chunks_mut(2) {
            if let Some(written) = Written::next(&mut nodes) {
                pair[1] = self.definition(written, recursive, is_phrase)?;
            }
        }
        if recursive && recursion::doubtful(&self.tables, &parts).next().is_some() {
            // A term is read once for each such `let rec` around it, at the cost of fifty steps.
            self.work += 50 * (self.tables.terms.len() - parts[0].row()) as u64;
            if self.work > self.options.limits.work {
                let error = passed("work", self.options.limits.work, "checking `let rec`");
                return Err(error.at(self.span(parts[0])));
            }
            recursion::check(&self.tables, &parts, &self.spans)?;
        }
        let mut scoped: Vec<TypeId> = if scopes {
            self.variables.leave()
        } else {
            Vec::new()
        };
        // Around a single definition, the variables leave Let and Gen as the textbook has them.
        if let [pattern, definition] = &mut parts[..]
            && !recursive
            && !scoped.is_empty()
            && matches!(self.tables[*pattern].form, Form::Var(_))
        {
            *definition = self.scope_term(std::mem::take(&mut scoped), *definition)?;
        }
        self.bind_from(count);
        let form = if recursive {
            Form::LetRec(scoped.into())
        } else {
            Form::Let(scoped.into())
        };
        let span: Span = start(node.span());
        Ok(LetHead { form, parts, span })
    }

    /// The name being defined and its parameters, if the pattern is `f x y` or a name alone.
    #[inline(always)]
    fn heading<'t>(&mut self, mut atoms: Nodes<'t>) -> Lowered<Option<(Node<'t>, Nodes<'t>)>> {
        let head: Node = atoms.expect();
        let is_name: bool = match head.rule() {
            Rule::name => true,
            Rule::pattern_parenthesis => head.children().at(Rule::operator_name),
            Rule::constructor => self.constructor(head)?.is_none(),
            _ => false,
        };
        let joined = |node: Node| matches!(node.rule(), Rule::pattern_operator | Rule::alias);
        Ok((is_name && !{ atoms }.any(joined)).then_some((head, atoms)))
    }

    /// The pattern that a binding defines.
    #[inline(always)]
    fn defined(&mut self, written: Written, recursive: bool) -> Lowered {
        if let Some((head, _)) = self.heading(written.pattern)? {
            return self.binder(head);
        }
        match annotated_name(written.pattern) {
            Some((name, _)) if recursive => self.binder(name),
            _ if recursive => Err(Error::ill_typed(
                written.pattern.span(),
                "`let rec` can only define a variable",
            )),
            _ => self.pattern_row(&mut { written.pattern }),
        }
    }

    #[inline(always)]
    fn definition(&mut self, written: Written, recursive: bool, is_phrase: bool) -> Lowered {
        let Written {
            pattern,
            annotation,
            body,
        } = written;
        let parameters = self.heading(pattern)?.map(|(_, parameters)| parameters);
        let term: TermId = match (parameters, annotation) {
            (Some(parameters), _) if parameters.peek().is_some() => {
                return self.function(parameters, None, annotation, body);
            }
            (_, Some(scheme)) => self.with_scheme(scheme, body, is_phrase)?,
            (_, None) => self.expression(body)?,
        };
        match annotated_name(pattern) {
            Some((_, Some(ty))) if recursive => self.annotate(term, ty),
            _ => Ok(term),
        }
    }

    pub(super) fn let_exception(&mut self, node: Node) -> Lowered {
        let (mark, mut parts) = (self.scope.mark(), node.children());
        let form: Form = self.exception(parts.expect(), false)?;
        let body: TermId = self.expression(parts.expect())?;
        self.scope.leave(mark);
        self.term(form, [body], start(node.span()))
    }

    /// `let* p = a and+ q = b in e` is `( let* ) (( and+ ) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(&mut self, node: Node) -> Lowered {
        let (mark, count, mut nodes) = (self.scope.mark(), self.bound.len(), node.children());
        let first: Node = nodes.expect();
        let mut so_far: Option<(TermId, TermId)> = None;
        let mut operator: Node = first;
        while let Some((mut pattern, mut value)) = self.operator_binding(&mut nodes)? {
            if let Some((patterns, values)) = so_far {
                pattern = self.around(Form::Tuple, [patterns, pattern])?;
                value = self.call(operator, values, value)?;
            }
            so_far = Some((pattern, value));
            operator = nodes.accept(Rule::binding_operator).unwrap_or(operator);
        }
        let (pattern, value) = so_far.expect("the grammar requires a binding");
        self.bind_from(count);
        let body: TermId = self.expression(nodes.expect())?;
        self.scope.leave(mark);
        let continuation: TermId = self.around(Form::Fun, [pattern, body])?;
        self.call(first, value, continuation)
    }

    /// The next pattern with its definition. A name alone is both.
    fn operator_binding(&mut self, nodes: &mut Nodes) -> Lowered<Option<(TermId, TermId)>> {
        if let Some(pun) = nodes.accept(Rule::pun) {
            let pattern: TermId = self.pattern_variable(pun.text(), pun.span())?;
            return Ok(Some((pattern, self.variable(pun.text(), pun.span())?)));
        }
        let Some(written) = Written::next(nodes) else {
            return Ok(None);
        };
        let pattern: TermId = self.defined(written, false)?;
        Ok(Some((pattern, self.definition(written, false, false)?)))
    }

    fn call(&mut self, operator: Node, left: TermId, right: TermId) -> Lowered {
        let function: TermId = self.variable(operator.text(), operator.span())?;
        let partial: TermId = self.application(function, left)?;
        self.application(partial, right)
    }
}

/// The parts of the pattern `(f : τ)` or `(f)`.
fn annotated_name(mut atoms: Nodes<'_>) -> Option<(Node<'_>, Option<Node<'_>>)> {
    let mut parts: Nodes = atoms.accept(Rule::pattern_parenthesis)?.children();
    let found = (parts.accept(Rule::name)?, parts.accept(Rule::ty));
    (parts.peek().is_none() && atoms.peek().is_none()).then_some(found)
}
