//! A network as data.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

/// The number of forms of coupling that a [`Wire`] chooses from.
pub const FORMS: usize = 16;

#[derive(Clone, Debug)]
pub struct Plan {
    pub solo: u64,
    /// Never empty.
    pub cells: Vec<u64>,
    pub nets: Vec<Plan>,
    pub extra: Option<Box<Plan>>,
    pub wires: Vec<Wire>,
}

/// One coupling. The indices are taken modulo the lengths of their arrays.
#[derive(Clone, Copy, Debug)]
pub struct Wire {
    pub form: usize,
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Injection {
    pub time: f64,
    pub value: u64,
}

fn around(
    nets: BoxedStrategy<Vec<Plan>>,
    extra: BoxedStrategy<Option<Plan>>,
) -> impl Strategy<Value = Plan> {
    let wire =
        (0..FORMS, 0..64_usize, 0..64_usize).prop_map(|(form, from, to)| Wire { form, from, to });
    // Past 21 members a heap has three levels.
    let cells = prop_oneof![3 => vec(any::<u64>(), 1..5), 1 => vec(any::<u64>(), 20..40)];
    (any::<u64>(), cells, nets, extra, vec(wire, 0..24)).prop_map(
        |(solo, cells, nets, extra, wires)| Plan {
            solo,
            cells,
            nets,
            extra: extra.map(Box::new),
            wires,
        },
    )
}

pub fn plans() -> impl Strategy<Value = Plan> {
    let leaf = around(Just(Vec::new()).boxed(), Just(None).boxed());
    leaf.prop_recursive(3, 12, 2, |inner| {
        around(vec(inner.clone(), 0..3).boxed(), option::of(inner).boxed())
    })
}

pub fn injections() -> impl Strategy<Value = Vec<Injection>> {
    let at = |(quarters, value)| Injection { time: f64::from(quarters) / 4.0, value };
    vec((0..24_u8, 0..1000_u64).prop_map(at), 0..8)
}
