//! Reads the folder of templates that a view may name.
//!
//! This is the library's only use of files. A caller that has none leaves the folder unset.

use crate::base::error::Error;
use crate::figure::view::View;
use crate::render::templates::{self, UserTemplates};
use std::io::ErrorKind;
use std::path::Path;

/// The templates that the view's folder holds under the names of built-in ones.
pub(super) fn read_templates(view: &View) -> Result<UserTemplates, Error> {
    let mut user_templates = UserTemplates::default();
    let Some(folder) = &view.templates else {
        return Ok(user_templates);
    };
    for template in templates::built_in() {
        let path = folder.join(template.name);
        match std::fs::read_to_string(&path) {
            Ok(text) => user_templates.insert(template.name, text),
            Err(cause) if cause.kind() == ErrorKind::NotFound && folder.is_dir() => {}
            Err(cause) => {
                let culprit: &Path = if folder.is_dir() { &path } else { folder };
                let message = format!("cannot read {}: {cause}", culprit.display());
                return Err(Error::usage(message));
            }
        }
    }
    Ok(user_templates)
}
