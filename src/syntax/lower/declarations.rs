//! Declarations of types and exceptions.

use super::annotations::Unbound;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn name_of(declaration: Node<'_>) -> Node<'_> {
    declaration
        .children()
        .find(|part| part.rule() == Rule::name)
        .unwrap_or(declaration)
}

pub(super) fn body_of(declaration: Node<'_>) -> Option<Node<'_>> {
    declaration
        .children()
        .find(|part| matches!(part.rule(), Rule::variants | Rule::fields | Rule::ty))
}

pub(super) fn parameters_of(declaration: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    declaration
        .children()
        .filter(|part| part.rule() == Rule::ty_parameter)
}

/// Every type name below a node.
pub(super) fn mentions<'t>(node: Node<'t>, found: &mut Vec<&'t str>) {
    found.extend((node.rule() == Rule::ty_name).then(|| node.text()));
    node.children()
        .for_each(|child| deep(|| mentions(child, found)));
}

impl Lowering<'_> {
    /// `type … and …`
    pub(super) fn types(&mut self, node: Node) -> Lowered {
        let mut nodes: Nodes = node.children();
        let recursive: bool = nodes.accept(Rule::nonrec).is_none();
        let mut group: Vec<(DataId, Node)> = Vec::new();
        for declaration in nodes {
            let id: DataId = self.announce(declaration, Module::STDLIB)?;
            self.declare_once(self.tables[id].name, name_of(declaration).span(), "type")?;
            group.push((id, declaration));
        }
        if !recursive {
            self.complete(&group, Module::STDLIB)?;
        }
        for (id, _) in &group {
            self.scope
                .bind(Space::Type, self.tables[*id].name, Sense::Data(*id));
        }
        if recursive {
            self.complete(&group, Module::STDLIB)?;
        }
        for (id, _) in &group {
            let space: Space = match self.tables[*id].kind {
                Kind::Variant => Space::Value,
                Kind::Record => Space::Field,
                _ => continue,
            };
            for member in &self.tables[*id].members {
                self.scope.bind(space, member.name, Sense::Member);
            }
        }
        self.term(
            Form::Types(group.iter().map(|(id, _)| *id).collect()),
            [],
            node.span(),
        )
    }

    /// A `.ml` file is one structure, in which OCaml lets no type or exception be declared twice.
    fn declare_once(&mut self, name: NameId, span: Span, kind: &str) -> Lowered<()> {
        match self.declared.insert(name, span) {
            Some(first) if !self.is_paper() => {
                let message = format!("the {kind} {} is declared twice", &self.tables[name]);
                Err(Error::ill_typed(span, message).label(first, "first declared here"))
            }
            _ => Ok(()),
        }
    }

    /// Adds a declaration with its parameters, and no members yet.
    pub(super) fn announce(&mut self, declaration: Node, module: Module) -> Lowered<DataId> {
        let kind: Kind = match body_of(declaration).map(Node::rule) {
            None => Kind::Abstract,
            Some(Rule::variants) => Kind::Variant,
            Some(Rule::fields) => Kind::Record,
            Some(_) => Kind::Abbreviation,
        };
        let mut parameters: Vec<TypeId> = Vec::new();
        let mut seen: FxHashSet<NameId> = FxHashSet::default();
        for parameter in parameters_of(declaration) {
            let mut parts: Nodes = parameter.children();
            parts.accept(Rule::variance);
            let name: Option<NameId> = parts
                .accept(Rule::ty_variable)
                .map(|a| self.tables.name(&a.text()[1..]));
            if name.is_some_and(|name| !seen.insert(name)) {
                return Err(Error::ill_typed(
                    parameter.span(),
                    "this parameter occurs twice",
                ));
            }
            parameters.push(self.tables.variable(name));
        }
        let name: NameId = self
            .tables
            .name(&module.qualify(name_of(declaration).text()));
        // A definition starts with every claim, and its members withdraw them.
        let claims = |sign: char| {
            let claimed =
                |written: Node| kind != Kind::Abstract || written.text().starts_with(sign);
            parameters_of(declaration).map(claimed).collect()
        };
        Ok(self.tables.declaration(Declaration {
            name,
            contravariant: claims('-'),
            parameters,
            covariant: claims('+'),
            kind,
            members: Vec::new(),
        }))
    }

    /// Gives announced declarations their members and their variance.
    pub(super) fn complete(&mut self, group: &[(DataId, Node)], module: Module) -> Lowered<()> {
        let is_short = |(id, _): &&(DataId, Node)| self.tables[*id].kind == Kind::Abbreviation;
        let mut waiting: FxHashMap<&str, (DataId, Node)> = group
            .iter()
            .filter(is_short)
            .map(|d| (name_of(d.1).text(), *d))
            .collect();
        for (id, declaration) in group {
            self.fill(*id, *declaration, module, &mut waiting)?;
        }
        self.settle_variance(group)
    }

    /// Lowers one body, after the `waiting` abbreviations that it mentions.
    fn fill<'t>(
        &mut self,
        id: DataId,
        declaration: Node<'t>,
        module: Module,
        waiting: &mut FxHashMap<&'t str, (DataId, Node<'t>)>,
    ) -> Lowered<()> {
        let Some(body) = body_of(declaration).filter(|_| self.tables[id].members.is_empty()) else {
            return Ok(());
        };
        waiting.remove(name_of(declaration).text());
        let mut mentioned: Vec<&str> = Vec::new();
        mentions(body, &mut mentioned);
        for name in mentioned {
            if let Some((other, declaration)) = waiting.remove(name) {
                deep(|| self.fill(other, declaration, module, waiting))?;
            }
        }
        let named = |row: &TypeId| match self.tables[*row] {
            Type::Var(name) => name.map(|name| (name, *row)),
            _ => None,
        };
        let parameters: Vec<(NameId, TypeId)> = self.tables[id]
            .parameters
            .iter()
            .filter_map(named)
            .collect();
        let members: Vec<Member> = self.body(body, self.tables[id].name, parameters, module)?;
        if let Some(reserved) = self.variables.unfinished.remove(&id) {
            let expansion @ Type::Con(..) = self.tables[members[0].types[0]].clone() else {
                return Err(Error::ill_typed(
                    body.span(),
                    "this abbreviation stands only for itself",
                ));
            };
            self.tables.types[reserved.row()] = expansion;
        }
        self.tables.declarations[id.row()].members = members;
        Ok(())
    }

    /// What follows the `=` of the declaration of `name`.
    pub(super) fn body(
        &mut self,
        body: Node,
        name: NameId,
        parameters: Vec<(NameId, TypeId)>,
        module: Module,
    ) -> Lowered<Vec<Member>> {
        self.closed(parameters, |this| match body.rule() {
            Rule::ty => Ok(vec![Member {
                name,
                types: vec![this.plain_type(body)?],
                mutable: false,
            }]),
            _ => this.members(body, module),
        })
    }

    /// Lowers types that may mention no variable but these.
    pub(super) fn closed<T>(
        &mut self,
        parameters: Vec<(NameId, TypeId)>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let explicit = std::mem::replace(&mut self.variables.explicit, parameters);
        let unbound = std::mem::replace(&mut self.variables.unbound, Unbound::Refused);
        let lowered: T = lower(self);
        (self.variables.explicit, self.variables.unbound) = (explicit, unbound);
        lowered
    }

    /// A type in which the name after an `as` holds in that type alone.
    pub(super) fn plain_type(&mut self, node: Node) -> Lowered<TypeId> {
        let count: usize = self.variables.explicit.len();
        self.bind_aliases(node);
        let ty = self.ty(node);
        self.variables.explicit.truncate(count);
        let is_outer = |variable: TypeId| {
            self.variables
                .explicit
                .iter()
                .any(|(_, row)| *row == variable)
        };
        match self
            .variables
            .aliases
            .iter()
            .find(|alias| !self.options.recursive_types || is_outer(alias.0))
        {
            Some((_, _, span)) => Err(Error::unsupported(
                *span,
                "`as` in a declaration, unless it ties a recursive type",
            )),
            None => self.unaliased(ty?),
        }
    }

    /// Binds each variable that follows an `as` below a node, unless it is bound.
    fn bind_aliases(&mut self, node: Node) {
        for child in node.children() {
            if (node.rule(), child.rule()) == (Rule::ty, Rule::ty_variable) {
                let name: NameId = self.tables.name(&child.text()[1..]);
                if self.variables.explicit.iter().all(|bound| bound.0 != name) {
                    let row: TypeId = self.tables.variable(Some(name));
                    self.variables.explicit.push((name, row));
                }
            }
            deep(|| self.bind_aliases(child));
        }
    }

    fn members(&mut self, body: Node, module: Module) -> Lowered<Vec<Member>> {
        let mut seen: FxHashSet<NameId> = FxHashSet::default();
        let lower = |node: Node| {
            let mut parts: Nodes = node.children();
            let mut member: Member = match (node.rule(), parts.accept(Rule::mutable)) {
                (Rule::variant, _) => self.variant(node)?,
                (_, mutable) => {
                    let name: NameId = self.tables.name(parts.expect().text());
                    Member {
                        name,
                        types: vec![self.plain_type(parts.expect())?],
                        mutable: mutable.is_some(),
                    }
                }
            };
            if !seen.insert(member.name) {
                return Err(Error::ill_typed(
                    node.span(),
                    format!(
                        "{} is declared twice in this type",
                        &self.tables[member.name]
                    ),
                ));
            }
            let full: String = module.qualify(&self.tables[member.name]);
            member.name = self.tables.name(&full);
            Ok(member)
        };
        body.children().map(lower).collect()
    }

    pub(super) fn variant(&mut self, node: Node) -> Lowered<Member> {
        let mut parts: Nodes = node.children();
        let name: NameId = self.tables.name(parts.expect().text());
        let types: Vec<TypeId> = parts
            .map(|argument| self.plain_type(argument))
            .collect::<Lowered<_>>()?;
        Ok(Member {
            name,
            types,
            mutable: false,
        })
    }

    /// Brings an exception into scope.
    pub(super) fn exception(&mut self, node: Node, is_phrase: bool) -> Lowered<Form> {
        let variant: Node = node.children().expect();
        let Member { name, types, .. } = self.closed(Vec::new(), |this| this.variant(variant))?;
        if !self.tables.variables_of(&types).is_empty() {
            return Err(Error::unsupported(
                variant.span(),
                "an exception that carries a locally abstract type",
            ));
        }
        if is_phrase {
            self.declare_once(name, variant.children().expect().span(), "exception")?;
        }
        self.scope.bind(Space::Value, name, Sense::Member);
        Ok(Form::Exception(name, types.into()))
    }
}
