//! Patterns. Their variables are collected in `bound`, for the binder to bring into scope.

use super::rows::{Joint, is_cons, unpaired};
use super::*;
use crate::ir::operators::Precedence;

fn is_atom(node: Node) -> bool {
    !matches!(node.rule(), Rule::pattern_operator | Rule::alias | Rule::ty)
}

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, node: Node) -> Lowered {
        self.pattern_row(&mut node.children())
    }

    pub(super) fn pattern_row(&mut self, nodes: &mut Nodes) -> Lowered {
        let row = self.row();
        let mut last: TermId = self.pattern_operand(nodes)?;
        loop {
            if let Some(alias) = nodes.accept(Rule::alias) {
                let name: NameId = self.tables.name(alias.children().expect().text());
                self.bound.push(name);
                last = self.close(row, last)?;
                last = self.term(Form::As(name), [last], alias.span())?;
                continue;
            }
            let Some(operator) = nodes.accept(Rule::pattern_operator) else {
                return self.close(row, last);
            };
            let (level, joint) = match operator.text() {
                "|" => (Precedence::Assign, Joint::Or),
                "," => (Precedence::Tuple, Joint::Tuple),
                "::" => (Precedence::Cons, Joint::Cons),
                _ => (Precedence::Atom, Joint::Range),
            };
            self.shift(row, last, level, joint)?;
            last = self.pattern_operand(nodes)?;
        }
    }

    fn pattern_operand(&mut self, nodes: &mut Nodes) -> Lowered {
        let head: Node = nodes.expect();
        if !nodes.peek().is_some_and(is_atom) {
            return self.pattern_atom(head);
        }
        let form: Form = match head.rule() {
            _ if is_cons(head) => {
                let pair: TermId = deep(|| self.pattern_operand(nodes))?;
                return self.prefix_cons(head, pair);
            }
            Rule::pattern_prefix if head.text() == "lazy" => Form::Lazy,
            Rule::pattern_prefix => Form::Raised,
            Rule::constructor => {
                Form::Construct(self.resolve(Space::Value, head.text(), head.span())?.0)
            }
            _ => {
                let message = "syntax error: in a pattern, only a constructor can take an argument";
                return Err(Error::syntax(nodes.expect().span(), message)
                    .label(head.span(), "this is no constructor"));
            }
        };
        let argument = deep(|| self.pattern_operand(nodes))?;
        self.term(form, [argument], head.span())
    }

    pub(super) fn pattern_variable(&mut self, text: &str, span: Span) -> Lowered {
        let name: NameId = self.tables.name(text);
        self.bound.push(name);
        self.mention(name, span)
    }

    pub(super) fn pattern_atom(&mut self, node: Node) -> Lowered {
        let (span, mut parts) = (node.span(), node.children());
        match node.rule() {
            Rule::name => self.pattern_variable(node.text(), span),
            Rule::wildcard => self.term(Form::Any, [], span),
            Rule::constructor | Rule::bare_constructor => {
                let (name, _) = self.resolve(Space::Value, node.text(), span)?;
                self.term(Form::Construct(name), [], span)
            }
            Rule::signed_number => {
                let sign: Option<Node> = parts.accept(Rule::sign);
                if let Some(sign) = sign.filter(|sign| sign.text().ends_with('.')) {
                    return Err(Error::syntax(
                        sign.span(),
                        "syntax error: a sign in a pattern is `-` or `+`",
                    ));
                }
                let number = self.constant(parts.expect())?;
                sign.map_or(Ok(number), |sign| self.signed(sign, number))
            }
            Rule::pattern_parenthesis => deep(|| self.pattern_parenthesis(node)),
            Rule::pattern_list | Rule::pattern_array => {
                let items: Vec<TermId> = parts
                    .map(|item| deep(|| self.pattern(item)))
                    .collect::<Lowered<_>>()?;
                self.term(
                    if node.rule() == Rule::pattern_list {
                        Form::List
                    } else {
                        Form::Array
                    },
                    items,
                    span,
                )
            }
            Rule::pattern_open => {
                let mark: usize = self.scope.mark();
                self.open(parts.expect())?;
                let inner = self.pattern_atom(parts.expect());
                self.scope.leave(mark);
                inner
            }
            Rule::pattern_record => deep(|| self.pattern_record(node)),
            Rule::abstract_types => Err(Error::syntax(
                span,
                "syntax error: `(type …)` can only be a parameter",
            )),
            Rule::pattern_prefix => Err(Error::syntax(
                span,
                "syntax error: a `lazy` parameter needs parentheses",
            )),
            _ => self.constant(node),
        }
    }

    fn pattern_parenthesis(&mut self, node: Node) -> Lowered {
        let (span, mut parts) = (node.span(), node.children());
        let mut term: TermId = match parts.peek() {
            None => return self.literal("()", span),
            _ if is_cons(node) => return Err(unpaired(span)),
            Some(name) if name.rule() == Rule::operator_name => {
                return self.pattern_variable(name.text(), span);
            }
            Some(_) => self.pattern_row(&mut parts)?,
        };
        if let Some(ty) = parts.next() {
            term = self.annotate(term, ty)?;
        }
        self.spans[term.row()] = span;
        Ok(term)
    }

    fn pattern_record(&mut self, node: Node) -> Lowered {
        let (mut names, mut terms): (Vec<NameId>, Vec<TermId>) = (Vec::new(), Vec::new());
        for field in node.children() {
            let mut parts: Nodes = field.children();
            let (label, ty) = (parts.expect(), parts.accept(Rule::ty));
            names.push(self.field(label)?);
            let value: TermId = match parts.next() {
                Some(value) => self.pattern(value)?,
                None => self.pattern_variable(split_path(label.text()).1, label.span())?,
            };
            terms.push(ty.map_or(Ok(value), |ty| self.annotate(value, ty))?);
        }
        self.term(Form::Record(names.into()), terms, node.span())
    }

    /// A pattern where a name is bound, so that papers' `λF` and `let K` bind variables.
    pub(super) fn binder(&mut self, node: Node) -> Lowered {
        let capitalised = matches!(node.rule(), Rule::constructor | Rule::bare_constructor);
        if node.rule() == Rule::name || capitalised && self.constructor(node)?.is_none() {
            return self.pattern_variable(node.text(), node.span());
        }
        self.pattern_atom(node)
    }
}
