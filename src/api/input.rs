//! A text to work on, and how to tell a certificate from an outline from a program.

use crate::base::error::Error;
use crate::base::options::Options;
use crate::outline;

/// One text, with the choices of how to read and type it.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    /// The calculus of the text if it is a program. A certificate names its own.
    pub calculus: Calculus,
    pub options: Options,
}

/// Which kernel a program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calculus {
    /// Hindley-Milner, in the language that [`Options::language`] names.
    Ml,
    /// Explicitly typed System F, which has one syntax.
    SystemF,
}

/// What a text turns out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// JSON, for either kernel.
    Certificate,
    /// A derivation that someone typed, one step a line.
    Outline,
    Program,
    SystemFProgram,
}

impl Input {
    /// A text whose programs and outlines are Hindley-Milner's.
    pub fn new(name: impl Into<String>, text: impl Into<String>, options: Options) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            calculus: Calculus::Ml,
            options,
        }
    }

    /// Makes an error point into this text, unless it already points into another.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.within(&self.name, &self.text)
    }

    pub(super) fn is_certificate(&self) -> bool {
        looks_like_certificate(self.text.as_bytes())
    }

    pub(super) fn is_outline(&self) -> bool {
        outline::recognizes(&self.text, &self.options.limits)
    }

    /// The text itself decides, so a certificate is one whatever its file is called.
    pub(super) fn content(&self) -> Content {
        if self.is_certificate() {
            Content::Certificate
        } else if self.calculus == Calculus::SystemF {
            Content::SystemFProgram
        } else if self.is_outline() {
            Content::Outline
        } else {
            Content::Program
        }
    }
}

/// Whether a text begins as a JSON object does, with `{` and a quoted key, or is `{}` alone. No
/// program does, and an outline that begins with the empty context `{}` has more after it.
///
/// The bytes may be in any Unicode encoding, because the answer decides who decodes them.
pub(crate) fn looks_like_certificate(bytes: &[u8]) -> bool {
    let is_byte_order_mark = |byte: &u8| matches!(byte, 0xEF | 0xBB | 0xBF | 0xFE | 0xFF);
    // In UTF-16, a zero is the other half of each ASCII character.
    let mut signs = bytes
        .iter()
        .filter(|byte| **byte != 0 && !byte.is_ascii_whitespace())
        .skip_while(|byte| is_byte_order_mark(byte));
    if signs.next() != Some(&b'{') {
        return false;
    }
    match signs.next() {
        Some(b'"') => true,
        Some(b'}') => signs.next().is_none(),
        _ => false,
    }
}
