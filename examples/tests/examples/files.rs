//! The examples `structure`, `checkpoint` and `replay`.

use std::fs;

use crate::{example, run};

#[test]
fn structure_prints_what_the_book_shows() {
    assert_eq!(run("structure", &[]), include_str!("../../output/structure-list.txt"));
    assert_eq!(run("structure", &["check"]), include_str!("../../output/structure-check.txt"));
    assert_eq!(run("structure", &["states"]), include_str!("../../output/structure-states.mmd"));
    for notation in ["dot", "mermaid"] {
        assert!(run("structure", &[notation]).contains("12 × Station"));
    }
}

#[test]
fn checkpoint_goes_on_from_call_to_call() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("efp.json");
    let stretch = || run("checkpoint", &[file.to_str().unwrap()]);
    // A job is sent every 3 until time 100, and every second one is done: at 8, 14, 20 and so on.
    assert_eq!(stretch(), "time 40: 13 jobs sent, 6 done\n");
    assert_eq!(stretch(), "time 80: 26 jobs sent, 13 done\n");
    assert_eq!(stretch(), "time 120: 33 jobs sent, 16 done\n");
}

#[test]
fn replay_prints_a_bag_for_each_time() {
    assert_eq!(run("replay", &["data/levels.csv"]), include_str!("../../output/replay.txt"));
}

#[test]
fn replay_reads_text_and_refuses_a_stray_word_among_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.csv");
    fs::write(&file, b"Guests\r\nTime;Value\r\n0,5;Zo\xeb\r\n").unwrap();
    assert_eq!(run("replay", &[file.to_str().unwrap()]), "0.5: [\"Zoë\"]\n");

    fs::write(&file, "time,value\n1,n/a\n2,7\n").unwrap();
    let output = example("replay").arg(&file).output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && error.contains("a.csv, line 2: "), "{error}");
}

#[test]
fn replay_takes_the_settings_for_dates() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.csv");
    fs::write(&file, "Tag;Menge\n02.03.2024;1\n01.03.2024;2\n04.03.2024;3\n").unwrap();
    let settings = "--time-column Tag --origin 2024-03-01 --unit 86400 --date-format %d.%m.%Y \
                    --skip-backward-rows";
    let output = example("replay").arg(file).args(settings.split(' ')).output().unwrap();
    assert_eq!(output.stdout, b"1: [1.0]\n3: [3.0]\n");
    assert_eq!(output.stderr, b"rows that went back in time: 1\n");
}
