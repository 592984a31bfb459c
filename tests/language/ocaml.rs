//! The same programs, and the prelude, put to the installed OCaml.

use crate::common::{Folder, Run, project};
use crate::tables::{programs, table};
use typeproof::{ErrorKind, Language, Options};

/// The exit code of `ocamlc` for a program that it refuses.
const OCAML_REFUSES: i32 = 2;

fn ocaml(folder: &Folder, source: &str) -> Run {
    folder.write("a.ml", source);
    folder.run("ocamlc", &["-w", "-a", "-i", "a.ml"])
}

/// How our answer for a program stands to OCaml's.
#[derive(Debug, PartialEq)]
enum Comparison {
    /// Both refuse it, or both accept it and each type that OCaml gives is our principal one.
    Same,
    OtherTypes,
    OnlyOcamlAccepts,
    OnlyWeAccept,
    /// We name a construct that we do not cover.
    NoVerdict,
}

/// Anything but a verdict or a named construct, such as a crash or a limit, fails the test.
fn compare(source: &str) -> Comparison {
    let folder = Folder::new();
    let theirs = ocaml(&folder, source);
    let ours = typeproof::infer(source, &Options::new(Language::Ocaml));
    match (theirs.code, ours.map_err(|error| error.kind())) {
        (0, Ok(_)) => compare_types(&folder, &theirs.out),
        (0, Err(ErrorKind::IllTyped | ErrorKind::Syntax)) => Comparison::OnlyOcamlAccepts,
        (OCAML_REFUSES, Ok(_)) => Comparison::OnlyWeAccept,
        (OCAML_REFUSES, Err(ErrorKind::IllTyped | ErrorKind::Syntax)) => Comparison::Same,
        (0 | OCAML_REFUSES, Err(ErrorKind::Unsupported)) => Comparison::NoVerdict,
        (code, ours) => panic!("{source}: ocamlc exits {code}, we give {:?}", ours.err()),
    }
}

fn compare_types(folder: &Folder, signature: &str) -> Comparison {
    folder.write("claims.txt", signature);
    let judged = folder.typeproof(&["infer", "a.ml", "--expect", "claims.txt"]);
    let are_principal = judged.out.lines().all(|line| line.ends_with(": principal"));
    match judged.code {
        0 if are_principal => Comparison::Same,
        0 | 1 => Comparison::OtherTypes,
        // OCaml's type has something, such as a label, that none of ours has.
        2 if judged.err.contains("error: unsupported: ") => Comparison::OtherTypes,
        _ => panic!(
            "we cannot read OCaml's signature:\n{signature}{}",
            judged.err
        ),
    }
}

#[track_caller]
fn assert_same(source: &str) {
    assert_eq!(compare(source), Comparison::Same, "{source}");
}

#[test]
#[ignore = "needs OCaml"]
fn the_tables_and_the_programs_agree_with_ocaml() {
    let mut sources: Vec<String> = Vec::new();
    for name in ["ocaml.txt", "corners.txt"] {
        sources.extend(table(name).into_iter().map(|case| case.source));
    }
    for path in programs() {
        sources.push(std::fs::read_to_string(path).unwrap());
    }
    sources.retain(|source| compare(source) != Comparison::Same);
    assert!(sources.is_empty(), "{}", sources.join("\n"));
}

#[test]
#[ignore = "needs OCaml"]
fn the_known_differences_are_differences() {
    for case in table("differences.txt") {
        assert_ne!(compare(&case.source), Comparison::Same, "{}", case.source);
    }
}

/// Each module's name and signature file.
fn prelude() -> Vec<(String, String)> {
    let entries = std::fs::read_dir(project("src/syntax/ml/prelude")).unwrap();
    let mut modules = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if path.extension().unwrap() == "mli" && stem != "paper" {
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
        assert_same(&source);
    }
}

#[test]
#[ignore = "needs OCaml"]
fn each_value_of_ocaml_is_in_the_prelude_or_is_refused_by_name() {
    for (module, _) in prelude() {
        let theirs = ocaml(&Folder::new(), &format!("include {module}")).assert_success();
        for name in values(&theirs) {
            let source = format!("let v = {module}.{name}");
            let options = Options::new(Language::Ocaml);
            if let Err(error) = typeproof::infer(&source, &options) {
                assert_eq!(error.kind(), ErrorKind::Unsupported, "{source}");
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
        assert_same(&format!("let v = (failwith \"\" : {ty})"));
    }
}
