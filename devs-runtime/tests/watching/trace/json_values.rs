use std::collections::BTreeMap;

use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Order {
    table_number: u8,
    extras: BTreeMap<(u8, u8), u8>,
}

#[atomic(outputs(order: Order), phases(Gone, Choosing))]
#[derive(Debug, Serialize)]
struct Guest {
    #[serde(skip)]
    order: Order,
    tips: Vec<u8>,
}

machine! {
    impl Guest {
        to start hold in Choosing for 1.0;
        after Choosing output order(self.order.clone());
        from Choosing go to Gone;
        passivate in Gone;
        show tips = self.tips.len();
    }
}

coupled! {
    struct Table(extras: BTreeMap<(u8, u8), u8>) {
        outputs { order: Order }
        components { guest: Guest = Guest { order: Order { table_number: 4, extras }, tips: vec![1, 2] } }
        couplings { guest.order -> self.order; }
    }
}

fn lines(table: Table, format: Format) -> Result<Vec<Value>, devs_runtime::Error> {
    let mut bytes = Vec::new();
    let mut sim =
        Simulation::new(table)?.observe_serialized(Trace::new(&mut bytes, format).unwrap());
    sim.run()?;
    sim.close()?;
    Ok(String::from_utf8(bytes).unwrap().lines().map(|line| line.parse().unwrap()).collect())
}

#[test]
fn values_and_states_are_what_serde_writes() {
    let lines = lines(Table::new(BTreeMap::new()), Format::JsonValues).unwrap();
    assert_eq!(
        (&lines[0]["state"], &lines[0]["quantities"]),
        (&json!({"tips": [1, 2]}), &json!({"tips": 2.0}))
    );
    let order = json!({"tableNumber": 4, "extras": {}});
    assert_eq!([&lines[1]["value"], &lines[2]["value"]], [&order; 2]);
}

#[test]
fn the_plain_format_stays_text() {
    let lines = lines(Table::new(BTreeMap::new()), Format::JsonLines).unwrap();
    assert_eq!(lines[1]["value"], "Order { table_number: 4, extras: {} }");
    assert_eq!(lines[0].get("quantities"), None);
}

#[test]
fn a_value_that_json_cannot_hold_names_its_model() {
    let error = lines(Table::new([((1, 2), 3)].into()), Format::JsonValues).unwrap_err();
    assert!(error.to_string().contains("a value of `guest` is no JSON: key must be"), "{error}");
}
