//! Figures and certificates as documents.
//!
//! A format is a way of writing tokens, its `paper`, and two templates: one for each sheet of a
//! fitted figure, and one for the document around them.

mod html;
pub(crate) mod json;
mod latex;
mod metrics;
mod paper;
pub(crate) mod templates;
mod terminal;
mod typst;
mod words;

use crate::base::error::Error;
use crate::figure::fit::{self, Manner};
use crate::figure::phrases::{self, Origin};
use crate::figure::sheet::Sheet;
use crate::figure::view::{Document, Format, View};
use crate::figure::{Figure, Section};
use crate::kernel::Theorem;
use clap::ValueEnum;
use paper::Paper;
use templates::Templates;
use tera::{Context, Value};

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
            Format::Json => within_limit(json::certificate(c, view.templates.as_deref())?, view),
            _ => figure(phrases::whole(c, Origin::Inferred, view)?, view),
        }
    }
}

/// Fits a figure and writes it in the view's format.
pub(crate) fn figure(figure: Figure, view: &View) -> Result<String, Error> {
    fitted(figure, view).map(|(document, _)| document)
}

/// As [`figure`], and whether everything stays within the page.
pub(crate) fn fitted(figure: Figure, view: &View) -> Result<(String, bool), Error> {
    view.check()?;
    let extension: &str = match view.format {
        Format::Latex => "tex",
        Format::Typst => "typ",
        Format::Html => "html",
        Format::Text | Format::Outline | Format::Json => "txt",
    };
    let templates = Templates::load(extension, view.templates.as_deref())?;
    let paper = Paper::new(view);
    let page = paper.page(view);
    let mut context = Context::new();
    let package = view.package.to_possible_value();
    context.insert(
        "package",
        package.as_ref().map_or("", |value| value.get_name()),
    );
    context.insert("standalone", &(view.document == Document::Standalone));
    context.insert("beamer", &(view.document == Document::Beamer));
    context.insert("outline", &(view.format == Format::Outline));
    context.insert("paper", &paper);
    let write = |mut sheet: Sheet| -> Result<(String, bool), Error> {
        if page.manner != Manner::Typeset {
            terminal::lay_out(&mut sheet);
        }
        let mut context: Context = context.clone();
        context.insert("sheet", &sheet);
        let text: String = templates.render(&format!("sheet.{extension}"), &context)?;
        Ok((text, !sheet.overflows))
    };
    let body = |sections: &[Section]| -> Result<(String, bool), Error> {
        let (sheets, fits): (Vec<String>, Vec<bool>) =
            fit::fit(sections, &page, paper.frame(view), write)?
                .into_iter()
                .unzip();
        Ok((sheets.join("\n"), !fits.contains(&false)))
    };
    let ((text, fits), (schemas, _)) = (body(&figure.sections)?, body(figure.schemas.as_slice())?);
    context.insert_value("body", Value::safe_string(&text));
    context.insert_value("schemas", Value::safe_string(&schemas));
    drop(text);
    let document: String = templates.render(&format!("document.{extension}"), &context)?;
    Ok((within_limit(document, view)?, fits))
}

pub(crate) fn within_limit(document: String, view: &View) -> Result<String, Error> {
    view.check_size(document.len() as u64).map(|()| document)
}
