//! Text to terms with spans, and the prelude's signatures.
//!
//! `paste` makes the text plain, `lexer` cuts it into tokens, `tree` parses those, and `lower`
//! resolves the names and writes the terms straight into the tables of a certificate, which
//! inference then completes.

pub(crate) mod decode;
pub(crate) mod flr;
mod lexer;
pub(crate) mod literals;
mod lower;
mod mistakes;
pub(crate) mod paste;
mod phrases;
mod piecewise;
pub(crate) mod prelude;
mod recursion;
mod token;
mod tree;
mod verbatim;

pub(crate) use crate::ir::Program;
pub(crate) use lower::Claim;
pub(crate) use piecewise::{Piecewise, Subject, TypeNames};
pub(crate) use tree::{too_deep, with_stack};

use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::ir::Tables;
use crate::kernel::certificate::*;
use lower::Lowering;
use paste::Plain;
use tree::{Rule as Syntax, Tree};

pub(crate) fn parse(source: &str, options: &Options) -> Result<Program, Error> {
    options.limits.admit(source, "program")?;
    if options.language == Language::Flr {
        return crate::syntax::flr::parse(source, options);
    }
    let mut lowering = Lowering::new(options)?;
    let plain = Plain::new(source);
    let phrases: Vec<TermId> =
        (lowering.program(&plain.text)).map_err(|error| plain.relocate(error))?;
    let (mut tables, mut spans) = lowering.finish();
    plain.relocate_all(&mut spans);
    tables.system.generalization =
        (options.generalization).unwrap_or_else(|| tables.usual_generalization());
    Ok(Program {
        tables,
        spans,
        phrases,
    })
}

/// A reader of terms and types one by one, in the language and under the assumptions of `options`.
pub(crate) fn piecewise(options: &Options) -> Result<Box<dyn Piecewise + '_>, Error> {
    Ok(match options.language {
        Language::Flr => Box::new(crate::syntax::flr::Lowering::new(options)?),
        _ => Box::new(Lowering::piecewise(options)?),
    })
}

/// Reads `a = b -> int, …`, in which a short name is a variable and any other unknown name a
/// constructor.
pub(crate) fn equations(source: &str) -> Result<(Tables, Vec<(TypeId, TypeId)>), Error> {
    let options = Options::default();
    let mut lowering = Lowering::new(&options)?;
    let equations = read(Syntax::equations, source, &options, |tree| {
        lowering.equations(tree.items())
    })?;
    Ok((lowering.finish().0, equations))
}

/// Reads a signature about the program of a certificate, and adds its types to the tables.
pub(crate) fn claims(
    source: &str,
    certificate: Certificate,
    options: &Options,
) -> Result<(Tables, Vec<Claim>), Error> {
    if options.language == Language::Flr {
        return crate::syntax::flr::claims(source, certificate, options);
    }
    let mut lowering = Lowering::resume(certificate, options);
    let mut claims = read(Syntax::signature, source, options, |tree| {
        lowering.claims(tree.items())
    })?;
    let plain = Plain::new(source);
    claims
        .iter_mut()
        .for_each(|claim| claim.span = plain.original(claim.span));
    Ok((lowering.finish().0, claims))
}

/// The assumptions that `options` gives, and those of the prelude's items that a certificate names.
pub(crate) fn assumptions(certificate: &Certificate, options: &Options) -> Result<Tables, Error> {
    if options.language == Language::Flr {
        return crate::syntax::flr::assumptions(certificate, options);
    }
    let mut lowering = Lowering::new(options)?;
    lowering.import_like(certificate);
    Ok(lowering.finish().0)
}

/// The prelude's names that a program can write without a path.
pub(crate) fn standard_names(
    language: crate::kernel::certificate::Language,
    namespace: prelude::Namespace,
) -> Vec<&'static str> {
    let modules: &[prelude::Module] = match language.into() {
        Language::Flr => return flr::prelude::names().collect(),
        Language::Paper => &[prelude::Module::PAPER, prelude::Module::STDLIB],
        Language::Ocaml => &[prelude::Module::STDLIB],
    };
    let items = modules.iter().flat_map(|module| module.items(namespace));
    items.map(|(name, _)| name).collect()
}

/// The full name of each item called `name` in a module of the prelude.
pub(crate) fn qualified_names(
    language: crate::kernel::certificate::Language,
    namespace: prelude::Namespace,
    name: &str,
) -> Vec<String> {
    if Language::from(language) == Language::Flr {
        return Vec::new();
    }
    let homes = prelude::Module::all().filter(|module| module.item(namespace, name).is_some());
    homes.map(|module| module.qualify(name)).collect()
}

fn read<T>(
    rule: Syntax,
    source: &str,
    options: &Options,
    lower: impl FnOnce(&Tree) -> Result<T, Error>,
) -> Result<T, Error> {
    let plain = Plain::new(source);
    let tree = Tree::parse(rule, &plain.text, &options.limits);
    tree.and_then(|tree| lower(&tree))
        .map_err(|error| plain.relocate(error))
}
