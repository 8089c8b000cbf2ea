//! Models from the library, for the tests in the browser.

use devs_runtime::cells::{Cell, CellSpace, Rule};
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;
use devs_runtime::quantized::{Qss2, Sampler, Segment, Threshold};
use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station, Stream, Timing};

coupled! {
    struct Shop {
        components {
            door: Generator<Job> = Generator::jobs(Timing::exponential(1.0, Stream::new(1, "door"))),
            station: Station<Job> = Station::new(
                Queue::fifo(),
                ServerPool::new(2, Timing::exponential(1.8, Stream::new(1, "service"))),
            ),
        }
        couplings { door.job -> station.job; }
    }
}

coupled! {
    struct Ball {
        components {
            velocity: Qss2 = Qss2::new(0.05, 0.0).initial_derivative(-10.0),
            height: Qss2 = Qss2::new(0.05, 20.0),
            floor: Threshold<Segment> = Threshold::new(0.0),
            impact: Sampler<Segment> = Sampler::new(),
        }
        couplings {
            velocity.output -> height.derivative, impact.input;
            height.output -> floor.input;
            floor.falling -> impact.trigger;
            impact.output.map(|velocity| -0.8 * velocity) -> velocity.reset;
        }
    }
}

#[derive(Clone, Debug)]
struct Life;

impl Rule<2> for Life {
    type State = bool;

    fn next(&mut self, cell: &Cell<bool, 2>) -> bool {
        matches!(
            (cell.state(), cell.neighbours().filter(|&&alive| alive).count()),
            (true, 2) | (_, 3)
        )
    }
}

pub fn play(name: &str, runner: &Runner) -> Result<(), devs_runtime::Error> {
    match name {
        "queue" => drop(runner.run(Simulation::new(Shop::new())?)),
        "ball" => drop(runner.run(Simulation::new(Ball::new())?)),
        "cells" => {
            let glider = |at| [[1, 0], [2, 1], [0, 2], [1, 2], [2, 2]].contains(&at);
            let space = CellSpace::new(Life, [16, 16], glider).wrapped([true; 2]);
            runner.session(Simulation::new(space)?).reversible().run();
        }
        _ => panic!("there is no model `{name}`"),
    }
    Ok(())
}
