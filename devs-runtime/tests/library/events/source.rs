use devs_runtime::Error;
use devs_runtime::events::{self, EventSource};
use devs_runtime::prelude::*;

use crate::sample::Sample;

pub fn bags(sim: &mut Simulation<EventSource<u32>>) -> Vec<(f64, Vec<u32>)> {
    std::iter::from_fn(|| Some((sim.step().unwrap()?, sim.output().value.to_vec()))).collect()
}

#[test]
fn equal_times_form_one_bag_at_exactly_that_time() {
    let sample = Sample::new("a.csv", "time,value\n0,1\n0.1,2\n0.3,3\n\n0.30,3\n3e-1,4\n");
    let mut sim = Simulation::new(EventSource::new(&sample.path)).unwrap();
    assert_eq!(bags(&mut sim), [(0.0, vec![1]), (0.1, vec![2]), (0.3, vec![3, 3, 4])]);
    assert!(format!("{:?}", sim.model()).ends_with("sent: 5 }"));
    let mut again = Simulation::new(sim.finish()).unwrap();
    assert_eq!(bags(&mut again).len(), 3);
}

#[test]
fn a_header_alone_sends_nothing() {
    let sample = Sample::new("a.csv", "time,value\n");
    assert_eq!(bags(&mut Simulation::new(EventSource::new(sample.file())).unwrap()), []);
}

coupled! {
    struct Plant(sample: &Sample) {
        components { orders: EventSource<u32> = EventSource::new(sample.file()) }
    }
}

#[test]
fn a_bad_row_ends_the_run_only_when_it_is_reached() {
    let sample = Sample::new("a.txt", "1 1\n2 2\n3 3\n4 x\n");
    let mut sim = Simulation::new(Plant::new(&sample)).unwrap();
    sim.run_until(1.5).unwrap();
    let Err(Error::Model { path, cause, .. }) = sim.run() else { panic!("the run went on") };
    assert_eq!(path, "orders");
    assert_eq!(cause.downcast_ref::<events::Error>().unwrap().line(), Some(4));
}

#[test]
fn every_row_before_a_bad_one_is_sent() {
    for bad in ["3 x", "4 x", "x 4", "0 4"] {
        let sample = Sample::new("a.txt", format!("1 1\n2 2\n3 3\n{bad}\n5 5\n"));
        let mut sim = Simulation::new(EventSource::<u32>::new(&sample.path)).unwrap();
        for row in 1..=3 {
            assert_eq!(sim.step().unwrap(), Some(f64::from(row)));
            assert_eq!(sim.output().value, [row]);
        }
        // The last bag may lack a row, so no run gets past its time.
        let error = sim.run_until(3.0).unwrap_err();
        assert!(error.to_string().contains("a.txt, line 4: "), "{error}");
    }
}

#[test]
fn an_event_before_the_start_is_an_error() {
    let sample = Sample::new("a.txt", "\n-1 1\n");
    let error = Simulation::new(Plant::new(&sample)).unwrap_err().to_string();
    assert!(
        error.ends_with("line 2: the time -1 lies before the start of the run, at 0"),
        "{error}"
    );
    let sim = Simulation::with_settings(Plant::new(&sample), Settings::new().start_time(-2.0));
    assert_eq!(sim.unwrap().next_time(), -1.0);
}

#[test]
fn a_source_that_was_stopped_midway_starts_afresh() {
    let sample = Sample::new("a.txt", "1 1\n2 2\n0 0\n3 3\n");
    let mut sim = Simulation::new(EventSource::new(sample.file().skip_backward_rows())).unwrap();
    sim.run_until(2.0).unwrap();
    let mut again = Simulation::new(sim.finish()).unwrap();
    assert_eq!((again.model().sent(), again.model().skipped()), (0, 0));
    assert_eq!(bags(&mut again), [(1.0, vec![1]), (2.0, vec![2]), (3.0, vec![3])]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_read_once_and_then_refused() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"# time [s]\n1 1\n").unwrap();
    drop(writer);
    let source = EventSource::new(format!("/dev/fd/{}", reader.as_raw_fd()));
    let mut sim = Simulation::new(source).unwrap();
    assert_eq!(bags(&mut sim), [(1.0, vec![1])]);
    let error = Simulation::new(sim.finish()).unwrap_err();
    assert!(error.to_string().ends_with("so it cannot start afresh"), "{error}");
}

#[cfg(feature = "snapshot")]
#[test]
fn a_branch_reads_on_from_its_snapshot_unless_the_past_has_changed() {
    let sample = Sample::new("a.txt", "1 1\n0 9\n2 2\n2 3\n3 4\n1 9\n4 5\n");
    let all = [(1.0, vec![1]), (2.0, vec![2, 3]), (3.0, vec![4]), (4.0, vec![5])];
    let mut sim = Simulation::new(EventSource::new(sample.file().skip_backward_rows())).unwrap();
    let first = sim.snapshot().unwrap();
    for done in 0..=all.len() {
        let mut branch = sim.snapshot().unwrap().branch();
        assert_eq!(bags(&mut branch), all[done..]);
        assert_eq!((branch.model().sent(), branch.model().skipped()), (5, 2));
        sim.step().unwrap();
    }
    std::fs::write(&sample.path, "1 7\n0 9\n2 2\n2 3\n").unwrap();
    let error = first.branch().run().unwrap_err().to_string();
    assert!(error.ends_with("have changed since"), "{error}");
}
