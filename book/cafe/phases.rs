use cafe::{Barista, Order};
use devs_runtime::prelude::*;

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Barista::default())?;
    for (id, placed) in [(1, 0.0), (2, 1.0), (3, 5.0)] {
        sim.inject(placed, |input| input.order.send(Order { id, placed }))?;
    }
    while let Some(time) = sim.step()? {
        for order in &sim.output().served {
            println!("minute {time}: serves order {}", order.id);
        }
        println!("minute {time}: is {:?}", sim.phase());
    }
    Ok(())
}
