//! A certificate as JSON, one row a line. The template lays out the document, and serde_json
//! writes every value in it.

use super::templates::{FileType, TemplateSet, UserTemplates};
use crate::base::error::Error;
use crate::kernel::{Certificate, system_f};
use serde::Serialize;
use tera::{Context, Value};

impl Certificate {
    /// The certificate as JSON, which [`Certificate::from_json`] reads back. The same certificate
    /// always gives the same bytes.
    pub fn to_json(&self) -> String {
        ml_certificate(self, &UserTemplates::default()).expect("the built-in template renders")
    }
}

/// An ML certificate, laid out by `certificate.json`.
pub(crate) fn ml_certificate(
    certificate: &Certificate,
    user_templates: &UserTemplates,
) -> Result<String, Error> {
    // docs/certificate.md writes each of these rows as an array, in this order.
    let terms = certificate
        .terms
        .iter()
        .map(|term| (&term.form, &term.parts));
    let contexts = certificate
        .contexts
        .iter()
        .map(|context| (context.parent, &context.binding));
    let steps = certificate
        .steps
        .iter()
        .map(|step| (step.rule, step.context, step.term, step.ty, &step.premises));
    let phrases = certificate
        .phrases
        .iter()
        .map(|phrase| (phrase.term, &phrase.premises, phrase.after));

    let mut members = Members::default();
    members.value("format", &certificate.format);
    members.value("version", &certificate.version);
    members.value("system", &certificate.system);
    members.table("names", &certificate.names);
    members.table("declarations", &certificate.declarations);
    members.table("types", &certificate.types);
    members.table("terms", terms);
    members.table("contexts", contexts);
    members.table("steps", steps);
    members.value("assumptions", &certificate.assumptions);
    members.table("phrases", phrases);
    members.render("certificate.json", user_templates)
}

/// A System F certificate, laid out by `system-f.json`.
pub(crate) fn system_f_certificate(
    certificate: &system_f::Certificate,
    user_templates: &UserTemplates,
) -> Result<String, Error> {
    let mut members = Members::default();
    members.value("format", &certificate.format);
    members.value("version", &certificate.version);
    members.table("names", &certificate.names);
    members.table("types", &certificate.types);
    members.table("steps", &certificate.steps);
    members.table("phrases", &certificate.phrases);
    members.render("system-f.json", user_templates)
}

/// The members of a certificate, each already written as JSON, as the variables of a template.
#[derive(Default)]
struct Members(Context);

impl Members {
    fn value(&mut self, name: &'static str, value: &impl Serialize) {
        let mut json: Vec<u8> = Vec::new();
        append(&mut json, value);
        self.insert(name, &json);
    }

    /// Each row goes on a line of its own, with commas between. The template adds the brackets.
    fn table(&mut self, name: &'static str, rows: impl IntoIterator<Item = impl Serialize>) {
        let mut json: Vec<u8> = Vec::new();
        for row in rows {
            if !json.is_empty() {
                json.push(b',');
            }
            json.push(b'\n');
            append(&mut json, &row);
        }
        self.insert(name, &json);
    }

    fn insert(&mut self, name: &'static str, json: &[u8]) {
        let text: &str = str::from_utf8(json).expect("serde_json writes UTF-8");
        self.0.insert_value(name, Value::safe_string(text));
    }

    fn render(&self, template: &str, user_templates: &UserTemplates) -> Result<String, Error> {
        TemplateSet::new(FileType::Json, user_templates)?.render(template, &self.0)
    }
}

fn append(json: &mut Vec<u8>, value: &impl Serialize) {
    serde_json::to_writer(json, value).expect("a row holds no map, and memory takes any bytes");
}
