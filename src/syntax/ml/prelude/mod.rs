//! The standard library of OCaml 4.13, and what papers add to it.
//!
//! The `.mli` files are the signatures, `modules` finds a name in them, and this file says what a
//! name means, or why it means nothing.

pub(super) mod modules;

use super::dialect::Dialect;
use super::parser;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::wording::near_miss;
use crate::ir::names::{BUILT_IN_TYPES, built_in_type, split_path};
use crate::syntax::front_end::Source;
use crate::syntax::prelude::{
    Entry, Export, ModuleId, Namespace, Prelude, Query, Reading, Standard,
};
use crate::syntax::tree::{
    Constructor, FieldDeclaration, Name, Path, Primitive, SpecificationKind, TypeDeclaration,
    TypeDefinition, TypeGroup,
};
use bumpalo::Bump;
use modules::{Module, declared_type};

pub(super) struct MlPrelude {
    /// The modules whose names need no path, the one that prevails first.
    pervasive: &'static [Module],
    /// Whether it has `Nat`, `List`, `+` and the like.
    has_paper_types: bool,
}

pub(super) const PAPER: MlPrelude = MlPrelude {
    pervasive: &[Module::PAPER, Module::STDLIB],
    has_paper_types: true,
};

pub(super) const OCAML: MlPrelude = MlPrelude {
    pervasive: &[Module::STDLIB],
    has_paper_types: false,
};

pub(super) const OCAML_WITH_PAPER_TYPES: MlPrelude = MlPrelude {
    has_paper_types: true,
    ..OCAML
};

impl MlPrelude {
    fn find_pervasive_type(&self, query: Query) -> Result<Option<Standard>, Error> {
        if let Some(built_in) = built_in_type(query.name) {
            return Ok(Some(Standard::BuiltInType {
                head: built_in.head,
                arity: built_in.arity,
            }));
        }
        match query.name {
            "+" if self.has_paper_types => Ok(item(Module::PAPER, Namespace::Type, "sum")),
            "+" => Err(Error::syntax(
                query.span,
                "syntax error: OCaml has no `+` between types",
            )),
            "format" | "format4" | "format6" => {
                Err(Error::unsupported(query.span, "format strings"))
            }
            name => Ok(item(Module::STDLIB, Namespace::Type, name)),
        }
    }

    fn find_pervasive(&self, query: Query) -> Result<Option<Standard>, Error> {
        for module in self.pervasive {
            if let Some(standard) = item(*module, query.namespace, query.name) {
                return Ok(Some(standard));
            }
            if let Some(error) = lacking(*module, query) {
                return Err(error);
            }
        }
        Ok(None)
    }
}

impl Prelude for MlPrelude {
    fn find(&self, query: Query) -> Result<Option<Standard>, Error> {
        match query.module {
            Some(id) => find_in_module(Module::from_id(id), query).map(Some),
            None if query.namespace == Namespace::Type => self.find_pervasive_type(query),
            None => self.find_pervasive(query),
        }
    }

