use devs_runtime::experiments::{Estimate, Experiment};

fn uniform(seed: u64) -> f64 {
    (seed >> 11) as f64 / (1_u64 << 53) as f64
}

#[test]
fn half_widths_follow_the_table_of_students_t() {
    for (count, confidence, t) in
        [(2, 0.95, 12.706), (10, 0.95, 2.262), (10, 0.99, 3.250), (31, 0.9, 1.697)]
            .into_iter()
            .chain([(1001, 0.95, 1.962), (200_001, 0.95, 1.960)])
    {
        let n = f64::from(count);
        let estimate = Estimate::of((0..count).map(|k| 1e9 + f64::from(k)), confidence);
        // The sample variance of n consecutive integers is n (n + 1) / 12.
        let standard_error = ((n + 1.0) / 12.0).sqrt();
        assert!((estimate.half_width / standard_error - t).abs() < 1e-3, "{estimate:?}");
    }
}

#[test]
fn one_value_has_a_mean_and_no_interval() {
    let estimate = Estimate::of([3.0], 0.95);
    assert_eq!(estimate.mean, 3.0);
    assert!(estimate.half_width.is_nan() && !estimate.contains(3.0));
}

#[test]
fn nine_intervals_in_ten_hold_the_true_mean() {
    let experiment = Experiment::sweep(0..1000).replications(20).confidence(0.9);
    let results = experiment.run(|_, replication| {
        replication.record("x", uniform(replication.seed()));
        Ok(())
    });
    let results = results.unwrap();
    let hits = (0..1000).filter(|&point| results.estimate(point, "x").unwrap().contains(0.5));
    // The standard deviation of the count is 9.5.
    assert!((865..=935).contains(&hits.count()));
}

#[test]
fn common_seeds_cancel_in_a_difference_even_after_a_failure() {
    let results = Experiment::sweep([0.0, 0.01]).run(|&shift, replication| {
        if (replication.point(), replication.index()) == (0, 3) {
            return Err("lost".into());
        }
        replication.record("x", shift + uniform(replication.common_seed()));
        Ok(())
    });
    let difference = results.unwrap().difference(1, 0, "x").unwrap();
    assert_eq!(difference.count, 9);
    assert!((difference.mean - 0.01).abs() < 1e-12 && difference.half_width < 1e-12);
}

#[test]
fn the_interval_of_a_constant_holds_it() {
    for count in [2, 10, 1000] {
        let estimate = Estimate::of(vec![0.1; count], 0.95);
        assert_eq!((estimate.low(), estimate.high()), (0.1, 0.1), "{count} values");
    }
}
