//! A certificate as JSON, one row a line. The template lays out the document, and serde_json
//! writes every value in it.

use super::templates::Templates;
use crate::base::error::Error;
use crate::kernel::{Certificate, system_f};
use serde::Serialize;
use std::path::Path;
use tera::{Context, Value};

fn value(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a row has no map, and no serializer that fails")
}

/// Each row on a line of its own, with commas between.
fn rows<T: Serialize>(rows: impl IntoIterator<Item = T>) -> Value {
    let mut text: Vec<u8> = Vec::new();
    for row in rows {
        text.extend_from_slice(if text.is_empty() { b"\n" } else { b",\n" });
        serde_json::to_writer(&mut text, &row).expect("writing a row to memory cannot fail");
    }
    Value::safe_string(&String::from_utf8_lossy(&text))
}

pub(crate) fn certificate(c: &Certificate, folder: Option<&Path>) -> Result<String, Error> {
    let mut context = Context::new();
    context.insert("format", &value(&c.format));
    context.insert("version", &value(&c.version));
    context.insert("system", &value(&c.system));
    context.insert("assumptions", &value(&c.assumptions));
    context.insert_value("names", rows(&c.names));
    context.insert_value("declarations", rows(&c.declarations));
    context.insert_value("types", rows(&c.types));
    context.insert_value("terms", rows(c.terms.iter().map(|t| (&t.form, &t.parts))));
    context.insert_value(
        "contexts",
        rows(c.contexts.iter().map(|c| (c.parent, &c.binding))),
    );
    let steps = (c.steps.iter()).map(|s| (s.rule, s.context, s.term, s.ty, &s.premises));
    context.insert_value("steps", rows(steps));
    context.insert_value(
        "phrases",
        rows(c.phrases.iter().map(|p| (p.term, &p.premises, p.after))),
    );
    Templates::load("json", folder)?.render("certificate.json", &context)
}

pub(crate) fn system_f(c: &system_f::Certificate, folder: Option<&Path>) -> Result<String, Error> {
    let mut context = Context::new();
    context.insert("format", &value(&c.format));
    context.insert("version", &value(&c.version));
    context.insert_value("names", rows(&c.names));
    context.insert_value("types", rows(&c.types));
    context.insert_value("steps", rows(&c.steps));
    context.insert_value("phrases", rows(&c.phrases));
    Templates::load("json", folder)?.render("system-f.json", &context)
}

impl Certificate {
    /// The certificate as JSON, which [`Certificate::from_json`] reads back. The same certificate
    /// always gives the same bytes.
    pub fn to_json(&self) -> String {
        certificate(self, None).expect("the built-in template renders")
    }
}
