//! An optimised build runs a small model on other code than a large one. Here the same model runs as
//! the root, and as the one member of an array, which never takes that way.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use devs_runtime::prelude::*;
use devs_runtime::{Counts, Error, Settings};

/// Draws its delays and messages from a hash of all that it has seen, so one slip changes the rest.
#[atomic(inputs(left: u64, right: u64), outputs(out: u64))]
#[derive(Debug)]
struct Mixer {
    hash: u64,
    /// From this time on, it may send two messages at once.
    doubles_from: f64,
}

impl Mixer {
    fn new(seed: u64, number: u64) -> Self {
        let doubles_from = if seed.is_multiple_of(3) { 30.0 } else { f64::INFINITY };
        Self { hash: seed * 16 + number, doubles_from }
    }

    fn mix(&mut self, word: u64) {
        self.hash = (self.hash ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 7;
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        self.mix(cx.now().to_bits() ^ cx.elapsed().to_bits());
        cx.hold_in(MixerPhase::Active, [0.0, 0.5, 1.0, 1.0, 1.5][self.hash as usize % 5]);
    }
}

impl Atomic for Mixer {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.schedule(cx);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let count = self.hash % if cx.now() < self.doubles_from { 2 } else { 3 };
        output.out.extend((0..count).map(|number| self.hash + number));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        input.left.iter().for_each(|&word| self.mix(word));
        input.right.iter().for_each(|&word| self.mix(!word));
        if self.hash.is_multiple_of(2) {
            self.schedule(cx);
        }
    }
}

coupled! {
    #[derive(Debug)]
    struct Pair(seed: u64, first: u64) {
        inputs { word: u64 }
        outputs { word: u64 }
        components {
            a: Mixer = Mixer::new(seed, first),
            b: Mixer = Mixer::new(seed, first + 1),
        }
        couplings {
            self.word -> a.left, b.left;
            a.out.filter(|word| !word.is_multiple_of(7)) -> b.right;
            b.out.map(|word| word / 3) -> a.right, self.word;
        }
    }
}

coupled! {
    #[derive(Debug)]
    struct Three(seed: u64) {
        inputs { word: u64 }
        outputs { word: u64 }
        components {
            pair: Pair = Pair::new(seed, 0),
            last: Mixer = Mixer::new(seed, 2),
        }
        couplings {
            self.word -> last.left;
            last.out -> pair.word;
            pair.word -> last.right, self.word;
        }
    }
}

coupled! {
    /// Two senders share a bag here.
    #[derive(Debug)]
    struct Five(seed: u64) {
        inputs { word: u64 }
        outputs { word: u64 }
        components {
            three: Three = Three::new(seed),
            pair: Pair = Pair::new(seed, 3),
        }
        couplings {
            self.word -> three.word;
            three.word -> pair.word, self.word;
            pair.word -> self.word;
            pair.word.filter(|_, at| at.now() > 40.0) -> three.word;
        }
    }
}

/// All that a caller can see after a stretch of a run.
#[derive(Debug, PartialEq)]
struct Sight {
    now: f64,
    next_time: f64,
    counts: Counts,
    output: Vec<u64>,
    state: String,
}

macro_rules! agrees_with_an_array {
    ($test:ident, $model:ident, $new:expr) => {
        #[test]
        fn $test() -> Result<(), Error> {
            coupled! {
                struct Lone(model: $model) {
                    inputs { word: u64 }
                    outputs { word: u64 }
                    components { members: [$model] = [model] }
                    couplings {
                        self.word -> members[..].word;
                        members[..].word -> self.word;
                    }
                }
            }
            for seed in 0..60_u64 {
                let settings = Settings::new();
                let settings = if seed % 4 == 0 { settings.resolution(0.4) } else { settings };
                let mut small = Simulation::with_settings($new(seed), settings.clone())?;
                let mut large = Simulation::with_settings(Lone::new($new(seed)), settings)?;
                for stretch in 0..12_u64 {
                    let time = small.now() + (seed + stretch) as f64 % 4.0;
                    small.inject(time, |input| input.word.send(stretch))?;
                    large.inject(time, |input| input.word.send(stretch))?;
                    if stretch % 2 == 0 {
                        small.run_until(time + 5.0)?;
                        large.run_until(time + 5.0)?;
                    } else {
                        assert_eq!(small.run_steps(seed)?, large.run_steps(seed)?);
                    }
                    macro_rules! sight {
                        ($sim:ident, $state:expr) => {
                            Sight {
                                now: $sim.now(),
                                next_time: $sim.next_time(),
                                counts: $sim.counts(),
                                output: $sim.output().word.to_vec(),
                                state: format!("{:?}", $state),
                            }
                        };
                    }
                    let expected = sight!(large, large.model().members[0]);
                    assert_eq!(sight!(small, small.model()), expected, "seed {seed}");
                }
                assert!(small.counts().steps > 50);
            }
            Ok(())
        }
    };
}

