//! Runs numbered jobs on several threads, with the result that one thread would have got.

use std::num::NonZero;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{panic, thread};

/// The results of `job` for these numbers, in order, up to and including the first that `is_last`.
pub(super) fn map_until<T: Send>(
    numbers: Range<u64>,
    threads: NonZero<usize>,
    job: impl Fn(u64) -> T + Sync,
    is_last: impl Fn(&T) -> bool + Sync,
) -> Vec<T> {
    // Numbers are handed out in order and the end only falls, so every number below the final end
    // is done. Some beyond it may be done too, and those are dropped.
    let next = AtomicU64::new(numbers.start);
    let end = AtomicU64::new(numbers.end);
    let work = || {
        let mut done: Vec<(u64, T)> = Vec::new();
        loop {
            let number: u64 = next.fetch_add(1, Ordering::Relaxed);
            if number >= end.load(Ordering::Relaxed) {
                return done;
            }
            let result: T = job(number);
            if is_last(&result) {
                end.fetch_min(number + 1, Ordering::Relaxed);
            }
            done.push((number, result));
        }
    };
    let mut done: Vec<(u64, T)> = thread::scope(|scope| {
        // This thread works too, so the jobs get done even if no other can be started.
        let start_helper = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads.get()).map_while(start_helper).collect();
        let mut done: Vec<(u64, T)> = work();
        for helper in helpers {
            done.extend(
                helper
                    .join()
                    .unwrap_or_else(|payload| panic::resume_unwind(payload)),
            );
        }
        done
    });
    done.retain(|(number, _)| *number < end.load(Ordering::Relaxed));
    done.sort_unstable_by_key(|(number, _)| *number);
    done.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_in_order_and_stop_at_the_first_last_one() {
        for threads in (1..=8).filter_map(NonZero::new) {
            let results: Vec<u64> =
                map_until(5..500, threads, |number| number, |number| number % 100 == 0);
            assert_eq!(results, Vec::from_iter(5..=100));
            assert_eq!(
                map_until(0..3, threads, |number| number, |_| false),
                [0, 1, 2]
            );
        }
    }
}
