//! Derivations that someone typed, one step a line, turned into certificates for the kernel.
//!
//! The reader infers nothing and corrects nothing. Each line is compared with what the rule below
//! it needs, and each type goes to the kernel as it was written. So a line that the theorem does
//! not bear out is refused, even if the term has the type claimed.

mod binders;
mod contexts;
mod definitions;
mod equality;
mod excuses;
mod faults;
mod lines;
mod names;
mod needs;
mod patterns;
mod phrases;
mod pieces;
mod premises;
mod steps;
mod system_line;
mod text;
mod words;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{self, Limits};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::figure::view::Rules;
use crate::ir::Tables;
use crate::ir::minimal::merge_equal_types;
use crate::kernel::Theorem;
use crate::kernel::certificate::*;
use crate::syntax::paste::Plain;
use crate::syntax::{self, Piecewise, TypeNames};
use lines::{Item, Line, Outline};
use premises::Site;
use rustc_hash::{FxHashMap, FxHashSet};

/// `x : σ`
type Assumption = (NameId, TypeId);

/// The line that answers for a step of the kernel, and the name of that line's rule.
type Origin<'b> = (&'b Line, String);

/// What an outline proves.
pub(crate) struct Proof {
    pub theorem: Theorem,
    /// The presentation that its steps follow.
    pub rules: Rules,
}

/// The error that what is written at `span` proves nothing.
fn refusal(span: Span, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Rejected, message).at(span)
}

struct Builder<'b> {
    outline: &'b Outline<'b>,
    options: &'b Options,
    language: Box<dyn Piecewise + 'b>,
    memory: pieces::Memory<'b>,
    /// The type variables that are free in the context between two derivations.
    pinned: TypeNames,
    /// The names that have the types which `--assume` gave them.
    given: FxHashSet<NameId>,
    contexts: contexts::Contexts,
    /// By step.
    origins: Vec<Origin<'b>>,
    /// By phrase.
    roots: Vec<Option<Origin<'b>>>,
    excuses: excuses::Excuses<'b>,
    work: u64,
    /// Whether a type variable was written with a tick, as messages then do.
    has_ticks: bool,
    /// Whether a line is a Gen or an Inst, and whether a line takes one in.
    has_quantifier_steps: bool,
    has_implicit_steps: bool,
}

impl<'b> Builder<'b> {
    fn new(outline: &'b Outline<'b>, options: &'b Options) -> Result<Self, Error> {
        let mut builder = Self {
            outline,
            options,
            language: syntax::piecewise(options)?,
            memory: Default::default(),
            pinned: Default::default(),
            given: Default::default(),
            contexts: Default::default(),
            origins: Vec::new(),
            roots: Vec::new(),
            excuses: Default::default(),
            work: 0,
            has_ticks: false,
            has_quantifier_steps: false,
            has_implicit_steps: false,
        };
        for row in builder.c().contexts.clone() {
            match row.binding {
                Binding::Meaning(variable, _) => {
                    let named = builder.pin(variable);
                    builder.pinned.outer.extend(named);
                }
                Binding::Variable(name, _) => _ = builder.given.insert(name),
                _ => {}
            }
        }
        Ok(builder)
    }

    fn c(&self) -> &Certificate {
        self.language.tables()
    }

    fn tables(&mut self) -> &mut Tables {
        self.language.tables_mut()
    }

    fn style(&self) -> Rules {
        match self.has_implicit_steps && !self.has_quantifier_steps {
            true => Rules::SyntaxDirected,
            false => Rules::Declarative,
        }
    }

    fn prove<'i>(mut self, items: impl Iterator<Item = &'i Item>) -> Result<Proof, Error> {
        for item in items {
            match item {
                Item::Declaration(span) => self.declaration(*span)?,
                Item::Derivation(derivation) => self.derivation(derivation)?,
            }
        }
        let mut c: Certificate = self.c().clone();
        std::mem::take(&mut self.contexts).append_to(&mut c);
        let usual: Generalization = crate::kernel::Certificate::usual_generalization(&c);
        c.system.generalization = self.options.generalization.unwrap_or(usual);
        merge_equal_types(&mut c, &self.options.limits)?;
        let excused: Certificate = self.excuses.applied(&c);
        match excused.check_within(self.options.limits.work) {
            Ok(theorem) => Ok(Proof {
                theorem,
                rules: self.style(),
            }),
            Err(rejection) => Err(self.rejected(c, rejection)),
        }
    }
}

