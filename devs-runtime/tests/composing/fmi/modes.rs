//! FMUs among other models, and under the other features.

use devs_runtime::federation::Federate;
use devs_runtime::fmi::Fmu;
use devs_runtime::prelude::*;

use crate::support::*;

type Hosted = Federate<Fmu<Meter>>;

fn hosted(name: &str, power: f64) -> Hosted {
    Federate::new(meter(name, 1.0).start("power", power).build().unwrap())
}

#[atomic(inputs(value: f64))]
#[derive(Debug, Default)]
struct Log(Vec<(f64, f64)>);

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0.extend(input.value.iter().map(|&value| (cx.now(), value)));
    }
}

/// The first of two meters has the power 2, and its energy, held for a step, powers the second.
const CHAINED: [(f64, f64); 4] = [(0.0, 0.0), (1.0, 0.0), (2.0, 2.0), (3.0, 6.0)];

macro_rules! chain {
    ($name:ident $($select:tt)*) => {
        coupled! {
            struct $name(name: &str) {
                components {
                    first: Hosted = hosted(name, 2.0),
                    second: Hosted = hosted(name, 0.0),
                    log: Log = Log::default(),
                }
                couplings { first.energy -> second.power; second.energy -> log.value; }
                $($select)*
            }
        }
    };
}

chain!(Chain);
chain!(SenderFirst select { first, second });
chain!(ReceiverFirst select { second, first });

#[test]
fn two_instances_share_nothing_even_if_the_fmu_allows_only_one() {
    for name in ROOMS {
        let mut sim = Simulation::new(Chain::new(name)).unwrap();
        sim.run_until(3.0).unwrap();
        assert_eq!(sim.model().log.0, CHAINED);
    }
}

#[test]
fn a_select_changes_no_value() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        let mut sim = Simulation::new(SenderFirst::new(name)).unwrap();
        sim.run_until(3.0).unwrap();
        assert_eq!(sim.model().log.0, CHAINED);
        let mut sim = Simulation::new(ReceiverFirst::new(name)).unwrap();
        sim.run_until(3.0).unwrap();
        assert_eq!(sim.model().log.0, CHAINED);
    }
}

#[test]
fn a_second_run_starts_afresh_at_its_own_time() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        let mut sim = start(meter(name, 1.0).start("power", 2.0), Settings::new());
        readings(&mut sim, &[(2.5, 100.0)], 2.5);
        let settings = Settings::new().start_time(0.5);
        let mut sim = Simulation::with_settings(sim.finish(), settings).unwrap();
        assert_eq!(readings(&mut sim, &[], 2.5), [(0.5, 0.0), (1.5, 2.0), (2.5, 4.0)]);
    }
}

#[test]
fn a_second_run_can_follow_a_failure() {
    let mut sim = start(meter("room3.fmu", 1.0), Settings::new());
    sim.inject(0.0, |input| input.power.send(-1.0)).unwrap();
    assert_says(sim.run(), "cannot cool");
    let mut sim = Simulation::new(sim.finish()).unwrap();
    assert_eq!(readings(&mut sim, &[(0.0, 2.0)], 1.0), [(0.0, 0.0), (1.0, 2.0)]);
}

#[test]
fn no_run_can_follow_a_fatal_failure() {
    const FATAL: i32 = 4;
    let mut sim = start(meter("room3.fmu", 1.0).start("fault", FATAL), Settings::new());
    assert_says(sim.run(), "failed fatally");
    assert_says(Simulation::new(sim.finish()), "must be built again");
}

#[cfg(feature = "network")]
#[test]
fn a_network_holds_fmus_of_both_versions() {
    let mut network = devs_runtime::network::Network::new();
    network.add("first", hosted("room2.fmu", 2.0)).unwrap();
    network.add("second", hosted("room3.fmu", 0.0)).unwrap();
    network.add("log", Log::default()).unwrap();
    network.couple("first.energy", "second.power").unwrap();
    network.couple("second.energy", "log.value").unwrap();
    let mut sim = Simulation::new(network).unwrap();
    sim.run_until(3.0).unwrap();
    assert_eq!(sim.model().component::<Log>("log").unwrap().0, CHAINED);
}

#[cfg(feature = "parallel")]
#[test]
fn fmus_run_on_threads() {
    for name in ROOMS {
        let mut sim = Simulation::new(Chain::new(name)).unwrap().always_parallel();
        sim.run_until(3.0).unwrap();
        assert_eq!(sim.model().log.0, CHAINED);
    }
}

#[cfg(feature = "trace")]
#[test]
fn a_trace_and_a_series_show_the_outputs_and_the_time_of_the_fmu() {
    use devs_runtime::trace::{Format, Series, Trace};

    let (mut csv, mut table) = (Vec::new(), Vec::new());
    let trace = Trace::new(&mut csv, Format::CSV).unwrap();
    let series = Series::new(&mut table).unwrap();
    let mut sim = Simulation::new(Chain::new("room3.fmu")).unwrap().observe((trace, series));
    sim.run_until(3.0).unwrap();
    sim.close().unwrap();
    let csv = String::from_utf8(csv).unwrap();
    let has = |end: &str| csv.lines().any(|row| row.starts_with("3,") && row.ends_with(end));
    assert!(has("second,energy,6.0") && has("Room { time: 3.0 }"), "{csv}");
    let rows =
        str::from_utf8(&table).unwrap().lines().filter_map(|row| row.split_once(",second,energy,"));
    let expected = [("0", "0"), ("2", "0"), ("2", "2"), ("3", "2"), ("3", "6")];
    assert_eq!(Vec::from_iter(rows), expected);
}
