//! Where programs come from: several files, standard input, and what cannot be read.

use crate::common::{Folder, Run, TYPEPROOF, typeproof};
use crate::transcript;
use insta::assert_snapshot;

#[test]
fn several_files_are_reported_in_order_and_the_greatest_code_stands() {
    const ILL_TYPED: usize = 7;
    let folder = Folder::new();
    let mut names: Vec<String> = Vec::new();
    let mut expected = String::new();
    // More than are typed in one batch.
    for number in 0..300 {
        let name = format!("{number}.ml");
        expected += &format!("(* {name} *)\n");
        if number == ILL_TYPED {
            folder.write(&name, "let x = 1 1");
        } else {
            folder.write(&name, format!("let x{number} = 1"));
            expected += &format!("val x{number} : int\n");
        }
        names.push(name);
    }
    let mut arguments: Vec<&str> = vec!["infer"];
    arguments.extend(names.iter().map(String::as_str));
    let run: Run = folder.typeproof(&arguments).assert_fails(1, "7.ml:1:");
    assert_eq!(run.out, expected);

    arguments.push("missing.ml");
    folder
        .typeproof(&arguments)
        .assert_fails(2, "cannot read missing.ml");
}

#[test]
fn standard_input_is_read_with_or_without_a_dash() {
    for arguments in [&["infer"][..], &["infer", "-"]] {
        let run: Run = Folder::new().feed(TYPEPROOF, arguments, "λx. x");
        assert_eq!(run.assert_success(), "- : 'a -> 'a\n");
    }
}

#[test]
fn standard_input_is_not_read_twice() {
    for arguments in [
        &["infer", "-", "-"][..],
        &["infer", "--expect", "-"],
        &["derive", "-", "-"],
        &["verify", "-", "--source", "-"],
    ] {
        let run: Run = Folder::new().feed(TYPEPROOF, arguments, "1");
        run.assert_fails(2, "standard input can be read only once");
    }
}

#[test]
fn the_extension_chooses_the_defaults_in_any_case() {
    let folder = Folder::new();
    for (name, ty) in [("a.ml", "'_weak1"), ("B.ML", "'_weak1"), ("c.txt", "'a")] {
        folder.write(name, "let f = (fun x -> x) (fun x -> x)");
        let types: String = folder.typeproof(&["infer", name]).assert_success();
        assert_eq!(types, format!("val f : {ty} -> {ty}\n"));
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    typeproof(&["infer", "."]).assert_fails(2, "cannot read .");
    assert_snapshot!(transcript(&typeproof(&["infer", "λx. x"])), @r"
    exit 2
    error: cannot read λx. x: No such file or directory (os error 2)
     = to give a term rather than a file, put -e before it
    ");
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
fn a_certificate_may_be_larger_than_the_input_limit_and_a_program_may_not() {
    let folder = Folder::new();
    folder.write("long.ml", format!("let x = 1{}", " ".repeat(100)));
    folder
        .typeproof(&["derive", "long.ml", "-o", "proof.json"])
        .assert_success();
    let limited = |command: &str, file: &str, limit: &str| {
        folder.typeproof(&[command, file, "--limit", limit])
    };
    limited("infer", "long.ml", "input=100").assert_fails(2, "passes the input limit of 100");
    limited("verify", "proof.json", "input=100").assert_success();
    // Sixty-four times this is less than any certificate.
    let json: String = folder.read("proof.json");
    folder.write("padded.json", json + &" ".repeat(6_400));
    limited("verify", "padded.json", "input=100").assert_fails(2, "passes the input limit of 100");
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script: String = typeproof(&["completions", shell]).assert_success();
        assert!(script.contains("recursive-types"), "{shell}");
    }
}
