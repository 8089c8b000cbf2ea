//! The alternating bit protocol, over links that may lose any frame.
//!
//! The right receiver delivers a frame only if its bit is new. The broken one delivers them all, so
//! a lost acknowledgement makes it deliver a message twice.
//!
//! `cargo run --release --example alternating_bit`

use std::error::Error;
use std::io::{Write, stdout};

use devs_runtime::explore::{Explorer, Ignored};
use devs_runtime::prelude::*;

const LATENCY: f64 = 2.0;
const TIMEOUT: f64 = 5.0;
/// Messages are numbered round and round. The protocol never looks at the number.
const NUMBERS: u8 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Frame {
    bit: bool,
    number: u8,
}

// ANCHOR: sender
#[atomic(inputs(send: (), ack: Frame), outputs(frame: Frame), phases(Ready, Sending, Waiting))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Sender {
    frame: Frame,
    /// It has no bound, and would make the states endless.
    repeats: Ignored<u64>,
}
// ANCHOR_END: sender

machine! {
    impl Sender {
        to start passivate in Ready;
        when in Ready and receive send go to Sending;
        hold in Sending for 0.0;
        after Sending output frame(self.frame);
        from Sending go to Waiting;
        hold in Waiting for TIMEOUT;
        from Waiting go to Sending { self.repeats += 1; }
        when in Waiting and receive ack(ack) if ack.bit == self.frame.bit go to Ready {
            self.frame = Frame { bit: !self.frame.bit, number: (self.frame.number + 1) % NUMBERS };
        }
    }
}

#[atomic(inputs(frame: Frame, noise: ()), outputs(arrived: Frame), phases(Empty, Carrying))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Link(Frame);

machine! {
    impl Link {
        to start passivate in Empty;
        when in Empty and receive frame(frame) go to Carrying { self.0 = *frame; }
        when in Carrying and receive noise go to Empty;
        hold in Carrying for LATENCY;
        after Carrying output arrived(self.0);
        from Carrying go to Empty;
    }
}

#[atomic(inputs(frame: Frame), outputs(ack: Frame), phases(Listening, Answering))]
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Receiver {
    checks_the_bit: bool,
    latest: Option<Frame>,
    /// The number that its user should get next.
    expected: u8,
    has_misdelivered: bool,
}

impl Receiver {
    fn take(&mut self, frame: Frame) {
        if !self.checks_the_bit || self.latest.is_none_or(|latest| latest.bit != frame.bit) {
            self.has_misdelivered |= frame.number != self.expected;
            self.expected = (frame.number + 1) % NUMBERS;
        }
        self.latest = Some(frame);
    }
}

machine! {
    impl Receiver {
        to start passivate in Listening;
        when in Listening and receive frame(frame) go to Answering { self.take(*frame); }
        hold in Answering for 0.0;
        after Answering output ack(self.latest.unwrap_or_default());
        from Answering go to Listening;
    }
}

coupled! {
    #[derive(Clone)]
    struct Protocol(checks_the_bit: bool) {
        inputs { send: (), lose_frame: (), lose_ack: () }
        components {
            sender: Sender = Sender::default(),
            there: Link = Link::default(),
            receiver: Receiver = Receiver { checks_the_bit, ..Receiver::default() },
            back: Link = Link::default(),
        }
        couplings {
            self.send -> sender.send;
            self.lose_frame -> there.noise;
            self.lose_ack -> back.noise;
            sender.frame -> there.frame;
            there.arrived -> receiver.frame;
            receiver.ack -> back.frame;
            back.arrived -> sender.ack;
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for (title, checks) in [("A receiver that checks the bit", true), ("One that does not", false)]
    {
        let findings = Explorer::new(Protocol::new(checks), 1.0)
            .input("send", |input| input.send.send(()))
            .input("lose a frame", |input| input.lose_frame.send(()))
            .input("lose an ack", |input| input.lose_ack.send(()))
            .at_once(3)
            .always("each message is delivered once, in order", |it| !it.receiver.has_misdelivered)
            .always("a ready sender's messages have all arrived", |it| {
                it.sender.phase() != SenderPhase::Ready
                    || it.sender.frame.number == it.receiver.expected
            })
            .reachable("three messages get through", |it| it.receiver.expected == 3)
            .run()?;
        writeln!(stdout(), "{title}:\n{findings}\n")?;
    }
    Ok(())
}
