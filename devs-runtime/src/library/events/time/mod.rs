//! Times as numbers, as clock times and as dates.

mod calendar;
mod clock;

use self::calendar::Calendar;
use super::error::excerpt;
use super::file::EventFile;
use super::names::bare;
use super::number::is_number;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Clock,
    Date,
}

/// How one file writes its times.
pub(super) struct Timing {
    calendar: Calendar,
    kind: Option<Kind>,
    /// Whether `05:30` is minutes and seconds.
    starts_with_minutes: bool,
    /// Whether `20240131` is a day.
    is_headed_date: bool,
}

impl Timing {
    pub(super) fn new(file: &EventFile) -> Result<Self, String> {
        Ok(Self {
            calendar: Calendar::new(file)?,
            kind: None,
            starts_with_minutes: false,
            is_headed_date: false,
        })
    }

    /// Takes note of what a header or a row of units says of the time.
    pub(super) fn heed(&mut self, label: &str) {
        let label = label.to_ascii_lowercase();
        let says_minutes = ["m:s", "min:s"].iter().any(|pattern| label.contains(pattern));
        self.starts_with_minutes |= says_minutes && !label.contains("h:m");
        self.is_headed_date |= matches!(&*bare(&label), "date" | "datetime");
    }

    /// Whether `text` is meant as a time, be it valid or not.
    pub(super) fn resembles(&self, text: &str) -> bool {
        is_number(text) || self.is_stamp(text)
    }

    /// Whether `text` is meant as a clock time or a date.
    pub(super) fn is_stamp(&self, text: &str) -> bool {
        clock::resembles(text) || self.calendar.resembles(text)
    }

    pub(super) fn is_date(&self, text: &str) -> bool {
        self.calendar.resembles(text)
    }

    /// Whether `text` tells the time of day, and not the day.
    pub(super) fn is_clock(text: &str) -> bool {
        clock::resembles(text) && !text.contains('/')
    }

    /// Parts a line of Cadmium's text after its time, which may have spaces in it.
    pub(super) fn split_off<'t>(&self, line: &'t str) -> (&'t str, &'t str) {
        let word_after = |at: usize| {
            let start = line.len() - line[at..].trim_start().len();
            let end = line[start..].find(char::is_whitespace).map_or(line.len(), |len| start + len);
            (&line[start..end], end)
        };
        let (mut word, mut end) = word_after(0);
        if let Some(words) = self.calendar.words() {
            end = (1..words).fold(end, |end, _| word_after(end).1);
        } else if self.is_stamp(word) {
            let is_date = !Self::is_clock(word);
            if is_date && Self::is_clock(word_after(end).0) {
                (word, end) = word_after(end);
            }
            let (suffix, after) = word_after(end);
            let is_zone = is_date && word.contains(':') && calendar::is_zone(suffix);
            if is_zone || word.contains(':') && clock::half_of_day(suffix).is_some() {
                end = after;
            }
        }
        (&line[..end], line[end..].trim_start())
    }

    /// The time that `text` stands for, unless it is neither a clock time nor a date.
    pub(super) fn stamp(&mut self, text: &str) -> Result<Option<f64>, String> {
        let is_packed = self.is_headed_date && self.kind.is_none() && calendar::is_packed(text);
        let (kind, time) = if self.calendar.is_set() || self.is_date(text) || is_packed {
            (Kind::Date, self.calendar.read(text))
        } else if clock::resembles(text) {
            (Kind::Clock, clock::seconds(text, self.starts_with_minutes).map_err(Into::into))
        } else {
            return Ok(None);
        };
        let time = time.map_err(|why: String| format!("the time {} {why}", excerpt(text)))?;
        self.keep_to(kind, text).map(|()| Some(time))
    }

    /// Takes note of a time that is a plain number. Zero goes with any kind.
    pub(super) fn number(&mut self, time: f64, text: &str) -> Result<f64, String> {
        if time == 0.0 { Ok(time) } else { self.keep_to(Kind::Number, text).map(|()| time) }
    }

    /// `8.30` among clock times is a slip, and not 8.3 seconds.
    fn keep_to(&mut self, kind: Kind, text: &str) -> Result<(), String> {
        let name = |kind| match kind {
            Kind::Number => "number",
            Kind::Clock => "clock time",
            Kind::Date => "date",
        };
        match *self.kind.get_or_insert(kind) {
            earlier if earlier == kind => Ok(()),
            earlier => Err(format!(
                "the time {} is a {}, but earlier ones are {}s",
                excerpt(text),
                name(kind),
                name(earlier)
            )),
        }
    }
}
