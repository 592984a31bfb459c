//! Inputs and outputs: several files, standard input, files replaced whole, closed pipes.

use crate::common::{Folder, TYPEPROOF, typeproof};
use std::process::{Command, Stdio};

#[test]
fn several_files_are_reported_in_order_and_the_worst_code_stands() {
    let folder = Folder::new();
    let names: Vec<String> = (0..300).map(|i| format!("{i}.ml")).collect();
    for (i, name) in names.iter().enumerate() {
        folder.write(
            name,
            format!("let x{i} = {}", if i == 7 { "1 1" } else { "1" }),
        );
    }
    let mut arguments: Vec<&str> = vec!["infer"];
    arguments.extend(names.iter().map(String::as_str));
    let types = |i| {
        if i == 7 {
            String::new()
        } else {
            format!("val x{i} : int\n")
        }
    };
    let expected: String = (0..300)
        .map(|i| format!("(* {i}.ml *)\n{}", types(i)))
        .collect();
    assert_eq!(
        folder.typeproof(&arguments).assert_fails(1, "7.ml:1:").out,
        expected
    );
    arguments.push("missing.ml");
    folder
        .typeproof(&arguments)
        .assert_fails(2, "cannot read missing.ml");
}

#[test]
fn standard_input_is_read_with_or_without_a_dash() {
    for arguments in [&["infer"][..], &["infer", "-"]] {
        assert_eq!(
            Folder::new()
                .feed(TYPEPROOF, arguments, "λx. x")
                .assert_success(),
            "- : 'a -> 'a\n"
        );
    }
}

#[test]
fn the_extension_chooses_the_defaults_in_any_case() {
    let folder = Folder::new();
    for (name, ty) in [("a.ml", "'_weak1"), ("B.ML", "'_weak1"), ("c.txt", "'a")] {
        folder.write(name, "let f = (fun x -> x) (fun x -> x)");
        assert_eq!(
            folder.typeproof(&["infer", name]).assert_success(),
            format!("val f : {ty} -> {ty}\n")
        );
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    typeproof(&["infer", "."]).assert_fails(2, "cannot read .");
    typeproof(&["infer", "λx. x"]).assert_fails(2, "put -e before it");
}

#[test]
fn an_empty_input_is_a_program_only_for_ocaml() {
    typeproof(&["derive"]).assert_fails(2, "<stdin> is empty");
    assert_eq!(
        typeproof(&["infer", "--lang", "ocaml"]).assert_success(),
        ""
    );
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("a.ml", "let x = 1");
    folder
        .typeproof(&["derive", "a.ml", "--format", "json", "-o", "./a.ml"])
        .assert_fails(2, "is an input");
    assert_eq!(folder.read("a.ml"), "let x = 1");
}

#[test]
fn a_failed_run_leaves_the_old_output_and_no_other_file() {
    let folder = Folder::new();
    folder.write("proof.json", "old");
    folder
        .typeproof(&["derive", "-e", "1 1", "-o", "proof.json"])
        .assert_fails(1, "error");
    folder
        .typeproof(&["derive", "-e", "1", "-o", "no/proof.json"])
        .assert_fails(2, "cannot write");
    assert_eq!(folder.read("proof.json"), "old");
    folder
        .typeproof(&["derive", "-e", "1", "-o", "proof.json"])
        .assert_success();
    assert!(folder.read("proof.json").starts_with('{'));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for command in ["infer", "derive"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut run = Command::new(TYPEPROOF);
        let output = run
            .args([command, "-e", "1"])
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &b""[..])
        );
    }
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            typeproof(&["completions", shell])
                .assert_success()
                .contains("recursive-types")
        );
    }
}
