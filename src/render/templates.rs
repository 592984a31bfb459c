//! The templates: built into the program, and replaced one by one with a user's own.
//!
//! They are tera templates with the delimiters `<< >>`, `<% %>` and `<# #>`, since LaTeX and
//! Typst need their braces. A line that holds only tags leaves no line in the output.

use crate::base::error::Error;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};
use tera::{Context, Delimiters, Tera};

/// A file of the folder templates/.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Template {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! templates {
    ($($name:literal),* $(,)?) => {
        &[$(Template { name: $name, text: include_str!(concat!("../../templates/", $name)) }),*]
    };
}

/// The kind of file that a set of templates writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FileType {
    Json,
    Text,
    Latex,
    Typst,
    Html,
}

impl FileType {
    const ALL: [Self; 5] = [Self::Json, Self::Text, Self::Latex, Self::Typst, Self::Html];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Text => "txt",
            Self::Latex => "tex",
            Self::Typst => "typ",
            Self::Html => "html",
        }
    }

    const fn built_in(self) -> &'static [Template] {
        match self {
            Self::Json => templates!["certificate.json", "system-f.json"],
            Self::Text => templates!["document.txt", "sheet.txt"],
            Self::Latex => templates![
                "document.tex",
                "macros.tex",
                "spacing.tex",
                "sheet.tex",
                "stack.tex",
                "bussproofs.tex",
                "ebproof.tex",
                "mathpartir.tex",
                "proof.tex",
            ],
            Self::Typst => templates!["document.typ", "sheet.typ"],
            Self::Html => templates!["document.html", "sheet.html", "page.css", "page.js"],
        }
    }
}

/// Every built-in template.
pub(crate) fn built_in() -> impl Iterator<Item = Template> {
    FileType::ALL
        .into_iter()
        .flat_map(FileType::built_in)
        .copied()
}

/// The texts with which a user replaces some of the built-in templates. The default has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct UserTemplates {
    by_name: FxHashMap<&'static str, String>,
}

impl UserTemplates {
    /// Replaces the built-in template of this name.
    pub fn insert(&mut self, name: &'static str, text: String) {
        self.by_name.insert(name, text);
    }

    fn get(&self, name: &str) -> Option<&str> {
        // Some editors begin a file with a byte-order mark, which would end up in the document.
        let text: &String = self.by_name.get(name)?;
        Some(text.trim_start_matches('\u{feff}'))
    }
}

/// The compiled templates of one file type, which may include each other.
#[derive(Clone)]
pub(super) struct TemplateSet(Arc<Tera>);

impl TemplateSet {
    pub fn new(file_type: FileType, user: &UserTemplates) -> Result<Self, Error> {
        // Compiling takes longer than drawing a small figure, and a caller may draw thousands.
        static BUILT_IN: [OnceLock<Result<TemplateSet, Error>>; FileType::ALL.len()] =
            [const { OnceLock::new() }; _];

        if !user.by_name.is_empty() {
            return Self::compile(file_type, user);
        }
        BUILT_IN[file_type as usize]
            .get_or_init(|| Self::compile(file_type, user))
            .clone()
    }

    fn compile(file_type: FileType, user: &UserTemplates) -> Result<Self, Error> {
        let mut tera = Tera::new();
        // Every value arrives escaped for its format.
        tera.autoescape_on([""; 0]);
        let delimiters = Delimiters {
            block_start: "<%".into(),
            block_end: "%>".into(),
            variable_start: "<<".into(),
            variable_end: ">>".into(),
            comment_start: "<#".into(),
            comment_end: "#>".into(),
        };
        tera.set_delimiters(delimiters).map_err(template_error)?;

        let sources = file_type.built_in().iter().map(|template| {
            let text: &str = user.get(template.name).unwrap_or(template.text);
            (template.name, silence_tag_lines(text))
        });
        tera.add_raw_templates(sources).map_err(template_error)?;
        Ok(Self(Arc::new(tera)))
    }

    pub fn render(&self, name: &str, variables: &Context) -> Result<String, Error> {
        self.0.render(name, variables).map_err(template_error)
    }
}

fn template_error(cause: tera::Error) -> Error {
    Error::usage(format!("a template is at fault\n{cause}"))
}

/// Rewrites a template so that a line of tags leaves no line in the output.
///
/// The line's end moves inside its last tag. Deleting it would do as well, but tera's messages
/// would then give the wrong line numbers.
fn silence_tag_lines(source: &str) -> String {
    let mut text = String::with_capacity(source.len());
    for line in source.lines() {
        let tags: &str = line.trim();
        let is_tag_line = holds_only(tags, "<%", "%>") || holds_only(tags, "<#", "#>");
        // `-%>` swallows the line's end by itself, and must not be split.
        if is_tag_line && !tags.ends_with("-%>") {
            let (open, closing_delimiter) = tags.split_at(tags.len() - "%>".len());
            text.extend([open, "\n", closing_delimiter]);
        } else {
            text.extend([line, "\n"]);
        }
    }
    text
}

/// Whether a line is one or more tags with these delimiters, and nothing between them.
fn holds_only(line: &str, start: &str, end: &str) -> bool {
    let inside = line
        .strip_prefix(start)
        .and_then(|rest| rest.strip_suffix(end));
    inside.is_some_and(|inside| {
        let mut after_each_end = inside.split(end).skip(1);
        after_each_end.all(|next| next.starts_with(start))
    })
}
