//! Reads down a file until its data begin. A line that names a time is a header only if rows follow.

use std::cmp::Ordering;

use super::header::Header;
use crate::library::events::file::{EventFile, Format};
use crate::library::events::lines::Line;
use crate::library::events::names::{TimeName, is_time_unit};
use crate::library::events::number::is_number;
use crate::library::events::split::SEPARATORS;
use crate::library::events::table::is_remark;
use crate::library::events::time::Timing;

/// How many lines may stand above the header, apart from blank ones and remarks.
pub(super) const TITLE_LIMIT: usize = 100;
/// Under a header, those are kept too, since they may lie in a quoted cell.
const KEPT_LIMIT: usize = 1000;

pub(super) enum Verdict {
    Csv(Header),
    Json,
    /// With the index of its first event in `kept`.
    Text(usize),
    /// Nothing further down can help.
    Stuck,
}

pub(super) struct Search<'f> {
    pub(super) file: &'f EventFile,
    pub(super) timing: &'f Timing,
    /// The lines so far that may be needed again.
    pub(super) kept: Vec<Line>,
    /// The latest one that is no remark, and how many rows it has had.
    pub(super) header: Option<Header>,
    pub(super) rows: usize,
    /// Whether the latest of those had a clock time or a date.
    has_stamps: bool,
    pub(super) remarks: Vec<Header>,
    /// A line that starts with a clock time or a date: an event of a text file, or just a title.
    pub(super) stamped: Option<usize>,
}

pub(super) fn is_filled(line: &Line) -> bool {
    !line.text.trim().is_empty() && !is_remark(&line.text)
}

/// Passing over such a line, as if it were a title, would lose an event.
pub(super) fn is_data(text: &str) -> bool {
    text.split_once(SEPARATORS)
        .is_some_and(|(first, rest)| is_number(first) && !rest.trim_matches(SEPARATORS).is_empty())
}

fn has_hash(line: &Line) -> bool {
    line.text.trim_start().starts_with('#')
}

impl<'f> Search<'f> {
    pub(super) fn new(file: &'f EventFile, timing: &'f Timing) -> Self {
        let (kept, remarks) = (Vec::new(), Vec::new());
        Self {
            file,
            timing,
            kept,
            header: None,
            rows: 0,
            has_stamps: false,
            remarks,
            stamped: None,
        }
    }

    pub(super) fn allows(&self, format: Format) -> bool {
        self.file.format.is_none_or(|given| given == format)
    }

