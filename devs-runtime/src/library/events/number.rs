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
    survey: Survey,
}

/// A pass over the whole file, so that the order of its rows has no say in what is in doubt.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Survey {
    #[default]
    Due,
    /// This reader makes it.
    Running,
    Done,
    /// A pipe is judged by its rows so far.
    Impossible,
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
    Survey,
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

    /// Refuses to assume the mark where a column looks like grouped thousands. No file that is
    /// parted by commas has those unquoted, and Cadmium's text has fractions typed by hand.
    fn mind_habit(&mut self, digits: &str, purpose: Purpose) -> Result<(), String> {
        let Purpose { column, wants_whole } = purpose;
        if self.separator == Some(',') || self.is_proved() {
            return Ok(());
        }
        let mark = self.customary().symbol();
        self.habits.resize(self.habits.len().max(column + 1), Habit::default());
        let (habit, is_marked) = (&mut self.habits[column], digits.contains(mark));
        if is_marked {
            habit.note_marked(digits);
        } else if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            habit.note_plain(digits);
        }
        let is_trusted = self.separator.is_none() && !wants_whole && !habit.is_glaring();
        let doubt = habit.doubt(wants_whole).filter(|_| !is_trusted);
        let (need, doubt) = match (self.survey, doubt) {
            (Survey::Due, _) if is_marked => (Need::Survey, digits),
            (Survey::Done, Some(_)) if is_marked => (Need::ProofOfCustom, digits),
            (Survey::Impossible, Some(doubt)) => (Need::ProofOfCustom, doubt),
            _ => return Ok(()),
        };
        self.need = Some(need);
        let (fraction, whole) = (doubt.replace(mark, "."), doubt.replace(mark, ""));
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        Err(format!("{doubt:?} could be {fraction} or {whole}; set the decimal mark"))
    }

    pub(super) fn is_proved(&self) -> bool {
        matches!(self.mark, Mark::Seen(_) | Mark::Given(_))
    }

    /// The mark in use, if nothing proves it and the file could have grouped thousands.
    pub(super) fn assumed(&self) -> Option<DecimalMark> {
        (matches!(self.mark, Mark::Assumed) && self.separator != Some(','))
            .then(|| self.customary())
    }

    pub(super) fn start_survey(&mut self) {
        self.survey = Survey::Running;
    }

    /// In a survey, `0.25` proves the mark even in a column that nobody reads. `1.2` does not, since
    /// it may be a version or a heading.
    pub(super) fn glance(&mut self, cells: &[String]) {
        let mark = self.customary();
        let is_proof = |cell: &String| {
            let fraction = cell.strip_prefix('0').and_then(|rest| rest.strip_prefix(mark.symbol()));
            fraction.is_some_and(|digits| digits.parse::<u128>().is_ok())
        };
        if self.survey == Survey::Running && !self.is_proved() && cells.iter().any(is_proof) {
            self.mark = Mark::Seen(mark);
        }
    }

    /// If a number has failed for want of the mark, takes what `scout` or `survey` finds, and tells
    /// whether to try that number again.
    pub(super) fn settle(
        &mut self,
        scout: impl FnOnce() -> Option<DecimalMark>,
        survey: impl FnOnce() -> Option<Self>,
    ) -> bool {
        let Some(need) = self.need.take() else { return false };
        if need == Need::Survey {
            match survey() {
                Some(Self { mark, habits, .. }) => {
                    (self.mark, self.habits, self.survey) = (mark, habits, Survey::Done);
                }
                None => self.survey = Survey::Impossible,
            }
            return true;
        }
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
