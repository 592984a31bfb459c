//! What is printed of a theorem says no more than the theorem, whatever names its certificate has.
//!
//! Each test derives an honest certificate, changes only what the kernel does not look at, and
//! reads the statement that `verify` then prints.

#[path = "../common/mod.rs"]
mod common;

mod hints;
mod names;
mod weak_variables;

use common::{Folder, TYPEPROOF, typeproof};
use serde_json::{Value, json};

/// The certificate that `derive` writes for a program.
fn derive(options: &[&str], program: &str) -> Value {
    let arguments: Vec<&str> = [&["derive", "--format", "json", "-e", program], options].concat();
    serde_json::from_str(&typeproof(&arguments).assert_success()).unwrap()
}

/// The output of a command that reads a certificate, and must accept it.
#[track_caller]
fn run_on(certificate: &Value, arguments: &[&str]) -> String {
    let folder = Folder::new();
    folder.write("proof.json", certificate.to_string());
    let arguments: Vec<&str> = [arguments, &["proof.json"]].concat();
    folder.run(TYPEPROOF, &arguments).assert_success()
}

/// The lines of `verify` after the program: the declarations and the types.
#[track_caller]
fn signature(certificate: &Value, options: &[&str]) -> Vec<String> {
    let statement: String = run_on(certificate, &[&["verify"], options].concat());
    let (_, from_program) = statement.split_once("program:\n").unwrap();
    let lines = from_program.lines().filter(|line| !line.starts_with("  "));
    lines.map(String::from).collect()
}

/// The row of a name, which is added unless the certificate has it.
fn name_row(certificate: &mut Value, text: &str) -> usize {
    let names: &mut Vec<Value> = certificate["names"].as_array_mut().unwrap();
    if let Some(row) = names.iter().position(|name| name == text) {
        return row;
    }
    names.push(json!(text));
    names.len() - 1
}

/// A copy of an ML certificate in which every type variable has the same hint.
fn with_hint(certificate: &Value, hint: &str) -> Value {
    let mut forged: Value = certificate.clone();
    let row: usize = name_row(&mut forged, hint);
    for ty in forged["types"].as_array_mut().unwrap() {
        if let Some(own_hint) = ty.get_mut("var") {
            *own_hint = json!(row);
        }
    }
    forged
}
