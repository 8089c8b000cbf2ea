//! Dates, which become times by their distance from an origin.

use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};
use jiff::fmt::strtime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::clock;
use crate::library::events::error::excerpt;
use crate::library::events::file::{EventFile, Origin};

pub(super) struct Calendar {
    /// Time zero, and one unit of time.
    origin: Option<(Moment, Duration)>,
    format: Option<String>,
}

#[derive(Clone, Copy)]
struct Moment {
    local: DateTime,
    offset: Option<Offset>,
}

impl Calendar {
    pub(super) fn new(file: &EventFile) -> Result<Self, String> {
        let origin = file.origin.as_ref().map(|Origin { date, unit }| {
            let moment = iso(date).map_err(|why| format!("the origin {} {why}", excerpt(date)))?;
            let is_valid = !unit.is_zero();
            is_valid.then_some((moment, *unit)).ok_or("the unit of `origin` is zero".to_owned())
        });
        Ok(Self { origin: origin.transpose()?, format: file.date_format.clone() })
    }

    /// Whether the user has said that the times are dates. A spreadsheet's day numbers are then
    /// refused, where they would pass for times.
    pub(super) fn is_set(&self) -> bool {
        self.origin.is_some() || self.format.is_some()
    }

    /// How many words a date has, if its format is set.
    pub(super) fn words(&self) -> Option<usize> {
        self.format.as_ref().map(|format| format.split_whitespace().count())
    }

    pub(super) fn resembles(&self, text: &str) -> bool {
        let is_basic_iso = text.split_once('T').is_some_and(|(day, _)| is_digits(day, 8..=8));
        is_basic_iso
            || day_fields(text).is_some()
            || self.format.as_ref().is_some_and(|format| strtime::parse(format, text).is_ok())
    }

    /// The error goes on a sentence that starts with the text.
    pub(super) fn read(&self, text: &str) -> Result<f64, String> {
        let moment = self.moment(text).or_else(|why| self.day_and_clock(text).ok_or(why))?;
        let (origin, unit) = self.origin.ok_or(
            "is a date; say which date is time 0, and how long a unit of time is, with `origin`",
        )?;
        let shift = match (moment.offset, origin.offset) {
            (Some(own), Some(origin)) => own.duration_since(origin),
            (None, None) => SignedDuration::ZERO,
            (Some(_), None) => return Err("has an offset from UTC, so `origin` needs one".into()),
            (None, Some(_)) => return Err("has no offset from UTC, but `origin` has one".into()),
        };
        let mut nanos = (moment.local.duration_since(origin.local) - shift).as_nanos();
        let mut unit = unit.as_nanos();
        // Both are then exact as doubles for much longer, and the quotient is rounded once.
        while nanos % 10 == 0 && unit % 10 == 0 {
            (nanos, unit) = (nanos / 10, unit / 10);
        }
        Ok(nanos as f64 / unit as f64)
    }

    fn moment(&self, text: &str) -> Result<Moment, String> {
        let Some(format) = &self.format else { return iso(text) };
        let moment = formatted(format, text)
            .map_err(|error| format!("does not fit the `date_format`: {error}"))?;
        if format.contains("%Y") && (0..100).contains(&moment.local.year()) {
            return Err("has a year of two digits, for which `date_format` has `%y`".into());
        }
        Ok(moment)
    }

    /// A day, and then a clock time that its format lacks, such as `1:00 PM` or `24:00`.
    fn day_and_clock(&self, text: &str) -> Option<Moment> {
        let (day, clock) = text.split_at(text[..text.find(':')?].rfind([' ', 'T'])?);
        let Moment { local, offset } = self.moment(day.trim_end()).ok()?;
        let seconds = clock::seconds(&clock[1..], false).ok()?;
        let is_in_day = (0.0..=86_400.0).contains(&seconds) && local.time() == Time::midnight();
        let since =
            is_in_day.then(|| SignedDuration::from_nanos((seconds * 1e9).round() as i64))?;
        Some(Moment { local: local.checked_add(since).ok()?, offset })
    }
}

/// Whether a word after a time of day is its offset. `+0100` is not, since it may be a value.
pub(super) fn is_zone(word: &str) -> bool {
    matches!(word, "UTC" | "GMT" | "Z")
        || word.strip_prefix(['+', '-']).is_some_and(clock::resembles)
}

/// Whether `text` is a date in digits alone, such as `20240131` or `202401310800`.
pub(super) fn is_packed(text: &str) -> bool {
    is_digits(text, 8..=14)
        && text.len().is_multiple_of(2)
        && (text.starts_with("19") || text.starts_with("20"))
        && iso(&text[..8]).is_ok()
}

fn is_digits(text: &str, len: std::ops::RangeInclusive<usize>) -> bool {
    len.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The three numbers of the day that `text` starts with, and the rest.
fn day_fields(text: &str) -> Option<([&str; 3], &str)> {
    let separator = text.chars().find(|c| !c.is_ascii_digit()).filter(|c| "-/.".contains(*c))?;
    let (first, rest) = text.split_once(separator)?;
    let (second, rest) = rest.split_once(separator)?;
    let (third, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let is_day = is_digits(first, 1..=4) && is_digits(second, 1..=2) && is_digits(third, 1..=4);
    is_day.then_some(([first, second, third], rest))
}

/// ISO 8601, and the looser ways in which programs write it with the year first.
fn iso(text: &str) -> Result<Moment, String> {
    let strict = match day_fields(text) {
        Some(([year, month, day], rest)) if year.len() == 4 => {
            let rest = rest.strip_prefix(['T', 't']).unwrap_or(rest).trim_start();
            let time = rest.replace("UTC", "Z").replace("GMT", "Z").replace(' ', "");
            let before_time = match time.find(':') {
                _ if time.is_empty() => "",
                Some(1) => "T0",
                _ => "T",
            };
            format!("{year}-{month:0>2}-{day:0>2}{before_time}{time}")
        }
        Some(_) => {
            return Err("has a day and a month whose order is never guessed; write the year \
                        first, or set `date_format`"
                .into());
        }
        None if text.split('T').next().is_some_and(|day| is_digits(day, 8..=8)) => text.into(),
        None => return Err("is no valid date in ISO 8601; `date_format` sets another form".into()),
    };
    let pieces = Pieces::parse(&strict).map_err(|error| format!("is no valid date: {error}"))?;
    let offset = pieces.to_numeric_offset();
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return Err("names a time zone, but not its offset from UTC".into());
    }
    let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    Ok(Moment { local, offset })
}

fn formatted(format: &str, text: &str) -> Result<Moment, jiff::Error> {
    let fields = strtime::parse(format, text)?;
    Ok(match fields.timestamp() {
        Some(unix) => Moment { local: Offset::UTC.to_datetime(unix), offset: Some(Offset::UTC) },
        None => Moment { local: fields.to_datetime()?, offset: fields.offset() },
    })
}
