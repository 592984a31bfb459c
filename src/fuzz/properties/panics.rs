//! A panic in typeproof is a finding, so it is caught and turned into a message.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    /// Where the last panic on this thread happened, while `quietly` runs.
    static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

/// The result, or what the panic said.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text: Option<&str> = text.or(payload.downcast_ref::<&str>().copied());
        format!("{}{}", PLACE.take(), text.unwrap_or("no message"))
    })
}

/// Runs a campaign with panics kept off standard error: shrinking would repeat each many times.
pub(crate) fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        let place: Option<String> = panic.location().map(|at| format!("{at}: "));
        PLACE.set(place.unwrap_or_default());
    }));
    let result: Result<T, String> = guarded(work);
    panic::set_hook(usual);
    result.unwrap_or_else(|message| panic!("the fuzzer itself failed: {message}"))
}
