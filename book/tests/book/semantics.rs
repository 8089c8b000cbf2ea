use devs_runtime::Error;
use devs_runtime::prelude::*;

/// Says its words at time 1.
#[atomic(outputs(word: &'static str))]
struct Speaker(&'static [&'static str]);

impl Atomic for Speaker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SpeakerPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.word.extend(self.0.iter().copied());
    }
}

#[atomic(inputs(word: &'static str))]
#[derive(Default)]
struct Listener {
    bag: Vec<&'static str>,
}

impl Atomic for Listener {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.bag = input.word.to_vec();
    }
}

// ANCHOR: room
coupled! {
    struct Room {
        inputs { word: &'static str }
        components {
            solo: Speaker = Speaker(&["solo"]),
            choir: [Speaker] = [Speaker(&["0a", "0b"]), Speaker(&["1a"])],
            listener: Listener = Listener::default(),
        }
        couplings {
            self.word -> listener.word;
            choir[..].word -> listener.word;
            solo.word -> listener.word;
            choir[1].word -> listener.word;
        }
    }
}
// ANCHOR_END: room

#[test]
fn a_bag_is_in_the_stated_order() -> Result<(), Error> {
    let mut sim = Simulation::new(Room::new())?;
    // ANCHOR: bag
    sim.inject(1.0, |input| input.word.send("outside"))?;
    sim.run()?;
    assert_eq!(sim.model().listener.bag, ["0a", "0b", "1a", "solo", "1a", "outside"]);
    // ANCHOR_END: bag
    Ok(())
}
