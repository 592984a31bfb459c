//! A case on which a property fails, and how it is reported.

use super::properties::{Fault, Property};
use crate::kernel::{Generalization, Theorem};
use std::fmt::{Display, Formatter, Result};

pub(crate) struct Counterexample {
    pub number: u64,
    pub property: Property,
    pub rule: Generalization,
    pub program: String,
    /// The length of the program before it was shrunk.
    pub original: usize,
    pub fault: Fault,
    /// Why the finding may be no fault of the other checker's.
    pub doubt: Option<String>,
}

impl Counterexample {
    /// The shrunk input that shows the fault: the program, or the bytes that a reader misread.
    pub fn input(&self) -> &[u8] {
        self.fault
            .input
            .as_deref()
            .unwrap_or(self.program.as_bytes())
    }

    /// A theorem that backs the finding up, if there is one.
    pub fn evidence(&self) -> Option<&Theorem> {
        self.fault.evidence.as_ref()
    }
}

impl Display for Counterexample {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Self {
            number,
            property,
            fault,
            ..
        } = self;
        if let Some(doubt) = &self.doubt {
            writeln!(f, "warning: {doubt}")?;
        }
        writeln!(
            f,
            "counterexample to `{property}` at case {number}: {}\n",
            fault.headline
        )?;
        match &fault.input {
            Some(bytes) => writeln!(f, "    {}\n", bytes.escape_ascii())?,
            None => {
                (self.program.lines()).try_for_each(|line| writeln!(f, "    {line}"))?;
                writeln!(f)?;
            }
        }
        for (label, text) in &fault.details {
            match text.trim_end() {
                "" => {}
                text if !text.contains('\n') => writeln!(f, "{label}: {text}")?,
                text => writeln!(f, "{label}:\n    {}", text.replace('\n', "\n    "))?,
            }
        }
        if fault.input.is_some() {
            return Ok(());
        }
        if self.rule != Generalization::Relaxed {
            let rule: String = format!("{:?}", self.rule).to_lowercase();
            writeln!(f, "typed with: --generalize {rule}")?;
        }
        writeln!(
            f,
            "shrunk: from {} to {} characters",
            self.original,
            self.program.len()
        )
    }
}
