/// How many of the known names a hint shows.
const SHOWN: usize = 6;

/// What to tell someone who wrote `unknown`: the name that they probably meant, or the choice.
pub(crate) fn hint<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let unknown = unknown.to_lowercase();
    let likeness =
        |name: &str| strsim::normalized_damerau_levenshtein(&unknown, &name.to_lowercase());
    // Reversed, so that the first of equally good names wins.
    let best = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match best {
        None => "there are none".into(),
        Some(best) if likeness(best) >= 0.6 => format!("did you mean `{best}`?"),
        Some(_) => {
            let more = if known.len() > SHOWN { ", ..." } else { "" };
            format!("the choice is `{}`{more}", known[..known.len().min(SHOWN)].join("`, `"))
        }
    }
}
