//! Three kinds of simulator in one model: a tank with a fixed time step, a depot with an event
//! list, and a DEVS controller that orders from the one for the other. With `--driven`, the
//! whole is driven through the simulation protocol, as another program would do it.

use std::collections::VecDeque;

use clap::Parser;
use devs_runtime::cli::Runner;
use devs_runtime::federation::{
    EventList, EventListAdapter, Federate, FixedStep, FixedStepAdapter, Protocol,
};
use devs_runtime::{Cause, Error, prelude::*};

const LITRES_USED_A_MINUTE: f64 = 2.0;
const REORDER_LEVEL: f64 = 10.0;
const LITRES_AN_ORDER: f64 = 15.0;
const DRIVING_TIME: f64 = 2.5;
const END: f64 = 20.0;

// ANCHOR: fixed_step
#[atomic(inputs(fill: f64), outputs(level: f64))]
#[derive(Debug)]
struct Tank {
    level: f64,
}

impl FixedStep for Tank {
    fn advance(
        &mut self,
        step: f64,
        input: &TankInput,
        output: &mut TankOutput,
    ) -> Result<(), Cause> {
        self.level += input.fill.iter().sum::<f64>() - LITRES_USED_A_MINUTE * step;
        if self.level < 0.0 {
            return Err("the tank has run dry".into());
        }
        output.level.send(self.level);
        Ok(())
    }
}
// ANCHOR_END: fixed_step

// ANCHOR: event_list
#[derive(Debug)]
struct Delivery {
    time: f64,
    litres: f64,
}

#[atomic(inputs(order: f64), outputs(delivered: f64))]
#[derive(Debug, Default)]
struct Depot {
    deliveries: VecDeque<Delivery>,
}

impl EventList for Depot {
    fn next_event_time(&self) -> Option<f64> {
        self.deliveries.front().map(|delivery| delivery.time)
    }

    fn run_next_event(&mut self, output: &mut DepotOutput) -> Result<(), Cause> {
        output.delivered.extend(self.deliveries.pop_front().map(|delivery| delivery.litres));
        Ok(())
    }

    fn receive(&mut self, time: f64, input: &DepotInput) -> Result<(), Cause> {
        let time = time + DRIVING_TIME;
        self.deliveries.extend(input.order.iter().map(|&litres| Delivery { time, litres }));
        Ok(())
    }
}
// ANCHOR_END: event_list

/// Orders once each time that the level falls to the mark.
#[atomic(inputs(level: f64), outputs(order: f64), phases(Watching, Ordering, Waiting))]
#[derive(Debug)]
struct Controller;

impl Atomic for Controller {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if input.level[0] > REORDER_LEVEL {
            cx.passivate();
        } else if cx.phase_is(ControllerPhase::Watching) {
            cx.hold_in(ControllerPhase::Ordering, 0.0);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.order.send(LITRES_AN_ORDER);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        cx.passivate_in(ControllerPhase::Waiting);
    }
}

// ANCHOR: coupled
coupled! {
    struct Supply {
        inputs { top_up: f64 }
        outputs { ordered: f64, delivered: f64 }
        components {
            tank: Federate<FixedStepAdapter<Tank>> =
                Federate::new(FixedStepAdapter::new(Tank { level: 20.0 }, 1.0)),
            depot: Federate<EventListAdapter<Depot>> =
                Federate::new(EventListAdapter::new(Depot::default())),
            controller: Controller = Controller,
        }
        couplings {
            self.top_up -> tank.fill;
            tank.level -> controller.level;
            controller.order -> depot.order, self.ordered;
            depot.delivered -> tank.fill, self.delivered;
        }
    }
}
// ANCHOR_END: coupled

// ANCHOR: drive
fn drive(sim: &mut Simulation<Supply>) -> Result<(), Error> {
    while sim.next_time() <= END {
        let time = sim.next_time();
        let output = sim.compute_output(time)?;
        let level = sim.model().tank.simulator().level;
        let mut input = SupplyInput::default();
        for litres in &output.ordered {
            println!("{time:4}: {litres} litres ordered, at a level of {level}");
        }
        for litres in &output.delivered {
            println!("{time:4}: {litres} litres delivered, and 1 more for good custom");
            input.top_up.send(1.0);
        }
        sim.store_input(&input)?;
        sim.apply_transition()?;
    }
    Ok(())
}
// ANCHOR_END: drive

/// Keeps a tank filled, with three kinds of simulator
#[derive(Parser)]
struct Arguments {
    /// Drive the model from outside, and add a litre to each delivery
    #[arg(long, exclusive = true)]
    driven: bool,
    #[command(flatten)]
    runner: Runner,
}

fn main() -> Result<(), Error> {
    let Arguments { driven, runner } = Arguments::parse();
    let mut sim = Simulation::new(Supply::new())?;
    if driven {
        drive(&mut sim)?;
    } else {
        sim = runner.or_until(END).run(sim);
    }
    println!("{:4}: the level is {}", sim.now(), sim.model().tank.simulator().level);
    Ok(())
}
