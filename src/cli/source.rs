//! Where an input comes from, and the reading of it within the input limit.

use super::decode::{self, Decoded};
use crate::api::input::looks_like_certificate;
use crate::base::error::Error;
use crate::base::limits;
use crate::kernel;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A certificate may be this many times as large as a program may.
const CERTIFICATE_FACTOR: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source<'a> {
    /// The text itself, given after `-e`.
    Term(&'a str),
    StandardInput,
    File(&'a Path),
}

impl<'a> Source<'a> {
    /// A file, or standard input for `-`.
    pub fn named(path: &'a Path) -> Self {
        if path == Path::new("-") {
            Self::StandardInput
        } else {
            Self::File(path)
        }
    }

    /// What diagnostics call it.
    pub fn name(self) -> String {
        match self {
            Self::Term(_) => "<term>".into(),
            Self::StandardInput => "<stdin>".into(),
            Self::File(path) => path.display().to_string(),
        }
    }

    /// Its text, unless it is a program of more than `limit` bytes or a far larger certificate.
    pub fn read(self, limit: usize) -> Result<Decoded, Error> {
        let read: io::Result<Option<Vec<u8>>> = match self {
            Self::Term(text) => return Ok(Decoded::from(text.to_owned())),
            Self::StandardInput => read_within(io::stdin().lock(), 0, limit as u64),
            Self::File(path) => File::open(path).and_then(|file| {
                let size: u64 = file.metadata()?.len();
                read_within(file, size, limit as u64)
            }),
        };
        let Some(bytes) = read.map_err(|cause| self.unreadable(&cause))? else {
            let what = format!("the size of {}", self.name());
            return Err(limits::passed("input", limit, &what));
        };
        if !looks_like_certificate(&bytes) {
            return Ok(decode::decode(bytes));
        }
        match kernel::decode(bytes) {
            Ok(text) => Ok(Decoded::from(text)),
            Err(cause) => Err(Error::from(cause).within(&self.name(), "")),
        }
    }

    fn unreadable(self, cause: &io::Error) -> Error {
        let name: String = self.name();
        let error = Error::usage(format!("cannot read {name}: {cause}"));
        let looks_like_term: bool = name.contains([' ', 'λ', '\\']);
        if cause.kind() == io::ErrorKind::NotFound && looks_like_term {
            return error.note("to give a term rather than a file, put -e before it");
        }
        error
    }
}

/// Refuses to read standard input twice, since the second reader would find it empty.
pub(super) fn check_read_once<'a>(
    sources: impl IntoIterator<Item = Source<'a>>,
) -> Result<(), Error> {
    let readers = sources
        .into_iter()
        .filter(|source| *source == Source::StandardInput);
    if readers.count() > 1 {
        return Err(Error::usage("standard input can be read only once"));
    }
    Ok(())
}

/// All the bytes of a reader, or `None` if there are too many. It stops soon after the limit, since
/// a pipe or a device may have no end. `known_size` is 0 for those.
fn read_within(mut reader: impl Read, known_size: u64, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes: Vec<u8> = Vec::with_capacity(known_size.min(limit) as usize);
    reader
        .by_ref()
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 <= limit {
        return Ok(Some(bytes));
    }
    let certificate_limit: u64 = limit.saturating_mul(CERTIFICATE_FACTOR);
    if known_size > certificate_limit || !looks_like_certificate(&bytes) {
        return Ok(None);
    }
    reader.take(certificate_limit).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= certificate_limit).then_some(bytes))
}
