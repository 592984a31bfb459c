//! From text to core terms.
//!
//! ```text
//! text ─ front end ─▶ syntax tree ─ resolve ─▶ ir::Program
//! ```
//!
//! Each language has a folder (`ml`, `flr`) with a parser and a prelude. The parser builds the one
//! syntax `tree`, in which no name has been looked up. `resolve` is the same for all languages: it
//! looks the names up, expands sugar and abbreviations, and writes core terms into the tables that
//! inference then completes. To add a language, implement `front_end::FrontEnd` in a new folder
//! and list it in `languages`.
//!
//! Every span that leaves this folder points into the text as the user gave it.

mod flr;
mod front_end;
mod languages;
pub(crate) mod literals;
mod ml;
mod nesting;
pub(crate) mod paste;
mod piecewise;
pub(crate) mod prelude;
mod resolve;
mod tree;
mod verbatim;

pub(crate) use nesting::{too_deep, with_stack};
pub(crate) use piecewise::{Piecewise, Subject, TypeNames};
pub(crate) use resolve::Claim;

use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::ir::{Program, Tables};
use crate::kernel::certificate::{self, Certificate, TypeId};
use bumpalo::Bump;
use languages::front_end;
use paste::Plain;
use prelude::Namespace;
use resolve::Resolver;

/// Reads a program.
pub(crate) fn parse(source: &str, options: &Options) -> Result<Program, Error> {
    options.limits.admit(source, "program")?;
    let front_end = front_end(options.language);
    let resolver = Resolver::new(front_end, options)?;
    let plain: Plain = front_end.make_plain(source);
    let mut program: Program = resolver
        .into_program(&plain.text)
        .map_err(|error| plain.relocate(error))?;
    plain.relocate_program(&mut program);
    program.tables.system.generalization = options
        .generalization
        .unwrap_or_else(|| program.tables.usual_generalization());
    Ok(program)
}

/// A reader of terms and types one by one, in the language and under the assumptions of `options`.
/// It takes texts that have been made plain.
pub(crate) fn piecewise(options: &Options) -> Result<Box<dyn Piecewise + '_>, Error> {
    let resolver = Resolver::new(front_end(options.language), options)?;
    Ok(Box::new(resolver.for_outline()))
}

/// Undoes what typesetting did to a text in this language.
pub(crate) fn make_plain(text: &str, language: Language) -> Plain<'_> {
    front_end(language).make_plain(text)
}

/// Reads `a = b -> int, …`, in which a short name is a variable and any other unknown name a
/// constructor.
pub(crate) fn equations(source: &str) -> Result<(Tables, Vec<(TypeId, TypeId)>), Error> {
    let options = Options::default();
    let mut resolver = Resolver::new(front_end(options.language), &options)?;
    let plain: Plain = make_plain(source, options.language);
    let arena = Bump::new();
    let equations = ml::equations(&plain.text, &options, &arena)
        .and_then(|equations| resolver.equations(equations))
        .map_err(|error| plain.relocate(error))?;
    Ok((resolver.into_tables(), equations))
}

/// Reads a signature about the program of a certificate, and adds its types to the tables.
pub(crate) fn claims(
    source: &str,
    certificate: Certificate,
    options: &Options,
) -> Result<(Tables, Vec<Claim>), Error> {
    let mut resolver = Resolver::resume(front_end(options.language), certificate, options);
    let plain: Plain = make_plain(source, options.language);
    let mut claims: Vec<Claim> = resolver
        .claims(&plain.text)
        .map_err(|error| plain.relocate(error))?;
    for claim in &mut claims {
        claim.span = plain.original(claim.span);
    }
    Ok((resolver.into_tables(), claims))
}

/// The assumptions that `options` gives, and those of the prelude's items that a certificate names.
pub(crate) fn assumptions(certificate: &Certificate, options: &Options) -> Result<Tables, Error> {
    let mut resolver = Resolver::new(front_end(options.language), options)?;
    resolver.import_names_of(certificate)?;
    Ok(resolver.into_tables())
}

/// The prelude's names that a program can write without a path.
pub(crate) fn standard_names(
    language: certificate::Language,
    namespace: Namespace,
) -> Vec<&'static str> {
    front_end(language.into()).policy().prelude.names(namespace)
}

/// The full name of each item called `name` in a module of the prelude.
pub(crate) fn qualified_names(
    language: certificate::Language,
    namespace: Namespace,
    name: &str,
) -> Vec<String> {
    let prelude = front_end(language.into()).policy().prelude;
    prelude.qualified_names(namespace, name)
}
