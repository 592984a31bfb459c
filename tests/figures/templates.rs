//! Writing the templates out, and replacing them.

use crate::common::{Folder, project};
use crate::{FORMATS, PAIR, derive, file_names};

#[test]
fn the_templates_written_out_are_the_ones_in_use() {
    let folder = Folder::new();
    let written = folder.typeproof(&["templates", "mine"]).assert_success();
    assert_eq!(written.lines().count(), file_names("templates").count());
    for format in FORMATS.into_iter().chain(["json"]) {
        let own = folder.typeproof(&["derive", "-e", PAIR, "-f", format, "--templates", "mine"]);
        assert_eq!(own.assert_success(), derive(PAIR, &format!("-f {format}")));
    }
}

#[test]
fn one_template_can_be_replaced_alone() {
    let folder = Folder::new();
    folder.write("bussproofs.tex", "<% if step.event == \"leave\" %>\n\\mine{<< step.rule >>}{<< step.premises >>}\n<% endif %>\n");
    let latex = folder
        .typeproof(&["derive", "-e", "succ 1", "-f", "latex", "--templates", "."])
        .assert_success();
    assert!(
        latex.contains("\\mine{Const}{0}\n\\mine{Int}{0}\n\\mine{App}{2}\n"),
        "{latex}"
    );
}

#[test]
fn a_faulty_template_is_named_with_its_line() {
    let folder = Folder::new();
    folder.write("sheet.txt", "<# fine #>\n<< sheet.nothing >>\n");
    folder
        .typeproof(&["derive", "-e", "1", "--templates", "."])
        .assert_fails(2, "sheet.txt:2");
    folder
        .typeproof(&["derive", "-e", "1", "--templates", "absent"])
        .assert_fails(2, "cannot read absent");
}

#[test]
fn an_edited_template_is_overwritten_only_by_force() {
    let folder = Folder::new();
    folder.write("macros.tex", "mine");
    folder
        .typeproof(&["templates", "."])
        .assert_fails(2, "macros.tex differs");
    assert_eq!(folder.read("macros.tex"), "mine");
    folder
        .typeproof(&["templates", ".", "--force"])
        .assert_success();
    assert_ne!(folder.read("macros.tex"), "mine");
}

#[test]
fn the_manual_names_every_template_and_macro() {
    let manual = ["docs/templates.md", "docs/figures.md"]
        .map(|page| std::fs::read_to_string(project(page)).unwrap())
        .concat();
    let macros = std::fs::read_to_string(project("templates/macros.tex")).unwrap();
    let macros = macros
        .split(r"\providecommand")
        .skip(1)
        .map(|rest| rest.split(['{', '[']).next().unwrap().to_owned());
    let missing: Vec<_> = file_names("templates")
        .chain(macros)
        .filter(|name| !manual.contains(&format!("`{name}`")))
        .collect();
    assert_eq!(missing, [""; 0]);
}
