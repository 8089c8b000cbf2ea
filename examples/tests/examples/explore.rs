//! The examples that search every history. `.ci/spin` compares Fischer's table with SPIN too.

use crate::run;

#[test]
fn fischer_excludes_exactly_when_the_wait_is_longer_than_the_slowest_write() {
    for (write, wait) in (0..4).flat_map(|write| (1..4).map(move |wait| (write, wait))) {
        let text = run("fischer", &["--write", &write.to_string(), "--wait", &wait.to_string()]);
        let verdict = if wait > write { "holds" } else { "fails" };
        assert!(text.starts_with(&format!("{verdict}: mutual exclusion\n")), "{text}");
        assert!(text.contains("holds: a process gets in\n"), "{text}");
    }
}

#[test]
fn the_runner_replays_the_race_into_a_trace_and_a_report() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["race.csv", "race.html"].map(|name| folder.path().join(name));
    let [trace, report] = files.each_ref().map(|file| file.to_str().unwrap());
    run("fischer", &["--wait", "2", "--trace", trace, "--report", report]);
    let [trace, report] = files.map(|file| std::fs::read_to_string(file).unwrap());
    for process in ["processes[0]", "processes[1]"] {
        let latest = trace.lines().rfind(|line| line.contains(process)).unwrap();
        assert!(latest.contains("Critical"), "{trace}");
    }
    assert!(report.contains("Critical"));
}

/// What an example prints for its right model, and for its broken one.
fn right_and_broken(name: &str) -> [String; 2] {
    let text = run(name, &[]);
    let (right, broken) = text.split_once("One that does not").unwrap();
    assert!(right.contains("complete") && !right.contains("fails"), "{right}");
    [right.into(), broken.into()]
}

#[test]
fn a_controller_that_does_not_count_opens_the_gate_on_the_second_train() {
    let [right, broken] = right_and_broken("crossing");
    assert_eq!(right.matches("holds: ").count(), 5);
    // The first train has gone at 4 + 2, and any that came later is still on the road.
    assert!(broken.contains("fails: the gate is closed for a train\n"));
    assert!(
        broken.contains("time 6: controller Ordering -> Watching; gate Closed -> Opening\nholds")
    );
}

#[test]
fn a_receiver_that_does_not_check_the_bit_delivers_twice_after_a_lost_ack() {
    let [right, broken] = right_and_broken("alternating_bit");
    assert_eq!(right.matches("holds: ").count(), 5);
    // The frame is sent again after 5, and takes 2.
    assert!(broken.contains("fails: each message is delivered once, in order\n"));
    assert!(broken.contains("input lose an ack"));
    assert!(
        broken.contains("time 7: there Carrying -> Empty; receiver Listening -> Answering\nholds")
    );
}
