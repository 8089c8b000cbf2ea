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

#[cfg(feature = "network")]
mod in_a_network {
    use devs_runtime::network::{AsJson, Change, Network};

    use super::*;

    /// A table within a nested network, which is removed in the step in which it orders.
    fn lines(is_told: [bool; 2]) -> Result<Vec<Value>, devs_runtime::Error> {
        let (mut room, mut house, table) =
            (Network::new(), Network::new(), Table::new(BTreeMap::new()));
        if is_told[0] { room.add("table", AsJson(table)) } else { room.add("table", table) }
            .unwrap();
        room.add_output::<Order>("order").unwrap();
        room.couple("table.order", "self.order").unwrap();
        house.add("room", room).unwrap();
        let change = house.add_input::<Change>("change").unwrap();
        house.couple("self.change", "executive").unwrap();
        house.json_ports::<Change>();
        if is_told[1] {
            house.json_ports::<Order>();
        }
        let mut bytes = Vec::new();
        let trace = Trace::new(&mut bytes, Format::JsonValues).unwrap();
        let mut sim = Simulation::new(house)?.observe_serialized(trace);
        sim.inject(1.0, |input| change.send(input, Change::remove("room")))?;
        sim.run()?;
        sim.close()?;
        Ok(String::from_utf8(bytes).unwrap().lines().map(|line| line.parse().unwrap()).collect())
    }

    #[test]
    fn values_and_states_are_json_up_to_a_removal() {
        let lines = lines([true; 2]).unwrap();
        let all = |key| Vec::from_iter(lines.iter().filter_map(|line| line.get(key).cloned()));
        let order = json!({"tableNumber": 4, "extras": {}});
        assert_eq!(all("value"), [order.clone(), order.clone(), order, json!("remove `room`")]);
        assert_eq!(all("state"), [json!({"tips": [1, 2]}), json!({"tips": [1, 2]})]);
    }

    #[test]
    fn a_type_that_the_network_was_not_told_of_is_an_error() {
        for (is_told, what) in
            [([false, true], "state of `room.table.guest`"), ([true, false], "value of `room`")]
        {
            let error = lines(is_told).unwrap_err().to_string();
            assert!(error.contains(what) && error.contains("`AsJson(model)`"), "{error}");
        }
    }
}
