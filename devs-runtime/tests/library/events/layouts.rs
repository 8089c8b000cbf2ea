//! The header is the line that the rows bear out, whatever else mentions time.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::sample::{Sample, read, read_file, refusal};

const EVENTS: [(f64, f64); 2] = [(10.0, 250.0), (20.0, 300.0)];

#[track_caller]
fn assert_tops(names: &[&str], tops: &[&str], rows: &str) {
    for (name, top) in names.iter().flat_map(|name| tops.iter().map(move |top| (name, top))) {
        let found = read_file(&Sample::new(name, format!("{top}\n{rows}")).file());
        assert_eq!(found, Ok(EVENTS.to_vec()), "{top:?} in {name}");
    }
}

#[test]
fn a_remark_or_a_title_that_mentions_time_is_no_header() {
    let tops = [
        "# time, in minutes\ntime,value",
        "time,value\n# time, in minutes",
        "# time\n#time;s\n\ntime,value",
        "Logger,X200\nTime,08:00\n\ntime,value",
        "Time,08:00\nRate,10\n2024,,\ntime,value",
        "Time,08:00\n# time,value",
        "Time\n\ntimestamp,value",
        "Date,Site\n2024-05-01,Plant A\n2024-05-02,Plant B\n\ntime,value",
        "Time,Operator\n08:00,Ann\n\ntime,value",
        "Run,Time,Operator\n1,08:00,Ann\n\ntime,value",
        "12:30 export\ntime,value",
        "timestamp,level\n# time, minutes",
        "Date\n# time,value",
        "Date,Site\n2024-05-01,Plant A\n# time,value",
        "[Data]\ntime,value",
    ];
    assert_tops(&["a.csv", "a.txt"], &tops, "10,250\n20,300\n");
}

#[test]
fn a_title_may_look_like_timed_data() {
    for title in [
        "08:00 start\n09:00 end",
        "2024-05-01\n12:30",
        "Start time,Run\n08:00,1",
        "Date,Site\n2024-05-01,A\n2024-05-02,B",
        "Site,Seconds\nA,35\nB,36",
    ] {
        for name in ["a.csv", "a.txt"] {
            for header in ["time,value", "# time,value", "#time,value"] {
                assert_tops(&[name], &[&format!("{title}\n{header}")], "10,250\n20,300\n");
                assert_eq!(read::<u8>(name, format!("{title}\n{header}\n")), [], "{title}");
            }
            assert_eq!(read(name, format!("{title}\ntime,1,2\n0,5,6")), [(0.0, (5, 6))], "{title}");
        }
    }
    assert_eq!(read("a.csv", "clock,x\n0:01,7\n# time, in seconds"), [(60.0, 7)]);
    assert_eq!(read("a.csv", "clock,value\n0:01,7\n# time,value"), [(60.0, 7)]);
}

#[test]
fn words_stay_words_under_any_remark() {
    let tops = [
        "# time",
        "# time [s]",
        "#time (s)\n#made today",
        "# time, value",
        "# time; value",
        "# time\tvalue",
        "Time [s]",
        "Time, in minutes",
        "arrival time",
        "timestamp level\ns m",
        "Date,2024-05-01\ntime value",
        "2024-05-01 Plant A\ntime value",
    ];
    assert_tops(&["a.txt"], &tops, "10 250\n20 300\n");
    assert_eq!(read("a.txt", "# time, value\n0,5 250\n"), [(0.5, 250)]);
    assert_eq!(read("a.txt", "# time [s]\n10 250\n"), [(10.0, ())]);
}

#[test]
fn two_numbers_never_become_one_time() {
    for (name, content, expected) in [
        ("a.csv", "# time [s]\n10 250\n", "2: expected one time, but found \"10 250\""),
        ("a.txt", "# time [s]\n1\n10 250\n", "3: expected one time"),
        ("a.txt", "time [s]\n10 250\n", "2: \"10 250\" could be one time, or a time and a value"),
    ] {
        let error = refusal::<()>(name, content);
        assert!(error.starts_with(expected), "{error}");
    }
    assert!(refusal::<()>("a.tsv", "# time [s]\n10\t250").starts_with("2: expected a header"));
    assert_eq!(read("a.csv", "time\n10 250\n"), [(10_250.0, ())]);
}

#[test]
fn numpys_header_is_one() {
    for top in ["# time,x", "#time,x", "# time, in s\n# time,x", "# time,x\n# time, in s", "# t,x"]
    {
        for name in ["a.csv", "a.txt"] {
            let found = read(name, format!("{top}\n1.0e+01,2.5e+02\n"));
            assert_eq!(found, [(10.0, BTreeMap::from([("x".to_owned(), 250)]))], "{top}");
        }
    }
    assert!(refusal::<u8>("a.csv", "# time,x\n#N/A,1\n2,3").starts_with("2: the time \"#N/A\""));
}

