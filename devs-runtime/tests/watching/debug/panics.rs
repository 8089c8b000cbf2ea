//! Each case runs in a process of its own, whose standard error is read.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::{env, thread};

use devs_runtime::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    Init,
    Lambda,
    Internal,
    External,
    Confluent,
    Exit,
}

/// Fires at 1, 2, 3 and so on, and shows its flaw from a given time on.
#[atomic(inputs(heard: ()), outputs(tick: ()), phases(Off, Ticking))]
#[derive(Debug)]
struct Ticker(Flaw, f64);

impl Ticker {
    fn pass(&self, flaw: Flaw, now: f64) {
        assert!(self.0 != flaw || now < self.1, "planted");
    }
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.pass(Flaw::Init, f64::INFINITY);
        cx.hold_in(TickerPhase::Ticking, 1.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        self.pass(Flaw::Lambda, cx.now());
        output.tick.send(());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.pass(Flaw::Internal, cx.now());
        cx.hold_in(TickerPhase::Ticking, 1.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        self.pass(Flaw::External, cx.now());
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        self.pass(Flaw::Confluent, cx.now());
        cx.hold_in(TickerPhase::Ticking, 1.0);
    }

    fn exit(&mut self, cx: &Context<Self>) {
        self.pass(Flaw::Exit, cx.now());
    }
}

coupled! {
    struct Row(flaw: Flaw) {
        inputs { heard: () }
        components { tickers: [Ticker] = [Flaw::None, flaw, Flaw::None].map(|it| Ticker(it, 2.0)) }
        couplings { self.heard -> tickers[..].heard; }
    }
}

coupled! {
    struct Hall(flaw: Flaw) {
        inputs { heard: () }
        components { rows: [Row] = [Flaw::None, flaw, Flaw::None].map(Row::new) }
        couplings { self.heard -> rows[..].heard; }
    }
}

fn hall(flaw: Flaw) -> Simulation<Hall> {
    let mut sim = Simulation::new(Hall::new(flaw)).unwrap();
    for time in [2.5, 3.0] {
        sim.inject(time, |input| input.heard.send(())).unwrap();
    }
    sim
}

/// The panic must reach the caller as it is.
fn panics(work: impl FnOnce()) {
    let payload = catch_unwind(AssertUnwindSafe(work)).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"planted"));
}

