//! The example `sweep`. Those that need MPI are run by `.ci/mpi`.

use crate::run;

#[test]
fn sweep_agrees_with_the_formula_for_mm1() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("summary.csv");
    let printed = run("sweep", &[file.to_str().unwrap()]);
    let rows: Vec<Vec<f64>> = printed
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().filter_map(|word| word.parse().ok()).collect())
        .collect();
    assert_eq!(rows.len(), 4);
    for (row, expected) in rows.iter().zip([1.25, 1.667, 2.5, 5.0]) {
        let &[_, mean, half_width, theory] = &row[..] else { panic!("{printed}") };
        assert_eq!(theory, expected);
        assert!((mean - theory).abs() < 2.0 * half_width && half_width < 0.1 * mean, "{printed}");
    }
    let summary = std::fs::read_to_string(file).unwrap();
    assert_eq!(summary.lines().count(), 1 + 4 * 2);
    assert!(summary.contains("\n3,0.8,turnaround,20,0,"), "{summary}");
}
