//! `typeproof infer`: the types of each input, or a verdict on the types claimed for it.

mod json;

use super::input::{Input, InputArguments};
use super::{Exit, Outcome, output, report};
use crate::audit::claims::{self, Judged, Verdict};
use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::print::signature::{self, Item, Signature, size};
use crate::{syntax, system_f};
use json::{as_json, place};
use rayon::prelude::*;
use serde_json::Value;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof infer -e 'let f = λx.(x,x) in (f 3, f true)'
  typeproof infer --assume 'g : ∀a. a -> a list' -e 'g (g 1)'
  typeproof infer --json submissions/*.ml
  ocamlc -i a.ml | typeproof infer a.ml --expect -")]
pub(super) struct Arguments {
    /// Print one line of JSON for each input, with its types or its error
    #[arg(long)]
    json: bool,
    /// Judge the types that a signature claims, such as the output of `ocamlc -i`
    #[arg(long, value_name = "FILE.mli")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    input: InputArguments,
}

/// What is known of one input.
#[derive(Default)]
struct Answer {
    name: String,
    assumed: Vec<Item>,
    items: Vec<Item>,
    /// Where each item stands, if that was asked for.
    places: Vec<Value>,
    claims: Option<Vec<Judged>>,
    is_unsound: bool,
    errors: Vec<Error>,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let sources: Vec<Option<&Path>> = arguments.input.sources()?;
    let standard = sources
        .iter()
        .flatten()
        .copied()
        .chain(arguments.expect.as_deref())
        .filter(|path| *path == Path::new("-"));
    if standard.count() > 1 {
        return Err(Error::usage("standard input can be read only once"));
    }
    let expected: Option<Input> = arguments
        .expect
        .as_deref()
        .map(|path| arguments.input.typing.read(path))
        .transpose()?;
    let answer = |source: &Option<&Path>| -> Answer {
        let name: String = source.map_or("<term>".into(), |path| path.display().to_string());
        let answered = arguments.input.load(*source).and_then(|input| {
            let examine = || {
                examine(
                    &input,
                    expected.as_ref(),
                    arguments.json,
                    sources.len() == 1,
                )
            };
            // The later passes reuse the stack pages that the parser has touched.
            syntax::with_stack(&input.text, &input.options.limits, examine)
                .map_err(|error| input.blame(error))
        });
        Answer {
            name,
            ..answered.unwrap_or_else(|error| Answer {
                errors: vec![error],
                ..Answer::default()
            })
        }
    };
    let mut exit = Exit::Yes;
    // In batches, so that results appear as they come and memory does not grow with the files.
    for batch in sources.chunks(256) {
        let answers: Vec<Answer> = match batch {
            [only] => vec![answer(only)],
            _ => batch.par_iter().map(answer).collect(),
        };
        for answer in answers {
            let own: Exit = answer
                .errors
                .iter()
                .map(Exit::from)
                .max()
                .unwrap_or(Exit::Yes);
            exit = exit.max(own);
            if arguments.json {
                output::print(format!("{}\n", as_json(&answer, own)))?;
                continue;
            }
            let title = Some(format!("(* {} *)\n", answer.name)).filter(|_| sources.len() > 1);
            output::print(title.unwrap_or_default() + &as_text(&answer))?;
            if answer.is_unsound {
                report::warn_of_unsoundness();
            }
            answer
                .errors
                .iter()
                .for_each(|error| _ = report::error(error));
        }
    }
    Ok(exit)
}

fn examine(
    input: &Input,
    expected: Option<&Input>,
    with_places: bool,
    is_last: bool,
) -> Result<Answer, Error> {
    if input.is_certificate() {
        return Err(Error::usage("this is a certificate, not a program")
            .note("`typeproof verify` checks it and prints its types"));
    }
    if input.system_f {
        return examine_system_f(input, expected);
    }
    let program =
        syntax::parse(&input.text, &input.options).map_err(
            |error| match crate::outline::recognizes(&input.text, &input.options.limits) {
                true => {
                    error.note("this is an outline, not a program: `typeproof verify` checks it")
                }
                false => error,
            },
        )?;
    let spans: Vec<Span> = program
        .phrases
        .iter()
        .map(|term| program.spans[term.row()])
        .collect();
    let theorem = crate::api::certify(program, &input.options)?;
    size::foresee(theorem.certificate(), &input.options.limits)?;
    let Signature { mut assumed, items } = Signature::new(&theorem, 0);
    size::within(
        items.iter().map(|item| item.text.len()).sum(),
        &input.options.limits,
    )?;
    assumed.retain(|_| input.options.open);
    let mut answer = Answer {
        assumed,
        items,
        is_unsound: theorem.is_unsound(),
        ..Answer::default()
    };
    if with_places {
        let lines = report::Lines::new(&input.text);
        answer.places = answer
            .items
            .iter()
            .map(|item| place(&lines, spans[item.phrase]))
            .collect();
    }
    if let Some(signature) = expected {
        let claims = claims::judge(&theorem, &signature.text, &input.options)
            .map_err(|error| signature.blame(error))?;
        for Judged {
            name,
            verdict,
            span,
            ..
        } in &claims
        {
            if let Verdict::Wrong(reason) = verdict {
                let error = Error::new(
                    ErrorKind::Rejected,
                    format!("what is claimed for {name} is wrong: {reason}"),
                );
                answer.errors.push(signature.blame(error.at(*span)));
            }
        }
        answer.claims = Some(claims);
    }
    // The process is about to end, and freeing a large theorem row by row takes time.
    if is_last {
        std::mem::forget(theorem);
    }
    Ok(answer)
}

fn examine_system_f(input: &Input, expected: Option<&Input>) -> Result<Answer, Error> {
    if expected.is_some() {
        return Err(Error::usage("--expect does not apply to System F"));
    }
    let (theorem, spans) = system_f::located(&input.text, &input.options)?;
    let Signature { items, .. } = system_f::signature(&theorem, &input.options.limits)?;
    let lines = report::Lines::new(&input.text);
    let places = items.iter().map(|item| place(&lines, spans[item.phrase]));
    Ok(Answer {
        places: places.collect(),
        items,
        ..Answer::default()
    })
}

fn as_text(answer: &Answer) -> String {
    let Some(claims) = &answer.claims else {
        return signature::lines(&answer.assumed) + &signature::lines(&answer.items);
    };
    let line = |claim: &Judged| {
        let name: String = if claim.name == "-" {
            "-".into()
        } else {
            signature::spelled(&claim.name)
        };
        let principal = claim
            .principal
            .as_ref()
            .map(|ty| format!("; the principal type is {ty}"))
            .unwrap_or_default();
        match &claim.verdict {
            Verdict::Principal => format!("{name}: principal\n"),
            Verdict::LessGeneral => format!("{name}: valid but less general{principal}\n"),
            Verdict::Wrong(reason) => format!("{name}: wrong: {reason}{principal}\n"),
        }
    };
    claims.iter().map(line).collect()
}
