//! What `derive` reads, where it writes, and what it refuses.

use crate::common::{Folder, TYPEPROOF};
use crate::{PAIR, PROGRAM, derive, run};

#[test]
fn a_certificate_is_drawn_as_its_program_is() {
    let folder = Folder::new();
    folder.write("a.ml", PROGRAM);
    folder
        .typeproof(&["derive", "a.ml", "-o", "a.json"])
        .assert_success();
    for format in ["latex", "json"] {
        let [program, certificate] = ["a.ml", "a.json"].map(|file| {
            folder
                .typeproof(&["derive", file, "-f", format])
                .assert_success()
        });
        assert_eq!(program, certificate);
    }
}

#[test]
fn a_certificate_that_does_not_verify_is_not_drawn() {
    let folder = Folder::new();
    folder.write(
        "a.json",
        derive("λx. 1", "-f json").replace("\"int\"", "\"bool\""),
    );
    assert_eq!(
        folder
            .typeproof(&["derive", "a.json"])
            .assert_fails(1, "rejected")
            .out,
        ""
    );
}

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::new();
    for (extension, format) in [
        ("tex", "latex"),
        ("typ", "typst"),
        ("html", "html"),
        ("json", "json"),
        ("outline", "outline"),
    ] {
        let name = format!("a.{extension}");
        folder
            .typeproof(&["derive", "-e", PAIR, "-o", &name])
            .assert_success();
        assert_eq!(folder.read(&name), derive(PAIR, &format!("-f {format}")));
    }
}

#[test]
fn several_files_make_one_figure() {
    let folder = Folder::new();
    folder.write("a.lam", "1");
    folder.write("b.lam", "1 2");
    let drawn = folder
        .typeproof(&["derive", "a.lam", "b.lam"])
        .assert_fails(1, "b.lam:1:1:");
    insta::assert_snapshot!(drawn.out);
}

#[test]
fn contradictory_or_impossible_requests_are_refused() {
    let mut refusals = String::new();
    for flags in [
        "-f typst --beamer",
        "-f latex --width 20pt",
        "-f latex --height 20pt",
        "-f latex --font-size 50pt",
        "-f latex --width wide",
        "-f json --depth 2",
        "--depth 0",
        "-f latex --limit output=200",
        "-f json --limit output=200",
    ] {
        let refused = run(PAIR, flags).assert_fails(2, "error");
        assert_eq!(refused.out, "");
        refusals += &format!("$ derive {flags}\n{}\n", refused.err);
    }
    insta::assert_snapshot!(refusals);
}

#[test]
fn a_pdf_without_tex_says_what_to_install() {
    let folder = Folder::new();
    let mut command = std::process::Command::new(TYPEPROOF);
    command
        .args(["derive", "-e", PAIR, "-o", "a.pdf"])
        .env("PATH", folder.path());
    let output = command.current_dir(folder.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt install texlive"));
    assert!(!folder.path().join("a.pdf").exists());
}

#[test]
fn the_library_draws_a_deep_term_on_a_small_stack() {
    use typeproof::{Format, Options, View};
    let draw = || {
        let term = format!("{}1{}", "succ (".repeat(2000), ")".repeat(2000));
        let theorem = typeproof::infer(&term, &Options::default()).unwrap();
        let mut view = View::new(Format::Html);
        view.without = vec![typeproof::Device::Lifting];
        crate::judgements(&theorem.draw(&view).unwrap())
    };
    let thread = std::thread::Builder::new()
        .stack_size(512 << 10)
        .spawn(draw);
    assert_eq!(thread.unwrap().join().unwrap(), 4001);
}
