//! Runs the code of the book, and checks the output and the diagrams that it shows.
//!
//! To accept new output and draw the diagrams again: `BOOK=overwrite cargo test -p devs-book`.

mod diagrams;
mod errors;
mod features;
mod hunting;
#[path = "../../cafe/tests.rs"]
mod readers_tests;
mod readme;
mod running;
mod semantics;
mod snapshots;
mod threads;
mod tutorial;

use std::{env, fs};

fn is_overwriting() -> bool {
    env::var_os("BOOK").is_some_and(|mode| mode == "overwrite")
}

/// Checks that `file`, which the book includes, holds `text`.
#[track_caller]
fn assert_shown(file: &str, text: &str) {
    if is_overwriting() {
        fs::write(file, text).unwrap();
    }
    let shown = fs::read_to_string(file).unwrap_or_default();
    assert_eq!(shown, text, "book/{file} is stale; to accept the change, set BOOK=overwrite");
}
