//! `typeproof infer`: the types of each input, or a verdict on the types claimed for it.

use crate::api::input::Input;
use crate::api::json;
use crate::api::response::{Exit, Response};
use crate::api::typing::Typing;
use crate::base::error::Error;
use crate::cli::arguments::input::InputArguments;
use crate::cli::destination;
use crate::cli::source::{self, Source};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// How many files are typed before their results are printed. Results then appear as they come,
/// and memory does not grow with the number of files.
const BATCH_SIZE: usize = 256;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof infer -e 'let f = λx.(x,x) in (f 3, f true)'
  typeproof infer --assume 'g : ∀a. a -> a list' -e 'g (g 1)'
  typeproof infer --json submissions/*.ml
  ocamlc -i a.ml | typeproof infer a.ml --expect -")]
pub(crate) struct Arguments {
    /// Print one line of JSON for each input, with its types or its error
    #[arg(long)]
    json: bool,
    /// Judge the types that a signature claims, such as the output of `ocamlc -i`
    #[arg(long, value_name = "FILE.mli")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    input: InputArguments,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let sources: Vec<Source> = arguments.input.sources()?;
    let expected: Option<Source> = arguments.expect.as_deref().map(Source::named);
    source::check_read_once(sources.iter().copied().chain(expected))?;
    let inference = Inference {
        arguments,
        expected: expected
            .map(|source| arguments.input.typing.read(source))
            .transpose()?,
        has_several_inputs: sources.len() > 1,
    };

    let mut exit = Exit::Yes;
    for batch in sources.chunks(BATCH_SIZE) {
        let responses: Vec<Response> = map_in_parallel(batch, |source| inference.answer(source));
        for (source, response) in batch.iter().zip(&responses) {
            exit = exit.max(inference.show(*source, response)?);
        }
    }
    Ok(exit)
}

/// What all the inputs of one run share.
struct Inference<'a> {
    arguments: &'a Arguments,
    /// The signature that `--expect` names.
    expected: Option<Input>,
    has_several_inputs: bool,
}

impl Inference<'_> {
    fn answer(&self, source: Source) -> Response {
        match self.types_of(source) {
            Ok(response) => response,
            Err(error) if self.arguments.json => json::of_error(&title(source), error),
            Err(error) => Response::from(error),
        }
    }

    fn types_of(&self, source: Source) -> Result<Response, Error> {
        let input: Input = self.arguments.input.read(source)?;
        let typing = Typing::new(&input, self.expected.as_ref())?;
        let response: Response = if self.arguments.json {
            json::of_typing(&title(source), &typing)
        } else {
            typing.to_text()
        };
        // The process is about to end, and freeing a large theorem row by row takes time.
        if !self.has_several_inputs {
            std::mem::forget(typing);
        }
        Ok(response)
    }

    fn show(&self, source: Source, response: &Response) -> Result<Exit, Error> {
        if self.arguments.json {
            // The line holds the errors, so standard error stays empty.
            destination::print(response.text.as_deref().unwrap_or_default())?;
            return Ok(Exit::of(&response.errors));
        }
        if self.has_several_inputs {
            destination::print(format!("(* {} *)\n", title(source)))?;
        }
        super::print(response)
    }
}

/// An input as the command line named it, by which a script finds its result.
fn title(source: Source) -> String {
    match source {
        Source::StandardInput => "-".into(),
        Source::Term(_) | Source::File(_) => source.name(),
    }
}

/// The response for each source, in order, worked out on every core.
fn map_in_parallel(
    sources: &[Source],
    answer: impl Fn(Source) -> Response + Sync,
) -> Vec<Response> {
    // Even counting the cores reads several files, which one small input would feel.
    if let [only] = sources {
        return vec![answer(*only)];
    }
    let responses: Vec<OnceLock<Response>> = sources.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let index: usize = next.fetch_add(1, Ordering::Relaxed);
            let Some(source) = sources.get(index) else {
                return;
            };
            responses[index].get_or_init(|| answer(*source));
        }
    };
    let cores: usize = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        for _ in 1..cores.min(sources.len()) {
            // A thread that cannot be started leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    responses
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}
