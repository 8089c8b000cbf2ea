//! The page stays behind, for `.ci/browser` to open in Chromium.

use std::path::Path;

use devs_runtime::experiments::{Experiment, Results};

fn page(results: &Results) -> String {
    let mut bytes = Vec::new();
    results.write_report(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_grid_has_a_line_for_each_value_of_its_narrower_parameter() {
    let grid = [1, 2].into_iter().flat_map(|tills| [2, 4, 6, 8].map(|load| (tills, load)));
    let experiment =
        Experiment::sweep(grid).parameter("tills", |it| it.0).parameter("load", |it| it.1);
    let results = experiment.replications(3).run(|&(tills, load), replication| {
        let noise = replication.index() as f64 - 1.0;
        replication.record("wait", f64::from(load * load / tills) + noise);
        replication.record("served", f64::from(load * tills) + noise / 2.0);
        Ok(())
    });
    let page = page(&results.unwrap());
    // With two degrees of freedom t is 4.302653, and the standard error is 1 / √3.
    assert!(page.contains("<tr><td>1<td>1<td>4<td>3<td>16<td>13.5159<td>18.4841"));
    assert_eq!((page.matches("\"interval\"").count(), page.matches("\"join\"").count()), (16, 12));
    assert!(page.contains(">load</text>") && page.contains("</i> tills 2</span>"));
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("experiment.html"), page).unwrap();
}

#[test]
fn text_stays_text_and_failures_are_told() {
    let experiment = Experiment::sweep(["<b>", "x"]).parameter("<b>name", |it| *it).replications(1);
    let results = experiment.run(|&point, replication| {
        replication.record("<b>measure", 1.0);
        if point == "x" { Err("<b>cause".into()) } else { Ok(()) }
    });
    let page = page(&results.unwrap());
    assert!(!page.contains("<b>") && !page.contains("NaN") && !page.contains("\"interval\""));
    assert!(page.contains("1 of 2 replications failed") && page.contains("&lt;b>cause"));
}
