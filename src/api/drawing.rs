//! Turns a figure or a certificate into the document that a view asks for.

use super::response::{Response, Warning};
use super::templates::read_templates;
use crate::base::error::Error;
use crate::figure::Figure;
use crate::figure::phrases::{self, Origin};
use crate::figure::view::{Format, View};
use crate::kernel::{self, Theorem};
use crate::render::{self, Rendered};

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
        if view.format == Format::Json {
            return ml_certificate(self, view);
        }
        let figure: Figure = phrases::whole(self.certificate(), Origin::Inferred, view)?;
        Ok(fit_and_render(&figure, view)?.text)
    }
}

/// The document of a figure. If it does not fit its page, the response gets a warning.
pub(super) fn document(
    figure: &Figure,
    view: &View,
    response: &mut Response,
) -> Result<String, Error> {
    let rendered: Rendered = fit_and_render(figure, view)?;
    if !rendered.fits {
        response.warnings.push(Warning::TooWide);
    }
    Ok(rendered.text)
}

fn fit_and_render(figure: &Figure, view: &View) -> Result<Rendered, Error> {
    view.check()?;
    render::document(figure, view, &read_templates(view)?)
}

pub(super) fn ml_certificate(theorem: &Theorem, view: &View) -> Result<String, Error> {
    let json = render::json::ml_certificate(theorem.certificate(), &read_templates(view)?)?;
    view.check_size(json.len() as u64)?;
    Ok(json)
}

pub(super) fn system_f_certificate(
    theorem: &kernel::system_f::Theorem,
    view: &View,
) -> Result<String, Error> {
    let json = render::json::system_f_certificate(theorem.certificate(), &read_templates(view)?)?;
    view.check_size(json.len() as u64)?;
    Ok(json)
}
