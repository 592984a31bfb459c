//! `typeproof derive`: the derivation of a program, a certificate or an outline, drawn or written as JSON.

use super::input::{Input, InputArguments};
use super::view::{Output, ViewArguments};
        Derivation::Proved(theorem) => write(&theorem)?,
        Derivation::Written(proofs) => {
            let proof = verify::only(&proofs).map_err(|error| input.blame(error))?;
            write(&proof.theorem)?
        }
        Derivation::Failed(failure) => return Err(input.blame(failure.error)),
    };
    arguments.view.write(document, &arguments.input.files)?;
    Ok(Exit::Yes)
}

fn drawn(arguments: &Arguments, view: &View) -> Outcome {
    let inputs: Vec<Input> = arguments.input.all()?;
    let (mut all, mut errors): (Figure, Vec<Error>) = Default::default();
    for input in &inputs {
        let (figure, error) =
            figure(input, view, arguments.rules).map_err(|error| input.blame(error))?;
        if inputs.len() > 1 {
            let mut title = Section::default();
            let name = title.formulas.verbatim(&format!("(* {} *)", input.name));
            title.blocks.push(Block::Paragraph(name));
            all.sections.push(title);
        }
        all.sections.extend(figure.sections);
        all.schemas = all.schemas.or(figure.schemas);
        errors.extend(error.map(|error| input.blame(error)));
    }
    let written = arguments.view.show(all, view, &arguments.input.files);
    let exit: Option<Exit> = errors.iter().map(report::error).max();
    written.map(|()| exit.unwrap_or(Exit::Yes))
}

/// The figure of one input, and its error if it is ill-typed.
fn figure(
    input: &Input,
    view: &View,
    rules: Option<Rules>,
) -> Result<(Figure, Option<Error>), Error> {
    if system_f::handles(input) {
        return Ok((system_f::figure(input, view)?, None));
    }
    Ok(match derivation(input)? {
        Derivation::Proved(theorem) => {
            let c: &Certificate = theorem.certificate();
            (
                phrases::figure(c, 0..c.phrases.len(), Origin::Inferred, view)?,
                None,
            )
        }
        Derivation::Written(proofs) => {
            let mut all = Figure::default();
            for proof in proofs {
                let (c, rules) = (proof.theorem.certificate(), rules.unwrap_or(proof.rules));
                let view = View {
                    rules,
                    ..view.clone()
                };
                let figure = phrases::figure(c, 0..c.phrases.len(), Origin::Written, &view)?;
                all.sections.extend(figure.sections);
                all.schemas = figure.schemas;
            }
            (all, None)
        }
        Derivation::Failed(failure) => (phrases::failure(&failure, view)?, Some(failure.error)),
    })
}

fn derivation(input: &Input) -> Result<Derivation, Error> {
    let work: u64 = input.options.limits.work;
    let theorem: Theorem = if verify::is_certificate(input) {
        verify::certified(input)?
    } else if outline::recognizes(&input.text, &input.options.limits) {
        let proofs: Vec<Proof> = outline::check(&input.text, &input.options)?;
        (proofs.iter()).for_each(|proof| report::warn_if_unsound(&proof.theorem));
        return Ok(Derivation::Written(proofs));
    } else {
        match infer::derive(syntax::parse(&input.text, &input.options)?, &input.options) {
            Ok(certificate) => certificate.check_within(work).map_err(Error::own)?,
            Err(failure) if failure.error.kind() == ErrorKind::IllTyped => {
                return Ok(Derivation::Failed(failure));
            }
            Err(failure) => return Err(failure.error),
        }
    };
    report::warn_if_unsound(&theorem);
    Ok(Derivation::Proved(theorem))
}
