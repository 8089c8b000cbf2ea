use cafe::{Door, Line, Robot, Tally};
use devs_runtime::prelude::*;

coupled! {
    pub struct Cafe(gap: f64) {
        components {
            door: Door = Door::new(gap, 10),
            line: Line = Line::default(),
            robot: Robot = Robot::default(),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> line.order;
            door.order.map(|_| ()) -> tally.arrival;
            line.next -> robot.order;
            robot.ready -> line.ready;
            robot.served -> tally.served;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Cafe::new(2.0))?;
    sim.run()?;
    println!("{}", sim.model().tally.summary());
    Ok(())
}
