//! Classic mistakes of type checkers, which a unit test can plant in the real engine to see
//! whether the fuzzer finds them. This module exists only in the unit tests' build.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bug {
    NoOccursCheck,
    LevelsNotLowered,
    GeneralizeContext,
    NoValueRestriction,
    SharedInstantiation,
    PolymorphicParameter,
    EscapingRigid,
    RigidUnifies,
    PolymorphicRecursion,
    CovariantRef,
    ArrowResultNotUnified,
    ElseNotUnified,
    ShadowingIgnored,
    ScopeLeak,
    NoGeneralization,
}

impl Bug {
    pub const ALL: [Bug; 15] = [
        Bug::NoOccursCheck,
        Bug::LevelsNotLowered,
        Bug::GeneralizeContext,
        Bug::NoValueRestriction,
        Bug::SharedInstantiation,
        Bug::PolymorphicParameter,
        Bug::EscapingRigid,
        Bug::RigidUnifies,
        Bug::PolymorphicRecursion,
        Bug::CovariantRef,
        Bug::ArrowResultNotUnified,
        Bug::ElseNotUnified,
        Bug::ShadowingIgnored,
        Bug::ScopeLeak,
        Bug::NoGeneralization,
    ];
}

thread_local! {
    static PLANTED: Cell<Option<Bug>> = const { Cell::new(None) };
}

/// Runs `work` on this thread with a bug in inference.
pub(crate) fn planted<T>(bug: Bug, work: impl FnOnce() -> T) -> T {
    let before: Option<Bug> = PLANTED.replace(Some(bug));
    let result: T = work();
    PLANTED.set(before);
    result
}

pub(super) fn is_planted(bug: Bug) -> bool {
    PLANTED.get() == Some(bug)
}
