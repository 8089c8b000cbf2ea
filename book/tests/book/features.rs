//! The table of features says what the manifest says.

use std::collections::{BTreeMap, BTreeSet};

use toml::Table;

type Features<'a> = BTreeMap<&'a str, BTreeSet<String>>;

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

#[test]
fn each_feature_has_a_row_with_all_that_it_pulls_in() {
    let manifest: Table = include_str!("../../../devs-runtime/Cargo.toml").parse().unwrap();
    let mut declared = Features::new();
    for (name, needs) in manifest["features"].as_table().unwrap() {
        let needs = needs.as_array().unwrap().iter().map(|need| need.as_str().unwrap());
        // The table leaves out `std`, which all need, and the features of dependencies.
        let needs = needs.filter(|need| *need != "std" && !need.contains('/'));
        let needs = needs.filter(|need| !need.starts_with('_'));
        declared.insert(name, needs.map(String::from).collect());
    }
    declared.retain(|name, _| *name != "default" && !name.starts_with('_'));

    let mut shown = Features::new();
    let page = include_str!("../../src/reference/features.md");
    for row in page.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<_> = row.split('|').collect();
        let ["", name, _, features, crates, ""] = cells[..] else { panic!("an odd row: {row}") };
        let crates = quoted(crates).map(|name| format!("dep:{name}"));
        let needs = quoted(features).map(String::from).chain(crates);
        shown.insert(quoted(name).next().unwrap(), needs.collect());
    }
    assert_eq!(shown, declared);
}
