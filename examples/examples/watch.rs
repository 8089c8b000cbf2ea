//! Measures how long a processor spends in each phase, with an observer.
//!
//! `cargo run --release --example watch`, and add `-- --trace FILE --report FILE` for files.

use std::collections::BTreeMap;
use std::error::Error;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use clap::Parser;
use devs_examples::efp::Efp;
use devs_runtime::Cause;
use devs_runtime::observe::{Filter, Observer, Transition};
use devs_runtime::prelude::*;
use devs_runtime::report::Report;
use devs_runtime::trace::{Format, Trace};

/// Measures how long a processor spends in each phase
#[derive(Parser)]
struct Arguments {
    /// Write the events to this file, as CSV with semicolons
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write a report to this file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

// ANCHOR: observer
/// Adds up the time that one model spends in each phase.
#[derive(Default)]
struct TimeInPhase {
    totals: BTreeMap<String, f64>,
    phase: Option<String>,
    since: f64,
}

impl TimeInPhase {
    fn leave(&mut self, time: f64) {
        if let Some(phase) = self.phase.take() {
            *self.totals.entry(phase).or_default() += time - self.since;
        }
    }
}

impl Observer for TimeInPhase {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.leave(transition.time);
        (self.phase, self.since) = (Some(transition.phase.into()), transition.time);
        Ok(())
    }

    fn close(&mut self, time: f64) -> Result<(), Cause> {
        self.leave(time);
        Ok(())
    }
}
// ANCHOR_END: observer

fn measure() -> Result<(), Box<dyn Error>> {
    // ANCHOR: attach
    let observer = Filter::new().only("processor").apply(TimeInPhase::default());
    let mut sim = Simulation::new(Efp::new(3.0, 2.0, 19.0))?.observe(observer);
    sim.run_until(30.0)?;
    let (_model, observer) = sim.close()?;
    for (phase, time) in observer.into_inner().totals {
        writeln!(stdout(), "{phase} for {time}")?;
    }
    // ANCHOR_END: attach
    Ok(())
}

fn write_trace(file: &Path) -> Result<(), Box<dyn Error>> {
    // ANCHOR: trace
    let trace = Trace::create_as(file, Format::Csv { separator: ';' })?;
    let mut sim = Simulation::new(Efp::new(3.0, 2.0, 19.0))?.observe(trace);
    sim.run()?;
    sim.close()?;
    // ANCHOR_END: trace
    Ok(())
}

fn write_report(file: &Path) -> Result<(), Box<dyn Error>> {
    // ANCHOR: report
    let sim = Simulation::new(Efp::new(3.0, 2.0, 19.0))?;
    let report = Report::create(file, &sim.structure())?;
    let mut sim = sim.observe(report);
    sim.run_until(30.0)?;
    sim.close()?;
    // ANCHOR_END: report
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { trace, report } = Arguments::parse();
    trace.as_deref().map(write_trace).transpose()?;
    report.as_deref().map(write_report).transpose()?;
    measure()
}
