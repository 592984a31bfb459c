//! The parse tree to the kernel's terms.
//!
//! Sugar goes, `open` is replaced by full names, and abbreviations are expanded. An unknown value
//! or constructor is left as it is, so that inference can show how far the derivation gets.

mod annotations;
mod claims;
mod declarations;
mod definitions;
mod expressions;
mod functions;
mod names;
mod patterns;
mod pieces;
mod rows;
mod signatures;
mod type_names;
mod types;
mod variance;

pub(crate) use claims::Claim;

use super::prelude::{Module, Space};
use super::tree::{Node, Nodes, Rule, too_deep};
use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::base::stack::deeper;
use crate::base::stack::is_stack_low;
use crate::base::wording::counted;
use crate::ir::Tables;
use crate::ir::names::split_path;
use crate::kernel::certificate::{
    Binding, Certificate, DataId, Declaration, Form, Generalization, Head, Kind, Member, NameId,
    System, Term, TermId, Type, TypeId,
};
use names::Sense;

type Lowered<T = TermId> = Result<T, Error>;

pub(super) struct Lowering<'o> {
    options: &'o Options,
    tables: Tables,
    spans: Vec<Span>,
    /// By term, the depth of its deepest part. It is filled in once a term could be too deep.
    heights: Vec<u32>,
    scope: names::Scope,
    variables: annotations::Variables,
    rows: rows::Rows,
    /// The variables of the patterns being lowered, which are not in scope yet.
    bound: Vec<NameId>,
    /// The types and exceptions that the program has declared, with their places.
    declared: rustc_hash::FxHashMap<NameId, Span>,
    /// What has been spent of the work limit.
    work: u64,
    /// Whether the text is a piece of an outline.
    is_piecewise: bool,
}

impl<'o> Lowering<'o> {
    pub fn new(options: &'o Options) -> Lowered<Self> {
        let system = System {
            language: options.language.into(),
            generalization: Generalization::Values,
            recursive_types: options.recursive_types,
        };
        let mut lowering = Self::with(Tables::new(system), options);
        for assumption in &options.assumptions {
            super::read(Rule::assumptions, assumption, options, |tree| {
                lowering.assume(tree.items())
            })
            .map_err(|error| error.without_verdict().within("--assume", assumption))?;
        }
        Ok(lowering)
    }

    fn with(tables: Tables, options: &'o Options) -> Self {
        Self {
            options,
            tables,
            spans: Vec::new(),
            heights: Vec::new(),
            scope: Default::default(),
            variables: Default::default(),
            rows: Default::default(),
            bound: Vec::new(),
            declared: Default::default(),
            work: 0,
            is_piecewise: false,
        }
    }

    pub fn finish(self) -> (Tables, Vec<Span>) {
        (self.tables, self.spans)
    }

    fn is_paper(&self) -> bool {
        self.options.language == Language::Paper
    }

    /// An outline may show an OCaml program in any notation.
    fn has_paper_types(&self) -> bool {
        self.is_paper() || self.is_piecewise
    }

    fn span(&self, term: TermId) -> Span {
        self.spans[term.row()]
    }

    /// Adds a term, which covers `span` and all its parts.
    #[inline(always)]
    fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>, span: Span) -> Lowered {
        let parts: Box<[TermId]> = parts.into();
        let span: Span = (parts.iter()).fold(span, |span, part| span.to(self.span(*part)));
        self.add(span, || Term { form, parts })
    }

    #[inline(always)]
    fn mention(&mut self, name: NameId, span: Span) -> Lowered {
        self.add(span, || Term {
            form: Form::Var(name),
            parts: Box::default(),
        })
    }

    fn application(&mut self, function: TermId, argument: TermId) -> Lowered {
        let span: Span = self.span(function).to(self.span(argument));
        self.add(span, || Term {
            parts: Box::new([function, argument]),
            form: Form::App,
        })
    }

    #[inline(always)]
    fn add(&mut self, span: Span, term: impl FnOnce() -> Term) -> Lowered {
        self.spans.push(span);
        let term: TermId = {
            let Term { form, parts } = term();
            self.tables.term(form, parts)
        };
        // No term is higher than the number of those before it.
        if term.row() > self.options.limits.nesting {
            self.measure(term)?;
        }
        Ok(term)
    }

    /// Finds the heights that are missing, up to that of `term`, which must be within the limit.
    #[inline(never)]
    fn measure(&mut self, term: TermId) -> Lowered<()> {
        for Term { parts, .. } in &self.tables.terms[self.heights.len()..] {
            let above = parts.iter().map(|part| self.heights[part.row()] + 1);
            self.heights.push(above.max().unwrap_or(0));
        }
        match self.heights[term.row()] as usize > self.options.limits.nesting {
            true => Err(too_deep(start(self.span(term)), &self.options.limits)),
            false => Ok(()),
        }
    }

    /// Adds a term that covers just its parts, of which there is at least one.
    fn around(&mut self, form: Form, parts: impl Into<Box<[TermId]>>) -> Lowered {
        let parts: Box<[TermId]> = parts.into();
        let span: Span = self.span(parts[0]);
        self.term(form, parts, span)
    }

    fn literal(&mut self, text: &str, span: Span) -> Lowered {
        let text: NameId = self.tables.name(text);
        self.term(Form::Literal(text), [], span)
    }

    /// A number, string, character or boolean.
    fn constant(&mut self, node: Node) -> Lowered {
        let (text, span) = (node.text(), node.span());
        match node.rule() {
            Rule::string | Rule::character => {
                self.literal(&super::literals::quoted(text, span)?, span)
            }
            Rule::number => {
                super::literals::check_range(text, span).and_then(|()| self.literal(text, span))
            }
            _ => self.literal(text, span),
        }
    }

    fn assumption(&mut self, binding: Binding) {
        let parent = self.tables.assumptions;
        self.tables.assumptions = self.tables.context(parent, binding);
    }
}

/// The first character of a span, for a term that will grow to cover its parts.
fn start(span: Span) -> Span {
    Span {
        end: span.start,
        ..span
    }
}
