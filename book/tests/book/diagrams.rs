//! The pictures are the product's own diagrams, as Graphviz lays them out.

#[path = "../../cafe/coupling.rs"]
#[expect(dead_code, reason = "only the model is drawn")]
mod coupling;
#[path = "../../cafe/hierarchy.rs"]
#[expect(dead_code, reason = "only the model is drawn")]
mod hierarchy;

use std::fs;
use std::hash::Hasher;
use std::process::Command;

use cafe::{Robot, RushHour};
use devs_runtime::structure::{Detail, Diagram, Structure};
use fnv::FnvHasher;

use crate::{assert_shown, is_overwriting};

/// Layouts differ between versions of Graphviz, so a picture is known by a hash of its source.
#[track_caller]
fn assert_drawn(name: &str, diagram: &Diagram) {
    let (source, picture) = (format!("output/{name}.dot"), format!("src/images/{name}.svg"));
    let dot = diagram.dot();
    assert_shown(&source, &dot);
    let mut hasher = FnvHasher::default();
    hasher.write(dot.as_bytes());
    let stamp = format!("<!-- Drawn from {source}, hash {:016x} -->\n", hasher.finish());
    let is_current = || fs::read_to_string(&picture).is_ok_and(|svg| svg.ends_with(&stamp));
    if is_overwriting() && !is_current() {
        let drawn = Command::new("dot").args(["-Tsvg", &source]).output().expect("Graphviz runs");
        assert!(drawn.status.success(), "{}", String::from_utf8_lossy(&drawn.stderr));
        fs::write(&picture, [&drawn.stdout, stamp.as_bytes()].concat()).unwrap();
    }
    assert!(is_current(), "book/{picture} is stale; to draw it again, set BOOK=overwrite");
}

#[test]
fn the_diagrams_show_the_models_as_they_are() {
    assert_drawn("coupling", &Structure::of(&coupling::Cafe::new(2.0)).diagram());
    assert_drawn("hierarchy", &Structure::of(&hierarchy::Cafe::new(2.0)).diagram());
    let one_level = Detail::new().max_depth(1);
    assert_drawn("arrays", &Structure::of(&RushHour::new(3)).diagram_with(one_level));
    assert_drawn("robot", &Structure::of(&Robot::default()).state_diagram().unwrap());
}
