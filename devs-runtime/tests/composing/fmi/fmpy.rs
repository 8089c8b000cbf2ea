//! The trajectories are FMPy's. `fmus/make.py` has run it with the same settings.

use std::path::Path;

use devs_runtime::federation::Federate;
use devs_runtime::fmi::Fmu;
use devs_runtime::prelude::*;

use crate::support::*;

#[atomic(inputs(power: f64), outputs(temperature: f64, energy: f64))]
struct Room;

fn table(name: impl AsRef<Path>) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(made(name)).unwrap();
    text.lines().map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

fn room(name: &str, temperature: &str) -> Federate<Fmu<Room>> {
    let room = Fmu::builder(made(name), 0.1).output("temperature", temperature);
    Federate::new(room.start("outside", -5.0).stop_time(6.0).build().unwrap())
}

/// Returns the model, for another run.
fn assert_as_fmpy(name: &str, room: Federate<Fmu<Room>>) -> Federate<Fmu<Room>> {
    let mut sim = Simulation::with_settings(room, Settings::new().start_time(2.0)).unwrap();
    for change in table("power.csv") {
        sim.inject(change[0], |input| input.power.send(change[1])).unwrap();
    }
    let (mut temperatures, mut energies) = (Vec::new(), Vec::new());
    while let Some(time) = sim.step().unwrap() {
        temperatures.extend(sim.output().temperature.iter().map(|&value| (time, value)));
        energies.extend(sim.output().energy.iter().map(|&value| (time, value)));
    }
    let expected = table(Path::new(name).with_extension("csv"));
    assert_eq!(expected.len(), 41);
    let column = |index: usize| expected.iter().map(|row| (row[0], row[index])).collect::<Vec<_>>();
    assert_near(&temperatures, &column(1));
    assert_near(&energies, &column(2));
    sim.finish()
}

#[test]
fn fmus_in_c_give_the_same() {
    for name in ROOMS.into_iter().chain(RIGID_ROOMS) {
        assert_as_fmpy(name, room(name, "air.T"));
    }
}

/// One test, since these FMUs share the interpreter of the process.
#[test]
#[ignore = "needs libpython in LD_PRELOAD, as .ci/fmi gives it"]
fn fmus_in_python_give_the_same_and_fail_cleanly() {
    for (name, words) in [("Euler2.fmu", "failed fatally"), ("Euler3.fmu", "a heater cannot cool")]
    {
        let [tested, starter, bystander] = [(); 3].map(|()| room(name, "temperature"));
        // The instance that has started Python goes while another still needs it.
        let starter = Simulation::new(starter).unwrap();
        let mut bystander = Simulation::new(bystander).unwrap();
        drop(starter);
        bystander.run_until(1.0).unwrap();

        assert_as_fmpy(name, assert_as_fmpy(name, tested));

        bystander.inject(1.0, |input| input.power.send(-1.0)).unwrap();
        assert_says(bystander.run(), words);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_python_the_error_says_what_to_do() {
    assert_says(meter("Euler2.fmu", 1.0).build(), "name libpython in LD_PRELOAD");
}
