//! What a terminal adds to plain output: a width, colours, and a line of progress.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use terminal_size::Width;

/// The time between two showings of progress.
const REFRESH: Duration = Duration::from_millis(100);

/// The width of the terminal on standard output, or else the one that `COLUMNS` states.
pub(super) fn columns() -> Option<f64> {
    let columns: u16 = match terminal_size::terminal_size_of(io::stdout()) {
        Some((Width(measured), _)) => measured,
        None => std::env::var("COLUMNS").ok()?.parse().ok()?,
    };
    Some(f64::from(columns))
}

/// Whether to colour diagnostics: only on a terminal, and never under `NO_COLOR`.
pub(super) fn has_colors() -> bool {
    let is_unwanted: bool = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    is_standard_error_a_screen() && !is_unwanted
}

fn is_standard_error_a_screen() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// A line on standard error that counts finished cases, and is wiped when this is dropped. It
/// shows only on a terminal.
pub(super) struct Progress {
    total: u64,
    started: Instant,
    is_visible: bool,
    count: Mutex<Count>,
}

struct Count {
    done: u64,
    last_shown: Instant,
    /// The longest line so far, which each later one must cover.
    line_width: usize,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        let started = Instant::now();
        Self {
            total,
            started,
            is_visible: is_standard_error_a_screen(),
            count: Mutex::new(Count {
                done: 0,
                last_shown: started,
                line_width: 0,
            }),
        }
    }

    /// Counts one more case. Any thread may call it.
    pub fn advance(&self) {
        if !self.is_visible {
            return;
        }
        let Ok(mut count) = self.count.lock() else {
            return;
        };
        count.done += 1;
        if count.last_shown.elapsed() < REFRESH {
            return;
        }
        let seconds_each: f64 = self.started.elapsed().as_secs_f64() / count.done as f64;
        let seconds_left: f64 = seconds_each * self.total.saturating_sub(count.done) as f64;
        let line = format!(
            "{} of {} cases, {seconds_left:.0} s left",
            count.done, self.total
        );
        count.last_shown = Instant::now();
        count.line_width = count.line_width.max(line.len());
        overwrite_line(&line, count.line_width);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Ok(count) = self.count.get_mut()
            && count.line_width > 0
        {
            overwrite_line("", count.line_width);
        }
    }
}

fn overwrite_line(line: &str, width: usize) {
    // Progress that cannot be shown is no reason to stop.
    let _ = io::stderr().write_all(format!("{line:width$}\r").as_bytes());
}
