//! Certificates of each released version verify for ever, and the schema describes what we write.
//!
//! The fixtures are never regenerated: a change that breaks one needs a new format version.

use crate::common::{Folder, VERIFIER, project};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Each fixture's source, and the flags that it was derived with.
const VERSION_1: [(&str, &[&str]); 6] = [
    ("constructs.ml", &[]),
    (
        "papers.txt",
        &["--assume", "g : ∀a. a -> b", "--assume", "v : b"],
    ),
    ("recursive.txt", &["--recursive-types"]),
    ("monomorphic.txt", &["--generalize", "never"]),
    ("symbols.flr", &["--generalize", "values"]),
    ("rank-two.sysf", &["--assume", "z : float"]),
];

fn fixture(source: &str, extension: Option<&str>) -> String {
    let mut path = project("tests/kernel/fixtures/v1").join(source);
    extension.map(|extension| path.set_extension(extension));
    path.to_str().unwrap().into()
}

fn json(path: impl AsRef<std::path::Path>) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn schema() -> Value {
    json(project("docs/certificate.schema.json"))
}

/// Every key and every string in a document, or only the tags that a schema allows.
fn words(value: &Value, only_tags: bool, found: &mut BTreeSet<String>) {
    match value {
        Value::String(word) if !only_tags => _ = found.insert(word.clone()),
        Value::Array(items) => items.iter().for_each(|item| words(item, only_tags, found)),
        Value::Object(members) => {
            for (key, member) in members {
                found.extend((!only_tags).then(|| key.clone()));
                if key == "properties" {
                    found.extend(member.as_object().unwrap().keys().cloned());
                }
                words(member, only_tags && key != "enum" && key != "const", found);
            }
        }
        _ => {}
    }
}

#[test]
fn version_1_proves_the_same_theorems_about_the_same_sources() {
    let folder = Folder::new();
    for (source, flags) in VERSION_1 {
        let certificate = fixture(source, Some("json"));
        let theorem = std::fs::read_to_string(fixture(source, Some("theorem"))).unwrap();
        let stated = folder.run(VERIFIER, &[&certificate]).assert_success();
        assert!(stated.lines().eq(theorem.lines()), "{source}:\n{stated}");
        let source = fixture(source, None);
        let verify = ["verify", &certificate, "--source", &source];
        folder
            .typeproof(&[&verify, flags].concat())
            .assert_success();
    }
}

#[test]
fn the_fixtures_use_every_tag_of_the_format() {
    let (mut tags, mut used) = (BTreeSet::new(), BTreeSet::new());
    words(&schema(), true, &mut tags);
    for (source, _) in VERSION_1 {
        let mut certificate = json(fixture(source, Some("json")));
        certificate["names"] = json!([]);
        words(&certificate, false, &mut used);
    }
    assert_eq!(tags, used);
}

#[test]
fn what_derive_writes_fits_the_schema_and_is_the_same_each_time() {
    let (folder, schema) = (Folder::new(), jsonschema::validator_for(&schema()).unwrap());
    for (source, flags) in VERSION_1 {
        let derive = ["derive", &fixture(source, None), "--format", "json"];
        let [text, again] = [(); 2].map(|()| {
            folder
                .typeproof(&[&derive, flags].concat())
                .assert_success()
        });
        assert_eq!(text, again, "{source}");
        let mut certificate: Value = serde_json::from_str(&text).unwrap();
        assert!(schema.is_valid(&certificate), "{source}");
        assert!(
            schema.is_valid(&json(fixture(source, Some("json")))),
            "{source}"
        );
        certificate["steps"][0][0] = json!("cast");
        assert!(!schema.is_valid(&certificate), "{source}");
    }
}
