use std::collections::BTreeSet;
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use devs_runtime::experiments::{Experiment, Replication, Results};
use devs_runtime::{Cause, prelude::*};

/// Ticks ten times as fast before time 10 as after it.
#[atomic]
struct Settling {
    period: f64,
    ticks: u32,
}

impl Atomic for Settling {
    fn init(&mut self, cx: &mut Context<Self>) {
        let period = if cx.now() < 10.0 { self.period / 10.0 } else { self.period };
        cx.hold_in(SettlingPhase::Active, period);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.ticks += 1;
        self.init(cx);
    }
}

fn rate(&period: &f64, replication: &mut Replication<'_>) -> Result<(), Cause> {
    let mut sim = Simulation::new(Settling { period, ticks: 0 })?;
    replication.record_rates(&mut sim, |model| [("rate", f64::from(model.ticks))])
}

fn seeds(experiment: Experiment<u8>, seed: fn(&Replication<'_>) -> u64) -> Vec<u64> {
    let results = experiment.run(|_, replication| Err(seed(replication).to_string().into()));
    results.unwrap().failures().iter().map(|failure| failure.message.parse().unwrap()).collect()
}

#[test]
fn the_warm_up_is_left_out() {
    let mean = |warm_up| {
        let results = Experiment::sweep([5.0]).warm_up(warm_up).duration(100.0).run(rate).unwrap();
        results.estimate(0, "rate").unwrap().mean
    };
    assert!((mean(10.0) - 0.2).abs() < 1e-12);
    assert!((mean(0.0) - (20.0 + 18.0) / 100.0).abs() < 1e-12);
}

#[test]
fn seeds_are_fixed_for_good() {
    // From the documented rule, computed in Python with a sequential SplitMix64.
    let expected = [
        0x6310_bf04_d820_7f46,
        0xebdb_7216_a4ff_ed50,
        0x08a4_2655_afd5_6572,
        0xc5fd_6642_4979_7016,
    ];
    let experiment = Experiment::sweep([0, 1]).replications(2).seed(42);
    assert_eq!(seeds(experiment, |replication| replication.seed()), expected);
}

#[test]
fn seeds_differ_between_experiments_points_and_replications() {
    let all = (0..10).flat_map(|seed| seeds(Experiment::sweep(0..10).seed(seed), |it| it.seed()));
    assert_eq!(all.collect::<BTreeSet<_>>().len(), 1000);
}

#[test]
fn common_seeds_differ_between_replications_alone() {
    let common = seeds(Experiment::sweep([0, 1]), |replication| replication.common_seed());
    assert_eq!(common[..10], common[10..]);
    assert_eq!(common.iter().collect::<BTreeSet<_>>().len(), 10);
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let on = |threads| -> Results {
        let experiment = Experiment::sweep([1.0, 3.0]).duration(500.0).threads(threads);
        let jittered = |period: &f64, replication: &mut Replication<'_>| {
            rate(&(period / (1 + replication.seed() % 7) as f64), replication)
        };
        experiment.run(jittered).unwrap()
    };
    assert!(on(1).estimate(1, "rate").unwrap().standard_deviation > 0.0);
    assert_eq!([on(2), on(5)], [on(1), on(1)]);
}

#[test]
fn replications_run_side_by_side() {
    let (begun, changed) = (Mutex::new(0), Condvar::new());
    let results = Experiment::new().replications(3).threads(3).run(|(), replication| {
        let mut count = begun.lock().unwrap();
        *count += 1;
        changed.notify_all();
        let waited = changed.wait_timeout_while(count, Duration::from_secs(60), |count| *count < 3);
        replication.record("met", f64::from(*waited.unwrap().0));
        Ok(())
    });
    assert_eq!(results.unwrap().values(0, "met"), [3.0; 3]);
}

#[test]
fn each_kind_of_failure_is_reported_and_spares_the_rest() {
    let experiment = Experiment::sweep([5.0]).parameter("period", |&period| period);
    let results = experiment.replications(6).duration(10.0).run(|period, replication| {
        match replication.index() {
            1 => return rate(&-10.0, replication),
            2 => panic!("no {}", replication.index()),
            3 => replication.record("wait", f64::NAN),
            4 => replication.record("rate", 1.0),
            _ => {}
        }
        rate(period, replication)
    });
    let results = results.unwrap();
    assert_eq!(results.values(0, "rate"), [2.0, 2.0]);
    let messages: Vec<_> = results.failures().iter().map(|it| it.message.as_str()).collect();
    let expected = [
        "`Settling` at time 0: cannot hold for -1: a duration must be zero or more",
        "panicked: no 2",
        "the measure `wait` must be finite, but it is NaN",
        "the measure `rate` was recorded twice",
    ];
    assert_eq!(messages, expected);
    let failure = &results.failures()[1];
    let line =
        format!("replication 2 of point 0 (period 5, seed {}): panicked: no 2", failure.seed);
    assert_eq!(failure.to_string(), line);
    assert_eq!((results.estimate(0, "wait"), results.estimate(1, "rate")), (None, None));
}

#[test]
fn progress_counts_up_to_the_total() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let experiment = Experiment::sweep([1.0, -1.0]).replications(3).duration(1.0).threads(3);
    let experiment = experiment.on_progress(move |progress| log.lock().unwrap().push(progress));
    assert_eq!(experiment.run(rate).unwrap().failures().len(), 3);
    let heard = heard.lock().unwrap();
    assert_eq!(heard.iter().map(|progress| progress.done).collect::<Vec<_>>(), [1, 2, 3, 4, 5, 6]);
    assert_eq!((heard[5].total, heard[5].failed), (6, 3));
}

#[test]
fn bad_settings_are_named() {
    let one = || Experiment::sweep([1.0]);
    for (name, experiment) in [
        ("points", Experiment::sweep([])),
        ("replications", one().replications(0)),
        ("replications", one().replications(usize::MAX)),
        ("warm_up", one().warm_up(-1.0)),
        ("duration", one().duration(f64::NAN)),
        ("confidence", one().confidence(1.0)),
        ("threads", one().threads(0)),
    ] {
        let error = experiment.run(rate).unwrap_err().to_string();
        assert!(error.starts_with(&format!("`{name}` must be")), "{error}");
    }
    assert!(one().run(rate).unwrap().failures()[0].message.contains("Experiment::duration"));
}
