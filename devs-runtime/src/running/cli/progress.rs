use std::ops::Range;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

/// Also the wait before the first one, so that a short run shows nothing.
const REDRAW: Duration = Duration::from_millis(200);
const LENGTH: u64 = 10_000;

/// A bar on standard error, or a spinner if the run has no known end. Only a terminal shows it.
pub(super) struct Progress {
    bar: ProgressBar,
    span: Range<f64>,
    next: Instant,
}

impl Progress {
    pub(super) fn new(span: Range<f64>, is_wanted: bool) -> Self {
        let template = if span.end.is_finite() {
            "{bar:30} {percent:>3}%  {msg}, {eta} left"
        } else {
            "{spinner} {msg}, {elapsed} so far"
        };
        let style = ProgressStyle::with_template(template).expect("both templates are valid");
        let bar = if is_wanted { ProgressBar::new(LENGTH) } else { ProgressBar::hidden() };
        Self { bar: bar.with_style(style), span, next: Instant::now() + REDRAW }
    }

    pub(super) fn show(&mut self, now: Instant, time: f64, steps: u64) {
        if now >= self.next {
            self.next = now + REDRAW;
            let share = (time - self.span.start) / (self.span.end - self.span.start);
            self.bar.set_message(format!("time {time:.3}, {} steps", HumanCount(steps)));
            self.bar.update(|state| state.set_pos((share * LENGTH as f64) as u64));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
