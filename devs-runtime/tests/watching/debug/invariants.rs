use devs_runtime::Error;
use devs_runtime::debug::Breach;
use devs_runtime::prelude::*;

/// Each second it lends one, and takes it back in a step of no duration.
#[atomic(outputs(lent: u32), phases(Keeping, Lending))]
#[derive(Debug)]
struct Lender {
    rounds: u32,
    out: u32,
    #[expect(dead_code, reason = "it is there to be printed")]
    note: String,
}

machine! {
    impl Lender {
        to start hold in Keeping for 1.0;
        after Keeping output lent(self.rounds);
        from Keeping go to Lending { self.rounds += 1; self.out += 1; }
        hold in Lending for 0.0;
        from Lending go to Keeping { self.out -= 1; }
    }
}

coupled! {
    struct Bank(note: &str) {
        components { lender: Lender = Lender { rounds: 0, out: 0, note: note.into() } }
    }
}

fn bank() -> Simulation<Bank> {
    Simulation::new(Bank::new("")).unwrap()
}

#[test]
fn a_breach_tells_the_name_the_time_and_the_last_events() {
    let mut sim =
        bank().checked().always("any", |_| true).always("few", |it| it.lender.rounds < 30);
    let error = sim.run_until(100.0).unwrap_err();
    let Error::Model { cause, .. } = &error else { panic!("{error}") };
    assert_eq!(cause.downcast_ref::<Breach>().unwrap().name(), "few");
    let text = error.to_string();
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[0], "`Bank` at time 30: the invariant `few` is broken, after these events:");
    assert_eq!(lines.len(), 22);
    assert_eq!(
        lines[20].split_whitespace().collect::<Vec<_>>(),
        ["30", "lender", "output", "lent", "29"]
    );
    assert!(lines[21].ends_with(r#"Lender { rounds: 30, out: 1, note: "" }"#), "{text}");
    assert_eq!(lines[1].find("value"), lines[21].find("Lender {"));
    assert_eq!(sim.counts().steps, 59);
    assert!(matches!(sim.step(), Err(Error::Halted { .. })));
}

#[test]
fn a_state_of_no_duration_counts() {
    let mut sim = bank().checked().always("all in", |it| it.lender.out == 0);
    assert_eq!(sim.run_until(5.0).unwrap_err().time(), 1.0);
}

#[test]
fn the_first_state_counts() {
    let mut sim = bank().checked().always("some out", |it| it.lender.out > 0);
    let text = sim.run_until(0.5).unwrap_err().to_string();
    assert!(text.ends_with("the invariant `some out` is broken from the start"), "{text}");
}

#[test]
fn a_run_that_keeps_its_invariants_is_unchanged_and_can_drop_them() {
    let limit = 10;
    let (mut plain, mut sim) =
        (bank(), bank().checked().always("few", |it| it.lender.rounds <= limit));
    sim.run_until(10.0).unwrap();
    let mut sim = sim.unchecked();
    sim.run_until(20.0).unwrap();
    plain.run_until(20.0).unwrap();
    assert_eq!((sim.counts(), sim.model().lender.rounds), (plain.counts(), 20));
}

#[test]
fn a_long_state_is_cut_short() {
    let sim = Simulation::new(Bank::new(&"é".repeat(1 << 20))).unwrap();
    let text =
        sim.checked().always("new", |it| it.lender.rounds == 0).run().unwrap_err().to_string();
    assert!(text.ends_with("é…") && text.len() < 1000, "{text}");
}

#[cfg(feature = "parallel")]
#[test]
fn threads_find_the_same_breach() {
    let few = |it: &Bank| it.lender.rounds < 30;
    let threaded = bank().always_parallel().checked().always("few", few).run().unwrap_err();
    assert_eq!(
        threaded.to_string(),
        bank().checked().always("few", few).run().unwrap_err().to_string()
    );
}
