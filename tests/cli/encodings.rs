//! Programs are read in the encodings that editors save, and certificates as the kernel reads them.

use crate::common::{Folder, VERIFIER, typeproof};

const MARK: &str = "\u{FEFF}";

fn little_endian(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn big_endian(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// For a text whose only character beyond ASCII is `’`.
fn windows_1252(text: &str) -> Vec<u8> {
    let to_byte = |character: char| {
        if character == '’' {
            0x92
        } else {
            character as u8
        }
    };
    text.chars().map(to_byte).collect()
}

/// A text in each way that a file may hold it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("{MARK}{text}");
    vec![
        text.into(),
        little_endian(text),
        big_endian(text),
        little_endian(&marked),
        big_endian(&marked),
        marked.into(),
        windows_1252(text),
    ]
}

#[test]
fn a_program_is_the_same_in_every_encoding() {
    let program: &str = "let s = \"it’s\"";
    let certificate: String = typeproof(&["derive", "-e", program, "-f", "json"]).assert_success();
    let folder = Folder::new();
    for bytes in encodings(program) {
        folder.write("program.txt", &bytes);
        let run = folder.typeproof(&["derive", "program.txt", "-f", "json"]);
        assert_eq!(run.assert_success(), certificate, "{bytes:?}");
    }
}

#[test]
fn a_program_may_mix_utf8_with_windows_1252() {
    let folder = Folder::new();
    folder.write(
        "mixed.txt",
        ["λx. ".as_bytes(), &windows_1252("\"it’s\"")].concat(),
    );
    assert_eq!(
        folder.typeproof(&["derive", "mixed.txt"]).assert_success(),
        typeproof(&["derive", "-e", "λx. \"it’s\""]).assert_success()
    );
}

#[test]
fn an_outline_that_begins_with_the_empty_context_is_no_certificate() {
    let folder = Folder::new();
    for bytes in encodings("{} |- \"it’s\" : string\n") {
        folder.write("outline.json", bytes);
        folder
            .typeproof(&["verify", "outline.json"])
            .assert_success();
    }
}

/// Requires the same exit code of each command that reads a certificate, under any file name.
#[track_caller]
fn assert_all_readers_exit(code: i32, bytes: &[u8]) {
    let folder = Folder::new();
    for name in ["proof.json", "proof.ml", "proof.flr", "proof.sysf"] {
        folder.write(name, bytes);
        for run in [
            folder.run(VERIFIER, &[name]),
            folder.typeproof(&["verify", name]),
            folder.typeproof(&["derive", name]),
        ] {
            assert_eq!(run.code, code, "{name}: {run:?}");
        }
    }
}

#[test]
fn every_command_reads_a_certificate_as_the_small_verifier_does() {
    for language in ["ml", "system-f"] {
        let arguments = ["derive", "-e", "\"it’s\"", "--lang", language, "-f", "json"];
        let json: String = typeproof(&arguments).assert_success();
        for bytes in encodings(&json) {
            assert_all_readers_exit(0, &bytes);
        }
        let escaped: String = json.replacen("typeproof-", r"typeproof\u002d", 1);
        assert_all_readers_exit(0, escaped.as_bytes());
        assert_all_readers_exit(0, format!("{}{json}", "\n".repeat(2_000)).as_bytes());

        let odd_length: Vec<u8> = [little_endian(&format!("{MARK}{json}")), vec![b' ']].concat();
        assert_all_readers_exit(2, &odd_length);
        assert_all_readers_exit(2, &little_endian(&format!("{MARK}{MARK}{json}")));
        assert_all_readers_exit(2, format!("{MARK}{MARK}{json}").as_bytes());
        assert_all_readers_exit(2, format!("[{json}]").as_bytes());
        assert_all_readers_exit(2, format!("{json} 1").as_bytes());
    }
    assert_all_readers_exit(2, b"{}");
}
