//! derivations/ holds what the commands in its README give. TYPEPROOF_UPDATE=1 rewrites it.

use crate::common::{Folder, project};
use std::collections::BTreeSet;
use std::path::PathBuf;

fn file(name: &str) -> PathBuf {
    project("derivations").join(name)
}

fn is_updating() -> bool {
    std::env::var_os("TYPEPROOF_UPDATE").is_some()
}

/// Each command's arguments up to `-o`, and the file that it writes.
fn commands() -> Vec<(Vec<String>, String)> {
    let readme = std::fs::read_to_string(file("README.md")).unwrap();
    let lines = readme
        .lines()
        .filter_map(|line| line.strip_prefix("typeproof ")?.split_once(" -o "));
    lines
        .map(|(arguments, output)| {
            (
                arguments.split(' ').map(String::from).collect(),
                output.into(),
            )
        })
        .collect()
}

/// Runs a command in a folder that holds its input. Only a figure that is no proof may fail.
fn run(arguments: &[String], output: &str) -> Folder {
    let folder = Folder::new();
    folder.write(&arguments[1], std::fs::read(file(&arguments[1])).unwrap());
    let all: Vec<&str> = arguments
        .iter()
        .map(String::as_str)
        .chain(["-o", output])
        .collect();
    let has_type = file(&arguments[1]).with_extension("json").exists();
    let run = folder.typeproof(&all);
    assert!(
        run.code == i32::from(!has_type) || is_updating() && run.code == 0,
        "{run:?}"
    );
    folder
}

#[test]
fn the_gallery_is_current() {
    let mut expected = BTreeSet::from(["README.md".to_owned()]);
    for (arguments, output) in commands() {
        let fresh = run(&arguments, &output).read(&output);
        if is_updating() {
            std::fs::write(file(&output), &fresh).unwrap();
        }
        assert!(
            std::fs::read_to_string(file(&output)).unwrap() == fresh,
            "{output} is out of date: see derivations/README.md"
        );
        expected.extend([arguments[1].clone(), output.replace(".tex", ".png"), output]);
    }
    let present: BTreeSet<String> = crate::file_names("derivations").collect();
    assert!(is_updating() || present == expected);
}

#[test]
#[ignore = "needs TeX and poppler"]
fn the_pictures_in_the_gallery_have_the_size_of_their_figures() {
    let height = |png: &[u8]| u32::from_be_bytes(png[20..24].try_into().unwrap());
    for (arguments, output) in commands()
        .iter()
        .filter(|(_, output)| output.ends_with(".tex"))
    {
        let folder = run(arguments, "a.pdf");
        folder
            .run(
                "pdftoppm",
                &["-png", "-r", "130", "-singlefile", "a.pdf", "a"],
            )
            .assert_success();
        let (fresh, picture) = (
            std::fs::read(folder.path().join("a.png")).unwrap(),
            file(output).with_extension("png"),
        );
        if is_updating() {
            std::fs::write(&picture, &fresh).unwrap();
        }
        assert!(
            height(&std::fs::read(&picture).unwrap()).abs_diff(height(&fresh)) < 10,
            "{}",
            picture.display()
        );
    }
}
