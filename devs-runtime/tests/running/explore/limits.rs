use std::time::Duration;

use devs_runtime::explore::{Explorer, Stop, Verdict};

use crate::models::{Log, TIMER, poking};
use crate::verdict;

fn endless<'a>() -> Explorer<'a, Log> {
    Explorer::new(Log::default(), 1.0)
        .input("add", |input| input.add.extend([7; 100]))
        .always("sevens", |log| log.0.last().is_none_or(|&last| last == 7))
        .reachable("eight", |log| log.0.last() == Some(&8))
}

#[test]
fn each_limit_leaves_all_that_is_open_undecided() {
    for (explorer, stop) in [
        (endless().max_states(100), Stop::States),
        (endless().max_memory(1_000_000), Stop::Memory),
        (endless().max_time(Duration::ZERO), Stop::Time),
    ] {
        let findings = explorer.run().unwrap();
        assert_eq!((findings.verdict(), findings.stop()), (Verdict::Undecided, Some(stop)));
        assert!(findings.iter().all(|finding| finding.verdict() == Verdict::Undecided));
        assert!(!findings.to_string().contains("holds"));
    }
}

#[test]
fn the_limit_on_memory_counts_what_models_hold_on_the_heap() {
    // Logs of 100, 200, ... bytes pass a megabyte at the 141st, and each is in two states.
    let states = endless().max_memory(1_000_000).run().unwrap().progress().states;
    assert!((270..=284).contains(&states), "{states}");
}

#[test]
fn what_was_settled_before_a_limit_stays_settled() {
    let findings = endless()
        .always("short", |log| log.0.len() < 300)
        .reachable("long", |log| log.0.len() == 300)
        .max_states(100)
        .run()
        .unwrap();
    let verdicts = ["sevens", "short", "long"].map(|name| verdict(&findings, name));
    assert_eq!(verdicts, [Verdict::Undecided, Verdict::Fails, Verdict::Holds]);
}

#[test]
fn a_graph_that_just_fits_is_proved() {
    let with_room = |states| poking(TIMER, 1.0).always("", |_| true).max_states(states).run();
    assert_eq!(with_room(6).unwrap().verdict(), Verdict::Holds);
    assert_eq!(with_room(5).unwrap().verdict(), Verdict::Undecided);
}

#[test]
fn a_long_search_tells_its_progress() {
    let mut told = Vec::new();
    let slow = |log: &Log| {
        std::thread::sleep(Duration::from_millis(if log.0.len() == 300 { 1000 } else { 0 }));
        true
    };
    let explorer = endless().always("slow", slow).max_states(100);
    drop(explorer.on_progress(|progress| told.push(progress)).run().unwrap());
    assert!(told[0].states > 1 && told[0].waiting > 0 && told[0].to_string().contains(" states, "));
}
