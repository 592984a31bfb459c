//! What each name means where it stands, and the import of the prelude's items on first use.

use super::*;
use crate::base::wording::near_miss;
use crate::syntax::prelude::is_standard_exception;
use crate::syntax::tree::Tree;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Sense {
    /// Nothing that the program has said: the prelude's item of this name, if there is one.
    #[default]
    Standard,
    Variable,
    /// A constructor, an exception or a field that the program declared.
    Member,
    Data(DataId),
    /// A locally abstract type.
    Abstract(TypeId),
    Opened(Module),
}

#[derive(Default)]
pub(super) struct Scope {
    /// By name and space.
    senses: Vec<[Sense; 3]>,
    /// What each binding in force hides.
    hidden: Vec<(NameId, Space, Sense)>,
    /// By name, whether the assumptions have that value or exception.
    imported: Vec<bool>,
    /// The prelude's declarations among the assumptions, by name.
    pub types: FxHashMap<String, DataId>,
}

impl Scope {
    pub fn reserve(&mut self, names: usize) {
        self.senses.reserve(names);
        self.hidden.reserve(names);
    }

    pub fn sense(&self, space: Space, name: NameId) -> Sense {
        self.senses
            .get(name.row())
            .map_or(Sense::Standard, |senses| senses[space as usize])
    }

    #[inline]
    pub fn bind(&mut self, space: Space, name: NameId, sense: Sense) {
        if self.senses.len() <= name.row() {
            self.senses.resize(name.row() + 64, Default::default());
        }
        let old = std::mem::replace(&mut self.senses[name.row()][space as usize], sense);
        self.hidden.push((name, space, old));
    }

    /// Binds a name that no `leave` unbinds.
    pub fn bind_for_good(&mut self, space: Space, name: NameId, sense: Sense) {
        self.bind(space, name, sense);
        self.hidden.pop();
    }

    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// Ends every binding made since `mark`.
    pub fn leave(&mut self, mark: usize) {
        for (name, space, old) in self.hidden.drain(mark..).rev() {
            self.senses[name.row()][space as usize] = old;
        }
    }

    fn is_imported(&self, name: NameId) -> bool {
        self.imported.get(name.row()) == Some(&true)
    }

    fn set_imported(&mut self, name: NameId) {
        self.imported
            .resize(self.imported.len().max(name.row() + 1), false);
        self.imported[name.row()] = true;
    }
}

