use devs_runtime::observe::Filter;

use crate::support::{Log, Plant, observed};

fn plant() -> Plant {
    Plant::new(vec![1, 10, 0, 1], 11)
}

/// The lines of an unfiltered log that `keep` accepts, and the last.
fn lines_with(keep: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines = observed(plant(), Log::default()).0;
    lines.retain(|line| keep(line) || line == "10 end");
    assert!(lines.len() > 1);
    lines
}

fn through(filter: Filter) -> Vec<String> {
    observed(plant(), filter.apply(Log::default())).into_inner().0
}

#[test]
fn a_pattern_covers_a_model_and_its_inside() {
    assert_eq!(through(Filter::new().only("farm")), lines_with(|line| line.contains("farm")));
    let one = lines_with(|line| line.contains("workers[1]"));
    assert_eq!(through(Filter::new().only("farm.workers[1]")), one);
}

#[test]
fn an_array_can_be_named_whole() {
    let workers = lines_with(|line| line.contains("workers"));
    for pattern in ["farm.workers", "farm.workers[*]", "*.workers", "farm.*"] {
        assert_eq!(through(Filter::new().only(pattern)), workers, "{pattern}");
    }
}

#[test]
fn exceptions_win_and_the_root_is_always_looked_into() {
    let filter = Filter::new().except("Plant").except("farm.workers");
    let rest = lines_with(|line| !line.contains("workers") && !line.contains("Plant"));
    assert_eq!(through(filter), rest);
}

#[test]
fn each_of_a_pair_keeps_its_own_filter() {
    let only = |pattern| Filter::new().only(pattern).apply(Log::default());
    let (source, worker) = observed(plant(), (only("source"), only("farm.workers[10]")));
    assert_eq!(source.inner().0, lines_with(|line| line.contains("source")));
    assert_eq!(worker.inner().0, lines_with(|line| line.contains("workers[10]")));
}

#[test]
fn misspelt_patterns_are_known() {
    let filter = Filter::new().only("far").only("source").only("farm.workers[11]").except("sorce");
    let filtered = observed(plant(), filter.apply(Log::default()));
    assert_eq!(filtered.unmatched().collect::<Vec<_>>(), ["far", "farm.workers[11]", "sorce"]);
}
