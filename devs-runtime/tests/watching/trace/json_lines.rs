use std::fmt::Debug;

use devs_runtime::trace::Format;
use serde_json::{Value, json};

use crate::support::{Court, Raw, Script, any_times, traced, traced_from};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn of_outputs(text: &str, key: &str) -> Value {
    lines(text)
        .iter()
        .filter(|line| line["event"] == "output")
        .map(|line| line[key].clone())
        .collect()
}

fn values<T: Clone + Debug>(values: impl IntoIterator<Item = T>) -> Value {
    of_outputs(&traced(Script::of(values), Format::JsonLines), "value")
}

#[test]
fn every_event_is_a_line_and_the_last_tells_the_end() {
    let judge = "bench.judges[0]";
    assert_eq!(
        Value::from(lines(&traced_from(0.0, 1.25, Court::new(&[-4]), Format::JsonLines))),
        json!([
            {"time": 0.0, "event": "transition", "model": "script", "kind": "initial",
             "phase": "Active", "deadline": 1.0, "state": "Script"},
            {"time": 0.0, "event": "transition", "model": judge, "kind": "initial",
             "phase": "Idle", "deadline": null, "state": "Judge { held: None }"},
            {"time": 1.0, "event": "output", "model": "script", "port": "out", "value": -4},
            {"time": 1.0, "event": "input", "model": "bench", "port": "x", "value": -4},
            {"time": 1.0, "event": "input", "model": judge, "port": "x", "value": -4},
            {"time": 1.0, "event": "transition", "model": "script", "kind": "internal",
             "phase": "Passive", "deadline": null, "state": "Script"},
            {"time": 1.0, "event": "transition", "model": judge, "kind": "external",
             "phase": "Busy", "deadline": 1.5, "state": "Judge { held: Some(-4) }"},
            {"time": 1.25, "event": "end"},
        ])
    );
}

#[test]
fn numbers_and_bools_keep_their_type_and_all_else_is_text() {
    assert_eq!(values([u64::MAX]), json!([u64::MAX]));
    assert_eq!(values([0.1, f64::NAN, f64::INFINITY]), json!([0.1, "NaN", "inf"]));
    assert_eq!(values([true]), json!([true]));
    assert_eq!(values(["12"]), json!(["\"12\""]));
    assert_eq!(values([Raw("a\n\"b\"\0")]), json!(["a\n\"b\"\0"]));
}

proptest::proptest! {
    #[test]
    fn times_read_back_exactly(times in any_times()) {
        let script = Script::at(times.iter().map(|&time| (time, ())));
        let text = traced_from(times[0], f64::INFINITY, script, Format::JsonLines);
        assert_eq!(of_outputs(&text, "time"), json!(times));
    }
}
