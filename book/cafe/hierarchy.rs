use cafe::{Counter, Door, Tally};
use devs_runtime::prelude::*;

coupled! {
    pub struct Cafe(gap: f64) {
        components {
            door: Door = Door::new(gap, 10),
            counter: Counter = Counter::new(),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> counter.order;
            door.order.map(|_| ()) -> tally.arrival;
            counter.served -> tally.served;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Cafe::new(2.0))?;
    sim.run_until(20.0)?;
    println!("minute 20: {} in line", sim.model().counter.line.orders.len());
    sim.run()?;
    println!("{}", sim.model().tally.summary());
    Ok(())
}
