//! The signature that someone claims for a program, read in that program's types.
//!
//! A type of the program is in scope from its declaration in the signature, if there is one, and
//! otherwise throughout. A declaration there must agree with the program's.

use super::scope::Meaning;
use super::type_names::TypeConstructor;
use super::{Resolved, Resolver};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::ir::view::TopLevel;
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Head, Member, NameId, Type, TypeId,
};
use crate::syntax::front_end::FrontEnd;
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::{
    Abbreviation, Constructor, Name, Path, Specification, SpecificationKind, TypeDeclaration,
    TypeDefinition, TypeGroup, Typing,
};
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// A `val` of a signature, or a declaration there that is not the program's.
pub(crate) struct Claim {
    /// `-` stands for a bare expression.
    pub name: String,
    /// Its weak variables are free, and all others quantified. An error is this claim's alone.
    pub scheme: Result<TypeId, Error>,
    pub span: Span,
}

/// The program's declarations of one name, and which of them the signature's are about.
struct Namesakes<T> {
    declared: Vec<T>,
    /// How many declarations of the name the signature has still to make.
    stated_later: usize,
}

impl<T> Default for Namesakes<T> {
    fn default() -> Self {
        Self {
            declared: Vec::new(),
            stated_later: 0,
        }
    }
}

impl<T: Clone> Namesakes<T> {
    /// The one that the signature's next declaration is about. Its last is about the program's
    /// last, the one before about the one before, and so on.
    fn take_next(&mut self) -> Option<T> {
        let index: usize = self.declared.len().saturating_sub(self.stated_later);
        self.stated_later = self.stated_later.saturating_sub(1);
        self.declared.get(index).cloned()
    }
}

/// What the phrases of a program declare.
#[derive(Default)]
struct ProgramDeclarations {
    types: FxHashMap<String, Namesakes<DataId>>,
    /// The arguments of each exception.
    exceptions: FxHashMap<String, Namesakes<Vec<TypeId>>>,
}

impl ProgramDeclarations {
    fn new(certificate: &Certificate, signature: &[Specification]) -> Self {
        let mut declarations = Self::default();
        for phrase in &certificate.phrases {
            match certificate.top_level(phrase.term) {
                TopLevel::Types(group) => {
                    for id in group {
                        let name: &str = &certificate[certificate[*id].name];
                        declarations.types(name).declared.push(*id);
                    }
                }
                TopLevel::Exception { name, arguments } => {
                    let namesakes = declarations.exceptions(&certificate[name]);
                    namesakes.declared.push(arguments.to_vec());
                }
                _ => {}
            }
        }
        for specification in signature {
            match specification.kind {
                SpecificationKind::Types(group) => {
                    for declaration in group.declarations {
                        declarations.types(declaration.name.text).stated_later += 1;
                    }
                }
                SpecificationKind::Exception(exception) => {
                    declarations.exceptions(exception.name.text).stated_later += 1;
                }
                _ => {}
            }
        }
        declarations
    }

    fn types(&mut self, name: &str) -> &mut Namesakes<DataId> {
        self.types.entry(name.into()).or_default()
    }

    fn exceptions(&mut self, name: &str) -> &mut Namesakes<Vec<TypeId>> {
        self.exceptions.entry(name.into()).or_default()
    }
}

impl<'o> Resolver<'o> {
    /// Takes up a certificate, with the types and the rigid variables that it assumes in scope.
    pub fn resume(
        front_end: &'static dyn FrontEnd,
        certificate: Certificate,
        options: &'o Options,
    ) -> Self {
        let assumptions = certificate.between(ContextId::EMPTY, certificate.assumptions);
        let assumptions: Vec<Binding> = assumptions.into_iter().cloned().collect();
        let mut resolver = Self::with_tables(front_end, Tables::resume(certificate), options);
        for binding in assumptions {
            match binding {
                Binding::Data(id) => {
                    let name: String = resolver.tables[resolver.tables[id].name].into();
                    resolver.imports.types.insert(name, id);
                    resolver.bind_type_names(&[id]);
                }
                Binding::Meaning(variable, _) => {
                    if let Type::Var(Some(name)) = resolver.tables[variable] {
                        resolver.types.free.insert(name, variable);
                    }
                }
                _ => {}
            }
        }
        resolver
    }

    /// The claims of a signature. A fault in one of them is its own, unless the text is unreadable.
    pub fn claims(&mut self, text: &str) -> Resolved<Vec<Claim>> {
        let arena = Bump::new();
        let signature: &[Specification] = self.front_end.signature(self.source(text), &arena)?;
        let mut program = ProgramDeclarations::new(&self.tables, signature);
        self.bind_unstated_types(&program);
        if !self.policy.allows_redeclaration {
            self.bind_ocaml_numbers(text, &program)?;
        }
        let mut claims: Vec<Claim> = Vec::new();
        for specification in signature {
            let abbreviations: &[Abbreviation] = specification.abbreviations;
            match &specification.kind {
                SpecificationKind::Value(typing) => claims.push(self.claim(typing, abbreviations)),
                SpecificationKind::Assumed(typing) => self.note_assumed(typing, abbreviations)?,
                SpecificationKind::Open(module) => self.open(*module)?,
                SpecificationKind::Types(group) => {
                    claims.extend(self.false_types(group, abbreviations, &mut program));
                }
                SpecificationKind::Exception(exception) => {
                    let own = program.exceptions(exception.name.text).take_next();
                    let checked = self.check_exception(exception, abbreviations, own);
                    claims.extend(refuted("exception", exception.name, checked));
                }
            }
        }
        let mut errors = claims.iter().filter_map(|it| it.scheme.as_ref().err());
        match errors.find(|error| error.kind() != ErrorKind::IllTyped) {
            Some(unreadable) => Err(unreadable.clone()),
            None => Ok(claims),
        }
    }

