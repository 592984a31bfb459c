//! The templates: built into the binary, and replaced one by one from a user's folder.
//!
//! They are tera templates with the delimiters `<< >>`, `<% %>` and `<# #>`, since LaTeX and
//! Typst need their braces. A line that holds only tags leaves no line in the output.

use crate::base::error::Error;
use std::borrow::Cow;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use tera::{Context, Delimiters, Tera};

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../templates/", $name)))),*]
    };
}

/// Each template's file name and text.
pub(crate) const BUILT_IN: &[(&str, &str)] = built_in![
    "certificate.json",
    "system-f.json",
    "document.txt",
    "sheet.txt",
    "document.tex",
    "macros.tex",
    "spacing.tex",
    "sheet.tex",
    "stack.tex",
    "bussproofs.tex",
    "ebproof.tex",
    "mathpartir.tex",
    "proof.tex",
    "document.typ",
    "sheet.typ",
    "document.html",
    "sheet.html",
    "page.css",
    "page.js",
];

const EXTENSIONS: [&str; 5] = ["json", "txt", "tex", "typ", "html"];

/// The templates of one format, which may include each other.
pub(super) struct Templates(Arc<Tera>);

impl Templates {
    pub fn load(extension: &str, folder: Option<&Path>) -> Result<Self, Error> {
        static COMPILED: [OnceLock<Result<Arc<Tera>, Error>>; EXTENSIONS.len()] =
            [const { OnceLock::new() }; _];
        let compiled = || compile(extension, folder).map(Arc::new);
        match EXTENSIONS.iter().position(|other| *other == extension) {
            Some(i) if folder.is_none() => COMPILED[i].get_or_init(compiled).clone().map(Self),
            _ => compiled().map(Self),
        }
    }

    pub fn render(&self, name: &str, context: &Context) -> Result<String, Error> {
        self.0.render(name, context).map_err(at_fault)
    }
}

fn at_fault(cause: tera::Error) -> Error {
    Error::usage(format!("a template is at fault\n{cause}"))
}

fn compile(extension: &str, folder: Option<&Path>) -> Result<Tera, Error> {
    let mut sources: Vec<(&str, String)> = Vec::new();
    for (name, text) in BUILT_IN {
        // A page takes in its style sheet and its script.
        if name.ends_with(extension) || extension == "html" && name.starts_with("page.") {
            sources.push((name, without_tag_lines(&source(name, text, folder)?)));
        }
    }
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
    tera.set_delimiters(delimiters).map_err(at_fault)?;
    tera.add_raw_templates(sources).map_err(at_fault)?;
    Ok(tera)
}

fn source(
    name: &str,
    built_in: &'static str,
    folder: Option<&Path>,
) -> Result<Cow<'static, str>, Error> {
    let Some(folder) = folder else {
        return Ok(built_in.into());
    };
    let path = folder.join(name);
    match std::fs::read_to_string(&path) {
        Ok(text) => Ok(text.trim_start_matches('\u{feff}').to_owned().into()),
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound && folder.is_dir() => {
            Ok(built_in.into())
        }
        Err(cause) => {
            let culprit: &Path = if folder.is_dir() { &path } else { folder };
            Err(Error::usage(format!(
                "cannot read {}: {cause}",
                culprit.display()
            )))
        }
    }
}

/// Moves the end of each line of tags into its last tag, so that tera's line numbers stay right.
fn without_tag_lines(source: &str) -> String {
    let mut text = String::with_capacity(source.len());
    for line in source.lines() {
        let tags: &str = line.trim();
        let only_tags = [("<%", "%>"), ("<#", "#>")].iter().any(|(start, end)| {
            let inside = tags
                .strip_prefix(start)
                .and_then(|rest| rest.strip_suffix(end));
            inside.is_some_and(|inside| {
                inside
                    .split(end)
                    .skip(1)
                    .all(|next| next.starts_with(start))
            })
        });
        match only_tags && !tags.ends_with("-%>") {
            true => text.extend([&tags[..tags.len() - 2], "\n", &tags[tags.len() - 2..]]),
            false => text.extend([line, "\n"]),
        }
    }
    text
}