/// Checks an outline. It proves one theorem, or one for each derivation if these define nothing
/// and have contexts of their own. An error points into `source`.
pub(crate) fn check(source: &str, options: &Options) -> Result<Vec<Proof>, Error> {
    check_all(source, options, 1).map_err(|mut errors| errors.remove(0))
}

/// As [`check`], but goes on to find up to `most` wrong steps, in the order of their lines.
pub(crate) fn check_all(
    source: &str,
    options: &Options,
    most: usize,
) -> Result<Vec<Proof>, Vec<Error>> {
    let (text, options) = prepare(source, options).map_err(|error| vec![error])?;
    // FL/R has other comments and other signs than ML, and makes its own text plain.
    if options.language == crate::Language::Flr {
        return prove(&text, &options, most);
    }
    let plain = Plain::new(&text);
    let relocate = |error: Error| plain.relocate(error);
    prove(&plain.text, &options, most).map_err(|errors| errors.into_iter().map(relocate).collect())
}

/// The text without its comment lines, and the options with what its first line adds.
fn prepare(source: &str, options: &Options) -> Result<(String, Options), Error> {
    options.limits.admit(source, "outline")?;
    let text: String = text::without_remarks(source);
    let header = system_line::read(&text, &options.limits)?;
    if let (Some(asked), Some(stated)) = (options.generalization, header.generalization)
        && asked != stated
    {
        let message = "the outline is for another rule than --generalize asks for";
        return Err(refusal(header.span, message));
    }
    let options = Options {
        language: header.language.unwrap_or(options.language),
        generalization: options.generalization.or(header.generalization),
        recursive_types: options.recursive_types || header.recursive_types,
        // A variable is assumed by writing it in the context.
        open: false,
        ..options.clone()
    };
    Ok((text, options))
}

fn prove(text: &str, options: &Options, most: usize) -> Result<Vec<Proof>, Vec<Error>> {
    let mut outline = Outline::default();
    outline
        .read(text, &options.limits)
        .map_err(|error| vec![error])?;
    let (mut proofs, mut errors): (Vec<Proof>, Vec<Error>) = Default::default();
    for program in outline.programs() {
        let mut excused: Vec<usize> = Vec::new();
        while errors.len() < most {
            let outcome = Builder::new(&outline, options).and_then(|mut builder| {
                builder.excuses.lines.clone_from(&excused);
                builder.prove(program.iter().copied())
            });
            let Err(error) = outcome.map(|proof| proofs.push(proof)) else {
                break;
            };
            let is_at = |line: &&Line| error.span() == Some(line.span.range());
            let line: Option<usize> = outline.lines.iter().find(is_at).map(|line| line.number);
            // Only a line about an expression can be excused, and only a wrong step is news.
            if excused.is_empty()
                || error.kind() == ErrorKind::Rejected
                    && line.is_none_or(|line| !excused.contains(&line))
            {
                errors.push(error);
            }
            match line.filter(|line| !excused.contains(line)) {
                Some(line) => excused.push(line),
                None => break,
            }
        }
    }
    errors.sort_by_key(|error| error.span().map(|span| span.start));
    if errors.is_empty() {
        Ok(proofs)
    } else {
        Err(errors)
    }
}

/// Whether a text is meant as an outline rather than as a program: it has a step before any line
/// that an outline cannot have.
pub(crate) fn recognizes(source: &str, limits: &Limits) -> bool {
    let turnstiles = ["⊢", "⊦", "├", "|-", "\\vdash"];
    if !turnstiles.iter().any(|sign| source.contains(sign)) || source.len() > limits.input {
        return false;
    }
    let text: String = text::without_remarks(source);
    let (plain, mut outline) = (Plain::new(&text), Outline::default());
    let _ = outline.read(&plain.text, limits);
    outline.lines.first().is_some_and(|root| {
        text::entries(outline.slice(root.context), limits).is_ok()
            && (root.rule.is_some() || !root.colons.is_empty())
    })
}
