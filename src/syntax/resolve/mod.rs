//! From the syntax tree to core terms, in the same way for every language.
//!
//! One walk does it. Each name is looked up in the `scope`, or else in the prelude, whose item is
//! then added to the assumptions (`names`, `imports`, `constructors`, `built_in`). `open` gives way
//! to full names, sugar goes (`expressions`, `patterns`, `definitions`), and abbreviations are
//! expanded (`types`, `type_names`, `declarations`, `variance`). The variables of annotations get
//! explicit binders (`annotations`, `type_variables`, `implicit_scopes`), `recursion` checks each
//! `let rec`, and `terms` writes the result. The other files serve texts that are no program:
//! `signatures`, `claims` and `pieces`.
//!
//! An unknown value or constructor is no error here. It is left as it is, so that inference can
//! show how far the derivation gets. Nothing here depends on inference, so `verify --source` can
//! repeat it all.

mod annotations;
mod built_in;
mod claims;
mod constructors;
mod declarations;
mod definitions;
mod expressions;
mod implicit_scopes;
mod imports;
mod names;
mod patterns;
mod pieces;
mod recursion;
mod scope;
mod signatures;
mod terms;
mod type_names;
mod type_variables;
mod types;
mod variance;

pub(crate) use claims::Claim;

use super::front_end::{FrontEnd, Policy, Source};
use super::prelude::Namespace;
use super::tree::Primitive;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::{Notes, Program, Tables};
use crate::kernel::certificate::{Binding, ContextId, Generalization, NameId, System, TermId};
use declarations::Declared;
use implicit_scopes::ImplicitScopes;
use imports::Imports;
use scope::{Meaning, Scope};
use std::collections::BTreeMap;
use type_variables::TypeContext;

type Resolved<T> = Result<T, Error>;

/// Few programs have fewer bytes for each term, so the tables are seldom copied as they grow.
const BYTES_A_TERM: usize = 2;

pub(super) struct Resolver<'o> {
    front_end: &'static dyn FrontEnd,
    policy: &'static Policy,
    options: &'o Options,
    /// Whether the texts are the parts of an outline's lines.
    is_outline: bool,

    tables: Tables,
    /// By term, its place.
    spans: Vec<Span>,
    /// By term, the depth of its deepest part. It is filled in once a term could be too deep.
    heights: Vec<u32>,
    notes: Notes,

    scope: Scope,
    /// The variables of the patterns being resolved, which are not in scope yet.
    pattern_variables: Vec<NameId>,
    imports: Imports,
    declared: Declared,
    types: TypeContext,
    implicit_scopes: ImplicitScopes,
    /// The variables among the terms that stand for a primitive.
    primitives: BTreeMap<TermId, Primitive>,
    /// What has been spent of the work limit.
    work: u64,
}

impl<'o> Resolver<'o> {
    /// A resolver with the assumptions of `options` in scope.
    pub fn new(front_end: &'static dyn FrontEnd, options: &'o Options) -> Resolved<Self> {
        let system = System {
            language: options.language.into(),
            generalization: options.generalization.unwrap_or(Generalization::Values),
            recursive_types: options.recursive_types,
        };
        let mut resolver = Self::with_tables(front_end, Tables::new(system), options);
        for text in &options.assumptions {
            resolver
                .assume(text)
                .map_err(|error| error.without_verdict().within("--assume", text))?;
        }
        Ok(resolver)
    }

    fn with_tables(front_end: &'static dyn FrontEnd, tables: Tables, options: &'o Options) -> Self {
        Self {
            front_end,
            policy: front_end.policy(),
            options,
            is_outline: false,
            tables,
            spans: Vec::new(),
            heights: Vec::new(),
            notes: Notes::default(),
            scope: Scope::default(),
            pattern_variables: Vec::new(),
            imports: Imports::default(),
            declared: Declared::default(),
            types: TypeContext::default(),
            implicit_scopes: ImplicitScopes::default(),
            primitives: BTreeMap::new(),
            work: 0,
        }
    }

    /// Parses and resolves a whole program.
    pub fn into_program(mut self, text: &str) -> Resolved<Program> {
        self.tables.terms.reserve(text.len() / BYTES_A_TERM);
        self.spans.reserve(text.len() / BYTES_A_TERM);
        Ok(Program {
            phrases: self.phrases(text)?,
            tables: self.tables,
            spans: self.spans,
            notes: self.notes,
        })
    }

    pub fn into_tables(self) -> Tables {
        self.tables
    }

    fn phrases(&mut self, text: &str) -> Resolved<Vec<TermId>> {
        let mut bound_keywords: Vec<&str> = self.front_end.soft_keywords().to_vec();
        bound_keywords.retain(|word| self.meaning_of(Namespace::Value, word) == Meaning::Variable);
        let source = Source {
            bound_keywords: &bound_keywords,
            ..self.source(text)
        };
        let front_end: &dyn FrontEnd = self.front_end;
        let mut terms: Vec<TermId> = Vec::new();
        front_end.program(source, &mut |phrase| {
            terms.extend(self.phrase(phrase)?);
            Ok(())
        })?;
        Ok(terms)
    }

    /// A text with no expression in it, for the front end to parse.
    fn source<'t>(&self, text: &'t str) -> Source<'t>
    where
        'o: 't,
    {
        Source {
            text,
            options: self.options,
            bound_keywords: &[],
            is_outline: self.is_outline,
        }
    }

    /// Adds to the context in which the program is typed.
    fn add_assumption(&mut self, binding: Binding) {
        let parent: ContextId = self.tables.assumptions;
        self.tables.assumptions = self.tables.context(parent, binding);
    }
}
