use std::{fmt, fs, io};

use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};

use crate::support::{Court, Script, traced};

const FORMATS: [Format; 3] = [Format::CSV, Format::JsonLines, Format::Vcd];

fn write_to(writer: impl io::Write, format: Format, numbers: &[i32]) -> Result<(), Error> {
    let mut sim =
        Simulation::new(Court::new(numbers))?.observe(Trace::new(writer, format).unwrap());
    sim.run()?;
    sim.close().map(drop)
}

#[test]
fn a_disk_that_is_one_byte_short_is_an_error() {
    for format in FORMATS {
        let mut disk = vec![0; traced(Court::new(&[1, 2]), format).len()];
        write_to(&mut disk[..], format, &[1, 2]).unwrap();
        let error = write_to(&mut disk[1..], format, &[1, 2]).unwrap_err();
        assert!(error.to_string().contains("cannot write the trace"), "{error}");
    }
}

#[test]
fn a_closed_pipe_is_an_error_that_keeps_its_kind() {
    for format in FORMATS {
        let (_, writer) = io::pipe().unwrap();
        let error = write_to(writer, format, &[7; 500]).unwrap_err();
        assert!(error.time() < 500.0 || format == Format::Vcd, "the run goes on: {error}");
        let Error::Environment { cause, .. } = error else { panic!("{error}") };
        assert_eq!(cause.downcast::<io::Error>().unwrap().kind(), io::ErrorKind::BrokenPipe);
    }
}

#[test]
fn a_trace_that_is_only_dropped_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in ["a.CSV", "a.jsonl", "a.vcd"].into_iter().zip(FORMATS) {
        let file = folder.path().join(name);
        let trace = Trace::create(&file).unwrap();
        Simulation::new(Court::new(&[1])).unwrap().observe(trace).run().unwrap();
        assert_eq!(fs::read_to_string(file).unwrap(), traced(Court::new(&[1]), format));
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_bad_request_names_its_cause_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("notes.txt");
    fs::write(&file, "precious").unwrap();
    let message = |outcome: io::Result<Trace>| outcome.unwrap_err().to_string();
    assert!(message(Trace::create(&file)).contains("notes.txt` names no trace format"));
    let quote = Format::Csv { separator: '"' };
    assert!(message(Trace::create_as(&file, quote)).contains("cannot separate columns"));
    assert!(message(Trace::create(folder.path().join("no/a.csv"))).contains("no/a.csv`: "));
    assert_eq!(fs::read_to_string(file).unwrap(), "precious");
}

#[test]
fn a_failing_debug_impl_is_an_error() {
    #[derive(Clone)]
    struct Shy;

    impl fmt::Debug for Shy {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }

    for format in FORMATS {
        let trace = Trace::new(io::sink(), format).unwrap();
        let error = Simulation::new(Script::of([Shy])).unwrap().observe(trace).run().unwrap_err();
        assert!(error.to_string().ends_with("a `Debug` impl failed"), "{error}");
    }
}
