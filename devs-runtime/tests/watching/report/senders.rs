//! Pages on which senders are hard to tell. Each message carries its sender, which only the state of
//! its receiver shows, and `browser/report.mjs` compares that with what the page has worked out.

use std::fmt;

use devs_runtime::observe::Filter;
use devs_runtime::prelude::*;

use crate::Page;

#[derive(Clone)]
struct Word {
    text: u64,
    /// The path of the sender, the time, and the text as it was sent.
    truth: String,
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

fn changed(word: &Word) -> Word {
    Word { text: (word.text + 1) % 3, ..word.clone() }
}

/// Says up to two of three words at random, and at random whole times, some of them twice.
#[atomic(inputs(hear: Word), outputs(say: Word))]
struct Talker {
    path: String,
    dice: u64,
    heard: Vec<String>,
}

fn talker(path: &str) -> Talker {
    let dice = path.bytes().fold(1_u64, |dice, byte| dice.wrapping_mul(131) ^ u64::from(byte));
    Talker { path: path.into(), dice, heard: Vec::new() }
}

fn talkers(path: &str, count: usize) -> impl Iterator<Item = Talker> {
    (0..count).map(move |index| talker(&format!("{path}[{index}]")))
}

impl fmt::Debug for Talker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.heard.join(","))
    }
}

impl Atomic for Talker {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.dice = self.dice.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        cx.hold_in(TalkerPhase::Active, (self.dice >> 61) as f64);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        for text in
            [self.dice >> 30, self.dice >> 40].map(|it| it % 4).into_iter().filter(|&it| it < 3)
        {
            output.say.send(Word { text, truth: format!("{} {} {text}", self.path, cx.now()) });
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.heard = input.hear.iter().map(|word| word.truth.clone()).collect();
    }
}

coupled! {
    struct Booth(path: &str) {
        inputs { hear: Word }
        outputs { say: Word }
        components { x: Talker = talker(&format!("{path}.x")), y: Talker = talker(&format!("{path}.y")) }
        couplings {
            self.hear.delay(1.0) -> y.hear;
            self.hear.filter(|word| word.text != 1) -> x.hear;
            x.say.map(changed) -> y.hear, self.say;
            y.say.filter(|word| word.text != 0).map(changed) -> self.say;
        }
    }
}

coupled! {
    struct Hall {
        components {
            a: Talker = talker("a"),
            b: Talker = talker("b"),
            xs: [Talker] = talkers("xs", 3),
            ys: [Talker] = talkers("ys", 3),
            booth: Booth = Booth::new("booth"),
            plain: Talker = talker("plain"),
        }
        couplings {
            b.say.filter(|word| word.text == 2).map(changed) -> xs[0].hear;
            a.say.map(changed) -> xs[|word| word.text as usize].hear;
            xs[..].say -> ys[|word| word.text as usize].hear.map(changed);
            for i in [2, 0, 2] { ys[i].say.map(changed).delay(1.0 + 0.6 * i as f64) -> a.hear; }
            booth.say.delay(2.0) -> b.hear;
            ys[..].say.filter(|word| word.text > 0).delay(0.4) -> b.hear;
            a.say -> booth.hear, b.hear;
            b.say.map(changed) -> booth.hear;
            booth.say.map(changed) -> plain.hear;
            for i in [1, 0, 1] { xs[i].say.map(changed) -> plain.hear; }
            a.say -> plain.hear;
        }
    }
}

fn talk(name: &str, settings: Settings, from: Option<f64>, filter: Filter) -> Page {
    let mut sim = Simulation::with_settings(Hall::new(), settings).unwrap();
    from.into_iter().for_each(|time| sim.run_until(time).unwrap());
    Page::of_run(name, sim, filter, 200.0)
}

#[test]
fn a_page_knows_what_may_have_moved_or_hidden_a_message() {
    let facts = |page: Page| {
        let fact = |name| page.get(&format!("/recording/{name}")).to_string();
        (fact("resolution"), fact("hasAPast"))
    };
    let (all, plain) = (Filter::new, Settings::new);
    assert_eq!(facts(talk("talk", plain(), None, all())), ("0.0".into(), "false".into()));
    assert_eq!(facts(talk("talk-late", plain(), Some(21.0), all())).1, "true");
    assert_eq!(facts(talk("talk-coarse", plain().resolution(1.0), None, all())).0, "1.0");
    let some = all().only("a").only("b").only("xs[1]").only("ys").only("booth.x").only("plain");
    assert_eq!(talk("talk-part", plain(), None, some).list("/recording/paths").len(), 8);
}

#[cfg(feature = "network")]
#[test]
fn a_page_knows_the_couplings_of_a_network_at_every_time() {
    use devs_runtime::network::{Change, Network};

    /// At every tenth unit of time, it moves the mapped and the delayed coupling on to another source.
    #[atomic(outputs(change: Change))]
    #[derive(Debug)]
    struct Switch(usize);

    impl Atomic for Switch {
        fn init(&mut self, cx: &mut Context<Self>) {
            cx.hold_in(SwitchPhase::Active, 10.0);
        }

        fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
            let source = |turn: usize| ["a.say", "b.say", "booth.say"][turn % 3];
            if self.0 == 0 {
                output.change.send(Change::add("booth", || Booth::new("booth")));
            } else {
                output.change.send(Change::uncouple(source(self.0 - 1), "c.hear"));
                output.change.send(Change::uncouple(source(self.0), "c.hear"));
            }
            output
                .change
                .send(Change::couple_with(source(self.0), "c.hear", |it| Some(changed(it))));
            output.change.send(Change::couple_delayed(source(self.0 + 1), "c.hear", 3.0));
        }

        fn delta_int(&mut self, cx: &mut Context<Self>) {
            self.0 += 1;
            self.init(cx);
        }
    }

    let mut network = Network::new();
    ["a", "b", "c"].into_iter().for_each(|name| network.add(name, talker(name)).unwrap());
    network.add("switch", Switch(0)).unwrap();
    network.couple("switch.change", "executive").unwrap();
    let page = Page::of("talk-changing", network, 195.0);
    let into_c = page.list("/recording/links/all").iter().filter(|link| link["to"]["path"] == "c");
    assert_eq!(
        (into_c.clone().count(), into_c.filter(|link| link["until"].is_null()).count()),
        (38, 2)
    );
    assert!(page.get("/recording/links/staleFrom").is_null());
}
