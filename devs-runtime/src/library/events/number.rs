//! Numbers as people and spreadsheets write them.

use super::error::excerpt;
use super::file::DecimalMark;
use super::habit::Habit;

/// What is known of how one file writes its numbers.
#[derive(Default)]
pub(super) struct Notation {
    /// What parts the cells, unless it is white space.
    separator: Option<char>,
    mark: Mark,
    /// Why the latest number failed, if a look at the rest of the file could help.
    need: Option<Need>,
    habits: Vec<Habit>,
}

#[derive(Clone, Copy, Default)]
enum Mark {
    #[default]
    Unknown,
    /// The customary one, which has been used though nothing proves it.
    Assumed,
    Seen(DecimalMark),
    Given(DecimalMark),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    AnyMark,
    ProofOfCustom,
}

/// The column of a value, and whether its type is an integer.
#[derive(Clone, Copy)]
pub(super) struct Purpose {
    pub(super) column: usize,
    pub(super) wants_whole: bool,
}

/// Whether `text` is a number under either mark.
pub(super) fn is_number(text: &str) -> bool {
    Notation::default().read(text, None) != Ok(None)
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
    pub(super) fn new(separator: Option<char>, given: Option<DecimalMark>) -> Self {
        Self { separator, mark: given.map_or(Mark::Unknown, Mark::Given), ..Self::default() }
    }

    /// The mark that goes with the file's separator.
    fn customary(&self) -> DecimalMark {
        if self.separator == Some(';') { DecimalMark::Comma } else { DecimalMark::Point }
    }

    /// `text` in Rust's notation, or `None` if it is no number. It is an error if the text could
    /// be two numbers, or breaks with the file's decimal mark.
    pub(super) fn read(
        &mut self,
        text: &str,
        purpose: Option<Purpose>,
    ) -> Result<Option<String>, String> {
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
        let number = match (DecimalMark::Point.read(digits), DecimalMark::Comma.read(digits)) {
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
        if let Some(purpose) = purpose.filter(|_| exponent.is_empty()) {
            self.mind_habit(digits, purpose)?;
        }
        Ok(Some([sign, &number, exponent].concat()))
    }

    /// Refuses to go on assuming the mark once a column looks like grouped thousands. No file that
    /// is parted by commas has those unquoted, and Cadmium's text has fractions typed by hand.
    fn mind_habit(&mut self, digits: &str, purpose: Purpose) -> Result<(), String> {
        let Purpose { column, wants_whole } = purpose;
        let is_trusted = self.separator.map_or(!wants_whole, |separator| separator == ',');
        if is_trusted || !matches!(self.mark, Mark::Unknown | Mark::Assumed) {
            return Ok(());
        }
        let mark = self.customary().symbol();
        self.habits.resize(self.habits.len().max(column + 1), Habit::default());
        let habit = &mut self.habits[column];
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            habit.note_plain(digits);
        } else if digits.contains(mark) {
            habit.note_marked(digits);
        }
        let Some(doubt) = habit.doubt(wants_whole) else { return Ok(()) };
        self.need = Some(Need::ProofOfCustom);
        let (fraction, whole) = (doubt.replace(mark, "."), doubt.replace(mark, ""));
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        Err(format!("{doubt:?} could be {fraction} or {whole}; set the decimal mark"))
    }

    /// If a number has failed for want of the mark, takes what `scout` finds, and tells whether to
    /// try that number again.
    pub(super) fn settle(&mut self, scout: impl FnOnce() -> Option<DecimalMark>) -> bool {
        let Some(need) = self.need.take() else { return false };
        let found = scout().filter(|&mark| need == Need::AnyMark || mark == self.customary());
        found.inspect(|&mark| self.mark = Mark::Seen(mark)).is_some()
    }

    /// Takes note of a number that only `mark` explains.
    fn witness(&mut self, mark: DecimalMark, text: &str) -> Result<(), String> {
        let (known, source) = match self.mark {
            Mark::Assumed if mark != self.customary() => (self.customary(), "earlier numbers have"),
            Mark::Unknown | Mark::Assumed => {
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
            Mark::Unknown | Mark::Assumed if self.customary() == written => {
                self.mark = Mark::Assumed;
                Some(written)
            }
            Mark::Assumed => None,
            Mark::Unknown => {
                self.need = Some(Need::AnyMark);
                None
            }
        }
    }
}
