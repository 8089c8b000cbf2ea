//! A title may look like timed data. Only a look further down tells that a table follows it.

use std::iter;

use super::header::Header;
use super::search::{TITLE_LIMIT, is_data, is_filled};
use crate::library::events::file::{EventFile, Format};
use crate::library::events::lines::Lines;
use crate::library::events::number::is_number;
use crate::library::events::time::Timing;

/// More lines than these, above a header with no rows, are rather data above a closing remark.
const SHORT_TITLE: usize = 3;

/// The last line of a title with dates, clock times or a small table in it, if a header with `time`
/// and plain numbers follows. A pipe allows no such look, since its events must not wait for it.
pub(super) fn end_of_timed_title(file: &EventFile, timing: &Timing) -> Option<u64> {
    if file.format.is_some_and(|format| format != Format::Csv) || !file.path.is_file() {
        return None;
    }
    let mut lines = Lines::open(file).ok()?;
    let (mut loose, mut exact) = (None::<Header>, None::<Header>);
    let (mut end, mut has_stamps, mut length) = (None, false, 0);
    for line in iter::from_fn(|| lines.next_filled().transpose()) {
        let line = line.ok()?;
        let text = line.text.trim();
        if let Some(row) = exact.as_ref().and_then(|header| header.row(&line, timing)) {
            let breaks_with_title = row.has_plain_time && (has_stamps || is_data(text));
            return end.filter(|_| row.fills_header && breaks_with_title);
        }
        let first = timing.split_off(text).0;
        let is_stamped = timing.is_stamp(first);
        if length > TITLE_LIMIT || is_data(text) || !is_stamped && is_number(first) {
            return None;
        }
        let row = loose.as_ref().and_then(|header| header.row(&line, timing));
        match Header::of(&line, file.time_name(), timing).filter(|_| !is_stamped) {
            Some(header) if header.time.is_exact => {
                if header.has_value() && (loose.is_some() || end.is_some()) {
                    end = Some(line.number - 1);
                }
                if end.is_none() && !header.is_remark && !header.has_figures {
                    return None;
                }
                exact = Some(header).filter(|header| !header.is_remark || header.columns.len() > 1);
                continue;
            }
            _ if is_stamped || row.is_some() => {
                has_stamps |= row.map_or(is_stamped, |row| !row.has_plain_time);
                (end, exact) = (Some(line.number), None);
            }
            Some(header) if header.has_value() => return None,
            Some(header) if !header.is_remark => loose = Some(header),
            _ => {}
        }
        length += usize::from(is_filled(&line));
    }
    end.filter(|_| length <= SHORT_TITLE && exact.is_some_and(|header| header.has_value()))
}
