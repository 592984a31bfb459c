//! TRANSITIONAL: what moves to `api`, and forwarders for the callers of the old interface.

use super::templates::{self, UserTemplates};
use super::{document, json};
use crate::base::error::Error;
use crate::figure::Figure;
use crate::figure::phrases::{self, Origin};
use crate::figure::view::{Format, View};
use crate::kernel::Theorem;
use std::io::ErrorKind;
use std::path::Path;

impl Theorem {
    /// Draws the derivation, fitted to the view's page, or writes its certificate.
    ///
    /// ```
    /// use typeproof::{Format, Options, Package, View};
    ///
    /// let theorem = typeproof::infer("let id = λx. x in id 1", &Options::default())?;
    /// let mut view = View::new(Format::Latex);
    /// view.package = Package::Ebproof;
    /// view.width = Some(240.0);
    /// assert!(theorem.draw(&view)?.contains(r"\begin{prooftree}"));
    /// # Ok::<(), typeproof::Error>(())
    /// ```
    pub fn draw(&self, view: &View) -> Result<String, Error> {
        let c = self.certificate();
        match view.format {
            Format::Json => within_limit(
                json::ml_certificate(c, &read_templates(view.templates.as_deref())?)?,
                view,
            ),
            _ => figure(phrases::whole(c, Origin::Inferred, view)?, view),
        }
    }
}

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

pub(crate) fn within_limit(document: String, view: &View) -> Result<String, Error> {
    view.check_size(document.len() as u64).map(|()| document)
}
