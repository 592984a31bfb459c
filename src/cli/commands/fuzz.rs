//! `typeproof fuzz`: tests typeproof, or another type checker, on random programs.

use crate::api::response::Exit;
use crate::base::error::Error;
use crate::base::wording::counted;
use crate::cli::arguments::typing::GeneralizeFlag;
use crate::cli::destination::{self, Destination};
use crate::cli::terminal::Progress;
use crate::cli::tools::checker::ShellChecker;
use crate::fuzz::{self, Campaign, Checker, Counterexample, Property, Report};
use crate::generate::features::{Feature, Features};
use crate::kernel::{Generalization, Theorem};
use clap::{ValueEnum, value_parser};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::Duration;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);
const DEFAULT_CASES: u64 = 10_000;
/// Fewer, since each case starts another program.
const DEFAULT_CASES_AGAINST: u64 = 1_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  typeproof fuzz --cases 100000
  typeproof fuzz --generalize always
  typeproof fuzz --against 'ocamlc -w -a -i {}' -o disagreement.ml
  typeproof fuzz --against './my-checker {}' --features lambda,let --generalize always")]
pub(crate) struct Arguments {
    /// The same seed gives the same cases [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many programs to try [default: 10000, or 1000 with --against]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// The number of the first case
    #[arg(long, value_name = "N", default_value_t = 0)]
    #[arg(value_parser = value_parser!(u64).range(..1 << 62))]
    start: u64,
    /// About how many choices go into the largest programs
    #[arg(long, value_name = "N", default_value_t = Campaign::DEFAULT_SIZE as u16)]
    #[arg(value_parser = value_parser!(u16).range(1..=2000))]
    size: u16,
    /// The parts of the language to use, separated by commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    features: Vec<Feature>,
    /// Check these on every case [default: all, the slow ones on a share of the cases]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    properties: Vec<Property>,
    /// What a let may generalise [default: each sound rule in turn, or relaxed with --against]
    #[arg(long, value_name = "RULE")]
    generalize: Option<GeneralizeFlag>,
    /// Allow types that contain themselves
    #[arg(long)]
    recursive_types: bool,
    /// Compare with another checker: {} is a .ml file, and exit 0 means that it has a type
    #[arg(long, value_name = "'COMMAND {}'", value_parser = parse_command)]
    against: Option<String>,
    /// How long the other checker may take over one program [default: 5]
    #[arg(long, value_name = "SECONDS", requires = "against", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Save the counterexample, and beside it any certificate that is evidence
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn parse_command(text: &str) -> Result<String, &'static str> {
    if !text.contains("{}") {
        return Err(
            "the command needs {} where the file goes, as in 'ocamlc -i {}' or 'check < {}'",
        );
    }
    Ok(text.into())
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if (0.001..=86_400.0).contains(&seconds) => {
            Ok(Duration::from_secs_f64(seconds))
        }
        _ => Err("give a number of seconds, from 0.001 to 86400"),
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let campaign: Campaign = arguments.campaign();
    let Report {
        statistics,
        counterexample,
    } = run_with_progress(&campaign, arguments.checker())?;
    let Some(counterexample) = counterexample else {
        let cases: String = counted(statistics.cases() as usize, "case");
        let verdict = format!("no counterexample in {cases} from seed {}", campaign.seed);
        destination::print(format!("{statistics}\n{verdict}\n"))?;
        return Ok(Exit::Yes);
    };
    // A file that cannot be written must lose neither the finding nor the way to repeat it.
    destination::print(format!("{statistics}\n{counterexample}"))?;
    let saved: Result<(), Error> = save(&counterexample, arguments.output.as_deref());
    let replay: String = arguments.replay_command(campaign.seed, counterexample.number);
    destination::print(format!("replay: {replay}\n"))?;
    saved?;
    Ok(Exit::No)
}

fn run_with_progress(campaign: &Campaign, checker: Option<ShellChecker>) -> Result<Report, Error> {
    let progress = Progress::new(campaign.cases);
    let checker: Option<&dyn Checker> = checker.as_ref().map(|checker| checker as &dyn Checker);
    fuzz::quietly(|| fuzz::run(campaign, checker, || progress.advance()))
}

