use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use crate::Folder;

#[test]
fn until_overrides_the_programs_own_end() {
    for (line, now, ticks) in
        [("", 3.0, 3), ("--until 5000.5", 5000.5, 5000), ("--until 0", 0.0, 0)]
    {
        let (sim, outcome) = Folder::new().run(line);
        outcome.unwrap();
        assert_eq!((sim.now(), sim.model().left.ticks), (now, ticks));
    }
}

#[test]
fn a_model_is_formatted_only_for_the_files_that_show_it() {
    let times_shown = |line| {
        let (sim, _) = Folder::new().run(line);
        [sim.model().left.times_shown.get(), sim.model().right.times_shown.get()]
    };
    assert_eq!(times_shown("--diagram @a.dot"), [0, 0]);
    assert_eq!(times_shown("--trace @a.csv --only left"), [4, 0]);
    assert_eq!(times_shown("--report @a.html --except left"), [0, 4]);
}

#[test]
fn each_file_gets_the_format_of_its_extension() {
    let folder = Folder::new();
    let line = "--trace @a.csv --trace @a.tsv --trace @a.jsonl --trace @a.vcd --trace-separator ; \
                --report @a.html --diagram @a.mmd";
    folder.run(line).1.unwrap();
    for (name, start) in [
        ("a.csv", "time;model_id;"),
        ("a.tsv", "time\tmodel_id\t"),
        ("a.jsonl", "{\"time\":0.0,"),
        ("a.vcd", "$timescale 1 s"),
        ("a.html", "<!doctype html>"),
        ("a.mmd", "flowchart"),
    ] {
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn a_models_error_leaves_whole_files() {
    let folder = Folder::new();
    let (sim, outcome) = folder.run("--age 99998 --trace @a.jsonl --report @a.html");
    assert_eq!(outcome.unwrap_err().to_string(), "`left` at time 2: worn out");
    assert_eq!(sim.model().left.ticks, 100_000);
    assert!(folder.read("a.jsonl").ends_with("{\"time\":2.0,\"event\":\"end\"}\n"));
    assert!(folder.read("a.html").ends_with("</html>\n"));
}

#[test]
fn a_models_panic_leaves_whole_files() {
    let folder = Folder::new();
    let line = "--age 199998 --trace @a.jsonl --trace @a.vcd --report @a.html";
    assert!(catch_unwind(|| drop(folder.run(line))).is_err());
    assert!(folder.read("a.jsonl").ends_with("{\"time\":2.0,\"event\":\"end\"}\n"));
    assert!(folder.read("a.vcd").contains("\n#2\n"));
    assert!(folder.read("a.html").ends_with("</html>\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_names_the_file() {
    for (option, name) in [
        ("--trace", "a.csv"),
        ("--trace", "a.jsonl"),
        ("--trace", "a.vcd"),
        ("--report", "a.html"),
        ("--diagram", "a.dot"),
    ] {
        let folder = Folder::new();
        std::os::unix::fs::symlink("/dev/full", folder.0.path().join(name)).unwrap();
        let message = folder.run(&format!("{option} @{name}")).1.unwrap_err().to_string();
        assert!(message.contains(&format!("{name}`: No space left")), "{message}");
    }
}

#[test]
fn a_real_time_run_waits_and_gives_the_same_trace() {
    let folder = Folder::new();
    folder.run("--trace @fast.csv").1.unwrap();
    let start = Instant::now();
    folder.run("--trace @paced.csv --realtime 20").1.unwrap();
    assert!(start.elapsed() >= Duration::from_millis(150));
    assert_eq!(folder.read("paced.csv"), folder.read("fast.csv"));
}

#[cfg(unix)]
#[test]
fn files_are_written_through_links_whose_targets_are_new_or_old() {
    let folder = Folder::new();
    let names = ["a.vcd", "a.html", "a.dot"];
    for name in names {
        std::os::unix::fs::symlink(format!("real-{name}"), folder.0.path().join(name)).unwrap();
    }
    for until in [1, 2] {
        let files = "--trace @a.vcd --report @a.html --diagram @a.dot";
        folder.run(&format!("{files} --until {until}")).1.unwrap();
        assert!(names.iter().all(|name| folder.0.path().join(name).is_symlink()));
        assert!(folder.read("real-a.vcd").contains(&format!("\n#{until}\n")));
        assert!(folder.read("real-a.html").contains(&format!("\"end\":{until}.0")));
        assert!(folder.read("real-a.dot").starts_with("digraph"));
    }
}
