//! Proves or refutes mutual exclusion in Fischer's protocol. It holds exactly when the wait is
//! longer than the slowest write.
//!
//! Right: `cargo run --release --example fischer -- --write 2 --wait 3`
//!
//! Broken: `cargo run --release --example fischer -- --write 2 --wait 2 --report race.html`

mod model;

use std::error::Error;
use std::io::{Write, stdout};

use clap::{Parser, value_parser};
use devs_runtime::cli::Runner;
use devs_runtime::explore::Verdict;

use self::model::Delays;

/// Proves or refutes mutual exclusion in Fischer's protocol, and replays a history that breaks it.
#[derive(Parser)]
struct Options {
    /// The number of processes
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u8).range(1..))]
    processes: u8,
    /// The longest time that a write takes
    #[arg(long, default_value_t = 2)]
    write: u8,
    /// How long a process waits before it looks again
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u8).range(1..))]
    wait: u8,
    /// How many processes may be nudged at one time
    #[arg(long, default_value_t = 2)]
    at_once: usize,
    /// Also print the states, the seconds and the bytes of the search
    #[arg(long)]
    cost: bool,
    #[command(flatten)]
    runner: Runner,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Options { processes, write, wait, at_once, cost, runner } = Options::parse();
    let findings = model::explorer(processes, Delays { write, wait }).at_once(at_once).run()?;
    writeln!(stdout(), "{findings}")?;
    if cost {
        let progress = findings.progress();
        let (states, seconds) = (progress.states, progress.elapsed.as_secs_f64());
        writeln!(stdout(), "cost: {states} {seconds} {}", progress.memory)?;
    }
    // ANCHOR: replay
    let failure = findings.iter().find(|finding| finding.verdict() == Verdict::Fails);
    if let Some(history) = failure.and_then(|failure| failure.history()) {
        runner.or_until(history.end()).run(history.replay()?);
    }
    // ANCHOR_END: replay
    Ok(())
}
