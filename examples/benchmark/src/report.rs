//! The table of measurements, in Markdown.

use std::num::NonZeroUsize;

use crate::engines::{Engine, STATIC_SIZE};
use crate::runner::{Effort, Metric, Outcome};
use crate::sample::{proc_bytes, proc_field};
use crate::workload::Workload;

pub fn print_list(workloads: &[Workload]) {
    for Workload { name, model, engines } in workloads {
        let engines: Vec<String> = engines.iter().map(Engine::to_string).collect();
        println!("{name:12} {:38} {}", model.title(), engines.join(", "));
    }
}

pub fn print_heading() {
    let processor = proc_field("/proc/cpuinfo", "model name");
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let memory = proc_bytes("/proc/meminfo", "MemTotal");
    println!(
        "Hardware: {}, {cores} cores{}, {} on {}. Built by {}, {}.\n",
        processor.as_deref().unwrap_or("unknown processor"),
        memory.map(|bytes| format!(", {:.0} GB", bytes as f64 / 1e9)).unwrap_or_default(),
        std::env::consts::OS,
        std::env::consts::ARCH,
        env!("RUSTC_VERSION"),
        if cfg!(debug_assertions) { "unoptimised" } else { "optimised" },
    );
    println!("| Workload | Engine | Runs | Construction | Run | Peak memory |");
    println!("|---|---|--:|--:|--:|--:|");
}

pub fn print_rows(outcome: &Outcome) {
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

pub fn print_notes(Effort { repeats, budget }: Effort) {
    println!(
        "
- Figures are medians. In brackets is the ratio to devs-runtime: above 1 is slower or larger.
- A ratio between engines is the median of their ratios in each turn, and so not quite that of their medians.
- Engines take turns, {repeats} at most. One that has used {budget:?} on a workload gets no more, so it has fewer runs.
- On each workload, every run of every engine did the same work.
- Peak memory is that of the whole process. A busy worker computes for 50 µs in each transition.
- xdevs visits every node in every step, so it is left out of the larger rings, which would take from a minute to days.
- xdevs-no-std fixes a model's size in its source, so it runs EFP, and HI and the ring at size {STATIC_SIZE}.
- nexosim is not a DEVS engine, and runs the rings up to 100,000 nodes, on one thread.
- SimPy runs the M/M/1 queue, on times that were drawn beforehand."
    );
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
