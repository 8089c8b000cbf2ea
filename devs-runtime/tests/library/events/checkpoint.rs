use devs_runtime::checkpoint::Checkpoint;
use devs_runtime::events::EventSource;
use devs_runtime::prelude::*;

use crate::sample::Sample;
use crate::source::bags;

const CONTENT: &str = "time;value\n0,5;1\n2;2\n2;3\n4,125;4\n";

fn after(steps: usize) -> Checkpoint {
    let sample = Sample::new("a.csv", CONTENT);
    let mut sim = Simulation::new(EventSource::<u32>::new(&sample.path)).unwrap();
    sim.run_steps(steps as u64).unwrap();
    sim.checkpoint().unwrap()
}

fn rest(checkpoint: &Checkpoint, content: &str) -> Result<Vec<(f64, Vec<u32>)>, String> {
    let sample = Sample::new("moved.csv", content);
    let sim = Simulation::restore(EventSource::new(&sample.path), checkpoint);
    sim.map(|mut sim| bags(&mut sim)).map_err(|error| error.to_string())
}

#[test]
fn a_source_goes_on_where_it_was_saved() {
    let all = [(0.5, vec![1]), (2.0, vec![2, 3]), (4.125, vec![4])];
    for steps in 0..=3 {
        assert_eq!(rest(&after(steps), CONTENT).unwrap(), all[steps..]);
    }
}

#[test]
fn only_what_has_not_been_read_may_change() {
    let checkpoint = after(1);
    let later = CONTENT.replace("4,125;4", "9;9").replace('\n', "\r\n");
    assert_eq!(rest(&checkpoint, &later).unwrap(), [(2.0, vec![2, 3]), (9.0, vec![9])]);
    for changed in [&CONTENT.replace(";1", ";7"), &CONTENT.replace(";3", ";7"), "time;value\n"] {
        let error = rest(&checkpoint, changed).unwrap_err();
        assert!(
            error.ends_with("moved.csv: the events that the saved run had read have changed since")
        );
    }
}

#[test]
fn a_bad_row_that_lies_ahead_still_ends_the_restored_run() {
    let sample = Sample::new("a.txt", "1 1\n2 2\n3 x\n");
    let source = || EventSource::<u32>::new(&sample.path);
    for steps in 0..=2 {
        let mut sim = Simulation::new(source()).unwrap();
        sim.run_steps(steps).unwrap();
        let mut sim = Simulation::restore(source(), &sim.checkpoint().unwrap()).unwrap();
        assert!(sim.run().unwrap_err().to_string().contains("line 3: "));
        assert_eq!(sim.model().sent(), 2);
    }
}

#[test]
fn a_position_in_an_array_survives_other_line_ends_and_keeps_the_count_of_skipped_rows() {
    let content =
        "[{\"t\": 2,\n\"value\": 1},\n{\"t\": 1, \"value\": 2}, {\"t\": 3, \"value\": 3}]";
    let [before, after] =
        [content, &content.replace('\n', "\r\n")].map(|text| Sample::new("a.json", text));
    let source = |sample: &Sample| EventSource::new(sample.file().skip_backward_rows());
    let mut sim = Simulation::new(source(&before)).unwrap();
    sim.step().unwrap();
    let mut sim = Simulation::restore(source(&after), &sim.checkpoint().unwrap()).unwrap();
    assert_eq!((bags(&mut sim), sim.model().skipped()), (vec![(3.0, vec![3])], 1));
}

/// The file was saved from `after(1)`, and is never written again.
#[test]
fn a_position_of_format_version_1_opens() {
    let checkpoint = serde_json::from_str(include_str!("position-1.json")).unwrap();
    assert_eq!(rest(&checkpoint, CONTENT).unwrap(), [(2.0, vec![2, 3]), (4.125, vec![4])]);
}
