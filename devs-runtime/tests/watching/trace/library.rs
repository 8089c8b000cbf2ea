//! The quantities of the library's models, against values worked out by hand.

use std::panic::{RefUnwindSafe, UnwindSafe};

use devs_runtime::discrete::{Mealy, Method, Moore, Source};
use devs_runtime::quantized::{Qss1, Qss2};
use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Shifts, Station};
use devs_runtime::signals::{Pulse, Ramp, Recorder, Step};
use devs_runtime::{Quantities, prelude::*};

use crate::series::{rows, series_of};

/// The first value, and each jump with its time.
fn levels(series: &str, key: &str) -> Vec<(f64, f64)> {
    let mut rows = rows(series, key);
    rows.dedup_by_key(|row| row.1);
    rows
}

#[test]
fn a_queue_shows_its_length_and_not_the_jobs_that_pass_straight_through() {
    coupled! {
        struct Shop {
            components {
                door: Generator<Job> = Generator::jobs(1.0).first_after(1.0).limit(3),
                till: Station<Job> = Station::new(Queue::fifo(), ServerPool::new(1, 2.5)),
            }
            couplings { door.job -> till.job; }
        }
    }
    let series = series_of(Shop::new(), 10.0);
    let length = [(0.0, 0.0), (2.0, 1.0), (3.0, 2.0), (3.5, 1.0), (6.0, 0.0)];
    assert_eq!(levels(&series, "till.queue,length"), length);
    assert_eq!(levels(&series, "till.servers,busy"), [(0.0, 0.0), (1.0, 1.0), (8.5, 0.0)]);
    let shifts = series_of(Shifts::new([(2.0, 5), (1.0, 3)]), 4.0);
    assert_eq!(levels(&shifts, "on_duty"), [(0.0, 5.0), (2.0, 3.0), (3.0, 5.0)]);
}

#[test]
fn an_integrator_shows_its_value_between_events() {
    let velocity = series_of(Qss2::new(1e-3, 10.0).initial_derivative(-9.8), 2.0);
    assert_eq!(rows(&velocity, "value"), [(0.0, 10.0), (2.0, 10.0 - 2.0 * 9.8)]);
    let level = series_of(Qss1::new(1.0, 0.0).initial_derivative(0.5), 3.0);
    assert_eq!(rows(&level, "value"), [(0.0, 0.0), (2.0, 1.0), (3.0, 1.5)]);
}

#[test]
fn a_signal_shows_what_it_has_sent() {
    let output = |series: String| levels(&series, "output");
    assert_eq!(output(series_of(Step::new(1.0, 2.0, 5.0), 3.0)), [(0.0, 1.0), (2.0, 5.0)]);
    assert_eq!(
        output(series_of(Pulse::new(4.0, 1.0, 3.0, 1.0), 3.0)),
        [(0.0, 0.0), (1.0, 4.0), (2.0, 0.0)]
    );
    assert_eq!(
        output(series_of(Ramp::new(1.0, 1.0, 2.0, 0.5), 2.2)),
        [(0.0, 1.0), (1.5, 2.0), (2.0, 3.0)]
    );
}

#[test]
fn a_discrete_block_shows_its_state() {
    let doubling = series_of(Source::new(1.0, 1_u32, |n| n * 2, |n| *n), 2.5);
    assert_eq!(levels(&doubling, "state"), [(0.0, 1.0), (1.0, 2.0), (2.0, 4.0)]);
    let decay = series_of(Source::ode(Method::Euler, 0.5, [8.0], |_, x| [-x[0]]), 1.2);
    assert_eq!(levels(&decay, "state[0]"), [(0.0, 8.0), (0.5, 4.0), (1.0, 2.0)]);
}

type Pair = [u32; 2];

// ANCHOR: showing
fn show_sum(pair: &Pair, show: &mut Quantities) {
    show.value("sum", pair[0] + pair[1]);
}
// ANCHOR_END: showing

/// A field that takes a `&T`, such as a function to show one, would make a recorder invariant.
const _: for<'a> fn(Recorder<&'static str>, &'a ()) -> Recorder<&'a str> = |recorder, _| recorder;

const _: () = {
    const fn is_shareable<T: Clone + Send + Sync + Unpin>() {}
    const fn is_unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
    is_shareable::<(Recorder<u8>, Source<u8, u8>, Moore<u8, u8, u8>, Mealy<u8, u8, u8>)>();
    is_unwind_safe::<Recorder<u8>>();
};

#[test]
fn a_block_names_the_quantities_that_it_is_given_in_place_of_those_in_its_text() {
    coupled! {
        struct Chain {
            components {
                source: Source<Pair, Pair> = Source::new(1.0, [1, 1], |&[a, b]| [b, a + b], |it| *it).showing(show_sum),
                moore: Moore<Pair, Pair, ()> = Moore::new(1.0, [0, 0], |_, it| *it, |_| ()).showing(show_sum),
                mealy: Mealy<Pair, Pair, ()> = Mealy::new([0, 0], |_, it| *it, |_, _| ()).showing(show_sum),
            }
            couplings { source.output -> moore.input, mealy.input; }
        }
    }

    let series = series_of(Chain::new(), 2.5);
    for (model, sums) in [("source", [2, 3, 5]), ("moore", [0, 2, 3]), ("mealy", [0, 2, 3])] {
        let expected = Vec::from_iter([0.0, 1.0, 2.0].into_iter().zip(sums.map(f64::from)));
        assert_eq!(levels(&series, &format!("{model},sum")), expected, "{model}");
    }
}
