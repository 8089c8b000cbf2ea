//! A DEVS thermostat switches the heating of a room, which is an FMU. Give the FMU's file as the
//! argument: `.ci/fmi` makes `target/tmp/fmi/room2.fmu` and `room3.fmu`.

use devs_runtime::federation::Federate;
use devs_runtime::fmi::Fmu;
use devs_runtime::prelude::*;

const TOO_COLD: f64 = 18.0;
const TOO_WARM: f64 = 22.0;
const FULL_POWER: f64 = 15.0;
const RELAY_DELAY: f64 = 0.1;

#[atomic(inputs(temperature: f64), outputs(power: f64))]
struct Thermostat {
    power: f64,
}

impl Atomic for Thermostat {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let wanted = match input.temperature[0] {
            ..TOO_COLD => FULL_POWER,
            TOO_WARM.. => 0.0,
            _ => self.power,
        };
        if wanted != self.power {
            self.power = wanted;
            cx.hold_in(ThermostatPhase::Active, RELAY_DELAY);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.power.send(self.power);
    }
}

// ANCHOR: model
#[atomic(inputs(power: f64), outputs(temperature: f64))]
struct Room;

coupled! {
    struct House(room: Fmu<Room>) {
        outputs { switched: f64 }
        components {
            room: Federate<Fmu<Room>> = Federate::new(room),
            thermostat: Thermostat = Thermostat { power: 0.0 },
        }
        couplings {
            room.temperature -> thermostat.temperature;
            thermostat.power -> room.power, self.switched;
        }
    }
}
// ANCHOR_END: model

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args_os().nth(1).ok_or("give the file of the room's FMU")?;
    // ANCHOR: build
    let room =
        Fmu::builder(file, 0.25).output("temperature", "air.T").start("outside", 0.0).build()?;
    let mut sim = Simulation::new(House::new(room))?;
    // ANCHOR_END: build
    while sim.next_time() <= 4.0 {
        sim.step()?;
        for power in &sim.output().switched {
            println!("{:.2}: the power is {power}", sim.now());
        }
    }
    Ok(())
}
