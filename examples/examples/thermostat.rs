//! A room under a thermostat, solved as an ODE and compared with the analytic switching times.

use devs_runtime::cli::Runner;
// ANCHOR: system
use devs_runtime::ode::{Crossings, Ode, System};
use devs_runtime::prelude::*;
use devs_runtime::signals::Recorder;

const OUTSIDE: f64 = 10.0;
/// Where the heater would bring the room in the end.
const HOTTEST: f64 = 30.0;
/// The room's time constant, in minutes.
const LAG: f64 = 20.0;
const COLD: f64 = 19.0;
const WARM: f64 = 21.0;

#[derive(Clone, Debug)]
struct Room {
    is_heated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    Cold,
    Warm,
}

impl System for Room {
    type State = [f64; 1];
    type Input = bool;
    type Event = Reading;

    fn initial(&self) -> [f64; 1] {
        [WARM]
    }

    fn derivatives(&self, _time: f64, [temperature]: &[f64; 1]) -> [f64; 1] {
        let goal = if self.is_heated { HOTTEST } else { OUTSIDE };
        [(goal - temperature) / LAG]
    }

    fn receive(&mut self, _time: f64, _state: &mut [f64; 1], is_heated: &bool) {
        self.is_heated = *is_heated;
    }

    fn crossings(&self, _time: f64, [temperature]: &[f64; 1], watch: &mut Crossings<Reading>) {
        watch.falling(temperature - COLD, Reading::Cold);
        watch.rising(temperature - WARM, Reading::Warm);
    }
}
// ANCHOR_END: system

// ANCHOR: model
/// The minutes that the burner takes to light.
const IGNITION: f64 = 1.5;

#[atomic(inputs(cold: (), warm: ()), outputs(heat: bool), phases(Off, Lighting, On, Stopping))]
#[derive(Debug)]
struct Controller;

machine! {
    impl Controller {
        to start passivate in Off;
        when in Off and receive cold go to Lighting;
        hold in Lighting for IGNITION;
        after Lighting output heat(true);
        from Lighting go to On;
        passivate in On;
        when in On and receive warm go to Stopping;
        hold in Stopping for 0.0;
        after Stopping output heat(false);
        from Stopping go to Off;
    }
}

coupled! {
    struct House {
        components {
            room: Ode<Room> = Ode::new(Room { is_heated: false }).relative_tolerance(1e-9),
            controller: Controller = Controller,
            switches: Recorder<bool> = Recorder::new(),
        }
        couplings {
            room.crossed.filter(|r| *r == Reading::Cold).map(|_| ()) -> controller.cold;
            room.crossed.filter(|r| *r == Reading::Warm).map(|_| ()) -> controller.warm;
            controller.heat -> room.input, switches.input;
        }
    }
}
// ANCHOR_END: model

/// The times of the switches, on and off in turn. The room goes on cooling while the burner lights.
fn analytic_times() -> impl Iterator<Item = f64> {
    let off = LAG * ((WARM - OUTSIDE) / (COLD - OUTSIDE)).ln() + IGNITION;
    let coldest = OUTSIDE + (WARM - OUTSIDE) * (-off / LAG).exp();
    let on = LAG * ((HOTTEST - coldest) / (HOTTEST - WARM)).ln();
    (1..).map(f64::from).flat_map(move |cycle| [cycle * (off + on) - on, cycle * (off + on)])
}

fn main() -> Result<(), devs_runtime::Error> {
    let sim = Runner::from_args().or_until(60.0).run(Simulation::new(House::new())?);
    println!("heater  simulated     theory");
    for (switch, theory) in sim.model().switches.samples().iter().zip(analytic_times()) {
        let heater = if switch.value { "on" } else { "off" };
        println!("{heater:>6} {:10.6} {theory:10.6}", switch.time);
    }
    Ok(())
}