impl Lowering<'_> {
    /// The modules whose names need no path, the one that prevails first.
    pub(super) fn pervasive(&self) -> &'static [Module] {
        if self.is_paper() {
            &[Module::PAPER, Module::STDLIB]
        } else {
            &[Module::STDLIB]
        }
    }

    pub(super) fn module(&self, path: &str, span: Span) -> Lowered<Module> {
        Module::find(path).ok_or_else(|| {
            // Sys, Set and Map are one letter from nothing here but Seq, so short names get no guess.
            let guess = near_miss(path, Module::all().map(Module::name));
            match guess.filter(|guess| guess.len() > 3 && !["Stream", "Lexing"].contains(&path)) {
                Some(guess) => Error::ill_typed(span, format!("unbound module {path}"))
                    .note(format!("did you mean {guess}?")),
                None if matches!(path, "Printf" | "Format" | "Scanf") => Error::unsupported(
                    span,
                    &format!("format strings, and with them the module {path}"),
                ),
                None => {
                    Error::unsupported(span, &format!("the module {path}, which the prelude lacks"))
                }
            }
        })
    }

    pub(super) fn open(&mut self, path: Node) -> Lowered<()> {
        let module: Module = self.module(path.text(), path.span())?;
        if Module::all().all(|complete| complete != module) {
            return Err(Error::unsupported(
                path.span(),
                &format!("the module {}, which the prelude lacks", path.text()),
            ));
        }
        for space in [Space::Value, Space::Field, Space::Type] {
            let lacking = module.lacking().filter(|_| space == Space::Value);
            for name in module.items(space).map(|(name, _)| name).chain(lacking) {
                let name: NameId = self.tables.name(name);
                if module != Module::STDLIB || self.scope.sense(space, name) != Sense::Standard {
                    self.scope.bind(space, name, Sense::Opened(module));
                }
            }
        }
        Ok(())
    }

    /// The name under which the certificate knows a value, constructor or field. One that exists
    /// nowhere keeps its name, and `found` is then false.
    pub(super) fn resolve(
        &mut self,
        space: Space,
        text: &str,
        span: Span,
    ) -> Lowered<(NameId, bool)> {
        let name: NameId = self.tables.name(text);
        self.resolve_name(space, name, text, span)
    }

    fn resolve_name(
        &mut self,
        space: Space,
        name: NameId,
        text: &str,
        span: Span,
    ) -> Lowered<(NameId, bool)> {
        let (module, short): (Module, &str) = match self.scope.sense(space, name) {
            Sense::Opened(module) => (module, text),
            Sense::Standard if space == Space::Value && self.scope.is_imported(name) => {
                return Ok((name, true));
            }
            Sense::Standard => match split_path(text) {
                ("", _) => {
                    let has =
                        |module: &&Module| module.item(space, text).is_some() || module.lacks(text);
                    match self.pervasive().iter().find(has) {
                        Some(module) => {
                            return self
                                .import(*module, space, text, text, span)
                                .map(|x| (x, true));
                        }
                        None => return Ok((name, false)),
                    }
                }
                (path, short) => (self.module(path, span)?, short),
            },
            // The expected type may yet choose the standard exception that this constructor hides.
            Sense::Member if is_standard_exception(text) && !self.declared.contains_key(&name) => {
                self.import(Module::STDLIB, space, text, text, span)?;
                return Ok((name, true));
            }
            _ => return Ok((name, true)),
        };
        let full: String = format!("{}.{short}", module.name());
        self.import(module, space, short, &full, span)
            .map(|x| (x, true))
    }

    /// Adds a module's item to the assumptions. A value or an exception is named `full` there.
    fn import(
        &mut self,
        module: Module,
        space: Space,
        short: &str,
        full: &str,
        span: Span,
    ) -> Lowered<NameId> {
        if let Some(name) = self
            .tables
            .find_name(full)
            .filter(|x| space == Space::Value && self.scope.is_imported(*x))
        {
            return Ok(name);
        }
        // Option and Result repeat the constructors of the types that they abbreviate.
        let module: Module = match (module.name(), short) {
            ("Option", "None" | "Some") | ("Result", "Ok" | "Error") => Module::STDLIB,
            _ => module,
        };
        let Some(line) = module.item(space, short) else {
            return Err(missing(module, space, short, span));
        };
        if line.starts_with("type") {
            self.import_type(module, line)?;
            let name: NameId = self.tables.name(&module.qualify(short));
            if space == Space::Value {
                self.scope.set_imported(name);
            }
            return Ok(name);
        }
        let name: NameId = self.tables.name(full);
        let binding: Binding = self.standard_item(line, |this, item| {
            let mut parts: Nodes = item.children();
            match (item.rule(), parts.expect()) {
                (Rule::exception, variant) => Ok(Binding::Exception(
                    name,
                    this.variant(variant)?.types.into(),
                )),
                _ => Ok(Binding::Constant(name, this.closed_scheme(parts.expect())?)),
            }
        })?;
        self.assumption(binding);
        self.scope.set_imported(name);
        Ok(name)
    }

    /// Adds the declaration on a line of a module to the assumptions, unless it is there.
    pub(super) fn import_type(&mut self, module: Module, line: &str) -> Lowered<DataId> {
        let head: &str = line.split(" = ").next().unwrap_or(line);
        let name: String = module.qualify(head.rsplit(' ').next().unwrap_or(head));
        if let Some(id) = self.scope.types.get(&name) {
            return Ok(*id);
        }
        self.standard_item(line, |this, item| {
            let declaration: Node = item.children().expect();
            let id: DataId = this.announce(declaration, module)?;
            this.scope.types.insert(name, id);
            this.assumption(Binding::Data(id));
            this.complete(&[(id, declaration)], module).map(|()| id)
        })
    }

    /// Lowers a line of the prelude, which sees nothing that the program has bound.
    fn standard_item<T>(
        &mut self,
        line: &str,
        lower: impl FnOnce(&mut Self, Node) -> Lowered<T>,
    ) -> Lowered<T> {
        let tree = Tree::parse(Rule::signature, line, &Default::default())?;
        let standard = annotations::Variables::standard();
        let outer = std::mem::replace(&mut self.variables, standard);
        let lowered = lower(self, tree.items().expect());
        self.variables = outer;
        lowered
    }

    /// Imports every item of the prelude whose name a certificate's assumptions use.
    pub fn import_like(&mut self, certificate: &Certificate) {
        let nowhere = Span::default();
        for binding in certificate.between(Tables::EMPTY, certificate.assumptions) {
            // A name that the prelude lacks stays missing, which is what the caller looks for.
            let _ = match binding {
                Binding::Constant(x, _) | Binding::Variable(x, _) | Binding::Exception(x, _) => {
                    self.resolve(Space::Value, &certificate[*x], nowhere)
                        .map(drop)
                }
                Binding::Data(id) => self
                    .standard_type(&certificate[certificate[*id].name], nowhere)
                    .map(drop),
                _ => Ok(()),
            };
        }
    }

    /// A variable in an expression. Under `--open`, an unknown one becomes an assumption.
    pub(super) fn variable(&mut self, text: &str, span: Span) -> Lowered {
        let name: NameId = self.tables.name(text);
        let (name, found) = match self.scope.sense(Space::Value, name) {
            Sense::Variable => (name, true),
            _ => self.resolve_name(Space::Value, name, text, span)?,
        };
        if !found && self.options.open {
            let unknown: TypeId = self.tables.variable(None);
            self.assumption(Binding::Variable(name, unknown));
            self.scope.set_imported(name);
        }
        self.mention(name, span)
    }

    /// The constructor that a capitalised name stands for. Papers also use such names as variables.
    pub(super) fn constructor(&mut self, node: Node) -> Lowered<Option<NameId>> {
        let (name, found) = self.resolve(Space::Value, node.text(), node.span())?;
        let hypothesis = self.options.open
            && self.scope.is_imported(name)
            && !node.text().contains('.')
            && Module::STDLIB.item(Space::Value, node.text()).is_none();
        let variable: bool = match self.scope.sense(Space::Value, name) {
            Sense::Variable => true,
            Sense::Standard => self.is_paper() && (!found || hypothesis),
            _ => false,
        };
        Ok((!variable).then_some(name))
    }

    pub(super) fn field(&mut self, label: Node) -> Lowered<NameId> {
        self.resolve(Space::Field, label.text(), label.span())
            .map(|(name, _)| name)
    }

    /// Brings into scope the pattern variables collected since there were `count` of them.
    pub(super) fn bind_from(&mut self, count: usize) {
        for name in self.bound.drain(count..) {
            self.scope.bind(Space::Value, name, Sense::Variable);
        }
    }
}

/// Why a module has no such item.
pub(super) fn missing(module: Module, space: Space, short: &str, span: Span) -> Error {
    let name: String = module.qualify(short);
    if module.lacks(short) {
        let why: &str = match module {
            Module::STDLIB => "it needs format strings",
            _ if module.lacking().next().is_some() => "it has labelled arguments",
            _ => "the prelude lacks its module",
        };
        return Error::unsupported(span, &format!("the standard value {name}, since {why}"));
    }
    let kind: &str = match space {
        Space::Value if short.starts_with(char::is_uppercase) => "constructor",
        Space::Value => "value",
        Space::Field => "field",
        Space::Type => "type",
    };
    let error = Error::ill_typed(span, format!("unbound {kind} {name}"));
    match near_miss(short, module.items(space).map(|(name, _)| name)) {
        Some(guess) => error.note(format!("did you mean {}?", module.qualify(guess))),
        None => error.note("the prelude is that of OCaml 4.13"),
    }
}
