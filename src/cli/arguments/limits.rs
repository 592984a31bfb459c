//! `--limit NAME=N`, which changes one of the bounds on a run.

use crate::base::limits::Limits;
use clap::ValueEnum;

#[derive(clap::Args)]
pub(crate) struct LimitArguments {
    /// Change a limit: input, nesting, types, work, output or steps. N may end in K, M or G
    #[arg(long = "limit", value_name = "NAME=N", value_parser = parse_change)]
    changes: Vec<Change>,
}

#[derive(Clone, Copy)]
struct Change {
    name: LimitName,
    value: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum LimitName {
    Input,
    Nesting,
    Types,
    Work,
    Output,
    Steps,
}

impl LimitArguments {
    pub fn to_limits(&self) -> Limits {
        let mut limits = Limits::default();
        for &Change { name, value } in &self.changes {
            match name {
                LimitName::Input => limits.input = value,
                LimitName::Nesting => limits.nesting = value,
                LimitName::Types => limits.types = value,
                LimitName::Work => limits.work = value as u64,
                LimitName::Output => limits.output = value,
                LimitName::Steps => limits.steps = value,
            }
        }
        limits
    }
}

fn parse_change(text: &str) -> Result<Change, &'static str> {
    let (name, value) = text
        .split_once('=')
        .ok_or("write NAME=N, as in nesting=500K")?;
    let name = LimitName::from_str(&name.to_lowercase(), false)
        .map_err(|_| "the limits are input, nesting, types, work, output and steps")?;
    let value = parse_count(value).ok_or("N is a whole number, which may end in K, M or G")?;
    Ok(Change { name, value })
}

/// Reads `200_000`, `500K`, `16M` or `1G`.
fn parse_count(text: &str) -> Option<usize> {
    let digits: &str = text.trim_end_matches(char::is_alphabetic);
    let factor: usize = match &text[digits.len()..] {
        "" => 1,
        "k" | "K" => 1_000,
        "m" | "M" => 1_000_000,
        "g" | "G" => 1_000_000_000,
        _ => return None,
    };
    let number: usize = digits.replace('_', "").parse().ok()?;
    number.checked_mul(factor)
}
