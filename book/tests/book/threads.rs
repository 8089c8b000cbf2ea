use cafe::RushHour;
use devs_runtime::Error;
use devs_runtime::prelude::*;

#[test]
fn threads_change_no_result() -> Result<(), Error> {
    // ANCHOR: parallel
    let mut sim = Simulation::new(RushHour::new(2))?.parallel();
    sim.run()?;
    // ANCHOR_END: parallel

    // ANCHOR: compare
    let mut plain = Simulation::new(RushHour::new(2))?;
    let mut threaded = Simulation::new(RushHour::new(2))?.always_parallel();
    plain.run()?;
    threaded.run()?;
    assert_eq!(threaded.model().tally.summary(), plain.model().tally.summary());
    // ANCHOR_END: compare
    assert_eq!((sim.counts(), threaded.counts()), (plain.counts(), plain.counts()));
    Ok(())
}
