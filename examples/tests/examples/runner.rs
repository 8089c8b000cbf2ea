//! The `efp`, `job` and `watch` examples, and through them the runner as a process.

use std::fs;

use crate::{example, run};

const RESULTS: &str =
    "jobs arrived: 19\njobs solved: 9\naverage turnaround: 2\nthroughput: 0.4737\n";

#[test]
fn efp_prints_its_results_and_writes_all_three_files() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["--trace", "efp.csv", "--report", "efp.html", "--diagram", "efp.dot"];
    let output = example("efp").args(files).current_dir(&folder).output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8(output.stdout).unwrap(), RESULTS);
    let summary = String::from_utf8(output.stderr).unwrap();
    assert!(summary.starts_with("Efp ran to time 21: 20 steps, "), "{summary}");
    assert!(summary.ends_with("wrote efp.csv\nwrote efp.html\nwrote efp.dot\n"), "{summary}");

    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("efp.csv").starts_with(include_str!("../../output/efp.csv")));
    assert_eq!(read("efp.csv").matches(",frame,job,").count(), 19);
    assert!(read("efp.html").contains(r#""title":"Efp""#));
    assert!(read("efp.dot").starts_with("digraph"));
}

#[test]
fn the_help_and_the_json_lines_are_as_in_the_book() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("efp.jsonl");
    run("efp", &["--trace", trace.to_str().unwrap(), "--only", "processor", "--until", "1"]);
    assert_eq!(fs::read_to_string(trace).unwrap(), include_str!("../../output/efp.jsonl"));
    let help = run("efp", &["--help"]).replace("efp.exe", "efp");
    // Only a build with the feature `viewer` has this option.
    let help: String = help.split_inclusive('\n').filter(|it| !it.contains("--serve")).collect();
    assert_eq!(help, include_str!("../../output/efp-help.txt"));
}

#[test]
fn a_quiet_run_prints_only_its_results() {
    let output = example("efp").arg("--quiet").output().unwrap();
    assert_eq!((&output.stdout[..], &output.stderr[..]), (RESULTS.as_bytes(), &[][..]));
}

#[test]
fn the_summary_keeps_a_huge_time_short() {
    let output = example("efp").args(["--until", "1e300"]).output().unwrap();
    assert!(output.stderr.starts_with(b"Efp ran to time 1e300: "));
}

#[test]
fn a_failed_run_prints_its_error_and_no_results() {
    let output = example("efp").arg("--service-time=-1").output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(output.stderr.starts_with(b"error: `processor` at time 1: cannot hold for -1"));
}

#[test]
fn job_goes_on_from_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let stretch = |until| {
        let options = ["--checkpoint", "job.json", "--resume", "--until", until];
        let output = example("job").args(options).current_dir(&folder).output().unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    // A job is sent every 3, and every second one is done: at 8, 14, 20 and so on.
    assert_eq!(stretch("40")[0], "13 jobs sent, 6 done\n");
    let [results, summary] = stretch("80");
    assert_eq!(results, "26 jobs sent, 13 done\n");
    assert!(summary.starts_with("resumed job.json at time 40\n"), "{summary}");
    assert!(summary.ends_with("saved job.json\n"), "{summary}");
}

#[test]
fn watch_counts_the_time_in_each_phase() {
    let folder = tempfile::tempdir().unwrap();
    let [trace, report] = ["a.csv", "a.html"].map(|name| folder.path().join(name));
    let printed =
        run("watch", &["--trace", trace.to_str().unwrap(), "--report", report.to_str().unwrap()]);
    // Six jobs, at 3, 6, ..., 18, take 2 each of the 30 units of time.
    assert_eq!(printed, "Busy for 12\nIdle for 18\n");
    assert_eq!(printed, include_str!("../../output/watch.txt"));
    assert_eq!(fs::read_to_string(trace).unwrap().matches(";processor;done;").count(), 6);
    assert!(fs::read_to_string(report).unwrap().contains(r#""end":30.0"#));
}

#[test]
fn a_closed_pipe_is_an_error_and_no_panic() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), "time,value\n1,2\n").unwrap();
    for line in ["efp", "devstone", "ring 3", "watch", "structure", "checkpoint a", "replay a.csv"]
    {
        let mut words = line.split(' ');
        let mut command = example(words.next().unwrap());
        let (_, pipe) = std::io::pipe().unwrap();
        command.args(words).current_dir(&folder).stdout(pipe.try_clone().unwrap()).stderr(pipe);
        assert_eq!(command.status().unwrap().code(), Some(1), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_closes_the_files_whole() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    // A job in the background inherits an "ignore" for Ctrl-C, and the runner keeps that.
    let shell = Command::new("sh").args(["-c", "kill -INT $$; kill -TERM $$"]).status();
    let heard = shell.unwrap().signal().unwrap();
    // One run never ends, one loops at time zero, and one sleeps for a week before its first step.
    for endless in [["--window", "inf"], ["--period", "0"], ["--realtime", "0.000001"]] {
        let folder = tempfile::tempdir().unwrap();
        let mut efp = example("efp");
        efp.args(endless).args(["--trace", "a.jsonl", "--trace", "a.vcd", "--report", "a.html"]);
        efp.current_dir(&folder).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut efp = efp.spawn().unwrap();
        // The runner listens before it opens a file.
        while !folder.path().join("a.jsonl").exists() && efp.try_wait().unwrap().is_none() {
            sleep(Duration::from_millis(5));
        }
        let signal = format!("kill -{heard} {}", efp.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());

        let output = efp.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), output.stdout.len()), (Some(heard), 0));
        assert!(output.stderr.starts_with(b"Efp was interrupted at time "));
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(read("a.jsonl").ends_with("\"event\":\"end\"}\n"));
        assert!(read("a.vcd").contains("$enddefinitions"));
        assert!(read("a.html").ends_with("</html>\n"));
    }
}
