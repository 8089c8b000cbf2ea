//! A row that is bad, or could mean two things, is an error with its line and cause.

use devs_runtime::events::{EventFile, LINE_LIMIT};
use proptest::prelude::*;

use crate::sample::{Sample, read, read_file, refusal};

/// Each case is the content of a file, and a part of its error that starts with the line.
#[track_caller]
fn assert_refused(name: &str, cases: &[(&str, &str)]) {
    for (content, expected) in cases {
        let error = refusal::<f64>(name, content);
        assert!(error.starts_with(expected), "{content:?} gave {error}");
    }
}

#[test]
fn bad_csv_rows() {
    assert_refused(
        "a.csv",
        &[
            ("Title\r\n\r\ntime,value\r\n2,1\r\n\r\n1,1", "6: time goes backwards, from 2 to 1"),
            ("time,value\n1,12x", "2: column \"value\": expected a number, but found \"12x\""),
            ("time,value\n1,", "2: column \"value\": expected a number, but found nothing"),
            ("time,value\n1,1e999", "2: column \"value\": expected a number that fits `f64`"),
            ("time,value\nNaN,1", "2: the time \"NaN\" is no finite number"),
            ("time,value\n1e999,1", "2: the time \"1e999\" is no finite number"),
            ("time,value\n#N/A,1", "2: the time \"#N/A\" is no finite number"),
            ("time,value\n1,2\nTotal,2", "3: the time \"Total\" is no finite number"),
            ("time,value\n1", "2: the header has 2 columns, but this row has 1"),
            ("time,value,\n1,2,5", "2: the header has 2 columns, but this row has 3"),
            ("time,value\n1,\"2\n3,4\n", "2: a quote is never closed"),
            ("time,value\n1,\"2\"5", "2: text after a closing quote"),
            ("time,a,b\n1,2,3", "2: the header has no column `value`"),
        ],
    );
}

#[test]
fn bad_headers() {
    assert_refused(
        "a.csv",
        &[
            ("", "0: expected a header with a column `time`"),
            ("0,1\n1,2", "1: expected a header"),
            ("0,1\ntime,value\n1,2", "1: expected a header"),
            ("Title\nwhen,value\n1,2", "2: expected a header"),
            ("time,Time,value\n1,2,3", "1: the header has two columns `time`"),
        ],
    );
}

#[test]
fn numbers_in_doubt() {
    assert_refused(
        "a.csv",
        &[
            ("time;value\n1;1.250", "2: column \"value\": \"1.250\" could be 1.250 or 1250"),
            ("time,value\n1,\"1,250\"", "2: column \"value\": \"1,250\" could be 1250 or 1.250"),
            ("time;value\n1;1.250\n2;2,5", "2: column \"value\": \"1.250\" could be"),
            ("time;value\n0,5;1.250", "2: column \"value\": \"1.250\" could be"),
            ("time;value\n0,5;1\n1.5;1", "3: column \"time\": \"1.5\" needs a decimal point, but"),
            ("time,value\n1,1.2.3", "2: column \"value\": expected a number"),
            ("time,value\n1,1 2", "2: column \"value\": expected a number"),
        ],
    );
    assert!(refusal::<u8>("a.csv", "time,value\n1,2.5").contains("a whole number that fits `u8`"));
    assert!(refusal::<u8>("a.csv", "time,value\n1,256").contains("a whole number that fits `u8`"));
}

#[test]
fn grouped_thousands_never_pass_for_small_numbers() {
    for (rows, line) in [
        ("950 2.000 15.000", 3),
        ("2.000 15.000 950", 2),
        ("0 2.000", 3),
        ("950 2.500", 3),
        ("5 1.125 2.000", 3),
    ] {
        let rows: String = rows.split(' ').map(|value| format!("0\t{value}\n")).collect();
        let tabs = format!("time\tvalue\n{rows}");
        for content in [&tabs, &tabs.replace('\t', "|"), &tabs.replace('\t', ";").replace('.', ",")]
        {
            let error = refusal::<f64>("a.csv", content);
            assert!(
                error.starts_with(&format!("{line}: ")) && error.ends_with("decimal mark"),
                "{error}"
            );
        }
    }
    let doubt = "\"2.000\" could be 2 or 2000; set the decimal mark";
    assert!(refusal::<u32>("a.tsv", "time\tvalue\n0\t2.000\n1\t15.000").ends_with(doubt));
    assert!(refusal::<u32>("a.tsv", "time\tvalue\n0\t2.000\n1,5\t950").ends_with(doubt));
    assert!(refusal::<u32>("a.txt", "0 950\n1 2.000").ends_with(doubt));
    assert!(refusal::<f64>("a.txt", "0\t950\n1\t2.000").ends_with(doubt));
}

