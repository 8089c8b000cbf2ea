//! Clock times, dates, and rows that go back in time.

use std::time::Duration;

use devs_runtime::events::{EventFile, EventSource};
use devs_runtime::prelude::*;
use serde::Deserialize;

use crate::sample::{Sample, read, read_file, refusal};
use crate::source::bags;

const HOUR: Duration = Duration::from_secs(3600);

/// What becomes of the time `text`, which must be the same in every format.
#[track_caller]
fn time_of(text: &str, set: impl Fn(EventFile) -> EventFile) -> Result<f64, String> {
    let [csv, others @ ..] = [
        ("a.csv", format!("time;value\n{text};7\n")),
        ("a.txt", format!("{text} 7\n")),
        ("a.json", format!(r#"[{{"time": "{text}", "value": 7}}]"#)),
    ]
    .map(|(name, content)| {
        let sample = Sample::new(name, content);
        let events = read_file::<u8>(&set(sample.file()));
        events.map(|events| events[0].0).map_err(|error| error.reason().to_owned())
    });
    others.iter().for_each(|other| assert_eq!(*other, csv, "{text}"));
    csv
}

#[test]
fn clock_times_are_seconds() {
    for (text, seconds) in [
        ("08:00:05.5", 28_805.5),
        ("8:00:05,5", 28_805.5),
        ("08:30", 30_600.0),
        ("100:00:00", 360_000.0),
        ("-00:00:01.1", -1.1),
        ("00:00:10:000", 10.0),
        ("00:01:00:5", 60.005),
        ("0:0:1:002:003:004", 1.002_003_004),
        ("12:00:01 AM", 1.0),
        ("12:30 PM", 45_000.0),
        ("1:00pm", 46_800.0),
    ] {
        assert_eq!(time_of(text, |file| file), Ok(seconds), "{text}");
    }
    for text in ["08:60", "08:00:61", "08:00:", "13:00 PM", "0:0:0:1000", "08:00:05.x", "5:30.5"] {
        let error = time_of(text, |file| file).unwrap_err();
        assert!(error.starts_with(&format!("the time {text:?} ")), "{error}");
    }
    assert_eq!(read("a.csv", "time (mm:ss),value\n05:30.5,7"), [(330.5, 7)]);
    assert_eq!(read("a.csv", "time,value\nmm:ss,m\n05:30,7"), [(330.0, 7)]);
}

#[test]
fn a_file_keeps_to_one_kind_of_time() {
    let error = refusal::<u8>("a.csv", "time,value\n0,1\n0:05,1\n830.5,2");
    assert_eq!(error, "4: the time \"830.5\" is a number, but earlier ones are clock times");
}

#[test]
fn dates_count_from_the_origin_in_its_unit() {
    // 2024 is a leap year, so the first of March is 48 hours after the 28th of February.
    for (text, hours) in [
        ("2024-03-01", 48.0),
        ("2024-03-01T06:30", 54.5),
        ("2024-03-01 06:00:00.9", 54.000_25),
        ("2024/3/1 6:30", 54.5),
        ("20240301T063000", 54.5),
        ("2024-03-01 1:30 PM", 61.5),
        ("2024-03-01T24:00", 72.0),
        ("2024-02-27T23:00:00", -1.0),
    ] {
        assert_eq!(time_of(text, |file| file.origin("2024-02-28", HOUR)), Ok(hours), "{text}");
    }
    for (text, hours) in [
        ("2024-03-31T01:00:00+01:00", 0.0),
        ("2024-03-31T03:00:00+02:00", 1.0),
        ("2024-03-31 02:00:00 -05:30", 7.5),
        ("2024-03-31T02:00:00Z", 2.0),
        ("2024-03-31 02:00:00 UTC", 2.0),
    ] {
        let found = time_of(text, |file| file.origin("2024-03-31T00:00Z", HOUR));
        assert_eq!(found, Ok(hours), "{text}");
    }
}

#[test]
fn nothing_about_a_date_is_guessed() {
    let error = time_of("2024-03-01T06:30", |file| file).unwrap_err();
    assert!(error.ends_with("how long a unit of time is, with `origin`"), "{error}");
    for (text, origin, cause) in [
        ("01/02/2024 08:00", "2024-01-01", "never guessed; write the year first, or set `date_f"),
        ("01.02.24", "2024-01-01", "never guessed"),
        ("45352.25", "2024-01-01", "is no valid date in ISO 8601; `date_format` sets"),
        ("2024-02-30", "2024-01-01", "is no valid date"),
        ("2024-03-01T06:30Z", "2024-01-01", "has an offset from UTC, so `origin` needs one"),
        ("2024-03-01T06:30", "2024-01-01T00:00Z", "has no offset from UTC"),
        ("2024-03-01", "today", "the origin \"today\" is no valid date"),
    ] {
        let error = time_of(text, |file| file.origin(origin, HOUR)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    let error = time_of("2024-03-01", |file| file.origin("2024-03-01", Duration::ZERO));
    assert_eq!(error.unwrap_err(), "the unit of `origin` is zero");
}

#[test]
fn a_date_format_tells_the_day_from_the_month() {
    for (text, format, days) in [
        ("01/02/2024 12:00", "%d/%m/%Y %H:%M", 31.5),
        ("01/02/2024 12:00", "%m/%d/%Y %H:%M", 1.5),
        ("3 Jan 2024", "%d %b %Y", 2.0),
        ("20240105", "%Y%m%d", 4.0),
    ] {
        let found = time_of(text, |file| file.origin("2024-01-01", 24 * HOUR).date_format(format));
        assert_eq!(found, Ok(days), "{format}");
    }
}

#[test]
fn a_column_of_dates_goes_with_the_time_of_day() {
    let json = r#"[{"date": "2024-03-02", "time": "09:00", "value": 7}]"#;
    for (name, content) in [("a.csv", "Date,Time,Level\n2024-03-02,09:00,7"), ("a.json", json)] {
        assert!(refusal::<u8>(name, content).ends_with("with `origin`"));
        let sample = Sample::new(name, content);
        assert_eq!(read_file(&sample.file().origin("2024-03-01", HOUR)), Ok(vec![(33.0, 7)]));
    }
}

#[test]
fn the_day_is_found_under_other_names_and_in_its_own_format() {
    let json = r#"{"arrival_date": "02.03.2024", "arrival_time": "09:00", "value": 7}"#;
    for (name, content) in [
        ("a.csv", "Datum;Time;value\n02.03.2024;09:00;7"),
        ("a.csv", "arrival_date,arrival_time,value\n02.03.2024,9:00 AM,7"),
        ("a.jsonl", json),
    ] {
        assert!(refusal::<u8>(name, content).contains("never guessed"));
        let sample = Sample::new(name, content);
        let file = sample.file().origin("2024-03-01", HOUR).date_format("%d.%m.%Y");
        assert_eq!(read_file(&file), Ok(vec![(33.0, 7)]));
    }
    assert_eq!(read("a.csv", "data,time,value\nx,0:01,7"), [(60.0, 7)]);
}

#[test]
fn a_date_never_passes_for_another_time() {
    assert!(refusal::<u8>("a.csv", "date,value\n20240131,7").ends_with("with `origin`"));
    assert!(refusal::<u8>("a.jsonl", r#"{"date":20240131,"value":7}"#).ends_with("with `origin`"));
    assert_eq!(read("a.csv", "time,value\n20240131,7"), [(20_240_131.0, 7)]);
    let error = refusal::<u8>("a.csv", "date,hour,value\n2024-03-01,8,7");
    assert!(error.contains("both \"date\" and \"hour\" could be the time"), "{error}");
    let error = time_of("01/03/24", |file| file.origin("2024-03-01", HOUR).date_format("%d/%m/%Y"));
    assert!(error.unwrap_err().ends_with("has `%y`"));
}

#[test]
fn a_field_for_the_time_takes_it_as_a_number_or_as_text() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Stamped<T> {
        time: T,
    }
    for (name, content) in [("a.csv", "time\n0:01"), ("a.jsonl", r#"{"time": "0:01"}"#)] {
        assert_eq!(read(name, content), [(60.0, Stamped { time: 60.0 })]);
        assert_eq!(read(name, content), [(60.0, Stamped { time: "0:01".to_owned() })]);
    }
}

#[test]
fn rows_that_go_back_can_be_skipped_and_counted() {
    let content = "00:00:10:000 1\n00:00:30:000 2\n00:00:20:000 3\n0:0:25:0 4\n00:00:30:000 5\n";
    assert_eq!(refusal::<u32>("a.txt", content), "3: time goes backwards, from 30 to 20");
    let sample = Sample::new("a.txt", content);
    let mut sim = Simulation::new(EventSource::new(sample.file().skip_backward_rows())).unwrap();
    assert_eq!(bags(&mut sim), [(10.0, vec![1]), (30.0, vec![2, 5])]);
    assert_eq!((sim.model().sent(), sim.model().skipped()), (3, 2));
}

#[test]
fn grouped_thousands_are_not_skipped_as_going_back() {
    let skipping = |rows: &str| {
        let sample = Sample::new("a.tsv", format!("time\tvalue\n{rows}"));
        read_file::<u8>(&sample.file().skip_backward_rows())
    };
    assert!(skipping("950\t1\n2.000\t2").unwrap_err().reason().ends_with("set the decimal mark"));
    assert_eq!(skipping("950.000\t1\n2.000\t2"), Ok(vec![(950.0, 1)]));
}
