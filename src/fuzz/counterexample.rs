//! A case on which a property fails, and how it is reported.

use super::outcome::{Detail, Fault};
use super::property::Property;
use crate::kernel::{Generalization, Theorem};
use std::fmt::{Display, Formatter, Result};

/// A failing case, after it has been shrunk.
#[derive(Debug)]
pub(crate) struct Counterexample {
    /// The number of the case, by which it can be run again.
    pub number: u64,
    pub(super) property: Property,
    pub(super) fault: Fault,
    pub(super) source: String,
    pub(super) generalization: Generalization,
    /// The length of the source before it was shrunk.
    pub(super) original_length: usize,
    /// Why the finding may be no fault of the other checker's.
    pub(super) warning: Option<String>,
}

impl Counterexample {
    /// The input that shows the fault: the program, or the bytes that a reader misread.
    pub fn input(&self) -> &[u8] {
        self.fault
            .input
            .as_deref()
            .unwrap_or(self.source.as_bytes())
    }

    /// A theorem that backs the finding up, if there is one.
    pub fn evidence(&self) -> Option<&Theorem> {
        self.fault.evidence.as_deref()
    }

    fn write_details(&self, f: &mut Formatter) -> Result {
        for Detail { label, text } in &self.fault.details {
            let text: &str = text.trim_end();
            if text.contains('\n') {
                write!(f, "{label}:\n{}", indented(text))?;
            } else if !text.is_empty() {
                writeln!(f, "{label}: {text}")?;
            }
        }
        Ok(())
    }
}

impl Display for Counterexample {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if let Some(warning) = &self.warning {
            writeln!(f, "warning: {warning}")?;
        }
        let property: &str = self.property.name();
        let headline: &str = self.fault.kind.headline();
        writeln!(
            f,
            "counterexample to `{property}` at case {}: {headline}\n",
            self.number
        )?;
        if let Some(bytes) = &self.fault.input {
            writeln!(f, "    {}\n", bytes.escape_ascii())?;
            return self.write_details(f);
        }
        writeln!(f, "{}", indented(&self.source))?;
        self.write_details(f)?;
        // The relaxed rule is that of a `.ml` file, and needs no flag.
        if self.generalization != Generalization::Relaxed {
            writeln!(f, "typed with: --generalize {}", self.generalization.name())?;
        }
        writeln!(
            f,
            "shrunk: from {} to {} characters",
            self.original_length,
            self.source.len()
        )
    }
}

/// The text as a quoted block, in which every line is indented and ended.
pub(super) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}
