//! Runs devs-runtime beside other simulation engines and bare loops, and prints a Markdown report.

mod allocations;
mod compile;
mod engines;
mod ratios;
mod report;
mod runner;
mod sample;
mod workload;

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Parser;

use crate::engines::Engine;
use crate::runner::{Effort, Job};
use crate::workload::{Scale, Workload};

/// Runs devs-runtime beside other engines and bare loops, and prints a Markdown report.
///
/// Fails if two engines did different work.
#[derive(Parser)]
struct Options {
    /// Run only these workloads, or families of them such as `ring` [default: all]
    #[arg(value_name = "WORKLOAD")]
    workloads: Vec<String>,
    /// Run only these engines [default: all]
    #[arg(long = "engine", short, value_name = "ENGINE", value_delimiter = ',')]
    engines: Vec<Engine>,
    /// Runs of each engine on each workload [default: 9, or 1 with --quick]
    #[arg(long, short)]
    repeats: Option<NonZeroUsize>,
    /// Repeat an engine on a workload no more once it has used this much time
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    budget: u64,
    /// Use tiny sizes, to check that everything runs and does the same work
    #[arg(long)]
    quick: bool,
    /// Also print the times and the memory of every engine on every workload
    #[arg(long)]
    details: bool,
    /// List the workloads and their engines
    #[arg(long)]
    list: bool,
    /// Take one sample and print it. This is how the benchmark calls its child processes.
    #[arg(long, hide = true, value_name = "JSON")]
    job: Option<String>,
}

impl Options {
    fn select(&self, mut workloads: Vec<Workload>) -> Result<Vec<Workload>> {
        for name in &self.workloads {
            let known = workloads.iter().any(|workload| workload.answers_to(name));
            ensure!(known, "no workload is called `{name}`; --list shows them all");
        }
        if !self.workloads.is_empty() {
            workloads.retain(|workload| self.workloads.iter().any(|n| workload.answers_to(n)));
        }
        if !self.engines.is_empty() {
            for workload in &mut workloads {
                workload.engines.retain(|engine| self.engines.contains(engine));
            }
            workloads.retain(|workload| !workload.engines.is_empty());
        }
        ensure!(!workloads.is_empty(), "those engines run none of those workloads; see --list");
        Ok(workloads)
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(job) = &options.job {
        let Job { engine, model } = serde_json::from_str(job)?;
        println!("{}", serde_json::to_string(&engine.measure(model)?)?);
        return Ok(());
    }

    let scale = if options.quick { Scale::Quick } else { Scale::Full };
    let workloads = options.select(workload::catalog(scale))?;
    if options.list {
        report::print_list(&workloads);
        return Ok(());
    }
    ensure!(
        options.quick || !cfg!(debug_assertions),
        "the timings of a debug build mean nothing: pass --release to cargo, or --quick"
    );

    let effort = Effort {
        repeats: options.repeats.map_or(if options.quick { 1 } else { 9 }, NonZeroUsize::get),
        budget: Duration::from_secs(options.budget),
    };
    let mut outcomes = Vec::new();
    for workload in workloads {
        eprintln!("{}", workload.model.title());
        outcomes.push(runner::run(workload, effort)?);
    }
    report::print_heading(effort);
    ratios::print(&outcomes);
    if options.details {
        report::print_details(&outcomes);
    }
    Ok(())
}