#[test]
fn a_file_may_end_in_its_header() {
    for top in ["", "Log\n", "2024,,\n", "Date,2024-05-01\n"] {
        for header in ["time,value", "# time,value", "time value", "time,value\ns,m"] {
            assert_eq!(read::<u8>("a.txt", format!("{top}{header}\n")), [], "{top}{header}");
        }
    }
    assert!(refusal::<u8>("a.csv", "time,value\nx,1\n# time,value").starts_with("2: the time"));
}

#[test]
fn a_row_of_units_is_passed_over() {
    let tops =
        ["s,m", "[min],[m³/h]", "(sec),", "hh:mm:ss,°C", ",m", "-,-", "seconds,1", "TS,V\n,Avg"];
    let tops = tops.map(|units| format!("time,value\n{units}"));
    assert_tops(&["a.csv", "a.txt"], &tops.each_ref().map(String::as_str), "10,250\n20,300\n");
    assert_eq!(read("a.tsv", "level\ttime\nm\ts\n7\t1\n"), [(1.0, 7)]);
}

#[test]
fn a_bad_first_row_is_not_taken_for_units_or_a_title() {
    for row in [",250", "NA,NA", ",NA", "s,250", "ten,many", "Time in s,Level", "1O,250"] {
        let error = refusal::<f64>("a.csv", format!("time,value\n{row}\n20,300\n"));
        assert!(error.starts_with("2: the time "), "{row} gave {error}");
    }
    assert!(refusal::<String>("a.csv", "time,value\n,flour\n2,salt").starts_with("2: the time"));
    assert!(refusal::<u8>("a.csv", "time,value\n1,2\ns,m").starts_with("3: the time \"s\""));
}

#[test]
fn a_second_header_or_a_footer_loses_no_rows() {
    assert_eq!(read::<u8>("a.csv", "clock,x\n8:00,1\n# time,value\n9:00,2").len(), 2);
    for (content, line) in [
        ("time,value\n08:00,1\ntime,value\n09:00,2", 3),
        ("clock,value\n08:00,1\n09:00,2\nclock,value\n10:00,3", 4),
        ("clock,value\n08:00,1\nEnd time,17:00", 3),
    ] {
        assert!(refusal::<u8>("a.csv", content).starts_with(&format!("{line}: the time")));
    }
}

#[test]
fn the_time_goes_by_its_usual_names() {
    let names = [
        "timestamp",
        "Time Stamp",
        "arrival_time",
        "simTime",
        "t",
        "t [s]",
        "time_ms",
        "Seconds",
        "Time of arrival",
        "pickup_datetime",
    ];
    for name in names {
        assert_eq!(read("a.csv", format!("value,{name}\n250,10\n300,20")), EVENTS, "{name}");
        assert_eq!(read("a.jsonl", format!("{{\"{name}\":10,\"value\":250}}")), EVENTS[..1]);
    }
    assert_eq!(read("a.csv", "timestamp,time,value\n99,10,250"), EVENTS[..1]);
    assert_eq!(read("a.csv", "T,timestamp\n250,10"), EVENTS[..1]);
    assert_eq!(read("a.csv", "service_time,arrival_time\n250,10"), EVENTS[..1]);
    // A duration is not the time of an event.
    let error = refusal::<u8>("a.csv", "id,service_time\n1,5");
    assert!(
        error.starts_with("1: expected a header") && error.contains("`time_column`"),
        "{error}"
    );
}

#[test]
fn where_two_columns_fit_the_user_chooses() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Stay {
        start_time: u8,
        end_time: u8,
    }
    for (name, content) in
        [("a.csv", "start_time,end_time\n1,5"), ("a.jsonl", r#"{"start_time":1,"end_time":5}"#)]
    {
        let error = refusal::<Stay>(name, content);
        assert!(error.ends_with("could be the time; choose one with `time_column`"), "{error}");
        let sample = Sample::new(name, content);
        let found = read_file(&sample.file().time_column("End Time"));
        assert_eq!(found, Ok(vec![(5.0, Stay { start_time: 1, end_time: 5 })]));
        let error = read_file::<Stay>(&sample.file().time_column("when")).unwrap_err();
        assert!(error.reason().contains("`when`"), "{error}");
    }
    let sample = Sample::new("a.csv", "time,Zeit\n250,10");
    assert_eq!(read_file(&sample.file().time_column("Zeit")), Ok(EVENTS[..1].to_vec()));
    let sample = Sample::new("a.csv", "time (s),time (min)\n600,10");
    assert_eq!(read_file(&sample.file().time_column("time (min)")), Ok(vec![(10.0, 600)]));
}
