//! What a state may hold, whatever the checkpoint's format lacks.

use std::collections::BTreeMap;
use std::fmt::Debug;

use devs_runtime::checkpoint::Error;
use devs_runtime::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::models::travelled;

#[atomic]
#[derive(Serialize, Deserialize)]
struct Holder<T>(Option<T>);

impl<T> Atomic for Holder<T> {}

fn restored<T: Serialize + DeserializeOwned>(value: T) -> T {
    let checkpoint = travelled(&Simulation::new(Holder(Some(value))).unwrap());
    Simulation::restore(Holder(None), &checkpoint).unwrap().finish().0.unwrap()
}

fn assert_survives<T: Serialize + DeserializeOwned + Clone + PartialEq + Debug>(value: T) {
    assert_eq!(restored(value.clone()), value);
}

#[test]
fn floats_keep_their_bits() {
    let special = [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -0.0, 5e-324, f64::MAX, 0.1 + 0.2];
    assert_eq!(restored(special).map(f64::to_bits), special.map(f64::to_bits));
    let spread = (1..2000_u64).map(|n| f64::from_bits(n.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    assert_survives(spread.filter(|float| !float.is_nan()).collect::<Vec<_>>());
    assert_survives([0.1_f32, f32::MIN_POSITIVE, f32::INFINITY]);
}

#[test]
fn what_json_cannot_tell_apart_survives() {
    assert_survives((Some(()), Some(None::<u8>), u128::MAX, i128::MIN));
    assert_survives(BTreeMap::from([((0, -1), 'a'), ((2, 3), '\'')]));
    assert_survives("\0\"\\\r\n\u{1f980}".to_owned());
}

#[test]
fn what_positional_formats_cannot_read_survives() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Loose {
        Number(f64),
        Text(String),
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Order { size: u32 },
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Sparse {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        rare: Vec<u8>,
        #[serde(flatten)]
        rest: BTreeMap<String, Loose>,
    }
    let rest = [("a".into(), Loose::Number(0.1)), ("b".into(), Loose::Text("1".into()))].into();
    assert_survives((Sparse { rare: Vec::new(), rest }, Tagged::Order { size: 3 }));
}

#[atomic]
struct Scaled {
    scale: fn(u32) -> u32,
    count: u32,
}

impl Atomic for Scaled {}

impl Serialize for Scaled {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.count {
            13 => Err(serde::ser::Error::custom("unlucky")),
            count => count.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Scaled {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom("a function cannot be read"))
    }

    fn deserialize_in_place<D: Deserializer<'de>>(
        from: D,
        model: &mut Self,
    ) -> Result<(), D::Error> {
        u32::deserialize_in_place(from, &mut model.count)
    }
}

#[test]
fn a_state_read_in_place_keeps_the_rest_of_the_fresh_model() {
    let checkpoint = travelled(&Simulation::new(Scaled { scale: |n| n, count: 5 }).unwrap());
    let fresh = Scaled { scale: |n| n * 2, count: 0 };
    let model = Simulation::restore(fresh, &checkpoint).unwrap().finish();
    assert_eq!((model.scale)(model.count), 10);
}

coupled! {
    struct Scales {
        components { all: [Scaled] = (12..15).map(|count| Scaled { scale: |n| n, count }) }
    }
}

#[test]
fn a_state_that_fails_to_serialize_is_named() {
    let error = Simulation::new(Scales::new()).unwrap().checkpoint().unwrap_err();
    assert!(matches!(error, Error::Unwritable { .. }));
    assert_eq!(error.to_string(), "cannot save `all[1]`: unlucky");
}

/// Serde reads an untagged enum through a buffer that has no room for a `u128`.
#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Serial {
    Long(u128),
}

#[test]
fn a_state_that_would_not_read_back_is_refused_on_saving() {
    let sim = Simulation::new(Holder(Some(Serial::Long(u128::MAX)))).unwrap();
    let error = sim.checkpoint().unwrap_err().to_string();
    assert!(error.starts_with("cannot save `Holder`: it could not be restored: "), "{error}");
}

#[test]
fn an_injection_that_would_not_read_back_is_refused_on_saving() {
    #[atomic(inputs(serial: Serial))]
    #[derive(Serialize, Deserialize)]
    struct Scanner;
    impl Atomic for Scanner {}

    let mut sim = Simulation::new(Scanner).unwrap();
    sim.inject(2.0, |input| input.serial.send(Serial::Long(u128::MAX))).unwrap();
    let error = sim.checkpoint().unwrap_err().to_string();
    assert!(error.contains("the injection at time 2: it could not be restored: "), "{error}");
    sim.run().unwrap();
    sim.checkpoint().unwrap();
}
