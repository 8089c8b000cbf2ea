use std::collections::BTreeMap;
use std::ops::Bound;

/// Takes the model at `path`, and all that is inside it, out of a map by path.
pub(crate) fn remove_within<T>(models: &mut BTreeMap<String, T>, path: &str) -> Vec<(String, T)> {
    let within: Vec<String> = models
        .range::<str, _>((Bound::Included(path), Bound::Unbounded))
        .map_while(|(inner, _)| Some((inner, inner.strip_prefix(path)?)))
        .filter(|(_, rest)| rest.is_empty() || rest.starts_with('.'))
        .map(|(inner, _)| inner.clone())
        .collect();
    within.iter().filter_map(|inner| models.remove_entry(inner)).collect()
}
