//! TRANSITIONAL: what moves to `api`, and forwarders for the callers of the old interface.

use super::document;
use super::templates::{self, UserTemplates};
use crate::base::error::Error;
use crate::figure::Figure;
use crate::figure::view::View;
use std::io::ErrorKind;
use std::path::Path;

/// The templates that a folder holds under the names of built-in ones.
pub(crate) fn read_templates(folder: Option<&Path>) -> Result<UserTemplates, Error> {
    let mut user = UserTemplates::default();
    let Some(folder) = folder else {
        return Ok(user);
    };
    for template in templates::built_in() {
        let path = folder.join(template.name);
        match std::fs::read_to_string(&path) {
            Ok(text) => user.insert(template.name, text),
            Err(cause) if cause.kind() == ErrorKind::NotFound && folder.is_dir() => {}
            Err(cause) => {
                let culprit: &Path = if folder.is_dir() { &path } else { folder };
                let message = format!("cannot read {}: {cause}", culprit.display());
                return Err(Error::usage(message));
            }
        }
    }
    Ok(user)
}

pub(crate) fn figure(figure: Figure, view: &View) -> Result<String, Error> {
    fitted(figure, view).map(|(document, _)| document)
}

pub(crate) fn fitted(figure: Figure, view: &View) -> Result<(String, bool), Error> {
    view.check()?;
    let rendered = document(&figure, view, &read_templates(view.templates.as_deref())?)?;
    Ok((rendered.text, rendered.fits))
}
