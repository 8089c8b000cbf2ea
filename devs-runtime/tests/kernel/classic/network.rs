use devs_runtime::network::{Network, NetworkErrorKind};
use devs_runtime::{Error, prelude::*};

use crate::models::{adder, bags};

/// `a` feeds `b`, which feeds `c`. All are due at time 1.
fn chain() -> Network {
    let mut network = Network::new();
    network.add_output::<u32>("sum").unwrap();
    for (name, sum) in [("a", 1), ("b", 10), ("c", 100)] {
        network.add(name, adder(sum)).unwrap();
        network.couple(&format!("{name}.sum"), "self.sum").unwrap();
    }
    network.couple("a.sum", "b.add").unwrap();
    network.couple("b.sum", "c.add").unwrap();
    network
}

fn sums(network: Network) -> Vec<Vec<u32>> {
    let sum = network.output::<u32>("sum").unwrap();
    bags(&mut Simulation::new(network).unwrap(), |output| sum.read(output))
}

#[test]
fn an_order_ranks_those_named_before_the_rest() {
    assert_eq!(sums(chain()), [[1, 10, 100]]);
    for (order, expected) in [(&["a"][..], [[1], [11], [111]]), (&["b", "c"], [[10], [110], [1]])] {
        let mut network = chain();
        network.select(order).unwrap();
        assert_eq!(sums(network), expected);
    }
}

#[test]
fn a_function_chooses_among_two_or_more_names() {
    let mut network = chain();
    network.select_with(|imminent| match imminent {
        ["a", "b", "c"] => 2,
        ["a", "b"] => 0,
        other => panic!("asked about {other:?}"),
    });
    assert_eq!(sums(network), [[100], [1], [11]]);
}

#[test]
fn a_bad_order_or_choice_is_an_error() {
    let mut network = chain();
    assert_eq!(network.select(&["a", "d"]).unwrap_err().kind(), NetworkErrorKind::UnknownName);
    assert_eq!(network.select(&["a", "a"]).unwrap_err().kind(), NetworkErrorKind::Duplicate);
    network.select_with(|_| 3);
    let error = Simulation::new(network).unwrap().run().unwrap_err();
    assert!(matches!(error, Error::BadSelection { index: 3, len: 3, .. }), "{error}");
}
