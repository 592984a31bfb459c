//! What the kernel may depend on, and how large it may be.

use crate::common::project;

/// The lines of code of each Rust file in a folder: neither blank nor a comment.
fn code(folder: &str) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    for entry in std::fs::read_dir(project(folder)).unwrap() {
        let path = entry.unwrap().path();
        let file = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            assert_eq!(file, "system_f", "a new part of the kernel must be counted");
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let kept = text
            .lines()
            .map(str::trim)
            .filter(|l| !l.is_empty() && !l.starts_with("//"));
        lines.extend(kept.map(|line| (file.to_string(), line.to_string())));
    }
    lines
}

fn verifier() -> Vec<(String, String)> {
    code("src/bin/typeproof-verify")
}

#[test]
fn the_kernel_imports_only_itself_std_and_serde() {
    let manifest = std::fs::read_to_string(project("Cargo.toml")).unwrap();
    let section = manifest.split("[dependencies]").nth(1).unwrap();
    let dependencies = section.lines().take_while(|line| !line.starts_with('['));
    let required =
        dependencies.filter(|line| line.contains('=') && !line.contains("optional = true"));
    let required: Vec<&str> = required
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    assert_eq!(required, ["serde", "serde_json"]);

    let optional = manifest
        .split("\"dep:")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    let mut forbidden: Vec<String> = optional.map(|name| name.replace('-', "_") + "::").collect();
    forbidden.extend(
        [
            "crate::",
            "super::super",
            "unsafe",
            "#[path",
            "include",
            "cfg",
        ]
        .map(String::from),
    );
    // The verifier's one exception is its allocator, which the build without features lacks.
    let mut alone = verifier();
    let is_gate = |(_, line): &(String, String)| line == "#[cfg(feature = \"full\")]";
    let gate = alone.iter().position(is_gate).unwrap();
    assert_eq!(
        alone.drain(gate..gate + 3).nth(1).unwrap().1,
        "#[global_allocator]"
    );
    for (file, line) in [code("src/kernel"), code("src/kernel/system_f"), alone].concat() {
        let line = line.replace("crate::kernel::", "");
        let found = forbidden.iter().find(|word| line.contains(*word));
        assert_eq!(found, None, "{file}: {line}");
    }
    for (_, line) in verifier() {
        assert!(
            !line
                .replace("typeproof::kernel::", "")
                .contains("typeproof::"),
            "{line}"
        );
    }
    // From the kernel's root, `super` is the crate.
    assert!(
        !code("src/kernel")
            .iter()
            .any(|(file, line)| file == "mod.rs" && line.contains("super"))
    );
}

#[test]
fn the_ml_rules_do_not_depend_on_system_f() {
    let mut mentions = code("src/kernel");
    mentions.retain(|(_, line)| line.contains("system_f"));
    assert_eq!(mentions, [("mod.rs".into(), "pub mod system_f;".into())]);
}

#[test]
fn the_kernel_has_the_size_that_the_manual_states() {
    let manual = std::fs::read_to_string(project("docs/trust.md")).unwrap();
    let ml = code("src/kernel").len();
    assert!(ml <= 1500, "the ML kernel has {ml} lines");
    for (path, lines) in [
        ("src/kernel/*.rs", ml),
        (
            "src/kernel/system_f/*.rs",
            code("src/kernel/system_f").len(),
        ),
        ("src/bin/typeproof-verify/*.rs", verifier().len()),
    ] {
        let row = manual
            .lines()
            .find(|row| row.starts_with(&format!("| `{path}`")))
            .expect(path);
        let stated = row.split('|').nth(2).unwrap().trim().replace(',', "");
        assert_eq!(stated, lines.to_string(), "{path}");
    }
}
