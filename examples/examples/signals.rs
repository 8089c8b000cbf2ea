//! The pulse and the ramp of the xDEVS manual, recorded for 30 units of time.

use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
// ANCHOR: model
use devs_runtime::signals::{Pulse, Ramp, Recorder};

coupled! {
    struct Bench {
        components {
            // Amplitude, width, period and delay.
            pulse: Pulse = Pulse::new(10.0, 3.0, 5.0, 5.0),
            // Initial value, start time, slope and sample time.
            ramp: Ramp = Ramp::new(2.0, 10.0, 2.0, 0.1),
            pulse_log: Recorder<f64> = Recorder::new(),
            ramp_log: Recorder<f64> = Recorder::new(),
        }
        couplings {
            pulse.output -> pulse_log.input;
            ramp.output -> ramp_log.input;
        }
    }
}
// ANCHOR_END: model

fn main() -> Result<(), devs_runtime::Error> {
    let sim = Runner::from_args().or_until(30.0).run(Simulation::new(Bench::new())?);
    // ANCHOR: run
    let bench = sim.model();
    let recorded = |log: &Recorder<f64>, time| log.value_at(time).copied().unwrap_or(f64::NAN);
    // ANCHOR_END: run

    println!("time   pulse  theory    ramp  theory");
    for time in (0..).map(f64::from).take_while(|time| *time <= sim.now()) {
        let pulse = if time >= 5.0 && time % 5.0 < 3.0 { 10.0 } else { 0.0 };
        let ramp = 2.0 + 2.0 * (time - 10.0).max(0.0);
        println!(
            "{time:4} {:7.1} {pulse:7.1} {:7.1} {ramp:7.1}",
            recorded(&bench.pulse_log, time),
            recorded(&bench.ramp_log, time),
        );
    }
    let (pulses, ramps) = (bench.pulse_log.samples().len(), bench.ramp_log.samples().len());
    println!("The pulse sent {pulses} values, and the ramp {ramps}.");
    Ok(())
}
