//! The words that people use for columns, units and missing values.

use super::error::excerpt;

/// Whole names of a column of times.
const NAMES: [&str; 11] = [
    "time",
    "times",
    "timeofday",
    "arrival",
    "t",
    "ts",
    "date",
    "clock",
    "elapsed",
    "epoch",
    "uptime",
];
/// Names of a column with the day of a clock time, which count only above a date.
const DAYS: [&str; 6] = ["day", "datum", "fecha", "data", "jour", "dato"];
/// Beside one of these, a column `date` does not tell the whole time.
const HOURS: [&str; 7] = ["hour", "hr", "zeit", "uhrzeit", "heure", "hora", "ora"];
const NOUNS: [&str; 3] = ["times", "time", "at"];
/// What makes a time a moment. A `service_time` or a `wait_time` is a duration, and no event's time.
const MOMENTS: [&str; 30] = [
    "abs",
    "absolute",
    "arrival",
    "arrived",
    "clock",
    "created",
    "current",
    "departure",
    "elapsed",
    "end",
    "entry",
    "event",
    "exit",
    "finish",
    "local",
    "log",
    "logged",
    "model",
    "order",
    "recorded",
    "rel",
    "relative",
    "release",
    "request",
    "sample",
    "sim",
    "simulation",
    "start",
    "unix",
    "utc",
];
const LONG_UNITS: [&str; 6] = ["millis", "milliseconds", "secs", "seconds", "minutes", "hours"];
const UNITS: [&str; 31] = [
    "ns", "us", "µs", "μs", "ms", "msec", "s", "sec", "second", "m", "min", "mins", "minute", "h",
    "hr", "hrs", "hour", "d", "day", "days", "weeks", "months", "years", "tick", "ticks", "steps",
    "utc", "gmt", "local", "ts", "iso8601",
];
/// As R, pandas, databases, spreadsheets and people write it.
const MISSING: [&str; 17] = [
    "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "none", "nil", "missing", "\\n",
    "-", "--", "–", "?", ".",
];

/// A name without its case, spaces and punctuation, and without a unit in brackets after it.
pub(super) fn bare(name: &str) -> String {
    let name = name.trim_end();
    let unit = name.rfind(['(', '[']).filter(|&at| at > 0 && name.ends_with([')', ']']));
    let name = &name[..unit.unwrap_or(name.len())];
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The one of `known` that `written` is a spelling of, or else `written` itself.
pub(super) fn respelt<'a>(written: &'a str, known: &[&'static str]) -> &'a str {
    if known.contains(&written) {
        return written;
    }
    let wanted = bare(written);
    let mut alike = known.iter().filter(|name| !wanted.is_empty() && bare(name) == wanted);
    match (alike.next(), alike.next()) {
        (Some(only), None) => only,
        _ => written,
    }
}

/// Whether the column `name` may hold the day for the column `time`, as `arrival_date` does for
/// `arrival_time`.
pub(super) fn is_day_of(name: &str, time: &str) -> bool {
    let (name, time) = (bare(name), bare(time));
    DAYS.contains(&&*name) || time.contains("time") && name == time.replace("time", "date")
}

/// The word for a missing value that `text` is.
pub(super) fn missing_word(text: &str) -> Option<&'static str> {
    MISSING.into_iter().find(|word| word.eq_ignore_ascii_case(text))
}

/// Whether `text` is a unit of time, or a pattern such as `hh:mm:ss`.
pub(super) fn is_time_unit(text: &str) -> bool {
    let word = bare(text);
    let is_pattern = text.contains([':', '-', '/', '.'])
        && word.len() >= 4
        && word.chars().all(|c| "ymdhsftz".contains(c));
    is_pattern || is_unit_word(&word)
}

fn is_unit_word(word: &str) -> bool {
    UNITS.contains(&word) || LONG_UNITS.contains(&word)
}

/// How the column or key with the times is known.
#[derive(Clone, Copy)]
pub(super) struct TimeName<'f>(pub(super) Option<&'f str>);

/// The columns that may hold the time.
pub(super) struct Fit {
    pub(super) columns: Vec<usize>,
    /// Whether they are called `time`, or as the user said, and not just something like it.
    pub(super) is_exact: bool,
}

impl TimeName<'_> {
    pub(super) fn wanted(&self) -> &str {
        self.0.unwrap_or("time")
    }

    pub(super) fn find(self, names: &[impl AsRef<str>]) -> Option<Fit> {
        let those = |is_exact, fits: &dyn Fn(&str) -> bool| {
            let columns: Vec<_> = (0..names.len()).filter(|&at| fits(names[at].as_ref())).collect();
            (!columns.is_empty()).then_some(Fit { columns, is_exact })
        };
        let wanted = bare(self.wanted());
        let is_date = |name: &str| bare(name) == "date";
        let has_date = || names.iter().any(|name| is_date(name.as_ref()));
        let has_only_date =
            || names.iter().map(AsRef::as_ref).all(|name| is_date(name) || !is_usual(name));
        let is_hour = |name: &str| HOURS.contains(&&*bare(name)) && has_date() && has_only_date();
        those(true, &|name| self.0 == Some(name))
            .or_else(|| those(true, &|name| !wanted.is_empty() && bare(name) == wanted))
            .or_else(|| those(false, &|name| self.0.is_none() && (is_usual(name) || is_hour(name))))
    }

    /// The one column of `fit`, or why there is no telling.
    pub(super) fn choose(self, fit: &Fit, names: &[impl AsRef<str>]) -> Result<usize, String> {
        let name = |at: usize| excerpt(names[at].as_ref());
        match fit.columns[..] {
            [only] => Ok(only),
            [a, b, ..] if !fit.is_exact => Err(format!(
                "both {} and {} could be the time; choose one with `time_column`",
                name(a),
                name(b)
            )),
            _ => Err(format!(
                "the header has two columns `{}`; choose one with `time_column`",
                self.wanted()
            )),
        }
    }
}

fn is_usual(written: &str) -> bool {
    let name = bare(written);
    let is_plain = |name: &str| {
        let before_noun = NOUNS.iter().find_map(|noun| name.strip_suffix(noun));
        let moment = before_noun.or(name.strip_prefix("timeof"));
        NAMES.contains(&name)
            || ["timestamp", "datetime"].iter().any(|noun| name.ends_with(noun))
            || moment.is_some_and(|moment| MOMENTS.contains(&moment))
    };
    // A unit must stand apart, as in `t_ms`, or `th` and `td` would be times.
    let before_unit = written
        .trim()
        .rsplit_once(['_', ' ', '-', '.', '/'])
        .and_then(|(name, unit)| is_unit_word(&bare(unit)).then(|| bare(name)));
    let in_camel_case = name.strip_prefix("time").is_some_and(is_unit_word);
    // A capital `T` is a temperature.
    let is_temperature = written.trim_start().starts_with('T') && name == "t";
    !is_temperature
        && (is_plain(&name)
            || LONG_UNITS.contains(&&*name)
            || in_camel_case
            || before_unit.is_some_and(|name| is_plain(name.strip_suffix("in").unwrap_or(&name))))
}
