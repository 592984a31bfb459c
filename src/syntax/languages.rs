//! The front end of each language. Nothing else in `syntax` asks which language it is reading.

use super::front_end::FrontEnd;
use super::{flr, ml};
use crate::base::options::Language;

pub(super) fn front_end(language: Language) -> &'static dyn FrontEnd {
    match language {
        Language::Paper => &ml::Dialect::Paper,
        Language::Ocaml => &ml::Dialect::Ocaml,
        Language::Flr => &flr::Flr,
    }
}
