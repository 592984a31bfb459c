//! The fuzzer has teeth: it finds each classic bug that is planted in the real engine.

use super::{Campaign, Counterexample};
use crate::infer::bugs::{Bug, planted};

/// The columns of one line.
const LINE: usize = 80;

/// A planted bug lives on one thread, so the campaign gets a pool of just that one.
fn hunt(bug: Bug, seed: u64) -> Counterexample {
    let campaign = Campaign::new(seed, 1000);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let (_, found) = pool
        .install(|| planted(bug, || campaign.run(|| ())))
        .unwrap();
    found.unwrap_or_else(|| panic!("{bug:?} survives 1000 cases from seed {seed}"))
}

#[test]
#[ignore]
fn trial() {
    for bug in Bug::ALL {
        for seed in 1..=std::env::var("SEEDS").unwrap().parse().unwrap() {
            let t = std::time::Instant::now();
            match std::panic::catch_unwind(|| hunt(bug, seed)) {
                Ok(f) => println!(
                    "{bug:?} {seed} case {} {} {:?} {:?} {:?} {}",
                    f.number,
                    f.property,
                    f.rule,
                    f.program,
                    t.elapsed(),
                    f.program.len() > LINE
                ),
                _ => println!("{bug:?} {seed} MISSED"),
            }
        }
    }
}
