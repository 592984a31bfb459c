//! The temporary folder in which one document is typeset, and the running of a tool there.

use crate::base::error::Error;
use crate::cli::process::{self, Finished, TemporaryFolder};
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

/// How long one tool may take. A user's template can send TeX into a loop.
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// The file that TeX writes and poppler reads.
pub(super) const PDF_FILE: &str = "figure.pdf";

pub(super) struct Job {
    /// What is being made, as in "a PNG needs pdftoppm".
    pub product: &'static str,
    folder: TemporaryFolder,
}

impl Job {
    pub fn new(product: &'static str) -> Result<Self, Error> {
        match TemporaryFolder::new() {
            Ok(folder) => Ok(Self { product, folder }),
            Err(cause) => Err(cannot_make(product, &cause)),
        }
    }

    /// Runs a tool in the folder. `None` means that it is not installed.
    pub fn run(&self, tool: &str, arguments: &[&str]) -> Result<Option<Finished>, Error> {
        let mut command = Command::new(tool);
        command.args(arguments).current_dir(self.folder.path());
        match process::run(&mut command, &self.folder, TIME_LIMIT) {
            Ok(Some(finished)) => Ok(Some(finished)),
            Ok(None) => Err(Error::usage(format!(
                "{tool} did not finish in {} seconds",
                TIME_LIMIT.as_secs()
            ))),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(Error::usage(format!("cannot run {tool}: {cause}"))),
        }
    }

    pub fn write(&self, file: &str, text: &str) -> Result<(), Error> {
        std::fs::write(self.path(file), text).map_err(|cause| cannot_make(self.product, &cause))
    }

    pub fn read(&self, file: &str) -> Result<Vec<u8>, Error> {
        std::fs::read(self.path(file)).map_err(|cause| cannot_make(self.product, &cause))
    }

    fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }
}

fn cannot_make(product: &str, cause: &io::Error) -> Error {
    Error::usage(format!("cannot make {product}: {cause}"))
}
