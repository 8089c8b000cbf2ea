//! The figures that the engine aims at, and whether this run met them.

use crate::engines::Engine::{
    self, Bare, Machine, Nexosim, Ours, Simpy, Threads, Xdevs, XdevsNoStd,
};
use crate::report::{rounded, with_unit};
use crate::runner::Metric::{self, Allocations, Construction, PeakMemory, Run, Total};
use crate::runner::{Outcome, Ratio};
use crate::workload::Scale;

use Bound::{AtLeast, AtMost};

/// One engine on the workload of that name.
#[derive(Clone, Copy)]
struct Pair(&'static str, Engine);

#[derive(Clone, Copy)]
enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

/// A bound on a figure, or on its ratio to a baseline.
struct Target {
    text: &'static str,
    metric: Metric,
    subject: Pair,
    baseline: Option<Pair>,
    bound: Bound,
}

impl Target {
    /// `None` if the filters left out a figure that it needs.
    fn value(&self, outcomes: &[Outcome]) -> Option<f64> {
        if let Some(ratio) = self.by_turn(outcomes) {
            return Some(ratio.median);
        }
        let median = |Pair(name, engine)| named(outcomes, name)?.median(engine, self.metric);
        Some(median(self.subject)? / self.baseline.map_or(Some(1.0), median)?)
    }

    /// Only engines on one workload take turns.
    fn by_turn(&self, outcomes: &[Outcome]) -> Option<Ratio> {
        let Pair(name, subject) = self.subject;
        let Pair(_, baseline) = self.baseline.filter(|baseline| baseline.0 == name)?;
        named(outcomes, name)?.ratio(subject, baseline, self.metric)
    }

    fn show(&self, value: f64) -> String {
        match self.baseline {
            Some(_) => format!("{}×", rounded(value)),
            None => with_unit(value, self.metric),
        }
    }
}

fn named<'a>(outcomes: &'a [Outcome], name: &str) -> Option<&'a Outcome> {
    outcomes.iter().find(|outcome| outcome.workload.name == name)
}

fn targets() -> Vec<Target> {
    let ratio = |text, metric, subject, baseline, bound| Target {
        text,
        metric,
        subject,
        baseline: Some(baseline),
        bound,
    };
    let speedup = |text, name, fast, slow, least| {
        ratio(text, Run, Pair(name, slow), Pair(name, fast), AtLeast(least))
    };
    let slowdown = |text, name, slow, fast, most| {
        ratio(text, Run, Pair(name, slow), Pair(name, fast), AtMost(most))
    };
    let growth = |text, metric, large, small, most| {
        ratio(text, metric, Pair(large, Ours), Pair(small, Ours), AtMost(most))
    };
    let limit = |text, metric, name, most| Target {
        text,
        metric,
        subject: Pair(name, Ours),
        baseline: None,
        bound: AtMost(most),
    };
    vec![
        speedup("HI: speed over xdevs", "hi-400", Ours, Xdevs, 15.0),
        speedup("HO: speed over xdevs", "ho", Ours, Xdevs, 15.0),
        speedup("HOmod: speed over xdevs", "homod", Ours, Xdevs, 15.0),
        slowdown("HI: time over a bare loop", "hi-400", Ours, Bare, 5.0),
        ratio(
            "LI, with construction: speed over xdevs",
            Total,
            Pair("li", Xdevs),
            Pair("li", Ours),
            AtLeast(20.0),
        ),
        slowdown("Ring of 1,000: time over a bare loop", "ring-1k", Ours, Bare, 2.0),
        slowdown("Ring of 100,000: time over a bare loop", "ring-100k", Ours, Bare, 1.5),
        speedup("Ring of 1,000: speed over nexosim", "ring-1k", Ours, Nexosim, 1.0),
        speedup("Ring of 100,000: speed over nexosim", "ring-100k", Ours, Nexosim, 1.0),
        speedup("EFP: speed over xdevs-no-std", "efp", Ours, XdevsNoStd, 1.0),
        slowdown("M/M/1: time over a bare loop", "mm1", Ours, Bare, 3.5),
        speedup("M/M/1: speed over SimPy", "mm1", Ours, Simpy, 1.0),
        limit("Steady run, M/M/1: allocations", Allocations, "mm1-steady", 0.0),
        limit("Ring of a million: peak memory", PeakMemory, "ring-1m", 150e6),
        // Linear growth, with a fifth more for caches and noise.
        growth(
            "Ring: construction of a million over 100,000",
            Construction,
            "ring-1m",
            "ring-100k",
            12.0,
        ),
        growth("`cargo check`: 200 components over 20", Run, "check-200", "check-20", 12.0),
        growth("`cargo check`: 200 components over 100", Run, "check-200", "check-100", 2.4),
        limit("Steady run, bags of one: allocations", Allocations, "steady-one", 0.0),
        limit("Steady run, bags of many: allocations", Allocations, "steady-many", 0.0),
        speedup("Threads, busy array: speed over one thread", "busy-array", Threads, Ours, 1.7),
        speedup("Threads, busy tree: speed over one thread", "busy-tree", Threads, Ours, 1.7),
        slowdown("Threads, HI: time over one thread", "hi-400", Threads, Ours, 1.1),
        slowdown("Threads, ring of 1,000: time over one thread", "ring-1k", Threads, Ours, 1.1),
        slowdown("Threads, EFP: time over one thread", "efp", Threads, Ours, 1.1),
        slowdown("`machine!`: time over `impl Atomic`", "relays", Machine, Ours, 1.1),
    ]
}

pub fn print(outcomes: &[Outcome], scale: Scale) {
    let mut heading = "\n| Measure | Target | Measured | Single turns | |\n|---|--:|--:|--:|---|\n";
    for target in targets() {
        let Some(value) = target.value(outcomes) else { continue };
        let (bound, met) = match target.bound {
            AtLeast(least) => (format!("≥ {}", target.show(least)), value >= least),
            AtMost(most) => (format!("≤ {}", target.show(most)), value <= most),
        };
        let verdict = match (scale, met) {
            (Scale::Quick, _) => "not judged at tiny sizes",
            (Scale::Full, true) => "met",
            (Scale::Full, false) => "**missed**",
        };
        let range = |Ratio { least, most, .. }| format!("{} to {}", rounded(least), rounded(most));
        let range = target.by_turn(outcomes).map(range).unwrap_or_default();
        print!("{}", std::mem::take(&mut heading));
        println!("| {} | {bound} | {} | {range} | {verdict} |", target.text, target.show(value));
    }
}

/// A misspelt name would drop its target from the report in silence.
#[test]
fn every_target_is_measured() {
    let catalog = crate::workload::catalog(Scale::Full);
    for target in targets() {
        for Pair(name, engine) in target.baseline.into_iter().chain([target.subject]) {
            let measured = catalog.iter().any(|w| w.name == name && w.engines.contains(&engine));
            assert!(measured, "{}", target.text);
        }
    }
}
