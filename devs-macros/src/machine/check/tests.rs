use quote::quote;

use crate::errors::Errors;
use crate::machine::parse;
use crate::machine::testing::messages;

/// Asserts that the machine gets exactly one error for each of `expected`, which it contains.
#[track_caller]
fn assert_errors(text: &str, expected: &[&str]) {
    let mut errors = Errors::default();
    let (header, _) = parse::header(quote!(impl Model {}), &mut errors).unwrap();
    let mut sentences = parse::sentences(&parse::split(text.parse().unwrap()), &mut errors);
    super::check(&header, &mut sentences, &mut errors);
    let found = messages(&errors);
    let agree = found.iter().zip(expected).all(|(found, expected)| found.contains(expected));
    assert!(agree && found.len() == expected.len(), "{text}\n{found:#?}");
}

const SERVER: &str = "
    to start passivate in Idle;
    when in Idle and receive job go to Busy;
    hold in Busy for 2.0;
    after Busy output done;
    from Busy go to Resting;
    hold in Resting for 0.0;
    from Resting go to Idle;";

#[test]
fn a_sound_machine_passes() {
    assert_errors(SERVER, &[]);
}

#[test]
fn one_changed_word_gives_one_error() {
    for (right, wrong, error) in [
        ("to start ", "", "no start"),
        ("hold in Busy", "to start hold in Busy", "already starts in `Idle`"),
        ("hold in Busy for 2.0;", "", "no sentence says how long `Busy` lasts"),
        ("hold in Busy", "hold in Bussy", "did you mean `Bussy`"),
        ("hold in Resting", "hold in Busy", "already says how long `Busy` lasts"),
        ("go to Busy", "go to Bsuy", "did you mean `Busy`"),
        ("from Busy", "from Bsuy", "did you mean `Busy`"),
        ("go to Busy", "stay", "`Busy` is never reached"),
        ("from Busy go to Resting;", "", "`Busy` has nowhere to go"),
        ("from Busy", "from Busy if x", "every guard fails"),
        ("from Busy go to Resting;", "from Busy go", "expected `to`"),
        ("hold in Busy for 2.0", "passivate in Busy", "`Busy` is passive"),
        ("hold in Busy for 2.0", "passivate in Busy; hold in Busy for 2.0", "already says"),
        ("after Busy", "after Idle", "this output is never sent"),
        (
            "go to Idle;",
            "go to Idle { self.cx.resume(); if x { cx.passivate() } }",
            "no `passivate`",
        ),
        ("go to Idle;", "go to Idle; to end { cx.fail(1) }", "no `fail` there"),
        ("go to Idle;", "go to Idle; show n = 1; show n = 2;", "already shows `n`"),
        ("go to Idle;", "go to Idle; to end {} to end {}", "already has a `to end`"),
        (
            "go to Idle;",
            "go to Idle; on a tie receive first; on a tie receive first;",
            "already says",
        ),
        ("go to Idle;", "go to Idle; when in _ and receive x stay { cx.resume() }", "no `resume`"),
        ("when in Idle", "when in Idle | Bsuy", "did you mean `Busy`"),
        ("2.0", "-2.0", "negative time"),
        ("go to Idle", "go to Resting", "Resting -> Resting"),
    ] {
        assert_errors(&SERVER.replace(right, wrong), &[error]);
    }
}

#[test]
fn independent_mistakes_are_reported_together() {
    let text = SERVER.replace("to start", "").replace("go to Idle", "go to Resting");
    assert_errors(
        &format!("{text} after Idle output; from Idle go to Busy;"),
        &["expected an output port", "no start", "`Idle` is passive", "takes no time"],
    );
}

#[test]
fn each_part_that_is_cut_off_is_reported_once_at_its_head() {
    assert_errors(
        "to start passivate in A;
         passivate in Tail; hold in Head for 1.0; from Head go to Tail;
         hold in Ping for 1.0; from Ping go to Pong; hold in Pong for 1.0; from Pong go to Ping;",
        &["`Head` is never reached", "`Ping` is never reached"],
    );
}

#[test]
fn a_rule_is_hidden_only_by_one_that_is_sure_to_match() {
    for (first, second, is_hidden) in [
        ("x", "x(n) if *n > 0", true),
        ("x((a, _))", "x((1, 2))", true),
        ("x(Some(n))", "x(Some(n)) if n.ok()", true),
        ("x if self.ready", "x if self.ready", true),
        ("x(n)", "all x(bag)", true),
        ("all x(bag)", "x(0)", true),
        ("x", "y", false),
        ("x(None)", "x(n)", false),
        ("x(n @ 1..)", "x(n)", false),
        ("x(n) if *n > 0", "x(n)", false),
        ("x if self.toss()", "x if self.toss()", false),
        ("all x([a, b])", "x([a, b])", false),
    ] {
        let rule = |trigger| format!("when in A and receive {trigger} stay;");
        let text = format!("to start passivate in A; {} {}", rule(first), rule(second));
        assert_errors(&text, if is_hidden { &["never runs"] } else { &[] });
    }
    assert_errors(&format!("{SERVER} from Busy if x go to Idle;"), &["from Busy go to Resting"]);
}

#[test]
fn a_rule_for_several_phases_is_hidden_only_if_it_is_in_each() {
    for (earlier, later, is_hidden) in [
        (&["Idle"][..], "Idle | Busy", false),
        (&["Idle", "Busy"], "Idle | Busy", true),
        (&["Idle | Busy"], "_", false),
        (&["Idle | Busy", "Resting"], "_", true),
        (&["_"], "Busy", true),
    ] {
        let rules =
            earlier.iter().chain([&later]).map(|it| format!("when in {it} and receive x stay;"));
        let text = format!("{SERVER} {}", rules.collect::<String>());
        assert_errors(&text, if is_hidden { &["never runs"] } else { &[] });
    }
}

#[test]
fn a_rule_for_any_phase_reaches_its_target() {
    assert_errors(&format!("{SERVER} passivate in Off; when in _ and receive x go to Off;"), &[]);
}

#[test]
fn a_cycle_needs_a_deadline_that_moves_on() {
    let tick = |time| format!("to start hold in A until {time}; from A go to A;");
    assert_errors(&tick("5.0"), &["at a fixed time"]);
    assert_errors(&tick("cx.now() + 5.0"), &[]);
}

#[test]
fn a_zero_time_cycle_is_refused_unless_a_rule_leads_out() {
    let ring = |duration: &str, rule: &str| {
        format!(
            "to start hold in Lead for 0.0; from Lead go to A;
             hold in A for 0f64; from A go to B;
             hold in B for {duration}; {rule} from B go to A;"
        )
    };
    assert_errors(&ring("(0.)", ""), &["no time: A -> B -> A\n"]);
    assert_errors(&ring("0.0", "from B if x go to Lead;"), &["no time: A -> B -> A\n"]);
    assert_errors(&ring("0.0", "from B if x go to End; passivate in End;"), &[]);
    assert_errors(&ring("1e-9", ""), &[]);
    assert_errors(&ring("self.delay", ""), &[]);
}
