use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_runtime::observe::Observable;
use devs_runtime::trace::Series;
use devs_runtime::{Quantities, prelude::*};

pub fn series_of(model: impl Observable, until: f64) -> String {
    let mut bytes = Vec::new();
    let mut sim = Simulation::new(model).unwrap().observe(Series::new(&mut bytes).unwrap());
    sim.run_until(until).unwrap();
    sim.close().unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The times and values of the rows whose quantity, or model and quantity, are `key`.
pub fn rows(series: &str, key: &str) -> Vec<(f64, f64)> {
    let key = format!(",{key},");
    let lines = series.lines().filter(|line| line.contains(&key));
    let cells = lines.filter_map(|line| Some((line.split_once(',')?.0, line.rsplit_once(',')?.1)));
    cells.map(|(time, value)| (time.parse().unwrap(), value.parse().unwrap_or(f64::NAN))).collect()
}

/// Fills by 2 in each unit of time for 3, and is then emptied at once. It ignores a knock.
#[atomic(inputs(knock: ()), phases(Empty, Filling))]
#[derive(Debug)]
pub struct Tank(pub u32);

machine! {
    impl Tank {
        to start hold in Filling for 3.0;
        from Filling go to Empty { self.0 += 1; }
        passivate in Empty;
        show level = if cx.phase_is(TankPhase::Filling) { 6.0 - 2.0 * cx.sigma() } else { 0.0 },
            slope if cx.phase_is(TankPhase::Filling) { 2.0 } else { 0.0 }, at cx.now();
        show flushes = self.0;
        show due = cx.phase_is(TankPhase::Filling).then(|| cx.deadline());
    }
}

#[test]
fn a_jump_has_two_rows_and_a_missing_value_an_empty_cell() {
    let series = series_of(Tank(0), 5.0);
    assert!(series.starts_with("time,model,quantity,value\n0,Tank,level,0\n"));
    assert_eq!(rows(&series, "Tank,level"), [(0.0, 0.0), (3.0, 6.0), (3.0, 0.0), (5.0, 0.0)]);
    assert_eq!(rows(&series, "Tank,flushes"), [(0.0, 0.0), (3.0, 0.0), (3.0, 1.0), (5.0, 1.0)]);
    assert!(series.contains("3,Tank,due,3\n3,Tank,due,\n") && !series.contains("5,Tank,due"));
}

#[test]
fn a_series_that_starts_between_events_starts_on_the_slope() {
    let (mut sim, mut bytes) = (Simulation::new(Tank(0)).unwrap(), Vec::new());
    sim.run_until(1.0).unwrap();
    let mut sim = sim.observe(Series::new(&mut bytes).unwrap());
    sim.run_until(2.0).unwrap();
    sim.close().unwrap();
    assert_eq!(rows(str::from_utf8(&bytes).unwrap(), "Tank,level"), [(1.0, 2.0), (2.0, 4.0)]);
}

#[test]
fn an_ignored_message_makes_no_jump_in_a_level_that_is_read_from_the_clock() {
    let (mut sim, mut bytes) = (Simulation::new(Tank(0)).unwrap(), Vec::new());
    sim.inject(1.0, |input| input.knock.send(())).unwrap();
    let mut sim = sim.observe(Series::new(&mut bytes).unwrap());
    sim.run_until(2.0).unwrap();
    sim.close().unwrap();
    let level = rows(str::from_utf8(&bytes).unwrap(), "Tank,level");
    assert_eq!(level, [(0.0, 0.0), (1.0, 2.0), (2.0, 4.0)]);
}

#[test]
fn a_series_reaches_the_message_that_caused_a_panic() {
    #[atomic(inputs(prick: ()))]
    #[derive(Debug)]
    struct Balloon;

    impl Atomic for Balloon {
        fn delta_ext(&mut self, _: &mut Context<Self>, _: &Self::Input) {
            panic!("bang");
        }

        fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
            show.at(0).sloped("size", 1, 2);
        }
    }

    let mut bytes = Vec::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let mut sim = Simulation::new(Balloon).unwrap().observe(Series::new(&mut bytes).unwrap());
        sim.inject(4.0, |input| input.prick.send(())).unwrap();
        sim.run()
    }));
    assert!(outcome.is_err());
    assert_eq!(rows(str::from_utf8(&bytes).unwrap(), "Balloon,size"), [(0.0, 1.0), (4.0, 9.0)]);
}

