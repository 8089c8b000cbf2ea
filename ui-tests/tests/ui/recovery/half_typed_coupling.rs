use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        inputs { stop: () }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.
            self.stop -> generator.stop;
        }
    }
}

fn main() {
    let plant = Plant::new();
    let _ = (&plant.generator, &plant.processor);
    let _ = Simulation::new(plant).map(|mut sim| sim.inject(0.0, |input| input.stop.send(())));
}
