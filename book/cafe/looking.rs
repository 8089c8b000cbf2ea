use cafe::RushHour;

fn main() {
    let cafe = devs_runtime::cli::run(RushHour::new(2));
    println!("{}", cafe.tally.summary());
}
