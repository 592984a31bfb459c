//! Text as people save and paste it means the same as clean text.

use crate::common::{Folder, typeproof};

const PROGRAM: &str = "(* café *)\nlet greet name =\n\t\"é\" ^ name\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{A0}").into(),
    ]
}

#[test]
fn every_encoding_gives_the_same_certificate() {
    let folder = Folder::new();
    let certificate = |bytes: &[u8]| {
        folder.write("a.ml", bytes);
        folder
            .typeproof(&["derive", "a.ml", "--format", "json"])
            .assert_success()
    };
    let clean = certificate(PROGRAM.as_bytes());
    saved(PROGRAM)
        .iter()
        .for_each(|bytes| assert_eq!(certificate(bytes), clean));
}

#[test]
fn every_encoding_gives_the_same_place() {
    let folder = Folder::new();
    for bytes in saved(&format!("{PROGRAM}let x = \"é\" ^ 1")) {
        folder.write("a.ml", bytes);
        folder
            .typeproof(&["infer", "a.ml"])
            .assert_fails(1, "a.ml:4:15:");
    }
}

#[test]
fn typography_and_latex_give_the_same_certificate() {
    let certificate =
        |term| typeproof(&["derive", "-e", term, "--format", "json"]).assert_success();
    for (pasted, clean) in [
        ("𝜆𝑓 . 𝜆𝑥₁ . 𝑓 (𝑓 𝑥₁)", "λf. λx1. f (f x1)"),
        (
            "𝐥𝐞𝐭 ﬁrst = λ⟨a, b⟩ → a 𝐢𝐧 ﬁrst",
            "let first = λ(a, b) -> a in first",
        ),
        ("λn. n − 1 ≤ n × 2 ∧ n ≠ 0", "λn. n - 1 <= n * 2 && n <> 0"),
        ("λx′. (x′ ^ “a → b”, ‘c’)", "λx'. (x' ^ \"a → b\", 'c')"),
        ("λn. n · (n − 1)·2", "λn. n * (n - 1) * 2"),
        ("λcafe\u{301}. café", "λcafé. café"),
        (
            r"$\lambda f : \alpha \to \beta.\, \lambda x.\, f\;x$",
            "λf:α->β. λx. f x",
        ),
        (
            r"\textbf{let}~f = \lambda x.\ x~\mathbf{in}~f\,\mathsf{true}",
            "let f = λx. x in f true",
        ),
        (
            r"\forall \alpha.\, \lambda x_{1} : \alpha.\, x_1",
            "∀α. λx_1:α. x_1",
        ),
    ] {
        assert_eq!(certificate(pasted), certificate(clean), "{pasted}");
    }
}

#[test]
fn strings_stay_as_written() {
    let text = "𝑥 → “y” \u{A0} $ ~";
    let term = format!("\\lambda x.\\, \"{text}\"");
    assert!(
        typeproof(&["derive", "-e", &term, "--format", "json"])
            .assert_success()
            .contains(text)
    );
}

#[test]
fn a_tagged_string_ends_only_at_its_own_tag() {
    let certificate =
        |term| typeproof(&["derive", "-e", term, "--format", "json"]).assert_success();
    assert_eq!(
        certificate(r#"{a|"\ |} |b}|a} (* {c|*)|c} *)"#),
        certificate(r#""\"\\ |} |b}""#)
    );
    typeproof(&["infer", "-e", "{a|\"\n|a} ^ 1"]).assert_fails(1, "<term>:2:7:");
    typeproof(&["infer", "-e", "{a|open|b}"]).assert_fails(2, "this string is never closed");
}

#[test]
fn columns_count_the_characters_that_were_pasted() {
    typeproof(&["infer", "-e", "𝜆𝑥₁ → 𝑥₁ ^ 1"]).assert_fails(1, "<term>:1:12:");
    typeproof(&["infer", "-e", r"\lambda x.\, x ^ 1"]).assert_fails(1, "<term>:1:18:");
}
