//! A frame takes 0.5 to send, 2 on each link and 0.5 to answer. The sender repeats it after 5.

use serde_json::{Value, json};

use crate::Stage;

impl Stage {
    fn inject(&self, port: &str, value: &str, time: Option<f64>) -> Result<Value, String> {
        self.try_ask(&json!({ "do": "inject", "port": port, "value": value, "time": time }))
    }

    fn states(&self, model: &str) -> Value {
        self.ask(&json!({ "do": "inspect", "model": model }))["states"].take()
    }

    fn set(&self, kind: &str, model: &str, name: &str, on: bool) -> Result<Value, String> {
        let trigger = json!({ "kind": kind, "model": model, "name": name });
        self.try_ask(&json!({ "do": "break", "trigger": trigger, "on": on }))
    }
}

/// The acknowledgement is lost at 4, so the frame arrives at 2.5 and again at 8.
fn noisy(options: &str) -> Stage {
    let stage = Stage::start(format!("protocol {options}").trim_end());
    stage.inject("send", r#"{"number": 7}"#, None).unwrap();
    stage.inject("lose_ack", "", Some(4.0)).unwrap();
    stage
}

#[track_caller]
fn assert_paused(status: &Value, time: f64, notice: &str) {
    assert_eq!((&status["time"], &status["notice"]), (&json!(time), &json!(notice)));
}

#[test]
fn breakpoints_pause_the_run_and_it_can_go_on() {
    let stage = noisy("--stop-on-phase receiver:Answering");
    assert_paused(&stage.run(None), 2.5, "`receiver` entered `Answering`.");
    stage.set("phase", "receiver", "Answering", false).unwrap();
    stage.set("output", "sender", "frame", true).unwrap();
    assert_paused(&stage.run(None), 6.0, "`sender.frame` sent Frame { number: 7 }.");
    assert_eq!(stage.run(Some(7.25))["time"], 7.25);
    assert_paused(&stage.run(None), 8.0, "The invariant `no frame twice` is broken.");
    assert_paused(&stage.run(None), 10.5, "Nothing more is scheduled.");
    stage.press("end");
    let (succeeded, said) = stage.outcome();
    assert!(succeeded && said.ends_with("delivered [7, 7]\n"), "{said}");
}

#[test]
fn an_invariant_can_be_let_pass_and_the_end_cannot() {
    let stage = noisy("--until 9");
    stage.ask(&json!({ "do": "guard", "invariant": 0, "on": false }));
    let status = stage.run(Some(100.0));
    assert_paused(&status, 9.0, "The run ends at time 9.");
    assert_eq!(status["invariants"][0]["holds"], false);
    assert_eq!(stage.press("step")["steps"], status["steps"]);
}

#[test]
fn each_step_back_restores_the_state_before() {
    let stage = noisy("");
    let look = |status: Value| {
        (status["time"].clone(), status["invariants"].clone(), stage.states("Protocol"))
    };
    let mut past = vec![look(stage.press("look"))];
    past.extend((0..10).map(|_| look(stage.press("step"))));
    assert_eq!(past[10].0, 10.5);
    for before in past[..10].iter().rev() {
        assert_eq!(&look(stage.press("back")), before);
    }
    assert_eq!(
        stage.try_ask(&json!({ "do": "back" })).unwrap_err(),
        "No snapshot lies before this step."
    );
    assert_eq!(stage.run(None)["time"], 8.0);
}

#[test]
fn stepping_back_crosses_snapshots_and_takes_back_later_injections() {
    let stage = Stage::start("metronome");
    stage.ask(&json!({ "do": "guard", "invariant": 0, "on": false }));
    stage.run(Some(1500.0));
    stage.inject("say", "early", None).unwrap();
    stage.run(Some(3000.0));
    stage.inject("say", "late", None).unwrap();
    stage.press("step");
    assert_eq!(stage.states("Metronome")[0]["text"], "3000 late");
    for beats in (2994..=3000).rev() {
        stage.press("back");
        assert_eq!(stage.states("Metronome")[0]["text"], format!("{beats} early"));
    }
    stage.run(Some(3005.0));
    assert_eq!(stage.states("Metronome")[0]["text"], "3005 early");
}

#[test]
fn a_wrong_command_says_why_and_changes_nothing() {
    let stage = Stage::start("protocol");
    stage.run(Some(2.0));
    for (refusal, cause) in [
        (
            stage.inject("send", r#"{"numbr": 1}"#, None),
            "`send` takes a `Frame` as JSON: missing field `number`",
        ),
        (
            stage.inject("send", r#"{"number": -1}"#, None),
            "invalid value: integer `-1`, expected u32",
        ),
        (stage.inject("send", "seven", None), r#"invalid type: string "seven""#),
        (stage.inject("snd", "1", None), "`Protocol` has no input `snd`"),
        (stage.inject("lose_ack", "", Some(1.0)), "must be finite and not past"),
        (stage.set("phase", "sender", "Asleep", true), "it has `Ready`, `Sending`, `Waiting`"),
        (stage.try_ask(&json!({ "do": "run", "until": 1 })), "already at time 2"),
        (stage.try_ask(&json!({ "do": "speed", "speed": 0 })), "above zero"),
        (stage.try_ask(&json!({ "do": "guard", "invariant": 1, "on": true })), "no such invariant"),
        (stage.try_ask(&json!({ "do": "inspect", "model": "x" })), "`x` covers no model"),
    ] {
        let refusal = refusal.unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert_paused(&stage.press("step"), 2.0, "Nothing more is scheduled.");
}

#[test]
fn what_the_program_has_not_allowed_is_explained() {
    let (plain, back) = (Stage::start("stuck"), json!({ "do": "back" }));
    plain.press("step");
    assert!(plain.try_ask(&back).unwrap_err().contains("reversible()"));
    assert!(plain.inject("say", "a", None).unwrap_err().contains("`injectable`"));
    let traced = noisy("--trace -");
    traced.press("step");
    assert!(traced.try_ask(&back).unwrap_err().contains("while a trace"));
}

#[test]
fn at_a_speed_the_clock_never_runs_ahead() {
    let stage = Stage::start("metronome --realtime 20");
    let started = std::time::Instant::now();
    assert_eq!(stage.run(Some(4.5))["steps"], 4);
    assert!(started.elapsed().as_secs_f64() >= 4.5 / 20.0);
}

#[test]
fn a_panic_is_shown_and_can_be_stepped_back_from() {
    let stage = Stage::start("protocol");
    stage.inject("send", r#"{"number": 13}"#, None).unwrap();
    let failure = stage.run(None)["failure"].take();
    let note = "(`receiver` at time 2.5: a panic in `delta_ext`, in the phase `Listening`)";
    assert!(failure.as_str().unwrap().ends_with(note), "{failure}");
    assert!(stage.report().contains("Carrying"));
    let status = stage.press("back");
    assert_eq!((&status["failure"], &status["next"]), (&Value::Null, &json!(2.5)));
    assert_eq!(stage.press("step")["failure"], failure);
    stage.press("end");
    assert!(!stage.outcome().0);
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_paused_viewer() {
    let stage = Stage::start("metronome");
    stage.press("step");
    let signal = format!("kill -TERM {}", stage.child.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert!(stage.outcome().1.starts_with("Metronome was interrupted at time 1: 1 step"));
}
