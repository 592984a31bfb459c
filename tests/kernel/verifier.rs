//! `typeproof-verify`, the kernel as a command.

use crate::certificate;
use crate::common::{Folder, Run, TYPEPROOF, VERIFIER};
use std::process::{Command, Stdio};

const THEOREM: &str = "system: ML, generalize values, finite types\nassume val é : int\n- : int\n";

fn valid() -> String {
    serde_json::to_string_pretty(&certificate("{é:int} é:int")).unwrap()
}

fn verify(content: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("proof.json", content);
    folder.run(VERIFIER, &[flags, &["proof.json"]].concat())
}

#[test]
fn it_prints_the_theorem_of_a_file_or_of_standard_input() {
    assert_eq!(verify(valid(), &[]).assert_success(), THEOREM);
    assert_eq!(verify(valid(), &["--"]).assert_success(), THEOREM);
    for arguments in [&[][..], &["-"]] {
        assert_eq!(
            Folder::new()
                .feed(VERIFIER, arguments, &valid())
                .assert_success(),
            THEOREM
        );
    }
    let program = verify(valid(), &["--program"]).assert_success();
    assert_eq!(program, format!("{THEOREM}program:\n(Var é)\n"));
}

#[test]
fn it_reads_certificates_as_editors_save_them() {
    let marked = format!("\u{FEFF}{}", valid().replace('\n', "\r\n"));
    let mut saved = vec![
        marked.clone().into_bytes(),
        valid().chars().map(|c| c as u8).collect(),
    ];
    for text in [marked, valid()] {
        saved.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        saved.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let folder = Folder::new();
    for bytes in saved {
        assert_eq!(verify(&bytes, &[]).assert_success(), THEOREM);
        folder.write("proof.json", bytes);
        let theorem = folder
            .typeproof(&["verify", "proof.json", "--open"])
            .assert_success();
        assert!(theorem.contains("assume é : int\n"), "{theorem}");
    }
}

#[test]
fn both_verifiers_give_every_file_the_same_verdict() {
    let plain = certificate(r#"{é:int} [seq string é:int "it’s":string]"#).to_string();
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let windows_1252 = plain.chars().map(|c| if c == '’' { 0x92 } else { c as u8 });
    let as_array = r#"["typeproof-ml", 1, ["paper", "values", false], [], [], [], [], [[0, "empty"]], [], 0, []]"#;
    let mut files: Vec<(&str, Vec<u8>, i32)> = vec![
        ("Windows-1252", windows_1252.collect(), 0),
        (
            "leading white space",
            format!("{}{plain}", " \r\n".repeat(30_000)).into(),
            0,
        ),
        ("an array for the object", as_array.into(), 2),
        ("a second value", format!("{plain}\n1").into(), 2),
        ("a final zero byte", format!("{plain}\0").into(), 2),
        (
            "half of a file",
            plain.as_bytes()[..plain.len() / 2].into(),
            2,
        ),
        (
            "UTF-16 and an odd byte",
            [utf16(&plain), vec![b' ']].concat(),
            2,
        ),
        (
            "two byte-order marks",
            utf16(&format!("\u{FEFF}\u{FEFF}{plain}")),
            2,
        ),
    ];
    for (from, to, code) in [
        ("é", "\\u00e9", 0),
        ("é", "\\ud800", 2),
        ("é", "\\t", 1),
        ("\"seq\"", "{\"seq\":null}", 0),
        ("\"seq\"", "\"s\\u0065q\"", 0),
        ("\"seq\"", "17", 2),
        ("\"version\":1", "\"version\":2", 2),
        ("\"version\":1", "\"version\":1.0", 2),
        ("\"version\":1", "\"version\":1,\"version\":1", 2),
        ("\"assumptions\":1", "\"assumptions\":4294967297", 2),
        ("[0,1]", "[0,1,]", 2),
        ("{\"var\":null}", "{\"var\":null,\"var\":null}", 2),
    ] {
        assert!(plain.contains(from), "{from}");
        files.push((to, plain.replace(from, to).into(), code));
    }
    let folder = Folder::new();
    for (case, bytes, code) in files {
        for name in ["proof.json", "proof.txt"] {
            folder.write(name, &bytes);
            let alone = folder.run(VERIFIER, &[name]).code;
            let whole = folder.typeproof(&["verify", name, "--open"]).code;
            assert_eq!((alone, whole), (code, code), "{case}, as {name}");
        }
    }
}

#[test]
fn a_theorem_says_what_it_claims_of_a_let_rec_that_defines_no_function() {
    // No front end writes this, since OCaml refuses it.
    let circular = certificate("[let-rec _ {x:a} x:a x {x:∀a.a}]").to_string();
    let note = "note: `let rec` defines x by a term that is not a function; \
                such a name has its type if it gets a value, and it may get none\n";
    assert_eq!(
        verify(&circular, &[]).assert_success(),
        format!("system: ML, generalize values, finite types\n{note}val x : 'a\n")
    );
    let stated = Folder::new().feed(TYPEPROOF, &["verify", "-"], &circular);
    assert_eq!(
        stated.assert_success(),
        format!("verified: ML, generalize values\n{note}program:\n  let rec x = x\nval x : 'a\n")
    );

    let function = certificate("[let-rec _ {f:a>a} [fun a>a x {x:a} x:a] f {f:∀a.a>a}]");
    assert_eq!(
        verify(function.to_string(), &[]).assert_success(),
        "system: ML, generalize values, finite types\nval f : 'a -> 'a\n"
    );
}

#[test]
fn a_false_certificate_exits_1_and_prints_no_result() {
    let run = verify(certificate("1:bool").to_string(), &[]);
    assert_eq!(
        run.assert_fails(1, "proof.json: rejected at step 0, rule Form")
            .out,
        ""
    );
}

#[test]
fn an_unsound_theorem_needs_a_flag_and_says_what_it_is() {
    let unsound = certificate("always {r:ref(a)} 1:int").to_string();
    verify(&unsound, &[]).assert_fails(1, "--allow-unsound");
    assert!(
        verify(&unsound, &["--allow-unsound"])
            .assert_success()
            .starts_with("unsound: ")
    );
}

#[test]
fn what_is_no_certificate_exits_2() {
    let binary: Vec<u8> = (0..=255).collect();
    let deep = format!("{{\"version\": 1, \"x\": {}", "[".repeat(1_000_000));
    for content in [
        &b""[..],
        b"{}",
        b"\xFF\xFE{",
        &binary,
        deep.as_bytes(),
        &valid().as_bytes()[..99],
    ] {
        verify(content, &[]).assert_fails(2, "not a certificate");
    }
    verify(r#"{"format": "typeproof-system-f", "version": 7}"#, &[])
        .assert_fails(2, "unknown version 7");
    Folder::new()
        .run(VERIFIER, &["absent.json"])
        .assert_fails(2, "absent.json: cannot read");
    Folder::new()
        .run(VERIFIER, &["."])
        .assert_fails(2, "cannot read");
}

#[test]
fn each_limit_is_named_and_can_be_raised() {
    for limit in ["input", "output", "work"] {
        verify(valid(), &["--limit", &format!("{limit}=0")])
            .assert_fails(2, &format!("--limit {limit}=N"));
        verify(valid(), &[&format!("--limit={limit}=10k")]).assert_success();
    }
}

#[test]
fn wrong_usage_exits_2_and_help_exits_0() {
    for flags in [
        &["--fast"][..],
        &["other.json"],
        &["--limit", "work=1X"],
        &["--limit", "work=99999999999G"],
    ] {
        verify(valid(), flags).assert_fails(2, "see --help");
    }
    assert!(
        verify("", &["--help"])
            .assert_success()
            .contains("Usage: typeproof-verify")
    );
    assert!(
        verify("", &["--version"])
            .assert_success()
            .contains(env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(VERIFIER);
    command.arg(folder.write("proof.json", valid()));
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &[][..])
    );
}
