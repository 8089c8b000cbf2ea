use devs_runtime::experiments::{Experiment, Results};

fn results() -> Results {
    let experiment = Experiment::sweep(["-1.5", "=A1, \"x\""]).parameter("@kind", |&kind| kind);
    let results = experiment.replications(2).confidence(0.5).run(|_, replication| {
        if (replication.point(), replication.index()) == (1, 0) {
            return Err("-two\nlines".into());
        }
        replication.record("+gain", replication.index() as f64 * 2.0 - 1.0);
        Ok(())
    });
    results.unwrap()
}

fn rows(file: &[u8]) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(file);
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

#[test]
fn the_summary_has_a_row_for_each_point_and_measure() {
    let mut file = Vec::new();
    results().write_summary(&mut file).unwrap();
    let [heading, both, one] = &rows(&file)[..] else { panic!("three rows") };
    let expected = "point,'@kind,measure,count,failed,mean,standard_deviation,confidence,low,high";
    assert_eq!(heading.join(","), expected);
    assert_eq!(both[..8], ["0", "-1.5", "'+gain", "2", "0", "0.0", "1.4142135623730951", "0.5"]);
    // With one degree of freedom, the quartiles of t are -1 and 1.
    assert!((both[8].parse::<f64>().unwrap() + 1.0).abs() < 1e-9);
    assert!((both[9].parse::<f64>().unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(*one, ["1", "'=A1, \"x\"", "'+gain", "1", "1", "1.0", "", "0.5", "", ""]);
}

#[test]
fn every_replication_has_a_row_with_its_values_or_its_error() {
    let (results, mut file) = (results(), Vec::new());
    results.write_replications(&mut file).unwrap();
    let rows = rows(&file);
    assert_eq!(rows.len(), 5);
    assert_eq!(rows[0], ["point", "'@kind", "replication", "seed", "'+gain", "error"]);
    assert_eq!(rows[1][4..], ["-1.0", ""]);
    let seed = format!("{:#018x}", results.failures()[0].seed);
    assert_eq!(rows[3], ["1", "'=A1, \"x\"", "0", &seed, "", "'-two\nlines"]);
}

#[test]
fn a_full_disk_is_an_error() {
    assert!(results().write_summary(&mut [0; 8][..]).is_err());
    assert!(results().write_replications(&mut [0; 8][..]).is_err());
}

#[test]
fn a_summary_counts_the_failures_even_if_nothing_was_measured() {
    let (results, mut file) = (Experiment::new().run(|(), _| Err("no".into())), Vec::new());
    results.unwrap().write_summary(&mut file).unwrap();
    assert_eq!(rows(&file)[1..], [["0", "", "0", "10", "", "", "0.95", "", ""]]);
}

#[test]
fn no_two_columns_share_a_name() {
    let experiment = Experiment::new().parameter("mean", |()| 1).parameter("load", |()| 2);
    let results = experiment.run(|(), replication| {
        replication.record("error", 3.0);
        replication.record("load", 4.0);
        Ok(())
    });
    let (results, mut summary, mut all) = (results.unwrap(), Vec::new(), Vec::new());
    results.write_summary(&mut summary).unwrap();
    results.write_replications(&mut all).unwrap();
    assert_eq!(rows(&summary)[0][..7].join(","), "point,mean_,load,measure,count,failed,mean");
    assert_eq!(rows(&all)[0].join(","), "point,mean,load,replication,seed,error_,load_,error");
}
