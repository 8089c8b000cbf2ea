use crate::run;

#[test]
fn the_ball_comes_to_rest_on_the_floor() {
    let printed = run("bouncing_ball", &[]);
    assert!(printed.ends_with("at 20: height 0, velocity 0\n"), "{printed}");
    // A 26th bounce would be 10 · 0.64²⁶ high, which is less than the example's limit of 1e-4.
    let (_, rest) = printed.split_once("last of 26 impacts at ").expect(&printed);
    let time: f64 = rest.lines().next().unwrap().parse().unwrap();
    let expected = f64::sqrt(2.0 * 10.0 / 9.81) * (9.0 - 10.0 * 0.8_f64.powi(26));
    assert!((time - expected).abs() < 1e-3, "{time} is not {expected}");
}

#[cfg(feature = "ode")]
#[test]
fn the_thermostat_switches_at_the_analytic_times() {
    let off = 20.0 * f64::ln(11.0 / 9.0) + 1.5;
    let on = 20.0 * ((20.0 - 9.0 * f64::exp(-1.5 / 20.0)) / 9.0).ln();
    let printed = run("thermostat", &[]);
    let rows: Vec<Vec<&str>> =
        printed.lines().skip(1).map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(rows.len(), 11);
    let mut expected = 0.0;
    for (row, (heater, wait)) in rows.iter().zip([("on", off), ("off", on)].iter().cycle()) {
        expected += wait;
        let is_near = |text: &&str| (text.parse::<f64>().unwrap() - expected).abs() < 2e-5;
        assert!(row[0] == *heater && row[1..].iter().all(is_near), "{row:?} is not {expected}");
    }
}
