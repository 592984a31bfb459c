//! `typeproof-verify`, the kernel as a command.

use crate::certificate;
use crate::common::{Folder, Run, VERIFIER};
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

/// A file is streamed, and standard input is left to serde_json.
#[test]
fn both_readers_take_a_text_the_same_way() {
    let plain = certificate(r#"{é:int} [seq string é:int "a\"\\":string]"#).to_string();
    let mut texts = vec![
        plain.clone() + "\n1",
        plain.clone() + "\0",
        plain.replace(',', ",\n") + &" \n".repeat(40_000),
    ];
    texts.push(plain.replace(',', &format!(",{}\r\n", " ".repeat(1_000))));
    // In a line this long, the end of the reader's window cuts each kind of token.
    let padding = ((1 << 16) - plain.len()..1 << 16).step_by(5);
    texts.extend(padding.map(|count| " ".repeat(count) + &plain));
    for (from, to) in [
        ("é", "\\u00e9"),
        ("é", "\\ud800"),
        ("é", "\t"),
        ("\"seq\"", "{\"seq\":null}"),
        ("\"seq\"", "\"s\\u0065q\""),
        ("\"seq\"", "17"),
        ("\"empty\"", "\"data\""),
        ("\"version\":1", "\"version\":2"),
        ("\"version\":1", "\"version\":01"),
        ("\"version\":1", "\"version\":1.0"),
        ("\"version\":1", "\"version\":18446744073709551617"),
        ("\"version\":1", "\"version\":1,\"version\":1"),
        ("\"version\":1", "1:1"),
        ("\"assumptions\":1", "\"assumptions\":4294967297"),
        ("[0,1]", "[0,1,]"),
        ("[0,1]", "[,0,1]"),
        ("[0,1]", "[0 1]"),
        ("[0,1]", "[0,1}"),
        ("[0,1]", "[ 0 , 1 ]"),
        ("{\"var\":null}", "{\"var\":null,\"var\":null}"),
        ("null", "nul"),
        ("false", "falsey"),
        ("false", "0"),
    ] {
        assert!(plain.contains(from), "{from}");
        texts.push(plain.replace(from, to));
    }
    texts.extend(
        plain
            .char_indices()
            .step_by(7)
            .map(|(end, _)| plain[..end].to_owned()),
    );
    let folder = Folder::new();
    for text in texts {
        folder.write("proof.json", &text);
        let streamed = folder.run(VERIFIER, &["--program", "proof.json"]);
        let whole = folder.feed(VERIFIER, &["--program"], &text);
        assert_eq!(
            (streamed.code, streamed.out),
            (whole.code, whole.out),
            "{text}"
        );
    }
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
