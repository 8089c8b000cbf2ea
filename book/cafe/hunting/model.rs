use cafe::{Door, Line, Robot, Tally};
use devs_runtime::prelude::*;

coupled! {
    pub struct Kiosk {
        components {
            door: Door = Door::new(2.0, 10),
            line: Line = Line::default(),
            robot: Robot = Robot::default(),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> line.order;
            door.order.map(|_| ()) -> tally.arrival;
            line.next -> robot.order;
            robot.served.map(|_| ()) -> line.ready;
            robot.served -> tally.served;
        }
    }
}
