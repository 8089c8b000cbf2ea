//! A ball that falls and bounces, integrated by QSS2 and compared with the analytic impact times.

use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
// ANCHOR: model
use devs_runtime::quantized::{Qss2, Sampler, Segment, Threshold};
use devs_runtime::signals::Recorder;

const GRAVITY: f64 = 9.81;
const HEIGHT: f64 = 10.0;
/// The share of its speed that the ball keeps in a bounce.
const RESTITUTION: f64 = 0.8;

coupled! {
    struct Ball(quantum: f64) {
        components {
            velocity: Qss2 = Qss2::new(quantum, 0.0).initial_derivative(-GRAVITY),
            height: Qss2 = Qss2::new(quantum, HEIGHT),
            floor: Threshold<Segment> = Threshold::new(0.0),
            on_impact: Sampler<Segment> = Sampler::new(),
            impacts: Recorder<()> = Recorder::new(),
        }
        couplings {
            velocity.output -> height.derivative, on_impact.input;
            height.output -> floor.input;
            floor.falling -> on_impact.trigger, impacts.input;
            on_impact.output.map(|velocity| -RESTITUTION * velocity) -> velocity.reset;
        }
    }
}
// ANCHOR_END: model

/// The first fall, and then flights that shorten by the restitution each time.
fn analytic_time(impact: i32) -> f64 {
    let fall = (2.0 * HEIGHT / GRAVITY).sqrt();
    fall + (1..impact).map(|bounce| 2.0 * fall * RESTITUTION.powi(bounce)).sum::<f64>()
}

fn main() -> Result<(), devs_runtime::Error> {
    // The bounces never end, but crowd towards a time of 12.85.
    let sim = Runner::from_args().or_until(11.5).run(Simulation::new(Ball::new(1e-6))?);
    println!("impact  simulated     theory     error");
    for (impact, sample) in (1..).zip(sim.model().impacts.samples()) {
        let (time, theory) = (sample.time, analytic_time(impact));
        println!("{impact:6} {time:10.6} {theory:10.6} {:9.1e}", time - theory);
    }
    Ok(())
}
