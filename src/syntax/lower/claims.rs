//! The signature that another tool claims for a program, read in that program's types.

use super::declarations::{body_of, mentions, name_of, parameters_of};
use super::*;
use crate::base::error::ErrorKind;
use rustc_hash::FxHashMap;

/// A `val` of a signature, or a declaration there that is not the program's.
pub(crate) struct Claim {
    /// `-` stands for a bare expression.
    pub name: String,
    /// Its weak variables are free, and all others quantified. An error is this claim's alone.
    pub scheme: Result<TypeId, Error>,
    pub span: Span,
}

/// What a program's phrases declare.
#[derive(Default)]
struct Declared {
    types: FxHashMap<NameId, DataId>,
    exceptions: FxHashMap<NameId, Box<[TypeId]>>,
}

impl<'o> Lowering<'o> {
    /// Takes up a certificate, with the types that it assumes in scope.
    pub fn resume(certificate: Certificate, options: &'o Options) -> Self {
        let mut this = Self::with(Tables::resume(certificate), options);
        for binding in this.tables.between(Tables::EMPTY, this.tables.assumptions) {
            if let Binding::Data(id) = *binding {
                let name: NameId = this.tables[id].name;
                this.scope.bind(Space::Type, name, Sense::Data(id));
                this.scope.types.insert(this.tables[name].into(), id);
            }
        }
        this
    }

    /// OCaml writes `t/2` for a standard type that the program's `t` hides, and beside it `t/1`
    /// for the program's. Our own signatures never have both.
    fn number_as_ocaml(&mut self, items: Nodes, declared: &Declared) {
        let mut names: Vec<&str> = Vec::new();
        items.for_each(|item| mentions(item, &mut names));
        for name in names.iter().filter_map(|name| name.strip_suffix("/2")) {
            if let Some(own) = declared.types.get(&self.tables.name(name)) {
                for (number, sense) in [(1, Sense::Data(*own)), (2, Sense::Opened(Module::STDLIB))]
                {
                    let numbered: NameId = self.tables.name(&format!("{name}/{number}"));
                    self.scope.bind(Space::Type, numbered, sense);
                }
            }
        }
    }

    /// A type of the program is in scope from its declaration in the signature, if there is one,
    /// and otherwise throughout.
    pub fn claims(&mut self, items: Nodes) -> Lowered<Vec<Claim>> {
        let declared: Declared = self.declared();
        let mut unstated: FxHashMap<NameId, DataId> = declared.types.clone();
        for group in items.filter(|item| item.rule() == Rule::types) {
            for declaration in group.children() {
                unstated.remove(&self.tables.name(name_of(declaration).text()));
            }
        }
        for (name, id) in unstated {
            self.scope.bind(Space::Type, name, Sense::Data(id));
        }
        if !self.is_paper() {
            self.number_as_ocaml(items, &declared);
        }
        let mut claims: Vec<Claim> = Vec::new();
        for item in items {
            let mut parts: Nodes = item.children();
            match item.rule() {
                Rule::open => self.open(parts.expect())?,
                Rule::types => claims.extend(self.claimed_types(parts, &declared)),
                Rule::exception => {
                    let variant: Node = parts.expect();
                    let checked = self.same_exception(variant, &declared);
                    claims.extend(refuted("exception", variant.children().expect(), checked));
                }
                Rule::value | Rule::external => {
                    let is_bare: bool = parts.at(Rule::scheme);
                    let name: &str = if is_bare { "-" } else { parts.expect().text() };
                    let ty: Node = parts.expect();
                    claims.push(Claim {
                        name: name.into(),
                        scheme: self.closed_scheme(ty),
                        span: ty.span(),
                    });
                }
                _ => {}
            }
        }
        let mut errors = claims
            .iter()
            .filter_map(|claim| claim.scheme.as_ref().err());
        match errors.find(|error| error.kind() != ErrorKind::IllTyped) {
            Some(unreadable) => Err(unreadable.clone()),
            None => Ok(claims),
        }
    }

    fn declared(&self) -> Declared {
        let mut declared = Declared::default();
        for term in self
            .tables
            .phrases
            .iter()
            .map(|phrase| &self.tables[phrase.term])
        {
            match &term.form {
                Form::Types(ids) => declared
                    .types
                    .extend(ids.iter().map(|id| (self.tables[*id].name, *id))),
                Form::Exception(name, types) if term.is_definition() => {
                    declared.exceptions.insert(*name, types.clone());
                }
                _ => {}
            }
        }
        declared
    }

    fn claimed_types(&mut self, mut group: Nodes, declared: &Declared) -> Vec<Claim> {
        let recursive: bool = group.accept(Rule::nonrec).is_none();
        let own = |this: &mut Self, declaration: Node| {
            let name: NameId = this.tables.name(name_of(declaration).text());
            declared.types.get(&name).map(|id| (name, *id))
        };
        let bind = |this: &mut Self| {
            for declaration in group {
                if let Some((name, id)) = own(this, declaration) {
                    this.scope.bind(Space::Type, name, Sense::Data(id));
                }
            }
        };
        if recursive {
            bind(self);
        }
        let check = |declaration: Node| {
            let checked = match own(self, declaration) {
                Some((_, id)) => self.same_declaration(declaration, id),
                None => Err(wrong("the program declares no such type")),
            };
            refuted("type", name_of(declaration), checked)
        };
        let claims: Vec<Claim> = group.filter_map(check).collect();
        bind(self);
        claims
    }

    /// A signature may leave a type abstract. Whatever more it says must be so.
    fn same_declaration(&mut self, declaration: Node, id: DataId) -> Lowered<()> {
        let own: Declaration = self.tables[id].clone();
        let written: Vec<Node> = parameters_of(declaration).collect();
        if written.len() != own.parameters.len() {
            return Err(wrong("the program gives it another number of parameters"));
        }
        let Some(body) = body_of(declaration) else {
            return Ok(());
        };
        let named = |(parameter, row): (&Node, &TypeId)| {
            let variable: Node = parameter
                .children()
                .find(|part| part.rule() == Rule::ty_variable)?;
            Some((self.tables.name(&variable.text()[1..]), *row))
        };
        let parameters = written
            .iter()
            .zip(&own.parameters)
            .filter_map(named)
            .collect();
        let theirs: Vec<Member> = self.body(body, own.name, parameters, Module::STDLIB)?;
        let same = |(a, b): (&Member, &Member)| {
            (a.name, &a.types, a.mutable) == (b.name, &b.types, b.mutable)
        };
        match theirs.len() == own.members.len() && theirs.iter().zip(&own.members).all(same) {
            true => Ok(()),
            false => Err(wrong("the program defines it otherwise")),
        }
    }

    fn same_exception(&mut self, variant: Node, declared: &Declared) -> Lowered<()> {
        let theirs: Member = self.closed(Vec::new(), |this| this.variant(variant))?;
        match declared.exceptions.get(&theirs.name) {
            Some(own) if own[..] == theirs.types => Ok(()),
            Some(_) => Err(wrong("the program gives it other arguments")),
            None => Err(wrong("the program declares no such exception")),
        }
    }
}

fn wrong(reason: &str) -> Error {
    Error::new(ErrorKind::IllTyped, reason)
}

fn refuted(kind: &str, name: Node, checked: Lowered<()>) -> Option<Claim> {
    checked.err().map(|error| Claim {
        name: format!("{kind} {}", name.text()),
        scheme: Err(error),
        span: name.span(),
    })
}
