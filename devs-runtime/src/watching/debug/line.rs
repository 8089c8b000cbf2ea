//! An event as a line of text, for people to read.

use std::fmt;

use crate::observe::text::clipped;
use crate::observe::{Message, Removal, Transition};

/// The most characters of a value or a state.
const TEXT_LIMIT: usize = 200;
const TIME_WIDTH: usize = 10;
/// A longer name shifts the rest of its own line, and does not widen all others.
const WIDEST_NAME: usize = 40;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    time: f64,
    path: String,
    event: &'static str,
    /// The port, or the phase.
    name: String,
    deadline: Option<f64>,
    value: String,
}

impl Line {
    pub(super) fn of_message(event: &'static str, message: &Message<'_>) -> Self {
        let Message { time, path, port, value, .. } = *message;
        let (path, name) = (path.to_string(), port.into());
        Self { time, path, event, name, deadline: None, value: brief(value) }
    }

    pub(super) fn of_transition(transition: &Transition<'_>) -> Self {
        let Transition { time, path, kind, phase, deadline, state, .. } = *transition;
        let (path, deadline) = (path.to_string(), Some(deadline).filter(|time| time.is_finite()));
        Self { time, path, event: kind.name(), name: phase.into(), deadline, value: brief(state) }
    }

    pub(super) fn of_removal(&Removal { time, path, .. }: &Removal<'_>) -> Self {
        Self { time, path: path.to_string(), event: "removal", ..Self::default() }
    }
}

/// The widths of the columns that depend on the model.
#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    path: usize,
    name: usize,
}

impl Columns {
    const HEADING: [&str; 6] = ["time", "model", "event", "port or phase", "until", "value"];
    pub(super) const NARROWEST: Self =
        Self { path: Self::HEADING[1].len(), name: Self::HEADING[3].len() };

    pub(super) fn fit(self, path: &str, name: &str) -> Self {
        let width = |text: &str| text.chars().count().min(WIDEST_NAME);
        Self { path: self.path.max(width(path)), name: self.name.max(width(name)) }
    }

    pub(super) fn fit_line(self, line: &Line) -> Self {
        self.fit(&line.path, &line.name)
    }

    pub(super) fn heading(self) -> String {
        self.join(Self::HEADING)
    }

    pub(super) fn row(self, line: &Line) -> String {
        let (time, until) = (short(line.time), line.deadline.map(short).unwrap_or_default());
        self.join([
            &time,
            &printable(&line.path),
            line.event,
            &printable(&line.name),
            &until,
            &line.value,
        ])
    }

    fn join(self, [time, model, event, what, until, value]: [&str; 6]) -> String {
        let Self { path, name } = self;
        let row = format!(
            "{time:>TIME_WIDTH$}  {model:path$}  {event:9}  {what:name$}  {until:>TIME_WIDTH$}  {value}"
        );
        row.trim_end().into()
    }
}

/// A time in eight digits, or to a thousandth if it is as large as a date.
fn short(time: f64) -> String {
    let digits = if (1e5..1e16).contains(&time.abs()) {
        format!("{time:.3}")
    } else {
        format!("{time:.7e}")
    };
    let time: f64 = digits.parse().unwrap_or(time);
    if time == 0.0 || (1e-4..1e16).contains(&time.abs()) {
        time.to_string()
    } else {
        format!("{time:e}")
    }
}

/// The start of a value's text, fit for one line of a terminal.
pub(super) fn brief(value: &dyn fmt::Debug) -> String {
    printable(&clipped(format_args!("{value:?}"), TEXT_LIMIT))
}

/// Users' text must neither break a line nor steer the terminal.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

#[test]
fn times_are_short_and_keep_what_tells_them_apart() {
    let times = [0.0, 0.1 + 0.2, 1.0 / 3.0, 1e-9, 1_700_000_000.25, 1e300];
    assert_eq!(times.map(short), ["0", "0.3", "0.33333333", "1e-9", "1700000000.25", "1e300"]);
}
