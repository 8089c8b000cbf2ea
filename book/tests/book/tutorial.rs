//! Runs the program of each chapter. The figures are worked out from the story.

use std::fs;
use std::process::Command;

use crate::assert_shown;

/// What the program of a chapter prints, which must be what the chapter shows.
macro_rules! printed {
    ($chapter:literal) => {{
        let output = Command::new(env!(concat!("CARGO_BIN_EXE_cafe-", $chapter))).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        assert_shown(concat!("output/", $chapter, ".txt"), &text);
        text
    }};
}

#[test]
fn the_third_customer_is_the_last() {
    assert!(printed!("first").ends_with("minute 6: customer 3 comes in\nthe door is Closed\n"));
}

#[test]
fn a_busy_barista_misses_an_order() {
    let text = printed!("phases");
    let served: Vec<_> = text.lines().filter(|line| line.contains("serves")).collect();
    assert_eq!(served, ["minute 3: serves order 1", "minute 8: serves order 3"]);
}

#[test]
fn without_a_line_every_second_customer_is_lost() {
    assert_eq!(printed!("coupling"), "served 5 of 10, mean wait 3.0 minutes\n");
}

#[test]
fn with_a_line_each_customer_waits_a_minute_longer_than_the_last() {
    // Brewing starts at 2, 5, ..., 20 for the first seven, and the waits are 3, 4, ..., 12.
    let expected = "minute 20: 3 in line\nserved 10 of 10, mean wait 7.5 minutes\n";
    assert_eq!(printed!("hierarchy"), expected);
}

#[test]
fn ties_lose_nothing() {
    let text = printed!("ties");
    assert!(text.contains("minute 0: 2 in line, barista Idle"));
    assert!(text.ends_with("serves order 1 and is Brewing\n  confluent transitions: 1\n"));
}

#[test]
fn three_counters_keep_up_with_the_rush() {
    let text = printed!("arrays");
    assert_eq!(text.lines().count(), 4);
    for (n, line) in (1..).map(f64::from).zip(text.lines()) {
        // Each of a counter's 60 / n customers waits 3 - n longer than the one before.
        let mean = 3.0 + (3.0 - n).max(0.0) * (60.0 / n - 1.0) / 2.0;
        assert_eq!(line, format!("{n} open: served 60 of 60, mean wait {mean:.1} minutes"));
    }
}

#[test]
fn the_robot_falls_behind_only_by_rinsing() {
    // Cups at 3, 5, 7; 12, 13, 14; 19, 20, 21; 26, which sum to 140. The arrivals sum to 110.
    assert_eq!(printed!("machine"), "served 10 of 10, mean wait 3.0 minutes\n");
}

#[test]
fn the_runner_writes_the_files_of_the_last_chapter() {
    assert_eq!(printed!("looking"), "served 60 of 60, mean wait 17.5 minutes\n");
    let folder = tempfile::tempdir().unwrap();
    let write = |options: &str, file: &str| {
        assert!(include_str!("../../src/tutorial/looking.md").contains(options));
        let mut cafe = Command::new(env!("CARGO_BIN_EXE_cafe-looking"));
        let output = cafe.args(options.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        fs::read_to_string(folder.path().join(file)).unwrap()
    };
    let trace = write("--trace cafe.csv --only counters.barista --until 4", "cafe.csv");
    assert_shown("output/looking.csv", &trace);
    assert!(write("--report cafe.html", "cafe.html").ends_with("</html>\n"));
    assert!(write("--diagram cafe.dot", "cafe.dot").starts_with("digraph"));
}

#[test]
fn only_two_orders_at_once_bring_both_baristas_to_the_machine() {
    let text = printed!("proving");
    let verdicts = text.lines().filter_map(|line| line.strip_suffix(": one at the machine"));
    assert!(verdicts.eq(["holds", "fails", "holds"]));
    assert!(text.contains("time 0: input left and right;"));
    assert!(text.contains("Replayed: at minute 1, 2 brew."));
}

#[test]
fn each_compile_error_is_the_reader_s_program_with_one_line_changed() {
    let program = include_str!("../../cafe/coupling.rs");
    for mistake in ["name", "direction", "type"] {
        let case = fs::read_to_string(format!("../ui-tests/tests/ui/tutorial/{mistake}.rs"));
        let case = case.unwrap();
        assert_eq!(case.lines().count(), program.lines().count());
        assert_eq!(case.lines().zip(program.lines()).filter(|(a, b)| a != b).count(), 1);
    }
}

#[test]
fn the_forgetful_program_is_the_reader_s_with_one_line_added_and_one_deleted() {
    let program = include_str!("../../cafe/coupling.rs").lines();
    let case = include_str!("../../../ui-tests/tests/ui/tutorial/forgotten.rs").lines();
    let case = case.filter(|line| line.trim() != "#[complete]");
    assert!(case.eq(program.filter(|line| !line.contains("tally.arrival"))));
}