#[track_caller]
fn notes(expected: &[impl AsRef<str>], case: impl FnOnce()) {
    const CHILD: &str = "DEVS_PANIC_CASE";
    if env::var_os(CHILD).is_some() {
        return case();
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    let output = child.env(CHILD, "").env("RAYON_NUM_THREADS", "2").output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    let notes = said.lines().filter_map(|line| line.strip_prefix("note: "));
    let notes: Vec<_> = notes.filter(|note| note.starts_with('`')).collect();
    assert_eq!(notes, expected.iter().map(AsRef::as_ref).collect::<Vec<_>>());
}

fn note(path: &str, time: f64, call: &str, phase: &str) -> String {
    format!("`{path}` at time {time}: a panic in `{call}`, in the phase `{phase}`")
}

const FLAWS: [Flaw; 6] =
    [Flaw::Init, Flaw::Lambda, Flaw::Internal, Flaw::External, Flaw::Confluent, Flaw::Exit];

fn of_each_flaw(path: &str) -> [String; 6] {
    [
        note(path, 0.0, "init", "Off"),
        note(path, 2.0, "lambda", "Ticking"),
        note(path, 2.0, "delta_int", "Ticking"),
        note(path, 2.5, "delta_ext", "Ticking"),
        note(path, 3.0, "delta_con", "Ticking"),
        note(path, 4.0, "exit", "Ticking"),
    ]
}

fn play<M: Simulate, D: devs_runtime::Driver<M>>(mut sim: Simulation<M, D>) {
    sim.run_until(4.0).unwrap();
    sim.finish();
}

const PATH: &str = "rows[1].tickers[1]";

#[test]
fn in_a_plain_run() {
    notes(&of_each_flaw(PATH), || FLAWS.into_iter().for_each(|it| panics(|| play(hall(it)))));
}

#[test]
fn under_an_observer() {
    notes(&of_each_flaw(PATH), || {
        FLAWS.into_iter().for_each(|it| panics(|| play(hall(it).checked())))
    });
}

#[test]
fn the_halted_run_remembers() {
    let mut sim = hall(Flaw::External);
    panics(|| drop(sim.run()));
    let error = sim.run().unwrap_err();
    assert_eq!((error.path().as_str(), error.time()), (PATH, 2.5));
    assert!(error.to_string().ends_with(&note(PATH, 2.5, "delta_ext", "Ticking")));
}

#[test]
fn in_an_atomic_root_and_in_a_coupling() {
    coupled! {
        struct Pair {
            components { a: Ticker = Ticker(Flaw::None, 0.0), b: Ticker = Ticker(Flaw::None, 0.0) }
            couplings { a.tick.map(|_| -> () { panic!("planted") }) -> b.heard; }
        }
    }
    coupled! {
        struct Shelf { components { pair: Pair = Pair::new() } }
    }
    let coupling = "`pair` at time 1: a panic in a closure of this coupled model";
    notes(&[&note("Ticker", 1.0, "lambda", "Ticking"), coupling], || {
        panics(|| play(Simulation::new(Ticker(Flaw::Lambda, 0.0)).unwrap()));
        panics(|| play(Simulation::new(Shelf::new()).unwrap()));
    });
}

#[test]
fn where_no_guard_sees_it_the_last_model_to_fire_is_named() {
    use devs_runtime::observe::{Message, Observer};
    struct Touchy;
    impl Observer for Touchy {
        fn output(&mut self, _: &Message<'_>) -> Result<(), devs_runtime::Cause> {
            panic!("planted")
        }
    }
    let note = "`rows[2].tickers[2]` at time 1: a panic in `lambda`, or in a coupling or an \
                observer after it, in the phase `Ticking`";
    notes(&[note], || panics(|| play(hall(Flaw::None).observe(Touchy))));
}

#[cfg(feature = "parallel")]
#[test]
fn on_threads() {
    let case = |flaw| panics(|| play(hall(flaw).always_parallel()));
    notes(&of_each_flaw(PATH), || FLAWS.into_iter().for_each(case));
}

#[cfg(feature = "parallel")]
#[test]
fn in_a_window_only_the_earliest_counts() {
    coupled! {
        struct Far {
            components { sites: [Ticker] = [5.0, 3.0].map(|time| Ticker(Flaw::Internal, time)) }
            couplings { sites[0].tick.delay(100.0) -> sites[1].heard; }
        }
    }
    notes(&[note("sites[1]", 3.0, "delta_int", "Ticking")], || {
        let mut sim = Simulation::new(Far::new()).unwrap().always_parallel();
        assert_eq!(sim.lookahead().unwrap(), 100.0);
        panics(|| drop(sim.run_until(50.0)));
    });
}

#[cfg(feature = "realtime")]
#[test]
fn in_real_time() {
    let paced = |flaw| devs_runtime::realtime::RealTime::new(hall(flaw)).speed(1e6);
    let case = |flaw| {
        panics(|| {
            let mut paced = paced(flaw);
            paced.run_until(4.0).unwrap();
            paced.finish();
        });
    };
    notes(&of_each_flaw(PATH), || FLAWS.into_iter().for_each(case));
}

#[cfg(feature = "federation")]
#[test]
fn a_hosted_run_and_its_host_each_tell_their_part() {
    use devs_runtime::federation::Federate;
    coupled! {
        struct Host {
            components { guest: Federate<Simulation<Hall>> = Federate::new(hall(Flaw::Lambda)) }
        }
    }
    let host = "`guest` at time 2: a panic in `lambda`".into();
    notes(&[note(PATH, 2.0, "lambda", "Ticking"), host], || {
        panics(|| play(Simulation::new(Host::new()).unwrap()))
    });
}

#[cfg(feature = "network")]
#[test]
fn in_a_network_and_as_a_model_joins_or_leaves() {
    use devs_runtime::network::{Change, Network};

    #[atomic(outputs(change: Change))]
    #[derive(Debug)]
    struct Boss(Change);

    impl Atomic for Boss {
        fn init(&mut self, cx: &mut Context<Self>) {
            cx.hold_in(BossPhase::Active, 3.5);
        }

        fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
            output.change.send(self.0.clone());
        }
    }

    let case = |flaw, change| {
        let mut network = Network::new();
        network.add("calm", Row::new(Flaw::None)).unwrap();
        network.add("row", Row::new(flaw)).unwrap();
        network.add("boss", Boss(change)).unwrap();
        network.couple("boss.change", "executive").unwrap();
        panics(|| play(Simulation::new(network).unwrap()));
    };
    let expected = [
        note("row.tickers[1]", 2.0, "delta_int", "Ticking"),
        note("row.tickers[1]", 3.5, "exit", "Ticking"),
        note("late.tickers[1]", 3.5, "init", "Off"),
    ];
    notes(&expected, || {
        case(Flaw::Internal, Change::remove("row"));
        case(Flaw::Exit, Change::remove("row"));
        case(Flaw::None, Change::add("late", || Row::new(Flaw::Init)));
    });
}

#[cfg(feature = "experiments")]
#[test]
fn a_failed_replication_names_the_model() {
    let experiment = devs_runtime::experiments::Experiment::new().replications(2);
    let results = experiment.run(|_, _| Ok(hall(Flaw::External).run()?)).unwrap();
    let expected = format!("panicked: planted ({})", note(PATH, 2.5, "delta_ext", "Ticking"));
    assert_eq!(results.failures().len(), 2);
    assert!(results.failures().iter().all(|failure| failure.to_string().ends_with(&expected)));
}
