//! JSON as programs export it.

use std::collections::BTreeMap;

use devs_runtime::events::LINE_LIMIT;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::sample::{Sample, read, refusal};

#[derive(Debug, PartialEq, Deserialize)]
struct Order {
    item_count: u8,
    note: Option<String>,
}

#[test]
fn keys_may_be_spelt_as_headers_may() {
    let order = |note: &str| [(1.0, Order { item_count: 3, note: Some(note.into()) })];
    for line in [
        r#"{"Time": 1, "Item Count": 3, "Note": "a"}"#,
        r#"{"time": 1, "VALUE": {"itemCount": 3, "NOTE": "a"}}"#,
        r#"{"time": 1, "item_count": 3, "Note": "b", "note": "a"}"#,
    ] {
        assert_eq!(read("a.jsonl", line), order("a"));
    }
    let twice = r#"{"time": 1, "item_count": 3, "Note": "a", "NOTE": "b"}"#;
    assert_eq!(refusal::<Order>("a.jsonl", twice), "1: duplicate field `note`");
}

#[test]
fn a_float_without_a_fraction_is_an_integer_at_any_depth() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Plain {
        Pair(i8, u8),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Batch { size: u8 },
    }
    let line = |value: &str| format!(r#"{{"time": 1, "value": {value}}}"#);
    assert_eq!(read("a.jsonl", line("3.0")), [(1.0, 3_u8)]);
    let map = BTreeMap::from([(7_u8, vec![Some(300_u16)])]);
    assert_eq!(read("a.jsonl", line(r#"{"7": [3e2]}"#)), [(1.0, map)]);
    assert_eq!(read("a.jsonl", line(r#"{"Pair": [-1.0, 2.0]}"#)), [(1.0, Plain::Pair(-1, 2))]);
    let batch = line(r#"{"kind": "Batch", "size": 3.0}"#);
    assert_eq!(read("a.jsonl", batch), [(1.0, Tagged::Batch { size: 3 })]);
    assert!(read::<Value>("a.jsonl", line("3.0"))[0].1.is_f64());
    for inexact in ["3.5", "-1.0", "9007199254740993.0"] {
        assert!(refusal::<u64>("a.jsonl", line(inexact)).ends_with("expected u64"));
    }
}

#[test]
fn optional_fields_hide_no_bad_value() {
    #[derive(Debug, Deserialize)]
    struct Reading {
        #[serde(rename = "level")]
        _level: Option<u8>,
    }
    let error = refusal::<Reading>("a.jsonl", r#"{"time": 1, "value": {"level": "high"}}"#);
    assert!(error.starts_with("1: invalid type: string \"high\""), "{error}");
}

#[test]
fn an_array_reads_however_it_is_laid_out() {
    let text = "}\"{\\ é],";
    let records = json!([{"time": 1, "value": text}, {"time": 2, "value": "", "x": [{}]}]);
    let pretty = format!("\u{feff}\n {records:#}\n");
    for content in [records.to_string(), pretty.replace('\n', "\r\n"), pretty] {
        for name in ["a.json", "a"] {
            assert_eq!(read(name, &content), [(1.0, text.to_owned()), (2.0, String::new())]);
        }
    }
    assert_eq!(read::<u8>("a.json", " [ ] "), []);
}

#[test]
fn an_array_is_streamed() {
    let record = format!(r#"{{"time":1,"value":"{}"}}"#, "x".repeat(1000));
    let sample = Sample::new("a.json", format!("[{}]", vec![record; 1100].join(",")));
    assert!(sample.path.metadata().unwrap().len() > LINE_LIMIT as u64);
    let count = || assert_eq!(sample.file().events::<String>().unwrap().flatten().count(), 1100);
    assert!(allocation_counter::measure(count).bytes_max < 64 * 1024);
}

#[test]
fn a_bad_array_is_refused_at_its_line() {
    let endless = format!(",\n{{\"a\":\"{}", "x".repeat(LINE_LIMIT));
    for (rest, expected) in [
        ("", "0: the array is never closed"),
        (",\n{\"time\":", "3: invalid JSON: EOF"),
        (",\r\n{\"time\":2,\r\n\"value\":x}]", "4: invalid JSON: expected value"),
        (",\n{\"time\":0,\"value\":1}]", "3: time goes backwards"),
        (",\n{\"timestamp\":2,\"value\":1}]", "3: the object has no key `time`"),
        ("\n{}]", "3: invalid JSON: expected `,` or `]` after a record"),
        (",]", "2: invalid JSON: expected an object after the comma"),
        (",7]", "2: invalid JSON: expected an object for each event"),
        ("]\n[]", "3: invalid JSON: expected nothing after the array"),
        (&endless, "3: the record is not closed within"),
    ] {
        let error = refusal::<u8>("a.json", format!("[\n{{\"time\":1,\"value\":1}}{rest}"));
        assert!(error.starts_with(expected), "{error}");
    }
}
