//! Real signals to a real process: this binary, which runs the test `child` alone.
//!
//! The child's model tells when it has reached a step, and takes no further one until it is told to.

use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs, thread};

use clap::Parser;
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGHUP, SIGINT, SIGKILL, SIGPIPE, SIGTERM};

use crate::Folder;

const FILES: &str = "--trace a.csv --trace a.jsonl --trace a.vcd --report a.html";
const GATE: u64 = 1000;

/// Sums the numbers from 1 up, one in each unit of time, and waits for a line of input at `GATE`.
#[atomic(outputs(sum: u64))]
#[derive(Debug, Default, Serialize, Deserialize)]
struct Adder {
    count: u64,
    sum: u64,
}

impl Atomic for Adder {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(AdderPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.sum.send(self.sum);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.count += 1;
        self.sum += self.count;
        if self.count == GATE {
            wait_for_parent();
        }
        self.init(cx);
    }
}

fn wait_for_parent() {
    println!("\nwaiting");
    io::stdin().read_line(&mut String::new()).unwrap();
}

fn options<A: clap::Args>(line: &str) -> A {
    #[derive(Parser)]
    struct Alone<A: clap::Args> {
        #[command(flatten)]
        options: A,
    }
    Alone::parse_from(["child"].into_iter().chain(line.split_whitespace())).options
}

#[test]
#[ignore = "the other tests run it, as a process of its own"]
fn child() {
    let Ok(line) = env::var("CHILD") else { return };
    let (role, line) = line.split_once(' ').unwrap();
    let handled = Arc::new(AtomicBool::new(false));
    if let Ok(signal) = role.parse() {
        signal_hook::flag::register(signal, handled.clone()).unwrap();
    }
    let sim = match role {
        #[cfg(feature = "serde")]
        "resumable" => {
            let runner: devs_runtime::cli::Resumable = options(line);
            runner.run(runner.start(Adder::default(), Simulation::new))
        }
        _ => options::<Runner>(line).run(Simulation::new(Adder::default()).unwrap()),
    };
    match role {
        "lingering" => wait_for_parent(),
        _ if role.parse::<i32>().is_ok() => {
            while !handled.load(Ordering::Relaxed) {
                thread::yield_now();
            }
        }
        _ => {}
    }
    fs::write("result", sim.model().sum.to_string()).unwrap();
}

struct Job(Child);

impl Job {
    /// Starts the child in `folder`, after the shell commands `setup`.
    fn start(folder: &Folder, setup: &str, line: &str) -> Self {
        let script = format!("{setup} exec \"$0\" --exact signals::child --ignored --nocapture");
        let mut command = Command::new("sh");
        command.args(["-c", &script]).arg(env::current_exe().unwrap()).env("CHILD", line);
        command.current_dir(&folder.0).stdin(Stdio::piped()).stdout(Stdio::piped());
        Self(command.stderr(Stdio::null()).spawn().unwrap())
    }