#[atomic]
#[derive(Debug)]
struct Stone;

impl Stone {
    fn quantities(&mut self) -> &'static str {
        "its own"
    }
}

impl Atomic for Stone {
    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.at(0).accelerating("height", 0, 10, -9.8);
    }
}

#[test]
fn straight_lines_through_the_rows_follow_a_curve() {
    let (rows, height) = (rows(&series_of(Stone, 2.0), "Stone,height"), |t| 10.0 * t - 4.9 * t * t);
    assert!((20..200).contains(&rows.len()) && rows[rows.len() - 1].0 == 2.0);
    for pair in rows.windows(2) {
        let error = pair[0].1.midpoint(pair[1].1) - height(pair[0].0.midpoint(pair[1].0));
        assert!(error.abs() < 1e-3 * 5.11, "{pair:?}");
    }
}

#[test]
fn a_name_stays_text() {
    #[atomic]
    #[derive(Debug)]
    struct Formula;

    impl Atomic for Formula {
        fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
            show.value("=A1,B1", -1);
        }
    }

    assert!(series_of(Formula, 0.0).ends_with("\n0,Formula,\"'=A1,B1\",-1\n"));
}

#[test]
fn a_model_may_have_a_method_named_quantities() {
    assert_eq!(Stone.quantities(), "its own");
}

#[test]
fn a_bad_name_and_a_failed_write_are_errors() {
    assert!(Series::create("run.xlsx").unwrap_err().to_string().contains("in .csv or .tsv"));
    let (_, writer) = io::pipe().unwrap();
    let sim = Simulation::new(Stone).unwrap().observe(Series::new(writer).unwrap());
    assert!(sim.close().unwrap_err().to_string().contains("cannot write the series"));
}

#[cfg(feature = "network")]
#[test]
fn a_removed_model_keeps_its_last_step_and_ends_there() {
    use devs_runtime::network::{Change, Network};

    #[atomic(outputs(change: Change), phases(Done, Waiting))]
    #[derive(Debug)]
    struct Remover;

    machine! {
        impl Remover {
            to start hold in Waiting for 3.0;
            after Waiting output change(Change::remove("tank"));
            from Waiting go to Done;
            passivate in Done;
        }
    }

    let mut network = Network::new();
    network.add("tank", Tank(0)).unwrap();
    network.add("remover", Remover).unwrap();
    network.couple("remover.change", "executive").unwrap();
    let series = series_of(network, 5.0);
    assert_eq!(rows(&series, "tank,flushes"), [(0.0, 0.0), (3.0, 0.0), (3.0, 1.0)]);
}

#[cfg(all(feature = "federation", feature = "realtime"))]
#[test]
fn wrappers_and_hosts_pass_quantities_on() {
    use devs_runtime::federation::Federate;
    use devs_runtime::realtime::WithActivities;

    coupled! {
        #[derive(Debug)]
        struct Farm { components { tanks: [Tank] = [Tank(0), Tank(7)] } }
    }

    let plain = rows(&series_of(Tank(0), 5.0), "level");
    assert_eq!(rows(&series_of(WithActivities::new(Tank(0)), 5.0), "level"), plain);
    let hosted = series_of(Federate::new(Simulation::new(Farm::new()).unwrap()), 5.0);
    assert_eq!(rows(&hosted, "tanks[1].level"), plain);
    assert_eq!(rows(&hosted, "tanks[1].flushes")[0], (0.0, 7.0));
}
