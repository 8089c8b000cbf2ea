use devs_runtime::queueing::rand::Rng;
use devs_runtime::queueing::{Stream, Tally, TimeWeighted};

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
