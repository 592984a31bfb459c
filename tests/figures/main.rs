//! `derive`, `rules` and `templates`, as their users see them. The tests that typeset a figure or
//! open it in a browser are ignored unless asked for.

#[path = "../common/mod.rs"]
mod common;

mod annotations;
mod browser;
mod chains;
mod commands;
mod escaping;
mod fitting;
mod gallery;
mod page;
mod templates;
mod typesetting;
mod views;

const FORMATS: [&str; 5] = ["text", "outline", "latex", "typst", "html"];
const PACKAGES: [&str; 4] = ["bussproofs", "ebproof", "mathpartir", "proof"];

const PAIR: &str = "let f = λx.(x,x) in (f 3, f true)";
const PREDECESSOR: &str = "λn.λf.λx.n (λg.λh.h (g f)) (λu.x) (λu.u)";
/// Names and strings with every character that some format gives a meaning.
const AWKWARD: &str = r#"λsnake_case'. λdéjà_żółć. λимя. λ名前.
    (snake_case' ^ "_ % $ # & \\ { } ^ ~ < > -- !` \" </script> ßøő ά 語", déjà_żółć, имя, 名前, '\'', ( |> ), ( @ ))"#;
/// Every form of term and pattern that has a rule of its own.
const PROGRAM: &str = r#"
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type counter = { mutable count : int; label : string }
exception Missing of string
let rec insert key = function
  | Leaf -> Node (Leaf, key, Leaf)
  | Node (left, here, right) as whole ->
    if key = here then whole
    else if key < here then Node (insert key left, here, right)
    else Node (left, here, insert key right)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let tally words =
  let c = { count = 0; label = "words" } in
  let seen = ref [] and sizes = [| 1.5; 2.5 |] in
  for i = 0 to Array.length sizes - 1 do sizes.(i) <- sizes.(i) *. 2.0 done;
  while c.count < List.length words do c.count <- c.count + 1; seen := c.count :: !seen done;
  assert (c.count >= 0);
  (lazy { c with label = "done" }, ())
let kind (c : char) = match c, [c] with
  | ('a' .. 'z' | '_'), [_] -> "lower"
  | _, x :: _ when x = ' ' -> "space"
  | _ -> try raise (Missing "other") with Missing reason -> reason
let first, second = (fun x -> x), [1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11; 12]
"#;

/// The names of the files in a folder of the project.
fn file_names(folder: &str) -> impl Iterator<Item = String> {
    let entries = common::project(folder).read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap())
}

/// Runs `derive` on a term, with flags that are separated by spaces.
fn run(term: &str, flags: &str) -> common::Run {
    let arguments = ["derive", "-e", term]
        .into_iter()
        .chain(flags.split_whitespace());
    common::typeproof(&arguments.collect::<Vec<_>>())
}

#[track_caller]
fn derive(term: &str, flags: &str) -> String {
    run(term, flags).assert_success()
}

/// Each term with what `derive` prints of it, for a snapshot. All must exit with `code`.
#[track_caller]
fn figures(terms: &[&str], flags: &str, code: i32) -> String {
    let mut text = String::new();
    for term in terms {
        let run: common::Run = run(term, flags);
        assert_eq!(run.code, code, "{term}\n{}", run.err);
        text += &format!("$ derive {flags} -e {term}\n{}\n", run.out);
    }
    text
}

/// How many judgements a figure shows, less those in a page's schemas.
fn judgements(figure: &str) -> usize {
    let shown = figure.split("</main>").next().unwrap();
    shown.matches('⊢').count() + shown.matches(r"\vdash").count()
}
