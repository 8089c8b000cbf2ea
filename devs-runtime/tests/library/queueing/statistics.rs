use devs_runtime::queueing::rand::{Rng, RngExt};
use devs_runtime::queueing::{Histogram, Stream, Tally, TimeWeighted};

use crate::assert_near;

/// The expected numbers come from NumPy's `PCG64DXSM`, seeded as the guide describes.
#[test]
fn streams_give_the_numbers_of_the_documented_derivation() {
    let mut named = Stream::new(42, "service");
    assert_eq!(
        [(); 3].map(|()| named.next_u64()),
        [9121249920427160341, 13416051818693735666, 8990412641882536333]
    );
    let mut numbered = named.numbered(3);
    assert_eq!(
        [(); 3].map(|()| numbered.next_u64()),
        [244668328889230937, 3593537123784755278, 12465622322315576003]
    );
}

#[test]
fn neighbouring_seeds_names_and_numbers_give_unrelated_streams() {
    const PAIRS: u64 = 2000;
    let families: [fn(u64) -> Stream; 3] = [
        |n| Stream::new(n, "a"),
        |n| Stream::new(0, &n.to_string()),
        |n| Stream::new(0, "a").numbered(n),
    ];
    for family in families {
        let first = |n| family(n).next_u64();
        let mut differing_bits = Tally::new();
        differing_bits
            .extend((0..PAIRS).map(|n| f64::from((first(n) ^ first(n + 1)).count_ones())));
        // Binomial(64, 1/2), within four standard errors.
        assert_near(differing_bits.mean(), 32.0, 0.36);
        assert_near(differing_bits.variance(), 16.0, 2.0);
    }
}

#[test]
fn a_tally_keeps_its_precision_far_from_zero() {
    let mut tally = Tally::new();
    tally.extend([4.0, 7.0, 13.0, 16.0].map(|value| value - 1e9));
    assert_eq!((tally.mean(), tally.variance()), (10.0 - 1e9, 30.0));
    assert_eq!((tally.min(), tally.max()), (4.0 - 1e9, 16.0 - 1e9));
}

#[test]
fn statistics_of_too_little_are_nan() {
    let mut tally = Tally::new();
    assert!([tally.mean(), tally.variance(), tally.min(), tally.max()].iter().all(|x| x.is_nan()));
    tally.record(1.0);
    assert!(tally.variance().is_nan());
    let level = TimeWeighted::starting_at(5.0);
    assert!([level.mean(4.0), level.mean(5.0), level.max(5.0)].iter().all(|x| x.is_nan()));
}

#[test]
fn a_level_has_no_weight_before_the_start_or_for_an_instant() {
    let mut level = TimeWeighted::starting_at(10.0);
    for (time, value) in [(1.0, 50.0), (8.0, 2.0), (12.0, 99.0), (12.0, 6.0)] {
        level.set(time, value);
    }
    assert_eq!(level.mean(18.0), (2.0 * 2.0 + 6.0 * 6.0) / 8.0);
    assert_eq!(level.max(18.0), 6.0);
}

#[test]
fn a_tally_of_extreme_values_does_not_depend_on_their_order() {
    const INF: f64 = f64::INFINITY;
    let cases = [
        ([1.0, 2.0, INF], [INF, f64::NAN, 1.0, INF]),
        ([INF, 2.0, INF], [INF, f64::NAN, 2.0, INF]),
        ([1.0, -INF, 2.0], [-INF, f64::NAN, -INF, 2.0]),
        ([INF, -INF, 2.0], [f64::NAN, f64::NAN, -INF, INF]),
        ([1.0, f64::NAN, 2.0], [f64::NAN, f64::NAN, 1.0, 2.0]),
    ];
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let of = |values: [f64; 3], order: [usize; 3]| {
        let mut tally = Tally::new();
        tally.extend(order.map(|index| values[index]));
        [tally.mean(), tally.variance(), tally.min(), tally.max()]
    };
    for order in orders {
        for (values, expected) in cases {
            assert_eq!(format!("{:?}", of(values, order)), format!("{expected:?}"), "{order:?}");
        }
        let [mean, variance, ..] = of([1.5e308, -1.5e308, 1.5e308], order);
        assert_near(mean / 0.5e308, 1.0, 1e-12);
        assert_eq!(variance, INF);
    }
}

#[test]
fn quantiles_are_within_one_percent_at_any_scale() {
    let mut stream = Stream::new(1, "values");
    let mut values: Vec<f64> = (0..2_000)
        .map(|n| [-1.0, 0.0, 1.0, 1.0][n % 4] * 10_f64.powf(stream.random_range(-30.0..30.0)))
        .collect();
    let mut histogram = Histogram::new();
    histogram.extend(values.iter().copied());
    values.sort_by(f64::total_cmp);
    for percent in 1..=100 {
        let exact = values[percent * 20 - 1];
        let found = histogram.quantile(percent as f64 / 100.0);
        assert_near(found, exact, exact.abs() * 0.010_001);
        let up_to = |limit: f64| values.partition_point(|&value| value <= limit) as f64 / 2_000.0;
        let bounds = up_to(exact)..=up_to(exact + exact.abs() * 0.021);
        assert!(bounds.contains(&histogram.share_up_to(exact)), "{percent}");
    }
    assert_eq!(histogram.quantile(0.0), values[0]);
}

#[test]
fn a_histogram_takes_any_value() {
    let mut histogram = Histogram::new();
    assert!(histogram.quantile(0.5).is_nan() && histogram.share_up_to(1.0).is_nan());
    histogram.record(3.0);
    assert_eq!([0.0, 0.5, 1.0].map(|share| histogram.quantile(share)), [3.0; 3]);
    assert!(histogram.quantile(1.5).is_nan());
    histogram.extend([f64::INFINITY, f64::NEG_INFINITY, 0.0, f64::INFINITY]);
    let quantiles = [0.2, 0.4, 0.8].map(|share| histogram.quantile(share));
    assert_eq!(quantiles, [f64::NEG_INFINITY, 0.0, f64::INFINITY]);
    assert_eq!(histogram.counts(&[f64::NEG_INFINITY, 0.0, 3.0, f64::INFINITY]), [1, 1, 1, 2, 0]);
    histogram.record(f64::NAN);
    assert!(histogram.quantile(0.5).is_nan() && histogram.count() == 6);
}
