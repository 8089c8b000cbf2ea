//! The table of the book's performance page.

use crate::engines::Engine::{
    self, Bare, Machine, Nexosim, Ours, Simpy, Threads, Xdevs, XdevsNoStd,
};
use crate::report::{rounded, with_unit};
use crate::runner::Metric::{self, Allocations, Construction, PeakMemory, Run, Total};
use crate::runner::{Outcome, Ratio};

/// One engine on the workload of that name.
#[derive(Clone, Copy)]
struct Pair(&'static str, Engine);

/// A figure, or its ratio to a baseline.
struct Row {
    text: &'static str,
    metric: Metric,
    subject: Pair,
    baseline: Option<Pair>,
}

impl Row {
    /// The cells after the text. `None` if the filters left out a figure that it needs.
    fn cells(&self, outcomes: &[Outcome]) -> Option<[String; 3]> {
        let figures = |Pair(name, engine)| {
            let outcome = outcomes.iter().find(|outcome| outcome.workload.name == name);
            outcome.into_iter().flat_map(move |outcome| outcome.figures(engine, self.metric))
        };
        let values: Vec<f64> = match self.baseline {
            Some(other) => figures(self.subject).zip(figures(other)).map(|(a, b)| a / b).collect(),
            None => figures(self.subject).collect(),
        };
        let show = |value| match self.baseline {
            Some(_) => format!("{}×", rounded(value)),
            None => with_unit(value, self.metric),
        };
        let turns = values.len().to_string();
        let Ratio { least, median, most } = Ratio::of(values)?;
        Some([show(median), format!("{} to {}", show(least), show(most)), turns])
    }
}

fn rows() -> Vec<Row> {
    let ratio = |text, metric, name, subject, baseline| Row {
        text,
        metric,
        subject: Pair(name, subject),
        baseline: Some(Pair(name, baseline)),
    };
    let speed = |text, name, peer| ratio(text, Run, name, peer, Ours);
    let time = |text, name| ratio(text, Run, name, Ours, Bare);
    let threads = |text, name| ratio(text, Run, name, Ours, Threads);
    let growth = |text, metric, large, small| Row {
        text,
        metric,
        subject: Pair(large, Ours),
        baseline: Some(Pair(small, Ours)),
    };
    let figure =
        |text, metric, name| Row { text, metric, subject: Pair(name, Ours), baseline: None };
    vec![
        ratio("LI, with construction: speed over xdevs", Total, "li", Xdevs, Ours),
        speed("HI: speed over xdevs", "hi-400", Xdevs),
        speed("HO: speed over xdevs", "ho", Xdevs),
        speed("HOmod: speed over xdevs", "homod", Xdevs),
        speed("Small HI: speed over xdevs-no-std", "hi-100", XdevsNoStd),
        ratio(
            "Small HI, construction: speed over xdevs-no-std",
            Construction,
            "hi-100",
            XdevsNoStd,
            Ours,
        ),
        speed("Ring of 100: speed over xdevs", "ring-100", Xdevs),
        speed("Ring of 100: speed over xdevs-no-std", "ring-100", XdevsNoStd),
        speed("Ring of 1,000: speed over nexosim", "ring-1k", Nexosim),
        speed("Ring of 100,000: speed over nexosim", "ring-100k", Nexosim),
        speed("EFP: speed over xdevs", "efp", Xdevs),
        speed("EFP: speed over xdevs-no-std", "efp", XdevsNoStd),
        speed("M/M/1: speed over SimPy", "mm1", Simpy),
        time("HI: time over a bare loop", "hi-400"),
        time("Ring of 1,000: time over a bare loop", "ring-1k"),
        time("Ring of 100,000: time over a bare loop", "ring-100k"),
        time("EFP: time over a bare loop", "efp"),
        time("M/M/1: time over a bare loop", "mm1"),
        time("Life: time over a plain sweep", "life"),
        time("CSV trace: time over `writeln!`", "trace"),
        ratio("`machine!`: time over `impl Atomic`", Run, "relays", Machine, Ours),
        growth("Ties: time of a transition among 10,000 over 1,000", Run, "ties-10k", "ties-1k"),
        threads("Threads, PHOLD: speed over one thread", "phold"),
        threads("Threads, busy array: speed over one thread", "busy-array"),
        threads("Threads, busy tree: speed over one thread", "busy-tree"),
        threads("Threads, HI: speed over one thread", "hi-400"),
        threads("Threads, ring of 1,000: speed over one thread", "ring-1k"),
        threads("Threads, EFP: speed over one thread", "efp"),
        ratio("HI: peak memory over xdevs", PeakMemory, "hi-400", Ours, Xdevs),
        figure("Ring of a million: peak memory", PeakMemory, "ring-1m"),
        growth(
            "Ring: construction of a million over 100,000",
            Construction,
            "ring-1m",
            "ring-100k",
        ),
        figure("Steady run, bags of one: allocations", Allocations, "steady-one"),
        figure("Steady run, bags of many: allocations", Allocations, "steady-many"),
        figure("Steady run, M/M/1: allocations", Allocations, "mm1-steady"),
        figure("`cargo check` of 100 components", Run, "check-100"),
        growth("`cargo check`: 200 components over 20", Run, "check-200", "check-20"),
    ]
}

pub fn print(outcomes: &[Outcome]) {
    println!("| Measure | Median | Single turns | Turns |\n|---|--:|--:|--:|");
    for row in rows() {
        if let Some(cells) = row.cells(outcomes) {
            println!("| {} | {} |", row.text, cells.join(" | "));
        }
    }
}

/// A misspelt name would drop its row from the report in silence.
#[test]
fn every_row_is_measured() {
    let catalog = crate::workload::catalog(crate::workload::Scale::Full);
    for row in rows() {
        for Pair(name, engine) in row.baseline.into_iter().chain([row.subject]) {
            let measured = catalog.iter().any(|w| w.name == name && w.engines.contains(&engine));
            assert!(measured, "{}", row.text);
        }
    }
}
