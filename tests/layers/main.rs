//! Imports point one way, and the kernel stands alone. These tests read the source as text.

use std::path::{Path, PathBuf};

/// The folders of src/, from the lowest layer up. Folders of one layer may not import each other.
const LAYERS: [&[&str]; 10] = [
    &["kernel"],
    &["base"],
    &["ir"],
    &["syntax", "print"],
    &["infer", "system_f", "figure", "generate"],
    &["audit", "outline", "render"],
    &["explain"],
    &["api"],
    &["fuzz"],
    &["cli", "bin"],
];

/// A line of code that is no comment.
struct Line {
    /// From src/, with `/` between its parts.
    file: String,
    number: usize,
    text: String,
}

impl Line {
    fn folder(&self) -> &str {
        self.file.split('/').next().unwrap()
    }

    /// How many modules deep its file is: `super` may be written once less than that in a row
    /// without leaving the folder.
    fn depth(&self) -> usize {
        let module = self.file.trim_end_matches("/mod.rs");
        module.split('/').count()
    }

    /// The names that follow `prefix` on this line.
    fn names_after(&self, prefix: &str) -> Vec<&str> {
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let rests = self.text.split(prefix).skip(1);
        rests
            .map(|rest| rest.split(|c| !is_in_name(c)).next().unwrap())
            .collect()
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            rust_files(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
}

/// The code of every folder of src/.
fn source() -> Vec<Line> {
    let src = root().join("src");
    let mut files = Vec::new();
    rust_files(&src, &mut files);
    files.retain(|path| *path != src.join("lib.rs"));
    let mut lines = Vec::new();
    for path in files {
        let file = path
            .strip_prefix(&src)
            .unwrap()
            .to_str()
            .unwrap()
            .replace('\\', "/");
        for (index, text) in std::fs::read_to_string(&path).unwrap().lines().enumerate() {
            if !text.trim_start().starts_with("//") {
                lines.push(Line {
                    file: file.clone(),
                    number: index + 1,
                    text: text.into(),
                });
            }
        }
    }
    lines
}

fn layer(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|folders| folders.contains(&folder))
}

#[track_caller]
fn assert_no_line(is_wrong: impl Fn(&Line) -> bool) {
    let source = source();
    assert!(!source.is_empty());
    let wrong = source.iter().filter(|line| is_wrong(line));
    let places: Vec<String> = wrong
        .map(|line| format!("src/{}:{}: {}", line.file, line.number, line.text))
        .collect();
    assert!(places.is_empty(), "\n{}", places.join("\n"));
}

#[test]
fn every_folder_has_a_layer() {
    assert_no_line(|line| layer(line.folder()).is_none());
}

/// `crate::{…}` and the names that the root exports are refused too, since they hide the folder.
#[test]
fn a_folder_imports_only_from_lower_layers() {
    assert_no_line(|line| {
        let is_allowed = |folder: &&str| {
            *folder == line.folder()
                || layer(folder).is_some_and(|other| Some(other) < layer(line.folder()))
        };
        !line.names_after("crate::").iter().all(is_allowed)
    });
}

#[test]
fn no_import_leaves_its_folder_by_way_of_super() {
    // An indented line may be in a module of tests, which is one level deeper than its file.
    assert_no_line(|line| {
        let in_tests = usize::from(line.text.starts_with(' '));
        line.text
            .contains(&"super::".repeat(line.depth() + in_tests))
    });
}

#[test]
fn the_library_starts_no_process_or_thread_and_prints_nothing() {
    let outside_world = [
        "std::process",
        "std::thread",
        "std::env",
        "print!",
        "println!",
    ];
    assert_no_line(|line| {
        layer(line.folder()) < layer("fuzz")
            && outside_world.iter().any(|word| line.text.contains(word))
    });
}

/// `View::templates` names a folder and is public, so one function must be able to read it.
#[test]
fn the_library_touches_no_file_but_the_templates_of_a_view() {
    assert_no_line(|line| {
        layer(line.folder()) < layer("fuzz")
            && line.text.contains("std::fs")
            && line.file != "api/templates.rs"
    });
}

/// `.ci/run` shows the rest, by building the verifier with no optional dependency.
#[test]
fn the_kernel_depends_on_serde_and_serde_json_alone() {
    let manifest = std::fs::read_to_string(root().join("Cargo.toml")).unwrap();
    let section = manifest.split("[dependencies]").nth(1).unwrap();
    let required: Vec<&str> = section
        .lines()
        .take_while(|line| !line.starts_with('['))
        .filter(|line| {
            line.contains(" = ") && !line.starts_with('#') && !line.contains("optional = true")
        })
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    assert_eq!(required, ["serde", "serde_json"]);
}

/// So what a reader finds in src/kernel is all that any build of it runs.
#[test]
fn the_kernel_has_no_conditional_or_included_code() {
    let escapes = ["#[cfg", "cfg!", "#[path", "include!", "include_str!"];
    assert_no_line(|line| {
        line.folder() == "kernel" && escapes.iter().any(|word| line.text.contains(word))
    });
}

#[test]
fn the_ml_kernel_does_not_depend_on_that_of_system_f() {
    assert_no_line(|line| {
        let is_ml_kernel = line.folder() == "kernel" && !line.file.starts_with("kernel/system_f");
        is_ml_kernel && line.text.contains("system_f::")
    });
}

#[test]
fn the_small_verifier_uses_only_the_kernel() {
    assert_no_line(|line| {
        line.file.starts_with("bin/typeproof-verify")
            && line
                .names_after("typeproof::")
                .iter()
                .any(|name| *name != "kernel")
    });
}
