//! Runs mm1.py on the times that the other engines draw.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::sample::{Sample, Work};
use crate::workload::Mm1Streams;

const VERSION: &str = "4.1.2";

#[derive(Deserialize)]
struct Answer {
    seconds: f64,
    served: u64,
    total_time: f64,
}

/// A folder beside this program that holds SimPy. The first call installs it.
fn packages() -> Result<PathBuf> {
    let folder = std::env::current_exe()?.with_file_name(format!("simpy-{VERSION}"));
    if !folder.join("simpy").exists() {
        let installed = Command::new("python3")
            .args(["-m", "pip", "install", "--quiet", &format!("simpy=={VERSION}"), "--target"])
            .arg(&folder)
            .stdout(Stdio::null())
            .status();
        ensure!(
            installed.is_ok_and(|status| status.success()),
            "`python3 -m pip` could not install SimPy; to go without it, name the engines with -e"
        );
    }
    Ok(folder)
}

pub fn mm1(jobs: usize) -> Result<Sample> {
    let mut streams = Mm1Streams::new();
    let times = (0..jobs).flat_map(|_| [streams.interval(), streams.service_time()]);
    let input: Vec<u8> = times.flat_map(f64::to_ne_bytes).collect();
    let mut python = Command::new("python3")
        .args(["-c", include_str!("mm1.py")])
        .env("PYTHONPATH", packages()?)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    python.stdin.take().context("Python has no input")?.write_all(&input)?;
    let output = python.wait_with_output()?;
    ensure!(output.status.success(), "Python ended with {}", output.status);
    let Answer { seconds, served, total_time } = serde_json::from_slice(&output.stdout)?;
    let work = Work::served(served, total_time / served as f64);
    // The peak memory of this process says nothing of Python's.
    Ok(Sample { peak_bytes: None, ..Sample::of_run(Duration::from_secs_f64(seconds), work) })
}
