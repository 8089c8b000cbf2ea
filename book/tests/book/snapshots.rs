use devs_runtime::Error;
use devs_runtime::prelude::*;

#[atomic(inputs(reset: ()), outputs(ring: ()), phases(Active))]
#[derive(Clone)]
struct Watchdog;

machine! {
    impl Watchdog {
        to start hold in Active for 10.0;
        when in Active and receive reset go to Active;
        after Active output ring;
        from Active go to Active;
    }
}

#[test]
fn two_futures_grow_from_one_snapshot() -> Result<(), Error> {
    // ANCHOR: branch
    let mut sim = Simulation::new(Watchdog)?;
    sim.run_until(4.0)?;
    let at_four = sim.snapshot()?;

    sim.inject(7.0, |input| input.reset.send(()))?;
    sim.run_until(8.0)?;
    assert_eq!(sim.next_time(), 17.0);

    sim = at_four.branch();
    assert_eq!((sim.now(), sim.next_time()), (4.0, 10.0));
    // ANCHOR_END: branch
    Ok(())
}
