//! The three examples that SimPy's users know. The book shows what they print.

use crate::run;

fn number(line: &str, word: usize) -> f64 {
    line.split_whitespace().nth(word).unwrap().parse().unwrap()
}

#[test]
fn each_customer_of_the_bank_is_served_or_gives_up_in_time() {
    let printed = run("bank", &[]);
    assert_eq!(printed, include_str!("../../output/bank.txt"));
    let waits = |what: &str| -> Vec<f64> {
        let lines = printed.lines().filter(|line| line.contains(what));
        lines.map(|line| number(line, 6)).collect()
    };
    let (served, gave_up) = (waits("is served"), waits("gives up"));
    assert_eq!((served.len() + gave_up.len(), waits("is done").len()), (5, served.len()));
    assert!(served.iter().all(|&wait| wait < 3.0));
    assert!(!gave_up.is_empty() && gave_up.iter().all(|wait| (1.0..3.0).contains(wait)));
}

/// Chores never delay a repair, so the machines are a finite source before one server with a fixed
/// service time, for which Takács gives the share of time that it is idle.
#[test]
fn the_machine_shop_makes_what_its_availability_allows() {
    let printed = run("machine_shop", &[]);
    assert_eq!(printed, include_str!("../../output/machine_shop.txt"));
    let parts: f64 = printed.lines().map(|line| number(line, 3)).sum();
    let (machines, load) = (10.0, 30.0_f64 / 300.0);
    let (mut term, mut sum) = (1.0, 1.0);
    for k in (1..10).map(f64::from) {
        term *= (machines - k) / k * (k * load).exp_m1();
        sum += term;
    }
    let repairing = 1.0 - 1.0 / (1.0 + machines * load * sum);
    let expected = repairing / load * (4.0 * 7.0 * 24.0 * 60.0) / 10.0;
    assert!((parts / expected - 1.0).abs() < 0.03, "{parts} against {expected}");
}

#[test]
fn the_tanker_is_called_by_the_car_that_takes_the_tank_below_a_quarter() {
    let printed = run("fuel_station", &[]);
    assert_eq!(printed, include_str!("../../output/fuel_station.txt"));
    let time_of = |what| number(printed.lines().find(|line| line.contains(what)).unwrap(), 0);
    let mut level = 200.0;
    let mut cars = printed.lines().filter(|line| line.contains("wants"));
    let last = cars.find(|car| {
        level -= number(car, 4);
        level < 50.0
    });
    assert_eq!(number(last.unwrap(), 0), time_of("is called"));
    assert!((time_of("fills the tank") - time_of("is called") - 300.0).abs() < 0.11);
}
