//! State that the comparison does not see.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use devs_runtime::explore::{Explorer, Ignored, Stop, Verdict};
use devs_runtime::prelude::*;

#[atomic(inputs(coin: ()))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Turnstile {
    is_odd: bool,
    jams_when_full: bool,
    is_jammed: bool,
    coins: Ignored<u64>,
    times: Ignored<Vec<f64>>,
}

impl Atomic for Turnstile {
    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        self.is_odd = !self.is_odd;
        self.coins += 1;
        self.times.update(|times| times.push(cx.now()));
        self.is_jammed = self.jams_when_full && *self.coins.get() > 1000;
    }
}

fn paying<'a>(turnstile: Turnstile) -> Explorer<'a, Turnstile> {
    Explorer::new(turnstile, 1.0).input("coin", |input| input.coin.send(()))
}

#[test]
fn ignored_statistics_leave_the_graph_finite_and_count_in_a_replay() {
    let findings = paying(Turnstile::default()).reachable("odd", |it| it.is_odd).run().unwrap();
    assert_eq!((findings.verdict(), findings.progress().states), (Verdict::Holds, 4));
    let mut sim = crate::history(&findings, "odd").replay().unwrap();
    sim.run().unwrap();
    assert_eq!((*sim.model().coins.get(), &sim.model().times.get()[..]), (1, &[0.0][..]));
}

#[test]
fn to_read_an_ignored_field_gives_no_proof() {
    let jamming = Turnstile { jams_when_full: true, ..Turnstile::default() };
    let by_the_model = paying(jamming).always("free", |it| !it.is_jammed);
    let by_a_property = paying(Turnstile::default()).always("poor", |it| *it.coins.get() < 1000);
    for findings in [by_the_model, by_a_property].map(|explorer| explorer.run().unwrap()) {
        assert_eq!(findings.verdict(), Verdict::Undecided);
        assert!(matches!(findings.stop(), Some(Stop::IgnoredField { of_type: "u64", .. })));
    }
}

/// Breaks at the fifth input. Its `Eq` and `Hash` see only `seen`.
#[atomic(inputs(poke: ()))]
#[derive(Clone)]
struct Sly {
    own: u8,
    shared: Rc<Cell<u8>>,
    is_broken: bool,
    poked: fn(&mut Sly) -> u8,
    seen: fn(&Sly) -> (bool, u8),
}

impl PartialEq for Sly {
    fn eq(&self, other: &Self) -> bool {
        (self.seen)(self) == (self.seen)(other)
    }
}

impl Eq for Sly {}

impl Hash for Sly {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.seen)(self).hash(hasher);
    }
}

impl Atomic for Sly {
    fn delta_ext(&mut self, _: &mut Context<Self>, _: &Self::Input) {
        self.is_broken = (self.poked)(self) == 5;
    }
}

fn refusal(poked: fn(&mut Sly) -> u8, seen: fn(&Sly) -> (bool, u8)) -> String {
    let sly = Sly { own: 0, shared: Rc::default(), is_broken: false, poked, seen };
    let explorer = Explorer::new(sly, 1.0).input("poke", |input| input.poke.send(()));
    explorer.always("whole", |sly| !sly.is_broken).run().unwrap_err().to_string()
}

fn count_in_the_cell(sly: &mut Sly) -> u8 {
    sly.shared.update(|count| count.wrapping_add(1));
    sly.shared.get()
}

#[test]
fn state_in_a_shared_cell_is_refused() {
    let compared = refusal(count_in_the_cell, |sly| (sly.is_broken, sly.shared.get()));
    assert!(compared.starts_with("`Sly` at time 0: its state changed in a stored copy too"));
    let left_out = refusal(count_in_the_cell, |sly| (sly.is_broken, 0));
    assert!(left_out.contains("acts differently in states that compare as equal"));
}

#[test]
fn an_eq_that_leaves_out_too_much_is_noticed() {
    let count = |sly: &mut Sly| {
        sly.own = sly.own.wrapping_add(1);
        sly.own
    };
    let error = refusal(count, |sly| (sly.is_broken, 0));
    assert!(
        error.starts_with("`Sly` at time 4: it acts differently in states that compare as equal")
    );
}

/// Counts the stays at each level up to `top`, but its table has one place too few.
#[atomic(inputs(up: (), down: ()))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Lift {
    level: usize,
    top: usize,
    stays: Ignored<Vec<u32>>,
}

impl Atomic for Lift {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.level = if input.down.is_empty() { self.top.min(self.level + 1) } else { 0 };
        self.stays.update(|stays| stays[self.level] += 1);
    }
}

#[test]
fn a_verdict_says_that_it_does_not_cover_a_panic_in_a_skipped_update() {
    let search = |top| {
        Explorer::new(Lift { level: 0, top, stays: Ignored::new(vec![0; top]) }, 1.0)
            .input("up", |input| input.up.send(()))
            .input("down", |input| input.down.send(()))
            .run()
    };
    let text = search(60).unwrap().to_string();
    assert!(
        text.starts_with("holds: no error or panic\n  apart from updates of ignored"),
        "{text}"
    );
    // A random history soon comes to so low a top.
    let error = search(2).unwrap_err().to_string();
    assert!(error.contains("skips the updates of ignored fields: index out of bounds"), "{error}");
}

#[cfg(feature = "serde")]
#[test]
fn to_serialize_an_ignored_field_is_to_read_it() {
    let is_new = |it: &Turnstile| serde_json::to_string(&it.coins).unwrap() == "0";
    let findings = paying(Turnstile::default()).always("new", is_new).run().unwrap();
    assert!(matches!(findings.stop(), Some(Stop::IgnoredField { of_type: "u64", .. })));
}
