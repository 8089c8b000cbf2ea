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
        ("--report @folder.html", "folder.html`: "),
        ("--report @b.html/", "b.html/`: is a directory"),
        ("--trace @./a.csv", "a.csv` is named twice"),
        ("--trace-separator x", "'x' cannot separate columns"),
        ("--only lfet", "`lfet` covers no model; the first paths are `Wall`, `left`, `right`"),
        ("--until -1", "`--until` must be now or later, but it is -1"),
        ("--until NaN", "but it is NaN"),
    ] {
        let folder = Folder::new();
        fs::write(folder.0.path().join("a.csv"), "precious").unwrap();
        fs::create_dir(folder.0.path().join("folder.html")).unwrap();
        let (sim, outcome) = folder.run(&format!("--trace @a.csv {options}"));
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
        assert_eq!((folder.read("a.csv").as_str(), sim.counts().steps), ("precious", 0));
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_another_output_is_refused() {
    for exists in [false, true] {
        let folder = Folder::new();
        let [file, link] = ["a.csv", "a.html"].map(|name| folder.0.path().join(name));
        std::os::unix::fs::symlink("a.csv", link).unwrap();
        if exists {
            fs::write(&file, "precious").unwrap();
        }
        let message = folder.run("--trace @a.csv --report @a.html").1.unwrap_err().to_string();
        assert!(message.ends_with("a.html` is named twice"), "{message}");
        assert_eq!(fs::read_to_string(file).ok().as_deref(), exists.then_some("precious"));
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