    fn read<'a>(&self, request: Reading<'a>) -> Result<SpecificationKind<'a>, Error> {
        let Reading { entry, arena, .. } = request;
        let source = Source {
            text: entry.line,
            options: request.options,
            bound_keywords: &[],
            is_outline: false,
        };
        Ok(
            match parser::signature(Dialect::Ocaml, source, arena)?[0].kind {
                SpecificationKind::Types(group) => {
                    let declaration = with_full_names(group.declarations[0], &entry.name, arena);
                    SpecificationKind::Types(TypeGroup {
                        declarations: arena.alloc([declaration]),
                        ..group
                    })
                }
                other => other,
            },
        )
    }

    fn names(&self, namespace: Namespace) -> Vec<&'static str> {
        let mut names: Vec<&str> = Vec::new();
        if namespace == Namespace::Type {
            names.extend(Module::STDLIB.names(namespace));
            names.extend(BUILT_IN_TYPES.map(|built_in| built_in.name));
        } else {
            names.extend(self.pervasive.iter().flat_map(|it| it.names(namespace)));
        }
        names
    }

    fn usual_type_name<'t>(&self, name: &'t str) -> &'t str {
        match name {
            "Int32.t" => "int32",
            "Int64.t" => "int64",
            "Nativeint.t" => "nativeint",
            "Unit.t" => "unit",
            _ if !self.has_paper_types => name,
            "Nat" | "nat" | "Int" | "Integer" => "int",
            "Bool" | "Boolean" => "bool",
            "Unit" => "unit",
            "String" => "string",
            "Char" => "char",
            "Float" | "Real" => "float",
            "List" => "list",
            "Ref" => "ref",
            "Array" => "array",
            "Option" => "option",
            _ => name,
        }
    }

    fn module(&self, parent: Option<ModuleId>, path: Name) -> Result<ModuleId, Error> {
        let full_path: String = match parent {
            Some(parent) => Module::from_id(parent).qualify(path.text),
            None => path.text.into(),
        };
        match Module::find(&full_path) {
            Some(module) => Ok(module.id()),
            None => Err(unknown_module(&full_path, path.span)),
        }
    }

    fn exports(&self, id: ModuleId, span: Span) -> Result<Vec<Export>, Error> {
        let module = Module::from_id(id);
        if !module.is_complete() {
            return Err(lacking_module(module.name(), span));
        }
        let mut exports: Vec<Export> = Vec::new();
        let mut export = |namespace: Namespace, names: Vec<&'static str>| {
            let exported = names.into_iter().filter(|name| module.exports(name));
            exports.extend(exported.map(|name| Export {
                namespace,
                name,
                is_pervasive: module == Module::STDLIB,
            }));
        };
        export(Namespace::Value, module.names(Namespace::Value).collect());
        // A value that the prelude lacks must still hide its namesake.
        export(Namespace::Value, module.lacking_values().collect());
        export(Namespace::Value, module.repeated_constructors().to_vec());
        export(Namespace::Field, module.names(Namespace::Field).collect());
        export(Namespace::Type, module.names(Namespace::Type).collect());
        export(Namespace::Module, module.submodules());
        Ok(exports)
    }

    fn qualified_names(&self, namespace: Namespace, name: &str) -> Vec<String> {
        let homes = Module::all().filter(|module| module.line(namespace, name).is_some());
        homes.map(|module| module.qualify(name)).collect()
    }

    fn path_of<'t>(&self, name: &'t str) -> Path<'t> {
        let (_, last_name) = split_path(name);
        Path {
            text: name,
            name_start: name.len() - last_name.len(),
            span: Span::default(),
        }
    }
}

/// What a name of a module's signature stands for. A value or an exception has its bare name.
fn item(module: Module, namespace: Namespace, name: &str) -> Option<Standard> {
    let line: &str = module.line(namespace, name)?;
    let Some(type_name) = declared_type(line) else {
        let name: String = name.into();
        if line.starts_with("exception") {
            return Some(Standard::Exception(Entry { name, line }));
        }
        let primitive: Option<Primitive> = primitive(&name);
        let entry = Entry { name, line };
        return Some(Standard::Value { entry, primitive });
    };
    let owner = Entry {
        name: module.qualify(type_name),
        line,
    };
    if namespace == Namespace::Type {
        return Some(Standard::Type(owner));
    }
    let name: String = module.qualify(name);
    Some(Standard::Member { name, owner })
}

fn primitive(name: &str) -> Option<Primitive> {
    match name {
        "ref" => Some(Primitive::MakeReference),
        "@@" => Some(Primitive::Apply),
        "|>" => Some(Primitive::ReverseApply),
        _ => None,
    }
}

fn find_in_module(module: Module, query: Query) -> Result<Standard, Error> {
    let Query {
        namespace, name, ..
    } = query;
    if namespace == Namespace::Value && module.repeated_constructors().contains(&name) {
        return Ok(item(Module::STDLIB, namespace, name).unwrap_or(Standard::BuiltInConstructor));
    }
    let Some(mut standard) = item(module, namespace, name).filter(|_| module.exports(name)) else {
        return Err(lacking(module, query).unwrap_or_else(|| unbound(module, query)));
    };
    // Even `Stdlib.succ` keeps its path, since the program may have a `succ` of its own.
    if let Standard::Value { entry, .. } | Standard::Exception(entry) = &mut standard {
        entry.name = format!("{}.{name}", module.name());
    }
    Ok(standard)
}

