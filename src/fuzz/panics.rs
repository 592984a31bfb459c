//! A panic in typeproof is a finding, so it is caught and turned into a message.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    /// Where the last panic on this thread happened, while `quietly` runs. A panic's payload does
    /// not say.
    static PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// The result of `work`, or what its panic said.
pub(super) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match PLACE.take() {
        Some(place) => format!("{place}: {}", message(&*payload)),
        None => message(&*payload).into(),
    })
}

fn message(payload: &dyn Any) -> &str {
    if let Some(text) = payload.downcast_ref::<String>() {
        return text;
    }
    payload.downcast_ref::<&str>().unwrap_or(&"no message")
}

/// Runs a campaign with panics kept off standard error, where shrinking would repeat each one many
/// times. It takes over the panic hook of the whole process meanwhile.
pub(crate) fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        PLACE.set(panic.location().map(ToString::to_string))
    }));
    let result: Result<T, String> = catch(work);
    panic::set_hook(usual_hook);
    result.unwrap_or_else(|message| panic!("the fuzzer itself failed: {message}"))
}
