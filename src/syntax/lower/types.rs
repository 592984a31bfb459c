//! Written types, with abbreviations expanded.

use super::annotations::Unbound;
use super::*;
use crate::base::limits;

/// `X`, `t1`, `α`, `τ_res`: a Latin letter with at most an index, or anything that begins in Greek.
pub(super) fn looks_like_variable(text: &str) -> bool {
    let is_index = |c: char| c.is_ascii_digit() || matches!(c, '_' | '\'');
    text.starts_with(|c: char| ('Α'..='ω').contains(&c)) || text.chars().skip(1).all(is_index)
}

impl Lowering<'_> {
    /// Any node that stands for a type.
    pub(super) fn ty(&mut self, node: Node) -> Lowered<TypeId> {
        deep(|| match node.rule() {
            Rule::ty_operand | Rule::binder_operand => self.applied(node),
            Rule::recursive_ty | Rule::recursive_binder => self.recursive(node),
            Rule::ty_variable => self.type_variable(&node.text()[1..], node.span()),
            Rule::ty_name | Rule::bare_name => self.named(node, Vec::new()),
            Rule::wildcard if self.variables.unbound == Unbound::Refused => Err(Error::ill_typed(
                node.span(),
                "a declaration cannot leave a type open with `_`",
            )),
            Rule::wildcard => Ok(self.tables.variable(None)),
            Rule::ty_parenthesis | Rule::scheme => match node.children().count() {
                1 => self.ty(node.children().expect()),
                _ if node.rule() == Rule::scheme => Err(Error::unsupported(
                    node.span(),
                    "a quantifier inside a type, as in a polymorphic field",
                )),
                _ => Err(Error::syntax(
                    node.span(),
                    "syntax error: these arguments need a type name after them",
                )
                .note("the type of a tuple is written `a * b`")),
            },
            _ => self.type_row(node),
        })
    }

    /// `*` binds tighter than `+`, and `+` than `->`.
    fn type_row(&mut self, node: Node) -> Lowered<TypeId> {
        let mut nodes: Nodes = node.children();
        let (mut arrows, mut sums, mut factors): (Vec<TypeId>, Vec<TypeId>, Vec<TypeId>) =
            Default::default();
        let mut ty: TypeId = loop {
            let mut ty: TypeId = self.ty(nodes.expect())?;
            let operator: Option<Node> = nodes.accept(Rule::ty_operator);
            if operator.is_some_and(|operator| operator.text() == "*") {
                factors.push(ty);
                continue;
            }
            if !factors.is_empty() {
                factors.push(ty);
                ty = self.tables.con(Head::Tuple, std::mem::take(&mut factors));
            }
            if let Some(plus) = operator.filter(|operator| operator.text() == "+") {
                if !self.has_paper_types() {
                    return Err(Error::syntax(
                        plus.span(),
                        "syntax error: OCaml has no `+` between types",
                    ));
                }
                sums.push(ty);
                continue;
            }
            while let Some(left) = sums.pop() {
                let sum: Option<Head> = self.standard_type("+", node.span())?.map(|(head, _)| head);
                ty = sum.map_or(ty, |sum| self.tables.con(sum, [left, ty]));
            }
            match operator {
                Some(_) => arrows.push(ty),
                None => {
                    break arrows
                        .iter()
                        .rfold(ty, |to, from| self.tables.arrow(*from, to));
                }
            }
        };
        for alias in nodes {
            let variable: TypeId = self.ty(alias)?;
            let meaning: TypeId = match self.keeps_aliases() {
                true => std::mem::replace(&mut ty, variable),
                false => {
                    ty = self.tables.knot(variable, ty, alias.span())?;
                    ty
                }
            };
            (self.variables.aliases).push((variable, meaning, alias.span()));
        }
        Ok(ty)
    }

    /// `(a, b) t u` as OCaml writes it, or `List a` and `list(a)` as papers do.
    fn applied(&mut self, node: Node) -> Lowered<TypeId> {
        let is_name = |node: Node| matches!(node.rule(), Rule::ty_name | Rule::bare_name);
        let mut atoms: Nodes = node.children();
        let first: Node = atoms.expect();
        if atoms.peek().is_none() {
            return self.ty(first);
        }
        if is_name(first)
            && !self.variables.standard
            && (self.has_paper_types() || self.variables.unbound == Unbound::Assumed)
        {
            let is_prefix: bool = match self.type_name(first)? {
                Some((_, arity)) => arity > 0,
                None => {
                    !looks_like_variable(first.text())
                        && (first.text().starts_with(char::is_uppercase)
                            || atoms.at(Rule::ty_parenthesis))
                }
            };
            if is_prefix {
                let mut arguments: Vec<TypeId> = Vec::new();
                for atom in atoms {
                    arguments.extend(self.arguments(atom)?);
                }
                return self.named(first, arguments);
            }
        }
        let mut arguments: Vec<TypeId> = self.arguments(first)?;
        for atom in atoms {
            if !is_name(atom) {
                return Err(Error::syntax(
                    atom.span(),
                    "syntax error: expected the name of a type, or `->` or `*` before this",
                ));
            }
            arguments = vec![self.named(atom, arguments)?];
        }
        Ok(arguments[0])
    }

    fn arguments(&mut self, atom: Node) -> Lowered<Vec<TypeId>> {
        match atom.rule() {
            Rule::ty_parenthesis => atom.children().map(|argument| self.ty(argument)).collect(),
            _ => Ok(vec![self.ty(atom)?]),
        }
    }

    fn named(&mut self, node: Node, mut arguments: Vec<TypeId>) -> Lowered<TypeId> {
        let (text, span) = (node.text(), node.span());
        let is_assumed: bool = self.variables.unbound == Unbound::Assumed;
        let bare: bool = arguments.is_empty()
            && !self.variables.standard
            && (self.has_paper_types() || is_assumed);
        let is_bound = |(name, _): &(NameId, TypeId)| &self.tables[*name] == text;
        match self.sense_of(node) {
            Sense::Abstract(row) if arguments.is_empty() => return Ok(row),
            _ if bare && self.variables.explicit.iter().any(is_bound) => {
                return self.type_variable(text, span);
            }
            _ => {}
        }
        let is_variable = |this: &Self| {
            let name: Option<NameId> = this.tables.find_name(text);
            this.is_judged() && name.is_some_and(|name| this.variables.implicit.contains_key(&name))
        };
        let (head, arity): (Head, usize) = match self.type_name(node)? {
            Some(found) => found,
            None if bare && looks_like_variable(text) => return self.type_variable(text, span),
            None if is_assumed && is_variable(self) => {
                let message = format!("{text} is a type variable, and takes no argument");
                return Err(Error::ill_typed(span, message));
            }
            None if is_assumed => (
                Head::Data(self.assume_type(text, arguments.len())),
                arguments.len(),
            ),
            None => return Err(self.unbound_type(text, span)),
        };
        // `_ t` leaves every argument open.
        if let [only] = arguments[..]
            && self.tables[only] == Type::Var(None)
            && self.variables.unbound == Unbound::Scoped
        {
            arguments.extend((1..arity).map(|_| self.tables.variable(None)));
        }
        if arguments.len() != arity {
            let (given, takes) = (arguments.len(), counted(arity, "argument"));
            return Err(Error::ill_typed(
                span,
                format!("the type {text} takes {takes}, and is given {given}"),
            ));
        }
        match head {
            Head::Data(id) if self.tables[id].kind == Kind::Abbreviation => {
                let Declaration {
                    parameters,
                    members,
                    ..
                } = self.tables[id].clone();
                match members.first() {
                    Some(expansion) => {
                        self.substitute(expansion.types[0], &parameters, &arguments, span)
                    }
                    None if self.options.recursive_types && arguments == parameters => {
                        let reserved = || self.tables.variable(None);
                        Ok(*self.variables.unfinished.entry(id).or_insert_with(reserved))
                    }
                    None if self.options.recursive_types => Err(Error::unsupported(
                        span,
                        "an abbreviation that contains itself at other arguments than its parameters",
                    )),
                    None => Err(Error::ill_typed(
                        span,
                        format!("the abbreviation {text} contains itself"),
                    )),
                }
            }
            _ => Ok(self.tables.con(head, arguments)),
        }
    }

    /// `μα. τ`
    fn recursive(&mut self, node: Node) -> Lowered<TypeId> {
        let (count, mut parts) = (self.variables.explicit.len(), node.children());
        let variables: Vec<TypeId> = self.quantify(&mut parts);
        let body: TypeId = self.ty(parts.expect())?;
        self.variables.explicit.truncate(count);
        variables.into_iter().try_fold(body, |body, variable| {
            self.tables.knot(variable, body, node.span())
        })
    }

    /// Whether `τ as 'a` is an equation for inference to solve, as it is in a program's annotation.
    /// In an outline it is how a cyclic type is printed.
    pub(super) fn keeps_aliases(&self) -> bool {
        self.variables.unbound == Unbound::Scoped
            && !(self.is_piecewise && self.options.recursive_types)
    }

    /// `ty`, with each variable that followed an `as` in it standing for its meaning throughout.
    pub(super) fn unaliased(&mut self, mut ty: TypeId) -> Lowered<TypeId> {
        let mut aliases: Vec<(TypeId, TypeId, Span)> = std::mem::take(&mut self.variables.aliases);
        aliases.reverse();
        while let Some((variable, meaning, span)) = aliases.pop() {
            let meaning: TypeId = self.tables.knot(variable, meaning, span)?;
            for within in aliases
                .iter_mut()
                .map(|later| &mut later.1)
                .chain([&mut ty])
            {
                *within = self.substitute(*within, &[variable], &[meaning], span)?;
            }
        }
        Ok(ty)
    }

    /// Replaces variables, within the limit on types.
    pub(super) fn substitute(
        &mut self,
        ty: TypeId,
        from: &[TypeId],
        to: &[TypeId],
        span: Span,
    ) -> Lowered<TypeId> {
        let (image, limit) = (
            self.tables.replaced(ty, from, to),
            self.options.limits.types,
        );
        match self.tables.types.len() < limit {
            true => Ok(image),
            false => Err(limits::passed("types", limit, "expanding this type").at(span)),
        }
    }
}