/// A declaration of the type `full_name`, with the path of its module before each of its names.
fn with_full_names<'a>(
    declaration: TypeDeclaration<'a>,
    full_name: &'a str,
    arena: &'a Bump,
) -> TypeDeclaration<'a> {
    let prefix: &str = full_name.strip_suffix(declaration.name.text).unwrap_or("");
    let qualify = |name: Name| Name {
        text: arena.alloc_str(&[prefix, name.text].concat()),
        span: name.span,
    };
    let definition: TypeDefinition = match declaration.definition {
        TypeDefinition::Variant(constructors) => {
            let renamed = constructors.iter().map(|constructor| Constructor {
                name: qualify(constructor.name),
                ..*constructor
            });
            TypeDefinition::Variant(arena.alloc_slice_fill_iter(renamed))
        }
        TypeDefinition::Record(fields) => {
            let renamed = fields.iter().map(|field| FieldDeclaration {
                name: qualify(field.name),
                ..*field
            });
            TypeDefinition::Record(arena.alloc_slice_fill_iter(renamed))
        }
        other => other,
    };
    let name = Name {
        text: full_name,
        ..declaration.name
    };
    TypeDeclaration {
        name,
        definition,
        ..declaration
    }
}

/// The refusal of a name that OCaml's module has, or may have, and the prelude's does not.
fn lacking(module: Module, query: Query) -> Option<Error> {
    let is_listed: bool = query.namespace == Namespace::Value
        && module.lacking_values().any(|name| name == query.name);
    let reason: &str = match module {
        _ if !module.is_complete() => "the prelude lacks its module",
        _ if !is_listed => return None,
        Module::STDLIB => "it needs format strings",
        _ => "it has labelled arguments",
    };
    let name: String = module.qualify(query.name);
    let construct = format!("the standard value {name}, since {reason}");
    Some(Error::unsupported(query.span, &construct))
}

fn unbound(module: Module, query: Query) -> Error {
    let kind: &str = match query.namespace {
        Namespace::Value if query.name.starts_with(char::is_uppercase) => "constructor",
        Namespace::Value => "value",
        Namespace::Field => "field",
        Namespace::Type => "type",
        Namespace::Module => "module",
    };
    let error = |name: &str| Error::ill_typed(query.span, format!("unbound {kind} {name}"));
    if !module.exports(query.name) {
        let note = format!("{} belongs to the language, and needs no path", query.name);
        return error(&format!("{}.{}", module.name(), query.name)).note(note);
    }
    let note: String = match near_miss(query.name, module.names(query.namespace)) {
        Some(guess) => format!("did you mean {}?", module.qualify(guess)),
        None => "the prelude is that of OCaml 4.13".into(),
    };
    error(&module.qualify(query.name)).note(note)
}

/// A module that the prelude lacks gets no verdict, unless it is plainly a misspelling.
fn unknown_module(path: &str, span: Span) -> Error {
    if matches!(path, "Printf" | "Format" | "Scanf") {
        let construct = format!("format strings, and with them the module {path}");
        return Error::unsupported(span, &construct);
    }
    // OCaml has modules that are close to ours: Set to Seq, Stream to String.
    let is_real: bool = matches!(path, "Stream" | "Lexing");
    match near_miss(path, Module::all().map(Module::name)) {
        Some(guess) if guess.len() > 3 && !is_real => {
            Error::ill_typed(span, format!("unbound module {path}"))
                .note(format!("did you mean {guess}?"))
        }
        _ => lacking_module(path, span),
    }
}

fn lacking_module(path: &str, span: Span) -> Error {
    Error::unsupported(span, &format!("the module {path}, which the prelude lacks"))
}
