use cafe::{Barista, BaristaPhase, Door, Order, RushHour};
use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::structure::Structure;

#[test]
fn a_second_order_does_not_delay_the_first() -> Result<(), Error> {
    let (first, second) = (Order { id: 1, placed: 0.0 }, Order { id: 2, placed: 1.0 });
    let mut sim = Simulation::new(Barista::default())?;
    sim.inject(0.0, |input| input.order.send(first))?;
    sim.inject(1.0, |input| input.order.send(second))?;

    sim.run_until(2.0)?;
    assert_eq!(sim.phase(), BaristaPhase::Brewing);
    assert_eq!(sim.step()?, Some(3.0));
    assert_eq!(sim.output().served, [first]);
    assert_eq!(sim.step()?, None);
    Ok(())
}

#[test]
fn no_customer_is_lost() -> Result<(), Error> {
    for n in 1..=5 {
        let mut sim = Simulation::new(RushHour::new(n))?;
        sim.run()?;
        assert_eq!(sim.model().tally.served, 60);
        assert!(sim.model().counters.iter().all(|counter| counter.line.orders.is_empty()));
    }
    Ok(())
}

#[test]
fn every_port_is_coupled() {
    assert_eq!(Structure::of(&RushHour::new(2)).check(), []);
}

#[test]
fn a_negative_gap_is_refused() {
    let error = Simulation::new(Door::new(-1.0, 10)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "`Door` at time 0: cannot hold for -1: a duration must be zero or more"
    );
}
