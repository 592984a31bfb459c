//! The same programs, and the prelude, put to the installed OCaml.

use crate::common::{Folder, Run, project};
use crate::tables::{programs, table};

fn ocaml(folder: &Folder, source: &str) -> Run {
    folder.write("a.ml", source);
    folder.run("ocamlc", &["-w", "-a", "-i", "a.ml"])
}

/// Whether the verdicts are the same, and each type that OCaml gives is our principal one.
fn agrees(source: &str) -> bool {
    let folder = Folder::new();
    let theirs = ocaml(&folder, source);
    if theirs.code != 0 {
        return folder.typeproof(&["infer", "a.ml"]).code != 0;
    }
    folder.write("claims.txt", &theirs.out);
    let ours = folder.typeproof(&["infer", "a.ml", "--expect", "claims.txt"]);
    ours.code == 0 && ours.out.lines().all(|line| line.ends_with(": principal"))
}

#[test]
#[ignore = "needs OCaml"]
fn the_table_and_the_programs_agree_with_ocaml() {
    let programs = programs()
        .into_iter()
        .map(|path| std::fs::read_to_string(path).unwrap());
    let sources = table("ocaml.txt")
        .into_iter()
        .map(|case| case.source)
        .chain(programs);
    let different: Vec<String> = sources.filter(|source| !agrees(source)).collect();
    assert!(different.is_empty(), "{}", different.join("\n"));
}

#[test]
#[ignore = "needs OCaml"]
fn the_known_differences_are_differences() {
    for case in table("differences.txt") {
        assert!(!agrees(&case.source), "{}", case.source);
    }
}

/// Each module's name and signature file.
fn prelude() -> Vec<(String, String)> {
    let entries = std::fs::read_dir(project("src/syntax/ml/prelude")).unwrap();
    let mut modules = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if path.extension().unwrap() == "mli" && !["paper", "opaque"].contains(&stem) {
            let name = stem[..1].to_uppercase() + &stem[1..];
            modules.push((name, std::fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(modules.len() >= 15);
    modules
}

/// The names that `val` and `external` declare.
fn values(signature: &str) -> Vec<&str> {
    let lines = signature.lines();
    let items =
        lines.filter_map(|line| line.strip_prefix("val ").or(line.strip_prefix("external ")));
    items.map(name).collect()
}

fn name(item: &str) -> &str {
    let end = if item.starts_with('(') {
        item.find(" )").unwrap() + 2
    } else {
        item.find(' ').unwrap()
    };
    &item[..end]
}

#[test]
#[ignore = "needs OCaml"]
fn each_value_of_the_prelude_has_the_type_that_ocaml_gives_it() {
    for (module, signature) in prelude() {
        // An application drops an optional argument, which the prelude leaves out.
        let definition = |(i, name): (usize, &&str)| match (&module[..], *name) {
            ("Hashtbl", "create" | "rebuild") => format!("let v{i} x = Hashtbl.{name} x\n"),
            _ => format!("let v{i} = {module}.{name}\n"),
        };
        let source: String = values(&signature)
            .iter()
            .enumerate()
            .map(definition)
            .collect();
        assert_eq!(ocaml(&Folder::new(), &source).code, 0, "{module}");
        assert!(agrees(&source), "{module}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn each_value_of_ocaml_is_in_the_prelude_or_is_refused_by_name() {
    for (module, _) in prelude() {
        let theirs = ocaml(&Folder::new(), &format!("include {module}")).assert_success();
        for name in values(&theirs) {
            let source = format!("let v = {module}.{name}");
            let options = typeproof::Options::new(typeproof::Language::Ocaml);
            if let Err(error) = typeproof::infer(&source, &options) {
                assert_eq!(error.kind(), typeproof::ErrorKind::Unsupported, "{source}");
            }
        }
    }
}

#[test]
#[ignore = "needs OCaml"]
fn each_type_of_the_prelude_has_the_variance_that_ocaml_gives_it() {
    let types = [
        "ref", "option", "array", "Lazy.t", "Seq.node", "Stack.t", "Queue.t",
    ];
    let pairs = ["result", "Either.t", "Hashtbl.t"].map(|name| format!("('a, 'b) {name}"));
    for ty in types
        .map(|name| format!("'a {name}"))
        .into_iter()
        .chain(pairs)
    {
        assert!(agrees(&format!("let v = (failwith \"\" : {ty})")), "{ty}");
    }
}