    fn at_gate(mut self) -> Self {
        let mut lines = BufReader::new(self.0.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "waiting"), "the child ended early");
        self
    }

    fn send(&self, signal: i32) {
        let script = format!("kill -{signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    fn end(mut self) -> ExitStatus {
        drop(self.0.stdin.take().unwrap().write_all(b"\n"));
        self.0.wait().unwrap()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

/// Those that this process has not itself been told to ignore, as under `nohup`.
fn stopping_signals() -> impl Iterator<Item = i32> {
    [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|signal| {
        let shell = Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status();
        shell.unwrap().signal().is_some()
    })
}

#[test]
fn each_signal_closes_the_files_and_then_ends_the_process() {
    for (signal, pace) in
        stopping_signals().flat_map(|signal| [(signal, ""), (signal, "--realtime 1e9")])
    {
        let folder = Folder::new();
        let job = Job::start(&folder, "", &format!("plain {FILES} {pace}")).at_gate();
        job.send(signal);
        assert_eq!(job.end().signal(), Some(signal));
        assert!(folder.read("a.csv").ends_with(" }\"\n"));
        assert!(folder.read("a.jsonl").ends_with("\"event\":\"end\"}\n"));
        assert!(folder.read("a.vcd").contains(&format!("\n#{GATE}")));
        assert!(folder.read("a.html").ends_with("</html>\n"));
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
    }
}

/// Runs the child with `--trace -`, and stops reading as `head` does. It gives its standard error.
fn read_in_part(folder: &Folder, options: &str) -> String {
    let mut job =
        Job::start(folder, "exec 2>errors;", &format!("plain --trace - {options}")).at_gate();
    drop(job.0.stdout.take());
    assert_eq!(job.end().signal(), Some(SIGPIPE));
    folder.read("errors")
}

#[test]
fn a_log_that_nobody_reads_ends_an_endless_run_in_silence() {
    for pace in ["", "--realtime 1e9"] {
        assert_eq!(read_in_part(&Folder::new(), pace), "");
    }
}

#[test]
fn a_log_that_nobody_reads_cuts_no_file_short() {
    let folder = Folder::new();
    let errors = read_in_part(&folder, "--trace a.jsonl --report a.html --until 3000");
    assert!(errors.starts_with("Adder ran to time 3000") && !errors.contains("error"), "{errors}");
    assert!(folder.read("a.jsonl").ends_with("{\"time\":3000.0,\"event\":\"end\"}\n"));
    assert!(folder.read("a.html").ends_with("</html>\n"));
}

#[test]
fn a_kill_leaves_the_earlier_report_and_dump() {
    let folder = Folder::new();
    for name in ["a.vcd", "a.html"] {
        fs::write(folder.0.path().join(name), "precious").unwrap();
    }
    let job = Job::start(&folder, "", &format!("plain {FILES}")).at_gate();
    job.send(SIGKILL);
    assert_eq!(job.end().signal(), Some(SIGKILL));
    assert_eq!([folder.read("a.vcd"), folder.read("a.html")], ["precious"; 2]);
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_earlier_report() {
    let folder = Folder::new();
    fs::write(folder.0.path().join("a.html"), "precious").unwrap();
    let job = Job::start(&folder, "trap '' XFSZ; ulimit -f 8;", "plain --report a.html --until 1");
    assert_eq!(job.end().code(), Some(1));
    assert_eq!(folder.read("a.html"), "precious");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[test]
fn insisting_ends_a_run_that_is_stuck() {
    for signal in stopping_signals().take(1) {
        let folder = Folder::new();
        let mut job = Job::start(&folder, "", "plain ").at_gate();
        while job.0.try_wait().unwrap().is_none() {
            job.send(signal);
        }
        assert_eq!(job.end().signal(), Some(signal));
    }
}

#[test]
fn after_the_run_a_signal_ends_the_process_as_ever() {
    for signal in stopping_signals() {
        let folder = Folder::new();
        let mut job = Job::start(&folder, "", "lingering --until 1").at_gate();
        // Waiting would close it, and so let the child go on.
        let _input = job.0.stdin.take();
        job.send(signal);
        assert_eq!(job.0.wait().unwrap().signal(), Some(signal));
    }
}

#[test]
fn an_inherited_ignore_and_a_handler_of_the_programs_own_stay() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let mut cases = vec![(format!("trap '' {signal};"), "plain".to_owned())];
        if cfg!(target_os = "linux") || signal == SIGINT {
            cases.push((String::new(), signal.to_string()));
        }
        for (setup, role) in cases {
            let folder = Folder::new();
            let job = Job::start(&folder, &setup, &format!("{role} --until 100000")).at_gate();
            job.send(signal);
            assert!(job.end().success(), "{setup} {role}");
            assert_eq!(folder.read("result"), "5000050000");
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_job_that_is_killed_and_resumed_ends_as_an_unbroken_one() {
    for signal in stopping_signals().chain([SIGKILL]) {
        let folder = Folder::new();
        let every = if signal == SIGKILL { 0 } else { 1_000_000 };
        let line = format!("resumable --checkpoint a.json --checkpoint-every {every} --resume");
        let job = Job::start(&folder, "", &line).at_gate();
        job.send(signal);
        assert_eq!(job.end().signal(), Some(signal));

        let saved: serde_json::Value = serde_json::from_str(&folder.read("a.json")).unwrap();
        let reached = saved["run"]["counts"]["steps"].as_u64().unwrap();
        assert!(reached > 0 && (reached < GATE) == (signal == SIGKILL), "{reached}");
        let end = reached + 2 * GATE;
        assert!(
            Job::start(&folder, "", &format!("{line} --until {end} --trace a.csv")).end().success()
        );
        assert_eq!(folder.read("result"), (end * (end + 1) / 2).to_string());
        assert!(folder.read("a.csv").lines().nth(1).unwrap().starts_with(&format!("{reached},")));
    }
}
