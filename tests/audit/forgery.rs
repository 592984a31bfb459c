//! An honest certificate, and the ways to tamper with it.

use crate::common::{Folder, Run, VERIFIER};
use serde_json::{Value, json};

/// What a run printed on both streams, and its exit code.
pub fn transcript(run: Run) -> String {
    format!("{}{}[exit {}]", run.out, run.err, run.code)
}

pub struct Forgery {
    folder: Folder,
    /// The name of the source file, whose extension gives its language.
    source: &'static str,
    pub json: Value,
}

impl Forgery {
    /// Starts from the certificate that `derive` writes for a program.
    pub fn of(source: &'static str, program: &str, flags: &[&str]) -> Self {
        let folder = Folder::new();
        folder.write(source, program);
        let derive = [&["derive", source, "--format", "json"], flags].concat();
        let json = serde_json::from_str(&folder.typeproof(&derive).assert_success()).unwrap();
        Self {
            folder,
            source,
            json,
        }
    }

    /// Offers the certificate as being about another file.
    pub fn passed_off_as(mut self, source: &'static str, program: &str) -> Self {
        self.folder.write(source, program);
        self.source = source;
        self
    }

    /// The transcript of `verify --source`.
    #[track_caller]
    pub fn verify(&self, flags: &[&str]) -> String {
        self.verify_alone(&[&["--source", self.source], flags].concat())
    }

    /// The transcript of `verify`. The kernel must accept the forgery, or it would not test the audit.
    #[track_caller]
    pub fn verify_alone(&self, flags: &[&str]) -> String {
        self.folder.write("proof.json", self.json.to_string());
        self.folder.run(VERIFIER, &["proof.json"]).assert_success();
        transcript(
            self.folder
                .typeproof(&[&["verify", "proof.json"], flags].concat()),
        )
    }

    pub fn table(&mut self, name: &str) -> &mut Vec<Value> {
        self.json[name].as_array_mut().unwrap()
    }

    /// Adds a row to a table, and returns its index.
    pub fn push(&mut self, table: &str, row: Value) -> usize {
        self.table(table).push(row);
        self.table(table).len() - 1
    }

    /// The row of a name, which is added if it is new.
    pub fn name(&mut self, text: &str) -> usize {
        let known = self.table("names").iter().position(|name| name == text);
        known.unwrap_or_else(|| self.push("names", json!(text)))
    }

    /// The row of the one type variable that inference made up, as opposed to those with a name.
    pub fn inferred_variable(&mut self) -> usize {
        let types = self.table("types").iter().enumerate();
        let rows: Vec<usize> = types
            .filter(|(_, ty)| **ty == json!({"var": null}))
            .map(|(row, _)| row)
            .collect();
        assert_eq!(rows.len(), 1);
        rows[0]
    }

    /// The first binding of a kind, such as `variable`.
    pub fn binding(&mut self, kind: &str) -> &mut Value {
        let mut bindings = self.table("contexts").iter_mut().map(|row| &mut row[1]);
        bindings
            .find(|binding| binding.get(kind).is_some())
            .unwrap()
    }

    /// Adds an assumption before all others, so that any other of its name hides it.
    pub fn assume_first(&mut self, binding: Value) {
        let shift = |context: &mut Value| *context = json!(context.as_u64().unwrap() + 1);
        for context in &mut self.table("contexts")[1..] {
            shift(&mut context[0]);
        }
        for step in self.table("steps") {
            shift(&mut step[1]);
        }
        for phrase in self.table("phrases") {
            shift(&mut phrase[2]);
        }
        shift(&mut self.json["assumptions"]);
        self.table("contexts").insert(1, json!([0, binding]));
    }

    /// Makes every type that mentions the variable `old` mention `new` in its place.
    pub fn replace_variable(&mut self, old: usize, new: usize) {
        for ty in self.table("types") {
            if let Some(arguments) = ty.pointer_mut("/con/1") {
                replace(arguments, old, new);
            }
        }
    }

    /// Exchanges the rows of two declarations, and every reference to them.
    pub fn swap_declarations(&mut self, one: usize, other: usize) {
        self.table("declarations").swap(one, other);
        let swap = |row: &mut Value| {
            if *row == one {
                *row = json!(other);
            } else if *row == other {
                *row = json!(one);
            }
        };
        let references = [
            ("types", "/con/0/data"),
            ("contexts", "/1/data"),
            ("terms", "/0/types/0"),
        ];
        for (table, pointer) in references {
            let rows = self.table(table).iter_mut();
            rows.filter_map(|row| row.pointer_mut(pointer))
                .for_each(swap);
        }
    }

    /// Gives a name of the certificate another text.
    pub fn rename(&mut self, old: &str, new: &str) {
        let row: usize = self.name(old);
        self.json["names"][row] = json!(new);
    }
}

fn replace(rows: &mut Value, old: usize, new: usize) {
    for row in rows.as_array_mut().unwrap() {
        if *row == old {
            *row = json!(new);
        }
    }
}

/// The transcript of `verify --source` on an outline.
pub fn verify_outline(outline: &str, source: &str, program: &str, flags: &[&str]) -> String {
    let folder = Folder::new();
    folder.write("proof.txt", outline);
    folder.write(source, program);
    transcript(folder.typeproof(&[&["verify", "proof.txt", "--source", source], flags].concat()))
}
