use cafe::RushHour;
use devs_runtime::prelude::*;

fn main() -> Result<(), devs_runtime::Error> {
    for n in 1..=4 {
        let mut sim = Simulation::new(RushHour::new(n))?;
        sim.run()?;
        println!("{n} open: {}", sim.model().tally.summary());
    }
    Ok(())
}
