use std::fs;

use clap::Parser;

use crate::{Arguments, Folder};

#[test]
fn a_bad_option_names_its_cause_and_replaces_no_file() {
    for (options, cause) in [
        ("--trace @b.xlsx", "b.xlsx` names no trace format"),
        ("--diagram @b.png", "b.png` names no diagram format"),
        ("--report @b.rs", "b.rs` in .html"),
        ("--report @missing/b.html", "missing/b.html`: "),
        ("--trace @./a.csv", "a.csv` is named twice"),
        ("--trace-separator x", "'x' cannot separate columns"),
        ("--only lfet", "`lfet` covers no model; the first paths are `Wall`, `left`, `right`"),
        ("--until -1", "`--until` must be now or later, but it is -1"),
        ("--until NaN", "but it is NaN"),
    ] {
        let folder = Folder::new();
        fs::write(folder.0.path().join("a.csv"), "precious").unwrap();
        let (sim, outcome) = folder.run(&format!("--trace @a.csv {options}"));
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
        assert_eq!((folder.read("a.csv").as_str(), sim.counts().steps), ("precious", 0));
    }
}

#[test]
fn an_option_that_would_do_nothing_is_refused() {
    let message = |line| Folder::new().run(line).1.unwrap_err().to_string();
    assert!(message("--only left").ends_with("need `--trace` or `--report`"));
    assert!(message("--trace @a.vcd --trace-separator ;").ends_with("ends in .csv"));
}

#[test]
fn a_speed_must_be_positive() {
    for speed in ["0", "-2", "inf", "fast"] {
        let error = Arguments::try_parse_from(["wall", "--realtime", speed]).err().unwrap();
        assert!(error.to_string().contains("must be a positive number"), "{error}");
    }
}