/// Saves a counterexample if a path was given. A certificate that is evidence goes beside its
/// file, or is printed if it has no file.
fn save(counterexample: &Counterexample, path: Option<&Path>) -> Result<(), Error> {
    let mut saved_file: Option<&Path> = None;
    if let Some(path) = path.filter(|_| !destination::means_standard_output(path)) {
        let destination = Destination::new(Some(path), &[])?;
        destination.write(counterexample.input())?;
        destination::print(format!("saved: {}\n", path.display()))?;
        if destination.is_file() {
            saved_file = Some(path);
        }
    }
    let Some(theorem) = counterexample.evidence() else {
        return Ok(());
    };
    let certificate: String = match saved_file {
        Some(path) => save_certificate(theorem, &path.with_extension("certificate.json"))?,
        // On one line, so that it does not bury the finding.
        None => theorem.certificate().to_json().replace('\n', ""),
    };
    destination::print(format!("certificate: {certificate}\n"))
}

/// Writes a certificate, and returns the command that verifies it.
fn save_certificate(theorem: &Theorem, path: &Path) -> Result<String, Error> {
    Destination::new(Some(path), &[])?.write(theorem.certificate().to_json())?;
    let mut command = format!("typeproof verify {}", quoted(&path.to_string_lossy()));
    if theorem.is_unsound() {
        command += " --allow-unsound";
    }
    Ok(command)
}

impl Arguments {
    fn campaign(&self) -> Campaign {
        // A random seed is kept short enough to type.
        let random_seed = || RandomState::new().hash_one(()) % 1_000_000;
        let usual_cases: u64 = match self.against {
            Some(_) => DEFAULT_CASES_AGAINST,
            None => DEFAULT_CASES,
        };
        let features: Features = if self.features.is_empty() {
            Features::ALL
        } else {
            Features::of(&self.features)
        };
        Campaign {
            start: self.start,
            size: self.size.into(),
            features,
            rule: self.generalize.map(Generalization::from),
            recursive_types: self.recursive_types,
            properties: self.properties.clone(),
            ..Campaign::new(
                self.seed.unwrap_or_else(random_seed),
                self.cases.unwrap_or(usual_cases),
            )
        }
    }

    fn checker(&self) -> Option<ShellChecker<'_>> {
        Some(ShellChecker {
            command: self.against.as_deref()?,
            time_limit: self.timeout.unwrap_or(DEFAULT_TIMEOUT),
        })
    }

    /// The command that runs one case again.
    fn replay_command(&self, seed: u64, case: u64) -> String {
        let mut command = format!("typeproof fuzz --seed {seed} --start {case} --cases 1");
        if usize::from(self.size) != Campaign::DEFAULT_SIZE {
            command += &format!(" --size {}", self.size);
        }
        command += &list_flag("--features", &self.features);
        command += &list_flag("--properties", &self.properties);
        command += &list_flag("--generalize", self.generalize.as_slice());
        if let Some(against) = &self.against {
            command += &format!(" --against {}", quoted(against));
        }
        if let Some(timeout) = self.timeout {
            command += &format!(" --timeout {}", timeout.as_secs_f64());
        }
        if self.recursive_types {
            command += " --recursive-types";
        }
        command
    }
}

/// ` --flag a,b`, or nothing if there are no values.
fn list_flag(flag: &str, values: &[impl ValueEnum]) -> String {
    if values.is_empty() {
        return String::new();
    }
    let values = values.iter().filter_map(ValueEnum::to_possible_value);
    let names: Vec<String> = values.map(|value| value.get_name().into()).collect();
    format!(" {flag} {}", names.join(","))
}

/// A word as it must be written for the shell.
fn quoted(word: &str) -> String {
    // Only a zero byte cannot be quoted, and no argument holds one.
    shlex::try_quote(word).map_or_else(|_| word.into(), Into::into)
}
