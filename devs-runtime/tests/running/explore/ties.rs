//! The orders of a `select`.

use std::cell::RefCell;
use std::collections::BTreeSet;

use devs_runtime::explore::{Explorer, Verdict};
use devs_runtime::prelude::*;

use crate::history;
use crate::models::Log;

#[atomic(outputs(name: u8), phases(Done, Ready))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Runner(u8);

machine! {
    impl Runner {
        to start hold in Ready for 1.0;
        after Ready output name(self.0);
        from Ready go to Done;
        passivate in Done;
    }
}

coupled! {
    #[derive(Clone)]
    struct Team(first: u8) {
        outputs { name: u8 }
        components { runners: [Runner] = [Runner(first), Runner(first + 1)] }
        couplings { runners[..].name -> self.name; }
        select(|imminent| imminent.len() - 1)
    }
}

coupled! {
    #[derive(Clone)]
    struct Race {
        components { a: Team = Team::new(1), b: Team = Team::new(3), finish: Log = Log::default() }
        couplings { a.name -> finish.add; b.name -> finish.add; }
        select { b, a }
    }
}

fn results(explorer: fn(Explorer<Race>) -> Explorer<Race>) -> BTreeSet<Vec<u8>> {
    let results = RefCell::new(BTreeSet::new());
    let note = |race: &Race| {
        results.borrow_mut().extend(Some(race.finish.0.clone()).filter(|order| order.len() == 4));
        true
    };
    let findings = explorer(Explorer::new(Race::new(), 1.0)).always("", note).run().unwrap();
    assert_eq!(findings.verdict(), Verdict::Holds);
    results.take()
}

#[test]
fn a_select_rules_unless_every_order_is_asked_for() {
    assert_eq!(results(|explorer| explorer), BTreeSet::from([vec![4, 3, 2, 1]]));
    assert_eq!(results(|explorer| explorer.every_select_order()).len(), 4 * 3 * 2);
}

#[test]
fn a_replay_follows_the_order_that_was_found_and_then_the_select() {
    let findings = Explorer::new(Race::new(), 1.0)
        .every_select_order()
        .always("not 1, 3", |race| race.finish.0 != [1, 3])
        .run()
        .unwrap();
    let history = history(&findings, "not 1, 3");
    assert!(history.to_string().starts_with("time 1: select a; select runners[0]; a.runners[0]"));
    let mut sim = history.replay().unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().finish.0, [1, 3, 4, 2]);
}

coupled! {
    #[derive(Clone)]
    struct Muddle {
        components { runners: [Runner] = [1, 2, 3].map(Runner) }
        // Its own order never leaves 0 and 1 as the last two.
        select(|due| if due.len() == 2 && due[1].index() == Some(1) { 2 } else { 0 })
    }
}

#[test]
fn a_select_that_fails_is_found_whatever_the_order() {
    let explorer = || Explorer::new(Muddle::new(), 1.0).always("true", |_| true);
    assert_eq!(explorer().run().unwrap().verdict(), Verdict::Holds);
    let findings = explorer().every_select_order().run().unwrap();
    let error = history(&findings, "no error or panic").replay().unwrap().run().unwrap_err();
    assert!(matches!(error, devs_runtime::Error::BadSelection { index: 2, len: 2, .. }));
}
