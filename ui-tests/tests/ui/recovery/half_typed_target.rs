use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        inputs { stop: () }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            generator.job -> processor.
            processor.done -> workers[0].job;
        }
    }
}

fn main() {
    let plant = Plant::new();
    let _ = (&plant.generator, &plant.processor);
    let _ = Simulation::new(plant).map(|mut sim| sim.inject(0.0, |input| input.stop.send(())));
}
