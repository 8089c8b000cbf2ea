use cafe::{Barista, Door, Tally};
use devs_runtime::prelude::*;

coupled! {
    #[complete]
    pub struct Cafe(gap: f64) {
        components {
            door: Door = Door::new(gap, 10),
            barista: Barista = Barista::default(),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> barista.order;
            barista.served -> tally.served;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Cafe::new(2.0))?;
    sim.run()?;
    println!("{}", sim.model().tally.summary());
    Ok(())
}
