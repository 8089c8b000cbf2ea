//! Cars hold one of two pumps while they draw fuel from a tank, which a tanker refills.

use devs_runtime::prelude::*;
use devs_runtime::queueing::rand::RngExt;
use devs_runtime::queueing::{Container, Delay, Generator, Queue, Resource, Stream, Timing};

#[derive(Clone)]
struct Car {
    id: u64,
    litres: f64,
}

fn cars(seed: u64) -> Generator<Car> {
    let gap = |_: &u64, stream: &mut Stream| stream.random_range(30.0..300.0);
    Generator::new(Timing::random_per_job(gap, Stream::new(seed, "road")), move |id, _| {
        let litres = Stream::new(seed, "litres").numbered(id).random_range(25.0..45.0);
        Car { id, litres }
    })
}

coupled! {
    struct Forecourt(seed: u64) {
        outputs { news: String }
        components {
            road: Generator<Car> = cars(seed),
            pumps: Resource<Car> = Resource::new(Queue::fifo(), 2),
            tank: Container<Car> =
                Container::new(200.0, 200.0, |car: &Car| car.litres).reorder_below(50.0),
            filling: Delay<Car> = Delay::new(Timing::per_job(|car: &Car| car.litres / 2.0)),
            tanker: Delay<()> = Delay::new(300.0),
        }
        couplings {
            road.job -> pumps.seize;
            pumps.granted -> tank.get;
            tank.got -> filling.job;
            filling.done -> pumps.release;
            tank.low -> tanker.job;
            tanker.done.map(|()| f64::INFINITY) -> tank.fill;

            road.job.map(|car| format!("car {} wants {:.1} l", car.id, car.litres)) -> self.news;
            filling.done.map(|car| format!("car {} leaves", car.id)) -> self.news;
            tank.low.map(|()| "the tanker is called".to_owned()) -> self.news;
            tanker.done.map(|()| "the tanker fills the tank".to_owned()) -> self.news;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Forecourt::new(1))?;
    while sim.next_time() <= 1_500.0 {
        sim.step()?;
        sim.output().news.iter().for_each(|news| println!("{:6.1}  {news}", sim.now()));
    }
    Ok(())
}
