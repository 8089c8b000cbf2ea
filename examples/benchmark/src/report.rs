//! The table of measurements, in Markdown.

use std::num::NonZeroUsize;

use crate::engines::Engine;
use crate::runner::{Effort, Metric, Outcome};
use crate::sample::{proc_bytes, proc_field};
use crate::workload::Workload;

pub fn print_list(workloads: &[Workload]) {
    for Workload { name, model, engines } in workloads {
        let engines: Vec<String> = engines.iter().map(Engine::to_string).collect();
        println!("{name:12} {:38} {}", model.title(), engines.join(", "));
    }
}

pub fn print_heading(Effort { repeats, budget }: Effort) {
    let processor = proc_field("/proc/cpuinfo", "model name");
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let memory = proc_bytes("/proc/meminfo", "MemTotal");
    println!(
        "Hardware: {}, {cores} cores{}, {} on {}. Built by {}, {}. \
         At most {repeats} turns, and none for an engine that has used {budget:?} on a workload.\n",
        processor.as_deref().unwrap_or("unknown processor"),
        memory.map(|bytes| format!(", {:.0} GB", bytes as f64 / 1e9)).unwrap_or_default(),
        std::env::consts::OS,
        std::env::consts::ARCH,
        env!("RUSTC_VERSION"),
        if cfg!(debug_assertions) { "unoptimised" } else { "optimised" },
    );
}

pub fn print_details(outcomes: &[Outcome]) {
    println!("\nMedians. In brackets is the ratio to devs-runtime: above 1 is slower or larger.\n");
    println!("| Workload | Engine | Runs | Construction | Run | Peak memory |");
    println!("|---|---|--:|--:|--:|--:|");
    outcomes.iter().for_each(print_rows);
}

fn print_rows(outcome: &Outcome) {
    let mut title = outcome.workload.model.title();
    for series in &outcome.series {
        let cell = |metric| {
            let Some(value) = outcome.median(series.engine, metric) else { return String::new() };
            match outcome.ratio(series.engine, Engine::Ours, metric) {
                Some(ratio) if series.engine != Engine::Ours => {
                    format!("{} ({}×)", with_unit(value, metric), rounded(ratio.median))
                }
                _ => with_unit(value, metric),
            }
        };
        println!(
            "| {} | {} | {} | {} | {} | {} |",
            std::mem::take(&mut title),
            series.engine,
            series.samples.len(),
            cell(Metric::Construction),
            cell(Metric::Run),
            cell(Metric::PeakMemory),
        );
    }
}

pub fn with_unit(value: f64, metric: Metric) -> String {
    match metric {
        Metric::Allocations => format!("{value}"),
        Metric::PeakMemory => format!("{} MB", rounded(value / 1e6)),
        _ if value >= 1.0 => format!("{} s", rounded(value)),
        _ if value >= 1e-3 => format!("{} ms", rounded(value * 1e3)),
        _ => format!("{} µs", rounded(value * 1e6)),
    }
}

/// Three significant digits, or more before the point.
pub fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}
