//! Finds what a misspelt name was meant to be.

/// The most names that a message lists.
const LISTED: usize = 8;

/// The candidate closest to `name`, if it is close enough to be a slip of the hand.
pub fn nearest<'a>(name: &str, candidates: &'a [impl AsRef<str>]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).max(1);
    candidates
        .iter()
        .map(AsRef::as_ref)
        .map(|candidate| (strsim::damerau_levenshtein(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The second half of a message about an unknown `name`: the nearest candidate, or else all of
/// them. `plural` says what they are, as in "phases".
pub fn mend(name: &str, candidates: &[impl AsRef<str>], plural: &str) -> String {
    match (nearest(name, candidates), candidates) {
        (Some(meant), _) => format!("did you mean `{meant}`?"),
        (None, []) => format!("there are no {plural}"),
        (None, [only]) => format!("the only one is `{}`", only.as_ref()),
        (None, _) => format!("the {plural} are {}", list(candidates)),
    }
}

/// Names in prose, each in backticks: a, b and c.
pub fn list(names: &[impl AsRef<str>]) -> String {
    let mut words: Vec<_> =
        names.iter().take(LISTED).map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > LISTED {
        words.push(format!("{} more", names.len() - LISTED));
    }
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::mend;

    #[test]
    fn a_slip_gets_the_nearest_name() {
        assert_eq!(mend("wokrers", &["gate", "workers"], "parts"), "did you mean `workers`?");
        assert_eq!(mend("IDLE", &["Busy", "Idle"], "phases"), "did you mean `Idle`?");
    }

    #[test]
    fn a_far_name_gets_the_list() {
        assert_eq!(mend("queue", &["a", "b", "c"], "parts"), "the parts are `a`, `b` and `c`");
        assert_eq!(mend("queue", &["a"], "parts"), "the only one is `a`");
        assert_eq!(mend("queue", &[""; 0], "parts"), "there are no parts");
        assert!(mend("queue", &["a"; 11], "parts").ends_with("`a` and 3 more"));
    }
}
