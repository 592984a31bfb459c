//! `cargo bench` runs typeproof beside OCaml's type checker, which must be installed, and prints
//! Markdown tables. Every figure is the median over several runs of a whole process.
//!
//! `cargo bench -- --phases` instead shows where the time goes within one process.

mod workloads;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use typeproof::{Language, Options};
use wait4::Wait4;

/// The allocator of the `typeproof` binary, so that the phases cost here what they cost there.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const TYPEPROOF: &str = env!("CARGO_BIN_EXE_typeproof");
const VERIFIER: &str = env!("CARGO_BIN_EXE_typeproof-verify");
const RUNS: usize = 7;

struct Workload {
    name: &'static str,
    generate: fn(usize) -> String,
    size: usize,
}

/// The smallest comes first, because a child's peak memory starts from that of its parent.
const WORKLOADS: [Workload; 3] = [
    Workload {
        name: "2,000 nested lets",
        generate: workloads::nested_lets,
        size: 2_000,
    },
    Workload {
        name: "20,000 lines",
        generate: workloads::coursework,
        size: 20_000,
    },
    Workload {
        name: "10,000 definitions",
        generate: workloads::definitions,
        size: 10_000,
    },
];

/// The wall time of a process, and its peak resident memory.
#[derive(Clone, Copy)]
struct Cost {
    milliseconds: f64,
    megabytes: f64,
}

fn main() -> std::io::Result<()> {
    if std::env::args().any(|argument| argument == "--phases") {
        print_phases();
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(folder.path())?;
    print_comparison()?;
    println!();
    print_single_runs()
}

fn print_comparison() -> std::io::Result<()> {
    print_header(&[
        "workload",
        "OCaml",
        "`infer`",
        "`typeproof-verify`",
        "peak memory: OCaml, `infer`",
        "tenfold input: time, memory",
    ]);
    for workload in WORKLOADS {
        std::fs::write("usual.ml", (workload.generate)(workload.size))?;
        std::fs::write("tenfold.ml", (workload.generate)(10 * workload.size))?;
        run(&mut command(TYPEPROOF, "derive usual.ml -o usual.json"));
        let [ocaml, infer, verify, tenfold] = median_costs([
            command("ocamlc", "-w -a -stop-after typing -c usual.ml"),
            command(TYPEPROOF, "infer usual.ml"),
            command(VERIFIER, "usual.json"),
            command(TYPEPROOF, "infer tenfold.ml"),
        ]);
        let beside_ocaml = |ours: Cost| {
            let speedup: f64 = ocaml.milliseconds / ours.milliseconds;
            format!("{:.1} ms, {speedup:.1}×", ours.milliseconds)
        };
        let time_growth: f64 = tenfold.milliseconds / infer.milliseconds;
        let memory_growth: f64 = tenfold.megabytes / infer.megabytes;
        print_row(&[
            workload.name,
            &format!("{:.0} ms", ocaml.milliseconds),
            &beside_ocaml(infer),
            &beside_ocaml(verify),
            &format!("{:.0} MB, {:.0} MB", ocaml.megabytes, infer.megabytes),
            &format!("{time_growth:.1}×, {memory_growth:.1}×"),
        ]);
    }
    Ok(())
}

fn print_single_runs() -> std::io::Result<()> {
    std::fs::write("line.ml", "let twice f x = f (f x)\n")?;
    std::fs::write("doubling.ml", workloads::doubling(16))?;
    std::fs::write("page.ml", workloads::coursework(1_000))?;
    std::fs::write("book.ml", workloads::coursework(10_000))?;
    print_header(&["run", "time"]);
    let print = |name: &str, command: Command| {
        let [cost] = median_costs([command]);
        print_row(&[name, &format!("{:.1} ms", cost.milliseconds)]);
    };
    let typeproof = |arguments: &str| command(TYPEPROOF, arguments);
    print("one line, `ocamlc -i`", command("ocamlc", "-i line.ml"));
    print("one line, `infer`", typeproof("infer line.ml"));
    print("doubling at depth 16", typeproof("infer doubling.ml"));
    print(
        "1,000 lines to LaTeX",
        typeproof("derive page.ml --format latex"),
    );
    print(
        "10,000 lines to LaTeX",
        typeproof("derive book.ml --format latex"),
    );
    Ok(())
}

fn print_phases() {
    let options = Options::new(Language::Ocaml);
    print_header(&["workload", "phase", "time"]);
    for workload in WORKLOADS {
        let source: String = (workload.generate)(workload.size);
        let measure = || typeproof::phases::measure(&source, &options).expect("it is well typed");
        let runs: Vec<Vec<(&str, Duration)>> = (0..RUNS).map(|_| measure()).collect();
        for (position, (phase, _)) in runs[0].iter().enumerate() {
            let times = runs.iter().map(|run| run[position]);
            let time: f64 = median(times.map(|(_, time)| milliseconds(time)));
            print_row(&[workload.name, phase, &format!("{time:.1} ms")]);
        }
    }
}

fn command(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).stdout(Stdio::null());
    command
}

fn run(command: &mut Command) -> Cost {
    let start = Instant::now();
    let usage = command
        .spawn()
        .and_then(|child| child.wait4())
        .unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    assert!(usage.status.success(), "{command:?} failed");
    Cost {
        milliseconds: milliseconds(start.elapsed()),
        megabytes: usage.rusage.maxrss as f64 / 1e6,
    }
}

/// The commands run in turn, so that a change in the machine's load falls on all alike.
fn median_costs<const N: usize>(mut commands: [Command; N]) -> [Cost; N] {
    let rounds: Vec<[Cost; N]> = (0..RUNS).map(|_| commands.each_mut().map(run)).collect();
    std::array::from_fn(|position| Cost {
        milliseconds: median(rounds.iter().map(|round| round[position].milliseconds)),
        megabytes: median(rounds.iter().map(|round| round[position].megabytes)),
    })
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn print_header(titles: &[&str]) {
    print_row(titles);
    print_row(&vec!["---"; titles.len()]);
}

fn print_row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}
