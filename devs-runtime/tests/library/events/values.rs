//! How each format maps to a serde type.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde::Deserialize;

use crate::sample::{read, refusal};

#[derive(Debug, PartialEq, Deserialize)]
enum Grade {
    Low,
    High,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Reading {
    value: u8,
    grade: Grade,
    checked: bool,
}

#[test]
fn a_struct_is_the_same_in_every_format() {
    let files = [
        ("a.csv", "grade,time,checked,value\nhigh,1.5,TRUE,7.0"),
        ("a.txt", "1.5 7 High 1"),
        ("a.jsonl", r#"{"time": 1.5, "value": {"value": 7, "grade": "High", "checked": true}}"#),
        ("a.jsonl", r#"{"value": 7, "grade": "High", "checked": true, "Time": 1.5}"#),
    ];
    for (name, content) in files {
        assert_eq!(
            read(name, content),
            [(1.5, Reading { value: 7, grade: Grade::High, checked: true })]
        );
    }
}

#[test]
fn a_time_alone_is_a_unit() {
    for (name, content) in [("a.csv", "time\n-4\n"), ("a.txt", "-4"), ("a.jsonl", "{\"time\":-4}")]
    {
        assert_eq!(read(name, content), [(-4.0, ())]);
    }
}

#[test]
fn a_single_value_is_the_column_value_or_the_only_other() {
    assert_eq!(read("a.csv", "time,note,value\n1,x,7"), [(1.0, 7)]);
    assert_eq!(read("a.csv", "time,grade\n1,Low"), [(1.0, Grade::Low)]);
    assert_eq!(read("a.csv", "time,value\n1,\n2,7"), [(1.0, None), (2.0, Some(7))]);
}

#[test]
fn a_word_for_a_missing_value_is_none_unless_the_type_takes_it() {
    for word in ["NA", "n/a", "#N/A", "<NA>", "NaN", "NULL", "None", "-"] {
        let json = format!(r#"{{"time": 1, "value": ["{word}", "{word}", "{word}"]}}"#);
        let text = format!("1 {word} {word} {word}");
        let csv = format!("time,a,b,c\n1,{word},{word},{word}");
        for (name, content) in [("a.jsonl", json), ("a.txt", text), ("a.csv", csv)] {
            let expected = (None::<u8>, Some(word.to_owned()), None::<Grade>);
            assert_eq!(read(name, content), [(1.0, expected)]);
        }
    }
    let column = read::<Option<f64>>("a.csv", "time,value\n1,NA\n2,7\n3,NaN\n4,NA");
    assert_eq!(
        format!("{column:?}"),
        "[(1.0, None), (2.0, Some(7.0)), (3.0, Some(NaN)), (4.0, None)]"
    );
    let pairs = read("a.txt", "1 NA 2\n2 NA NA");
    assert_eq!(pairs, [(1.0, Some((None::<u8>, 2))), (2.0, None)]);
    assert!(refusal::<u8>("a.csv", "time,value\n1,NA").ends_with("but found \"NA\""));
    assert!(refusal::<Option<u8>>("a.csv", "time,value\n1,NB").ends_with("but found \"NB\""));
}

#[test]
fn tuples_lists_and_maps_take_all_columns() {
    assert_eq!(read("a.csv", "x,time,y\n3,1,z"), [(1.0, (3, 'z'))]);
    assert_eq!(read("a.txt", "1 2 3\n4"), [(1.0, vec![2, 3]), (4.0, vec![])]);
    let map = BTreeMap::from([("X".to_owned(), 3), ("y".to_owned(), 4)]);
    assert_eq!(read("a.csv", "X,time,y\n3,1,4"), [(1.0, map)]);
}

#[test]
fn a_struct_may_keep_the_time() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Stamped {
        time: f64,
        id: u8,
    }
    for (name, content) in [("a.csv", "Time,id\n2,7"), ("a.jsonl", r#"{"time":2,"id":7}"#)] {
        assert_eq!(read(name, content), [(2.0, Stamped { time: 2.0, id: 7 })]);
    }
}

#[test]
fn text_is_never_taken_for_a_number_or_a_remark() {
    let values = read::<String>("a.csv", "value;time\n1,50;1\n007;2\n# 3;3\n\" a \";4\n5\" pipe;5");
    let values: Vec<_> = values.into_iter().map(|(_, value)| value).collect();
    assert_eq!(values, ["1,50", "007", "# 3", " a ", "5\" pipe"]);
    assert_eq!(read("a.txt", "1  two  words "), [(1.0, "two  words".to_owned())]);
}

#[test]
fn whole_numbers_keep_every_digit() {
    let content = "time,value\n1,18446744073709551615\n2,1.5E+3\n3,9007199254740993.0";
    assert_eq!(
        read("a.csv", content),
        [(1.0, u64::MAX), (2.0, 1500), (3.0, 9_007_199_254_740_993)]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_was_written_is_read(
        time in proptest::num::f64::NORMAL,
        number in proptest::num::f64::NORMAL,
        text in "[a-cé\",; \t\n#]{0,8}",
    ) {
        let quoted = format!("\"{}\"", text.replace('"', "\"\""));
        let numbers = format!("{time:?};{number:?}");
        let expected = [(time, (number, text))];
        let points = format!("time,a,b\n{},{quoted}\n", numbers.replace(';', ","));
        let commas = format!("time;a;b\n{};{quoted}\n", numbers.replace('.', ","));
        prop_assert_eq!(&read::<(f64, String)>("a.csv", points), &expected);
        prop_assert_eq!(&read::<(f64, String)>("a.csv", commas), &expected);
    }
}