#[test]
fn bad_text_lines() {
    assert_refused(
        "a.txt",
        &[
            ("O.5 1\n1 2", "1: expected a time and a value, but found \"O.5 1\""),
            ("00:00:1O 1", "1: the time \"00:00:1O\" is no valid clock time"),
            ("1 2\n3", "2: expected one value after the time, but found nothing"),
            ("1 2 345", "1: expected one value after the time, but found \"2 345\""),
        ],
    );
    assert!(refusal::<(u8, u8)>("a.txt", "1 2 3 4").starts_with("1: invalid length 3"));
}

#[test]
fn bad_json_lines() {
    assert_refused(
        "a.jsonl",
        &[
            ("\n\n{\"time\":1,\"value\":", "3: invalid JSON at column 18: EOF"),
            ("[1, 2]", "1: invalid type: sequence, expected one object on each line"),
            (r#"{"value":1}"#, "1: the object has no key `time`"),
            (r#"{"time":1}"#, "1: missing field `value`"),
            (r#"{"time":"1","value":1}"#, "1: the time \"1\" is no JSON number"),
            (r#"{"time":1,"TIME":2,"value":1}"#, "1: the key \"time\" comes twice"),
            (r#"{"time":1,"value":"x"}"#, "1: invalid type: string \"x\", expected f64"),
        ],
    );
}

#[test]
fn bad_encodings() {
    let refusal = refusal::<String>;
    assert!(refusal("a.txt", &b"1 \xc3\xa9\n2 \xe9"[..]).starts_with("2: invalid UTF-8"));
    assert!(
        refusal("a.txt", b"1 \xe9\n2 \xc3\xa9").starts_with("2: this line is UTF-8, but line 1")
    );
    assert!(
        refusal("a.txt", b"\xff\xfe1\0 \0a\0\n\x002\0 \0\0\xd8").starts_with("2: invalid UTF-16LE")
    );
    for word in ["café", "größe", "Łódź", "μ", "5 €", "œuf", "日"] {
        let mixed = [b"1 \xb0 ", word.as_bytes()].concat();
        assert!(
            crate::sample::refusal::<String>("a.txt", mixed).contains("set its encoding"),
            "{word}"
        );
    }
    assert!(refusal("a.csv", b"PK\x03\x04\x14\0\0").starts_with("1: a NUL character"));
}

#[test]
fn lines_and_rows_have_a_limit() {
    let line = |len: usize| format!("1 {}\n", "x".repeat(len - 2));
    assert_eq!(read::<String>("a.txt", line(LINE_LIMIT)).len(), 1);
    assert!(refusal::<String>("a.txt", line(LINE_LIMIT + 1)).starts_with("1: the line is longer"));
    let open_quote = format!("time,value\n1,\"{}", line(1024).repeat(1025));
    assert!(refusal::<String>("a.csv", open_quote).starts_with("2: a quote is not closed within"));
}

#[test]
fn an_error_names_the_file_and_ends_the_events() {
    let error = EventFile::new("missing.csv").events::<f64>().unwrap_err();
    assert!(error.to_string().starts_with("missing.csv: ") && error.line().is_none());
    let sample = Sample::new("a.txt", "1 x\n2 3\n");
    let events: Vec<_> = sample.file().events::<f64>().unwrap().collect();
    let [Err(error)] = &events[..] else { panic!("{events:?}") };
    assert!(error.to_string().ends_with("a.txt, line 1: expected a number, but found \"x\""));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_ordered_events_or_a_line_of_the_file(
        header in "(time,value\n|value;time\n|)",
        rows in "[0-3,;.e\"# \t\né\u{a0}\u{feff}-]{0,24}",
    ) {
        let content = header + &rows;
        match read_file::<serde_json::Value>(&Sample::new("a", &content).file()) {
            Ok(events) => prop_assert!(events.is_sorted_by_key(|(time, _)| *time)),
            Err(error) => prop_assert!(error.line().unwrap() <= content.lines().count() as u64),
        }
    }
}
