//! How digits read under each decimal mark.

use super::file::DecimalMark;

impl DecimalMark {
    pub(super) fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(super) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    /// `digits` in Rust's notation, if they are a number under this mark.
    pub(super) fn read(self, digits: &str) -> Option<String> {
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
