//! `cargo bench`: typeproof beside OCaml's type checker, which must be installed.

mod workloads;

use std::process::{Command, Stdio};
use std::time::Instant;
use typeproof::{Language, Options};
use wait4::Wait4;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const TYPEPROOF: &str = env!("CARGO_BIN_EXE_typeproof");
const VERIFIER: &str = env!("CARGO_BIN_EXE_typeproof-verify");
const RUNS: usize = 7;

type Workload = (&'static str, fn(usize) -> String, usize);
/// The smallest first, because a child's peak memory starts from that of its parent.
const WORKLOADS: [Workload; 3] = [
    ("2,000 nested lets", workloads::nested_lets, 2_000),
    ("20,000 lines", workloads::coursework, 20_000),
    ("10,000 definitions", workloads::definitions, 10_000),
];

struct Cost {
    milliseconds: f64,
    megabytes: f64,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The wall time of a whole process, and its peak resident memory.
fn once((program, arguments): (&str, &str)) -> Cost {
    let (mut command, start) = (Command::new(program), Instant::now());
    let started = command
        .args(arguments.split(' '))
        .stdout(Stdio::null())
        .spawn();
    let used = started.and_then(|child| child.wait4());
    let used = used.unwrap_or_else(|cause| panic!("cannot run {program}: {cause}"));
    assert!(used.status.success(), "{program} {arguments} failed");
    Cost {
        milliseconds: start.elapsed().as_secs_f64() * 1e3,
        megabytes: used.rusage.maxrss as f64 / 1e6,
    }
}

/// Medians. The commands run in turn, so that a change in the machine's load falls on all alike.
fn costs<const N: usize>(commands: [(&str, &str); N]) -> [Cost; N] {
    let rounds: Vec<[Cost; N]> = (0..RUNS).map(|_| commands.map(once)).collect();
    std::array::from_fn(|i| Cost {
        milliseconds: median(rounds.iter().map(|round| round[i].milliseconds).collect()),
        megabytes: median(rounds.iter().map(|round| round[i].megabytes).collect()),
    })
}

fn write(name: &str, source: &str) {
    std::fs::write(name, source).expect("the scratch folder is writable");
}

fn beside_ocaml((name, make, size): Workload) {
    write("usual.ml", &make(size));
    write("tenfold.ml", &make(10 * size));
    once((TYPEPROOF, "derive usual.ml -o usual.json"));
    let [ocaml, infer, verify, tenfold] = costs([
        ("ocamlc", "-w -a -stop-after typing -c usual.ml"),
        (TYPEPROOF, "infer usual.ml"),
        (VERIFIER, "usual.json"),
        (TYPEPROOF, "infer tenfold.ml"),
    ]);
    let ahead = |ours: &Cost| {
        format!(
            "{:.1} ms, {:.1}×",
            ours.milliseconds,
            ocaml.milliseconds / ours.milliseconds
        )
    };
    println!(
        "| {name} | {:.0} ms | {} | {} | {:.0} MB, {:.0} MB | {:.1}×, {:.1}× |",
        ocaml.milliseconds,
        ahead(&infer),
        ahead(&verify),
        ocaml.megabytes,
        infer.megabytes,
        tenfold.milliseconds / infer.milliseconds,
        tenfold.megabytes / infer.megabytes,
    );
}

fn single_runs() {
    write("line.ml", "let twice f x = f (f x)\n");
    write("doubling.ml", &workloads::doubling(16));
    write("page.ml", &workloads::coursework(1_000));
    write("book.ml", &workloads::coursework(10_000));
    for (name, program, arguments) in [
        ("one line, `ocamlc -i`", "ocamlc", "-i line.ml"),
        ("one line, `infer`", TYPEPROOF, "infer line.ml"),
        (
            "doubling at depth 16, `infer`",
            TYPEPROOF,
            "infer doubling.ml",
        ),
        (
            "1,000 lines to LaTeX",
            TYPEPROOF,
            "derive page.ml --format latex",
        ),
        (
            "10,000 lines to LaTeX",
            TYPEPROOF,
            "derive book.ml --format latex",
        ),
    ] {
        println!(
            "| {name} | {:.1} ms |",
            costs([(program, arguments)])[0].milliseconds
        );
    }
}

fn phases((name, make, size): Workload) {
    let (source, options) = (make(size), Options::new(Language::Ocaml));
    let measure = |_| typeproof::phases::measure(&source, &options).expect("the workload is typed");
    let runs: Vec<_> = (0..RUNS).map(measure).collect();
    let cell = |i: usize| {
        let times = runs.iter().map(|run| run[i].1.as_secs_f64() * 1e3);
        format!("{} {:.1}", runs[0][i].0, median(times.collect()))
    };
    let cells: Vec<String> = (0..runs[0].len()).map(cell).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

fn main() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(folder.path())?;
    println!(
        "| workload | OCaml | `infer` | `typeproof-verify` | memory: OCaml, `infer` | tenfold input: time, memory |"
    );
    WORKLOADS.into_iter().for_each(beside_ocaml);
    println!();
    single_runs();
    println!("\nMilliseconds in each phase:");
    WORKLOADS.into_iter().for_each(phases);
    Ok(())
}
