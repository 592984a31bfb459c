//! SVG and PNG: real pictures, cropped to the figure, or a refusal that says why not.

use crate::common::{Folder, Run, TYPEPROOF};
use crate::{names_in, transcript};
use insta::assert_snapshot;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

/// Each command that draws, with something for it to draw.
const DRAWING_COMMANDS: [&str; 4] = [
    "derive -e 'λx. x'",
    "explain -e 'λx. x'",
    "unify 'a = int'",
    "rules Var",
];

/// The pixels for each point of a PNG.
const SCALE: u32 = 5;

#[derive(Debug, PartialEq)]
struct Size {
    width: u32,
    height: u32,
}

/// The size of a PNG in points, from its header.
fn png_size(folder: &Folder, name: &str) -> Size {
    let bytes: Vec<u8> = fs::read(folder.path().join(name)).unwrap();
    assert_eq!(&bytes[..4], b"\x89PNG");
    let number = |offset: usize| u32::from_be_bytes(bytes[offset..][..4].try_into().unwrap());
    Size {
        width: number(16) / SCALE,
        height: number(20) / SCALE,
    }
}

/// The size of an SVG in points, from its root element.
fn svg_size(document: &str) -> Size {
    let (_, root) = document.split_once("<svg ").unwrap();
    let points = |attribute: &str| {
        let (_, value) = root.split_once(&format!(" {attribute}=\"")).unwrap();
        value.split("pt").next().unwrap().parse().unwrap()
    };
    Size {
        width: points("width"),
        height: points("height"),
    }
}

/// Draws a picture when the only programs installed are these scripts.
fn draw_with_tools(name: &str, tools: &[(&str, &str)]) -> Run {
    let folder = Folder::new();
    for (tool, script) in tools {
        // A shell writes it: a file that this process has open for writing cannot be run.
        folder.feed(
            "sh",
            &["-c", "cat > \"$0\"", tool],
            &format!("#!/bin/sh\n{script}\n"),
        );
        fs::set_permissions(folder.path().join(tool), Permissions::from_mode(0o755)).unwrap();
    }
    let path = format!("PATH={}", folder.path().display());
    let run: Run = folder.run("env", &[&path, TYPEPROOF, "derive", "-e", "1", "-o", name]);
    assert!(!folder.path().join(name).exists());
    run
}

#[test]
fn the_tool_that_is_missing_or_fails_is_named() {
    let tex = ("lualatex", ":");
    let pdfinfo = ("pdfinfo", "echo 'Pages: 1'");
    let pdftoppm = ("pdftoppm", r"printf 'P5 1 1 255 \000' > page.pgm");
    let broken = ("pdftocairo", "echo 'out of ink' >&2; exit 1");
    let runs = [
        draw_with_tools("a.svg", &[]),
        draw_with_tools("a.png", &[tex]),
        draw_with_tools("a.png", &[tex, pdfinfo]),
        draw_with_tools("a.svg", &[tex, pdfinfo, pdftoppm]),
        draw_with_tools("a.svg", &[tex, pdfinfo, pdftoppm, broken]),
    ];
    assert_snapshot!(runs.iter().map(transcript).collect::<String>(), @r"
    exit 2
    error: an SVG needs pdflatex, lualatex or xelatex, and none is on the PATH
     = install TeX Live or MiKTeX; on Debian and Ubuntu: apt install texlive-latex-recommended texlive-latex-extra texlive-science
     = --format latex --standalone writes the document without running TeX

    exit 2
    error: a PNG needs pdfinfo, which is not on the PATH
     = install poppler; on Debian and Ubuntu: apt install poppler-utils

    exit 2
    error: a PNG needs pdftoppm, which is not on the PATH
     = install poppler; on Debian and Ubuntu: apt install poppler-utils

    exit 2
    error: an SVG needs pdftocairo, which is not on the PATH
     = install poppler; on Debian and Ubuntu: apt install poppler-utils

    exit 2
    error: pdftocairo failed: out of ink
    ");
}

#[test]
fn text_is_not_written_under_the_name_of_another_picture() {
    let folder = Folder::new();
    for command in DRAWING_COMMANDS {
        for extension in ["jpg", "JPEG", "gif", "eps", "webp"] {
            let run: Run = folder.shell(&format!("typeproof {command} -o a.{extension}"));
            let refusal = format!("typeproof writes no .{} files", extension.to_lowercase());
            run.assert_fails(2, &refusal);
        }
    }
    assert_eq!(names_in(folder.path()), [""; 0]);
}

#[test]
fn a_deck_of_slides_is_no_picture() {
    let run: Run = Folder::new().shell("typeproof derive -e 1 --beamer -o a.png");
    run.assert_fails(2, "a beamer deck is written as latex or as pdf");
}

#[test]
#[ignore = "needs TeX and poppler"]
fn each_command_draws_both_kinds_of_picture_cropped_alike() {
    for command in DRAWING_COMMANDS {
        let folder = Folder::new();
        folder
            .shell(&format!("typeproof {command} -o a.png"))
            .assert_success();
        let svg: String = folder
            .shell(&format!("typeproof {command} -f svg"))
            .assert_success();
        assert_eq!(png_size(&folder, "a.png"), svg_size(&svg), "{command}");
        assert_eq!(names_in(folder.path()), ["a.png"]);
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_picture_is_the_size_of_its_ink_and_a_margin() {
    let folder = Folder::new();
    folder.write(
        "document.tex",
        r"\documentclass{article}\pagestyle{empty}\begin{document}\rule{100bp}{50bp}\end{document}",
    );
    folder
        .shell("typeproof derive -e 1 --templates . -o a.png")
        .assert_success();
    let size: Size = png_size(&folder, "a.png");
    // The ink may touch one more point in each direction than it fills.
    assert!(
        matches!(
            size,
            Size {
                width: 108..=109,
                height: 58..=59
            }
        ),
        "{size:?}"
    );
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_long_figure_is_one_tall_picture_or_none() {
    let folder = Folder::new();
    folder.write("a.ml", "let f x = (x, x)\n".repeat(12));
    folder
        .shell("typeproof derive a.ml -o tall.png")
        .assert_success();
    let usual_page_height: u32 = 550;
    assert!(png_size(&folder, "tall.png").height > usual_page_height);

    let run: Run = folder.shell("typeproof derive a.ml --height 200pt -o pages.png");
    run.assert_fails(2, "pages, and a PNG holds one");
    assert_eq!(names_in(folder.path()), ["a.ml", "tall.png"]);
}
