//! The fuzzer has teeth: it finds each classic bug that is planted in the real engine.

use super::{Campaign, Counterexample};
use crate::infer::bugs::{Bug, planted};

/// The columns of one line.
const LINE: usize = 80;
const SEED: u64 = 1;

fn describe(bug: Bug) -> &'static str {
    match bug {
        Bug::NoOccursCheck => "no occurs check",
        Bug::LevelsNotLowered => "levels not lowered in unification",
        Bug::GeneralizeContext => "the context's variables generalised",
        Bug::NoValueRestriction => "no value restriction",
        Bug::SharedInstantiation => "one instantiation shared by all uses",
        Bug::PolymorphicParameter => "polymorphic lambda parameters",
        Bug::EscapingRigid => "a rigid variable escapes",
        Bug::RigidUnifies => "a rigid variable unifies",
        Bug::PolymorphicRecursion => "`let rec` polymorphic in its own body",
        Bug::CovariantRef => "mutable types taken as covariant",
        Bug::ArrowResultNotUnified => "results of arrows not unified",
        Bug::ElseNotUnified => "`else` not unified with `then`",
        Bug::ShadowingIgnored => "shadowing ignored",
        Bug::ScopeLeak => "a binding outlives its scope",
        Bug::NoGeneralization => "`let` never generalises",
    }
}

/// A planted bug lives on one thread, so the campaign gets a pool of just that one.
fn hunt(bug: Bug) -> Counterexample {
    let campaign = Campaign::new(SEED, 1000);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let (_, found) = pool
        .install(|| planted(bug, || campaign.run(|| ())))
        .unwrap();
    found.unwrap_or_else(|| panic!("{bug:?} survives 1000 cases"))
}

#[test]
fn each_planted_bug_is_caught_and_shrunk_to_the_line_in_the_manual() {
    let mut table = String::new();
    for bug in Bug::ALL {
        let Counterexample {
            number,
            property,
            program,
            ..
        } = hunt(bug);
        let line = program.trim_end().replace('\n', " ");
        assert!(line.len() <= LINE, "{bug:?} is shrunk only to {program}");
        // The program must show the bug, and not some other that is really there.
        let mut replay = Campaign::new(SEED, 1);
        replay.start = number;
        assert!(
            replay.run(|| ()).unwrap().1.is_none(),
            "case {number} fails without {bug:?}"
        );
        let line = line.replace('|', "\\|");
        table += &format!("| {} | {number} | {property} | `{line}` |\n", describe(bug));
    }
    let manual = include_str!("../../docs/fuzzing.md");
    assert!(
        manual.contains(&table),
        "docs/fuzzing.md should have these rows:\n{table}"
    );
}
