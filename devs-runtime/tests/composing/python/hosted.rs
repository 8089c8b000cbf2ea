use std::fs;

use devs_runtime::federation::{Federate, Protocol};
use devs_runtime::prelude::*;
use devs_runtime::python::PythonAdapter;

use crate::models::*;

#[test]
fn every_kind_of_model_delays_its_input() {
    // Two jobs come at once, and one comes just as those leave.
    for name in DELAYS {
        let mut sim = Simulation::new(Line::new(&[1.0, 1.0, 3.0, 3.5], delay(name, 2.0))).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.model().log.arrivals, [(3.0, 1), (3.0, 2), (5.0, 3), (5.5, 4)], "{name}");
    }
}

#[test]
fn the_clock_of_a_model_is_the_runs_to_the_last_bit() {
    // Adding the difference of two of these to the earlier one often misses the later one.
    let times: Vec<_> = (0..40).map(|k| 0.1 * 3.1_f64.powi(k)).collect();
    assert!(times.windows(2).any(|pair| pair[0] + (pair[1] - pair[0]) != pair[1]));
    for name in ["SimpyDelay", "PlainDelay", "xdevs_nested_delay"] {
        let mut sim = Simulation::new(Line::new(&times, delay(name, 0.0))).unwrap();
        sim.run().unwrap();
        let arrived: Vec<_> = sim.model().log.arrivals.iter().map(|&(time, _)| time).collect();
        assert_eq!(arrived, times, "{name}");
    }
}

#[test]
fn rounding_in_the_coordinators_of_xdevs_moves_no_event() {
    // After the early event, a coordinator expects the other too late in one case, and too soon in
    // the other.
    for (early, late) in [(0.3, 0.9), (0.2, 0.9)] {
        assert_ne!(early + (late - early), late);
        let model = guest::<Delay>("xdevs_alarms").arg([early, late]);
        let mut sim = Simulation::new(Federate::new(model)).unwrap();
        let steps: Vec<_> = std::iter::from_fn(|| sim.step().unwrap()).collect();
        assert_eq!(steps, [early, late]);
    }
}

#[test]
fn a_model_starts_at_the_start_time() {
    for name in DELAYS {
        let line = Line::new(&[-7.0], delay(name, 2.0));
        let mut sim = Simulation::with_settings(line, Settings::new().start_time(-8.0)).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.model().log.arrivals, [(-5.0, 1)], "{name}");
    }
}

#[test]
fn a_parameter_named_env_does_not_make_an_xdevs_model_simpys() {
    let mut sim = Simulation::new(Line::new(&[1.0], delay("XdevsOutdoors", 2.0))).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().log.arrivals, [(3.0, 1)]);
}

#[test]
fn a_second_run_gets_a_new_model() {
    for name in DELAYS {
        let mut sim = Simulation::new(Line::new(&[1.0, 4.0], delay(name, 2.0))).unwrap();
        sim.run_until(5.0).unwrap();
        let mut sim = Simulation::new(sim.finish()).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.model().log.arrivals, [(3.0, 1), (3.0, 1), (6.0, 2)], "{name}");
    }
}

#[test]
fn a_model_learns_when_the_run_ends() {
    for (name, clock) in [("SimpyDelay", "model.env.now"), ("PlainDelay", "model.now")] {
        let mut sim = Simulation::new(Line::new(&[1.0], delay(name, 20.0))).unwrap();
        sim.run_until(7.5).unwrap();
        let line = sim.finish();
        assert_eq!(line.stage.simulator().evaluate::<f64>(clock).unwrap(), 7.5, "{name}");
    }
    let line = Simulation::new(Line::new(&[1.0], delay("XdevsDelay", 2.0))).unwrap().finish();
    assert_eq!(line.stage.simulator().evaluate::<u8>("model.exits").unwrap(), 1);
}

#[test]
fn a_simpy_queue_gives_the_times_of_lindleys_recursion() {
    let arrivals: Vec<_> = (1..60).map(|k| f64::from(k + k * k % 7) + f64::from(6 * k)).collect();
    let server = Federate::new(guest("SimpyServer").keyword("service", 7));
    let mut sim = Simulation::new(Line::new(&arrivals, server)).unwrap();
    sim.run().unwrap();
    let mut free = 0.0_f64;
    let departures = arrivals.iter().zip(1..).map(|(&arrival, id)| {
        free = free.max(arrival) + 7.0;
        (free, id)
    });
    assert_eq!(sim.model().log.arrivals, departures.collect::<Vec<_>>());
}

#[test]
fn the_transducers_of_a_coordinator_keep_working() {
    let folder = tempfile::tempdir().unwrap();
    let model = guest("xdevs_with_transducer").arg(folder.path().to_owned());
    let mut sim = Simulation::new(Line::new(&[1.0], Federate::new(model))).unwrap();
    sim.run().unwrap();
    sim.finish();
    let events = fs::read_to_string(folder.path().join("log_events.csv")).unwrap();
    assert!(events.lines().any(|row| row.starts_with("3.0,delay,done")), "{events}");
}

#[test]
fn files_of_one_name_stay_apart_and_import_their_neighbours() {
    let folder = tempfile::tempdir().unwrap();
    for (place, alarm) in [("north", 1.0), ("south", 2.0)] {
        let place_folder = folder.path().join(place);
        fs::create_dir(&place_folder).unwrap();
        fs::write(place_folder.join(format!("{place}.py")), format!("ALARM = {alarm}")).unwrap();
        let code = format!(
            "import simpy, {place}\ndef make(env):\n    yield env.timeout({place}.ALARM)\n"
        );
        fs::write(place_folder.join("twin.py"), code).unwrap();
        let model = PythonAdapter::<Portless>::from_file(place_folder.join("twin.py"), "make");
        let mut sim = Simulation::new(Federate::new(model)).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.now(), alarm);
    }
}

#[atomic]
struct Portless;

#[test]
fn ctrl_c_stays_the_programs() {
    let model = PythonAdapter::<Portless>::import("simpy", "Environment");
    let sim = Simulation::new(Federate::new(model)).unwrap();
    let handler = "__import__('signal').getsignal(2) is __import__('signal').default_int_handler";
    assert!(!sim.model().simulator().evaluate::<bool>(handler).unwrap());
}

#[test]
fn a_caller_is_held_to_the_order_of_the_protocol() {
    let mut model = guest::<Delay>("PlainDelay").arg(2.0);
    let mut input = DelayInput::default();
    input.job.send(Job { id: 1, size: 0.5 });
    assert!(model.evaluate::<f64>("1").unwrap_err().to_string().contains("`init`"));
    model.init(0.0).unwrap();
    assert!(model.store_input(&input).unwrap_err().to_string().contains("no step is open"));
    model.compute_output(1.0).unwrap();
    model.store_input(&input).unwrap();
    model.apply_transition().unwrap();
    assert!(model.compute_output(3.5).is_err());
    for _ in 0..2 {
        assert_eq!(model.compute_output(3.0).unwrap().done, input.job);
    }
}
