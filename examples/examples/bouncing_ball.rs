//! A ball that bounces until it comes to rest, integrated by QSS2 and compared with the analytic impact times.

use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
// ANCHOR: model
use devs_runtime::quantized::{Qss2, Sampler, Segment, Threshold};
use devs_runtime::signals::Recorder;

const GRAVITY: f64 = 9.81;
const HEIGHT: f64 = 10.0;
/// The share of its speed that the ball keeps in a bounce.
const RESTITUTION: f64 = 0.8;
const QUANTUM: f64 = 1e-6;

/// Whether the ball, landing at `velocity`, rises high enough for the threshold to be sure of it.
fn bounces(velocity: &f64) -> bool {
    (RESTITUTION * velocity).powi(2) / (2.0 * GRAVITY) > 100.0 * QUANTUM
}

coupled! {
    struct Ball {
        components {
            velocity: Qss2 = Qss2::new(QUANTUM, 0.0).initial_derivative(-GRAVITY),
            height: Qss2 = Qss2::new(QUANTUM, HEIGHT),
            floor: Threshold<Segment> = Threshold::new(0.0),
            on_impact: Sampler<Segment> = Sampler::new(),
            impacts: Recorder<()> = Recorder::new(),
        }
        couplings {
            velocity.output -> height.derivative, on_impact.input;
            height.output -> floor.input;
            floor.falling -> on_impact.trigger, impacts.input;
            on_impact.output.filter(bounces).map(|v| -RESTITUTION * v) -> velocity.reset;
            // At rest, the floor bears the ball's weight.
            on_impact.output.filter(|v| !bounces(v)).map(|_| 0.0) -> velocity.reset, height.reset;
            on_impact.output.filter(|v| !bounces(v)).map(|_| 0.0.into()) -> velocity.derivative;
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
    let sim = Runner::from_args().or_until(20.0).run(Simulation::new(Ball::new())?);
    let (ball, now) = (sim.model(), sim.now());
    println!("impact  simulated     theory     error");
    for (impact, sample) in (1..=10).zip(ball.impacts.samples()) {
        let (time, theory) = (sample.time, analytic_time(impact));
        println!("{impact:6} {time:10.6} {theory:10.6} {:9.1e}", time - theory);
    }
    if let Some(last) = ball.impacts.samples().last() {
        println!("last of {} impacts at {:.4}", ball.impacts.samples().len(), last.time);
    }
    println!("at {now}: height {}, velocity {}", ball.height.value(now), ball.velocity.value(now));
    Ok(())
}
