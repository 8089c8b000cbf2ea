use cafe::{Barista, Counter, Order};
use devs_runtime::prelude::*;

fn main() -> Result<(), devs_runtime::Error> {
    println!("Two orders at once:");
    let mut sim = Simulation::new(Counter::new())?;
    for id in [1, 2] {
        sim.inject(0.0, |input| input.order.send(Order { id, placed: 0.0 }))?;
    }
    while let Some(time) = sim.step()? {
        let (line, barista) = (&sim.model().line, &sim.model().barista);
        println!("  minute {time}: {} in line, barista {:?}", line.orders.len(), barista.phase());
    }

    println!("An order just as a coffee is ready:");
    let mut sim = Simulation::new(Barista::default())?;
    for (id, placed) in [(1, 0.0), (2, 3.0)] {
        sim.inject(placed, |input| input.order.send(Order { id, placed }))?;
    }
    sim.run_until(3.0)?;
    println!("  minute 3: serves order {} and is {:?}", sim.output().served[0].id, sim.phase());
    println!("  confluent transitions: {}", sim.counts().confluent);
    Ok(())
}
