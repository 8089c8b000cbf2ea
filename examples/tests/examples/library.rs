use crate::run;

/// The numbers of each line that ends in `columns` of them.
fn table(example: &str, columns: usize) -> Vec<Vec<f64>> {
    let numbers = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        words[words.len().checked_sub(columns)?..].iter().map(|word| word.parse().ok()).collect()
    };
    run(example, &[]).lines().filter_map(numbers).collect()
}

#[test]
fn signals_prints_the_pulse_and_the_ramp_beside_their_formulas() {
    let rows = table("signals", 5);
    assert_eq!(rows.len(), 31);
    assert!(rows.iter().all(|row| row[1] == row[2] && row[3] == row[4]), "{rows:?}");
    assert_eq!(rows[8], [8.0, 0.0, 0.0, 2.0, 2.0]);
    assert_eq!(rows[30], [30.0, 10.0, 10.0, 42.0, 42.0]);
}

#[test]
fn mm1_agrees_with_the_formulas() {
    let rows = table("mm1", 2);
    let theory: Vec<f64> = rows.iter().map(|row| row[1]).collect();
    assert_eq!(theory, [0.75, 0.75, 3.0, 2.25, 4.0, 3.0]);
    assert!(rows.iter().all(|row| (row[0] / row[1] - 1.0).abs() < 0.05), "{rows:?}");
}

#[test]
fn the_ball_lands_at_the_analytic_times() {
    let rows = table("bouncing_ball", 4);
    assert_eq!(rows.len(), 10);
    let fall = f64::sqrt(2.0 * 10.0 / 9.81);
    for row in rows {
        // The sum of the geometric series of flights.
        let expected = fall * (9.0 - 10.0 * 0.8_f64.powf(row[0]));
        assert!((row[1] - expected).abs() < 1e-5 && (row[2] - expected).abs() < 1e-6, "{row:?}");
    }
}
