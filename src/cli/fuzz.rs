//! `typeproof fuzz`: test typeproof, or another type checker, on random programs.

use super::{Exit, Outcome, input::Generalize, output};
use crate::base::error::Error;
use crate::fuzz::{Campaign, Counterexample, Feature, Features, Peer, Property};
use crate::kernel::{Generalization, Theorem};
use clap::{ValueEnum, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::time::Duration;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
#[command(after_help = "Examples:
  typeproof fuzz --cases 100000
  typeproof fuzz --generalize always
  typeproof fuzz --against 'ocamlc -w -a -i {}' -o disagreement.ml
  typeproof fuzz --against './my-checker {}' --features lambda,let --generalize always")]
pub(super) struct Arguments {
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
    generalize: Option<Generalize>,
    /// Allow types that contain themselves
    #[arg(long)]
    recursive_types: bool,
    /// Compare with another checker: {} is a .ml file, and exit 0 means that it has a type
    #[arg(long, value_name = "'COMMAND {}'", value_parser = command)]
    against: Option<String>,
    /// How long the other checker may take over one program [default: 5]
    #[arg(long, value_name = "SECONDS", requires = "against", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Save the counterexample, and beside it any certificate that is evidence
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn command(text: &str) -> Result<String, &'static str> {
    let reason = "the command needs {} where the file goes, as in 'ocamlc -i {}' or 'check < {}'";
    text.contains("{}").then(|| text.into()).ok_or(reason)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|s: &f64| (0.001..=86_400.0).contains(s));
    (seconds.map(Duration::from_secs_f64)).ok_or("give a number of seconds, from 0.001 to 86400")
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let campaign: Campaign = arguments.campaign();
    let template = "{bar:40} {human_pos}/{human_len} cases, {eta} left";
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    // The bar draws nothing unless standard error is a terminal.
    let bar = ProgressBar::new(campaign.cases).with_style(style);
    let result = crate::fuzz::quietly(|| campaign.run(|| bar.inc(1)));
    bar.finish_and_clear();
    let (statistics, found) = result?;
    let Some(found) = found else {
        let (seed, cases) = (
            campaign.seed,
            crate::base::wording::counted(statistics.cases() as usize, "case"),
        );
        let verdict = format!("no counterexample in {cases} from seed {seed}");
        return output::print(format!("{statistics}\n{verdict}\n")).map(|()| Exit::Yes);
    };
    // The report comes first, so that a file that cannot be written does not lose the finding.
    output::print(format!("{statistics}\n{found}"))?;
    let saved: Result<(), Error> = save(&found, arguments.output.as_deref());
    output::print(format!(
        "replay: {}\n",
        arguments.replay(campaign.seed, found.number)
    ))?;
    saved.map(|()| Exit::No)
}

fn save(found: &Counterexample, target: Option<&Path>) -> Result<(), Error> {
    let evidence: Option<&Theorem> = found.fault.evidence.as_ref();
    let content: &[u8] = found
        .fault
        .input
        .as_deref()
        .unwrap_or(found.program.as_bytes());
    if let Some(path) = target.filter(|path| *path != Path::new("-")) {
        output::write(target, content, &[])?;
        output::print(format!("saved: {}\n", path.display()))?;
        if let Some(theorem) = evidence.filter(|_| path.is_file()) {
            let beside: PathBuf = path.with_extension("certificate.json");
            output::write(Some(&beside), theorem.certificate().to_json(), &[])?;
            let check: String = shell(&["typeproof", "verify", &beside.to_string_lossy()]);
            let flag: &str = if theorem.is_unsound() {
                " --allow-unsound"
            } else {
                ""
            };
            return output::print(format!("certificate: {check}{flag}\n"));
        }
    }
    // On one line, so that it does not bury the finding.
    let json: Option<String> =
        evidence.map(|theorem| theorem.certificate().to_json().replace('\n', ""));
    json.map_or(Ok(()), |json| {
        output::print(format!("certificate: {json}\n"))
    })
}

/// A command line, quoted for the shell.
fn shell(words: &[&str]) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_,./".contains(c);
    let quote = |word: &&str| match shlex::try_quote(word) {
        Ok(quoted) if !word.chars().all(plain) => quoted.into_owned(),
        _ => word.to_string(),
    };
    words.iter().map(quote).collect::<Vec<String>>().join(" ")
}

/// Values as the command line takes them.
fn names(values: &[impl ValueEnum]) -> Option<String> {
    let values = values.iter().filter_map(ValueEnum::to_possible_value);
    let names: Vec<String> = values.map(|value| value.get_name().into()).collect();
    (!names.is_empty()).then(|| names.join(","))
}

impl Arguments {
    fn campaign(&self) -> Campaign {
        let timeout: Duration = self.timeout.unwrap_or(DEFAULT_TIMEOUT);
        let peer: Option<Peer> = self
            .against
            .clone()
            .map(|command| Peer { command, timeout });
        Campaign {
            seed: (self.seed).unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000),
            start: self.start,
            cases: self
                .cases
                .unwrap_or(if peer.is_some() { 1000 } else { 10_000 }),
            size: self.size.into(),
            features: match self.features[..] {
                [] => Features::ALL,
                _ => Features::of(&self.features),
            },
            rule: self.generalize.map(Generalization::from),
            recursive_types: self.recursive_types,
            properties: self.properties.clone(),
            peer,
        }
    }

    /// The command that runs one case again.
    fn replay(&self, seed: u64, number: u64) -> String {
        let size = Some(self.size).filter(|size| usize::from(*size) != Campaign::DEFAULT_SIZE);
        let flags: [(&str, Option<String>); 9] = [
            ("--seed", Some(seed.to_string())),
            ("--start", Some(number.to_string())),
            ("--cases", Some("1".into())),
            ("--size", size.map(|size| size.to_string())),
            ("--features", names(&self.features)),
            ("--properties", names(&self.properties)),
            ("--generalize", names(self.generalize.as_slice())),
            ("--against", self.against.clone()),
            (
                "--timeout",
                self.timeout.map(|t| t.as_secs_f64().to_string()),
            ),
        ];
        let mut words: Vec<&str> = vec!["typeproof", "fuzz"];
        for (flag, value) in &flags {
            words.extend(value.iter().flat_map(|value| [*flag, value]));
        }
        words.extend(self.recursive_types.then_some("--recursive-types"));
        shell(&words)
    }
}
