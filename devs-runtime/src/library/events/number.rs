//! Numbers as people and spreadsheets write them.

use super::error::excerpt;
use super::file::DecimalMark;

/// What is known of how one file writes its numbers.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    /// The mark that goes with the file's separator.
    customary: DecimalMark,
    mark: Mark,
}

#[derive(Clone, Copy)]
enum Mark {
    Unknown,
    /// Unknown, though a number needed it.
    Wanted,
    Seen(DecimalMark),
    Given(DecimalMark),
}

impl DecimalMark {
    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    /// `digits` in Rust's notation, if they are a number under this mark.
    fn read(self, digits: &str) -> Option<String> {
        let plain = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let (whole, fraction) = digits.split_once(self.symbol()).unwrap_or((digits, ""));
        if !plain(fraction) || whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        let Some(gap) = whole.chars().find(|c| !c.is_ascii_digit()) else {
            return Some([whole, point, fraction].concat());
        };
        let mut groups = whole.split(gap);
        let grouped = ".,' \u{a0}\u{2009}\u{202f}’".contains(gap)
            && groups.next().is_some_and(|first| (1..=3).contains(&first.len()))
            && !whole.starts_with('0')
            && groups.all(|group| group.len() == 3 && plain(group));
        grouped.then(|| whole.replace(gap, "") + point + fraction)
    }
}

impl Notation {
    pub(super) fn new(customary: DecimalMark, given: Option<DecimalMark>) -> Self {
        Self { customary, mark: given.map_or(Mark::Unknown, Mark::Given) }
    }

    /// `text` in Rust's notation, or `None` if it is no number. It is an error if the text could
    /// be two numbers, or breaks with the file's decimal mark.
    pub(super) fn read(&mut self, text: &str) -> Result<Option<String>, String> {
        let text = text.trim();
        let (sign, unsigned) = match text.strip_prefix(['-', '−']) {
            Some(unsigned) => ("-", unsigned),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let (digits, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        if !exponent.is_empty() && exponent[1..].parse::<i32>().is_err() {
            return Ok(None);
        }
        let digits = match (DecimalMark::Point.read(digits), DecimalMark::Comma.read(digits)) {
            (None, None) => return Ok(None),
            (Some(point), None) => self.witness(DecimalMark::Point, text).map(|()| point)?,
            (None, Some(comma)) => self.witness(DecimalMark::Comma, text).map(|()| comma)?,
            (Some(point), Some(comma)) if point == comma => point,
            (Some(point), Some(comma)) => match self.choose(digits.contains('.')) {
                Some(DecimalMark::Point) => point,
                Some(DecimalMark::Comma) => comma,
                None => {
                    let text = excerpt(text);
                    return Err(format!(
                        "{text} could be {sign}{point} or {sign}{comma}; set the decimal mark"
                    ));
                }
            },
        };
        Ok(Some([sign, &digits, exponent].concat()))
    }

    /// If a number has failed for want of the mark, takes what `scout` finds, and tells whether to
    /// try that number again.
    pub(super) fn settle(&mut self, scout: impl FnOnce() -> Option<DecimalMark>) -> bool {
        let found = matches!(self.mark, Mark::Wanted).then(scout).flatten();
        found.inspect(|&mark| self.mark = Mark::Seen(mark)).is_some()
    }

    /// Takes note of a number that only `mark` explains.
    fn witness(&mut self, mark: DecimalMark, text: &str) -> Result<(), String> {
        let (known, source) = match self.mark {
            Mark::Unknown | Mark::Wanted => {
                self.mark = Mark::Seen(mark);
                return Ok(());
            }
            Mark::Seen(known) => (known, "earlier numbers have"),
            Mark::Given(known) => (known, "the decimal mark is set to"),
        };
        if known == mark {
            return Ok(());
        }
        let (text, mark, known) = (excerpt(text), mark.name(), known.name());
        Err(format!("{text} needs a decimal {mark}, but {source} a {known}"))
    }

    /// The mark for a number such as `1.250`. Only a setting makes that one a thousand and more.
    fn choose(&mut self, has_point: bool) -> Option<DecimalMark> {
        let written = if has_point { DecimalMark::Point } else { DecimalMark::Comma };
        match self.mark {
            Mark::Given(mark) => Some(mark),
            Mark::Seen(mark) => (mark == written).then_some(mark),
            Mark::Unknown if self.customary == written => {
                self.mark = Mark::Seen(written);
                Some(written)
            }
            Mark::Unknown | Mark::Wanted => {
                self.mark = Mark::Wanted;
                None
            }
        }
    }
}
