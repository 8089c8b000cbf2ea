use clap::Parser;
use devs_runtime::Simulation;

use crate::{Arguments, Folder, Wall};

#[test]
fn a_series_holds_the_quantities_of_the_chosen_models() {
    let folder = Folder::new();
    folder.run("--series @run.csv --only left --until 1.5").1.unwrap();
    let rows = "0,left,ticks,0\n1,left,ticks,0\n1,left,ticks,1\n1.5,left,ticks,1\n";
    assert_eq!(folder.read("run.csv"), format!("time,model,quantity,value\n{rows}"));
    let error = folder.run("--trace @run.csv --series @run.html").1.unwrap_err();
    assert!(error.to_string().contains("in .csv or .tsv"), "{error}");
    assert!(folder.read("run.csv").ends_with(rows));
}

#[test]
fn json_values_need_a_program_that_allows_them() {
    let (folder, line) = (Folder::new(), "--trace @run.jsonl --json-values --until 1");
    let error = folder.run(line).1.unwrap_err();
    assert!(error.to_string().contains("`runner.session(sim).serializable().run()`"), "{error}");
    let Arguments { runner, .. } = Arguments::parse_from(folder.arguments(line));
    let session = runner.session(Simulation::new(Wall::new(7)).unwrap());
    session.serializable().try_run().1.unwrap();
    assert!(folder.read("run.jsonl").contains(r#""state":{"ticks":8,"times_shown":0}"#));
}
