use cafe::{Door, RushHour};
use devs_runtime::Error;
use devs_runtime::prelude::*;

#[test]
fn a_run_stops_on_a_condition_and_goes_on() -> Result<(), Error> {
    // ANCHOR: stop
    let mut sim = Simulation::new(RushHour::new(1))?;
    sim.run_while(|sim| sim.model().tally.served < 10)?;
    assert_eq!(sim.now(), 31.0);

    sim.run_until(100.0)?;
    assert_eq!(sim.model().tally.served, 33);

    sim.run()?;
    let cafe: RushHour = sim.finish();
    assert_eq!(cafe.tally.served, 60);
    // ANCHOR_END: stop
    Ok(())
}

#[test]
fn a_resolution_makes_ten_tenths_one() -> Result<(), Error> {
    // ANCHOR: settings
    let mut plain = Simulation::new(Door::new(0.1, 10))?;
    plain.run()?;
    assert_eq!(plain.now(), 0.9999999999999999);

    let settings = Settings::new().resolution(1e-9);
    let mut snapped = Simulation::with_settings(Door::new(0.1, 10), settings)?;
    snapped.run()?;
    assert_eq!(snapped.now(), 1.0);
    // ANCHOR_END: settings
    Ok(())
}