    fn bind_unstated_types(&mut self, program: &ProgramDeclarations) {
        for namesakes in program.types.values() {
            if namesakes.stated_later == 0 {
                self.bind_type_names(&namesakes.declared);
            }
        }
    }

    /// OCaml writes `t/2` for a standard type that the program's `t` hides, and beside it `t/1`
    /// for the program's. Our own signatures never have both.
    fn bind_ocaml_numbers(&mut self, text: &str, program: &ProgramDeclarations) -> Resolved<()> {
        for (end, _) in text.match_indices("/2") {
            let is_boundary = |sign: char| !sign.is_alphanumeric() && !matches!(sign, '_' | '\'');
            let name: &str = text[..end].rsplit(is_boundary).next().unwrap_or_default();
            let Some(own) = program.types.get(name).and_then(|it| it.declared.last()) else {
                continue;
            };
            self.bind_numbered(name, 1, *own);
            let standard = self.standard_type(&Path::unqualified(name, Span::default()))?;
            if let Some(TypeConstructor {
                head: Head::Data(id),
                ..
            }) = standard
            {
                self.bind_numbered(name, 2, id);
            }
        }
        Ok(())
    }

    fn bind_numbered(&mut self, name: &str, number: usize, id: DataId) {
        let numbered: NameId = self.tables.name(&format!("{name}/{number}"));
        self.scope
            .bind(Namespace::Type, numbered, Meaning::Data(id));
    }

    fn claim(&mut self, typing: &Typing, abbreviations: &[Abbreviation]) -> Claim {
        Claim {
            name: typing.name.into(),
            scheme: self.closed_scheme(&typing.scheme, abbreviations),
            span: typing.scheme.span,
        }
    }

    /// The variables in the type of an assumption are not generalised in the items after it.
    fn note_assumed(&mut self, typing: &Typing, abbreviations: &[Abbreviation]) -> Resolved<()> {
        self.closed_scheme(&typing.scheme, abbreviations)
            .map_err(Error::without_verdict)?;
        self.types.free.extend(self.types.implicit.drain());
        Ok(())
    }

    /// Brings the types of a group into scope, and gives a claim for each that is stated wrongly.
    fn false_types(
        &mut self,
        group: &TypeGroup,
        abbreviations: &[Abbreviation],
        program: &mut ProgramDeclarations,
    ) -> Vec<Claim> {
        let own: Vec<Option<DataId>> = group
            .declarations
            .iter()
            .map(|declaration| program.types(declaration.name.text).take_next())
            .collect();
        let ids: Vec<DataId> = own.iter().flatten().copied().collect();
        if group.is_recursive {
            self.bind_type_names(&ids);
        }
        let mut claims: Vec<Claim> = Vec::new();
        for (declaration, own) in group.declarations.iter().zip(own) {
            let mark: usize = self.scope.mark();
            let checked: Resolved<()> = self.check_type(declaration, abbreviations, own);
            self.scope.leave(mark);
            claims.extend(refuted("type", declaration.name, checked));
        }
        self.bind_type_names(&ids);
        claims
    }

    /// A signature may leave a type abstract. Whatever more it says must be so.
    fn check_type(
        &mut self,
        stated: &TypeDeclaration,
        abbreviations: &[Abbreviation],
        own: Option<DataId>,
    ) -> Resolved<()> {
        let id: DataId = own.ok_or_else(|| wrong("the program declares no such type"))?;
        if stated.parameters.len() != self.tables[id].parameters.len() {
            return Err(wrong("the program gives it another number of parameters"));
        }
        if let TypeDefinition::Abstract = stated.definition {
            return Ok(());
        }
        let stated: Vec<Member> =
            self.members(stated, id, |it| it.bind_abbreviations(abbreviations))?;
        let own: &[Member] = &self.tables[id].members;
        let is_same = |(stated, own): (&Member, &Member)| {
            stated.name == own.name && stated.types == own.types && stated.mutable == own.mutable
        };
        if stated.len() != own.len() || !stated.iter().zip(own).all(is_same) {
            return Err(wrong("the program defines it otherwise"));
        }
        Ok(())
    }

    fn check_exception(
        &mut self,
        stated: &Constructor,
        abbreviations: &[Abbreviation],
        own_arguments: Option<Vec<TypeId>>,
    ) -> Resolved<()> {
        let mark: usize = self.scope.mark();
        let arguments: Resolved<Vec<TypeId>> = self.in_declaration(Vec::new(), |resolver| {
            resolver.bind_abbreviations(abbreviations)?;
            resolver.constructor_arguments(stated)
        });
        self.scope.leave(mark);
        let arguments: Vec<TypeId> = arguments?;
        match own_arguments {
            Some(own) if own == arguments => Ok(()),
            Some(_) => Err(wrong("the program gives it other arguments")),
            None => Err(wrong("the program declares no such exception")),
        }
    }
}

fn wrong(reason: &str) -> Error {
    Error::new(ErrorKind::IllTyped, reason)
}

/// The claim that a declaration makes, if it is wrong. `kind` is its keyword.
fn refuted(kind: &str, name: Name, checked: Resolved<()>) -> Option<Claim> {
    checked.err().map(|error| Claim {
        name: format!("{kind} {}", name.text),
        scheme: Err(error),
        span: name.span,
    })
}
