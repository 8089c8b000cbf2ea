//! Clock times and durations, such as `08:00:05.5`, `36:00` and Cadmium's `00:00:10:000`.

const INVALID: &str = "is no valid clock time, such as 08:00 or 08:00:05.5";

pub(super) fn resembles(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    unsigned.split_once(':').is_some_and(|(first, rest)| {
        digits(first).is_some() && rest.starts_with(|c: char| c.is_ascii_digit())
    })
}

/// The hours that `AM` or `PM` adds.
pub(super) fn half_of_day(word: &str) -> Option<u64> {
    match &*word.to_ascii_lowercase() {
        "am" => Some(0),
        "pm" => Some(12),
        _ => None,
    }
}

pub(super) fn seconds(text: &str, starts_with_minutes: bool) -> Result<f64, &'static str> {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |unsigned| ("-", unsigned));
    let (text, suffix) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let text = text.trim_end();
    let (fields, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let fields: Vec<u64> = fields.split(':').map(digits).collect::<Option<_>>().ok_or(INVALID)?;
    let mut fraction = fraction.to_owned();
    let (hours, minutes, seconds) = match fields[..] {
        [minutes, seconds @ ..60] if starts_with_minutes => (0, minutes, seconds),
        [_, _] if !fraction.is_empty() => {
            return Err("could be hours or minutes; write all of hh:mm:ss, or head it `mm:ss`");
        }
        [hours, minutes @ ..60] => (hours, minutes, 0),
        [hours, minutes @ ..60, seconds @ ..60] => (hours, minutes, seconds),
        // Cadmium goes on with a count of milliseconds, of microseconds and so on.
        [hours, minutes, seconds, ref smaller @ ..]
            if fraction.is_empty() && !smaller.is_empty() && smaller.iter().all(|&n| n < 1000) =>
        {
            fraction.extend(smaller.iter().map(|count| format!("{count:03}")));
            (hours, minutes, seconds)
        }
        _ => return Err(INVALID),
    };
    let hours = match half_of_day(suffix) {
        Some(half) if (1..=12).contains(&hours) => hours % 12 + half,
        None if suffix.is_empty() => hours,
        _ => return Err(INVALID),
    };
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(INVALID);
    }
    // As one decimal, so that it is rounded once and equals the same time written as a number.
    let whole = u128::from(hours) * 3600 + u128::from(minutes) * 60 + u128::from(seconds);
    format!("{sign}{whole}.{fraction}").parse().map_err(|_| INVALID)
}

fn digits(text: &str) -> Option<u64> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}
