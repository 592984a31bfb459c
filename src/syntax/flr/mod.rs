//! Turbak and Gifford's FL/R, lowered to the same tables as ML and typed by the same rules.
//!
//! A procedure takes one tuple, which checks its arity. The forms that the kernel lacks are calls
//! of constants whose names begin with `#`. docs/calculi.md has the table.

mod lower;
pub(crate) mod prelude;
mod read;
mod types;

pub(crate) use lower::Lowering;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::kernel::certificate::*;
use crate::syntax::{Claim, Piecewise, Program, Subject, TypeNames};
use lower::Lowered;
use read::{Datum, Rule as Syntax, read};
use typed_arena::Arena;

impl<'o> Lowering<'o> {
    pub fn new(options: &'o Options) -> Lowered<Self> {
        let system = System {
            language: Language::Flr,
            generalization: options.generalization.unwrap_or(Generalization::Values),
            recursive_types: options.recursive_types,
        };
        let mut lowering = Self::with(Tables::new(system), options);
        let mut rigid = TypeNames::default();
        for assumption in &options.assumptions {
            lowering
                .assume(assumption, &mut rigid)
                .map_err(|error| error.without_verdict().within("--assume", assumption))?;
        }
        Ok(lowering)
    }

    fn with(tables: Tables, options: &'o Options) -> Self {
        Self {
            options,
            tables,
            spans: Vec::new(),
            pure: Vec::new(),
            bound: Default::default(),
            imported: Default::default(),
        }
    }

    /// Lowers a text that must be one datum.
    fn one<T>(
        &mut self,
        text: &str,
        what: &str,
        lower: impl FnOnce(&mut Self, &Datum) -> Lowered<T>,
    ) -> Lowered<T> {
        let arena = Arena::new();
        match read(Syntax::program, text, &arena, &self.options.limits)? {
            [datum] => lower(self, datum),
            [] => Err(Error::syntax(
                Span::new(0, text.len()),
                format!("syntax error: expected {what}"),
            )),
            [_, extra, ..] => Err(lower::malformed(extra, &format!("nothing after {what}"))),
        }
    }
}

/// Reads programs and expressions, each of which is a phrase.
pub(crate) fn parse(source: &str, options: &Options) -> Result<Program, Error> {
    let (mut lowering, arena) = (Lowering::new(options)?, Arena::new());
    let data: &[Datum] = read(Syntax::program, source, &arena, &options.limits)?;
    let phrases = data.iter().map(|datum| lowering.phrase(datum));
    Ok(Program {
        phrases: phrases.collect::<Lowered<_>>()?,
        tables: lowering.tables,
        spans: lowering.spans,
    })
}

/// As [`crate::syntax::claims`].
pub(crate) fn claims(
    source: &str,
    certificate: Certificate,
    options: &Options,
) -> Result<(Tables, Vec<Claim>), Error> {
    let mut lowering = Lowering::with(Tables::resume(certificate), options);
    let claims: Vec<Claim> = lowering.claims(source)?;
    Ok((lowering.tables, claims))
}

/// As [`crate::syntax::assumptions`].
pub(crate) fn assumptions(c: &Certificate, options: &Options) -> Result<Tables, Error> {
    let mut lowering = Lowering::new(options)?;
    let given: Vec<&Binding> = c.between(Tables::EMPTY, c.assumptions);
    for binding in given {
        match binding {
            Binding::Constant(x, _) => {
                let name: NameId = lowering.tables.name(&c[*x]);
                if !lowering.bound.has(name) {
                    lowering.import(name, Span::default())?;
                }
            }
            Binding::Data(id) => drop(lowering.constructor(&c[c[*id].name])),
            _ => {}
        }
    }
    Ok(lowering.tables)
}

impl Piecewise for Lowering<'_> {
    fn tables(&self) -> &Tables {
        &self.tables
    }

    fn tables_mut(&mut self) -> &mut Tables {
        &mut self.tables
    }

    fn subject(&mut self, text: &str, subject: Subject, _: &TypeNames) -> Lowered {
        if let Subject::Declaration | Subject::Defined(_) | Subject::Pattern = subject {
            let message = "syntax error: FL/R has no declarations, titles or patterns";
            return Err(Error::syntax(Span::new(0, text.len()), message));
        }
        self.one(text, "an expression", Self::phrase)
    }

    fn forget_terms(&mut self, count: usize) {
        self.tables.terms.truncate(count);
        self.spans.truncate(count);
        self.pure.truncate(count);
    }

    fn written(&mut self, text: &str, names: &mut TypeNames) -> Lowered<(Vec<TypeId>, TypeId)> {
        self.one(text, "a type", |this, datum| this.scheme(datum, names))
    }

    fn mark(&self) -> usize {
        self.bound.mark()
    }

    fn enter(&mut self, binding: &Binding) {
        if let Binding::Variable(name, _) = binding {
            self.bound.enter(*name);
        }
    }

    fn leave(&mut self, mark: usize) {
        self.bound.leave(mark);
    }
}