    pub(super) fn name(&self) -> TimeName<'f> {
        self.file.time_name()
    }

    /// The lines so far, without blank ones and remarks. At the top, a remark needs no space.
    pub(super) fn titles(&self) -> Vec<&Line> {
        self.kept.iter().filter(|line| is_filled(line)).skip_while(|line| has_hash(line)).collect()
    }

    pub(super) fn take(&mut self, line: Line) -> Option<Verdict> {
        let is_blank = line.text.trim().is_empty();
        let verdict = if is_blank { None } else { self.judge(&line) };
        // After a remark that may be the header, `#N/A` may be a row.
        let is_preamble = self.kept.is_empty() && self.remarks.is_empty() && has_hash(&line);
        if verdict.is_some() || self.header.is_some() || is_filled(&line) && !is_preamble {
            self.kept.push(line);
        }
        let is_too_long = self.kept.len() > KEPT_LIMIT
            || self.kept.iter().filter(|line| is_filled(line)).count() > TITLE_LIMIT + 1;
        verdict.or(is_too_long.then_some(Verdict::Stuck))
    }

    fn judge(&mut self, line: &Line) -> Option<Verdict> {
        let text = line.text.trim();
        if self.header.is_none() && self.allows(Format::JsonLines) && text.starts_with('{') {
            return Some(Verdict::Json);
        }
        let is_data = is_data(text);
        let time = if self.allows(Format::Text) { self.timing.split_off(text).0 } else { "" };
        let is_stamped = self.timing.is_stamp(time);
        let is_event = !is_stamped && is_number(time);

        if let Some((remark, has_plain_time)) = self.likeliest_header(line, is_event) {
            if let Some(at) = remark {
                return Some(Verdict::Csv(self.remarks.swap_remove(at)));
            }
            // A title may hold a small table of its own, such as `Date,Site` and one row.
            (self.rows, self.has_stamps) = (self.rows + 1, !has_plain_time);
            let is_sure = |header: &mut Header| {
                (is_data || header.time.is_exact) && (has_plain_time || self.rows > 1)
            };
            return self.header.take_if(is_sure).map(Verdict::Csv);
        }
        let has_units = |header: &Header| header.units(line, None).is_some();
        if self.rows == 0 && self.header.as_ref().is_some_and(has_units) {
            return None;
        }
        let header = self.allows(Format::Csv).then(|| Header::of(line, self.name(), self.timing));
        if let Some(header) = header.flatten()
            && !is_stamped
            && (header.time.is_exact || !is_event && !is_data)
        {
            return self.consider(header);
        }
        if (is_event || is_stamped) && self.may_be_text(text) {
            let is_sure = is_event || self.stamped.is_some();
            let first = *self.stamped.get_or_insert(self.kept.len());
            return is_sure.then_some(Verdict::Text(first));
        }
        if self.allows(Format::Text)
            && !text.starts_with('#')
            && self.rows <= 1
            && self.heads_text(line)
        {
            (self.header, self.rows, self.stamped) = (None, 0, None);
            self.remarks.retain(|remark| remark.time.is_exact);
        }
        is_data.then_some(Verdict::Stuck)
    }

    /// Which of `remarks`, or else `header`, has `line` for a row, and whether its time is a number.
    fn likeliest_header(&self, line: &Line, is_event: bool) -> Option<(Option<usize>, bool)> {
        let words: Vec<_> = line.text.split_whitespace().collect();
        // `10 250` and `0,5 250` are events of a text file, whatever a remark above them says.
        let is_rather_text = |header: &Header| {
            let is_spaced = header.separator != '\t' && words.iter().all(|word| is_number(word));
            let is_weak = header.is_remark && (is_spaced || !header.time.is_exact);
            is_event && words.len() > 1 && (is_weak || header.columns.len() == 1)
        };
        let remarks = self.remarks.iter().enumerate().map(|(at, remark)| (Some(at), remark));
        let all = remarks.chain(self.header.iter().map(|header| (None, header)));
        let borne_out =
            all.filter(|(_, header)| !is_rather_text(header)).filter_map(|(at, header)| {
                let row = header.row(line, self.timing)?;
                // Once it has rows, only a change from dates to numbers shows that it was a title.
                let is_title = self.has_stamps && row.has_plain_time && !header.time.is_exact;
                let tenure = match (at, self.rows) {
                    (None, 1..) if is_title => Ordering::Less,
                    (None, 1..) => Ordering::Greater,
                    _ => Ordering::Equal,
                };
                Some(((tenure, header.rank(&row)), (at, row.has_plain_time)))
            });
        borne_out.max_by(|a, b| a.0.cmp(&b.0)).map(|(_, found)| found)
    }

    fn consider(&mut self, new: Header) -> Option<Verdict> {
        if new.is_remark {
            self.remarks.drain(..self.remarks.len().saturating_sub(TITLE_LIMIT));
            self.remarks.push(new);
            return None;
        }
        // A footer, or the header of a file that was appended, does not make a title of the rows.
        let stays = |old: &mut Header| {
            let is_weaker = new.has_figures || self.rows > 1 && !new.time.is_exact;
            // `Time in s,Level in m` right under `time,level` must not rename its columns.
            let is_gloss = old.time.is_exact
                && !(old.has_figures || new.time.is_exact)
                && (old.line + 1, old.columns.len()) == (new.line, new.columns.len());
            is_gloss || self.rows > 0 && (is_weaker || new.columns == old.columns)
        };
        if let Some(old) = self.header.take_if(stays) {
            return Some(Verdict::Csv(old));
        }
        (self.header, self.rows, self.stamped) = (Some(new), 0, None);
        None
    }

    /// Under a header of several columns, a line is more likely a bad row.
    fn may_be_text(&self, text: &str) -> bool {
        self.header.as_ref().is_none_or(|header| {
            let is_spaced = text.contains(' ') && !text.contains(header.separator);
            self.rows == 0 && (header.columns.len() == 1 || is_spaced)
        })
    }

    /// Whether `line` names the columns of a text file, where the time comes first.
    pub(super) fn heads_text(&self, line: &Line) -> bool {
        let words: Vec<_> = line.text.split_whitespace().collect();
        (1..=words.len().min(2)).any(|len| {
            let fit = self.name().find(&[words[..len].join(" ")]);
            fit.is_some_and(|fit| fit.is_exact || !words.iter().any(|word| is_number(word)))
        })
    }
}

/// Whether `line` gives the units of a text file.
pub(super) fn has_text_units(line: &Line) -> bool {
    let mut words = line.text.split_whitespace();
    words.next().is_some_and(is_time_unit) && !words.any(is_number)
}
