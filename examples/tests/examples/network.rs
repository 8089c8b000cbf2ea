use crate::run;

#[test]
fn the_pool_follows_the_load_and_loses_no_job() {
    let output = run("autoscale", &[]);
    let numbers = |line: &str| line.split_whitespace().map(|n| n.parse().unwrap()).collect();
    let rows: Vec<Vec<u32>> = output.lines().skip(1).map(numbers).collect();
    let at = |minute| rows.iter().find(|row| row[0] == minute).unwrap();
    // By Little's law, 1, 4 and 0.5 jobs a minute of 2 minutes each keep 2, 8 and 1 servers busy.
    // For a utilisation of at most 0.8, that takes 3, 10 and 2.
    assert_eq!([25, 55, 105].map(|minute| at(minute)[1]), [3, 10, 2]);
    // 30 + 120 + 30 jobs came, and the pool has closed.
    assert_eq!(at(135)[1..], [0, 0, 180]);
}

#[test]
fn the_three_simulators_keep_the_tank_filled() {
    // 20 litres less 2 a minute is 10 at minute 5. Each delivery comes 2.5 later and adds 16, which
    // lasts 8 minutes. At minute 20 there are 20 - 40 + 2 * 16 left.
    let expected = [
        "   5: 15 litres ordered, at a level of 10",
        " 7.5: 15 litres delivered, and 1 more for good custom",
        "  13: 15 litres ordered, at a level of 10",
        "15.5: 15 litres delivered, and 1 more for good custom",
        "  20: the level is 12",
    ];
    assert_eq!(run("federation", &[]).lines().collect::<Vec<_>>(), expected);
}
