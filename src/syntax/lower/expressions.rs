//! Expressions.

use super::rows::{Joint, is_cons, unpaired};
use super::*;
use crate::ir::operators::{Precedence, infix};

/// Whether a node ends the operand before it.
fn is_boundary(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::operator | Rule::semicolon | Rule::ty | Rule::scheme | Rule::done
    )
}

fn is_postfix(rule: Rule) -> bool {
    matches!(rule, Rule::field | Rule::array_index | Rule::string_index)
}

fn has_argument(nodes: &Nodes) -> bool {
    (nodes.rule()).is_some_and(|rule| !is_boundary(rule) && !is_postfix(rule))
}

impl Lowering<'_> {
    pub(super) fn expression(&mut self, node: Node) -> Lowered {
        self.sequence(&mut node.children())
    }

    fn sequence(&mut self, nodes: &mut Nodes) -> Lowered {
        let row = self.row();
        let mut last: TermId = self.operands(nodes)?;
        while nodes.accept(Rule::semicolon).is_some() {
            if nodes.rule().is_some_and(|rule| !is_boundary(rule)) {
                self.shift(row, last, Precedence::Sequence, Joint::Seq)?;
                last = self.operands(nodes)?;
            }
        }
        self.close(row, last)
    }

    fn operands(&mut self, nodes: &mut Nodes) -> Lowered {
        let row = self.row();
        let mut last: TermId = self.operand(nodes)?;
        while let Some(operator) = nodes.accept(Rule::operator) {
            let joint: Joint = match operator.text() {
                "," => Joint::Tuple,
                "::" => Joint::Cons,
                "<-" => {
                    let error = Error::ill_typed(
                        self.span(last),
                        "`<-` sets a field or an element, and this is neither",
                    );
                    return Err(error.note("a reference is set with `:=`"));
                }
                name => Joint::Call(self.variable(name, operator.span())?),
            };
            self.shift(
                row,
                last,
                infix(operator.text()).unwrap_or(Precedence::Compare),
                joint,
            )?;
            last = self.operand(nodes)?;
        }
        self.close(row, last)
    }

    fn operand(&mut self, nodes: &mut Nodes) -> Lowered {
        if let Some(sign) = nodes.accept(Rule::sign) {
            let operand = deep(|| self.operand(nodes))?;
            return self.signed(sign, operand);
        }
        let mut after: Nodes = *nodes;
        let head: Node = after.expect();
        let mut term: TermId = match head.rule() {
            Rule::constructor
                if has_argument(&after)
                    && let Some(name) = self.constructor(head)? =>
            {
                *nodes = after;
                let argument = self.simple(nodes)?;
                self.term(Form::Construct(name), [argument], head.span())?
            }
            Rule::parenthesis if is_cons(head) && has_argument(&after) => {
                *nodes = after;
                let pair = self.simple(nodes)?;
                self.prefix_cons(head, pair)?
            }
            _ => self.simple(nodes)?,
        };
        while has_argument(nodes) {
            let argument = self.simple(nodes)?;
            term = self.application(term, argument)?;
        }
        Ok(term)
    }

    /// A sign joins a number, as in OCaml, and is a function of anything else.
    pub(super) fn signed(&mut self, sign: Node, operand: TermId) -> Lowered {
        if let Form::Literal(text) = self.tables[operand].form {
            let text: &str = &self.tables[text];
            let is_float = crate::kernel::literals::literal_type(text) == Some(Head::Float);
            if text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
                && (is_float || sign.text().len() == 1)
            {
                let text: String = match text.strip_prefix('-') {
                    _ if sign.text().starts_with('+') => text.into(),
                    Some(magnitude) => magnitude.into(),
                    None => format!("-{text}"),
                };
                self.tables.terms[operand.row()].form = Form::Literal(self.tables.name(&text));
                self.spans[operand.row()].start = sign.span().start;
                return Ok(operand);
            }
        }
        let function = self.variable(&format!("~{}", sign.text()), sign.span())?;
        self.application(function, operand)
    }

    /// An atom with its fields and indices. If `<-` follows the last, the assignment too.
    #[inline(always)]
    fn simple(&mut self, nodes: &mut Nodes) -> Lowered {
        let term: TermId = match nodes.accept(Rule::name) {
            Some(name) => self.variable(name.text(), name.span())?,
            None => self.atom(nodes)?,
        };
        match nodes.rule().is_some_and(is_postfix) {
            true => self.postfixes(term, nodes),
            false => Ok(term),
        }
    }

    #[inline(never)]
    fn postfixes(&mut self, mut term: TermId, nodes: &mut Nodes) -> Lowered {
        while nodes.rule().is_some_and(is_postfix) {
            let postfix: Node = nodes.expect();
            let sets: bool = nodes.peek().is_some_and(|next| next.text() == "<-");
            let value = |this: &mut Self, nodes: &mut Nodes| {
                nodes.next();
                deep(|| this.operands(nodes))
            };
            if postfix.rule() == Rule::field {
                if let Form::Construct(path) = self.tables[term].form
                    && Module::find(&self.tables[path]).is_some()
                {
                    let span: Span = self.span(term).to(postfix.span());
                    return Err(Error::unsupported(span, "a path with a space in it"));
                }
                let name: NameId = self.field(postfix.children().expect())?;
                term = match sets {
                    true => value(self, nodes)
                        .and_then(|v| self.around(Form::SetField(name), [term, v]))?,
                    false => self.term(Form::Field(name), [term], postfix.span())?,
                };
                continue;
            }
            let function: &str = match (postfix.rule(), sets) {
                (Rule::array_index, false) => "Array.get",
                (Rule::array_index, true) => "Array.set",
                (_, false) => "String.get",
                (_, true) => "String.set",
            };
            let function = self.variable(function, start(postfix.span()))?;
            let partial = self.application(function, term)?;
            let index = deep(|| self.expression(postfix))?;
            term = self.term(Form::App, [partial, index], postfix.span())?;
            if sets {
                term = value(self, nodes).and_then(|v| self.application(term, v))?;
            }
        }
        Ok(term)
    }

    fn atom(&mut self, nodes: &mut Nodes) -> Lowered {
        if is_stack_low() {
            return deeper(move || self.atom(nodes));
        }
        let node: Node = nodes.expect();
        let (span, mut parts) = (node.span(), node.children());
        match node.rule() {
            Rule::name => self.variable(node.text(), span),
            Rule::number | Rule::string | Rule::character | Rule::boolean => self.constant(node),
            Rule::constructor => match self.constructor(node)? {
                Some(name) => self.term(Form::Construct(name), [], span),
                None => self.variable(node.text(), span),
            },
            Rule::qualified => match parts.accept(Rule::operator_name) {
                Some(operator) if operator.text() == "::" => {
                    Err(Error::unsupported(span, "a path before `(::)`"))
                }
                Some(operator) => {
                    let path: &str = node.text().split('(').next().unwrap_or("");
                    self.variable(&format!("{path}{}", operator.text()), span)
                }
                None => self.variable(node.text(), span),
            },
            Rule::prefix => {
                let function = self.variable(node.text(), span)?;
                let operand = self.atom(nodes)?;
                self.application(function, operand)
            }
            Rule::parenthesis | Rule::block => self.parenthesis(node),
            Rule::list => self
                .each(parts)
                .and_then(|items| self.term(Form::List, items, span)),
            Rule::array => self
                .each(parts)
                .and_then(|items| self.term(Form::Array, items, span)),
            Rule::record => self.record(node),
            Rule::local_open | Rule::let_open => {
                let (mark, opened) = (self.scope.mark(), parts.expect());
                self.open(opened.children().next().unwrap_or(opened))?;
                let body = if node.rule() == Rule::let_open {
                    self.expression(parts.expect())
                } else {
                    self.simple(&mut parts)
                };
                self.scope.leave(mark);
                body
            }
            Rule::let_in => self.let_in(node),
            Rule::let_exception => self.let_exception(node),
            Rule::let_operator => self.let_operator(node),
            Rule::fun | Rule::lambda => self.lambda(node),
            Rule::rigid | Rule::flexible => self.quantified(node),
            _ => self.control(node),
        }
    }

    #[inline(never)]
    fn control(&mut self, node: Node) -> Lowered {
        let (span, mut parts) = (start(node.span()), node.children());
        let (form, terms): (Form, Vec<TermId>) = match node.rule() {
            Rule::conditional => (Form::If, self.each(parts)?),
            Rule::function => (Form::Function, self.each(parts)?),
            Rule::matching => (Form::Match, self.each(parts)?),
            Rule::attempt => (Form::Try, self.each(parts)?),
            Rule::assertion => (Form::Assert, vec![self.simple(&mut parts)?]),
            Rule::lazy => (Form::Lazy, vec![self.simple(&mut parts)?]),
            Rule::while_loop => {
                let terms = [
                    self.expression(parts.expect())?,
                    self.expression(parts.expect())?,
                ];
                return self.term(Form::While, terms, span.to(parts.expect().span()));
            }
            _ => return self.for_loop(node),
        };
        self.term(form, terms, span)
    }

    fn for_loop(&mut self, node: Node) -> Lowered {
        let mut parts: Nodes = node.children();
        let (mark, count) = (self.scope.mark(), self.bound.len());
        let index = self.pattern(parts.expect())?;
        if !matches!(self.tables[index].form, Form::Var(_) | Form::Any) {
            return Err(Error::ill_typed(
                self.span(index),
                "the index of a loop must be a variable or `_`",
            ));
        }
        let from = self.expression(parts.expect())?;
        let form = if parts.expect().text() == "to" {
            Form::ForUp
        } else {
            Form::ForDown
        };
        let to = self.expression(parts.expect())?;
        self.bind_from(count);
        let body = self.expression(parts.expect())?;
        self.scope.leave(mark);
        self.term(
            form,
            [index, from, to, body],
            start(node.span()).to(parts.expect().span()),
        )
    }

    /// Expressions and cases.
    fn each(&mut self, nodes: Nodes) -> Lowered<Vec<TermId>> {
        let mut terms: Vec<TermId> = Vec::with_capacity(nodes.count());
        for node in nodes {
            terms.push(if node.rule() == Rule::case {
                self.case(node)?
            } else {
                self.expression(node)?
            });
        }
        Ok(terms)
    }

    fn case(&mut self, node: Node) -> Lowered {
        let mut parts: Nodes = node.children();
        let (mark, count) = (self.scope.mark(), self.bound.len());
        let mut terms: Vec<TermId> = Vec::with_capacity(parts.count());
        terms.push(self.pattern(parts.expect())?);
        self.bind_from(count);
        for part in parts {
            terms.push(self.expression(part)?);
        }
        self.scope.leave(mark);
        self.around(Form::Case, terms)
    }

    fn parenthesis(&mut self, node: Node) -> Lowered {
        let (span, mut parts) = (node.span(), node.children());
        let term: TermId = match parts.last().map(|last| (last.rule(), last)) {
            None => return self.literal("()", span),
            Some((Rule::operator_name, _)) if is_cons(node) => return Err(unpaired(span)),
            Some((Rule::operator_name, name)) => return self.variable(name.text(), span),
            Some((Rule::scheme, scheme)) => self.with_scheme(scheme, node, false)?,
            Some((Rule::ty, ty)) => {
                let inner: TermId = self.sequence(&mut parts)?;
                self.annotate(inner, ty)?
            }
            Some(_) => self.sequence(&mut parts)?,
        };
        self.spans[term.row()] = span;
        Ok(term)
    }

    #[inline(never)]
    fn record(&mut self, node: Node) -> Lowered {
        let mut parts: Nodes = node.children();
        let base: Option<TermId> = parts
            .accept(Rule::base)
            .map(|base| self.expression(base))
            .transpose()?;
        let (mut names, mut terms): (Vec<NameId>, Vec<TermId>) = (Vec::new(), Vec::from_iter(base));
        for assignment in parts {
            let mut parts: Nodes = assignment.children();
            let (label, ty) = (parts.expect(), parts.accept(Rule::ty));
            names.push(self.field(label)?);
            let value: TermId = match parts.next() {
                Some(value) => self.expression(value)?,
                None => self.variable(split_path(label.text()).1, label.span())?,
            };
            terms.push(ty.map_or(Ok(value), |ty| self.annotate(value, ty))?);
        }
        let form = if base.is_some() {
            Form::Update(names.into())
        } else {
            Form::Record(names.into())
        };
        self.term(form, terms, node.span())
    }
}
