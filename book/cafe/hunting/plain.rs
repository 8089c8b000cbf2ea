include!("model.rs");

// ANCHOR: main
fn main() {
    let kiosk = devs_runtime::cli::run(Kiosk::new());
    println!("{}", kiosk.tally.summary());
}
// ANCHOR_END: main
