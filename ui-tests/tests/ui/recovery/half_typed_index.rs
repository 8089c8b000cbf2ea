use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant(n: usize) {
        inputs { stop: () }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            generator.job -> workers[n -].job;
        }
    }
}

fn main() {
    let plant = Plant::new(3);
    let _ = (&plant.generator, &plant.processor);
    let _ = Simulation::new(plant).map(|mut sim| sim.inject(0.0, |input| input.stop.send(())));
}