agrees_with_an_array!(two_models_agree_with_an_array, Pair, |seed| Pair::new(seed, 0));
agrees_with_an_array!(three_models_agree_with_an_array, Three, Three::new);
agrees_with_an_array!(five_models_agree_with_an_array, Five, Five::new);

#[derive(Clone, Copy, PartialEq)]
enum Mishap {
    PanicInLambda,
    PanicInCoupling,
    PanicOnInput,
    NegativeDelay,
    EndlessLoop,
}

/// Passes a token on each second, and goes wrong at time 3.
#[atomic(inputs(token: Arc<Mishap>), outputs(token: Arc<Mishap>), phases(Quiet, Ticking))]
struct Faulty(Option<Arc<Mishap>>);

impl Atomic for Faulty {
    fn init(&mut self, cx: &mut Context<Self>) {
        if self.0.is_some() {
            cx.hold_in(FaultyPhase::Ticking, 1.0);
        }
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.token.extend(self.0.clone());
        assert!(cx.now() < 3.0 || *output.token[0] != Mishap::PanicInLambda);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let delay = match self.0.as_deref().filter(|_| cx.now() == 3.0) {
            Some(Mishap::NegativeDelay) => -1.0,
            Some(Mishap::EndlessLoop) => 0.0,
            _ => 1.0,
        };
        cx.hold_in(FaultyPhase::Ticking, delay);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        assert!(cx.now() < 3.0 || *input.token[0] != Mishap::PanicOnInput);
    }
}

coupled! {
    struct Link(token: Arc<Mishap>) {
        components {
            sender: Faulty = Faulty(Some(token)),
            receiver: Faulty = Faulty(None),
        }
        couplings {
            sender.token.filter(|token, at| {
                assert!(at.now() < 3.0 || **token != Mishap::PanicInCoupling);
                true
            }) -> receiver.token;
        }
    }
}

coupled! {
    struct Site(token: Arc<Mishap>) {
        components { link: Link = Link::new(token) }
    }
}

#[test]
fn a_failed_step_names_its_model_and_keeps_no_message() -> Result<(), Error> {
    for (mishap, told) in [
        (
            Mishap::PanicInLambda,
            "`link.sender` at time 3: a panic in `lambda`, in the phase `Ticking`",
        ),
        (Mishap::PanicInCoupling, "`link` at time 3: a panic in a closure"),
        (Mishap::PanicOnInput, "`link.receiver` at time 3: a panic in `delta_ext`"),
        (Mishap::NegativeDelay, "`link.sender` at time 3"),
        (Mishap::EndlessLoop, "link.sender"),
    ] {
        let (token, settings) = (Arc::new(mishap), Settings::new().max_steps_per_instant(100));
        let mut sim = Simulation::with_settings(Site::new(Arc::clone(&token)), settings)?;
        let outcome = catch_unwind(AssertUnwindSafe(|| sim.run()));
        let error = outcome.unwrap_or_else(|_| sim.run()).unwrap_err().to_string();
        assert!(error.contains(told), "{error}");
        let steps = if mishap == Mishap::EndlessLoop { 102 } else { 2 };
        assert_eq!((sim.now(), sim.counts().steps), (3.0, steps));
        drop(sim);
        assert_eq!(Arc::strong_count(&token), 1);
    }
    Ok(())
}
