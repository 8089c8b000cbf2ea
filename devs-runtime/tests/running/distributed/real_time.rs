//! No test here depends on how promptly the machine runs a step.

use std::time::{Duration, Instant};

use devs_runtime::prelude::*;

use crate::mpirun::succeeds;
use crate::running::Circle;
use crate::trace::Log;

#[test]
fn a_token_goes_round_by_the_clock_and_on_in_virtual_time() {
    succeeds(&[1, 2, 3], |world| {
        let mut sim = world.simulate(|| Circle::new(3, 1.0))?.observe(Log::default())?;
        sim.inject(0.0, |input| input.token.send(Vec::new()))?;
        assert!(sim.real_time().speed(0.0).run_until(1.0).is_err());
        assert!(sim.real_time().run_until(f64::INFINITY).is_err());

        let (start, mut laps) = (Instant::now(), Vec::new());
        let run = sim.real_time().speed(50.0).on_output(|time, output| {
            assert!(start.elapsed() >= Duration::from_secs_f64(time / 50.0) / 2);
            laps.push((time, output.lap[0]));
            Ok(())
        });
        let lateness = run.run_until(10.5)?;
        assert!(start.elapsed() >= Duration::from_millis(200) && lateness.count() >= 3);
        if world.is_coordinator() {
            assert_eq!(laps, [(3.0, 3), (6.0, 6), (9.0, 9)]);
            let inputs = sim.observer().0.iter().filter(|line| line.starts_with("input"));
            assert_eq!(inputs.count(), 1 + 11);
        }
        assert_eq!((sim.now(), sim.next_time(), sim.counts().messages), (10.5, 11.0, 11));

        sim.run_until(14.0)?;
        let visits = sim.gather(|circle| &circle.relays, |relay| relay.visits)?;
        assert!(visits.is_none_or(|visits| visits == [5, 5, 5]));
        Ok(())
    });
}

/// Sends at every whole time, and counts.
#[atomic(inputs(beat: ()), outputs(beat: ()))]
#[derive(Default)]
struct Drum {
    sent: usize,
    heard: usize,
}

impl Atomic for Drum {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(DrumPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.beat.send(());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        self.init(cx);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.heard += input.beat.len();
    }
}

coupled! {
    struct Band {
        components { drums: [Drum] = (0..3).map(|_| Drum::default()) }
        couplings { drums[..].beat -> drums[..].beat; }
    }
}

#[test]
fn a_stop_loses_no_message_even_when_the_ranks_cannot_keep_up() {
    succeeds(&[3], |world| {
        let mut sim = world.simulate(Band::new)?;
        sim.real_time().speed(1e5).run_while(|sim| sim.model().drums[0].sent < 200)?;
        let beats = sim.now() as usize;
        let counts = sim.gather(|band| &band.drums, |drum| (drum.sent, drum.heard))?;
        assert!(beats >= 200 && counts.is_none_or(|counts| counts == [(beats, 3 * beats); 3]));
        Ok(())
    });
}
