use std::collections::BTreeMap;
use std::fmt::Debug;

use devs_runtime::Cause;
use devs_runtime::federation::Protocol;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::models::*;

/// `expression` can use the names of guests.py.
fn read<T: DeserializeOwned>(expression: &str) -> Result<T, Cause> {
    let mut model = guest::<Delay>("PlainDelay").arg(1);
    model.init(0.0)?;
    model.evaluate(&format!("eval({expression:?}, model.end_at.__globals__)"))
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(expression: &str, reason: &str) {
    let error = read::<T>(expression).unwrap_err().to_string();
    assert!(error.contains(reason), "{error}");
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Colour {
    DarkRed,
    Grey(u8),
    Mixed { red: u8 },
}

#[test]
fn a_struct_comes_from_anything_with_its_fields() {
    let forms = [
        "{'id': 1, 'size': 5}",
        "Job(1, 5.0)",
        "__import__('collections').namedtuple('Job', 'size id')(5, 1)",
        "__import__('types').SimpleNamespace(id=1, size=5, other=print)",
        "__import__('pandas').Series({'id': 1, 'size': 5})",
    ];
    for form in forms {
        assert_eq!(read::<Job>(form).unwrap(), Job { id: 1, size: 5.0 }, "{form}");
    }
}

#[test]
fn numbers_and_collections_cross_whole() {
    assert_eq!(read::<u64>("2**64 - 1").unwrap(), u64::MAX);
    assert_eq!(read::<i128>("-2**127").unwrap(), i128::MIN);
    assert_eq!(read::<f64>("10**30").unwrap(), 1e30);
    assert_eq!(read::<Vec<u8>>("b'ab'").unwrap(), b"ab");
    assert_eq!(read::<Vec<Option<u8>>>("deque([1, None])").unwrap(), [Some(1), None]);
    assert_eq!(read::<BTreeMap<u8, char>>("{1: 'é'}").unwrap(), [(1, 'é')].into());
    assert_eq!(
        read::<[[u8; 2]; 2]>("__import__('numpy').eye(2, dtype=int)").unwrap(),
        [[1, 0], [0, 1]]
    );
    assert!(read::<bool>("__import__('numpy').int32(3) > 2").unwrap());
}

#[test]
fn a_variant_comes_from_a_name_a_member_or_a_dict() {
    let colours = "['DarkRed', Colour.DARK_RED, {'Grey': 3}, {'Mixed': {'red': 4}}]";
    let expected = [Colour::DarkRed, Colour::DarkRed, Colour::Grey(3), Colour::Mixed { red: 4 }];
    assert_eq!(read::<Vec<Colour>>(colours).unwrap(), expected);
}

#[test]
fn no_value_is_bent_to_fit() {
    assert_refused::<bool>("'no'", "expected a boolean");
    assert_refused::<u8>("256", "expected u8");
    assert_refused::<u8>("1.5", "expected u8");
    assert_refused::<Vec<String>>("'abc'", "expected a sequence");
    assert_refused::<(u8, u8)>("[1, 2, 3]", "invalid length 3");
    assert_refused::<Job>("{'id': 1}", "missing field `size`");
    assert_refused::<Job>("{'id': 1, 'size': 2, 'sise': 3}", "did you mean `size`?");
    assert_refused::<Colour>("'Blue'", "unknown variant `Blue`");
    assert_refused::<Colour>("{'Grey': 1, 'DarkRed': None}", "its one key");
}

#[test]
fn a_value_that_contains_itself_is_refused() {
    let endless = "(lambda items: items.append(items) or items)([])";
    assert_refused::<serde_json::Value>(endless, "nested more than 128 deep");
}

#[test]
fn input_takes_the_classes_that_the_model_asks_for() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Order {
        colour: Colour,
        jobs: Vec<Job>,
        spare: Option<Job>,
        place: (u8, u8),
        weights: Vec<f64>,
    }

    #[devs_runtime::atomic(inputs(job: Order), outputs(done: Order))]
    struct Orders;

    let job = Job { id: 1, size: 2.0 };
    let mut input = OrdersInput::default();
    input.job.send(Order {
        colour: Colour::DarkRed,
        jobs: vec![job.clone()],
        spare: Some(job),
        place: (3, 4),
        weights: vec![0.5],
    });
    let mut model = guest::<Orders>("OrderDelay").arg(0);
    model.init(0.0).unwrap();
    model.compute_output(0.0).unwrap();
    model.store_input(&input).unwrap();
    model.apply_transition().unwrap();
    assert_eq!(
        model.evaluate::<String>("repr(model.waiting[0][1])").unwrap(),
        "Order(colour=<Colour.DARK_RED: 1>, jobs=[Job(1, 2.0)], spare=Job(1, 2.0), \
         place=Place(x=3, y=4), weights=array([0.5]))"
    );
    assert_eq!(model.compute_output(0.0).unwrap().done, input.job);
}
