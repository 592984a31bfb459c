//! Figures and certificates as documents.
//!
//! A format is three things. Its markup (`latex`, `typst`, `html`, `terminal`) spells a line of
//! tokens, which `words` sorts into letters, words and signs. Its `paper` tells the fitting how
//! much room there is, and `metrics` how wide a token is. Its `templates` write each fitted sheet,
//! and then the document around the sheets. `json` writes certificates, which need no fitting.
//!
//! Whatever a program's names and strings hold, a markup keeps it text: templates escape nothing.

mod html;
pub(crate) mod json;
mod latex;
mod latex_text;
mod metrics;
mod paper;
pub(crate) mod templates;
mod terminal;
mod typst;
mod words;

use crate::base::error::Error;
use crate::figure::fit::{self, page::Page};
use crate::figure::view::{Document, Format, View};
use crate::figure::{Figure, Section};
use paper::Paper;
use templates::{FileType, TemplateSet, UserTemplates};
use tera::{Context, Value};

/// A figure, or a part of one, in the markup of its format.
pub(crate) struct Rendered {
    pub text: String,
    /// Whether everything stays within the page. It may not if the view forbids a way of fitting.
    pub fits: bool,
}

/// Fits a figure to the view's page, and writes it in the view's format.
pub(crate) fn document(
    figure: &Figure,
    view: &View,
    user_templates: &UserTemplates,
) -> Result<Rendered, Error> {
    view.check()?;
    let renderer = Renderer::new(view, user_templates)?;
    let body: Rendered = renderer.sheets(&figure.sections)?;
    let schemas: Rendered = renderer.sheets(figure.schemas.as_slice())?;

    let fits: bool = body.fits;
    let text: String = renderer.document(body.text, &schemas.text)?;
    view.check_size(text.len() as u64)?;
    Ok(Rendered { text, fits })
}

/// Runs the templates of one format.
struct Renderer<'v> {
    file_type: FileType,
    templates: TemplateSet,
    page: Page<'v>,
    /// The variables that both the sheet's template and the document's see.
    variables: Context,
}

impl<'v> Renderer<'v> {
    fn new(view: &'v View, user_templates: &UserTemplates) -> Result<Self, Error> {
        let file_type: FileType = match view.format {
            Format::Latex => FileType::Latex,
            Format::Typst => FileType::Typst,
            Format::Html => FileType::Html,
            Format::Text | Format::Outline | Format::Json => FileType::Text,
        };
        let paper = Paper::new(view);
        let mut variables = Context::new();
        variables.insert("package", view.package.name());
        variables.insert("standalone", &(view.document == Document::Standalone));
        variables.insert("beamer", &(view.document == Document::Beamer));
        variables.insert("outline", &(view.format == Format::Outline));
        variables.insert("paper", &paper);
        Ok(Self {
            file_type,
            templates: TemplateSet::new(file_type, user_templates)?,
            page: paper.page(view),
            variables,
        })
    }

    /// Fits some sections, and writes their sheets one after another.
    fn sheets(&self, sections: &[Section]) -> Result<Rendered, Error> {
        let template = format!("sheet.{}", self.file_type.extension());
        let mut variables: Context = self.variables.clone();
        let mut texts: Vec<String> = Vec::new();
        let mut fits = true;
        for mut sheet in fit::sheets(sections, &self.page)? {
            if self.file_type == FileType::Text {
                terminal::draw(&mut sheet);
            }
            variables.insert("sheet", &sheet);
            texts.push(self.templates.render(&template, &variables)?);
            fits &= !sheet.overflows;
        }
        Ok(Rendered {
            text: texts.join("\n"),
            fits,
        })
    }

    /// Writes the document around some sheets.
    fn document(mut self, body: String, schemas: &str) -> Result<String, Error> {
        self.variables
            .insert_value("body", Value::safe_string(&body));
        self.variables
            .insert_value("schemas", Value::safe_string(schemas));
        // The body may be hundreds of megabytes, and rendering is about to copy it once more.
        drop(body);
        let template = format!("document.{}", self.file_type.extension());
        self.templates.render(&template, &self.variables)
    }
}
