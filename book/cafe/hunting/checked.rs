include!("model.rs");

// ANCHOR: main
fn every_order_is_somewhere(kiosk: &Kiosk) -> bool {
    let brewing = usize::from(kiosk.robot.phase() == cafe::RobotPhase::Brewing);
    kiosk.tally.arrived == kiosk.line.orders.len() + brewing + kiosk.tally.served
}

fn main() -> Result<(), devs_runtime::Error> {
    let sim = devs_runtime::cli::Runner::from_args()
        .session(Simulation::new(Kiosk::new())?)
        .always("every order is somewhere", every_order_is_somewhere)
        .run();
    println!("{}", sim.model().tally.summary());
    Ok(())
}
// ANCHOR_END: main
